use crate::rules::setup::bridges::{Bridge, BridgeChoice, FRAMEWORKS, INVENTORIES};

/// The name of the bridge that is chosen while these resources run.
fn chosen<T: AsRef<Bridge>>(choice: &BridgeChoice<T>, known: &'static [T], running: &str) -> Option<&'static str> {
    let is_running = |bridge: &Bridge| running.split(' ').any(|resource| resource == bridge.resource);
    choice.choose(known, is_running).map(|entry| entry.as_ref().name)
}

#[test]
fn a_resource_is_detected_before_the_one_that_it_poses_as() {
    for (running, framework, inventory) in [
        ("qb-core qbx_core ox_inventory", Some("qbx"), Some("ox")),
        ("qb-core qb-inventory", Some("qb"), Some("qb")),
        ("es_extended ox_inventory jaksam_inventory", Some("esx"), Some("jaksam")),
        ("ox_core", Some("ox"), None),
        ("qb-inventory qs-inventory", None, Some("qs")),
        ("qb-inventory tgiann-inventory", None, Some("tgiann")),
        ("qb-inventory origen_inventory", None, Some("origen")),
        ("ox_lib", None, None),
    ] {
        assert_eq!(chosen(&BridgeChoice::Detect, FRAMEWORKS, running), framework, "{running}");
        assert_eq!(chosen(&BridgeChoice::Detect, INVENTORIES, running), inventory, "{running}");
    }
}

#[test]
fn the_config_overrules_detection() {
    let esx = FRAMEWORKS.iter().find(|framework| framework.bridge.name == "esx").unwrap();
    assert_eq!(chosen(&BridgeChoice::Named(esx), FRAMEWORKS, "qbx_core"), Some("esx"));
    assert_eq!(chosen(&BridgeChoice::None, FRAMEWORKS, "qbx_core"), None);
}
