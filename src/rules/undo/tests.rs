//! A row is written here as its kind, its id and its values, as in `Staff 1 identifier=A rank_id=4`. A column that is
//! left out, or has the value `NULL`, is NULL.

use std::collections::BTreeMap;

use self::Fate::{AlreadyUndone, Disabled, Left, Removed, Restored, RestoredWithoutRank};
use super::{
    ChangeKind, LaterChange, LoggedChange, Moment, PlannedUndo, RowKey, UndoPlanner, UndoResult, confine, name_of,
};
use crate::rules::schema::ids::{ChangeId, DepartmentId};
use crate::rules::schema::row::{Edit, RowKind, RowValues};

const FIRST_ROWS: [&str; 7] = [
    "Department 1 job=police title=LSPD linked=0",
    "Rank 1 department_id=1 name=Chief",
    "Rank 2 department_id=1 name=Cadet",
    "Staff 1 identifier=A department_id=1 rank_id=2 status=active",
    "Staff 2 identifier=B department_id=1 rank_id=2 status=fired",
    "Charge 1 code=PC-1 fine=500 file_checksum=7",
    "Weapon 1 serial=S1 owner=A",
];
const HIRE: &str = "Staff 3 identifier=C department_id=1 rank_id=1 status=active";
const DELETE_CADET: [&str; 3] = ["Staff 1 rank_id=NULL", "Staff 2 rank_id=NULL", "Rank 2 deleted"];
const NEW_DEPARTMENT: [&str; 5] = [
    "Department 2 job=bcso linked=1",
    "Template 1 department_id=2 title=Arrest",
    "License 1 department_id=2 title=Hunting",
    "Rank 3 department_id=2 name=Sheriff",
    "Staff 3 identifier=C department_id=2 rank_id=3 status=active",
];

/// An [`UndoResult`] without its reason.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Restored,
    RestoredWithoutRank,
    Removed,
    Disabled,
    Left,
    AlreadyUndone,
}

/// A database and its journal.
struct History {
    rows: BTreeMap<RowKey, RowValues>,
    /// Each change, and whether it is to be undone.
    changes: Vec<(LoggedChange, bool)>,
    safe_to_delete: Vec<RowKind>,
}

impl History {
    fn new() -> Self {
        Self { rows: BTreeMap::new(), changes: Vec::new(), safe_to_delete: RowKind::all().collect() }
            .by_hand(&FIRST_ROWS)
    }

    /// Sets some columns of a row, and makes it if need be. `Rank 2 deleted` deletes one.
    fn write(&mut self, text: &str) -> Edit {
        let words: Vec<_> = text.split(' ').collect();
        let kind = RowKind::all().find(|kind| format!("{kind:?}") == words[0]).unwrap();
        let id = words[1].parse().unwrap();
        let before = self.rows.remove(&(kind, id));
        let after = (words[2] != "deleted").then(|| {
            let columns = || kind.table().value_columns();
            let row = before.clone().unwrap_or_else(|| columns().fold(RowValues::default(), RowValues::with_null));
            words[2..].iter().map(|word| word.split_once('=').unwrap()).fold(row, |row, (name, value)| {
                let column = columns().find(|column| column.as_str() == name).unwrap();
                row.with(column, (value != "NULL").then_some(value))
            })
        });
        self.rows.extend(after.clone().map(|row| ((kind, id), row)));
        Edit { kind, id, before, after }
    }

    /// Changes rows outside the journal.
    fn by_hand(mut self, rows: &[&str]) -> Self {
        for row in rows {
            self.write(row);
        }
        self
    }

    fn logged(mut self, kind: ChangeKind, is_wanted: bool, rows: &[&str]) -> Self {
        let edits = rows.iter().map(|row| self.write(row)).collect();
        let id = ChangeId(i64::try_from(self.changes.len()).unwrap() + 1);
        let department_id = Some(DepartmentId(1));
        self.changes.push((LoggedChange { id, kind, department_id, edits, ..LoggedChange::default() }, is_wanted));
        self
    }

    /// Makes a change that is to be undone.
    fn change(self, rows: &[&str]) -> Self {
        self.logged(ChangeKind::Other, true, rows)
    }

    fn promotion(self, rows: &[&str]) -> Self {
        self.logged(ChangeKind::SetAdmin, true, rows)
    }

    fn import(self, rows: &[&str]) -> Self {
        self.logged(ChangeKind::FromFramework, true, rows)
    }

    fn by_another(self, rows: &[&str]) -> Self {
        self.logged(ChangeKind::Other, false, rows)
    }

