use sandbox::Builder;

use crate::server::{Server, assert_has};

const WEAPONS: &str = "SELECT serial, model, owner FROM vx_mdt_weapons ORDER BY id";
const REPORTING: [(&str, &str); 4] =
    [("ox", "ox_inventory"), ("qb", "qb-inventory"), ("tgiann", "tgiann-inventory"), ("origen", "origen_inventory")];

fn shopper(setup: impl FnOnce(Builder) -> Builder) -> Server {
    let mut server = Server::with(setup);
    server.run(":join 1 AB12CD34 Maya Reyes taxi");
    server
}

#[test]
fn only_a_weapon_that_a_shop_delivered_is_registered() {
    for (inventory, _) in REPORTING {
        let mut server = shopper(|builder| builder.inventory(inventory));
        server.sql("INSERT INTO vx_mdt_weapons (serial, model, owner) VALUES ('KNOWN', 'weapon_smg', 'FIRST')");
        server.expect(":buy 1 WEAPON_PISTOL Ab1", "purchase delivered");
        server.expect(":buy 1 weapon_pistol KNOWN", "purchase delivered");
        server.run_all(&[
            ":buy 1 weapon_pistol NO1 cancelled",
            ":buy 1 weapon_pistol NO2 broke",
            ":give 1 weapon_pistol NO3",
            ":wait 60",
        ]);
        assert_eq!(server.rows(WEAPONS), ["KNOWN|weapon_smg|FIRST", "Ab1|weapon_pistol|AB12CD34"], "{inventory}");
    }
}

#[test]
fn hooks_follow_a_late_start_and_restarts_of_either_side() {
    for (inventory, resource) in REPORTING {
        let mut server = shopper(|builder| builder.inventory(inventory).not_started(resource));
        for (number, line) in
            [format!("ensure {resource}"), format!(":restart {resource}"), ":restart".into()].iter().enumerate()
        {
            server.run(line);
            server.reset_stats();
            server.expect(&format!(":buy 1 weapon_pistol S{number}"), "purchase delivered");
            assert_eq!(
                (server.rows(WEAPONS).len(), server.stats().queries.len()),
                (number + 1, 2),
                "{inventory}: {line}"
            );
        }
    }
}

#[test]
fn an_older_ox_inventory_works_too() {
    let mut server = shopper(|builder| builder.convar("sandbox:oxInventoryVersion", "2.44.0"));
    server.run(":buy 1 weapon_pistol OLD");
    assert_eq!(server.rows(WEAPONS), ["OLD|weapon_pistol|AB12CD34"]);
}

#[test]
fn inventories_without_a_trustworthy_signal_leave_it_to_the_export() {
    for inventory in ["qs", "jaksam"] {
        let mut server = shopper(|builder| builder.inventory(inventory));
        server.expect(":buy 1 weapon_pistol S1", "purchase delivered");
        assert!(server.rows(WEAPONS).is_empty());
        server.expect("mdt_doctor", "shops must call the registerWeapon export");
        server.lua(
            "mdt:registerWeapon({ serial = 'S1', model = 'WEAPON_PISTOL', owner = mdt:getCharacter(1).identifier })",
        );
        assert_eq!(server.rows(WEAPONS), ["S1|weapon_pistol|AB12CD34"]);
    }
}

#[test]
fn a_purchase_goes_through_when_registering_is_off_or_fails() {
    let mut server =
        shopper(|builder| builder.write_file("config.lua", "return { weapons = { autoRegister = false } }"));
    server.expect(":buy 1 weapon_pistol S1", "purchase delivered");
    assert!(server.rows(WEAPONS).is_empty());

    let mut server = shopper(|builder| builder);
    server.sql("DROP TABLE vx_mdt_weapons");
    assert_has(
        &server.expect(":buy 1 weapon_pistol S1", "purchase delivered"),
        "serial S1 that AB12CD34 bought is not registered",
    );
}

#[test]
fn the_repair_learns_labels_from_what_is_running() {
    for inventory in ["ox", "qs", "tgiann", "origen", "jaksam"] {
        let mut server = Server::with(|builder| builder.framework("qb").inventory(inventory));
        server.add_weapons(&["Glock 17", "Walther P99"]);
        server.run("mdt_fixweaponmodels");
        assert_eq!(server.models(), ["weapon_g17", "weapon_pistol"], "{inventory}");
    }
}

#[test]
fn the_repair_says_when_a_source_of_labels_is_stopped() {
    let mut server = Server::boot();
    server.run("stop ox_inventory");
    server.expect("mdt_fixweaponmodels", "ox_inventory is stopped, so its weapon labels are not used");
}

#[test]
fn an_armoury_with_one_serial_keeps_the_first_gun_and_warns_once() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 A A A police", ":join 2 B B B police", ":join 3 C C C police"]);
    let output =
        server.run_all(&[":buy 1 weapon_pistol CITYPD", ":buy 2 weapon_pistol CITYPD", ":buy 3 weapon_smg CITYPD"]);
    assert_eq!(output.matches("an earlier weapon has that serial").count(), 1, "{output}");
    assert_eq!(server.value("SELECT owner FROM vx_mdt_weapons"), "A");
}

#[test]
fn the_running_inventorys_items_decide_a_label_and_aliases_outrank_them() {
    let mut server = Server::with(|builder| builder.framework("qb").inventory("qb"));
    server.add_weapons(&["Taser"]);
    server.expect("mdt_fixweaponmodels --dry-run", "\"Taser\" -> weapon_stungun (1 row(s)), by the items of qb-core");
    server.write("config.lua", "return { weapons = { aliases = { Taser = 'weapon_stungun_mp' } } }");
    server.expect("mdt_fixweaponmodels --dry-run", "-> weapon_stungun_mp (1 row(s)), by weapons.aliases");
}
