//! Several reads as one statement: one round trip, and one consistent view of the data.

use serde_json::Value;

use super::{Part, Sql, exact, sql};

#[derive(Default)]
pub struct Union {
    branches: Vec<Branch>,
}

struct Branch {
    part: &'static str,
    fields: Vec<(&'static str, Sql)>,
    source: Sql,
}

impl Union {
    /// Adds rows whose `part` column tells them from the rest. `fields` pairs a name with an expression.
    #[must_use]
    pub fn part(self, part: &'static str, fields: &[(&'static str, &'static str)], source: Sql) -> Self {
        self.part_with(part, fields.iter().map(|&(name, value)| (name, Sql::fixed(value))).collect(), source)
    }

    #[must_use]
    pub fn part_with(mut self, part: &'static str, fields: Vec<(&'static str, Sql)>, source: Sql) -> Self {
        self.branches.push(Branch { part, fields, source });
        self
    }

    /// Every value is read as hex, so tables of any type and collation can share a column.
    pub fn build(&self) -> Sql {
        let mut names = Vec::new();
        for (name, _) in self.branches.iter().flat_map(|branch| &branch.fields) {
            if !names.contains(name) {
                names.push(*name);
            }
        }
        let selects = self.branches.iter().map(|branch| {
            let columns = names.iter().map(|&name| {
                let field = branch.fields.iter().find(|(field, _)| *field == name);
                exact(name, field.map(|(_, value)| value as &dyn Part))
            });
            sql!("(SELECT '{}' AS part, {} {})", Sql::fixed(branch.part), Sql::list(columns), branch.source)
        });
        Sql::join(selects, " UNION ALL ")
    }
}

pub fn rows_of<'a>(rows: &'a [Value], part: &'a str) -> impl Iterator<Item = &'a Value> {
    rows.iter().filter(move |row| row["part"] == part)
}
