//! Fetches online players' staff records, and keeps trying when the database fails.

use std::rc::Rc;

use super::Player;
use crate::app::App;
use crate::collections::{SortedMap, sorted_map};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::host::{DatabaseError, Trouble, WRITE_DEADLINE};
use crate::schema::tables::STAFF;
use crate::sql::{Sql, Union, rows_of, sql};
use crate::staff::{self, PLACEHOLDER, Record};
use crate::text::same_ignoring_case;
use crate::wire::Wire;

const PAGE: usize = 150;
const PUBLISHED_PER_TICK: usize = 25;
const RETRY_PAUSE: i32 = 15_000;
/// MySQL waits 50 seconds for a row lock, and has no shorter limit for one statement.
const LATE_COMMIT_MS: i64 = 60_000;
pub(super) const DEPARTMENTS: &str = "FROM vx_mdt_departments ORDER BY id DESC LIMIT 500";

pub(super) fn department_stamp() -> Sql {
    staff::stamp(["id", "job", "type"])
}

pub async fn reload_all(app: &Rc<App>) -> Outcome {
    load_or_retry(app, |_, _| true).await
}

/// After a change to this character's records. What they had is withdrawn if the new state cannot be read.
pub async fn reload_character(app: &Rc<App>, identifier: &str) -> Outcome {
    let outcome = load_or_retry(app, |_, player| same_ignoring_case(&player.character.id, identifier.trim_end())).await;
    outcome.inspect_err(|_| revoke_until_reloaded(app, identifier))
}

/// After a failed write that may take something away. If it may have been saved, or may be yet, nothing is granted.
pub fn distrust_after(app: &Rc<App>, identifier: &str, error: &DatabaseError) {
    if error.may_still_run {
        let now = app.host.clock_ms();
        let in_doubt = &mut app.live.borrow_mut().in_doubt;
        in_doubt.retain(|_, until| *until > now);
        in_doubt.insert(identifier.trim_end().to_lowercase(), now.saturating_add(LATE_COMMIT_MS));
    }
    if error.trouble == Trouble::Unreachable {
        revoke_until_reloaded(app, identifier);
    }
}

/// Gives whether anyone had records.
pub(super) fn withdraw_all(app: &Rc<App>) -> bool {
    let mut roster = app.live.borrow_mut();
    let mut withdrawn = Vec::new();
    for (source, player) in roster.players.iter_mut() {
        player.needs_load = true;
        withdrawn.extend(player.records.take().map(|_| *source));
    }
    for source in &withdrawn {
        roster.publish(app, *source);
    }
    drop(roster);
    retry_later(app);
    !withdrawn.is_empty()
}

pub(super) fn reload_all_later(app: &Rc<App>, failure: Failure) {
    begin(app, &|_, _| true);
    if retry_later(app) {
        warn_if_stale(&Console::resource(&app.host), Err(failure));
    }
}

fn revoke_until_reloaded(app: &Rc<App>, identifier: &str) {
    let mut roster = app.live.borrow_mut();
    let Some((source, _)) = roster.find(identifier.trim_end()) else { return };
    let last_load = roster.last_load;
    if let Some(player) = roster.players.get_mut(&source) {
        (player.records, player.needs_load, player.settled_load) = (None, true, last_load);
    }
    roster.publish(app, source);
    drop(roster);
    retry_later(app);
}

/// For a change that may have been saved, and that only grants.
pub fn reload_later(app: &Rc<App>, identifier: &str) {
    let (_, subjects) = begin(app, &|_, player| same_ignoring_case(&player.character.id, identifier));
    if !subjects.is_empty() {
        retry_later(app);
    }
}

pub async fn load_pending(app: &Rc<App>) {
    load_unprompted(app, |_, player| player.needs_load).await;
}

pub(super) async fn load_player(app: &Rc<App>, source: i32) {
    load_unprompted(app, |other, player| other == source && player.needs_load).await;
}

pub fn warn_if_stale(console: &Console, reloaded: Outcome) {
    if let Err(failure) = reloaded {
        console.warn(&format!("Online players' ranks could not be loaded, and will be tried again. {failure}"));
    }
}

/// Warns once for an outage, not once for each player who joins during it.
pub(super) async fn load_unprompted(app: &Rc<App>, wanted: impl Fn(i32, &Player) -> bool) {
    let outcome = load(app, &wanted).await;
    if outcome.is_err() && retry_later(app) {
        warn_if_stale(&Console::resource(&app.host), outcome);
    }
}

async fn load_or_retry(app: &Rc<App>, wanted: impl Fn(i32, &Player) -> bool) -> Outcome {
    load(app, &wanted).await.inspect_err(|_| {
        retry_later(app);
    })
}

/// False if retries were under way already.
fn retry_later(app: &Rc<App>) -> bool {
    if std::mem::replace(&mut app.live.borrow_mut().is_retrying, true) {
        return false;
    }
    app.spawn(async |app| {
        loop {
            app.host.sleep(RETRY_PAUSE).await;
            let _ = load(&app, &|_, player| player.needs_load).await;
            if !app.live.borrow().players.values().any(|player| player.needs_load) {
                break;
            }
        }
        app.live.borrow_mut().is_retrying = false;
    });
    true
}

