//! Making, changing and deleting a department.

use std::collections::BTreeSet;

use super::{ChangePlanner, DepartmentRef, Snapshot};
use crate::failure::{Failure, Outcome, fail};
use crate::rules::roster::department::{Department, DepartmentType, License, ReportTemplate};
use crate::rules::schema::ids::DepartmentId;
use crate::rules::schema::row::RowKind;
use crate::rules::setup::config::{Config, DepartmentConfig, TitledText};
use crate::text::{excerpt, join, quoted_if_spaced, same_ignoring_case};

/// The fields to change. One that is `None` stays as it is.
pub struct DepartmentFields {
    pub job: Option<String>,
    pub title: Option<String>,
    pub kind: Option<DepartmentType>,
}

pub fn unknown_job(job: &str, departments: &[Department]) -> Failure {
    let known =
        if departments.is_empty() { "none".into() } else { join(departments.iter().map(|other| &other.job), ", ") };
    format!(
        "There is no department for the job \"{}\". Departments: {known}. mdt_syncroster or mdt_setadmin makes one.",
        excerpt(job, 50)
    )
    .into()
}

/// The config's entry for a job, if it has one. A mistake in that entry is an error.
pub(super) fn configured<'a>(config: &'a Config, job: &str) -> Outcome<Option<&'a DepartmentConfig>> {
    if let Err(mistake) = config.require(&format!("departments.{job}")) {
        fail!(
            "Nothing was changed: {} is not in the database, and cannot be made because of {mistake}",
            excerpt(job, 50)
        );
    }
    Ok(config.department(job))
}

impl ChangePlanner<'_> {
    /// The department that the change names. One that only the config has is made.
    pub(super) fn ensure_department(&mut self, config: &Config) -> Outcome<Department> {
        if let Some(department) = &self.snapshot.department {
            return Ok(department.clone());
        }
        let DepartmentRef::Job(job) = &self.snapshot.department_ref else { return self.snapshot.department().cloned() };
        let configured = configured(config, job)?.ok_or_else(|| {
            let stored = self.snapshot.departments.iter().map(|other| other.job.clone());
            let known: BTreeSet<_> = stored.chain(config.departments.iter().map(|other| other.job.clone())).collect();
            format!(
                "There is no department for the job \"{}\". Known jobs: {}. Use one of those, or add it to \
                 departments in config.lua. Nothing was changed.",
                excerpt(job, 50),
                if known.is_empty() { "none".into() } else { join(known, ", ") }
            )
        })?;
        Ok(self.create_department(configured, false))
    }

    pub(super) fn create_department(&mut self, configured: &DepartmentConfig, is_linked: bool) -> Department {
        let DepartmentConfig { job, kind, title, reports, licenses } = configured.clone();
        let id = DepartmentId(self.snapshot.free_id(RowKind::Department));
        let object =
            format!("department {job} ({title}) with {} template(s) and {} licence(s)", reports.len(), licenses.len());
        let department = Department { id, job, title, kind, is_linked };
        self.plan.change(None, Some(&department));
        for (TitledText { title, body }, row_id) in reports.into_iter().zip(self.snapshot.free_id(RowKind::Template)..)
        {
            self.plan.change(None, Some(&ReportTemplate { id: row_id, department_id: id, title, content: body }));
        }
        for (TitledText { title, body }, row_id) in licenses.into_iter().zip(self.snapshot.free_id(RowKind::License)..)
        {
            self.plan.change(None, Some(&License { id: row_id, department_id: id, title, description: body }));
        }
        self.plan.step("create", object);
        self.plan.department_id = Some(id);
        department
    }

    /// The foreign keys would delete its rows too, but outside the journal.
    pub(super) fn delete_department(&mut self) -> Outcome<Department> {
        let department = self.snapshot.department()?;
        let Snapshot { ranks, records, templates, licenses, .. } = self.snapshot;
        self.plan.change(Some(department), None);
        self.plan.delete_all(ranks);
        self.plan.delete_all(records);
        self.plan.delete_all(templates);
        self.plan.delete_all(licenses);
        let counts = format!(
            "{} rank(s), {} staff record(s), {} template(s) and {} licence(s)",
            ranks.len(),
            records.len(),
            templates.len(),
            licenses.len()
        );
        self.plan.step("delete", format!("department {} with its {counts}", department.job));
        Ok(department.clone())
    }

    pub(super) fn update_department(&mut self, fields: &DepartmentFields) -> Outcome<Department> {
        let before = self.snapshot.department()?;
        let job = fields.job.clone().unwrap_or_else(|| before.job.clone());
        let is_other_job = !same_ignoring_case(&job, &before.job);
        if is_other_job && self.snapshot.departments.iter().any(|other| same_ignoring_case(&other.job, &job)) {
            fail!("Another department has the job {job}. Nothing was changed.");
        }
        let after = Department {
            id: before.id,
            title: fields.title.clone().unwrap_or_else(|| before.title.clone()),
            kind: fields.kind.clone().unwrap_or_else(|| before.kind.clone()),
            // A new job ends the link, since the ranks stand for the grades of the old one.
            is_linked: before.is_linked && !is_other_job,
            job,
        };
        self.plan.change(Some(before), Some(&after));
        let Department { job, title, kind, .. } = before;
        self.plan.no_change_message = format!("Department {job} has the title \"{title}\" and the type {kind}.");
        for (what, old, new) in [
            ("job", job, &after.job),
            ("title", title, &after.title),
            ("type", &kind.to_string(), &after.kind.to_string()),
        ] {
            if old != new {
                self.plan.step("change", format!("the {what} of department {job} from \"{old}\" to \"{new}\""));
            }
        }
        if is_other_job {
            self.plan.warnings.push(format!("Its staff need the job {} for their ranks to grant anything.", after.job));
        }
        if before.is_linked != after.is_linked {
            self.plan.warnings.push(format!(
                "That ends its link to the framework. To link it again, run: mdt_syncroster {}",
                quoted_if_spaced(&after.job)
            ));
        }
        Ok(after)
    }
}
