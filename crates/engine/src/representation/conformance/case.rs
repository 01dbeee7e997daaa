//! The blocks, start and moves of one walk.

use std::fmt;

use crate::circuit::AXES;
use crate::random::Rng;
use crate::representation::{Blocks, GridPoint, GridSize, Representation};

/// Blocks and how they start.
#[derive(Debug, Clone)]
pub(crate) struct Case {
    pub(crate) seed: u64,
    pub(crate) blocks: Blocks,
    pub(super) rows: Vec<Vec<usize>>,
    /// Scattered corners to start from instead of the rows.
    pub(super) corners: Option<Vec<GridPoint>>,
}

/// What is special about a case. Seeds take turns at these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Short sides, which make edges coincide.
    Short,
    /// A start from a packing with gaps.
    Scattered,
    Equal,
    /// Sides that fill the grid, so that products overflow.
    Long,
}

/// What a step does to the topology.
#[derive(Debug, Clone, Copy)]
pub(super) enum Change {
    None,
    /// With a generator of its own, so that it means the same when earlier steps are dropped.
    Perturb(u64),
    Exchange(usize, usize),
}

/// One cycle of the annealer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) change: Change,
    /// A block whose width and height are swapped.
    pub(super) turn: Option<usize>,
    /// Which limit of the bound is put one unit under the chip, if the step is undone: the
    /// width, the height, the area or the perimeter, from 0 to 3.
    pub(super) limit: usize,
    pub(super) is_accepted: bool,
}

impl Case {
    pub(super) fn new<R: Representation>(count: usize, seed: u64) -> Self {
        let mut rng = Rng::new(seed ^ (count as u64) << 32);
        let kind = [Kind::Short, Kind::Scattered, Kind::Equal, Kind::Long][(seed % 4) as usize];
        let longest = if kind == Kind::Long { (1 << 30) / count.max(4) } else { 6 };
        let mut size = || [(); 2].map(|()| 1 + rng.below(longest) as i32);
        let sizes = (0..count).map(|_| if kind == Kind::Equal { [3, 2] } else { size() }).collect();
        let mut blocks = Blocks::new(sizes);
        if R::CHOOSES_FOOTPRINTS {
            blocks.footprints = blocks.sizes.iter().map(|&size| both_ways(size)).collect();
        }
        let mut order: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut order);
        let rows = order.chunks(1 + rng.below(2 * count.isqrt())).map(<[_]>::to_vec).collect();
        let corners = (kind == Kind::Scattered).then(|| scatter(&blocks.sizes, &mut rng));
        Self { seed, blocks, rows, corners }
    }

    pub(super) fn steps(&self, length: usize, rng: &mut Rng) -> Vec<Step> {
        let count = self.blocks.len();
        let may_turn = count > 0 && self.blocks.footprints.is_empty();
        let step = |_| {
            let a = rng.below(count);
            let change = match rng.below(8) {
                0..5 if count >= 2 => Change::Perturb(rng.below(1_000_000) as u64),
                5..7 if count >= 2 => Change::Exchange(a, rng.below_except(count, a)),
                _ => Change::None,
            };
            let turns = may_turn && (matches!(change, Change::None) || rng.below(4) == 0);
            Step { change, turn: turns.then_some(a), limit: rng.below(4), is_accepted: rng.coin() }
        };
        (0..length).map(step).collect()
    }
}

fn both_ways([width, height]: GridSize) -> Vec<GridSize> {
    let mut footprints = vec![[width, height], [height, width]];
    footprints.sort_unstable();
    footprints.dedup();
    footprints
}

/// Corners at random, with gaps, in a square that grows whenever a block finds no room.
fn scatter(sizes: &[GridSize], rng: &mut Rng) -> Vec<GridPoint> {
    let (mut corners, mut misses) = (Vec::<GridPoint>::new(), 0);
    while let Some(&size) = sizes.get(corners.len()) {
        let corner = [(); 2].map(|()| rng.below(2 + misses / 20) as i32);
        if corners.iter().zip(sizes).any(|(&at, &other)| overlap((at, other), (corner, size))) {
            misses += 1;
        } else {
            corners.push(corner);
        }
    }
    corners
}

impl Change {
    /// Makes the change, and tells whether the representation says that it changed.
    pub(super) fn apply(self, state: &mut impl Representation) -> bool {
        match self {
            Self::None => false,
            Self::Perturb(seed) => state.perturb(&mut Rng::new(seed)),
            Self::Exchange(a, b) => {
                state.exchange(a, b);
                true
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "seed {}, blocks {:?}", self.seed, self.blocks.sizes())?;
        match &self.corners {
            Some(corners) => write!(f, "start: near_packing({corners:?}), pack, accept"),
            None => write!(f, "start: from_rows({:?}), pack, accept", self.rows),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.change {
            Change::None => {}
            Change::Perturb(seed) => write!(f, "perturb(Rng::new({seed})), ")?,
            Change::Exchange(a, b) => write!(f, "exchange({a}, {b}), ")?,
        }
        if let Some(block) = self.turn {
            write!(f, "turn block {block}, ")?;
        }
        write!(f, "pack, {}", if self.is_accepted { "accept" } else { "undo" })
    }
}

/// Whether two rectangles, each a corner and a size, share any area.
pub(super) fn overlap(a: (GridPoint, GridSize), b: (GridPoint, GridSize)) -> bool {
    AXES.iter().all(|&axis| a.0[axis] < b.0[axis] + b.1[axis] && b.0[axis] < a.0[axis] + a.1[axis])
}
