//! Lookups in a framework's tables. They go by its keys and never join ours, so any size and collation will do.

mod employees;
mod layout;
mod vehicles;

use serde::Deserialize;

use self::layout::{FrameworkField, Layout, layout};
pub use self::vehicles::dealership_pages;
use crate::failure::{DatabaseProblem, Queried};
use crate::host::Host;
use crate::rules::characters::{Character, LICENCE_PREFIXES, bare_licence, sort_by_id};
use crate::rules::migration::generated::GeneratedColumn;
use crate::rules::setup::bridges::{Framework, FrameworkKind};
use crate::sql::{Select, Sql, select, sql};
use crate::text::name_key;

const MAX_ROWS: i64 = 20;
/// The character slots of ESX that are looked up by key.
const SLOTS: usize = 30;

type Found<T> = Queried<Vec<T>>;

/// Gives the SQL for a field.
type FieldSql<'a> = &'a dyn Fn(&FrameworkField) -> Sql;

pub struct FrameworkTables {
    host: &'static Host,
    kind: FrameworkKind,
    layout: Layout,
    /// The generated columns that the last inspection found.
    generated: Vec<&'static GeneratedColumn>,
}

#[derive(Deserialize)]
struct CharacterRow {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    job: Option<String>,
    account: Option<String>,
}

impl FrameworkTables {
    pub fn new(host: &'static Host, framework: &Framework, generated: Vec<&'static GeneratedColumn>) -> Self {
        Self { host, kind: framework.kind, layout: layout(framework.kind), generated }
    }

    /// The character whose id this is, in any letter case.
    pub async fn character(&self, id: &str) -> Queried<Option<Character>> {
        // The other spellings are for a collation that minds case.
        let spellings = Sql::list([id.to_owned(), id.to_uppercase(), id.to_lowercase()]);
        let mut found = self.characters(&sql!("{} IN ({spellings})", Sql::fixed(self.layout.id))).await?;
        found.retain(|character| character.id.is(id));
        let exact = found.iter().position(|character| character.id.0 == id).unwrap_or(0);
        Ok(found.into_iter().nth(exact))
    }

    /// The character with this `charId`, under `ox_core`, which also numbers them.
    pub async fn numbered(&self, typed: &str) -> Found<Character> {
        match typed.parse::<i64>().ok().filter(|number| number.to_string() == typed) {
            Some(number) if self.kind == FrameworkKind::OxCore => self.characters(&sql!("charId = {number}")).await,
            _ => Ok(Vec::new()),
        }
    }

    /// The characters of these accounts. The licences are in lower case and have no prefix.
    pub async fn of_licences(&self, licences: &[String]) -> Found<Character> {
        if licences.is_empty() {
            return Ok(Vec::new());
        }
        let condition = match self.kind {
            FrameworkKind::QbCore => sql!("license IN ({})", spellings(licences)),
            FrameworkKind::Qbox => {
                sql!("license IN ({})", spellings(&[licences, &self.other_licences(licences).await?].concat()))
            }
            FrameworkKind::OxCore => {
                sql!("userId IN (SELECT userId FROM users WHERE license2 IN ({}))", spellings(licences))
            }
            FrameworkKind::Esx => return self.in_slots(licences).await,
        };
        self.characters(&condition).await
    }

    /// Qbox keeps one of an account's two licences with a character, and both in `users`, which older versions lack.
    async fn other_licences(&self, licences: &[String]) -> Found<String> {
        #[derive(Deserialize)]
        struct UserRow {
            license: String,
            license2: String,
        }
        let known = spellings(licences);
        let accounts = select!(license: "license", license2: "license2")
            .from(sql!("users WHERE license IN ({known}) OR license2 IN ({known}) LIMIT {MAX_ROWS}"));
        match self.host.rows::<UserRow>("accounts", accounts).await {
            Err(error) if error.is_out_of_reach() => Ok(Vec::new()),
            found => Ok(found?
                .iter()
                .flat_map(|account| [&account.license, &account.license2])
                .filter_map(|text| bare_licence(text))
                .collect()),
        }
    }

