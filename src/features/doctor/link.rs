//! The doctor's comparison of each linked department with the framework.

use super::Doctor;
use crate::failure::Outcome;
use crate::features::characters::members;
use crate::rules::Department;
use crate::store::{Checksums, departments};
use crate::text::{join, quoted_if_spaced};

/// How many people are named in each of a department's two lists.
const LISTED: usize = 20;

impl Doctor<'_> {
    pub(super) async fn check_links(&self) -> Outcome {
        for department in &members::linked_departments(self.state).await? {
            self.check_link(department).await?;
        }
        Ok(())
    }

    async fn check_link(&self, department: &Department) -> Outcome {
        let job = quoted_if_spaced(&department.job);
        let problems = self.problems.get();
        let Some(defined) = members::describe_job(self.state, &department.job).await? else {
            self.problem(&format!(
                "{job} is linked, and the framework has no such job. If it was renamed, run: mdt_setdepartment {job} \
                 --job <new name>. Otherwise run: mdt_syncroster {job} --off"
            ));
            return Ok(());
        };
        let link =
            members::read_with(self.state, department, Some(defined.clone()), None, &mut Checksums::default()).await?;
        let moves = link.rank_grades.moves(&departments::ranks_of(self.state.host, department.id).await?);
        if !moves.is_empty() {
            self.problem(&format!(
                "The framework has renumbered the grades of {job}: {}. Nobody gains a rank from that. Run: \
                 mdt_syncroster {job}",
                moves.join(", ")
            ));
        }
        let unranked = defined
            .grades
            .iter()
            .filter(|grade| link.rank_grades.ranks.iter().all(|rank| rank.grade != Some(grade.level)));
        let unranked = join(unranked.map(|grade| grade.level.to_string()), ", ");
        if !unranked.is_empty() {
            self.console.say(&format!(
                "Note: {job} has no rank for the grade(s) {unranked}, which get the next rank below. To make those, \
                 run: mdt_syncroster {job}"
            ));
        }
        let differences = link.members.iter().filter_map(|member| Some((member, member.difference()?)));
        let (faults, notes): (Vec<_>, Vec<_>) = differences.partition(|(_, difference)| difference.is_fault);
        for (member, difference) in faults.iter().take(LISTED) {
            self.problem(&format!("In {job}, {}: {difference}", member.title()));
        }
        for (member, difference) in notes.iter().take(LISTED) {
            self.console.say(&format!("Note: in {job}, {}: {difference}", member.title()));
        }
        if faults.len().max(notes.len()) > LISTED {
            self.console.say(&format!("Note: there are more in {job}. mdt_roster {job} lists them all."));
        }
        if self.problems.get() == problems {
            self.fine(&format!("{job} matches the framework."));
        }
        Ok(())
    }
}
