// msgpack, and the functions that cross it as references.
'use strict';

const msgpack = require('msgpack-lite');
const { ExtBuffer } = require('msgpack-lite/lib/ext-buffer');
const channel = require('./channel');

const FUNCTION_REFERENCE = 10;

/** @typedef {{ reference: string, proxy: WeakRef<Function> }} Hold */

/** @type {Set<Hold>} */
const holds = new Set();
/** @type {string[]} */
const released = [];
const finalizer = new FinalizationRegistry(letGo);

/**
 * FXServer keeps what the collector lets go of until the next tick, so that it never lengthens a script's call.
 * @param {Hold} hold
 */
function letGo(hold) {
  if (holds.delete(hold) && released.push(hold.reference) === 1) channel.notifyLater({ op: 'hasReleased' });
}

function takeReleased() {
  return Buffer.from(JSON.stringify(released.splice(0)));
}

/** Lets go, now, of every foreign function that no script can reach. */
function collectGarbage() {
  globalThis.gc?.();
  for (const hold of holds) if (!hold.proxy.deref()) letGo(hold);
}

function forgetAll() {
  holds.clear();
  released.length = 0;
}

class References {
  /** @type {Map<number, Function>} */
  #functions = new Map();
  #nextIndex = 0;
  #runtime;
  // FXServer's library and options, which are what turn 2^31 into a float and a Buffer into a map.
  #codec = msgpack.createCodec({ uint8array: true, preset: false, binarraybuffer: true });

  /** @param {number} runtime */
  constructor(runtime) {
    this.#runtime = runtime;
    const codec = /** @type {any} */ (this.#codec);
    const encode = codec.encode;
    codec.encode = (/** @type {unknown} */ encoder, /** @type {unknown} */ value) =>
      encode(encoder, typeof value === 'function' ? this.#share(value) : value);
    codec.addExtUnpacker(FUNCTION_REFERENCE, (/** @type {Uint8Array} */ name) =>
      this.#proxy(Buffer.from(name).toString()),
    );
  }

  /**
   * @param {unknown} value
   * @returns {Uint8Array}
   */
  pack(value) {
    return msgpack.encode(value, { codec: this.#codec });
  }

  /** @param {Uint8Array} bytes */
  unpack(bytes) {
    return msgpack.decode(bytes, { codec: this.#codec });
  }

  /** @param {number} index */
  get(index) {
    return this.#functions.get(index);
  }

  /** @param {number} index */
  forget(index) {
    this.#functions.delete(index);
  }

  /** @param {Function} shared */
  #share(shared) {
    const index = this.#nextIndex++;
    this.#functions.set(index, shared);
    return new ExtBuffer(Buffer.from(`${this.#runtime}:${index}`), FUNCTION_REFERENCE);
  }

  /** @param {string} reference */
  #proxy(reference) {
    const proxy = (/** @type {unknown[]} */ ...args) => this.#call(reference, args);
    const hold = { reference, proxy: new WeakRef(proxy) };
    holds.add(hold);
    finalizer.register(proxy, hold);
    channel.notify({ op: 'retain', reference });
    return proxy;
  }

  /**
   * @param {string} reference
   * @param {unknown[]} args
   */
  #call(reference, args) {
    const packed = channel.call({ op: 'invoke', from: this.#runtime, reference }, this.pack(args));
    const results = packed.length > 0 ? this.unpack(packed) : null;
    if (!results) throw new Error('Error in nested ref call.');

    const subscribe = results[0]?.__cfx_async_retval;
    if (!subscribe) return unwrap(results);
    return new Promise((resolve, reject) => {
      subscribe((/** @type {unknown[]} */ values, /** @type {unknown} */ error) =>
        values ? resolve(unwrap(values)) : reject(error),
      );
    });
  }
}

/** @param {unknown[]} results */
function unwrap(results) {
  return results.length > 1 ? results : results[0];
}

module.exports = { References, collectGarbage, forgetAll, takeReleased };
