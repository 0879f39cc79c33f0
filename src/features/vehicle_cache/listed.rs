//! Reads the framework's own list of vehicles, which names the add-ons that the game has no label for.

use crate::failure::Outcome;
use crate::host::request::{ListFrameworkVehicles, ListedVehicle};
use crate::rules::setup::bridges::FrameworkKind;
use crate::rules::vehicle_cache::{MAX_VEHICLES, ReportedVehicle, VehicleCollector};
use crate::state::State;
use crate::store::framework::dealership_pages;

const PAGE_SIZE: i32 = 500;

/// Puts the list to use. If it cannot be read, the names that it gave before stay.
pub async fn read_listed(state: &State) -> Outcome {
    let _reading = state.vehicles.reading_listed.lock().await;
    let mut collector = VehicleCollector::default();
    match state.bridges.framework.get() {
        None => {}
        Some(_) if state.bridges.is_framework_stopped() => return Ok(()),
        Some(framework) if framework.kind == FrameworkKind::Esx => read_table(state, &mut collector).await?,
        Some(_) => read_export(state, &mut collector).await?,
    }
    state.vehicles.set_listed(collector.finish_listed());
    Ok(())
}

/// The same after the work of this tick, for callers who have nobody to tell of a failure.
pub fn read_listed_soon(state: &'static State) {
    state.host.spawn(async move {
        state.host.next_tick().await;
        let _ = read_listed(state).await;
    });
}

async fn read_export(state: &State, collector: &mut VehicleCollector) -> Outcome {
    let page_size = PAGE_SIZE.unsigned_abs() as usize;
    for first in (1..).step_by(page_size).take(MAX_VEHICLES / page_size) {
        let page = state.host.ask(ListFrameworkVehicles { first, count: PAGE_SIZE }).await?;
        collect(collector, &page);
        if page.len() < page_size {
            break;
        }
        state.host.next_tick().await;
    }
    Ok(())
}

async fn read_table(state: &State, collector: &mut VehicleCollector) -> Outcome {
    let Some(mut pages) = dealership_pages(state.host).await? else { return Ok(()) };
    let mut count = 0;
    while count < MAX_VEHICLES
        && let Some(page) = pages.next().await?
    {
        count += page.count();
        collect(collector, &page.parse()?);
    }
    Ok(())
}

fn collect(collector: &mut VehicleCollector, page: &[ListedVehicle]) {
    for ListedVehicle { model, name, brand } in page {
        let [label, make] = [name, brand].map(|text| text.as_deref().unwrap_or_default());
        collector.add_listed(&ReportedVehicle { model: model.trim(), label, make });
    }
}
