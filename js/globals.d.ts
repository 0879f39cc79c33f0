// What the scripts of this resource share.

interface CoreBindings {
    initSync(options: { module: WebAssembly.Module }): unknown;
    /** The input and the output are JSON. */
    step(input: string, file?: Uint8Array): string;
}

interface CoreOutput {
    orders?: { effect: { kind: string; text?: string | number } }[];
}

/** From dist/core.js. Each call gives bindings for a new instance. */
declare function createCoreBindings(): CoreBindings;

/** From dist/core.js: the SHA-256 of the core.wasm that it was built with. */
declare var coreChecksum: string | undefined;

interface StartFailure {
    cause: 'missing' | 'damaged' | 'unreadable' | 'unsupported';
    detail: string;
    node: string;
    path: string;
}

/** From js/files.js. */
declare var resourceFiles: ResourceFiles;

/** Paths are relative to the resource. */
interface ResourceFiles {
    /** Stops one byte past the limit. Undefined if there is no such file. */
    read(path: string, maxBytes: number): Uint8Array | undefined;
    writeFile(path: string, text: string): Promise<void>;
    probeFile(path: string): Promise<void>;
    /** The names of the files in a folder of any resource, or none if it cannot be read. */
    listFolder(resource: string, path: string): string[];
    reason(error: unknown): string;
}

/** Node 22 has this, and TypeScript's library does not yet. */
interface JSON {
    rawJSON(text: string): unknown;
}
