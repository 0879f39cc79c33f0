//! Roster: the staff, and changing one of them.

use super::hiring;
use super::menu::{Menu, Page, Pick};
use super::ranks::{choose_rank, rank_name};
use super::session::{Flow, Need, Session, Viewer};
use crate::host::Source;
use crate::rules::ids::CharacterId;
use crate::rules::link::Move;
use crate::rules::permissions::{HIRE, SET_CALLSIGN, SET_RANK, SET_STATUS, VIEW_ROSTER};
use crate::rules::roster::{Change, OfficerFields};
use crate::rules::schema::tables::{CODE_WIDTH, STATUSES};
use crate::rules::screen::{Field, Item, Text, named, parts, phrase, plain};
use crate::rules::staff::{Record, Status};
use crate::store::staff;

pub const NEED: Need = Need::AnyOf(&[VIEW_ROSTER, HIRE, SET_RANK, SET_STATUS, SET_CALLSIGN]);
/// Whoever may change a record must be able to find it.
const TO_LIST: Need = Need::AnyOf(&[VIEW_ROSTER, SET_RANK, SET_STATUS, SET_CALLSIGN]);

enum Choice {
    Hire,
    ToggleFormer,
    Member(CharacterId),
}

enum Action {
    Rank,
    Status,
    Codes,
}

pub fn name_of(record: &Record) -> Text {
    Some(record.name.to_string()).filter(|name| !name.is_empty()).map_or_else(|| plain(&record.identifier), plain)
}

fn status_of(status: &Status) -> Text {
    named("status", status.as_str(), STATUSES)
}

fn summary(session: &Session, record: &Record) -> Text {
    parts([
        Some(rank_name(record.rank.as_ref())),
        record.callsign.as_ref().map(plain),
        (!record.is_active()).then(|| status_of(&record.status)),
        session.state.online.source_of(&record.identifier.0).map(|source| presence(session, source, record)),
    ])
}

fn presence(session: &Session, source: Source, record: &Record) -> Text {
    let online = session.state.online;
    let lacks_job = online.character(source).is_some_and(|character| character.work.grade_in(&record.job).is_none());
    // Just after a hire, the job is still on its way.
    let is_coming = online.due(source).iter().any(|due| matches!(due.action, Move::Employ(..)));
    let works_elsewhere = lacks_job && online.bridges.framework.get().is_some() && !is_coming;
    phrase(if works_elsewhere && !record.status.is_former() { "roster.elsewhere" } else { "roster.online" })
}

pub async fn list(session: &Session) -> Flow {
    let (mut page, mut shows_former) = (Page::default(), false);
    loop {
        let viewer = session.viewer(NEED).await?;
        let mut menu = Menu::new(phrase(if shows_former { "roster.former" } else { "home.roster" }));
        if viewer.record.allows(HIRE) && !shows_former {
            menu.option(Item::new(phrase("hire.title")).icon("user-plus"), Choice::Hire);
        }
        if viewer.meets(TO_LIST).is_ok() {
            let records = staff::page(session.state.host, viewer.department.id, shows_former, &page.limit()).await?;
            let item = |record: Record| {
                (Item::new(name_of(&record)).about(summary(session, &record)), Some(Choice::Member(record.identifier)))
            };
            menu.page(page, records.into_iter().map(item));
            if !shows_former {
                menu.option(Item::new(phrase("roster.former")).icon("box-archive"), Choice::ToggleFormer);
            }
        }
        match session.pick_on(&mut page, menu).await? {
            Pick::Back if !shows_former => return Ok(()),
            Pick::Back | Pick::Chosen(Choice::ToggleFormer) => (page, shows_former) = (Page::default(), !shows_former),
            Pick::Chosen(Choice::Hire) => hiring::hire(session).await?,
            Pick::Chosen(Choice::Member(id)) => member(session, &id).await?,
            Pick::Turn(_) => {}
        }
    }
}

async fn member(session: &Session, id: &CharacterId) -> Flow {
    loop {
        let viewer = session.viewer(TO_LIST).await?;
        let department = viewer.department.id;
        let Some(record) = staff::find(session.state.host, &id.0, department).await? else { return Ok(()) };
        let update = |fields| Change::UpdateOfficer(id.clone(), fields);
        let Pick::Chosen(action) = session.pick(member_menu(session, &viewer, &record)).await? else { return Ok(()) };
        let fields = match action {
            Action::Rank => choose_rank(session, Need::AnyOf(&[SET_RANK]))
                .await?
                .map(|rank| OfficerFields::rank(rank.map(|rank| rank.id))),
            Action::Status => choose_status(session, &record).await?.map(OfficerFields::status),
            Action::Codes => {
                let old = [&record.callsign, &record.badge_number];
                let mut fields = [("roster.callsign", old[0]), ("roster.badge", old[1])]
                    .map(|(label, old)| Field::optional(phrase(label), old.as_deref(), CODE_WIDTH));
                let change = |fields: &[Field]| {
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

fn member_menu(session: &Session, viewer: &Viewer, record: &Record) -> Menu<Action> {
    let mut menu = Menu::new(name_of(record));
    let badge = record.badge_number.as_ref().map(|badge| phrase("roster.badge_number").with(plain(badge)));
    menu.line(
        Item::new(summary(session, record)).about(parts([Some(plain(&record.identifier)), badge])).icon("id-badge"),
    );
    let is_junior = viewer.authority().outranks(record.seniority()).is_ok();
    // Reinstating them would take their present job, so that is for Hire.
    let needs_consent = viewer.department.is_linked && record.status.is_former();
    if needs_consent {
        menu.line(Item::new(phrase("roster.rehire")));
    }
    for (action, permission, title, is_in_reach) in [
        (Action::Rank, SET_RANK, "roster.change_rank", is_junior),
        (Action::Status, SET_STATUS, "roster.change_status", is_junior && !needs_consent),
        (Action::Codes, SET_CALLSIGN, "roster.change_codes", is_junior || record.id == viewer.record.id),
    ] {
        if is_in_reach && viewer.record.allows(permission) {
            menu.option(Item::new(phrase(title)).icon("pen"), action);
        }
    }
    menu
}

async fn choose_status(session: &Session, record: &Record) -> Flow<Option<Status>> {
    let mut menu = Menu::new(phrase("roster.change_status"));
    for status in [Status::Active, Status::OnLeave, Status::Suspended, Status::Fired]
        .into_iter()
        .filter(|status| *status != record.status)
    {
        menu.option(Item::new(status_of(&status)), status);
    }
    let Pick::Chosen(status) = session.pick(menu).await? else { return Ok(None) };
    let is_sure = !status.is_dismissal() || session.is_sure(phrase("roster.fire").with(name_of(record))).await?;
    Ok(is_sure.then_some(status))
}
