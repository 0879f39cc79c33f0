//! Each key of the config.

use std::cell::RefCell;

use serde_json::Value;

use super::reader::Setting;
use crate::rules::schema::tables::{CODE_WIDTH, DEPARTMENT_TYPES, DESCRIPTION_WIDTH, NAME_WIDTH};
use crate::rules::setup::bridges::{Bridge, BridgeChoice, FRAMEWORKS, INVENTORIES};
use crate::rules::setup::config::{Alias, Config, DepartmentConfig, Desk, NamedTarget, TerminalConfig, TitledText};
use crate::rules::weapon_repair::WeaponTable;
use crate::rules::weapons::hash_name;
use crate::sql::Name;
use crate::text::length;

/// A TEXT column holds this many characters of four bytes.
const TEMPLATE_WIDTH: usize = 16_000;

pub fn read(table: &Value) -> Config {
    let problems = RefCell::default();
    let [departments, vehicle_cache, weapons, bridges, migration, allowlist, terminal] =
        Setting::root(table, &problems).fields([
            "departments",
            "vehicleCache",
            "weapons",
            "bridges",
            "migration",
            "exportAllowlist",
            "terminal",
        ]);
    let [ttl_seconds, min_entries] = vehicle_cache.fields(["ttlSeconds", "minExpectedEntries"]);
    let [auto_register, aliases, targets] = weapons.fields(["autoRegister", "aliases", "targets"]);
    let [framework, inventory] = bridges.fields(["framework", "inventory"]);
    let [framework_columns] = migration.fields(["frameworkColumns"]);
    let default = Config::default();
    Config {
        departments: read_departments(&departments).unwrap_or(default.departments),
        vehicle_ttl_seconds: ttl_seconds.count().unwrap_or(default.vehicle_ttl_seconds),
        min_vehicles: min_entries.count().map_or(default.min_vehicles, |count| count.try_into().unwrap_or(usize::MAX)),
        auto_register: auto_register.flag().unwrap_or(default.auto_register),
        aliases: aliases.entries().iter().filter_map(|(label, model)| read_alias(label, model)).collect(),
        targets: read_targets(&targets).unwrap_or(default.targets),
        framework: read_bridge(&framework, FRAMEWORKS),
        inventory: read_bridge(&inventory, INVENTORIES),
        framework_columns: framework_columns.flag(),
        export_allowlist: allowlist.items().iter().filter_map(|name| name.required_text(NAME_WIDTH)).collect(),
        terminal: read_terminal(&terminal),
        problems: problems.take(),
    }
}

fn read_departments(departments: &Setting) -> Option<Vec<DepartmentConfig>> {
    let read = || departments.entries().iter().filter_map(|(job, setting)| read_department(job, setting)).collect();
    departments.is_set().then(read)
}

fn read_department(job: &str, department: &Setting) -> Option<DepartmentConfig> {
    if !(1..=CODE_WIDTH).contains(&length(job)) {
        return department.reject(&format!("needs a job name of 1 to {CODE_WIDTH} characters."));
    }
    let [kind, title, templates, licenses] =
        department.fields(["type", "title", "defaultTemplates", "defaultLicenses"]);
    let chosen_kind = if kind.is_set() { kind.choice(DEPARTMENT_TYPES) } else { Some("law") };
    let title = title.text(NAME_WIDTH).unwrap_or_else(|| job.into());
    let reports = read_titled(&templates, "content", TEMPLATE_WIDTH);
    let licenses = read_titled(&licenses, "description", DESCRIPTION_WIDTH);
    Some(DepartmentConfig { job: job.into(), kind: chosen_kind?.into(), title, reports, licenses })
}

