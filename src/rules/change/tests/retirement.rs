use crate::rules::change::retirement::{Leftovers, plan, retired_id};
use crate::rules::schema::ids::{ChangeId, CharacterId};
use crate::rules::schema::row::{RowKind, RowValues};
use crate::rules::schema::tables::{StaffColumn, WeaponColumn};

#[test]
fn a_retired_id_has_the_changes_number_and_fits_its_column() {
    for (id, expected) in
        [("char1:aa".into(), "retired12:char1:aa".into()), ("é".repeat(100), format!("retired12:{}", "é".repeat(90)))]
    {
        assert_eq!(retired_id(&CharacterId(id), ChangeId(12)), CharacterId(expected));
    }
}

#[test]
fn records_and_weapons_move_to_the_retired_id_and_the_records_are_terminated() {
    let leftovers = Leftovers { record_ids: vec![3, 4], weapon_ids: vec![3], has_job_state: true };
    let plan = plan(&CharacterId("a".into()), &CharacterId("retired1:a".into()), &leftovers);
    let record = RowValues::default()
        .with(StaffColumn::Identifier, Some("retired1:a"))
        .with(StaffColumn::Status, Some("terminated"));
    let weapon = RowValues::default().with(WeaponColumn::Owner, Some("retired1:a"));
    let edits: Vec<_> = plan.edits.iter().map(|edit| (edit.kind, edit.id, edit.after.as_ref().unwrap())).collect();
    assert_eq!(edits, [(RowKind::Staff, 3, &record), (RowKind::Staff, 4, &record), (RowKind::Weapon, 3, &weapon)]);
    assert!(plan.summary().contains("2 staff record(s) and 1 weapon(s)"));
    // The job is the new character's, so the old one's termination must not take it.
    assert!(plan.job_changes.is_empty());
}
