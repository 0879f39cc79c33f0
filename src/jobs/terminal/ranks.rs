//! Ranks: making, changing and deleting them, and choosing one to give.

use super::menu::{Menu, Page, Pick};
use super::session::{Flow, Need, Session, Viewer};
use crate::rules::ids::RankId;
use crate::rules::permissions::{EDIT_RANKS, EVERYTHING, OURS};
use crate::rules::roster::{Change, RankFields};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::screen::{Field, Item, Text, parts, phrase, plain};
use crate::rules::staff::Rank;
use crate::store::departments;

const NEED: Need = Need::AnyOf(&[EDIT_RANKS]);

enum Action {
    Rename,
    Move,
    Permissions,
    Delete,
}

pub fn rank_name(rank: Option<&Rank>) -> Text {
    rank.map_or_else(|| phrase("roster.no_rank"), |rank| plain(&rank.name))
}

fn item(rank: &Rank) -> Item {
    let grade = rank.grade.map(|grade| phrase("ranks.grade").with(plain(grade)));
    Item::new(plain(&rank.name)).about(parts([Some(phrase("ranks.seniority").with(plain(rank.priority))), grade]))
}

async fn read(session: &Session, need: Need) -> Flow<(Viewer, Vec<Rank>)> {
    let viewer = session.viewer(need).await?;
    let ranks = departments::ranks_of(session.state.host, viewer.department.id).await?;
    Ok((viewer, ranks))
}

/// Among those that the player may give. `None` is going back, and `Some(None)` is no rank.
pub async fn choose_rank(session: &Session, need: Need) -> Flow<Option<Option<Rank>>> {
    let mut page = Page::default();
    loop {
        let (viewer, ranks) = read(session, need).await?;
        let may_give = |rank: &Rank| {
            viewer
                .authority()
                .outranks(Some(rank.priority))
                .and(viewer.authority().may_grant(&rank.permissions, None))
                .is_ok()
        };
        let offered = ranks.into_iter().filter(may_give).map(|rank| (item(&rank), Some(Some(rank))));
        let mut menu = Menu::new(phrase("ranks.choose"));
        menu.page(page, page.of(offered.chain([(Item::new(rank_name(None)), Some(None))])));
        match session.pick_on(&mut page, menu).await? {
            Pick::Back => return Ok(None),
            Pick::Chosen(chosen) => return Ok(Some(chosen)),
            Pick::Turn(_) => {}
        }
    }
}

pub async fn list(session: &Session) -> Flow {
    let mut page = Page::default();
    loop {
        let (viewer, ranks) = read(session, NEED).await?;
        let mut menu = Menu::new(phrase("home.ranks"));
        menu.option(Item::new(phrase("ranks.create")).icon("plus"), None);
        let may_edit = |rank: &Rank| viewer.authority().outranks(Some(rank.priority)).is_ok();
        menu.page(page, page.of(&ranks).map(|rank| (item(rank), may_edit(rank).then_some(Some(rank.id)))));
        match session.pick_on(&mut page, menu).await? {
            Pick::Back => return Ok(()),
            Pick::Chosen(Some(id)) => rank(session, id).await?,
            Pick::Chosen(None) => {
                let lowest = ranks.last().map_or(0, |rank| rank.priority.saturating_sub(1));
                let mut fields =
                    [Field::required(phrase("ranks.name"), "", NAME_WIDTH), seniority_field(&viewer, lowest)];
                let change = |fields: &[Field]| {
                    Change::CreateRank(RankFields {
                        name: fields[0].text(),
                        priority: fields[1].value(),
                        ..RankFields::default()
                    })
                };
                session.edit(viewer.department.id, phrase("ranks.create"), &mut fields, &change).await?;
            }
            Pick::Turn(_) => {}
        }
    }
}

fn seniority_field(viewer: &Viewer, priority: i64) -> Field {
    Field::number(phrase("ranks.below").with(plain(viewer.record.seniority().unwrap_or_default())), priority, i32::MIN)
}

async fn rank(session: &Session, id: RankId) -> Flow {
    loop {
        let (viewer, ranks) = read(session, NEED).await?;
        let Some(rank) = ranks.iter().find(|rank| rank.id == id) else { return Ok(()) };
        let (mut menu, department, title) = (Menu::new(plain(&rank.name)), viewer.department.id, plain(&rank.name));
        let held = Some(rank.permissions.0.join(", "))
            .filter(|held| !held.is_empty())
            .map_or_else(|| phrase("plate_no_weapons"), plain);
        menu.option(Item::new(phrase("ranks.rename")).icon("pen"), Action::Rename);
        menu.option(Item { title: phrase("ranks.move"), ..item(rank) }.icon("up-down"), Action::Move);
        menu.option(Item::new(phrase("ranks.permissions")).about(held).icon("key"), Action::Permissions);
        menu.option(Item::new(phrase("ranks.delete")).icon("trash"), Action::Delete);
        let Pick::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        let mut field = match action {
            Action::Rename => [Field::required(phrase("ranks.name"), &rank.name, NAME_WIDTH)],
            Action::Move => [seniority_field(&viewer, rank.priority)],
            Action::Permissions => {
                tick_permissions(session, &viewer, rank).await?;
                continue;
            }
            Action::Delete => {
                if session.is_sure(phrase("ranks.delete_sure").with(title)).await? {
                    session.change(department, Change::DeleteRank(id)).await?;
                }
                continue;
            }
        };
        let change = |fields: &[Field]| {
            Change::UpdateRank(
                id,
                RankFields { name: fields[0].text(), priority: fields[0].value(), ..RankFields::default() },
            )
        };
        session.edit(department, title, &mut field, &change).await?;
    }
}

/// It offers what the player could grant, and what the rank has. Only a box that they changed counts.
async fn tick_permissions(session: &Session, viewer: &Viewer, rank: &Rank) -> Flow {
    let has = |permission: &str| rank.permissions.allows(permission);
    let offered: Vec<_> = OURS
        .into_iter()
        .chain([EVERYTHING])
        .filter(|permission| has(permission) || viewer.record.allows(permission))
        .collect();
    let field = |permission: &&str| Field::Checkbox {
        label: phrase(&format!("allows.{permission}")),
        checked: has(permission),
    };
    let change = |fields: &[Field]| {
        let turned = |to: bool| {
            let boxes = offered
                .iter()
                .zip(fields)
                .filter(|(permission, field)| has(permission) != to && field.is_checked() == to);
            boxes.map(|(permission, _)| (*permission).to_owned()).collect()
        };
        Change::UpdateRank(
            rank.id,
            RankFields { granted: turned(true), revoked: turned(false), ..RankFields::default() },
        )
    };
    session
        .edit(viewer.department.id, plain(&rank.name), &mut offered.iter().map(field).collect::<Vec<_>>(), &change)
        .await
}