/// Each item is a title, or a table with a title and a body.
fn read_titled(list: &Setting, body_key: &str, body_width: usize) -> Vec<TitledText> {
    let read_item = |item: &Setting| {
        if item.is_text() {
            return Some(TitledText { title: item.required_text(NAME_WIDTH)?, body: String::new() });
        }
        let [title, body] = item.fields(["title", body_key]);
        Some(TitledText { title: title.required_text(NAME_WIDTH)?, body: body.text(body_width).unwrap_or_default() })
    };
    list.items().iter().filter_map(read_item).collect()
}

fn read_alias(label: &str, model: &Setting) -> Option<Alias> {
    let text = model.required_text(NAME_WIDTH)?;
    // A word such as `Pistol` is a label in the wrong place.
    let name = hash_name(&text).filter(|name| name.contains('_') || *name == text.trim());
    let name = name.or_else(|| model.reject("must be a hash name, as in ['Walther P99'] = 'weapon_pistol'."))?;
    Some(Alias { label: label.to_owned(), model: name })
}

fn read_targets(targets: &Setting) -> Option<Vec<NamedTarget>> {
    let read_name = |setting: Setting| {
        Name::parse(&setting.required_text(NAME_WIDTH)?)
            .or_else(|| setting.reject(&format!("must be a plain name: {}.", Name::RULE)))
    };
    let read_target = |(name, target): (&str, Setting)| {
        let [table, key, serial, model] = target.fields(["table", "key", "serial", "model"]).map(read_name);
        Some(NamedTarget {
            name: name.to_owned(),
            target: WeaponTable { table: table?, key: key?, serial: serial?, model: model? },
        })
    };
    targets.is_set().then(|| targets.entries().into_iter().filter_map(read_target).collect())
}

fn read_terminal(terminal: &Setting) -> Option<TerminalConfig> {
    let default = TerminalConfig::default();
    if let Some(is_on) = terminal.switch() {
        return is_on.then_some(default);
    }
    let [command, key, desks, duty] = terminal.fields(["command", "key", "desks", "requireDuty"]);
    let read_word = |setting: &Setting| {
        let word = setting.text(CODE_WIDTH)?.trim_start_matches('/').to_owned();
        let is_plain = word.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
        if is_plain { Some(word) } else { setting.reject("must be one word of letters and digits, or empty.") }
    };
    // A second registration would take one of our own commands over, and open it to everyone.
    let name = read_word(&command).map(|name| name.to_lowercase()).and_then(|name| {
        if name.starts_with("mdt_") {
            command.reject("cannot start with mdt_, as the console's commands do.")
        } else {
            Some(name)
        }
    });
    Some(TerminalConfig {
        command: name.unwrap_or(default.command),
        key: read_word(&key).unwrap_or_default(),
        desks: desks.items().iter().filter_map(read_desk).collect(),
        requires_duty: duty.flag().unwrap_or(default.requires_duty),
    })
}

/// A desk is a position, or a table with one.
fn read_desk(desk: &Setting) -> Option<Desk> {
    const SIZE: [f64; 3] = [1.0; 3];
    if let Some(coords) = desk.as_vector() {
        return Some(Desk { coords, size: SIZE, rotation: 0.0 });
    }
    let [coords, size, rotation] = desk.fields(["coords", "size", "rotation"]);
    let coords = if coords.is_set() { coords.vector() } else { coords.reject("is missing. Add it.") };
    Some(Desk { coords: coords?, size: size.vector().unwrap_or(SIZE), rotation: rotation.number().unwrap_or(0.0) })
}

/// A bridge goes by its short name or by its resource's.
fn read_bridge<T: AsRef<Bridge>>(setting: &Setting, known: &'static [T]) -> BridgeChoice<T> {
    let names_of = |entry: &T| [entry.as_ref().name, entry.as_ref().resource];
    let names: Vec<_> = known.iter().flat_map(names_of).chain(["none"]).collect();
    let Some(chosen) = setting.choice(&names) else { return BridgeChoice::Detect };
    known.iter().find(|entry| names_of(entry).contains(&chosen)).map_or(BridgeChoice::None, BridgeChoice::Named)
}
