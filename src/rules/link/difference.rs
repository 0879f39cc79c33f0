//! Where a record and a job differ, in words, with the command that settles it.

use std::fmt;

use super::{Link, LinkStep, Member, Presence, Wish, describe_job};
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

impl Link {
    pub fn difference(&self, member: &Member) -> Option<Difference> {
        let (id, job) = (quoted_if_spaced(&member.id.0), quoted_if_spaced(&self.department.job));
        let (record, framework) = (member.record.as_ref(), &member.framework);
        let has = describe_job(framework.job);
        let note = |text: &str, cure| Some(Difference { text: text.to_owned(), cure, is_fault: false });
        let fault = |text, cure| Some(Difference { text, cure: Some(cure), is_fault: true });
        let terminate = Some(format!("mdt_setstatus {id} {job} terminated"));
        let is_serving = record.is_some_and(|record| !record.status.is_former());
        if framework.presence == Presence::Missing {
            let has_never_come = record.is_some_and(|record| record.awaits_character);
            let text = if has_never_come { "no character has this id yet" } else { "their character is deleted" };
            return note(text, terminate).filter(|_| is_serving);
        }
        let step = member.next_step(&self.department, &self.ladder);
        if matches!(&step, LinkStep::Save(update) if update.event.is_some()) {
            return fault(
                format!("the framework has {has}, which is not copied here yet"),
                format!("mdt_syncroster {job}"),
            );
        }
        match (&member.state.pending, framework.job, record) {
            (Some(pending), _, _) if !pending.is_asleep() && pending.job != framework.job => {
                let when = if member.is_online() { "which the framework has not set" } else { "at their next join" };
                note(&format!("has {has} and is to have {}, {when}", describe_job(pending.job)), None)
            }
            (_, None, _) if member.is_locked_out || !is_serving => None,
            (Some(pending), None, _) if pending.wish == Wish::Regrade && pending.job != member.state.former_grade => {
                note(&format!("has left the job, and gets {} if they come back", describe_job(pending.job)), terminate)
            }
            (_, None, _) => note("has left the job", terminate),
            (Some(_), Some(_), None) => {
                note(&format!("has {has} and no record, and a change of job is under way"), None)
            }
            (None, Some(_), None) => fault(format!("has {has} and no record"), format!("mdt_syncroster {job}")),
            (_, Some(_), Some(record)) if record.status.is_dismissal() => fault(
                format!("is {} and still has {has}", record.status),
                format!("mdt_setstatus {id} {job} {}", record.status),
            ),
            (_, Some(_), Some(record)) if !is_serving => {
                note(&format!("is {} and still has {has}", record.status), terminate)
            }
            (_, Some(grade), Some(record)) => {
                let rank = record.rank.as_ref()?;
                let wanted = self.ladder.grade_of(rank)?;
                let text = format!("has {has}, and their rank stands for grade {wanted}");
                let is_other =
                    grade != wanted && self.ladder.rank_for(grade).is_none_or(|fitting| fitting.id != rank.id);
                fault(text, format!("mdt_setrank {id} {job} {}", quoted_if_spaced(&rank.name))).filter(|_| is_other)
            }
        }
    }
}

impl Member {
    /// Whether they have the job, or are about to get it.
    pub fn holds_job(&self) -> bool {
        let is_hired = self.state.pending.as_ref().is_some_and(|pending| pending.wish == Wish::Hire);
        self.framework.job.is_some() || (is_hired && self.framework.presence != Presence::Missing)
    }
}
