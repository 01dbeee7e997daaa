//! Placement constraints, for every representation alike.
//!
//! Under constraints the annealer does not use a representation's packing. The [`Placer`] takes the
//! constraint graph, or derives one from the packing, and places the blocks in it at full precision:
//!
//! 1. `shapes` keeps orientations and twins exact, and `extents` turns forms into lengths and limits.
//! 2. `paths` keeps halos and lower limits exact, and finds how far each block can move.
//! 3. Within those ranges `edges`, `obstacles` and `groups` move blocks to where they must be.
//!
//! What the graph does not allow is listed as `misses`, whose lengths make the `penalty`.

mod edges;
mod extents;
mod groups;
mod misses;
mod obstacles;
mod paths;
mod penalty;
mod shapes;

use self::edges::Edges;
use self::extents::Extents;
use self::groups::Groups;
use self::obstacles::Obstacles;
use self::paths::{Layout, bounds};
use self::penalty::Penalty;
use self::shapes::Shapes;
use super::energy::Score;
use super::forms::Forms;
use super::geometry::{Geometry, Snapshot};
use crate::circuit::{AXES, Instance, Size, padded};
use crate::cost::Rules;
use crate::graph::ConstraintGraph;
use crate::grid::{Bound, Grid, Vectors};

/// What a block may be off by, as a share of the root of the block area and of the shortest side.
/// Both are well within the check's tolerance.
const GIVE: [f64; 2] = [2e-7, 1e-3];
/// Moving one block may displace another, so blocks are moved up to so many times.
const ROUNDS: usize = 3;

pub(super) struct Placer<'a> {
    instance: &'a Instance,
    grid: Grid,
    shapes: Shapes,
    pub(super) extents: Extents,
    layout: Layout,
    edges: Edges,
    obstacles: Obstacles,
    groups: Groups,
    pub(super) penalty: Penalty,
}

impl<'a> Placer<'a> {
    /// Gives the blocks forms that the constraints allow.
    pub(super) fn new(
        instance: &'a Instance,
        grid: Grid,
        forms: &mut Forms<'_>,
        vectors: Vectors,
    ) -> Self {
        let circuit = instance.circuit();
        let shapes = Shapes::new(Rules::new(instance), forms, &grid);
        let edges = Edges::new(instance);
        let mut extents = Extents::new(instance, &edges, grid, vectors);
        let lengths = circuit.blocks.iter().flat_map(|it| it.shape.extreme_sizes()).flatten();
        let give =
            lengths.fold(GIVE[0] * circuit.block_area().sqrt(), |give, it| give.min(GIVE[1] * it));
        let mut layout = Layout::new(extents.is_fixed.clone(), give);
        extents.load(forms.all(), &mut layout);
        let obstacles =
            Obstacles::new(&extents.rules.keep_outs, &layout, instance.outline().is_none());
        let (groups, penalty) = (Groups::new(instance), Penalty::new(circuit));
        Self { instance, grid, shapes, extents, layout, edges, obstacles, groups, penalty }
    }

    /// Places the blocks and gives the chip, unless it exceeds `bound` or the weighted misses exceed
    /// `affordable`.
    #[inline(never)]
    pub(super) fn place(
        &mut self,
        geometry: &mut Geometry<'_>,
        bound: &Bound,
        affordable: f64,
    ) -> Option<Size> {
        self.shapes.conform(&mut geometry.forms);
        self.extents.load(geometry.forms.all(), &mut self.layout);
        let fits = |packed| !bound.is_exceeded(self.extents.least_chip(packed));
        geometry.build_graph_of(&self.extents.grown, fits)?;
        let chip = self.settle(&geometry.graph, bound, affordable)?;
        for (corner, spans) in geometry.packing.corners.iter_mut().zip(&self.layout.blocks) {
            *corner = spans.map(|span| self.grid.units(span.start) as i32);
        }
        Some(chip)
    }

    fn settle(&mut self, graph: &ConstraintGraph, bound: &Bound, affordable: f64) -> Option<Size> {
        for axis in AXES {
            self.layout.forward(axis, &graph.axes[axis], |spans| spans[axis].start);
        }
        self.penalty.misses.clear();
        self.penalty.misses.extend(misses::over_limits(&self.layout));
        // Blocks only move up and right from here on, so this much is certain.
        if !self.is_within(bound, affordable) {
            return None;
        }
        let mut walls = [f64::NAN; 2];
        for round in 0..=ROUNDS {
            for (axis, wall) in self.walls().into_iter().enumerate() {
                if std::mem::replace(&mut walls[axis], wall) != wall {
                    self.layout.backward(axis, &graph.axes[axis], wall);
                }
            }
            self.penalty.misses.clear();
            self.edges.raise(&mut self.layout, walls);
            self.reach(walls);
            self.groups.close(&mut self.layout, &self.extents.forms, &mut self.penalty.misses);
            let gaps = self.penalty.misses.len();
            self.obstacles.misses(&self.layout, &mut self.penalty.misses);
            let is_blocked = self.penalty.misses.len() > gaps;
            if round == ROUNDS || !(is_blocked || self.layout.is_raised.contains(&true)) {
                break;
            }
            for axis in AXES {
                if is_blocked || self.layout.is_raised[axis] {
                    let dag = &graph.axes[axis];
                    self.layout.forward(axis, dag, |spans| self.obstacles.passed(axis, spans));
                }
            }
        }
        self.penalty.misses.extend(misses::over_limits(&self.layout));
        self.edges.misses(&self.layout, walls, &mut self.penalty.misses);
        self.is_within(bound, affordable).then_some(self.layout.chip)
    }

    fn is_within(&self, bound: &Bound, affordable: f64) -> bool {
        let [excess, strain] = self.penalty.excess();
        excess + strain <= affordable
            && !bound.is_exceeded(self.layout.chip.map(|length| self.grid.units(length) as i32))
    }

    /// Where the chip ends: at the outline, or else at the blocks or the aspect limit.
    fn walls(&self) -> Size {
        let chip = self.layout.chip;
        match (self.instance.outline(), self.instance.max_aspect()) {
            (Some(outline), _) => outline,
            (None, Some(limit)) => padded(chip, limit),
            (None, None) => chip,
        }
    }

    /// Widens a chip that is too long for its aspect limit. Its blocks cannot all be shifted, as
    /// they are without constraints, so the outermost one that can is raised to the wall.
    fn reach(&mut self, walls: Size) {
        let Layout { chip, give, .. } = self.layout;
        let is_short =
            |&axis: &usize| self.instance.outline().is_none() && chip[axis] < walls[axis] - give;
        for axis in AXES.into_iter().filter(is_short) {
            let spans = self.layout.blocks.iter().map(|spans| spans[axis]).enumerate();
            let able = spans.filter(|(_, span)| span.latest + span.length >= walls[axis] - give);
            if let Some((block, span)) = able.max_by(|a, b| a.1.end().total_cmp(&b.1.end())) {
                self.layout.raise(block, axis, walls[axis] - span.length);
            }
        }
    }

    pub(super) fn accept(&mut self) {
        self.penalty.accept(&self.layout);
    }

    /// Copies the last placement.
    pub(super) fn save(&self, score: Score, snapshot: &mut Snapshot) {
        snapshot.score = score;
        snapshot.forms.clone_from(&self.extents.forms);
        snapshot.placed.clear();
        snapshot.placed.extend(self.layout.blocks.iter().map(|spans| bounds(spans).low));
    }
}
