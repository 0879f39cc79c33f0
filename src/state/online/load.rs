//! Fetches online players' staff records, and keeps trying when the database fails.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Online, Player};
use crate::failure::{DatabaseError, DatabaseProblem, Failure, Outcome, Saved};
use crate::host::{Console, Source};
use crate::rules::link::{JobState, RankGrades};
use crate::rules::schema::tables::STAFF;
use crate::rules::{CharacterId, DepartmentId, Record};
use crate::store::job_states::JobStateRow;
use crate::store::staff::{self, OnlineRows};

/// The check that runs once a minute may reload every player. Small queries keep each stretch short.
const PLAYERS_PER_QUERY: usize = 25;
const RETRY_PAUSE_MS: i32 = 15_000;
/// MySQL waits 50 seconds for a row lock, and has no shorter limit for one statement.
const LATE_COMMIT_MS: i64 = 60_000;

/// Picks the players whom a load is for.
type Wanted<'a> = &'a dyn Fn(Source, &Player) -> bool;

pub fn warn_if_stale(console: &Console, reloaded: Outcome) {
    if let Err(failure) = reloaded {
        console.warn(&format!("Online players' ranks could not be loaded, and will be tried again. {failure}"));
    }
}

fn keys_of(ids: &[CharacterId]) -> HashSet<String> {
    ids.iter().map(CharacterId::key).collect()
}

impl Online {
    pub async fn reload_all(&'static self) -> Outcome {
        self.load(&|_, _| true).await.inspect_err(|_| self.retry_later())
    }

    /// Loads these characters' records after a change. If that fails, what they had is withdrawn.
    pub async fn reload(&'static self, ids: &[CharacterId]) -> Outcome {
        let keys = keys_of(ids);
        self.load(&|_, player| keys.contains(&player.key)).await.inspect_err(|_| {
            self.withdraw(&|_, player| keys.contains(&player.key));
        })
    }

    /// Withdraws the characters' access after a write that failed, if it may have been saved or may be yet.
    pub fn withdraw_if_maybe_saved(&'static self, ids: &[CharacterId], error: &DatabaseError) {
        if error.saved == Some(Saved::MaybeLater) {
            self.block(ids, self.host.clock_ms().saturating_add(LATE_COMMIT_MS));
        } else if error.problem == DatabaseProblem::Unreachable {
            let keys = keys_of(ids);
            self.withdraw(&|_, player| keys.contains(&player.key));
        }
    }

    /// Withdraws what the characters have, and grants nothing before that time.
    pub fn block(&'static self, ids: &[CharacterId], until_ms: i64) {
        let keys = keys_of(ids);
        self.withdraw(&|_, player| keys.contains(&player.key));
        let mut blocked = self.blocked_until.borrow_mut();
        blocked.retain(|_, until| *until > self.host.clock_ms());
        for key in keys {
            blocked.entry(key).and_modify(|until| *until = until_ms.max(*until)).or_insert(until_ms);
        }
    }

    pub fn is_blocked(&self, id: &CharacterId) -> bool {
        self.blocked_until.borrow().get(&id.key()).is_some_and(|until| *until > self.host.clock_ms())
    }

    pub fn unblock(&'static self, id: &CharacterId) {
        self.blocked_until.borrow_mut().remove(&id.key());
        self.host.spawn(self.load_pending());
    }

    /// Has the characters loaded at the next retry, and leaves them what they have until then.
    pub fn reload_later(&'static self, ids: &[CharacterId]) {
        let keys = keys_of(ids);
        if !self.mark_for_load(&|_, player| keys.contains(&player.key)).is_empty() {
            self.retry_later();
        }
    }

    pub async fn load_pending(&'static self) {
        self.load_unprompted(&|_, player| player.needs_load).await;
    }

    /// Takes all access from these players until they are loaded again, and gives whether any had records.
    pub(super) fn withdraw(&'static self, wanted: Wanted) -> bool {
        let mut had_records = false;
        for (source, player) in self.players.borrow_mut().iter_mut().filter(|(source, player)| wanted(**source, player))
        {
            had_records |= player.records.take().is_some();
            player.needs_load = true;
            player.settled_load = self.last_load.get();
            self.publish(*source, player);
            self.retry_later();
        }
        had_records
    }

    /// Loads with nobody to hand a failure to, so it is reported here.
    pub(super) async fn load_unprompted(&'static self, wanted: Wanted<'_>) {
        if let Err(failure) = self.load(wanted).await {
            self.report_outage(failure);
        }
    }

    pub(super) fn reload_all_after(&'static self, failure: Failure) {
        self.mark_for_load(&|_, _| true);
        self.report_outage(failure);
    }

    /// Warns once for an outage, not once for each player who joins during it.
    fn report_outage(&'static self, failure: Failure) {
        if !self.is_retrying.get() {
            warn_if_stale(&Console::resource(self.host), Err(failure));
        }
        self.retry_later();
    }