    /// Finds ESX ids of the form `char1:licence`. The prefix can be changed, and then only a scan finds them.
    async fn in_slots(&self, licences: &[String]) -> Found<Character> {
        let id = Sql::fixed(self.layout.id);
        let usual = licences.iter().flat_map(|licence| (1..=SLOTS).map(move |slot| format!("char{slot}:{licence}")));
        let found = self.characters(&sql!("{id} IN ({}, {})", spellings(licences), Sql::list(usual))).await?;
        if !found.is_empty() {
            return Ok(found);
        }
        self.characters(&sql!("SUBSTRING_INDEX({id}, ':', -1) IN ({})", Sql::list(licences))).await
    }

    /// The characters with this full name, however it is typed. It reads the whole table.
    pub async fn named(&self, name: &str) -> Found<Character> {
        let is_named = |read: FieldSql| {
            let [first, last] = self.name_parts(read);
            Sql::is_name(&first, &last, name)
        };
        self.characters_where(true, MAX_ROWS, is_named).await
    }

    /// Some of the characters with this first or last name. A rare name reads the whole table.
    pub async fn with_name_part(&self, typed: &str) -> Found<Character> {
        let has_part = |read: FieldSql| {
            sql!("{} IN ({})", name_key(typed), Sql::list(self.name_parts(read).iter().map(Sql::name_key)))
        };
        self.characters_where(true, MAX_ROWS, has_part).await
    }

    /// The first characters whose name or id has every word. A rare name reads the whole table.
    pub async fn search(&self, typed: &str, limit: i64) -> Found<Character> {
        let id = Sql::searched_id(&Sql::fixed(self.layout.id), typed);
        let text = |read: FieldSql| {
            let [first, last] = self.name_parts(read);
            // The last name comes twice, for a name that is typed in either order with no space.
            sql!("CONCAT_WS(_utf8mb4 X'', {last}, {first}, {last}, '|', {id})")
        };
        self.characters_where(true, limit, |read| Sql::has_words(&text(read), typed)).await
    }

    fn name_parts(&self, read: FieldSql) -> [Sql; 2] {
        [&self.layout.first_name, &self.layout.last_name].map(|part| sql!("CONVERT({} USING utf8mb4)", read(part)))
    }

    async fn characters(&self, condition: &Sql) -> Found<Character> {
        self.characters_where(false, MAX_ROWS, |_| condition.clone()).await
    }

    async fn characters_where(
        &self,
        is_scan: bool,
        limit: i64,
        condition: impl Fn(FieldSql) -> Sql,
    ) -> Found<Character> {
        let Layout { characters, id, first_name, last_name, job, account, .. } = &self.layout;
        let query = |read: FieldSql| {
            let text = |field: &FrameworkField| field.without_json_null(read(field));
            let source = sql!("{} AND ({}) LIMIT {limit}", Sql::fixed(characters), condition(read));
            let names = select!(id: *id, first_name: text(first_name), last_name: text(last_name));
            names.and(select!(job: text(job), account: text(account))).from(source)
        };
        let run = async |select| {
            if is_scan {
                self.host.scan("characters", select).await
            } else {
                self.host.rows("characters", select).await
            }
        };
        let rows = self.with_fallback(query, run).await?;
        let character = |row: CharacterRow| {
            let character = Character::new(row.id, row.first_name.as_deref(), row.last_name.as_deref(), row.job)?;
            Some(character.with_accounts(row.account))
        };
        let mut found: Vec<_> = rows.into_iter().filter_map(character).collect();
        sort_by_id(&mut found);
        Ok(found)
    }

    /// Runs a query. If a column that it names is missing, it runs it again with only those that are always there.
    async fn with_fallback<T>(
        &self,
        query: impl Fn(FieldSql) -> Select,
        run: impl AsyncFn(Select) -> Found<T>,
    ) -> Found<T> {
        let full = query(&|field| field.expression(Some(&self.generated)));
        let bare = query(&|field| field.expression(None));
        let can_fall_back = full != bare;
        match run(full).await {
            Err(error) if can_fall_back && error.is_out_of_reach() => run(bare).await,
            outcome => outcome,
        }
        // No row can match letters that its column cannot hold.
        .or_else(|error| if error.problem == DatabaseProblem::Incomparable { Ok(Vec::new()) } else { Err(error) })
    }
}

/// Each licence with each prefix, and with none.
fn spellings(licences: &[String]) -> Sql {
    let prefixes = || LICENCE_PREFIXES.into_iter().chain([""]);
    Sql::list(licences.iter().flat_map(|licence| prefixes().map(move |prefix| format!("{prefix}{licence}"))))
}
