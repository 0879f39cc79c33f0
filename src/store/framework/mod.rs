//! Lookups in a framework's tables. They go by its keys and never join ours, so any size and collation will do.

mod employees;
mod vehicles;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::failure::DatabaseProblem;
use crate::host::{DatabaseError, Host, READ_DEADLINE, SCAN_DEADLINE};
use crate::rules::bridges::{Framework, FrameworkField, GeneratedColumn, Licence, extract};
use crate::rules::character::{Character, LICENCE_PREFIXES, bare_licence, sort_by_id};
use crate::sql::{Name, Select, Sql, select, sql};

const MAX_ROWS: i64 = 20;
/// The character slots of ESX that are looked up by key.
const SLOTS: usize = 30;

type Found<T> = Result<Vec<T>, DatabaseError>;

/// Gives the SQL for a field.
type Read<'a> = &'a dyn Fn(&FrameworkField) -> Sql;

pub struct FrameworkTables {
    pub host: &'static Host,
    pub framework: &'static Framework,
    /// Those that the last inspection found.
    pub generated: Vec<&'static GeneratedColumn>,
}

#[derive(Deserialize)]
struct CharacterRow {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    job: Option<String>,
}

impl FrameworkTables {
    /// The character whose id this is, in any letter case.
    pub async fn character(&self, id: &str) -> Result<Option<Character>, DatabaseError> {
        // The other spellings are for a collation that minds case.
        let spellings = Sql::list([id.to_owned(), id.to_uppercase(), id.to_lowercase()]);
        let mut found = self.characters(&sql!("{} IN ({})", Sql::fixed(self.framework.id), spellings)).await?;
        found.retain(|character| character.id.is(id));
        let exact = found.iter().position(|character| character.id.0 == id).unwrap_or(0);
        Ok(found.into_iter().nth(exact))
    }

    /// `ox_core` also numbers its characters.
    pub async fn numbered(&self, typed: &str) -> Found<Character> {
        match typed.parse::<i64>().ok().filter(|number| number.to_string() == typed) {
            Some(number) if matches!(self.framework.licence, Licence::OnAccount) => {
                self.characters(&sql!("charId = {}", number)).await
            }
            _ => Ok(Vec::new()),
        }
    }

    /// `licences` are in lower case and have no prefix.
    pub async fn of_licences(&self, licences: &[String]) -> Found<Character> {
        if licences.is_empty() {
            return Ok(Vec::new());
        }
        let condition = match self.framework.licence {
            Licence::Prefixed => sql!("license IN ({})", spellings(licences)),
            Licence::PrefixedWithAccount => {
                sql!("license IN ({})", spellings(&[licences, &self.other_licences(licences).await?].concat()))
            }
            Licence::OnAccount => {
                sql!("userId IN (SELECT userId FROM users WHERE license2 IN ({}))", spellings(licences))
            }
            Licence::InId => return self.in_slots(licences).await,
        };
        self.characters(&condition).await
    }

    /// Qbox keeps one of an account's two licences with a character, and both in `users`, which older versions lack.
    async fn other_licences(&self, licences: &[String]) -> Found<String> {
        #[derive(Deserialize)]
        struct Account {
            license: String,
            license2: String,
        }
        let known = spellings(licences);
        let accounts = select!(license: "license", license2: "license2").from(sql!(
            "users WHERE license IN ({}) OR license2 IN ({}) LIMIT {}",
            known,
            known,
            MAX_ROWS
        ));
        match self.host.rows::<Account>("accounts", accounts).await {
            Err(error) if matches!(error.problem, DatabaseProblem::Schema | DatabaseProblem::Denied) => Ok(Vec::new()),
            found => Ok(found?
                .iter()
                .flat_map(|account| [&account.license, &account.license2])
                .filter_map(|text| bare_licence(text))
                .collect()),
        }
    }

    /// The slots' prefix can be changed, and then only reading the whole key finds them.
    async fn in_slots(&self, licences: &[String]) -> Found<Character> {
        let id = Sql::fixed(self.framework.id);
        let usual = licences.iter().flat_map(|licence| (1..=SLOTS).map(move |slot| format!("char{slot}:{licence}")));
        let found = self.characters(&sql!("{} IN ({}, {})", id, spellings(licences), Sql::list(usual))).await?;
        if !found.is_empty() {
            return Ok(found);
        }
        self.characters(&sql!("SUBSTRING_INDEX({}, ':', -1) IN ({})", id, Sql::list(licences))).await
    }

