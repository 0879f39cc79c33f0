// Files in the resource's folder. In Node because FXServer's Lua cannot replace a file atomically on Windows.

globalThis.resourceFiles = (() => {
    const { randomBytes } = require('node:crypto');
    const fs = require('node:fs');
    const { open, mkdir, rename, rm } = require('node:fs/promises');
    const { dirname, join } = require('node:path');

    const root = join(GetResourcePath(GetCurrentResourceName()));

    /** @param {unknown} error */
    const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

    /**
     * Writes a temporary file beside `path`, lets `use` have it, and removes what is left.
     *
     * @param {string} path
     * @param {string} text
     * @param {(temporary: string, destination: string) => Promise<void>} use
     */
    async function withTemporary(path, text, use) {
        const destination = join(root, path);
        const temporary = `${destination}.${randomBytes(4).toString('hex')}.tmp`;

        await mkdir(dirname(destination), { recursive: true });

        const file = await open(temporary, 'wx');

        try {
            try {
                await file.writeFile(text);
                await file.sync().catch((error) => {
                    // Node's permission model can forbid this alone.
                    if (codeOf(error) !== 'ERR_ACCESS_DENIED') throw error;
                });
            } finally {
                await file.close();
            }

            await use(temporary, destination);
        } finally {
            await rm(temporary, { force: true });
        }
    }

    /** @type {ResourceFiles} */
    const files = {
        read(path, maxBytes) {
            let descriptor;

            try {
                descriptor = fs.openSync(join(root, path), 'r');
            } catch (error) {
                if (codeOf(error) === 'ENOENT') return undefined;

                throw error;
            }

            try {
                const bytes = new Uint8Array(Math.min(fs.fstatSync(descriptor).size, maxBytes + 1));

                return bytes.subarray(0, fs.readSync(descriptor, bytes));
            } finally {
                fs.closeSync(descriptor);
            }
        },

        writeFile: (path, text) => withTemporary(path, text, rename),

        probeFile: (path) => withTemporary(path, '', async () => {}),

        listFolder(resource, path) {
            try {
                const folder = GetResourcePath(resource);

                return folder ? fs.readdirSync(join(folder, path)) : [];
            } catch {
                return [];
            }
        },

        // Without the folder, which can hold a user's name and ends up in bug reports.
        reason: (error) => (error instanceof Error ? error.message.replaceAll(root, '.') : String(error)),
    };

    return files;
})();
