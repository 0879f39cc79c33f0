CREATE TABLE IF NOT EXISTS users (
    userId INT UNSIGNED NOT NULL AUTO_INCREMENT PRIMARY KEY,
    username VARCHAR(255),
    license VARCHAR(50),
    license2 VARCHAR(50),
    fivem VARCHAR(20),
    discord VARCHAR(30),
    KEY (license),
    KEY (license2)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;

CREATE TABLE IF NOT EXISTS players (
    id INT NOT NULL AUTO_INCREMENT,
    userId INT UNSIGNED,
    citizenid VARCHAR(50) NOT NULL PRIMARY KEY,
    cid INT,
    license VARCHAR(255) NOT NULL,
    name VARCHAR(255) NOT NULL,
    money TEXT NOT NULL,
    charinfo TEXT,
    job TEXT NOT NULL,
    gang TEXT,
    position TEXT NOT NULL,
    metadata TEXT NOT NULL,
    inventory LONGTEXT,
    phone_number VARCHAR(20),
    last_updated TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
    last_logged_out TIMESTAMP NULL,
    KEY (id),
    KEY (last_updated),
    KEY (license)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;

CREATE TABLE IF NOT EXISTS player_vehicles (
    id INT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    license VARCHAR(50),
    citizenid VARCHAR(50),
    vehicle VARCHAR(50),
    hash VARCHAR(50),
    mods LONGTEXT COLLATE utf8mb4_bin,
    plate VARCHAR(15) NOT NULL UNIQUE,
    fakeplate VARCHAR(50),
    garage VARCHAR(50),
    fuel INT DEFAULT 100,
    engine FLOAT DEFAULT 1000,
    body FLOAT DEFAULT 1000,
    state INT DEFAULT 1,
    depotprice INT NOT NULL DEFAULT 0,
    drivingdistance INT,
    status TEXT,
    FOREIGN KEY (citizenid) REFERENCES players (citizenid) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;

CREATE TABLE IF NOT EXISTS player_groups (
    citizenid VARCHAR(50) NOT NULL,
    `group` VARCHAR(50) NOT NULL,
    type VARCHAR(50) NOT NULL,
    grade TINYINT UNSIGNED NOT NULL,
    PRIMARY KEY (citizenid, type, `group`),
    FOREIGN KEY (citizenid) REFERENCES players (citizenid) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;
