//! The Person page: someone's vehicles and weapons, and the way to their staff record.

use super::finder::{REQUIREMENT, choose, find, name_of, search_field};
use super::session::{Session, TerminalResult};
use super::weapons::{self, weapon_item};
use super::{officer, plates};
use crate::features::plates::{describe_flag, describe_model, remark_on_weapons};
use crate::rules::Character;
use crate::rules::plates::{OwnedVehicle, model_hash, plate_key};
use crate::rules::terminal::menu::{Menu, MenuAnswer, MenuRow, Page};
use crate::rules::terminal::screen::{MenuItem, parts, phrase, plain};
use crate::store;

const MAX_POSSESSIONS: usize = 100;

enum PersonOption {
    StaffRecord,
    Vehicle(String),
    Weapon(String),
}

pub async fn search(session: &Session) -> TerminalResult {
    let mut field = search_field();
    while let Some(typed) = session.ask("home.person", &mut field).await? {
        let found = find(session, &typed).await?;
        let mut page = Page::default();
        while let Some(character) = choose(session, &found, &mut page).await? {
            person(session, character).await?;
            if found.len() == 1 {
                break;
            }
        }
    }
    Ok(())
}

async fn person(session: &Session, character: &Character) -> TerminalResult {
    let host = session.state.host;
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let mut rows = vec![(MenuItem::new(phrase("person.id")).about(plain(&character.id)).icon("id-card"), None)];
        if viewer.meets(officer::REQUIREMENT).is_ok() {
            let record = store::staff::find(host, &character.id.0, viewer.department.id).await?;
            for item in officer::items(session, &viewer.department, record.as_slice()).await? {
                let icon = item.icon.or(Some("id-badge"));
                rows.push((MenuItem { title: phrase("person.record"), icon, ..item }, Some(PersonOption::StaffRecord)));
            }
        }
        rows.extend(vehicles_of(session, character).await?);
        let weapons = store::weapons::owned_by(host, &character.id, MAX_POSSESSIONS + 1).await?;
        let listed = weapons.iter().take(MAX_POSSESSIONS);
        rows.extend(
            listed.map(|weapon| (weapon_item(session, weapon), Some(PersonOption::Weapon(weapon.serial.clone())))),
        );
        rows.extend(remark_on_weapons(weapons.len(), MAX_POSSESSIONS).map(|item| (item, None)));
        rows.sort_by_key(|(item, _)| !item.is_warning);
        let mut menu = Menu::new(name_of(character));
        menu.list(page, rows);
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(PersonOption::StaffRecord) => officer::show(session, &character.id).await?,
            MenuAnswer::Chosen(PersonOption::Vehicle(plate)) => plates::show(session, &plate).await?,
            MenuAnswer::Chosen(PersonOption::Weapon(serial)) => weapons::weapon(session, &serial).await?,
            MenuAnswer::Turn(_) => {}
        }
    }
}

async fn vehicles_of(
    Session { state, .. }: &Session,
    character: &Character,
) -> TerminalResult<Vec<MenuRow<PersonOption>>> {
    let vehicles = match state.bridges.framework_tables() {
        Some(framework) => framework.vehicles_of(&character.id, MAX_POSSESSIONS).await?,
        None => Vec::new(),
    };
    if vehicles.is_empty() {
        return Ok(vec![(
            MenuItem::new(phrase("person.vehicles")).about(phrase("person.no_vehicles")).icon("car"),
            None,
        )]);
    }
    let flags =
        store::plates::flags_of(state.host, &vehicles.iter().map(|vehicle| &*vehicle.plate).collect::<Vec<_>>())
            .await?;
    let row = |OwnedVehicle { plate, model }| {
        let flag = flags.iter().find(|flagged| flagged.plate == plate_key(&plate));
        let item = MenuItem::new(describe_model(state, model_hash(model.as_deref())))
            .about(parts([flag.map(describe_flag), Some(plain(&plate))]));
        (item.icon("car").warning_if(flag.is_some()), Some(PersonOption::Vehicle(plate)))
    };
    Ok(vehicles.into_iter().map(row).collect())
}
