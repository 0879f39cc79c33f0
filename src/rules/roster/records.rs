//! Changes to the records that all departments share: weapons and charges.

use super::{Authority, Snapshot, gone};
use crate::failure::{Outcome, Refusal};
use crate::rules::charges::Charge;
use crate::rules::ids::CharacterId;
use crate::rules::permissions::{EDIT_CHARGES, EDIT_WEAPONS};
use crate::rules::plan::Plan;
use crate::rules::row::RowKind;
use crate::rules::weapons::{RegisteredWeapon, Weapon};

/// The fields to change. One that is `None` stays as it is, and `Some(None)` clears it.
#[derive(Default)]
#[expect(clippy::option_option, reason = "a field is left, cleared or set")]
pub struct WeaponFields {
    pub model: Option<String>,
    pub owner: Option<Option<CharacterId>>,
    pub flag: Option<Option<String>>,
}

/// The fields to change. One that is `None` stays as it is.
#[derive(Default)]
pub struct ChargeFields {
    pub title: Option<String>,
    pub description: Option<String>,
    pub fine: Option<i64>,
    pub months: Option<i64>,
}

fn authorise(snapshot: &Snapshot, authority: Authority, permission: &str) -> Outcome {
    if authority.0.is_none() { Ok(()) } else { authority.require_of_records(snapshot.department()?, permission) }
}

pub fn register_weapon(
    plan: &mut Plan,
    snapshot: &Snapshot,
    authority: Authority,
    weapon: &Weapon,
) -> Outcome<RegisteredWeapon> {
    authorise(snapshot, authority, EDIT_WEAPONS)?;
    let Weapon { serial, model, owner } = weapon.clone();
    if snapshot.weapon.is_some() {
        return Err(Refusal::SerialTaken { serial }.into());
    }
    plan.step(
        "register",
        "Registered",
        format!("the {model} {serial} to {}", owner.as_ref().map_or("nobody", |owner| &owner.0)),
    );
    let weapon = RegisteredWeapon { id: snapshot.free_id(RowKind::Weapon), serial, model, owner, flag: None };
    plan.change(None, Some(&weapon));
    Ok(weapon)
}

pub fn update_weapon(
    plan: &mut Plan,
    snapshot: &Snapshot,
    authority: Authority,
    serial: &str,
    fields: &WeaponFields,
) -> Outcome<RegisteredWeapon> {
    authorise(snapshot, authority, EDIT_WEAPONS)?;
    let before = snapshot.weapon.as_ref().ok_or_else(|| gone(format!("No weapon has the serial {serial}.")))?;
    let after = RegisteredWeapon {
        model: fields.model.as_ref().unwrap_or(&before.model).clone(),
        owner: fields.owner.as_ref().unwrap_or(&before.owner).clone(),
        flag: fields.flag.as_ref().unwrap_or(&before.flag).clone(),
        ..before.clone()
    };
    plan.change(Some(before), Some(&after));
    describe(plan, &format!("weapon {}", before.serial));
    Ok(after)
}

pub fn update_charge(
    plan: &mut Plan,
    snapshot: &Snapshot,
    authority: Authority,
    code: &str,
    fields: &ChargeFields,
) -> Outcome<Charge> {
    authorise(snapshot, authority, EDIT_CHARGES)?;
    let before = snapshot.charge.as_ref().ok_or_else(|| gone(format!("No charge has the code {code}.")))?;
    let after = Charge {
        title: fields.title.as_ref().unwrap_or(&before.title).clone(),
        description: fields.description.as_ref().unwrap_or(&before.description).clone(),
        fine: fields.fine.unwrap_or(before.fine),
        months: fields.months.unwrap_or(before.months),
        ..before.clone()
    };
    plan.change(Some(before), Some(&after));
    describe(plan, &format!("charge {}", before.code));
    Ok(after)
}

/// Adds a step for each column that the plan's one edit changes.
fn describe(plan: &mut Plan, row: &str) {
    let Some(edit) = plan.edits.first().cloned() else { return };
    let changed = edit.changed_columns();
    for column in edit.kind.table().value_columns().filter(|column| changed.contains(column)) {
        let [old, new] = [&edit.before, &edit.after]
            .map(|values| values.as_ref().and_then(|values| values.get(column)).unwrap_or("none"));
        plan.step("change", "Changed", format!("the {} of {row} from {old} to {new}", column.as_str()));
    }
}
