//! Notices, with no query, when a player's job and their record in a linked department are out of step.

use std::rc::Rc;

use tokio::sync::mpsc::{self, UnboundedReceiver};

use super::{Online, Player};
use crate::rules::characters::visit::Visit;
use crate::rules::link::{Attempt, FrameworkView, LinkStep, Member};
use crate::rules::{Character, CharacterId, Department, DepartmentId};

/// A player's part in the link, which lasts from one load of their character to the next.
#[derive(Default)]
pub(super) struct PlayerLink {
    pub visit: Visit,
    attempts: Vec<(DepartmentId, Attempt)>,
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
        let offline = |saved| FrameworkView::offline(&department.job, saved, self.bridges.keeps_callsigns());
        self.with_player(id, |player| self.live_view(department, player, saved))
            .or_else(|| saved.map(offline))
            .unwrap_or_default()
    }

    /// Whether the character is online and is known to have no step to take now.
    pub fn is_in_step(&self, department: DepartmentId, id: &CharacterId) -> bool {
        self.with_player(id, |player| {
            !player.needs_load && player.link.reported.iter().all(|(other, _)| *other != department)
        })
        .unwrap_or(false)
    }

    /// Uses what has happened since the character loaded, if they are online.
    pub fn with_visit<T>(&self, id: &CharacterId, use_it: impl FnOnce(&mut Visit) -> T) -> Option<T> {
        self.with_player(id, |player| use_it(&mut player.link.visit))
    }

    pub fn note_attempt(&self, member: &Member, has_failed: bool) {
        self.with_player(&member.id, |player| {
            player.link.attempts.retain(|(other, _)| *other != member.department.id);
            player.link.attempts.push((member.department.id, member.attempt(has_failed)));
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
        let PlayerLink { visit, attempts, .. } = &player.link;
        let attempt = attempts.iter().find(|(id, _)| *id == department.id).map(|(_, attempt)| *attempt);
        let view =
            FrameworkView::online(&department.job, &player.character, saved, visit, self.bridges.keeps_callsigns());
        FrameworkView { attempt, ..view }
    }

    /// These steps only show that there is something to do, because the ranks and the saved job are not in memory.
    /// `features/link/` reads those, and decides again.
    fn steps_for(&self, player: &Player) -> Vec<(DepartmentId, LinkStep)> {
        let Some(records) = player.records.as_ref().filter(|_| self.bridges.has_framework()) else {
            return Vec::new();
        };
        let member_of = |department: &Rc<Department>| {
            let state = player.job_states.iter().find(|(id, _)| *id == department.id);
            Member {
                id: player.character.id.clone(),
                department: Rc::clone(department),
                rank_grades: Rc::default(),
                record: records.iter().find(|record| record.department_id == department.id).cloned(),
                state: state.map(|(_, state)| state.clone()).unwrap_or_default(),
                framework: self.live_view(department, player, Some(&player.character)),
                is_locked_out: self.locks_out(&player.character),
            }
        };
        let departments = self.departments.borrow();
        let members = departments.values().filter(|department| department.is_linked).map(member_of);
        Member::next_steps(members.collect())
    }
}
