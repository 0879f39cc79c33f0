//! The link's laws, held by the shipped module in seeded sequences on each framework. There are two departments, a
//! player with two characters, scripts that remember jobs, grades that move, crashes and late answers.
//!
//! A job is spelt with its grade's name, as in `police:Sergeant`, so every comparison also holds law 10.

use std::time::Duration;

use fastrand::Rng;
use sandbox::{Builder, Fault};

use crate::jobs::{live_job, saved_job, set_grades, set_saved_job, with_player};
use crate::link::FRAMEWORKS;
use crate::server::Server;

const STEPS: usize = 20;
const JOBS: [&str; 2] = ["police", "bcso"];
const ACCOUNT: &str = "abcdef12";
/// A fight without end would keep the sandbox busy for ever, so this stops the resource instead.
const WATCHDOG: &str = ":lua ENTRIES = 0 AddEventHandler('mdt_admin:changed', function() ENTRIES = ENTRIES + 1 if \
                        ENTRIES == 30 then print('IT DOES NOT SETTLE') ExecuteCommand('stop mdt_admin') end end)";

/// Player 1 is an inspector, who may change ranks and has the grade Sergeant. Player 2 plays one of `ids`.
struct Town {
    server: Server,
    random: Rng,
    framework: &'static str,
    inspector: &'static str,
    ids: [String; 2],
    /// The character whom this step is about, and whether they are loaded.
    id: String,
    is_online: bool,
    police_grades: Vec<String>,
    is_locked_out: bool,
    /// What has been printed in this step.
    printed: String,
}

/// Running the server.
impl Town {
    fn new(framework: &'static str, inspector: &'static str, seed: u64) -> Self {
        let ids =
            [1, 2].map(|slot| if framework == "esx" { format!("char{slot}:{ACCOUNT}") } else { format!("XY{slot}") });
        let police_grades = ["Recruit", "Officer", "Sergeant", "Lieutenant", "Chief"].map(str::to_owned).to_vec();
        let mut town = Self {
            server: Server::with(|builder| setup(builder, framework, &police_grades)),
            random: Rng::with_seed(seed),
            framework,
            inspector,
            id: ids[0].clone(),
            ids,
            is_online: false,
            police_grades,
            is_locked_out: false,
            printed: String::new(),
        };
        town.server.run_all(&[
            &format!(":character {inspector} Maya Reyes police:2"),
            &format!(":character {} Tom Okafor police:3 {ACCOUNT}", town.ids[0]),
            &format!(":character {} Ben Okafor unemployed {ACCOUNT}", town.ids[1]),
            "mdt_syncroster police",
            "mdt_syncroster bcso",
            "mdt_editrank police Inspector --create --priority 90 --grant roster.*,records.view",
            &format!("mdt_setrank {inspector} police Inspector"),
        ]);
        town.start_scripts();
        town
    }

    fn start_scripts(&mut self) {
        self.server.run_all(&[":start job_scripts", WATCHDOG, &format!(":join 1 {} Maya Reyes -", self.inspector)]);
        self.is_online = false;
    }

    /// Runs lines in one tick. `#` is the character. Now and then, one of the database's answers is 3 seconds late.
    fn run(&mut self, lines: &[&str]) {
        if self.server.pending_faults() == 0 && self.random.u8(..4) == 0 {
            self.server.inject_after(self.random.usize(..20), Fault::HoldAnswer, "");
        }
        let may_be_late = self.server.pending_faults() > 0;
        self.server.run(":lua ENTRIES = 0");
        for line in lines {
            self.server.start(&line.replace('#', &self.id));
        }
        let mut output = self.server.finish();
        if may_be_late && self.server.pending_faults() == 0 {
            output += &self.server.wait(Duration::from_secs(3));
            self.server.release();
            output += &self.server.finish();
        }
        println!("> {lines:?}\n{output}");
        assert!(!output.contains("IT DOES NOT SETTLE"), "law 9");
        self.printed += &output;
    }

    /// Lets time pass, with no answer held back for longer than it would be in [`Self::run`].
    fn wait(&mut self, seconds: u64) {
        for _ in 0..seconds.div_ceil(5) {
            self.printed += &self.server.wait(Duration::from_secs(5));
            self.server.release();
        }
        self.run(&[]);
    }

    fn join(&mut self) {
        if !std::mem::replace(&mut self.is_online, true) {
            let name = if self.id == self.ids[0] { "Tom" } else { "Ben" };
            self.run(&[&format!(":join 2 # {name} Okafor - {ACCOUNT}")]);
        }
    }

    fn leave(&mut self) {
        if std::mem::take(&mut self.is_online) {
            self.run(&[":drop 2"]);
        }
    }

