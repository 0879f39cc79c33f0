//! `mdt_roster`.

use crate::failure::Outcome;
use crate::host::Console;
use crate::rules::roster::{DepartmentRef, unknown_job};
use crate::rules::{Department, Rank, Record};
use crate::state::State;
use crate::store::{departments, staff};
use crate::text::{excerpt, join};

const LISTED_ADMINS: usize = 100;

pub async fn departments(state: &State, console: &Console) -> Outcome {
    let host = state.host;
    console.doing("reading the departments");
    let all = departments::all(host).await?;
    if all.is_empty() {
        console.say("There is no department yet. mdt_syncroster or mdt_setadmin makes one.");
        return Ok(());
    }
    let admins = staff::holding(host, &departments::held_admin_ranks(host).await?, LISTED_ADMINS).await?;
    console.say("Departments and their active admins. mdt_roster <job> lists one's ranks and staff.");
    let line = |department: &Department| {
        let own = join(admins.iter().filter(|admin| admin.department_id == department.id).map(Record::to_string), ", ");
        format!("{} | {}", describe_department(department), if own.is_empty() { "no admin" } else { &own })
    };
    console.long_list(all.iter().map(line)).await;
    if admins.len() == LISTED_ADMINS {
        console.say(&format!("Only the first {LISTED_ADMINS} admins are shown."));
    }
    Ok(())
}

pub async fn roster(state: &State, console: &Console, job: String, with_former: bool) -> Outcome {
    let host = state.host;
    console.doing("reading the roster");
    let Some(department) = departments::find(host, &DepartmentRef::Job(job.clone())).await? else {
        return Err(unknown_job(&job, &departments::all(host).await?));
    };
    let ranks = departments::ranks_of(host, department.id).await?;
    let records = staff::of_department(host, department.id, with_former).await?;
    console.say(&describe_department(&department));
    console.say(&format!("{} rank(s), the most senior first:", ranks.len()));
    console.long_list(ranks.iter().map(describe_rank)).await;
    let remark = if with_former { "" } else { " (--all adds former staff)" };
    console.say(&format!("{} staff{remark}. Name | id | rank | status | callsign | online:", records.len()));
    console.long_list(records.iter().map(|record| describe_record(state, record))).await;
    Ok(())
}

fn describe_record(state: &State, Record { name, identifier, rank, status, callsign, .. }: &Record) -> String {
    let (rank, callsign) = (rank.as_ref().map_or("no rank", |rank| &rank.name), callsign.as_deref().unwrap_or("-"));
    let presence =
        state.online.source_of(&identifier.0).map_or_else(|| "offline".into(), |source| format!("online as {source}"));
    format!("{name} | {identifier} | {rank} | {status} | {callsign} | {presence}")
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
