use std::time::Duration;

use crate::{JOIN, boot_with, check, check_contains};

#[test]
fn the_server_ticks_every_50_ms_and_a_client_every_16() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    let measure = "Wait(0) local before = GetGameTimer() Wait(0) Wait(1) return GetGameTimer() - before";
    check(&mut sandbox, &format!(":lua {measure}"), "100");
    check(&mut sandbox, &format!(":client 1 {measure}"), "[client 1] 32");
}

#[test]
fn a_line_skips_short_pauses_and_wait_reaches_long_ones() {
    let mut sandbox = boot_with(&[]);
    check(&mut sandbox, ":lua for _ = 1, 3 do Wait(4000) end return 'short'", "short");
    check(&mut sandbox, ":lua local t = os.time() Wait(86400000) return (os.time() - t) // 3600", "");
    assert_eq!(sandbox.wait(Duration::from_hours(23)), "");
    check(&mut sandbox, ":wait 3600", "24");
}

#[test]
fn a_polling_loop_does_not_hang_a_line() {
    let mut sandbox = boot_with(&[("server.lua", "CreateThread(function() while true do Wait(0) end end)")]);
    check(&mut sandbox, ":lua 'done'", "done");
}

#[test]
fn a_timeout_can_be_cleared_only_before_the_script_waits() {
    let mut sandbox = boot_with(&[]);
    let set = ":lua local timer = SetTimeout(1000, function() print('fired') end)";
    check(&mut sandbox, &format!("{set} ClearTimeout(timer)"), "");
    check(&mut sandbox, &format!("{set} Wait(0) ClearTimeout(timer)"), "fired");
}

#[test]
fn a_promise_resumes_its_waiter_at_once() {
    let mut sandbox = boot_with(&[]);
    let wait = ":lua local p = promise.new() Citizen.CreateThreadNow(function() print(pcall(Citizen.Await, p)) end)";
    check(&mut sandbox, &format!("{wait} p:resolve(1) p:resolve(2) print('after')"), "true\t1\nafter");
    check(&mut sandbox, &format!("{wait} p:reject('no')"), "false\tno");
}

#[test]
fn errors_are_printed_with_their_place_and_recorded() {
    let mut sandbox = boot_with(&[("server.lua", "function Fail()\n  GetGameBuildNumber()\nend\nerror('early')")]);
    assert!(sandbox.boot_output().contains("SCRIPT ERROR: @mdt_admin/server.lua:4: early"));
    check_contains(
        &mut sandbox,
        ":in mdt_admin Fail()",
        "SCRIPT ERROR: @mdt_admin/server.lua:2: attempt to call a nil",
    );
    assert_eq!(sandbox.script_errors().len(), 2);
    check(&mut sandbox, ":lua type(select(2, pcall(GetPlayerName)))", "string");
}

#[test]
fn a_scripts_top_level_may_wait() {
    let sandbox = boot_with(&[("server.lua", "print('before') print(MySQL.scalar.await('SELECT 41 + 1'))")]);
    let said: Vec<_> = sandbox
        .boot_output()
        .lines()
        .filter(|line| ["before", "Started resource mdt_admin", "42"].contains(line))
        .collect();
    assert_eq!(said, ["before", "Started resource mdt_admin", "42"]);
}
