//! What the commands do besides, if their circuit is a design in LEF and DEF.
//!
//! The clusters only stand in for the cells. So a design's result is legal if its macros are, and
//! they are checked in the DEF's whole units.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use floorlab_engine::check::{DEFAULT_TOLERANCE, Verdict, check};
use floorlab_engine::circuit::{Conventions, Floorplan, Instance};
use floorlab_engine::cost::Problem;
use floorlab_engine::design::{Design, Macros, Report, Theirs};
use floorlab_engine::search::Budget;
use floorlab_engine::solve::{Outcome, around, finish};
use tracing::warn;

use super::answer::{Answer, Call};
use super::figures::Figures;
use super::subject::Subject;
use crate::catalog;
use crate::report::Drawing;
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

/// Finishing the macros gets this share of a time limit, and at most so many seconds.
const FINISH_SHARE: f64 = 0.3;
const FINISH_SECONDS: f64 = 8.0;
/// Finishing then takes as many moves as suit the design.
const UNLIMITED: Budget = Budget::Moves(u64::MAX);

impl Subject {
    /// The design, unless the conventions of `instance` have changed its core or its macros.
    pub(super) fn design(&self, instance: &Instance) -> Option<&Arc<Design>> {
        let is_real =
            instance.outline() == self.circuit().outline && instance.conventions().soft.is_none();
        self.benchmark.design.as_ref().filter(|_| is_real).map(|(design, _)| design)
    }

    /// As [`Subject::design`], for a DEF or a script at `path`, which only a design has.
    pub(super) fn design_for(&self, instance: &Instance, path: &Path) -> Result<&Arc<Design>> {
        let cause = match self.benchmark.design {
            Some(_) => {
                "the design's own core and macros, so leave out `outline`, `whitespace` and `soft`"
            }
            None => "a design in LEF and DEF as the circuit",
        };
        self.design(instance)
            .ok_or_else(|| Error::input(format!("{} needs {cause}", path.display())))
    }

    /// As [`Subject::design`], but it refuses a `grid`, and macros that plainly cannot be placed.
    pub(super) fn to_place(
        &self,
        instance: &Instance,
        grid: Option<f64>,
    ) -> Result<Option<&Design>> {
        let Some(design) = self.design(instance) else { return Ok(None) };
        if grid.is_some() {
            return Err(Error::input(
                "a design's macros go on its own grid and tracks; leave out `grid`",
            ));
        }
        let refusal = |cause| Err(Error::failure(format!("{}: {cause}", self.asked)));
        design.lacks_room().map_or(Ok(Some(design)), refusal)
    }

    /// The DEF at `path` as a floorplan to go on from, or none if that is no DEF. It need not be legal.
    pub(super) fn start_from(&self, instance: &Instance, path: &Path) -> Result<Option<Floorplan>> {
        if !catalog::is_def(path) {
            return Ok(None);
        }
        let design = self.design_for(instance, path)?;
        let Theirs { macros, faults, .. } = read_placed(design, path)?;
        let unplaced = || Error::failure(format!("{}: {}", path.display(), faults.join("; ")));
        Ok(Some(around(design, instance, &macros.ok_or_else(unplaced)?)))
    }
}

/// The search's part of a time limit.
pub(super) fn search_seconds(all: f64) -> f64 {
    all - FINISH_SECONDS.min(FINISH_SHARE * all)
}

fn read_placed(design: &Design, path: &Path) -> Result<Theirs> {
    let theirs = design.read_placed(catalog::open_design(path)?).map_err(Error::input)?;
    theirs.warnings.iter().for_each(|warning| warn!("{warning}"));
    Ok(theirs)
}

/// Finishes the macros of `run` within what is left of its budget, and brings its figures up to date.
pub(super) fn finish_run(
    design: &Design,
    problem: &Problem,
    run: &mut Outcome,
    (budget, seed): (Option<Budget>, u64),
    call: &Call<'_>,
) -> Result<Report> {
    let budget = match budget {
        Some(Budget::Seconds(all)) => Budget::Seconds(all - run.cpu_seconds),
        other => other.unwrap_or(UNLIMITED),
    };
    let stopwatch = Stopwatch::start();
    let (floorplan, verdict, report) =
        finished(design, problem, &run.solution.floorplan, (budget, seed), call)?;
    run.cpu_seconds += stopwatch.seconds();
    (run.cost, run.verdict, run.solution.floorplan) =
        (problem.cost(&verdict.metrics), verdict, floorplan);
    Ok(report)
}

/// `floorlab improve` for a design: the macros of `given` are made legal and finished.
pub(super) fn improve(
    design: &Design,
    problem: &Problem,
    given: &Floorplan,
    call: &Call<'_>,
) -> Result<Answer> {
    let (instance, stopwatch) = (problem.instance(), Stopwatch::start());
    let before = check(instance, given, DEFAULT_TOLERANCE).metrics;
    let (floorplan, Verdict { metrics, .. }, report) =
        finished(design, problem, given, (UNLIMITED, 1), call)?;
    let mut figures = Figures::default();
    figures.add_objective(problem).add("legal", true).add_metrics(&metrics);
    figures.add("cost", problem.cost(&metrics)).add("area_before", before.area);
    figures.add("hpwl_before", before.hpwl).add("cost_before", problem.cost(&before));
    figures.add("cpu_s", stopwatch.seconds()).add_design(design).add_report(&report);
    Ok(Answer::new(figures, instance.clone(), Some(floorplan)))
}

