//! `mdt_rollback`: a department as it was, whoever has changed it since.

use super::{Undo, UndoTry};
use crate::failure::{Outcome, fail};
use crate::features::characters::identify::without_deleted;
use crate::features::characters::members;
use crate::rules::change::{DepartmentRef, unknown_job};
use crate::rules::link::{JobChange, grade_in_words};
use crate::rules::roster::lockout::is_locked_out;
use crate::rules::undo::{LoggedChange, Moment, admins_after, confine, creation, last_linking, leave_out_older};
use crate::rules::{ChangeId, Department, Plan, Record};
use crate::store::history::{self, PlacedMoment};
use crate::store::undo::UndoScope;
use crate::store::{self, Checksums, departments, lockouts, staff};
use crate::text::{join, quoted_if_spaced};

/// How many changes that are older than the moment are named.
const LISTED: usize = 20;

/// How far a rollback goes back.
struct Reach {
    first: ChangeId,
    /// The Unix time of the moment that was asked for.
    time: Option<i64>,
    /// Why it is not as far as that, if it is not.
    limit: Option<String>,
}

impl Undo<'_> {
    pub async fn roll_back(self, job: String, moment: Moment) -> Outcome {
        let state = self.state;
        let turn = state.queue.console_turn(self.console).await?;
        let department = self.department_with(&job).await?;
        let reach = self.reach(&department, moment).await?;
        let mut unsaved = Vec::new();
        if members::is_linked(state, &department) {
            self.console.doing("comparing the department with the framework");
            unsaved.extend(self.copy_from_framework(&turn, department.id, None, 0).await?);
        } else if state.bridges.has_framework() {
            self.console.warn(&format!("{} is not linked, so the framework's jobs are untouched.", department.job));
        }
        self.run(turn, async |attempt| self.attempt_rollback(attempt, &department, moment, &reach, &unsaved).await)
            .await
    }

    async fn department_with(&self, job: &str) -> Outcome<Department> {
        let host = self.state.host;
        if let Some(department) = departments::find(host, &DepartmentRef::Job(job.to_owned())).await? {
            return Ok(department);
        }
        if let Some(id) = history::deletion_of(host, job).await? {
            fail!(
                "The department {job} was deleted by change {id}. Nothing was changed. To bring it back, run: \
                 mdt_undo {id}"
            );
        }
        Err(unknown_job(job, &departments::all(host).await?))
    }

    async fn reach(&self, department: &Department, moment: Moment) -> Outcome<Reach> {
        let host = self.state.host;
        let PlacedMoment { first, unix_time: time } = history::place(host, moment).await?;
        if let Some(first) = first {
            return Ok(Reach { first, time, limit: None });
        }
        let Some(oldest) = history::oldest(host).await? else {
            fail!("No changes are on record. Nothing was changed.")
        };
        if matches!(moment, Moment::Before(id) if id > oldest.id) {
            fail!("There is no such change. mdt_history lists them. Nothing was changed.");
        }
        let limit = format!(
            "The history does not go back that far: it starts with change {}, at {}. What happened in {} before that \
             is not known, and stays.",
            oldest.id, oldest.created_at, department.job
        );
        Ok(Reach { first: oldest.id, time, limit: Some(limit) })
    }

    async fn attempt_rollback(
        &self,
        attempt: UndoTry<'_>,
        department: &Department,
        moment: Moment,
        reach: &Reach,
        unsaved: &[LoggedChange],
    ) -> Outcome<Plan> {
        let job = &department.job;
        let mut changes = store::undo::changes(self.state.host, &UndoScope::Since(department.id, reach.first)).await?;
        let made = creation(&changes, department.id);
        let first = made.map_or(reach.first, |made| ChangeId(made.0.saturating_add(1)));
        changes.retain(|change| change.id >= first);
        let limit = made.map(|made| {
            format!("{job} was made by change {made}, so this goes back to just after that. What happened to its jobs earlier is not on record.")
        });
        let unlinked = last_linking(&changes, department.id).filter(|_| department.is_linked).map(|linking| {
            format!(
                "{job} was linked by change {linking}, and that stays. Its jobs while it was not linked are not on \
                 record, so see who has the job now with: mdt_roster {}",
                quoted_if_spaced(job)
            )
        });
        changes.splice(..0, unsaved.iter().cloned());
        // A change that the owner has named is taken back, whenever it happened.
        let unnamed = changes.iter_mut().filter(|change| moment != Moment::Before(change.id));
        let older: Vec<_> = unnamed.flat_map(|change| leave_out_older(change, reach.time.unwrap_or(0))).collect();
        confine(&mut changes, department.id);

        let scope = UndoScope::Since(department.id, first);
        let (mut planned, checksums) = self.plan(attempt, &scope, &mut changes, unsaved).await?;
        let admins = self.admins(department, unsaved, &planned.plan).await?;
        if planned.restored.is_empty() {
            self.console.say(&format!("Found nothing to roll back in {job} since then. Nothing was changed."));
            planned.plan = Plan::default();
        } else {
            let rolled_back = format!("{job} back to before change {first}, over {} change(s)", planned.undone.len());
            planned.plan.summary = Some(format!("Rolled {rolled_back}"));
            planned.plan.department_id = Some(department.id);
            planned.plan.reason = planned.has_fired.then(|| "A rollback fires those whom it takes the job from".into());
            self.console.say(&match self.commit(attempt.turn, &changes, &planned, &checksums).await? {
                Some(own_id) => {
                    format!("Rolled {rolled_back}. If that was a mistake, mdt_undo {own_id} brings them back.")
                }
                None => format!("Would roll {rolled_back}. Dry run: nothing was written."),
            });
        }
        self.list(&planned).await;
        if planned.has_fired {
            self.console.say(&format!(
                "Those who got the job since then are fired, so that no script can give it back. To hire one again, \
                 run: mdt_setrank <identifier> {} <rank>",
                quoted_if_spaced(job)
            ));
        }
        self.tell_of_older(&older);
        limit.or(reach.limit.clone()).iter().chain(&unlinked).for_each(|warning| self.console.warn(warning));
        self.tell_of_admins(department, &admins);
        Ok(planned.plan)
    }

    /// Those who hold every permission once the plan is saved.
    async fn admins(&self, department: &Department, unsaved: &[LoggedChange], plan: &Plan) -> Outcome<Vec<Record>> {
        let state = self.state;
        let ranks = departments::ranks_of(state.host, department.id).await?;
        let records = staff::of_department(state.host, department.id).await?;
        let edits = unsaved.iter().flat_map(|change| &change.edits).chain(&plan.edits);
        let mut admins = without_deleted(state, admins_after(department, &ranks, &records, edits)).await?;
        let lockouts = lockouts::all(state.host).await?;
        admins
            .retain(|admin| !is_locked_out(&lockouts, &admin.identifier, &state.online.accounts_of(&admin.identifier)));
        if members::is_linked(state, department) && !admins.is_empty() {
            let ids: Vec<_> = admins.iter().map(|admin| admin.identifier.clone()).collect();
            let link = members::read(state, department, Some(&ids), &mut Checksums::default()).await?;
            admins.retain(|admin| link.member(&admin.identifier).is_some_and(|member| plan.leaves_job_with(member)));
        }
        Ok(admins)
    }

    fn tell_of_older(&self, older: &[JobChange]) {
        let describe = |change: &JobChange| {
            format!("{}: {} (was {})", change.id, grade_in_words(change.after), grade_in_words(change.before))
        };
        let lines: Vec<_> = older.iter().filter(|change| !change.id.is_retired()).map(describe).collect();
        if !lines.is_empty() {
            self.console.say("These jobs stay, since the framework's table shows that they changed before then:");
            self.console.first_items(&lines, LISTED);
        }
    }

    fn tell_of_admins(&self, department: &Department, admins: &[Record]) {
        let job = quoted_if_spaced(&department.job);
        let (holds, when) = if self.is_dry_run { ("would hold", "") } else { ("holds", " now") };
        if admins.is_empty() {
            self.console.warn(&format!(
                "Nobody {holds} every permission (*) in {job}{when}. To make an admin, run: mdt_setadmin <identifier> {job}"
            ));
        } else {
            self.console.say(&format!(
                "Who {holds} every permission (*) in {job}{when}: {}.",
                join(admins.iter().map(ToString::to_string), ", ")
            ));
        }
    }
}
