//! The exports that need a decision or the database. The frequent lookups never come here: they read tables that the
//! core publishes.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use strum::{EnumString, IntoStaticStr};

use crate::entry::parameters::{
    Acting, Actor, ChargeData, Id, NewWeapon, OfficerData, Plate, PlateData, RankData, WeaponData, Word,
};
use crate::failure::Outcome;
use crate::features::change::{self, ChangeRequest};
use crate::features::characters::identify;
use crate::features::plates;
use crate::features::roster::lookups;
use crate::features::setup::reload;
use crate::features::weapons::registration;
use crate::host::wire::{self, Mismatch, Outgoing};
use crate::host::{Console, Effect, ExportArguments};
use crate::rules::change::{Change, DepartmentRef, OfficerFields};
use crate::rules::weapons::Weapon;
use crate::rules::{CharacterId, DepartmentId, RankId, Status, Subject};
use crate::state::State;
use crate::store::journal::Origin;
use crate::store::{charges, departments};
use crate::text::{excerpt, is_blank, join};

/// The exports that do not go through the queue of changes.
#[derive(Clone, Copy, EnumString)]
#[strum(serialize_all = "camelCase")]
enum DirectExport {
    GetCharacter,
    ResolveWeaponModel,
    GetOfficer,
    GetDepartment,
    GetRanks,
    GetRoster,
    GetTemplates,
    GetLicenses,
    GetCharges,
    GetWeapon,
    GetPlate,
    RegisterWeapon,
    InvalidateCaches,
}

/// The exports that make a change, which the history records under the export's name.
#[derive(Clone, Copy, EnumString, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
enum ChangeExport {
    CreateOfficer,
    UpdateOfficer,
    DeleteOfficer,
    CreateRank,
    UpdateRank,
    DeleteRank,
    UpdateWeapon,
    UpdateCharge,
    UpdatePlate,
}

/// The arguments of a call that have not been read yet.
struct Call(std::array::IntoIter<Value, 3>);

impl Call {
    /// Reads the next argument. An error calls it by `name`.
    fn next<T: DeserializeOwned>(&mut self, name: &str) -> Outcome<T> {
        let named = |Mismatch { path, complaint }| Mismatch { path: [vec![name.to_owned()], path].concat(), complaint };
        Ok(wire::read(self.0.next().unwrap_or_default()).map_err(named)?)
    }

    fn word(&mut self, name: &str) -> Outcome<String> {
        Ok(self.next::<Word>(name)?.0)
    }

    fn department_id(&mut self) -> Outcome<DepartmentId> {
        Ok(DepartmentId(self.next::<Id>("depId")?.0))
    }

    fn rank_id(&mut self) -> Outcome<RankId> {
        Ok(RankId(self.next::<Id>("rankId")?.0))
    }

    /// Reads the table of fields, which may be left out.
    fn data<T: DeserializeOwned + Default>(&mut self) -> Outcome<T> {
        Ok(self.next::<Option<T>>("data")?.unwrap_or_default())
    }
}

/// The `MdtError` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct ExportError {
    error: String,
}

pub fn start(state: &'static State, call: i32, name: String, caller: String, arguments: ExportArguments) {
    state.host.spawn(async move {
        let arguments = Call([arguments.first, arguments.second, arguments.third].into_iter());
        let value = match (name.parse(), name.parse()) {
            (Ok(export), _) => run_direct(state, export, &caller, arguments).await,
            (_, Ok(export)) => run_change(state, export, caller, arguments).await,
            _ => Err("There is no such export.".into()),
        };
        let value = value.unwrap_or_else(|failure| Outgoing::of(&ExportError { error: failure.to_string() }));
        state.host.emit(Effect::Reply { call, value });
    });
}

async fn run_direct(state: &'static State, export: DirectExport, caller: &str, mut call: Call) -> Outcome<Outgoing> {
    fn reply(outcome: Outcome<impl Serialize>) -> Outcome<Outgoing> {
        Ok(Outgoing::of(&outcome?))
    }
    let host = state.host;
    if !matches!(export, DirectExport::GetCharacter | DirectExport::ResolveWeaponModel) {
        state.tables.opened().await;
    }
    let department = async |mut call: Call| lookups::existing(host, call.department_id()?).await;
    match export {
        DirectExport::GetCharacter => reply(lookups::character(state.online, call.next("source").ok())),
        DirectExport::ResolveWeaponModel => reply(registration::resolve_model(state, &call.word("text")?)),
        DirectExport::GetOfficer => {
            reply(lookups::officer(host, &call.word("identifier")?, call.department_id()?).await)
        }
        DirectExport::GetDepartment => reply(lookups::department(host, call.word("job")?).await),
        DirectExport::GetRanks => reply(departments::ranks_of(host, department(call).await?).await),
        DirectExport::GetRoster => reply(lookups::roster(state, department(call).await?).await),
        DirectExport::GetTemplates => reply(departments::templates_of(host, department(call).await?).await),
        DirectExport::GetLicenses => reply(departments::licenses_of(host, department(call).await?).await),
        DirectExport::GetCharges => reply(charges::all(host).await),
        DirectExport::GetWeapon => reply(registration::find(host, &call.word("serial")?).await),
        DirectExport::GetPlate => reply(plates::look_up(state, &call.next::<Plate>("plate")?.0).await),
        DirectExport::RegisterWeapon => {
            let table = call.0.next().filter(Value::is_object).unwrap_or_else(|| json!({}));
            let stray_keys = keys_with_text(&table, &["serial", "model"]);
            let stored = registration::register(state, wire::read::<NewWeapon>(table)?.into()).await;
            reply(stored.inspect(|weapon| warn_of_lost_owner(state, caller, weapon, &stray_keys)))
        }
        DirectExport::InvalidateCaches => reply(reload::caches(state).await),
    }
}

