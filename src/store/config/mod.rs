//! Reading `config.lua`.

mod reader;
mod settings;
mod undefined;

use crate::failure::{Outcome, fail};
use crate::host::request::{LuaResult, RunLua};
use crate::host::{Host, wire};
use crate::rules::Config;
use crate::text::excerpt;

const PATH: &str = "config.lua";

/// Reads the file afresh. It never fails: what cannot be read takes its default and is listed in `problems`.
pub async fn load(host: &'static Host) -> Config {
    read(host).await.unwrap_or_else(|failure| Config::unreadable(failure.to_string()))
}

async fn read(host: &'static Host) -> Outcome<Config> {
    let Some(code) = host.read_text(PATH, 1).await? else { return Ok(Config::default()) };
    let LuaResult { returned, raised, undefined } = run(host, &code, Vec::new()).await?;
    if let Some(raised) = raised {
        if let Some(line) = line_of(&raised).filter(|line| {
            code.lines().nth(line.saturating_sub(1)).is_some_and(|text| text.contains(['‘', '’', '“', '”', '„']))
        }) {
            fail!(
                "{PATH}:{line}: this line has curly quotes, as a word processor or a chat makes them. Type ' or \" in \
                 their place."
            );
        }
        let place = if raised.starts_with(PATH) { "" } else { "config.lua: " };
        let raised = excerpt(&raised, 300);
        fail!("{place}{raised}. Look there and on the line before for a missing comma, quote or bracket.");
    }
    if !wire::is_map(&returned) {
        fail!("{PATH} does not return a table of settings. It should have the form: return {{ ... }}");
    }
    let mut config = settings::read(&returned);
    config.problems.splice(..0, undefined::problems(host, &code, &returned, &undefined.unwrap_or_default()).await?);
    Ok(config)
}

async fn run(host: &Host, code: &str, defined: Vec<String>) -> Outcome<LuaResult> {
    Ok(host.ask(RunLua { path: PATH, code: code.to_owned(), defined }).await?)
}

fn line_of(raised: &str) -> Option<usize> {
    raised.strip_prefix(PATH)?.split(':').nth(1)?.parse().ok()
}
