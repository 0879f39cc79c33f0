//! What we remember of a character's job. A firing is not among it: the record's status says that for as long as it stands.

use std::rc::Rc;

use super::{GradeNames, RankGrades};
use crate::rules::characters::OtherJob;
use crate::rules::roster::department::Rank;
use crate::rules::schema::ids::ChangeId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct JobState {
    /// Their grade when record and job last agreed.
    pub agreed_grade: Option<i64>,
    /// The grade that they had when they last lost the job.
    pub former_grade: Option<i64>,
    pub pending: Option<Pending>,
    /// The entry of the history that asks for what is pending. It is `None` until that is saved.
    pub asked_by: Option<ChangeId>,
    /// The grades that changes made here have taken from them, and that they have not had since.
    pub taken_grades: Vec<i64>,
    /// The name that each grade had when this was stored. Versions before 1.3 did not note it.
    pub grade_names: Option<Rc<GradeNames>>,
    /// Whether the job has come back since they were fired or locked out. Only the first time gives a warning.
    pub has_come_back: bool,
    /// Their name and callsign as the framework last had them, which tells on which side one has changed.
    pub seen_name: Option<String>,
    pub seen_callsign: Option<String>,
}

/// What a change made here asks of the framework.
#[derive(Clone, Debug, PartialEq)]
pub enum Pending {
    /// Gives the job.
    Hire(Goal),
    /// Changes the grade, and never gives the job.
    Regrade(Goal),
    /// Changes the grade of someone who has left, if they come back with the one that they had.
    RegradeOnReturn(Goal),
    /// Takes the job away, and perhaps gives back the one that it had replaced.
    Remove(Option<OtherJob>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub grade: i64,
    /// Their grade when the change was made.
    pub grade_when_asked: Option<i64>,
    /// The grade in the framework's table then, with which they would load after a crash.
    pub saved_when_asked: Option<i64>,
    /// Whether a job that they lack is to become a second job, and not the one that they work in.
    pub as_second: bool,
}

impl Pending {
    pub fn goal(&self) -> Option<Goal> {
        match self {
            Self::Hire(goal) | Self::Regrade(goal) | Self::RegradeOnReturn(goal) => Some(*goal),
            Self::Remove(_) => None,
        }
    }

    /// Whether it is to be carried out on someone who has this grade now. Any other is a newer decision of the
    /// framework's.
    pub(super) fn applies_to(&self, current: Option<i64>) -> bool {
        match self {
            Self::Hire(goal) => [goal.grade_when_asked, goal.saved_when_asked].contains(&current),
            Self::Regrade(goal) => {
                current.is_some() && [goal.grade_when_asked, goal.saved_when_asked].contains(&current)
            }
            Self::RegradeOnReturn(_) => false,
            Self::Remove(_) => true,
        }
    }
}

impl JobState {
    /// The grade that they have once the framework has done what it can do now.
    pub fn expected_grade(&self) -> Option<i64> {
        match &self.pending {
            Some(Pending::Hire(goal) | Pending::Regrade(goal)) => Some(goal.grade),
            Some(Pending::RegradeOnReturn(_) | Pending::Remove(_)) => None,
            None => self.agreed_grade,
        }
    }

    /// Whether the framework has something to do or to save now.
    pub fn awaits_framework(&self) -> bool {
        !matches!(self.pending, None | Some(Pending::RegradeOnReturn(_)))
    }

    pub fn has_pending_hire(&self) -> bool {
        matches!(self.pending, Some(Pending::Hire(_)))
    }

    #[must_use]
    pub fn with_pending(&self, pending: Option<Pending>) -> Self {
        Self { pending, asked_by: None, ..self.clone() }
    }

    /// The same after the framework has renumbered its grades, for someone who has the grade `current`.
    ///
    /// A grade that we asked for follows its name at once. But renumbering moves no character, so the grade that we
    /// last saw them with keeps its old number until they have the new one.
    pub(super) fn renumbered(&self, rank_grades: &RankGrades, current: Option<i64>, rank: Option<&Rank>) -> Self {
        let moved = |grade| rank_grades.renumber(self.grade_names.as_ref().unwrap_or(&rank_grades.stored_names), grade);
        let seen = |old: Option<i64>| if old.map(moved) == current { current } else { old };
        let mut state = self.clone();
        if let Some(Pending::Hire(goal) | Pending::Regrade(goal) | Pending::RegradeOnReturn(goal)) = &mut state.pending
        {
            // Version 1.2 stored a pending grade without its name, and the grades may have been renumbered since.
            // Their rank is up to date, so the grade is taken from that.
            let is_bare = self.grade_names.is_none() && rank_grades.names.is_some() && rank.is_some();
            let grade = if is_bare { rank_grades.grade_for(rank, Some(moved(goal.grade))) } else { moved(goal.grade) };
            // They may have been given the old number just before it moved.
            let has_old_number = current == Some(goal.grade) && grade != goal.grade;
            goal.grade_when_asked = if has_old_number { current } else { seen(goal.grade_when_asked) };
            goal.saved_when_asked = seen(goal.saved_when_asked);
            goal.grade = grade;
        }
        state.agreed_grade = seen(self.agreed_grade);
        state.former_grade = self.former_grade.map(moved);
        state.taken_grades = self.taken_grades.iter().copied().map(moved).collect();
        state
    }
}
