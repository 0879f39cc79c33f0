//! The Roster page: the staff, and changing one of them.

use super::hiring;
use super::menu::{Menu, MenuAnswer, Page};
use super::ranks::{choose_rank, rank_name};
use super::session::{Requirement, Session, TerminalResult, Viewer};
use crate::jobs::members::{self, is_linked};
use crate::rules::link::{Member, Presence};
use crate::rules::permissions::{HIRE, SET_CALLSIGN, SET_RANK, SET_STATUS, VIEW_ROSTER};
use crate::rules::roster::{Change, OfficerFields};
use crate::rules::schema::tables::{CODE_WIDTH, STATUSES};
use crate::rules::screen::{FormField, MenuItem, Text, named, parts, phrase, plain};
use crate::rules::{Character, CharacterId, Department, Record, Status};
use crate::store::{Checksums, staff};

pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[VIEW_ROSTER, HIRE, SET_RANK, SET_STATUS, SET_CALLSIGN]);
/// Whoever may change a record must be able to find it.
const TO_LIST: Requirement = Requirement::AnyOf(&[VIEW_ROSTER, SET_RANK, SET_STATUS, SET_CALLSIGN]);

enum RosterOption {
    Hire,
    ToggleFormer,
    Member(CharacterId),
}

enum MemberAction {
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

/// What is shown under each of these records.
async fn summaries(session: &Session, department: &Department, records: &[Record]) -> TerminalResult<Vec<Text>> {
    let (state, ids) = (session.state, Vec::from_iter(records.iter().map(|record| record.identifier.clone())));
    let link = if is_linked(state, department) && !ids.is_empty() {
        Some(members::read_with(state, department, None, Some(&ids), &mut Checksums::default()).await?)
    } else {
        None
    };
    let summary = |record: &Record| {
        let member = link.as_ref().and_then(|link| link.member(&record.identifier));
        let absence = member.filter(|member| !member.holds_job() && !record.status.is_former());
        let is_deleted =
            member.is_some_and(|member| member.framework.presence == Presence::Missing) && !record.awaits_character;
        parts([
            Some(rank_name(record.rank.as_ref())),
            record.callsign.as_ref().map(plain),
            (!record.is_active()).then(|| status_of(&record.status)),
            state.online.is_locked_out(&record.identifier).then(|| phrase("roster.locked_out")),
            if is_deleted { Some(phrase("roster.deleted")) } else { absence.map(|_| phrase("roster.left")) },
            state.online.find(&record.identifier.0).map(|character| presence(session, &character, record, member)),
        ])
    };
    Ok(records.iter().map(summary).collect())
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

pub async fn list(session: &Session) -> TerminalResult {
    let (mut page, mut shows_former) = (Page::default(), false);
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let mut menu = Menu::new(phrase(if shows_former { "roster.former" } else { "home.roster" }));
        if viewer.record.allows(HIRE) && !shows_former {
            menu.option(MenuItem::new(phrase("hire.title")).icon("user-plus"), RosterOption::Hire);
        }
        if viewer.meets(TO_LIST).is_ok() {
            let (host, department) = (session.state.host, &viewer.department);
            let records =
                staff::page(host, department.id, is_linked(session.state, department), shows_former, page.rows())
                    .await?;
            let summaries = summaries(session, department, &records).await?;
            let item = |(record, summary): (Record, Text)| {
                (MenuItem::new(name_of(&record)).about(summary), Some(RosterOption::Member(record.identifier)))
            };
            menu.page(page, records.into_iter().zip(summaries).map(item));
            if !shows_former {
                menu.option(MenuItem::new(phrase("roster.former")).icon("box-archive"), RosterOption::ToggleFormer);
            }
        }
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back if !shows_former => return Ok(()),
            MenuAnswer::Back | MenuAnswer::Chosen(RosterOption::ToggleFormer) => {
                (page, shows_former) = (Page::default(), !shows_former);
            }
            MenuAnswer::Chosen(RosterOption::Hire) => hiring::hire(session).await?,
            MenuAnswer::Chosen(RosterOption::Member(id)) => member(session, &id).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn member(session: &Session, id: &CharacterId) -> TerminalResult {
    loop {
        let viewer = session.viewer(TO_LIST).await?;
        let department = viewer.department.id;
        let Some(record) = staff::find(session.state.host, &id.0, department).await? else { return Ok(()) };
        let update = |fields| Change::UpdateOfficer(id.clone(), fields);
        let summary = summaries(session, &viewer.department, std::slice::from_ref(&record)).await?.remove(0);
        let MenuAnswer::Chosen(action) = session.pick(member_menu(&viewer, &record, summary)).await? else {
            return Ok(());
        };
        let fields = match action {
            MemberAction::Rank => choose_rank(session, Requirement::AnyOf(&[SET_RANK]))
                .await?
                .map(|rank| OfficerFields::rank(rank.map(|rank| rank.id))),
            MemberAction::Status => choose_status(session, &record).await?.map(OfficerFields::status),
            MemberAction::Codes => {
                let old = [&record.callsign, &record.badge_number];
                let mut fields = [("roster.callsign", old[0]), ("roster.badge", old[1])]
                    .map(|(label, old)| FormField::optional(phrase(label), old.as_deref(), CODE_WIDTH));
                let change = |fields: &[FormField]| {
                    let [callsign, badge_number] =
                        [0, 1].map(|row| Some(fields[row].text()).filter(|new| new != old[row]));
                    update(OfficerFields { callsign, badge_number, ..OfficerFields::default() })
                };
                session.edit(department, name_of(&record), &mut fields, &change).await.map(|()| None)?
            }
        };
        if let Some(fields) = fields {
            session.change(department, update(fields)).await?;
        }
    }
}

fn member_menu(viewer: &Viewer, record: &Record, summary: Text) -> Menu<MemberAction> {
    let mut menu = Menu::new(name_of(record));
    let badge = record.badge_number.as_ref().map(|badge| phrase("roster.badge_number").with(plain(badge)));
    menu.line(MenuItem::new(summary).about(parts([Some(plain(&record.identifier)), badge])).icon("id-badge"));
    let is_junior = viewer.authority().outranks(record.seniority()).is_ok();
    // Reinstating them would take their present job, so that is for Hire.
    let needs_consent = viewer.department.is_linked && record.status.is_former();
    if needs_consent {
        menu.line(MenuItem::new(phrase("roster.rehire")));
    }
    for (action, permission, title, is_in_reach) in [
        (MemberAction::Rank, SET_RANK, "roster.change_rank", is_junior),
        (MemberAction::Status, SET_STATUS, "roster.change_status", is_junior && !needs_consent),
        (MemberAction::Codes, SET_CALLSIGN, "roster.change_codes", is_junior || record.id == viewer.record.id),
    ] {
        if is_in_reach && viewer.record.allows(permission) {
            menu.option(MenuItem::new(phrase(title)).icon("pen"), action);
        }
    }
    menu
}

async fn choose_status(session: &Session, record: &Record) -> TerminalResult<Option<Status>> {
    let mut menu = Menu::new(phrase("roster.change_status"));
    for status in [Status::Active, Status::OnLeave, Status::Suspended, Status::Fired]
        .into_iter()
        .filter(|status| *status != record.status)
    {
        menu.option(MenuItem::new(status_of(&status)), status);
    }
    let MenuAnswer::Chosen(status) = session.pick(menu).await? else { return Ok(None) };
    let is_sure = !status.is_dismissal() || session.is_sure(phrase("roster.fire").with(name_of(record))).await?;
    Ok(is_sure.then_some(status))
}