    /// Says that the owner has a column in this table, or a table that refers to it.
    fn extended(mut self, kind: RowKind) -> Self {
        self.safe_to_delete.retain(|safe| *safe != kind);
        self
    }

    fn wanted(&self) -> Vec<LoggedChange> {
        self.changes.iter().rev().filter(|(_, is_wanted)| *is_wanted).map(|(change, _)| change.clone()).collect()
    }

    fn undo(&self) -> PlannedUndo {
        let mut planner = UndoPlanner::default();
        planner.respects_others = true;
        planner.safe_to_delete = self.safe_to_delete.clone();
        self.rows.iter().for_each(|((kind, id), row)| planner.add_row(*kind, *id, row.clone()));
        for (change, _) in self.changes.iter().filter(|(_, is_wanted)| !is_wanted) {
            let later = LaterChange { id: change.id, author: "Jo".into() };
            change
                .edits
                .iter()
                .for_each(|edit| planner.add_later_change((edit.kind, edit.id), &edit.changed_columns(), &later));
        }
        super::plan(&self.wanted(), planner, &[], false)
    }

    /// `kept` is how the rows differ from the first ones after the undo.
    #[track_caller]
    fn check(mut self, expected: &[Fate], kept: &[&str]) {
        let PlannedUndo { results, plan, .. } = self.undo();
        let fates = results.iter().map(|(.., result)| match result {
            UndoResult::Restored => Restored,
            UndoResult::RestoredWithoutRank => RestoredWithoutRank,
            UndoResult::Removed => Removed,
            UndoResult::Disabled => Disabled,
            UndoResult::Left(_) => Left,
            UndoResult::AlreadyUndone => AlreadyUndone,
        });
        assert_eq!(fates.collect::<Vec<_>>(), expected);
        for Edit { kind, id, before, after } in plan.edits {
            assert_eq!(self.rows.remove(&(kind, id)), before);
            self.rows.extend(after.map(|row| ((kind, id), row)));
        }
        assert_eq!(self.rows, Self::new().by_hand(kept).rows);
    }
}

#[test]
fn an_edit_gets_its_old_values_back() {
    for edit in [
        "Department 1 job=lspd title=X",
        "Rank 2 name=Worm permissions=[]",
        "Staff 1 rank_id=1 status=fired callsign=LOL",
        "Charge 1 fine=0",
        "Weapon 1 owner=NULL flag=stolen",
    ] {
        History::new().change(&[edit]).check(&[Restored], &[]);
    }
}

#[test]
fn a_row_is_left_only_if_one_of_the_edits_own_columns_has_changed_since() {
    let edited = || History::new().change(&["Staff 1 rank_id=1 callsign=LOL"]);
    edited().by_hand(&["Staff 1 status=on_leave"]).check(&[Restored], &["Staff 1 status=on_leave"]);
    edited().by_another(&["Staff 1 badge_number=7"]).check(&[Restored], &["Staff 1 badge_number=7"]);
    edited().by_hand(&["Staff 1 callsign=lol"]).check(&[Left], &["Staff 1 rank_id=1 callsign=lol"]);
    edited().by_hand(&["Staff 1 deleted"]).check(&[Left], &["Staff 1 deleted"]);
}

#[test]
fn a_value_that_somebody_else_has_set_again_is_left() {
    let fired = History::new().change(&["Staff 1 status=fired"]);
    let again = fired.by_another(&["Staff 1 status=active"]).by_another(&["Staff 1 status=fired"]);
    again.check(&[Left], &["Staff 1 status=fired"]);
    let earlier = History::new().by_another(&["Staff 1 status=on_leave"]).change(&["Staff 1 status=fired"]);
    earlier.check(&[Restored], &["Staff 1 status=on_leave"]);
}

#[test]
fn a_row_that_has_taken_the_id_of_another_is_left() {
    for (edit, other) in [
        ("Staff 1 status=fired", "Staff 1 identifier=Z"),
        ("Rank 1 name=King", "Rank 1 department_id=2"),
        ("Charge 1 fine=0", "Charge 1 code=PC-2"),
        ("Weapon 1 flag=stolen", "Weapon 1 serial=S2"),
    ] {
        History::new().change(&[edit]).by_hand(&[other]).check(&[Left], &[edit, other]);
    }
}

#[test]
fn what_the_resource_changes_by_itself_holds_nothing_up() {
    let promoted = History::new().promotion(&["Staff 1 rank_id=1 awaits_character=1"]);
    promoted.by_hand(&["Staff 1 awaits_character=0"]).check(&[Restored], &["Staff 1 awaits_character=0"]);
    let joined = "Staff 3 first_name=Jo last_name=Doe awaits_character=0";
    History::new().change(&[HIRE]).by_hand(&[joined]).check(&[Removed], &[]);
}

