//! Purchases that cannot be registered at once.

use serde_json::json;

use crate::host::{Host, Reply, assert_has};

fn with_buyer() -> Host {
    let mut host = Host::started();
    host.join(1, "A", "taxi");
    host
}

fn buy(host: &mut Host, serial: usize) -> String {
    let item = json!({ "name": "weapon_pistol", "serial": serial });
    host.answer("listItems", json!([item]));
    host.send(json!({ "type": "purchase", "source": 1, "item": item }))
}

#[test]
fn the_purchases_that_wait_are_bounded() {
    let mut host = with_buyer();
    host.script("known serial", |_| Reply::Error("gone", None));
    (0..500).for_each(|serial| assert_has(&buy(&mut host, serial), "is not registered yet"));
    assert_has(&buy(&mut host, 500), "serial 500 that A bought is not registered, since 500 are waiting already");
    host.answer("known serial", json!([]));
    assert_eq!(host.wait(20), "[mdt_admin] The writes that were waiting for the database are done.\n");
    assert_eq!(host.transactions().len(), 500);
}

#[test]
fn so_are_those_that_are_set_aside() {
    let mut host = with_buyer();
    host.script("register weapon", |_| Reply::Error("too long", Some(1406)));
    (0..500).for_each(|serial| assert_has(&buy(&mut host, serial), "It is set aside"));
    assert_has(&buy(&mut host, 500), "serial 500 that A bought is not registered, and 500 are set aside already");
    host.answer("register weapon", true.into());
    assert_has(&host.run("mdt_reload"), "Registered 500 bought weapon(s) that had been set aside.");
    assert_eq!(host.kvp["backlog"], "[]");
}

#[test]
fn only_a_refusal_of_its_own_values_sets_a_purchase_aside() {
    for (errno, is_set_aside) in [
        (Some(1267), true),
        (Some(1366), true),
        (Some(1406), true),
        (Some(1062), true),
        (Some(4025), true),
        (Some(1146), false),
        (Some(1142), false),
        (Some(1205), false),
        (None, false),
    ] {
        let mut host = with_buyer();
        host.script("register weapon", move |_| Reply::Error("no", errno));
        let output = buy(&mut host, 1) + &host.wait(120);
        assert_eq!((output.lines().count(), output.contains("set aside")), (1, is_set_aside), "{errno:?}: {output}");
        assert_has(&host.kvp["backlog"], "weapon_pistol");
    }
}
