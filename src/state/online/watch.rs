//! Bounds how long a change made elsewhere, or an outage, leaves an online player with old permissions.

use std::collections::HashMap;

use super::Online;
use crate::failure::Outcome;
use crate::host::Console;
use crate::store::staff;

/// The period leaves a second for the reload, so that a change takes effect within a minute.
const CHECK_PERIOD_MS: i64 = 59_000;
const TRUSTED_FOR_MS: i64 = 300_000;

impl Online {
    /// Starts the watch unless it is running. It ends by itself once nobody is online.
    pub(super) fn ensure_watched(&'static self) {
        if !self.is_watching.replace(true) {
            self.last_read_ms.set(self.host.clock_ms());
            self.host.spawn(async move {
                self.watch().await;
                self.is_watching.set(false);
            });
        }
    }

    async fn watch(&'static self) {
        let expiry = || self.last_read_ms.get().saturating_add(TRUSTED_FOR_MS);
        let mut next_check = self.host.clock_ms().saturating_add(CHECK_PERIOD_MS);
        loop {
            let now = self.host.clock_ms();
            let wake = if expiry() > now { next_check.min(expiry()) } else { next_check };
            self.host.sleep(i32::try_from(wake.saturating_sub(now).clamp(0, CHECK_PERIOD_MS)).unwrap_or(0)).await;
            if self.players.borrow().is_empty() {
                return;
            }
            if self.host.clock_ms() >= expiry() && self.withdraw(&|_, player| player.records.is_some()) {
                Console::resource(self.host).warn(
                    "Staff records could not be read for 5 minutes, so nobody has a permission until they can. Run \
                     mdt_doctor.",
                );
            }
            if wake == next_check {
                next_check = self.host.clock_ms().saturating_add(CHECK_PERIOD_MS);
                // If the start failed, nothing has loaded the players yet.
                self.retry_later();
                match self.has_changed().await {
                    Ok(false) => {}
                    Ok(true) => self.load_unprompted(&|_, _| true).await,
                    Err(failure) => self.reload_all_after(failure),
                }
            }
        }
    }

    /// Whether the database differs from what was loaded. Players who wait for a load are left to the retries.
    async fn has_changed(&self) -> Outcome<bool> {
        let (ids, expected) = {
            let players = self.players.borrow();
            let settled = || players.values().filter(|player| !player.needs_load);
            if settled().next().is_none() {
                return Ok(false);
            }
            let records = settled().flat_map(|player| player.records.iter().flatten());
            let checksums: HashMap<_, _> = records.map(|record| (record.id, record.checksum)).collect();
            let sum = checksums.into_values().fold(self.shared_checksum.get(), i64::wrapping_add);
            (settled().map(|player| player.character.id.clone()).collect::<Vec<_>>(), sum)
        };
        let found = staff::checksum(self.host, &ids).await?;
        self.last_read_ms.set(self.host.clock_ms());
        Ok(found != expected)
    }
}
