use super::*;
use crate::rules::change::DepartmentFields;

fn set(job: Option<&str>, title: Option<&str>, kind: Option<&str>) -> Change {
    let kind = kind.map(|kind| kind.parse().unwrap());
    Change::SetDepartment(DepartmentFields { job: job.map(Into::into), title: title.map(Into::into), kind })
}

#[test]
fn only_a_new_job_ends_the_link_and_no_two_departments_share_one() {
    check(
        &Station::bare().linked(),
        [
            (CONSOLE, set(None, Some("LSPD"), Some("judge")), "Department 1: title=LSPD type=judge"),
            (CONSOLE, set(Some("lspd"), None, None), "Department 1: job=lspd linked=0"),
            (CONSOLE, set(Some("Police"), None, None), "Department 1: job=Police"),
            (CONSOLE, set(Some("AMBULANCE"), None, None), "Another department has the job AMBULANCE..."),
            (CONSOLE, set(Some("police"), None, Some("law")), "nothing"),
        ],
    );
}

#[test]
fn the_end_of_a_link_is_told_with_the_command_that_links_again() {
    let plan = Station::bare().linked().plan(CONSOLE, &set(Some("state police"), None, None)).unwrap();
    assert!(plan.warnings.concat().ends_with("run: mdt_syncroster \"state police\""));
}
