/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `player_groups` (
  `citizenid` varchar(50) NOT NULL,
  `group` varchar(50) NOT NULL,
  `type` varchar(50) NOT NULL,
  `grade` tinyint(3) unsigned NOT NULL,
  PRIMARY KEY (`citizenid`,`type`,`group`),
  CONSTRAINT `player_groups_ibfk_1` FOREIGN KEY (`citizenid`) REFERENCES `players` (`citizenid`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `player_groups` (`citizenid`, `group`, `type`, `grade`) VALUES ('AA11','police','job',4),
('BB22','police','job',1),
('CC33','police','job',3),
('DD44','police','job',3),
('EE55','taxi','job',1),
('FF66','taxi','job',1),
('GG77','taxi','job',1),
('HH88','police','job',1),
('HH88','taxi','job',1),
('JJ99','police','job',4),
('LL11','police','job',2),
('MM22','police','job',1);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `player_vehicles` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `license` varchar(50) DEFAULT NULL,
  `citizenid` varchar(50) DEFAULT NULL,
  `vehicle` varchar(50) DEFAULT NULL,
  `hash` varchar(50) DEFAULT NULL,
  `mods` longtext CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  `plate` varchar(15) NOT NULL,
  `fakeplate` varchar(50) DEFAULT NULL,
  `garage` varchar(50) DEFAULT NULL,
  `fuel` int(11) DEFAULT 100,
  `engine` float DEFAULT 1000,
  `body` float DEFAULT 1000,
  `state` int(11) DEFAULT 1,
  `depotprice` int(11) NOT NULL DEFAULT 0,
  `drivingdistance` int(11) DEFAULT NULL,
  `status` text DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plate` (`plate`),
  KEY `citizenid` (`citizenid`),
  CONSTRAINT `player_vehicles_ibfk_1` FOREIGN KEY (`citizenid`) REFERENCES `players` (`citizenid`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `player_vehicles` (`id`, `license`, `citizenid`, `vehicle`, `hash`, `mods`, `plate`, `fakeplate`, `garage`, `fuel`, `engine`, `body`, `state`, `depotprice`, `drivingdistance`, `status`) VALUES (1,'license2:ffddd0799c774071bf1cdfcd64a3474b3d0550ca','BB22','car98','1354910994','{\"model\":1354910994,\"plate\":\"ABC123\"}','ABC123',NULL,NULL,100,1000,1000,1,0,NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `players` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `userId` int(10) unsigned DEFAULT NULL,
  `citizenid` varchar(50) NOT NULL,
  `cid` int(11) DEFAULT NULL,
  `license` varchar(255) NOT NULL,
  `name` varchar(255) NOT NULL,
  `money` text NOT NULL,
  `charinfo` text DEFAULT NULL,
  `job` text NOT NULL,
  `gang` text DEFAULT NULL,
  `position` text NOT NULL,
  `metadata` text NOT NULL,
  `inventory` longtext DEFAULT NULL,
  `phone_number` varchar(20) DEFAULT NULL,
  `last_updated` timestamp NOT NULL DEFAULT current_timestamp() ON UPDATE current_timestamp(),
  `last_logged_out` timestamp NULL DEFAULT NULL,
  PRIMARY KEY (`citizenid`),
  KEY `id` (`id`),
  KEY `last_updated` (`last_updated`),
  KEY `license` (`license`)
) ENGINE=InnoDB AUTO_INCREMENT=17 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `players` (`id`, `userId`, `citizenid`, `cid`, `license`, `name`, `money`, `charinfo`, `job`, `gang`, `position`, `metadata`, `inventory`, `phone_number`, `last_updated`, `last_logged_out`) VALUES (1,1,'AA11',1,'license2:d74350e290b4c92b79d1c51f2f1f37c77b248338','Maya','{}','{\"gender\":0,\"lastname\":\"Reyes\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Maya\"}','{\"label\":\"police\",\"isboss\":true,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Chief\",\"level\":4}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:15',NULL),
(2,2,'BB22',1,'license2:ffddd0799c774071bf1cdfcd64a3474b3d0550ca','Жанна','{}','{\"gender\":0,\"lastname\":\"O\'Neil\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Жанна\"}','{\"label\":\"police\",\"isboss\":false,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Officer\",\"level\":1}}','{}','{}','{\"callsign\":\"1-A\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(3,3,'CC33',1,'license2:19eb5682cb32e6425f70fcef513f006b84bc1180','Zoë','{}','{\"lastname\":\"Müller\",\"gender\":0,\"firstname\":\"Zoë\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"police\",\"isboss\":false,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Lieutenant\",\"level\":3}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(4,4,'DD44',1,'license2:f4913ab907c87327b20708f906bb9ae18e8b3293','Tom','{}','{\"lastname\":\"Okafor\",\"gender\":0,\"firstname\":\"Tom\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"police\",\"isboss\":false,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Lieutenant\",\"level\":3}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(5,5,'EE55',1,'license2:66d47df23b139e863d43b8953794f3b780f5c008','Ida','{}','{\"lastname\":\"Ek\",\"gender\":0,\"firstname\":\"Ida\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"taxi\",\"isboss\":false,\"onduty\":true,\"name\":\"taxi\",\"grade\":{\"name\":\"Driver\",\"level\":1}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(6,6,'FF66',1,'license2:95915ed876ad573e08027aa6bb68b6a0e67a3e7b','Noor','{}','{\"gender\":0,\"lastname\":\"Haddad\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Noor\"}','{\"label\":\"taxi\",\"isboss\":false,\"onduty\":true,\"name\":\"taxi\",\"grade\":{\"name\":\"Driver\",\"level\":1}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:14',NULL),
(7,7,'GG77',1,'license2:1cbff19524d7ea251ae6ebe91469fb5b5af602aa','Sam','{}','{\"gender\":0,\"lastname\":\"Berg\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Sam\"}','{\"label\":\"taxi\",\"isboss\":false,\"onduty\":true,\"name\":\"taxi\",\"grade\":{\"name\":\"Driver\",\"level\":1}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:14',NULL),
(8,8,'HH88',1,'license2:db75bc1b42414d5b6e0029edb3f2ca81eb9f9649','Kai','{}','{\"gender\":0,\"lastname\":\"Lind\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Kai\"}','{\"label\":\"taxi\",\"isboss\":false,\"onduty\":true,\"name\":\"taxi\",\"grade\":{\"name\":\"Driver\",\"level\":1}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:14',NULL),
(9,9,'JJ99',1,'license2:abcdef01','Rex','{}','{\"lastname\":\"Stone\",\"gender\":0,\"firstname\":\"Rex\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"police\",\"isboss\":true,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Chief\",\"level\":4}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(10,9,'KK00',2,'license2:abcdef01','Roy','{}','{\"lastname\":\"Stone\",\"gender\":0,\"firstname\":\"Roy\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"unemployed\",\"isboss\":false,\"onduty\":true,\"name\":\"unemployed\",\"grade\":{\"name\":\"Freelancer\",\"level\":0}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL),
(11,10,'LL11',1,'license2:44b990b838f23a275d3dddcae255b7419fef49a8','Lena','{}','{\"gender\":0,\"lastname\":\"Fischer\",\"birthdate\":\"1990-01-01\",\"firstname\":\"Lena\"}','{\"label\":\"police\",\"isboss\":false,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Sergeant\",\"level\":2}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:14',NULL),
(12,11,'MM22',1,'license2:4078102cb6548dee4e915926ddc23a6562c994a8','Eva','{}','{\"lastname\":\"Holm\",\"gender\":0,\"firstname\":\"Eva\",\"birthdate\":\"1990-01-01\"}','{\"label\":\"police\",\"isboss\":false,\"type\":\"leo\",\"onduty\":true,\"name\":\"police\",\"grade\":{\"name\":\"Officer\",\"level\":1}}','{}','{}','{\"callsign\":\"NO CALLSIGN\"}',NULL,NULL,'2026-12-21 11:25:13',NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `users` (
  `userId` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `username` varchar(255) DEFAULT NULL,
  `license` varchar(50) DEFAULT NULL,
  `license2` varchar(50) DEFAULT NULL,
  `fivem` varchar(20) DEFAULT NULL,
  `discord` varchar(30) DEFAULT NULL,
  PRIMARY KEY (`userId`),
  KEY `license` (`license`),
  KEY `license2` (`license2`)
) ENGINE=InnoDB AUTO_INCREMENT=12 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `users` (`userId`, `username`, `license`, `license2`, `fivem`, `discord`) VALUES (1,NULL,'license:d74350e290b4c92b79d1c51f2f1f37c77b248338','license2:d74350e290b4c92b79d1c51f2f1f37c77b248338',NULL,NULL),
(2,NULL,'license:ffddd0799c774071bf1cdfcd64a3474b3d0550ca','license2:ffddd0799c774071bf1cdfcd64a3474b3d0550ca',NULL,NULL),
(3,NULL,'license:19eb5682cb32e6425f70fcef513f006b84bc1180','license2:19eb5682cb32e6425f70fcef513f006b84bc1180',NULL,NULL),
(4,NULL,'license:f4913ab907c87327b20708f906bb9ae18e8b3293','license2:f4913ab907c87327b20708f906bb9ae18e8b3293',NULL,NULL),
(5,NULL,'license:66d47df23b139e863d43b8953794f3b780f5c008','license2:66d47df23b139e863d43b8953794f3b780f5c008',NULL,NULL),
(6,NULL,'license:95915ed876ad573e08027aa6bb68b6a0e67a3e7b','license2:95915ed876ad573e08027aa6bb68b6a0e67a3e7b',NULL,NULL),
(7,NULL,'license:1cbff19524d7ea251ae6ebe91469fb5b5af602aa','license2:1cbff19524d7ea251ae6ebe91469fb5b5af602aa',NULL,NULL),
(8,NULL,'license:db75bc1b42414d5b6e0029edb3f2ca81eb9f9649','license2:db75bc1b42414d5b6e0029edb3f2ca81eb9f9649',NULL,NULL),
(9,NULL,'license:abcdef01','license2:abcdef01',NULL,NULL),
(10,NULL,'license:44b990b838f23a275d3dddcae255b7419fef49a8','license2:44b990b838f23a275d3dddcae255b7419fef49a8',NULL,NULL),
(11,NULL,'license:4078102cb6548dee4e915926ddc23a6562c994a8','license2:4078102cb6548dee4e915926ddc23a6562c994a8',NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_charges` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `code` varchar(50) NOT NULL,
  `title` varchar(100) NOT NULL DEFAULT '',
  `description` varchar(1000) NOT NULL DEFAULT '',
  `category` varchar(100) NOT NULL DEFAULT '',
  `class` varchar(50) NOT NULL DEFAULT '',
  `fine` int(10) unsigned NOT NULL DEFAULT 0,
  `months` int(10) unsigned NOT NULL DEFAULT 0,
  `file_checksum` int(10) unsigned DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `code` (`code`)
) ENGINE=InnoDB AUTO_INCREMENT=233 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_charges` (`id`, `code`, `title`, `description`, `category`, `class`, `fine`, `months`, `file_checksum`) VALUES (1,'PC-101','Criminal Threats','Covers a believable spoken or written promise to hurt someone, where no blow is attempted and no weapon is shown.','Offences Against Persons','misdemeanor',500,5,982549194),
(2,'PC-102','Harassment','Applies to repeated unwanted calls, messages or approaches after being told to stop, without the tracking and fear that make it stalking.','Offences Against Persons','misdemeanor',400,4,3521070088),
(3,'PC-103','Stalking','Goes beyond harassment to repeatedly following, watching or tracking a person until they have good reason to fear for their safety.','Offences Against Persons','felony',1800,15,3226884394),
(4,'PC-104','Assault','Use when the suspect swings, lunges or throws something at a person and misses; if the attack lands, charge battery.','Offences Against Persons','misdemeanor',600,7,1827984739),
(5,'PC-105','Battery','Covers hitting, kicking or shoving an unwilling person without a deadly weapon, causing minor injury at most.','Offences Against Persons','misdemeanor',900,10,2005643688),
(6,'PC-106','Aggravated Battery','Replaces battery when an attack without a deadly weapon breaks bones, knocks the victim out or otherwise requires hospital care.','Offences Against Persons','felony',2200,20,29068351),
(7,'PC-107','Assault with a Deadly Weapon','Applies to attacking someone with a gun, blade, club or vehicle, hit or miss, when an intent to kill cannot be shown.','Offences Against Persons','felony',3000,25,3768943882),
(8,'PC-108','Reckless Endangerment','Fits conduct that puts others at obvious risk of serious injury although the suspect was not trying to hurt anyone.','Offences Against Persons','misdemeanor',1000,10,3083500672),
(9,'PC-109','Unlawful Restraint','Covers tying up, locking in or otherwise holding a person against their will without moving them elsewhere or making demands.','Offences Against Persons','misdemeanor',1300,14,2759706736),
(10,'PC-110','Attempted Kidnapping','Use when the suspect tries to carry off an unwilling person but the victim breaks free or is rescued before being moved.','Offences Against Persons','felony',2200,18,3619402928),
(11,'PC-111','Kidnapping','Applies once a person is moved to another place by force or threat; if they are used as a bargaining chip, charge hostage taking.','Offences Against Persons','felony',5000,30,1018492485),
(12,'PC-112','Hostage Taking','Charge once for each person held under threat to extract a ransom, safe passage or any other concession from a third party.','Offences Against Persons','felony',4500,35,3086996284),
(13,'PC-113','Torture','Reserved for deliberately inflicting severe or prolonged pain on a captive, as distinct from injuries dealt in a fight.','Offences Against Persons','felony',7000,55,1337520386),
(14,'PC-114','Involuntary Manslaughter','Applies when recklessness causes a death the suspect never intended; deaths caused by driving fall under vehicular manslaughter.','Offences Against Persons','felony',4500,35,2829274099),
(15,'PC-115','Voluntary Manslaughter','Fits an intentional killing in the immediate heat of serious provocation, before the suspect had any time to cool off.','Offences Against Persons','felony',6500,50,4050375360),
(16,'PC-116','Attempted Murder','Requires evidence that the suspect meant to kill a victim who survived, such as firing again at someone already down.','Offences Against Persons','felony',6000,45,1324131870),
(17,'PC-117','Second-Degree Murder','Covers an intentional killing that was neither planned in advance nor a sudden response to serious provocation.','Offences Against Persons','felony',9000,70,914430401),
(18,'PC-118','First-Degree Murder','Reserved for a killing that was planned, paid for or carried out in the course of a robbery, kidnapping or hostage taking.','Offences Against Persons','felony',12000,90,627214729),
(19,'PC-201','Trespassing','Applies to entering or staying on private property against a sign or a request to leave, with no plan to commit a crime there.','Theft and Property','misdemeanor',300,3,4255688884),
(20,'PC-202','Vandalism','Covers tagging, smashing or otherwise deliberately damaging the property of another by any means except fire or explosives.','Theft and Property','misdemeanor',500,5,2864645983),
(21,'PC-203','Arson','Use instead of vandalism when the suspect deliberately sets fire to a building, vehicle or land.','Theft and Property','felony',3500,28,1183045126),
(22,'PC-204','Petty Theft','Covers taking cash or goods worth under $2,000 without force, including shoplifting, pickpocketing and emptying parking meters.','Theft and Property','misdemeanor',450,5,2004628593),
(23,'PC-205','Grand Theft','Replaces petty theft when the cash or goods are worth $2,000 or more; motor vehicles have their own charges.','Theft and Property','felony',1800,15,465929894),
(24,'PC-206','Possession of Stolen Property','Fits a suspect who knowingly holds, buys or sells stolen goods but cannot be tied to the theft itself.','Theft and Property','misdemeanor',400,4,1997069358),
(25,'PC-207','Possession of Burglary Tools','Applies to carrying lockpicks, drills or hacking devices in circumstances that point to a break-in, before any entry is tried.','Theft and Property','misdemeanor',400,4,1112795816),
(26,'PC-208','Attempted Burglary','Use when the suspect works on a lock, door or window in order to commit a crime inside but never gets in.','Theft and Property','misdemeanor',1000,10,3280339006),
(27,'PC-209','Commercial Burglary','Covers breaking into a shop, warehouse or other non-residential site to commit a crime, without confronting anyone.','Theft and Property','felony',2000,16,2618970291),
(28,'PC-210','Residential Burglary','Applies to a house robbery or other criminal break-in at a home where no occupant is confronted.','Theft and Property','felony',2500,20,69281843),
(29,'PC-211','Home Invasion','Replaces residential burglary when the intruder threatens, restrains or attacks someone inside the home.','Theft and Property','felony',4000,32,687068006),
(30,'PC-212','Attempted Robbery','Use when property is demanded by force or threat but nothing is obtained, adding any weapons charges separately.','Theft and Property','misdemeanor',1300,12,1128924620),
(31,'PC-213','Robbery','Covers taking property from a person by force or intimidation without showing or using a weapon.','Theft and Property','felony',2200,18,1381199130),
(32,'PC-214','Armed Robbery','Replaces robbery when a real or imitation weapon is shown and no charge for that particular kind of target applies.','Theft and Property','felony',3000,24,2547681770),
(33,'PC-215','Store Robbery','Applies to holding up a convenience store, liquor store, fuel station or similar shop for its register or safe, armed or not.','Theft and Property','felony',3200,25,3937381882),
(34,'PC-216','Jewellery Store Robbery','Use instead of store robbery when the target is a jeweller, including a smash-and-grab raid on the display cases.','Theft and Property','felony',5000,35,3493226802),
(35,'PC-217','Armoured Transport Robbery','Covers stopping or breaching a guarded cash truck or train to take its load, as opposed to raiding fixed premises.','Theft and Property','felony',5500,38,3229788834),
(36,'PC-218','Bank Robbery','Applies to taking money from the counters or vault of a local bank branch by force, threat or forced entry.','Theft and Property','felony',6500,40,1741789536),
(37,'PC-219','Major Vault Robbery','Replaces bank robbery when the target is a principal vault, such as a bank headquarters, bullion depository or casino.','Theft and Property','felony',10000,60,2717439416),
(38,'PC-220','ATM Theft','Use instead of petty or grand theft when a cash machine is blown open, drilled, hacked or dragged away, whatever it held.','Theft and Property','felony',2200,18,1010063355),
(39,'PC-301','Theft of Services','Applies to deliberately leaving without paying for a ride, meal, repair or treatment, where no goods were stolen.','Fraud and Finance','misdemeanor',350,3,3188400843),
(40,'PC-302','Petty Fraud','Covers tricking someone into handing over money or property worth under $5,000, rather than simply taking it.','Fraud and Finance','misdemeanor',800,8,208574211),
(41,'PC-303','Grand Fraud','Replaces petty fraud when a single scam or a connected series of them brings in $5,000 or more.','Fraud and Finance','felony',3500,22,2982145886),
(42,'PC-304','Payment Card Fraud','Use when the suspect spends or withdraws under $5,000 with a stolen or cloned card; larger sums are grand fraud.','Fraud and Finance','misdemeanor',1300,12,3514322311),
(43,'PC-305','Insurance Fraud','Fits staging or inflating a loss to claim under $5,000 from an insurer, with anything larger charged as grand fraud.','Fraud and Finance','misdemeanor',1600,14,1142807853),
(44,'PC-306','Identity Theft','Applies to using the identity of a real person to gain money, credit or access, as opposed to merely giving police a wrong name.','Fraud and Finance','felony',2500,18,3751019201),
(45,'PC-307','Possession of Forged Documents','Covers knowingly carrying or presenting a fake ID, licence or permit when there is no proof the suspect made it.','Fraud and Finance','misdemeanor',800,8,2319597386),
(46,'PC-308','Forgery','Charge the person who makes or alters an ID, contract, cheque or official paper so that it will pass as genuine.','Fraud and Finance','felony',2200,16,999053482),
(47,'PC-309','Passing Counterfeit Money','Applies to spending or offering banknotes known to be fake, without evidence of a part in printing them.','Fraud and Finance','misdemeanor',1200,10,2487189993),
(48,'PC-310','Counterfeiting','Reserved for printing fake currency or running the plates and presses, rather than just spending the product.','Fraud and Finance','felony',5000,32,3412131302),
(49,'PC-311','Possession of Criminal Proceeds','Covers knowingly holding marked bills, dye-stained notes or other cash traced to a crime, before any effort to disguise its source.','Fraud and Finance','misdemeanor',1500,12,925205471),
(50,'PC-312','Money Laundering','Use when criminal proceeds are run through a business, casino, exchange or other front to make them look lawfully earned.','Fraud and Finance','felony',6000,35,3484846501),
(51,'PC-313','Embezzlement','Differs from theft in that the suspect was trusted with the funds of an employer or client and diverted them to personal use.','Fraud and Finance','felony',3800,24,1537149140),
(52,'PC-314','Extortion','Covers blackmail and protection demands backed by a threat of later harm or exposure; a threat of immediate force is robbery.','Fraud and Finance','felony',3500,25,1815513791),
(53,'PC-315','Computer Intrusion','Applies to actually breaking into a computer, alarm or security network, as opposed to just carrying the tools to do so.','Fraud and Finance','felony',2500,16,3229069852),
(54,'PC-316','Operating an Illegal Gambling Business','Charge the person who runs unlicensed games or takes bets for profit, not the players or friends making a private wager.','Fraud and Finance','misdemeanor',2500,15,1800814403),
(55,'PC-317','Trading Without a Licence','Cite anyone selling otherwise lawful goods or services without the required business permit, where no customer was deceived.','Fraud and Finance','infraction',750,0,3591558744),
(56,'PC-401','Excessive Noise','Cite for music, horns or revving that keeps disturbing others after a warning, where the behaviour is otherwise peaceful.','Public Order','infraction',150,0,2858691056),
(57,'PC-402','Loitering','Applies to lingering without purpose in a posted public area after a request to move on; on private property, use trespassing.','Public Order','infraction',100,0,253909346),
(58,'PC-403','Public Intoxication','Fits a person too drunk or high to look after themselves in public who is neither driving nor causing a disturbance.','Public Order','infraction',200,0,2879041804),
(59,'PC-404','Concealing the Face in a Public Building','Cite a person who keeps a mask on in a bank, hospital or government building after a warning but commits no other offence.','Public Order','infraction',250,0,1969472623),
(60,'PC-405','Wearing a Disguise During a Crime','Add to the main charge when the suspect covered their face to avoid being recognised while committing a misdemeanor or felony.','Public Order','misdemeanor',500,5,685185926),
(61,'PC-406','Disorderly Conduct','Covers aggressive or disruptive public behaviour that continues after a warning but stops short of threats or violence.','Public Order','misdemeanor',350,3,2893003857),
(62,'PC-407','Public Fighting','Charge each willing participant in a public brawl; where one side did not agree to fight, charge the attacker with battery.','Public Order','misdemeanor',500,5,2181116139),
(63,'PC-408','Blocking a Public Way','Applies to deliberately obstructing a road, pavement or entrance with people or objects, as distinct from bad parking.','Public Order','infraction',300,0,1020650915),
(64,'PC-409','Unlawful Assembly','Use for joining a group of three or more that has gathered to break the law, before any violence starts; peaceful protest is excluded.','Public Order','misdemeanor',500,5,2481478408),
(65,'PC-410','Failure to Disperse','Applies to anyone who stays at an unlawful assembly or riot after a clear order to leave and a fair chance to do so.','Public Order','misdemeanor',650,6,1755752324),
(66,'PC-411','Rioting','Covers taking an active part in violence or destruction by a crowd, rather than merely being present in it.','Public Order','felony',2200,18,3831233165),
(67,'PC-412','Inciting a Riot','Charge the person who urges or directs a crowd into immediate violence, whether or not they join in themselves.','Public Order','felony',3000,24,1439102215),
(68,'PC-413','Misuse of Emergency Lines','Fits prank or persistent nuisance calls to dispatch that do not amount to a false report of a crime.','Public Order','misdemeanor',400,3,96780527),
(69,'PC-414','Causing a Public Panic','Applies to a knowingly false warning of a bomb, gunman or similar danger that triggers an evacuation or stampede.','Public Order','felony',2800,20,107678900),
(70,'PC-415','Trespassing in a Restricted Area','Replaces trespassing in the secure parts of a police station, hospital, airport or utility; military sites have their own charge.','Public Order','misdemeanor',1100,12,768421000),
(71,'PC-416','Desecration of Human Remains','Covers digging up, mutilating or dumping a body, with evidence tampering added if the aim was to hide a crime.','Public Order','felony',2000,16,3096843428),
(72,'PC-501','Failure to Identify','Applies when a lawfully detained person refuses to give a name or show ID; lying about it is giving false information.','Offences Against Justice','misdemeanor',350,3,3563972435),
(73,'PC-502','Giving False Information','Covers knowingly giving an investigating officer a false name or account while not under oath.','Offences Against Justice','misdemeanor',650,6,2223337303),
(74,'PC-503','Filing a False Report','Use when the suspect approaches the authorities to report a crime they know never happened, rather than lying when questioned.','Offences Against Justice','misdemeanor',900,9,1327072143),
(75,'PC-504','Obstruction of Justice','Fits deliberately hindering an investigation or arrest, such as by tipping off a suspect, when no more specific charge applies.','Offences Against Justice','misdemeanor',1000,10,3746045693),
(76,'PC-505','Resisting Arrest','Covers struggling, pulling away or running on foot to avoid a lawful arrest; flight in a vehicle is evading.','Offences Against Justice','misdemeanor',800,8,3530799363),
(77,'PC-506','Evidence Tampering','Applies to destroying, hiding, altering or planting physical or digital evidence in order to mislead an investigation.','Offences Against Justice','felony',2500,18,4097107571),
(78,'PC-507','Witness Tampering','Use when a witness, victim or juror is threatened, paid or punished over their part in a case.','Offences Against Justice','felony',3800,28,608711203),
(79,'PC-508','Perjury','Reserved for a deliberate lie on a point that matters, told under oath in court or in a sworn statement.','Offences Against Justice','felony',3000,22,1694111367),
(80,'PC-509','Contempt of Court','Covers disrupting a hearing or defying a judge, other than by missing a court date or breaching a protective order.','Offences Against Justice','misdemeanor',1000,10,3632030031),
(81,'PC-510','Failure to Appear','Applies to missing a scheduled court date without good reason after receiving notice of it.','Offences Against Justice','misdemeanor',900,8,4035853148),
(82,'PC-511','Violating a Protective Order','Use when the suspect contacts or approaches a person or place that a court has barred them from, even peacefully.','Offences Against Justice','misdemeanor',1400,14,2590104224),
(83,'PC-512','Violating Release Conditions','Covers breaking a term of bail, probation or parole, with any new offence charged separately.','Offences Against Justice','misdemeanor',1500,15,2699475139),
(84,'PC-513','Harbouring a Fugitive','Charge anyone who hides, houses or transports a person they know is wanted but who was already at large.','Offences Against Justice','felony',2000,16,3918436064),
(85,'PC-514','Escape from Custody','Applies to getting away after being cuffed or booked but before arrival at prison; earlier flight is resisting arrest.','Offences Against Justice','felony',2500,20,1844334656),
(86,'PC-515','Aiding an Escape from Custody','Covers freeing an arrested person from officers, a holding cell or a transport, as opposed to from a prison.','Offences Against Justice','felony',3000,24,3323026066),
(87,'PC-516','Attempted Prison Escape','Use when an inmate takes real steps to break out but is stopped before clearing the outer fence.','Offences Against Justice','felony',3500,28,3602606305),
(88,'PC-517','Prison Escape','Applies once a sentenced inmate gets beyond the prison perimeter or absconds from an outside work detail.','Offences Against Justice','felony',5500,45,616778663),
(89,'PC-518','Staging a Prison Break','Charge those who attack, hack or infiltrate a prison from outside to free an inmate, rather than the inmate who leaves.','Offences Against Justice','felony',8000,60,1338205422),
(90,'PC-519','Prison Contraband','Covers bringing phones, drugs, weapons or escape tools into a jail or holding them there, on top of any possession charge.','Offences Against Justice','felony',2000,15,2287643192),
(91,'PC-601','Disobeying a Lawful Order','Applies to ignoring a clear, lawful instruction from an officer on duty without physically resisting or fleeing.','Public Servants and Office','misdemeanor',450,4,306031338),
(92,'PC-602','Crossing an Emergency Cordon','Use when someone knowingly enters a taped or guarded incident scene but does not get in the way of the work there.','Public Servants and Office','misdemeanor',500,5,3632729718),
(93,'PC-603','Interfering with Medics or Firefighters','Covers blocking or distracting a crew at work, or dragging a patient from their care, without attacking anyone.','Public Servants and Office','misdemeanor',1300,14,1618526817),
(94,'PC-604','Threatening a Public Servant','Replaces criminal threats when the target is an officer, medic, firefighter, judge or other official and the threat concerns their work.','Public Servants and Office','misdemeanor',1100,11,2166086047),
(95,'PC-605','Battery on a Public Servant','Use for an attack without a deadly weapon that lands on an officer, medic or other official who is on duty.','Public Servants and Office','felony',2800,24,2700912004),
(96,'PC-606','Armed Assault on a Public Servant','Replaces assault with a deadly weapon when the victim is an official on duty and an intent to kill cannot be shown.','Public Servants and Office','felony',4800,38,983013686),
(97,'PC-607','Abduction of a Public Servant','Use instead of kidnapping or hostage taking when the captive is an official seized on duty or because of their job.','Public Servants and Office','felony',6500,50,2337893419),
(98,'PC-608','Attempted Murder of a Public Servant','Applies when the suspect meant to kill an official on duty, or because of their job, and the victim survived.','Public Servants and Office','felony',9000,65,2702030074),
(99,'PC-609','Murder of a Public Servant','Replaces either degree of murder when the suspect knew the victim was an official on duty or targeted them for their job.','Public Servants and Office','felony',18000,120,1856057792),
(100,'PC-610','Harming a Service Animal','Use instead of either animal cruelty charge when a police or rescue animal is deliberately injured or killed.','Public Servants and Office','felony',2800,22,119965485),
(101,'PC-611','Impersonating a Public Servant','Covers posing as an officer, medic or other official to gain trust, access or obedience, not merely wearing an obvious costume.','Public Servants and Office','felony',2500,20,3748781922),
(102,'PC-612','Theft of Emergency Equipment','Replaces petty or grand theft for radios, badges, medical kits and similar issued gear; vehicles and firearms have their own charges.','Public Servants and Office','felony',2400,18,1498463441),
(103,'PC-613','Offering a Bribe','Charge the person who offers money or favours to sway an official decision, whether or not the offer is taken up.','Public Servants and Office','felony',2500,16,2535266978),
(104,'PC-614','Accepting a Bribe','Charge the official who asks for or takes money or favours in return for acting, or failing to act, in their role.','Public Servants and Office','felony',6000,35,522347164),
(105,'PC-615','Neglect of Duty','Fits an official who knowingly leaves a required duty undone and causes harm, without any proof of a corrupt motive.','Public Servants and Office','misdemeanor',1500,12,1656947558),
(106,'PC-616','Abuse of Office','Applies when an official knowingly uses their powers to harm someone or benefit themselves, such as by a baseless arrest, with no bribe involved.','Public Servants and Office','felony',5500,35,104433260),
(107,'PC-617','Leaking Official Records','Covers passing confidential police, court or medical records to someone not entitled to them; for state secrets, use espionage.','Public Servants and Office','felony',3000,20,279530923),
(108,'PC-701','Unlawful Open Carry','Cite for visibly carrying a lawfully held firearm in a built-up area without pointing it or using it to intimidate.','Weapons','infraction',500,0,2078998475),
(109,'PC-702','Brandishing a Weapon','Applies to drawing or displaying a weapon to frighten someone, stopping short of an attack or a demand for property.','Weapons','misdemeanor',1000,10,3264594546),
(110,'PC-703','Reckless Discharge of a Firearm','Covers firing a gun where people could be hurt, without lawful cause and without aiming at anyone.','Weapons','misdemeanor',1400,14,2220815173),
(111,'PC-704','Drive-By Shooting','Use instead of reckless discharge or assault with a deadly weapon when shots are fired from a vehicle at people, homes or other vehicles.','Weapons','felony',4000,32,2420911519),
(112,'PC-705','Possession of a Prohibited Melee Weapon','Covers switchblades, knuckledusters and similar hand weapons made for fighting, but not ordinary tools or sporting gear.','Weapons','misdemeanor',500,5,2871839594),
(113,'PC-706','Unlicensed Possession of a Class 1 Firearm','Applies to holding a semi-automatic pistol or revolver without a valid weapon licence.','Weapons','misdemeanor',1500,12,1075968857),
(114,'PC-707','Unlicensed Possession of a Class 2 Firearm','Applies to holding a manually operated or semi-automatic shotgun or rifle without a licence that covers long guns.','Weapons','felony',2500,18,400561229),
(115,'PC-708','Possession of a Class 3 Firearm','Covers machine pistols, submachine guns, assault rifles and automatic shotguns, which no civilian licence allows.','Weapons','felony',4500,30,3329629834),
(116,'PC-709','Possession of a Class 4 Weapon','Reserved for heavy military arms such as belt-fed machine guns, heavy sniper rifles and rocket or grenade launchers.','Weapons','felony',7500,45,1361627101),
(117,'PC-710','Possession of Explosives','Covers holding grenades, bombs, firebombs or thermite without a permit, where none has been set off.','Weapons','felony',5000,32,2923244684),
(118,'PC-711','Criminal Use of Explosives','Replaces possession of explosives once a device is planted, thrown or detonated to cause damage or force entry.','Weapons','felony',8000,50,599307398),
(119,'PC-712','Possession of Illegal Weapon Accessories','Charge for suppressors, oversized magazines or armour-piercing rounds, whether or not the gun they fit is lawfully held.','Weapons','misdemeanor',1000,8,268767789),
(120,'PC-713','Possession of an Untraceable Firearm','Add to any class charge when the serial number on a gun is scratched off, altered or was never applied.','Weapons','felony',2500,18,3353950265),
(121,'PC-714','Possession of a Stolen Firearm','Use instead of possession of stolen property when the suspect knowingly holds a stolen gun, including one issued to police.','Weapons','felony',2200,16,3565988758),
(122,'PC-715','Firearm Possession by a Prohibited Person','Add to any class charge when a felony conviction or court order bars the suspect from having guns at all.','Weapons','felony',3000,22,4069658468),
(123,'PC-716','Carrying a Weapon in a Protected Place','Applies to bringing a weapon into a court, hospital or police station without permission, even with a valid licence.','Weapons','misdemeanor',1200,10,1612624464),
(124,'PC-717','Unlawful Sale of a Firearm','Covers selling or handing over up to four Class 1 to 3 guns outside a licensed dealership; anything more is weapons trafficking.','Weapons','felony',4800,32,826103840),
(125,'PC-718','Unlawful Manufacture of Weapons','Charge the person who builds, prints or converts firearms or explosives without a permit, rather than one who only holds them.','Weapons','felony',8500,52,212358368),
(126,'PC-719','Weapons Trafficking','Applies to moving or stockpiling five or more illegal guns for supply, or to supplying any Class 4 weapon or explosive.','Weapons','felony',11000,70,3356033320),
(127,'PC-801','Public Drug Use','Cite for smoking or taking a recreational drug in a public place, with any supply still carried charged as possession.','Drugs','infraction',250,0,736121512),
(128,'PC-802','Possession of Drug Paraphernalia','Covers pipes, syringes and similar items bearing traces of illegal drugs, as opposed to equipment for making them.','Drugs','infraction',200,0,3216064708),
(129,'PC-803','Minor Cannabis Possession','Cite for up to 10 units of cannabis held without a permit, counting each joint or small bag as one unit.','Drugs','infraction',300,0,3733939300),
(130,'PC-804','Cannabis Possession','Applies to 11 to 50 units of cannabis held without a permit and with no sign of dealing.','Drugs','misdemeanor',800,7,3111238160),
(131,'PC-805','Bulk Cannabis Possession','Use for 51 to 199 units of cannabis even without evidence of sales; 200 or more is drug trafficking.','Drugs','felony',2200,16,823873570),
(132,'PC-806','Hard Drug Possession','Covers up to 15 doses of cocaine, methamphetamine, heroin or a similar drug with no sign of dealing.','Drugs','misdemeanor',1200,12,4236943063),
(133,'PC-807','Bulk Hard Drug Possession','Use for 16 to 99 doses of hard drugs even without evidence of sales; 100 or more is drug trafficking.','Drugs','felony',3200,24,3150937672),
(134,'PC-808','Unlawful Possession of Prescription Drugs','Applies to up to 15 doses of controlled medicine held without a prescription, with larger amounts treated as hard drugs.','Drugs','misdemeanor',600,6,2439768783),
(135,'PC-809','Hard Drug Possession with Intent to Supply','Replaces either hard drug possession charge when scales, packaging or messages show a plan to sell but no sale is seen.','Drugs','felony',3500,26,1887735190),
(136,'PC-810','Sale of Cannabis','Charge for an unlicensed cannabis deal that was witnessed or otherwise proven, below trafficking quantity.','Drugs','felony',2400,18,3158894771),
(137,'PC-811','Sale of Hard Drugs','Charge for a proven deal in hard drugs or controlled medicine, below trafficking quantity.','Drugs','felony',4200,30,1588885085),
(138,'PC-812','Unlicensed Cannabis Cultivation','Covers growing up to nine cannabis plants without a permit; ten or more make a commercial operation.','Drugs','misdemeanor',1400,14,3682358823),
(139,'PC-813','Commercial Cannabis Cultivation','Applies to planting, tending or harvesting an unlicensed grow of ten or more cannabis plants.','Drugs','felony',4000,28,1296209699),
(140,'PC-814','Possession of Drug Precursors','Fits holding chemicals, raw coca or lab equipment meant for making hard drugs, before production has begun.','Drugs','misdemeanor',1500,14,1621189098),
(141,'PC-815','Manufacture of Hard Drugs','Use when the suspect cooks, refines or presses hard drugs, whether in a fixed lab or a vehicle.','Drugs','felony',6500,42,1368629338),
(142,'PC-816','Maintaining Drug Premises','Charge the owner or tenant who knowingly lets a property be used to make, store or sell drugs, even without handling them.','Drugs','felony',3500,24,448917920),
(143,'PC-817','Drug Trafficking','Replaces possession and sale charges when the suspect holds, moves or supplies at least 200 units of cannabis or 100 doses of hard drugs.','Drugs','felony',10000,60,5239520),
(144,'PC-901','Minor Speeding','Cite a driver who exceeds the speed limit by no more than 20 mph.','Traffic','infraction',150,0,2785025146),
(145,'PC-902','Major Speeding','Cite a driver who is more than 20 mph but no more than 50 mph over the limit.','Traffic','infraction',400,0,1684800428),
(146,'PC-903','Extreme Speeding','Applies at more than 50 mph over the limit when speed is the only fault; with other dangerous moves, charge reckless driving.','Traffic','misdemeanor',900,5,1835646606),
(147,'PC-904','Failure to Obey a Traffic Signal','Covers running a red light, stop sign or give-way sign without causing a collision.','Traffic','infraction',200,0,4144171862),
(148,'PC-905','Improper Turn or Lane Use','Fits an illegal U-turn, unsafe overtake or drift between lanes that falls short of driving against traffic.','Traffic','infraction',150,0,948202795),
(149,'PC-906','Driving Against Traffic','Use for travelling the wrong way along a road or for driving on the pavement, when nobody is forced to take avoiding action.','Traffic','infraction',450,0,3767704339),
(150,'PC-907','Failure to Yield to an Emergency Vehicle','Cite a driver who does not make way for lights and sirens responding elsewhere; refusing to be pulled over is evading.','Traffic','infraction',400,0,2353065320),
(151,'PC-908','Illegal Parking','Applies to a vehicle left in a no-parking zone or where it blocks a lane, hydrant or emergency bay.','Traffic','infraction',100,0,2592719305),
(152,'PC-909','Careless Driving','Covers inattention, such as phone use or an avoidable collision, that lacks the deliberate risk-taking of reckless driving.','Traffic','infraction',500,0,358992315),
(153,'PC-910','Reckless Driving','Use when a driver knowingly endangers others through stunts, weaving at speed or a string of dangerous violations.','Traffic','misdemeanor',1200,10,404216663),
(154,'PC-911','Driving Under the Influence','Applies to a driver impaired by alcohol or drugs, as shown by a test or clear observation, who has injured nobody.','Traffic','misdemeanor',1400,12,1465743952),
(155,'PC-912','Impaired Driving Causing Injury','Replaces driving under the influence when the impaired driver causes a crash that hurts someone else.','Traffic','felony',3000,24,2820649963),
(156,'PC-913','Hit and Run','Covers leaving a collision that damaged only property without stopping to give details.','Traffic','misdemeanor',900,8,1429322242),
(157,'PC-914','Hit and Run Causing Injury','Use when a driver leaves a collision in which someone was hurt or killed without stopping to summon help.','Traffic','felony',2500,20,2475147727),
(158,'PC-915','Vehicular Manslaughter','Applies when reckless or impaired driving kills someone unintentionally; running a victim down on purpose is murder.','Traffic','felony',5000,40,2838582225),
(159,'PC-916','Evading','Covers knowingly driving, riding or sailing away from an officer who has signalled a stop, without putting others in danger.','Traffic','misdemeanor',1500,14,1201610615),
(160,'PC-917','Reckless Evading','Replaces evading when the flight involves ramming, oncoming lanes, extreme speed or other clear danger to the public.','Traffic','felony',3000,24,655076070),
(161,'PC-918','Street Racing','Charge each driver in an unapproved race or timed run on public roads, in place of a speeding charge.','Traffic','misdemeanor',1800,15,503826405),
(162,'PC-919','Organising a Street Race','Applies to the person who sets the route, collects the stakes or otherwise runs an illegal race, whether or not they drive.','Traffic','felony',3500,20,3067900327),
(163,'PC-920','Jaywalking','Cite a pedestrian who steps into traffic away from a crossing or walks on a freeway, without meaning to block it.','Traffic','infraction',50,0,1587125101),
(164,'PC-1001','Failure to Show a Driving Licence','Cite a driver who holds a valid licence on record but cannot produce it during a stop.','Vehicles and Licensing','infraction',100,0,1321287150),
(165,'PC-1002','Driving Without a Licence','Applies to a driver who has never held, or has not renewed, the licence needed for that type of vehicle.','Vehicles and Licensing','infraction',600,0,3182398756),
(166,'PC-1003','Driving While Suspended','Use instead of driving without a licence when the right to drive has been suspended or revoked.','Vehicles and Licensing','misdemeanor',1200,10,3385073342),
(167,'PC-1004','Unregistered or Uninsured Vehicle','Cite for using a vehicle on public roads without current registration or required insurance, where the plates are its own.','Vehicles and Licensing','infraction',350,0,3885532319),
(168,'PC-1005','Missing or Obscured Plate','Covers a plate that is absent, covered or unreadable, as opposed to one that is fake or swapped.','Vehicles and Licensing','infraction',250,0,1675012577),
(169,'PC-1006','Displaying False Plates','Applies to knowingly using plates that are forged or belong to another vehicle, with the VIN left intact.','Vehicles and Licensing','misdemeanor',1100,10,942994591),
(170,'PC-1007','Tampering with a VIN','Use when the identification number of a vehicle is scratched, replaced or cloned to hide its origin.','Vehicles and Licensing','felony',2500,18,4044055950),
(171,'PC-1008','Unroadworthy Vehicle','Cite for driving with failed lights, ruined tyres or serious damage, or for taking an off-road-only machine onto public roads.','Vehicles and Licensing','infraction',200,0,3807510112),
(172,'PC-1009','Illegal Vehicle Modification','Covers deliberate changes banned on public roads, such as blackout tint, nitrous or emergency-style lights, rather than disrepair.','Vehicles and Licensing','infraction',400,0,2953880960),
(173,'PC-1010','Failure to Wear a Helmet or Seat Belt','Cite the rider or occupant who travels on a public road without the helmet or belt their vehicle calls for.','Vehicles and Licensing','infraction',100,0,829349411),
(174,'PC-1011','Attempted Vehicle Theft','Applies to picking, forcing or hot-wiring a vehicle when the suspect is stopped or gives up before moving it.','Vehicles and Licensing','misdemeanor',800,8,3149293122),
(175,'PC-1012','Joyriding','Fits briefly using a vehicle without permission when there was no forced entry and no plan to keep or sell it.','Vehicles and Licensing','misdemeanor',1000,10,4082847015),
(176,'PC-1013','Possession of a Stolen Vehicle','Use when the suspect drives or keeps a vehicle they know is stolen but cannot be shown to have taken it.','Vehicles and Licensing','misdemeanor',1400,13,53354927),
(177,'PC-1014','Grand Theft Auto','Covers stealing an unattended road vehicle by breaking in, hot-wiring it or taking it to keep or sell.','Vehicles and Licensing','felony',2200,18,1192292534),
(178,'PC-1015','Carjacking','Replaces grand theft auto and robbery when a vehicle is taken from its driver or passenger by force or threat.','Vehicles and Licensing','felony',3500,28,3969112065),
(179,'PC-1016','Theft of an Emergency Vehicle','Use instead of the other vehicle theft charges when a police, medical or fire road vehicle is taken.','Vehicles and Licensing','felony',4000,30,3441958302),
(180,'PC-1017','Dealing in Stolen Vehicle Parts','Applies to knowingly buying, selling or hauling parts from stolen vehicles without a role in stripping them.','Vehicles and Licensing','misdemeanor',1600,14,3765989581),
(181,'PC-1018','Operating a Chop Shop','Charge anyone who runs or works at a site where stolen vehicles are stripped or given new identities.','Vehicles and Licensing','felony',5500,35,31876660),
(182,'PC-1101','Flying Without a Licence','Applies to piloting a plane or helicopter without a valid licence for it, however safely it is flown.','Air and Sea','misdemeanor',2000,14,2603248692),
(183,'PC-1102','Unsafe Low Flying','Cite a pilot who flies low over buildings or crowds outside take-off and landing but causes no immediate danger.','Air and Sea','infraction',1000,0,4083526413),
(184,'PC-1103','Unauthorised Landing','Covers setting an aircraft down on a road, rooftop or other unapproved site when there is no emergency.','Air and Sea','misdemeanor',1200,8,374904595),
(185,'PC-1104','Reckless Flying','Replaces unsafe low flying when stunts, near misses or similar handling put lives in immediate danger.','Air and Sea','felony',3500,24,3274437049),
(186,'PC-1105','Flying Under the Influence','Use whenever a pilot is impaired by alcohol or drugs, even if the flight itself appears well controlled.','Air and Sea','felony',3800,26,2443720139),
(187,'PC-1106','Entering Restricted Airspace','Applies to flying over a prison, military base or declared no-fly zone without clearance, whether or not the aircraft lands.','Air and Sea','felony',3000,20,72048798),
(188,'PC-1107','Evading in an Aircraft','Use instead of either traffic evading charge when a pilot takes off to escape police or defies an order to land.','Air and Sea','felony',4500,32,2760719502),
(189,'PC-1108','Endangering an Aircraft','Charge someone outside the cockpit who puts a flight at risk by shining a laser, blocking a runway or tampering with the aircraft.','Air and Sea','felony',3200,24,2712786130),
(190,'PC-1109','Theft of an Aircraft','Covers taking an unattended plane or helicopter without permission; seizing one with people aboard is hijacking.','Air and Sea','felony',5000,35,3422376598),
(191,'PC-1110','Aircraft Hijacking','Reserved for taking control of an occupied aircraft by force or threat, on the ground or in the air.','Air and Sea','felony',9000,60,3445415766),
(192,'PC-1111','Unauthorised Drone Flight or Parachute Jump','Cite for flying a drone or parachuting over a crowd, city street or emergency scene without a permit, where no aircraft is endangered.','Air and Sea','infraction',500,0,1540756094),
(193,'PC-1112','Boating Without a Licence','Applies to operating a powered boat or jet ski without the required licence, however safely it is handled.','Air and Sea','infraction',450,0,4268770021),
(194,'PC-1113','Reckless Boating','Covers speeding or stunting on the water close enough to swimmers, docks or other craft to endanger them.','Air and Sea','misdemeanor',1000,8,3091853090),
(195,'PC-1114','Boating Under the Influence','Use when the person at the helm is impaired by alcohol or drugs, whether or not the handling is reckless.','Air and Sea','misdemeanor',1300,11,1941651795),
(196,'PC-1115','Theft of a Vessel','Covers stealing an unattended boat, jet ski or submersible; taking one from its crew is piracy.','Air and Sea','felony',2200,18,2777718144),
(197,'PC-1116','Piracy','Applies to boarding an occupied vessel by force or threat in order to seize the craft or its cargo.','Air and Sea','felony',6000,42,349140865),
(198,'PC-1201','Littering','Cite for dropping everyday rubbish in a public place, in amounts small enough to carry by hand.','Wildlife and Environment','infraction',100,0,344940708),
(199,'PC-1202','Illegal Dumping','Covers abandoning loads of waste, scrap or wrecked vehicles outside an approved site, where nothing toxic is involved.','Wildlife and Environment','misdemeanor',900,6,4092600192),
(200,'PC-1203','Dumping Hazardous Waste','Replaces illegal dumping when fuel, chemicals or drug lab waste are released onto land or into water.','Wildlife and Environment','felony',4500,25,2176714465),
(201,'PC-1204','Unsafe Open Fire','Cite for lighting a campfire or fireworks where banned, or leaving a fire unattended, provided it does not spread.','Wildlife and Environment','infraction',400,0,4089193016),
(202,'PC-1205','Causing a Wildfire','Applies when a carelessly handled fire spreads through brush or forest; setting one on purpose is arson.','Wildlife and Environment','felony',2800,20,2765805403),
(203,'PC-1206','Damaging Protected Land','Covers off-road driving, felling, digging or mining in a park or reserve without a permit, as distinct from leaving waste there.','Wildlife and Environment','infraction',650,0,1084439373),
(204,'PC-1207','Fishing Without a Licence','Cite an angler who has no valid permit but whose catch is otherwise lawful.','Wildlife and Environment','infraction',250,0,119686855),
(205,'PC-1208','Hunting Without a Licence','Applies to pursuing or taking lawful game in a hunting area without a valid hunting permit.','Wildlife and Environment','misdemeanor',700,5,94271358),
(206,'PC-1209','Exceeding a Catch or Bag Limit','Cite for keeping more fish or game than the rules allow, or undersized specimens, when none is a protected species.','Wildlife and Environment','infraction',500,0,285670731),
(207,'PC-1210','Hunting Outside Permitted Areas or Hours','Use when ordinary game is hunted in a closed place, season or time of day, even by a licence holder.','Wildlife and Environment','misdemeanor',900,7,1767680174),
(208,'PC-1211','Illegal Hunting or Fishing Methods','Covers taking animals with vehicles, poison, explosives or unapproved weapons, whatever permit the suspect holds.','Wildlife and Environment','misdemeanor',1200,10,55334025),
(209,'PC-1212','Possession of Protected Wildlife','Fits holding a protected animal or its meat, hide or fins when neither the capture nor a sale can be proven.','Wildlife and Environment','misdemeanor',1500,12,1802236590),
(210,'PC-1213','Poaching','Applies to killing or capturing a protected species, such as a shark, dolphin or turtle, rather than ordinary game.','Wildlife and Environment','felony',3000,20,1119016660),
(211,'PC-1214','Wildlife Trafficking','Charge those who sell, buy for resale or ship protected animals or their parts, whoever did the poaching.','Wildlife and Environment','felony',5000,30,3257527018),
(212,'PC-1215','Animal Cruelty','Covers beating, starving or abandoning an animal without killing or maiming it, and excludes lawful hunting.','Wildlife and Environment','misdemeanor',1000,10,3031311770),
(213,'PC-1216','Aggravated Animal Cruelty','Replaces animal cruelty when the animal is deliberately killed, maimed or made to fight outside any lawful hunt.','Wildlife and Environment','felony',2400,18,2115166383),
(214,'PC-1301','Criminal Conspiracy','Applies when two or more people agree on a felony and take a step to prepare it, but do not get as far as attempting it.','Organised Crime and the State','felony',1700,15,1146846344),
(215,'PC-1302','Soliciting a Felony','Covers asking or paying someone to commit a felony other than murder; once they agree and preparations begin, charge conspiracy.','Organised Crime and the State','misdemeanor',1200,12,605044192),
(216,'PC-1303','Soliciting Murder','Use when the suspect offers or accepts a contract on a life and no attempt on the target has yet been made.','Organised Crime and the State','felony',5500,40,2095293145),
(217,'PC-1304','Accessory to a Felony','Fits a lookout, driver or other helper who knowingly supports a felony without planning it or carrying it out.','Organised Crime and the State','misdemeanor',1400,14,273291338),
(218,'PC-1305','Gang-Related Offending','Add to a felony committed to benefit a gang or defend its turf; membership or colours alone are not enough.','Organised Crime and the State','felony',2000,15,683585160),
(219,'PC-1306','Coercive Gang Recruitment','Applies to using threats or violence to make someone join or stay in a criminal group, rather than to obtain money.','Organised Crime and the State','felony',3000,22,4176439215),
(220,'PC-1307','Racketeering','Requires at least three linked felonies committed for the profit of one organisation, and is charged against members who took part.','Organised Crime and the State','felony',10000,65,1687814682),
(221,'PC-1308','Leading a Criminal Organisation','Replaces racketeering for the person who directs or finances the organisation, even if others commit every offence.','Organised Crime and the State','felony',16000,95,3171288604),
(222,'PC-1309','Smuggling','Covers moving banned or undeclared goods into or out of San Andreas when no drug, weapon or wildlife trafficking charge fits.','Organised Crime and the State','felony',3500,24,647916692),
(223,'PC-1310','Trespassing on a Military Site','Use instead of other trespassing charges for entering a base, naval vessel or defence facility without clearance.','Organised Crime and the State','felony',3200,24,207130260),
(224,'PC-1311','Theft of Military Hardware','Replaces the ordinary theft charges when the suspect takes a military vehicle, aircraft or weapons shipment.','Organised Crime and the State','felony',9500,60,4053529985),
(225,'PC-1312','Sabotage of Infrastructure','Applies to deliberately disabling power, water, transport or communications systems, as in cutting the grid before a heist.','Organised Crime and the State','felony',7000,45,1436145489),
(226,'PC-1313','Election Fraud','Covers buying, forging, coercing or destroying votes to change the result of a public election, rather than for financial gain.','Organised Crime and the State','felony',4500,28,3907555027),
(227,'PC-1314','Espionage','Reserved for obtaining or passing state or military secrets for a hostile power or group, beyond a leak of routine records.','Organised Crime and the State','felony',12000,80,3491050172),
(228,'PC-1315','Terroristic Threats','Use when mass violence is credibly threatened to pressure the government or public but no attack has begun.','Organised Crime and the State','felony',5000,35,3616070192),
(229,'PC-1316','Terrorism','Reserved for an attack meant to cause mass casualties in order to frighten the public or force the hand of the government.','Organised Crime and the State','felony',20000,120,1716144406),
(230,'PC-1317','Insurrection','Applies to an organised, armed effort to overthrow the state government or seize its institutions, going far beyond a riot.','Organised Crime and the State','felony',17000,105,1390768106),
(231,'T-1','Vol à l’étalage','','','',250,0,NULL),
(232,'C-001','Stealing a tank','','','',20000,60,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_departments` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `job` varchar(50) NOT NULL,
  `title` varchar(100) NOT NULL DEFAULT '',
  `type` enum('law','ems','judge') NOT NULL DEFAULT 'law',
  `linked` int(10) unsigned NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`),
  UNIQUE KEY `job` (`job`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_departments` (`id`, `job`, `title`, `type`, `linked`) VALUES (1,'police','Los Santos Police Department','law',1);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_history` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `created_at` datetime NOT NULL DEFAULT current_timestamp(),
  `command` varchar(50) NOT NULL DEFAULT '',
  `summary` varchar(255) NOT NULL DEFAULT '',
  `row_count` int(10) unsigned NOT NULL DEFAULT 0,
  `undone_by` int(10) unsigned DEFAULT NULL,
  `target_table` varchar(64) DEFAULT NULL,
  `target_key` varchar(64) DEFAULT NULL,
  `target_serial` varchar(64) DEFAULT NULL,
  `target_model` varchar(64) DEFAULT NULL,
  `actor` varchar(100) DEFAULT NULL,
  `actor_name` varchar(100) DEFAULT NULL,
  `via` varchar(100) DEFAULT NULL,
  `department_id` int(10) unsigned DEFAULT NULL,
  `reason` varchar(255) DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `actor` (`actor`),
  KEY `via` (`via`),
  KEY `department_id` (`department_id`)
) ENGINE=InnoDB AUTO_INCREMENT=20 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_history` (`id`, `created_at`, `command`, `summary`, `row_count`, `undone_by`, `target_table`, `target_key`, `target_serial`, `target_model`, `actor`, `actor_name`, `via`, `department_id`, `reason`) VALUES (1,'2026-12-21 11:25:13','mdt_runmigration','Brought the database to version 1; Added 230 default charge(s); Created table vx_mdt_departments; Created table vx_mdt_ranks; Created table vx_mdt_staff; Created table vx_mdt_templates; Created table vx_mdt_licenses; Created table vx_mdt_charges; Creat...',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'mdt_admin',NULL,NULL),
(2,'2026-12-21 11:25:13','mdt_syncroster','Linked police to the framework, with 5 new rank(s) and 9 new staff record(s)',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(3,'2026-12-21 11:25:13','mdt_setadmin','Made AA11 an admin of police',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(4,'2026-12-21 11:25:13','updateOfficer','Set the callsign of Жанна O\'Neil (BB22) to 1-A',0,NULL,NULL,NULL,NULL,NULL,'AA11','Maya Reyes','sandbox',1,NULL),
(5,'2026-12-21 11:25:13','updatePlate','Flagged plate ABC123 as stolen (From the pier)',0,NULL,NULL,NULL,NULL,NULL,'AA11','Maya Reyes','sandbox',1,NULL),
(6,'2026-12-21 11:25:14','updatePlate','Flagged plate ZZ999 as wanted',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'sandbox',NULL,NULL),
(7,'2026-12-21 11:25:14','mdt_importcharges','Imported data/penal.csv: 2 added, 1 updated, 0 removed',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',NULL,NULL),
(8,'2026-12-21 11:25:14','job change','Noted that Noor Haddad (FF66) has left police',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'qbx_core',1,NULL),
(9,'2026-12-21 11:25:14','job change','Noted that Sam Berg (GG77) has left police',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'qbx_core',1,NULL),
(10,'2026-12-21 11:25:14','mdt_setrank','Gave Kai Lind (HH88) the rank \"Officer\" in police (had the rank \"Lieutenant\")',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(11,'2026-12-21 11:25:14','job change','Hired Lena Fischer (LL11) into police, at grade 2',0,12,NULL,NULL,NULL,NULL,NULL,NULL,'qbx_core',1,NULL),
(12,'2026-12-21 11:25:15','mdt_undo','Undid change 11',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(13,'2026-12-21 11:25:15','mdt_setstatus','Made Zoë Müller (CC33) fired in police (was active)',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,'Left her post'),
(14,'2026-12-21 11:25:15','mdt_setrank','Gave Tom Okafor (DD44) the rank \"Officer\" in police (had the rank \"Lieutenant\")',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(15,'2026-12-21 11:25:15','mdt_setrank','Hired Ida Ek (EE55) into police, with the rank \"Sergeant\"',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(16,'2026-12-21 11:25:15','updateOfficer','Gave Noor Haddad (FF66) the rank \"Officer\" in police (had the rank \"Sergeant\")',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'sandbox',1,NULL),
(17,'2026-12-21 11:25:15','mdt_setstatus','Made Sam Berg (GG77) terminated in police (was active)',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',1,NULL),
(18,'2026-12-21 11:25:15','updateOfficer','Gave Eva Holm (MM22) the rank \"Sergeant\" in police (had the rank \"Officer\")',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'sandbox',1,NULL),
(19,'2026-12-21 11:25:15','mdt_lockout','Locked Rex Stone (JJ99) out of every department; Took the job police from them, at their next join',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'console',NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_history_jobs` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `history_id` int(10) unsigned NOT NULL,
  `character_id` varchar(100) NOT NULL,
  `department_id` int(10) unsigned NOT NULL,
  `grade_before` int(11) DEFAULT NULL,
  `grade_after` int(11) DEFAULT NULL,
  `other_job` varchar(100) DEFAULT NULL,
  `other_grade` int(11) DEFAULT NULL,
  `was_offline` int(10) unsigned NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`),
  KEY `history_id` (`history_id`),
  KEY `member` (`department_id`,`character_id`)
) ENGINE=InnoDB AUTO_INCREMENT=14 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_history_jobs` (`id`, `history_id`, `character_id`, `department_id`, `grade_before`, `grade_after`, `other_job`, `other_grade`, `was_offline`) VALUES (1,3,'AA11',1,4,4,NULL,NULL,0),
(2,8,'FF66',1,2,NULL,NULL,NULL,0),
(3,9,'GG77',1,2,NULL,NULL,NULL,0),
(4,10,'HH88',1,3,1,NULL,NULL,0),
(5,11,'LL11',1,NULL,2,'taxi',2,0),
(6,12,'LL11',1,2,NULL,NULL,NULL,0),
(7,13,'CC33',1,3,NULL,NULL,NULL,0),
(8,14,'DD44',1,3,1,NULL,NULL,0),
(9,15,'EE55',1,NULL,2,'taxi',1,0),
(10,16,'FF66',1,NULL,NULL,NULL,NULL,0),
(11,17,'GG77',1,NULL,NULL,NULL,NULL,0),
(12,18,'MM22',1,1,2,NULL,NULL,0),
(13,19,'JJ99',1,4,NULL,NULL,NULL,0);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_history_rows` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `history_id` int(10) unsigned NOT NULL,
  `table_name` varchar(64) NOT NULL DEFAULT '',
  `row_id` int(10) unsigned NOT NULL DEFAULT 0,
  `is_after` int(10) unsigned NOT NULL DEFAULT 0,
  `cells` text DEFAULT NULL,
  `rank_id` int(10) unsigned DEFAULT NULL,
  `changed` varchar(120) DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `history_id` (`history_id`),
  KEY `row_changes` (`table_name`,`row_id`,`changed`,`history_id`),
  KEY `rank_id` (`rank_id`)
) ENGINE=InnoDB AUTO_INCREMENT=58 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_history_rows` (`id`, `history_id`, `table_name`, `row_id`, `is_after`, `cells`, `rank_id`, `changed`) VALUES (1,2,'vx_mdt_departments',1,1,'{\"job\": \"police\", \"title\": \"Los Santos Police Department\", \"type\": \"law\", \"linked\": \"1\"}',NULL,'job,linked,title,type'),
(2,2,'vx_mdt_templates',1,1,'{\"department_id\": \"1\", \"title\": \"Incident report\", \"content\": \"Time and place:\\nPeople involved:\\nWhat happened:\\nEvidence:\"}',NULL,'content,department_id,title'),
(3,2,'vx_mdt_templates',2,1,'{\"department_id\": \"1\", \"title\": \"Arrest report\", \"content\": \"Suspect:\\nCharges:\\nProbable cause:\\nItems seized:\\nPlea:\"}',NULL,'content,department_id,title'),
(4,2,'vx_mdt_templates',3,1,'{\"department_id\": \"1\", \"title\": \"Traffic stop\", \"content\": \"Plate and vehicle:\\nDriver:\\nReason for the stop:\\nOutcome:\"}',NULL,'content,department_id,title'),
(5,2,'vx_mdt_licenses',1,1,'{\"department_id\": \"1\", \"title\": \"Driving licence\", \"description\": \"Allows driving on public roads.\"}',NULL,'department_id,description,title'),
(6,2,'vx_mdt_licenses',2,1,'{\"department_id\": \"1\", \"title\": \"Firearms licence\", \"description\": \"Allows owning and carrying a registered handgun.\"}',NULL,'department_id,description,title'),
(8,2,'vx_mdt_ranks',1,1,'{\"department_id\": \"1\", \"name\": \"Recruit\", \"priority\": \"10\", \"permissions\": \"[\\\"roster.view\\\",\\\"records.view\\\"]\", \"grade\": \"0\", \"grade_name\": \"Recruit\"}',1,'department_id,grade,grade_name,name,permissions,priority'),
(9,2,'vx_mdt_ranks',2,1,'{\"department_id\": \"1\", \"name\": \"Officer\", \"priority\": \"20\", \"permissions\": \"[\\\"roster.view\\\",\\\"records.view\\\"]\", \"grade\": \"1\", \"grade_name\": \"Officer\"}',2,'department_id,grade,grade_name,name,permissions,priority'),
(10,2,'vx_mdt_ranks',3,1,'{\"department_id\": \"1\", \"name\": \"Sergeant\", \"priority\": \"30\", \"permissions\": \"[\\\"roster.view\\\",\\\"records.view\\\"]\", \"grade\": \"2\", \"grade_name\": \"Sergeant\"}',3,'department_id,grade,grade_name,name,permissions,priority'),
(11,2,'vx_mdt_ranks',4,1,'{\"department_id\": \"1\", \"name\": \"Lieutenant\", \"priority\": \"40\", \"permissions\": \"[\\\"roster.view\\\",\\\"records.view\\\"]\", \"grade\": \"3\", \"grade_name\": \"Lieutenant\"}',4,'department_id,grade,grade_name,name,permissions,priority'),
(12,2,'vx_mdt_ranks',5,1,'{\"department_id\": \"1\", \"name\": \"Chief\", \"priority\": \"50\", \"permissions\": \"[\\\"roster.view\\\",\\\"records.view\\\",\\\"roster.*\\\"]\", \"grade\": \"4\", \"grade_name\": \"Chief\"}',5,'department_id,grade,grade_name,name,permissions,priority'),
(15,2,'vx_mdt_staff',1,1,'{\"identifier\": \"AA11\", \"department_id\": \"1\", \"rank_id\": \"5\", \"first_name\": \"Maya\", \"last_name\": \"Reyes\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',5,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(16,2,'vx_mdt_staff',2,1,'{\"identifier\": \"BB22\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Жанна\", \"last_name\": \"O\'Neil\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(17,2,'vx_mdt_staff',3,1,'{\"identifier\": \"CC33\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Zoë\", \"last_name\": \"Müller\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(18,2,'vx_mdt_staff',4,1,'{\"identifier\": \"DD44\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Tom\", \"last_name\": \"Okafor\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(19,2,'vx_mdt_staff',5,1,'{\"identifier\": \"FF66\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Noor\", \"last_name\": \"Haddad\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(20,2,'vx_mdt_staff',6,1,'{\"identifier\": \"GG77\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Sam\", \"last_name\": \"Berg\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(21,2,'vx_mdt_staff',7,1,'{\"identifier\": \"HH88\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Kai\", \"last_name\": \"Lind\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(22,2,'vx_mdt_staff',8,1,'{\"identifier\": \"JJ99\", \"department_id\": \"1\", \"rank_id\": \"5\", \"first_name\": \"Rex\", \"last_name\": \"Stone\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',5,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(23,2,'vx_mdt_staff',9,1,'{\"identifier\": \"MM22\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Eva\", \"last_name\": \"Holm\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(30,3,'vx_mdt_ranks',6,1,'{\"department_id\": \"1\", \"name\": \"Admin\", \"priority\": \"100\", \"permissions\": \"[\\\"*\\\"]\", \"grade\": null, \"grade_name\": null}',6,'department_id,grade,grade_name,name,permissions,priority'),
(31,3,'vx_mdt_staff',1,0,'{\"identifier\": \"AA11\", \"department_id\": \"1\", \"rank_id\": \"5\", \"first_name\": \"Maya\", \"last_name\": \"Reyes\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',5,''),
(32,3,'vx_mdt_staff',1,1,'{\"identifier\": \"AA11\", \"department_id\": \"1\", \"rank_id\": \"6\", \"first_name\": \"Maya\", \"last_name\": \"Reyes\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',6,'rank_id'),
(33,4,'vx_mdt_staff',2,0,'{\"identifier\": \"BB22\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Жанна\", \"last_name\": \"O\'Neil\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,''),
(34,4,'vx_mdt_staff',2,1,'{\"identifier\": \"BB22\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Жанна\", \"last_name\": \"O\'Neil\", \"status\": \"active\", \"callsign\": \"1-A\", \"badge_number\": null, \"awaits_character\": \"0\"}',2,'callsign'),
(35,5,'vx_mdt_plates',1,1,'{\"plate\": \"ABC123\", \"flag\": \"stolen\", \"note\": \"From the pier\"}',NULL,'flag,note,plate'),
(36,6,'vx_mdt_plates',2,1,'{\"plate\": \"ZZ999\", \"flag\": \"wanted\", \"note\": null}',NULL,'flag,note,plate'),
(37,7,'vx_mdt_charges',11,0,'{\"code\": \"PC-111\", \"title\": \"Kidnapping\", \"description\": \"Applies once a person is moved to another place by force or threat; if they are used as a bargaining chip, charge hostage taking.\", \"category\": \"Offences Against Persons\", \"class\": \"felony\", \"fine\": \"3500\", \"months\": \"30\", \"file_checksum\": \"1018492485\"}',NULL,''),
(38,7,'vx_mdt_charges',231,1,'{\"code\": \"T-1\", \"title\": \"Vol à l’étalage\", \"description\": \"\", \"category\": \"\", \"class\": \"\", \"fine\": \"250\", \"months\": \"0\", \"file_checksum\": null}',NULL,'category,class,code,description,file_checksum,fine,months,title'),
(39,7,'vx_mdt_charges',232,1,'{\"code\": \"C-001\", \"title\": \"Stealing a tank\", \"description\": \"\", \"category\": \"\", \"class\": \"\", \"fine\": \"20000\", \"months\": \"60\", \"file_checksum\": null}',NULL,'category,class,code,description,file_checksum,fine,months,title'),
(41,7,'vx_mdt_charges',11,1,'{\"code\": \"PC-111\", \"title\": \"Kidnapping\", \"description\": \"Applies once a person is moved to another place by force or threat; if they are used as a bargaining chip, charge hostage taking.\", \"category\": \"Offences Against Persons\", \"class\": \"felony\", \"fine\": \"5000\", \"months\": \"30\", \"file_checksum\": \"1018492485\"}',NULL,'fine'),
(42,10,'vx_mdt_staff',7,0,'{\"identifier\": \"HH88\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Kai\", \"last_name\": \"Lind\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,''),
(43,10,'vx_mdt_staff',7,1,'{\"identifier\": \"HH88\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Kai\", \"last_name\": \"Lind\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,'rank_id'),
(44,11,'vx_mdt_staff',10,1,'{\"identifier\": \"LL11\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Lena\", \"last_name\": \"Fischer\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(45,12,'vx_mdt_staff',10,0,'{\"identifier\": \"LL11\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Lena\", \"last_name\": \"Fischer\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(46,13,'vx_mdt_staff',3,0,'{\"identifier\": \"CC33\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Zoë\", \"last_name\": \"Müller\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,''),
(47,13,'vx_mdt_staff',3,1,'{\"identifier\": \"CC33\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Zoë\", \"last_name\": \"Müller\", \"status\": \"fired\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,'status'),
(48,14,'vx_mdt_staff',4,0,'{\"identifier\": \"DD44\", \"department_id\": \"1\", \"rank_id\": \"4\", \"first_name\": \"Tom\", \"last_name\": \"Okafor\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',4,''),
(49,14,'vx_mdt_staff',4,1,'{\"identifier\": \"DD44\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Tom\", \"last_name\": \"Okafor\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,'rank_id'),
(50,15,'vx_mdt_staff',11,1,'{\"identifier\": \"EE55\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Ida\", \"last_name\": \"Ek\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'awaits_character,badge_number,callsign,department_id,first_name,identifier,last_name,rank_id,status'),
(51,16,'vx_mdt_staff',5,0,'{\"identifier\": \"FF66\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Noor\", \"last_name\": \"Haddad\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,''),
(52,16,'vx_mdt_staff',5,1,'{\"identifier\": \"FF66\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Noor\", \"last_name\": \"Haddad\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,'rank_id'),
(53,17,'vx_mdt_staff',6,0,'{\"identifier\": \"GG77\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Sam\", \"last_name\": \"Berg\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,''),
(54,17,'vx_mdt_staff',6,1,'{\"identifier\": \"GG77\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Sam\", \"last_name\": \"Berg\", \"status\": \"terminated\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'status'),
(55,18,'vx_mdt_staff',9,0,'{\"identifier\": \"MM22\", \"department_id\": \"1\", \"rank_id\": \"2\", \"first_name\": \"Eva\", \"last_name\": \"Holm\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',2,''),
(56,18,'vx_mdt_staff',9,1,'{\"identifier\": \"MM22\", \"department_id\": \"1\", \"rank_id\": \"3\", \"first_name\": \"Eva\", \"last_name\": \"Holm\", \"status\": \"active\", \"callsign\": null, \"badge_number\": null, \"awaits_character\": \"0\"}',3,'rank_id'),
(57,19,'vx_mdt_lockouts',1,1,'{\"character_id\": \"JJ99\"}',NULL,'character_id');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_history_staff` (
  `history_id` int(10) unsigned NOT NULL,
  `staff_id` int(10) unsigned DEFAULT NULL,
  `character_id` varchar(100) DEFAULT NULL,
  `was_created` int(10) unsigned NOT NULL DEFAULT 0,
  `old_rank_id` int(10) unsigned DEFAULT NULL,
  `old_status` varchar(50) DEFAULT NULL,
  `new_rank_id` int(10) unsigned DEFAULT NULL,
  PRIMARY KEY (`history_id`),
  CONSTRAINT `vx_mdt_history_staff_entry` FOREIGN KEY (`history_id`) REFERENCES `vx_mdt_history` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_history_weapons` (
  `history_id` int(10) unsigned NOT NULL,
  `row_id` bigint(20) NOT NULL,
  `row_key` varbinary(764) NOT NULL,
  `serial_crc` int(10) unsigned DEFAULT NULL,
  `old_model` varchar(255) DEFAULT NULL,
  `new_model` varchar(100) DEFAULT NULL,
  PRIMARY KEY (`history_id`,`row_id`,`row_key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_incoming_charges` (
  `batch` varchar(100) NOT NULL,
  `charge_id` int(10) unsigned NOT NULL,
  `is_new` int(10) unsigned NOT NULL DEFAULT 0,
  `created_at` datetime NOT NULL DEFAULT current_timestamp(),
  `code` text DEFAULT NULL,
  `title` text DEFAULT NULL,
  `description` text DEFAULT NULL,
  `category` text DEFAULT NULL,
  `class` text DEFAULT NULL,
  `fine` bigint(20) DEFAULT NULL,
  `months` bigint(20) DEFAULT NULL,
  `file_checksum` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`batch`,`charge_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_jobs` (
  `character_id` varchar(100) NOT NULL,
  `department_id` int(10) unsigned NOT NULL,
  `grade` int(11) DEFAULT NULL,
  `owed_change` int(10) unsigned DEFAULT NULL,
  `owes_job` int(10) unsigned NOT NULL DEFAULT 0,
  `last_grade` int(11) DEFAULT NULL,
  `owed_wish` varchar(50) DEFAULT NULL,
  `owed_grade` int(11) DEFAULT NULL,
  `grade_then` int(11) DEFAULT NULL,
  `saved_then` int(11) DEFAULT NULL,
  `was_away` int(10) unsigned NOT NULL DEFAULT 0,
  `other_job` varchar(100) DEFAULT NULL,
  `other_grade` int(11) DEFAULT NULL,
  `seen_name` varchar(255) DEFAULT NULL,
  `seen_callsign` varchar(50) DEFAULT NULL,
  PRIMARY KEY (`character_id`,`department_id`),
  KEY `department_id` (`department_id`),
  CONSTRAINT `vx_mdt_jobs_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_jobs` (`character_id`, `department_id`, `grade`, `owed_change`, `owes_job`, `last_grade`, `owed_wish`, `owed_grade`, `grade_then`, `saved_then`, `was_away`, `other_job`, `other_grade`, `seen_name`, `seen_callsign`) VALUES ('AA11',1,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'Maya Reyes',NULL),
('BB22',1,1,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'Жанна O\'Neil','1-A'),
('CC33',1,NULL,13,0,3,'remove',NULL,3,3,0,NULL,NULL,'Zoë Müller',NULL),
('DD44',1,3,14,1,NULL,'hire',1,3,3,0,NULL,NULL,'Tom Okafor',NULL),
('EE55',1,NULL,15,1,NULL,'hire',2,NULL,NULL,0,NULL,NULL,'Ida Ek',NULL),
('FF66',1,NULL,16,0,2,'regrade',1,NULL,NULL,0,NULL,NULL,'Noor Haddad',NULL),
('GG77',1,NULL,17,0,2,'fire',NULL,NULL,NULL,0,NULL,NULL,'Sam Berg',NULL),
('HH88',1,1,10,1,NULL,'hire',1,3,3,1,NULL,NULL,'Kai Lind',NULL),
('JJ99',1,NULL,19,0,4,'remove',NULL,4,4,0,NULL,NULL,'Rex Stone',NULL),
('LL11',1,NULL,12,0,NULL,'remove',NULL,2,2,0,'taxi',2,'Lena Fischer',NULL),
('MM22',1,1,18,0,NULL,'regrade',2,1,1,0,NULL,NULL,'Eva Holm',NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_licenses` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `department_id` int(10) unsigned NOT NULL,
  `title` varchar(100) NOT NULL DEFAULT '',
  `description` varchar(1000) NOT NULL DEFAULT '',
  PRIMARY KEY (`id`),
  KEY `department_id` (`department_id`),
  CONSTRAINT `vx_mdt_licenses_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_licenses` (`id`, `department_id`, `title`, `description`) VALUES (1,1,'Driving licence','Allows driving on public roads.'),
(2,1,'Firearms licence','Allows owning and carrying a registered handgun.');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_lockouts` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `character_id` varchar(100) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `character_id` (`character_id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_lockouts` (`id`, `character_id`) VALUES (1,'JJ99');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_plates` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `plate` varchar(50) NOT NULL,
  `flag` enum('stolen','wanted') DEFAULT NULL,
  `note` varchar(255) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plate` (`plate`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_plates` (`id`, `plate`, `flag`, `note`) VALUES (1,'ABC123','stolen','From the pier'),
(2,'ZZ999','wanted',NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_ranks` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `department_id` int(10) unsigned NOT NULL,
  `name` varchar(100) NOT NULL DEFAULT '',
  `priority` int(11) NOT NULL DEFAULT 0,
  `permissions` text DEFAULT NULL,
  `grade` int(11) DEFAULT NULL,
  `grade_name` varchar(100) DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `department_id` (`department_id`),
  CONSTRAINT `vx_mdt_ranks_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_ranks` (`id`, `department_id`, `name`, `priority`, `permissions`, `grade`, `grade_name`) VALUES (1,1,'Recruit',10,'[\"roster.view\",\"records.view\"]',0,'Recruit'),
(2,1,'Officer',20,'[\"roster.view\",\"records.view\"]',1,'Officer'),
(3,1,'Sergeant',30,'[\"roster.view\",\"records.view\"]',2,'Sergeant'),
(4,1,'Lieutenant',40,'[\"roster.view\",\"records.view\"]',3,'Lieutenant'),
(5,1,'Chief',50,'[\"roster.view\",\"records.view\",\"roster.*\"]',4,'Chief'),
(6,1,'Admin',100,'[\"*\"]',NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_removed_charges` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `code` varchar(50) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `code` (`code`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_staff` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `identifier` varchar(100) NOT NULL,
  `department_id` int(10) unsigned NOT NULL,
  `rank_id` int(10) unsigned DEFAULT NULL,
  `first_name` varchar(100) NOT NULL DEFAULT '',
  `last_name` varchar(100) NOT NULL DEFAULT '',
  `status` enum('active','inactive','on_leave','suspended','fired','terminated') NOT NULL DEFAULT 'active',
  `callsign` varchar(50) DEFAULT NULL,
  `badge_number` varchar(50) DEFAULT NULL,
  `awaits_character` int(10) unsigned DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `identifier_department` (`identifier`,`department_id`),
  KEY `department_id` (`department_id`),
  KEY `rank_id` (`rank_id`),
  CONSTRAINT `vx_mdt_staff_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE,
  CONSTRAINT `vx_mdt_staff_rank` FOREIGN KEY (`rank_id`) REFERENCES `vx_mdt_ranks` (`id`) ON DELETE SET NULL
) ENGINE=InnoDB AUTO_INCREMENT=12 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_staff` (`id`, `identifier`, `department_id`, `rank_id`, `first_name`, `last_name`, `status`, `callsign`, `badge_number`, `awaits_character`) VALUES (1,'AA11',1,6,'Maya','Reyes','active',NULL,NULL,0),
(2,'BB22',1,2,'Жанна','O\'Neil','active','1-A',NULL,0),
(3,'CC33',1,4,'Zoë','Müller','fired',NULL,NULL,0),
(4,'DD44',1,2,'Tom','Okafor','active',NULL,NULL,0),
(5,'FF66',1,2,'Noor','Haddad','active',NULL,NULL,0),
(6,'GG77',1,3,'Sam','Berg','terminated',NULL,NULL,0),
(7,'HH88',1,2,'Kai','Lind','active',NULL,NULL,0),
(8,'JJ99',1,5,'Rex','Stone','active',NULL,NULL,0),
(9,'MM22',1,3,'Eva','Holm','active',NULL,NULL,0),
(11,'EE55',1,3,'Ida','Ek','active',NULL,NULL,0);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_templates` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `department_id` int(10) unsigned NOT NULL,
  `title` varchar(100) NOT NULL DEFAULT '',
  `content` text DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `department_id` (`department_id`),
  CONSTRAINT `vx_mdt_templates_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_templates` (`id`, `department_id`, `title`, `content`) VALUES (1,1,'Incident report','Time and place:\nPeople involved:\nWhat happened:\nEvidence:'),
(2,1,'Arrest report','Suspect:\nCharges:\nProbable cause:\nItems seized:\nPlea:'),
(3,1,'Traffic stop','Plate and vehicle:\nDriver:\nReason for the stop:\nOutcome:');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_versions` (
  `version` int(10) unsigned NOT NULL,
  `created_at` datetime NOT NULL DEFAULT current_timestamp(),
  PRIMARY KEY (`version`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_versions` (`version`, `created_at`) VALUES (1,'2026-12-21 11:25:13');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `vx_mdt_weapons` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `serial` varchar(100) NOT NULL,
  `model` varchar(100) DEFAULT NULL,
  `owner` varchar(100) DEFAULT NULL,
  `flag` enum('stolen','seized') DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `serial` (`serial`),
  KEY `owner` (`owner`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci ROW_FORMAT=DYNAMIC COMMENT='Managed by mdt_admin';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `vx_mdt_weapons` (`id`, `serial`, `model`, `owner`, `flag`) VALUES (1,'S1','weapon_pistol','BB22',NULL);
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;
