//! A list of permissions is written here with spaces between them.

use crate::rules::roster::permissions::{OURS, Permissions};

fn list(permissions: &str) -> Permissions {
    Permissions(permissions.split_whitespace().map(str::to_owned).collect())
}

#[test]
fn a_wildcard_covers_its_own_area_and_no_more() {
    for (held, permission, expected) in [
        ("roster.hire", "roster.hire", true),
        ("roster.hire", "roster.rank", false),
        ("roster.hire", "ROSTER.HIRE", false),
        ("roster", "roster.hire", false),
        ("roster.*", "roster.hire", true),
        ("roster.*", "roster.notes.*", true),
        ("roster.*", "rosters.view", false),
        ("roster.*", "*", false),
        ("ros*", "roster.hire", false),
        ("*", "garage.open", true),
        ("*", "roster.*", true),
        (&OURS.join(" "), "roster.*", false),
        ("", "roster.hire", false),
    ] {
        assert_eq!(list(held).allows(permission), expected, "{held} allows {permission}");
    }
}

#[test]
fn only_the_bare_wildcard_makes_an_admin() {
    for (held, expected) in [("garage.open *", true), ("roster.*", false), (&OURS.join(" "), false)] {
        assert_eq!(list(held).is_admin(), expected, "{held}");
    }
}

#[test]
fn revoking_part_of_a_wildcard_keeps_the_rest_of_ours() {
    for (held, revoked, expected) in [
        ("roster.hire records.view", "roster.hire", "records.view"),
        ("records.view", "roster.hire", "records.view"),
        ("roster.* garage.open", "roster.hire", "garage.open roster.view roster.rank roster.status roster.callsign"),
        ("roster.* records.view", "roster.*", "records.view"),
        ("*", "roster.*", "records.view weapons.edit charges.edit ranks.edit vehicles.edit"),
        ("*", "*", &OURS.join(" ")),
        ("garage.open garage.*", "garage.open", "garage.*"),
        ("*", "garage.open", "*"),
    ] {
        let mut permissions = list(held);
        permissions.revoke(revoked);
        assert_eq!(permissions.0, list(expected).0, "{held} without {revoked}");
    }
}

#[test]
fn revoking_a_wildcard_also_takes_the_parts_that_are_listed_by_name() {
    for (held, revoked, expected) in [
        ("roster.hire records.view roster.rank", "roster.*", "records.view"),
        ("roster.* roster.hire roster.notes rosters.view", "roster.*", "rosters.view"),
        ("* roster.hire", "roster.*", "records.view weapons.edit charges.edit ranks.edit vehicles.edit"),
        ("garage.open garage.keys.* roster.hire", "garage.*", "roster.hire"),
        ("roster.hire garage.open", "*", "roster.hire garage.open"),
    ] {
        let mut permissions = list(held);
        permissions.revoke(revoked);
        assert_eq!(permissions.0, list(expected).0, "{held} without {revoked}");
    }
}

#[test]
fn replacing_our_permissions_keeps_those_of_other_resources() {
    for (held, wanted, expected) in [
        ("roster.hire garage.open", "records.view", "garage.open records.view"),
        ("* roster.* garage.*", "", "garage.*"),
        ("roster.notes", "", "roster.notes"),
        ("roster.* records.view", "records.view roster.*", "roster.* records.view"),
        ("", "garage.open garage.open", "garage.open"),
    ] {
        assert_eq!(list(held).with_ours(&list(wanted).0).0, list(expected).0, "{held} with {wanted}");
    }
}

#[test]
fn only_the_strings_of_a_json_list_grant_anything() {
    for (stored, expected) in [
        (r#"["*", "garage.open"]"#, "* garage.open"),
        (r#"["roster.hire", 5, null, ["*"]]"#, "roster.hire"),
        (r#"{"*": true}"#, ""),
        (r#""*""#, ""),
        (r#"["*""#, ""),
        ("", ""),
    ] {
        assert_eq!(Permissions::from(stored.to_owned()).0, list(expected).0, "{stored}");
    }
}

#[test]
fn broken_text_is_guessed_without_what_it_switches_off() {
    for (stored, expected) in [
        ("*", r#"["*"]"#),
        ("roster.hire, my-mdt.use_radio", r#"["roster.hire","my-mdt.use_radio"]"#),
        ("['roster.*',]", r#"["roster.*"]"#),
        (r#"{"a": true, "*": false, "c": 1, "d": 0, "e": null}"#, r#"["a","c"]"#),
        ("", "[]"),
    ] {
        assert_eq!(Permissions::guess(stored).stored(), expected, "{stored}");
    }
}

#[test]
fn a_permission_that_is_close_to_one_of_ours_is_a_slip() {
    use crate::rules::roster::permissions::Slip::{Certain, Possible};
    for (typed, expected) in [
        ("roster.hier", Some(Certain("roster.hire"))),
        ("Weapons.Edit", Some(Certain("weapons.edit"))),
        ("reports.view", Some(Possible("records.view"))),
        ("charges", Some(Possible("charges.edit"))),
        ("roster", Some(Possible("roster.*"))),
        ("Admin", Some(Possible("*"))),
        ("roster.hire", None),
        ("weapons.*", None),
        ("bolo.edit", None),
    ] {
        assert_eq!(crate::rules::roster::permissions::slip_in(typed), expected, "{typed}");
    }
}

#[test]
fn a_wildcard_that_is_spelled_out_has_lost_only_its_missing_parts() {
    let list = |text: &str| crate::rules::roster::permissions::Permissions(text.split(' ').map(Into::into).collect());
    let whole = list("roster.* bolo.view");
    let spelled = list("roster.view roster.rank roster.status roster.callsign");
    assert_eq!(
        (whole.not_allowed_by(&spelled), spelled.not_allowed_by(&whole)),
        (vec!["roster.hire", "bolo.view"], vec![])
    );
}
