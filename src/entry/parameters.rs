//! The types of the exports' arguments. Each refuses a wrong value with what it must be.

use serde::Deserialize;
use serde::de::{Deserializer, Error};
use serde_json::Value;

use crate::failure::{Outcome, fail};
use crate::features::weapons::registration::model_of;
use crate::host::Source;
use crate::host::wire::{self, Complaint};
use crate::rules::change::{ChargeFields, OfficerFields, PlateFields, RankFields, WeaponFields};
use crate::rules::plates::{PLATE_WIDTH, is_valid_plate};
use crate::rules::schema::tables::{
    CODE_WIDTH, DESCRIPTION_WIDTH, LINE_WIDTH, NAME_WIDTH, PLATE_FLAGS, STATUSES, WEAPON_FLAGS,
};
use crate::rules::weapons::Weapon;
use crate::rules::{CharacterId, RankId, Status};
use crate::state::State;
use crate::text::{is_blank, length};

/// Text that is trimmed, and not blank.
pub struct Word(pub String);

/// Text as it was given, of at most `WIDTH` characters.
pub struct LimitedText<const WIDTH: usize>(pub String);

#[derive(Clone, Copy)]
pub struct Id(pub i64);

/// A server id. Anything else is refused, never taken for having no actor.
#[derive(Clone, Copy, Deserialize)]
pub struct Actor(pub Source);

/// A whole number from `LEAST` up to what a column of either sign holds.
struct Whole<const LEAST: i32>(i64);

pub type Reason = LimitedText<LINE_WIDTH>;

/// A plate that the game could show.
pub struct Plate(pub String);

struct KnownStatus(Status);

/// A value, or `false` to clear the field, since a Lua table cannot hold a nil.
struct OrCleared<T>(Option<T>);

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer).ok().map(|text| text.trim().to_owned());
        let text = text.filter(|text| !is_blank(text) && length(text) <= NAME_WIDTH);
        text.map(Self).ok_or_else(|| D::Error::custom(format_args!("text of 1 to {NAME_WIDTH} characters")))
    }
}

impl<'de, const WIDTH: usize> Deserialize<'de> for LimitedText<WIDTH> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer).ok().filter(|text| length(text) <= WIDTH);
        text.map(Self).ok_or_else(|| D::Error::custom(format_args!("text of at most {WIDTH} characters")))
    }
}

impl<'de> Deserialize<'de> for Plate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let plate = String::deserialize(deserializer)
            .ok()
            .filter(|plate| is_valid_plate(plate) && plate.trim().len() <= PLATE_WIDTH);
        plate.map(Self).ok_or_else(|| {
            D::Error::custom(format_args!("text of 1 to {PLATE_WIDTH} Latin letters, digits and spaces"))
        })
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        i64::deserialize(deserializer)
            .ok()
            .filter(|id| *id > 0)
            .map(Self)
            .ok_or_else(|| D::Error::custom("a positive whole number"))
    }
}

impl<'de, const LEAST: i32> Deserialize<'de> for Whole<LEAST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let amount = i32::deserialize(deserializer).ok().filter(|amount| *amount >= LEAST);
        amount
            .map(|amount| Self(amount.into()))
            .ok_or_else(|| D::Error::custom(format_args!("a whole number from {LEAST} to {}", i32::MAX)))
    }
}

impl<'de> Deserialize<'de> for KnownStatus {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let status = String::deserialize(deserializer).ok().filter(|status| STATUSES.contains(&status.as_str()));
        status.map(|status| Self(status.as_str().into())).ok_or_else(|| D::Error::unknown_variant("", STATUSES))
    }
}

impl<'de, T: serde::de::DeserializeOwned> Deserialize<'de> for OrCleared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        if value == false {
            return Ok(Self(None));
        }
        wire::read(value).map(|value| Self(Some(value))).map_err(|mismatch| match mismatch.complaint {
            Complaint::MustBe(wanted) => D::Error::custom(wanted),
            Complaint::UnknownKey { .. } | Complaint::Missing => D::Error::custom("text, a number or false"),
        })
    }
}

/// The `MdtFields` of `types/mdt_admin.lua`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OfficerData {
    pub actor: Option<Actor>,
    first_name: Option<LimitedText<NAME_WIDTH>>,
    last_name: Option<LimitedText<NAME_WIDTH>>,
    callsign: Option<OrCleared<LimitedText<CODE_WIDTH>>>,
    badge_number: Option<OrCleared<LimitedText<CODE_WIDTH>>>,
    rank_id: Option<OrCleared<Id>>,
    status: Option<KnownStatus>,
    pub reason: Option<Reason>,
}

