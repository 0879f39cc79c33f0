//! Reading text exactly. A result is converted to the connection's charset, so every value is asked for as hex.

use super::{Sql, sql};

/// Before each column's name, which keeps `ORDER BY id` from meaning the hex.
pub const HEX_PREFIX: &str = "hex_";

/// `select!(name: "r.name", …)`, where each name is a field of the row's type.
macro_rules! select {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::sql::Select::of(vec![$((stringify!($name), $crate::sql::Sql::from($value))),*])
    };
}
pub(crate) use select;

#[derive(Clone, PartialEq)]
pub struct Select {
    columns: Vec<(&'static str, Sql)>,
    source: Sql,
}

impl Select {
    pub fn of(columns: Vec<(&'static str, Sql)>) -> Self {
        Self { columns, source: Sql::default() }
    }

    /// `source` is all that follows `FROM`.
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

    /// An expression for a checksum of a row. The sum over many rows says, in one number, whether any has changed.
    pub fn checksum(&self) -> Sql {
        let checksums = self.columns.iter().map(|(_, value)| sql!("COALESCE(CRC32({}), -1)", value));
        sql!("CRC32(CONCAT_WS(',', {}))", Sql::list(checksums))
    }

    pub fn build(&self) -> Sql {
        sql!("SELECT {}{}", self.list(&self.names()), self.source)
    }

    fn list(&self, names: &[&'static str]) -> Sql {
        Sql::list(names.iter().map(|name| {
            let value = self.columns.iter().find(|(own, _)| own == name);
            let hex = value.map(|(_, value)| sql!("HEX(CONVERT({} USING utf8mb4))", value));
            sql!("{} AS {}{}", hex, Sql::fixed(HEX_PREFIX), Sql::fixed(name))
        }))
    }
}

/// Several reads as one statement, for one consistent view of the data. The column `part` names each row's read.
pub fn union(parts: &[(&'static str, Select)]) -> Sql {
    let mut names = Vec::new();
    for name in parts.iter().flat_map(|(_, select)| select.names()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let branch = |(part, select): &(&'static str, Select)| {
        sql!("(SELECT '{}' AS part, {}{})", Sql::fixed(part), select.list(&names), select.source)
    };
    Sql::join(parts.iter().map(branch), " UNION ALL ")
}
