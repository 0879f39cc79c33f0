CREATE TABLE IF NOT EXISTS users (
    identifier VARCHAR(60) NOT NULL PRIMARY KEY,
    ssn VARCHAR(11) NOT NULL UNIQUE,
    accounts LONGTEXT,
    `group` VARCHAR(50) DEFAULT 'user',
    inventory LONGTEXT,
    job VARCHAR(20) DEFAULT 'unemployed',
    job_grade INT DEFAULT 0,
    loadout LONGTEXT,
    metadata LONGTEXT,
    position LONGTEXT,
    firstname VARCHAR(16),
    lastname VARCHAR(16),
    dateofbirth VARCHAR(10),
    sex VARCHAR(1),
    height INT,
    id INT NOT NULL AUTO_INCREMENT UNIQUE,
    disabled TINYINT(1) DEFAULT 0,
    last_seen TIMESTAMP NULL DEFAULT NULL ON UPDATE CURRENT_TIMESTAMP
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS owned_vehicles (
    owner VARCHAR(60),
    plate VARCHAR(12) NOT NULL PRIMARY KEY,
    vehicle LONGTEXT,
    type VARCHAR(20) NOT NULL DEFAULT 'car',
    job VARCHAR(20),
    `stored` TINYINT NOT NULL DEFAULT 0,
    parking VARCHAR(60),
    pound VARCHAR(60)
) ENGINE = InnoDB;