#[test]
fn changes_are_undone_newest_first_and_each_row_is_written_once() {
    let history = History::new().change(&["Staff 1 callsign=X"]).change(&["Staff 1 callsign=Y"]);
    assert_eq!(history.undo().plan.edits.len(), 1);
    history.change(&[HIRE]).change(&["Staff 3 callsign=Z"]).check(&[Restored, Removed, Restored, Restored], &[]);
    let there_and_back = History::new().change(&["Charge 1 fine=0"]).change(&["Charge 1 fine=500"]);
    assert!(there_and_back.undo().plan.edits.is_empty());
}

#[test]
fn a_deleted_rank_comes_back_to_the_holders_who_have_no_other() {
    let deleted = || History::new().change(&DELETE_CADET);
    deleted().check(&[Restored; 3], &[]);
    deleted().by_another(&["Staff 1 rank_id=1"]).check(&[Restored, Left, Restored], &["Staff 1 rank_id=1"]);
}

#[test]
fn a_second_undo_finishes_what_the_first_had_to_leave() {
    let half_undone = History::new().change(&DELETE_CADET).by_hand(&[FIRST_ROWS[2], "Staff 2 rank_id=2"]);
    half_undone.check(&[AlreadyUndone, Restored, AlreadyUndone], &[]);
    History::new().change(&["Charge 1 fine=0"]).by_hand(&["Charge 1 fine=500"]).check(&[Left], &[]);
}

#[test]
fn nothing_is_restored_that_would_refer_to_a_row_that_is_gone() {
    let promoted = History::new().change(&["Staff 1 rank_id=1"]).by_hand(&DELETE_CADET[1..]);
    promoted.check(&[RestoredWithoutRank], &DELETE_CADET);
    let gone = ["Rank 1 deleted", "Department 1 deleted"];
    History::new().change(&gone[..1]).by_hand(&gone[1..]).check(&[Left], &gone);
}

#[test]
fn nothing_is_restored_that_would_collide_with_another_row() {
    for (edit, other) in [
        ("Department 1 job=lspd", "Department 2 job=POLICE"),
        ("Staff 1 identifier=retired9:A status=terminated", "Staff 3 identifier=a department_id=1"),
        ("Weapon 1 deleted", "Weapon 2 serial=S1"),
    ] {
        History::new().change(&[edit]).by_hand(&[other]).check(&[Left], &[edit, other]);
    }
    let elsewhere = "Staff 3 identifier=A department_id=2";
    History::new().change(&["Staff 1 identifier=retired9:A"]).by_hand(&[elsewhere]).check(&[Restored], &[elsewhere]);
}

#[test]
fn a_new_row_is_deleted_unless_it_has_changed_or_is_in_use() {
    let rank = "Rank 3 department_id=1 name=Crony";
    let weapon = "Weapon 2 serial=S2";
    for row in [HIRE, rank, weapon] {
        History::new().change(&[row]).check(&[Removed], &[]);
    }
    for (row, since) in [
        (rank, "Staff 2 rank_id=3"),
        (rank, "Rank 3 name=Deputy"),
        (weapon, "Weapon 2 flag=stolen"),
        (HIRE, "Staff 3 rank_id=2"),
        (HIRE, "Staff 3 status=on_leave"),
    ] {
        History::new().change(&[row]).by_hand(&[since]).check(&[Left], &[row, since]);
    }
    History::new().change(&[rank]).extended(RowKind::Rank).check(&[Left], &[rank]);
}

#[test]
fn a_new_record_that_may_hold_data_becomes_inactive_and_rankless() {
    let hired = || History::new().change(&[HIRE]);
    let disabled = "Staff 3 rank_id=NULL status=inactive";
    hired().extended(RowKind::Staff).check(&[Disabled], &[HIRE, disabled]);
    for since in ["Staff 3 callsign=1-A", "Staff 3 badge_number=7"] {
        hired().by_hand(&[since]).check(&[Disabled], &[HIRE, since, disabled]);
    }
}

#[test]
fn a_new_department_goes_with_its_templates_and_licences_or_else_is_unlinked() {
    let imported = || History::new().import(&NEW_DEPARTMENT);
    imported().check(&[Removed; 3], &[]);
    let unlinked = [&NEW_DEPARTMENT[..3], &["Department 2 linked=0"]].concat();
    for since in [
        "Staff 4 identifier=D department_id=2",
        "Template 1 title=Mine",
        "License 2 department_id=2",
        "Department 2 title=Mine",
    ] {
        imported().by_hand(&[since]).check(&[Removed, Removed, Disabled], &[&unlinked[..], &[since]].concat());
    }
    imported().extended(RowKind::Template).check(&[Removed, Removed, Disabled], &unlinked);
}