/// A floorplan whose macros are ready for the DEF. Its verdict has no faults, since the macros have none.
fn finished(
    design: &Design,
    problem: &Problem,
    found: &Floorplan,
    (budget, seed): (Budget, u64),
    call: &Call<'_>,
) -> Result<(Floorplan, Verdict, Report)> {
    let observer = &mut Stopwatch::start().observer(|_, _| match (call.is_stopped)() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    });
    let failure = |cause: String| Error::failure(format!("{}: {cause}", call.subject.asked));
    let done = finish(design, problem, found, budget, seed, observer)
        .map_err(|it| failure(it.to_string()))?;
    let report = design.check(&done.macros, design.halo());
    if let Some(fault) = report.faults.first() {
        return Err(failure(format!("the macros are not legal, so nothing is saved: {fault}")));
    }
    let mut verdict = check(problem.instance(), &done.floorplan, DEFAULT_TOLERANCE);
    if !std::mem::take(&mut verdict.faults).is_empty() {
        warn!(
            "the macros are legal, but the clusters of cells do not all fit between them as rectangles"
        );
    }
    if report.slivers + report.pockets > 0 {
        let Report { slivers, pockets, .. } = report;
        warn!(
            "slivers left: {slivers}, pockets left: {pockets}; another `seed`, `halo` or `channel` may do without"
        );
    }
    if report.pins_off_track > 0 {
        warn!(
            "no place has all pins of the macros on tracks; {} are off them",
            report.pins_off_track
        );
    }
    Ok((done.floorplan, verdict, report))
}

impl Figures {
    /// What the DEF lists. The names differ from those of the circuit's counts.
    pub(super) fn add_design(&mut self, design: &Design) -> &mut Self {
        let summary = design.summary();
        self.add("design", summary.name).add("die", summary.die).add("core_origin", summary.origin);
        self.add("macros", summary.macros).add("fixed_macros", summary.fixed_macros);
        self.add("cells", summary.cells).add("clusters", summary.clusters);
        self.add("def_pins", summary.pins).add("def_nets", summary.nets).add("halo", design.halo())
    }

    pub(super) fn add_report(&mut self, report: &Report) -> &mut Self {
        self.add("least_gap", report.least_gap).add("pins_off_track", report.pins_off_track);
        self.add("slivers", report.slivers).add("pockets", report.pockets)
    }
}

/// `floorlab verify` for a placed DEF, and a drawing of its macros if all have a place. They must
/// keep a halo only if the user gives one.
pub(super) fn verify(
    subject: &Subject,
    instance: Instance,
    path: &Path,
) -> Result<(Answer, Option<String>)> {
    let design = subject.design_for(&instance, path)?;
    let halo =
        subject.benchmark.design.as_ref().and_then(|(_, files)| files.settings.halo).unwrap_or(0.0);
    let Theirs { macros, mut faults, hpwl, .. } = read_placed(design, path)?;
    let report = macros.as_ref().map(|macros| design.check(macros, halo));
    faults.extend(report.iter().flat_map(|report| report.faults.clone()));
    let drawing = macros.as_ref().map(|macros| draw(design, macros)).transpose()?;
    let mut figures = Figures::default();
    figures.add("legal", faults.is_empty()).add("faults", faults.clone()).add("hpwl", hpwl);
    // Placing the clusters takes seconds, so it is done only where there is no other figure.
    let is_estimated = faults.is_empty() && hpwl.is_none();
    let floorplan = macros.filter(|_| is_estimated).map(|it| around(design, &instance, &it));
    let metrics = floorplan.as_ref().map(|it| check(&instance, it, DEFAULT_TOLERANCE).metrics);
    figures.add("clustered_hpwl", metrics.and_then(|metrics| metrics.hpwl));
    figures.add_design(design).add("halo", halo);
    if let Some(report) = &report {
        figures.add_report(report);
    }
    let illegal = |fault| Error::failure(format!("{} is illegal: {fault}", path.display()));
    let failure = faults.first().map(illegal);
    Ok((Answer { failure, faults, ..Answer::new(figures, instance, floorplan) }, drawing))
}

/// The macros without the clusters, with their overlaps marked.
fn draw(design: &Design, macros: &Macros) -> Result<String> {
    let instance =
        Instance::new(design.macros_alone(), Conventions::default()).map_err(Error::input)?;
    let floorplan = Floorplan { blocks: design.placements(macros) };
    let faults = check(&instance, &floorplan, DEFAULT_TOLERANCE).faults;
    Ok(Drawing::new(&instance, &floorplan).with_faults(&faults).to_string())
}
