//! Notices, with no query, when a player's job and their record in a linked department are out of step.

use tokio::sync::mpsc::{self, UnboundedReceiver};

use super::{Online, Player};
use crate::rules::link::{FrameworkView, JobTrail, Ladder, LinkStep, Member, Presence};
use crate::rules::{ChangeId, Character, CharacterId, Department, DepartmentId};

/// A player's part in the link, which lasts from one load of their character to the next.
#[derive(Default)]
pub(super) struct PlayerLink {
    pub trail: JobTrail,
    /// For each department, the pending change that has been carried out.
    carried_out: Vec<(DepartmentId, ChangeId)>,
    /// The steps that were last reported. One that fails is not reported again until something changes.
    reported: Vec<(DepartmentId, LinkStep)>,
}

impl Online {
    /// Gives the channel on which characters who are out of step are reported. Only one task can listen to it.
    pub fn out_of_step(&self) -> UnboundedReceiver<(DepartmentId, CharacterId)> {
        let (sender, receiver) = mpsc::unbounded_channel();
        self.out_of_step.replace(Some(sender));
        receiver
    }

    pub fn report(&self, department: DepartmentId, id: &CharacterId) {
        if let Some(sender) = self.out_of_step.borrow().as_ref() {
            let _ = sender.send((department, id.clone()));
        }
    }

    /// What the framework has of a character now if they are online, and otherwise what it has `saved`.
    pub fn framework_view(
        &self,
        department: &Department,
        id: &CharacterId,
        saved: Option<&Character>,
    ) -> FrameworkView {
        let players = self.players.borrow();
        match self.sources.borrow().get(&id.key()).and_then(|source| players.get(source)) {
            Some(player) => self.live_view(department, player, saved),
            None => FrameworkView::offline(&department.job, saved, self.bridges.keeps_callsigns()),
        }
    }

    /// Whether the character is online and is known to be in step.
    pub fn is_in_step(&self, department: DepartmentId, id: &CharacterId) -> bool {
        self.with_player(id, |player| {
            !player.needs_load && player.link.reported.iter().all(|(other, _)| *other != department)
        })
        .unwrap_or(false)
    }

    /// When a job of theirs last went away, if they are online.
    pub fn job_lost_at_ms(&self, id: &CharacterId) -> Option<i64> {
        self.with_player(id, |player| player.link.trail.lost_at_ms)?
    }

    pub fn note_carried_out(&self, department: DepartmentId, id: &CharacterId, change: ChangeId) {
        self.with_player(id, |player| {
            player.link.carried_out.retain(|(other, _)| *other != department);
            player.link.carried_out.push((department, change));
        });
    }

    pub(super) fn report_if_out_of_step(&self, player: &mut Player) {
        if player.needs_load {
            return;
        }
        let steps = self.steps_for(player);
        for (department, _) in steps.iter().filter(|step| !player.link.reported.contains(step)) {
            self.report(*department, &player.character.id);
        }
        player.link.reported = steps;
    }

    fn with_player<T>(&self, id: &CharacterId, use_it: impl FnOnce(&mut Player) -> T) -> Option<T> {
        let source = self.source_of(&id.0)?;
        self.players.borrow_mut().get_mut(&source).map(use_it)
    }

    fn live_view(&self, department: &Department, player: &Player, saved: Option<&Character>) -> FrameworkView {
        let PlayerLink { trail, carried_out, .. } = &player.link;
        let carried_out = carried_out.iter().find(|(id, _)| *id == department.id).map(|(_, change)| *change);
        let presence = Presence::Online { has_changed_job: trail.has_changed, carried_out };
        FrameworkView {
            presence,
            ..FrameworkView::live(&department.job, &player.character, saved, trail, self.bridges.keeps_callsigns())
        }
    }

    /// The steps are only signs that there is something to do, since the ranks and the saved job are not at hand.
    fn steps_for(&self, player: &Player) -> Vec<(DepartmentId, LinkStep)> {
        let Some(records) = player.records.as_ref().filter(|_| self.bridges.has_framework()) else {
            return Vec::new();
        };
        let step_in = |department: &Department| {
            let state = player.job_states.iter().find(|(id, _)| *id == department.id);
            let member = Member {
                id: player.character.id.clone(),
                department_id: department.id,
                record: records.iter().find(|record| record.department_id == department.id).cloned(),
                state: state.map(|(_, state)| state.clone()).unwrap_or_default(),
                framework: self.live_view(department, player, Some(&player.character)),
                is_locked_out: self.is_locked_out(&player.character.id),
            };
            let ladder = Ladder::default();
            (department.id, member.with_old_wish_completed(&ladder).next_step(department, &ladder))
        };
        let departments = self.departments.borrow();
        departments
            .values()
            .filter(|department| department.is_linked)
            .map(step_in)
            .filter(|(_, step)| *step != LinkStep::Nothing)
            .collect()
    }
}
