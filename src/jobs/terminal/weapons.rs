//! The Serial page: a weapon, and registering, transferring and flagging it.

use super::finder::{REQUIREMENT, choose, find, name_of, search_field};
use super::menu::{Menu, MenuAnswer, Page};
use super::session::{Requirement, Session, TerminalResult};
use crate::jobs::identify::by_id;
use crate::jobs::plate::describe_weapon;
use crate::jobs::registration::model_of;
use crate::rules::permissions::EDIT_WEAPONS;
use crate::rules::roster::{Change, WeaponFields};
use crate::rules::schema::tables::{NAME_WIDTH, WEAPON_FLAGS};
use crate::rules::screen::{FormField, MenuItem, named, parts, phrase, plain};
use crate::rules::weapons::{RegisteredWeapon, Weapon};
use crate::rules::{CharacterId, DepartmentId};
use crate::store;

enum WeaponAction {
    Register,
    Transfer,
    Flag(Option<&'static str>),
}

pub async fn search(session: &Session) -> TerminalResult {
    match session.ask("home.serial", &mut FormField::required(phrase("home.serial"), "", NAME_WIDTH)).await? {
        Some(serial) => weapon(session, &serial).await,
        None => Ok(()),
    }
}

pub async fn weapon(session: &Session, serial: &str) -> TerminalResult {
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let found = store::weapons::find(session.state.host, serial).await?;
        let (mut menu, department) = (Menu::new(phrase("weapon.title").with(plain(serial))), viewer.department.id);
        match &found {
            Some(weapon) => {
                menu.line(weapon_item(session, weapon));
                menu.line(owner_item(session, weapon.owner.as_ref()).await?);
            }
            None => menu.line(MenuItem::new(phrase("weapon.unregistered"))),
        }
        if viewer.meets(Requirement::OfRecords(EDIT_WEAPONS)).is_ok() {
            offer_actions(&mut menu, found.as_ref());
        }
        let MenuAnswer::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        let fields = match action {
            WeaponAction::Register => register(session, department, serial).await.map(|()| None)?,
            WeaponAction::Flag(flag) => {
                Some(WeaponFields { flag: Some(flag.map(str::to_owned)), ..WeaponFields::default() })
            }
            WeaponAction::Transfer => new_owner(session)
                .await?
                .map(|owner| WeaponFields { owner: Some(Some(owner)), ..WeaponFields::default() }),
        };
        if let Some(fields) = fields {
            session.change(department, Change::UpdateWeapon(serial.to_owned(), fields)).await?;
        }
    }
}

fn offer_actions(menu: &mut Menu<WeaponAction>, weapon: Option<&RegisteredWeapon>) {
    let Some(weapon) = weapon else {
        return menu.option(MenuItem::new(phrase("weapon.register")).icon("plus"), WeaponAction::Register);
    };
    menu.option(MenuItem::new(phrase("weapon.transfer")).icon("right-left"), WeaponAction::Transfer);
    for flag in WEAPON_FLAGS.iter().filter(|flag| weapon.flag.as_deref() != Some(flag)) {
        menu.option(
            MenuItem::new(phrase("weapon.flag").with(named("flag", flag, WEAPON_FLAGS))).icon("flag"),
            WeaponAction::Flag(Some(flag)),
        );
    }
    if weapon.flag.is_some() {
        menu.option(MenuItem::new(phrase("weapon.unflag")).icon("eraser"), WeaponAction::Flag(None));
    }
}

async fn owner_item(session: &Session, owner: Option<&CharacterId>) -> TerminalResult<MenuItem> {
    let text = match owner {
        Some(id) => parts([by_id(session.state, &id.0).await?.as_ref().map(name_of), Some(plain(id))]),
        None => phrase("weapon.no_owner"),
    };
    Ok(MenuItem::new(phrase("weapon.owned_by")).about(text).icon("user"))
}

async fn new_owner(session: &Session) -> TerminalResult<Option<CharacterId>> {
    let mut field = search_field();
    while let Some(typed) = session.ask("weapon.transfer", &mut field).await? {
        if let Some(owner) = owner_among(session, &typed).await? {
            return Ok(Some(owner));
        }
    }
    Ok(None)
}

async fn owner_among(session: &Session, typed: &str) -> TerminalResult<Option<CharacterId>> {
    Ok(choose(session, &find(session, typed).await?, &mut Page::default()).await?.map(|character| character.id.clone()))
}

async fn register(session: &Session, department: DepartmentId, serial: &str) -> TerminalResult {
    let mut fields = [
        FormField::required(phrase("weapon.model"), "", NAME_WIDTH),
        FormField::optional(phrase("weapon.owner"), None, NAME_WIDTH),
    ];
    while session.fill(&phrase("weapon.register"), &mut fields).await? {
        let typed = fields[0].text().unwrap_or_default();
        let Ok(model) = model_of(session.state, &typed) else {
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

pub fn weapon_item(session: &Session, weapon: &RegisteredWeapon) -> MenuItem {
    let picture = session.state.bridges.inventory.get().and_then(|inventory| inventory.picture(&weapon.model));
    MenuItem::new(describe_weapon(session.state, weapon)).icon("gun").picture(picture)
}
