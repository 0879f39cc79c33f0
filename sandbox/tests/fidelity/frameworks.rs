use sandbox::{Builder, MariaDb, Sandbox};

use crate::{blank, blank_on, check};

const FRAMEWORKS: [&str; 4] = ["qbx", "qb", "esx", "ox"];
const JOIN: &str = ":join 1 AA11 Maya Reyes police:1";
const REJOIN: &str = ":join 1 AA11 Maya Reyes -";

/// Prints the name of each event that tells of a change.
const LISTENER: &str = "for _, name in ipairs({
    'QBCore:Player:SetPlayerData', 'QBCore:Server:OnPlayerUpdated', 'QBCore:Server:OnJobUpdate',
    'qbx_core:server:onSetMetaData', 'qbx_core:server:onGroupUpdate', 'esx:setJob', 'ox:setGroup', 'ox:setActiveGroup',
}) do AddEventHandler(name, function() print(name:match('%w+$')) end) end";

/// A framework with one character, who is player 1.
struct Town {
    sandbox: Sandbox,
    framework: &'static str,
}

impl Town {
    fn new(framework: &'static str) -> Self {
        Self::with(blank(), framework, JOIN)
    }

    fn with(builder: Builder, framework: &'static str, first_line: &str) -> Self {
        let mut town = Self { sandbox: builder.framework(framework).boot().unwrap(), framework };
        town.run(&[first_line]);
        town
    }

    fn run(&mut self, lines: &[&str]) -> &mut Self {
        for line in lines {
            self.sandbox.run(line);
        }
        assert_eq!(self.sandbox.script_errors(), [""; 0], "{}: {lines:?}", self.framework);
        self
    }

