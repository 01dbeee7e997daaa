//! A circuit's constraints, sorted by block and reduced to a few kinds, for any solver to use.
//!
//! Pre-placed blocks, regions and the edges of an outline all become limits on where a block's two
//! ends lie on an axis. A new kind of constraint that can be said so needs no change in a solver.

use crate::circuit::{AXES, Constraint, Edge, Halo, Instance, Orientation, Point, Rect};

/// The least and the greatest value of a coordinate.
pub(crate) type Range = [f64; 2];

/// What holds for one block.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct BlockRules {
    /// For each axis, where the block's low end and its high end may lie.
    pub(crate) ends: [[Range; 2]; 2],
    /// For each axis, whether the block touches the chip's low side and its high side.
    pub(crate) touches: [[bool; 2]; 2],
    /// Whether it touches a side of the solver's choice.
    pub(crate) touches_any: bool,
    pub(crate) halo: Halo,
    pub(crate) is_pre_placed: bool,
    /// One bit for each orientation that it may take, in the order of [`Orientation::ALL`].
    orientations: u8,
}

impl BlockRules {
    const FREE: Self = Self {
        ends: [[[0.0, f64::INFINITY]; 2]; 2],
        touches: [[false; 2]; 2],
        touches_any: false,
        halo: Halo([0.0; 4]),
        is_pre_placed: false,
        orientations: u8::MAX,
    };

    /// The rules of something that stands at `corner` in orientation N.
    pub(crate) fn fixed_at(corner: Point) -> Self {
        let ends = corner.map(|at| [[at; 2], [0.0, f64::INFINITY]]);
        Self { ends, is_pre_placed: true, orientations: 1, ..Self::FREE }
    }

    pub(crate) fn may_take(&self, orientation: Orientation) -> bool {
        self.orientations >> orientation as u8 & 1 == 1
    }

    fn keep_orientations(&mut self, is_kept: impl Fn(Orientation) -> bool) {
        for &orientation in Orientation::ALL.iter().filter(|&&it| !is_kept(it)) {
            self.orientations &= !(1 << orientation as u8);
        }
    }

    fn limit(&mut self, axis: usize, end: usize, [least, greatest]: Range) {
        let range = &mut self.ends[axis][end];
        *range = [range[0].max(least), range[1].min(greatest)];
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Rules {
    pub(crate) blocks: Vec<BlockRules>,
    pub(crate) keep_outs: Vec<Rect>,
    pub(crate) groups: Vec<Vec<usize>>,
    /// Sets of blocks of one shape. No block is in two of them.
    pub(crate) twins: Vec<Vec<usize>>,
}

impl Rules {
    /// The constraints and the wishes of `instance`. A search tries to meet both.
    pub(crate) fn new(instance: &Instance) -> Self {
        let circuit = instance.circuit();
        Self::of(instance, circuit.constraints.iter().chain(&circuit.wishes))
    }

    pub(crate) fn of<'a>(
        instance: &Instance,
        constraints: impl IntoIterator<Item = &'a Constraint>,
    ) -> Self {
        let free = |turnable: bool| {
            let mut rules = BlockRules::FREE;
            rules.keep_orientations(|it| {
                (instance.conventions().rotation || it == Orientation::N)
                    && (turnable || !it.is_turned())
            });
            rules
        };
        let blocks = instance.circuit().blocks.iter().map(|block| free(block.turnable)).collect();
        let mut rules = Self { blocks, ..Self::default() };
        for constraint in constraints {
            rules.add(constraint, instance);
        }
        rules
    }

    fn add(&mut self, constraint: &Constraint, instance: &Instance) {
        match *constraint {
            Constraint::PrePlaced { block, corner, orientation } => {
                let rules = &mut self.blocks[block];
                (rules.is_pre_placed, rules.orientations) = (true, 1 << orientation as u8);
                AXES.into_iter().for_each(|axis| rules.limit(axis, 0, [corner[axis]; 2]));
            }
            Constraint::KeepOut(rect) => self.keep_outs.push(rect),
            Constraint::Region { block, region } => {
                for (axis, end) in AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
                    self.blocks[block].limit(axis, end, [region.low[axis], region.high[axis]]);
                }
            }
            Constraint::Edge { block, edge } => {
                let rules = &mut self.blocks[block];
                rules.touches_any |= edge == Edge::Any;
                for (axis, end) in AXES.into_iter().filter_map(|it| Some((it, edge.ends()[it]?))) {
                    rules.touches[axis][end] = true;
                    if let Some(outline) = instance.outline() {
                        rules.limit(axis, end, [[0.0, outline[axis]][end]; 2]);
                    }
                }
            }
            Constraint::Halo { block, halo } => {
                let margins = &mut self.blocks[block].halo.0;
                *margins = std::array::from_fn(|side| margins[side].max(halo.0[side]));
            }
            Constraint::Group(ref blocks) => self.groups.push(blocks.clone()),
            Constraint::SameShape(ref blocks) => {
                let mut set = blocks.clone();
                let joined = self.twins.extract_if(.., |it| it.iter().any(|b| blocks.contains(b)));
                set.extend(joined.flatten());
                set.sort_unstable();
                set.dedup();
                self.twins.push(set);
            }
            Constraint::Unmirrored { block, axis } => {
                let direction = AXES.map(|it| i8::from(it == axis));
                let rules = &mut self.blocks[block];
                if !rules.is_pre_placed {
                    rules.keep_orientations(|it| it.apply(direction) == direction);
                }
            }
        }
    }
}
