//! Penal code.

use super::menu::{Menu, Page, Pick};
use super::session::{Flow, Need, Session};
use crate::rules::charges::Charge;
use crate::rules::permissions::EDIT_CHARGES;
use crate::rules::roster::{Change, ChargeFields};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::screen::{Field, Item, Text, parts, phrase, plain};
use crate::store::charges::{self, Filter};

pub async fn browse(session: &Session) -> Flow {
    let (mut page, mut field) = (Page::default(), Field::required(phrase("charges.words"), "", NAME_WIDTH));
    loop {
        session.viewer(Need::Staff).await?;
        let mut menu = Menu::new(phrase("home.charges"));
        menu.option(Item::new(phrase("charges.search")).icon("magnifying-glass"), None);
        let categories = charges::categories(session.state.host, &page.limit()).await?.into_iter().map(|category| {
            let item =
                Item::new(category_name(&category.name)).about(phrase("charges.count").with(plain(category.count)));
            (item, Some(Some(category.name)))
        });
        menu.page(page, categories);
        match session.pick_on(&mut page, menu).await? {
            Pick::Back => return Ok(()),
            Pick::Chosen(Some(category)) => {
                list(session, category_name(&category), &Filter::Category(category)).await?;
            }
            Pick::Chosen(None) => {
                if let Some(words) = session.ask("charges.search", &mut field).await? {
                    list(session, plain(&words), &Filter::Words(words)).await?;
                }
            }
            Pick::Turn(_) => {}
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

async fn list(session: &Session, title: Text, filter: &Filter) -> Flow {
    let mut page = Page::default();
    loop {
        session.viewer(Need::Staff).await?;
        let mut menu = Menu::new(title.clone());
        let found = charges::matching(session.state.host, filter, &page.limit()).await?;
        menu.page(
            page,
            found.iter().map(|charge| (Item::new(heading(charge)).about(penalty(charge)), Some(&charge.code))),
        );
        match session.pick_on(&mut page, menu).await? {
            Pick::Back => return Ok(()),
            Pick::Chosen(code) => show(session, code).await?,
            Pick::Turn(_) => {}
        }
    }
}

fn heading(charge: &Charge) -> Text {
    parts([Some(plain(&charge.code)), Some(plain(&charge.title))])
}

async fn show(session: &Session, code: &str) -> Flow {
    loop {
        let viewer = session.viewer(Need::Staff).await?;
        let found =
            charges::matching(session.state.host, &Filter::Code(code.to_owned()), &Page::default().limit()).await?;
        let Some(charge) = found.first() else { return Ok(()) };
        let mut menu = Menu::new(heading(charge));
        menu.line(Item::new(penalty(charge)).about(plain(&charge.description)));
        if viewer.meets(Need::OfRecords(EDIT_CHARGES)).is_ok() {
            menu.option(Item::new(phrase("charges.edit")).icon("pen"), ());
        }
        let Pick::Chosen(()) = session.pick(menu).await? else { return Ok(()) };
        let mut fields = [
            Field::number(phrase("charges.fine"), charge.fine, 0),
            Field::number(phrase("charges.months"), charge.months, 0),
        ];
        // Only what the player changed, since somebody else may have changed the rest meanwhile.
        let edit = |fields: &[Field]| {
            let [fine, months] =
                [(0, charge.fine), (1, charge.months)].map(|(row, old)| fields[row].value().filter(|new| *new != old));
            Change::UpdateCharge(charge.code.clone(), ChargeFields { fine, months, ..ChargeFields::default() })
        };
        session.edit(viewer.department.id, heading(charge), &mut fields, &edit).await?;
    }
}
