//! Where a record and a job differ, in words, with the command that settles it.

use std::fmt;

use super::{Member, Pending, Presence, grade_in_words};
use crate::text::quoted_if_spaced;

pub struct Difference {
    /// What is so, in a few words.
    pub text: String,
    /// The command that settles it, or nothing if it settles by itself.
    pub cure: Option<String>,
    /// Whether the two sides disagree, as opposed to someone having left or a change being on its way.
    pub is_fault: bool,
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Where nothing is at fault, the command only tidies up: someone who has left may be wanted back.
        let purpose = if self.is_fault { "To fix it" } else { "If they are gone for good" };
        formatter.write_str(&self.text)?;
        self.cure.iter().try_for_each(|cure| write!(formatter, ". {purpose}, run: {cure}"))
    }
}

impl Member {
    pub fn difference(&self) -> Option<Difference> {
        let id = quoted_if_spaced(&self.id.0);
        let job = quoted_if_spaced(&self.department.job);
        let has = grade_in_words(self.framework.grade);
        let note = |text: &str, cure| Some(Difference { text: text.to_owned(), cure, is_fault: false });
        let fault = |text, cure| Some(Difference { text, cure: Some(cure), is_fault: true });
        let terminate = Some(format!("mdt_setstatus {id} {job} terminated"));
        let is_serving = self.record.as_ref().is_some_and(|record| !record.status.is_former());
        if self.framework.presence == Presence::Missing {
            let text = if self.is_deleted() { "their character is deleted" } else { "no character has this id yet" };
            return note(text, terminate).filter(|_| is_serving);
        }
        if self.has_uncopied_change() {
            return fault(
                format!("the framework has {has}, which is not copied here yet"),
                format!("mdt_syncroster {job}"),
            );
        }
        let state = self.caught_up().state;
        if state.expected_grade() != self.framework.grade {
            let when = if self.is_online() { "which the framework has not set" } else { "at their next join" };
            return note(&format!("has {has} and is to have {}, {when}", grade_in_words(state.expected_grade())), None);
        }
        match (&state.pending, self.framework.grade, &self.record) {
            (_, None, _) if self.is_locked_out || !is_serving => None,
            (Some(Pending::RegradeOnReturn(goal)), None, _) if Some(goal.grade) != state.former_grade => {
                note(&format!("has left the job, and gets grade {} if they come back", goal.grade), terminate)
            }
            (_, None, _) => note("has left the job", terminate),
            (Some(_), Some(_), None) => {
                note(&format!("has {has} and no record, and a change of job is under way"), None)
            }
            (None, Some(_), None) => fault(format!("has {has} and no record"), format!("mdt_syncroster {job}")),
            (_, Some(_), Some(record)) if record.status.is_former() => {
                let text = format!("is {} and still has {has}", record.status);
                if self.is_fired() {
                    fault(text, format!("mdt_setstatus {id} {job} {}", record.status))
                } else {
                    note(&text, terminate)
                }
            }
            (_, Some(grade), Some(record)) => {
                let rank = record.rank.as_ref()?;
                let wanted = self.rank_grades.grade_of(rank)?;
                let text = format!("has {has}, and their rank stands for grade {wanted}");
                let is_other =
                    grade != wanted && self.rank_grades.rank_for(grade).is_none_or(|fitting| fitting.id != rank.id);
                fault(text, format!("mdt_setrank {id} {job} {}", quoted_if_spaced(&rank.name))).filter(|_| is_other)
            }
        }
    }
}
