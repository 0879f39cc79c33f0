//! The Penal code page: browsing the charges, and adding, changing and removing one.

use super::session::{Requirement, Session, TerminalResult};
use crate::rules::change::{Change, ChargeFields};
use crate::rules::roster::permissions::EDIT_CHARGES;
use crate::rules::schema::tables::{CODE_WIDTH, DESCRIPTION_WIDTH, NAME_WIDTH};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page, RowSize};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, money, parts, phrase, plain};
use crate::rules::{Charge, DepartmentId};
use crate::store::charges::{self, Filter};

const TO_EDIT: Requirement = Requirement::OfRecords(EDIT_CHARGES);

enum CodeOption {
    Search,
    Add,
    Category(String),
}

enum ChargeAction {
    Penalty,
    Retitle,
    Remove,
}

pub async fn browse(session: &Session) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(Requirement::Staff).await?;
        let mut menu = Menu::new(phrase("home.charges"));
        menu.option(MenuItem::new(phrase("charges.search")).icon("magnifying-glass"), CodeOption::Search);
        if viewer.meets(TO_EDIT).is_ok() {
            menu.option(MenuItem::new(phrase("charges.add")).icon("plus"), CodeOption::Add);
        }
        let categories = charges::categories(session.state.host).await?.into_iter().map(|category| {
            let item =
                MenuItem::new(category_name(&category.name)).about(phrase("charges.count").with(plain(category.count)));
            (item, Some(CodeOption::Category(category.name)))
        });
        menu.list(page, categories);
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(CodeOption::Search) => search(session).await?,
            MenuAnswer::Chosen(CodeOption::Add) => add(session, viewer.department.id).await?,
            MenuAnswer::Chosen(CodeOption::Category(name)) => {
                list(session, category_name(&name), &Filter::Category(name)).await?;
            }
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn search(session: &Session) -> TerminalResult {
    let mut field = FormField::required(phrase("charges.words"), "", NAME_WIDTH);
    while let Some(words) = session.ask("charges.search", &mut field).await? {
        let host = session.state.host;
        let filter = Filter::Words(words.clone());
        // A whole code is one match, though PC-101 is also a part of PC-1010.
        let mut found = charges::matching(host, &Filter::Code(words.clone()), 0..1).await?;
        if found.is_empty() {
            found = charges::matching(host, &filter, 0..2).await?;
        }
        match &found[..] {
            [] => session.refuse(phrase("menu.empty")),
            [only] => return show(session, &only.code).await,
            _ => return list(session, plain(words), &filter).await,
        }
    }
    Ok(())
}

fn category_name(name: &str) -> Text {
    if name.is_empty() { phrase("charges.other") } else { plain(name) }
}

fn heading(charge: &Charge) -> Text {
    parts([Some(plain(&charge.code)), Some(plain(&charge.title))])
}

fn penalty(charge: &Charge) -> Text {
    parts([
        Some(plain(&charge.class)),
        Some(phrase("charges.penalty").with(money(charge.fine)).with(plain(charge.months))),
    ])
}

async fn list(session: &Session, title: Text, filter: &Filter) -> TerminalResult {
    let host = session.state.host;
    let mut page = Page::default();
    loop {
        session.viewer(Requirement::Staff).await?;
        let mut menu = Menu::new(title.clone());
        let shown = menu.begin_list(page, charges::count(host, filter).await?, RowSize::Title);
        let found = charges::matching(host, filter, shown).await?;
        menu.add_rows(
            found.iter().map(|charge| (MenuItem::new(heading(charge)).about(penalty(charge)), Some(&charge.code))),
        );
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(code) => show(session, code).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn show(session: &Session, code: &str) -> TerminalResult {
    loop {
        let viewer = session.viewer(Requirement::Staff).await?;
        let found = charges::matching(session.state.host, &Filter::Code(code.to_owned()), 0..1).await?;
        let department = viewer.department.id;
        let Some(charge) = found.first() else { return Ok(()) };
        let mut menu = Menu::new(heading(charge));
        menu.line(MenuItem::new(penalty(charge)).about(plain(&charge.description)));
        if viewer.meets(TO_EDIT).is_ok() {
            menu.option(MenuItem::new(phrase("charges.edit")).icon("pen"), ChargeAction::Penalty);
            menu.option(MenuItem::new(phrase("charges.retitle")).icon("pen"), ChargeAction::Retitle);
            menu.option(MenuItem::new(phrase("charges.remove")).icon("trash"), ChargeAction::Remove);
        }
        let MenuAnswer::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        // Only what the player changed is sent, since somebody else may have changed the rest meanwhile.
        let update = |fields| Change::UpdateCharge(charge.code.clone(), fields);
        match action {
            ChargeAction::Penalty => {
                let to_change = |fields: &[FormField]| {
                    let [fine, months] = [(0, charge.fine), (1, charge.months)]
                        .map(|(row, old)| fields[row].value().filter(|new| *new != old));
                    update(ChargeFields { fine, months, ..ChargeFields::default() })
                };
                session.edit(department, heading(charge), &mut penalty_fields(charge), &to_change).await?
            }
            ChargeAction::Retitle => {
                let to_change = |fields: &[FormField]| {
                    let [title, description] = [(0, &charge.title), (1, &charge.description)]
                        .map(|(row, old)| Some(fields[row].text().unwrap_or_default()).filter(|new| new != old));
                    update(ChargeFields { title, description, ..ChargeFields::default() })
                };
                session.edit(department, heading(charge), &mut text_fields(charge), &to_change).await?
            }
            ChargeAction::Remove => {
                let question = phrase("charges.remove_sure").with(heading(charge));
                session.change_if_sure(question, department, Change::RemoveCharge(charge.code.clone())).await?
            }
        };
    }
}

fn penalty_fields(charge: &Charge) -> [FormField; 2] {
    [
        FormField::number(phrase("charges.fine"), charge.fine, 0),
        FormField::number(phrase("charges.months"), charge.months, 0),
    ]
}

fn text_fields(charge: &Charge) -> [FormField; 2] {
    [
        FormField::required(phrase("charges.title"), &charge.title, NAME_WIDTH),
        FormField::optional(phrase("charges.description"), Some(&charge.description), DESCRIPTION_WIDTH),
    ]
}

async fn add(session: &Session, department: DepartmentId) -> TerminalResult {
    let [title, description] = text_fields(&Charge::default());
    let [fine, months] = penalty_fields(&Charge::default());
    let code = FormField::required(phrase("charges.code"), "", CODE_WIDTH);
    let category = FormField::optional(phrase("charges.category"), None, NAME_WIDTH);
    let class = FormField::optional(phrase("charges.class"), None, CODE_WIDTH);
    let to_change = |fields: &[FormField]| {
        let [code, title, category, class, description] =
            [0, 1, 4, 5, 6].map(|row| fields[row].text().unwrap_or_default());
        let [fine, months] = [2, 3].map(|row| fields[row].value().unwrap_or_default());
        Change::AddCharge(Charge { code, title, description, category, class, fine, months, ..Charge::default() })
    };
    session
        .edit(
            department,
            phrase("charges.add"),
            &mut [code, title, fine, months, category, class, description],
            &to_change,
        )
        .await
        .map(drop)
}
