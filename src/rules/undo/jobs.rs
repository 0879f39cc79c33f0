//! The framework's jobs in an undo. `rules/link/undo.rs` decides for one character, and this goes through them all.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{ChangeKind, LaterChange, LoggedChange, PlannedUndo, UndoPlanner, UndoResult, member_of};
use crate::rules::ids::RankId;
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId};
use crate::rules::link::{Link, Member, Post, PutBack, describe_job};
use crate::rules::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{LockoutColumn, StaffColumn};
use crate::rules::staff::Record;
use crate::text::quoted_if_spaced;

/// A department, and a character's key.
type MemberKey = (DepartmentId, String);

pub struct JobsUndo<'a> {
    members: HashMap<MemberKey, (&'a Link, &'a Member)>,
    touched: BTreeMap<MemberKey, PutBack<'a>>,
    is_rollback: bool,
}

/// A job that is left alone, since it is no longer what the change made it.
pub struct LeftJob {
    change: ChangeId,
    pub department_id: DepartmentId,
    pub id: CharacterId,
    who: String,
    job: String,
}

/// Whether an edit makes or removes a record, or changes its rank or status.
pub fn changes_post(edit: &Edit) -> bool {
    edit.kind == RowKind::Staff && post_of(edit.before.as_ref()) != post_of(edit.after.as_ref())
}

fn post_of(row: Option<&RowValues>) -> Option<Post> {
    Some(Post { status: row?.get(StaffColumn::Status)?.into(), rank_id: row?.number(StaffColumn::RankId).map(RankId) })
}

fn key_of(edit: &Edit) -> Option<MemberKey> {
    member_of(edit).map(|(department_id, id)| (department_id, id.key()))
}

impl<'a> JobsUndo<'a> {
    pub fn new(links: &'a [Link], is_rollback: bool) -> Self {
        let members = links.iter().flat_map(|link| {
            link.members.iter().map(move |member| ((link.department.id, member.id.key()), (link, member)))
        });
        Self { members: members.collect(), touched: BTreeMap::new(), is_rollback }
    }

    /// Takes back one change's jobs, but not of someone whose record is left. Gives whether it has put any back, and
    /// those that it leaves.
    pub fn take_back(&mut self, change: &LoggedChange, results: &[(&Edit, UndoResult)]) -> (bool, Vec<LeftJob>) {
        let is_left = |(_, result): &&(&Edit, UndoResult)| matches!(result, UndoResult::Left(_));
        let left_records: HashSet<_> = results.iter().filter(is_left).filter_map(|(edit, _)| key_of(edit)).collect();
        let (mut has_changed, mut left, mut journalled) = (false, Vec::new(), HashSet::new());
        for job in &change.jobs {
            let (key, is_rollback) = ((job.department_id, job.id.key()), self.is_rollback);
            journalled.insert(key.clone());
            let Some((link, member)) = self.members.get(&key).copied().filter(|_| !left_records.contains(&key)) else {
                continue;
            };
            let Some(put_back) = self.put_back(key) else { continue };
            let had = put_back.job();
            if !put_back.take_back(job, is_rollback) {
                let (who, job) = (member.title(), link.department.job.clone());
                left.push(LeftJob {
                    change: change.id,
                    department_id: member.department_id,
                    id: member.id.clone(),
                    who,
                    job,
                });
            }
            has_changed |= put_back.job() != had;
        }
        // Deleting a rank changes no job, and neither does a retirement, which gives a record another identifier.
        let deletes_rank =
            change.edits.iter().any(|edit| edit.kind == RowKind::Rank && edit.before.is_some() != edit.after.is_some());
        for (edit, result) in results.iter().filter(|(edit, _)| changes_post(edit) && change.kind != ChangeKind::Import)
        {
            let (changed, is_edit) = (edit.changed_columns(), edit.before.is_some() && edit.after.is_some());
            let is_silent =
                is_edit && (changed.contains(&StaffColumn::Identifier.into()) || (deletes_rank && changed.len() == 1));
            let is_done = !matches!(result, UndoResult::Left(_) | UndoResult::AlreadyUndone);
            if let Some(put_back) = key_of(edit)
                .filter(|key| is_done && !is_silent && !journalled.contains(key))
                .and_then(|key| self.put_back(key))
            {
                put_back
                    .take_back_by_record(post_of(edit.after.as_ref()).as_ref(), post_of(edit.before.as_ref()).as_ref());
            }
        }
        (has_changed, left)
    }

