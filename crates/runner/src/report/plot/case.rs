//! The plots of one case: what they show. `chart` draws them.

mod chart;

use floorlab_engine::circuit::Point;

use super::analysis::{Case, Section};
use super::metric::log_cost;
use super::statistics::Sample;
use super::{Metric, Series};
use crate::store::{Record, TracePoint};
pub(super) use chart::colour;
use chart::{Chart, Mark, Scale};

/// The places at which a convergence curve is sampled.
const STEPS: usize = 80;
/// The most dots for one variant in one plot.
const MOST_DOTS: usize = 200;
/// The least excess in per cent that a logarithmic axis shows; the best run's is zero.
const LEAST_EXCESS: f64 = 0.1;

pub(super) struct Plot {
    /// For its file.
    pub(super) stem: String,
    pub(super) caption: String,
    pub(super) svg: String,
}

/// Those plots for which `case` has the figures.
pub(super) fn plots(section: &Section<'_>, case: &Case<'_>) -> Vec<Plot> {
    let plotter = Plotter { section, case };
    let convergence = [
        ("time", "CPU time (s)", (|point| point.cpu_s) as fn(&TracePoint) -> f64),
        ("moves", "moves", |point| point.moves as f64),
    ];
    let convergence =
        convergence.map(|(stem, title, along)| plotter.convergence(stem, title, along));
    let mut metrics = Metric::judging(&case.objective).to_vec();
    // Where two figures trade off, only the cost says which run is better.
    if metrics.len() > 1 && !metrics.contains(&Metric::Cost) {
        metrics.push(Metric::Cost);
    }
    let spread = metrics.into_iter().map(|metric| plotter.distribution(metric));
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

    fn finish(&self, mut chart: Chart, stem: String, caption: &str, legend: bool) -> Option<Plot> {
        if legend {
            let names =
                self.series().map(|(variant, _)| (variant, self.section.name(variant).into()));
            chart.legend = names.filter(|(variant, _)| chart.shows(*variant)).collect();
        }
        Some(Plot { stem, caption: caption.to_owned(), svg: chart.svg()? })
    }

    fn convergence(&self, stem: &str, title: &str, along: fn(&TracePoint) -> f64) -> Option<Plot> {
        let logarithm = |cost| log_cost(&self.case.objective, cost);
        let least = self.series().filter_map(|(_, series)| series.best()?.cost).reduce(f64::min)?;
        let excess =
            |cost| (100.0 * (logarithm(cost) - logarithm(least)).exp_m1()).max(LEAST_EXCESS);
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
            let steps: Vec<_> = (1..=STEPS).filter_map(quartiles).collect();
            let curve = |which: usize| steps.iter().map(move |step| step[which]);
            chart.add(variant, Mark::Band, curve(0).chain(curve(2).rev()));
            chart.add(variant, Mark::Line, curve(1));
            chart.add(variant, Mark::Dots, curve(1).next_back());
        }
        let caption = format!("Convergence by {stem}: median and quartiles.");
        self.finish(chart, format!("convergence-{stem}"), &caption, true)
    }

    fn distribution(&self, metric: Metric) -> Option<Plot> {
        let names = self.series().map(|(variant, _)| self.section.name(variant).to_owned());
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
            chart.add(variant, Mark::Line, [[median, top], [median, bottom]]);
            // Staggered, so that equal results can be counted.
            let stagger = [0.0, 0.5, -0.5, 0.25, -0.25].into_iter().cycle();
            let dots = all.values().iter().zip(stagger).map(|(&x, shift)| [x, row + shift * half]);
            chart.add(variant, Mark::Dots, thinned(dots.collect()));
        }
        let caption = format!("Each run's {}, with median and quartiles.", metric.heading());
        self.finish(chart, format!("distribution-{}", metric.name()), &caption, false)
    }

    fn trade_off(&self) -> Option<Plot> {
        let metrics = [Metric::Deadspace, Metric::Wirelength];
        let mut chart = Chart::new(metrics.map(|metric| (metric.heading(), Scale::Linear)));
        for (variant, series) in self.series() {
            let point =
                |run| Some([metrics[0].of(run)?, metrics[1].of(run).filter(|it| *it > 0.0)?]);
            chart.add(variant, Mark::Dots, thinned(series.verified().filter_map(point).collect()));
        }
        self.finish(chart, "trade-off".into(), "Deadspace against wirelength, a dot a run.", true)
    }
}

fn thinned(dots: Vec<Point>) -> impl Iterator<Item = Point> {
    let step = dots.len().div_ceil(MOST_DOTS).max(1);
    dots.into_iter().step_by(step)
}
