//! `mdt_roster`.

use crate::failure::Outcome;
use crate::host::Console;
use crate::rules::roster::{DepartmentRef, unknown_job};
use crate::rules::staff::{Department, Rank, Record};
use crate::state::online::Online;
use crate::store::{departments, staff};
use crate::text::{excerpt, join};

const LISTED_ADMINS: usize = 100;
const LINES_PER_TICK: usize = 25;

pub async fn departments(online: &Online, console: &Console) -> Outcome {
    let host = online.host;
    console.doing("reading the departments");
    let all = departments::all(host).await?;
    if all.is_empty() {
        console.say("There is no department yet. mdt_syncroster or mdt_setadmin makes one.");
        return Ok(());
    }
    let admins = staff::holding(host, &departments::held_admin_ranks(host).await?, LISTED_ADMINS).await?;
    console.say("Departments and their active admins. mdt_roster <job> lists one's ranks and staff.");
    for (line, department) in all.iter().enumerate() {
        host.pace(line, LINES_PER_TICK).await;
        let own = join(admins.iter().filter(|admin| admin.department_id == department.id).map(Record::to_string), ", ");
        console.item(&format!(
            "{} | {}",
            describe_department(department),
            if own.is_empty() { "no admin" } else { &own }
        ));
    }
    if admins.len() == LISTED_ADMINS {
        console.say(&format!("Only the first {LISTED_ADMINS} admins are shown."));
    }
    Ok(())
}

pub async fn roster(online: &Online, console: &Console, job: String, with_former: bool) -> Outcome {
    let host = online.host;
    console.doing("reading the roster");
    let Some(department) = departments::find(host, &DepartmentRef::Job(job.clone())).await? else {
        return Err(unknown_job(&job, &departments::all(host).await?));
    };
    let ranks = departments::ranks_of(host, department.id).await?;
    let records = staff::of_department(host, department.id, with_former).await?;
    host.next_tick().await;
    console.say(&describe_department(&department));
    console.say(&format!("{} rank(s), the most senior first:", ranks.len()));
    for (line, rank) in ranks.iter().enumerate() {
        host.pace(line, LINES_PER_TICK).await;
        console.item(&describe_rank(rank));
    }
    let remark = if with_former { "" } else { " (--all adds former staff)" };
    console.say(&format!("{} staff{remark}. Name | id | rank | status | callsign | online:", records.len()));
    for (line, record) in records.iter().enumerate() {
        host.pace(line, LINES_PER_TICK).await;
        let Record { name, identifier, rank, status, callsign, .. } = record;
        let (rank, callsign) = (rank.as_ref().map_or("no rank", |rank| &rank.name), callsign.as_deref().unwrap_or("-"));
        let presence =
            online.source_of(&identifier.0).map_or_else(|| "offline".into(), |source| format!("online as {source}"));
        console.item(&format!("{name} | {identifier} | {rank} | {status} | {callsign} | {presence}"));
    }
    Ok(())
}

fn describe_department(Department { job, title, kind, is_linked, .. }: &Department) -> String {
    format!("{job} | {title} | {kind} | {}", if *is_linked { "linked" } else { "not linked" })
}

fn describe_rank(Rank { name, priority, permissions, grade, .. }: &Rank) -> String {
    let grade = grade.map(|grade| format!(", grade {grade}")).unwrap_or_default();
    let permissions = excerpt(&permissions.0.join(", "), 300);
    format!(
        "{name} | priority {priority}{grade} | {}",
        if permissions.is_empty() { "no permissions" } else { &permissions }
    )
}
