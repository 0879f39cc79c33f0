//! Which character an owner means by what they typed or pasted.

use std::collections::HashSet;

use crate::failure::{DatabaseError, Failure, Outcome, fail};
use crate::host::request::{FindPlayers, PlayerAccount};
use crate::host::{Console, Source};
use crate::rules::characters::{
    Character, LICENCE_PREFIXES, Subject, UNEMPLOYED, account_key, as_player_identifier, bare_licence,
    check_identifier, in_typed_order, is_whole_account, server_id, sort_by_id, trim_pasted, why_not_an_id,
};
use crate::rules::roster::lockout::Account;
use crate::rules::setup::bridges::FrameworkKind;
use crate::rules::{CharacterId, Record};
use crate::state::State;
use crate::store::staff;
use crate::text::{has_digit, is_invisible, is_unprintable};

/// Shorter text without a prefix is more likely a server id or a character's.
const SHORTEST_BARE_ACCOUNT: usize = 6;

/// Finds the one character whom the text means. Text that matches nobody, and could be an id, gives a warning.
pub async fn identify(state: &State, console: &Console, typed: &str) -> Outcome<Subject> {
    console.doing("looking the character up");
    let text = trim_pasted(typed);
    // A name may have a joiner in it. An id may not, which is checked once it is known to be one.
    check_identifier(&text.replace(|letter| is_invisible(letter) && !is_unprintable(letter), ""))?;
    let (candidates, obstacle) = match search(state, typed, text).await {
        Ok(found) => (found, None),
        Err(Failure::Database(error)) if error.is_out_of_reach() => (Vec::new(), Some(error)),
        Err(failure) => return Err(failure),
    };
    match &candidates[..] {
        [] => unknown_character(state, typed, text, obstacle).await,
        [saved] => {
            check_identifier(&saved.id.0)?;
            if !saved.id.is(typed) {
                console.say(&format!("{typed} means {saved}."));
            }
            Ok(match state.online.find(&saved.id.0) {
                Some(playing) => {
                    let job =
                        state.bridges.framework.get().map(|_| playing.job.clone().unwrap_or_else(|| "none".into()));
                    Subject::known(Character { id: saved.id.clone(), job, ..playing }, true)
                }
                None => Subject::known(saved.clone(), false),
            })
        }
        several => {
            console.say(&format!("{typed} could mean {} characters:", several.len()));
            console.items(several);
            fail!("Nothing was changed. Run the command again with one of those ids.")
        }
    }
}

async fn unknown_character(
    state: &State,
    typed: &str,
    text: &str,
    obstacle: Option<DatabaseError>,
) -> Outcome<Subject> {
    let resource = state.bridges.framework.resource();
    let mut identifier = CharacterId(if resource.is_some() { text.to_owned() } else { as_player_identifier(text) });
    if let Some(reason) = why_not_an_id(text, resource.is_some()) {
        // A record that is there must stay within reach, whatever its id.
        let Some(stored) = staff::stored_id(state.host, typed).await? else {
            fail!(
                "No character matches {typed}: {reason}. Type a character id, an online player's server id, or a full \
                 name in double quotes. Nothing was changed."
            );
        };
        identifier = stored;
    }
    check_identifier(&identifier.0)?;
    let warning = match (resource, obstacle) {
        (None, _) => format!(
            "No online player has the licence {text}, and with no framework it cannot be looked up. Check its \
             spelling."
        ),
        (Some(resource), None) => format!(
            "No {resource} character matches {text}, so the rank goes to whoever gets exactly that character id. If \
             it was a mistake, see mdt_history and mdt_undo."
        ),
        (Some(resource), Some(error)) => format!(
            "No character could be looked up in {resource}'s tables ({}). Check the spelling of {text}.",
            error.reason
        ),
    };
    Ok(Subject::unknown(identifier, warning))
}

/// Every character whom the text could mean. Where it is a character's id, only a server id can compete.
async fn search(state: &State, typed: &str, text: &str) -> Outcome<Vec<Character>> {
    let mut found: Vec<_> = by_id(state, typed).await?.into_iter().collect();
    if found.is_empty() && typed != text {
        found.extend(by_id(state, text).await?);
    }
    if found.is_empty() {
        found = [by_account(state, text).await?, by_name(state, text).await?].concat();
        if let Some(framework) = state.bridges.framework_tables() {
            found.extend(framework.numbered(text).await?);
        }
    }
    found.extend(server_id(text).and_then(|id| state.online.character(Source(id))));
    sort_by_id(&mut found);
    found.dedup_by(|left, right| left.id == right.id);
    Ok(found)
}

pub async fn by_id(state: &State, id: &str) -> Outcome<Option<Character>> {
    match (state.online.find(id), state.bridges.framework_tables()) {
        (None, Some(framework)) => Ok(framework.character(id).await?),
        (playing, _) => Ok(playing),
    }
}

/// Looks up an exact id from another resource. That only supplies defaults, so a failure is as good as no match.
pub async fn exactly(state: &State, id: String) -> Outcome<Subject> {
    if id.chars().any(is_invisible) {
        fail!("identifier has an invisible character in it.");
    }
    Ok(match by_id(state, &id).await.ok().flatten() {
        Some(character) => Subject::known(character, state.online.source_of(&id).is_some()),
        None => Subject::unknown(CharacterId(id), String::new()),
    })
}

