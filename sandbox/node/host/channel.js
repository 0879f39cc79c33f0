// The link to the Rust half. The two take turns, so that together they behave as FXServer's single thread.
//
// Messages travel on a blocking socket, because a call must wait for its result without yielding. A blocking socket
// cannot wake the event loop, so Rust also rings a doorbell before a call that is not nested in another. Code that
// wakes by itself, such as a database answer, asks for the turn before it speaks.
'use strict';

const fs = require('node:fs');
const net = require('node:net');

const MESSAGES_FD = 0;
const DOORBELL_FD = 1;
const NO_BYTES = new Uint8Array();

/** @typedef {{ op: string } & Record<string, any>} Header */
/** @typedef {(header: Header, payload: Uint8Array) => Uint8Array | void} Handler */

/** @type {Handler} */
let handle = () => {};
let onActivity = () => {};
/** @type {Uint8Array[]} */
let unsent = [];
let rings = 0;
let ringsAnswered = 0;
let callDepth = 0;
let holdsTurn = false;

/** @param {number} length */
function readExactly(length) {
  const bytes = new Uint8Array(length);
  for (let filled = 0; filled < length;) {
    const count = orExit(() => fs.readSync(MESSAGES_FD, bytes, filled, length - filled, null));
    if (count === 0) process.exit();
    filled += count;
  }
  return bytes;
}

/**
 * A broken socket means that the Rust half is gone.
 * @param {() => number} transfer
 */
function orExit(transfer) {
  try {
    return transfer();
  } catch {
    return process.exit();
  }
}

/** @returns {{ header: Header, payload: Uint8Array }} */
function receive() {
  const lengths = new DataView(readExactly(8).buffer);
  const headerLength = lengths.getUint32(0, true);
  const body = readExactly(headerLength + lengths.getUint32(4, true));
  return {
    header: JSON.parse(Buffer.from(body.buffer, 0, headerLength).toString()),
    payload: body.subarray(headerLength),
  };
}

/**
 * @param {Header} header
 * @param {Uint8Array} payload
 */
function frame(header, payload = NO_BYTES) {
  const json = Buffer.from(
    JSON.stringify(header, (_, value) => (typeof value === 'string' ? value.toWellFormed() : value)),
  );
  const lengths = Buffer.allocUnsafe(8);
  lengths.writeUInt32LE(json.length, 0);
  lengths.writeUInt32LE(payload.length, 4);
  return [lengths, json, payload];
}

/** @param {Uint8Array[]} parts */
function write(parts) {
  const bytes = Buffer.concat(parts);
  for (let written = 0; written < bytes.length;) written += orExit(() => fs.writeSync(MESSAGES_FD, bytes, written));
}

/**
 * @param {Header} header
 * @param {Uint8Array} [payload]
 */
function send(header, payload) {
  const parts = [...unsent, ...frame(header, payload)];
  unsent = [];
  write(parts);
}

/** @param {ReturnType<typeof receive>} message */
function answer({ header, payload }) {
  if (header.rung) ringsAnswered++;
  callDepth++;
  const result = handle(header, payload);
  callDepth--;
  send({ op: 'return' }, result ?? NO_BYTES);
  onActivity();
}

/** While this process blocks on the messages, its event loop hears no ring, and a full doorbell would block Rust. */
function takeRings() {
  try {
    rings += fs.readSync(DOORBELL_FD, new Uint8Array(64));
  } catch {
    // The event loop has taken them already.
  }
}

/** @param {string} op */
function answerCallsUntil(op) {
  for (;;) {
    const message = receive();
    if (message.header.op === op) return message.payload;
    if (message.header.rung) takeRings();
    answer(message);
  }
}

function takeTurn() {
  if (callDepth > 0 || holdsTurn) return;
  write(frame({ op: 'wantTurn' }));
  answerCallsUntil('turn');
  holdsTurn = true;
  setImmediate(() => {
    holdsTurn = false;
    send({ op: 'return' });
    onActivity();
  });
}

/**
 * Calls Rust and waits for the result.
 * @param {Header} header
 * @param {Uint8Array} [payload]
 */
exports.call = (header, payload) => {
  takeTurn();
  send(header, payload);
  return answerCallsUntil('return');
};

/**
 * Calls Rust for a result in JSON.
 * @param {Header} header
 */
exports.ask = (header) => JSON.parse(Buffer.from(exports.call(header)).toString());

/**
 * Tells Rust something before this turn ends.
 * @param {Header} header
 */
exports.notify = (header) => {
  takeTurn();
  exports.notifyLater(header);
};

/**
 * Tells Rust something whenever the two next speak.
 * @param {Header} header
 */
exports.notifyLater = (header) => {
  unsent.push(...frame(header));
};

exports.reportIdle = () => {
  if (!holdsTurn) write(frame({ op: 'idle', ringsAnswered }));
};

/**
 * @param {Handler} handler Answers each call from Rust. It must not throw.
 * @param {() => void} afterActivity
 */
exports.listen = (handler, afterActivity) => {
  handle = handler;
  onActivity = afterActivity;
  const doorbell = new net.Socket({ fd: DOORBELL_FD, readable: true, writable: false });
  doorbell.on('data', (bytes) => {
    rings += bytes.length;
    if (ringsAnswered < rings) answer(receive());
  });
  doorbell.on('error', () => process.exit());
  doorbell.on('close', () => process.exit());
};
