// Runs the core for the Lua shim, since FXServer's Lua cannot run WASM. Errors are returned as values, because one
// that is thrown reaches Lua without its message.

(() => {
    const { randomBytes } = require('node:crypto');
    const { readFileSync } = require('node:fs');
    const { join } = require('node:path');
    const { setFlagsFromString } = require('node:v8');

    /**
     * @typedef {object} Input
     * @property {string} type
     * @property {string} [secret]
     * @property {string} [error]
     * @property {{ path: string, maxBytes: number }} [file] To be attached as bytes, which msgpack would garble.
     */

    /** @type {CoreBindings | undefined} */
    let core;

    /** Synchronous, since FXServer only pumps asynchronous work between ticks. */
    function compile() {
        // FXServer frees a stopped resource's event loop, and V8's collector of WASM code would later post a task to
        // it, which aborts the server. The flag holds for the whole process; there is none for one module.
        setFlagsFromString('--no-wasm-code-gc');

        const file = join(GetResourcePath(GetCurrentResourceName()), 'dist', 'core.wasm');

        return new WebAssembly.Module(readFileSync(file));
    }

    function instantiate() {
        const bindings = createCoreBindings();
        bindings.initSync({ module: compile() });

        return bindings;
    }

    /** @param {Input} input */
    function envelop(input) {
        if (input.type === 'start') return { input: { ...input, secret: randomBytes(16).toString('hex') } };
        if (!input.file) return { input };

        try {
            return { input, bytes: resourceFiles.read(input.file.path, input.file.maxBytes) };
        } catch (error) {
            return { input: { ...input, error: resourceFiles.reason(error) } };
        }
    }

    /** @param {Input} input */
    function step(input) {
        try {
            core ??= instantiate();

            return core.step(envelop(input));
        } catch (error) {
            // A trap leaves the instance's memory half updated.
            core = undefined;

            return { crashed: resourceFiles.reason(error) };
        }
    }

    /**
     * @param {(path: string, text: string) => Promise<void>} work
     * @returns {(path: string, text: string, done: (reason?: string) => void) => void}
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
            step,
            writeFile: withCallback(resourceFiles.writeFile),
            probeFile: withCallback(resourceFiles.probeFile),
        };
    });
})();
