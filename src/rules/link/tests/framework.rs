//! A framework's side of one character: their jobs in memory, and as they are saved.

use crate::rules::characters::Character;
use crate::rules::characters::visit::Visit;
use crate::rules::link::{Attempt, FrameworkView};

pub const JOB: &str = "police";

#[derive(Clone)]
pub struct Person {
    pub saved: Character,
    pub online: Option<Player>,
    /// Qbox and `ox_core` save a job as it is set. The others save later.
    saves_at_once: bool,
}

#[derive(Clone)]
pub struct Player {
    character: Character,
    visit: Visit,
    pub attempt: Option<Attempt>,
}

impl Person {
    pub fn new(id: &str, job: &str, grade: i64, saves_at_once: bool) -> Self {
        let mut saved = Character::new(id.into(), Some("Jo"), Some("Doe"), Some(job.into())).unwrap();
        saved.work.grades.insert(job.into(), grade);
        Self { saved, online: None, saves_at_once }
    }

    pub fn now(&self) -> &Character {
        self.online.as_ref().map_or(&self.saved, |player| &player.character)
    }

    pub fn job(&self) -> Option<i64> {
        self.now().work.grade_in(JOB)
    }

    pub fn view(&self) -> FrameworkView {
        let Some(Player { character, visit, attempt }) = &self.online else {
            return FrameworkView::offline(JOB, &self.saved, true);
        };
        FrameworkView { attempt: *attempt, ..FrameworkView::online(JOB, character, Some(&self.saved), visit, true) }
    }

    pub fn join(&mut self) {
        let character = self.saved.clone();
        self.online.get_or_insert(Player { character, visit: Visit::default(), attempt: None });
    }

    pub fn save(&mut self) {
        self.saved = self.now().clone();
    }

    /// Changes them in memory, or in the table if they are offline.
    pub fn edit(&mut self, change: impl FnOnce(&mut Character)) {
        let Some(player) = &mut self.online else { return change(&mut self.saved) };
        let before = player.character.clone();
        change(&mut player.character);
        player.visit.note_change(&before, &player.character, 0);
        if self.saves_at_once {
            self.save();
        }
    }

    /// A job that they lack replaces the one that they work in. No grade takes the job away.
    pub fn set_job(&mut self, job: &str, grade: Option<i64>) {
        self.edit(|Character { job: main, work, .. }| {
            let name = work.name_of(job);
            let Some(grade) = grade else {
                work.grades.remove(&name);
                main.take_if(|main| *main == name);
                return;
            };
            if work.grades.insert(name.clone(), grade).is_none() {
                work.grades.remove(&main.replace(name).unwrap_or_default());
            }
        });
    }

    /// Swaps `police` and `offpolice`, as a duty script does.
    pub fn swap_duty(&mut self) {
        self.edit(|Character { job: main, work, .. }| {
            let name = work.name_of(JOB);
            if let Some(grade) = work.grades.remove(&name) {
                let other = if name == JOB { "offpolice" } else { JOB };
                work.grades.retain(|job, _| Some(job) != main.as_ref());
                work.grades.insert(main.insert(other.into()).clone(), grade);
            }
        });
    }

    pub fn resume(&mut self, grade: i64) {
        self.edit(|Character { job: main, work, .. }| {
            *main = Some(JOB.into());
            work.grades = [(JOB.into(), grade)].into();
        });
    }

    /// Goes to work as a taxi driver, and keeps the job as a second one.
    pub fn take_second_job(&mut self) {
        self.edit(|Character { job: main, work, .. }| {
            work.grades.insert(main.insert("taxi".into()).clone(), 1);
        });
    }
}
