//! Measuring a stretch on the server's thread, and judging a figure against its budget.

use std::fmt::{self, Display};
use std::time::Duration;

use anyhow::{Result, ensure};
use sandbox::{Sandbox, Stats};

use crate::report;

/// The longest stretch of one occasion.
pub struct Longest {
    pub duration: Duration,
    what: String,
}

impl Longest {
    pub fn of(stats: &Stats) -> Self {
        // The server loads a resource's scripts one after the other, so together they are one stretch.
        let loading = stats.script_loads.iter().map(|load| load.duration).sum();
        let stretch = &stats.longest_stretch;
        if loading > stretch.duration {
            let loads = stats.script_loads.iter().map(|load| format!("{} {:.1?}", load.what, load.duration));
            return Self { duration: loading, what: format!("loading {}", loads.collect::<Vec<_>>().join(", ")) };
        }
        let query = stats.queries[..stretch.queries_before].last().and_then(|query| query.statements.last());
        let after = query.map_or_else(String::new, |sql| {
            let place = format!("{} of {}", stretch.queries_before, stats.queries.len());
            format!(", after query {place}: {:.160}", without_comments(sql))
        });
        Self { duration: stretch.duration, what: format!("{}{after}", stretch.what) }
    }

    /// Runs a line, which must print `done` so that a refusal is not measured in place of the work.
    pub fn of_line(sandbox: &mut Sandbox, line: &str, done: &str) -> Result<Self> {
        sandbox.reset_stats();
        run(sandbox, line, done)?;
        Ok(Self::of(&sandbox.stats()))
    }
}

impl Display for Longest {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.1?} in {}", self.duration, self.what)
    }
}

pub fn run(sandbox: &mut Sandbox, line: &str, done: &str) -> Result<()> {
    let output = sandbox.run(line);
    ensure!(output.contains(done) && sandbox.script_errors().is_empty(), "{line} printed:\n{output}");
    Ok(())
}

fn without_comments(sql: &str) -> String {
    sql.split("/*").map(|piece| piece.split_once("*/ ").map_or(piece, |(_, rest)| rest)).collect()
}

/// The longest stretches of many occasions of one kind.
#[derive(Default)]
pub struct Occasions(Vec<Longest>);

impl Occasions {
    pub fn push(&mut self, longest: Longest) {
        let place = self.0.partition_point(|other| other.duration < longest.duration);
        self.0.insert(place, longest);
    }

    pub fn percentile(&self, percent: usize) -> &Longest {
        &self.0[(self.0.len() * percent).div_ceil(100) - 1]
    }

    /// Prints the percentiles, each of which must be under its budget if it has one, and the stretches that were not.
    pub fn judge(&self, what: &str, budgets: &[(usize, Option<Duration>)]) {
        let figures = budgets.iter().map(|(percent, _)| format!("{:.1?}", self.percentile(*percent).duration));
        let misses: Vec<_> = (budgets.iter())
            .filter_map(|(percent, budget)| Some((self.percentile(*percent), (*budget)?)))
            .filter(|(longest, budget)| longest.duration >= *budget)
            .collect();
        judge(what, figures.collect::<Vec<_>>().join(", "), misses.is_empty());
        for (longest, _) in misses {
            println!("      {longest}");
        }
    }
}

pub fn judge(what: &str, figure: impl Display, is_met: bool) {
    report(what, format_args!("{:<26} {}", figure.to_string(), if is_met { "met" } else { "MISSED" }));
}
