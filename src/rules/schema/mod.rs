//! The vocabulary in which [`tables`] declares the database.

pub mod tables;

pub use self::tables::TABLES;

/// Raise it when the default charges change. A change of structure is noticed without it.
pub const VERSION: i64 = 1;
pub const COLLATION: &str = "utf8mb4_unicode_ci";
/// In a table's comment, says that the table is ours.
pub const MARK: &str = "Managed by mdt_admin";

pub struct Table {
    pub name: &'static str,
    pub columns: &'static [Column],
    /// The first is the primary key.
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
    /// A default that grants something. Rows that lost the column get `lost` instead.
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
    /// None where the reference has to outlive the row, or checking it would slow a bulk write.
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
