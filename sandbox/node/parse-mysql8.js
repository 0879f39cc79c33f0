// Reads a JSON list of statements from the file named, and prints each that MySQL 8's grammar rejects.

const { readFileSync } = require('node:fs');
const { default: MySQLParser } = require('ts-mysql-parser');

const parser = new MySQLParser({ version: '8.0.19', charsets: ['_utf8mb4'] });

/** @type {string[]} */
const statements = JSON.parse(readFileSync(process.argv[2], 'utf8'));

/**
 * The parser is slow, and many statements differ only in their text, which is all one to the grammar. MySQL takes a hex
 * literal's X in either case, and an empty one. This port of its grammar takes neither.
 * @param {string} statement
 */
const withoutText = (statement) => statement.replace(/\bX'(?:[0-9a-fA-F]{2})*'/g, "x'00'");

for (const statement of new Set(statements.map(withoutText))) {
    const { lexerError, parserError } = parser.parse(statement);
    const error = lexerError ?? parserError;

    if (error) console.log(`${statement}\n    ${error.message}`);
}
