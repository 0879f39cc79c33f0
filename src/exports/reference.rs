//! Departments, ranks and charges for other resources. Each call reads the database, so none is ever stale.

use serde_json::{Value, json};

use crate::failure::{Outcome, fail};
use crate::host::Host;
use crate::sql::{columns, sql};
use crate::staff::{RANK_FIELDS, Rank, is_job};
use crate::wire::Wire;

const CHARGES_PER_PAGE: usize = 100;

pub async fn department(host: &Host, job: &str) -> Outcome<Value> {
    let fields = columns(&["id", "job", "title", "type"].map(|name| (name, name)));
    let query = sql!("SELECT {} FROM vx_mdt_departments d WHERE {} ORDER BY id LIMIT 1", fields, is_job(job));
    match host.query_row("department", query).await? {
        Value::Null => fail!("There is no department for the job {job}. mdt_setadmin creates one."),
        department => Ok(with_numbers(department, &["id"])),
    }
}

/// The most senior first.
pub async fn ranks(host: &Host, department_id: i64) -> Outcome<Value> {
    let fields = columns(&RANK_FIELDS);
    let query = sql!(
        "SELECT {} FROM vx_mdt_departments d LEFT JOIN vx_mdt_ranks r ON r.department_id = d.id WHERE d.id = {} ORDER \
         BY r.priority DESC, r.id",
        fields,
        department_id
    );
    let rows = host.query("ranks", query).await?;
    if rows.is_empty() {
        fail!("There is no department {department_id}.");
    }
    let export = |Rank { id, name, priority, permissions }| json!({ "id": id, "department_id": department_id, "name": name, "priority": priority, "permissions": permissions });
    Ok(rows.iter().filter_map(Rank::read).map(export).collect())
}

pub async fn charges(host: &Host) -> Outcome<Value> {
    let (mut charges, mut after) = (Vec::new(), Some(-1));
    while after.is_some() {
        let query = sql!(
            "SELECT {} FROM vx_mdt_charges WHERE id > {} ORDER BY id LIMIT {}",
            columns(
                &["id", "code", "title", "description", "category", "class", "fine", "months"].map(|name| (name, name))
            ),
            after,
            CHARGES_PER_PAGE
        );
        let page = host.query("charges", query).await?;
        after = page.get(CHARGES_PER_PAGE - 1).and_then(|last| last["id"].int());
        charges.extend(page.into_iter().map(|charge| with_numbers(charge, &["id", "fine", "months"])));
    }
    Ok(charges.into())
}

fn with_numbers(mut row: Value, names: &[&str]) -> Value {
    for name in names {
        if let Some(cell) = row.get_mut(name) {
            *cell = cell.int().into();
        }
    }
    row
}
