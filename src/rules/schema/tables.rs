//! Every table, declared once. The migration makes the database match this file.

use super::ColumnDefault::{self, Guarded, Null, Required, Value};
use super::ColumnType::{self, BigInt, DateTime, Enum, Id, Int, Text, Unsigned, Varbinary, Varchar};
use super::columns::{ColumnName, ColumnSet, columns};
use super::{Column, ForeignKey, Index, Reference, Table};

/// Parents come before their children.
pub const TABLES: &[&Table] = &[
    &DEPARTMENTS,
    &RANKS,
    &STAFF,
    &TEMPLATES,
    &LICENSES,
    &CHARGES,
    &WEAPONS,
    &PLATES,
    &REMOVED_CHARGES,
    &JOBS,
    &LOCKOUTS,
    &VERSIONS,
    &HISTORY,
    &HISTORY_ROWS,
    &HISTORY_JOBS,
    &HISTORY_STAFF,
    &HISTORY_WEAPONS,
];

pub const DEPARTMENT_TYPES: &[&str] = &["law", "ems", "judge"];
pub const WEAPON_FLAGS: &[&str] = &["stolen", "seized"];
pub const PLATE_FLAGS: &[&str] = &["stolen", "wanted"];
pub const STATUSES: &[&str] = &["active", "inactive", "on_leave", "suspended", "fired", "terminated"];

/// The width of identifiers, names, titles, serials and models.
pub const NAME_WIDTH: usize = 100;
/// The width of jobs, codes, callsigns and badge numbers.
pub const CODE_WIDTH: usize = 50;
pub const DESCRIPTION_WIDTH: usize = 1000;
/// The width of a history summary, and of a model value that a repair can take back.
pub const LINE_WIDTH: usize = 255;

columns!(DepartmentColumn {
    Job = column("job", Varchar(CODE_WIDTH), Required),
    Title = column("title", Varchar(NAME_WIDTH), EMPTY),
    Type = column("type", Enum(DEPARTMENT_TYPES), Guarded { default: "'law'", lost: "'ems'" }),
    /// It is 1 while the roster and the framework's job follow each other.
    Linked = column("linked", Unsigned, ZERO),
});

pub const DEPARTMENTS: Table = Table {
    name: "vx_mdt_departments",
    columns: DepartmentColumn::DECLARED,
    indexes: &[BY_ID, unique("job", &["job"])],
    references: &[],
};

columns!(RankColumn {
    DepartmentId = DEPARTMENT_ID,
    Name = column("name", Varchar(NAME_WIDTH), EMPTY),
    Priority = column("priority", Int, ZERO),
    Permissions = column("permissions", Text, Null),
    /// The framework's grade that the rank stands for.
    Grade = column("grade", Int, Null),
    /// That grade's name, by which it is found again if the framework renumbers its grades.
    GradeName = column("grade_name", Varchar(NAME_WIDTH), Null),
});

pub const RANKS: Table = Table {
    name: "vx_mdt_ranks",
    columns: RankColumn::DECLARED,
    indexes: &[BY_ID, BY_DEPARTMENT],
    references: &[in_department("vx_mdt_ranks_department")],
};

columns!(StaffColumn {
    Identifier = column("identifier", Varchar(NAME_WIDTH), Required),
    DepartmentId = DEPARTMENT_ID,
    RankId = column("rank_id", Unsigned, Null),
    FirstName = column("first_name", Varchar(NAME_WIDTH), EMPTY),
    LastName = column("last_name", Varchar(NAME_WIDTH), EMPTY),
    Status = column("status", Enum(STATUSES), Guarded { default: "'active'", lost: "'inactive'" }),
    Callsign = column("callsign", Varchar(CODE_WIDTH), Null),
    BadgeNumber = column("badge_number", Varchar(CODE_WIDTH), Null),
    /// It is 1 if the record was made for an id that no character had, until one joins with that id.
    AwaitsCharacter = column("awaits_character", Unsigned, Null),
});

pub const STAFF: Table = Table {
    name: "vx_mdt_staff",
    columns: StaffColumn::DECLARED,
    indexes: &[
        BY_ID,
        unique("identifier_department", &["identifier", "department_id"]),
        BY_DEPARTMENT,
        index("rank_id", &["rank_id"]),
    ],
    references: &[
        in_department("vx_mdt_staff_department"),
        foreign_key("vx_mdt_staff_rank", "rank_id", RANKS.name, "SET NULL"),
    ],
};

