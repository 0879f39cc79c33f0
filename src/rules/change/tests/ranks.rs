use super::*;

fn many(count: usize) -> String {
    (0..count).map(|number| format!("other.{number}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_new_rank_without_a_priority_goes_below_all_others() {
    let lowest = i64::from(i32::MIN);
    for (priorities, expected) in
        [(&[][..], 0), (&[100, 5], 0), (&[100, 0], -1), (&[-7, 3], -8), (&[lowest + 1], lowest)]
    {
        let station = priorities.iter().fold(Station::bare(), |station, priority| station.rank("Old", *priority, ""));
        check(&station, [(CONSOLE, create_rank(named("New")), &format!("new Rank 50: 1|New|{expected}|[]|NULL|NULL"))]);
    }
}

#[test]
fn below_the_lowest_priority_there_is_no_room() {
    check(
        &Station::bare().rank("Worm", i32::MIN.into(), ""),
        [
            (CONSOLE, create_rank(named("New")), "There is no room for the rank \"New\" below the others..."),
            (CONSOLE, create_rank(priority(3)), "new Rank 50: 1|New|3|[]|NULL|NULL"),
            (CONSOLE, update_rank(1, named("Slug")), "Rank 1: name=Slug"),
        ],
    );
}

#[test]
fn a_rank_needs_a_name_that_its_department_does_not_have() {
    check(
        &Station::staffed().rank("Cadet", 1, ""),
        [
            (CONSOLE, Change::CreateRank(RankFields::default()), "data.name is missing."),
            (CONSOLE, create_rank(named("CADET")), "RankNameTaken { name: CADET }"),
            (CONSOLE, update_rank(3, named("chief")), "RankNameTaken { name: chief }"),
            (CONSOLE, update_rank(1, named("CHIEF")), "Rank 1: name=CHIEF"),
            (CONSOLE, update_rank(1, named("Director")), "Rank 1: name=Director"),
            (CONSOLE, update_rank(7, priority(2)), "Rank 7: priority=2"),
            (CONSOLE, update_rank(6, priority(2)), "Gone(Rank 6 is not a rank of department 1.)"),
        ],
    );
}

#[test]
fn a_department_has_at_most_100_ranks() {
    for (count, expected) in [(99, "new Rank..."), (100, "TooManyRanks { limit: 100, job: police }")] {
        let station = (0..count).fold(Station::bare(), |station, priority| station.rank("Old", priority, ""));
        check(&station, [(CONSOLE, create_rank(named("New")), expected)]);
    }
}

#[test]
fn a_rank_gets_at_most_200_permissions_but_keeps_more() {
    check(
        &Station::bare().rank("Crowded", 1, &many(250)),
        [
            (CONSOLE, create_rank(permissions(&many(200))), "new Rank..."),
            (CONSOLE, create_rank(permissions(&many(201))), "A rank can have 200 permissions."),
            (CONSOLE, update_rank(1, named("Full")), "Rank 1: name=Full"),
            (CONSOLE, update_rank(1, permissions("one.more")), "A rank can have 200 permissions."),
        ],
    );
}

#[test]
fn other_resources_permissions_survive_until_they_are_revoked_by_name() {
    let revoking = |revoked, fields| update_rank(5, RankFields { revoked: words(revoked), ..fields });
    check(
        &Station::staffed(),
        [
            ("CAPTAIN", update_rank(5, named("Typist")), "Rank 5: name=Typist"),
            (
                "CAPTAIN",
                update_rank(5, permissions("roster.view")),
                r#"Rank 5: permissions=["bolo.edit","roster.view"]"#,
            ),
            (CONSOLE, update_rank(5, permissions("")), r#"Rank 5: permissions=["bolo.edit"]"#),
            (CONSOLE, revoking("bolo.edit", permissions("a.b")), r#"Rank 5: permissions=["a.b"]"#),
            (CONSOLE, revoking("a.b", permissions("a.b")), r#"Rank 5: permissions=["bolo.edit"]"#),
        ],
    );
}

#[test]
fn a_deleted_rank_is_taken_from_its_holders_former_ones_too() {
    check(
        &Station::staffed(),
        [
            ("CAPTAIN", Change::DeleteRank(RankId(4)), "Staff 4: rank_id=NULL; Staff 7: rank_id=NULL; delete Rank 4"),
            (CONSOLE, Change::DeleteRank(RankId(6)), "Gone..."),
        ],
    );
}
