//! What every page does: decide who is looking, show a screen, make a change.

use super::menu::{Menu, MenuAnswer, Page};
use crate::failure::{Failure, Outcome};
use crate::host::{Console, DatabaseError, Rows};
use crate::jobs::change::{ChangeRequest, submit};
use crate::rules::character::Character;
use crate::rules::ids::DepartmentId;
use crate::rules::roster::{ActingPlayer, Authority, Change, DepartmentRef};
use crate::rules::schema::tables::STATUSES;
use crate::rules::screen::{FormField, Screen, ScreenAnswer, Text, phrase, plain};
use crate::rules::staff::{Department, Record};
use crate::sql::{Select, sql};
use crate::state::State;
use crate::state::screens::OpenScreen;
use crate::store::journal::{Origin, TERMINAL};
use crate::store::{departments, staff};
use crate::text::same_ignoring_case;

/// Another resource's menu can take the place of ours without a word.
const PATIENCE_MS: i32 = 600_000;
const CHANGE_COST_MS: i64 = 500;

pub enum TerminalExit {
    Closed,
    Failed(Failure),
}

pub type TerminalResult<T = ()> = Result<T, TerminalExit>;

impl From<Failure> for TerminalExit {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<DatabaseError> for TerminalExit {
    fn from(error: DatabaseError) -> Self {
        Self::Failed(error.into())
    }
}

/// What a page asks of whoever looks at it.
#[derive(Clone, Copy)]
pub enum Requirement {
    Staff,
    AnyOf(&'static [&'static str]),
    /// This permission, in a department that keeps records.
    OfRecords(&'static str),
}

pub struct Viewer {
    pub record: Record,
    pub department: Department,
}

impl Viewer {
    pub fn authority(&self) -> Authority<'_> {
        Authority(Some(&self.record))
    }

    pub fn meets(&self, requirement: Requirement) -> Outcome {
        match requirement {
            Requirement::AnyOf(all @ [first, ..]) if !all.iter().any(|permission| self.record.allows(permission)) => {
                self.authority().require(first)
            }
            Requirement::OfRecords(permission) => self.authority().require_of_records(&self.department, permission),
            Requirement::Staff | Requirement::AnyOf(_) => Ok(()),
        }
    }
}

pub struct Session {
    pub state: &'static State,
    pub screen: OpenScreen,
    pub character: Character,
}

impl Session {
    pub async fn viewer(&self, requirement: Requirement) -> TerminalResult<Viewer> {
        Ok(self.viewer_with(requirement, Vec::new()).await?.0)
    }

