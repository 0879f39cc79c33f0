use super::{MAX_WAITING, Outbox, SavedChange, Verdict, length_in_discord, verdict};
use crate::rules::schema::ids::ChangeId;

fn change(id: usize, summary: &str) -> SavedChange {
    let id = ChangeId(id.try_into().unwrap());
    let via = "console".into();
    let reason = Some(summary.into());
    SavedChange {
        id,
        command: "",
        actor: None,
        actor_name: None,
        via,
        department_id: None,
        summary: summary.into(),
        reason,
        can_be_undone: true,
        log_summary: None,
    }
}

fn contents(mut outbox: Outbox) -> Vec<String> {
    let next = || {
        let message = outbox.next_message()?;
        outbox.remove(&message);
        Some(serde_json::from_str::<serde_json::Value>(&message.json).unwrap()["content"].as_str().unwrap().to_owned())
    };
    std::iter::from_fn(next).collect()
}

#[test]
fn a_burst_goes_in_few_messages_and_what_the_outbox_cannot_hold_is_counted() {
    let mut outbox = Outbox::default();
    (1..=MAX_WAITING + 7).for_each(|id| outbox.push(&change(id, "Hi")));
    let posted = contents(outbox);
    assert!(posted.len() < 20 && posted.iter().all(|content| length_in_discord(content) <= 2_000));
    assert_eq!(posted.concat().matches("`mdt_undo ").count(), MAX_WAITING);
    assert!(posted.last().unwrap().contains("\n7 more change(s)"));
}

#[test]
fn the_longest_text_fits_and_stays_text() {
    for summary in ["@".repeat(255), "🚓".repeat(255), "@everyone <@1> `x` [a](http://b)\n# c".into()] {
        let mut outbox = Outbox::default();
        outbox.push(&change(9, &summary));
        let [content] = &contents(outbox)[..] else { panic!("{summary}") };
        assert!(length_in_discord(content) <= 2_000 && content.ends_with(" `mdt_undo 9`"), "{content}");
        assert!(
            ["@everyone", "<@", "http:", "\n", "](", "`x`"].iter().all(|live| !content.contains(live)),
            "{content}"
        );
    }
}

#[test]
fn an_answer_says_what_to_do() {
    for (status, text, expected) in [
        (204, "", Verdict::Posted),
        (429, r#"HTTP 429: {"message": "Slow", "retry_after": 2.5}"#, Verdict::Wait(2_501)),
        (429, r#"{"retry_after": 1e9}"#, Verdict::Wait(3_600_000)),
        (429, r#"{"retry_after": -1}"#, Verdict::Blocked),
        (429, "HTTP 429: <html>", Verdict::Blocked),
        (403, r#"HTTP 403: {"message": "internal network error", "code": 40333}"#, Verdict::Blocked),
        (403, "HTTP 403: <html><style>a{b:c}", Verdict::Blocked),
        (403, r#"HTTP 403: {"code": 50013}"#, Verdict::Dead),
        (400, r#"HTTP 400: {"code": 220001}"#, Verdict::NeedsThread),
        (404, "", Verdict::Dead),
        (401, "", Verdict::Dead),
        (400, "", Verdict::Refused),
        (502, "", Verdict::Unreachable),
        (0, "", Verdict::Unreachable),
    ] {
        assert_eq!(verdict(status, text), expected, "{status} {text}");
    }
}
