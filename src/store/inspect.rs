//! What the database says of its own tables.

use serde::Deserialize;

use crate::failure::{DatabaseProblem, Outcome};
use crate::host::Host;
use crate::rules::migration::found::{ColumnRow, FoundColumn, FoundIndex, FoundSchema, FoundTable, TableHealth};
use crate::rules::migration::generated::GENERATED_COLUMNS;
use crate::rules::migration::{DatabaseServer, RowFacts};
use crate::rules::schema::TABLES;
use crate::sql::{Name, Select, Sql, select, sql};

#[derive(Deserialize)]
struct TableSigns {
    is_view: bool,
    lacks_size: bool,
}

#[derive(Deserialize)]
struct IndexPart {
    table: String,
    name: String,
    column: String,
    place: i64,
    is_unique: bool,
    prefix_length: String,
}

#[derive(Deserialize)]
struct CheckRow {
    table: String,
    name: String,
}

pub fn server() -> Select {
    select!(
        version: "VERSION()",
        lacks_autocommit: "@@autocommit = 0",
        database: "DATABASE()",
        data_folder: "@@datadir",
    )
}

/// Describes the named tables, but for their foreign keys.
pub async fn describe(host: &Host, names: &[&str]) -> Outcome<FoundSchema> {
    let among = |view| sql!("information_schema.{} WHERE {}", Sql::fixed(view), Sql::is_about_tables(names));
    let tables = select!(
    name: "TABLE_NAME",
    lacks_size: "COALESCE(DATA_LENGTH, 0) = 0 AND ENGINE = 'InnoDB'",
           is_view: "TABLE_TYPE = 'VIEW'",
           engine: "ENGINE",
           collation: "TABLE_COLLATION",
           row_format: "ROW_FORMAT",
           next_id: "COALESCE(AUTO_INCREMENT, 1)",
           comment: "TABLE_COMMENT",
       );
    let server: DatabaseServer = host.first("server", server()).await?.unwrap_or_default();
    server.require_supported()?;
    host.learn_autocommit(!server.lacks_autocommit).await;
    let [rows] = host.together("schema tables", [tables.from(among("TABLES"))]).await?;
    let mut tables: Vec<FoundTable> = rows.parse()?;
    for (table, signs) in tables.iter_mut().zip(rows.parse()?) {
        table.health = health_of(host, table, signs).await?;
    }
    let columns = select!(
        table: "TABLE_NAME",
        column: "COLUMN_NAME",
        kind: "COLUMN_TYPE",
        nullable: "NULLIF(IS_NULLABLE = 'YES', 0)",
        default: "COLUMN_DEFAULT",
        extra: "NULLIF(EXTRA, '')",
        expression: "NULLIF(GENERATION_EXPRESSION, '')",
        collation: "COLLATION_NAME",
        comment: "NULLIF(COLUMN_COMMENT, '')",
    );
    let mut columns: Vec<ColumnRow> = host.rows("schema columns", columns.from(among("COLUMNS"))).await?;

    let indexes = select!(
        table: "TABLE_NAME",
        name: "INDEX_NAME",
        column: "COLUMN_NAME",
        place: "SEQ_IN_INDEX",
        is_unique: "NON_UNIQUE = 0",
        prefix_length: "SUB_PART",
    );
    let checks = select!(table: "TABLE_NAME", name: "CONSTRAINT_NAME")
        .from(sql!("{} AND CONSTRAINT_TYPE = 'CHECK'", among("TABLE_CONSTRAINTS")));
    let index_parts: Vec<IndexPart> = host.rows("schema indexes", indexes.from(among("STATISTICS"))).await?;
    let checks: Vec<CheckRow> = host.rows("schema checks", checks).await?;

    for table in &mut tables {
        let own = columns.extract_if(.., |row| row.table == table.name && table.health == TableHealth::Healthy);
        let column = |row: ColumnRow| {
            let is_checked = checks.iter().any(|check| check.table == row.table && check.name == row.column);
            FoundColumn::new(row, is_checked, &server)
        };
        table.columns = own.map(column).collect();
        table.indexes = indexes_of(&table.name, &index_parts);
    }
    Ok(FoundSchema { server, tables, foreign_keys: Vec::new() })
}