async fn run_change(state: &'static State, export: ChangeExport, caller: String, arguments: Call) -> Outcome<Outgoing> {
    state.tables.opened().await;
    let (Acting(actor, reason), department_ref, mut change) = read_change(state, export, arguments)?;
    let actor = actor.map(|Actor(source)| {
        state
            .online
            .character(source)
            .ok_or_else(|| format!("Refused: the actor, player {source}, has no character loaded."))
    });
    let reason = reason.map(|reason| reason.0).filter(|reason| !is_blank(reason));
    let origin = Origin { command: export.into(), via: caller, actor: actor.transpose()?, reason };
    let turn = state.queue.turn().await?;
    if let Change::Hire(subject, _) = &mut change {
        *subject = identify::exactly(state, subject.identifier.0.clone()).await?;
    }
    let request = ChangeRequest { origin, department_ref, change, is_dry_run: false };
    let applied = change::submit(state, turn, &request).await?;
    if let Change::UpdatePlate(plate, _) = &request.change {
        return Ok(Outgoing::of(&plates::look_up(state, plate).await?));
    }
    Ok(Outgoing::of(&applied.changed))
}

/// What a call asks for: as whom, in which department, and what change.
fn read_change(state: &State, export: ChangeExport, mut call: Call) -> Outcome<(Acting, DepartmentRef, Change)> {
    let own_department = |actor: Option<Actor>| {
        let record = actor.and_then(|Actor(source)| state.online.record(source));
        record.map_or(DepartmentRef::Nowhere, |record| DepartmentRef::Id(record.department_id))
    };
    Ok(match export {
        ChangeExport::CreateOfficer => {
            let id = call.word("identifier")?;
            let department = call.department_id()?;
            let mut data = call.data::<OfficerData>()?;
            let subject = Subject::unknown(CharacterId(id), String::new());
            (Acting(data.actor, data.reason.take()), DepartmentRef::Id(department), Change::Hire(subject, data.into()))
        }
        ChangeExport::UpdateOfficer => {
            let id = call.word("identifier")?;
            let department = call.department_id()?;
            let mut data = call.data::<OfficerData>()?;
            (
                Acting(data.actor, data.reason.take()),
                DepartmentRef::Id(department),
                Change::UpdateOfficer(CharacterId(id), data.into()),
            )
        }
        ChangeExport::DeleteOfficer => {
            let id = call.word("identifier")?;
            let department = call.department_id()?;
            let acting = call.data()?;
            let fields = OfficerFields::status(Status::Terminated);
            (acting, DepartmentRef::Id(department), Change::UpdateOfficer(CharacterId(id), fields))
        }
        ChangeExport::CreateRank => {
            let department = call.department_id()?;
            let data = call.data::<RankData>()?;
            (Acting(data.actor, None), DepartmentRef::Id(department), Change::CreateRank(data.into()))
        }
        ChangeExport::UpdateRank => {
            let id = call.rank_id()?;
            let data = call.data::<RankData>()?;
            (Acting(data.actor, None), DepartmentRef::OfRank(id), Change::UpdateRank(id, data.into()))
        }
        ChangeExport::DeleteRank => {
            let id = call.rank_id()?;
            let acting = call.data()?;
            (acting, DepartmentRef::OfRank(id), Change::DeleteRank(id))
        }
        ChangeExport::UpdateWeapon => {
            let serial = call.word("serial")?;
            let data = call.data::<WeaponData>()?;
            (Acting(data.actor, None), own_department(data.actor), Change::UpdateWeapon(serial, data.fields(state)?))
        }
        ChangeExport::UpdatePlate => {
            let Plate(plate) = call.next("plate")?;
            let data = call.data::<PlateData>()?;
            (Acting(data.actor, None), own_department(data.actor), Change::UpdatePlate(plate, data.fields()?))
        }
        ChangeExport::UpdateCharge => {
            let code = call.word("code")?;
            let data = call.data::<ChargeData>()?;
            (Acting(data.actor, None), own_department(data.actor), Change::UpdateCharge(code, data.into()))
        }
    })
}

fn keys_with_text(table: &Value, known: &[&str]) -> Vec<String> {
    let entries = table.as_object().into_iter().flatten().filter(|(_, value)| value.is_string() || value.is_number());
    entries.map(|(key, _)| key.clone()).filter(|key| !known.contains(&key.as_str())).collect()
}

/// Warns once when a weapon comes with no owner and with an unknown key, which may be the owner under another name.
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
