//! The annealer's parameters. They are the same for every representation.

use crate::circuit::Shape;
use crate::cost::Problem;
use crate::search::Kind::{OneOf, Positive, Switch};
use crate::search::{Job, Parameter, REDISTRIBUTION};
use crate::sizing::Sizer;

/// Declares a constant for each parameter, and lists them all in `ALL`.
macro_rules! parameters {
    ($($constant:ident: $name:literal, $kind:expr, $default:literal, $description:literal;)+) => {
        $(pub(crate) const $constant: Parameter = Parameter::new($name, $kind, $default, $description);)+
        pub(super) const ALL: &[Parameter] = &[$($constant,)+ REDISTRIBUTION];
    };
}

parameters! {
    START_TEMPERATURE: "start-temperature", Positive, "1",
        "A factor on the first temperature, which is derived from the circuit and the budget";
    END_TEMPERATURE: "end-temperature", Positive, "1", "A factor on the last temperature";
    SIMILAR_EXCHANGES: "similar-exchanges", Switch, "on",
        "Exchange a block with one of similar size, turned to match, rather than with any";
    SCREENING: "screening", Switch, "on",
        "Rule a move out by its own wires, or by its chip, before measuring all the wires";
    ADAPTIVE_SHARES: "adaptive-shares", Switch, "on",
        "Try each kind of move in proportion to its recent yield";
    RESTARTS: "restarts", Switch, "on", "Heat up again when a small circuit has moves to spare";
    JOINT_SIZING: "joint-sizing", Switch, "off",
        "Choose soft shapes and positions together for the shortest wires at the end, if the budget allows";
    START: "start", OneOf(&["random", "rows", "packed", "analytic"]), "rows",
        "The first floorplan: rows at random, rows ordered by the nets, packed tightly, or by the analytical solver in half of the budget";
    SIZING: "sizing", OneOf(&["auto", "every-move", "last"]), "auto",
        "When the sizer runs: on every move, or last, after cheap reshaping moves";
    WARM_START: "warm-start", Switch, "on",
        "Size each move from the shapes and flows of the accepted floorplan, rather than from cold";
    SIZING_CUTOFF: "sizing-cutoff", Switch, "on",
        "Stop sizing a move as soon as it is sure to be rejected";
}

/// Why the value that `job` gives `parameter` would change nothing.
pub(super) fn why_ignored(parameter: &Parameter, job: &Job<'_>) -> Option<&'static str> {
    let (instance, value) = (job.problem.instance(), job.settings.text(parameter));
    let needs_wires = matches!(*parameter, SCREENING | REDISTRIBUTION | JOINT_SIZING)
        || (*parameter == START && value == "random")
        || (*parameter == START && value == "analytic" && !instance.circuit().is_constrained());
    match *parameter {
        START if job.start.is_some() => Some("a placement to start from is given"),
        START if value != "random" && instance.has_polygons() => Some("polygons start in rows"),
        SIZING | JOINT_SIZING if !instance.has_soft_blocks() => Some("no block is soft"),
        SIZING if job.sizer.is_none() => Some("no sizer runs"),
        SIZING if value == "every-move" && instance.circuit().is_constrained() => {
            Some("under constraints the sizer runs last")
        }
        WARM_START | SIZING_CUTOFF if sizer_in_loop(job).is_none() => {
            Some("no sizer runs on every move")
        }
        _ if needs_wires && !job.problem.objective().has_wirelength() => {
            Some("the objective has no wirelength")
        }
        _ => None,
    }
}

/// The job's sizer, if it is to run on every move.
pub(crate) fn sizer_in_loop<'a>(job: &Job<'a>) -> Option<&'a dyn Sizer> {
    let every_move = match job.settings.text(&SIZING).as_str() {
        "auto" => pays_to_size_every_move(job.problem),
        time => time == "every-move",
    };
    let instance = job.problem.instance();
    job.sizer.filter(|_| {
        every_move && instance.has_soft_blocks() && !instance.circuit().is_constrained()
    })
}

/// A sized move costs as much as some fifty plain ones. That pays only on a small circuit whose
/// area is mostly soft: hard blocks and wires both need many moves.
fn pays_to_size_every_move(problem: &Problem) -> bool {
    let (most_blocks, least_share) =
        if problem.objective().has_wirelength() { (60, 0.9) } else { (150, 0.5) };
    let circuit = problem.instance().circuit();
    let soft = circuit.blocks.iter().filter(|block| matches!(block.shape, Shape::Soft { .. }));
    let soft_area: f64 = soft.map(|block| block.shape.area()).sum();
    circuit.blocks.len() <= most_blocks && soft_area >= least_share * circuit.block_area()
}
