//! Which character an owner means by what they typed or pasted.

use serde::Deserialize;

use crate::failure::{DatabaseProblem, Failure, Outcome, fail};
use crate::host::{Console, Effect, Source};
use crate::rules::character::{
    Character, LICENCE_PREFIXES, Subject, as_player_identifier, bare_licence, check_identifier, server_id, sort_by_id,
    why_not_an_id, without_wrapping,
};
use crate::rules::ids::CharacterId;
use crate::state::online::Online;
use crate::store::staff;
use crate::text::{is_invisible, same_ignoring_case};

/// Shorter text without a prefix is more likely a server id or a character's.
const SHORTEST_BARE_ACCOUNT: usize = 6;

#[derive(Deserialize)]
struct Holder {
    source: Source,
    identifiers: Vec<String>,
}

/// A subject with a `warning` matched nobody, and could be an id.
pub async fn identify(online: &Online, console: &Console, typed: &str) -> Outcome<Subject> {
    console.doing("looking the character up");
    let text = without_wrapping(typed);
    check_identifier(text)?;
    let (candidates, obstacle) = match search(online, typed, text).await {
        Ok(found) => (found, None),
        Err(failure) if matches!(failure.problem, Some(DatabaseProblem::Schema | DatabaseProblem::Denied)) => {
            (Vec::new(), Some(failure))
        }
        Err(failure) => return Err(failure),
    };
    match &candidates[..] {
        [] => stranger(online, typed, text, obstacle).await,
        [saved] => {
            check_identifier(&saved.id.0)?;
            if !saved.id.is(typed) {
                console.say(&format!("{typed} means {saved}."));
            }
            Ok(match online.find(&saved.id.0) {
                Some(playing) => {
                    let job =
                        online.bridges.framework.get().map(|_| playing.job.clone().unwrap_or_else(|| "none".into()));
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

async fn stranger(online: &Online, typed: &str, text: &str, obstacle: Option<Failure>) -> Outcome<Subject> {
    let resource = online.bridges.framework.resource();
    let mut identifier = CharacterId(if resource.is_some() { text.to_owned() } else { as_player_identifier(text) });
    if let Some(reason) = why_not_an_id(text, resource.is_some()) {
        // A record that is there must stay within reach, whatever its id.
        let Some(stored) = staff::stored_id(online.host, typed).await? else {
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
        (Some(resource), Some(failure)) => format!(
            "No character could be looked up in {resource}'s tables ({}). Check the spelling of {text}.",
            failure.cause()
        ),
    };
    Ok(Subject::unknown(identifier, warning))
}

/// An id outranks all else that the text could be, but for a server id.
async fn search(online: &Online, typed: &str, text: &str) -> Outcome<Vec<Character>> {
    let mut found: Vec<_> = by_id(online, typed).await?.into_iter().collect();
    if found.is_empty() && typed != text {
        found.extend(by_id(online, text).await?);
    }
    if found.is_empty() {
        found = [by_account(online, text).await?, by_name(online, text).await?].concat();
        if let Some(framework) = online.bridges.framework_tables() {
            found.extend(framework.numbered(text).await?);
        }
    }
    found.extend(server_id(text).and_then(|id| online.character(Source(id))));
    sort_by_id(&mut found);
    found.dedup_by(|left, right| left.id == right.id);
    Ok(found)
}

pub async fn by_id(online: &Online, id: &str) -> Outcome<Option<Character>> {
    match (online.find(id), online.bridges.framework_tables()) {
        (None, Some(framework)) => Ok(framework.character(id).await?),
        (playing, _) => Ok(playing),
    }
}

/// For other resources, which pass exact ids. It only supplies defaults, so a lookup that fails is as good as no match.
pub async fn exactly(online: &Online, id: String) -> Outcome<Subject> {
    if id.chars().any(is_invisible) {
        fail!("identifier has an invisible character in it.");
    }
    Ok(match by_id(online, &id).await.ok().flatten() {
        Some(character) => Subject::known(character, online.source_of(&id).is_some()),
        None => Subject::unknown(CharacterId(id), String::new()),
    })
}

/// A licence means all of its account's characters. Any other identifier is known only of online players.
async fn by_account(online: &Online, text: &str) -> Outcome<Vec<Character>> {
    let (lower, licence) = (text.to_lowercase(), bare_licence(text));
    let suffix = match &licence {
        Some(licence) => format!(":{licence}"),
        None if lower.contains(':') => lower,
        None if lower.len() >= SHORTEST_BARE_ACCOUNT => format!(":{lower}"),
        None => return Ok(Vec::new()),
    };
    let holders: Vec<Holder> = online.host.ask(Effect::FindPlayers { suffix }).await?;
    // A character who has only just been made may not be saved yet.
    let mut found: Vec<_> = holders.iter().filter_map(|holder| online.character(holder.source)).collect();
    let Some((licence, framework)) = licence.zip(online.bridges.framework_tables()) else { return Ok(found) };
    // An account has two licences, and a framework keeps only one.
    let licences_of = |holder: &Holder| -> Vec<_> {
        let prefixed =
            holder.identifiers.iter().filter(|other| LICENCE_PREFIXES.iter().any(|prefix| other.starts_with(prefix)));
        prefixed.filter_map(|other| bare_licence(other)).collect()
    };
    let others = holders.iter().map(licences_of).filter(|licences| licences.contains(&licence)).flatten();
    found.extend(framework.of_licences(&others.chain([licence.clone()]).collect::<Vec<_>>()).await?);
    Ok(found)
}

async fn by_name(online: &Online, text: &str) -> Outcome<Vec<Character>> {
    let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut found = online.matching(|other| other.full_name().is_some_and(|other| same_ignoring_case(&other, &name)));
    if name.contains(' ') {
        found.extend(match online.bridges.framework_tables() {
            Some(framework) => framework.named(&name).await?,
            None => staff::named(online.host, &name).await?,
        });
    }
    Ok(found)
}
