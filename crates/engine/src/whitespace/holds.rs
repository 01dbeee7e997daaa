//! A circuit's constraints as linear ones, for the programs that slide and reshape blocks.
//!
//! Each becomes a few *holds*: one coordinate must not pass another. What a constraint leaves open,
//! such as the side of a keep-out on which a block lies, is read off the present floorplan. A hold
//! that is broken already may not get worse, so the present floorplan always meets the program.

use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{Constraint, Edge, Floorplan, Instance, Rect, X, Y};
use crate::cost::Rules;
use crate::graph::contacts::{Link, span};

/// Blocks that abut keep sharing this much of the shorter side, if they do now.
const OVERLAP: f64 = 0.2;

/// What a coordinate moves with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Origin,
    Block(usize),
    /// The low or the high side of the blocks' bounding box.
    Side(usize),
}

/// A coordinate that is now at this value.
pub(super) type Mark = (Anchor, f64);

/// The first coordinate must not pass the second.
pub(super) type Hold = [Mark; 2];

pub(super) struct Holds<'a> {
    instance: &'a Instance,
    /// The constraints, without the wishes.
    pub(super) rules: Rules,
    /// Coordinates that are no further apart than this count as equal.
    slack: f64,
}

impl<'a> Holds<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let circuit = instance.circuit();
        let slack = DEFAULT_TOLERANCE * circuit.block_area().sqrt();
        Self { instance, rules: Rules::of(instance, &circuit.constraints), slack }
    }

    /// The [claims](Self::claim) of the rectangles that make up the blocks, each with its block.
    pub(super) fn pieces(&self, floorplan: &Floorplan) -> Vec<(Rect, usize)> {
        let mut pieces = self.bare(floorplan, 0..floorplan.blocks.len());
        if self.instance.circuit().is_constrained() {
            pieces
                .iter_mut()
                .for_each(|(piece, block)| *piece = self.claim(*piece, *block, floorplan));
        }
        pieces
    }

    /// A piece of `block` with its halo, which no other claim may overlap. The halos of pre-placed
    /// blocks may overlap each other, so they are left to the holds.
    pub(super) fn claim(&self, piece: Rect, block: usize, floorplan: &Floorplan) -> Rect {
        if self.is_pre_placed(block) { piece } else { self.grown(piece, block, floorplan) }
    }

    fn bare(&self, floorplan: &Floorplan, of: impl Iterator<Item = usize>) -> Vec<(Rect, usize)> {
        let shape = |block: usize| &self.instance.circuit().blocks[block].shape;
        let own = |block: usize| floorplan.blocks[block].rectangles(shape(block));
        of.flat_map(|block| own(block).into_iter().map(move |piece| (piece, block))).collect()
    }

    fn grown(&self, piece: Rect, block: usize, floorplan: &Floorplan) -> Rect {
        self.rules.blocks[block].halo.oriented(floorplan.blocks[block].orientation).around(piece)
    }

    pub(super) fn is_pre_placed(&self, block: usize) -> bool {
        self.rules.blocks[block].is_pre_placed
    }

    /// For each block, whether it must keep its size. A reshaped block may not fill the box that
    /// the program gave it, and would then lose touch with its place, its edge or its group.
    pub(super) fn rigid(&self) -> Vec<bool> {
        let circuit = self.instance.circuit();
        let mut is_rigid = vec![false; circuit.blocks.len()];
        for constraint in circuit.constraints.iter().chain(&circuit.wishes) {
            use Constraint::{Halo, Region, Unmirrored};
            if !matches!(constraint, Halo { .. } | Region { .. } | Unmirrored { .. }) {
                constraint.blocks().iter().for_each(|&block| is_rigid[block] = true);
            }
        }
        is_rigid
    }

    /// The holds along `axis`. `is_alone` says that nothing moves along the other one.
    pub(super) fn along(&self, axis: usize, floorplan: &Floorplan, is_alone: bool) -> Vec<Hold> {
        let mut holds = Vec::new();
        if self.instance.circuit().is_constrained() {
            self.limits(axis, floorplan, &mut holds);
            self.obstacles(axis, floorplan, is_alone, &mut holds);
            self.edges(axis, floorplan, &mut holds);
            self.groups(axis, floorplan, &mut holds);
        }
        holds
    }

    fn limits(&self, axis: usize, floorplan: &Floorplan, holds: &mut Vec<Hold>) {
        for (block, rules) in self.rules.blocks.iter().enumerate() {
            let own = marks(floorplan.blocks[block].bounds(), block, axis);
            for (mark, [least, greatest]) in own.into_iter().zip(rules.ends[axis]) {
                holds.extend((least > 0.0).then_some([(Anchor::Origin, least), mark]));
                holds.extend(greatest.is_finite().then_some([mark, (Anchor::Origin, greatest)]));
            }
        }
    }

    /// Keeps each block on its side of the keep-outs and of the halos of pre-placed blocks.
    fn obstacles(&self, axis: usize, floorplan: &Floorplan, is_alone: bool, holds: &mut Vec<Hold>) {
        let blocks = 0..floorplan.blocks.len();
        let has_halo = |block: usize| self.rules.blocks[block].halo != Default::default();
        let fixed = blocks.clone().filter(|&it| self.is_pre_placed(it) && has_halo(it));
        let halos = self.bare(floorplan, fixed).into_iter();
        let halos: Vec<Rect> = halos.map(|(it, block)| self.grown(it, block, floorplan)).collect();
        for (bare, block) in self.bare(floorplan, blocks.filter(|&it| !self.is_pre_placed(it))) {
            let grown = self.grown(bare, block, floorplan);
            for (piece, obstacles) in [(bare, &self.rules.keep_outs), (grown, &halos)] {
                let (mut behind, mut ahead) = (f64::NEG_INFINITY, f64::INFINITY);
                for obstacle in obstacles {
                    let apart = piece.shared(*obstacle).map(|length| -length);
                    let parts_them = axis == if apart[X] >= apart[Y] { X } else { Y };
                    let faces = apart[1 - axis] < -self.slack;
                    if !(if is_alone { faces } else { parts_them }) {
                        continue;
                    }
                    if piece.low[axis] + piece.high[axis] < obstacle.low[axis] + obstacle.high[axis]
                    {
                        ahead = ahead.min(obstacle.low[axis]);
                    } else {
                        behind = behind.max(obstacle.high[axis]);
                    }
                }
                let [low, high] = marks(piece, block, axis);
                holds.extend(behind.is_finite().then_some([(Anchor::Origin, behind), low]));
                holds.extend(ahead.is_finite().then_some([high, (Anchor::Origin, ahead)]));
            }
        }
    }

    /// Keeps each block that is on its edge there. The limits have the outline's named edges too.
    fn edges(&self, axis: usize, floorplan: &Floorplan, holds: &mut Vec<Hold>) {
        let Some(bounds) = floorplan.bounds() else { return };
        let circuit = self.instance.circuit();
        let mut is_side_used = [false; 2];
        for (list, outline) in [(&circuit.constraints, circuit.outline), (&circuit.wishes, None)] {
            let chip = outline.map_or(bounds, |high| Rect { low: [0.0; 2], high });
            for constraint in list {
                let Constraint::Edge { block, edge } = *constraint else { continue };
                let own = marks(floorplan.blocks[block].bounds(), block, axis);
                for (end, at) in [chip.low[axis], chip.high[axis]].into_iter().enumerate() {
                    let is_named = edge == Edge::Any || edge.ends()[axis] == Some(end);
                    if is_named && (own[end].1 - at).abs() <= self.slack {
                        let side = (outline.map_or(Anchor::Side(end), |_| Anchor::Origin), at);
                        holds.push([[own[0], side], [side, own[1]]][end]);
                        is_side_used[end] |= outline.is_none();
                    }
                }
            }
        }
        for (block, placed) in floorplan.blocks.iter().enumerate() {
            let [low, high] = marks(placed.bounds(), block, axis);
            holds.extend(is_side_used[0].then_some([(Anchor::Side(0), bounds.low[axis]), low]));
            holds.extend(is_side_used[1].then_some([high, (Anchor::Side(1), bounds.high[axis])]));
        }
    }

    /// Keeps a spanning tree of each group's contacts.
    fn groups(&self, axis: usize, floorplan: &Floorplan, holds: &mut Vec<Hold>) {
        let (circuit, mut links) = (self.instance.circuit(), Vec::new());
        for constraint in circuit.constraints.iter().chain(&circuit.wishes) {
            let Constraint::Group(members) = constraint else { continue };
            let pieces = self.bare(floorplan, members.iter().copied());
            span(pieces.into_iter(), 2.0 * self.slack, &mut links);
            for &Link { ends: [a, b], axis: along, .. } in
                links.iter().filter(|link| link.gap <= self.slack)
            {
                let shorter = a.0.size()[axis].min(b.0.size()[axis]);
                let overlap = if axis == along { 0.0 } else { OVERLAP * shorter };
                for (one, other) in [(a, b), (b, a)] {
                    let start = (Anchor::Block(one.1), one.0.low[axis] + overlap);
                    holds.push([start, (Anchor::Block(other.1), other.0.high[axis])]);
                }
            }
        }
    }
}

/// The two ends of a piece of `block`.
fn marks(piece: Rect, block: usize, axis: usize) -> [Mark; 2] {
    [piece.low, piece.high].map(|corner| (Anchor::Block(block), corner[axis]))
}