#[test]
fn a_promotion_leaves_the_department_and_the_rank_that_it_made() {
    History::new().promotion(&NEW_DEPARTMENT).check(&[Removed], &NEW_DEPARTMENT[..4]);
}

#[test]
fn a_promotions_rank_and_status_go_back_together_or_not_at_all() {
    History::new().promotion(&["Staff 2 rank_id=1 status=active"]).check(&[Restored], &[]);
    for (edit, since) in
        [("Staff 1 rank_id=1", "Staff 1 status=on_leave"), ("Staff 2 status=active", "Staff 2 rank_id=1")]
    {
        History::new().promotion(&[edit]).by_hand(&[since]).check(&[Left], &[edit, since]);
    }
}

#[test]
fn what_is_restored_is_named() {
    let undo =
        History::new().change(&["Staff 1 rank_id=1 status=fired", "Rank 2 name=Worm", HIRE, "Weapon 1 deleted"]).undo();
    let expected = [
        "the rank Cadet: name Cadet (was Worm)",
        "the staff record of A: rank Cadet (was Chief), status active (was fired)",
        "the staff record of C is removed",
        "the weapon S1 is back",
    ];
    assert_eq!(undo.restored, expected);
}

#[test]
fn what_is_left_is_named_with_who_changed_it_and_what_to_type() {
    let new = History::new;
    let again = "by Jo, in change 2. To take that back too, run: mdt_undo 2; mdt_undo 1";
    let fine = ["Charge 1 fine=0"];
    let crony = ["Rank 3 department_id=1 name=Crony"];
    for (history, what, cure) in [
        (new().change(&fine).by_another(&["Charge 1 fine=9"]), "PC-1 is left alone, since it has been changed", again),
        (new().change(&fine).by_another(&["Charge 1 deleted"]), "it has been deleted", again),
        (new().change(&crony).by_another(&["Staff 2 rank_id=3"]), "put to use for the staff record of B", again),
        (
            new().change(&["Staff 1 rank_id=1"]).by_hand(&["Staff 1 rank_id=NULL"]),
            "outside mdt_admin",
            "mdt_setstatus A police <status>.",
        ),
    ] {
        let undo = history.undo();
        assert!(
            matches!(&undo.exceptions[..], [line] if line.contains(what) && line.ends_with(cure)),
            "{:?}",
            undo.exceptions
        );
        assert!(undo.finished().is_empty());
    }
}

#[test]
fn a_rollback_takes_only_what_belongs_to_its_department() {
    let undone = [
        "Staff 1 status=fired",
        "Rank 9 department_id=2",
        "Charge 1 fine=500",
        "Weapon 1 owner=B",
        "Lockout 1 character_id=A",
    ];
    let mut changes = History::new().change(&["Charge 1 fine=0"]).logged(ChangeKind::Undo, true, &undone).wanted();
    confine(&mut changes, DepartmentId(1));
    let kept = changes.iter().map(|change| (change.edits.iter().map(|edit| edit.kind).collect(), change.is_partial));
    assert_eq!(
        kept.collect::<Vec<_>>(),
        [(vec![RowKind::Staff, RowKind::Charge], true), (vec![RowKind::Charge], false)]
    );
}

#[test]
fn a_moment_is_a_span_of_time_or_a_change() {
    for (typed, expected) in [
        ("90m", Moment::MinutesAgo(90)),
        ("3H", Moment::MinutesAgo(180)),
        ("2d", Moment::MinutesAgo(2880)),
        ("17", Moment::Before(ChangeId(17))),
    ] {
        assert_eq!(typed.parse(), Ok(expected));
    }
    for typed in ["", "h", "0m", "-3h", "1.5h", "3w", "3 h", "99999999999d", "٣h"] {
        assert_eq!(typed.parse::<Moment>(), Err(()), "{typed}");
    }
}

#[test]
fn a_row_is_named_as_the_owner_knows_it() {
    for (edit, expected) in [
        ("Department 1 job=lspd", "the department lspd"),
        ("Rank 2 deleted", "the rank Cadet"),
        ("Staff 1 status=fired", "the staff record of A"),
        ("Charge 1 fine=0", "the charge PC-1"),
        ("Weapon 1 owner=B", "the weapon S1"),
    ] {
        assert_eq!(name_of(&History::new().write(edit)), expected);
    }
}
