// oxmysql's pool of connections, and its warnings about what runs on them.
'use strict';

const mysql = require('mysql2/promise');
const { track } = require('../host/work');
const { typeCast, wrapNullBlobs } = require('./results');

const RETRY_DELAY_MS = 30_000;

/**
 * @param {string} connectionString
 * @returns {mysql.PoolOptions}
 */
function connectionOptions(connectionString) {
  const url = new URL(connectionString);
  // oxmysql takes these as they stand, with no percent-decoding, and a password only up to its first colon.
  const [user, password] = /\/\/([^/?#]*)@/.exec(connectionString)?.[1].split(':') ?? [];
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 3306),
    user,
    password: password || undefined,
    database: url.pathname.slice(1),
    connectTimeout: 60_000,
    trace: false,
    supportBigNumbers: true,
    jsonStrings: true,
    ...Object.fromEntries(url.searchParams),
    typeCast,
  };
}

class Pool {
  /** @type {Set<Pool>} */
  static #open = new Set();

  isReady = false;
  #fx;
  #driverPool;
  #version = '';
  #oversizedRows;

  /** @param {Record<string, any>} fx The resource's global object. */
  constructor(fx) {
    this.#fx = fx;
    this.#oversizedRows = fx.GetConvarInt('mysql_resultset_warning', 1000);
    this.#driverPool = mysql.createPool(connectionOptions(fx.GetConvar('mysql_connection_string', '')));
    // Without SESSION, this covers only the connection's first transaction.
    this.#driverPool.pool.on('connection', (connection) => {
      connection.query('SET TRANSACTION ISOLATION LEVEL READ COMMITTED', () => {});
    });
    this.ready = this.#connect();
    Pool.#open.add(this);
  }

  static closeAll() {
    for (const pool of Pool.#open) pool.close();
  }

  async #connect() {
    while (!this.isReady) {
      try {
        const [rows] = await track(this.#driverPool.query('SELECT VERSION() AS version'));
        this.#version = `^5[${/** @type {mysql.RowDataPacket[]} */ (rows)[0].version}]`;
        this.#fx.console.log(`${this.#version} ^2Database server connection established!`);
        this.isReady = true;
      } catch (error) {
        const { code, message } = /** @type {mysql.QueryError} */ (error);
        this.#fx.console.log(`^3Unable to establish a connection to the database (${code})!\n^1Error: ${message}`);
        await new Promise((resume) => this.#fx.setTimeout(resume, RETRY_DELAY_MS));
      }
    }
    return true;
  }

  /**
   * Runs `work` on a connection. When none can be had it never runs, and nobody but the console is told.
   * @param {(connection: mysql.PoolConnection) => Promise<void>} work
   */
  async withConnection(work) {
    await this.ready;
    const connection = await track(this.#driverPool.getConnection()).catch((error) => {
      this.#fx.console.warn(`Unhandled promise rejection in resource oxmysql: ${error.message}`);
    });
    if (connection) await work(connection).finally(() => connection.release());
  }

  /**
   * @param {mysql.PoolConnection} connection
   * @param {import('./statements').Statement} statement
   * @param {{ resource: string, slowQueryMs: number }} call
   * @returns {Promise<any>}
   */
  async run(connection, { sql, values }, { resource, slowQueryMs }) {
    const started = performance.now();
    const [result, fields] = await track(connection.query(sql, values));
    const elapsed = performance.now() - started;
    if (elapsed >= slowQueryMs) {
      const took = `${resource} took ${elapsed.toFixed(4)}ms to execute a query!`;
      this.#fx.console.log(`${this.#version} ^3${took}\n${sql} ${JSON.stringify(values)}`);
    }
    wrapNullBlobs(result, fields);
    return result;
  }

  /**
   * @param {unknown} result
   * @param {string} sql
   * @param {string} resource
   */
  warnIfOversized(result, sql, resource) {
    if (!Array.isArray(result) || result.length < this.#oversizedRows) return;
    this.#fx.console.warn(
      `${resource} executed a query with an oversized result set (${result.length} results)!\n${sql}`,
    );
  }

  close() {
    Pool.#open.delete(this);
    this.#driverPool.end().catch(() => {});
  }
}

module.exports = { Pool };