columns!(TemplateColumn {
    DepartmentId = DEPARTMENT_ID,
    Title = column("title", Varchar(NAME_WIDTH), EMPTY),
    Content = column("content", Text, Null),
});

pub const TEMPLATES: Table = Table {
    name: "vx_mdt_templates",
    columns: TemplateColumn::DECLARED,
    indexes: &[BY_ID, BY_DEPARTMENT],
    references: &[in_department("vx_mdt_templates_department")],
};

columns!(LicenseColumn {
    DepartmentId = DEPARTMENT_ID,
    Title = column("title", Varchar(NAME_WIDTH), EMPTY),
    Description = column("description", Varchar(DESCRIPTION_WIDTH), EMPTY),
});

pub const LICENSES: Table = Table {
    name: "vx_mdt_licenses",
    columns: LicenseColumn::DECLARED,
    indexes: &[BY_ID, BY_DEPARTMENT],
    references: &[in_department("vx_mdt_licenses_department")],
};

columns!(ChargeColumn {
    Code = column("code", Varchar(CODE_WIDTH), Required),
    Title = column("title", Varchar(NAME_WIDTH), EMPTY),
    Description = column("description", Varchar(DESCRIPTION_WIDTH), EMPTY),
    Category = column("category", Varchar(NAME_WIDTH), EMPTY),
    Class = column("class", Varchar(CODE_WIDTH), EMPTY),
    Fine = column("fine", Unsigned, ZERO),
    Months = column("months", Unsigned, ZERO),
    /// The checksum of the charge as `data/charges.json` had it. It tells an edit of the file from one of the row.
    FileChecksum = column("file_checksum", Unsigned, Null),
});

pub const CHARGES: Table = Table {
    name: "vx_mdt_charges",
    columns: ChargeColumn::DECLARED,
    indexes: &[BY_ID, unique("code", &["code"])],
    references: &[],
};

columns!(WeaponColumn {
    Serial = column("serial", Varchar(NAME_WIDTH), Required),
    Model = column("model", Varchar(NAME_WIDTH), Null),
    Owner = column("owner", Varchar(NAME_WIDTH), Null),
    Flag = column("flag", Enum(WEAPON_FLAGS), Null),
});

pub const WEAPONS: Table = Table {
    name: "vx_mdt_weapons",
    columns: WeaponColumn::DECLARED,
    indexes: &[BY_ID, unique("serial", &["serial"]), index("owner", &["owner"])],
    references: &[],
};

columns!(PlateColumn {
    /// It is in upper case and has no spaces.
    Plate = column("plate", Varchar(CODE_WIDTH), Required),
    Flag = column("flag", Enum(PLATE_FLAGS), Null),
    Note = column("note", Varchar(LINE_WIDTH), Null),
});

/// The plates that are flagged, whether or not anyone owns them.
pub const PLATES: Table = Table {
    name: "vx_mdt_plates",
    columns: PlateColumn::DECLARED,
    indexes: &[BY_ID, unique("plate", &["plate"])],
    references: &[],
};

columns!(RemovedChargeColumn { Code = column("code", Varchar(CODE_WIDTH), Required) });

/// The codes of the charges that were removed on purpose, which a migration does not add again.
pub const REMOVED_CHARGES: Table = Table {
    name: "vx_mdt_removed_charges",
    columns: RemovedChargeColumn::DECLARED,
    indexes: &[BY_ID, unique("code", &["code"])],
    references: &[],
};

