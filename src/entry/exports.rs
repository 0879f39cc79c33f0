//! The exports that need a decision or the database. The frequent lookups never come here: they read tables that the
//! core publishes.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::entry::parameters::{Id, OfficerFields, WeaponFields, Word};
use crate::failure::Outcome;
use crate::host::wire::{self, Outgoing, or_nothing};
use crate::host::{Console, Effect, ExportArguments, Source};
use crate::jobs::officers::{self, Edit, Key};
use crate::jobs::{reference, registration, reload};
use crate::rules::ids::DepartmentId;
use crate::rules::staff::Status;
use crate::rules::weapons::Weapon;
use crate::state::State;
use crate::store::charges;
use crate::text::{excerpt, join};

/// Each with its arguments in their order.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Export {
    GetCharacter {
        #[serde(deserialize_with = "or_nothing")]
        source: Option<Source>,
    },
    ResolveWeaponModel {
        text: Word,
    },
    GetOfficer {
        identifier: Word,
        dep_id: Id,
    },
    CreateOfficer {
        identifier: Word,
        dep_id: Id,
        data: Option<OfficerFields>,
    },
    UpdateOfficer {
        identifier: Word,
        dep_id: Id,
        data: Option<OfficerFields>,
    },
    DeleteOfficer {
        identifier: Word,
        dep_id: Id,
    },
    GetDepartment {
        job: Word,
    },
    GetRanks {
        dep_id: Id,
    },
    GetCharges,
    RegisterWeapon(WeaponFields),
    InvalidateCaches,
}

/// The `MdtError` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct Refusal {
    error: String,
}

pub fn start(state: &'static State, call: i32, name: String, caller: String, arguments: ExportArguments) {
    state.host.spawn(async move {
        let value = run(state, name, &caller, arguments).await;
        let value = value.unwrap_or_else(|failure| Outgoing::of(&Refusal { error: failure.text }));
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
    let key =
        |identifier: Word, department: Id| Key { identifier: identifier.0, department_id: DepartmentId(department.0) };
    match export {
        Export::GetCharacter { source } => reply(reference::character(online, source)),
        Export::ResolveWeaponModel { text } => reply(registration::resolve_model(state.labels, &text.0)),
        Export::GetOfficer { identifier, dep_id } => reply(officers::get(host, key(identifier, dep_id)).await),
        Export::CreateOfficer { identifier, dep_id, data } => {
            reply(officers::create(online, key(identifier, dep_id), data.unwrap_or_default().into()).await)
        }
        Export::UpdateOfficer { identifier, dep_id, data } => {
            reply(officers::update(online, key(identifier, dep_id), data.unwrap_or_default().into()).await)
        }
        Export::DeleteOfficer { identifier, dep_id } => {
            let edit = Edit { status: Some(Status::Terminated), ..Edit::default() };
            reply(officers::update(online, key(identifier, dep_id), edit).await)
        }
        Export::GetDepartment { job } => reply(reference::department(host, &job.0).await),
        Export::GetRanks { dep_id } => reply(reference::ranks(host, DepartmentId(dep_id.0)).await),
        Export::GetCharges => reply(charges::all(host).await),
        Export::RegisterWeapon(fields) => {
            let stored = registration::register(host, state.tables, state.labels, fields.into()).await;
            reply(stored.inspect(|weapon| warn_of_lost_owner(state, caller, weapon, &stray_keys)))
        }
        Export::InvalidateCaches => reply(reload::caches(state).await),
    }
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
            "{caller} registered the weapon {} with no owner. registerWeapon takes the character id as owner, and ignores: {}. This is said once.",
            weapon.serial,
            excerpt(&join(stray_keys, ", "), 200)
        ));
    }
}
