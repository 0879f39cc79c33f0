//! Which character an owner means by what they pasted.

use serde::Deserialize;

use crate::failure::{Outcome, Trouble, fail};
use crate::host::{Console, DatabaseError, Effect, Host, Source};
use crate::rules::character::{Character, LICENCE_PREFIXES, as_player_identifier, bare_licence, check_identifier};
use crate::rules::ids::CharacterId;
use crate::rules::promotion::Subject;
use crate::state::online::Online;
use crate::store::directory::Directory;

#[derive(Deserialize)]
struct Holder {
    source: Source,
    licences: Vec<String>,
}

pub async fn identify(online: &Online, console: &Console, typed: &str) -> Outcome<Subject> {
    check_identifier(typed)?;
    let directory = online.bridges.directory();
    let resource = online.bridges.framework.resource().unwrap_or_default();
    let (candidates, doubt) = match search(online, directory.as_ref(), typed).await? {
        Ok(found) if directory.is_none() => (
            found,
            format!(
                "No online player has the licence {typed}, and with no framework it cannot be looked up. Check its spelling."
            ),
        ),
        Ok(found) => (
            found,
            format!(
                "No {resource} character matches {typed}, so the rank goes to whoever gets exactly that character id. If it was a mistake, see mdt_history and mdt_undo."
            ),
        ),
        Err(error) if matches!(error.trouble, Trouble::Schema | Trouble::Denied) => (
            Vec::new(),
            format!(
                "No character could be looked up in {resource}'s tables ({}). Check the spelling of {typed}.",
                error.reason
            ),
        ),
        Err(error) => return Err(error.into()),
    };
    match &candidates[..] {
        [] => {
            let identifier = if directory.is_some() { typed.to_owned() } else { as_player_identifier(typed) };
            check_identifier(&identifier)?;
            Ok(Subject { identifier: CharacterId(identifier), name: None, job: None, doubt: Some(doubt) })
        }
        [saved] => {
            check_identifier(&saved.id.0)?;
            if !saved.id.is(typed) {
                console.say(&format!("{typed} means {saved}."));
            }
            let (name, job) = match online.find(&saved.id.0) {
                Some(playing) => (playing.name, directory.map(|_| playing.job.unwrap_or_else(|| "none".into()))),
                None => (None, saved.job.clone()),
            };
            Ok(Subject { identifier: saved.id.clone(), name, job, doubt: None })
        }
        several => {
            console.say(&format!("{typed} could mean {} characters:", several.len()));
            console.items(several);
            fail!("Nothing was changed. Run the command again with one of those ids.")
        }
    }
}

/// An id outranks everything else that the text could be.
async fn search(
    online: &Online,
    directory: Option<&Directory>,
    typed: &str,
) -> Outcome<Result<Vec<Character>, DatabaseError>> {
    if let Some(playing) = online.find(typed) {
        return Ok(Ok(vec![playing]));
    }
    let (licences, holder) = licences_meant(online.host, typed).await?;
    let saved = async {
        let Some(directory) = directory else { return Ok(Vec::new()) };
        if let Some(character) = directory.character(typed).await? {
            return Ok(vec![character]);
        }
        Ok([directory.numbered(typed).await?, directory.of_licences(&licences).await?].concat())
    };
    Ok(saved.await.map(|mut found| {
        // A number that ox_core knows as a character may have been meant as a server id.
        let holder = holder.or(typed.parse().ok().map(Source).filter(|_| !found.is_empty()));
        // A character who has only just been made may not be saved yet.
        let playing = holder.and_then(|source| online.character(source));
        found.extend(playing.filter(|playing| !found.iter().any(|other| other.id == playing.id || other.id.is(typed))));
        found
    }))
}

/// The bare licences to look for, and the online player who holds them. An account has two, and a framework keeps only
/// one, so an online player's other licence counts as well.
async fn licences_meant(host: &Host, typed: &str) -> Outcome<(Vec<String>, Option<Source>)> {
    let Some(licence) = bare_licence(typed) else { return Ok((Vec::new(), None)) };
    let spellings = LICENCE_PREFIXES.map(|prefix| format!("{prefix}{licence}")).into();
    let holder: Option<Holder> =
        host.ask(Effect::FindPlayer { licences: spellings, prefixes: &LICENCE_PREFIXES }).await?;
    let others = holder.iter().flat_map(|holder| &holder.licences).filter_map(|other| bare_licence(other));
    Ok((
        others.filter(|other| *other != licence).chain([licence.clone()]).collect(),
        holder.map(|holder| holder.source),
    ))
}
