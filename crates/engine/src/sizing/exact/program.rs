//! States sizing as a smooth convex program for the interior-point method.
//!
//! The variables are the coordinate at which each vertex ends, and the logarithm of each soft
//! block's width. The objective is the sum of the two sinks' coordinates, which is the
//! half-perimeter. The other two goals reduce to that:
//!
//! - For an outline, lengths are measured in the outline's sides, and both sinks share one
//!   variable.
//! - For the area, one more variable stretches the floorplan along x and squeezes it along y. The
//!   least half-perimeter over all such stretches is twice the square root of the area.

use crate::circuit::{AXES, X, Y};
use crate::sizing::{Goal, Task};

/// The constraint `point[plus] - point[minus] >= length`, where the length is that of a term.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub plus: u32,
    pub minus: u32,
    /// The variable that the term depends on.
    pub shape: u32,
    pub term: u32,
}

/// A length at the present point, and its derivative by its shape variable.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Term {
    pub length: f64,
    pub slope: f64,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    /// The variables, followed by one entry that always stays 0.
    pub point: Vec<f64>,
    /// The edges of both graphs by number, then two limits for each soft block.
    pub rows: Vec<Row>,
    /// The width and height of each block, then constants.
    pub terms: Vec<Term>,
    /// The variables whose sum is minimised.
    pub sinks: [usize; 2],
    stretch: usize,
    /// For each block, the index of its shape variable, and its size when that variable is 0.
    shapes: Vec<(usize, [f64; 2])>,
    starts: Vec<f64>,
}

impl Program {
    /// Builds the program for `task`. The starting point is the packing of `widths`, after moving
    /// each a share `inward` towards the middle of its range.
    pub(super) fn build(&mut self, task: &Task<'_>, widths: &[f64], inward: f64) {
        let (count, dags) = (task.blocks.len(), &task.graph.axes);
        let soft = task.blocks.iter().filter(|range| range.is_soft()).count();
        let (shared_sink, stretched) =
            (matches!(task.goal, Goal::Outline(_)), task.goal == Goal::Area);
        let inner = dags.each_ref().map(|dag| dag.vertex_count() - 2);
        let first_sink = soft + inner[X] + inner[Y];
        self.sinks = [first_sink, first_sink + usize::from(!shared_sink)];
        self.stretch = self.sinks[Y] + 1;
        let ground = self.stretch + usize::from(stretched);
        self.point.clear();
        self.point.resize(ground + 1, 0.0);

        let side = task.blocks.iter().map(|range| range.area).sum::<f64>().sqrt();
        let mut units = [side; 2];
        if let Goal::Outline(outline) = task.goal {
            let aspect = (outline[X] / outline[Y]).sqrt();
            units = [side * aspect, side / aspect];
        }
        self.shapes.clear();
        let mut next = 0;
        for (range, &width) in task.blocks.iter().zip(widths) {
            let middle = (range.min * range.max).sqrt();
            let size = AXES.map(|axis| range.length(axis, middle) / units[axis]);
            self.shapes.push((if range.is_soft() { next } else { self.stretch }, size));
            if range.is_soft() {
                self.point[next] = (1.0 - inward) * libm::log(width / middle);
                next += 1;
            }
        }
        self.terms.clear();
        self.terms.resize(2 * count + 1, Term::default());
        self.update_terms();

        self.rows.clear();
        for (axis, dag) in dags.iter().enumerate() {
            let (first, sink) = (soft + axis * inner[X], self.sinks[axis]);
            let variable = |vertex: usize| match vertex.checked_sub(count) {
                None => first + vertex,
                Some(0) => ground,
                Some(1) => sink,
                Some(_) => first + vertex - 2,
            };
            dag.longest_paths(|block| self.terms[2 * block + axis].length, &mut self.starts);
            for head in 0..dag.vertex_count() {
                let (shape, term) = match self.shapes.get(head) {
                    Some(&(shape, _)) => (shape as u32, 2 * head + axis),
                    None => (ground as u32, 2 * count),
                };
                let end = &mut self.point[variable(head)];
                *end = end.max(self.starts[head] + self.terms[term].length);
                let (plus, term) = (variable(head) as u32, term as u32);
                let tails = dag.predecessors(head).map(|tail| variable(tail) as u32);
                self.rows.extend(tails.map(|minus| Row { plus, minus, shape, term }));
            }
        }
        for (shape, range) in task.blocks.iter().filter(|range| range.is_soft()).enumerate() {
            let term = self.terms.len() as u32;
            self.terms.push(Term { length: libm::log(range.min / range.max) / 2.0, slope: 0.0 });
            for (plus, minus) in [(shape, self.stretch), (self.stretch, shape)] {
                let (plus, minus) = (plus as u32, minus as u32);
                self.rows.push(Row { plus, minus, shape: ground as u32, term });
            }
        }
    }

    /// Brings the blocks' lengths up to date with the point.
    pub(super) fn update_terms(&mut self) {
        for (&(shape, size), terms) in self.shapes.iter().zip(self.terms.chunks_exact_mut(2)) {
            let factor = libm::exp(self.point[shape]);
            let (width, height) = (size[X] * factor, size[Y] / factor);
            terms[X] = Term { length: width, slope: width };
            terms[Y] = Term { length: height, slope: -height };
        }
    }

    /// By how much the point satisfies `row`.
    #[inline]
    pub(super) fn margin(&self, row: &Row) -> f64 {
        self.point[row.plus as usize]
            - self.point[row.minus as usize]
            - self.terms[row.term as usize].length
    }

    /// The width of each block at the point, without the stretch and in the task's units.
    pub(super) fn widths(&self, task: &Task<'_>) -> impl Fn(usize) -> f64 {
        let stretch = libm::exp(self.point[self.stretch]);
        move |block| {
            let factor = self.terms[2 * block].length / (self.shapes[block].1[X] * stretch);
            (task.blocks[block].min * task.blocks[block].max).sqrt() * factor
        }
    }
}
