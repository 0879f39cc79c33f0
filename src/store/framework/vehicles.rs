//! Who owns which vehicle.

use super::layout::Layout;
use super::{FieldSql, Found, FrameworkTables, MAX_ROWS};
use crate::failure::Queried;
use crate::host::{Host, Pages};
use crate::rules::CharacterId;
use crate::rules::plates::{OwnedVehicle, VehicleRegistration, stored_spellings};
use crate::rules::setup::bridges::FrameworkKind;
use crate::sql::{Name, Sql, select, sql};

impl FrameworkTables {
    /// The vehicles with this plate. If any has exactly its inner spaces, only those count.
    pub async fn registrations(&self, plate: &str, was_typed: bool) -> Found<VehicleRegistration> {
        let Layout { vehicles, vehicle_owner, vehicle_group, vehicle_model, .. } = &self.layout;
        let spellings = Sql::list(stored_spellings(plate, was_typed));
        let query = |read: FieldSql| {
            let source = sql!("{} WHERE plate IN ({spellings}) LIMIT {MAX_ROWS}", Name::fixed(vehicles));
            select!(plate: "plate", owner: *vehicle_owner, group: read(vehicle_group), model: read(vehicle_model))
                .from(source)
        };
        let mut found: Vec<VehicleRegistration> =
            self.with_fallback(query, async |select| self.host.rows("vehicle owner", select).await).await?;
        let is_exact = |row: &VehicleRegistration| row.plate.trim().eq_ignore_ascii_case(plate.trim());
        if found.iter().any(is_exact) {
            found.retain(is_exact);
        }
        Ok(found)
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

/// Pages of the models and names in the table of ESX's vehicle shop, if the server has that.
pub async fn dealership_pages(host: &Host) -> Queried<Option<Pages<'_>>> {
    // oxmysql would print an error for a table that is not there.
    let has_table = sql!(
        "(SELECT COUNT(*) FROM information_schema.COLUMNS WHERE {} AND COLUMN_NAME IN ('model', 'name')) = 2",
        Sql::is_about_tables(&["vehicles"])
    );
    let select = select!(model: "model", name: "name", brand: "NULL").from(sql!("vehicles WHERE model IS NOT NULL"));
    let has_table = host.value("has dealership", has_table).await? == Some(true);
    Ok(has_table.then(|| host.pages("dealership", select, "model").scanning()))
}
