//! The exports that need a decision or the database. The frequent lookups never come here: they read tables that the
//! core publishes.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::entry::parameters::{Acting, Actor, ChargeData, Id, NewWeapon, OfficerData, RankData, WeaponData, Word};
use crate::failure::Outcome;
use crate::host::wire::{self, Outgoing, or_nothing};
use crate::host::{Console, Effect, ExportArguments, Source};
use crate::jobs::change::{self, ChangeRequest};
use crate::jobs::{identify, lookups, registration, reload};
use crate::rules::ids::{CharacterId, DepartmentId, RankId};
use crate::rules::roster::{Change, Changed, DepartmentRef, OfficerFields};
use crate::rules::staff::Status;
use crate::rules::weapons::Weapon;
use crate::state::State;
use crate::store::journal::Origin;
use crate::store::{charges, departments};
use crate::text::{excerpt, join};

/// Each with its arguments in their order.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
#[rustfmt::skip]
enum Export {
    GetCharacter { #[serde(deserialize_with = "or_nothing")] source: Option<Source> },
    ResolveWeaponModel { text: Word },
    GetOfficer { identifier: Word, dep_id: Id },
    GetDepartment { job: Word },
    GetRanks { dep_id: Id },
    GetRoster { dep_id: Id },
    GetTemplates { dep_id: Id },
    GetLicenses { dep_id: Id },
    GetCharges,
    GetWeapon { serial: Word },
    RegisterWeapon(NewWeapon),
    InvalidateCaches,
    CreateOfficer { identifier: Word, dep_id: Id, data: Option<OfficerData> },
    UpdateOfficer { identifier: Word, dep_id: Id, data: Option<OfficerData> },
    DeleteOfficer { identifier: Word, dep_id: Id, data: Option<Acting> },
    CreateRank { dep_id: Id, data: Option<RankData> },
    UpdateRank { rank_id: Id, data: Option<RankData> },
    DeleteRank { rank_id: Id, data: Option<Acting> },
    UpdateWeapon { serial: Word, data: Option<WeaponData> },
    UpdateCharge { code: Word, data: Option<ChargeData> },
}

/// The `MdtError` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct ExportError {
    error: String,
}

pub fn start(state: &'static State, call: i32, name: String, caller: String, arguments: ExportArguments) {
    state.host.spawn(async move {
        let value = run(state, name, &caller, arguments).await;
        let value = value.unwrap_or_else(|failure| Outgoing::of(&ExportError { error: failure.text }));
        state.host.emit(Effect::Reply { call, value });
    });
}

