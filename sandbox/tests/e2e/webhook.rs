//! The event for each change, and the owner's webhook.

use serde_json::{Value, json};

use crate::server::{Server, assert_has};

const URL: &str = "https://discord.test/api/webhooks/1/SECRET";

fn with_webhook() -> Server {
    let mut server = Server::boot();
    assert!(
        !server
            .run_all(&[":join 1 P1 @everyone *Reyes* police", "mdt_setadmin 1 police", ":wait 60"])
            .contains("[http]")
    );
    server.run(&format!(":set mdt_admin:webhook {URL}"));
    server
}

/// The messages that were posted. No other line may have the address.
fn posts(output: &str) -> Vec<Value> {
    let (posted, others): (Vec<_>, Vec<_>) = output.lines().partition(|line| line.starts_with("[http] "));
    assert!(!others.concat().contains("SECRET"), "{output}");
    posted
        .iter()
        .map(|line| serde_json::from_str(line.strip_prefix(&format!("[http] POST {URL} ")).unwrap()).unwrap())
        .collect()
}

fn change(number: usize) -> String {
    format!(":lua exports.mdt_admin:updateOfficer('P1', 1, {{ actor = 1, callsign = 'X{number}' }}).callsign")
}

#[test]
fn each_entry_of_the_history_raises_one_event_after_it_is_saved() {
    let mut server = Server::boot();
    server.run(
        ":lua AddEventHandler('mdt_admin:changed', function(change) local saved = MySQL.scalar.await('SELECT summary \
         FROM vx_mdt_history WHERE id = ?', { change.id }) print(('event %s|%s|%s|%s'):format(change.id, change.actor \
         or 'NULL', change.department_id or 'NULL', saved == change.summary)) end)",
    );
    server.add_weapons(&["Pistol"]);
    server.sql("DELETE FROM vx_mdt_charges LIMIT 1");
    let lines = [
        ":join 1 P1 A B police",
        "mdt_setadmin 1 police --dry-run",
        "mdt_syncroster police",
        "mdt_setadmin 1 police",
        "mdt_setadmin 1 police",
        &change(1),
        ":job 1 police:2",
        "mdt_fixweaponmodels",
        "mdt_undo 6",
        "mdt_undo 4",
        "mdt_runmigration",
    ];
    let output = server.run_all(&lines);
    let events: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("event ")).collect();
    assert_eq!(
        events,
        server.rows("SELECT id, actor, department_id, 'true' FROM vx_mdt_history WHERE id > 1 ORDER BY id")
    );
    assert_eq!(events.len(), 8);
}

#[test]
fn a_change_is_posted_with_the_line_that_undoes_it_and_a_burst_takes_few_messages() {
    let mut server = with_webhook();
    let [post] = &posts(&server.run(&change(1)))[..] else { panic!() };
    let content = post["content"].as_str().unwrap();
    assert!(!content.contains("@everyone") && post["allowed_mentions"] == json!({ "parse": [] }), "{post}");
    assert_has(content, r"everyone \*Reyes\* \(P1\)**: Set the callsign");
    server.run(":set mdt_admin:webhook \" \"");
    server.expect(content.split('`').nth(1).unwrap(), "Undid change");
    server.run(&format!(":set mdt_admin:webhook {URL}"));

    let burst = ":lua for n = 1, 60 do exports.mdt_admin:updateOfficer('P1', 1, { callsign = 'Y' .. n }) end";
    let posted = posts(&server.run_all(&[burst, ":wait 60", "mdt_doctor"]));
    assert!(
        posted.len() < 12
            && posted.iter().map(|post| post.to_string().matches("mdt_undo").count()).sum::<usize>() == 60,
        "{posted:?}"
    );
}

#[test]
fn it_waits_as_a_429_asks_outlasts_an_outage_and_stops_on_a_404() {
    let mut server = with_webhook();
    server.run(r#":http 429 {"message": "Slow down", "retry_after": 30.5}"#);
    let first = posts(&server.run(&change(1)));
    assert_eq!((first.len(), posts(&server.run(":wait 20")).len()), (1, 0));
    assert_eq!(posts(&server.run(":wait 15")), first);

    server.run_all(&[":http 0", ":http 502"]);
    let output = server.run_all(&[&change(2), &change(3), ":wait 100"]);
    assert_eq!((posts(&output).len(), output.matches("does not answer").count()), (3, 1));
    assert_has(&posts(&output)[2].to_string(), "X3");

    server.run(":http 404");
    let output = server.run_all(&[&change(4), &change(5), ":wait 700"]);
    assert_eq!((posts(&output).len(), output.matches("nothing more is posted").count()), (1, 1));
}

#[test]
fn a_refused_message_is_told_of_once_though_others_are_posted_in_between() {
    let mut server = with_webhook();
    let output = server.run_all(&[":http 400", &change(1), &change(2), ":http 400", &change(3)]);
    assert_eq!((posts(&output).len(), output.matches("refused a message").count()), (3, 1), "{output}");
    server.run_all(&[":set mdt_admin:webhook https://discord.test/other", ":http 400"]);
    server.expect(&change(4), "refused a message");
}

#[test]
fn a_block_is_waited_out_with_one_warning_and_a_reload_tries_at_once() {
    for answer in [":http 429 error code: 1015", r#":http 403 {"code": 40333}"#] {
        let mut server = with_webhook();
        server.run_all(&[answer; 5]);
        let output = server.run_all(&[&change(1), ":wait 1500"]);
        assert_eq!((posts(&output).len(), output.matches("is blocking this server").count()), (5, 1), "{output}");
        assert!(posts(&server.expect("mdt_doctor", "the Discord log is waiting")).is_empty());
        assert_eq!(posts(&server.run("mdt_reload")).len(), 1);
        server.expect("mdt_doctor", "The Discord log is working");
    }
}

#[test]
fn a_forum_channel_stops_the_log_until_a_reload_and_the_doctor_says_why() {
    let mut server = with_webhook();
    server.expect("mdt_doctor", "has had nothing to post yet");
    server.run(r#":http 400 {"code": 220001}"#);
    assert_eq!(posts(&(server.expect(&change(1), "?thread_id=") + &server.run(&change(2)))).len(), 1);
    assert!(
        posts(&server.expect("mdt_doctor", "PROBLEM: The Discord log has stopped. The webhook is a forum")).is_empty()
    );
    let waited = posts(&server.run_all(&["mdt_reload", ":character P2 Tom Okafor police"]));
    assert_eq!(waited[0].to_string().matches("mdt_undo").count(), 2);
    server.run(
        ":in mdt_admin local post = PerformHttpRequest PerformHttpRequest = function(url, done, method, body, headers) \
         print(headers['User-Agent']) post(url, done, method, body, headers) end",
    );
    let output = server.expect("mdt_setadmin P2 police", "DiscordBot (https://");
    assert_has(posts(&output)[0]["content"].as_str().unwrap(), r"Made Tom Okafor \(P2\) an admin");
}
