//! `mdt_roster`.

use std::collections::HashMap;

use crate::failure::Outcome;
use crate::features::characters::identify::without_deleted;
use crate::features::characters::members;
use crate::host::Console;
use crate::rules::roster::lockout::is_locked_out;
use crate::rules::{CharacterId, Department, Rank, Record};
use crate::state::State;
use crate::store::{self, Checksums, departments, staff};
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
    let is_cut = admins.len() == LISTED_ADMINS;
    let admins = without_deleted(state, admins).await?;
    console.say("Departments and their active admins. mdt_roster <job> lists one's ranks and staff.");
    let lockouts = store::lockouts::all(host).await?;
    let describe_admin = |admin: &Record| {
        format!(
            "{admin}{}",
            if is_locked_out(&lockouts, &admin.identifier, &state.online.accounts_of(&admin.identifier)) {
                " [locked out]"
            } else {
                ""
            }
        )
    };
    let line = |department: &Department| {
        let own = join(admins.iter().filter(|admin| admin.department_id == department.id).map(describe_admin), ", ");
        format!("{} | {}", describe_department(department), if own.is_empty() { "no admin" } else { &own })
    };
    console.long_list(all.iter().map(line)).await;
    if is_cut {
        console.say(&format!("Only the first {LISTED_ADMINS} admins are shown."));
    }
    if !lockouts.is_empty() {
        console.say("Locked out of every department, until mdt_lockout <identifier> --off:");
        console.long_list(lockouts.iter().map(|lockout| lockout.character_id.to_string())).await;
    }
    Ok(())
}

pub async fn roster(state: &State, console: &Console, job: String, with_former: bool) -> Outcome {
    let host = state.host;
    console.doing("reading the roster");
    let department = departments::with_job(host, &job).await?;
    let ranks = departments::ranks_of(host, department.id).await?;
    let mut records = staff::of_department(host, department.id).await?;
    let link = if members::is_linked(state, &department) {
        Some(members::read(state, &department, None, &mut Checksums::default()).await?)
    } else {
        None
    };
    let known: HashMap<_, _> =
        link.iter().flat_map(|link| &link.members).map(|member| (member.id.key(), member)).collect();
    let lockouts = store::lockouts::all(host).await?;
    let remarks = |id: &CharacterId| {
        let found = known.get(&id.key());
        let is_locked_out = found
            .map_or_else(|| is_locked_out(&lockouts, id, &state.online.accounts_of(id)), |member| member.is_locked_out);
        let is_off_duty = state.online.find(&id.0).is_some_and(|character| character.is_off_duty_in(&department.job));
        let is_off_duty = is_off_duty || found.is_some_and(|member| member.framework.is_off_duty);
        let difference = found.and_then(|member| member.difference()).map(|difference| difference.to_string());
        let remarks =
            [is_locked_out.then(|| "locked out".to_owned()), is_off_duty.then(|| "off duty".to_owned()), difference];
        remarks.into_iter().flatten().map(|remark| format!(" | {remark}")).collect::<Vec<_>>().concat()
    };
    let describe = |record: &Record| describe_record(state, record) + &remarks(&record.identifier);
    records.retain(|record| with_former || !record.status.is_former() || !remarks(&record.identifier).is_empty());
    let has_left = |record: &mut Record| {
        !record.status.is_former() && known.get(&record.identifier.key()).is_some_and(|member| !member.holds_job())
    };
    let left: Vec<_> = records.extract_if(.., has_left).collect();

    console.say(&describe_department(&department));
    console.say(&format!("{} rank(s), the most senior first:", ranks.len()));
    console.long_list(ranks.iter().map(describe_rank)).await;
    let remark = if with_former { "" } else { " (--all adds former staff)" };
    console.say(&format!("{} staff{remark}. Name | id | rank | status | callsign | online:", records.len()));
    console.long_list(records.iter().map(describe)).await;
    if !left.is_empty() {
        console.say(&format!("{} more have a record but not the job, so their rank grants nothing:", left.len()));
        console.long_list(left.iter().map(describe)).await;
    }
    let unrecorded = link
        .iter()
        .flat_map(|link| &link.members)
        .filter(|member| member.record.is_none() && member.framework.grade.is_some());
    let unrecorded: Vec<_> = unrecorded.map(|member| member.title() + &remarks(&member.id)).collect();
    if !unrecorded.is_empty() {
        console.say(&format!("{} more have the job but no record:", unrecorded.len()));
        console.long_list(unrecorded).await;
    }
    Ok(())
}

fn describe_record(state: &State, Record { name, identifier, rank, status, callsign, .. }: &Record) -> String {
    let rank = rank.as_ref().map_or("no rank", |rank| &rank.name);
    let callsign = callsign.as_deref().unwrap_or("-");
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
