//! Builds Chen and Fan's full program P, or their reduced program P2, for any rooms and segments.
//!
//! P has a width and a height for every block. P2 drops most of those: a room holds its block
//! exactly when it has the block's area, least width and least height. Our copy of the paper
//! exchanges y₁ and y₂ in the height limits of cells 3 and 4, and has x for z in the third line of
//! Appendix A. Both misprints are corrected here.

use std::collections::BTreeMap;

use super::geometric::{Constraint, Monomial, Program, Solution};
use super::rooms::{HIGH, LOW, Segments};
use super::{Convex, ProgramSize};
use crate::circuit::{AXES, X, Y};
use crate::graph::Dag;
use crate::sizing::dual::Flow;
use crate::sizing::{Goal, Task, WidthRange};

pub(super) struct Formulation {
    pub program: Program,
    pub size: ProgramSize,
    segments: [Segments; 2],
    /// The unit of length: the root of the blocks' area.
    unit: f64,
    /// For each constraint, the room whose sides it holds apart. Orders are numbered after rooms.
    owners: Vec<Option<usize>>,
}

impl Formulation {
    pub(super) fn new(kind: Convex, task: &Task<'_>) -> Self {
        let mut segments = task.graph.axes.each_ref().map(Segments::new);
        let on_sides = turn_to_fullest_corner(&mut segments);
        let variables = segments[X].count + segments[Y].count - 2;
        let adjacencies = segments[X].orders.len() + segments[Y].orders.len();
        let size = ProgramSize {
            variables,
            constraints: 0,
            segments: variables,
            adjacencies,
            on_sides,
            shared: 0,
        };
        let unit = task.blocks.iter().map(|range| range.area).sum::<f64>().sqrt();
        let scaled = |&WidthRange { area, min, max }| WidthRange {
            area: area / (unit * unit),
            min: min / unit,
            max: max / unit,
        };
        let blocks: Vec<_> = task.blocks.iter().map(scaled).collect();
        let program = Program { variables, ..Program::default() };
        let mut this = Self { program, size, segments, unit, owners: Vec::new() };
        match kind {
            Convex::Full => this.add_blocks(&blocks),
            Convex::Reduced => this.add_rooms(&blocks),
        }
        for axis in AXES {
            for (order, [low, high]) in this.segments[axis].orders.clone().into_iter().enumerate() {
                this.separate(blocks.len() + order, axis, [low, high], None);
            }
        }
        this.size.variables = this.program.variables;
        this.size.constraints = this.program.constraints.len();
        this.add_goal(task.goal);
        this
    }

    /// The variable of a segment other than the chip's low side, which lies at 0.
    fn variable(&self, axis: usize, segment: usize) -> usize {
        axis * (self.segments[X].count - 1) + segment - 1
    }

    fn add(&mut self, owner: Option<usize>, constraint: Constraint) {
        self.owners.push(owner);
        self.program.constraints.push(constraint);
    }

    fn limit(&mut self, monomial: Monomial) {
        self.add(None, Constraint::AtMostOne(vec![monomial]));
    }

    /// Requires high − low ≥ length, as (low + length) / high ≤ 1.
    fn separate(&mut self, owner: usize, axis: usize, pair: [usize; 2], length: Option<Monomial>) {
        let low = (pair[LOW] != LOW).then(|| Monomial::of(self.variable(axis, pair[LOW])));
        let high = self.variable(axis, pair[HIGH]);
        let sum: Vec<_> = low.into_iter().chain(length).map(|term| term.over(high)).collect();
        if !sum.is_empty() {
            self.add(Some(owner), Constraint::AtMostOne(sum));
        }
    }

    fn contain(&mut self, block: usize, axis: usize, length: Monomial) {
        self.separate(block, axis, self.segments[axis].rooms[block], Some(length));
    }

    /// P: each block has an area, two aspect limits, and a room to stay in.
    fn add_blocks(&mut self, blocks: &[WidthRange]) {
        for (block, range) in blocks.iter().enumerate() {
            let sides = AXES.map(|_| self.program.add_variable());
            let area = Monomial::constant(range.area).over(sides[X]).over(sides[Y]);
            self.add(None, Constraint::IsOne(area));
            for axis in AXES {
                let least_aspect = range.limits(axis)[0] / range.limits(1 - axis)[1];
                self.limit(
                    Monomial::constant(least_aspect).times(sides[1 - axis]).over(sides[axis]),
                );
                self.contain(block, axis, Monomial::of(sides[axis]));
            }
        }
    }

