use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use mysql::prelude::Queryable;
use mysql::{Conn, OptsBuilder, Value};
use url::Url;

/// Rows of text, with `None` for NULL.
pub type Rows = Vec<Vec<Option<String>>>;

/// One session with a database, opened when first used and again after it is lost.
pub struct Connection {
    options: OptsBuilder,
    session: Option<Conn>,
}

/// Everything that one statement answered.
#[derive(Default)]
pub(crate) struct Answer {
    pub columns: Vec<String>,
    pub rows: Rows,
    pub affected_rows: u64,
}

impl Connection {
    /// Takes `mysql://user:password@host:port/name`, read as oxmysql reads it: nothing is percent-decoded.
    pub fn new(url: &str) -> Result<Self> {
        const FORM: &str = "a database address looks like mysql://user:password@host:port/name";
        let (user, password) = account_in(url);
        let url = Url::parse(url).context(FORM)?;
        ensure!(url.scheme() == "mysql", FORM);
        let options = OptsBuilder::new()
            .ip_or_hostname(Some(url.host_str().context(FORM)?.trim_matches(['[', ']'])))
            .tcp_port(url.port().unwrap_or(3306))
            .user(Some(user))
            .pass(Some(password))
            .db_name(Some(url.path().trim_start_matches('/')).filter(|name| !name.is_empty()))
            .prefer_socket(false)
            .tcp_connect_timeout(Some(Duration::from_secs(10)))
            .init(vec!["SET NAMES utf8mb4", "SET autocommit = 1"]);
        Ok(Self { options, session: None })
    }

    /// Runs one statement, or several separated by `;`, and returns the rows of the last. Panics on an error.
    #[track_caller]
    pub fn sql(&mut self, statement: &str) -> Rows {
        match self.try_sql(statement) {
            Ok(rows) => rows,
            Err(error) => panic!("{error:#}\nin: {statement}"),
        }
    }

    /// As [`Self::sql`], for a statement that may fail.
    pub fn try_sql(&mut self, statement: &str) -> Result<Rows> {
        Ok(self.execute(statement)?.rows)
    }

    pub(crate) fn execute(&mut self, statement: &str) -> Result<Answer> {
        read_answer(self.open()?, statement).map_err(describe)
    }

    pub(crate) fn open(&mut self) -> Result<&mut Conn> {
        let alive = self.session.take().and_then(|mut session| session.ping().is_ok().then_some(session));
        let session = match alive {
            Some(session) => session,
            None => Conn::new(self.options.clone()).map_err(describe).context("cannot connect to the database")?,
        };
        Ok(self.session.insert(session))
    }
}

/// The user and the password, which `Url` would percent-encode.
pub(super) fn account_in(url: &str) -> (&str, &str) {
    let authority = url.split('/').nth(2).unwrap_or_default();
    let mut parts = authority.rsplit_once('@').map_or("", |(account, _)| account).split(':');
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}

fn read_answer(session: &mut Conn, statement: &str) -> mysql::Result<Answer> {
    let mut answer = Answer::default();
    let mut results = session.query_iter(statement)?;
    while let Some(result) = results.iter() {
        answer.columns = result.columns().as_ref().iter().map(|column| column.name_str().into_owned()).collect();
        answer.affected_rows = result.affected_rows();
        answer.rows =
            result.map(|row| Ok(row?.unwrap().iter().map(as_text).collect())).collect::<mysql::Result<_>>()?;
    }
    Ok(answer)
}

fn as_text(value: &Value) -> Option<String> {
    // The text protocol has only these two kinds of value.
    match value {
        Value::Bytes(bytes) => Some(String::from_utf8_lossy(bytes).into_owned()),
        _ => None,
    }
}

fn describe(error: mysql::Error) -> anyhow::Error {
    match error {
        mysql::Error::MySqlError(error) => anyhow!("{error}"),
        mysql::Error::DriverError(error) => anyhow!("{error}"),
        mysql::Error::IoError(error) => anyhow!("{error}"),
        error => anyhow!("{error}"),
    }
}
