//! One officer's screen: how things stand with them, changing that, and what has happened to them.

use super::history;
use super::ranks::{choose_rank, rank_name};
use super::session::{Requirement, Session, TerminalResult, Viewer};
use crate::features::characters::members::{self, is_linked};
use crate::rules::change::{Change, OfficerFields};
use crate::rules::link::Member;
use crate::rules::roster::permissions::{SET_CALLSIGN, SET_RANK, SET_STATUS, VIEW_ROSTER};
use crate::rules::schema::tables::{CODE_WIDTH, LINE_WIDTH, STATUSES};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, named, parts, phrase, plain};
use crate::rules::{Character, CharacterId, Department, Record, Status};
use crate::store::{Checksums, staff};
use crate::text::same_ignoring_case;

/// Whoever may change a record must be able to see it.
pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[VIEW_ROSTER, SET_RANK, SET_STATUS, SET_CALLSIGN]);

enum OfficerAction {
    Rank,
    Status,
    Codes,
}

pub fn name_of(record: &Record) -> Text {
    Some(record.name.to_string()).filter(|name| !name.is_empty()).map_or_else(|| plain(&record.identifier), plain)
}

fn status_of(status: &Status) -> Text {
    named("status", &status.to_string(), STATUSES)
}

/// A row for each of these records, with their name and how things stand with them.
pub async fn items(session: &Session, department: &Department, records: &[Record]) -> TerminalResult<Vec<MenuItem>> {
    let state = session.state;
    let ids = records.iter().map(|record| record.identifier.clone()).collect::<Vec<_>>();
    let link = if is_linked(state, department) && !ids.is_empty() {
        Some(members::read_with(state, department, None, Some(&ids), &mut Checksums::default()).await?)
    } else {
        None
    };
    let item = |record: &Record| {
        let member = link.as_ref().and_then(|link| link.member(&record.identifier));
        let absence = member.filter(|member| !member.holds_job() && !record.status.is_former());
        let is_deleted = member.is_some_and(Member::is_deleted);
        let is_locked_out =
            member.map_or_else(|| state.online.is_locked_out(&record.identifier), |member| member.is_locked_out);
        let summary = parts([
            is_locked_out.then(|| phrase("roster.locked_out")),
            (!record.is_active()).then(|| status_of(&record.status)),
            Some(rank_name(record.rank.as_ref())),
            record.callsign.as_ref().map(plain),
            if is_deleted { Some(phrase("roster.deleted")) } else { absence.map(|_| phrase("roster.left")) },
            state.online.find(&record.identifier.0).map(|character| presence(session, &character, record, member)),
        ]);
        MenuItem::new(name_of(record)).about(summary).warning_if(is_locked_out || record.status == Status::Suspended)
    };
    Ok(records.iter().map(item).collect())
}

fn presence(session: &Session, character: &Character, record: &Record, member: Option<&Member>) -> Text {
    // Just after a hire, the job is still on its way.
    let holds_job = character.work.grade_in(&record.job).is_some() || member.is_some_and(Member::holds_job);
    if character.is_off_duty_in(&record.job) {
        phrase("roster.off_duty")
    } else if !holds_job && session.state.bridges.has_framework() && !record.status.is_former() {
        phrase("roster.elsewhere")
    } else {
        phrase("roster.online")
    }
}

pub async fn show(session: &Session, id: &CharacterId) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let Some(record) = staff::find(session.state.host, &id.0, viewer.department.id).await? else { return Ok(()) };
        let mut menu = Menu::new(name_of(&record));
        for item in items(session, &viewer.department, std::slice::from_ref(&record)).await? {
            let badge = record.badge_number.as_ref().map(|badge| phrase("roster.badge_number").with(plain(badge)));
            let heading =
                MenuItem::new(parts([item.description])).about(parts([Some(plain(&record.identifier)), badge]));
            menu.line(heading.icon("id-badge").warning_if(item.is_warning));
        }
        offer_actions(&mut menu, &viewer, &record);
        if viewer.meets(history::REQUIREMENT).is_ok() {
            history::add_entries(session, &viewer, Some(record.identifier.clone()), page, &mut menu).await?;
        }
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(OfficerAction::Rank) => change_rank(session, &record).await?,
            MenuAnswer::Chosen(OfficerAction::Status) => change_status(session, &record).await?,
            MenuAnswer::Chosen(OfficerAction::Codes) => change_codes(session, &record).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn offer_actions(menu: &mut Menu<OfficerAction>, viewer: &Viewer, record: &Record) {
    let is_junior = viewer.authority().outranks(record.seniority()).is_ok();
    // Reinstating them would take their present job, so that is for Hire.
    let needs_consent = viewer.department.is_linked && record.status.is_former();
    if needs_consent {
        menu.line(MenuItem::new(phrase("roster.rehire")));
    }
    for (action, permission, title, is_in_reach) in [
        (OfficerAction::Rank, SET_RANK, "roster.change_rank", is_junior),
        (OfficerAction::Status, SET_STATUS, "roster.change_status", is_junior && !needs_consent),
        (OfficerAction::Codes, SET_CALLSIGN, "roster.change_codes", is_junior || record.id == viewer.record.id),
    ] {
        if is_in_reach && viewer.record.allows(permission) {
            menu.option(MenuItem::new(phrase(title)).icon("pen"), action);
        }
    }
}

