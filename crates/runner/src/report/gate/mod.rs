//! The regression gate: whether new results are worse than a baseline's.
//!
//! `runs` reads both folders, `row` pairs their runs by seed, `finding` judges each figure of
//! each row and of groups of rows, and `show` presents the findings.

mod figure;
mod finding;
mod row;
mod runs;
mod sheet;
mod show;
#[cfg(test)]
mod tests;
mod workloads;

use std::path::Path;

use self::figure::Figure;
use self::finding::{Finding, Verdict};
use self::row::Row;
use self::runs::Results;
use crate::system::error::{Error, Result};
use crate::system::number::at_least_zero;

/// Shorter runs vary too much for their CPU time to be judged unless the user asks.
const LEAST_TIMED_SECONDS: f64 = 0.05;

/// How large a loss must be to matter.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Thresholds")]
pub(crate) struct Thresholds {
    /// The rise in the cost that does not matter [default: 0.25]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    cost: Option<f64>,
    /// The rise in deadspace that does not matter [default: 0.25]
    #[arg(long, value_name = "POINTS", value_parser = at_least_zero, allow_negative_numbers = true)]
    deadspace: Option<f64>,
    /// Judge HPWL by itself too, and allow this rise
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    wirelength: Option<f64>,
    /// The rise in instructions that does not matter [default: 10]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    instructions: Option<f64>,
    /// Judge the CPU time of all runs, and allow this rise [default: 50, for runs of 0.05 s or
    /// more on one processor that have neither a count nor a budget in time]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    runtime: Option<f64>,
    /// Allow no noise: fail if any run has more cost, deadspace or HPWL than its twin
    #[arg(long)]
    exact: bool,
}

/// What the gate found.
#[derive(Default)]
pub(crate) struct Comparison {
    findings: Vec<Finding>,
    /// Everything that fails the gate, as sentences.
    pub(crate) problems: Vec<String>,
    /// What the gate had no means to judge, and why.
    unjudged: Vec<String>,
    /// Whether every run has the status and the figures of its twin, apart from speed.
    is_identical: bool,
    is_exact: bool,
}

impl Comparison {
    /// Compares the results in two folders, the baseline's first.
    pub(crate) fn new(folders: [&Path; 2], thresholds: &Thresholds) -> Result<Self> {
        let results = [Results::read(folders[0])?, Results::read(folders[1])?];
        let mut comparison = Self::of(&results, thresholds)?;
        workloads::compare(folders, thresholds, &mut comparison)?;
        Ok(comparison)
    }

    fn of([old, new]: &[Results; 2], thresholds: &Thresholds) -> Result<Self> {
        let mut this = Self { is_exact: thresholds.exact, ..Self::default() };
        let rows = Row::pair(&old.groups, &new.groups, &mut this.problems);
        this.is_identical = this.problems.is_empty() && rows.iter().all(Row::is_identical);
        let with_results = rows.iter().filter(|row| !row.twins(Figure::Cost).is_empty()).count();
        this.leave_out(new.groups.len() - rows.len(), "that the baseline lacks");
        this.leave_out(rows.len() - with_results, "without a verified run on both sides");

        let judges_wires = thresholds.exact || thresholds.wirelength.is_some();
        let has_failures = |row: &&Row<'_>| row.runs().any(|run| !run.is_ok());
        this.judge(Figure::Failures, rows.iter().filter(has_failures), thresholds);
        this.judge(Figure::Cost, &rows, thresholds);
        this.judge(Figure::Deadspace, &rows, thresholds);
        this.judge(Figure::Wirelength, rows.iter().filter(|_| judges_wires), thresholds);
        this.judge(Figure::Instructions, &rows, thresholds);
        this.judge_time(&rows, [old, new], thresholds)?;

        let is_thin = |it: &&Finding| it.figure == Figure::Cost && it.verdict == Verdict::NotWorse;
        let thin = this.findings.iter().filter(is_thin).count();
        let seeds = finding::FEWEST_SEEDS;
        this.leave_out(thin, &format!("that changed, are not worse, and have under {seeds} seeds"));
        Ok(this)
    }

    fn judge<'a>(
        &mut self,
        figure: Figure,
        rows: impl IntoIterator<Item = &'a Row<'a>>,
        thresholds: &Thresholds,
    ) {
        let findings = finding::judge(figure, rows, thresholds);
        self.problems.extend(findings.iter().filter_map(|finding| finding.problem.clone()));
        self.findings.extend(findings);
    }

    /// CPU time stands in for a count where it means something, or where the user asks for it.
    fn judge_time(
        &mut self,
        rows: &[Row<'_>],
        results: [&Results; 2],
        thresholds: &Thresholds,
    ) -> Result<()> {
        let machines = results[0].machine.as_ref().zip(results[1].machine.as_ref());
        let processors = machines.filter(|(old, new)| old.cpu != new.cpu);
        let processors = processors
            .map(|(old, new)| format!("the processors differ: `{}` and `{}`", old.cpu, new.cpu));
        if thresholds.runtime.is_some() {
            if let Some(processors) = processors {
                return Err(Error::input(format!(
                    "--runtime cannot compare these CPU times, since {processors}; \
                     `floorlab run --count-instructions` measures speed on any machine"
                )));
            }
            self.judge(Figure::Seconds, rows, thresholds);
            return Ok(());
        }
        let obstacle = processors.or_else(|| match machines {
            None => Some("a folder has no manifest.json to name its processor".to_owned()),
            Some((old, new)) => (old.jobs != new.jobs).then(|| "--jobs differs".to_owned()),
        });
        let is_timed = |row: &&Row<'_>| {
            let is_long = row.runs().any(|run| run.seconds >= Some(LEAST_TIMED_SECONDS));
            obstacle.is_none() && is_long && !row.old.has_time_budget
        };
        let uncounted = rows.iter().filter(|row| row.twins(Figure::Instructions).is_empty());
        let (timed, untimed): (Vec<_>, Vec<_>) = uncounted.partition(is_timed);
        self.judge(Figure::Seconds, timed, thresholds);
        if !untimed.is_empty() {
            let reason = obstacle.unwrap_or_else(|| {
                format!("their runs are under {LEAST_TIMED_SECONDS} s or have a budget in time")
            });
            self.unjudged.push(format!(
                "the speed of {} of {} rows: they were not both run with --count-instructions, \
                 and {reason}",
                untimed.len(),
                rows.len()
            ));
        }
        Ok(())
    }

    fn leave_out(&mut self, rows: usize, which: &str) {
        self.unjudged.extend((rows > 0).then(|| format!("rows {which}: {rows}")));
    }
}
