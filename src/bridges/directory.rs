//! Lookups in a framework's tables. They compare with parameters and never join ours, so any collation will do.

use serde_json::Value;

use super::known::{Field, Framework, Licence, extract};
use crate::app::App;
use crate::host::{DatabaseError, Trouble};
use crate::live::Character;
use crate::sql::{Name, Sql, exact, sql};
use crate::wire::Wire;

const MAX_ROWS: i64 = 20;

pub struct Registration {
    pub owner: Option<String>,
    /// A name or a hash.
    pub model: Option<String>,
}

/// Characters whose id is `typed` in any letter case, or who belong to one of `licences` (lower case, no prefix).
pub async fn search(
    app: &App,
    framework: &Framework,
    typed: &str,
    licences: &[String],
) -> Result<Vec<Character>, DatabaseError> {
    find_characters(app, framework, |extras| {
        let by_id = sql!("{} = {}", folded(&Sql::fixed(framework.id)), Sql::bytes(&typed.to_lowercase()));
        let others = [by_number(framework, typed), by_licence(framework, extras, licences)];
        Sql::join([by_id].into_iter().chain(others.into_iter().flatten()), " OR ")
    })
    .await
}

pub async fn character(app: &App, framework: &Framework, id: &str) -> Result<Option<Character>, DatabaseError> {
    Ok(find_characters(app, framework, |_| sql!("{} = {}", Sql::fixed(framework.id), id)).await?.pop())
}

/// Plates are saved trimmed by some scripts and padded by others.
pub async fn registrations(app: &App, framework: &Framework, plate: &str) -> Result<Vec<Registration>, DatabaseError> {
    let spellings = Sql::list([plate, plate.trim(), &plate.trim().to_lowercase()]);
    let rows = select(app, "vehicle owner", |extras| {
        let (owner, model) = (Sql::fixed(framework.vehicle_owner), extras.read(&framework.vehicle_model));
        sql!(
            "SELECT {}, {} FROM {} WHERE plate IN ({}) LIMIT {}",
            exact("holder", Some(&owner)),
            exact("model", Some(&model)),
            Name::fixed(framework.vehicles),
            spellings,
            MAX_ROWS
        )
    });
    Ok(rows.await?.iter().map(|row| Registration { owner: row["holder"].text(), model: row["model"].text() }).collect())
}

async fn find_characters(
    app: &App,
    framework: &Framework,
    condition: impl Fn(Extras) -> Sql,
) -> Result<Vec<Character>, DatabaseError> {
    let rows = select(app, "characters", |extras| {
        // JSON null comes out of JSON_UNQUOTE as this text.
        let [first, last, job] =
            [&framework.first_name, &framework.last_name, &framework.job].map(|field| match field {
                Field::Plain(_) => extras.read(field),
                _ => sql!("NULLIF({}, 'null')", extras.read(field)),
            });
        let (id, source) = (Sql::fixed(framework.id), Sql::fixed(framework.characters));
        let fields = [("id", &id), ("firstName", &first), ("lastName", &last), ("job", &job)];
        let fields = Sql::list(fields.map(|(name, value)| exact(name, Some(value))));
        sql!("SELECT {} {} AND ({}) ORDER BY {} LIMIT {}", fields, source, condition(extras), id, MAX_ROWS)
    });
    Ok(rows.await?.iter().filter_map(Character::read).collect())
}

/// The optional columns that a query may use.
#[derive(Clone, Copy)]
struct Extras<'a>(Option<&'a App>);

impl Extras<'_> {
    fn has(self, table: &str, column: &str) -> bool {
        self.0.is_some_and(|app| app.database.borrow().framework_has(table, column))
    }

    fn read(self, field: &Field) -> Sql {
        match field {
            Field::Plain(expression) => Sql::fixed(expression),
            Field::Json { source, path } => extract(source, path),
            Field::Generated(generated) if self.has(generated.table, generated.column) => Sql::fixed(generated.column),
            Field::Generated(generated) => generated.expression(),
        }
    }
}

/// Tries again without the optional columns, in case they were dropped since the last inspection.
async fn select(app: &App, purpose: &'static str, query: impl Fn(Extras) -> Sql) -> Result<Vec<Value>, DatabaseError> {
    let (full, bare) = (query(Extras(Some(app))), query(Extras(None)));
    let can_fall_back = full != bare;
    match app.host.query(purpose, full).await {
        Err(error) if can_fall_back && matches!(error.trouble, Trouble::Schema | Trouble::Denied) => {
            app.host.query(purpose, bare).await
        }
        outcome => outcome,
    }
}

fn folded(column: &Sql) -> Sql {
    sql!("CAST(LOWER(CONVERT({} USING utf8mb4)) AS BINARY)", column)
}

/// `ox_core` also numbers its characters.
fn by_number(framework: &Framework, typed: &str) -> Option<Sql> {
    let number = typed.parse::<i64>().ok().filter(|number| number.to_string() == typed)?;
    matches!(framework.licence, Licence::OnAccount).then(|| sql!("charId = {}", number))
}

fn by_licence(framework: &Framework, extras: Extras, licences: &[String]) -> Option<Sql> {
    if licences.is_empty() {
        return None;
    }
    let bare = Sql::list(licences.iter().map(|licence| Sql::bytes(licence)));
    let holds = |column| sql!("{} IN ({})", folded(&sql!("SUBSTRING_INDEX({}, ':', -1)", Sql::fixed(column))), bare);
    let has_accounts = extras.has("players", "userId") && extras.has("users", "license2");
    Some(match framework.licence {
        Licence::PrefixedWithAccount if has_accounts => {
            sql!(
                "{} OR userId IN (SELECT userId FROM users WHERE {} OR {})",
                holds("license"),
                holds("users.license"),
                holds("users.license2")
            )
        }
        Licence::Prefixed | Licence::PrefixedWithAccount => holds("license"),
        Licence::InId => holds(framework.id),
        Licence::OnAccount => sql!("userId IN (SELECT userId FROM users WHERE {})", holds("license2")),
    })
}
