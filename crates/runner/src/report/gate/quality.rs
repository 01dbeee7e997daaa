//! Changes in deadspace, wirelength and CPU time.

use std::collections::HashMap;
use std::path::Path;

use floorlab_engine::cost::Objective;

use super::runs::{self, Group, Run};
use super::{Comparison, Thresholds, rise, verdict};
use crate::report::statistics::Sample;
use crate::report::{Cell, Metric, Table};
use crate::system::error::Result;

/// The rises allowed, in points of deadspace and per cent of HPWL, where results need not repeat.
const TOLERANCES: [f64; 2] = [0.1, 1.0];

pub(super) fn compare(
    folders: [&Path; 2],
    thresholds: &Thresholds,
    comparison: &mut Comparison,
) -> Result<()> {
    let (old, new) = (runs::read(folders[0])?, runs::read(folders[1])?);
    let mut namesakes: HashMap<_, Vec<&Group>> = HashMap::new();
    new.iter().for_each(|group| namesakes.entry(&group.names).or_default().push(group));

    let mut table = Table::new("results", "Results against the baseline, as means over the seeds");
    table.columns(["benchmark", "objective", "variant", "verdict"]);
    table.group(Metric::Deadspace.heading(), ["baseline", "new", "change"]);
    table.group(Metric::Wirelength.heading(), ["baseline", "new", "change (%)"]);
    table.group("CPU", ["change (%)"]);
    let (mut paired, mut changed) = (0, false);
    for old in &old {
        let namesakes = namesakes.get(&old.names).map_or(&[][..], Vec::as_slice);
        let mut row = Vec::from(old.names.each_ref().map(Cell::text));
        let failures = match namesakes.iter().find(|new| new.terms == old.terms) {
            Some(new) => {
                let change = Change::new(old, new);
                let failures = change.failures(thresholds);
                let is_same = change.is_same();
                row.push(verdict(&failures, if is_same { "same" } else { "passes" }));
                row.extend(change.cells());
                (paired, changed) = (paired + 1, changed || !is_same);
                failures
            }
            None => {
                let failures =
                    vec![namesakes.first().map_or("missing".into(), |new| mismatch(old, new))];
                row.push(verdict(&failures, ""));
                failures
            }
        };
        table.row(row);
        let place = old.names.join(", ");
        comparison.problems.extend(failures.iter().map(|failure| format!("{place}: {failure}")));
    }

    table.note(rules(thresholds));
    if paired < new.len() {
        let count = new.len() - paired;
        table
            .note(format!("New rows with no counterpart in the baseline are not judged: {count}."));
    }
    if changed && comparison.problems.is_empty() {
        table.note("Some results have changed. Renew the baseline to hold later work to them.");
    }
    comparison.tables.push(table);
    Ok(())
}

fn rules(thresholds: &Thresholds) -> String {
    let rule = |what: &str, given: Option<f64>, default: f64, unit: &str| match given {
        Some(limit) => format!("Mean {what} may rise by {limit}{unit}."),
        None => format!(
            "No run with hard blocks and a budget in moves may gain any {what}; elsewhere the mean \
             may rise by {default}{unit}."
        ),
    };
    let runtime = match thresholds.runtime {
        Some(limit) => format!("CPU time may rise by {limit}%."),
        None => "CPU time depends on the machine and is not judged.".to_owned(),
    };
    let deadspace = rule("deadspace", thresholds.deadspace, TOLERANCES[0], " points");
    format!("{deadspace} {} {runtime}", rule("HPWL", thresholds.wirelength, TOLERANCES[1], "%"))
}

fn mismatch(old: &Group, new: &Group) -> String {
    let shown =
        |value: &str| if value.is_empty() { "unset".into() } else { format!("{value:.16}") };
    let differences = old.terms.iter().zip(&new.terms).filter(|(old, new)| old != new);
    let differences = differences.map(|((name, old), (_, new))| {
        format!("`{name}` was {} and is {}", shown(old), shown(new))
    });
    format!("not comparable: {}", differences.collect::<Vec<_>>().join(", "))
}

type Figure = fn(&Run) -> Option<f64>;
const DEADSPACE: Figure = |run| run.deadspace;
const WIRELENGTH: Figure = |run| run.wirelength;
const SECONDS: Figure = |run| run.seconds;

