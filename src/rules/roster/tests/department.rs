use crate::rules::roster::department::DepartmentType;
use crate::rules::schema::tables::DEPARTMENT_TYPES;

#[test]
fn every_type_of_the_column_has_a_variant_that_prints_the_same() {
    for name in DEPARTMENT_TYPES {
        let kind: DepartmentType = name.parse().unwrap();
        assert!(!matches!(kind, DepartmentType::Other(_)) && kind.to_string() == *name, "{name}");
    }
}

#[test]
fn only_law_and_judge_departments_keep_records() {
    for (name, expected) in [("law", true), ("JUDGE", true), ("ems", false), ("fire", false), ("", false)] {
        assert_eq!(name.parse::<DepartmentType>().unwrap().keeps_records(), expected, "{name}");
    }
}
