//! The Serial page: a weapon, and registering, changing and unregistering it.

use super::finder::{REQUIREMENT, choose, find, name_of, search_field};
use super::session::{Requirement, Session, TerminalResult};
use crate::features::characters::identify::by_id;
use crate::features::plates::describe_weapon;
use crate::features::weapons::registration::model_of;
use crate::rules::change::{Change, WeaponFields};
use crate::rules::roster::permissions::EDIT_WEAPONS;
use crate::rules::schema::tables::{NAME_WIDTH, WEAPON_FLAGS};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, named, parts, phrase, plain};
use crate::rules::weapons::{RegisteredWeapon, Weapon};
use crate::rules::{Character, CharacterId, DepartmentId};
use crate::store;

enum WeaponAction {
    Register,
    Transfer,
    Flag(Option<&'static str>),
    Model,
    ClearOwner,
    Unregister,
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
        let mut menu = Menu::new(phrase("weapon.title").with(plain(serial)));
        let department = viewer.department.id;
        let owner = owner_name(session, found.as_ref().and_then(|weapon| weapon.owner.as_ref())).await?;
        match &found {
            Some(weapon) => {
                menu.line(weapon_item(session, weapon));
                menu.line(MenuItem::new(phrase("weapon.owned_by")).about(owner.clone()).icon("user"));
            }
            None => menu.line(MenuItem::new(phrase("weapon.unregistered"))),
        }
        if viewer.meets(Requirement::OfRecords(EDIT_WEAPONS)).is_ok() {
            offer_actions(&mut menu, found.as_ref());
        }
        let MenuAnswer::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        match &found {
            Some(weapon) => act(session, department, weapon, owner, action).await?,
            None => register(session, department, serial).await?,
        }
    }
}

async fn act(
    session: &Session,
    department: DepartmentId,
    weapon: &RegisteredWeapon,
    owner: Text,
    action: WeaponAction,
) -> TerminalResult {
    let name = plain(format!("{} ({})", session.state.labels.label(&weapon.model), weapon.serial));
    let update = |fields| Change::UpdateWeapon(weapon.serial.clone(), fields);
    let give_to = |id, new_owner| {
        let question = phrase("weapon.owner_sure").with(name.clone()).with(owner.clone()).with(new_owner);
        (question, update(WeaponFields { owner: Some(id), ..WeaponFields::default() }))
    };
    let (question, change) = match action {
        WeaponAction::Register => return Ok(()),
        WeaponAction::Unregister => (
            phrase("weapon.unregister_sure").with(name.clone()).with(owner.clone()),
            Change::UnregisterWeapon(weapon.serial.clone()),
        ),
        WeaponAction::ClearOwner => give_to(None, phrase("weapon.no_owner")),
        WeaponAction::Transfer => match new_owner(session).await? {
            Some(character) => {
                give_to(Some(character.id.clone()), parts([Some(name_of(&character)), Some(plain(&character.id))]))
            }
            None => return Ok(()),
        },
        WeaponAction::Flag(flag) => {
            let [old, new] = [weapon.flag.as_deref(), flag]
                .map(|flag| flag.map_or_else(|| phrase("history.nothing"), |flag| named("flag", flag, WEAPON_FLAGS)));
            let fields = WeaponFields { flag: Some(flag.map(str::to_owned)), ..WeaponFields::default() };
            (phrase("weapon.flag_sure").with(name.clone()).with(old).with(new), update(fields))
        }
        WeaponAction::Model => {
            let label = session.state.labels.label(&weapon.model);
            let mut field = [FormField::required(phrase("weapon.model"), &label, NAME_WIDTH)];
            while session.fill(&name, &mut field).await? && field[0].text().as_ref() != Some(&label) {
                if let Some(model) = known_model(session, &field[0]) {
                    return session
                        .change(department, update(WeaponFields { model: Some(model), ..WeaponFields::default() }))
                        .await
                        .map(drop);
                }
            }
            return Ok(());
        }
    };
    session.change_if_sure(question, department, change).await.map(drop)
}

/// The hash name for what was typed. The player is told if there is none.
fn known_model(session: &Session, field: &FormField) -> Option<String> {
    let typed = field.text().unwrap_or_default();
    model_of(session.state, &typed).inspect_err(|_| session.refuse(phrase("weapon.unknown").with(plain(&typed)))).ok()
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
    menu.option(MenuItem::new(phrase("weapon.change_model")).icon("pen"), WeaponAction::Model);
    if weapon.owner.is_some() {
        menu.option(MenuItem::new(phrase("weapon.clear_owner")).icon("user-slash"), WeaponAction::ClearOwner);
    }
    menu.option(MenuItem::new(phrase("weapon.unregister")).icon("trash"), WeaponAction::Unregister);
}

async fn owner_name(session: &Session, owner: Option<&CharacterId>) -> TerminalResult<Text> {
    Ok(match owner {
        Some(id) => parts([by_id(session.state, &id.0).await?.as_ref().map(name_of), Some(plain(id))]),
        None => phrase("weapon.no_owner"),
    })
}

async fn new_owner(session: &Session) -> TerminalResult<Option<Character>> {
    let mut field = search_field();
    while let Some(typed) = session.ask("weapon.transfer", &mut field).await? {
        if let Some(owner) = owner_among(session, &typed).await? {
            return Ok(Some(owner));
        }
    }
    Ok(None)
}

async fn owner_among(session: &Session, typed: &str) -> TerminalResult<Option<Character>> {
    Ok(choose(session, &find(session, typed).await?, &mut Page::default()).await?.cloned())
}

async fn register(session: &Session, department: DepartmentId, serial: &str) -> TerminalResult {
    let mut fields = [
        FormField::required(phrase("weapon.model"), "", NAME_WIDTH),
        FormField::optional(phrase("weapon.owner"), None, NAME_WIDTH),
    ];
    while session.fill(&phrase("weapon.register"), &mut fields).await? {
        let Some(model) = known_model(session, &fields[0]) else { continue };
        let owner = match fields[1].text() {
            Some(name) => match owner_among(session, &name).await? {
                None => continue,
                chosen => chosen,
            },
            None => None,
        };
        // One match is chosen without a click, so the player has yet to see who it is.
        if let Some(owner) = &owner
            && !session.is_sure(phrase("weapon.register_sure").with(plain(serial)).with(name_of(owner))).await?
        {
            continue;
        }
        let weapon = Weapon { serial: serial.to_owned(), model, owner: owner.map(|owner| owner.id) };
        if session.change(department, Change::RegisterWeapon(weapon)).await? {
            break;
        }
    }
    Ok(())
}

pub fn weapon_item(session: &Session, weapon: &RegisteredWeapon) -> MenuItem {
    let picture = session.state.labels.get().and_then(|catalogue| catalogue.pictures.address(&weapon.model));
    MenuItem::new(describe_weapon(session.state, weapon)).icon("gun").picture(picture).warning_if(weapon.flag.is_some())
}
