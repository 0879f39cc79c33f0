//! SQL built so that text stays text: a template is a literal, a name is checked, and a string travels as hex in both
//! directions, which no charset, `sql_mode` or driver can change.

mod name;
mod select;

use std::fmt;
use std::ops::Range;

use serde::Serialize;

pub use sql_macro::sql;

pub use self::name::Name;
pub(crate) use self::select::select;
pub use self::select::{Select, union};
use crate::text::{NAME_GAPS, SPECIAL_LETTERS, has_digit, name_key, search_words};

/// A statement, or a piece of one. It serialises as one entry of an oxmysql transaction.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Sql {
    query: String,
    values: Vec<String>,
}

impl Sql {
    /// What [`sql!`] expands to: each part after its piece of the template, and then the template's end.
    pub fn fill(parts: &[(&'static str, &dyn SqlPart)], end: &'static str) -> Self {
        let mut sql = Self::default();
        for (piece, part) in parts {
            sql.query.push_str(piece);
            part.write(&mut sql);
        }
        sql.query.push_str(end);
        sql
    }

    /// SQL that is part of this program.
    pub fn fixed(text: &'static str) -> Self {
        Self { query: text.to_owned(), values: Vec::new() }
    }

    /// Text for DDL, which takes no hex. The driver quotes it: see [`Self::is_portable`].
    pub fn quoted(text: &str) -> Self {
        Self { query: "?".to_owned(), values: vec![text.to_owned()] }
    }

    pub fn length(&self) -> usize {
        self.query.len()
    }

    /// Whether it means the same on every connection. The driver escapes with backslashes, which a mode can turn off,
    /// and only then encodes, which can cut a letter down to a quote.
    pub fn is_portable(&self) -> bool {
        let needs_no_escape = |byte: u8| matches!(byte, b' '..=b'~') && !b"'\"\\".contains(&byte);
        self.query.is_ascii() && self.values.iter().all(|value| value.bytes().all(needs_no_escape))
    }

    /// A statement that fails its transaction, as a conflict, unless `condition` holds.
    pub fn require(condition: &Self) -> Self {
        sql!("SELECT (SELECT 1 UNION ALL SELECT 2 FROM DUAL WHERE NOT ({condition})) AS still_as_planned")
    }

    /// A keyword, type or collation that the database reported, if it is nothing more than that.
    pub fn word(text: &str) -> Option<Self> {
        let is_plain = |character: char| character.is_ascii_alphanumeric() || "_ (),".contains(character);
        (!text.is_empty() && text.chars().all(is_plain)).then(|| Self { query: text.to_owned(), values: Vec::new() })
    }

    pub fn join<T: SqlPart>(parts: impl IntoIterator<Item = T>, separator: &'static str) -> Self {
        let mut sql = Self::default();
        for (index, part) in parts.into_iter().enumerate() {
            sql.query.push_str(if index == 0 { "" } else { separator });
            part.write(&mut sql);
        }
        sql
    }

    pub fn list<T: SqlPart>(parts: impl IntoIterator<Item = T>) -> Self {
        Self::join(parts, ", ")
    }

    /// `text` if the condition holds, and otherwise nothing.
    pub fn when(condition: bool, text: &'static str) -> Self {
        Self::fixed(if condition { text } else { "" })
    }

    /// Makes an `INSERT`, `UPDATE` or `DELETE` refuse a value that does not fit, whatever the server's mode, and give
    /// up on a held table. Each server reads its own comment, and neither changes the pooled connection.
    #[must_use]
    pub fn strict(mut self) -> Self {
        let (verb, rest) = self.query.split_once(' ').unwrap_or_default();
        self.query = format!(
            "/*M! SET STATEMENT sql_mode='STRICT_ALL_TABLES', sql_safe_updates=0, lock_wait_timeout=10, \
             innodb_lock_wait_timeout=10 FOR */ {verb} /*+ SET_VAR(sql_mode='STRICT_ALL_TABLES') \
             SET_VAR(sql_safe_updates=0) SET_VAR(lock_wait_timeout=10) */ {rest}"
        );
        self
    }

    /// The clause that picks these rows of a sorted result, counted from 0.
    pub fn limit(rows: Range<usize>) -> Self {
        sql!("LIMIT {} OFFSET {}", rows.len(), rows.start)
    }

    /// A condition on `information_schema`: that the row is about one of these tables of the current database.
    pub fn is_about_tables(tables: &[&str]) -> Self {
        sql!("TABLE_SCHEMA = DATABASE() AND TABLE_NAME IN ({})", Self::list(tables))
    }

    /// An expression for text as `text::name_key` gives it. The collation takes care of ordinary accents.
    pub fn name_key(text: &Self) -> Self {
        let replacements = SPECIAL_LETTERS.into_iter().chain(NAME_GAPS.map(|gap| (gap, "")));
        let lower = sql!("LOWER(CONVERT({text} USING utf8mb4))");
        let plain = replacements.fold(lower, |text, (from, to)| sql!("REPLACE({text}, {from}, {to})"));
        sql!("{plain} COLLATE utf8mb4_unicode_ci")
    }

    /// A condition that the text has every word of `typed`, as in `text::has_words`.
    pub fn has_words(text: &Self, typed: &str) -> Self {
        let has = |word: &String| {
            let pattern = format!("%{}%", word.replace('!', "!!").replace('%', "!%").replace('_', "!_"));
            sql!("{} LIKE {pattern} ESCAPE '!'", Self::name_key(text))
        };
        let words = search_words(typed);
        if words.is_empty() { Self::fixed("FALSE") } else { Self::join(words.iter().map(has), " AND ") }
    }

    /// An expression for a character's id as `text::searched_id` gives it.
    pub fn searched_id(id: &Self, typed: &str) -> Self {
        sql!("IF({} OR LOCATE(':', {id}) = 0, CONVERT({id} USING utf8mb4), _utf8mb4 X'')", has_digit(typed))
    }

    /// A condition that `typed` is this whole name, with its two parts in either order.
    pub fn is_name(first: &Self, last: &Self, typed: &str) -> Self {
        let is = |one, other| {
            sql!("{} = {}", Self::name_key(&sql!("CONCAT_WS(_utf8mb4 X'', {one}, {other})")), name_key(typed))
        };
        sql!("({} OR {})", is(first, last), is(last, first))
    }

    /// The UTF-8 bytes of a text column, which compare exactly whatever its collation.
    pub fn bytes_of(column: &dyn SqlPart) -> Self {
        sql!("CAST(CONVERT({column} USING utf8mb4) AS BINARY)")
    }

    /// Text as bytes, to compare with [`Self::bytes_of`].
    pub fn bytes(text: &str) -> Self {
        Self { query: format!("X'{}'", hex::encode(text)), values: Vec::new() }
    }
}

/// A `&'static str` is part of this program, and so cannot be something that a user typed.
impl From<&'static str> for Sql {
    fn from(text: &'static str) -> Self {
        Self::fixed(text)
    }
}

/// Shows the statement with its values in place, for an owner to read or run.
impl fmt::Display for Sql {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut values = self.values.iter();
        for piece in self.query.split('?') {
            formatter.write_str(piece)?;
            if let Some(value) = values.next() {
                write!(formatter, "'{}'", value.replace('\\', "\\\\").replace('\'', "''"))?;
            }
        }
        formatter.write_str(";")
    }
}

