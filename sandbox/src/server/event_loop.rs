//! Runs what is due, and decides when the clock keeps real time and when it jumps.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::Server;
use super::agenda::Task;

/// A line is done when the next timer is at least this far away.
const SKIPPED_PAUSE: Duration = Duration::from_secs(5);
/// The most that one line skips in all, so that a polling loop cannot keep it running.
const SKIPPED_PER_LINE: Duration = Duration::from_mins(1);
/// Work that stays in flight this long is taken to wait on a lock that nobody will release.
const LONGEST_WORK: Duration = Duration::from_mins(15);
const LONGEST_LISTEN: Duration = Duration::from_millis(100);

pub enum Progress {
    /// Something ran, or work is in flight.
    Busy,
    Idle {
        next_due: Option<Duration>,
    },
}

impl Server {
    /// Does one piece of work, or waits a moment for what is in flight. It never makes the clock jump.
    pub fn step(&self) -> Result<Progress> {
        if self.has_crashed() {
            return Ok(Progress::Idle { next_due: None });
        }
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        self.forget_released_references();
        if self.run_due_task() || self.node.grant_turn(self)? {
            return Ok(Progress::Busy);
        }
        if !self.node.is_busy() {
            return Ok(Progress::Idle { next_due: self.agenda.borrow().next_due() });
        }
        self.pass_real_time(LONGEST_LISTEN)?;
        Ok(Progress::Busy)
    }

    fn run_due_task(&self) -> bool {
        let Some(task) = self.agenda.borrow_mut().take_due(self.clock.now()) else { return false };
        match task {
            Task::Action(action) => action(self),
            Task::Timer { runtime, timer, label } => {
                if let Some(runtime) = self.runtime(runtime) {
                    self.wake(&runtime, timer, &label);
                }
            }
        }
        true
    }

    /// Waits until Node speaks, a task is due or `limit` has passed, and moves the clock by as much.
    fn pass_real_time(&self, limit: Duration) -> Result<()> {
        let until_due = self.agenda.borrow().next_due().map_or(limit, |due| due.saturating_sub(self.clock.now()));
        let started = Instant::now();
        self.node.listen(self, limit.min(until_due))?;
        self.clock.advance_to(self.clock.now() + started.elapsed());
        Ok(())
    }

    /// Runs until nothing is in flight or due, and returns when the next task is.
    fn run_until_idle(&self) -> Result<Option<Duration>> {
        let started = Instant::now();
        loop {
            if let Progress::Idle { next_due } = self.step()? {
                return Ok(next_due);
            }
            if started.elapsed() > LONGEST_WORK {
                bail!("database or file work has been in flight for {} minutes", LONGEST_WORK.as_secs() / 60);
            }
        }
    }

    pub fn finish_line(&self) -> Result<()> {
        let mut skipped = Duration::ZERO;
        while let Some(due) = self.run_until_idle()? {
            let pause = due.saturating_sub(self.clock.now());
            skipped = skipped.saturating_add(pause);
            if pause >= SKIPPED_PAUSE || skipped > SKIPPED_PER_LINE {
                break;
            }
            self.clock.advance_to(due);
        }
        Ok(())
    }

    /// Lets work in flight finish, then moves the clock on, running every timer on the way.
    pub fn wait(&self, duration: Duration) -> Result<()> {
        self.run_until_idle()?;
        let end = self.clock.now().saturating_add(duration);
        while let Some(due) = self.run_until_idle()?.filter(|due| *due <= end) {
            self.clock.advance_to(due);
        }
        self.clock.advance_to(end);
        Ok(())
    }

    /// Moves the clock on without regard for work in flight, running every timer on the way.
    pub fn skip(&self, duration: Duration) {
        let end = self.clock.now().saturating_add(duration);
        loop {
            let Some(due) = self.agenda.borrow().next_due().filter(|due| *due <= end) else { break };
            self.clock.advance_to(due);
            self.run_due_task();
        }
        self.clock.advance_to(end);
    }

    pub fn run_in_real_time(&self, duration: Duration) -> Result<()> {
        let started = Instant::now();
        while let Some(left) = duration.checked_sub(started.elapsed()) {
            if self.has_crashed() {
                break;
            }
            if let Progress::Idle { .. } = self.step()? {
                self.pass_real_time(left)?;
            }
        }
        Ok(())
    }
}