/// What is known of a character's job in a linked department. The row outlives their staff record.
pub const JOBS: Table = Table {
    name: "vx_mdt_jobs",
    columns: &[
        column("character_id", Varchar(NAME_WIDTH), Required),
        DEPARTMENT_ID,
        // Their grade when record and job last agreed. NULL means that they did not have the job.
        column("grade", Int, Null),
        // The change that has yet to reach the framework, and 1 if it is to give them the job.
        column("owed_change", Unsigned, Null),
        column("owes_job", Unsigned, ZERO),
        // The grade that they had when they last lost the job.
        column("last_grade", Int, Null),
        // These seven hold the details of `owed_change`, as in `rules::link::Pending`. `owed_wish` is `hire`, `regrade`
        // or `remove`. Version 1.1 did not write them.
        column("owed_wish", Varchar(CODE_WIDTH), Null),
        column("owed_grade", Int, Null),
        column("grade_then", Int, Null),
        column("saved_then", Int, Null),
        column("as_second", Unsigned, ZERO),
        column("other_job", Varchar(NAME_WIDTH), Null),
        column("other_grade", Int, Null),
        // Their name and callsign as the framework last had them.
        column("seen_name", Varchar(LINE_WIDTH), Null),
        column("seen_callsign", Varchar(CODE_WIDTH), Null),
        // A JSON list of the grades that changes made here have taken away.
        column("taken_grades", Text, Null),
        GRADE_NAMES,
        // It is 1 once the job has come back to someone who is fired or locked out.
        column("has_come_back", Unsigned, ZERO),
    ],
    indexes: &[unique("character_department", &["character_id", "department_id"]), BY_DEPARTMENT],
    references: &[in_department("vx_mdt_jobs_department")],
};

columns!(LockoutColumn {
    CharacterId = column("character_id", Varchar(NAME_WIDTH), Required),
    /// Their player's licence without its prefix, which covers that player's new characters too.
    Account = column("account", Varchar(NAME_WIDTH), Null),
});

/// The characters who are locked out of every department.
pub const LOCKOUTS: Table = Table {
    name: "vx_mdt_lockouts",
    columns: LockoutColumn::DECLARED,
    indexes: &[BY_ID, unique("character_id", &["character_id"])],
    references: &[],
};

/// A row for each version that this database has been brought up to.
pub const VERSIONS: Table = Table {
    name: "vx_mdt_versions",
    columns: &[column("version", Unsigned, Required), CREATED_AT],
    indexes: &[unique("version", &["version"])],
    references: &[],
};

pub const HISTORY: Table = Table {
    name: "vx_mdt_history",
    columns: &[
        ID,
        CREATED_AT,
        column("command", Varchar(CODE_WIDTH), EMPTY),
        column("summary", Varchar(LINE_WIDTH), EMPTY),
        column("row_count", Unsigned, ZERO),
        column("undone_by", Unsigned, Null),
        column("target_table", Varchar(64), Null),
        column("target_key", Varchar(64), Null),
        column("target_serial", Varchar(64), Null),
        column("target_model", Varchar(64), Null),
        // A character's id. ESX deletes rows by any column named `identifier` or `owner`, so the history has none.
        column("actor", Varchar(NAME_WIDTH), Null),
        column("actor_name", Varchar(NAME_WIDTH), Null),
        // `console`, `terminal` or a resource.
        column("via", Varchar(NAME_WIDTH), Null),
        column("department_id", Unsigned, Null),
        column("reason", Varchar(LINE_WIDTH), Null),
    ],
    indexes: &[BY_ID, index("actor", &["actor"]), index("via", &["via"]), BY_DEPARTMENT],
    references: &[loose_reference("department_id", DEPARTMENTS.name)],
};

/// A row of another table, before a change or after it.
pub const HISTORY_ROWS: Table = Table {
    name: "vx_mdt_history_rows",
    columns: &[
        ID,
        column("history_id", Unsigned, Required),
        column("table_name", Varchar(64), EMPTY),
        column("row_id", Unsigned, ZERO),
        column("is_after", Unsigned, ZERO),
        // A JSON object of column to text.
        column("cells", Text, Null),
        // The rank that the row is or has.
        column("rank_id", Unsigned, Null),
        // The columns that changed, with commas between them, on the later of a change's two rows. NULL in version 1.1.
        column("changed", Varchar(120), Null),
    ],
    indexes: &[
        BY_ID,
        index("history_id", &["history_id"]),
        index("row_changes", &["table_name", "row_id", "changed", "history_id"]),
        index("rank_id", &["rank_id"]),
    ],
    references: &[loose_reference("history_id", HISTORY.name), loose_reference("rank_id", RANKS.name)],
};

