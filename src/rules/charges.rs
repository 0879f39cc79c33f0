//! The penal code.

use serde::{Deserialize, Serialize};

use crate::rules::edit::{JournalledRow, RowKind, RowValues};
use crate::sql::{Sql, sql};

/// The `MdtCharge` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Charge {
    /// `None` for one that is only in the file.
    pub id: Option<i64>,
    pub code: String,
    pub title: String,
    pub description: String,
    pub category: String,
    pub class: String,
    pub fine: i64,
    pub months: i64,
    #[serde(skip_serializing)]
    pub file_checksum: Option<i64>,
}

impl Charge {
    pub fn checksum(&self) -> i64 {
        let Self { title, description, category, class, fine, months, .. } = self;
        crc32fast::hash(format!("{title}\0{description}\0{category}\0{class}\0{fine}\0{months}").as_bytes()).into()
    }

    /// Whether the file's charge has changed since this row came from it. `None` if they differ and nothing tells why.
    pub fn is_behind(&self, in_file: &Self) -> Option<bool> {
        if self.checksum() == in_file.checksum() {
            return Some(false);
        }
        self.file_checksum.map(|seeded| seeded != in_file.checksum())
    }

    /// For the owner to run: gives the row what the file has.
    pub fn copy_over(&self, row: &Self) -> Sql {
        let texts = [
            ("title", &self.title, &row.title),
            ("description", &self.description, &row.description),
            ("category", &self.category, &row.category),
            ("class", &self.class, &row.class),
        ];
        let texts = texts
            .into_iter()
            .filter(|(_, new, old)| new != old)
            .map(|(column, new, _)| sql!("{} = {}, ", Sql::fixed(column), Sql::quoted(new)));
        sql!(
            "UPDATE vx_mdt_charges SET {}fine = {}, months = {}, file_checksum = {} WHERE id = {}",
            Sql::join(texts, ""),
            self.fine,
            self.months,
            self.checksum(),
            row.id
        )
    }
}

impl JournalledRow for Charge {
    const KIND: RowKind = RowKind::Charge;

    fn id(&self) -> i64 {
        self.id.unwrap_or_default()
    }

    fn cells(&self) -> RowValues {
        RowValues::of(Self::KIND)
            .text("code", &*self.code)
            .text("title", &*self.title)
            .text("description", &*self.description)
            .text("category", &*self.category)
            .text("class", &*self.class)
            .integer("fine", self.fine)
            .integer("months", self.months)
    }
}
