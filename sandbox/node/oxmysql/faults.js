// Lets a test hold an oxmysql call part of the way through. A held call does not count as work in flight.
'use strict';

/** @typedef {'loseAnswer' | 'holdAnswer' | 'holdBeforeCommit' | 'cutBeforeCommit' | 'cutAfterCommit' | null} Fault */

/** @type {(() => void)[]} */
const held = [];

/** @returns {Promise<void>} */
exports.hold = () => new Promise((resume) => held.push(resume));

exports.isHolding = () => held.length > 0;

exports.release = () => {
  for (const resume of held.splice(0)) resume();
};

/** The error that mysql2 gives when the server goes away in the middle of a statement. */
exports.connectionLost = () =>
  Object.assign(new Error('Connection lost: The server closed the connection.'), {
    fatal: true,
    code: 'PROTOCOL_CONNECTION_LOST',
  });
