//! The settings of `config.lua`, their defaults, and what a mistake in them switches off.

use super::bridges::{BridgeChoice, Framework, Inventory};
use crate::failure::Outcome;
use crate::rules::roster::department::DepartmentType;
use crate::rules::weapon_repair::WeaponTable;
use crate::text::{quoted_if_spaced, same_ignoring_case};

pub struct Config {
    pub departments: Vec<DepartmentConfig>,
    pub vehicle_ttl_seconds: i64,
    pub min_vehicles: usize,
    pub auto_register: bool,
    pub aliases: Vec<Alias>,
    pub targets: Vec<NamedTarget>,
    pub framework: BridgeChoice<Framework>,
    pub inventory: BridgeChoice<Inventory>,
    pub framework_columns: Option<bool>,
    pub export_allowlist: Vec<String>,
    /// The terminal's settings, or `None` if it is turned off.
    pub terminal: Option<TerminalConfig>,
    pub problems: Vec<ConfigProblem>,
}

#[derive(Clone, PartialEq)]
pub struct TerminalConfig {
    /// The chat command that opens the terminal. It is empty if there is none, and so is `key`.
    pub command: String,
    pub key: String,
    pub desks: Vec<Desk>,
    pub requires_duty: bool,
}

/// A place in the world where the terminal opens, measured in metres and degrees.
#[derive(Clone, PartialEq)]
pub struct Desk {
    pub coords: [f64; 3],
    pub size: [f64; 3],
    pub rotation: f64,
}

impl Default for TerminalConfig {
    fn default() -> Self {
        Self { command: "mdtmenu".into(), key: String::new(), desks: Vec::new(), requires_duty: false }
    }
}

/// What a department starts with.
#[derive(Clone)]
pub struct DepartmentConfig {
    pub job: String,
    pub kind: DepartmentType,
    pub title: String,
    pub reports: Vec<TitledText>,
    pub licenses: Vec<TitledText>,
}

#[derive(Clone)]
pub struct TitledText {
    pub title: String,
    pub body: String,
}

pub struct Alias {
    pub label: String,
    /// The weapon's hash name, in lower case.
    pub model: String,
}

pub struct NamedTarget {
    pub name: String,
    pub target: WeaponTable,
}

impl NamedTarget {
    pub fn repair_advice(&self, rows: i64) -> String {
        format!(
            "{rows} row(s) of {} hold a label instead of a hash name. Run: mdt_fixweaponmodels --target {}",
            self.target.table,
            quoted_if_spaced(&self.name)
        )
    }
}

pub struct ConfigProblem {
    /// The dotted keys, in lower case, whose values cannot be trusted. An empty one is the whole file.
    pub affected_keys: Vec<String>,
    pub text: String,
}

impl Default for Config {
    fn default() -> Self {
        let department = |job: &str, kind, title: &str| DepartmentConfig {
            job: job.into(),
            kind,
            title: title.into(),
            reports: Vec::new(),
            licenses: Vec::new(),
        };
        Self {
            departments: vec![
                department("ambulance", DepartmentType::Ems, "Emergency Medical Services"),
                department("bcso", DepartmentType::Law, "Blaine County Sheriff's Office"),
                department("police", DepartmentType::Law, "Los Santos Police Department"),
            ],
            vehicle_ttl_seconds: 432_000,
            min_vehicles: 100,
            auto_register: true,
            aliases: Vec::new(),
            targets: vec![NamedTarget {
                name: "ps-mdt".into(),
                target: WeaponTable::fixed("mdt_weapons", "weaponModel"),
            }],
            framework: BridgeChoice::Detect,
            inventory: BridgeChoice::Detect,
            framework_columns: None,
            export_allowlist: Vec::new(),
            terminal: Some(TerminalConfig::default()),
            problems: Vec::new(),
        }
    }
}

impl Config {
    pub fn unreadable(reason: String) -> Self {
        Self { problems: vec![ConfigProblem { affected_keys: vec![String::new()], text: reason }], ..Self::default() }
    }

    pub fn is_unreadable(&self) -> bool {
        self.problems.iter().any(|problem| problem.affected_keys.iter().any(String::is_empty))
    }

    /// Fails if a mistake in the file affects `key`. Call it before work that must not fall back on a default.
    pub fn require(&self, key: &str) -> Outcome {
        let is_within = |inner: &str, outer: &str| {
            outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let key = key.to_lowercase();
        let overlaps = |affected: &String| is_within(&key, affected) || is_within(affected, &key);
        match self.problems.iter().find(|problem| problem.affected_keys.iter().any(overlaps)) {
            Some(problem) => Err(problem.text.clone().into()),
            None => Ok(()),
        }
    }

    /// The keys whose values differ in `newer`, among those that take effect only on a reload.
    pub fn changes_in(&self, newer: &Self) -> Vec<&'static str> {
        let keys = [
            ("vehicleCache.ttlSeconds", self.vehicle_ttl_seconds != newer.vehicle_ttl_seconds),
            ("weapons.autoRegister", self.wants_purchases_registered() != newer.wants_purchases_registered()),
            ("bridges.framework", self.framework.setting() != newer.framework.setting()),
            ("bridges.inventory", self.inventory.setting() != newer.inventory.setting()),
            ("exportAllowlist", self.export_allowlist != newer.export_allowlist),
            ("terminal", self.terminal() != newer.terminal()),
        ];
        keys.into_iter().filter(|(_, differs)| *differs).map(|(key, _)| key).collect()
    }

    /// Whether the owner wants generated columns. It is `None` if that is unset, or a mistake leaves it unclear.
    pub fn wants_framework_columns(&self) -> Option<bool> {
        self.framework_columns.filter(|_| self.require("migration").is_ok())
    }

    pub fn wants_purchases_registered(&self) -> bool {
        self.auto_register && self.require("weapons.autoRegister").is_ok()
    }

    /// The terminal's settings, if it is on. A mistake that could be hiding `terminal = false` leaves it off.
    pub fn terminal(&self) -> Option<&TerminalConfig> {
        self.terminal.as_ref().filter(|_| self.require("terminal.command").is_ok())
    }

    pub fn requires_duty(&self) -> bool {
        self.terminal.as_ref().is_some_and(|terminal| terminal.requires_duty)
            || self.require("terminal.requireDuty").is_err()
    }

    pub fn is_law(&self, job: &str) -> bool {
        self.department(job).is_some_and(|department| department.kind == DepartmentType::Law)
            && self.require(&format!("departments.{job}.type")).is_ok()
    }

    pub fn department(&self, job: &str) -> Option<&DepartmentConfig> {
        self.departments.iter().find(|department| same_ignoring_case(&department.job, job))
    }
}
