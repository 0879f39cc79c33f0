//! Seeded sequences on each framework: a short form of the model test in `rules/link/tests/laws.rs`.

use fastrand::Rng;

use crate::jobs::{live_job, set_saved_job};
use crate::link::{on_each_framework, post};
use crate::server::Server;

const STEPS: usize = 25;
const RANKS: [&str; 4] = ["Officer", "Sergeant", "Lieutenant", "Chief"];

/// One character, who is player 3 when they are online.
struct Officer<'a> {
    server: &'a mut Server,
    framework: &'a str,
    id: &'a str,
    is_online: bool,
}

impl Officer<'_> {
    fn run(&mut self, line: &str) {
        println!("> {line}\n{}", self.server.run(&line.replace('#', self.id)));
    }

    /// Their job once they are online.
    fn job(&mut self) -> String {
        if !std::mem::replace(&mut self.is_online, true) {
            self.run(":join 3 # Zoë Müller -");
        }
        self.run(":wait 10");
        live_job(self.server, self.framework, 3)
    }

    /// Sometimes they leave, or the server crashes.
    fn disturb(&mut self, random: &mut Rng) {
        match random.u8(..12) {
            0 => self.server.crash_and_boot(|builder| builder.framework(self.framework)),
            1..5 if self.is_online => self.run(":drop 3"),
            _ => return,
        }
        self.is_online = false;
    }

    /// Lets the framework save, so that the next step starts from two sides that agree.
    fn rest(&mut self) -> String {
        self.job();
        self.run(":wait 661");
        self.job()
    }

    fn step(&mut self, random: &mut Rng) {
        let (had, place, last) = (self.rest(), random.usize(..RANKS.len()), self.server.last_change());
        let (rank, job) = (RANKS[place], format!("police:{}", place + 1));
        self.disturb(random);
        let wanted = match random.u8(..6) {
            0 => self.ours(&format!("mdt_setrank # police {rank}"), job),
            1 if !had.is_empty() => self.ours("mdt_setstatus # police fired", String::new()),
            2 if !had.is_empty() => self.ours("mdt_setstatus # police suspended", had.clone()),
            3 if had.is_empty() => return self.boss(&job, Some(rank)),
            3 => return self.boss("unemployed", None),
            4 if !had.is_empty() => return self.boss(&job, Some(rank)),
            _ => self.ours("mdt_syncroster police", had.clone()),
        };
        self.disturb(random);
        assert_eq!(self.job(), wanted);
        let entry =
            self.server.value(&format!("SELECT id FROM vx_mdt_history WHERE id > {last} AND command LIKE 'mdt_set%'"));
        if random.bool() && !entry.is_empty() {
            self.run(&format!("mdt_undo {entry}"));
            assert_eq!(self.job(), had);
        }
    }

    fn ours(&mut self, line: &str, wanted: String) -> String {
        self.run(line);
        wanted
    }

    fn boss(&mut self, job: &str, rank: Option<&str>) {
        if self.is_online {
            self.run(&format!(":job 3 {job}"));
        } else {
            set_saved_job(self.server, self.framework, self.id, job);
        }
        let now = self.job();
        // Under ox_core a group from the table is not active, and a firing of someone who is away waits for one return.
        if !(now.is_empty() && self.framework == "ox" && post(self.server, self.id).ends_with("fired")) {
            assert_eq!(now, job.replace("unemployed", ""));
            assert!(rank.is_none_or(|rank| post(self.server, self.id).starts_with(rank)));
        }
    }
}

#[test]
fn every_decision_holds_and_a_rollback_gives_back_the_first_state() {
    on_each_framework(|server, framework, [_, _, id, _]| {
        server.run_all(&[":wait 601", ":drop 1", ":drop 2", ":drop 4"]);
        let (rows, first) = (server.roster_rows(), server.last_change().parse::<u32>().unwrap() + 1);
        let mut random = Rng::with_seed(framework.bytes().map(u64::from).sum());
        let mut officer = Officer { server, framework, id, is_online: false };
        (0..STEPS).for_each(|_| officer.step(&mut random));
        officer.run(&format!("mdt_rollback police {first}"));
        assert_eq!((officer.rest(), officer.server.roster_rows()), ("police:1".into(), rows));
    });
}
