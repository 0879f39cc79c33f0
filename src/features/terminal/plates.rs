//! The Plate page, flagging a plate, and the list of those that are flagged.

use super::finder::REQUIREMENT;
use super::session::{Requirement, Session, TerminalResult};
use super::weapons::{self, weapon_item};
use crate::features::plates::{LISTED_WEAPONS, PlateRecord, describe_flag, remark_on_weapons};
use crate::rules::DepartmentId;
use crate::rules::change::{Change, PlateFields};
use crate::rules::plates::{FlaggedPlate, PLATE_WIDTH, is_valid_plate};
use crate::rules::roster::permissions::EDIT_VEHICLES;
use crate::rules::schema::tables::{LINE_WIDTH, PLATE_FLAGS};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page, RowSize};
use crate::rules::terminal::screen::{FormField, MenuItem, named, parts, phrase, plain};
use crate::store;

enum PlateOption {
    Flag(&'static str),
    Note,
    Unflag,
    Weapon(String),
}

pub async fn search(session: &Session) -> TerminalResult {
    match session.ask("home.plate", &mut FormField::required(phrase("home.plate"), "", PLATE_WIDTH)).await? {
        Some(plate) => show(session, &plate).await,
        None => Ok(()),
    }
}

pub async fn flagged(session: &Session) -> TerminalResult {
    let host = session.state.host;
    let mut page = Page::default();
    loop {
        session.viewer(REQUIREMENT).await?;
        let mut menu = Menu::new(phrase("home.flagged"));
        let shown = menu.begin_list(page, store::plates::count(host).await?, RowSize::Name);
        let row = |flagged: FlaggedPlate| {
            let about = parts([Some(describe_flag(&flagged)), flagged.note.as_ref().map(plain)]);
            (MenuItem::new(plain(&flagged.plate)).about(about).warning_if(true), Some(flagged.plate))
        };
        menu.add_rows(store::plates::page(host, shown).await?.into_iter().map(row));
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(plate) => show(session, &plate).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

pub async fn show(session: &Session, plate: &str) -> TerminalResult {
    let state = session.state;
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let record = PlateRecord::read(state, plate, None).await?;
        let (lines, owner) = record.describe(state, None).await?;
        let mut menu = Menu::new(phrase("plate_title").with(plain(&record.plate)));
        let department = viewer.department.id;
        for line in lines {
            menu.line(line);
        }
        if viewer.meets(Requirement::OfRecords(EDIT_VEHICLES)).is_ok() && is_valid_plate(plate) {
            offer_actions(&mut menu, record.flagged.as_ref());
        }
        if let Some(owner) = &owner {
            let weapons = store::weapons::owned_by(state.host, owner, LISTED_WEAPONS + 1).await?;
            let listed = weapons.iter().take(LISTED_WEAPONS);
            let rows =
                listed.map(|weapon| (weapon_item(session, weapon), Some(PlateOption::Weapon(weapon.serial.clone()))));
            menu.list(page, rows.chain(remark_on_weapons(weapons.len(), LISTED_WEAPONS).map(|item| (item, None))));
        }
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(PlateOption::Flag(flag)) => set_flag(session, department, &record, Some(flag)).await?,
            MenuAnswer::Chosen(PlateOption::Note) => set_flag(session, department, &record, None).await?,
            MenuAnswer::Chosen(PlateOption::Unflag) => {
                let question = phrase("vehicle.unflag_sure")
                    .with(parts([record.flagged.as_ref().map(describe_flag)]))
                    .with(plain(&record.plate));
                let change = Change::UpdatePlate(record.plate, PlateFields { flag: Some(None), note: None });
                session.change_if_sure(question, department, change).await?;
            }
            MenuAnswer::Chosen(PlateOption::Weapon(serial)) => weapons::weapon(session, &serial).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn offer_actions(menu: &mut Menu<PlateOption>, flagged: Option<&FlaggedPlate>) {
    for flag in PLATE_FLAGS.iter().filter(|flag| flagged.is_none_or(|flagged| flagged.flag.as_deref() != Some(flag))) {
        menu.option(
            MenuItem::new(phrase("vehicle.flag").with(named("flag", flag, PLATE_FLAGS))).icon("flag"),
            PlateOption::Flag(flag),
        );
    }
    if flagged.is_some() {
        menu.option(MenuItem::new(phrase("vehicle.change_note")).icon("pen"), PlateOption::Note);
        menu.option(MenuItem::new(phrase("vehicle.unflag")).icon("eraser"), PlateOption::Unflag);
    }
}

/// Asks for the note, and saves it with this flag or with the one that is there.
async fn set_flag(
    session: &Session,
    department: DepartmentId,
    record: &PlateRecord,
    flag: Option<&str>,
) -> TerminalResult {
    let old_note = record.flagged.as_ref().and_then(|flagged| flagged.note.as_deref());
    let title = parts([Some(plain(&record.plate)), flag.map(|flag| named("flag", flag, PLATE_FLAGS))]);
    let change = |fields: &[FormField]| {
        Change::UpdatePlate(
            record.plate.clone(),
            PlateFields { flag: flag.map(|flag| Some(flag.to_owned())), note: Some(fields[0].text()) },
        )
    };
    session
        .edit(department, title, &mut [FormField::optional(phrase("vehicle.note"), old_note, LINE_WIDTH)], &change)
        .await
        .map(drop)
}
