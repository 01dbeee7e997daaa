//! Tests a floorplan against each placement constraint, straight from its definition.
//!
//! A length may be off by as much as an overlap may. Keep-outs, halos and groups look at a
//! polygon's pieces; places, regions, edges and shapes look at its bounding box.

use super::pieces::{Pieces, depth};
use super::{MOST_OF_A_SIDE, Verdict};
use crate::circuit::{
    AXES, Constraint, Edge, Floorplan, Halo, Instance, Orientation, Placement, Point, Readable,
    Rect, RectTree, X, Y,
};

/// A block that breaks a constraint.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct Breach {
    /// The constraint, as an index into the circuit's constraints.
    pub constraint: usize,
    /// The block at fault.
    pub block: usize,
    /// The length by which it is off, which is never zero. A wrong orientation counts as the
    /// block's shorter side.
    pub amount: f64,
    text: String,
}

/// A block, the length by which it is off, and the words that follow its name.
type Miss = (usize, f64, String);

/// The first breaches of the instance's constraints. Every block has a finite place and size.
pub(super) fn breaches(instance: &Instance, floorplan: &Floorplan, slack: f64) -> Vec<Breach> {
    let circuit = instance.circuit();
    let Some(bounds) = floorplan.bounds() else { return Vec::new() };
    let chip = instance.outline().map_or(bounds, |high| Rect { low: [0.0; 2], high });
    let pieces = Pieces::new(circuit, floorplan, slack);
    let mut halos = vec![Halo::default(); floorplan.blocks.len()];
    for constraint in &circuit.constraints {
        if let Constraint::Halo { block, halo } = *constraint {
            let turned = halo.oriented(floorplan.blocks[block].orientation);
            halos[block].0 = std::array::from_fn(|side| halos[block].0[side].max(turned.0[side]));
        }
    }
    let is_pre_placed = circuit.pre_placed();
    let grown = |is_kept: &dyn Fn(usize) -> bool| {
        let kept = pieces.of_all(0..halos.len()).filter(|&(_, block)| is_kept(block));
        RectTree::new(kept.map(|(piece, block)| (halos[block].around(piece), block)).collect())
    };
    let mut judge = Judge {
        instance,
        placed: &floorplan.blocks,
        slack,
        chip,
        bare: RectTree::new(pieces.of_all(0..halos.len()).collect()),
        grown: [grown(&|block| !is_pre_placed[block]), grown(&|block| is_pre_placed[block])],
        is_halo_done: vec![false; halos.len()],
        pieces,
        halos,
        is_pre_placed,
    };
    let each = circuit.constraints.iter().enumerate().flat_map(|(constraint, rule)| {
        judge.misses(rule).into_iter().map(move |(block, amount, words)| {
            let text = format!("{} {words}", circuit.blocks[block].name);
            Breach { constraint, block, amount, text }
        })
    });
    each.take(Verdict::MAX_FAULTS).collect()
}

struct Judge<'a> {
    instance: &'a Instance,
    placed: &'a [Placement],
    slack: f64,
    chip: Rect,
    pieces: Pieces,
    /// Each block's halo as placed; where it has several, the widest on each side.
    halos: Vec<Halo>,
    is_pre_placed: Vec<bool>,
    bare: RectTree,
    /// The pieces with their halos: those of the free blocks, and those of the pre-placed ones.
    grown: [RectTree; 2],
    /// Keeps two halos that overlap from being listed twice.
    is_halo_done: Vec<bool>,
}