/// The names of a character's account, the one in the framework's row first. They are none if that cannot be read.
pub async fn accounts_of(state: &State, id: &CharacterId) -> Outcome<Vec<String>> {
    let Some(framework) = state.bridges.framework_tables() else { return Ok(Vec::new()) };
    let saved = match framework.character(&id.0).await {
        Err(error) if error.is_out_of_reach() => None,
        saved => saved?,
    };
    // An id of ESX names the account even when its character is gone.
    let known = saved.or_else(|| Character::new(id.0.clone(), None, None, None));
    Ok(known.into_iter().flat_map(|known| known.accounts).chain(state.online.accounts_of(id)).collect())
}

/// Those of these ids that no character has. They are none if the framework's tables cannot tell.
pub async fn deleted_among(state: &State, mut ids: Vec<CharacterId>) -> Outcome<Vec<CharacterId>> {
    let Some(framework) = state.bridges.framework_tables() else { return Ok(Vec::new()) };
    ids.retain(|id| state.online.source_of(&id.0).is_none());
    let saved: HashSet<_> = match framework.with_jobs(UNEMPLOYED, &ids).await {
        Err(error) if error.is_out_of_reach() => {
            return Ok(Vec::new());
        }
        saved => saved?.iter().map(|character| character.id.key()).collect(),
    };
    ids.retain(|id| !saved.contains(&id.key()));
    Ok(ids)
}

/// Leaves out the records whose character has been deleted. One that waits for its character stays.
pub async fn without_deleted(state: &State, mut records: Vec<Record>) -> Outcome<Vec<Record>> {
    let known = records.iter().filter(|record| !record.awaits_character).map(|record| record.identifier.clone());
    let deleted = deleted_among(state, known.collect()).await?;
    records.retain(|record| !deleted.contains(&record.identifier));
    Ok(records)
}

/// Every character of the account with these names, as far as the framework's tables can be read.
pub async fn characters_of(state: &State, accounts: &[String]) -> Outcome<Vec<Character>> {
    let mut found = state.online.matching(|other| other.accounts.iter().any(|account| accounts.contains(account)));
    if let Some(framework) = state.bridges.framework_tables() {
        match framework.of_licences(accounts).await {
            Err(error) if error.is_out_of_reach() => {}
            saved => found.extend(saved?),
        }
    }
    sort_by_id(&mut found);
    found.dedup_by(|left, right| left.id.is(&right.id.0));
    Ok(found)
}

/// The account that the text names, if it is a licence with several characters or with none. One character is for
/// [`identify`].
pub async fn typed_account(state: &State, typed: &str) -> Outcome<Option<Account>> {
    let text = trim_pasted(typed);
    let Some(licence) = stored_account(state, text) else { return Ok(None) };
    let found = by_account(state, text).await.unwrap_or_default();
    let keys: Vec<_> = [licence].into_iter().chain(found.iter().flat_map(|other| other.accounts.clone())).collect();
    let characters = characters_of(state, &keys).await?;
    Ok(match characters.len() {
        // They may have deleted their characters to get away. The licence then stands for those to come.
        0 if state.bridges.has_framework() && is_whole_account(text) => {
            Some(Account { keys, characters: vec![Character::unknown(CharacterId(text.to_lowercase()))] })
        }
        0 | 1 => None,
        _ => Some(Account { keys, characters }),
    })
}

/// The account that the text may name, as the framework's tables have it. ESX can be keyed by Steam id.
pub fn stored_account(state: &State, text: &str) -> Option<String> {
    let is_esx = state.bridges.is_framework(FrameworkKind::Esx);
    bare_licence(text).or_else(|| account_key(text).filter(|_| is_esx && text.to_lowercase().starts_with("steam:")))
}

/// The characters of an account. An identifier that the framework does not store finds only one who is online.
async fn by_account(state: &State, text: &str) -> Outcome<Vec<Character>> {
    let lower = text.to_lowercase();
    let licence = bare_licence(text);
    let suffix = match &licence {
        Some(licence) => format!(":{licence}"),
        None if lower.contains(':') => lower,
        None if lower.len() >= SHORTEST_BARE_ACCOUNT => format!(":{lower}"),
        None => return Ok(Vec::new()),
    };
    let accounts = state.host.ask(FindPlayers { suffix }).await?;
    // A character who has only just been made may not be saved yet.
    let mut found: Vec<_> = accounts.iter().filter_map(|account| state.online.character(account.source)).collect();
    let Some((licence, framework)) = stored_account(state, text).zip(state.bridges.framework_tables()) else {
        return Ok(found);
    };
    // An account has two licences, and a framework keeps only one.
    let licences_of = |account: &PlayerAccount| -> Vec<_> {
        let prefixed =
            account.identifiers.iter().filter(|other| LICENCE_PREFIXES.iter().any(|prefix| other.starts_with(prefix)));
        prefixed.filter_map(|other| bare_licence(other)).collect()
    };
    let others = accounts.iter().map(licences_of).filter(|licences| licences.contains(&licence)).flatten();
    found.extend(framework.of_licences(&others.chain([licence.clone()]).collect::<Vec<_>>()).await?);
    Ok(found)
}

async fn by_name(state: &State, text: &str) -> Outcome<Vec<Character>> {
    let mut found = state.online.matching(|other| {
        other.name.as_ref().is_some_and(|name| name.is_typed_as(text, true) || name.is_typed_as(text, false))
    });
    // The search reads every character, so text that looks like an id is spared it.
    if text.contains(' ') || !has_digit(text) {
        found.extend(match state.bridges.framework_tables() {
            Some(framework) => framework.named(text).await?,
            None => staff::named(state.host, text).await?,
        });
    }
    Ok(in_typed_order(found, text))
}