fn update(record: &Record, fields: OfficerFields) -> Change {
    Change::UpdateOfficer(record.identifier.clone(), fields)
}

async fn change_rank(session: &Session, record: &Record) -> TerminalResult {
    let chosen = choose_rank(session, Requirement::AnyOf(&[SET_RANK])).await?;
    let Some(rank) = chosen.filter(|rank| rank.as_ref().map(|rank| rank.id) != record.rank_id) else { return Ok(()) };
    let question = phrase("roster.rank_sure")
        .with(name_of(record))
        .with(rank_name(record.rank.as_ref()))
        .with(rank_name(rank.as_ref()));
    let change = update(record, OfficerFields::rank(rank.map(|rank| rank.id)));
    session.change_if_sure(question, record.department_id, change).await.map(drop)
}

async fn change_status(session: &Session, record: &Record) -> TerminalResult {
    let mut menu = Menu::new(phrase("roster.change_status"));
    for status in [Status::Active, Status::OnLeave, Status::Suspended, Status::Fired] {
        if status != record.status {
            menu.option(MenuItem::new(status_of(&status)), status);
        }
    }
    let MenuAnswer::Chosen(status) = session.pick(menu).await? else { return Ok(()) };
    let mut reason = [FormField::optional(phrase("roster.reason"), None, LINE_WIDTH)];
    if !session.fill(&parts([Some(name_of(record)), Some(status_of(&status))]), &mut reason).await? {
        return Ok(());
    }
    let name = name_of(record);
    let old = status_of(&record.status);
    let new = status_of(&status);
    let question = if status.is_dismissal() {
        phrase("menu.sentences")
            .with(phrase("roster.fire").with(name))
            .with(phrase("roster.fired_from").with(old).with(new))
    } else {
        phrase("roster.status_sure").with(name).with(old).with(new)
    };
    if session.is_sure(question).await? {
        session
            .change_because(reason[0].text(), record.department_id, update(record, OfficerFields::status(status)))
            .await?;
    }
    Ok(())
}

async fn change_codes(session: &Session, record: &Record) -> TerminalResult {
    let old = [&record.callsign, &record.badge_number];
    let mut fields = [("roster.callsign", old[0]), ("roster.badge", old[1])]
        .map(|(label, old)| FormField::optional(phrase(label), old.as_deref(), CODE_WIDTH));
    let changed = |fields: &[FormField]| [0, 1].map(|row| Some(fields[row].text()).filter(|new| new != old[row]));
    let change = |fields: &[FormField]| {
        let [callsign, badge_number] = changed(fields);
        update(record, OfficerFields { callsign, badge_number, ..OfficerFields::default() })
    };
    if !session.edit(record.department_id, name_of(record), &mut fields, &change).await? {
        return Ok(());
    }
    let [callsign, badge_number] = changed(&fields).map(Option::flatten);
    let new = Record { callsign, badge_number, ..record.clone() };
    for other in staff::sharing_codes(session.state.host, &new).await? {
        for (key, own, theirs) in [
            ("roster.callsign_shared", &new.callsign, &other.callsign),
            ("roster.badge_shared", &new.badge_number, &other.badge_number),
        ] {
            if let Some((_, code)) =
                own.as_ref().zip(theirs.as_ref()).filter(|(own, theirs)| same_ignoring_case(own, theirs))
            {
                session.state.screens.warn(session.screen.source, phrase(key).with(name_of(&other)).with(plain(code)));
            }
        }
    }
    Ok(())
}