    /// Something that must not change where the character ends up.
    fn disturb(&mut self) {
        match self.random.u8(..14) {
            0 => {
                println!("> crash");
                self.server.crash_and_boot(|builder| setup(builder, self.framework, &self.police_grades));
                self.start_scripts();
            }
            1 => self.run(&[":restart"]),
            2 if self.police_grades.len() < 8 => self.insert_a_grade(),
            3..7 => self.leave(),
            7..11 => self.join(),
            _ => {}
        }
    }

    /// The owner adds a grade while nobody is online, moves everyone to their new number, and perhaps runs a sync.
    fn insert_a_grade(&mut self) {
        self.wait(10);
        self.leave();
        self.run(&[":drop 1"]);
        let place = self.random.usize(1..self.police_grades.len());
        self.police_grades.insert(place, format!("New{}", self.police_grades.len()));
        println!("> grades {:?}", self.police_grades);
        set_grades(
            &mut self.server,
            self.framework,
            "police",
            &self.police_grades.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        for id in self.ids.iter().map(String::as_str).chain([self.inspector]) {
            let grade = saved_job(&self.server, self.framework, id)
                .strip_prefix("police:")
                .map(|grade| grade.parse::<usize>().unwrap());
            if let Some(grade) = grade.filter(|grade| *grade >= place) {
                set_saved_job(&self.server, self.framework, id, &format!("police:{}", grade + 1));
            }
        }
        self.run(&["mdt_syncroster police"]);
        self.run(&[&format!(":join 1 {} Maya Reyes -", self.inspector)]);
    }

    fn grades_of(&self, job: &str) -> Vec<String> {
        if job == "police" {
            self.police_grades.clone()
        } else {
            ["Recruit", "Deputy", "Sheriff"].map(str::to_owned).to_vec()
        }
    }

    fn with_name(&self, numbered: &str) -> String {
        let Some((job, grade)) = numbered.split_once(':') else { return String::new() };
        format!("{job}:{}", self.grades_of(job)[grade.parse::<usize>().unwrap()])
    }

    /// Any grade but 0, which `ox_core` lacks, as its number and its name.
    fn any_grade(&mut self, job: &str) -> (usize, String) {
        let grades = self.grades_of(job);
        let grade = self.random.usize(1..grades.len());
        (grade, grades[grade].clone())
    }

    /// Their rank's name and their status.
    fn record(&self, job: &str) -> Option<(String, String)> {
        let row = self.server.value(&format!(
            "SELECT r.name, status FROM vx_mdt_staff s JOIN vx_mdt_departments d ON d.id = s.department_id LEFT JOIN \
             vx_mdt_ranks r ON r.id = rank_id WHERE identifier = '{}' AND job = '{job}'",
            self.id
        ));
        row.split_once('|').map(|(rank, status)| (rank.to_owned(), status.to_owned()))
    }

    fn is_fired(&self, job: &str) -> bool {
        self.record(job).is_some_and(|(_, status)| status == "fired")
    }

    fn is_barred(&self, job: &str) -> bool {
        self.is_locked_out || self.is_fired(job)
    }

    /// How many changes of the framework's a department has copied since that entry.
    fn taken_in(&self, job: &str, since: &str) -> usize {
        let query = format!(
            "SELECT h.id FROM vx_mdt_history h JOIN vx_mdt_departments d ON d.id = department_id WHERE command = 'job \
             change' AND job = '{job}' AND h.id > {since}"
        );
        self.server.rows(&query).len()
    }
}

/// The laws.
impl Town {
    /// Lets everything come to rest, checks what must hold then, and gives their job. They end up saved and offline.
    fn rest(&mut self) -> String {
        self.join();
        self.wait(10);
        let numbered = live_job(&mut self.server, self.framework, 2);
        let last = self.server.last_change();
        self.wait(65);
        let later = (live_job(&mut self.server, self.framework, 2), self.server.last_change());
        assert_eq!(later, (numbered.clone(), last), "law 9");
        let held = self.with_name(&numbered);
        for job in JOBS {
            let grade = held.strip_prefix(&format!("{job}:"));
            assert!(grade.is_none() || !self.is_barred(job), "law 2: {held}");
            let journalled = self.server.value(&format!(
                "SELECT grade_after IS NOT NULL FROM vx_mdt_history_jobs j JOIN vx_mdt_departments d ON d.id = \
                 department_id WHERE character_id = '{}' AND job = '{job}' ORDER BY j.id DESC LIMIT 1",
                self.id
            ));
            assert!(journalled.is_empty() || (journalled == "1") == grade.is_some(), "law 4: {job}");
            assert!(grade.is_none() || self.record(job).unzip().0.as_deref() == grade, "laws 6 and 8: {held}");
        }
        assert!(!self.is_locked_out || self.server.lua("mdt:isOfficer(2)") == "false");
        self.leave();
        assert_eq!(saved_job(&self.server, self.framework, &self.id), numbered, "law 3");
        held
    }

