//! The framework's jobs in an undo. `rules/link/undo.rs` decides for one character, and this goes through them all.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{ChangeKind, LaterChange, LoggedChange, UndoPlanner, UndoResult, member_of};
use crate::rules::characters::OtherJob;
use crate::rules::link::{JobUndo, Link, LinkUpdate, Member};
use crate::rules::roster::staff::{RankAndStatus, Record, Status};
use crate::rules::schema::ids::{ChangeId, DepartmentId};
use crate::rules::schema::row::{Edit, JournalledRow, RowKind, RowValues};
use crate::rules::schema::tables::{DepartmentColumn, LockoutColumn, StaffColumn};

/// A department, and a character's key.
type MemberKey = (DepartmentId, String);

pub struct JobsUndo<'a> {
    members: HashMap<MemberKey, &'a Member>,
    touched: BTreeMap<MemberKey, JobUndo>,
    /// The edits of each one's record, the newest first. Someone whose hire was undone may have had several records.
    record_edits: HashMap<MemberKey, Vec<&'a Edit>>,
    /// Those whom the changes hired, for the first time or again, or whom an earlier rollback among them fired.
    newcomers: HashSet<MemberKey>,
    is_rollback: bool,
}

/// A job that a change gave or took, and that is left as it is now.
pub struct LeftJob {
    pub change: ChangeId,
    pub member: Member,
    /// Whether that is because their record is left alone. Otherwise the job has changed again.
    pub follows_record: bool,
    /// The latest change to that job, which the caller looks up.
    pub latest: Option<LaterChange>,
}

/// What an undo does to one job.
pub struct JobResult {
    pub member: Member,
    pub update: LinkUpdate,
    pub obstacle: Option<JobObstacle>,
    /// The job that they had given up for this one, and whether they may have it again.
    pub give_back: Option<(OtherJob, bool)>,
    pub includes_offline_change: bool,
}

/// Why someone does not get the job.
pub enum JobObstacle {
    LockedOut,
    Fired,
    Deleted,
    /// `ox_core` refuses it beside this other group.
    RivalGroup(String),
    /// Their firing is taken back, and it had taken no job.
    NotTaken,
}

/// Whether an edit makes or removes a record, or changes its rank or status.
pub fn changes_rank_and_status(edit: &Edit) -> bool {
    edit.kind == RowKind::Staff && rank_and_status_in(edit.before.as_ref()) != rank_and_status_in(edit.after.as_ref())
}

fn rank_and_status_in(row: Option<&RowValues>) -> Option<RankAndStatus> {
    row.and_then(RankAndStatus::of_row)
}

fn gives_job(change: &LoggedChange, (department_id, id): &MemberKey) -> bool {
    let mut given = change.jobs.iter().filter(|job| job.before.is_none() && job.after.is_some());
    given.any(|job| job.department_id == *department_id && job.id.is(id))
}

pub(super) fn key_of(edit: &Edit) -> Option<MemberKey> {
    member_of(edit).map(|(department_id, id)| (department_id, id.key()))
}

impl<'a> JobsUndo<'a> {
    pub fn new(links: &'a [Link], is_rollback: bool) -> Self {
        let members = links.iter().flat_map(|link| &link.members);
        Self {
            members: members.map(|member| ((member.department.id, member.id.key()), member)).collect(),
            touched: BTreeMap::new(),
            record_edits: HashMap::new(),
            newcomers: HashSet::new(),
            is_rollback,
        }
    }

