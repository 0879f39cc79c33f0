// Writes a backup of the database at a URL to a file, with the package that FiveM's backup resources use.

/** @type {any} Its types promise a `default` that the package does not have. */
const mysqldump = require('mysqldump');

const url = new URL(process.argv[2]);

mysqldump({
    connection: {
        host: url.hostname,
        port: Number(url.port || 3306),
        user: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
        database: url.pathname.slice(1),
    },
    dumpToFile: process.argv[3],
});