    /// A change made here holds, whatever comes between, and is no news when it arrives. Its undo puts the job back.
    fn change_here(&mut self, job: &str, line: &str, had: &str, wanted: &str) {
        self.disturb();
        let before = self.server.last_change();
        self.run(&[line]);
        let entry = self.server.value(&format!(
            "SELECT MIN(id) FROM vx_mdt_history WHERE id > {before} AND via IN ('console', 'sandbox')"
        ));
        self.disturb();
        assert_eq!(self.rest(), wanted, "laws 1 and 3");
        assert_eq!(self.taken_in(job, &before), 0, "law 11");
        if entry != "NULL" && self.random.bool() {
            self.disturb();
            self.run(&[&format!("mdt_undo {entry}")]);
            assert_eq!(self.rest(), had, "law 5");
        }
    }

    /// A job from outside is the newest decision, unless they are barred from it. They then keep what they had.
    fn expect_from_outside(&mut self, given: &str, had: &str, fired_before: [bool; 2]) {
        let given = self.with_name(given);
        let is_barred = self.is_barred(given.split(':').next().unwrap());
        assert_eq!(self.rest(), if is_barred { had } else { &given }, "law 2");
        assert_eq!(JOBS.map(|job| self.is_fired(job)), fired_before, "law 2");
    }

    fn step(&mut self) {
        self.id = self.random.choice(self.ids.clone()).unwrap();
        let had = self.with_name(&saved_job(&self.server, self.framework, &self.id));
        let had = if self.is_locked_out { self.rest() } else { had };
        let job = self.random.choice(JOBS).unwrap();
        let (grade, rank) = self.any_grade(job);
        let has_job = had.starts_with(job);
        let fired = JOBS.map(|job| self.is_fired(job));
        self.printed.clear();
        println!("\n== {} has {had:?}", self.id);
        match self.random.u8(..12) {
            // ox_core refuses a second group, and a lockout refuses a hire.
            0..2 if !self.is_locked_out && (has_job || had.is_empty() || self.framework != "ox") => {
                self.change_here(job, &format!("mdt_setrank # {job} {rank}"), &had, &format!("{job}:{rank}"));
            }
            2..4 if self.record(job).is_some() => {
                self.change_here(job, &format!("mdt_setstatus # {job} fired"), &had, if has_job { "" } else { &had });
            }
            4 if had.starts_with("police") => self.regrade_by_the_inspector(&had),
            5 => self.toggle_the_lockout(&had),
            6 => {
                self.join();
                self.run(&[&format!("multijob 2 {job}")]);
                let taken =
                    self.printed.split_once("Takes ").map(|(_, rest)| rest.split_once('.').unwrap().0.to_owned());
                self.expect_from_outside(
                    &taken.unwrap_or(saved_job(&self.server, self.framework, &self.id)),
                    &had,
                    fired,
                );
            }
            7 => {
                let delay = self.random.choice([0, 50, 3_000]).unwrap();
                self.run(&[&format!("discordrole 2 {job}:{grade} {delay}")]);
                self.join();
                self.run(&["discordrole 2"]);
                self.expect_from_outside(&format!("{job}:{grade}"), &had, fired);
            }
            8 if self.is_barred(job) => self.fight(&format!("{job}:{grade}"), &had, fired),
            9 if has_job && self.framework.starts_with("qb") => self.set_callsigns(job),
            _ => self.give_both_jobs(&had, fired),
        }
    }

    /// A player gives no grade above their own. One that is taken away and comes back is news.
    fn regrade_by_the_inspector(&mut self, had: &str) {
        let (grade, rank) = self.any_grade("police");
        let place_of = |name: &str| self.police_grades.iter().position(|other| other == name).unwrap();
        let old_grade = place_of(had.split_once(':').unwrap().1);
        let is_allowed = grade <= place_of("Sergeant");
        let rank_id =
            self.server.value(&format!("SELECT id FROM vx_mdt_ranks WHERE name = '{rank}' AND department_id = 1"));
        self.join();
        self.run(&[&format!(":lua exports.mdt_admin:updateOfficer('#', 1, {{ actor = 1, rank_id = {rank_id} }})")]);
        assert_eq!(self.rest(), if is_allowed { format!("police:{rank}") } else { had.to_owned() }, "law 7");
        self.join();
        self.printed.clear();
        self.run(&[&format!(":job 2 police:{old_grade}")]);
        assert_eq!(self.rest(), had);
        assert_eq!(self.printed.contains("which was taken away here"), is_allowed && grade < old_grade, "law 8");
    }

