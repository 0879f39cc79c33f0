//! Serial: a weapon, and registering, transferring and flagging it.

use super::finder::{NEED, choose, find, name_of, search_field};
use super::menu::{Menu, Page, Pick};
use super::session::{Flow, Need, Session};
use crate::jobs::identify::by_id;
use crate::jobs::plate::describe_weapon;
use crate::jobs::registration::model_of;
use crate::rules::ids::{CharacterId, DepartmentId};
use crate::rules::permissions::EDIT_WEAPONS;
use crate::rules::roster::{Change, WeaponFields};
use crate::rules::schema::tables::{NAME_WIDTH, WEAPON_FLAGS};
use crate::rules::screen::{Field, Item, named, parts, phrase, plain};
use crate::rules::weapons::{Registered, Weapon};
use crate::store;

enum Action {
    Register,
    Transfer,
    Flag(Option<&'static str>),
}

pub async fn search(session: &Session) -> Flow {
    match session.ask("home.serial", &mut Field::required(phrase("home.serial"), "", NAME_WIDTH)).await? {
        Some(serial) => weapon(session, &serial).await,
        None => Ok(()),
    }
}

pub async fn weapon(session: &Session, serial: &str) -> Flow {
    loop {
        let viewer = session.viewer(NEED).await?;
        let found = store::weapons::find(session.state.host, serial).await?;
        let (mut menu, department) = (Menu::new(phrase("weapon.title").with(plain(serial))), viewer.department.id);
        match &found {
            Some(weapon) => {
                menu.line(weapon_item(session, weapon));
                menu.line(owner_item(session, weapon.owner.as_ref()).await?);
            }
            None => menu.line(Item::new(phrase("plate_unregistered"))),
        }
        if viewer.meets(Need::OfRecords(EDIT_WEAPONS)).is_ok() {
            offer_actions(&mut menu, found.as_ref());
        }
        let Pick::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        let fields = match action {
            Action::Register => register(session, department, serial).await.map(|()| None)?,
            Action::Flag(flag) => Some(WeaponFields { flag: Some(flag.map(str::to_owned)), ..WeaponFields::default() }),
            Action::Transfer => new_owner(session)
                .await?
                .map(|owner| WeaponFields { owner: Some(Some(owner)), ..WeaponFields::default() }),
        };
        if let Some(fields) = fields {
            session.change(department, Change::UpdateWeapon(serial.to_owned(), fields)).await?;
        }
    }
}

fn offer_actions(menu: &mut Menu<Action>, weapon: Option<&Registered>) {
    let Some(weapon) = weapon else {
        return menu.option(Item::new(phrase("weapon.register")).icon("plus"), Action::Register);
    };
    menu.option(Item::new(phrase("weapon.transfer")).icon("right-left"), Action::Transfer);
    for flag in WEAPON_FLAGS.iter().filter(|flag| weapon.flag.as_deref() != Some(flag)) {
        menu.option(
            Item::new(phrase("weapon.flag").with(named("flag", flag, WEAPON_FLAGS))).icon("flag"),
            Action::Flag(Some(flag)),
        );
    }
    if weapon.flag.is_some() {
        menu.option(Item::new(phrase("weapon.unflag")).icon("eraser"), Action::Flag(None));
    }
}

async fn owner_item(session: &Session, owner: Option<&CharacterId>) -> Flow<Item> {
    let text = match owner {
        Some(id) => parts([by_id(session.state.online, &id.0).await?.as_ref().map(name_of), Some(plain(id))]),
        None => phrase("plate_no_weapons"),
    };
    Ok(Item::new(phrase("plate_owner")).about(text).icon("user"))
}

async fn new_owner(session: &Session) -> Flow<Option<CharacterId>> {
    let mut field = search_field();
    while let Some(typed) = session.ask("weapon.transfer", &mut field).await? {
        if let Some(owner) = owner_among(session, &typed).await? {
            return Ok(Some(owner));
        }
    }
    Ok(None)
}

async fn owner_among(session: &Session, typed: &str) -> Flow<Option<CharacterId>> {
    Ok(choose(session, &find(session, typed).await?, &mut Page::default()).await?.map(|character| character.id.clone()))
}

async fn register(session: &Session, department: DepartmentId, serial: &str) -> Flow {
    let mut fields = [
        Field::required(phrase("weapon.model"), "", NAME_WIDTH),
        Field::optional(phrase("weapon.owner"), None, NAME_WIDTH),
    ];
    while session.fill(&phrase("weapon.register"), &mut fields).await? {
        let typed = fields[0].text().unwrap_or_default();
        let Ok(model) = model_of(session.state.labels, &typed) else {
            session.refuse(phrase("weapon.unknown").with(plain(typed)));
            continue;
        };
        let owner = match fields[1].text() {
            Some(name) => match owner_among(session, &name).await? {
                None => continue,
                chosen => chosen,
            },
            None => None,
        };
        if session
            .change(department, Change::RegisterWeapon(Weapon { serial: serial.to_owned(), model, owner }))
            .await?
        {
            break;
        }
    }
    Ok(())
}

pub fn weapon_item(session: &Session, weapon: &Registered) -> Item {
    let picture = session.state.bridges.inventory.get().and_then(|inventory| inventory.picture(&weapon.model));
    Item::new(describe_weapon(session.state, weapon)).icon("gun").picture(picture)
}
