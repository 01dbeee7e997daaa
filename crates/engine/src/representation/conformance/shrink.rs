//! From a long failing run to a short one.

use super::case::{Case, Step};
use super::failure::Fault;
use super::walk;
use crate::random::Rng;
use crate::representation::Representation;

/// Fresh runs that are tried, to find one shorter than dropping steps can make it.
const FRESH_RUNS: usize = 300;

/// The shortest run found that breaks the same rule as `steps`. No step of it can be dropped.
pub(super) fn shorten<R: Representation>(
    case: &Case,
    steps: &[Step],
    fault: Fault,
) -> (Vec<Step>, Fault) {
    let mut best = (steps.to_vec(), fault);
    drop_steps::<R>(case, &mut best);
    let mut rng = Rng::new(case.seed);
    for _ in 0..FRESH_RUNS {
        if best.0.len() > 1 && adopt::<R>(case, &case.steps(best.0.len() - 1, &mut rng), &mut best)
        {
            drop_steps::<R>(case, &mut best);
        }
    }
    for place in 0..best.0.len() {
        let mut plainer = best.0.clone();
        if plainer.get_mut(place).and_then(|step| step.turn.take()).is_some() {
            adopt::<R>(case, &plainer, &mut best);
        }
    }
    best
}

/// Drops stretches of steps, long ones first, for as long as the fault remains.
fn drop_steps<R: Representation>(case: &Case, best: &mut (Vec<Step>, Fault)) {
    let mut stretch = best.0.len() / 2;
    while stretch > 0 {
        let steps = best.0.clone();
        let is_shorter = (0..steps.len()).step_by(stretch).any(|from| {
            let rest = [&steps[..from], &steps[steps.len().min(from + stretch)..]].concat();
            adopt::<R>(case, &rest, best)
        });
        if !is_shorter {
            stretch /= 2;
        }
    }
}

/// Makes `steps` the best run if they break the same rule.
fn adopt<R: Representation>(case: &Case, steps: &[Step], best: &mut (Vec<Step>, Fault)) -> bool {
    match walk::run::<R>(case, steps) {
        Err((made, fault)) if fault.rule == best.1.rule => {
            *best = (steps[..made].to_vec(), fault);
            true
        }
        _ => false,
    }
}
