//! The few large blocks, which density alone cannot keep apart.
//!
//! Two macros that overlap a little, or a small block inside a macro, add hardly any energy, yet no
//! later stage can undo them. So macros are nudged apart while they spread, then put in legal places,
//! and at the end the small blocks that hide in them are moved out.

use crate::analytic::model::Model;
use crate::analytic::spot::{Spot, both};
use crate::circuit::{AXES, X, Y};
use crate::random::Rng;

/// The furthest that one nudge parts two macros, and the nudges in a step.
const NUDGE: f32 = 0.15;
const NUDGES: usize = 4;
/// The gap that is left between macros, so that rounding does not make them overlap.
const CLEARANCE: f32 = 0.003;
/// Macros are placed in several orders: so many, divided by the square of their number.
const ORDERS: usize = 20_000;

/// Nudges macros that overlap apart, along the axis on which they overlap least.
pub(super) fn part(model: &Model<'_>, spots: &mut [Spot]) {
    for _ in 0..NUDGES {
        for (rank, &large) in model.macros.iter().enumerate() {
            for &small in &model.macros[rank + 1..] {
                let depths = both(|axis| spots[large].depth(&spots[small], axis));
                let axis = if depths[X] < depths[Y] { X } else { Y };
                if depths[axis] <= 0.0 {
                    continue;
                }
                let apart = spots[small].centre[axis] - spots[large].centre[axis];
                let nudge = NUDGE.min(depths[axis] / 2.0).copysign(apart);
                let [heavy, light] = [large, small].map(|block| model.bodies[block].area);
                // The smaller one gives way more, and either gives way for one that is at a wall.
                spots[small].centre[axis] += nudge * heavy / (heavy + light);
                for (block, other, side) in
                    [(large, small, -1.0), (small, large, 1.0), (large, small, -1.0)]
                {
                    spots[block].centre[axis] =
                        spots[other].inside(model.frame).centre[axis] + side * (apart + nudge);
                    spots[block] = spots[block].inside(model.frame);
                }
            }
        }
    }
}

/// Moves the macros to legal places nearby, and says whether it found any.
pub(super) fn legalise(model: &Model<'_>, spots: &mut [Spot], rng: &mut Rng) -> bool {
    let (mut order, mut best) = (model.macros.clone(), (f32::INFINITY, Vec::new()));
    let fixed = fixed(model, spots);
    for _ in 0..(ORDERS / (order.len() * (order.len() + fixed.len())).max(1)).clamp(1, 100) {
        let (mut cost, mut placed) = (0.0, Vec::new());
        let mut obstacles = fixed.clone();
        for &block in &order {
            let (body, nearest) =
                (&model.bodies[block], nearest_free(model, block, spots[block], &obstacles));
            cost += nearest.map_or(f32::INFINITY, |(far, _)| {
                far * (body.degree / model.degree + 0.01 * body.area)
            });
            placed.extend(nearest.map(|(_, spot)| spot));
            obstacles.extend(nearest.map(|(_, spot)| model.grown(block, spot)));
            if cost >= best.0 {
                break;
            }
        }
        if cost < best.0 {
            best = (cost, order.iter().copied().zip(placed).collect());
        }
        // Large ones tend to go first, as they need the most room.
        order.sort_by_cached_key(|&block| {
            -(f64::from(model.bodies[block].area) * libm::exp(4.0 * rng.unit())) as i64
        });
    }
    best.1.iter().for_each(|&(block, spot)| spots[block] = spot);
    best.0.is_finite()
}

/// Pre-placed blocks with their halos, and keep-outs.
fn fixed(model: &Model<'_>, spots: &[Spot]) -> Vec<Spot> {
    let blocks = (0..model.limits.len()).filter(|&block| model.is_fixed(block));
    blocks.map(|block| model.grown(block, spots[block])).collect()
}

/// The places where `spot` is clear of `obstacles` and moved least, with that distance. It stays
/// where it is on each axis, or else abuts an obstacle or a wall.
fn nearest_free(
    model: &Model<'_>,
    block: usize,
    spot: Spot,
    obstacles: &[Spot],
) -> Option<(f32, Spot)> {
    let grown = model.grown(block, spot);
    let [xs, ys] = both(|axis| {
        let half = 0.5 * spot.size[axis];
        let (reach, shift) = (0.5 * grown.size[axis], grown.centre[axis] - spot.centre[axis]);
        let beside = |it: &Spot| {
            [it.low(axis) - reach - CLEARANCE - shift, it.high(axis) + reach + CLEARANCE - shift]
        };
        let within = |at: f32| at.min(model.frame[axis] - half).max(half);
        let mut places: Vec<f32> =
            obstacles.iter().flat_map(beside).chain([spot.centre[axis]]).map(within).collect();
        places.sort_by(|a, b| {
            (a - spot.centre[axis]).abs().total_cmp(&(b - spot.centre[axis]).abs())
        });
        places
    });
    let mut best: Option<(f32, Spot)> = None;
    for &x in &xs {
        for &y in &ys {
            let (far, moved) = (
                libm::hypotf(x - spot.centre[X], y - spot.centre[Y]),
                model.confine(block, Spot { centre: [x, y], ..spot }),
            );
            if best.is_some_and(|(least, _)| far >= least) {
                break;
            }
            let grown = model.grown(block, moved);
            if obstacles.iter().all(|other| grown.overlap(other) == 0.0) {
                best = Some((far, moved));
            }
        }
    }
    best
}

/// Moves each small block whose centre lies in a macro to the side of it that suits its wires best.
pub(super) fn eject(model: &Model<'_>, spots: &mut [Spot]) {
    let mut macros = fixed(model, spots);
    macros.extend(model.macros.iter().map(|&block| model.grown(block, spots[block])));
    for (block, body) in model
        .bodies
        .iter()
        .enumerate()
        .filter(|(block, body)| !body.is_macro && !model.is_fixed(*block))
    {
        let own = spots[block];
        let hides =
            |host: &&Spot| AXES.iter().all(|&axis| host.depth(&own, axis) > 0.5 * own.size[axis]);
        let Some(host) = macros.iter().find(hides) else { continue };
        let mut best = (f32::INFINITY, own);
        for (axis, at) in
            AXES.into_iter().flat_map(|axis| [(axis, host.low(axis)), (axis, host.high(axis))])
        {
            let mut beside = own;
            beside.centre[axis] =
                at + (0.5 * own.size[axis] + CLEARANCE).copysign(at - host.centre[axis]);
            let Some((_, spot)) = nearest_free(model, block, beside, &macros) else { continue };
            spots[block] = spot;
            let nets = body
                .terminals
                .iter()
                .map(|&at| &model.nets[model.terminals[at as usize].net as usize]);
            let wires: f32 =
                nets.map(|net| net.weight * model.span(net, spots).iter().sum::<f32>()).sum();
            let far = libm::hypotf(spot.centre[X] - own.centre[X], spot.centre[Y] - own.centre[Y]);
            let cost = wires + far * (0.3 * body.degree + 0.01 * model.degree);
            best = if cost < best.0 { (cost, spot) } else { best };
        }
        spots[block] = best.1;
    }
}
