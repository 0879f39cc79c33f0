//! Notices, with no query, when a player's job and their record in a linked department are out of step.

use futures_channel::mpsc::{self, UnboundedReceiver};

use super::{Online, Player};
use crate::host::Source;
use crate::rules::link::{self, LinkTask};

impl Online {
    /// For the one job that brings them in step.
    pub fn players_out_of_step(&self) -> UnboundedReceiver<Source> {
        let (sender, receiver) = mpsc::unbounded();
        self.out_of_step.replace(Some(sender));
        receiver
    }

    pub fn due(&self, source: Source) -> Vec<LinkTask> {
        self.players.borrow().get(&source).map(|player| self.due_for(player)).unwrap_or_default()
    }

    pub fn offer_again(&self, source: Source) {
        if let Some(player) = self.players.borrow_mut().get_mut(&source) {
            player.offered.clear();
            self.offer(source, player);
        }
    }

    pub(super) fn offer(&self, source: Source, player: &mut Player) {
        if player.needs_load {
            return;
        }
        let due = self.due_for(player);
        if let Some(sender) = self.out_of_step.borrow().as_ref().filter(|_| !due.is_empty() && due != player.offered) {
            let _ = sender.unbounded_send(source);
        }
        player.offered = due;
    }

    fn due_for(&self, player: &Player) -> Vec<LinkTask> {
        let Some(records) = player.records.as_ref().filter(|_| self.bridges.framework.get().is_some()) else {
            return Vec::new();
        };
        let departments = self.departments.borrow();
        let linked = departments.values().filter(|department| department.is_linked);
        linked.filter_map(|department| link::due(&player.character, department, &player.job_states, records)).collect()
    }
}
