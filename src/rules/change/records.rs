//! Changes to the records that all departments share: weapons, charges and flagged plates.

use super::{ChangePlanner, gone};
use crate::failure::{Outcome, Refusal, fail};
use crate::rules::penal_code::{Charge, Removal};
use crate::rules::plates::{FlaggedPlate, plate_key};
use crate::rules::roster::permissions::{EDIT_CHARGES, EDIT_VEHICLES, EDIT_WEAPONS};
use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::row::RowKind;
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

/// The fields to change. One that is `None` stays as it is, and `Some(None)` clears it. The note goes with the flag.
#[expect(clippy::option_option, reason = "a field is left, cleared or set")]
pub struct PlateFields {
    pub flag: Option<Option<String>>,
    pub note: Option<Option<String>>,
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

    pub(super) fn unregister_weapon(&mut self, serial: &str) -> Outcome<RegisteredWeapon> {
        self.require_of_records(EDIT_WEAPONS)?;
        let weapon =
            self.snapshot.weapon.as_ref().ok_or_else(|| gone(format!("No weapon has the serial {serial}.")))?;
        self.plan.change(Some(weapon), None);
        self.plan.step("unregister", format!("the {} {}", weapon.model, weapon.serial));
        Ok(weapon.clone())
    }

    pub(super) fn add_charge(&mut self, charge: &Charge) -> Outcome<Charge> {
        self.require_of_records(EDIT_CHARGES)?;
        if self.snapshot.charge.is_some() {
            return Err(Refusal::CodeTaken { code: charge.code.clone() }.into());
        }
        let charge = Charge { id: Some(self.snapshot.free_id(RowKind::Charge)), ..charge.clone() };
        self.plan.change(None, Some(&charge));
        self.plan.change(self.snapshot.removal.as_ref(), None);
        self.plan.step("add", format!("charge {} ({})", charge.code, charge.title));
        Ok(charge)
    }

    pub(super) fn remove_charge(&mut self, code: &str) -> Outcome<Charge> {
        self.require_of_records(EDIT_CHARGES)?;
        let charge = self.snapshot.charge.as_ref().ok_or_else(|| gone(format!("No charge has the code {code}.")))?;
        self.plan.change(Some(charge), None);
        let removal = Removal { id: self.snapshot.free_id(RowKind::RemovedCharge), code: charge.code.clone() };
        self.plan.change(None, Some(&removal).filter(|_| self.snapshot.removal.is_none()));
        self.plan.step("remove", format!("charge {} ({})", charge.code, charge.title));
        Ok(charge.clone())
    }

    pub(super) fn update_plate(&mut self, plate: &str, fields: &PlateFields) -> Outcome {
        self.require_of_records(EDIT_VEHICLES)?;
        let before = self.snapshot.plate.as_ref();
        let plate = plate_key(plate);
        let flag = fields.flag.clone().unwrap_or_else(|| before?.flag.clone());
        let note = fields.note.clone().unwrap_or_else(|| before?.note.clone());
        let Some(named) = flag.clone() else {
            if fields.flag.is_none() && note.is_some() {
                fail!(
                    "The plate {plate} has no flag, so it can have no note. Give data.flag too. Nothing was changed."
                );
            }
            if self.plan.change(before, None) {
                self.plan.step("clear", format!("the flag of plate {plate}"));
            }
            return Ok(());
        };
        let object =
            format!("plate {plate} as {named}{}", note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default());
        let id = before.map_or(self.snapshot.free_id(RowKind::Plate), |before| before.id);
        if self.plan.change(before, Some(&FlaggedPlate { id, plate, flag, note })) {
            self.plan.step("flag", object);
        }
        Ok(())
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
