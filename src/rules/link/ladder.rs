//! Which rank stands for which of the framework's grades. A rank follows its grade's name, because inserting a grade
//! in the framework gives the grades above it new numbers.

use serde::Deserialize;

use crate::rules::department::Rank;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::text::{cut, same_ignoring_case};

/// A job as the framework defines it.
#[derive(Clone, Deserialize)]
pub struct Job {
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

#[derive(Clone, Default)]
pub struct Ladder {
    /// The department's ranks, each with the number and the name that its grade has now.
    pub ranks: Vec<Rank>,
    lowest_grade: i64,
}

impl Grade {
    /// Its name as a rank remembers it.
    pub fn stored_name(&self) -> Option<String> {
        self.name.as_deref().map(|name| cut(name.trim(), NAME_WIDTH)).filter(|name| !name.is_empty())
    }
}

impl Ladder {
    /// Without the job's definition, the ranks keep the numbers that they have.
    pub fn new(ranks: &[Rank], job: Option<&Job>) -> Self {
        let Some(Job { grades, .. }) = job else {
            return Self {
                ranks: ranks.to_vec(),
                lowest_grade: ranks.iter().filter_map(|rank| rank.grade).min().unwrap_or(0),
            };
        };
        let by_name: Vec<_> = ranks.iter().map(|rank| level_by_name(rank, grades)).collect();
        let follow = |(rank, found): (&Rank, &Option<i64>)| {
            // A grade whose name is gone has been renamed, unless another has moved to its number.
            let grade = found.or(rank.grade.filter(|level| !by_name.contains(&Some(*level))));
            let name = grades.iter().find(|defined| Some(defined.level) == grade).and_then(Grade::stored_name);
            Rank { grade, grade_name: name.or(grade.and(rank.grade_name.clone())), ..rank.clone() }
        };
        Self {
            ranks: ranks.iter().zip(&by_name).map(follow).collect(),
            lowest_grade: grades.first().map_or(0, |grade| grade.level),
        }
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
        rank.and_then(|rank| self.grade_of(rank)).or(kept).unwrap_or(self.lowest_grade)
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

/// A rank that version 1.1 made does not remember its grade's name, but was named after it.
fn level_by_name(rank: &Rank, grades: &[Grade]) -> Option<i64> {
    let (stored, name) = (rank.grade?, rank.grade_name.as_ref().unwrap_or(&rank.name));
    let named = grades.iter().filter(|grade| grade.stored_name().is_some_and(|own| same_ignoring_case(&own, name)));
    named.map(|grade| grade.level).min_by_key(|level| level.abs_diff(stored))
}
