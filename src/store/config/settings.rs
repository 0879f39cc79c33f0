//! Each key of the config, with its default.

use std::cell::RefCell;

use serde_json::Value;

use super::reader::Setting;
use super::{Choice, Config, Department};
use crate::bridges::{Bridge, FRAMEWORKS, INVENTORIES};
use crate::schema::tables::{CODE_WIDTH, DEPARTMENT_TYPES, DESCRIPTION_WIDTH, NAME_WIDTH};
use crate::sql::Name;
use crate::text::length;
use crate::weapons::{Target, hash_name};

/// A TEXT column holds this many characters of four bytes.
const TEMPLATE_WIDTH: usize = 16_000;

const DEFAULT_DEPARTMENTS: [(&str, &str, &str); 3] = [
    ("ambulance", "ems", "Emergency Medical Services"),
    ("bcso", "law", "Blaine County Sheriff's Office"),
    ("police", "law", "Los Santos Police Department"),
];

pub fn read(table: &Value) -> Config {
    let problems = RefCell::default();
    let [departments, vehicle_cache, weapons, bridges, migration, allowlist] = Setting::root(table, &problems)
        .fields(["departments", "vehicleCache", "weapons", "bridges", "migration", "exportAllowlist"]);
    let [ttl_seconds, min_entries] = vehicle_cache.fields(["ttlSeconds", "minExpectedEntries"]);
    let [auto_register, aliases, targets] = weapons.fields(["autoRegister", "aliases", "targets"]);
    let [framework, inventory] = bridges.fields(["framework", "inventory"]);
    let [framework_columns] = migration.fields(["frameworkColumns"]);
    Config {
        departments: read_departments(&departments),
        vehicle_ttl_seconds: ttl_seconds.count().unwrap_or(432_000),
        min_vehicles: min_entries.count().map_or(100, |count| count.try_into().unwrap_or(usize::MAX)),
        auto_register: auto_register.flag().unwrap_or(true),
        aliases: aliases.entries().iter().filter_map(|(label, model)| read_alias(label, model)).collect(),
        targets: read_targets(&targets),
        framework: read_bridge(&framework, FRAMEWORKS),
        inventory: read_bridge(&inventory, INVENTORIES),
        framework_columns: framework_columns.flag(),
        export_allowlist: allowlist.items().iter().filter_map(|name| name.required_text(NAME_WIDTH)).collect(),
        problems: problems.take(),
    }
}

fn read_departments(departments: &Setting) -> Vec<Department> {
    if departments.is_set() {
        return departments.entries().iter().filter_map(|(job, setting)| read_department(job, setting)).collect();
    }
    let bare = |(job, kind, title): (&str, &str, &str)| Department {
        job: job.into(),
        kind: kind.into(),
        title: title.into(),
        templates: Vec::new(),
        licenses: Vec::new(),
    };
    DEFAULT_DEPARTMENTS.map(bare).into()
}

fn read_department(job: &str, department: &Setting) -> Option<Department> {
    if !(1..=CODE_WIDTH).contains(&length(job)) {
        return department.reject(&format!("needs a job name of 1 to {CODE_WIDTH} characters."));
    }
    let [kind, title, templates, licenses] =
        department.fields(["type", "title", "defaultTemplates", "defaultLicenses"]);
    let chosen_kind = if kind.is_set() { kind.choice(DEPARTMENT_TYPES) } else { Some("law") };
    let title = title.text(NAME_WIDTH).unwrap_or_else(|| job.into());
    let templates = read_titled(&templates, "content", TEMPLATE_WIDTH);
    let licenses = read_titled(&licenses, "description", DESCRIPTION_WIDTH);
    Some(Department { job: job.into(), kind: chosen_kind?.into(), title, templates, licenses })
}

/// Each item is a title, or a table with a title and a body.
fn read_titled(list: &Setting, body_key: &str, body_width: usize) -> Vec<(String, String)> {
    let read_item = |item: &Setting| {
        if item.is_text() {
            return Some((item.required_text(NAME_WIDTH)?, String::new()));
        }
        let [title, body] = item.fields(["title", body_key]);
        Some((title.required_text(NAME_WIDTH)?, body.text(body_width).unwrap_or_default()))
    };
    list.items().iter().filter_map(read_item).collect()
}

fn read_alias(label: &str, model: &Setting) -> Option<(String, String)> {
    let name = hash_name(&model.required_text(NAME_WIDTH)?).filter(|name| name.starts_with("weapon_"));
    let name = name.or_else(|| model.reject("must be a hash name, as in ['Walther P99'] = 'weapon_pistol'."))?;
    Some((label.to_owned(), name))
}

fn read_targets(targets: &Setting) -> Vec<(String, Target)> {
    if !targets.is_set() {
        return vec![("ps-mdt".to_owned(), Target::fixed("mdt_weapons", "weaponModel"))];
    }
    let read_name = |setting: Setting| {
        Name::parse(&setting.required_text(NAME_WIDTH)?)
            .or_else(|| setting.reject(&format!("must be a plain name: {}.", Name::RULE)))
    };
    let read_target = |(name, target): (&str, Setting)| {
        let [table, key, serial, model] = target.fields(["table", "key", "serial", "model"]).map(read_name);
        Some((name.to_owned(), Target { table: table?, key: key?, serial: serial?, model: model? }))
    };
    targets.entries().into_iter().filter_map(read_target).collect()
}

/// A bridge goes by its short name or by its resource's.
fn read_bridge<T: AsRef<Bridge>>(setting: &Setting, known: &'static [T]) -> Choice<T> {
    let names_of = |entry: &T| [entry.as_ref().name, entry.as_ref().resource];
    let names: Vec<_> = known.iter().flat_map(names_of).chain(["none"]).collect();
    let Some(chosen) = setting.choice(&names) else { return Choice::Detect };
    known.iter().find(|entry| names_of(entry).contains(&chosen)).map_or(Choice::None, Choice::Named)
}