async fn load(app: &Rc<App>, wanted: &dyn Fn(i32, &Player) -> bool) -> Outcome {
    let (number, mut subjects) = begin(app, wanted);
    // The backlog loads them once their id is clean.
    subjects.retain(|(_, id)| !app.backlog.borrow().is_retiring(id));
    let now = app.host.clock_ms();
    let is_in_doubt = |id: &str| app.live.borrow().in_doubt.get(&id.to_lowercase()).is_some_and(|until| *until > now);
    if subjects.extract_if(.., |(_, id)| is_in_doubt(id)).count() > 0 {
        retry_later(app);
    }
    if subjects.is_empty() {
        return Ok(());
    }
    let mut found = fetch(app, &Sql::list(subjects.iter().map(|(_, id)| id))).await?;
    let mut published = 0;
    for (source, id) in subjects {
        let mut records = found.remove(&id.to_lowercase()).unwrap_or_default();
        welcome(app, &id, &mut records).await;
        if settle(app, source, number, records) {
            published += 1;
            if published % PUBLISHED_PER_TICK == 0 {
                app.host.next_tick().await;
            }
        }
    }
    Ok(())
}

fn begin(app: &App, wanted: &dyn Fn(i32, &Player) -> bool) -> (u64, Vec<(i32, String)>) {
    let mut roster = app.live.borrow_mut();
    roster.last_load += 1;
    let mut subjects = Vec::new();
    for (source, player) in roster.players.iter_mut().filter(|(source, player)| wanted(**source, player)) {
        player.needs_load = true;
        subjects.push((*source, player.character.id.clone()));
    }
    (roster.last_load, subjects)
}

/// Records by lower-case identifier. The departments come along.
async fn fetch(app: &App, identifiers: &Sql) -> Outcome<SortedMap<String, Vec<Record>>> {
    let mut found = SortedMap::<_, Vec<_>>::new();
    let mut after = -1;
    loop {
        let departments =
            vec![("job", Sql::fixed("job")), ("status", Sql::fixed("type")), ("stamp", department_stamp())];
        let union = Union::default().part_with("department", departments, Sql::fixed(DEPARTMENTS));
        let union = staff::with_records(union, &sql!("s.identifier IN ({}) AND s.id > {}", identifiers, after), PAGE);
        let rows = app.host.query("online staff", union.build()).await?;
        let types = rows_of(&rows, "department")
            .filter_map(|row| Some((row["job"].text()?.to_lowercase(), row["status"].text()?)));
        let stamps = rows_of(&rows, "department").filter_map(|row| row["stamp"].int());
        let mut roster = app.live.borrow_mut();
        roster.department_types = sorted_map(types);
        roster.departments_stamp = stamps.fold(0, i64::wrapping_add);
        roster.last_read_ms = app.host.clock_ms();
        let records = staff::records(&rows);
        let is_last_page = records.len() < PAGE;
        for record in records {
            after = after.max(record.id);
            let own = found.entry(record.identifier.trim_end().to_lowercase()).or_default();
            own.insert(own.partition_point(|other: &Record| other.department_id <= record.department_id), record);
        }
        if is_last_page {
            return Ok(found);
        }
    }
}

/// Gives whether anything was published.
fn settle(app: &App, source: i32, number: u64, records: Vec<Record>) -> bool {
    let mut roster = app.live.borrow_mut();
    let Some(player) = roster.players.get_mut(&source).filter(|player| player.settled_load < number) else {
        return false;
    };
    (player.records, player.needs_load, player.settled_load) = (Some(records), false, number);
    roster.publish(app, source)
}

/// Notes that the character has come, and gives placeholders their name. If the write fails, the next load tries again.
async fn welcome(app: &App, identifier: &str, records: &mut [Record]) {
    let mut writes = Vec::new();
    if records.iter().any(|record| record.awaits_character) {
        writes.push(sql!("UPDATE vx_mdt_staff SET awaits_character = 0 WHERE identifier = {}", identifier));
    }
    let name =
        records.iter().any(Record::has_placeholder_name).then(|| app.live.borrow().find(identifier)?.1.name.clone());
    let name = name.flatten().filter(|(first, last)| (&**first, &**last) != PLACEHOLDER);
    if let Some((first, last)) = &name {
        writes.push(sql!(
            "UPDATE vx_mdt_staff SET first_name = {}, last_name = {} WHERE identifier = {} AND first_name = {} AND \
             last_name = {}",
            first,
            last,
            identifier,
            PLACEHOLDER.0,
            PLACEHOLDER.1
        ));
    }
    if writes.is_empty() || app.database.borrow().require_ours(&[&STAFF]).is_err() {
        return;
    }
    let written = app.host.transaction("first join", writes.into_iter().map(Sql::strict).collect(), WRITE_DEADLINE);
    if let (Ok(()), Some((first, last))) = (written.await, name) {
        for record in records.iter_mut().filter(|record| record.has_placeholder_name()) {
            (record.first_name, record.last_name) = (first.clone(), last.clone());
        }
    }
}
