//! A promotion as the statements of one transaction, its journal included.

use super::resolve::{Promotion, Staff};
use crate::commands::SET_ADMIN;
use crate::history::Entry;
use crate::sql::{Sql, sql};
use crate::staff::{ACTIVE, EVERYTHING};

const JOURNAL: &str = "INSERT INTO vx_mdt_history_staff (history_id, staff_id, character_id, was_created, \
                       old_rank_id, old_status, new_rank_id)";

pub fn statements(promotion: &Promotion, history_id: i64) -> Vec<Sql> {
    let Promotion { identifier, job, department_id, rank_id, rank_name, .. } = promotion;
    let awaits_character = i64::from(promotion.awaits_character);
    let mut writes = Vec::new();
    if let Some(department) = &promotion.new_department {
        writes.push(sql!(
            "INSERT INTO vx_mdt_departments (id, job, title, type) VALUES ({}, {}, {}, {})",
            department_id,
            job,
            department.title,
            department.kind
        ));
        let templates = ("vx_mdt_templates (department_id, title, content)", &department.templates);
        let licenses = ("vx_mdt_licenses (department_id, title, description)", &department.licenses);
        for (destination, items) in [templates, licenses].into_iter().filter(|(_, items)| !items.is_empty()) {
            let rows = items.iter().map(|(title, body)| sql!("({}, {}, {})", department_id, title, body));
            writes.push(sql!("INSERT INTO {} VALUES {}", Sql::fixed(destination), Sql::list(rows)));
        }
    }
    if let Some(priority) = promotion.new_rank_priority {
        writes.push(sql!(
            "INSERT INTO vx_mdt_ranks (id, department_id, name, priority, permissions) VALUES ({}, {}, {}, {}, {})",
            rank_id,
            department_id,
            rank_name,
            priority,
            format!("[\"{EVERYTHING}\"]")
        ));
    }
    writes.extend(match &promotion.staff {
        Staff::New { id, first_name, last_name } => [
            sql!(
                "INSERT INTO vx_mdt_staff (id, identifier, department_id, rank_id, first_name, last_name, status, awaits_character) VALUES ({}, {}, {}, {}, {}, {}, {}, {})",
                id,
                identifier,
                department_id,
                rank_id,
                first_name,
                last_name,
                ACTIVE,
                awaits_character
            ),
            sql!("{} VALUES ({}, {}, {}, 1, NULL, NULL, {})", Sql::fixed(JOURNAL), history_id, id, identifier, rank_id),
        ],
        // The outer join makes a row even if the record has just been deleted, and its NULL id then fails the
        // transaction as a conflict.
        Staff::Existing(record) => [
            sql!(
                "{} SELECT IF(s.id IS NULL, NULL, {}), s.id, s.identifier, 0, s.rank_id, s.status, {} FROM (SELECT 1) \
                 AS one LEFT JOIN vx_mdt_staff s ON s.id = {} FOR UPDATE",
                Sql::fixed(JOURNAL),
                history_id,
                rank_id,
                record.id
            ),
            sql!("UPDATE vx_mdt_staff SET rank_id = {}, status = {}{} WHERE id = {}", rank_id, ACTIVE, Sql::when(promotion.awaits_character, ", awaits_character = 1"), record.id),
        ],
    });
    let summary = format!("Made {identifier} an admin of {job}");
    let mut statements = Entry { id: history_id, command: SET_ADMIN, summary, target: None }.open();
    statements.extend(writes.into_iter().map(Sql::strict));
    statements
}