/// One group before and after.
struct Change<'a> {
    old: &'a Group,
    new: &'a Group,
    /// The seeds that gave a verified result both times.
    pairs: Vec<(&'a str, [&'a Run; 2])>,
}

impl<'a> Change<'a> {
    fn new(old: &'a Group, new: &'a Group) -> Self {
        let pairs = (old.by_seed.iter())
            .filter_map(|(seed, run)| Some((seed.as_str(), [run, new.by_seed.get(seed)?])))
            .filter(|(_, runs)| runs.iter().all(|run| run.is_ok()));
        Self { old, new, pairs: pairs.collect() }
    }

    fn figures(&self, figure: Figure) -> impl Iterator<Item = (&'a str, [f64; 2])> {
        self.pairs
            .iter()
            .filter_map(move |(seed, [old, new])| Some((*seed, [figure(old)?, figure(new)?])))
    }

    fn means(&self, figure: Figure) -> Option<[f64; 2]> {
        let mean = |side: usize| Sample::new(self.figures(figure).map(|(_, both)| both[side]));
        Some([mean(0)?.mean(), mean(1)?.mean()])
    }

    fn is_same(&self) -> bool {
        let mut figures = [DEADSPACE, WIRELENGTH].into_iter().flat_map(|it| self.figures(it));
        let verified = self.new.by_seed.values().filter(|run| run.is_ok()).count();
        verified == self.pairs.len() && figures.all(|(_, [old, new])| old == new)
    }

    fn failures(&self, thresholds: &Thresholds) -> Vec<String> {
        let lost = |(seed, old): (&String, &Run)| match self.new.by_seed.get(seed) {
            None => Some(format!("seed {seed} is missing")),
            Some(new) if old.is_ok() && !new.is_ok() => {
                Some(format!("seed {seed} was ok and is now {}", new.status))
            }
            Some(new) if old.wirelength.is_some() && new.wirelength.is_none() => {
                Some(format!("seed {seed} no longer has an HPWL"))
            }
            Some(_) => None,
        };
        let mut failures: Vec<_> = self.old.by_seed.iter().filter_map(lost).collect();
        let limit = |given: Option<f64>, default| given.or((!self.old.repeats).then_some(default));
        // Where results don't repeat, a wirelength that nothing minimises is noise.
        let is_wired = self.old.names[1].parse().is_ok_and(Objective::has_wirelength);
        let wirelength = if is_wired { TOLERANCES[1] } else { f64::INFINITY };
        let points: fn([f64; 2]) -> f64 = |[old, new]| new - old;
        for (what, figure, limit, measure) in [
            ("deadspace", DEADSPACE, limit(thresholds.deadspace, TOLERANCES[0]), points),
            ("HPWL", WIRELENGTH, limit(thresholds.wirelength, wirelength), rise),
            ("CPU time", SECONDS, thresholds.runtime.or(Some(f64::INFINITY)), rise),
        ] {
            let worse = match limit {
                Some(limit) => (self.means(figure).filter(|means| measure(*means) > limit))
                    .map(|means| (format!("mean {what}"), means)),
                None => (self.figures(figure).find(|(_, [old, new])| new > old))
                    .map(|(seed, both)| (format!("{what} of seed {seed}"), both)),
            };
            failures.extend(worse.map(|(what, both)| format!("the {what} rose {}", from_to(both))));
        }
        failures
    }

    fn cells(&self) -> [Cell; 7] {
        let [deadspace, wirelength, seconds] =
            [DEADSPACE, WIRELENGTH, SECONDS].map(|it| self.means(it));
        [
            Metric::Deadspace.cell(deadspace.map(|[old, _]| old)),
            Metric::Deadspace.cell(deadspace.map(|[_, new]| new)),
            Metric::Deadspace.cell(deadspace.map(|[old, new]| new - old)),
            Metric::Wirelength.cell(wirelength.map(|[old, _]| old)),
            Metric::Wirelength.cell(wirelength.map(|[_, new]| new)),
            Cell::number(wirelength.map(rise), 2),
            Cell::number(seconds.map(rise), 0),
        ]
    }
}

/// With enough digits to show that the two differ.
fn from_to(both: [f64; 2]) -> String {
    let shown = |digits| both.map(|value| Cell::significant(value, digits).shown);
    let [old, new] = (4..17).map(shown).find(|[old, new]| old != new).unwrap_or_else(|| shown(17));
    format!("from {old} to {new}")
}
