//! The wire-shortening finish for a method that lacks one, so that all columns get the same.

use floorlab_engine::check::{DEFAULT_TOLERANCE, Verdict, check};
use floorlab_engine::circuit::Floorplan;
use floorlab_engine::cost::Problem;
use floorlab_engine::search::Registry;
use floorlab_engine::whitespace::redistribute;

use crate::placement::trusting;
use crate::setting::FINISH;
use crate::store::Record;
use crate::system::stopwatch::Stopwatch;

/// Shortens the wires of a legal result, if `record` asks for that and its solver has not done so.
/// The time is not the method's own, so it is noted apart from `cpu_s`.
pub(super) fn apply(
    record: &mut Record,
    registry: &Registry,
    problem: &Problem,
    (floorplan, verdict): (Floorplan, Verdict),
) -> (Floorplan, Verdict) {
    let program = record.setup.program.as_ref();
    let solver = registry.solver(&record.setup.representation).ok().filter(|_| program.is_none());
    let has_its_own = solver.is_some_and(|it| it.parameters().iter().any(|it| it.name == FINISH));
    if has_its_own || record.is_finished() != Some(true) {
        return (floorplan, verdict);
    }
    let stopwatch = Stopwatch::start();
    let trusted = trusting(program.is_some_and(|it| it.trust_dims), problem.instance(), &floorplan);
    let own =
        trusted.ok().and_then(|it| Problem::new(it, problem.objective(), problem.weights()).ok());
    let problem = own.as_ref().unwrap_or(problem);
    let finished = redistribute(problem, &floorplan);
    let tolerance = program.map_or(DEFAULT_TOLERANCE, |program| program.tolerance);
    let checked = check(problem.instance(), &finished, tolerance);
    record.counters.insert("finish_s".to_owned(), stopwatch.seconds());
    record.counters.extend(verdict.metrics.hpwl.map(|hpwl| ("hpwl_before".to_owned(), hpwl)));
    if checked.is_legal() { (finished, checked) } else { (floorplan, verdict) }
}
