//! The Ranks page: making, changing and deleting ranks, and choosing one to give.

use super::session::{Requirement, Session, TerminalResult, Viewer};
use crate::features::characters::members;
use crate::rules::change::{Change, RankFields};
use crate::rules::roster::permissions::{EDIT_RANKS, EVERYTHING, OURS};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, parts, phrase, plain};
use crate::rules::{Rank, RankId};
use crate::store::departments;

pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[EDIT_RANKS]);

enum RankAction {
    Rename,
    Move,
    Permissions,
    Delete,
}

pub fn rank_name(rank: Option<&Rank>) -> Text {
    rank.map_or_else(|| phrase("roster.no_rank"), |rank| plain(&rank.name))
}

fn item(rank: &Rank) -> MenuItem {
    let grade = rank.grade.map(|grade| phrase("ranks.grade").with(plain(grade)));
    MenuItem::new(plain(&rank.name)).about(parts([Some(phrase("ranks.seniority").with(plain(rank.priority))), grade]))
}

async fn read(session: &Session, requirement: Requirement) -> TerminalResult<(Viewer, Vec<Rank>)> {
    let viewer = session.viewer(requirement).await?;
    let ranks = departments::ranks_of(session.state.host, viewer.department.id).await?;
    Ok((viewer, ranks))
}

/// Has the player choose among the ranks that they may give. `None` is going back, and `Some(None)` is no rank.
pub async fn choose_rank(session: &Session, requirement: Requirement) -> TerminalResult<Option<Option<Rank>>> {
    let mut page = Page::default();
    loop {
        let (viewer, ranks) = read(session, requirement).await?;
        let is_linked = members::is_linked(session.state, &viewer.department);
        let own_grade =
            session.state.online.find(&session.character.id.0).and_then(|own| own.work.grade_in(&viewer.record.job));
        let may_give = |rank: &Rank| {
            viewer
                .authority()
                .outranks(Some(rank.priority))
                .and(viewer.authority().may_grant(&rank.permissions, None))
                .and(
                    rank.grade
                        .filter(|_| is_linked)
                        .map_or(Ok(()), |grade| viewer.authority().may_give_grade(grade, own_grade)),
                )
                .is_ok()
        };
        let offered = ranks.into_iter().filter(may_give).map(|rank| (item(&rank), Some(Some(rank))));
        let mut menu = Menu::new(phrase("ranks.choose"));
        menu.list(page, offered.chain([(MenuItem::new(rank_name(None)), Some(None))]));
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(None),
            MenuAnswer::Chosen(chosen) => return Ok(Some(chosen)),
            MenuAnswer::Turn(_) => {}
        }
    }
}

pub async fn list(session: &Session) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let (viewer, ranks) = read(session, REQUIREMENT).await?;
        let mut menu = Menu::new(phrase("home.ranks"));
        menu.option(MenuItem::new(phrase("ranks.create")).icon("plus"), None);
        let may_edit = |rank: &Rank| viewer.authority().outranks(Some(rank.priority)).is_ok();
        menu.list(page, ranks.iter().map(|rank| (item(rank), may_edit(rank).then_some(Some(rank.id)))));
        match session.pick_on(&mut page, menu).await? {
            MenuAnswer::Back => return Ok(()),
            MenuAnswer::Chosen(Some(id)) => rank(session, id).await?,
            MenuAnswer::Chosen(None) => {
                let lowest = ranks.last().map_or(0, |rank| rank.priority.saturating_sub(1));
                let mut fields =
                    [FormField::required(phrase("ranks.name"), "", NAME_WIDTH), seniority_field(&viewer, lowest)];
                let change = |fields: &[FormField]| {
                    Change::CreateRank(RankFields {
                        name: fields[0].text(),
                        priority: fields[1].value(),
                        ..RankFields::default()
                    })
                };
                session.edit(viewer.department.id, phrase("ranks.create"), &mut fields, &change).await?;
            }
            MenuAnswer::Turn(_) => {}
        }
    }
}

fn seniority_field(viewer: &Viewer, priority: i64) -> FormField {
    FormField::number(
        phrase("ranks.below").with(plain(viewer.record.seniority().unwrap_or_default())),
        priority,
        i32::MIN,
    )
}

async fn rank(session: &Session, id: RankId) -> TerminalResult {
    loop {
        let (viewer, ranks) = read(session, REQUIREMENT).await?;
        let Some(rank) = ranks.iter().find(|rank| rank.id == id) else { return Ok(()) };
        let mut menu = Menu::new(plain(&rank.name));
        let department = viewer.department.id;
        let title = plain(&rank.name);
        let held = Some(rank.permissions.0.join(", "))
            .filter(|held| !held.is_empty())
            .map_or_else(|| phrase("ranks.no_permissions"), plain);
        menu.option(MenuItem::new(phrase("ranks.rename")).icon("pen"), RankAction::Rename);
        menu.option(MenuItem { title: phrase("ranks.move"), ..item(rank) }.icon("up-down"), RankAction::Move);
        menu.option(MenuItem::new(phrase("ranks.permissions")).about(held).icon("key"), RankAction::Permissions);
        menu.option(MenuItem::new(phrase("ranks.delete")).icon("trash"), RankAction::Delete);
        let MenuAnswer::Chosen(action) = session.pick(menu).await? else { return Ok(()) };
        let mut field = match action {
            RankAction::Rename => [FormField::required(phrase("ranks.name"), &rank.name, NAME_WIDTH)],
            RankAction::Move => [seniority_field(&viewer, rank.priority)],
            RankAction::Permissions => {
                tick_permissions(session, &viewer, rank).await?;
                continue;
            }
            RankAction::Delete => {
                session
                    .change_if_sure(phrase("ranks.delete_sure").with(title), department, Change::DeleteRank(id))
                    .await?;
                continue;
            }
        };
        let change = |fields: &[FormField]| {
            Change::UpdateRank(
                id,
                RankFields { name: fields[0].text(), priority: fields[0].value(), ..RankFields::default() },
            )
        };
        session.edit(department, title, &mut field, &change).await?;
    }
}

/// Shows a box for each permission that the player or the rank has. Only a box that they change counts.
async fn tick_permissions(session: &Session, viewer: &Viewer, rank: &Rank) -> TerminalResult {
    let has = |permission: &str| rank.permissions.allows(permission);
    let offered: Vec<_> = OURS
        .into_iter()
        .chain([EVERYTHING])
        .filter(|permission| has(permission) || viewer.record.allows(permission))
        .collect();
    let field = |permission: &&str| FormField::Checkbox {
        label: phrase(&format!("allows.{permission}")),
        checked: has(permission),
    };
    let mut fields: Vec<_> = offered.iter().map(field).collect();
    while session.fill(&plain(&rank.name), &mut fields).await? {
        let turned = |to: bool| -> Vec<_> {
            let boxes = offered
                .iter()
                .zip(&fields)
                .filter(|(permission, field)| has(permission) != to && field.is_checked() == to);
            boxes.map(|(permission, _)| (*permission).to_owned()).collect()
        };
        let granted = turned(true);
        let revoked = turned(false);
        // A rank that lacks anything is no admin, even if the Admin box is still ticked.
        let drops_admin = rank.permissions.is_admin() && !revoked.is_empty();
        if drops_admin && !session.is_sure(phrase("ranks.admin_sure").with(plain(&rank.name))).await? {
            continue;
        }
        if session
            .change(
                viewer.department.id,
                Change::UpdateRank(rank.id, RankFields { granted, revoked, ..RankFields::default() }),
            )
            .await?
        {
            break;
        }
    }
    Ok(())
}
