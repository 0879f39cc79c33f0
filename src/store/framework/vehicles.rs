//! Who owns which vehicle.

use super::layout::Layout;
use super::{FieldSql, Found, FrameworkTables, MAX_ROWS};
use crate::rules::CharacterId;
use crate::rules::bridges::FrameworkKind;
use crate::rules::plate::{OwnedVehicle, VehicleRegistration};
use crate::sql::{Name, Sql, select, sql};

impl FrameworkTables {
    /// The vehicles with this plate, which some scripts save trimmed and others padded.
    pub async fn registrations(&self, plate: &str) -> Found<VehicleRegistration> {
        let Layout { vehicles, vehicle_owner, vehicle_group, vehicle_model, .. } = &self.layout;
        let spellings = Sql::list([plate, plate.trim(), &plate.trim().to_lowercase()]);
        let query = |read: FieldSql| {
            let source = sql!("{} WHERE plate IN ({spellings}) LIMIT {MAX_ROWS}", Name::fixed(vehicles));
            select!(owner: *vehicle_owner, group: read(vehicle_group), model: read(vehicle_model)).from(source)
        };
        self.with_fallback(query, async |select| self.host.rows("vehicle owner", select).await).await
    }

    pub async fn vehicles_of(&self, owner: &CharacterId, limit: usize) -> Found<OwnedVehicle> {
        let Layout { vehicles, vehicle_owner, vehicle_model, .. } = &self.layout;
        let is_theirs = match self.kind {
            FrameworkKind::OxCore => sql!("owner = (SELECT charId FROM characters WHERE stateId = {owner})"),
            FrameworkKind::Qbox | FrameworkKind::QbCore | FrameworkKind::Esx => {
                sql!("{} = {owner}", Sql::fixed(vehicle_owner))
            }
        };
        let query = |read: FieldSql| {
            let source = sql!("{} WHERE {is_theirs} LIMIT {limit}", Name::fixed(vehicles));
            select!(plate: "plate", model: read(vehicle_model)).from(source)
        };
        self.with_fallback(query, async |select| self.host.scan("owned vehicles", select).await).await
    }
}
