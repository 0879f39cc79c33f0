//! Which rank stands for which of the framework's grades. A rank follows its grade's name, because inserting a grade
//! in the framework gives the grades above it new numbers.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::rules::roster::department::Rank;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::text::{cut, same_ignoring_case};

/// A job as the framework defines it.
#[derive(Clone, Deserialize)]
pub struct JobDefinition {
    pub name: String,
    pub label: Option<String>,
    /// The framework's own kind of job, such as `leo`.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// Its grades, the lowest first.
    pub grades: Vec<Grade>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Grade {
    pub level: i64,
    pub name: Option<String>,
    /// Whether it is the boss's grade. It is `None` where the framework marks no grade as one.
    pub is_boss: Option<bool>,
}

/// A job's grades at some time, each as its number and its name, the lowest first.
#[derive(Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct GradeNames(Vec<(i64, String)>);

#[derive(Default)]
pub struct RankGrades {
    /// The department's ranks, each with the number and the name that its grade has now.
    pub ranks: Vec<Rank>,
    /// The framework's grades, if it has said what they are.
    pub names: Option<Rc<GradeNames>>,
    /// The grades as the ranks have stored them.
    pub(super) stored_names: Rc<GradeNames>,
}

impl Grade {
    /// Its name as a rank remembers it.
    pub fn stored_name(&self) -> Option<String> {
        self.name.as_deref().map(|name| cut(name.trim(), NAME_WIDTH)).filter(|name| !name.is_empty())
    }
}

impl GradeNames {
    fn name_of(&self, level: i64) -> Option<&String> {
        self.0.iter().find(|(other, _)| *other == level).map(|(_, name)| name)
    }

    fn level_of(&self, (old_level, name): &(i64, String)) -> Option<i64> {
        let named = self.0.iter().filter(|(_, other)| same_ignoring_case(other, name));
        named.map(|(level, _)| *level).min_by_key(|level| level.abs_diff(*old_level))
    }

    /// Today's number for one of the `old` grades, found by its name.
    ///
    /// If the name is gone, the grade was renamed and keeps its number, or it was deleted and has none. It counts as
    /// deleted if another grade has moved to its number or past it, or if the list is shorter and the name above it is
    /// gone too.
    fn follow(&self, old: &Self, grade @ (level, _): &(i64, String)) -> Option<i64> {
        let has_passed = |other: &(i64, String)| {
            self.level_of(other).is_some_and(|now| now == *level || (now < *level) != (other.0 < *level))
        };
        let above = old.0.iter().find(|(other, _)| other > level);
        let may_have_moved_down =
            self.0.len() < old.0.len() && above.is_some_and(|above| self.level_of(above).is_none());
        self.level_of(grade).or(Some(*level).filter(|_| !may_have_moved_down && !old.0.iter().any(has_passed)))
    }
}

impl RankGrades {
    /// Without the job's definition, the ranks keep the numbers that they have.
    pub fn new(ranks: &[Rank], job: Option<&JobDefinition>) -> Self {
        // A rank that version 1.1 made does not remember its grade's name, but was named after it.
        let stored_grade = |rank: &Rank| Some((rank.grade?, rank.grade_name.clone().unwrap_or(rank.name.clone())));
        let mut stored: Vec<_> = ranks.iter().filter_map(stored_grade).collect();
        stored.sort();
        let stored_names = Rc::new(GradeNames(stored));
        let Some(JobDefinition { grades, .. }) = job else {
            return Self { ranks: ranks.to_vec(), names: None, stored_names };
        };
        let names =
            GradeNames(grades.iter().map(|grade| (grade.level, grade.stored_name().unwrap_or_default())).collect());
        let follow = |rank: &Rank| {
            let grade = stored_grade(rank).and_then(|stored| names.follow(&stored_names, &stored));
            let name = grade.and_then(|level| names.name_of(level)).filter(|name| !name.is_empty()).cloned();
            Rank { grade, grade_name: name.or(grade.and(rank.grade_name.clone())), ..rank.clone() }
        };
        Self { ranks: ranks.iter().map(follow).collect(), names: Some(Rc::new(names)), stored_names }
    }

    #[must_use]
    pub fn with_ranks(self, ranks: Vec<Rank>) -> Self {
        Self { ranks, ..self }
    }

    /// Today's number for one of the `old` grades. If that is gone, it is the next one below, or else the lowest.
    pub fn renumber(&self, old: &GradeNames, level: i64) -> i64 {
        let Some(names) = self.names.as_deref().filter(|names| *names != old && old.name_of(level).is_some()) else {
            return level;
        };
        let downwards = old.0.iter().rev().filter(|(other, _)| *other <= level);
        let mut levels = downwards.filter_map(|grade| names.follow(old, grade));
        levels.find(|now| names.name_of(*now).is_some()).unwrap_or(self.lowest_grade())
    }

    fn lowest_grade(&self) -> i64 {
        self.names.as_ref().unwrap_or(&self.stored_names).0.first().map_or(0, |(level, _)| *level)
    }

    /// The rank for a grade, or else for the nearest grade below it.
    pub fn rank_for(&self, grade: i64) -> Option<&Rank> {
        self.ranks.iter().filter(|rank| rank.grade.is_some_and(|level| level <= grade)).max_by_key(|rank| rank.grade)
    }

    /// The grade that a rank stands for now, if it stands for one.
    pub fn grade_of(&self, rank: &Rank) -> Option<i64> {
        self.ranks.iter().find(|known| known.id == rank.id).unwrap_or(rank).grade
    }

    /// The grade to give with a rank. One with no grade of its own keeps the `known` grade, but never a grade whose
    /// rank is senior to it. If nothing decides, it is the lowest.
    pub fn grade_for(&self, rank: Option<&Rank>, known: Option<i64>) -> i64 {
        let is_within = |other: &&Rank| rank.is_some_and(|rank| other.priority <= rank.priority);
        let highest = self.ranks.iter().filter(is_within).filter_map(|other| other.grade).max();
        let kept = if self.ranks.iter().all(|other| other.grade.is_none()) { known } else { known.min(highest) };
        rank.and_then(|rank| self.grade_of(rank)).or(kept).unwrap_or(self.lowest_grade())
    }

    /// Each rank whose grade has another number than the one that is stored, in words.
    pub fn moves(&self, stored: &[Rank]) -> Vec<String> {
        let describe = |rank: &Rank| match (rank.grade?, self.grade_of(rank)) {
            (was, Some(now)) if was != now => Some(format!("\"{}\" from grade {was} to {now}", rank.name)),
            (was, None) => Some(format!("\"{}\" from grade {was} to none", rank.name)),
            (_, Some(_)) => None,
        };
        stored.iter().filter_map(describe).collect()
    }
}
