//! From any floorplan of a design's circuit to legal, tidy macros; and from anyone's macros to a
//! floorplan, so that they can be scored like any other.

use super::Request;
use super::choice::analytic_moves;
use crate::circuit::{Circuit, Conventions, Floorplan, Instance, Placement};
use crate::cost::{Objective, Problem, Weights};
use crate::design::{Design, Effort, Macros, NoRoom};
use crate::repair::{self, Repair, Tally};
use crate::search::{Budget, Observer, Progress, Registry, Unobserved, Watch};
use crate::stop::Stop;

/// The macros are tidied until this share of a time limit. The rest is for the clusters.
const TIDY_SHARE: f64 = 0.8;

/// The default search visits so many pins, in at most so many moves.
const PIN_VISITS: u64 = 45_000_000;
const MOST_MOVES: u64 = 800_000;
/// Hundreds of macros jam with fewer moves for each block than this, and mending takes longer.
const SWEEPS: u64 = 2_500;

/// A few seconds' worth of moves of the default search on a design's circuit, unless wires play no
/// part. Clusters have far more pins than the blocks of other circuits, so their moves are slower.
pub fn design_budget(problem: &Problem) -> Option<Budget> {
    let circuit = problem.instance().circuit();
    let blocks = circuit.blocks.len() as u64;
    let moves = (PIN_VISITS * blocks).checked_div(circuit.pin_count() as u64)?;
    let moves = moves.min(MOST_MOVES).max(analytic_moves(problem).min(SWEEPS * blocks));
    problem.objective().has_wirelength().then_some(Budget::Moves(moves))
}

/// The macros of a design as they go into the DEF.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finished {
    /// Their places.
    pub macros: Macros,
    /// The circuit's floorplan with the macros there, and the clusters around them.
    pub floorplan: Floorplan,
}

/// Puts the macros of `found` on the grid and the tracks, and closes slivers and pockets.
///
/// `problem` is on the design's circuit, with its own outline and shapes. `found` need not be legal.
/// `budget` is an upper limit, and one in seconds ends at that reading of the observer's clock.
///
/// # Errors
/// If no legal placement of the macros is found.
pub fn finish(
    design: &Design,
    problem: &Problem,
    found: &Floorplan,
    budget: Budget,
    seed: u64,
    observer: &mut dyn Observer,
) -> Result<Finished, NoRoom> {
    let conventions = *problem.instance().conventions();
    let near = |floorplan: &Floorplan| design.legal_near(floorplan, conventions.rotation);
    // Clusters that do not fit must not keep the macros from fitting.
    let alone = || near(&search(design.macros_alone(), conventions)?);
    let legal = match near(found) {
        Some(legal) => legal,
        None => design.packed(conventions.rotation).or_else(|cause| alone().ok_or(cause))?,
    };
    let watch = Watch::new(observer, budget);
    let (began, end) = (watch.seconds(), TIDY_SHARE * watch.total_seconds());
    let spent = &mut || match budget {
        _ if watch.report(Progress::new(0, 1.0, None)).is_break() => 1.0,
        Budget::Seconds(_) if watch.seconds() >= end => 1.0,
        Budget::Seconds(_) => (watch.seconds() - began) / (end - began),
        Budget::Moves(_) => 0.0,
    };
    let moves = if let Budget::Moves(moves) = budget { moves } else { u64::MAX };
    let macros = design.tidied(legal, problem, found, Effort { moves, seed, spent });
    let floorplan =
        make_way(design, problem.instance(), &macros, found.clone(), &|| watch.is_past(1.0));
    Ok(Finished { macros, floorplan })
}

/// A floorplan of `instance`, which is the design's, with the clusters placed around `macros`. The
/// same macros always give the same floorplan. It is legal unless they are not, or the clusters
/// find no room.
pub fn around(design: &Design, instance: &Instance, macros: &Macros) -> Floorplan {
    let blocks = &instance.circuit().blocks;
    let has_clusters = blocks.len() > design.placements(macros).len();
    let pinned = design.pinned(instance.circuit().clone(), macros);
    let found = has_clusters.then(|| search(pinned, *instance.conventions())).flatten();
    let heap = || {
        let at_origin = |size| Placement { size, ..Placement::default() };
        Floorplan {
            blocks: blocks.iter().map(|it| at_origin(it.shape.extreme_sizes()[0])).collect(),
        }
    };
    make_way(design, instance, macros, found.unwrap_or_else(heap), &|| false)
}

/// `floorplan` with these macros, and with the clusters moved out of their way if that can be done.
fn make_way(
    design: &Design,
    instance: &Instance,
    macros: &Macros,
    mut floorplan: Floorplan,
    must_stop: &dyn Fn() -> bool,
) -> Floorplan {
    let placements = design.placements(macros);
    let with_macros = |floorplan: &mut Floorplan| {
        floorplan.blocks.iter_mut().zip(&placements).for_each(|(old, new)| *old = *new);
    };
    with_macros(&mut floorplan);
    let pinned = design.pinned(instance.circuit().clone(), macros);
    let repaired = Instance::new(pinned, *instance.conventions()).ok().and_then(|pinned| {
        // The clusters' places are only an estimate, so the first legal ones will do.
        let effort =
            repair::Effort { stop: &Stop::new(must_stop), tally: &Tally::default(), most_moves: 0 };
        Repair { instance: &pinned, given: &floorplan, held: &[] }.run(&effort)
    });
    floorplan = repaired.unwrap_or(floorplan);
    with_macros(&mut floorplan);
    floorplan
}

/// The default search's floorplan, legal or not.
fn search(circuit: Circuit, conventions: Conventions) -> Option<Floorplan> {
    let instance = Instance::new(circuit, conventions).ok()?;
    let objective = Objective::default_for(&instance);
    let mut request = Request::new(Problem::new(instance, objective, Weights::default()).ok()?);
    // With few blocks that move, as many moves would only take time.
    let enough = 2_000 * request.problem.instance().circuit().blocks.len() as u64;
    if let Some(Budget::Moves(moves)) = design_budget(&request.problem) {
        request.budget = Some(Budget::Moves(moves.min(enough)));
    }
    Some(request.plan(&Registry::builtin()).ok()?.run(&mut Unobserved).solution.floorplan)
}
