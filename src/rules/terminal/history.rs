//! A change in a player's language. The history's own summary is English, so the words are made from the journal.

use std::collections::HashMap;

use super::screen::{Text, money, named, phrase, plain};
use crate::rules::link::JobChange;
use crate::rules::roster::department::Rank;
use crate::rules::roster::permissions::Permissions;
use crate::rules::schema::columns::{ColumnName, ColumnSet};
use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{
    ChargeColumn, DepartmentColumn, LockoutColumn, PLATE_FLAGS, PlateColumn, RankColumn, STATUSES, StaffColumn,
    WEAPON_FLAGS, WeaponColumn,
};
use crate::rules::undo::LoggedChange;

/// What gives names to the ids in a journal.
pub struct Narrator<'a> {
    pub ranks: &'a [Rank],
    /// Characters' names, by the key of their id.
    pub names: &'a HashMap<String, String>,
    pub weapon_label: &'a dyn Fn(&str) -> String,
}

impl Narrator<'_> {
    /// What was done, to follow the name of who did it. It is `None` if the journal has nothing to tell.
    pub fn tell(&self, change: &LoggedChange) -> Option<Text> {
        // What a deleted rank or department takes with it needs no words.
        let deleted_parent = change.edits.iter().find(|edit| edit.kind.is_parent() && edit.after.is_none());
        let mut parts: Vec<_> = match deleted_parent {
            Some(edit) => self.tell_edit(edit),
            None if change.is_partial => vec![phrase("history.many")],
            None => change.edits.iter().flat_map(|edit| self.tell_edit(edit)).collect(),
        };
        if parts.is_empty() {
            parts.extend(change.jobs.iter().map(|job| self.tell_job(job)));
        }
        (!parts.is_empty()).then_some(Text::Parts { parts })
    }

    fn tell_job(&self, job: &JobChange) -> Text {
        match job.after {
            Some(grade) => phrase("history.grade").with(self.person(&job.id.0)).with(plain(grade)),
            None => phrase("history.no_job").with(self.person(&job.id.0)),
        }
    }

    fn tell_edit(&self, edit: &Edit) -> Vec<Text> {
        let text = |column: ColumnName| plain(edit.get(column).unwrap_or_default());
        let (made, deleted, name) = match edit.kind {
            RowKind::Department => {
                ("history.department_made", "history.department_deleted", text(DepartmentColumn::Job.into()))
            }
            RowKind::Rank => ("history.rank_made", "history.rank_deleted", text(RankColumn::Name.into())),
            RowKind::Staff => ("history.hired", "history.record_deleted", staff_name(edit)),
            RowKind::Charge => ("history.charge_made", "history.charge_deleted", text(ChargeColumn::Code.into())),
            RowKind::Weapon => ("history.weapon_made", "history.weapon_deleted", text(WeaponColumn::Serial.into())),
            RowKind::Plate => ("history.plate_made", "history.plate_deleted", text(PlateColumn::Plate.into())),
            RowKind::Lockout => (
                "history.lockout_made",
                "history.lockout_deleted",
                self.person(edit.get(LockoutColumn::CharacterId).unwrap_or_default()),
            ),
            RowKind::Template | RowKind::License | RowKind::RemovedCharge => return Vec::new(),
        };
        let (before, after) = match (&edit.before, &edit.after) {
            (Some(before), Some(after)) => (before, after),
            (None, Some(row)) if edit.kind == RowKind::Staff => {
                return vec![phrase(made).with(name).with(self.rank(row.get(StaffColumn::RankId)))];
            }
            (None, Some(row)) if edit.kind == RowKind::Plate => {
                return vec![phrase(made).with(name).with(named(
                    "flag",
                    row.get(PlateColumn::Flag).unwrap_or_default(),
                    PLATE_FLAGS,
                ))];
            }
            (None, _) => return vec![phrase(made).with(name)],
            (_, None) => return vec![phrase(deleted).with(name)],
        };
        let changed = edit.changed_columns();
        let fields = fields_of(edit.kind).into_iter().filter(|(column, ..)| changed.contains(column));
        let tell_field = |(column, key, form)| {
            let [old, new] = [before, after].map(|row| self.value(row.get(column), form));
            phrase("history.changed").with(phrase(key)).with(name.clone()).with(old).with(new)
        };
        fields.map(tell_field).chain(permission_changes(&name, before, after)).collect()
    }

    fn value(&self, stored: Option<&str>, form: ValueForm) -> Text {
        match (stored.filter(|text| !text.is_empty()), form) {
            (stored, ValueForm::Rank) => self.rank(stored),
            (None, _) => phrase("history.nothing"),
            (Some(id), ValueForm::Person) => self.person(id),
            (Some(model), ValueForm::Weapon) => plain((self.weapon_label)(model)),
            (Some(amount), ValueForm::Money) => amount.parse().map_or_else(|_| plain(amount), money),
            (Some(value), ValueForm::Choice(group, known)) => named(group, value, known),
            (Some(text), ValueForm::Plain) => plain(text),
        }
    }

    fn rank(&self, id: Option<&str>) -> Text {
        let Some(id) = id else { return phrase("roster.no_rank") };
        let rank = self.ranks.iter().find(|rank| rank.id.to_string() == id);
        rank.map_or_else(|| phrase("history.lost_rank"), |rank| plain(&rank.name))
    }

    fn person(&self, id: &str) -> Text {
        plain(self.names.get(&CharacterId(id.to_owned()).key()).map_or(id, String::as_str))
    }
}

