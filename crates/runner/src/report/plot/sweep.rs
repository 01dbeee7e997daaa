//! The result against each numeric axis of the matrix, such as the budget or a temperature.
//!
//! Each circuit gets a plot. Variants that differ only along the axis make one curve.

use super::Plot;
use super::axis::Scale;
use super::chart::{Chart, Mark};
use crate::report::analysis::Case;
use crate::report::survey::axes;
use crate::report::{Metric, Section, Series, distinct, slug};
use crate::system::number;

/// Keeps the page of a large matrix light enough for a browser.
const MOST_PLOTS: usize = 60;

/// The runs behind one point. A variant that the axis does not apply to has no value.
struct Step<'a> {
    case: &'a Case<'a>,
    curve: usize,
    value: Option<f64>,
    series: &'a Series<'a>,
}

pub(super) fn plots(section: &Section<'_>) -> Vec<Plot> {
    let variants = section.cases.iter().flat_map(|case| case.series.values()).map(Series::variant);
    let names = distinct(variants.flat_map(axes).map(|(name, _)| name));
    let sweeps = names.into_iter().map(|axis| Sweep::new(section, axis)).collect::<Vec<_>>();
    let circuits = distinct(section.cases.iter().map(|case| circuit(case)));
    let each = sweeps.iter().flat_map(|sweep| {
        let metrics = Metric::plotted(section.objective);
        (1..).zip(&circuits).flat_map(move |circuit| {
            metrics.clone().into_iter().filter_map(move |it| sweep.plot(section, circuit, it))
        })
    });
    each.take(MOST_PLOTS).collect()
}

struct Sweep<'a> {
    axis: &'a str,
    /// The variants' names without this axis.
    curves: Vec<String>,
    steps: Vec<Step<'a>>,
}

impl<'a> Sweep<'a> {
    fn new(section: &Section<'a>, axis: &'a str) -> Self {
        let mut sweep = Self { axis, curves: vec![], steps: vec![] };
        for &case in &section.cases {
            for series in case.series.values() {
                let variant = series.variant();
                let word = axes(variant).find(|(name, _)| *name == axis).map(|(_, word)| word);
                let value = word.map(|word| value(axis, word));
                // A word such as `none` has no place on the axis.
                if value == Some(None) {
                    continue;
                }
                let name = variant.replacen(&format!(" {axis}={}", word.unwrap_or("")), "", 1);
                let curve = sweep.curves.iter().position(|it| *it == name).unwrap_or_else(|| {
                    sweep.curves.push(name);
                    sweep.curves.len() - 1
                });
                sweep.steps.push(Step { case, curve, value: value.flatten(), series });
            }
        }
        sweep.steps.sort_by(|a, b| a.value.unwrap_or(0.0).total_cmp(&b.value.unwrap_or(0.0)));
        sweep
    }

    fn plot(
        &self,
        section: &Section<'_>,
        (number, wanted): (usize, &[&str; 2]),
        metric: Metric,
    ) -> Option<Plot> {
        // Other weights make another cost function, whose values do not compare.
        if self.axis == "weights" && metric == Metric::Cost {
            return None;
        }
        let steps = || self.steps.iter().filter(|step| circuit(step.case) == *wanted);
        let values = distinct(steps().filter_map(|step| step.value));
        let [first, .., last] = values[..] else { return None };
        let title = if self.axis == "weights" { "weight of wirelength" } else { self.axis };
        let mut chart =
            Chart::new([(title, Scale::fitting(values)), (metric.heading(), Scale::Linear)]);
        for curve in 0..self.curves.len() {
            let mut points = vec![];
            for step in steps().filter(|step| step.curve == curve) {
                let Some(all) = step.series.sample(metric) else { continue };
                match step.value {
                    Some(at) => points.push([0.25, 0.5, 0.75].map(|it| [at, all.quantile(it)])),
                    None => [Mark::Line, Mark::Dots].into_iter().for_each(|mark| {
                        chart.add(curve, mark, [first, last].map(|at| [at, all.median()]));
                    }),
                }
            }
            chart.add_quartiles(curve, &points);
        }
        let (benchmark, heading) = (wanted[0], metric.heading());
        let [objective, axis, name] = [section.objective, self.axis, benchmark].map(slug);
        chart.finish(
            format!("sweep-{objective}-{axis}-{number}-{name}-{}", metric.name()),
            format!("{benchmark}: {heading} against {title}, median and quartiles."),
            self.curves.iter().map(String::as_str).enumerate(),
        )
    }
}

fn circuit<'a>(case: &'a Case<'_>) -> [&'a str; 2] {
    [&case.benchmark, &case.circuit_hash]
}

/// The number that an axis' word stands for. Weights count as the second over the first.
fn value(axis: &str, word: &str) -> Option<f64> {
    match axis {
        "weights" => number::pair(word).map(|[geometry, wirelength]| wirelength / geometry),
        _ => number::finite(word.trim_end_matches('%')),
    }
}
