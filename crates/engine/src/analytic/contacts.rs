//! The third stage: blocks as bodies that press on each other, until almost no overlap is left.
//!
//! Wires pull, and each two blocks that overlap push apart along the axis on which they overlap
//! least. A push also squeezes a soft block. Each contact remembers the force that it has needed (a
//! multiplier of an augmented Lagrangian), so in the end it holds without any overlap.

use super::cells::Cells;
use super::effort::Effort;
use super::gradient::Gradient;
use super::load::{GAIN, Load, MOMENTUM};
use super::model::Model;
use super::spot::{Spot, both, greater, lesser};
use super::ties::{self, Tie};
use super::walls::Walls;
use crate::circuit::{AXES, X, Y};

/// The wires' force rises from zero over this share of the steps. At full force from the start, they
/// would push blocks through each other before the contacts hold.
const RAMP: f32 = 0.3;
/// The list of near pairs is made anew after so many steps.
const LIST_STEPS: usize = 25;
/// A fixed block is so many times as hard to push as a typical one.
const FIXED: f32 = 1e3;

/// How long and how finely to settle.
#[derive(Clone, Copy)]
pub(super) struct Settling {
    pub(super) steps: usize,
    /// The wirelength's smoothing at the first step and the last. No block moves further in a step.
    pub(super) smoothing: [f32; 2],
    /// The gap at which two blocks are held, so that what error is left is not an overlap.
    pub(super) clearance: f32,
}

struct Contact {
    blocks: [u32; 2],
    force: f32,
    /// The force for each unit of overlap, times the smoothing.
    stiffness: f32,
}

/// Moves and shapes `spots` for the steps of `settling`, or fewer if the share `until` of the budget
/// comes first. Gives the steps taken.
pub(super) fn settle(
    model: &Model<'_>,
    gradient: &mut Gradient<'_>,
    spots: &mut [Spot],
    walls: &mut Walls,
    settling: Settling,
    until: f64,
    effort: &mut Effort<'_, '_>,
) -> usize {
    let (began, [first, last]) = (effort.spent(), settling.smoothing);
    let (mut contacts, mut pulls) = (Vec::new(), Vec::new());
    let (mut loads, mut speeds) = (vec![Load::default(); spots.len()], vec![[0.0; 3]; spots.len()]);
    // A block without nets must still have some mass.
    let floor = 0.02 * model.degree;
    let strength = |block: usize| {
        if model.is_fixed(block) {
            FIXED * model.degree
        } else {
            model.bodies[block].degree + floor
        }
    };
    let (strengths, mut ties): (Vec<f32>, _) =
        ((0..spots.len()).map(strength).collect(), Vec::new());
    for step in 0..settling.steps {
        let progress =
            (step as f32 / settling.steps as f32).max(effort.progress(began, until) as f32);
        if progress >= 1.0 {
            return step;
        }
        let smoothing = first * libm::powf(last / first, progress);
        if step % LIST_STEPS == 0 {
            ties = ties::choose(model, spots, &strengths, &ties);
            contacts = near_pairs(model, spots, &strengths, 0.05 + 3.0 * smoothing, &contacts);
            if model.is_constrained() {
                contacts.retain(|contact| is_needed(model, contact, &ties));
            }
        }
        // The wires change slowly, and are most of the work.
        if step % 2 == 0 {
            gradient.at(spots, smoothing).clone_into(&mut pulls);
        }
        let (ramp, sharpness) = ((progress / RAMP).min(1.0), 2.0 / smoothing);
        for ((load, pull), strength) in loads.iter_mut().zip(&pulls).zip(&strengths) {
            *load = Load {
                slope: [ramp * pull[X], ramp * pull[Y], 0.0],
                curvature: [strength * sharpness; 2],
            };
        }
        let clearance = settling.clearance;
        if model.is_constrained() {
            let grown = model.all_grown(spots);
            for contact in &mut contacts {
                // A halo may cover a keep-out.
                let is_bare = model.keep_outs().contains(&(contact.blocks[1] as usize));
                press(
                    contact,
                    if is_bare { spots } else { &grown },
                    &mut loads,
                    smoothing,
                    clearance,
                );
            }
        } else {
            contacts
                .iter_mut()
                .for_each(|contact| press(contact, spots, &mut loads, smoothing, clearance));
        }
        ties.iter_mut().for_each(|tie| tie.press(spots, &mut loads, smoothing));
        let shared: Vec<_> = model.twins.iter().map(|set| spots[set[0]].size).collect();
        if model.is_constrained() {
            walls.bear(model, spots, &mut loads, ramp, 0.5 * smoothing);
        }
        for (block, spot) in spots.iter_mut().enumerate() {
            *spot = advance(
                model,
                walls.frame,
                block,
                *spot,
                loads[block],
                &mut speeds[block],
                0.5 * smoothing,
            );
        }
        for (set, size) in model.twins.iter().zip(shared) {
            share_shape(model, walls.frame, set, size, spots, &mut speeds);
        }
        effort.charge((spots.len() + model.terminals.len() / 24) as f64 / 12.0);
    }
    settling.steps
}

/// Whether the two can move, and no tie holds them instead.
fn is_needed(model: &Model<'_>, contact: &Contact, ties: &[Tie]) -> bool {
    let blocks = contact.blocks.map(|block| block as usize);
    !blocks.iter().all(|&block| model.is_fixed(block))
        && ties.binary_search_by_key(&blocks, |tie| tie.blocks).is_err()
}

