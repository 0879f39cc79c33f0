//! A checksum of the rows that a plan was made from. Its transaction locks them and checks it again, so that a change
//! is judged on the rows as they are at the write, whoever else writes to them.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Rows;
use crate::rules::edit::RowKind;
use crate::sql::{Name, Select, Sql, select, sql};

/// The rows that meet a condition, in which their table has its [`alias`].
#[derive(Clone)]
pub struct Watched(pub RowKind, pub Sql);

#[derive(Default)]
pub struct Seal(Vec<(Vec<Watched>, i64)>);

pub fn alias(kind: RowKind) -> Sql {
    Sql::fixed(match kind {
        RowKind::Department => "d",
        RowKind::Rank => "r",
        RowKind::Staff => "s",
        _ => "t",
    })
}

impl Watched {
    /// All that follows `FROM`.
    pub fn source(&self) -> Sql {
        sql!("{} {} WHERE ({})", Name::fixed(self.0.table().name), alias(self.0), self.1)
    }
}

fn sum(watched: &[Watched], lock: &'static str) -> Sql {
    let of_table = |rows: &Watched| {
        let columns = rows.0.table().columns.iter().map(|column| (column.name, sql!("{}", Name::fixed(column.name))));
        sql!(
            "(SELECT COALESCE(SUM({}), 0) FROM {}{})",
            Select::of(columns.collect()).checksum(),
            rows.source(),
            Sql::fixed(lock)
        )
    };
    Sql::join(watched.iter().map(of_table), " + ")
}

/// For the union that reads those rows, or one before it.
pub fn part(watched: &[Watched]) -> (&'static str, Select) {
    ("seal", select!(checksum: sum(watched, "")))
}

impl Seal {
    /// `rows` are of a union with their [`part`].
    pub fn add(&mut self, watched: Vec<Watched>, rows: &Rows) -> Outcome {
        #[derive(Deserialize)]
        struct Sum {
            checksum: i64,
        }
        self.0.push((watched, rows.first::<Sum>("seal")?.map_or(0, |sum| sum.checksum)));
        Ok(())
    }

    pub fn check(&self) -> Sql {
        let holds = |(watched, checksum): &(Vec<Watched>, i64)| sql!("{} = {}", sum(watched, " FOR UPDATE"), checksum);
        Sql::require(&Sql::join(self.0.iter().map(holds), " AND "))
    }
}