    fn put_back(&mut self, key: MemberKey) -> Option<&mut PutBack<'a>> {
        let (link, member) = *self.members.get(&key)?;
        Some(self.touched.entry(key).or_insert_with(|| PutBack::new(member.caught_up(link), &link.ladder)))
    }

    /// Adds the net change of each job to an undo whose rows are planned.
    pub fn finish(self, undo: &mut PlannedUndo, rows: &UndoPlanner) {
        let edits = &undo.plan.edits;
        let posts: HashMap<_, _> =
            edits.iter().filter_map(|edit| Some((key_of(edit)?, post_of(edit.after.as_ref())))).collect();
        let is_watched =
            |edit: &&Edit| edit.after.is_none() && [RowKind::Department, RowKind::Lockout].contains(&edit.kind);
        let removed: Vec<_> = edits.iter().filter(is_watched).cloned().collect();
        let is_removed =
            |kind, matches: &dyn Fn(&Edit) -> bool| removed.iter().any(|edit| edit.kind == kind && matches(edit));
        for (key, mut put_back) in self.touched {
            let Some((link, member)) =
                self.members.get(&key).filter(|_| !is_removed(RowKind::Department, &|edit| edit.id == key.0.0))
            else {
                continue;
            };
            let is_theirs = |edit: &Edit| edit.get(LockoutColumn::CharacterId).is_some_and(|id| member.id.is(id));
            put_back.member.is_locked_out &= !is_removed(RowKind::Lockout, &is_theirs);
            let post = posts.get(&key).cloned().unwrap_or_else(|| member.record.as_ref().map(Record::post));
            let rank =
                link.ladder.ranks.iter().find(|rank| post.as_ref().is_some_and(|post| post.rank_id == Some(rank.id)));
            if let Some(grade) = rank.filter(|rank| rows.is_renumbered(rank)).and_then(|rank| rank.grade) {
                put_back.renumber(grade);
            }
            let (update, who, job) = (put_back.finish(post.as_ref()), member.title(), &link.department.job);
            let (id, typed_job) = (quoted_if_spaced(&member.id.0), quoted_if_spaced(job));
            let is_reinstated = post.as_ref().is_some_and(|post| !post.has_left())
                && member.record.as_ref().is_some_and(|record| record.status.is_dismissal());
            if put_back.is_barred(post.as_ref()) {
                let state = if put_back.member.is_locked_out { "locked out" } else { "fired" };
                undo.exceptions.push(format!("{who} stays {state}, and so does not get the job {job}."));
            } else if is_reinstated && update.state.expected_job().is_none() {
                undo.restored.push(format!(
                    "{who} did not have the job {job} when they were fired. To give it, run: mdt_setrank {id} \
                     {typed_job} <rank>"
                ));
            }
            if let Some(change) = update.job_change.as_ref().filter(|_| update.changes_job()) {
                let given_back = update.state.pending.as_ref().and_then(|pending| pending.give_back.as_ref());
                let replaced =
                    change.replaced.as_ref().map(|other| format!(", which may replace their job {}", other.name));
                let other =
                    given_back.map(|other| format!(", and {} again", other.name)).or(replaced).unwrap_or_default();
                let when = if member.is_online() { "" } else { ", at their next join" };
                let mark = if put_back.includes_offline_change {
                    " [changed while they were offline, at an unknown time]"
                } else {
                    ""
                };
                let (was, now) = (describe_job(change.before), describe_job(change.after));
                undo.restored.push(format!("the job {job} of {who}: {now} (was {was}){other}{when}{mark}"));
            }
            undo.plan.note_job(member, update);
        }
    }
}

impl LeftJob {
    /// Says why it is left, given the latest change to that job.
    pub fn describe(&self, latest: Option<LaterChange>) -> String {
        let Self { change, id, who, job, .. } = self;
        let start = format!("Change {change}: the job {job} of {who} is left alone, since");
        match latest.filter(|latest| latest.id > *change) {
            Some(LaterChange { id, author }) => format!(
                "{start} {author} has changed it, in change {id}. To put it back too, run: mdt_undo {id}; mdt_undo \
                 {change}"
            ),
            None => format!(
                "{start} the framework has changed it. To set it, run: mdt_setrank {} {} <rank>",
                quoted_if_spaced(&id.0),
                quoted_if_spaced(job)
            ),
        }
    }
}