    /// P2: a room holds its block if it has the block's area, least width and least height. A
    /// room on one of the chip's low sides needs no variable for that, and any other needs one.
    fn add_rooms(&mut self, blocks: &[WidthRange]) {
        let mut between = BTreeMap::new();
        for axis in AXES {
            for &room in &self.segments[axis].rooms {
                *between.entry((axis, room)).or_insert(0) += 1;
            }
        }
        let mut least_lengths: BTreeMap<_, Vec<(f64, usize)>> = BTreeMap::new();
        for (block, range) in blocks.iter().enumerate() {
            let room = AXES.map(|axis| self.segments[axis].rooms[block]);
            let mut require_length = |axis: usize| {
                let least = (range.limits(axis)[0], block);
                least_lengths.entry((axis, room[axis])).or_default().push(least);
            };
            let (axis, length) = match AXES.into_iter().find(|&axis| room[axis][LOW] == LOW) {
                Some(axis) => {
                    require_length(axis);
                    (axis, self.variable(axis, room[axis][HIGH]))
                }
                None => {
                    // The variable goes on the axis along which the room shares no segments.
                    let axis = if between[&(X, room[X])] > 1 { Y } else { X };
                    let length = self.program.add_variable();
                    self.contain(block, axis, Monomial::of(length));
                    self.limit(Monomial::constant(range.limits(axis)[0]).over(length));
                    (axis, length)
                }
            };
            require_length(1 - axis);
            self.contain(block, 1 - axis, Monomial::constant(range.area).over(length));
        }
        for ((axis, _), lengths) in least_lengths {
            self.size.shared += lengths.len() - 1;
            if let Some(&(length, block)) = lengths.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
                self.contain(block, axis, Monomial::constant(length));
            }
        }
    }

    fn add_goal(&mut self, goal: Goal) {
        let sides = AXES.map(|axis| self.variable(axis, HIGH));
        if goal == Goal::Area {
            return self.program.objective.extend(sides);
        }
        let value = self.program.add_variable();
        self.program.objective.push(value);
        if let Goal::Outline(outline) = goal {
            for axis in AXES {
                let stretch = (outline[1 - axis] / outline[axis]).sqrt();
                self.limit(Monomial::constant(stretch).times(sides[axis]).over(value));
            }
        } else {
            let shares = sides.map(|side| Monomial::of(side).over(value));
            self.add(None, Constraint::AtMostOne(shares.to_vec()));
        }
    }

    /// The length of `block`'s room along `axis`, in the task's units.
    pub(super) fn room_length(&self, solution: &Solution, block: usize, axis: usize) -> f64 {
        let at = |segment| match segment {
            LOW => 0.0,
            _ => solution.values[self.variable(axis, segment)],
        };
        let [low, high] = self.segments[axis].rooms[block].map(at);
        (high - low) * self.unit
    }

    /// Turns the solution's multipliers into an exact flow through the rooms, which proves a lower
    /// bound even if the solver was inaccurate. The flow through a room is the force on its high
    /// side.
    pub(super) fn flow(&self, solution: &Solution, axis: usize) -> Flow {
        let Segments { count, rooms, orders } = &self.segments[axis];
        let spans: Vec<_> = rooms.iter().chain(orders).collect();
        let mut forces = vec![0.0; spans.len()];
        let owned = self.owners.iter().zip(&self.program.constraints).zip(&solution.multipliers);
        for ((owner, constraint), multipliers) in owned {
            let (Some(owner), Constraint::AtMostOne(sum)) = (*owner, constraint) else { continue };
            let Some(span) = spans.get(owner) else { continue };
            let high = (self.variable(axis, span[HIGH]), -1.0);
            let pushing =
                sum.iter().zip(multipliers).filter(|(term, _)| term.powers.contains(&high));
            forces[owner] += pushing.map(|(_, multiplier)| multiplier).sum::<f64>();
        }

        // Each order between segments gets a vertex too, so that every edge has a force at its
        // tail.
        let mut dag = Dag::default();
        dag.clear(rooms.len());
        let mut segments = vec![dag.source(), dag.sink()];
        segments.resize_with(*count, || dag.add_dummy());
        forces.splice(rooms.len()..rooms.len(), vec![1.0; *count]);
        for (index, span) in spans.into_iter().enumerate() {
            let vertex = if index < rooms.len() { index } else { dag.add_dummy() };
            dag.add_edge(segments[span[LOW]], vertex);
            dag.add_edge(vertex, segments[span[HIGH]]);
        }
        dag.finish();
        let edges = dag.edges().map(|(tail, _)| forces[tail]).collect();
        let mut flow = Flow { edges, through: Vec::new() };
        flow.normalise(&dag);
        flow
    }
}

/// Mirrors the axes so that as many rooms as possible touch a low side of the chip, where they need
/// no variable of their own. Returns the number of those rooms.
fn turn_to_fullest_corner(segments: &mut [Segments; 2]) -> usize {
    let on_sides = |corner: [usize; 2]| {
        let touches =
            |block: usize, axis: usize| segments[axis].rooms[block].contains(&corner[axis]);
        (0..segments[X].rooms.len()).filter(|&block| touches(block, X) || touches(block, Y)).count()
    };
    let corners = [[HIGH, HIGH], [HIGH, LOW], [LOW, HIGH], [LOW, LOW]];
    let best = corners.map(|corner| (on_sides(corner), corner)).into_iter().max_by_key(|c| c.0);
    let (count, corner) = best.unwrap_or_default();
    AXES.into_iter().filter(|&axis| corner[axis] == HIGH).for_each(|axis| segments[axis].mirror());
    count
}