    /// Runs Lua that has the framework's `player`, or on `ox_core` a `call` of their methods.
    fn lua(&mut self, code: &str) -> String {
        let local = match self.framework {
            "qbx" => "player = exports.qbx_core:GetPlayer(1)",
            "qb" => "player = exports['qb-core']:GetPlayer(1)",
            "esx" => "player = exports.es_extended:getSharedObject().GetPlayerFromId(1)",
            _ => "function call(...) return exports.ox_core:CallPlayer(1, ...) end",
        };
        self.sandbox.run(&format!(":lua local {local} {code}")).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The job, the grade and whether they are on duty.
    fn live(&mut self) -> String {
        self.lua(match self.framework {
            "esx" => "return player.job.name, player.job.grade, player.job.onDuty",
            "ox" => "local name, grade = next(call('getGroups')) return name, grade, call('get', 'activeGroup') ~= nil",
            _ => "local job = player.PlayerData.job return job.name, job.grade.level, job.onduty",
        })
    }

    fn value(&self, query: &str) -> String {
        self.sandbox.sql(query).into_iter().flatten().flatten().collect::<Vec<_>>().join(" ")
    }

    fn saved_grade(&self) -> String {
        self.value(match self.framework {
            "esx" => "SELECT job_grade FROM users",
            "ox" => "SELECT grade FROM character_groups",
            _ => "SELECT JSON_EXTRACT(job, '$.grade.level') FROM players",
        })
    }
}

#[test]
fn only_qbox_and_ox_core_save_a_job_as_it_is_set_and_all_do_on_leaving() {
    for (framework, at_once) in FRAMEWORKS.into_iter().zip(["2", "1", "1", "2"]) {
        let mut town = Town::new(framework);
        assert_eq!(town.run(&[":wait 10", ":job 1 police:2"]).saved_grade(), at_once, "{framework}");
        assert_eq!(town.run(&[":logout 1", REJOIN]).live(), "police 2 true", "{framework}");
        assert_eq!(town.run(&[":wait 10", ":job 1 police:3", ":drop 1", REJOIN]).live(), "police 3 true");
        assert_eq!(town.run(&[":wait 10", ":job 1 police:4", REJOIN]).live(), "police 4 true", "{framework}");
        assert!(!town.run(&[":join 1 BB22 Tom Okafor -"]).live().contains("police"), "{framework}");
    }
}

#[test]
fn qbcore_and_esx_save_at_intervals_and_rest_with_nobody_online() {
    for (framework, resource, wait) in [("qb", "qb-core", ":wait 280"), ("esx", "es_extended", ":wait 580")] {
        let mut town = Town::new(framework);
        assert_eq!(town.run(&[":job 1 police:2", wait]).saved_grade(), "1");
        assert_eq!(town.run(&[":wait 20"]).saved_grade(), "2");
        assert!(town.run(&[":drop 1", ":wait 301"]).sandbox.activity_of(resource).is_idle());
        assert_eq!(town.run(&[REJOIN, ":job 1 police:3", wait, ":wait 20"]).saved_grade(), "3");
    }
}

#[test]
fn qbcore_saves_when_asked_if_there_is_a_ped() {
    let mut town = Town::new("qb");
    town.lua("player.Functions.SetJob('police', 2) player.Functions.Save()");
    assert_eq!(town.saved_grade(), "2");
    assert!(town.run(&[":despawn 1"]).lua("player.Functions.Save()").contains("invalid entity"));
}

#[test]
fn esx_does_not_save_someone_who_leaves_before_the_spawn() {
    let mut town = Town::new("esx");
    assert_eq!(town.run(&[":job 1 police:2", ":drop 1"]).saved_grade(), "1");
    assert_eq!(town.run(&[REJOIN, ":job 1 police:2", ":wait 10", ":drop 1"]).saved_grade(), "2");
}

#[test]
fn a_new_grade_puts_someone_on_duty_and_only_esx_loads_them_off_it() {
    for framework in ["qbx", "qb", "esx"] {
        let mut town = Town::new(framework);
        let [go_off, promote] = match framework {
            "esx" => ["player.setJob('police', player.job.grade, false)", "player.setJob('police', 2)"],
            "qb" => ["player.Functions.SetJobDuty(false)", "player.Functions.SetJob('police', 2)"],
            _ => ["exports.qbx_core:SetJobDuty(1, false)", "exports.qbx_core:AddPlayerToJob('AA11', 'police', 2)"],
        };
        for (code, expected) in [(go_off, "police 1 false"), (promote, "police 2 true"), (go_off, "police 2 false")] {
            town.lua(code);
            assert_eq!(town.live(), expected, "{framework}");
        }
        assert_eq!(town.run(&[":wait 10", ":drop 1", REJOIN]).live(), format!("police 2 {}", framework != "esx"));
    }
}

#[test]
fn qbox_keeps_second_jobs_up_to_its_limit_and_set_job_replaces_the_primary_one() {
    let mut town = Town::new("qbx");
    let add = "local ok, why = exports.qbx_core:AddPlayerToJob('AA11', 'taxi', 2) return ok, why and why.code";
    assert_eq!(town.lua(add), "false max_jobs");
    assert_eq!(town.run(&[":set qbx:max_jobs_per_player 3"]).lua(add), "true nil");
    assert_eq!(town.run(&[":drop 1", REJOIN]).live(), "police 1 true");
    assert_eq!(town.lua("return player.PlayerData.jobs.taxi"), "2");
    town.lua("exports.qbx_core:SetJob(1, 'bcso', 1)");
    assert_eq!(town.value("SELECT `group` FROM player_groups ORDER BY 1"), "bcso taxi");
    town.run(&[":drop 1", ":lua exports.qbx_core:RemovePlayerFromJob('AA11', 'bcso')", REJOIN]);
    assert_eq!([town.live(), town.value("SELECT `group` FROM player_groups")], ["unemployed 0 true", "taxi"]);
}

#[test]
fn ox_core_saves_the_active_group_and_setgroup_makes_none_active() {
    let mut town = Town::new("ox");
    assert_eq!(town.run(&["setgroup 1 police 2", "setgroup 1 taxi 1", ":drop 1", REJOIN]).live(), "police 2 true");
    assert_eq!(town.run(&["setgroup 1 police 0", "setgroup 1 taxi 1"]).live(), "taxi 1 false");
    assert_eq!(town.run(&[":drop 1", REJOIN]).live(), "taxi 1 false");
    town.lua("call('setActiveGroup', 'taxi')");
    assert_eq!(town.run(&[":drop 1", REJOIN]).live(), "taxi 1 true");
}

#[test]
fn jobs_have_types_and_their_grades_can_change() {
    for (framework, code, expected, without_the_grade) in [
        (
            "qbx",
            "local jobs = exports.qbx_core:GetJobs() return jobs.sasp.type, jobs.police.grades[2].name",
            "leo Corporal",
            "police 0 true",
        ),
        (
            "qb",
            "local job = exports['qb-core']:GetShared('Jobs').police return job.type, job.grades['2'].name",
            "leo Corporal",
            "unemployed 0 true",
        ),
        (
            "esx",
            "local jobs = exports.es_extended:getSharedObject().GetJobs() return jobs.police.type, \
             jobs.offpolice.grades['2'].label",
            "leo Corporal",
            "unemployed 0 false",
        ),
        (
            "ox",
            "local group = GlobalState['group.police'] return group.type, group.grades[2]",
            "job Corporal",
            "police 4 true",
        ),
    ] {
        let mut town = Town::with(blank(), framework, ":character AA11 Maya Reyes police:4");
        town.run(&[":set sandbox:grades:police Recruit,Officer,Corporal,Chief", "reloadgroups", REJOIN]);
        assert_eq!([town.lua(code), town.live()], [expected, without_the_grade]);
    }
}

#[test]
fn callsigns_and_names_raise_what_the_originals_do() {
    let listening = |framework| Town::with(blank().write_file("server.lua", LISTENER), framework, JOIN);
    let callsign = "player.Functions.SetMetaData('callsign', 'L-7')";
    let saved = "SELECT JSON_VALUE(metadata, '$.callsign'), JSON_VALUE(charinfo, '$.lastname') FROM players";

    let mut town = listening("qbx");
    assert_eq!(town.lua(callsign), "SetPlayerData onSetMetaData");
    assert_eq!(town.lua("exports.qbx_core:SetCharInfo(1, 'lastname', 'Ek')"), "SetPlayerData");
    assert_eq!(town.value(saved), "L-7 Reyes");
    assert_eq!(town.run(&[":drop 1"]).value(saved), "L-7 Ek");

    let mut town = listening("qb");
    assert_eq!(town.lua(callsign), "OnPlayerUpdated");
    assert_eq!(town.lua("player.Functions.SetPlayerData('charinfo', { lastname = 'Ek' })"), "OnPlayerUpdated");
    assert_eq!(town.run(&[":set sandbox:qbCoreBefore2026 true"]).lua(callsign), "SetPlayerData");
    assert_eq!(town.value(saved), "NO CALLSIGN Reyes");
    assert_eq!(town.run(&[":drop 1"]).value(saved), "L-7 Ek");

    assert_eq!(listening("esx").lua("player.set('lastName', 'Ek') return player.get('lastName')"), "Ek");
    assert_eq!(listening("ox").lua("call('set', 'lastName', 'Ek') return call('get', 'lastName')"), "Ek");
}

#[test]
fn a_crash_stops_nothing_saves_nobody_and_leaves_files_and_kvp() {
    let script = "print(GetResourceKvpString('key'))
        for _, name in ipairs({ 'onResourceStop', 'playerDropped' }) do AddEventHandler(name, print) end";
    for (framework, grade) in FRAMEWORKS.into_iter().zip([2, 1, 1, 2]) {
        let database = MariaDb::shared().create_database();
        let mut town = Town::with(blank_on(database.url()).write_file("server.lua", script), framework, JOIN);
        town.run(&[":wait 10", ":job 1 police:2", ":in mdt_admin SetResourceKvp('key', 'kept')"]);
        check(&mut town.sandbox, ":crash", "");
        assert!(town.sandbox.try_start(":drop 1").is_err());

        let mut next = Town::with(Sandbox::builder(database.url()).after(&town.sandbox), framework, REJOIN);
        assert!(next.sandbox.boot_output().contains("kept"));
        assert_eq!(next.live(), format!("police {grade} true"), "{framework}");
    }
}