/// How a column's value is shown.
#[derive(Clone, Copy)]
enum ValueForm {
    Plain,
    Money,
    Rank,
    Person,
    Weapon,
    /// One of these values, whose locale keys are in this group.
    Choice(&'static str, &'static [&'static str]),
}

/// The columns that are worth telling of, each with its locale key.
fn fields_of(kind: RowKind) -> Vec<(ColumnName, &'static str, ValueForm)> {
    use ValueForm::{Choice, Money, Person, Plain};
    fn all<C: ColumnSet>(
        field: fn(C) -> Option<(&'static str, ValueForm)>,
    ) -> Vec<(ColumnName, &'static str, ValueForm)> {
        C::ALL.iter().filter_map(|column| field(*column).map(|(key, form)| ((*column).into(), key, form))).collect()
    }
    match kind {
        RowKind::Department => all(|column| match column {
            DepartmentColumn::Job => Some(("field.job", Plain)),
            DepartmentColumn::Title => Some(("field.title", Plain)),
            DepartmentColumn::Type => Some(("field.kind", Plain)),
            DepartmentColumn::Linked => None,
        }),
        RowKind::Rank => all(|column| match column {
            RankColumn::Name => Some(("field.name", Plain)),
            RankColumn::Priority => Some(("field.priority", Plain)),
            RankColumn::DepartmentId | RankColumn::Permissions | RankColumn::Grade | RankColumn::GradeName => None,
        }),
        RowKind::Staff => all(|column| match column {
            StaffColumn::RankId => Some(("field.rank", ValueForm::Rank)),
            StaffColumn::Status => Some(("field.status", Choice("status", STATUSES))),
            StaffColumn::FirstName | StaffColumn::LastName => Some(("field.name", Plain)),
            StaffColumn::Callsign => Some(("field.callsign", Plain)),
            StaffColumn::BadgeNumber => Some(("field.badge", Plain)),
            StaffColumn::Identifier | StaffColumn::DepartmentId | StaffColumn::AwaitsCharacter => None,
        }),
        RowKind::Charge => all(|column| match column {
            ChargeColumn::Title => Some(("field.title", Plain)),
            ChargeColumn::Description => Some(("field.description", Plain)),
            ChargeColumn::Category | ChargeColumn::Class => Some(("field.kind", Plain)),
            ChargeColumn::Fine => Some(("field.fine", Money)),
            ChargeColumn::Months => Some(("field.months", Plain)),
            ChargeColumn::Code | ChargeColumn::FileChecksum => None,
        }),
        RowKind::Weapon => all(|column| match column {
            WeaponColumn::Model => Some(("field.model", ValueForm::Weapon)),
            WeaponColumn::Owner => Some(("field.owner", Person)),
            WeaponColumn::Flag => Some(("field.flag", Choice("flag", WEAPON_FLAGS))),
            WeaponColumn::Serial => None,
        }),
        RowKind::Plate => all(|column| match column {
            PlateColumn::Flag => Some(("field.flag", Choice("flag", PLATE_FLAGS))),
            PlateColumn::Note => Some(("field.note", Plain)),
            PlateColumn::Plate => None,
        }),
        RowKind::Template | RowKind::License | RowKind::RemovedCharge | RowKind::Lockout => Vec::new(),
    }
}

fn staff_name(edit: &Edit) -> Text {
    let [first, last] =
        [StaffColumn::FirstName, StaffColumn::LastName].map(|column| edit.get(column).unwrap_or_default());
    let name = format!("{first} {last}");
    plain(if name.trim().is_empty() { edit.get(StaffColumn::Identifier).unwrap_or_default() } else { &name })
}

/// What a rank has gained and lost. A wildcard that has only been spelled out is neither.
fn permission_changes(rank: &Text, before: &RowValues, after: &RowValues) -> Vec<Text> {
    let [old, new] =
        [before, after].map(|row| Permissions::from(row.get(RankColumn::Permissions).unwrap_or_default().to_owned()));
    let only_in = |key, one: &Permissions, other: &Permissions| {
        let listed = one.not_allowed_by(other);
        (!listed.is_empty()).then(|| phrase(key).with(rank.clone()).with(plain(listed.join(", "))))
    };
    [only_in("history.gave", &new, &old), only_in("history.took", &old, &new)].into_iter().flatten().collect()
}