/// A table that cannot be opened shows no engine, or on MySQL no size. Reading it tells why.
async fn health_of(host: &Host, table: &FoundTable, signs: TableSigns) -> Outcome<TableHealth> {
    if signs.is_view {
        return Ok(TableHealth::View);
    }
    let Some(name) = Name::parse(&table.name).filter(|_| table.engine.is_empty() || signs.lacks_size) else {
        return Ok(TableHealth::Healthy);
    };
    match host.value::<i64>("table probe", sql!("(SELECT 1 FROM {name} LIMIT 1)")).await {
        Err(error) if error.is_lost_file() => Ok(TableHealth::FileLost),
        Err(error) if matches!(error.problem, DatabaseProblem::Lost | DatabaseProblem::Schema) => {
            Ok(TableHealth::Unregistered)
        }
        Err(error) => Err(error.into()),
        Ok(_) => Ok(TableHealth::Healthy),
    }
}

fn indexes_of(table: &str, parts: &[IndexPart]) -> Vec<FoundIndex> {
    let own = || parts.iter().filter(|part| part.table == table);
    let index = |first: &IndexPart| {
        let columns = (1..).map_while(|place| own().find(|part| part.name == first.name && part.place == place));
        let columns = columns.map(|part| part.column.to_lowercase() + &part.prefix_length).collect();
        FoundIndex { name: first.name.clone(), columns, unique: first.is_unique }
    };
    own().filter(|part| part.place == 1).map(index).collect()
}

/// Describes our tables and those that may have generated columns. `is_full` also finds other tables' keys into
/// ours, which makes the server open every table in the database.
pub async fn describe_ours(host: &Host, is_full: bool) -> Outcome<FoundSchema> {
    let ours: Vec<_> = TABLES.iter().map(|table| table.name).collect();
    let theirs: Vec<_> = GENERATED_COLUMNS.iter().map(|column| column.table).collect();
    let database = describe(host, &[&ours[..], &theirs].concat()).await?;
    let names = Sql::list(&ours);
    let scope = if is_full {
        sql!("(LEFT(CONSTRAINT_NAME, 7) = 'vx_mdt_' OR TABLE_NAME IN ({names}) OR REFERENCED_TABLE_NAME IN ({names}))")
    } else {
        sql!("TABLE_NAME IN ({names})")
    };
    let source = sql!(
        "information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND {scope} AND REFERENCED_TABLE_NAME IS \
         NOT NULL"
    );
    let keys = select!(table: "TABLE_NAME", name: "CONSTRAINT_NAME", column: "COLUMN_NAME");
    let foreign_keys =
        host.rows("schema keys", keys.and(select!(parent: "REFERENCED_TABLE_NAME")).from(source)).await?;
    Ok(FoundSchema { foreign_keys, ..database })
}

/// Puts the planner's open questions to the database, and gives whether there were any.
pub async fn answer(host: &Host, facts: &mut RowFacts) -> Outcome<bool> {
    #[derive(Deserialize)]
    struct FactRow {
        fact: String,
        answer: i64,
    }
    let wanted = facts.wanted.take();
    let counters = facts.wanted_counters.take();
    for table in &counters {
        facts.counters.insert(table, counter(host, table).await?);
    }
    if wanted.is_empty() {
        return Ok(!counters.is_empty());
    }
    let questions = wanted.iter().map(|(name, query)| sql!("SELECT {name} AS fact, ({query}) AS answer"));
    let source = sql!("({}) AS facts", Sql::join(questions, " UNION ALL "));
    let rows: Vec<FactRow> = host.scan("schema facts", select!(fact: "fact", answer: "answer").from(source)).await?;
    facts.known.extend(wanted.into_keys().map(|name| (name, 0)));
    facts.known.extend(rows.into_iter().map(|row| (row.fact, row.answer)));
    Ok(true)
}

/// A table's next id as its definition shows it, or 1. MySQL's `information_schema` repeats an old one for a day.
pub async fn counter(host: &Host, table: &'static str) -> Outcome<i64> {
    let rows = host.show("table counter", sql!("SHOW CREATE TABLE {}", Name::fixed(table))).await?;
    Ok(rows.first().and_then(|row| counter_in(row.get("Create Table")?.as_ref()?)).unwrap_or(1))
}

fn counter_in(definition: &str) -> Option<i64> {
    let options = definition.lines().find(|line| line.starts_with(')'))?;
    let mut words = options.split(' ').take_while(|word| !word.starts_with("COMMENT="));
    words.find_map(|word| word.strip_prefix("AUTO_INCREMENT="))?.parse().ok()
}

/// Those of these tables that are there, in any letter case.
pub async fn existing(host: &Host, names: &[&str]) -> Outcome<Vec<String>> {
    #[derive(Deserialize)]
    struct TableName {
        table: String,
    }
    let tables = select!(table: "LOWER(TABLE_NAME)")
        .from(sql!("information_schema.TABLES WHERE {}", Sql::is_about_tables(names)));
    Ok(host.rows::<TableName>("tables present", tables).await?.into_iter().map(|row| row.table).collect())
}
