use crate::server::{Server, assert_has};

/// Player 1 is a police officer with no rank. Rank 5 is a police rank, and 6 one of another department.
fn staffed() -> Server {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin CHIEF police", "mdt_setadmin CHIEF bcso"]);
    server.sql(r#"INSERT INTO vx_mdt_ranks (id, department_id, name, priority, permissions) VALUES (5, 1, 'Cadet', 1, '["reports.*", "bolo.view", "odd*"]'), (6, 2, 'Sheriff', 1, '["*"]')"#);
    assert_eq!(server.lua("mdt:createOfficer('ab12cd34', 1).identifier"), "AB12CD34");
    server
}

#[test]
fn a_permission_needs_an_active_record_and_a_rank_of_its_department() {
    let mut server = staffed();
    let granted = "mdt:hasPermission(1, 'reports.edit')";
    assert_eq!(server.lua(&format!("mdt:isOfficer(1), {granted}")), "true false");
    server.lua("mdt:updateOfficer('AB12CD34', 1, { rank_id = 5 })");
    for (permission, expected) in [
        ("'reports.a.b'", true),
        ("'bolo.view'", true),
        ("'reports'", false),
        ("'reportsx.a'", false),
        ("'bolo.edit'", false),
        ("'oddity'", false),
        ("'*'", false),
        ("nil", false),
    ] {
        assert_eq!(server.lua(&format!("mdt:hasPermission('1', {permission})")), expected.to_string(), "{permission}");
    }
    assert_eq!(server.lua("mdt:hasPermission(nil, 'x'), mdt:isOfficer(2), mdt:isOfficer({})"), "false false false");

    server.sql("UPDATE vx_mdt_staff SET rank_id = 6 WHERE identifier = 'AB12CD34'");
    assert_eq!(server.lua(&format!("{granted}, mdt:invalidateCaches(), {granted}")), "true true false");
    server.lua("mdt:updateOfficer('AB12CD34', 1, { rank_id = 1 })");
    assert_eq!(
        server.lua(&format!("{granted}, mdt:deleteOfficer('AB12CD34', 1).status, {granted}, mdt:isOfficer(1)")),
        "true terminated false false"
    );
}

#[test]
fn officers_are_read_and_written_and_rank_changes_are_announced() {
    let mut server = staffed();
    server.run(
        ":lua AddEventHandler('mdt_admin:rankChanged', function(c) print(c.identifier, c.department_id, \
         c.old_rank_id, c.rank_id, c.source, exports.mdt_admin:resolveWeaponModel('SMG')) end)",
    );
    assert_eq!(
        server.lua("mdt:updateOfficer('AB12CD34', 1, { rank_id = 5, callsign = '007' }).rank_name"),
        "Cadet\nAB12CD34 1 nil 5 1 weapon_smg"
    );
    assert_eq!(server.lua("mdt:getOfficerBySource(1).callsign, mdt:getOfficer('AB12CD34', 1).last_name"), "007 Reyes");
    assert_eq!(server.lua("mdt:updateOfficer('AB12CD34', 1, { callsign = false }).callsign"), "nil");
    server.expect("mdt_setadmin AB12CD34 police", "AB12CD34\t1\t5\t1\t1");
    assert_has(&server.undo_last(), "AB12CD34\t1\t1\t5\t1");
}

#[test]
fn reference_data_and_labels() {
    let mut server = staffed();
    assert_eq!(
        server.lua(
            "mdt:getDepartment('POLICE').type, mdt:getRanks(1)[2].permissions[1], #mdt:getCharges(), \
             mdt:getCharges()[1].code"
        ),
        "law reports.* 230 PC-101"
    );
    for hash in ["'ADDER'", "3078201489", "-1216765807", "3078201489.0", "'3078201489'"] {
        assert_eq!(server.lua(&format!("mdt:getVehicleLabel({hash})")), "Adder");
    }
    assert_eq!(
        server.lua(
            "mdt:getWeaponLabel('WEAPON_BAT'), mdt:getWeaponLabel('weapon_g17'), mdt:resolveWeaponModel('ap pistol')"
        ),
        "Baseball Bat Glock 17 weapon_appistol"
    );
    assert_eq!(server.lua("mdt:registerWeapon({ serial = 12, model = 'AP Pistol' }).model"), "weapon_appistol");
}

#[test]
fn failures_are_returned_and_change_nothing() {
    let mut server = staffed();
    server.add_weapons(&["weapon_smg"]);
    let before = server.dump();
    for (call, error) in [
        ("getOfficer('NOBODY', 1)", "has no staff record"),
        ("getOfficer(nil, 1)", "identifier must be text"),
        ("getOfficer('\\xff', 1)", "identifier must be text"),
        ("getOfficer('A', 1.5)", "depId must be"),
        ("getOfficerBySource(2)", "not an active officer"),
        ("getCharacter(2)", "no character loaded"),
        ("createOfficer('AB12CD34', 1, {})", "already has a staff record"),
        ("createOfficer('NEW', 9, {})", "There is no department 9"),
        ("createOfficer('NEW', 1, { rank_id = 6 })", "Rank 6 is not a rank of department 1"),
        ("updateOfficer('AB12CD34', 1, { status = 'gone' })", "data.status must be one of"),
        ("updateOfficer('AB12CD34', 1, { callsing = 'x' })", "Did you mean callsign?"),
        ("updateOfficer('AB12CD34', 1, { department_id = 2 })", "cannot be set"),
        ("updateOfficer('AB12CD34', 1, { first_name = ('x'):rep(101) })", "at most 100"),
        ("updateOfficer('AB12CD34', 1, { first_name = print })", "must be text"),
        ("updateOfficer('AB12CD34', 1, {{{{{{{{{{}}}}}}}}}})", "nested more than 8"),
        ("getDepartment('taxi')", "no department"),
        ("getRanks(9)", "no department"),
        ("getVehicleLabel(nil)", "No vehicle"),
        ("getWeaponLabel('relic')", "No weapon"),
        ("resolveWeaponModel('Railgun')", "could be weapon_railgun or"),
        ("registerWeapon({ serial = 'S1', model = 'Pistol' })", "already registered"),
        ("registerWeapon({ serial = 'S2', model = 'Relic' })", "does not name one known weapon"),
        ("registerWeapon('S2')", "serial must be text"),
    ] {
        assert_has(&server.lua(&format!("mdt:{call}.error")), error);
    }
    assert_eq!(server.dump(), before);
}

#[test]
fn the_allowlist_applies_and_an_unreadable_one_allows_nobody() {
    for (settings, expected) in [
        ("exportAllowlist = { 'sandbox' }", "true false false"),
        ("exportAllowlist = { 'other' }", "false true true"),
        ("exportAllowlist = { 'other' ", "false true true"),
    ] {
        let mut server = Server::configured(settings);
        server.sql("INSERT INTO vx_mdt_departments (job) VALUES ('police')");
        server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
        assert_eq!(
            server
                .lua("mdt:hasPermission(1, 'x'), mdt:getRanks(1).error ~= nil, mdt:getOfficerBySource(1).error ~= nil"),
            expected
        );
    }
}

#[test]
fn the_loader_refuses_other_resources_even_where_the_server_misnames_the_caller() {
    for has_bug in ["false", "true"] {
        let mut server = Server::with(|builder| builder.convar("sandbox:jsInvokerBug", has_bug));
        assert_has(&server.lua("mdt:claimLoader().error"), "internal");
    }
}

#[test]
fn a_record_made_for_someone_offline_has_the_frameworks_spelling_and_name() {
    let mut server = staffed();
    server.run(":character EF56GH78 Tom Okafor police");
    assert_eq!(
        server.lua("mdt:createOfficer('ef56gh78', 1).identifier, mdt:getOfficer('EF56GH78', 1).last_name"),
        "EF56GH78 Okafor"
    );
}

#[test]
fn the_types_file_names_every_export() {
    let read = |file| std::fs::read_to_string(sandbox::checkout().join(file)).unwrap();
    let types = read("types/mdt_admin.lua");
    let manual = read("docs/exports.md");
    let mut server = Server::boot();
    let names: Vec<_> = types.lines().filter_map(|line| line.strip_prefix("---@field ")?.split_once(" fun(")).collect();
    assert_eq!(names.len(), 27);
    for (name, _) in names {
        assert_eq!(server.lua(&format!("mdt:{name}() ~= nil")), "true");
        assert_has(&manual, &format!("`{name}("));
    }
}

#[test]
fn the_example_resource_runs() {
    let mut server = staffed();
    server.run_all(&[":start hello_mdt", ":join 2 EF56GH78 Tom Okafor taxi", "mdt_setadmin AB12CD34 police"]);
    server.expect(":as 1 hello", "Hello, Admin Maya Reyes!");
    server.start(":as 2 hello");
    assert_has(&server.expect(":as 2 hello", "Hello, Tom Okafor!"), "Wait a moment");
    server.run(":wait 2");
    server.expect(&format!(":as 2 hello {}", "é".repeat(33)), "at most 32");
    server.expect(&format!(":as 2 hello {}", "é".repeat(32)), "Hello, é");
    server.run(":wait 2");
    server.start(":as 2 hello");
    server.start(":drop 2");
    server.start(":join 2 JK90LM12 Lena Fischer taxi");
    server.wait(std::time::Duration::from_secs(1));
    server.expect(":as 2 hello *Lena*", r"Hello, \*Lena\*!");
    server.expect(":as 1 helloall", "Access denied");
    server.run("add_ace builtin.everyone command.helloall allow");
    assert_eq!(server.run(":as 1 helloall").matches("Hello, ").count(), 2);
}

#[test]
fn a_function_among_the_arguments_fails_only_the_field_that_it_is_in() {
    let mut server = Server::boot();
    let call = "mdt:registerWeapon({ serial = 'F1', model = 'AP Pistol', onUse = function() end }).model";
    assert_eq!(server.lua(call), "weapon_appistol");
    assert_has(&server.lua("mdt:getOfficer(print, 1).error"), "identifier must be text");
}

#[test]
fn a_number_that_was_rounded_on_the_way_is_refused() {
    let mut server = Server::boot();
    let register = |serial| format!("mdt:registerWeapon({{ serial = {serial}, model = 'SMG' }})");
    assert_eq!(server.lua(&(register(9_007_199_254_740_991_i64) + ".serial")), "9007199254740991");
    for serial in [9_007_199_254_740_993, 123_456_789_012_345_678, -123_456_789_012_345_678] {
        assert_has(&server.lua(&(register(serial) + ".error")), "serial must be text");
    }
}

#[test]
fn a_key_that_is_not_utf8_is_one_more_unknown_key_and_a_backslash_stays() {
    let mut server = Server::boot();
    let call =
        r"mdt:registerWeapon({ serial = [[\ud800\\ud800]], model = 'SMG', ['polic\xeda'] = '\xed\xa0\x80' }).serial";
    assert_eq!(server.lua(call), r"\ud800\\ud800");
}

#[test]
fn a_resource_that_starts_in_the_same_tick_finds_the_labels_ready() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "stop mdt_admin"]);
    server.start("ensure mdt_admin");
    assert_eq!(
        server.lua("mdt:getVehicleLabel('adder'), mdt:resolveWeaponModel('SMG')").lines().last(),
        Some("Adder weapon_smg")
    );
}