    /// Those with this full name, in any letter case and with or without accents. It reads the whole table.
    pub async fn named(&self, name: &str) -> Found<Character> {
        self.characters_where(SCAN_DEADLINE, MAX_ROWS, |read| sql!("{} = {}", self.full_name(read), name)).await
    }

    /// The first whose name or id has every word. A rare name reads the whole table.
    pub async fn search(&self, typed: &str, limit: i64) -> Found<Character> {
        let text = |read: Read| {
            sql!("CONCAT_WS(' ', {}, CONVERT({} USING utf8mb4))", self.full_name(read), Sql::fixed(self.framework.id))
        };
        self.characters_where(SCAN_DEADLINE, limit, |read| Sql::has_words(&text(read), typed)).await
    }

    fn full_name(&self, read: Read) -> Sql {
        let (first, last) = (read(&self.framework.first_name), read(&self.framework.last_name));
        sql!(
            "CONCAT_WS(' ', CONVERT({} USING utf8mb4), CONVERT({} USING utf8mb4)) COLLATE utf8mb4_unicode_ci",
            first,
            last
        )
    }

    async fn characters(&self, condition: &Sql) -> Found<Character> {
        self.characters_where(READ_DEADLINE, MAX_ROWS, |_| condition.clone()).await
    }

    async fn characters_where(
        &self,
        deadline_ms: i32,
        limit: i64,
        condition: impl Fn(Read) -> Sql,
    ) -> Found<Character> {
        let Framework { characters, id, first_name, last_name, job, .. } = self.framework;
        let rows = self.select("characters", deadline_ms, |read| {
            let text = |field: &FrameworkField| without_json_null(field, read(field));
            select!(id: *id, first_name: text(first_name), last_name: text(last_name), job: text(job)).from(sql!(
                "{} AND ({}) LIMIT {}",
                Sql::fixed(characters),
                condition(read),
                limit
            ))
        });
        let character =
            |row: CharacterRow| Character::new(row.id, row.first_name.as_deref(), row.last_name.as_deref(), row.job);
        let mut found: Vec<_> = rows.await?.into_iter().filter_map(character).collect();
        sort_by_id(&mut found);
        Ok(found)
    }

    /// Tries again without the columns that may not be there.
    async fn select<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        deadline_ms: i32,
        query: impl Fn(Read) -> Select,
    ) -> Found<T> {
        let (full, bare) = (query(&|field| read(field, Some(&self.generated))), query(&|field| read(field, None)));
        let can_fall_back = full != bare;
        match self.host.rows_within(purpose, full, deadline_ms).await {
            Err(error)
                if can_fall_back && matches!(error.problem, DatabaseProblem::Schema | DatabaseProblem::Denied) =>
            {
                self.host.rows_within(purpose, bare, deadline_ms).await
            }
            outcome => outcome,
        }
        // No row holds letters that its column cannot.
        .or_else(|error| if error.problem == DatabaseProblem::Incomparable { Ok(Vec::new()) } else { Err(error) })
    }
}

/// With no `extras`, it names only columns that are always there.
fn read(field: &FrameworkField, extras: Option<&[&GeneratedColumn]>) -> Sql {
    match field {
        FrameworkField::Plain(expression) => Sql::fixed(expression),
        FrameworkField::Optional(column) => Sql::fixed(if extras.is_some() { column } else { "NULL" }),
        FrameworkField::Json { source, path } => extract(source, path),
        FrameworkField::Generated(wanted) if extras.into_iter().flatten().any(|made| made.column == wanted.column) => {
            Sql::fixed(wanted.column)
        }
        FrameworkField::Generated(wanted) => wanted.expression(),
    }
}

/// JSON's null is unquoted to the text `null`, which could also be somebody's name.
fn without_json_null(field: &FrameworkField, value: Sql) -> Sql {
    let (FrameworkField::Json { source, path } | FrameworkField::Generated(GeneratedColumn { source, path, .. })) =
        field
    else {
        return value;
    };
    let source = Name::fixed(source);
    sql!(
        "CASE WHEN JSON_VALID({}) THEN IF(JSON_TYPE(JSON_EXTRACT({}, '{}')) = 'NULL', NULL, {}) END",
        source,
        source,
        Sql::fixed(path),
        value
    )
}

fn spellings(licences: &[String]) -> Sql {
    let prefixes = || LICENCE_PREFIXES.into_iter().chain([""]);
    Sql::list(licences.iter().flat_map(|licence| prefixes().map(move |prefix| format!("{prefix}{licence}"))))
}
