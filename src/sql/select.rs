//! Reading text exactly. A result is converted to the connection's charset, so every value is asked for as hex.

use super::{Sql, sql};

/// The prefix of each column's name in a result, so that `ORDER BY id` still means the id and not its hex.
pub const HEX_PREFIX: &str = "hex_";
/// The column that says which read of a [`union`] a row is from. Every row has it, so no row is an empty Lua table.
pub const PART: &str = "part";

/// `select!(name: "r.name", …)`, where each name is a field of the row's type.
macro_rules! select {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::sql::Select::of(vec![$((stringify!($name), $crate::sql::Sql::from($value))),*])
    };
}
pub(crate) use select;

/// A read: named columns, and where they come from.
#[derive(Clone, PartialEq)]
pub struct Select {
    columns: Vec<(&'static str, Sql)>,
    source: Sql,
}

impl Select {
    pub fn of(columns: Vec<(&'static str, Sql)>) -> Self {
        Self { columns, source: Sql::default() }
    }

    /// Sets the source, which is all that follows `FROM`.
    #[must_use]
    pub fn from(self, source: impl Into<Sql>) -> Self {
        Self { source: sql!(" FROM {}", source.into()), ..self }
    }

    #[must_use]
    pub fn and(mut self, more: Self) -> Self {
        self.columns.extend(more.columns);
        self
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.columns.iter().map(|(name, _)| *name).collect()
    }

    /// Makes the source longer, as with another condition or an `ORDER BY`.
    #[must_use]
    pub fn followed_by(self, rest: &Sql) -> Self {
        Self { source: sql!("{} {rest}", self.source), ..self }
    }

    /// Adds the column `checksum`, which changes when any other column of the row does.
    #[must_use]
    pub fn with_checksum(self) -> Self {
        let checksum = self.row_checksum();
        self.and(select!(checksum: checksum))
    }

    /// An expression for the sum of the rows' checksums, which says in one number whether any row has changed.
    pub fn total_checksum(&self) -> Sql {
        sql!("(SELECT COALESCE(SUM({}), 0){})", self.row_checksum(), self.source)
    }

    fn row_checksum(&self) -> Sql {
        let checksums = self.columns.iter().map(|(_, value)| sql!("COALESCE(CRC32({value}), -1)"));
        sql!("CRC32(CONCAT_WS(',', {}))", Sql::list(checksums))
    }

    /// The statement for this read as part number `part`. Those of `names` that it does not select are NULL.
    fn build(&self, part: usize, names: &[&'static str]) -> Sql {
        let column = |name: &&'static str| {
            let value = self.columns.iter().find(|(own, _)| own == name);
            let hex = value.map(|(_, value)| sql!("HEX(CONVERT({value} USING utf8mb4))"));
            sql!("{hex} AS {}{}", Sql::fixed(HEX_PREFIX), Sql::fixed(name))
        };
        sql!("SELECT '{part}' AS {}, {}{}", Sql::fixed(PART), Sql::list(names.iter().map(column)), self.source)
    }
}

/// One statement for one or more reads. They are numbered from 0, in the column [`PART`].
pub fn union(selects: &[Select]) -> Sql {
    if let [only] = selects {
        return only.build(0, &only.names());
    }
    let mut names: Vec<_> = selects.iter().flat_map(Select::names).collect();
    names.sort_unstable();
    names.dedup();
    let branches = selects.iter().enumerate().map(|(part, select)| sql!("({})", select.build(part, &names)));
    Sql::join(branches, " UNION ALL ")
}
