use crate::rules::characters::FullName;
use crate::rules::roster::access::{Access, job_without_framework};
use crate::rules::roster::department::{Department, DepartmentType, Rank};
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId, StaffId};

/// A record in the department with this id. Its rank's id is ten times that.
fn record(id: i64, job: &str, status: Status) -> Record {
    let department_id = DepartmentId(id);
    let department = Department {
        id: department_id,
        job: job.into(),
        title: String::new(),
        kind: DepartmentType::Law,
        is_linked: false,
    };
    let permissions = Permissions(vec!["records.view".into(), "roster.*".into()]);
    let rank = Rank {
        id: RankId(id * 10),
        department_id,
        name: "Officer".into(),
        priority: 1,
        permissions,
        grade: None,
        grade_name: None,
    };
    let record = Record::new(StaffId(id), CharacterId("AB12".into()), FullName::default(), &department);
    Record { status, ..record.with_rank(Some(&rank)) }
}

fn decide(job: Option<&str>, records: &[Record]) -> Access {
    Access::decide(job, records, |job| job.eq_ignore_ascii_case("police"))
}

#[test]
fn only_an_active_record_grants_and_a_suspension_or_dismissal_also_ends_plate_checks() {
    for (status, is_granted, may_check_plates) in [
        (Status::Active, true, true),
        (Status::Inactive, false, true),
        (Status::OnLeave, false, true),
        (Status::Other("training".into()), false, true),
        (Status::Suspended, false, false),
        (Status::Fired, false, false),
        (Status::Terminated, false, false),
    ] {
        let access = decide(Some("police"), &[record(1, "police", status.clone())]);
        assert_eq!((access.granted().is_some(), access.may_check_plates), (is_granted, may_check_plates), "{status}");
    }
}

#[test]
fn only_the_record_in_the_current_job_counts() {
    let records =
        [record(1, "bcso", Status::Fired), record(2, "ambulance", Status::Active), record(3, "police", Status::Active)];
    for (job, record_id, may_check_plates) in [
        (Some("POLICE"), Some(3), true),
        (Some("ambulance"), Some(2), false),
        (Some("taxi"), None, false),
        (None, None, false),
    ] {
        let access = decide(job, &records);
        assert_eq!((access.record.map(|record| record.id.0), access.may_check_plates), (record_id, may_check_plates));
    }
}

#[test]
fn permissions_are_published_as_names_and_prefixes() {
    let access = decide(Some("police"), &[record(1, "police", Status::Active)]);
    let granted = access.granted().unwrap();
    assert_eq!(granted.exact, [("records.view", true), ("roster.*", true)].into());
    assert_eq!(granted.prefixes, ["roster."]);
}

#[test]
fn a_state_bag_with_no_value_is_false() {
    let police = || record(1, "police", Status::Active);
    for (job, records, [ranks, department, rank, plates]) in [
        ("police", vec![police(), record(2, "bcso", Status::Fired)], [r#"{"police":10}"#, "1", "10", "true"]),
        ("taxi", vec![police()], [r#"{"police":10}"#, "false", "false", "false"]),
        ("police", vec![police().with_rank(None)], ["false", "1", "false", "true"]),
        ("police", vec![], ["false", "false", "false", "true"]),
    ] {
        let expected = format!(
            r#"{{"mdt_ranks":{ranks},"mdt_dep_id":{department},"mdt_rank_id":{rank},"mdt_can_check_plates":{plates}}}"#
        );
        assert_eq!(serde_json::to_string(&decide(Some(job), &records).bags()).unwrap(), expected);
    }
}

#[test]
fn a_new_checksum_alone_is_no_change_of_access() {
    let access = |checksum| decide(Some("police"), &[Record { checksum, ..record(1, "police", Status::Active) }]);
    assert!(access(1) == access(2));
}

#[test]
fn with_no_framework_the_first_active_record_gives_the_job() {
    let records =
        [record(1, "bcso", Status::Fired), record(2, "ambulance", Status::Active), record(3, "police", Status::Active)];
    assert_eq!(job_without_framework(&records), Some("ambulance"));
    assert_eq!(job_without_framework(&records[..1]), None);
}
