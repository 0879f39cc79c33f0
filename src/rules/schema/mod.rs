//! The vocabulary in which [`tables`] declares the database.

pub mod columns;
pub mod ids;
pub mod row;
pub mod tables;

use self::columns::ColumnName;
pub use self::tables::TABLES;

/// Raise it when the default charges change. A change of structure is noticed without it.
pub const VERSION: i64 = 1;
pub const COLLATION: &str = "utf8mb4_unicode_ci";
/// The words in a table's comment that say that the table is ours.
pub const MARK: &str = "Managed by mdt_admin";

pub struct Table {
    pub name: &'static str,
    pub columns: &'static [Column],
    /// The first index is the primary key.
    pub indexes: &'static [Index],
    pub references: &'static [Reference],
}

pub struct Column {
    pub name: &'static str,
    pub kind: ColumnType,
    pub default: ColumnDefault,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnType {
    /// An unsigned integer that numbers new rows.
    Id,
    Unsigned,
    Int,
    BigInt,
    Varchar(usize),
    Varbinary(usize),
    Text,
    DateTime,
    Enum(&'static [&'static str]),
}

/// What a row holds when its writer gives no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnDefault {
    Required,
    Null,
    /// An SQL default.
    Value(&'static str),
    /// A default that grants something. Rows that had lost the column get `lost` instead, which grants nothing.
    Guarded {
        default: &'static str,
        lost: &'static str,
    },
}

pub struct Index {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub unique: bool,
}

/// A column that holds the `id` of a row of `parent`. No new row is ever given an id that one of these holds.
pub struct Reference {
    pub column: &'static str,
    pub parent: &'static str,
    /// It is `None` where the reference has to outlive the row, or checking it would slow a bulk write.
    pub foreign_key: Option<ForeignKey>,
}

pub struct ForeignKey {
    pub name: &'static str,
    pub on_delete: &'static str,
}

impl Table {
    pub fn column(&self, name: &str) -> Option<&'static Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// Every column but the id.
    pub fn value_columns(&self) -> impl Iterator<Item = ColumnName> + use<> {
        self.columns.iter().filter(|column| column.kind != ColumnType::Id).map(ColumnName::of)
    }

    /// The columns whose values, taken together, no two rows share. There may be none.
    pub fn unique_columns(&self) -> Vec<ColumnName> {
        let index = self.indexes.iter().skip(1).find(|index| index.unique);
        index.iter().flat_map(|index| index.columns).filter_map(|name| self.column(name)).map(ColumnName::of).collect()
    }

    /// The column that holds an id of `parent`, if there is one.
    pub fn reference_to(&self, parent: &Self) -> Option<ColumnName> {
        let reference = self.references.iter().find(|reference| reference.parent == parent.name)?;
        self.column(reference.column).map(ColumnName::of)
    }

    pub fn has_id(&self) -> bool {
        self.columns.iter().any(|column| column.kind == ColumnType::Id)
    }

    /// The tables and columns that refer to this table's ids.
    pub fn referrers(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        TABLES.iter().flat_map(move |child| {
            let references = child.references.iter().filter(move |reference| reference.parent == self.name);
            references.map(|reference| (child.name, reference.column))
        })
    }
}

#[cfg(test)]
mod tests;
