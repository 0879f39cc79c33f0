use std::collections::{BTreeMap, BTreeSet};

use serde::de::IgnoredAny;

use crate::rules::characters::FullName;
use crate::rules::roster::department::{Department, DepartmentType, Rank};
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::schema::tables::STATUSES;

#[test]
fn every_status_of_the_column_has_a_variant_that_prints_the_same() {
    for name in STATUSES {
        let status: Status = name.parse().unwrap();
        assert!(!matches!(status, Status::Other(_)), "{name}");
        assert_eq!((&*status.to_string(), name.to_uppercase().parse()), (*name, Ok(status)));
    }
}

#[test]
fn a_status_that_the_owner_added_keeps_its_spelling() {
    assert_eq!("In Training".parse::<Status>().unwrap().to_string(), "In Training");
}

#[test]
fn a_record_serialises_with_exactly_the_fields_of_the_lua_type() {
    let department_id = DepartmentId(1);
    let job = "police".into();
    let title = String::new();
    let department = Department { id: department_id, job, title, kind: DepartmentType::Law, is_linked: false };
    let permissions = Permissions::default();
    let rank = Rank {
        id: RankId(2),
        department_id,
        name: "Cadet".into(),
        priority: 1,
        permissions,
        grade: None,
        grade_name: None,
    };
    let record = Record::new(StaffId(3), CharacterId("A".into()), FullName::default(), &department);
    let json = serde_json::to_string(&record.with_rank(Some(&rank))).unwrap();
    let sent: BTreeMap<&str, Option<IgnoredAny>> = serde_json::from_str(&json).unwrap();

    let lines = include_str!("../../../../types/mdt_admin.lua").lines();
    let class = lines.skip_while(|line| *line != "---@class MdtOfficer").skip(1);
    let fields = class.map_while(|line| line.strip_prefix("---@field ")?.split([' ', '?']).next());
    assert_eq!(sent.into_keys().collect::<BTreeSet<_>>(), fields.collect());
    assert!(json.contains(r#""rank_name":"Cadet""#) && json.contains(r#""status":"active""#), "{json}");
}
