// WebAssembly as resources see it, with a way to measure an instance and to make it trap.
'use strict';

// (module (func (export "f") unreachable))
const TRAPPING_MODULE = Buffer.from('0061736d0100000001040160000003020100070501016600000a05010300000b', 'hex');
const trap = /** @type {Function} */ (new WebAssembly.Instance(new WebAssembly.Module(TRAPPING_MODULE)).exports.f);

/** @type {Map<string, WebAssembly.Memory>} */
const latestMemories = new Map();
/** @type {Set<string>} */
const aboutToTrap = new Set();
/** @type {{ latest?: WeakRef<WebAssembly.Module>, kept?: WebAssembly.Module }} */
const modules = {};

/**
 * @param {string} resource
 * @param {WebAssembly.Exports} realExports
 */
function watchExports(resource, realExports) {
  // A trap leaves Rust's state half changed, so an instance that trapped once is made to keep trapping.
  let hasTrapped = false;
  const watched = { ...realExports };
  for (const [name, value] of Object.entries(realExports)) {
    if (value instanceof WebAssembly.Memory) latestMemories.set(resource, value);
    if (typeof value !== 'function' || name.startsWith('__')) continue;
    watched[name] = (/** @type {unknown[]} */ ...args) => {
      hasTrapped ||= aboutToTrap.delete(resource);
      return hasTrapped ? trap() : value(...args);
    };
  }
  return Object.freeze(watched);
}

/** @param {string} resource */
exports.watched = (resource) => {
  class Instance extends WebAssembly.Instance {
    /**
     * @param {WebAssembly.Module} module
     * @param {WebAssembly.Imports} [imports]
     */
    constructor(module, imports) {
      super(module, imports);
      modules.latest = new WeakRef(module);
      Object.defineProperty(this, 'exports', { value: watchExports(resource, this.exports) });
    }
  }
  return Object.create(WebAssembly, { Instance: { value: Instance } });
};

/** @param {string} resource */
exports.trapNextCall = (resource) => void aboutToTrap.add(resource);

/** @param {string} resource */
exports.memoryBytes = (resource) => latestMemories.get(resource)?.buffer.byteLength ?? 0;

exports.forgetAll = () => {
  // While a module lives, V8 reuses its compiled code for the same bytes.
  modules.kept = modules.latest?.deref() ?? modules.kept;
  latestMemories.clear();
  aboutToTrap.clear();
};