    /// Either character names the player.
    fn toggle_the_lockout(&mut self, had: &str) {
        self.disturb();
        let named = self.random.choice(self.ids.clone()).unwrap();
        self.run(&[&format!("mdt_lockout {named} {}", if self.is_locked_out { "--off" } else { "" })]);
        self.is_locked_out = !self.is_locked_out;
        self.disturb();
        assert_eq!(self.rest(), if self.is_locked_out { "" } else { had });
        self.id = self.ids.iter().find(|id| **id != self.id).unwrap().clone();
        self.rest();
    }

    fn give_both_jobs(&mut self, had: &str, fired: [bool; 2]) {
        let mut jobs = JOBS;
        self.random.shuffle(&mut jobs);
        let [first, second] = jobs.map(|job| format!("{job}:{}", self.any_grade(job).0));
        self.join();
        self.run(&[&format!(":job 2 {first}")]);
        let between = if self.is_barred(jobs[0]) { had.to_owned() } else { self.with_name(&first) };
        self.run(&[&format!(":job 2 {second}")]);
        self.expect_from_outside(&second, &between, fired);
    }

    /// Each department could give back the other's job for ever. That is too rare to leave to chance.
    fn offer_both_jobs_to_a_rogue(&mut self) {
        self.join();
        self.run(&["mdt_lockout #"]);
        let lockout = self.server.last_change();
        self.is_locked_out = true;
        self.run(&[":job 2 police:4", ":job 2 bcso:2"]);
        self.expect_from_outside("bcso:2", "", [false; 2]);
        self.run(&[&format!("mdt_undo {lockout}")]);
        self.is_locked_out = false;
        assert_eq!(self.rest(), "police:Lieutenant");
    }

    fn fight(&mut self, job: &str, had: &str, fired: [bool; 2]) {
        self.join();
        let before = self.server.last_change().parse::<u32>().unwrap();
        self.run(&[&format!("insist 2 {job}")]);
        self.wait(200);
        self.run(&["insist 2"]);
        self.wait(60);
        assert!(self.server.last_change().parse::<u32>().unwrap() <= before + 1, "law 9");
        assert!(self.printed.matches("This is said once").count() <= 1, "law 9");
        self.expect_from_outside(job, had, fired);
    }

    fn set_callsigns(&mut self, job: &str) {
        self.join();
        let before = self.server.last_change();
        let department = if job == "police" { 1 } else { 2 };
        self.run(&[&format!(
            ":lua for n = 1, 5 do exports.mdt_admin:updateOfficer('#', {department}, {{ callsign = '{before}-' .. n }}) end"
        )]);
        let callsign = with_player(&mut self.server, self.framework, 2, "return player.PlayerData.metadata.callsign");
        assert_eq!((callsign, self.taken_in(job, &before)), (format!("{before}-5"), 0), "law 11");
        self.rest();
    }

    /// Rolling both departments back gives the first jobs, and fires whoever it takes one from.
    fn roll_back(&mut self, first: u32) {
        let jobs = self.ids.clone().map(|id| saved_job(&self.server, self.framework, &id));
        self.run(&[&format!("mdt_rollback bcso {first}")]);
        self.run(&[&format!("mdt_rollback police {first}")]);
        for ((id, had), first_job) in self.ids.clone().into_iter().zip(jobs).zip(["police:Lieutenant", ""]) {
            self.id = id;
            assert_eq!(self.rest(), if self.is_locked_out { "" } else { first_job }, "law 5");
            let taken = JOBS.into_iter().find(|job| had.starts_with(job) && !first_job.starts_with(job));
            assert!(taken.is_none_or(|job| self.is_fired(job)), "law 5");
        }
    }
}

fn setup(builder: Builder, framework: &str, police_grades: &[String]) -> Builder {
    let builder = builder.framework(framework).convar("sandbox:grades:police", &police_grades.join(","));
    builder.config_line("add_ace resource.sandbox command.stop allow")
}

/// `MDT_TEST_SEEDS=1..50` plays other sequences.
fn play(place: usize) {
    let (framework, [inspector, ..]) = FRAMEWORKS[place];
    let seeds = std::env::var("MDT_TEST_SEEDS").unwrap_or("0..1".into());
    let (from, to) = seeds.split_once("..").unwrap();
    for seed in from.parse::<u64>().unwrap()..to.parse().unwrap() {
        println!("\nseed {seed}");
        let mut town = Town::new(framework, inspector, seed * 4 + u64::try_from(place).unwrap());
        let first = town.server.last_change().parse::<u32>().unwrap() + 1;
        town.offer_both_jobs_to_a_rogue();
        (0..STEPS).for_each(|_| town.step());
        town.roll_back(first);
    }
}

#[test]
fn the_laws_hold_on_qbox() {
    play(0);
}

#[test]
fn the_laws_hold_on_qbcore() {
    play(1);
}

#[test]
fn the_laws_hold_on_esx() {
    play(2);
}

#[test]
fn the_laws_hold_on_ox_core() {
    play(3);
}
