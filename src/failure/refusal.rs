//! The reasons that a player can be told in their own language.

use strum::Display;

/// Why a request is turned down. `Display` gives the words for the console and for other resources, and
/// `rules::terminal::screen` has the locale key of each.
#[derive(Clone, Debug, Display, PartialEq)]
pub enum Refusal {
    #[strum(to_string = "Refused: a player acts only in their own department, with an active record there.")]
    OtherDepartment,
    #[strum(to_string = "Refused: that needs the permission {permission}.")]
    LacksPermission {
        permission: String,
    },
    #[strum(to_string = "Refused: that is for law and judge departments.")]
    KeepsNoRecords,
    #[strum(to_string = "Refused: a player never changes their own rank or status.")]
    OwnRecord,
    #[strum(to_string = "Refused: a player changes only staff and ranks that are junior to their own, and leaves \
                         them junior.")]
    NotSenior,
    #[strum(to_string = "Refused: a player grants only what they hold, and that is not {permission}.")]
    CannotGrant {
        permission: String,
    },
    #[strum(to_string = "Refused: a player gives no grade in the framework that is above their own, and this is \
                         grade {grade}.")]
    GradeTooHigh {
        grade: i64,
    },
    #[strum(to_string = "Refused: {id} is locked out. Only the console can end that, with: mdt_lockout {id} --off")]
    LockedOut {
        id: String,
    },
    /// Something that a menu may still show is not there. The sentence says what.
    #[strum(to_string = "{0}")]
    Gone(String),
    /// The sentence says who is on the staff already.
    #[strum(to_string = "{0}")]
    AlreadyHired(String),
    #[strum(to_string = "The serial {serial} is already registered.")]
    SerialTaken {
        serial: String,
    },
    #[strum(to_string = "Another charge has the code {code}.")]
    CodeTaken {
        code: String,
    },
    #[strum(to_string = "The department has a rank named \"{name}\" already.")]
    RankNameTaken {
        name: String,
    },
    #[strum(to_string = "A department can have {limit} ranks, and {job} has them.")]
    TooManyRanks {
        limit: usize,
        job: String,
    },

    // Only the terminal gives these, so the console never shows them.
    TerminalOff,
    RecordsUnavailable,
    OffDuty,
    JobNotActive {
        job: String,
    },
    SelfLockedOut,
    NotStaff,
    NotActive {
        status: String,
    },
    InOtherJob {
        wanted: String,
    },
}
