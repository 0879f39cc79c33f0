//! Reading and writing staff records for other resources.

use std::rc::Rc;

use serde_json::Value;

use super::{id, text};
use crate::app::App;
use crate::bridges::directory;
use crate::failure::{Failure, Outcome, fail, retry_conflicts};
use crate::host::WRITE_DEADLINE;
use crate::live::{self, Character};
use crate::schema::tables::STAFF;
use crate::schema::{Column, Kind, Unset};
use crate::sql::{Name, Sql, Union, rows_of, sql};
use crate::staff::{self, Record};
use crate::text::{excerpt, is_invisible, length, same_ignoring_case, suggest};
use crate::wire::Wire;

const WRITABLE: [&str; 6] = ["first_name", "last_name", "callsign", "badge_number", "rank_id", "status"];

struct Key {
    identifier: String,
    department_id: i64,
}

/// Columns and their new values.
struct Fields {
    values: Vec<(Name, Sql)>,
    rank_id: Option<i64>,
}

pub async fn get(app: &App, identifier: &Value, department: &Value) -> Outcome<Value> {
    let key = Key::read(identifier, department)?;
    Ok(key.find(app, None).await?.ok_or_else(|| key.absent())?.exported())
}

pub async fn create(app: &Rc<App>, identifier: &Value, department: &Value, data: &Value) -> Outcome<Value> {
    let (mut key, mut fields) = (Key::read(identifier, department)?, Fields::read(data)?);
    app.database.borrow().require_ours(&[&STAFF])?;
    if key.identifier.chars().any(is_invisible) {
        fail!("identifier has an invisible character in it.");
    }
    let character = find_character(app, &key.identifier).await;
    fields.values.push((Name::fixed("awaits_character"), sql!("{}", i64::from(character.is_none()))));
    if let Some(character) = character {
        key.identifier = character.id;
        for (column, name) in
            character.name.iter().flat_map(|(first, last)| [("first_name", first), ("last_name", last)])
        {
            if data[column].is_null() {
                fields.values.push((Name::fixed(column), sql!("{}", name)));
            }
        }
    }
    fields.values.extend([
        (Name::fixed("identifier"), sql!("{}", key.identifier)),
        (Name::fixed("department_id"), sql!("{}", key.department_id)),
    ]);
    let insert = sql!(
        "INSERT INTO vx_mdt_staff ({}) SELECT {} FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM vx_mdt_staff s WHERE {})",
        Sql::list(fields.values.iter().map(|(column, _)| column)),
        Sql::list(fields.values.iter().map(|(_, value)| value)),
        key.condition()
    );
    let turn = app.turn.lock().await;
    retry_conflicts(async || {
        if key.find(app, fields.rank_id).await?.is_some() {
            fail!(
                "{} already has a staff record in department {}. Use updateOfficer.",
                key.identifier,
                key.department_id
            );
        }
        let written = app.host.insert_new("create officer", insert.clone()).await;
        Ok(written.inspect_err(|error| live::distrust_after(app, &key.identifier, error))?)
    })
    .await?;
    drop(turn);
    key.finish(app, None, fields.rank_id).await
}

pub async fn update(app: &Rc<App>, identifier: &Value, department: &Value, data: &Value) -> Outcome<Value> {
    let (key, fields) = (Key::read(identifier, department)?, Fields::read(data)?);
    app.database.borrow().require_ours(&[&STAFF])?;
    let find = async || key.find(app, fields.rank_id).await?.ok_or_else(|| Failure::from(key.absent()));
    if fields.values.is_empty() {
        return Ok(find().await?.exported());
    }
    let assignments = Sql::list(fields.values.iter().map(|(column, value)| sql!("{} = {}", column, value)));
    let update = sql!("UPDATE vx_mdt_staff s SET {} WHERE {}", assignments, key.condition()).strict();
    let turn = app.turn.lock().await;
    let before = retry_conflicts(async || {
        let record = find().await?;
        // So that of two servers making one change, only one announces it.
        let is_as_read = sql!(
            "EXISTS (SELECT 1 FROM vx_mdt_staff WHERE id = {} AND rank_id <=> {} FOR UPDATE)",
            record.id,
            record.rank_id
        );
        let written =
            app.host.transaction("update officer", vec![Sql::require(&is_as_read), update.clone()], WRITE_DEADLINE);
        written.await.inspect_err(|error| live::distrust_after(app, &record.identifier, error))?;
        Ok(record)
    })
    .await?;
    drop(turn);
    let rank_id = if data["rank_id"].is_null() { before.rank_id } else { fields.rank_id };
    // The collation matches more spellings than the lookup of online players does.
    Key { identifier: before.identifier, ..key }.finish(app, before.rank_id, rank_id).await
}

