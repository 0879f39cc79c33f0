use std::collections::HashSet;

use super::{ColumnDefault, ColumnType, TABLES};

#[test]
fn every_index_names_declared_columns_and_the_first_can_be_a_primary_key() {
    for table in TABLES {
        for index in table.indexes {
            let is_declared = |name: &&str| table.column(name).is_some();
            assert!(
                !index.columns.is_empty() && index.columns.iter().all(is_declared),
                "{}.{}",
                table.name,
                index.name
            );
        }
        let is_required = |name: &&str| table.column(name).unwrap().default == ColumnDefault::Required;
        assert!(table.indexes[0].unique && table.indexes[0].columns.iter().all(is_required), "{}", table.name);
    }
}

#[test]
fn every_reference_is_a_declared_column_that_can_hold_the_id_of_an_earlier_table() {
    for (place, table) in TABLES.iter().enumerate() {
        for reference in table.references {
            let column = table.column(reference.column);
            let name = format!("{}.{}", table.name, reference.column);
            assert!(column.is_some_and(|column| column.kind == ColumnType::Unsigned), "{name}");
            assert!(TABLES[..place].iter().any(|parent| parent.name == reference.parent && parent.has_id()), "{name}");
            let Some(key) = &reference.foreign_key else { continue };
            assert!(table.indexes.iter().any(|index| index.columns[0] == reference.column), "{name}");
            assert!(key.on_delete != "SET NULL" || column.unwrap().default == ColumnDefault::Null, "{name}");
        }
    }
}

#[test]
fn no_name_is_used_twice() {
    let mut lists: Vec<Vec<_>> = vec![TABLES.iter().map(|table| table.name).collect()];
    let references = TABLES.iter().flat_map(|table| table.references);
    lists.push(references.filter_map(|reference| Some(reference.foreign_key.as_ref()?.name)).collect());
    for table in TABLES {
        lists.push(table.columns.iter().map(|column| column.name).collect());
        lists.push(table.indexes.iter().map(|index| index.name).collect());
    }
    for names in lists {
        assert_eq!(names.iter().collect::<HashSet<_>>().len(), names.len(), "{names:?}");
    }
}

#[test]
fn the_defaults_of_an_enum_are_among_its_values() {
    for column in TABLES.iter().flat_map(|table| table.columns) {
        if let ColumnType::Enum(values) = column.kind
            && let ColumnDefault::Guarded { default, lost } = column.default
        {
            assert!([default, lost].iter().all(|value| values.contains(&value.trim_matches('\''))), "{}", column.name);
        }
    }
}
