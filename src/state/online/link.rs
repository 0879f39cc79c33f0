//! Notices, with no query, when a player's job and their record in a linked department are out of step.

use tokio::sync::mpsc::{self, UnboundedReceiver};

use super::{Online, Player};
use crate::host::Source;
use crate::rules::link::{LinkTask, next_task};

impl Online {
    /// Gives the channel on which such players are reported. Only one task can listen to it.
    pub fn players_out_of_step(&self) -> UnboundedReceiver<Source> {
        let (sender, receiver) = mpsc::unbounded_channel();
        self.out_of_step.replace(Some(sender));
        receiver
    }

    /// What must be done to bring a player in step.
    pub fn link_tasks(&self, source: Source) -> Vec<LinkTask> {
        self.players.borrow().get(&source).map(|player| self.tasks_for(player)).unwrap_or_default()
    }

    /// Reports a player once more, if they are still out of step.
    pub fn report_again(&self, source: Source) {
        if let Some(player) = self.players.borrow_mut().get_mut(&source) {
            player.reported_tasks.clear();
            self.report_if_out_of_step(source, player);
        }
    }

    pub(super) fn report_if_out_of_step(&self, source: Source, player: &mut Player) {
        if player.needs_load {
            return;
        }
        let tasks = self.tasks_for(player);
        if let Some(sender) =
            self.out_of_step.borrow().as_ref().filter(|_| !tasks.is_empty() && tasks != player.reported_tasks)
        {
            let _ = sender.send(source);
        }
        player.reported_tasks = tasks;
    }

    fn tasks_for(&self, player: &Player) -> Vec<LinkTask> {
        let Some(records) = player.records.as_ref().filter(|_| self.bridges.has_framework()) else {
            return Vec::new();
        };
        let departments = self.departments.borrow();
        departments
            .values()
            .filter_map(|department| next_task(&player.character, department, &player.job_states, records))
            .collect()
    }
}
