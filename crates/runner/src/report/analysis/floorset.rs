//! The FloorSet contest's cost: its weighted mean for each variant, and its value on each case.
//!
//! A case counts with the mean over its seeds, since the contest runs a program only once.

use floorlab_engine::check::Contest;

use super::{Case, Section};
use crate::catalog::Scores;
use crate::report::series::success;
use crate::report::{Cell, Series, Table, distinct};
use crate::store::{Record, Status};

/// A case of n blocks weighs e^(n / this).
const BLOCKS_PER_E: f64 = 12.0;

const FAILURES: &str = "A case counts with the mean over its seeds. A run that is infeasible, has \
    no layout or is over its budget costs 10; one that only floorlab's stricter check refuses keeps \
    its cost.";

impl Section<'_> {
    /// The table of means and that of the cases; none if no case is FloorSet's.
    pub(crate) fn floorset(&self) -> Option<[Table; 2]> {
        let is_scored = |case: &&Case<'_>| case.series.values().any(|it| cost(it).is_some());
        let cases: Vec<_> = self.cases.iter().copied().filter(is_scored).collect();
        (!cases.is_empty()).then(|| [self.floorset_means(&cases), self.floorset_cases(&cases)])
    }

    fn floorset_means(&self, cases: &[&Case<'_>]) -> Table {
        let mut table = self.table("floorset", "FloorSet cost");
        table.columns(["variant", "cases", "feasible", "ok"]);
        table.group("mean cost", ["weighted", "plain"]).group("mean gap (%)", ["HPWL", "area"]);
        table.group("mean violations", ["boundary", "grouping", "MIB"]);
        // One case under two conventions must not count twice in one mean.
        for terms in distinct(cases.iter().map(|case| own_terms(case))) {
            for &variant in &self.variants {
                let mut covered: Vec<_> = (cases.iter().filter(|case| own_terms(case) == terms))
                    .filter_map(|&case| Some((case, case.series.get(&variant)?)))
                    .filter(|(_, series)| cost(series).is_some())
                    .collect();
                // Nor must a case that is there under two names.
                covered.sort_by_key(|&(case, _)| &case.circuit_hash);
                covered.dedup_by_key(|&mut (case, _)| &case.circuit_hash);
                if !covered.is_empty() {
                    let name = Cell::text(format!("{}{terms}", self.name(variant)));
                    table.row([name].into_iter().chain(means(&covered)));
                }
            }
        }
        table.note(
            "A case of n blocks weighs e^(n/12). A mean over part of the suite's 100 cases is not a \
             contest score, and means over different cases do not compare. The contest's factor \
             for the runtime is left out.",
        );
        table.note(FAILURES);
        table
            .note("Gaps and violations are over the feasible runs; the gaps are not clamped at 0.");
        table.note(self.conventions_note());
        table
    }

    fn floorset_cases(&self, cases: &[&Case<'_>]) -> Table {
        let mut table = self.table("floorset-cases", "FloorSet cost of each case");
        table.columns(["benchmark", "blocks"]);
        for &variant in &self.variants {
            table.group(self.name(variant), ["cost", "HPWL gap (%)", "area gap (%)"]);
        }
        for case in cases {
            let mut row = vec![Cell::text(&case.label), Cell::count(case.blocks)];
            for series in self.variants.iter().map(|variant| case.series.get(variant)) {
                row.push(Cell::number(series.and_then(cost), 4));
                row.extend(
                    Scores::GAPS.map(|name| percent(series.and_then(|it| figure(it, name)))),
                );
            }
            table.row(row);
        }
        table.note(FAILURES).note(self.conventions_note());
        table
    }
}

/// The conventions in a case's label: those that not all cases share.
fn own_terms(case: &Case<'_>) -> String {
    let words = case.label[case.benchmark.len()..].split(' ');
    words.filter(|word| word.contains('=')).map(|word| format!(" {word}")).collect()
}

/// The cells after a variant's name.
fn means(covered: &[(&Case<'_>, &Series<'_>)]) -> Vec<Cell> {
    let runs = || covered.iter().flat_map(|(_, series)| &series.runs);
    let over_cases = |name| mean(covered.iter().filter_map(|(_, series)| figure(series, name)));
    let costs = || covered.iter().filter_map(|(case, it)| Some((case.blocks as f64, cost(it)?)));
    // Weights are relative to the largest case's, so that they cannot overflow.
    let most = costs().map(|(blocks, _)| blocks).fold(0.0, f64::max);
    let weight = |blocks: f64| ((blocks - most) / BLOCKS_PER_E).exp();
    let weighted = costs().map(|(blocks, cost)| weight(blocks) * cost).sum::<f64>()
        / costs().map(|(blocks, _)| weight(blocks)).sum::<f64>();
    let mut cells = vec![
        Cell::count(covered.len()),
        success(runs().filter(|run| is_feasible(run)).count(), runs().count()),
        success(runs().filter(|run| run.is_ok()).count(), runs().count()),
        Cell::number(weighted, 4),
        Cell::number(mean(costs().map(|(_, cost)| cost)), 4),
    ];
    cells.extend(Scores::GAPS.map(|name| percent(over_cases(name))));
    cells.extend(Scores::SOFT.map(|name| Cell::number(over_cases(name), 2)));
    cells
}

fn is_feasible(run: &Record) -> bool {
    run.counters.get(Scores::FEASIBLE) == Some(&1.0) && run.status != Status::OverBudget
}

/// The mean cost of all runs; none unless they are of a FloorSet case.
fn cost(series: &Series<'_>) -> Option<f64> {
    let of = |run: &Record| {
        let cost = run.counters.get(Scores::COST).filter(|_| is_feasible(run));
        cost.copied().unwrap_or(Contest::INFEASIBLE)
    };
    let is_scored = series.runs.iter().any(|run| run.counters.contains_key(Scores::COST));
    mean(series.runs.iter().map(|run| of(run))).filter(|_| is_scored)
}

/// The mean of a figure over the feasible runs.
fn figure(series: &Series<'_>, name: &str) -> Option<f64> {
    let feasible = series.runs.iter().filter(|run| is_feasible(run));
    mean(feasible.filter_map(|run| run.counters.get(name).copied()))
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    crate::report::statistics::Sample::new(values).map(|sample| sample.mean())
}

fn percent(share: Option<f64>) -> Cell {
    Cell::number(share.map(|share| 100.0 * share), 2)
}
