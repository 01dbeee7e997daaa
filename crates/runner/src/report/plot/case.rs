//! The plots of one case: how runs converge, how they spread, and what they trade off.

use floorlab_engine::circuit::Point;

use super::Plot;
use super::axis::Scale;
use super::chart::{Chart, Mark};
use crate::report::analysis::{Case, Section};
use crate::report::metric::excess_pct;
use crate::report::statistics::Sample;
use crate::report::{Metric, Series};
use crate::store::{Record, TracePoint};

/// The places at which a convergence curve is sampled.
const STEPS: usize = 80;
/// The most dots for one variant in one plot.
const MOST_DOTS: usize = 200;
/// The least excess in per cent that a logarithmic axis shows; the best run's is zero.
const LEAST_EXCESS: f64 = 0.1;

/// Those plots for which `case` has the figures.
pub(in crate::report) fn plots(section: &Section<'_>, case: &Case<'_>) -> Vec<Plot> {
    let plotter = Plotter { section, case };
    let convergence = [
        ("time", "CPU time (s)", (|point| point.cpu_s) as fn(&TracePoint) -> f64),
        ("moves", "moves", |point| point.moves as f64),
    ];
    let convergence =
        convergence.map(|(stem, title, along)| plotter.convergence(stem, title, along));
    let spread = Metric::plotted(&case.objective).into_iter().map(|it| plotter.distribution(it));
    convergence.into_iter().chain([plotter.trade_off()]).chain(spread).flatten().collect()
}

struct Plotter<'a> {
    section: &'a Section<'a>,
    case: &'a Case<'a>,
}

impl Plotter<'_> {
    fn series(&self) -> impl Iterator<Item = (usize, &Series<'_>)> {
        self.case.series.iter().map(|(&variant, series)| (variant, series))
    }

    fn names(&self) -> impl Iterator<Item = (usize, &str)> {
        self.series().map(|(variant, _)| (variant, self.section.name(variant)))
    }

    fn convergence(&self, stem: &str, title: &str, along: fn(&TracePoint) -> f64) -> Option<Plot> {
        let least = self.case.least_cost()?;
        let excess = |cost| excess_pct(&self.case.objective, cost, least).max(LEAST_EXCESS);
        let end = |series: &Series<'_>| {
            let ends = series.verified().filter_map(|run| run.trace.last().map(along));
            ends.reduce(f64::max).filter(|end| *end > 0.0)
        };
        let ends = Sample::new(self.series().filter_map(|(_, series)| end(series)))?;
        // Runs of very different lengths need a logarithmic axis to be seen together.
        let is_wide = ends.quantile(1.0) > 8.0 * ends.quantile(0.0);
        let scale = if is_wide { Scale::Logarithmic } else { Scale::Linear };
        let mut chart =
            Chart::new([(title, scale), ("cost above the best run (%)", Scale::Logarithmic)]);
        for (variant, series) in self.series() {
            let Some(end) = end(series) else { continue };
            let quartiles = |step: usize| {
                let left = 1.0 - step as f64 / STEPS as f64;
                let at = end * if is_wide { 0.02_f64.powf(left) } else { 1.0 - left };
                let so_far = |run: &Record| {
                    let seen = run.trace.partition_point(|point| along(point) <= at);
                    Some(excess(run.trace[..seen].last()?.cost))
                };
                // The curve starts once every run has a floorplan that counts.
                let all = Sample::new(series.verified().map(so_far).collect::<Option<Vec<_>>>()?)?;
                Some([0.25, 0.5, 0.75].map(|share| [at, all.quantile(share)]))
            };
            chart.add_quartiles(variant, &(1..=STEPS).filter_map(quartiles).collect::<Vec<_>>());
        }
        let caption = format!("Convergence by {stem}: median and quartiles.");
        chart.finish(format!("convergence-{stem}"), caption, self.names())
    }

    fn distribution(&self, metric: Metric) -> Option<Plot> {
        let names = self.names().map(|(_, name)| name.to_owned());
        let rows = Scale::Names(names.collect());
        let mut chart = Chart::new([(metric.heading(), Scale::Linear), ("", rows)]);
        for (row, (variant, series)) in self.series().enumerate() {
            let Some(all) = series.sample(metric) else { continue };
            let [least, low, median, high, most] =
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|q| all.quantile(q));
            let (row, half) = (row as f64, 0.28);
            let [top, bottom] = [row - half, row + half];
            chart.add(
                variant,
                Mark::Band,
                [[low, top], [high, top], [high, bottom], [low, bottom]],
            );
            chart.add(variant, Mark::Hairline, [[least, row], [most, row]]);
            chart.add(variant, Mark::Bar, [[median, top], [median, bottom]]);
            // Staggered, so that equal results can be counted.
            let stagger = [0.0, 0.5, -0.5, 0.25, -0.25].into_iter().cycle();
            let dots = all.values().iter().zip(stagger).map(|(&x, shift)| [x, row + shift * half]);
            chart.add(variant, Mark::Dots, thinned(dots.collect()));
        }
        let caption = format!("Each run's {}, with median and quartiles.", metric.heading());
        chart.finish(format!("distribution-{}", metric.name()), caption, [])
    }

    fn trade_off(&self) -> Option<Plot> {
        let metrics = [Metric::Deadspace, Metric::Wirelength];
        let mut chart = Chart::new(metrics.map(|metric| (metric.heading(), Scale::Linear)));
        for (variant, series) in self.series() {
            let point =
                |run| Some([metrics[0].of(run)?, metrics[1].of(run).filter(|it| *it > 0.0)?]);
            chart.add(variant, Mark::Dots, thinned(series.verified().filter_map(point).collect()));
        }
        let caption = "Deadspace against wirelength, with a marker for each run.".to_owned();
        chart.finish("trade-off".into(), caption, self.names())
    }
}

fn thinned(dots: Vec<Point>) -> impl Iterator<Item = Point> {
    let step = dots.len().div_ceil(MOST_DOTS).max(1);
    dots.into_iter().step_by(step)
}
