//! An owner who does exactly what the console says, and knows nothing else.

use std::fs;
use std::path::Path;

use sandbox::{Builder, Database, MariaDb};

use crate::server::Server;

const ME: &str = "AB12CD34";
const HEALTHY: &str = "No problems found.";

/// With the owner online as an admin, and nothing for the doctor to find.
pub fn healthy(database: Database, setup: impl FnOnce(Builder) -> Builder) -> Server {
    let mut server = Server::on(database, setup);
    server.run_all(&[&format!(":join 1 {ME} Maya Reyes police"), &format!("mdt_setadmin {ME} police")]);
    server
}

/// Follows the doctor until it finds nothing, and gives all that was printed on the way. `mariadb` is for advice to
/// stop or restart the database.
#[track_caller]
pub fn follow_the_doctor(server: &mut Server, mariadb: Option<&MariaDb>) -> String {
    let mut transcript = String::new();
    for round in 0..4 {
        let report = server.run("mdt_doctor");
        let report: String = report.split_inclusive('\n').filter(|line| !line.contains("] ok: ")).collect();
        assert!(!transcript.contains(&report), "the advice leads in a circle:\n{transcript}");
        transcript += &report;
        if report.contains(HEALTHY) {
            assert!(round > 0, "the doctor missed it:\n{transcript}");
            return transcript;
        }
        for problem in report.split("PROBLEM: ").skip(1) {
            transcript += &follow(server, mariadb, problem);
        }
    }
    panic!("the advice does not lead to health:\n{transcript}");
}

/// `advice` is a line, and what was printed below it.
fn follow(server: &mut Server, mariadb: Option<&MariaDb>, advice: &str) -> String {
    let line = advice.lines().next().unwrap();
    if let Some((files, folder)) =
        between(line, "move ", " to a safe place").and_then(|it| it.split_once(" from the folder "))
    {
        while_stopped(mariadb.unwrap(), || {
            for file in files.split(", ").map(|file| Path::new(folder).join(file)).filter(|file| file.exists()) {
                fs::rename(&file, Path::new(folder).with_file_name(file.file_name().unwrap())).unwrap();
            }
        });
    }
    let items = advice.lines().skip(1).map_while(|line| line.strip_prefix("  - "));
    let mut editor = server.database.connect();
    for statement in items {
        editor.sql(statement);
    }
    if advice.to_lowercase().contains("restart the server, or the database") {
        while_stopped(mariadb.unwrap(), || {});
    }
    let Some(command) = command_in(line) else { return String::new() };
    let output = server.run(&command.replace("<identifier>", ME).replace("<job>", "police"));
    // A command that could not finish has advice of its own.
    let further = output.find("Could not create ").map(|start| follow(server, mariadb, &output[start..]));
    format!("> {command}\n{output}{}", further.unwrap_or_default())
}

fn command_in(line: &str) -> Option<&str> {
    if let Some((_, command)) = line.split_once("Run: ").or(line.split_once("copy its charges with: ")) {
        return Some(command);
    }
    let mut words = line.rsplit(' ').map(|word| word.trim_end_matches(['.', ':', ',']));
    words.find(|word| word.starts_with("mdt_") && *word != "mdt_admin")
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

pub fn while_stopped(mariadb: &MariaDb, work: impl FnOnce()) {
    mariadb.stop().unwrap();
    work();
    mariadb.start_again().unwrap();
}
