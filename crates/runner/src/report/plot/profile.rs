//! The performance profile of Dolan and Moré: one figure for all the circuits of an objective.
//!
//! A variant's curve gives the share of its runs that end within so many per cent of the best run
//! on their circuit. Each circuit weighs the same, and a failed or missing run never counts.

use super::Plot;
use super::axis::Scale;
use super::chart::Chart;
use crate::report::metric::excess_pct;
use crate::report::statistics::Sample;
use crate::report::{Metric, Section, slug};

/// The places at which a curve is sampled.
const STEPS: usize = 120;
/// A logarithmic axis starts at this many per cent.
const LEAST_EXCESS: f64 = 0.1;

pub(super) fn plot(section: &Section<'_>) -> Option<Plot> {
    let runs: Vec<_> = section.variants.iter().map(|&it| (it, excesses(section, it))).collect();
    let all = Sample::new(runs.iter().flat_map(|(_, runs)| runs).map(|(excess, _)| *excess))?;
    let end = 1.05 * all.quantile(1.0).max(LEAST_EXCESS);
    // A few poor runs would otherwise squeeze all the others against the left edge.
    let is_wide = end > 10.0 * all.median().max(1.0);
    let scale = if is_wide { Scale::Logarithmic } else { Scale::Linear };
    let axes = [("cost above the best run (%)", scale), ("runs within that (%)", Scale::Linear)];
    let mut chart = Chart::new(axes);
    for (variant, runs) in &runs {
        let point = |step: usize| {
            let share = step as f64 / STEPS as f64;
            let at =
                if is_wide { LEAST_EXCESS * (end / LEAST_EXCESS).powf(share) } else { end * share };
            let within = runs.iter().filter(|(excess, _)| *excess <= at + 1e-9);
            [at, 100.0 * within.map(|(_, weight)| weight).sum::<f64>()]
        };
        chart.add_curve(*variant, &(0..=STEPS).map(point).collect::<Vec<_>>());
    }
    let caption = "Performance profile over all circuits; higher is better.".to_owned();
    let names = section.variants.iter().map(|&variant| (variant, section.name(variant)));
    chart.finish(format!("profile-{}", slug(section.objective)), caption, names)
}

/// For each verified run of `variant`, its excess in per cent and its weight.
fn excesses(section: &Section<'_>, variant: usize) -> Vec<(f64, f64)> {
    let mut excesses = vec![];
    for case in &section.cases {
        let (Some(series), Some(least)) = (case.series.get(&variant), case.least_cost()) else {
            continue;
        };
        let weight = 1.0 / (section.cases.len() * series.runs.len()) as f64;
        let costs = series.runs.iter().filter_map(|run| Metric::Cost.of(run));
        excesses.extend(costs.map(|cost| (excess_pct(section.objective, cost, least), weight)));
    }
    excesses.retain(|(excess, _)| excess.is_finite());
    excesses
}

#[cfg(test)]
mod tests {
    use super::excesses;
    use crate::report::Analysis;
    use crate::report::analysis::tests::series;

    #[test]
    fn each_circuit_weighs_the_same_and_a_failed_run_never_counts() {
        let records = [
            series("c", "a", &[100.0]),
            series("c", "b", &[200.0, f64::NAN]),
            series("d", "b", &[300.0]),
        ]
        .concat();
        let analysis = Analysis::new(&records, None).unwrap();
        let rounded = |(excess, weight): (f64, f64)| (excess.round(), weight);
        let found: Vec<_> = excesses(&analysis.sections()[0], 1).into_iter().map(rounded).collect();
        assert_eq!(found, [(100.0, 0.25), (0.0, 0.5)]);
    }
}
