//! `mdt_editrank`.

use super::RosterCommand;
use crate::failure::{Outcome, fail};
use crate::rules::change::{Change, RankFields, named_rank};
use crate::rules::roster::permissions::{Slip, slip_in};
use crate::store::departments;

pub enum RankEdit {
    Create(RankFields),
    Update(RankFields),
    Delete,
}

pub async fn edit(command: RosterCommand<'_>, rank: String, edit: RankEdit) -> Outcome {
    let host = command.state.host;
    let turn = command.turn().await?;
    let department = departments::with_job(host, &command.job).await?;
    let ranks = departments::ranks_of(host, department.id).await?;
    if let RankEdit::Create(fields) | RankEdit::Update(fields) = &edit {
        // One that a rank has already is another resource's, or a slip that is to be taken away.
        let is_new = |typed: &&String| ranks.iter().all(|rank| !rank.permissions.0.contains(typed));
        for typed in fields.granted.iter().chain(&fields.revoked).filter(is_new) {
            match slip_in(typed) {
                Some(Slip::Certain(meant)) => {
                    fail!("There is no permission {typed}. Did you mean {meant}? Nothing was changed.")
                }
                Some(Slip::Possible(meant)) => command.console.warn(&format!(
                    "{typed} is not a permission of mdt_admin, so it counts as another resource's. Did you mean \
                     {meant}?"
                )),
                None => {}
            }
        }
    }
    let id = || Outcome::Ok(named_rank(&department.job, &ranks, &rank)?.id);
    let change = match edit {
        RankEdit::Create(fields) => Change::CreateRank(RankFields { name: Some(rank.clone()), ..fields }),
        RankEdit::Update(fields) => Change::UpdateRank(id()?, fields),
        RankEdit::Delete => Change::DeleteRank(id()?),
    };
    command.conclude(command.apply(turn, change).await?).await
}
