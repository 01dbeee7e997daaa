//! A commented experiment that runs as it is on a given circuit.

use std::fmt::Display;

use askama::Template;
use floorlab_engine::circuit::{Circuit, Conventions, Instance, PadRule};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::search::{Budget, Job, Registry};

use crate::system::error::{Error, Result};

/// One representation of each family: a planar graph, two orders, a tree, and slices.
const REPRESENTATIONS: [&str; 4] = ["sequence-pair", "lcg", "b-star-tree", "slicing-tree"];
/// A matrix has many runs, so each gets this part of what `solve` would take.
const BUDGET_DIVISOR: u64 = 4;
/// Below this, the seeds of a tiny circuit differ mostly by luck.
const LEAST_MOVES: u64 = 20_000;

/// A `toml::Value` prints as TOML, so the template needs no escaping.
#[derive(Template)]
#[template(path = "experiment.toml", escape = "none")]
struct Starter {
    benchmarks: toml::Value,
    representations: toml::Value,
    objectives: toml::Value,
    moves: u64,
    has_outline: bool,
    has_soft_blocks: bool,
    ignores_pads: bool,
}

/// The experiment for `circuit`, which it lists as `benchmark`.
pub(crate) fn starter(benchmark: &str, circuit: Circuit, registry: &Registry) -> Result<String> {
    let refuse = |cause: &dyn Display| Error::input(format!("{benchmark}: {cause}"));
    let mut conventions = Conventions::default();
    let plain = Instance::new(circuit.clone(), conventions).map_err(|it| refuse(&it))?;
    let ignores_pads = plain.unplaced_pad().is_some();
    if ignores_pads {
        conventions.pads = PadRule::Ignored;
    }
    let instance = Instance::new(circuit, conventions).map_err(|it| refuse(&it))?;
    let objective = Objective::default_for(&instance);
    let problem =
        Problem::new(instance, objective, Weights::default()).map_err(|it| refuse(&it))?;
    let instance = problem.instance();

    let mut job = Job::new(&problem, Budget::Moves(1), 1);
    job.sizer = registry.default_sizer(instance);
    let takes_it =
        |name: &&str| registry.solver(name).is_ok_and(|it| registry.admit(it, &job).is_ok());
    let mut representations: Vec<&str> = REPRESENTATIONS.into_iter().filter(takes_it).collect();
    if representations.is_empty() {
        representations.push(registry.best_solver(&job).map_err(|it| refuse(&it))?.name());
    }
    let mut objectives = vec![objective.name()];
    if objective == Objective::AreaWirelength {
        objectives.insert(0, Objective::Area.name());
    }
    let moves = match Budget::default_for(&job) {
        Budget::Moves(moves) => (moves / BUDGET_DIVISOR).max(LEAST_MOVES.min(moves)),
        _ => LEAST_MOVES,
    };
    let starter = Starter {
        benchmarks: vec![benchmark].into(),
        representations: representations.into(),
        objectives: objectives.into(),
        moves,
        has_outline: instance.outline().is_some(),
        has_soft_blocks: instance.has_soft_blocks(),
        ignores_pads,
    };
    Ok(starter.render().map_err(Error::failure)? + "\n")
}
