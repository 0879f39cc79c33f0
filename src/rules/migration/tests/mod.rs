//! Each case damages a healthy database, and shows what the planner makes of it on MariaDB and on MySQL.
//! `UPDATE_EXPECT=1` refreshes the snapshots.

#![allow(clippy::needless_raw_string_hashes, reason = "a refresh writes every snapshot with them")]

mod columns;
mod database;
mod keys;
mod references;
mod server;
mod tables;

use expect_test::Expect;

use self::database::{Database, MARIADB, MYSQL};
use super::MigrationPlan;

/// The snapshot has one plan if both servers get the same, and otherwise each under its server's name.
#[track_caller]
#[expect(clippy::needless_pass_by_value, reason = "a snapshot is written in place")]
fn check(damage: impl Fn(&mut Database), expected: Expect) {
    let [mariadb, mysql] = [MARIADB, MYSQL].map(|version| {
        let mut database = Database::healthy(version);
        damage(&mut database);
        describe(&database.plan())
    });
    expected.assert_eq(&if mariadb == mysql { mariadb } else { format!("[MariaDB]\n{mariadb}[MySQL]\n{mysql}") });
}

fn describe(plan: &MigrationPlan) -> String {
    let steps = plan.steps.iter().map(|step| (format!("step: {}", step.intent()), step.manual_sql()));
    let findings = plan.findings.iter().map(|finding| {
        (format!("{}: {}", if finding.blocks { "blocked" } else { "note" }, finding.text), finding.remedy.clone())
    });
    let mut lines = Vec::new();
    for (heading, statements) in steps.chain(findings) {
        lines.push(heading);
        lines.extend(statements.iter().map(|statement| format!("  {statement}")));
    }
    if lines.is_empty() { "nothing to do\n".to_owned() } else { lines.join("\n") + "\n" }
}