impl From<OfficerData> for OfficerFields {
    fn from(fields: OfficerData) -> Self {
        let code = |given: OrCleared<LimitedText<CODE_WIDTH>>| given.0.map(|text| text.0);
        Self {
            first_name: fields.first_name.map(|text| text.0),
            last_name: fields.last_name.map(|text| text.0),
            callsign: fields.callsign.map(code),
            badge_number: fields.badge_number.map(code),
            rank_id: fields.rank_id.map(|given| given.0.map(|id| RankId(id.0))),
            status: fields.status.map(|status| status.0),
        }
    }
}

/// An actor given as `{ actor = source }`, perhaps with a reason, or as the server id alone.
#[derive(Default)]
pub struct Acting(pub Option<Actor>, pub Option<Reason>);

impl<'de> Deserialize<'de> for Acting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct ActorTable {
            actor: Option<Actor>,
            reason: Option<Reason>,
        }
        let value = Value::deserialize(deserializer)?;
        let acting = if wire::is_map(&value) {
            wire::read(value).map(|table: ActorTable| Self(table.actor, table.reason))
        } else {
            wire::read(value).map(|actor| Self(actor, None))
        };
        acting.map_err(|_| D::Error::custom("a table of the form { actor = source }"))
    }
}

/// The `MdtRankFields` of `types/mdt_admin.lua`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RankData {
    pub actor: Option<Actor>,
    name: Option<Word>,
    priority: Option<Whole<{ i32::MIN }>>,
    permissions: Option<Vec<Word>>,
    revoke: Option<Vec<Word>>,
}

impl From<RankData> for RankFields {
    fn from(fields: RankData) -> Self {
        let words = |list: Vec<Word>| list.into_iter().map(|word| word.0).collect();
        Self {
            name: fields.name.map(|name| name.0),
            priority: fields.priority.map(|priority| priority.0),
            permissions: fields.permissions.map(words),
            granted: Vec::new(),
            revoked: fields.revoke.map(words).unwrap_or_default(),
        }
    }
}

#[derive(Deserialize)]
pub struct NewWeapon {
    serial: Word,
    model: Word,
    owner: Option<Word>,
}

impl From<NewWeapon> for Weapon {
    fn from(fields: NewWeapon) -> Self {
        Self { serial: fields.serial.0, model: fields.model.0, owner: fields.owner.map(|owner| CharacterId(owner.0)) }
    }
}

/// The `MdtWeaponFields` of `types/mdt_admin.lua`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WeaponData {
    pub actor: Option<Actor>,
    model: Option<Word>,
    owner: Option<OrCleared<Word>>,
    flag: Option<OrCleared<Word>>,
}

impl WeaponData {
    /// Checks the fields, and turns a model that is a label into its hash name.
    pub fn fields(self, state: &State) -> Outcome<WeaponFields> {
        let flag = self.flag.map(|given| given.known_flag(WEAPON_FLAGS)).transpose()?;
        let model = self.model.map(|model| model_of(state, &model.0)).transpose()?;
        Ok(WeaponFields { model, owner: self.owner.map(|given| given.0.map(|word| CharacterId(word.0))), flag })
    }
}

/// The `MdtChargeFields` of `types/mdt_admin.lua`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChargeData {
    pub actor: Option<Actor>,
    title: Option<Word>,
    description: Option<LimitedText<DESCRIPTION_WIDTH>>,
    fine: Option<Whole<0>>,
    months: Option<Whole<0>>,
}

impl From<ChargeData> for ChargeFields {
    fn from(data: ChargeData) -> Self {
        Self {
            title: data.title.map(|word| word.0),
            description: data.description.map(|text| text.0),
            fine: data.fine.map(|amount| amount.0),
            months: data.months.map(|amount| amount.0),
        }
    }
}

/// The `MdtPlateFields` of `types/mdt_admin.lua`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlateData {
    pub actor: Option<Actor>,
    flag: Option<OrCleared<Word>>,
    note: Option<OrCleared<LimitedText<LINE_WIDTH>>>,
}

impl PlateData {
    pub fn fields(self) -> Outcome<PlateFields> {
        let note = self.note.map(|given| given.0.map(|text| text.0).filter(|text| !is_blank(text)));
        Ok(PlateFields { flag: self.flag.map(|given| given.known_flag(PLATE_FLAGS)).transpose()?, note })
    }
}

impl OrCleared<Word> {
    fn known_flag(self, known: &[&str]) -> Outcome<Option<String>> {
        match self.0 {
            Some(Word(flag)) if !known.contains(&flag.as_str()) => {
                fail!("data.flag must be false or one of: {}.", known.join(", "))
            }
            flag => Ok(flag.map(|word| word.0)),
        }
    }
}
