//! What somebody asks for, a module each. A job reads, asks the rules, writes and reports, from top to bottom.

pub mod boundary;
pub mod change;
pub mod commit;
pub mod doctor;
pub mod history;
pub mod identify;
pub mod link;
pub mod listing;
pub mod lockout;
pub mod lookups;
pub mod members;
pub mod migration;
pub mod plate;
pub mod purchases;
pub mod registration;
pub mod reload;
pub mod repair;
pub mod retirement;
pub mod roster;
pub mod setadmin;
pub mod startup;
pub mod terminal;
pub mod undo;
pub mod vehicles;
