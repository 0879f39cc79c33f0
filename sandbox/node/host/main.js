// Answers the Rust half's requests: see `Request` in src/node/protocol.rs.
'use strict';

const faults = require('../oxmysql/faults');
const { Pool } = require('../oxmysql/pool');
const channel = require('./channel');
const files = require('./files');
const references = require('./references');
const { Runtime } = require('./runtime');
const wasm = require('./wasm');
const work = require('./work');

/** @type {Map<number, Runtime>} */
const runtimes = new Map();

/** @type {Record<string, channel.Handler>} */
const handlers = {
  start: ({ runtime, resource, path }) => void runtimes.set(runtime, new Runtime(runtime, resource, path)),
  stop: ({ runtime }) => void runtimes.delete(runtime),
  load: ({ runtime, file }, source) => runtimes.get(runtime)?.load(file, Buffer.from(source).toString()),
  event: ({ runtime, name, source, invoker }, payload) =>
    runtimes.get(runtime)?.dispatch(name, payload, source, invoker),
  wake: ({ runtime, timer }) => runtimes.get(runtime)?.wake(timer),
  callReference: ({ runtime, index, invoker }, payload) =>
    runtimes.get(runtime)?.callReference(index, payload, invoker),
  forgetReference: ({ runtime, index }) => runtimes.get(runtime)?.references.forget(index),
  takeReleased: () => references.takeReleased(),
  collectGarbage: () => references.collectGarbage(),
  wasmMemory: ({ resource }) => Buffer.from(String(wasm.memoryBytes(resource))),
  trapWasm: ({ resource }) => wasm.trapNextCall(resource),
  refuseWrites: ({ refuse }) => files.refuseWrites(refuse),
  releaseQueries: () => faults.release(),
  reset: () => Buffer.from(String(reset())),
};

/** Forgets the server, and gives whether nothing is left of it, so that the next one can have this process. */
function reset() {
  runtimes.clear();
  Pool.closeAll();
  references.forgetAll();
  wasm.forgetAll();
  files.refuseWrites(false);
  return !faults.isHolding();
}

/** @param {unknown} error */
function reportStrayError(error) {
  const text = /** @type {Error | undefined} */ (error)?.stack ?? String(error);
  channel.notify({ op: 'scriptError', text: `unhandled in JavaScript: ${text}` });
}

process.on('unhandledRejection', reportStrayError);
process.on('uncaughtException', reportStrayError);

channel.listen((header, payload) => {
  try {
    return handlers[header.op](header, payload);
  } catch (error) {
    return reportStrayError(error);
  }
}, work.checkSoon);
