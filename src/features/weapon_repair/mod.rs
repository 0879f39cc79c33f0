//! `mdt_fixweaponmodels`.

mod report;

use self::report::RepairReport;
use crate::failure::{Outcome, fail};
use crate::features::discord::announce;
use crate::host::Console;
use crate::rules::Config;
use crate::rules::schema::tables::WEAPONS;
use crate::rules::weapon_repair::WeaponTable;
use crate::state::State;
use crate::store::weapon_repair::{RepairableTable, damaged_targets};
use crate::store::{self, journal, retry_conflicts};
use crate::text::{excerpt, suggest};

pub struct RepairOptions {
    pub target: Option<String>,
    pub is_dry_run: bool,
    pub wants_all: bool,
}

pub async fn run(state: &'static State, console: &Console, options: RepairOptions) -> Outcome {
    let State { host, tables, labels, .. } = *state;
    let turn = state.queue.console_turn(console).await?;
    let config = store::config::load(host).await;
    config.require("weapons.aliases")?;
    let target = choose_target(&config, options.target.as_deref())?;
    let catalogue = if options.is_dry_run { labels.read(&config).await? } else { labels.reload(&config).await? };
    catalogue.warnings.iter().for_each(|warning| console.warn(warning));

    let own_table = Some(&WEAPONS).filter(|own| own.name == target.table.as_str());
    tables.require_ours(&[&journal::TABLES[..], own_table.as_slice()].concat())?;
    let (table, tally, updated) = retry_conflicts(host, async || {
        console.doing("scanning the weapon rows");
        let table = RepairableTable::inspect(host, target.clone()).await?;
        let tally = table.tally(&catalogue).await?;
        console.doing("updating the weapon rows");
        let updated =
            if options.is_dry_run { 0 } else { table.repair(&tally, |change| announce(state, change)).await? };
        Ok((table, tally, updated))
    })
    .await?;
    drop(turn);

    let report = RepairReport { host: state.host, console, catalogue: &catalogue };
    report.counts(&tally);
    if options.is_dry_run {
        report.preview(&tally).await;
    } else {
        console.say(&format!("Updated {updated} weapon row(s)."));
    }
    if tally.has_more_remaps {
        console.warn("There are more spellings than one run takes. Run it again for the rest.");
    }
    report.unmatched(&table, tally, options.wants_all).await?;
    if options.target.is_none() {
        match damaged_targets(host, &config.targets, &catalogue).await {
            Ok(damaged) => damaged.iter().for_each(|(named, rows)| console.warn(&named.repair_advice(*rows))),
            Err(failure) => console.warn(&format!("The tables in weapons.targets were not looked at. {failure}")),
        }
    }
    Ok(())
}

fn choose_target(config: &Config, name: Option<&str>) -> Outcome<WeaponTable> {
    let Some(name) = name else { return Ok(WeaponTable::own()) };
    config.require(&format!("weapons.targets.{name}"))?;
    if let Some(named) = config.targets.iter().find(|known| known.name.eq_ignore_ascii_case(name)) {
        return Ok(named.target.clone());
    }
    let known: Vec<_> = config.targets.iter().map(|known| known.name.as_str()).collect();
    let hint = if known.is_empty() { "Add it there.".to_owned() } else { suggest(name, &known) };
    fail!("There is no target \"{}\" in weapons.targets of config.lua. {hint}", excerpt(name, 50))
}