/// A character's job in a linked department, before a change and after it. NULL means not having the job.
pub const HISTORY_JOBS: Table = Table {
    name: "vx_mdt_history_jobs",
    columns: &[
        ID,
        column("history_id", Unsigned, Required),
        column("character_id", Varchar(NAME_WIDTH), Required),
        DEPARTMENT_ID,
        column("grade_before", Int, Null),
        column("grade_after", Int, Null),
        // The job that a hire replaced.
        column("other_job", Varchar(NAME_WIDTH), Null),
        column("other_grade", Int, Null),
        // It is 1 if the framework made the change while they were offline, so that its time is unknown.
        column("was_offline", Unsigned, ZERO),
        // The Unix time by which such a change had happened, where the framework's row showed one.
        column("happened_by", BigInt, Null),
        // It is 1 if the job before the change was not the one that they worked in.
        column("was_second", Unsigned, ZERO),
        GRADE_NAMES,
    ],
    indexes: &[BY_ID, index("history_id", &["history_id"]), index("member", &["department_id", "character_id"])],
    references: &[loose_reference("history_id", HISTORY.name), loose_reference("department_id", DEPARTMENTS.name)],
};

/// A staff record before a promotion, as version 1.0 journalled it. It is only read and pruned.
pub const HISTORY_STAFF: Table = Table {
    name: "vx_mdt_history_staff",
    columns: &[
        column("history_id", Unsigned, Required),
        column("staff_id", Unsigned, Null),
        column("character_id", Varchar(NAME_WIDTH), Null),
        column("was_created", Unsigned, ZERO),
        column("old_rank_id", Unsigned, Null),
        column("old_status", Varchar(CODE_WIDTH), Null),
        column("new_rank_id", Unsigned, Null),
    ],
    indexes: &[unique("history_id", &["history_id"])],
    references: &[
        foreign_key("vx_mdt_history_staff_entry", "history_id", HISTORY.name, "CASCADE"),
        loose_reference("staff_id", STAFF.name),
        loose_reference("old_rank_id", RANKS.name),
        loose_reference("new_rank_id", RANKS.name),
    ],
};

/// A weapon row before a repair. An integer key is in `row_id`, any other in `row_key`.
pub const HISTORY_WEAPONS: Table = Table {
    name: "vx_mdt_history_weapons",
    columns: &[
        column("history_id", Unsigned, Required),
        column("row_id", BigInt, Required),
        column("row_key", Varbinary(764), Required),
        column("serial_crc", Unsigned, Null),
        column("old_model", Varchar(LINE_WIDTH), Null),
        column("new_model", Varchar(NAME_WIDTH), Null),
    ],
    indexes: &[unique("entry_row", &["history_id", "row_id", "row_key"])],
    references: &[loose_reference("history_id", HISTORY.name)],
};

const EMPTY: ColumnDefault = Value("''");
const ZERO: ColumnDefault = Value("0");
const ID: Column = column("id", Id, Required);
const DEPARTMENT_ID: Column = column("department_id", Unsigned, Required);
/// A JSON list of each grade's number and name, which says what the numbers in the same row meant.
const GRADE_NAMES: Column = column("grade_names", Text, Null);
const CREATED_AT: Column = column("created_at", DateTime, Value("CURRENT_TIMESTAMP"));
const BY_ID: Index = unique("id", &["id"]);
const BY_DEPARTMENT: Index = index("department_id", &["department_id"]);

const fn column(name: &'static str, kind: ColumnType, default: ColumnDefault) -> Column {
    Column { name, kind, default }
}

const fn index(name: &'static str, columns: &'static [&'static str]) -> Index {
    Index { name, columns, unique: false }
}

const fn unique(name: &'static str, columns: &'static [&'static str]) -> Index {
    Index { name, columns, unique: true }
}

const fn foreign_key(
    name: &'static str,
    column: &'static str,
    parent: &'static str,
    on_delete: &'static str,
) -> Reference {
    Reference { column, parent, foreign_key: Some(ForeignKey { name, on_delete }) }
}

const fn in_department(name: &'static str) -> Reference {
    foreign_key(name, "department_id", DEPARTMENTS.name, "CASCADE")
}

const fn loose_reference(column: &'static str, parent: &'static str) -> Reference {
    Reference { column, parent, foreign_key: None }
}
