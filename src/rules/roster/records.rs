//! Changes to the records that all departments share: weapons and charges.

use super::{ChangePlanner, gone};
use crate::failure::{Outcome, Refusal};
use crate::rules::charges::Charge;
use crate::rules::ids::CharacterId;
use crate::rules::permissions::{EDIT_CHARGES, EDIT_WEAPONS};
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

impl ChangePlanner<'_> {
    pub(super) fn register_weapon(&mut self, weapon: &Weapon) -> Outcome<RegisteredWeapon> {
        self.require_of_records(EDIT_WEAPONS)?;
        let Weapon { serial, model, owner } = weapon.clone();
        if self.snapshot.weapon.is_some() {
            return Err(Refusal::SerialTaken { serial }.into());
        }
        self.plan
            .step("register", format!("the {model} {serial} to {}", owner.as_ref().map_or("nobody", |owner| &owner.0)));
        let weapon = RegisteredWeapon { id: self.snapshot.free_id(RowKind::Weapon), serial, model, owner, flag: None };
        self.plan.change(None, Some(&weapon));
        Ok(weapon)
    }

    pub(super) fn update_weapon(&mut self, serial: &str, fields: &WeaponFields) -> Outcome<RegisteredWeapon> {
        self.require_of_records(EDIT_WEAPONS)?;
        let before =
            self.snapshot.weapon.as_ref().ok_or_else(|| gone(format!("No weapon has the serial {serial}.")))?;
        let after = RegisteredWeapon {
            model: fields.model.as_ref().unwrap_or(&before.model).clone(),
            owner: fields.owner.as_ref().unwrap_or(&before.owner).clone(),
            flag: fields.flag.as_ref().unwrap_or(&before.flag).clone(),
            ..before.clone()
        };
        self.plan.change(Some(before), Some(&after));
        self.describe_columns(&format!("weapon {}", before.serial));
        Ok(after)
    }

    pub(super) fn update_charge(&mut self, code: &str, fields: &ChargeFields) -> Outcome<Charge> {
        self.require_of_records(EDIT_CHARGES)?;
        let before = self.snapshot.charge.as_ref().ok_or_else(|| gone(format!("No charge has the code {code}.")))?;
        let after = Charge {
            title: fields.title.as_ref().unwrap_or(&before.title).clone(),
            description: fields.description.as_ref().unwrap_or(&before.description).clone(),
            fine: fields.fine.unwrap_or(before.fine),
            months: fields.months.unwrap_or(before.months),
            ..before.clone()
        };
        self.plan.change(Some(before), Some(&after));
        self.describe_columns(&format!("charge {}", before.code));
        Ok(after)
    }

    fn require_of_records(&self, permission: &str) -> Outcome {
        if self.authority.0.is_none() {
            Ok(())
        } else {
            self.authority.require_of_records(self.snapshot.department()?, permission)
        }
    }

    /// Adds a step for each column that the plan's one edit changes.
    fn describe_columns(&mut self, row: &str) {
        let Some(edit) = self.plan.edits.first().cloned() else { return };
        let changed = edit.changed_columns();
        for column in edit.kind.table().value_columns().filter(|column| changed.contains(column)) {
            let [old, new] = [&edit.before, &edit.after]
                .map(|values| values.as_ref().and_then(|values| values.get(column)).unwrap_or("none"));
            self.plan.step("change", format!("the {} of {row} from {old} to {new}", column.as_str()));
        }
    }
}
