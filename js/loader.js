// Runs the core for the Lua shim, since FXServer's Lua cannot run WASM. Errors are returned as values, because one
// that is thrown reaches Lua without its message.

(() => {
    const { createHash, randomBytes } = require('node:crypto');
    const { readFileSync } = require('node:fs');
    const { join } = require('node:path');

    /**
     * @typedef {object} Input
     * @property {string} type
     * @property {string} [secret]
     * @property {string} [error]
     * @property {{ path: string, maxBytes: number }} [file] To be attached as bytes, which msgpack would garble.
     */

    /** @type {CoreBindings | undefined} */
    let core;

    /**
     * The texts of the files that are about to be written, by the number that Lua gets in their place. A megabyte takes
     * over 100 ms to come back from Lua.
     *
     * @type {Map<number, string>}
     */
    const heldTexts = new Map();
    let lastText = 0;

    const coreFile = join(GetResourcePath(GetCurrentResourceName()), 'dist', 'core.wasm');

    /**
     * Synchronous, since FXServer only pumps asynchronous work between ticks.
     *
     * @param {Buffer<ArrayBuffer>} bytes
     */
    function instantiate(bytes) {
        // FXServer frees a stopped resource's event loop, and V8's collector of WASM code would later post a task to
        // it, which aborts the server. The flag holds for the whole process; there is none for one module.
        require('node:v8').setFlagsFromString('--no-wasm-code-gc');

        const bindings = createCoreBindings();
        bindings.initSync({ module: new WebAssembly.Module(bytes) });

        return bindings;
    }

    /**
     * Starts the core, or says why it cannot run. `lua/server/failed_start.lua` has the words for each cause.
     *
     * @returns {StartFailure | undefined}
     */
    function load() {
        let bytes;

        try {
            bytes = readFileSync(coreFile);
            core = instantiate(bytes);

            return undefined;
        } catch (error) {
            const isAbsent = /** @type {NodeJS.ErrnoException} */ (error).code === 'ENOENT';
            const detail = resourceFiles.reason(error);
            const facts = { detail, node: process.version, path: coreFile };

            if (!bytes) return { cause: isAbsent ? 'missing' : 'unreadable', ...facts };

            const isIntact = createHash('sha256').update(bytes).digest('hex') === globalThis.coreChecksum;

            return { cause: isIntact ? 'unsupported' : 'damaged', ...facts };
        }
    }

    /**
     * msgpack has rounded a number this large. With an exponent, the core does not take it for an exact whole number.
     *
     * @param {string} _key
     * @param {unknown} value
     */
    function markRounded(_key, value) {
        const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);

        return isRounded ? JSON.rawJSON(Number(value).toExponential()) : value;
    }

    /**
     * msgpack can garble invalid UTF-8, in a key or a value, into half a surrogate pair. JSON has that as an escape,
     * which the core's parser would refuse. An escaped backslash is matched too, so that it cannot seem to begin one.
     *
     * @param {string} json
     */
    const withoutHalfPairs = (json) =>
        json.replace(/\\\\|\\ud[89a-f][0-9a-f]{2}/g, (escape) => (escape === '\\\\' ? escape : '\ufffd'));

    /** @param {Input} input */
    const toJson = (input) => withoutHalfPairs(JSON.stringify(input, markRounded));

    /**
     * The arguments of the core's `step`.
     *
     * @param {Input} input
     * @returns {[string, Uint8Array?]}
     */
    function argumentsFor(input) {
        if (input.type === 'start') return [toJson({ ...input, secret: randomBytes(16).toString('hex') })];
        if (!input.file) return [toJson(input)];

        try {
            return [toJson(input), resourceFiles.read(input.file.path, input.file.maxBytes)];
        } catch (error) {
            return [toJson({ ...input, error: resourceFiles.reason(error) })];
        }
    }

    /** @param {CoreOutput} output */
    function holdTexts(output) {
        for (const { effect } of output.orders ?? []) {
            if (effect.kind !== 'writeFile') continue;

            heldTexts.set(++lastText, String(effect.text));
            effect.text = lastText;
        }

        return output;
    }

    /**
     * @param {string} path
     * @param {number} number
     */
    async function writeHeldText(path, number) {
        const text = heldTexts.get(number);
        heldTexts.delete(number);

        if (text === undefined) throw new Error('its text is gone');

        await resourceFiles.writeFile(path, text);
    }

    /** @param {Input} input */
    function step(input) {
        const failedStart = core ? undefined : load();

        if (!core) return { failedStart };

        try {
            return holdTexts(JSON.parse(core.step(...argumentsFor(input))));
        } catch (error) {
            // A trap leaves the instance's memory half updated.
            core = undefined;

            return { crashed: resourceFiles.reason(error) };
        }
    }

    /**
     * @param {(path: string, text: number) => Promise<void>} work
     * @returns {(path: string, text: number, done: (reason?: string) => void) => void}
     */
    const withCallback = (work) => (path, text, done) => {
        work(path, text)
            .then(
                () => done(),
                (error) => done(resourceFiles.reason(error)),
            )
            // The resource has stopped, and `done` with it.
            .catch(() => {});
    };

    let isClaimed = false;

    // Builds 14427 to 27091 name this resource as the caller of every JS export, so checking that is not enough. Our
    // Lua claims the functions as it loads, before any other resource can run.
    globalThis.exports('claimLoader', () => {
        if (isClaimed || GetInvokingResource() !== GetCurrentResourceName()) {
            return { error: 'This export is internal. See docs/exports.md.' };
        }

        isClaimed = true;

        return {
            // One string crosses to Lua several times as fast as the many values in it.
            step: (/** @type {Input} */ input) => JSON.stringify(step(input)),
            listFolder: resourceFiles.listFolder,
            writeFile: withCallback(writeHeldText),
            probeFile: withCallback(resourceFiles.probeFile),
        };
    });
})();
