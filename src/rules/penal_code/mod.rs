//! The penal code.

pub mod columns;
pub mod data_file;
pub mod defaults;
pub mod export;
pub mod headers;
pub mod import;
pub mod rows;
pub mod sheet;

use serde::{Deserialize, Serialize};

use crate::rules::schema::ColumnType;
use crate::rules::schema::columns::ColumnSet;
use crate::rules::schema::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::{CHARGES, ChargeColumn, RemovedChargeColumn};
use crate::text::{GARBLED, is_garbled, length};

/// The `MdtCharge` of `types/mdt_admin.lua`.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
pub struct Charge {
    /// It is `None` for a charge that is only in the file.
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

    /// Whether the file has been edited since this row came from it. It is `None` if they differ and nothing tells why.
    pub fn is_behind(&self, in_file: &Self) -> Option<bool> {
        if self.checksum() == in_file.checksum() {
            return Some(false);
        }
        self.file_checksum.map(|seeded| seeded != in_file.checksum())
    }

    /// Checks that every value is there and fits its column, since `INSERT IGNORE` would cut one without a word.
    pub fn check(&self) -> Result<(), String> {
        for column in ChargeColumn::ALL {
            let name = headers::name_of(*column);
            let text = self.value(*column).unwrap_or_default();
            if text.is_empty() && matches!(column, ChargeColumn::Code | ChargeColumn::Title) {
                return Err(format!("\"{name}\" is missing. Add it."));
            }
            if is_garbled(&text) {
                return Err(format!("\"{name}\" {GARBLED}"));
            }
            if let Some(ColumnType::Varchar(width)) = CHARGES.column(name).map(|column| column.kind)
                && length(&text) > width
            {
                return Err(format!("\"{name}\" is too long. Shorten it to {width} characters."));
            }
        }
        Ok(())
    }
}

/// The note that a charge was removed on purpose.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Removal {
    pub id: i64,
    pub code: String,
}

impl JournalledRow for Removal {
    const KIND: RowKind = RowKind::RemovedCharge;
    type Column = RemovedChargeColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: RemovedChargeColumn) -> Option<String> {
        match column {
            RemovedChargeColumn::Code => Some(self.code.clone()),
        }
    }
}

impl JournalledRow for Charge {
    const KIND: RowKind = RowKind::Charge;
    type Column = ChargeColumn;

    fn id(&self) -> i64 {
        self.id.unwrap_or_default()
    }

    fn value(&self, column: ChargeColumn) -> Option<String> {
        Some(match column {
            ChargeColumn::Code => self.code.clone(),
            ChargeColumn::Title => self.title.clone(),
            ChargeColumn::Description => self.description.clone(),
            ChargeColumn::Category => self.category.clone(),
            ChargeColumn::Class => self.class.clone(),
            ChargeColumn::Fine => self.fine.to_string(),
            ChargeColumn::Months => self.months.to_string(),
            ChargeColumn::FileChecksum => self.file_checksum?.to_string(),
        })
    }
}

#[cfg(test)]
mod tests;
