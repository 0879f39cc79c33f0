//! Hiring a player who stands nearby, and agrees.

use futures_util::future::{Either, select};

use super::finder::name_of;
use super::ranks::{choose_rank, rank_name};
use super::session::{Requirement, Session, TerminalResult, Viewer};
use crate::failure::Outcome;
use crate::host::Source;
use crate::host::request::ListNeighbours;
use crate::rules::change::{Change, OfficerFields};
use crate::rules::roster::permissions::HIRE;
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{MenuItem, Screen, Text, phrase, plain};
use crate::rules::{Character, Rank, Subject};
use crate::state::screens::Pace;

const REQUIREMENT: Requirement = Requirement::AnyOf(&[HIRE]);
const REACH_METRES: i32 = 10;
const PATIENCE_MS: i32 = 60_000;

pub async fn hire(session: &Session) -> TerminalResult {
    let Some((source, candidate)) = choose_candidate(session).await? else { return Ok(()) };
    let Some(rank) = choose_rank(session, REQUIREMENT).await? else { return Ok(()) };
    let viewer = session.viewer(REQUIREMENT).await?;
    let department = viewer.department.id;
    let change = || {
        let job = session.state.online.character(source).map(|now| now.job.unwrap_or_default());
        let subject = Subject::known(Character { job, ..candidate.clone() }, true);
        Change::HireWithConsent(subject, OfficerFields::rank(rank.as_ref().map(|rank| rank.id)))
    };
    // Nobody is asked for what would then be refused.
    let question = phrase("hire.sure").with(name_of(&candidate)).with(rank_name(rank.as_ref()));
    if !session.may_change(department, change()).await? || !session.is_sure(question).await? {
        return Ok(());
    }
    session.screen.wait_for_rate_limit(Pace::Offer).await;
    let is_near = async || -> Outcome<bool> {
        Ok(nearby(session).await?.iter().any(|(near, character)| *near == source && character.id == candidate.id))
    };
    let obstacle = if is_near().await? {
        invite(session, source, &candidate, offer(&viewer, rank.as_ref())).await?
    } else {
        Some("hire.far")
    };
    match obstacle.or((!is_near().await?).then_some("hire.far")) {
        Some(obstacle) => session.refuse(phrase(obstacle).with(name_of(&candidate))),
        None if session.change(department, change()).await? => {
            session.state.screens.confirm(source, phrase("hire.welcome"));
        }
        None => session.state.screens.refuse(source, phrase("hire.failed")),
    }
    Ok(())
}

async fn nearby(session: &Session) -> Outcome<Vec<(Source, Character)>> {
    let found = session.state.host.ask(ListNeighbours { source: session.screen.source, metres: REACH_METRES }).await?;
    let near = found.into_iter().filter(|other| other.is_in_same_bucket);
    Ok(near.filter_map(|other| Some((other.source, session.state.online.character(other.source)?))).collect())
}

async fn choose_candidate(session: &Session) -> TerminalResult<Option<(Source, Character)>> {
    let mut page = Page::default();
    loop {
        let department = session.viewer(REQUIREMENT).await?.department.id;
        let is_colleague =
            |source| session.state.online.record(source).is_some_and(|record| record.department_id == department);
        let candidates = nearby(session).await?.into_iter().filter(|(source, _)| !is_colleague(*source));
        let item = |(source, character): (Source, Character)| {
            (
                MenuItem::new(name_of(&character)).about(phrase("hire.player").with(plain(source))),
                Some((source, character)),
            )
        };
        let mut menu = Menu::new(phrase("hire.nearby"));
        menu.list(page, candidates.map(item));
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(None),
            MenuAnswer::Chosen(chosen) => return Ok(Some(chosen)),
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn offer(Viewer { record, department }: &Viewer, rank: Option<&Rank>) -> Text {
    phrase(if department.is_linked { "hire.offer_job" } else { "hire.offer" })
        .with(plain(&record.name))
        .with(plain(department.name()))
        .with(rank_name(rank))
}

/// Gives the locale key of why they are not to be hired, unless they agree. Leaving the wait withdraws the question.
async fn invite(
    session: &Session,
    source: Source,
    candidate: &Character,
    content: Text,
) -> TerminalResult<Option<&'static str>> {
    let screens = session.state.screens;
    let Some(theirs) = (!screens.is_open(source)).then(|| screens.open(source, candidate.id.clone())).flatten() else {
        return Ok(Some("hire.busy"));
    };
    let mut waiting = Menu::<()>::new(phrase("hire.title"));
    waiting.line(MenuItem::new(phrase("hire.waiting").with(name_of(candidate))).icon("hourglass"));
    let question = theirs.show(Screen::Question { title: phrase("hire.question"), content }, PATIENCE_MS);
    match select(Box::pin(session.pick(waiting)), Box::pin(question)).await {
        Either::Left((picked, _)) => picked.map(|_| Some("hire.withdrawn")),
        Either::Right((Some(answer), _)) if answer.is_busy() => Ok(Some("hire.busy")),
        Either::Right((answer, _)) => {
            Ok((!answer.is_some_and(|answer| answer.is_consent())).then_some("hire.declined"))
        }
    }
}
