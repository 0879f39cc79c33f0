// oxmysql's exports over the real driver, with the ways in which it fails.
'use strict';

const channel = require('../host/channel');
const { track } = require('../host/work');
const faults = require('./faults');
const { Pool } = require('./pool');
const { answers } = require('./results');
const { prepare, prepareTransaction } = require('./statements');

/** @typedef {import('./statements').Statement} Statement */
/** @typedef {{ resource: string, callback?: Function, wantsErrors?: boolean, parameters: unknown }} Request */
/** @typedef {Request & { fault: faults.Fault, slowQueryMs: number }} Call */

/**
 * Records a call in the sandbox's statistics, and learns which fault a test has planned for it.
 * @param {Request} request
 * @param {string} method
 * @param {Statement[]} statements
 * @returns {Call}
 */
function announce(request, method, statements) {
  const sql = statements.map((statement) => statement.sql);
  return { ...request, ...channel.ask({ op: 'query', resource: request.resource, method, statements: sql }) };
}

/**
 * @param {Request & Partial<Call>} call
 * @param {() => void} answer
 */
function deliver(call, answer) {
  const attempt = () => {
    try {
      answer();
    } catch {
      // The caller has stopped, or has printed its own error.
    }
  };
  if (call.fault === 'holdAnswer') void faults.hold().then(attempt);
  else if (call.fault !== 'loseAnswer') attempt();
}

/**
 * @param {import('mysql2/promise').PoolConnection} connection
 * @param {faults.Fault} fault
 */
async function commit(connection, fault) {
  if (fault === 'holdBeforeCommit') await faults.hold();
  if (fault !== 'cutBeforeCommit') await track(connection.commit());
  if (fault !== 'cutBeforeCommit' && fault !== 'cutAfterCommit') return;
  connection.destroy();
  throw faults.connectionLost();
}

class Oxmysql {
  #fx;

  /** @param {Record<string, any>} fx The resource's global object. */
  constructor(fx) {
    this.#fx = fx;
    this.pool = new Pool(fx);
  }

  /**
   * @param {string} method
   * @param {string} sql
   * @param {Request} request
   */
  query(method, sql, request) {
    /** @type {Statement} */
    let statement;
    try {
      statement = prepare(sql, request.parameters);
    } catch (error) {
      return this.#failQuery(request, error, sql);
    }

    const call = announce(request, method, [statement]);
    void this.pool.withConnection(async (connection) => {
      try {
        const result = await this.pool.run(connection, statement, call);
        this.pool.warnIfOversized(result, statement.sql, call.resource);
        deliver(call, () => call.callback?.(answers[method](result) ?? null));
      } catch (error) {
        deliver(call, () => this.#failQuery(call, error, statement.sql, statement.values));
      }
    });
  }

  /**
   * @param {unknown} queries
   * @param {Request} request
   */
  transaction(queries, request) {
    /** @type {Statement[]} */
    let statements;
    try {
      statements = prepareTransaction(queries, request.parameters);
    } catch (error) {
      return this.#failQuery(request, error);
    }

    const call = announce(request, 'transaction', statements);
    void this.pool.withConnection(async (connection) => {
      try {
        await track(connection.beginTransaction());
        for (const statement of statements) await this.pool.run(connection, statement, call);
        await commit(connection, call.fault);
        deliver(call, () => call.callback?.(true));
      } catch (error) {
        await track(connection.rollback()).catch(() => {});
        deliver(call, () => this.#failTransaction(call, error, statements));
      }
    });
  }

  /**
   * @param {Request} request
   * @param {any} err
   * @param {string} [query]
   * @param {unknown[]} [values]
   */
  #failQuery({ resource, callback, wantsErrors, parameters }, err, query, values) {
    const lines = [
      `${resource} was unable to execute a query!`,
      query && `Query: ${query}`,
      JSON.stringify(values),
      err.message,
    ];
    const report = lines.filter(Boolean).join('\n');
    const details = { query, parameters: values ?? parameters, message: err.message, err, resource };
    const isBefore280 = this.#fx.GetConvar('sandbox:oxmysqlBefore280', '') === 'true';
    if (!isBefore280) this.#fx.emit('oxmysql:error', details);
    // A plain callback is never called after an error.
    if (callback && wantsErrors) deliver({ resource, parameters }, () => callback(null, report));
    else this.#fx.console.error(report);
    if (isBefore280) this.#fx.emit('oxmysql:error', details);
  }

  /**
   * @param {Request} request
   * @param {any} err
   * @param {Statement[]} statements
   */
  #failTransaction({ resource, callback, parameters }, err, statements) {
    const describe = (/** @type {Statement} */ { sql, values }) => `${sql} ${JSON.stringify(values)}`;
    const query = err.sql || [...statements.map(describe), JSON.stringify(parameters)].join('\n');
    this.#fx.console.error(`${resource} was unable to complete a transaction!\n${query}\n${err.message}`);
    this.#fx.emit('oxmysql:transaction-error', { query, parameters, message: err.message, err, resource });
    callback?.(false);
  }
}

/** @param {Record<string, any>} fx The resource's global object. */
exports.start = (fx) => {
  const oxmysql = new Oxmysql(fx);

  /** @type {(parameters: any, callback?: Function, resource?: string, wantsErrors?: boolean) => Request} */
  const toRequest = (parameters, callback, resource, wantsErrors) => ({
    parameters,
    callback: [callback, parameters].find((candidate) => typeof candidate === 'function'),
    resource: resource ?? fx.GetInvokingResource(),
    wantsErrors,
  });
  /** @typedef {Parameters<typeof toRequest>} Rest */

  for (const method of Object.keys(answers)) {
    fx.exports(method, (/** @type {string} */ sql, /** @type {Rest} */ ...rest) =>
      oxmysql.query(method, sql, toRequest(...rest)),
    );
  }
  fx.exports('transaction', (/** @type {unknown} */ queries, /** @type {Rest} */ ...rest) =>
    oxmysql.transaction(queries, toRequest(...rest)),
  );
  fx.exports('isReady', () => oxmysql.pool.isReady);
  fx.exports('awaitConnection', () => oxmysql.pool.ready);
  fx.on('onResourceStop', (/** @type {string} */ resource) => resource === 'oxmysql' && oxmysql.pool.close());
};
