use super::DatabaseProblem::{
    Binlog, Conflict, Denied, Incomparable, Locked, Lost, NoDatabase, Other, Schema, Unreachable,
};
use super::{DatabaseError, Failure, Refusal, Saved};

fn error(errno: i64) -> DatabaseError {
    DatabaseError::reported("Oops".into(), Some(errno))
}

fn failed_write(errno: i64, saved: Saved) -> DatabaseError {
    let mut error = error(errno);
    error.saved = Some(saved);
    error
}

#[test]
fn an_errors_number_gives_its_problem_and_the_advice() {
    for (numbers, problem, advice) in [
        (&[1054, 1146, 1265, 1364, 1406][..], Schema, "Run mdt_runmigration"),
        (&[1033, 1812, 1814, 1932], Lost, "Restore ibdata1 or a backup"),
        (&[1046], NoDatabase, "Add the database's name to mysql_connection_string"),
        (&[1665], Binlog, "Set binlog_format=MIXED"),
        (&[1044, 1142, 1143, 1227], Denied, "restart the server after a GRANT"),
        (&[1267, 1270, 1271], Incomparable, "Run mdt_doctor"),
        (&[1205], Locked, "such as a backup or an open editor"),
        (&[1020, 1048, 1062, 1213, 1242, 1467], Conflict, "Try again"),
        (&[-111, 1053, 1158, 1161, 1180, 1317, 1927, 2002, 2013, 4031], Unreachable, "that the database is running"),
        (&[1030, 1064, 1644, 3819, 4025], Other, "Run mdt_doctor"),
    ] {
        for error in numbers.iter().copied().map(error) {
            assert!(error.problem == problem && error.to_string().contains(advice), "{error:?}");
        }
    }
    assert_eq!(DatabaseError::reported("Connection lost".into(), None).problem, Unreachable);
}

#[test]
fn the_storage_engines_number_counts_only_as_a_word_of_its_own() {
    for (errno, reason, is_lost_file, is_leftover) in [
        (1030, "Got error 194 \"Tablespace is missing\"", true, false),
        (1030, "Got error 1940", false, false),
        (1030, "Got error 28 from guns_194", false, false),
        (1812, "", true, false),
        (1932, "", false, false),
        (1005, "Can't create table (errno: 184 \"Tablespace already exists\")", false, true),
        (1005, "Can't create table `fivem_184` (errno: 150)", false, false),
        (1050, "", false, true),
        (1813, "", false, true),
    ] {
        let error = DatabaseError::reported(reason.into(), Some(errno));
        assert_eq!((error.is_lost_file(), error.is_leftover_table()), (is_lost_file, is_leftover), "{error:?}");
    }
}

#[test]
fn the_message_says_what_became_of_the_change() {
    let unknown = "Database error: Oops. It is unknown whether the change was saved; repeating it is safe.";
    let partly = "Database error: Oops. A table is not InnoDB, so the change may be partly saved.";
    for (error, expected) in [
        (error(1146), "Database error: Oops."),
        (failed_write(1146, Saved::No), "Database error: Oops. Nothing was changed."),
        (failed_write(1146, Saved::No).with_rollback(true), "Database error: Oops. Nothing was changed."),
        (failed_write(1146, Saved::Unknown), unknown),
        (failed_write(1146, Saved::MaybeLater), unknown),
        (failed_write(1146, Saved::Partly), partly),
        (failed_write(1146, Saved::No).with_rollback(false), partly),
        (failed_write(1146, Saved::No).with_heading("No charge was added"), "No charge was added: Oops."),
    ] {
        assert_eq!(Failure::from(error).to_string(), format!("{expected} Run mdt_runmigration, then try again."));
    }
}

#[test]
fn only_a_lost_race_or_the_binary_logs_refusal_is_tried_again_and_never_once_partly_saved() {
    for (errno, saved, expected) in [
        (1213, Saved::No, true),
        (1665, Saved::No, true),
        (1213, Saved::Partly, false),
        (1205, Saved::No, false),
        (2013, Saved::Unknown, false),
    ] {
        assert_eq!(failed_write(errno, saved).is_worth_retrying(), expected, "{errno} {saved:?}");
    }
}

#[test]
fn a_refused_value_is_told_from_a_database_that_takes_no_write() {
    for (numbers, expected) in [([1265, 1406, 1267, 1062, 1644], true), ([1146, 1142, 1205, 1932, 2013], false)] {
        assert_eq!(numbers.map(|errno| error(errno).is_about_the_values()), [expected; 5]);
    }
}

#[test]
fn a_command_does_not_advise_running_itself() {
    let message = |errno| Failure::from(error(errno)).with_last_resort(&[Schema]).to_string();
    assert!(message(1146).contains("No command fixes that.") && !message(1146).contains("mdt_runmigration"));
    assert_eq!(message(1205), error(1205).to_string());
}

#[test]
fn a_refusal_names_its_rule() {
    for (refusal, expected) in [
        (Refusal::OtherDepartment, "only in their own department"),
        (Refusal::LacksPermission { permission: "roster.hire".into() }, "needs the permission roster.hire."),
        (Refusal::OwnRecord, "never changes their own"),
        (Refusal::NotSenior, "junior to their own, and leaves them junior."),
        (Refusal::CannotGrant { permission: "*".into() }, "only what they hold, and that is not *."),
        (Refusal::KeepsNoRecords, "for law and judge departments"),
        (Refusal::RankNameTaken { name: "Cadet".into() }, "has a rank named \"Cadet\""),
        (Refusal::Gone("There is no rank 9.".into()), "There is no rank 9."),
    ] {
        let message = Failure::from(refusal).to_string();
        assert!(message.contains(expected), "{message}");
    }
}
