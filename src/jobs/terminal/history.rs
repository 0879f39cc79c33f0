//! History.

use super::menu::{Menu, Page, Pick};
use super::session::{Flow, Need, Session};
use crate::rules::permissions::VIEW_ROSTER;
use crate::rules::screen::{Item, parts, phrase, plain};
use crate::store::history::{self, Author};

pub async fn list(session: &Session) -> Flow {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(Need::AnyOf(&[VIEW_ROSTER])).await?;
        let entries =
            history::page(session.state.host, &Author::InDepartment(viewer.department.id), &page.limit()).await?;
        let mut menu = Menu::<()>::new(phrase("home.history"));
        let lines = entries.iter().map(|entry| {
            let undone = entry.undone_by.map(|_| phrase("history.undone"));
            (
                Item::new(plain(&entry.summary)).about(parts([
                    Some(plain(entry.author())),
                    Some(plain(&entry.created_at)),
                    undone,
                ])),
                None,
            )
        });
        menu.page(page, lines);
        if let Pick::Back = session.pick_on(&mut page, menu).await? {
            return Ok(());
        }
    }
}
