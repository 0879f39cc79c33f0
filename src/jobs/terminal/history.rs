//! The History page: the latest changes in the player's department.

use super::menu::{Menu, MenuAnswer, Page};
use super::session::{Requirement, Session, TerminalResult};
use crate::rules::permissions::VIEW_ROSTER;
use crate::rules::screen::{MenuItem, parts, phrase, plain};
use crate::store::history::{self, Author};

pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[VIEW_ROSTER]);

pub async fn list(session: &Session) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let entries =
            history::latest(session.state.host, &Author::InDepartment(viewer.department.id), page.rows()).await?;
        let mut menu = Menu::<()>::new(phrase("home.history"));
        let lines = entries.iter().map(|entry| {
            let undone = entry.undone_by.map(|_| phrase("history.undone"));
            (
                MenuItem::new(plain(&entry.summary)).about(parts([
                    Some(plain(entry.author())),
                    Some(plain(&entry.created_at)),
                    undone,
                ])),
                None,
            )
        });
        menu.page(page, lines);
        if let MenuAnswer::Back = session.pick_on(&mut page, menu).await? {
            return Ok(());
        }
    }
}