    /// Reads the player's record afresh, and further `parts` in the same query.
    pub async fn viewer_with(
        &self,
        requirement: Requirement,
        mut parts: Vec<(&'static str, Select)>,
    ) -> TerminalResult<(Viewer, Rows)> {
        let is_own = sql!("s.identifier = {}", self.character.id);
        let employs = sql!("d.id IN (SELECT department_id FROM vx_mdt_staff s WHERE {})", is_own);
        parts.extend([
            ("viewer", staff::select(&is_own)),
            ("employer", departments::departments(&employs, departments::MAX_DEPARTMENTS)),
        ]);
        let rows = self.state.host.union("viewer", &parts).await?;
        let record = self.admit(&staff::records(&rows, "viewer")?)?;
        let department =
            rows.of::<Department>("employer")?.into_iter().find(|department| department.id == record.department_id);
        let viewer = Viewer { record, department: department.ok_or_else(Authority::outsider)? };
        viewer.meets(requirement)?;
        Ok((viewer, rows))
    }

    /// What can be told without a query.
    fn player(&self) -> TerminalResult<ActingPlayer> {
        let State { online, settings, bridges, .. } = self.state;
        let character =
            online.character(self.screen.source).filter(|now| now.id == self.character.id && self.screen.is_current());
        let (character, config) = (character.ok_or(TerminalExit::Closed)?, settings.get());
        let obstacle = match () {
            () if config.terminal().is_none() => "refused.off",
            () if online.is_blocked(&character.id) => "plate_failed",
            () if character.work.is_off_duty && config.requires_duty() => "refused.duty",
            () => return Ok(ActingPlayer { character, has_framework: bridges.framework.get().is_some() }),
        };
        Err(Failure::refusal(obstacle, "", String::new()).into())
    }

    fn admit(&self, records: &[Record]) -> TerminalResult<Record> {
        let player = self.player()?;
        if let Some(record) = player.acting_record(records) {
            return Ok(record.clone());
        }
        let is_of_job =
            |record: &&Record| player.character.job.as_ref().is_none_or(|job| same_ignoring_case(job, &record.job));
        let active = records.iter().find(|record| record.is_active());
        // A firing in a linked department takes the job away too.
        let halted = records.iter().find(|record| !record.is_active() && (active.is_none() || is_of_job(record)));
        let refusal = match (halted, active) {
            (Some(record), _) if STATUSES.contains(&record.status.as_str()) => {
                Failure::refusal("refused.status", record.status.as_str(), String::new())
            }
            (None, Some(record)) => Failure::refusal("refused.job", &record.job, String::new()),
            _ => Failure::refusal("refused.staff", "", String::new()),
        };
        Err(refusal.into())
    }

    pub fn complain(&self, failure: &Failure) {
        let text = match &failure.phrase {
            Some((key @ "refused.status", status)) => phrase(key).with(phrase(&format!("status.{status}"))),
            Some((key, detail)) => phrase(key).with(plain(detail)),
            None => {
                Console::resource(self.state.host)
                    .warn(&format!("The terminal of {} failed. {failure}", self.character));
                phrase("plate_failed")
            }
        };
        self.refuse(text);
    }

    pub fn refuse(&self, text: Text) {
        if self.screen.is_current() {
            self.state.screens.refuse(self.screen.source, text);
        }
    }

    async fn show(&self, screen: Screen) -> TerminalResult<ScreenAnswer> {
        self.screen.show(screen, PATIENCE_MS).await.ok_or(TerminalExit::Closed)
    }

    pub async fn pick<T>(&self, menu: Menu<T>) -> TerminalResult<MenuAnswer<T>> {
        let (screen, meaning) = menu.finish();
        meaning(self.show(screen).await?).ok_or(TerminalExit::Closed)
    }

    /// For a menu in a loop, which has only to go round again when the page is turned.
    pub async fn pick_on<T>(&self, page: &mut Page, menu: Menu<T>) -> TerminalResult<MenuAnswer<T>> {
        let picked = self.pick(menu).await?;
        if let MenuAnswer::Turn(other) = picked {
            *page = other;
        }
        Ok(picked)
    }

    /// Shows the form until its values are within their limits. Gives false if it is cancelled.
    pub async fn fill(&self, title: &Text, fields: &mut [FormField]) -> TerminalResult<bool> {
        loop {
            let ScreenAnswer::List(values) =
                self.show(Screen::Form { title: title.clone(), fields: fields.to_vec() }).await?
            else {
                return Ok(false);
            };
            let complaints: Vec<_> = fields
                .iter_mut()
                .enumerate()
                .filter_map(|(place, field)| field.fill(values.get(place)).err())
                .collect();
            let Some(complaint) = complaints.into_iter().next() else { return Ok(true) };
            self.refuse(complaint);
        }
    }

    /// A form of one row.
    pub async fn ask(&self, title: &str, field: &mut FormField) -> TerminalResult<Option<String>> {
        Ok(self.fill(&phrase(title), std::slice::from_mut(field)).await?.then(|| field.text()).flatten())
    }

    pub async fn is_sure(&self, content: Text) -> TerminalResult<bool> {
        Ok(self.show(Screen::Question { title: phrase("menu.sure"), content }).await?.is_consent())
    }

    /// Tells the player whether it was made, and gives that.
    pub async fn change(&self, department: DepartmentId, change: Change) -> TerminalResult<bool> {
        let is_made = self.attempt(department, change, false).await?;
        if is_made && self.screen.is_current() {
            self.state.screens.confirm(self.screen.source, phrase("menu.saved"));
        }
        Ok(is_made)
    }

    pub async fn attempt(&self, department: DepartmentId, change: Change, is_dry_run: bool) -> TerminalResult<bool> {
        self.screen.wait_for_rate_limit(CHANGE_COST_MS).await;
        let origin = Origin { command: TERMINAL, via: TERMINAL.to_owned(), actor: Some(self.player()?.character) };
        let applied = submit(
            self.state.online,
            &ChangeRequest { origin, place: DepartmentRef::Id(department), change, is_dry_run },
        )
        .await;
        Ok(applied.inspect_err(|failure| self.complain(failure)).is_ok())
    }

    /// Shows the form, with what was typed, until its change is made or it is cancelled.
    pub async fn edit(
        &self,
        department: DepartmentId,
        title: Text,
        fields: &mut [FormField],
        change: &dyn Fn(&[FormField]) -> Change,
    ) -> TerminalResult {
        while self.fill(&title, fields).await? && !self.change(department, change(fields)).await? {}
        Ok(())
    }
}
