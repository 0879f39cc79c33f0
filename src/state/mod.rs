//! What is remembered between inputs. Each part lives as long as the module and knows only the parts that it needs. No
//! `RefCell` borrow is held across an `await`.

pub mod backlog;
pub mod bridges;
pub mod catalogue;
pub mod online;
mod queue;
pub mod screens;
pub mod settings;
pub mod tables;
pub mod vehicles;
mod webhook;

use self::backlog::Backlog;
use self::bridges::Bridges;
use self::catalogue::WeaponLabels;
use self::online::Online;
pub use self::online::warn_if_stale;
pub use self::queue::Turn;
use self::queue::WriteQueue;
use self::screens::Screens;
use self::settings::Settings;
use self::tables::Tables;
use self::vehicles::VehicleCache;
use self::webhook::Webhook;
use crate::host::Host;

/// All the parts. A feature is given this, and reaches each part from here.
pub struct State {
    pub host: &'static Host,
    pub settings: &'static Settings,
    pub tables: &'static Tables,
    pub queue: &'static WriteQueue,
    pub bridges: &'static Bridges,
    pub online: &'static Online,
    pub labels: &'static WeaponLabels,
    pub vehicles: &'static VehicleCache,
    pub backlog: &'static Backlog,
    pub screens: &'static Screens,
    pub webhook: &'static Webhook,
}

impl State {
    pub fn new(host: Host) -> &'static Self {
        fn keep<T>(part: T) -> &'static T {
            Box::leak(Box::new(part))
        }
        let host = keep(host);
        let settings = keep(Settings::new(host));
        let tables = keep(Tables::default());
        let bridges = keep(Bridges::new(host, settings, tables));
        keep(Self {
            host,
            settings,
            tables,
            queue: keep(WriteQueue::new(host)),
            bridges,
            online: keep(Online::new(host, settings, tables, bridges)),
            labels: keep(WeaponLabels::new(host, bridges)),
            vehicles: keep(VehicleCache::new(host, settings)),
            backlog: keep(Backlog::new(host)),
            screens: keep(Screens::new(host)),
            webhook: keep(Webhook::default()),
        })
    }
}
