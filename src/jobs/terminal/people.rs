//! The Person and Plate pages.

use super::finder::{REQUIREMENT, choose, find, name_of, search_field};
use super::menu::{Menu, MenuAnswer, Page};
use super::session::{Session, TerminalResult};
use super::weapons::{self, weapon_item};
use crate::jobs::plate::{self, LISTED_WEAPONS, describe_model, remark_on_weapons};
use crate::rules::Character;
use crate::rules::plate::model_hash;
use crate::rules::screen::{FormField, MenuItem, phrase, plain};
use crate::store;

const MAX_POSSESSIONS: usize = 100;
const PLATE_WIDTH: usize = 15;

enum Possession {
    Vehicle(String),
    Weapon(String),
}

pub async fn search(session: &Session) -> TerminalResult {
    let mut field = search_field();
    while let Some(typed) = session.ask("home.person", &mut field).await? {
        let (found, mut page) = (find(session, &typed).await?, Page::default());
        while let Some(character) = choose(session, &found, &mut page).await? {
            person(session, character).await?;
        }
    }
    Ok(())
}

async fn person(session: &Session, character: &Character) -> TerminalResult {
    let (state, mut page) = (session.state, Page::default());
    loop {
        session.viewer(REQUIREMENT).await?;
        let weapons = store::weapons::owned_by(state.host, &character.id, MAX_POSSESSIONS + 1).await?;
        let vehicles = match state.bridges.framework_tables() {
            Some(framework) => framework.vehicles_of(&character.id, MAX_POSSESSIONS).await?,
            None => Vec::new(),
        };
        let mut menu = Menu::new(name_of(character));
        menu.line(MenuItem::new(phrase("person.id")).about(plain(&character.id)).icon("id-card"));
        let no_vehicles = vehicles
            .is_empty()
            .then(|| (MenuItem::new(phrase("person.vehicles")).about(phrase("person.no_vehicles")), None));
        let vehicles = vehicles.into_iter().map(|vehicle| {
            let item =
                MenuItem::new(describe_model(state, model_hash(vehicle.model.as_deref()))).about(plain(&vehicle.plate));
            (item.icon("car"), Some(Possession::Vehicle(vehicle.plate)))
        });
        let guns = weapons
            .iter()
            .take(MAX_POSSESSIONS)
            .map(|weapon| (weapon_item(session, weapon), Some(Possession::Weapon(weapon.serial.clone()))));
        let remark = remark_on_weapons(weapons.len(), MAX_POSSESSIONS).map(|item| (item, None));
        menu.page(page, page.of(no_vehicles.into_iter().chain(vehicles).chain(guns).chain(remark)));
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(Possession::Vehicle(plate)) => vehicle(session, &plate).await?,
            MenuAnswer::Chosen(Possession::Weapon(serial)) => weapons::weapon(session, &serial).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

pub async fn plate(session: &Session) -> TerminalResult {
    let mut field = FormField::required(phrase("home.plate"), "", PLATE_WIDTH);
    match session.ask("home.plate", &mut field).await? {
        Some(plate) => vehicle(session, &plate.to_uppercase()).await,
        None => Ok(()),
    }
}

async fn vehicle(session: &Session, plate: &str) -> TerminalResult {
    let mut page = Page::default();
    loop {
        session.viewer(REQUIREMENT).await?;
        let (lines, owner) = plate::look_up(session.state, plate, None).await?;
        let mut menu = Menu::new(phrase("plate_title").with(plain(plate)));
        for line in lines {
            menu.line(line);
        }
        if let Some(owner) = &owner {
            let weapons = store::weapons::owned_by(session.state.host, owner, LISTED_WEAPONS + 1).await?;
            let guns = weapons
                .iter()
                .take(LISTED_WEAPONS)
                .map(|weapon| (weapon_item(session, weapon), Some(weapon.serial.clone())));
            menu.page(
                page,
                page.of(guns.chain(remark_on_weapons(weapons.len(), LISTED_WEAPONS).map(|item| (item, None)))),
            );
        }
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(serial) => weapons::weapon(session, &serial).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}
