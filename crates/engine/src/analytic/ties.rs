//! Contacts that pull as well as push, which hold the blocks of a group together while they settle.

use super::groups::Spanning;
use super::load::{GAIN, Load};
use super::model::Model;
use super::spot::{Spot, both, greater, lesser};
use crate::circuit::{X, Y};

/// Two tied blocks are held to share at least so much of a side.
const STRETCH: f32 = 0.03;
/// A tie that needs a greater pull, in median degrees, is hopeless and must not tear the floorplan.
const STRENGTH: f32 = 30.0;

pub(super) struct Tie {
    pub(super) blocks: [usize; 2],
    /// The push between the two, which is negative if they pull; and the pull along their sides.
    forces: [f32; 2],
    stiffness: f32,
    strength: f32,
}

/// The ties that span each group, in order, with the forces that they had in `old`.
pub(super) fn choose(
    model: &Model<'_>,
    spots: &[Spot],
    strengths: &[f32],
    old: &[Tie],
) -> Vec<Tie> {
    let (mut pairs, mut spanning) = (Vec::new(), Spanning::default());
    for group in &model.groups {
        spanning.span(group, spots, 2.0 * STRETCH, |pair| pairs.push(pair));
    }
    pairs.sort_unstable();
    pairs.dedup();
    let strength = STRENGTH * model.degree;
    let tie = |blocks: [usize; 2]| {
        let known = old.binary_search_by_key(&blocks, |it| it.blocks).map(|at| old[at].forces);
        let [a, b] = blocks.map(|block| strengths[block]);
        Tie {
            blocks,
            forces: known.unwrap_or_default(),
            stiffness: 4.0 * a * b / (a + b),
            strength,
        }
    };
    pairs.into_iter().map(tie).collect()
}

impl Tie {
    pub(super) fn press(&mut self, spots: &[Spot], loads: &mut [Load], smoothing: f32) {
        let ([a, b], stiffness) = (self.blocks, self.stiffness / smoothing);
        let depths = both(|axis| spots[a].depth(&spots[b], axis));
        let axis = if depths[Y] <= depths[X] { Y } else { X };
        let errors = [depths[axis], depths[1 - axis] - STRETCH];
        for (part, along) in [axis, 1 - axis].into_iter().enumerate() {
            let error = greater(lesser(errors[part], smoothing), -smoothing);
            let force = greater(self.forces[part] + stiffness * error, -self.strength);
            let force = if along == axis { force } else { lesser(force, 0.0) };
            self.forces[part] += GAIN * (force - self.forces[part]);
            let push = force * (spots[a].centre[along] - spots[b].centre[along]).signum();
            for (block, sign) in [(a, -1.0), (b, 1.0)] {
                let load = &mut loads[block];
                load.slope[along] += sign * push;
                load.slope[2] += [0.5, -0.5][along] * force * spots[block].size[along];
                load.curvature[along] += stiffness;
            }
        }
    }
}
