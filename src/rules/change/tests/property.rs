//! Random players make random changes, and what they are allowed builds on what went before.

use fastrand::Rng;

use super::*;
use crate::rules::change::Changed;
use crate::rules::roster::department::Rank;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::StaffId;

const PROBES: &str = "* roster.* bolo.* roster.view roster.hire roster.rank roster.status roster.callsign ranks.edit \
                      records.view charges.edit bolo.view bolo.edit";
const ACTORS: [&str; 9] = ["CHIEF", "CHIEF", "CAPTAIN", "CAPTAIN", "PEER", "SERGEANT", "CADET", "CLERK", "MEDIC"];
const OTHERS: [&str; 4] = ["FIRED", "ROOKIE", "A", "B"];

fn any_change(rng: &mut Rng, station: &Station) -> Change {
    let who = rng.choice([&ACTORS[..], &OTHERS].concat()).unwrap();
    let rank_id = rng.choice(&station.ranks).unwrap().id;
    let officer = OfficerFields {
        rank_id: rng.bool().then(|| (rng.u8(..6) > 0).then_some(rank_id)),
        status: rng.bool().then(|| rng.choice(["active", "active", "suspended", "fired"]).unwrap().parse().unwrap()),
        callsign: (rng.u8(..4) == 0).then(|| Some(rng.u8(..).to_string())),
        ..OfficerFields::default()
    };
    let [wanted, granted, revoked] =
        [8, 20, 20].map(|odds| words(PROBES).into_iter().filter(|_| rng.u8(..odds) == 0).collect::<Vec<_>>());
    let fields = RankFields {
        name: Some(rng.u32(..).to_string()),
        priority: rng.bool().then(|| rng.i64(0..12) * 10),
        permissions: rng.bool().then_some(wanted),
        granted,
        revoked,
    };
    match rng.u8(..12) {
        0 => hire(who, officer),
        1 | 2 => hire_with_consent(who, officer),
        3..=6 => update(who, officer),
        7 => Change::CreateRank(fields),
        8..=10 => Change::UpdateRank(rank_id, fields),
        _ => Change::DeleteRank(rank_id),
    }
}

/// The rows after a change. A new one gets `new_id`, since the fixture offers every change the same free id.
fn apply(station: &Station, change: &Change, changed: Changed, new_id: i64) -> Station {
    let mut next = station.clone();
    match changed {
        Changed::Officer(record) => match next.records.iter_mut().find(|old| old.id == record.id) {
            Some(old) => *old = record,
            None => next.records.push(Record { id: StaffId(new_id), ..record }),
        },
        Changed::Rank(rank) if matches!(change, Change::DeleteRank(_)) => next.ranks.retain(|old| old.id != rank.id),
        Changed::Rank(rank) => match next.ranks.iter_mut().find(|old| old.id == rank.id) {
            Some(old) => *old = rank,
            None => next.ranks.push(Rank { id: RankId(new_id), ..rank }),
        },
        Changed::Department(_) | Changed::Weapon(_) | Changed::Charge(_) | Changed::Nothing => unreachable!(),
    }
    for record in &mut next.records {
        *record = record.clone().with_rank(next.ranks.iter().find(|rank| Some(rank.id) == record.rank_id));
    }
    next
}

#[test]
fn nobody_gains_what_the_actor_lacks_and_nobody_as_senior_is_touched() {
    let probes = words(PROBES);
    let mut allowed = 0;
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut station = Station::staffed();
        for step in 100..200 {
            let actor = rng.choice(ACTORS).unwrap();
            let change = any_change(&mut rng, &station);
            let Ok((plan, changed)) = station.decide(actor, &change) else { continue };
            let next = apply(&station, &change, changed, step);
            let actor = &station.records_of(actor)[0];
            let context = format!("seed {seed}, step {step}: {actor} made {:?}", edits(&plan));
            for now in next.records.iter().filter(|now| !station.records.contains(now)) {
                let was = station.records.iter().find(|was| was.id == now.id);
                let is_gained = |probe: &&String| now.allows(probe) && !was.is_some_and(|was| was.allows(probe));
                assert!(probes.iter().filter(is_gained).all(|probe| actor.allows(probe)), "{context}");
                assert!(actor.is_active() && now.department_id == actor.department_id, "{context}");
                if now.id == actor.id {
                    assert!(now.rank == actor.rank && now.status == actor.status, "{context}");
                } else {
                    assert!(now.seniority().max(was.and_then(Record::seniority)) < actor.seniority(), "{context}");
                }
            }
            allowed += usize::from(!plan.edits.is_empty());
            station = next;
        }
    }
    assert!(allowed > 300, "only {allowed} changes were allowed");
}
