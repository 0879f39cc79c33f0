//! The limits of the queue of changes, with a database that never answers.

use serde_json::json;

use crate::host::{Host, Reply};

#[test]
fn a_change_waits_for_a_minute_at_most_and_behind_a_thousand_at_most() {
    let mut host = Host::started();
    host.script("department", |_| Reply::Silence);
    for call in 0..1_002 {
        host.send(json!({ "type": "export", "call": call, "name": "deleteRank", "args": { "first": 1 } }));
    }
    let errors = |host: &Host| -> Vec<String> {
        host.of_kind("reply").iter().map(|reply| reply["value"]["error"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(errors(&host), ["1000 other changes are waiting already, so nothing was changed. Try again shortly."]);

    host.wait(59);
    assert_eq!(errors(&host).len(), 4, "each of the first three has had its 15 seconds");
    host.wait(17);
    let late =
        errors(&host).into_iter().filter(|error| error.starts_with("Other changes held this one up for 60 seconds"));
    assert_eq!((late.count(), errors(&host).len()), (997, 1_002));

    host.answer("department", json!([]));
    host.effects.clear();
    host.send(json!({ "type": "export", "call": 1, "name": "deleteRank", "args": { "first": 1 } }));
    assert_eq!(errors(&host), ["There is no rank 1."]);
}
