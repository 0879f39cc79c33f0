//! Looks at and changes a framework's jobs, behind the resource's back. A job is `job:grade`, or empty for none.

use crate::server::Server;

/// From the framework's table. On Qbox it is the primary job, and on `ox_core` the group, active or not.
pub fn saved_job(server: &Server, framework: &str, id: &str) -> String {
    let saved = server.value(&match framework {
        "esx" => format!("SELECT CONCAT(job, ':', job_grade) FROM users WHERE identifier = '{id}'"),
        "ox" => format!(
            "SELECT CONCAT(name, ':', grade) FROM character_groups JOIN characters USING (charId) WHERE stateId = \
             '{id}'"
        ),
        _ => format!(
            "SELECT CONCAT(JSON_UNQUOTE(JSON_EXTRACT(job, '$.name')), ':', JSON_EXTRACT(job, '$.grade.level')) FROM \
             players WHERE citizenid = '{id}'"
        ),
    });
    saved.replace("unemployed:0", "")
}

/// The same for someone online, from the framework's memory.
pub fn live_job(server: &mut Server, framework: &str, source: u32) -> String {
    let code = match framework {
        "esx" => "return player.job.name .. ':' .. player.job.grade",
        "ox" => "local name, grade = next(call('getGroups')) return name and name .. ':' .. grade or ''",
        _ => "return player.PlayerData.job.name .. ':' .. player.PlayerData.job.grade.level",
    };
    with_player(server, framework, source, code).replace("unemployed:0", "")
}

/// What a boss menu does to someone offline: the table changes, and no event is raised. `job` may be `unemployed`.
///
/// Second jobs on Qbox stay. On `ox_core` a new grade leaves the group as active as it was, and a new group is not.
pub fn set_saved_job(server: &Server, framework: &str, id: &str, job: &str) {
    let (name, grade) = job.split_once(':').unwrap_or((job, if framework == "ox" { "1" } else { "0" }));
    let is_employed = name != "unemployed";
    match framework {
        "esx" => {
            server.sql(&format!("UPDATE users SET job = '{name}', job_grade = {grade} WHERE identifier = '{id}'"));
        }
        "ox" => {
            let character = server.value(&format!("SELECT charId FROM characters WHERE stateId = '{id}'"));
            server.sql(&format!("DELETE FROM character_groups WHERE charId = {character} AND name <> '{name}'"));
            if is_employed {
                server.sql(&format!(
                    "INSERT INTO character_groups (charId, name, grade) VALUES ({character}, '{name}', {grade}) ON \
                     DUPLICATE KEY UPDATE grade = {grade}"
                ));
            }
        }
        _ => {
            if framework == "qbx" {
                let saved = saved_job(server, framework, id);
                let primary = saved.split(':').next().unwrap();
                server.sql(&format!("DELETE FROM player_groups WHERE citizenid = '{id}' AND `group` = '{primary}'"));
                if is_employed {
                    server.sql(&format!("REPLACE INTO player_groups VALUES ('{id}', '{name}', 'job', {grade})"));
                }
            }
            server.sql(&format!(
                "UPDATE players SET job = JSON_SET(job, '$.name', '{name}', '$.label', '{name}', '$.grade.level', \
                 {grade}) WHERE citizenid = '{id}'"
            ));
        }
    }
}

/// On ESX this is the job's own flag, whatever the job is called. On `ox_core` it is having an active group.
pub fn is_on_duty(server: &mut Server, framework: &str, source: u32) -> bool {
    let code = match framework {
        "esx" => "return player.job.onDuty",
        "ox" => "return call('get', 'activeGroup') ~= nil",
        _ => "return player.PlayerData.job.onduty",
    };
    with_player(server, framework, source, code).parse().unwrap()
}

pub fn set_duty(server: &mut Server, framework: &str, source: u32, is_on: bool) {
    let code = match framework {
        "esx" => format!("player.setJob(player.job.name, player.job.grade, {is_on})"),
        "ox" => format!("call('setActiveGroup', {is_on} and next(call('getGroups')) or nil)"),
        _ => format!("player.Functions.SetJobDuty({is_on})"),
    };
    with_player(server, framework, source, &code);
}

/// Gives a job these grades, from 0, which `ox_core` leaves out. Everyone keeps their number.
pub fn set_grades(server: &mut Server, framework: &str, job: &str, names: &[&str]) {
    server.run(&format!(":set sandbox:grades:{job} {}", names.join(",")));
    if framework == "ox" {
        server.run("reloadgroups");
    }
}

/// Runs Lua that has the framework's `player`, or on `ox_core` a `call` of their methods, and gives what it printed.
pub fn with_player(server: &mut Server, framework: &str, source: u32, code: &str) -> String {
    let local = match framework {
        "qbx" => format!("player = exports.qbx_core:GetPlayer({source})"),
        "qb" => format!("player = exports['qb-core']:GetPlayer({source})"),
        "esx" => format!("player = exports.es_extended:getSharedObject().GetPlayerFromId({source})"),
        _ => format!("function call(...) return exports.ox_core:CallPlayer({source}, ...) end"),
    };
    server.run(&format!(":lua local {local} {code}")).trim_end().to_owned()
}
