//! What a player's job and staff records allow, in the form that the exports and state bags take.

use serde_json::{Map, Value, json};

use super::{Player, Roster};
use crate::app::App;
use crate::collections::json_map;
use crate::host::Effect;
use crate::staff::{EVERYTHING, Record};
use crate::text::same_ignoring_case;

/// Statuses that take away what the job alone would allow.
const BARRED: [&str; 3] = ["suspended", "fired", "terminated"];

#[derive(Default, PartialEq)]
pub struct Access {
    /// For the active record in the current job's department.
    officer: Option<Officer>,
    /// Job to rank id, for every active record.
    ranks: Map<String, Value>,
    may_check_plates: bool,
}

#[derive(PartialEq)]
struct Officer {
    exported: Value,
    department_id: i64,
    rank_id: Option<i64>,
    permissions: Vec<String>,
}

impl Access {
    pub fn may_check_plates(&self) -> bool {
        self.may_check_plates
    }

    fn decide(job: Option<&str>, records: &[Record], is_law: impl Fn(&str) -> bool) -> Self {
        let current = job.and_then(|job| records.iter().find(|record| same_ignoring_case(&record.job, job)));
        let is_barred = current.is_some_and(|record| BARRED.contains(&&*record.status.to_lowercase()));
        let officer = current.filter(|record| record.is_active()).map(|record| Officer {
            exported: record.exported(),
            department_id: record.department_id,
            rank_id: record.rank.as_ref().map(|rank| rank.id),
            permissions: record.rank.iter().flat_map(|rank| rank.permissions.clone()).collect(),
        });
        let active = records.iter().rev().filter(|record| record.is_active());
        let ranks = json_map(active.filter_map(|record| Some((record.job.clone(), record.rank.as_ref()?.id.into()))));
        Self { officer, ranks, may_check_plates: job.is_some_and(is_law) && !is_barred }
    }

    /// A permission is granted if it is in `exact` or starts with one of `prefixes`.
    fn for_exports(&self) -> Value {
        let Some(officer) = &self.officer else { return false.into() };
        let exact = json_map(officer.permissions.iter().map(|permission| (permission.clone(), true.into())));
        let areas = officer.permissions.iter().filter_map(|permission| permission.strip_suffix(EVERYTHING));
        let prefixes: Vec<_> = areas.filter(|area| area.is_empty() || area.ends_with('.')).collect();
        json!({ "officer": officer.exported, "exact": exact, "prefixes": prefixes })
    }

    fn bags(&self) -> Value {
        let or_cleared = |id: Option<i64>| id.map_or(Value::Bool(false), Value::from);
        json!({
            "mdt_ranks": if self.ranks.is_empty() { Value::Bool(false) } else { self.ranks.clone().into() },
            "mdt_dep_id": or_cleared(self.officer.as_ref().map(|officer| officer.department_id)),
            "mdt_rank_id": or_cleared(self.officer.as_ref().and_then(|officer| officer.rank_id)),
            "mdt_can_check_plates": self.may_check_plates,
        })
    }
}

impl Roster {
    /// Tells the shim what the player may do now, if that has changed. Gives whether it had.
    pub(super) fn publish(&mut self, app: &App, source: i32) -> bool {
        let Some(player) = self.players.get_mut(&source) else { return false };
        let Some(records) = &player.records else { return player.publish(app, source, Access::default()) };
        // With no framework there are no jobs, so the first department with an active record stands in for one.
        let job = match app.bridges.borrow().framework {
            Some(_) => player.character.job.as_deref(),
            None => records.iter().find(|record| record.is_active()).map(|record| &*record.job),
        };
        let config = app.config();
        let is_law = |job: &str| {
            self.department_types.get(&job.to_lowercase()).map_or_else(|| config.is_law(job), |kind| kind == "law")
        };
        let access = Access::decide(job, records, is_law);
        player.publish(app, source, access)
    }
}

impl Player {
    pub(super) fn publish(&mut self, app: &App, source: i32, access: Access) -> bool {
        let has_changed = self.published != access;
        if has_changed {
            app.host.emit(Effect::PublishPlayer {
                source,
                access: access.for_exports().into(),
                bags: access.bags().into(),
            });
            self.published = access;
        }
        has_changed
    }
}