    /// Takes back one change's jobs, but not of someone whose record is left. Gives whether it has put any back, and
    /// those that it leaves.
    pub fn take_back(&mut self, change: &LoggedChange, results: &[(&'a Edit, UndoResult)]) -> (bool, Vec<LeftJob>) {
        let mut left_records = HashSet::new();
        for (edit, result) in results {
            let Some(key) = key_of(edit) else { continue };
            self.record_edits.entry(key.clone()).or_default().push(edit);
            let is_firing = changes_rank_and_status(edit) && edit.get(StaffColumn::Status) == Some("fired");
            match result {
                UndoResult::Left(_) => drop(left_records.insert(key)),
                UndoResult::AlreadyUndone => {}
                UndoResult::Restored | UndoResult::RestoredWithoutRank | UndoResult::Removed | UndoResult::Disabled => {
                    let is_hire = edit.before.is_none() || (changes_rank_and_status(edit) && gives_job(change, &key));
                    if is_hire || (is_firing && change.kind == ChangeKind::Undo) {
                        self.newcomers.insert(key.clone());
                    }
                    self.take_back_by_record(change, edit, key);
                }
            }
        }
        let is_rollback = self.is_rollback;
        let mut has_changed = false;
        let mut left = Vec::new();
        for job in &change.jobs {
            let key = (job.department_id, job.id.key());
            let Some(member) = self.members.get(&key).copied() else { continue };
            let follows_record = left_records.contains(&key);
            let mut is_left = follows_record && is_rollback && job.before != job.after;
            if !follows_record && let Some(undo) = self.job_undo(key) {
                let had = undo.grade;
                is_left = !undo.take_back(job, is_rollback);
                has_changed |= undo.grade != had;
            }
            if is_left && !member.is_deleted() {
                left.push(LeftJob { change: change.id, member: member.clone(), follows_record, latest: None });
            }
        }
        (has_changed, left)
    }

    /// Version 1.1 journalled no jobs, so for its changes the job is worked out from the edit of the record. The loss
    /// of a deleted rank is skipped, and so is the move to a retired id, since neither changed a job.
    fn take_back_by_record(&mut self, change: &LoggedChange, edit: &Edit, key: MemberKey) {
        if !change.is_of_version_1_1 || change.kind == ChangeKind::FromFramework || !changes_rank_and_status(edit) {
            return;
        }
        let deletes_rank =
            change.edits.iter().any(|edit| edit.kind == RowKind::Rank && edit.before.is_some() != edit.after.is_some());
        let changed = edit.changed_columns();
        let is_silent = changed.contains(&StaffColumn::Identifier.into()) || (deletes_rank && changed.len() == 1);
        if (edit.before.is_none() || edit.after.is_none() || !is_silent)
            && let Some(undo) = self.job_undo(key)
        {
            undo.take_back_by_record(rank_and_status_in(edit.after.as_ref()), rank_and_status_in(edit.before.as_ref()));
        }
    }

    fn job_undo(&mut self, key: MemberKey) -> Option<&mut JobUndo> {
        let member = *self.members.get(&key)?;
        Some(self.touched.entry(key).or_insert_with(|| JobUndo::new(member.caught_up())))
    }

    /// Fires everyone whom a rollback takes the job from. That includes those who were hired since and lack the job
    /// just now, because a multi-job script could give it back. Gives whether anyone is newly fired.
    pub fn fire_those_hired_since(&self, rows: &mut UndoPlanner) -> bool {
        let mut has_fired = false;
        for (key, undo) in
            self.touched.iter().filter(|(_, undo)| self.is_rollback && undo.grade.is_none() && undo.oldest.is_some())
        {
            let member = &undo.member;
            let was_hired_since = member.record.is_some() && self.newcomers.contains(key);
            let edits = self.record_edits.get(key).map_or(&[][..], Vec::as_slice);
            let edit = edits.iter().find(|edit| rows.has((edit.kind, edit.id))).or(edits.first());
            let id = edit.map(|edit| edit.id).or(member.record.as_ref().map(|record| record.id.0));
            let stored = member.record.as_ref().map(Record::values).or_else(|| edit?.latest().cloned());
            if let Some(id) = id
                && let Some(stored) = stored
                && (member.state.expected_grade().is_some() || was_hired_since)
            {
                rows.fire(id, stored);
                has_fired |= !member.is_fired();
            }
        }
        has_fired
    }

    /// A rollback to before the link would remove the records of people who keep the job. Those stay, with the rank
    /// of their grade.
    pub fn keep_records_of_employees(&self, rows: &mut UndoPlanner) {
        for (key, member) in self.members.iter().filter(|_| self.is_rollback) {
            let kept_grade = self.touched.get(key).map_or(member.state.expected_grade(), |undo| undo.grade);
            if let Some(grade) = kept_grade
                && let Some(record) = &member.record
                && !member.is_deleted()
                && rows.has_removed((RowKind::Staff, record.id.0))
            {
                let record = Record { status: Status::Active, ..record.clone() };
                rows.keep(record.id.0, record.with_rank(member.rank_grades.rank_for(grade)).values());
            }
        }
    }

    /// The net change of each job, given the undo's `edits` of rows. A department that it unlinks has no say in any.
    pub fn finish(self, edits: &[Edit], rows: &UndoPlanner) -> Vec<JobResult> {
        let ranks_and_statuses: HashMap<_, _> =
            edits.iter().filter_map(|edit| Some((key_of(edit)?, rank_and_status_in(edit.after.as_ref())))).collect();
        let ends_link = |edit: &&Edit| {
            edit.kind == RowKind::Department
                && edit.after.as_ref().is_none_or(|row| row.number(DepartmentColumn::Linked) == Some(0))
        };
        let unlinked: Vec<_> = edits.iter().filter(ends_link).map(|edit| DepartmentId(edit.id)).collect();
        let ended = edits.iter().filter(|edit| edit.kind == RowKind::Lockout && edit.after.is_none());
        let ended = ended.filter(|edit| rows.other_lockout(edit).is_none());
        let let_in: Vec<_> = ended.filter_map(|edit| edit.get(LockoutColumn::CharacterId)).collect();
        let stays_locked_out = |member: &Member| member.is_locked_out && !let_in.iter().any(|id| member.id.is(id));
        let rank_and_status_of = |member: &Member| {
            let edited = ranks_and_statuses.get(&(member.department.id, member.id.key()));
            edited.cloned().unwrap_or_else(|| member.record.as_ref().map(Record::rank_and_status))
        };
        let may_have = |member: &Member, other: &OtherJob| {
            let is_there = |there: &&&Member| there.id.is(&member.id.0) && other.is(&there.department.job);
            self.members.values().filter(is_there).all(|there| {
                !stays_locked_out(there)
                    && rank_and_status_of(there).is_none_or(|rank_and_status| !rank_and_status.status.is_dismissal())
            })
        };
        let result = |mut undo: JobUndo| {
            undo.member.is_locked_out = stays_locked_out(&undo.member);
            let rank_and_status = rank_and_status_of(&undo.member);
            follow_rank_if_unnamed(&mut undo, rank_and_status.as_ref(), rows);
            let give_back = undo.oldest.as_ref().and_then(|change| change.replaced.clone());
            let obstacle = obstacle(&undo, rank_and_status.as_ref());
            if undo.member.is_deleted() {
                undo.grade = None;
            }
            JobResult {
                update: undo.finish(rank_and_status.as_ref(), give_back.clone()),
                obstacle,
                give_back: give_back.map(|other| (other.clone(), may_have(&undo.member, &other))),
                includes_offline_change: undo.includes_offline_change,
                member: undo.member,
            }
        };
        self.touched.into_values().filter(|undo| !unlinked.contains(&undo.member.department.id)).map(result).collect()
    }
}

/// Version 1.2 journalled a bare number, which may be another grade's by now. Their rank then has to tell.
fn follow_rank_if_unnamed(undo: &mut JobUndo, rank_and_status: Option<&RankAndStatus>, rows: &UndoPlanner) {
    let Some(rank_and_status) = rank_and_status else { return };
    let rank = undo.member.rank_grades.ranks.iter().find(|rank| rank_and_status.rank_id == Some(rank.id));
    if undo.oldest.as_ref().is_some_and(|change| change.grade_names.is_none())
        && rank.is_some_and(|rank| rows.is_renumbered(rank))
    {
        undo.grade = undo.grade.map(|old| undo.grade_for(rank_and_status, Some(old)));
    }
}

fn obstacle(undo: &JobUndo, rank_and_status: Option<&RankAndStatus>) -> Option<JobObstacle> {
    let member = &undo.member;
    let is_reinstated = member.is_fired() && rank_and_status.is_some_and(|rank_and_status| !rank_and_status.has_left());
    match undo.grade {
        Some(_) if member.is_deleted() => Some(JobObstacle::Deleted),
        Some(_) if member.is_locked_out => Some(JobObstacle::LockedOut),
        Some(_) if undo.stays_fired_or_locked_out(rank_and_status) => Some(JobObstacle::Fired),
        Some(_) => member.framework.rival_group.clone().map(JobObstacle::RivalGroup),
        None => (is_reinstated && !member.is_deleted()).then_some(JobObstacle::NotTaken),
    }
}
