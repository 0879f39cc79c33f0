use crate::rules::characters::Character;
use crate::rules::characters::visit::{Request, Visit};

fn officer(grade: i64) -> Character {
    let mut character = Character::new("A".into(), None, None, Some("police".into())).unwrap();
    character.work.grades.insert("police".into(), grade);
    character
}

fn asking_for(grade: i64) -> (Visit, Request) {
    let request = Request::Job("police".into(), Some(grade));
    let mut visit = Visit::default();
    visit.note_request(request.clone(), &officer(0));
    (visit, request)
}

#[test]
fn a_request_with_no_answer_is_an_echo_whenever_it_is_met_but_only_once() {
    let (mut visit, _) = asking_for(1);
    let mut echoes = Vec::new();
    for [before, now] in [[0, 2], [2, 1], [1, 3], [3, 1]] {
        visit.note_change(&officer(before), &officer(now), 0);
        echoes.push(visit.has_asked_for_job("police", &officer(now)));
    }
    assert_eq!(echoes, [false, true, false, false]);
}

#[test]
fn a_request_that_was_refused_has_no_echo() {
    let (mut visit, request) = asking_for(1);
    visit.note_answer(&request, &officer(0));
    assert!(!visit.has_asked_for_job("police", &officer(1)));
}

#[test]
fn the_pauses_of_a_fight_double_up_to_a_minute_and_start_again_after_a_peace() {
    let mut visit = Visit::default();
    let mut now_ms = 0;
    let mut pauses = Vec::new();
    for calm_ms in [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 60_000] {
        now_ms += calm_ms;
        assert_eq!(visit.take_job_again(now_ms), Ok(()));
        let pause_ms = visit.take_job_again(now_ms).unwrap_err();
        pauses.push(pause_ms);
        now_ms += pause_ms;
    }
    assert_eq!(pauses, [250, 500, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000, 60_000, 60_000, 250]);
}
