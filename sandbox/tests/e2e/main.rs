//! The whole resource in the sandbox: its Lua, its loader, the built module and a real MariaDB.

mod boundary;
mod budgets;
mod concurrency;
mod damage;
mod doctor;
mod exports;
mod faults;
mod frameworks;
mod generated;
mod installation;
mod inventories;
mod migration;
mod mysql8;
mod permissions;
mod plate;
mod releases;
mod reload;
mod server;
mod setadmin;
mod text;
mod undo;
mod unusual;
mod vehicles;
mod weapons;
mod writes;