    pub(super) fn retry_later(&'static self) {
        if self.is_retrying.replace(true) {
            return;
        }
        self.host.spawn(async move {
            while self.players.borrow().values().any(|player| player.needs_load) {
                self.host.sleep(RETRY_PAUSE_MS).await;
                let _ = self.load(&|_, player| player.needs_load).await;
            }
            self.is_retrying.set(false);
        });
    }

    async fn load(&'static self, wanted: Wanted<'_>) -> Outcome {
        let mut players = self.mark_for_load(wanted);
        let number = self.last_load.get();
        if players.extract_if(.., |(_, id)| self.is_blocked(id)).count() > 0 {
            self.retry_later();
        }
        for page in players.chunks(PLAYERS_PER_QUERY) {
            let ids: Vec<_> = page.iter().map(|(_, id)| id.clone()).collect();
            let mut loaded = staff::of_online(self.host, &ids, self.shared_checksum.get()).await?;
            // The query leaves out the departments and lockouts if they match the checksum that we sent. If an older
            // load has replaced our copy of them meanwhile, we must ask again.
            while loaded.shared.is_none()
                && loaded.shared_checksum != self.shared_checksum.get()
                && self.shared_load.get() <= number
            {
                loaded = staff::of_online(self.host, &ids, self.shared_checksum.get()).await?;
            }
            self.last_read_ms.set(self.host.clock_ms());
            self.learn_shared(number, &mut loaded);
            let keys: Vec<_> = loaded.records.iter().map(|record| record.identifier.key()).collect();
            for (source, id) in page {
                let key = id.key();
                let own = loaded.records.iter().zip(&keys).filter(|(_, other)| **other == key);
                let mut records: Vec<_> = own.map(|(record, _)| record.clone()).collect();
                self.record_first_join(*source, id, &mut records).await;
                let job_state = |row: &JobStateRow| {
                    let record = records.iter().find(|record| record.department_id == row.department_id);
                    (row.department_id, row.state(record, &RankGrades::default()))
                };
                let job_states =
                    loaded.job_states.iter().filter(|row| row.character_id.key() == key).map(job_state).collect();
                self.settle(*source, number, records, job_states);
            }
        }
        Ok(())
    }

    /// Begins a new load, and gives the players whom it is for.
    fn mark_for_load(&self, wanted: Wanted) -> Vec<(Source, CharacterId)> {
        self.last_load.update(|number| number + 1);
        let mut marked = Vec::new();
        for (source, player) in self.players.borrow_mut().iter_mut().filter(|(source, player)| wanted(**source, player))
        {
            player.needs_load = true;
            marked.push((*source, player.character.id.clone()));
        }
        marked
    }

    /// Notes the departments and the lockouts, unless a newer load has. They decide for everyone, whoever it was for.
    fn learn_shared(&self, number: u64, loaded: &mut OnlineRows) {
        if self.shared_load.get() > number {
            return;
        }
        self.shared_load.set(number);
        let Some((departments, lockouts)) = loaded.shared.take() else { return };
        let by_job =
            departments.into_iter().rev().map(|department| (department.job.to_lowercase(), Rc::new(department)));
        self.departments.replace(by_job.collect());
        self.lockouts.replace(lockouts);
        self.shared_checksum.set(loaded.shared_checksum);
        for (source, player) in self.players.borrow_mut().iter_mut() {
            self.publish(*source, player);
        }
    }

    /// Applies the result of load `number`, unless a newer one has been applied.
    fn settle(&self, source: Source, number: u64, records: Vec<Record>, job_states: Vec<(DepartmentId, JobState)>) {
        if let Some(player) = self.players.borrow_mut().get_mut(&source).filter(|player| player.settled_load < number) {
            player.records = Some(records);
            player.needs_load = false;
            player.settled_load = number;
            player.job_states = job_states;
            self.publish(source, player);
        }
    }

    /// Fills in the name of a record that was made before its character came. If that fails, the next load tries again.
    async fn record_first_join(&self, source: Source, id: &CharacterId, records: &mut [Record]) {
        let awaits_name = records.iter().any(|record| record.name.is_placeholder());
        let character = awaits_name.then(|| self.character(source)).flatten().filter(|character| character.id == *id);
        let name = character.and_then(|character| character.name).filter(|name| !name.is_placeholder());
        let is_awaited = name.is_some() || records.iter().any(|record| record.awaits_character);
        if is_awaited
            && self.tables.require_ours(&[&STAFF]).is_ok()
            && staff::record_first_join(self.host, id, name.as_ref()).await.is_ok()
            && let Some(name) = name
        {
            records
                .iter_mut()
                .filter(|record| record.name.is_placeholder())
                .for_each(|record| record.name = name.clone());
        }
    }
}
