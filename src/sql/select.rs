//! Reading text exactly. A result is converted to the connection's charset, so every value is asked for as hex.
//!
//! Each row comes as one column, `hex_row`: the number of its read within a [`union`], and then its values, with commas
//! between them and a dash for NULL. oxmysql and Lua take their time by the number of columns, not by their length.

use super::{Sql, sql};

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

    /// The statement for this read as number `part` of a union. The comment is for whoever reads a log of queries.
    fn build(&self, part: usize) -> Sql {
        let names = Sql::list(self.names().into_iter().map(Sql::fixed));
        let as_hex = |(_, value): &(_, Sql)| sql!("COALESCE(HEX(CONVERT({value} USING utf8mb4)), '-')");
        let values = Sql::list(self.columns.iter().map(as_hex));
        sql!("SELECT /* {names} */ CONCAT_WS(',', '{part}', {values}) AS hex_row{}", self.source)
    }
}

/// One statement for one or more reads, which are numbered from 0.
pub fn union(selects: &[Select]) -> Sql {
    if let [only] = selects {
        return only.build(0);
    }
    let branches = selects.iter().enumerate().map(|(part, select)| sql!("({})", select.build(part)));
    Sql::join(branches, " UNION ALL ")
}