/// What can fill a `{}` of [`sql!`].
pub trait SqlPart {
    fn write(&self, sql: &mut Sql);
}

impl SqlPart for str {
    fn write(&self, sql: &mut Sql) {
        sql.query.push_str("_utf8mb4 ");
        Sql::bytes(self).write(sql);
    }
}

impl SqlPart for String {
    fn write(&self, sql: &mut Sql) {
        self.as_str().write(sql);
    }
}

/// A number is written as digits, since past 32 bits it would reach Lua as a float.
impl SqlPart for i64 {
    fn write(&self, sql: &mut Sql) {
        sql.query.push_str(&self.to_string());
    }
}

impl SqlPart for bool {
    fn write(&self, sql: &mut Sql) {
        i64::from(*self).write(sql);
    }
}

impl SqlPart for usize {
    fn write(&self, sql: &mut Sql) {
        sql.query.push_str(&self.to_string());
    }
}

impl SqlPart for Sql {
    fn write(&self, sql: &mut Sql) {
        sql.query.push_str(&self.query);
        sql.values.extend_from_slice(&self.values);
    }
}

impl<T: SqlPart> SqlPart for Option<T> {
    fn write(&self, sql: &mut Sql) {
        match self {
            Some(part) => part.write(sql),
            None => sql.query.push_str("NULL"),
        }
    }
}

impl<T: SqlPart + ?Sized> SqlPart for &T {
    fn write(&self, sql: &mut Sql) {
        (**self).write(sql);
    }
}

#[cfg(test)]
mod tests;
