//! A start for a circuit without pads: the two smoothest ways to lay its graph along a line.
//!
//! They are eigenvectors of the graph's Laplacian (Hall, 1970). Averaging each block with its nets,
//! again and again, leaves only those; momentum makes that take steps in proportion to the side.

use crate::analytic::effort::Effort;
use crate::analytic::model::Model;
use crate::analytic::spot::{Spot, both};
use crate::circuit::{X, Y};
use crate::random::Rng;

/// With fewer, a third eigenvector sometimes outlasts them, and the layout is folded.
const STEPS_PER_SIDE: f32 = 7.0;
/// The most of the budget that it takes.
const SHARE: f64 = 0.25;
/// The blocks' distance from the middle, as a root mean square, in sides of the frame.
const SPREAD: f32 = 0.15;
/// Any rotation of the two is as smooth, so this many are tried for the shortest wires.
const ANGLES: usize = 24;

pub(super) fn arrange(
    model: &Model<'_>,
    spots: &mut [Spot],
    effort: &mut Effort<'_, '_>,
    rng: &mut Rng,
) {
    let side = (spots.len() as f32).sqrt();
    let mut weights = vec![0.0; spots.len()];
    model
        .terminals
        .iter()
        .for_each(|it| weights[it.block as usize] += model.nets[it.net as usize].weight);
    let mut now: Vec<[f32; 2]> = spots.iter().map(|_| both(|_| rng.unit() as f32 - 0.5)).collect();
    let (mut before, mut sums) = (now.clone(), now.clone());
    let (momentum, until) = ((1.0 - 6.0 / side).max(0.0), effort.spent() + SHARE);
    for step in 0..(STEPS_PER_SIDE * side) as usize {
        sums.fill([0.0; 2]);
        for net in &model.nets {
            let blocks =
                || model.terminals[net.terminals.clone()].iter().map(|it| it.block as usize);
            let total = blocks()
                .fold([0.0; 2], |sum, block| [sum[X] + now[block][X], sum[Y] + now[block][Y]]);
            let mean = total.map(|sum| sum * (net.weight / net.terminals.len() as f32));
            blocks().for_each(|block| {
                sums[block] = [sums[block][X] + mean[X], sums[block][Y] + mean[Y]]
            });
        }
        for (((now, before), sum), weight) in
            now.iter_mut().zip(&mut before).zip(&sums).zip(&weights)
        {
            let next =
                both(|axis| sum[axis] / (weight + 1e-20) + momentum * (now[axis] - before[axis]));
            *before = std::mem::replace(now, next);
        }
        if step % 8 == 0 {
            normalise(&weights, &mut now, &mut before);
        }
        effort.charge(model.terminals.len() as f64 / 200.0);
        if effort.spent() >= until.min(1.0) {
            break;
        }
    }
    normalise(&weights, &mut now, &mut before);
    let mut turn = |angle: usize| {
        let (sin, cos) = libm::sincosf(angle as f32 * std::f32::consts::FRAC_PI_2 / ANGLES as f32);
        for (spot, &[u, v]) in spots.iter_mut().zip(&now) {
            let turned = [cos * u + sin * v, cos * v - sin * u];
            spot.centre = both(|axis| model.frame[axis] * (0.5 + SPREAD * turned[axis]));
        }
        model.wirelength(spots)
    };
    let best = (0..ANGLES).map(|angle| (turn(angle), angle)).min_by(|a, b| a.0.total_cmp(&b.0));
    turn(best.map_or(0, |(_, angle)| angle));
}

/// Gives both coordinates of `now` a mean of 0 and a variance of 1, and makes them uncorrelated.
/// `before` gets the same change, which keeps the momentum.
fn normalise(weights: &[f32], now: &mut [[f32; 2]], before: &mut [[f32; 2]]) {
    let total = weights.iter().map(|&weight| f64::from(weight)).sum::<f64>() + 1e-20;
    let mean = |term: &dyn Fn([f64; 2]) -> f64| {
        now.iter()
            .zip(weights)
            .map(|(at, &weight)| f64::from(weight) * term(at.map(f64::from)))
            .sum::<f64>()
            / total
    };
    let [x, y] = both(|axis| mean(&|at| at[axis]));
    let along = mean(&|[u, _]| (u - x) * (u - x)) + 1e-30;
    let slant = mean(&|[u, v]| (u - x) * (v - y)) / along;
    let rest = |[u, v]: [f64; 2]| v - y - slant * (u - x);
    let across = mean(&|at| rest(at) * rest(at)) + 1e-30;
    for point in now.iter_mut().chain(before) {
        let at = point.map(f64::from);
        *point = [(at[X] - x) / along.sqrt(), rest(at) / across.sqrt()].map(|value| value as f32);
    }
}
