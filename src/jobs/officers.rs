//! Reading and writing staff records for other resources.

use crate::failure::{Failure, Outcome, fail};
use crate::host::{Host, WRITE_DEADLINE, retry_conflicts};
use crate::jobs::identify::by_id;
use crate::rules::ids::{CharacterId, DepartmentId, RankId};
use crate::rules::schema::tables::STAFF;
use crate::rules::staff::{Department, Officer, Rank, Record, Status};
use crate::sql::{Name, Part, Sql, sql};
use crate::state::online::Online;
use crate::store::{departments, staff};
use crate::text::is_invisible;

pub struct Key {
    pub identifier: String,
    pub department_id: DepartmentId,
}

/// What is `None` stays as it is, and `Some(None)` is cleared.
#[derive(Default)]
#[expect(clippy::option_option, reason = "a field is left, cleared or set")]
pub struct Edit {
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub callsign: Option<Option<String>>,
    pub badge_number: Option<Option<String>>,
    pub rank_id: Option<Option<RankId>>,
    pub status: Option<Status>,
}

impl Edit {
    fn values(&self) -> Vec<(Name, Sql)> {
        fn column<T: Part>(name: &'static str, value: Option<T>) -> Option<(Name, Sql)> {
            Some((Name::fixed(name), sql!("{}", value?)))
        }
        let Self { first_name, last_name, callsign, badge_number, rank_id, status } = self;
        let columns = [
            column("first_name", first_name.as_ref()),
            column("last_name", last_name.as_ref()),
            column("callsign", callsign.as_ref()),
            column("badge_number", badge_number.as_ref()),
            column("rank_id", rank_id.as_ref()),
            column("status", status.as_ref()),
        ];
        columns.into_iter().flatten().collect()
    }
}

pub async fn get(host: &Host, key: Key) -> Outcome<Officer> {
    Ok(key.find(host, None).await?.ok_or_else(|| key.absent())?.exported())
}

pub async fn create(online: &'static Online, mut key: Key, mut edit: Edit) -> Outcome<Officer> {
    online.tables.require_ours(&[&STAFF])?;
    if key.identifier.chars().any(is_invisible) {
        fail!("identifier has an invisible character in it.");
    }
    // It only supplies defaults, so a lookup that fails is as good as no match.
    let character = by_id(online, &key.identifier).await.ok().flatten();
    let awaits_character = character.is_none();
    if let Some(character) = character {
        let name = character.name.unwrap_or_default();
        key.identifier = character.id.0;
        edit.first_name.get_or_insert(name.first);
        edit.last_name.get_or_insert(name.last);
    }
    let (identifier, rank_id) = (CharacterId(key.identifier.clone()), edit.rank_id.flatten());
    let mut values = edit.values();
    values.extend([
        (Name::fixed("identifier"), sql!("{}", identifier)),
        (Name::fixed("department_id"), sql!("{}", key.department_id)),
        (Name::fixed("awaits_character"), sql!("{}", awaits_character)),
    ]);
    let insert = sql!(
        "INSERT INTO vx_mdt_staff ({}) SELECT {} FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM vx_mdt_staff s WHERE {})",
        Sql::list(values.iter().map(|(column, _)| column)),
        Sql::list(values.iter().map(|(_, value)| value)),
        key.condition()
    );
    let turn = online.tables.turn.lock().await;
    retry_conflicts(async || {
        if key.find(online.host, rank_id).await?.is_some() {
            fail!("{identifier} already has a staff record in department {}. Use updateOfficer.", key.department_id);
        }
        let statements = vec![insert.clone().strict(), Sql::require(&sql!("ROW_COUNT() > 0"))];
        let written = online.host.transaction("create officer", statements, WRITE_DEADLINE).await;
        Ok(written.inspect_err(|error| online.distrust_after(&identifier, error))?)
    })
    .await?;
    drop(turn);
    key.finish(online, &identifier, None, rank_id).await
}

pub async fn update(online: &'static Online, key: Key, edit: Edit) -> Outcome<Officer> {
    online.tables.require_ours(&[&STAFF])?;
    let find = async || key.find(online.host, edit.rank_id.flatten()).await?.ok_or_else(|| key.absent());
    let values = edit.values();
    if values.is_empty() {
        return Ok(find().await?.exported());
    }
    let assignments = Sql::list(values.iter().map(|(column, value)| sql!("{} = {}", column, value)));
    let update = sql!("UPDATE vx_mdt_staff s SET {} WHERE {}", assignments, key.condition()).strict();
    let turn = online.tables.turn.lock().await;
    let before = retry_conflicts(async || {
        let record = find().await?;
        // So that of two servers making one change, only one announces it.
        let is_as_read = sql!(
            "EXISTS (SELECT 1 FROM vx_mdt_staff WHERE id = {} AND rank_id <=> {} FOR UPDATE)",
            record.id,
            record.rank_id
        );
        let written =
            online.host.transaction("update officer", vec![Sql::require(&is_as_read), update.clone()], WRITE_DEADLINE);
        written.await.inspect_err(|error| online.distrust_after(&record.identifier, error))?;
        Ok(record)
    })
    .await?;
    drop(turn);
    key.finish(online, &before.identifier, before.rank_id, edit.rank_id.unwrap_or(before.rank_id)).await
}

impl Key {
    fn condition(&self) -> Sql {
        sql!("s.identifier = {} AND s.department_id = {}", self.identifier, self.department_id)
    }

    fn absent(&self) -> Failure {
        format!("{} has no staff record in department {}.", self.identifier, self.department_id).into()
    }

    /// Also checks that the department exists, and that `rank_id` is one of its ranks.
    async fn find(&self, host: &Host, rank_id: Option<RankId>) -> Outcome<Option<Record>> {
        let department_id = self.department_id;
        let rank = departments::ranks(&sql!("r.id = {} AND r.department_id = {}", rank_id, department_id));
        let rows = host
            .union(
                "officer",
                &[("department", departments::with_id(department_id)), ("rank", rank), staff::part(&self.condition())],
            )
            .await?;
        if rows.first::<Department>("department")?.is_none() {
            fail!("There is no department {department_id}.");
        }
        if let (Some(rank_id), None) = (rank_id, rows.first::<Rank>("rank")?) {
            fail!("Rank {rank_id} is not a rank of department {department_id}.");
        }
        Ok(staff::records(&rows)?.into_iter().next())
    }

    /// `stored_id` is the database's spelling: its collation matches more than the lookup of online players does.
    async fn finish(
        &self,
        online: &'static Online,
        stored_id: &CharacterId,
        old_rank_id: Option<RankId>,
        rank_id: Option<RankId>,
    ) -> Outcome<Officer> {
        // If this fails it withdraws the player's access and tries again by itself.
        let _ = online.reload_character(stored_id).await;
        let found = self.find(online.host, None).await;
        online.announce_rank(stored_id, self.department_id, old_rank_id, rank_id);
        let found = found.map_err(|failure| format!("The change was saved, but could not be read back. {failure}"))?;
        Ok(found.ok_or_else(|| self.absent())?.exported())
    }
}
