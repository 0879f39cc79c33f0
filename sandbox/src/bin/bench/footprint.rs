//! What the resource costs at start, for each player, and when nothing happens.

use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};
use sandbox::{MariaDb, Sandbox, built_checkout, node_binary};

use crate::budget::judge;
use crate::{builder, median, report};

const STARTS: usize = 15;
const PLAYERS: usize = 1_000;
/// In a process of its own, since V8 reuses a module that it has compiled before.
const COLD_START: &str = "
    require('./dist/core.js');
    const bytes = require('node:fs').readFileSync('dist/core.wasm');
    const started = process.hrtime.bigint();
    const core = createCoreBindings();
    core.initSync({ module: new WebAssembly.Module(bytes) });
    core.step(JSON.stringify({ type: 'start', secret: 's' }));
    console.log(String(process.hrtime.bigint() - started));";

fn queries(sandbox: &mut Sandbox, line: &str) -> usize {
    sandbox.reset_stats();
    sandbox.run(line);
    sandbox.stats().queries.len()
}

fn cold_start() -> Result<Duration> {
    let output = Command::new(node_binary()).args(["--eval", COLD_START]).current_dir(built_checkout()?).output()?;
    Ok(Duration::from_nanos(String::from_utf8(output.stdout)?.trim().parse()?))
}

pub fn module_start(_: &MariaDb) -> Result<()> {
    report("dist/core.wasm in KB", std::fs::metadata(built_checkout()?.join("dist/core.wasm"))?.len() / 1000);
    let took = median((0..STARTS).map(|_| cold_start()).collect::<Result<_>>()?);
    report(&format!("compiled and started, median of {STARTS}"), format_args!("{took:.1?}"));
    Ok(())
}

pub fn round_trips(mariadb: &MariaDb) -> Result<()> {
    let mut sandbox = builder(&mariadb.create_database()).boot()?;
    sandbox.run(":join 1 AB12CD34 Maya Reyes police");
    report("round trips of mdt_setadmin", queries(&mut sandbox, "mdt_setadmin AB12CD34 police"));
    report("round trips of a healthy mdt_runmigration", queries(&mut sandbox, "mdt_runmigration"));
    report("queries of a start with a player online", queries(&mut sandbox, ":restart"));
    let lookups = ":lua for _ = 1, 1000 do assert(exports.mdt_admin:hasPermission(1, 'x') and \
                   exports.mdt_admin:getVehicleLabel('adder') == 'Adder') end";
    let counts = (queries(&mut sandbox, lookups), sandbox.stats().js_calls);
    judge("queries and WASM calls of 2,000 lookups (none)", format_args!("{counts:?}"), counts == (0, 0));
    sandbox.run(":drop 1");
    sandbox.run(":wait 301");
    report("nobody online: no thread or timer on either side", sandbox.activity().is_idle());
    ensure!(sandbox.script_errors().is_empty(), "{:?}", sandbox.script_errors());
    Ok(())
}

pub fn players(mariadb: &MariaDb) -> Result<()> {
    let database = mariadb.create_database();
    let mut sandbox = builder(&database).boot()?;
    sandbox.run("mdt_setadmin CHIEF police");
    sandbox.sql(&format!(
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) SELECT CONCAT('P', seq), 1, 1 FROM \
         seq_1_to_{}_step_5",
        2 * PLAYERS
    ));
    report_held(&mut sandbox, "before anyone has joined");
    for (wave, sources) in [1..=PLAYERS, PLAYERS + 1..=2 * PLAYERS].into_iter().enumerate() {
        let join = |source: usize| {
            // Otherwise the runtime's table of callbacks grows to however many await Node's collector.
            if source.is_multiple_of(50) {
                sandbox.memory();
            }
            queries(&mut sandbox, &format!(":join {source} P{source} A B police"))
        };
        let joins = sources.clone().map(join);
        report(&format!("wave {} of {PLAYERS}, a fifth of them staff: queries", wave + 1), joins.sum::<usize>());
        let trips = queries(&mut sandbox, &format!("mdt_setadmin P{} police", sources.end()));
        let stretch = sandbox.stats().longest_stretch.duration;
        report("mdt_setadmin with all online: round trips, longest stretch", format_args!("{trips}, {stretch:.1?}"));
        for source in sources {
            sandbox.run(&format!(":drop {source}"));
        }
        sandbox.run(":wait 301");
        report_held(&mut sandbox, "after all have left");
    }
    Ok(())
}

fn report_held(sandbox: &mut Sandbox, when: &str) {
    let held = sandbox.memory();
    report(&format!("{when}: Lua, WASM (KB)"), format_args!("{:?}", [held.lua_bytes / 1000, held.wasm_bytes / 1000]));
}
