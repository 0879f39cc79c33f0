//! Who owns which vehicle.

use super::{Found, FrameworkTables, MAX_ROWS};
use crate::host::{READ_DEADLINE, SCAN_DEADLINE};
use crate::rules::bridges::{Framework, Licence};
use crate::rules::ids::CharacterId;
use crate::rules::plate::{OwnedVehicle, VehicleRegistration};
use crate::sql::{Name, Sql, select, sql};

impl FrameworkTables {
    /// Plates are saved trimmed by some scripts and padded by others.
    pub async fn registrations(&self, plate: &str) -> Found<VehicleRegistration> {
        let Framework { vehicles, vehicle_owner, vehicle_group, vehicle_model, .. } = self.framework;
        let spellings = Sql::list([plate, plate.trim(), &plate.trim().to_lowercase()]);
        self.select("vehicle owner", READ_DEADLINE, |read| {
            select!(owner: *vehicle_owner, group: read(vehicle_group), model: read(vehicle_model)).from(sql!(
                "{} WHERE plate IN ({}) LIMIT {}",
                Name::fixed(vehicles),
                spellings,
                MAX_ROWS
            ))
        })
        .await
    }

    pub async fn vehicles_of(&self, owner: &CharacterId, limit: usize) -> Found<OwnedVehicle> {
        let Framework { vehicles, vehicle_owner, vehicle_model, licence, .. } = self.framework;
        let is_theirs = match licence {
            Licence::OnAccount => sql!("owner = (SELECT charId FROM characters WHERE stateId = {})", owner),
            _ => sql!("{} = {}", Sql::fixed(vehicle_owner), owner),
        };
        self.select("owned vehicles", SCAN_DEADLINE, |read| {
            select!(plate: "plate", model: read(vehicle_model)).from(sql!(
                "{} WHERE {} LIMIT {}",
                Name::fixed(vehicles),
                is_theirs,
                limit
            ))
        })
        .await
    }
}
