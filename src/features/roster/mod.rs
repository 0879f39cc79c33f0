//! The console's commands that change a roster.

pub mod listing;
pub mod lockout;
pub mod lookups;
pub mod ranks;

use std::rc::Rc;

use crate::failure::{Outcome, fail};
use crate::features::change::{AppliedChange, ChangeRequest, submit};
use crate::features::characters::identify::{identify, without_deleted};
use crate::features::characters::members::{describe_job, is_linked};
use crate::host::{Console, Source};
use crate::rules::change::{Change, Changed, DepartmentFields, DepartmentRef, OfficerFields};
use crate::rules::characters::{Subject, off_duty_name, server_id, sort_by_id};
use crate::rules::link::Pending;
use crate::rules::{Record, RowKind, Status};
use crate::state::{State, Turn, warn_if_stale};
use crate::store::journal::Origin;
use crate::store::{self, staff};
use crate::text::{excerpt, quoted_if_spaced, same_ignoring_case};

const CHECKED_ADMINS: usize = 20;

/// A command about the department with this job, or about all if the job is empty.
pub struct RosterCommand<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub job: String,
    pub reason: Option<String>,
    pub is_dry_run: bool,
}

impl RosterCommand<'_> {
    pub async fn set_rank(self, character: String, rank: String) -> Outcome {
        let turn = self.turn().await?;
        let subject = identify(self.state, self.console, &character).await?;
        self.refuse_part_of_a_name(&subject).await?;
        let applied = self.apply(turn, Change::SetRank(subject.clone(), rank)).await?;
        self.warn_of_obstacles(&subject, &applied);
        self.conclude(applied).await
    }

    /// An id that matches nobody waits for its character, which is never what somebody's first or last name means.
    pub async fn refuse_part_of_a_name(&self, Subject { identifier, warning, .. }: &Subject) -> Outcome {
        let state = self.state;
        let Some(framework) = state.bridges.framework_tables().filter(|_| warning.is_some()) else { return Ok(()) };
        if staff::stored_id(state.host, &identifier.0).await?.is_some() {
            return Ok(());
        }
        let mut found =
            state.online.matching(|other| other.name.as_ref().is_some_and(|name| name.has_part(&identifier.0)));
        // If its tables cannot be read, the warning says so.
        found.extend(framework.with_name_part(&identifier.0).await.unwrap_or_default());
        sort_by_id(&mut found);
        found.dedup_by(|left, right| left.id == right.id);
        if !found.is_empty() {
            self.console.say(&format!("{identifier} is no character's id. It is part of the name of:"));
            self.console.items(&found);
            fail!(
                "Nothing was changed. Run the command again with one of those ids, or with the full name in double \
                 quotes."
            );
        }
        Ok(())
    }

    pub async fn delete_department(self) -> Outcome {
        self.conclude(self.apply(self.turn().await?, Change::DeleteDepartment).await?).await?;
        if self.state.bridges.has_framework() {
            self.console.say("Nobody's job in the framework is changed.");
        }
        Ok(())
    }

    pub async fn set_status(self, character: String, status: Status) -> Outcome {
        let state = self.state;
        let turn = self.turn().await?;
        let is_server_id = server_id(&character).is_some_and(|id| state.online.character(Source(id)).is_some());
        // A record that was made for a slip, such as <AB12CD34>, must not be taken for the character that was meant.
        let identifier = match staff::stored_id(state.host, &character).await? {
            Some(stored) if !is_server_id => stored,
            _ => identify(state, self.console, &character).await?.identifier,
        };
        self.conclude(self.apply(turn, Change::UpdateOfficer(identifier, OfficerFields::status(status))).await?).await
    }

    pub async fn set_department(self, fields: DepartmentFields) -> Outcome {
        self.conclude(self.apply(self.turn().await?, Change::SetDepartment(fields)).await?).await
    }

    pub async fn unlink(self) -> Outcome {
        self.conclude(self.apply(self.turn().await?, Change::Unlink).await?).await
    }

    pub async fn link(self) -> Outcome {
        let state = self.state;
        let turn = self.turn().await?;
        let Some(resource) = state.bridges.framework.resource() else {
            fail!("There is no framework, so there is nothing to link. Nothing was changed.");
        };
        let config = Rc::new(store::config::load(state.host).await);
        let Some(job) = describe_job(state, &self.job).await? else {
            fail!(
                "{resource} has no job \"{}\" with grades. Type it as the framework spells it. Nothing was changed.",
                excerpt(&self.job, 50)
            );
        };
        self.console.doing("reading the framework's characters");
        self.conclude(self.apply(turn, Change::Sync(job, config)).await?).await
    }

    pub async fn turn(&self) -> Outcome<Turn> {
        self.state.queue.console_turn(self.console).await
    }

    /// Makes the change, and says what it was.
    pub async fn apply(&self, turn: Turn, change: Change) -> Outcome<AppliedChange> {
        let Self { state, console, is_dry_run, .. } = *self;
        console.doing("saving the change");
        let request = ChangeRequest {
            origin: Origin { reason: self.reason.clone(), ..Origin::console(console.tag()) },
            department_ref: if self.job.is_empty() {
                DepartmentRef::Nowhere
            } else {
                DepartmentRef::Job(self.job.clone())
            },
            change,
            is_dry_run,
        };
        let applied = submit(state, turn, &request).await?;
        let plan = &applied.plan;
        if plan.steps.is_empty() {
            console.say(&format!("{} Nothing was changed.", plan.no_change_message));
        } else {
            for step in &plan.steps {
                console.say(&format!("{}.", step.describe(is_dry_run)));
            }
            is_dry_run.then(|| console.say("Dry run: nothing was written."));
        }
        plan.warnings.iter().for_each(|warning| console.warn(warning));
        Ok(applied)
    }

    /// Says what follows from a change that is made.
    pub async fn conclude(&self, applied: AppliedChange) -> Outcome {
        self.tell_of_link(&applied);
        warn_if_stale(self.console, applied.published.clone());
        let mut admin_ranks = applied.snapshot.ranks.clone();
        let mut demoted = None;
        admin_ranks.retain(|rank| rank.permissions.is_admin());
        match &applied.changed {
            Changed::Officer(after) if applied.snapshot.record().is_some_and(Record::is_admin) && !after.is_admin() => {
                demoted = Some(after.id);
            }
            Changed::Rank(rank) if admin_ranks.iter().any(|admin| admin.id == rank.id) => {
                let is_deleted = applied.plan.of_kind(RowKind::Rank).any(|edit| edit.after.is_none());
                if rank.permissions.is_admin() && !is_deleted {
                    return Ok(());
                }
                admin_ranks.retain(|admin| admin.id != rank.id);
            }
            Changed::Officer(_)
            | Changed::Rank(_)
            | Changed::Department(_)
            | Changed::Weapon(_)
            | Changed::Charge(_)
            | Changed::Nothing => return Ok(()),
        }
        let admins =
            without_deleted(self.state, staff::holding(self.state.host, &admin_ranks, CHECKED_ADMINS).await?).await?;
        if admins.iter().all(|admin| Some(admin.id) == demoted) {
            let job = quoted_if_spaced(&applied.snapshot.department()?.job);
            self.console.warn(&format!(
                "That leaves {job} with no active admin. To make one, run: mdt_setadmin <identifier> {job}"
            ));
        }
        Ok(())
    }

    /// Says when the character's job in the framework will follow, if it will.
    pub fn tell_of_link(&self, applied: &AppliedChange) {
        let Changed::Officer(record) = &applied.changed else { return };
        let is_online = self.state.online.source_of(&record.identifier.0).is_some();
        let Some((.., job)) = applied.plan.job_states.first().filter(|_| !self.is_dry_run) else { return };
        let when = match &job.pending {
            Some(_) if job.asked_by.is_some() => return,
            Some(Pending::RegradeOnReturn(_)) => "if they get it back",
            Some(_) if is_online => "now",
            Some(_) => "at their next join",
            None if record.status.is_dismissal() => "if they get it back",
            None => return,
        };
        self.console.say(&format!("{} is linked, so their job follows {when}.", record.job));
    }

    /// Warns of whatever could keep a new rank from granting anything.
    pub fn warn_of_obstacles(&self, subject: &Subject, applied: &AppliedChange) {
        let console = self.console;
        let Changed::Officer(record) = &applied.changed else { return };
        subject.warning.iter().for_each(|warning| console.warn(warning));
        let identifier = &subject.identifier;
        let wanted = &record.job;
        let is_earlier = |other: &&Record| other.is_active() && other.department_id < record.department_id;
        if let Some(first) =
            applied.snapshot.records.iter().find(is_earlier).filter(|_| !self.state.bridges.has_framework())
        {
            console.warn(&format!(
                "With no framework, only the first department of {identifier} counts, and that is {}. The rank grants \
                 nothing while they are active there.",
                first.job
            ));
        }
        let department = applied.snapshot.department.as_ref();
        let will_get_job =
            department.is_some_and(|department| is_linked(self.state, department)) && subject.lacks_job(wanted);
        if let Some(job) = subject
            .job
            .as_ref()
            .filter(|job| !same_ignoring_case(job, wanted) && **job != off_duty_name(wanted) && !will_get_job)
        {
            console.warn(&format!(
                "The job of {identifier} is {job}, not {wanted}. The rank grants nothing until you set their job to \
                 {wanted}."
            ));
        }
    }
}
