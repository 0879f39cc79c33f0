//! The Penal code page: browsing the charges, and changing a fine or a sentence.

use super::menu::{Menu, MenuAnswer, Page};
use super::session::{Requirement, Session, TerminalResult};
use crate::rules::Charge;
use crate::rules::permissions::EDIT_CHARGES;
use crate::rules::roster::{Change, ChargeFields};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::screen::{FormField, MenuItem, Text, parts, phrase, plain};
use crate::store::charges::{self, Filter};

pub async fn browse(session: &Session) -> TerminalResult {
    let (mut page, mut field) = (Page::default(), FormField::required(phrase("charges.words"), "", NAME_WIDTH));
    loop {
        session.viewer(Requirement::Staff).await?;
        let mut menu = Menu::new(phrase("home.charges"));
        menu.option(MenuItem::new(phrase("charges.search")).icon("magnifying-glass"), None);
        let categories = charges::categories(session.state.host, page.rows()).await?.into_iter().map(|category| {
            let item =
                MenuItem::new(category_name(&category.name)).about(phrase("charges.count").with(plain(category.count)));
            (item, Some(Some(category.name)))
        });
        menu.page(page, categories);
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(Some(category)) => {
                list(session, category_name(&category), &Filter::Category(category)).await?;
            }
            MenuAnswer::Chosen(None) => {
                if let Some(words) = session.ask("charges.search", &mut field).await? {
                    list(session, plain(&words), &Filter::Words(words)).await?;
                }
            }
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn category_name(name: &str) -> Text {
    if name.is_empty() { phrase("charges.other") } else { plain(name) }
}

fn penalty(charge: &Charge) -> Text {
    parts([
        Some(plain(&charge.class)),
        Some(phrase("charges.penalty").with(plain(charge.fine)).with(plain(charge.months))),
    ])
}

async fn list(session: &Session, title: Text, filter: &Filter) -> TerminalResult {
    let mut page = Page::default();
    loop {
        session.viewer(Requirement::Staff).await?;
        let mut menu = Menu::new(title.clone());
        let found = charges::matching(session.state.host, filter, page.rows()).await?;
        menu.page(
            page,
            found.iter().map(|charge| (MenuItem::new(heading(charge)).about(penalty(charge)), Some(&charge.code))),
        );
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(code) => show(session, code).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn heading(charge: &Charge) -> Text {
    parts([Some(plain(&charge.code)), Some(plain(&charge.title))])
}

async fn show(session: &Session, code: &str) -> TerminalResult {
    loop {
        let viewer = session.viewer(Requirement::Staff).await?;
        let found = charges::matching(session.state.host, &Filter::Code(code.to_owned()), 0..1).await?;
        let Some(charge) = found.first() else { return Ok(()) };
        let mut menu = Menu::new(heading(charge));
        menu.line(MenuItem::new(penalty(charge)).about(plain(&charge.description)));
        if viewer.meets(Requirement::OfRecords(EDIT_CHARGES)).is_ok() {
            menu.option(MenuItem::new(phrase("charges.edit")).icon("pen"), ());
        }
        let MenuAnswer::Chosen(()) = session.pick(menu).await? else { return Ok(()) };
        let mut fields = [
            FormField::number(phrase("charges.fine"), charge.fine, 0),
            FormField::number(phrase("charges.months"), charge.months, 0),
        ];
        // Only what the player changed is sent, since somebody else may have changed the rest meanwhile.
        let edit = |fields: &[FormField]| {
            let [fine, months] =
                [(0, charge.fine), (1, charge.months)].map(|(row, old)| fields[row].value().filter(|new| *new != old));
            Change::UpdateCharge(charge.code.clone(), ChargeFields { fine, months, ..ChargeFields::default() })
        };
        session.edit(viewer.department.id, heading(charge), &mut fields, &edit).await?;
    }
}