async fn run(state: &'static State, name: String, caller: &str, arguments: ExportArguments) -> Outcome<Outgoing> {
    fn reply(outcome: Outcome<impl Serialize>) -> Outcome<Outgoing> {
        Ok(Outgoing::of(&outcome?))
    }
    let State { host, online, .. } = *state;
    let ExportArguments { first, second, third } = arguments;
    let stray_keys = keys_with_text(&first, &["serial", "model"]);
    let export = wire::read_call(name, vec![first, second, third])?;
    if !matches!(export, Export::GetCharacter { .. } | Export::ResolveWeaponModel { .. }) {
        state.tables.opened().await;
    }
    let existing = async |Id(id)| lookups::existing(host, DepartmentId(id)).await;
    let (department, rank) = (|Id(id)| DepartmentRef::Id(DepartmentId(id)), |Id(id)| DepartmentRef::OfRank(RankId(id)));
    let own_department = |actor: Option<Actor>| {
        actor
            .and_then(|Actor(source)| online.record(source))
            .map_or(DepartmentRef::Nowhere, |record| DepartmentRef::Id(record.department_id))
    };
    let (command, actor, place, change) = match export {
        Export::GetCharacter { source } => return reply(lookups::character(online, source)),
        Export::ResolveWeaponModel { text } => return reply(registration::resolve_model(state.labels, &text.0)),
        Export::GetOfficer { identifier, dep_id } => {
            return reply(lookups::officer(host, &identifier.0, DepartmentId(dep_id.0)).await);
        }
        Export::GetDepartment { job } => return reply(lookups::department(host, job.0).await),
        Export::GetRanks { dep_id } => return reply(departments::ranks_of(host, existing(dep_id).await?).await),
        Export::GetRoster { dep_id } => return reply(lookups::roster(online, existing(dep_id).await?).await),
        Export::GetTemplates { dep_id } => {
            return reply(departments::templates_of(host, existing(dep_id).await?).await);
        }
        Export::GetLicenses { dep_id } => return reply(departments::licenses_of(host, existing(dep_id).await?).await),
        Export::GetCharges => return reply(charges::all(host).await),
        Export::GetWeapon { serial } => return reply(lookups::weapon(host, &serial.0).await),
        Export::RegisterWeapon(fields) => {
            let stored = registration::register(host, state.tables, state.labels, fields.into()).await;
            return reply(stored.inspect(|weapon| warn_of_lost_owner(state, caller, weapon, &stray_keys)));
        }
        Export::InvalidateCaches => return reply(reload::caches(state).await),
        Export::CreateOfficer { identifier, dep_id, data } => {
            let (data, subject) = (data.unwrap_or_default(), identify::exactly(online, identifier.0).await?);
            ("createOfficer", data.actor, department(dep_id), Change::Hire(subject, data.into()))
        }
        Export::UpdateOfficer { identifier, dep_id, data } => {
            let (data, identifier) = (data.unwrap_or_default(), CharacterId(identifier.0));
            ("updateOfficer", data.actor, department(dep_id), Change::UpdateOfficer(identifier, data.into()))
        }
        Export::DeleteOfficer { identifier, dep_id, data } => {
            let change = Change::UpdateOfficer(CharacterId(identifier.0), OfficerFields::status(Status::Terminated));
            ("deleteOfficer", data.unwrap_or_default().0, department(dep_id), change)
        }
        Export::CreateRank { dep_id, data } => {
            let data = data.unwrap_or_default();
            ("createRank", data.actor, department(dep_id), Change::CreateRank(data.into()))
        }
        Export::UpdateRank { rank_id, data } => {
            let data = data.unwrap_or_default();
            ("updateRank", data.actor, rank(rank_id), Change::UpdateRank(RankId(rank_id.0), data.into()))
        }
        Export::DeleteRank { rank_id, data } => {
            ("deleteRank", data.unwrap_or_default().0, rank(rank_id), Change::DeleteRank(RankId(rank_id.0)))
        }
        Export::UpdateWeapon { serial, data } => {
            let data = data.unwrap_or_default();
            (
                "updateWeapon",
                data.actor,
                own_department(data.actor),
                Change::UpdateWeapon(serial.0, data.fields(state.labels)?),
            )
        }
        Export::UpdateCharge { code, data } => {
            let data = data.unwrap_or_default();
            ("updateCharge", data.actor, own_department(data.actor), Change::UpdateCharge(code.0, data.into()))
        }
    };
    let actor = actor.map(|Actor(source)| change::actor(online, source)).transpose()?;
    let origin = Origin { command, via: caller.to_owned(), actor };
    Ok(match change::submit(online, &ChangeRequest { origin, place, change, is_dry_run: false }).await?.changed {
        Changed::Officer(record) => Outgoing::of(&record.exported()),
        Changed::Weapon(weapon) => Outgoing::of(&weapon),
        Changed::Charge(offence) => Outgoing::of(&offence),
        Changed::Rank(rank) => Outgoing::of(&rank),
        Changed::Department(department) => Outgoing::of(&department),
    })
}

fn keys_with_text(table: &Value, known: &[&str]) -> Vec<String> {
    let entries = table.as_object().into_iter().flatten().filter(|(_, value)| value.is_string() || value.is_number());
    entries.map(|(key, _)| key.clone()).filter(|key| !known.contains(&key.as_str())).collect()
}

/// An unknown key may be the owner under another name.
fn warn_of_lost_owner(state: &State, caller: &str, weapon: &Weapon, stray_keys: &[String]) {
    if weapon.owner.is_none() && !stray_keys.is_empty() && state.host.is_first_time(&format!("no owner from {caller}"))
    {
        Console::resource(state.host).warn(&format!(
            "{caller} registered the weapon {} with no owner. registerWeapon takes the character id as owner, and \
             ignores: {}. This is said once.",
            weapon.serial,
            excerpt(&join(stray_keys, ", "), 200)
        ));
    }
}
