//! `mdt_setadmin`: who is meant, what the database holds, what must change, and one transaction to change it.

use crate::failure::{Outcome, Trouble};
use crate::host::{Console, WRITE_DEADLINE, retry_conflicts};
use crate::jobs::identify::identify;
use crate::rules::promotion::{self, Promotion, Subject};
use crate::state::online::{Online, warn_if_stale};
use crate::store;
use crate::text::same_ignoring_case;

pub struct Request {
    pub character: String,
    pub job: String,
    pub is_dry_run: bool,
}

pub async fn run(
    online: &'static Online,
    console: &Console,
    Request { character, job, is_dry_run }: Request,
) -> Outcome {
    let host = online.host;
    let config = store::config::load(host).await;
    host.next_tick().await;
    let turn = online.tables.take_turn(console).await;
    online.tables.require_ours(&store::promotion::WRITTEN)?;
    console.doing("looking the character up");
    let subject = identify(online, console, &character).await?;
    console.doing("saving the promotion");
    let promotion = retry_conflicts(async || {
        let reading = store::promotion::read(host, &subject.identifier, &job).await?;
        let promotion = promotion::plan(&reading.snapshot, &config, &subject, &job)?;
        if promotion.has_changes() && !is_dry_run {
            let statements = store::promotion::statements(&promotion, reading.change_id);
            if let Err(error) = host.transaction("promotion", statements, WRITE_DEADLINE).await {
                if error.trouble == Trouble::Unreachable {
                    online.reload_later(&subject.identifier);
                }
                return Err(error.into_failure(reading.can_roll_back));
            }
        }
        Ok(promotion)
    })
    .await?;
    drop(turn);

    report(console, &promotion, is_dry_run);
    if !is_dry_run {
        console.doing("updating online players");
        let reloaded = online.reload_all().await;
        match online.source_of(&promotion.identifier.0) {
            _ if !promotion.has_changes() => {}
            Some(source) if reloaded.is_ok() => {
                console.say(&format!("Player {source} is online and has the rank now."))
            }
            None if subject.doubt.is_none() => {
                console.say("The player is offline, and gets the rank at their next join.")
            }
            _ => {}
        }
        warn_if_stale(console, reloaded);
        online.announce_rank(
            &promotion.identifier,
            promotion.department_id,
            promotion.old_rank_id(),
            Some(promotion.rank_id),
        );
    }
    warn_of_obstacles(console, &subject, &promotion, online.bridges.framework.get().is_some());
    Ok(())
}

fn report(console: &Console, promotion: &Promotion, is_dry_run: bool) {
    if !promotion.has_changes() {
        let Promotion { identifier, job, rank_name, .. } = promotion;
        return console.say(&format!(
            "{identifier} is already an active admin of {job} (rank \"{rank_name}\"). Nothing was changed."
        ));
    }
    for step in promotion.steps() {
        console.say(&step.tell(is_dry_run));
    }
    if is_dry_run {
        console.say("Dry run: nothing was written.");
    }
}

fn warn_of_obstacles(console: &Console, subject: &Subject, promotion: &Promotion, has_framework: bool) {
    if let Some(doubt) = &subject.doubt {
        console.warn(doubt);
    }
    let (identifier, wanted) = (&promotion.identifier, &promotion.job);
    if let Some(first) = promotion.earlier_job.as_ref().filter(|_| !has_framework) {
        console.warn(&format!(
            "With no framework, only the first department of {identifier} counts, and that is {first}. The rank \
             grants nothing while they are active there."
        ));
    }
    if let Some(job) = subject.job.as_ref().filter(|job| !same_ignoring_case(job, wanted)) {
        console.warn(&format!(
            "The job of {identifier} is {job}, not {wanted}. The rank grants nothing until you set their job to \
             {wanted}."
        ));
    }
}