impl Judge<'_> {
    fn misses(&mut self, constraint: &Constraint) -> Vec<Miss> {
        match *constraint {
            Constraint::PrePlaced { block, corner, orientation } => {
                let off = AXES.map(|axis| (self.placed[block].corner[axis] - corner[axis]).abs());
                let moved = self.beyond(block, off, || format!("from its place {}", point(corner)));
                let kept = format!("is pre-placed in {orientation}");
                moved.into_iter().chain(self.turned(block, &[orientation], &kept)).collect()
            }
            Constraint::KeepOut(area) => self.in_keep_out(area),
            Constraint::Region { block, region } => {
                let Rect { low, high } = self.placed[block].bounds();
                let off = AXES.map(|i| (region.low[i] - low[i]).max(high[i] - region.high[i]));
                Vec::from_iter(
                    self.beyond(block, off, || format!("out of its region {}", span(region))),
                )
            }
            Constraint::Edge { block, edge } => Vec::from_iter(self.off_edge(block, edge)),
            Constraint::Halo { block, .. } => self.in_halo(block),
            Constraint::Group(ref blocks) => {
                let strays = self.pieces.strays(blocks).into_iter();
                let miss = |(block, other, gap): (usize, usize, f64)| {
                    let (other, least) = (self.name(other), self.pieces.allowed(block));
                    let words = match gap > least {
                        true => format!("is {} from {other}, and so from its group", Readable(gap)),
                        false => format!("touches {other} of its group only at a corner"),
                    };
                    (block, gap.max(least).max(f64::MIN_POSITIVE), words)
                };
                strays.map(miss).collect()
            }
            Constraint::SameShape(ref blocks) => {
                blocks.iter().filter_map(|&block| self.unlike(block, blocks[0])).collect()
            }
            Constraint::Unmirrored { block, .. } if self.is_pre_placed[block] => Vec::new(),
            Constraint::Unmirrored { block, axis } => {
                let other = [Orientation::FS, Orientation::FN][axis];
                let kept = format!("may take only N or {other}");
                Vec::from_iter(self.turned(block, &[Orientation::N, other], &kept))
            }
        }
    }

    fn name(&self, block: usize) -> &str {
        &self.instance.circuit().blocks[block].name
    }

    /// The sum of the lengths in `off`, one for each axis, that are more than `block` is allowed.
    fn excess(&self, block: usize, off: [f64; 2]) -> Option<f64> {
        let allowed =
            self.placed[block].size.map(|side| self.slack.min(MOST_OF_A_SIDE * side.abs()));
        AXES.into_iter()
            .filter(|&axis| off[axis] > allowed[axis])
            .map(|axis| off[axis])
            .reduce(|a, b| a + b)
    }

    fn beyond(&self, block: usize, off: [f64; 2], what: impl Fn() -> String) -> Option<Miss> {
        let amount = self.excess(block, off)?;
        Some((block, amount, format!("is {} {}", Readable(amount), what())))
    }

    fn turned(&self, block: usize, allowed: &[Orientation], rule: &str) -> Option<Miss> {
        let Placement { orientation, size, .. } = self.placed[block];
        let words = || format!("has orientation {orientation}, but {rule}");
        (!allowed.contains(&orientation)).then(|| (block, size[X].min(size[Y]), words()))
    }

    fn off_edge(&self, block: usize, edge: Edge) -> Option<Miss> {
        let (Rect { low, high }, chip) = (self.placed[block].bounds(), self.chip);
        let [left, bottom] = AXES.map(|axis| (low[axis] - chip.low[axis]).abs());
        let [right, top] = AXES.map(|axis| (high[axis] - chip.high[axis]).abs());
        let (off, kind) = match edge {
            Edge::Left => ([left, 0.0], "edge"),
            Edge::Right => ([right, 0.0], "edge"),
            Edge::Bottom => ([0.0, bottom], "edge"),
            Edge::Top => ([0.0, top], "edge"),
            Edge::BottomLeft => ([left, bottom], "corner"),
            Edge::BottomRight => ([right, bottom], "corner"),
            Edge::TopLeft => ([left, top], "corner"),
            Edge::TopRight => ([right, top], "corner"),
            Edge::Any => {
                let what = || "from the nearest edge".to_owned();
                let across = self.beyond(block, [left.min(right), 0.0], what)?;
                let up = self.beyond(block, [0.0, bottom.min(top)], what)?;
                return Some(if across.1 <= up.1 { across } else { up });
            }
        };
        self.beyond(block, off, || format!("from the {edge} {kind}"))
    }

    fn unlike(&self, block: usize, model: usize) -> Option<Miss> {
        let (size, wanted) = (self.placed[block].size, self.placed[model].size);
        let amount = self.excess(block, AXES.map(|axis| (size[axis] - wanted[axis]).abs()))?;
        let (size, wanted, model) = (Readable(size), Readable(wanted), self.name(model));
        let off = Readable(amount);
        Some((
            block,
            amount,
            format!("measures {size}, {off} off the {wanted} of {model}, whose shape it must have"),
        ))
    }

    fn in_keep_out(&self, area: Rect) -> Vec<Miss> {
        let inside = self.bare.meeting(area).filter(|&(piece, _)| self.overlap(piece, area));
        let miss = |(block, amount): (usize, f64)| {
            (block, amount, format!("is {} into the keep-out {}", Readable(amount), span(area)))
        };
        deepest(inside.map(|(piece, block)| (block, depth(piece, area)))).map(miss).collect()
    }

    /// Whether two rectangles overlap by more than rounding explains.
    fn overlap(&self, a: Rect, b: Rect) -> bool {
        let thinnest = a.size().into_iter().chain(b.size()).fold(f64::INFINITY, f64::min);
        let [across, up] = a.shared(b);
        across.min(up) > self.slack.min(MOST_OF_A_SIDE * thinnest.abs())
    }

    fn in_halo(&mut self, owner: usize) -> Vec<Miss> {
        if std::mem::replace(&mut self.is_halo_done[owner], true) {
            return Vec::new();
        }
        let judge = &*self;
        let trees = &judge.grown[..if judge.is_pre_placed[owner] { 1 } else { 2 }];
        let inside = judge.pieces.of_all([owner]).flat_map(|(piece, _)| {
            let own = judge.halos[owner].around(piece);
            (trees.iter().flat_map(move |tree| tree.meeting(own)))
                .filter(move |&(other, block)| {
                    !judge.is_halo_done[block] && judge.overlap(own, other)
                })
                .map(move |(other, block)| (block, depth(own, other)))
        });
        let miss = |(block, amount): (usize, f64)| {
            let whose = if judge.halos[block] == Halo::default() {
                "the halo"
            } else {
                "its halo and that"
            };
            let words =
                format!("is {} too near for {whose} of {}", Readable(amount), judge.name(owner));
            (block, amount, words)
        };
        deepest(inside).map(miss).collect()
    }
}

/// Each block of `found` once, with its greatest depth.
fn deepest(found: impl Iterator<Item = (usize, f64)>) -> impl Iterator<Item = (usize, f64)> {
    let mut found: Vec<_> = found.collect();
    found.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    found.dedup_by_key(|&mut (block, _)| block);
    found.into_iter().take(Verdict::MAX_FAULTS)
}

fn point(point: Point) -> String {
    format!("({}, {})", Readable(point[X]), Readable(point[Y]))
}

fn span(rect: Rect) -> String {
    format!("from {} to {}", point(rect.low), point(rect.high))
}
