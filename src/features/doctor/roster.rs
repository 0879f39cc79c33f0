//! The doctor's checks of who can run each department.

use super::Doctor;
use crate::failure::{DatabaseProblem, Outcome};
use crate::features::characters::identify::{accounts_of, by_id, characters_of};
use crate::rules::characters::LICENCE_PREFIXES;
use crate::rules::roster::lockout::is_locked_out;
use crate::rules::roster::permissions::Permissions;
use crate::rules::{Department, Record};
use crate::store::{departments, lockouts, staff};
use crate::text::{excerpt, join, quoted_if_spaced, same_ignoring_case};

/// There is a limit because each admin is looked up in the framework's tables.
const CHECKED_ADMINS: usize = 100;

enum AdminCheck {
    /// The framework has no such character.
    Nobody,
    InOtherJob(String),
    Able,
}

impl Doctor<'_> {
    pub(super) async fn check_permissions(&self) -> Outcome {
        for rank in departments::with_broken_permissions(self.state.host).await? {
            let meant = Permissions::guess(&rank.stored);
            self.problem(&format!(
                "The permissions of rank {} (\"{}\") are not a JSON list, so it grants nothing: {}. If {} was meant, \
                 run:",
                rank.id,
                rank.name,
                excerpt(&rank.stored, 100),
                meant.stored()
            ));
            self.console.item(&departments::set_permissions_by_hand(rank.id, &meant).to_string());
        }
        Ok(())
    }

    pub(super) async fn check_admins(&self) -> Outcome {
        let host = self.state.host;
        let mut departments: Vec<Department> = Vec::new();
        // Of two departments with one job, which the schema check reports, only the older is ever used.
        for department in departments::all(host).await? {
            if !departments.iter().any(|older| older.job.eq_ignore_ascii_case(&department.job)) {
                departments.push(department);
            }
        }
        if departments.is_empty() {
            self.problem("There is no department yet. Run: mdt_setadmin <identifier> <job>");
            return Ok(());
        }
        let ranks = departments::held_admin_ranks(host).await?;
        let admins = staff::holding(host, &ranks, CHECKED_ADMINS).await?;
        let lockouts = lockouts::all(host).await?;
        let mut are_all_led = true;
        for Department { id, job, .. } in &departments {
            let mut is_led = admins.len() == CHECKED_ADMINS && ranks.iter().any(|rank| rank.department_id == *id);
            for admin in admins.iter().filter(|admin| {
                admin.department_id == *id
                    && !is_locked_out(&lockouts, &admin.identifier, &self.state.online.accounts_of(&admin.identifier))
            }) {
                is_led |= self.check_admin(admin).await?;
            }
            if !is_led {
                are_all_led = false;
                self.problem(&format!(
                    "Department {job} has no active admin. Run: mdt_setadmin <identifier> {}",
                    quoted_if_spaced(job)
                ));
            }
        }
        if are_all_led {
            self.fine("Every department has an active admin.");
        }
        Ok(())
    }

    /// A lockout of version 1.2 covers one character, and their player may have others.
    pub(super) async fn check_lockouts(&self) -> Outcome {
        let lockouts = lockouts::all(self.state.host).await?;
        for lockout in lockouts.iter().filter(|lockout| lockout.account.is_none()).take(CHECKED_ADMINS) {
            let id = &lockout.character_id;
            let mut others = characters_of(self.state, &accounts_of(self.state, id).await?).await?;
            others.retain(|other| !is_locked_out(&lockouts, &other.id, &other.accounts));
            if !others.is_empty() {
                self.console.say(&format!(
                    "Note: only {id} is locked out, and the same player also has {}. To lock out the player, run: \
                     mdt_lockout {}",
                    join(others.iter().map(ToString::to_string), ", "),
                    quoted_if_spaced(&id.0)
                ));
            }
        }
        Ok(())
    }

    /// Reports what is wrong with an admin, and gives whether they still count as one.
    async fn check_admin(&self, admin: &Record) -> Outcome<bool> {
        let Record { identifier, job, .. } = admin;
        match self.look_up_admin(admin).await? {
            AdminCheck::Nobody => {
                self.problem(&format!(
                    "{identifier} is an admin of {job}, but that character was deleted or never existed. Run: \
                     mdt_setstatus {} {} terminated",
                    quoted_if_spaced(&identifier.0),
                    quoted_if_spaced(job)
                ));
                return Ok(false);
            }
            AdminCheck::InOtherJob(other) => {
                self.console.say(&format!(
                    "Note: {identifier} is an admin of {job}, which grants nothing while their job is {other}."
                ));
            }
            AdminCheck::Able => {}
        }
        Ok(true)
    }

    async fn look_up_admin(&self, admin: &Record) -> Outcome<AdminCheck> {
        if !self.state.bridges.has_framework() {
            let is_licence = LICENCE_PREFIXES.iter().any(|prefix| admin.identifier.key().starts_with(prefix));
            return Ok(if is_licence { AdminCheck::Able } else { AdminCheck::Nobody });
        }
        Ok(match by_id(self.state, &admin.identifier.0).await {
            Ok(None) => AdminCheck::Nobody,
            Ok(Some(character)) => character
                .job
                .filter(|job| !same_ignoring_case(job, &admin.job))
                .map_or(AdminCheck::Able, AdminCheck::InOtherJob),
            // The framework's tables are not ours to judge.
            Err(failure)
                if failure.is_any(&[DatabaseProblem::Schema, DatabaseProblem::Denied, DatabaseProblem::Lost]) =>
            {
                AdminCheck::Able
            }
            Err(failure) => return Err(failure),
        })
    }
}
