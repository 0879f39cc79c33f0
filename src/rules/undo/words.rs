//! What an undo says of each row that it restores or leaves.

use super::rows::is_bookkeeping;
use super::{LaterChange, Obstacle, ObstacleKind, RowKey, UndoPlanner, UndoResult};
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::ids::{ChangeId, CharacterId};
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{
    ChargeColumn, DepartmentColumn, LicenseColumn, LockoutColumn, PlateColumn, RankColumn, RemovedChargeColumn,
    StaffColumn, TemplateColumn, WeaponColumn,
};
use crate::text::{excerpt, join, quoted_if_spaced};

/// What stands for a retired id, which means nothing to the owner.
pub const DELETED_CHARACTER: &str = "a deleted character";

/// An edit's row, in words for the owner.
pub fn name_of(edit: &Edit) -> String {
    name_of_row(edit.kind, edit.after.as_ref().or(edit.before.as_ref()))
}

fn name_of_row(kind: RowKind, row: Option<&RowValues>) -> String {
    let (what, column): (_, ColumnName) = match kind {
        RowKind::Department => ("department", DepartmentColumn::Job.into()),
        RowKind::Template => ("template", TemplateColumn::Title.into()),
        RowKind::License => ("licence", LicenseColumn::Title.into()),
        RowKind::Rank => ("rank", RankColumn::Name.into()),
        RowKind::Staff => ("staff record of", StaffColumn::Identifier.into()),
        RowKind::Charge => ("charge", ChargeColumn::Code.into()),
        RowKind::Weapon => ("weapon", WeaponColumn::Serial.into()),
        RowKind::Plate => ("flag on the plate", PlateColumn::Plate.into()),
        RowKind::RemovedCharge => ("removal of the charge", RemovedChargeColumn::Code.into()),
        RowKind::Lockout => ("lockout of", LockoutColumn::CharacterId.into()),
    };
    let name = row.and_then(|row| row.get(column)).unwrap_or_default();
    let is_retired = kind == RowKind::Staff && CharacterId(name.to_owned()).is_retired();
    format!("the {what} {}", if is_retired { DELETED_CHARACTER } else { name })
}

/// What the undo's net edit does to its row. A row that only goes along with another is not named.
pub fn restored(edit: &Edit, rows: &UndoPlanner) -> Option<String> {
    let person =
        join([StaffColumn::FirstName, StaffColumn::LastName].iter().filter_map(|column| edit.get(*column)), " ");
    let name = name_of(edit) + &if person.trim().is_empty() { String::new() } else { format!(" ({})", person.trim()) };
    match (&edit.before, &edit.after) {
        _ if super::goes_with_department(edit.kind) || edit.kind == RowKind::RemovedCharge => return None,
        (Some(_), Some(_)) => {}
        (None, _) => return Some(format!("{name} is back")),
        (_, None) => return Some(format!("{name} is removed")),
    }
    let rank_name = |id| Some(rows.row((RowKind::Rank, id))?.get(RankColumn::Name)?.to_owned());
    Some(format!("{name}: {}", differences(edit, &rank_name)))
}

/// Each value that an edit changes, with the one before it. For a new row it is only the rank.
pub fn differences(edit: &Edit, rank_name: &dyn Fn(i64) -> Option<String>) -> String {
    let describe = |column: ColumnName| {
        let is_rank = Some(column) == edit.kind.reference_to(RowKind::Rank);
        let [old, new] = [&edit.before, &edit.after].map(|row| {
            let row = row.as_ref()?;
            let rank = row.number(column).filter(|_| is_rank).and_then(rank_name);
            Some(excerpt(rank.as_deref().or(row.get(column)).unwrap_or("none"), 120))
        });
        let name = if is_rank { "rank" } else { column.as_str() };
        match (old, new?) {
            (Some(old), new) => Some(format!("{name} {new} (was {old})")),
            (None, new) => is_rank.then(|| format!("hired with the rank {new}")),
        }
    };
    join(edit.changed_columns().into_iter().filter(|column| !is_bookkeeping(*column)).filter_map(describe), ", ")
}

/// The line for a row that is not as it was before the change.
pub fn exception(change: ChangeId, edit: &Edit, result: &UndoResult, rows: &UndoPlanner) -> Option<String> {
    let remark = match result {
        UndoResult::Restored | UndoResult::Removed | UndoResult::AlreadyUndone => return None,
        UndoResult::RestoredWithoutRank => {
            format!("gets no rank, since the one that it had is gone. {}", by_hand(edit, rows))
        }
        UndoResult::Disabled => "stays, since it may hold data added since, and is no longer active or linked.".into(),
        UndoResult::Left(obstacle) => format!("is left alone, since {}", explain(change, edit, obstacle, rows)),
    };
    Some(format!("Change {change}: {} {remark}", name_of(edit)))
}

fn explain(change: ChangeId, edit: &Edit, Obstacle { kind, cause }: &Obstacle, rows: &UndoPlanner) -> String {
    let other = |key: &RowKey| name_of_row(key.0, rows.row(*key));
    let what = match kind {
        ObstacleKind::Changed => "it has been changed".to_owned(),
        ObstacleKind::Deleted => "it has been deleted".to_owned(),
        ObstacleKind::UsedBy(key) => format!("it has been put to use for {}", other(key)),
        ObstacleKind::NameTakenBy(key) => format!("its place has been given to {}", other(key)),
        ObstacleKind::DepartmentDeleted => {
            return "its department has been deleted. mdt_setadmin makes a new one.".into();
        }
        ObstacleKind::CharacterDeleted => return "the character has been deleted.".into(),
        ObstacleKind::MayHoldData => {
            return "its table has columns of yours, or one of your tables refers to it. Delete it in a database \
                    client if it holds nothing of yours."
                .into();
        }
    };
    match cause {
        Some(LaterChange { id, author }) => {
            format!("{what} by {author}, in change {id}. To take that back too, run: mdt_undo {id}; mdt_undo {change}")
        }
        None => format!("{what}, by an undo or outside mdt_admin. {}", by_hand(edit, rows)),
    }
}

/// How to set a row without an undo.
fn by_hand(edit: &Edit, rows: &UndoPlanner) -> String {
    let department = edit.id_of(RowKind::Department).and_then(|id| rows.row((RowKind::Department, id)));
    let job = quoted_if_spaced(department.and_then(|row| row.get(DepartmentColumn::Job)).unwrap_or("<job>"));
    let id = quoted_if_spaced(
        edit.get(StaffColumn::Identifier).or(edit.get(LockoutColumn::CharacterId)).unwrap_or_default(),
    );
    match edit.kind {
        RowKind::Staff => format!("To set it, run mdt_setrank {id} {job} <rank> or mdt_setstatus {id} {job} <status>."),
        RowKind::Department => format!("To set it, run mdt_setdepartment {job}."),
        RowKind::Lockout => format!("To set it, run mdt_lockout {id}, with or without --off."),
        RowKind::Rank | RowKind::Charge | RowKind::RemovedCharge | RowKind::Weapon | RowKind::Plate => {
            "An admin can set it in the terminal.".to_owned()
        }
        RowKind::Template | RowKind::License => "Set it in a database client.".to_owned(),
    }
}

/// The line for a lockout that is removed while another one still covers the player.
pub fn remaining_lockout(edit: &Edit, rows: &UndoPlanner) -> Option<String> {
    Some(format!(
        "The player stays locked out, by another change. To end that too, run: mdt_lockout {} --off",
        quoted_if_spaced(rows.other_lockout(edit)?)
    ))
}