/// Gives twins the mean of the shapes that they have taken, or else the `old` one again.
fn share_shape(
    model: &Model<'_>,
    frame: [f32; 2],
    set: &[usize],
    old: [f32; 2],
    spots: &mut [Spot],
    speeds: &mut [[f32; 3]],
) {
    let width = set.iter().map(|&block| spots[block].size[X]).sum::<f32>() / set.len() as f32;
    let size = [width, model.bodies[set[0]].area / width];
    let is_free = |&block: &usize| {
        let body = &model.bodies[block];
        body.is_soft() && body.with_width(spots[block], width).size[X] == width
    };
    let size = if set.iter().all(is_free) { size } else { old };
    for &block in set.iter().filter(|&&block| model.bodies[block].is_soft()) {
        spots[block] = model.limits[block].confine(Spot { size, ..spots[block] }, frame);
        speeds[block][2] = size[X] / old[X] - 1.0;
    }
}

/// The pairs that are within `margin` of each other, with the forces that they had in `old`.
fn near_pairs(
    model: &Model<'_>,
    spots: &[Spot],
    strengths: &[f32],
    margin: f32,
    old: &[Contact],
) -> Vec<Contact> {
    let mut grown = model.all_grown(spots);
    grown.iter_mut().for_each(|spot| spot.size = spot.size.map(|side| side + margin));
    let mut old = old.iter().peekable();
    let contact = |blocks: [u32; 2]| {
        while old.next_if(|known| known.blocks < blocks).is_some() {}
        let known = old.next_if(|known| known.blocks == blocks && known.force > 1e-9);
        let [a, b] = blocks.map(|block| strengths[block as usize]);
        Contact {
            blocks,
            force: known.map_or(0.0, |known| known.force),
            stiffness: 4.0 * a * b / (a + b),
        }
    };
    Cells::new(model.frame, &grown).pairs(&grown).into_iter().map(contact).collect()
}

#[inline(always)]
fn press(
    contact: &mut Contact,
    spots: &[Spot],
    loads: &mut [Load],
    smoothing: f32,
    clearance: f32,
) {
    let [a, b] = [contact.blocks[0] as usize, contact.blocks[1] as usize];
    let depths = both(|axis| spots[a].depth(&spots[b], axis) + clearance);
    let (axis, stiffness) = (usize::from(depths[Y] <= depths[X]), contact.stiffness / smoothing);
    // A deep overlap pushes no harder than a slight one, or it would throw its neighbours about.
    let force = greater(contact.force + stiffness * lesser(depths[axis], smoothing), 0.0);
    contact.force += GAIN * (force - contact.force);
    // Blocks that meet only at their corners also slide off each other.
    let sliding = 2.0 * force * greater(depths[axis], 0.0) / greater(depths[1 - axis], 1e-9);
    let apart = both(|axis| spots[a].centre[axis] - spots[b].centre[axis]);
    let (along, across) = (force.copysign(apart[axis]), sliding.copysign(apart[1 - axis]));
    let squeeze = if axis == X { 0.5 * force } else { -0.5 * force };
    let mut bear = |block: usize, sign: f32| {
        let load = &mut loads[block];
        load.slope[axis] += sign * along;
        load.slope[1 - axis] += sign * across;
        load.slope[2] += squeeze * spots[block].size[axis];
        load.curvature[axis] += stiffness;
    };
    bear(a, -1.0);
    bear(b, 1.0);
}

/// One step with momentum, of at most `limit`.
#[inline(always)]
fn advance(
    model: &Model<'_>,
    frame: [f32; 2],
    block: usize,
    spot: Spot,
    mut load: Load,
    speed: &mut [f32; 3],
    limit: f32,
) -> Spot {
    let (body, mut next) = (&model.bodies[block], spot);
    let step = |speed: f32, change: f32| greater(lesser(MOMENTUM * speed - change, limit), -limit);
    let mut curvature = 0.0;
    for axis in AXES {
        // A wall pushes back as hard as the block is pushed against it, and so squeezes it too.
        let gap =
            if load.slope[axis] > 0.0 { spot.low(axis) } else { frame[axis] - spot.high(axis) };
        let is_pressed = gap < 1e-4 && !model.is_constrained();
        let reaction =
            if is_pressed { 0.5 * load.slope[axis].abs() * spot.size[axis] } else { 0.0 };
        load.slope[2] += if axis == X { reaction } else { -reaction };
        curvature += load.curvature[axis] * spot.size[axis] * spot.size[axis];
        next.centre[axis] += step(speed[axis], load.slope[axis] / load.curvature[axis]);
    }
    if body.is_soft() {
        let width = spot.size[X] * (1.0 + step(speed[2], load.slope[2] / curvature));
        next = body.with_width(next, lesser(greater(width, body.area / frame[Y]), frame[X]));
    }
    next = match model.limits.get(block) {
        Some(limit) if limit.misfit(&next, frame) > limit.misfit(&spot, frame) => {
            limit.confine(Spot { size: spot.size, ..next }, frame)
        }
        Some(limit) => limit.confine(next, frame),
        None => next.inside(frame),
    };
    *speed = [
        next.centre[X] - spot.centre[X],
        next.centre[Y] - spot.centre[Y],
        next.size[X] / spot.size[X] - 1.0,
    ];
    next
}
