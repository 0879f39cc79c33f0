//! The Roster page: the serving staff, the former staff, and a search of both.

use super::session::{Requirement, Session, TerminalResult, Viewer};
use super::{hiring, officer};
use crate::features::characters::members::is_linked;
use crate::rules::CharacterId;
use crate::rules::roster::permissions::{HIRE, SET_CALLSIGN, SET_RANK, SET_STATUS, VIEW_ROSTER};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page, RowSize};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, phrase, plain};
use crate::store::staff::StaffList;

pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[VIEW_ROSTER, HIRE, SET_RANK, SET_STATUS, SET_CALLSIGN]);

enum RosterOption {
    Search,
    Hire,
    Former,
    Officer(CharacterId),
}

pub async fn list(session: &Session) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let mut menu = Menu::new(phrase("home.roster"));
        let may_list = viewer.meets(officer::REQUIREMENT).is_ok();
        for (option, title, icon, is_offered) in [
            (RosterOption::Search, "roster.search", "magnifying-glass", may_list),
            (RosterOption::Hire, "hire.title", "user-plus", viewer.record.allows(HIRE)),
            (RosterOption::Former, "roster.former", "box-archive", may_list),
        ] {
            if is_offered {
                menu.option(MenuItem::new(phrase(title)).icon(icon), option);
            }
        }
        if may_list {
            add_staff(session, &viewer, &StaffList::Serving, page, &mut menu, RosterOption::Officer).await?;
        }
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(RosterOption::Search) => search(session).await?,
            MenuAnswer::Chosen(RosterOption::Hire) => hiring::hire(session).await?,
            MenuAnswer::Chosen(RosterOption::Former) => {
                browse(session, phrase("roster.former"), &StaffList::Former).await?;
            }
            MenuAnswer::Chosen(RosterOption::Officer(id)) => officer::show(session, &id).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn search(session: &Session) -> TerminalResult {
    let mut field = FormField::required(phrase("roster.words"), "", NAME_WIDTH);
    while let Some(typed) = session.ask("roster.search", &mut field).await? {
        let host = session.state.host;
        let department = session.viewer(officer::REQUIREMENT).await?.department;
        let mut wanted = StaffList::Exactly(typed.clone());
        if wanted.count(host, department.id, department.is_linked).await? == 0 {
            wanted = StaffList::Matching(typed.clone());
        }
        match &wanted.page(host, department.id, department.is_linked, 0..2).await?[..] {
            [] => session.refuse(phrase("menu.empty")),
            [only] => return officer::show(session, &only.identifier).await,
            _ => return browse(session, plain(typed), &wanted).await,
        }
    }
    Ok(())
}

async fn browse(session: &Session, title: Text, wanted: &StaffList) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(officer::REQUIREMENT).await?;
        let mut menu = Menu::new(title.clone());
        add_staff(session, &viewer, wanted, page, &mut menu, |id| id).await?;
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(id) => officer::show(session, &id).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn add_staff<T>(
    session: &Session,
    Viewer { department, .. }: &Viewer,
    wanted: &StaffList,
    page: Page,
    menu: &mut Menu<T>,
    meaning: fn(CharacterId) -> T,
) -> TerminalResult {
    let host = session.state.host;
    let is_linked = is_linked(session.state, department);
    let shown = menu.begin_list(page, wanted.count(host, department.id, is_linked).await?, RowSize::Name);
    let records = wanted.page(host, department.id, is_linked, shown).await?;
    let items = officer::items(session, department, &records).await?;
    menu.add_rows(items.into_iter().zip(records).map(|(item, record)| (item, Some(meaning(record.identifier)))));
    Ok(())
}
