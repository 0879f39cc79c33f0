//! Any table of weapons, as `mdt_fixweaponmodels` reads, rewrites and restores it.

mod read;
mod undo;
mod write;

pub use self::read::ModelRow;
pub use self::undo::journalled_target;
use crate::failure::{Outcome, fail};
use crate::host::Host;
use crate::rules::migration::found::FoundTable;
use crate::rules::schema::tables::{HISTORY, HISTORY_WEAPONS, LINE_WIDTH};
use crate::rules::setup::config::NamedTarget;
use crate::rules::weapon_repair::WeaponTable;
use crate::rules::weapons::Catalogue;
use crate::sql::{Name, Sql, sql};
use crate::store::inspect;

/// A table that has been checked, and can be repaired and restored exactly. Its expressions call the table `w`.
pub struct RepairableTable {
    host: &'static Host,
    pub target: WeaponTable,
    /// The collation of a key that is text.
    key_collation: Option<String>,
    model_width: usize,
    can_roll_back: bool,
}

impl RepairableTable {
    pub async fn inspect(host: &'static Host, target: WeaponTable) -> Outcome<Self> {
        let WeaponTable { table, key, serial, model } = &target;
        let advice = target.advice();
        let database = inspect::describe(host, &[table.as_str(), HISTORY.name, HISTORY_WEAPONS.name]).await?;
        // Windows servers keep table names in lower case.
        let Some(found) = database.table(table.as_str()).or(database.table(&table.as_str().to_lowercase())) else {
            fail!("The table {table} is missing. {advice}");
        };
        if found.is_lost() {
            fail!(
                "InnoDB has lost the table {table}. Restore ibdata1 or a backup; mdt_doctor has the steps for \
                 mdt_admin's own tables."
            );
        }
        let column = |name: &Name| {
            found.column(name.as_str()).ok_or_else(|| format!("The column {table}.{name} is missing. {advice}"))
        };
        let key_column = column(key)?;
        let _ = column(serial)?;
        let model_column = column(model)?;
        let is_comparable = key_column.is_integer() || matches!(key_column.base_type(), "char" | "varchar");
        if !is_comparable || key_column.nullable || !found.is_unique(&[key.as_str()]) {
            fail!("{table}.{key} is not a unique, NOT NULL number or text, so a repair could not be undone. {advice}");
        }
        let is_own_column = [key, serial].iter().all(|other| !other.as_str().eq_ignore_ascii_case(model.as_str()));
        let Some(model_width) = model_column.width().filter(|_| is_own_column) else {
            fail!("{table}.{model} is not a text column of its own. {advice}");
        };
        let journal = [HISTORY.name, HISTORY_WEAPONS.name].into_iter().filter_map(|name| database.table(name));
        let can_roll_back = journal.chain([found]).all(FoundTable::can_roll_back);
        Ok(Self { host, key_collation: key_column.collation.clone(), model_width, can_roll_back, target })
    }

    fn source(&self) -> Sql {
        sql!("{} w", self.target.table)
    }

    fn key(&self) -> Sql {
        sql!("w.{}", self.target.key)
    }

    fn serial(&self) -> Sql {
        sql!("CONVERT(w.{} USING utf8mb4)", self.target.serial)
    }

    fn model(&self) -> Sql {
        sql!("w.{}", self.target.model)
    }

    /// The model's bytes, cut just past the longest value that can be repaired.
    fn value(&self) -> Sql {
        if self.model_width > LINE_WIDTH {
            return Sql::bytes_of(&sql!("LEFT({}, {})", self.model(), LINE_WIDTH + 1));
        }
        Sql::bytes_of(&self.model())
    }
}

/// The configured tables that are there and hold labels, each with how many rows do.
pub async fn damaged_targets<'a>(
    host: &'static Host,
    targets: &'a [NamedTarget],
    catalogue: &Catalogue,
) -> Outcome<Vec<(&'a NamedTarget, i64)>> {
    let mut damaged = Vec::new();
    if targets.is_empty() {
        return Ok(damaged);
    }
    let present =
        inspect::existing(host, &targets.iter().map(|named| named.target.table.as_str()).collect::<Vec<_>>()).await?;
    for named in targets.iter().filter(|named| present.contains(&named.target.table.as_str().to_lowercase())) {
        match RepairableTable::inspect(host, named.target.clone()).await {
            Ok(table) => damaged.push((named, table.tally(catalogue).await?.remap_rows)),
            // It is some other resource's table of that name.
            Err(failure) if failure.database().is_none() => {}
            Err(failure) => return Err(failure),
        }
    }
    damaged.retain(|(_, rows)| *rows > 0);
    Ok(damaged)
}
