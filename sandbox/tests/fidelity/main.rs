//! Holds the sandbox to what it claims: FXServer's behaviour, faults included, and its own command line.
//!
//! These tests run small resources of their own, never the product.

mod cli;
mod console;
mod frameworks;
mod javascript;
mod measuring;
mod ox_lib;
mod oxmysql;
mod players;
mod resources;
mod scheduler;
mod serialisation;

use sandbox::{Builder, MariaDb, Sandbox};

const MANIFEST: &str = "fx_version 'cerulean'
shared_script '@ox_lib/init.lua'
server_scripts { 'server.js', '@oxmysql/lib/MySQL.lua', 'server.lua' }
client_script 'client.lua'
";

const JOIN: &str = ":join 1 license:abc Maya Reyes police";

/// A server whose `mdt_admin` has an empty server.js, server.lua and client.lua.
fn blank_on(database_url: &str) -> Builder {
    let builder = Sandbox::builder(database_url).reusing_node().framework("none").inventory("none").empty_resource();
    let builder = builder.convar("mysql_slow_query_warning", "600000").write_file("fxmanifest.lua", MANIFEST);
    ["server.js", "server.lua", "client.lua"].iter().fold(builder, |builder, file| builder.write_file(file, ""))
}

fn blank() -> Builder {
    blank_on(MariaDb::shared().create_database().url())
}

fn boot_with(files: &[(&str, &str)]) -> Sandbox {
    files.iter().fold(blank(), |builder, (file, text)| builder.write_file(file, *text)).boot().unwrap()
}

/// Runs a line, and compares its output with `expected` and a line break.
#[track_caller]
fn check(sandbox: &mut Sandbox, line: &str, expected: &str) {
    assert_eq!(sandbox.run(line).trim_end_matches('\n'), expected, "{line}");
}

#[track_caller]
fn check_contains(sandbox: &mut Sandbox, line: &str, fragment: &str) {
    let output = sandbox.run(line);
    assert!(output.contains(fragment), "{line}\nprinted:\n{output}\nwithout: {fragment}");
}
