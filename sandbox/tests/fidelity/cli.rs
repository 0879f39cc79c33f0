use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use sandbox::MariaDb;
use tempfile::TempDir;

const SERVER: &str = "
MySQL.ready(function()
    MySQL.query.await('CREATE TABLE IF NOT EXISTS vx_mdt_weapons (serial TEXT, model TEXT, owner TEXT)')
end)
RegisterCommand('count', function()
    local runs = (tonumber(GetResourceKvpString('runs')) or 0) + 1
    SetResourceKvp('runs', tostring(runs))
    Wait(3000)
    print(('^2run %d of %s: %d rows^7'):format(runs, GetCurrentResourceName(),
        MySQL.scalar.await('SELECT COUNT(*) FROM vx_mdt_weapons')))
end, true)";

/// A folder to type the command in, with a resource in `mine/` and the sandbox's temporary files in `tmp/`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for name in ["mine", "tmp"] {
            fs::create_dir(folder.path().join(name)).unwrap();
        }
        let manifest = "fx_version 'cerulean'\nserver_scripts { '@oxmysql/lib/MySQL.lua', 'server.lua' }";
        fs::write(folder.path().join("mine/fxmanifest.lua"), manifest).unwrap();
        fs::write(folder.path().join("mine/server.lua"), SERVER).unwrap();
        Self(folder)
    }

    fn command(&self, flags: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sandbox"));
        command.args(["--resource", "mine"]).args(flags).current_dir(&self.0).env("TMPDIR", self.0.path().join("tmp"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, flags: &[&str], input: &str) -> Output {
        let mut child = self.command(flags).spawn().unwrap();
        // A sandbox that refuses its flags does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    fn is_tidy(&self) -> bool {
        fs::read_dir(self.0.path().join("tmp")).unwrap().next().is_none()
    }
}

#[track_caller]
fn assert_prints(output: &Output, succeeds: bool, fragments: &[&str]) {
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert_eq!(output.status.success(), succeeds, "{stdout}{stderr}");
    assert!(fragments.iter().all(|fragment| stdout.contains(fragment)), "{stdout}{stderr}");
    assert!(!stdout.contains('\x1b') && !stdout.contains("Things to type"), "{stdout}");
}

#[test]
fn piped_lines_run_on_sample_data_and_leave_nothing() {
    let desk = Desk::new();
    let input = "count\r\n\n:sql SELECT citizenid, NULL AS nothing FROM players ORDER BY 1\n:sql SELEC\n:drop 4\n:nope";
    let expected = [
        "run 1 of mdt_admin: 184 rows\n",
        "citizenid | nothing\nAB12CD34  | NULL\n",
        "ERROR 1064",
        "[sandbox] Player 4 is not connected.",
        "[sandbox] There is no line :nope.",
    ];
    assert_prints(&desk.pipe(&[], input), true, &expected);
    assert!(desk.is_tidy());
}

#[test]
fn an_uncaught_error_fails_the_run_without_ending_it() {
    let database = MariaDb::shared().create_database();
    let output = Desk::new().pipe(&["--db", database.url()], ":lua error('oops')\n:lua 6 * 7\n");
    assert_prints(&output, false, &["SCRIPT ERROR: line:1: oops", "42"]);
}

#[test]
fn a_crash_ends_the_run_at_once_and_well() {
    let database = MariaDb::shared().create_database();
    let desk = Desk::new();
    let input = ":join 1 A Maya Reyes police:1\n:job 1 taxi\n:lua error('oops')\n:crash\n:lua 'still ' .. 'here'\n";
    let flags = ["--db", database.url(), "--framework", "qb"];
    let output = desk.pipe(&flags, input);
    assert_prints(&output, true, &["oops"]);
    assert!(!String::from_utf8_lossy(&output.stdout).contains("still here") && desk.is_tidy(), "{output:?}");

    let input = ":join 1 A Maya Reyes -\n:lua 'job', exports['qb-core']:GetPlayer(1).PlayerData.job.name\n";
    assert_prints(&desk.pipe(&flags, input), true, &["job\tpolice"]);
}

#[test]
fn a_given_database_gets_the_frameworks_tables_and_no_rows() {
    let server = MariaDb::shared();
    let desk = Desk::new();
    let database = server.create_database();
    let name = database.name();
    database.connect().sql(&format!(
        "GRANT ALL ON {name}.* TO awkward@'127.0.0.1' IDENTIFIED BY 'p@ss%40;'; CREATE USER bare@'127.0.0.1';
        GRANT ALL ON {name}.* TO bare@'127.0.0.1'"
    ));

    for (run, account) in (1..).zip(["awkward:p@ss%40;", "bare:", "bare"]) {
        let url = format!("mysql://{account}@{}{name}", server.url().rsplit_once('@').unwrap().1);
        let flags = ["--db", &url, "--framework", "esx", "--inventory", "jaksam", "--kvp", "kvp.json"];
        let expected = ["Started resource jaksam_inventory", &format!("run {run} of mdt_admin: 0 rows")];
        assert_prints(&desk.pipe(&flags, "count\n"), true, &expected);
    }
    assert!(database.connect().sql("SELECT * FROM owned_vehicles").is_empty());
}

#[test]
fn wrong_flags_fail_with_the_reason() {
    let desk = Desk::new();
    let server = MariaDb::shared();
    let database = server.create_database();
    let absent = server.url() + "absent";
    for (flags, reason) in [
        (["--db", "localhost"].as_slice(), "looks like mysql://"),
        (&["--db", &absent], "Unknown database 'absent'"),
        (&["--db", database.url(), "--framework", "vrp"], "choose qbx, qb, esx, ox or none"),
        (&["--db", database.url(), "--kvp", "mine/server.lua"], "is not a KVP file"),
    ] {
        let output = desk.pipe(flags, "");
        assert_prints(&output, false, &[]);
        assert!(String::from_utf8_lossy(&output.stderr).contains(reason), "{output:?}");
    }
    assert!(desk.is_tidy());
}

#[test]
fn nothing_outlives_an_interrupted_or_killed_sandbox() {
    // Ctrl-C signals the whole process group, and SIGKILL leaves no chance to clean up.
    for kill in ["kill -s INT -- -$0", "kill -s KILL $0"] {
        let desk = Desk::new();
        let mut child = desk.command(&["--framework", "none"]).process_group(0).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        writeln!(input, ":lua 'port', MySQL.scalar.await('SELECT @@port')").unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        let port: u16 = lines.find_map(|line| line.strip_prefix("port\t")?.parse().ok()).unwrap();

        assert!(Command::new("sh").args(["-c", kill, &child.id().to_string()]).status().unwrap().success());
        // Closed as well, because a process started in the background inherits an ignored SIGINT.
        drop(input);
        // Node shares the sandbox's standard error, so this also waits for Node to end.
        child.wait_with_output().unwrap();
        let becomes_tidy = (0..1200).any(|_| {
            thread::sleep(Duration::from_millis(50));
            desk.is_tidy()
        });
        assert!(becomes_tidy && TcpStream::connect(("127.0.0.1", port)).is_err(), "{kill}");
    }
}
