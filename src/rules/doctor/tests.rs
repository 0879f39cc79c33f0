use super::missing_rights;

#[test]
fn rights_add_up_over_the_lines_and_only_mysql_needs_references() {
    let lines = [
        "GRANT USAGE ON *.* TO `mdt`@`%`",
        "GRANT SELECT, INSERT, CREATE VIEW ON `fivem`.* TO `mdt`@`%`",
        "GRANT UPDATE, DELETE ON *.* TO `mdt`@`%` WITH GRANT OPTION",
        "GRANT `some_role` TO `mdt`@`%`",
    ]
    .map(str::to_owned);
    assert_eq!(missing_rights(&lines, "fivem", true), ["CREATE", "ALTER"]);
    assert_eq!(missing_rights(&lines, "fivem", false), ["CREATE", "ALTER", "REFERENCES"]);
}

#[test]
fn a_grant_counts_only_if_it_covers_the_whole_database() {
    for (target, database, is_covered) in [
        ("*.*", "fivem", true),
        ("`fivem`.*", "fivem", true),
        ("\"fivem\".*", "fivem", true),
        ("`fivem`.*", "fivem2", false),
        ("`fivem2`.*", "fivem", false),
        ("`fivem`.`players`", "fivem", false),
        ("`five%`.*", "fivem_live", true),
        ("`five%`.*", "five", true),
        ("`%live`.*", "fivem_test", false),
        ("`qb_core`.*", "qb-core", true),
        (r"`qb\_core`.*", "qb_core", true),
        (r"`qb\_core`.*", "qb-core", false),
    ] {
        let line = format!("GRANT ALL PRIVILEGES ON {target} TO `mdt`@`%`");
        assert_eq!(missing_rights(&[line], database, false).is_empty(), is_covered, "{target} for {database}");
    }
}
