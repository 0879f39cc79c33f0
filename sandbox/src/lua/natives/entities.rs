//! The server's natives for vehicles and players' peds.

use anyhow::{Result, ensure};

use super::{Bool, Integer, PlayerArgument};
use crate::game::{MEETING_POINT, joaat, ped_handle, player_of_ped};
use crate::lua::library::{Caller, Library};
use crate::lua::vector::Vector3;

const PED: i32 = 1;
const VEHICLE: i32 = 2;

#[derive(Default)]
struct Entity {
    kind: i32,
    model: i32,
    position: [f32; 3],
    plate: Option<String>,
    routing_bucket: i64,
}

pub fn define(natives: &Library) -> Result<()> {
    natives.add("GetPlayerPed", |caller, player: PlayerArgument| {
        Ok(player.find(caller).map_or(0, |player| ped_handle(player.id)))
    })?;
    natives.add("NetworkGetEntityFromNetworkId", |caller, Integer(network_id)| {
        Ok(caller.server.game.borrow().vehicle_handle(network_id, false).unwrap_or(0))
    })?;
    natives.add("DoesEntityExist", |caller, Integer(handle)| Ok(Bool(find(caller, handle).is_some())))?;
    natives.add("GetEntityType", |caller, handle| Ok(access(caller, handle)?.kind))?;
    natives.add("GetEntityModel", |caller, handle| Ok(access(caller, handle)?.model))?;
    natives.add("GetEntityCoords", |caller, handle| Ok(Vector3(access(caller, handle)?.position)))?;
    natives.add("GetEntityRoutingBucket", |caller, handle| Ok(access(caller, handle)?.routing_bucket))?;
    natives.add("GetVehicleNumberPlateText", |caller, handle| Ok(access(caller, handle)?.plate))?;
    natives.add("SetEntityRoutingBucket", |caller, (Integer(handle), bucket)| {
        let mut game = caller.server.game.borrow_mut();
        if let Some(network_id) = game.network_id(handle, false) {
            game.vehicles.entry(network_id).and_modify(|vehicle| vehicle.routing_bucket = bucket);
        }
        Ok(())
    })
}

/// Handle 0 reads as zeros, and any other that names nothing raises.
fn access(caller: &Caller, Integer(handle): Integer) -> Result<Entity> {
    let entity = find(caller, handle);
    ensure!(entity.is_some() || handle == 0, "Tried to access invalid entity: {handle}");
    Ok(entity.unwrap_or_default())
}

fn find(caller: &Caller, handle: i64) -> Option<Entity> {
    if let Some(player) = player_of_ped(handle).and_then(|id| caller.server.player(id))
        && player.has_ped.get()
    {
        let model = joaat(b"mp_m_freemode_01");
        let routing_bucket = player.routing_bucket.get();
        let [x, y, z] = MEETING_POINT;
        return Some(Entity {
            kind: PED,
            model,
            position: [x, y + player.distance.get(), z],
            plate: None,
            routing_bucket,
        });
    }
    let game = caller.server.game.borrow();
    let vehicle = &game.vehicles[&game.network_id(handle, false)?];
    Some(Entity {
        kind: VEHICLE,
        model: vehicle.model,
        position: vehicle.position(),
        plate: Some(format!("{:<8.8}", vehicle.plate)),
        routing_bucket: vehicle.routing_bucket,
    })
}