/// Only supplies defaults, so a lookup that fails is as good as no match.
async fn find_character(app: &App, identifier: &str) -> Option<Character> {
    if let Some((_, online)) = app.live.borrow().find(identifier) {
        return Some(online.clone());
    }
    let framework = app.bridges.borrow().framework?;
    let saved = directory::character(app, framework, identifier).await.ok()?;
    saved.filter(|saved| same_ignoring_case(&saved.id, identifier))
}

impl Key {
    fn read(identifier: &Value, department: &Value) -> Outcome<Self> {
        Ok(Self { identifier: text(identifier, "identifier")?, department_id: id(department, "depId")? })
    }

    fn condition(&self) -> Sql {
        sql!("s.identifier = {} AND s.department_id = {}", self.identifier, self.department_id)
    }

    fn absent(&self) -> String {
        format!("{} has no staff record in department {}.", self.identifier, self.department_id)
    }

    /// Also checks that the department exists, and that `rank_id` is one of its ranks.
    async fn find(&self, app: &App, rank_id: Option<i64>) -> Outcome<Option<Record>> {
        let department_id = self.department_id;
        let union = Union::default()
            .part("department", &[("id", "id")], sql!("FROM vx_mdt_departments WHERE id = {}", department_id))
            .part(
                "rank",
                &[("id", "id")],
                sql!("FROM vx_mdt_ranks WHERE id = {} AND department_id = {}", rank_id, department_id),
            );
        let rows = app.host.query("officer", staff::with_records(union, &self.condition(), 1).build()).await?;
        if rows_of(&rows, "department").next().is_none() {
            fail!("There is no department {department_id}.");
        }
        if let Some(rank_id) = rank_id.filter(|_| rows_of(&rows, "rank").next().is_none()) {
            fail!("Rank {rank_id} is not a rank of department {department_id}.");
        }
        Ok(staff::records(&rows).pop())
    }

    async fn finish(&self, app: &Rc<App>, old_rank_id: Option<i64>, rank_id: Option<i64>) -> Outcome<Value> {
        // If this fails it withdraws the player's access and tries again by itself.
        let _ = live::reload_character(app, &self.identifier).await;
        let found = self.find(app, None).await;
        staff::announce_rank(app, &self.identifier, self.department_id, old_rank_id, rank_id);
        let found = found.map_err(|failure| format!("The change was saved, but could not be read back. {failure}"))?;
        let record = found.ok_or_else(|| self.absent())?;
        Ok(record.exported())
    }
}

impl Fields {
    fn read(data: &Value) -> Outcome<Self> {
        if !data.is_null() && !data.is_map() {
            fail!("data must be a table with some of: {}.", WRITABLE.join(", "));
        }
        let read = |(key, value): (&String, &Value)| {
            let column = STAFF.column(key).filter(|column| WRITABLE.contains(&column.name));
            let column = column
                .ok_or_else(|| format!("data.{} cannot be set. {}", excerpt(key, 50), suggest(key, &WRITABLE)))?;
            Ok((Name::fixed(column.name), read_value(column, value)?))
        };
        let values = data.entries().map(read).collect::<Outcome<_>>()?;
        Ok(Self { values, rank_id: id(&data["rank_id"], "rank_id").ok() })
    }
}

/// `false` clears a column, since a Lua table cannot hold a nil.
fn read_value(column: &Column, value: &Value) -> Outcome<Sql> {
    let name = column.name;
    match (column.kind, value.text()) {
        _ if *value == false && column.unset == Unset::Null => Ok(sql!("NULL")),
        (Kind::Varchar(width), Some(text)) if length(&text) <= width => Ok(sql!("{}", text)),
        (Kind::Varchar(width), _) => fail!("data.{name} must be text of at most {width} characters."),
        (Kind::Enum(choices), Some(text)) if choices.contains(&&*text) => Ok(sql!("{}", text)),
        (Kind::Enum(choices), _) => fail!("data.{name} must be one of: {}.", choices.join(", ")),
        _ => Ok(sql!("{}", id(value, &format!("data.{name}"))?)),
    }
}
