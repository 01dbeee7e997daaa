//! The sizer of the LCG paper (section V.B, after Lin, Zhou and Chu): Lagrangian relaxation with
//! the multipliers as flows, improved by min-cost flows inside a trust region.

mod step;

use super::bracket::Bracket;
use super::dual::Dual;
use super::warm::WarmStart;
use super::{Outcome, Sizer, Sizing, Task};
use crate::circuit::AXES;
use step::Step;

pub fn knob(name: &'static str, default: f64) -> f64 {
    thread_local!(static K: std::cell::RefCell<Vec<(&'static str, f64)>> = Default::default());
    K.with_borrow_mut(|k| {
        if let Some(e) = k.iter().find(|e| e.0.as_ptr() == name.as_ptr()) {
            return e.1;
        }
        let v = std::env::var(name).map_or(default, |v| v.parse().unwrap());
        k.push((name, v));
        v
    })
}

const MAX_ITERATIONS: usize = 300;

pub(super) struct TrustRegion;

impl Sizer for TrustRegion {
    fn name(&self) -> &'static str {
        "trust-region"
    }

    fn description(&self) -> &'static str {
        "Lagrangian relaxation by min-cost flows, as in the LCG paper; reports its gap if it stalls"
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::<State>::default()
    }
}

#[derive(Default)]
struct State {
    bracket: Bracket,
    dual: Dual,
    warm: WarmStart,
    steps: [Step; 2],
}

impl Sizing for State {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        let Self { bracket, dual, warm, steps } = self;
        bracket.open(task, widths);
        if bracket.is_settled(task) {
            return bracket.close(widths);
        }
        let blocks = task.blocks.len() as f64;
        warm.restore(task, dual);
        dual.smoothing = knob("EPS0", 0.1) / blocks;
        bracket.raise(dual.bound(task));
        let mut radii = [knob("R0", 0.1); 2];
        for _ in 0..MAX_ITERATIONS {
            if bracket.is_settled(task) || radii.iter().all(|&radius| radius < 1e-9) {
                break;
            }
            dual.smoothing = dual.smoothing.min(knob("EPS", 0.3) * bracket.gap() / blocks);
            for axis in AXES {
                let agreement = steps[axis].take(task, dual, axis, radii[axis]);
                if agreement > knob("HI", 0.75) {
                    radii[axis] = (2.0 * radii[axis]).min(1.0);
                } else if agreement < knob("LO", 0.6) {
                    radii[axis] *= knob("SHRINK", 0.5);
                }
                bracket.raise(dual.bound(task));
            }
            if !bracket.is_settled(task) {
                let which = knob("PRIMAL", 3.0) as u32;
                if which & 1 != 0 {
                    bracket.offer(task, dual.widths(task));
                }
                if which & 2 != 0 {
                    bracket.offer(task, |b| {
                        (steps[0].room(b) * task.blocks[b].area / steps[1].room(b)).sqrt()
                    });
                }
                if which & 4 != 0 {
                    bracket.offer(task, |b| task.blocks[b].area / steps[1].room(b));
                }
            }
        }
        if bracket.lower <= task.cutoff {
            warm.remember(task, dual);
        }
        bracket.close(widths)
    }

    fn accept(&mut self) {
        self.warm.accept();
    }
}
