//! Each case asks [`super::plan`] for one change to a [`Station`], and looks at the edits or at the refusal.

mod authority;
mod department;
mod hiring;
mod property;
mod ranks;
mod records;
mod retirement;
mod setadmin;
mod station;
mod sync;

use self::station::Station;
use super::{Change, OfficerFields, RankFields};
use crate::failure::{Failure, Outcome};
use crate::rules::characters::{Character, Subject};
use crate::rules::plan::Plan;
use crate::rules::schema::ids::{CharacterId, RankId};
use crate::rules::schema::row::Edit;

/// In place of an actor's id, this says that no player acts.
const CONSOLE: &str = "";

fn character(id: &str, job: &str) -> Character {
    Character::new(id.into(), Some("Jo"), Some("Doe"), Some(job.into())).unwrap()
}

/// An online character named Jo Doe, who has the police job.
fn subject(id: &str) -> Subject {
    Subject::known(character(id, "police"), true)
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn rank(id: i64) -> OfficerFields {
    OfficerFields::rank(Some(RankId(id)))
}

fn status(status: &str) -> OfficerFields {
    OfficerFields::status(status.parse().unwrap())
}

fn callsign(callsign: &str) -> OfficerFields {
    OfficerFields { callsign: Some(Some(callsign.into())), ..OfficerFields::default() }
}

fn name(first: Option<&str>, last: Option<&str>) -> OfficerFields {
    OfficerFields { first_name: first.map(Into::into), last_name: last.map(Into::into), ..OfficerFields::default() }
}

fn named(name: &str) -> RankFields {
    RankFields { name: Some(name.into()), ..RankFields::default() }
}

fn priority(priority: i64) -> RankFields {
    RankFields { priority: Some(priority), ..RankFields::default() }
}

fn permissions(permissions: &str) -> RankFields {
    RankFields { permissions: Some(words(permissions)), ..RankFields::default() }
}

fn hire(id: &str, fields: OfficerFields) -> Change {
    Change::Hire(subject(id), fields)
}

fn hire_with_consent(id: &str, fields: OfficerFields) -> Change {
    Change::HireWithConsent(subject(id), fields)
}

fn set_rank(id: &str, rank: &str) -> Change {
    Change::SetRank(subject(id), rank.into())
}

fn update(id: &str, fields: OfficerFields) -> Change {
    Change::UpdateOfficer(CharacterId(id.into()), fields)
}

fn create_rank(fields: RankFields) -> Change {
    Change::CreateRank(RankFields { name: fields.name.or(Some("New".into())), ..fields })
}

fn update_rank(id: i64, fields: RankFields) -> Change {
    Change::UpdateRank(RankId(id), fields)
}

/// A new row is shown with all its values, and a changed one with the columns that change.
fn describe(edit: &Edit) -> String {
    let changed = edit.changed_columns();
    let columns = edit.kind.table().value_columns().filter(|column| changed.contains(column));
    let value = |column| edit.get(column).unwrap_or("NULL");
    let row = format!("{:?} {}", edit.kind, edit.id);
    match (&edit.before, &edit.after) {
        (None, _) => format!("new {row}: {}", columns.map(value).collect::<Vec<_>>().join("|")),
        (_, None) => format!("delete {row}"),
        _ => {
            let values: Vec<_> = columns.map(|column| format!("{}={}", column.as_str(), value(column))).collect();
            format!("{row}: {}", values.join(" "))
        }
    }
}

fn edits(plan: &Plan) -> Vec<String> {
    plan.edits.iter().map(describe).collect()
}

/// The edits, or "nothing", or the refusal's name and its values, or the message.
fn outcome(planned: Outcome<Plan>) -> String {
    match planned {
        Ok(plan) if plan.edits.is_empty() => "nothing".into(),
        Ok(plan) => edits(&plan).join("; "),
        Err(Failure::Refused(refusal)) => format!("{refusal:?}").replace(['"', '\\'], ""),
        Err(failure) => failure.to_string(),
    }
}

fn lacks(permission: &str) -> String {
    format!("LacksPermission {{ permission: {permission} }}")
}

fn cannot_grant(permission: &str) -> String {
    format!("CannotGrant {{ permission: {permission} }}")
}

/// Each case is an actor, a change and its [`outcome`]. One that ends with `...` gives only how the outcome starts.
#[track_caller]
fn check<const N: usize>(station: &Station, cases: [(&str, Change, &str); N]) {
    for (number, (actor, change, expected)) in (1..).zip(cases) {
        let found = outcome(station.plan(actor, &change));
        let is_right = expected.strip_suffix("...").map_or(found == expected, |start| found.starts_with(start));
        assert!(is_right, "case {number}\n   found: {found}\nexpected: {expected}");
    }
}
