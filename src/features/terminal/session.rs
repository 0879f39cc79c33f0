//! What every page does: decide who is looking, show a screen, make a change.

use crate::failure::{DatabaseError, Failure, Outcome, Refusal};
use crate::features::change::{AppliedChange, ChangeRequest, submit};
use crate::host::Console;
use crate::rules::change::{ActingPlayer, Authority, Change, DepartmentRef};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{FormField, Screen, ScreenAnswer, Text, phrase, refusal_text};
use crate::rules::{Character, Department, DepartmentId, Record};
use crate::state::State;
use crate::state::screens::{OpenScreen, PATIENCE_MS, Pace};
use crate::store::journal::{Origin, TERMINAL};
use crate::store::{departments, staff};

/// Why the terminal ends.
#[derive(derive_more::From)]
pub enum TerminalExit {
    Closed,
    #[from(Failure, DatabaseError, Refusal)]
    Failed(Failure),
}

pub type TerminalResult<T = ()> = Result<T, TerminalExit>;

/// What a page asks of whoever looks at it.
#[derive(Clone, Copy)]
pub enum Requirement {
    Staff,
    AnyOf(&'static [&'static str]),
    /// They need this permission, in a department that keeps records.
    OfRecords(&'static str),
}

/// Whoever is looking at a page.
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

/// One player's open terminal.
pub struct Session {
    pub state: &'static State,
    pub screen: OpenScreen,
    pub character: Character,
}

impl Session {
    /// Reads the player's record afresh, and fails unless it meets the requirement.
    pub async fn viewer(&self, requirement: Requirement) -> TerminalResult<Viewer> {
        let records = staff::of_characters(self.state.host, std::slice::from_ref(&self.character.id)).await?;
        let record = self.player()?.admit(&records)?.clone();
        let department = departments::find(self.state.host, &DepartmentRef::Id(record.department_id)).await?;
        let viewer = Viewer { record, department: department.ok_or(Refusal::OtherDepartment)? };
        viewer.meets(requirement)?;
        Ok(viewer)
    }

    /// The player as they are now, unless something that needs no query keeps them out.
    fn player(&self) -> TerminalResult<ActingPlayer> {
        let State { online, settings, bridges, .. } = self.state;
        let character =
            online.character(self.screen.source).filter(|now| now.id == self.character.id && self.screen.is_current());
        let character = character.ok_or(TerminalExit::Closed)?;
        let config = settings.get();
        if config.terminal().is_none() {
            Err(Refusal::TerminalOff.into())
        } else if online.is_locked_out(&character.id) {
            Err(Refusal::SelfLockedOut.into())
        } else if online.is_blocked(&character.id) {
            Err(Refusal::RecordsUnavailable.into())
        } else if character.work.is_off_duty && config.requires_duty() {
            Err(Refusal::OffDuty.into())
        } else {
            Ok(ActingPlayer { character, has_framework: bridges.has_framework() })
        }
    }

    /// Tells the player why they were refused. Any other failure is for the console.
    pub fn complain(&self, failure: &Failure) {
        self.refuse(refusal_text(if let Failure::Refused(refusal) = failure {
            refusal
        } else {
            Console::resource(self.state.host).warn(&format!("The terminal of {} failed. {failure}", self.character));
            &Refusal::RecordsUnavailable
        }));
    }

    pub fn refuse(&self, text: Text) {
        if self.screen.is_current() {
            self.state.screens.refuse(self.screen.source, text);
        }
    }

    async fn show(&self, screen: Screen) -> TerminalResult<ScreenAnswer> {
        let answer = self.screen.show(screen, PATIENCE_MS).await;
        if answer.as_ref().is_some_and(ScreenAnswer::is_busy) {
            self.refuse(phrase("refused.window"));
            return Err(TerminalExit::Closed);
        }
        answer.ok_or(TerminalExit::Closed)
    }

    pub async fn pick<T>(&self, menu: Menu<T>) -> TerminalResult<MenuAnswer<T>> {
        let (screen, meaning) = menu.finish();
        meaning(self.show(screen).await?).ok_or(TerminalExit::Closed)
    }

    /// Like [`Self::pick`], and notes a turn of the page, so that a menu in a loop has only to go round again.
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

    /// Shows a form of one row, and gives its text.
    pub async fn ask(&self, title: &str, field: &mut FormField) -> TerminalResult<Option<String>> {
        Ok(self.fill(&phrase(title), std::slice::from_mut(field)).await?.then(|| field.text()).flatten())
    }

    pub async fn is_sure(&self, content: Text) -> TerminalResult<bool> {
        Ok(self.show(Screen::Question { title: phrase("menu.sure"), content }).await?.is_consent())
    }

    /// Makes a change once the player has said yes to the question, so that a stray click changes nothing.
    pub async fn change_if_sure(
        &self,
        question: Text,
        department: DepartmentId,
        change: Change,
    ) -> TerminalResult<bool> {
        Ok(self.is_sure(question).await? && self.change(department, change).await?)
    }

    /// Makes a change, tells the player how that went, and gives whether it was accepted.
    pub async fn change(&self, department: DepartmentId, change: Change) -> TerminalResult<bool> {
        self.change_because(None, department, change).await
    }

    pub async fn change_because(
        &self,
        reason: Option<String>,
        department: DepartmentId,
        change: Change,
    ) -> TerminalResult<bool> {
        let applied = self.submit(reason, department, change, false).await?;
        if applied.as_ref().is_some_and(|applied| applied.plan.is_journalled()) && self.screen.is_current() {
            self.state.screens.confirm(self.screen.source, phrase("menu.saved"));
        }
        Ok(applied.is_some())
    }

    /// Whether a change would be accepted. If not, the player is told why.
    pub async fn may_change(&self, department: DepartmentId, change: Change) -> TerminalResult<bool> {
        Ok(self.submit(None, department, change, true).await?.is_some())
    }

    async fn submit(
        &self,
        reason: Option<String>,
        department: DepartmentId,
        change: Change,
        is_dry_run: bool,
    ) -> TerminalResult<Option<AppliedChange>> {
        self.screen.wait_for_rate_limit(Pace::Change).await;
        let origin =
            Origin { command: TERMINAL, via: TERMINAL.to_owned(), actor: Some(self.player()?.character), reason };
        let request = ChangeRequest { origin, department_ref: DepartmentRef::Id(department), change, is_dry_run };
        let applied = async { submit(self.state, self.state.queue.turn().await?, &request).await }.await;
        Ok(applied.inspect_err(|failure| self.complain(failure)).ok())
    }

    /// Shows the form, with what was typed, until its change is accepted or it is cancelled. Gives which it was.
    pub async fn edit(
        &self,
        department: DepartmentId,
        title: Text,
        fields: &mut [FormField],
        change: &dyn Fn(&[FormField]) -> Change,
    ) -> TerminalResult<bool> {
        while self.fill(&title, fields).await? {
            if self.change(department, change(fields)).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
