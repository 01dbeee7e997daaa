//! Finds a block that has no free place.
//!
//! The obstacles are the keep-outs and what other blocks cover for certain. If a rectangle has a
//! free place among them, it also has one where its left and bottom sides each rest on an obstacle
//! or on the limit of its range, so only those places are tried.

use super::scene::{Conflict, Scene, fewest};
use super::spots::Spot;
use crate::circuit::{AXES, Constraint, Halo, Placement, Rect, RectTree, X, Y};

/// The most obstacles that one block is tried against. The time is cubic in this.
const OBSTACLES: usize = 24;

#[derive(Clone, Copy)]
enum Owner {
    KeepOut(usize),
    Block(usize),
}

#[derive(Clone, Copy)]
struct Obstacle {
    owner: Owner,
    bare: Rect,
    /// The margins that it has in any orientation.
    halo: Halo,
}

pub(super) fn no_free_place(scene: &Scene<'_>) -> Option<Conflict> {
    let keep_outs = scene.keep_outs.iter().map(|&(bare, index)| Obstacle {
        owner: Owner::KeepOut(index),
        bare,
        halo: Halo::default(),
    });
    let covered = scene.blocks().flat_map(|block| {
        let halo = Halo(std::array::from_fn(|side| scene.least(block, |spot| spot.halo.0[side])));
        let cores = pieces(scene, block).unwrap_or_else(|| vec![scene.core(block)]).into_iter();
        let cores = cores.filter(|core| core.size().iter().all(|&side| side > 0.0));
        cores.map(move |bare| Obstacle { owner: Owner::Block(block), bare, halo })
    });
    let all: Vec<Obstacle> = keep_outs.chain(covered).collect();
    let tree = RectTree::new(all.iter().map(|it| it.halo.around(it.bare)).zip(0..).collect());
    // Blocks that overlap should not be blamed on their halos.
    let tries =
        [false, true].into_iter().flat_map(|it| scene.blocks().map(move |block| (block, it)));
    tries.into_iter().find_map(|(block, with_halos)| {
        let test = Test { scene, block, with_halos };
        test.parts().iter().find_map(|spots| test.conflict(spots, &all, &tree))
    })
}

/// What a polygon covers for certain: its pieces if it is pre-placed, and otherwise nothing.
fn pieces(scene: &Scene<'_>, block: usize) -> Option<Vec<Rect>> {
    let shape = &scene.circuit.blocks[block].shape;
    let placed = |(_, constraint): (usize, &Constraint)| match *constraint {
        Constraint::PrePlaced { corner, orientation, .. } => {
            Some(Placement { corner, size: [0.0; 2], orientation }.rectangles(shape))
        }
        _ => None,
    };
    scene.is_polygon(block).then(|| scene.own(block).find_map(placed).unwrap_or_default())
}

/// A rectangle that must go somewhere: its size, the range of its lower left corner, and its halo.
struct Probe {
    size: [f64; 2],
    corners: Rect,
    halo: Halo,
}

impl Probe {
    fn of(spot: &Spot) -> Self {
        let corners = Rect { low: spot.hull.low, high: spot.core.low };
        Self { size: spot.sizes.least(), corners, halo: spot.halo }
    }
}

struct Test<'a> {
    scene: &'a Scene<'a>,
    block: usize,
    with_halos: bool,
}

impl Test<'_> {
    /// For each part of the block, the ways to place it.
    fn parts(&self) -> Vec<Vec<Probe>> {
        let spots = &self.scene.spots[self.block];
        let fixed = |piece: Rect| {
            vec![Probe {
                size: piece.size(),
                corners: Rect { high: piece.low, ..piece },
                halo: spots[0].halo,
            }]
        };
        match pieces(self.scene, self.block) {
            Some(pieces) => pieces.into_iter().map(fixed).collect(),
            None => vec![spots.iter().map(Probe::of).collect()],
        }
    }

    fn conflict(&self, probes: &[Probe], all: &[Obstacle], tree: &RectTree) -> Option<Conflict> {
        let reach = probes.iter().flat_map(|Probe { size, corners, halo }| {
            let high = AXES.map(|axis| corners.high[axis] + size[axis]);
            let Rect { low, high } = halo.around(Rect { high, ..*corners });
            [low, high]
        });
        let near = tree.meeting(Rect::around(reach)?).map(|(_, index)| all[index]);
        let is_in_way = |obstacle: &Obstacle| {
            !matches!(obstacle.owner, Owner::Block(owner) if owner == self.block)
                && probes.iter().any(|probe| {
                    let (barred, corners) = (self.barred(probe, obstacle), probe.corners);
                    AXES.iter().all(|&i| {
                        barred.low[i] < corners.high[i] && corners.low[i] < barred.high[i]
                    })
                })
        };
        let near: Vec<Obstacle> = near.filter(is_in_way).take(OBSTACLES).collect();
        let is_stuck = |near: &[Obstacle]| !probes.iter().any(|probe| self.has_place(probe, near));
        if !is_stuck(&near) {
            return None;
        }
        let (scene, needed) = (self.scene, fewest(near, is_stuck));
        let mut constraints: Vec<usize> = scene.placing(self.block, self.with_halos).collect();
        let is_free = scene.placing(self.block, false).next().is_none();
        for obstacle in needed {
            match obstacle.owner {
                Owner::KeepOut(index) => constraints.push(index),
                Owner::Block(owner) => constraints.extend(scene.placing(owner, self.with_halos)),
            }
        }
        let why = match scene.is_pre_placed[self.block] {
            true => format!("the place of {} is taken", scene.name(self.block)),
            false => format!("no place is left for {}", scene.name(self.block)),
        };
        Some(scene.conflict(constraints, is_free, why))
    }

    /// The corners, without the rim, at which `probe` runs into `obstacle`.
    fn barred(&self, probe: &Probe, obstacle: &Obstacle) -> Rect {
        let is_pre_placed = &self.scene.is_pre_placed;
        let halos_count = self.with_halos
            && matches!(obstacle.owner, Owner::Block(it) if !(is_pre_placed[it] && is_pre_placed[self.block]));
        let [own, other] =
            if halos_count { [probe.halo, obstacle.halo] } else { Default::default() };
        let (rect, give) = (other.around(obstacle.bare), self.scene.give);
        Rect {
            low: AXES.map(|axis| rect.low[axis] - probe.size[axis] - own.0[2 + axis] + give),
            high: AXES.map(|axis| rect.high[axis] + own.0[axis] - give),
        }
    }

    fn has_place(&self, probe: &Probe, near: &[Obstacle]) -> bool {
        let barred: Vec<Rect> = near.iter().map(|obstacle| self.barred(probe, obstacle)).collect();
        let stops = |axis: usize| {
            let (least, most) = (probe.corners.low[axis], probe.corners.high[axis]);
            let rests = barred.iter().map(move |it| it.high[axis]);
            std::iter::once(least).chain(rests.filter(move |at| (least..=most).contains(at)))
        };
        let covers =
            |rect: &Rect, axis: usize, at: f64| rect.low[axis] < at && at < rect.high[axis];
        stops(X).any(|x| {
            stops(Y).any(|y| !barred.iter().any(|it| covers(it, X, x) && covers(it, Y, y)))
        })
    }
}
