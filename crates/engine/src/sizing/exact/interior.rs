//! A primal-dual interior-point method for sizing, with Mehrotra's predictor and corrector.
//!
//! Its own objective values are never trusted. After each step, the widths are packed to give an
//! upper bound, and the multipliers are made into exact flows to give a lower one. The run ends
//! when those two bounds are close enough.

use super::cholesky::Cholesky;
use super::program::{Program, Row};
use crate::circuit::AXES;
use crate::sizing::Task;
use crate::sizing::ascent::Start;
use crate::sizing::bracket::Bracket;
use crate::sizing::dual::Dual;
use crate::stop::Stop;

const MAX_ITERATIONS: usize = 100;
/// How far inside the constraints a cold start lies, as a share of the chip.
const COLD_DEPTH: f64 = 0.1;
/// The least such depth for a warm start. A start with a wider gap lies deeper.
const WARM_DEPTH: f64 = 1e-3;

/// The slack and multiplier of one constraint, and their values within a step.
#[derive(Debug, Clone, Copy, Default)]
struct Pair {
    slack: f64,
    multiplier: f64,
    /// The row's margin less its slack.
    residual: f64,
    /// The product of slack and multiplier that the step aims for, divided by the slack.
    target: f64,
    /// The multiplier over the slack.
    weight: f64,
    slack_step: f64,
    multiplier_step: f64,
}

#[derive(Debug, Default)]
pub(super) struct InteriorPoint {
    program: Program,
    pairs: Vec<Pair>,
    cholesky: Cholesky,
    diagonal: Vec<f64>,
    couplings: Vec<f64>,
    step: Vec<f64>,
}

impl InteriorPoint {
    /// Narrows `bracket` until it is settled, and leaves the last flows in `dual`. A warm start is
    /// from those flows and the bracket's widths.
    pub(super) fn solve(
        &mut self,
        task: &Task<'_>,
        start: Start,
        dual: &mut Dual,
        bracket: &mut Bracket,
    ) {
        if bracket.is_settled(task) {
            return;
        }
        if start == Start::Cold {
            dual.flows.iter_mut().zip(&task.graph.axes).for_each(|(flow, dag)| flow.spread(dag));
            self.program.build(task, &bracket.widths, 1.0);
            self.start(task, dual, COLD_DEPTH);
        } else {
            let depth = (3.0 * bracket.gap()).clamp(WARM_DEPTH, COLD_DEPTH);
            self.program.build(task, &bracket.widths, 3.0 * depth);
            self.start(task, dual, depth);
        }
        dual.smoothing = 0.0;
        for _ in 0..MAX_ITERATIONS {
            let Some(complementarity) = self.iterate(task.stop.unwrap_or(&Stop::never())) else {
                return;
            };
            let mut multipliers = self.pairs.iter().map(|pair| pair.multiplier);
            for (flow, dag) in dual.flows.iter_mut().zip(&task.graph.axes) {
                flow.edges.iter_mut().zip(&mut multipliers).for_each(|(edge, new)| *edge = new);
                flow.normalise(dag);
            }
            bracket.raise(dual.bound(task));
            bracket.offer(task, self.program.widths(task));
            if bracket.is_settled(task) || complementarity < 1e-15 || complementarity.is_nan() {
                return;
            }
        }
    }

    /// Sets slacks and multipliers at least a share `depth` away from zero.
    fn start(&mut self, task: &Task<'_>, dual: &Dual, depth: f64) {
        let program = &self.program;
        self.pairs.clear();
        let least_flow = depth / (task.blocks.len() as f64).sqrt();
        let mut rows = program.rows.iter();
        for axis in AXES {
            let least_slack = depth * program.point[program.sinks[axis]];
            for (flow, row) in dual.flows[axis].edges.iter().zip(&mut rows) {
                let (slack, multiplier) = (program.margin(row) + least_slack, flow + least_flow);
                self.pairs.push(Pair { slack, multiplier, ..Pair::default() });
            }
        }
        let products = self.pairs.iter().map(|pair| pair.slack * pair.multiplier);
        let mean = products.sum::<f64>() / self.pairs.len() as f64;
        self.pairs.extend(rows.map(|row| {
            let slack = program.margin(row).max(depth * depth);
            Pair { slack, multiplier: mean / slack, ..Pair::default() }
        }));
        let entries = program.rows.iter().flat_map(|&Row { plus, minus, shape, .. }| {
            [[plus, minus], [plus, shape], [minus, shape]]
        });
        self.cholesky.analyse(program.point.len() - 1, entries);
    }

    /// Takes one step, and gives the sum of slack times multiplier before it. None if stopped.
    fn iterate(&mut self, stop: &Stop<'_>) -> Option<f64> {
        self.factor(stop)?;
        let predicted = self.find_step().min(1.0);
        let (mut before, mut after) = (0.0, 0.0);
        for pair in &self.pairs {
            before += pair.slack * pair.multiplier;
            after += (pair.slack + predicted * pair.slack_step)
                * (pair.multiplier + predicted * pair.multiplier_step);
        }
        let kept = after / before;
        let aim = (kept * kept * kept).max(0.01) * before / self.pairs.len() as f64;
        for pair in &mut self.pairs {
            pair.target = (aim - pair.slack_step * pair.multiplier_step) / pair.slack;
        }
        let length = (0.99 * self.find_step()).min(1.0);
        for pair in &mut self.pairs {
            pair.slack += length * pair.slack_step;
            pair.multiplier += length * pair.multiplier_step;
        }
        for (variable, step) in self.program.point.iter_mut().zip(&self.step) {
            *variable += length * step;
        }
        self.program.update_terms();
        Some(before)
    }

    /// Factors the Hessian of the Lagrangian plus each row's weighted square.
    fn factor(&mut self, stop: &Stop<'_>) -> Option<()> {
        let program = &self.program;
        self.diagonal.clear();
        self.diagonal.resize(program.point.len(), 0.0);
        self.couplings.resize(3 * self.pairs.len(), 0.0);
        let rows = program.rows.iter().zip(&mut self.pairs);
        for ((row, pair), couplings) in rows.zip(self.couplings.chunks_exact_mut(3)) {
            let (weight, slope) =
                (pair.multiplier / pair.slack, program.terms[row.term as usize].slope);
            (pair.residual, pair.target, pair.weight) =
                (program.margin(row) - pair.slack, 0.0, weight);
            self.diagonal[row.plus as usize] += weight;
            self.diagonal[row.minus as usize] += weight;
            self.diagonal[row.shape as usize] +=
                weight * slope * slope + pair.multiplier * slope.abs();
            couplings.copy_from_slice(&[-weight, -weight * slope, weight * slope]);
        }
        self.cholesky.factor(&self.diagonal, &self.couplings, stop)
    }

    /// Finds the Newton step to the pairs' targets, and gives the greatest multiple of it that
    /// keeps slacks and multipliers positive.
    fn find_step(&mut self) -> f64 {
        let (program, step) = (&self.program, &mut self.step);
        let ground = program.point.len() - 1;
        step.clear();
        step.resize(ground + 1, 0.0);
        program.sinks.iter().for_each(|&sink| step[sink] -= 1.0);
        for (row, pair) in program.rows.iter().zip(&self.pairs) {
            let force = pair.target - pair.weight * pair.residual;
            step[row.plus as usize] += force;
            step[row.minus as usize] -= force;
            step[row.shape as usize] -= force * program.terms[row.term as usize].slope;
        }
        step[ground] = 0.0;
        self.cholesky.solve(&mut step[..ground]);
        let mut longest = f64::INFINITY;
        for (row, pair) in program.rows.iter().zip(&mut self.pairs) {
            pair.slack_step = pair.residual + step[row.plus as usize]
                - step[row.minus as usize]
                - step[row.shape as usize] * program.terms[row.term as usize].slope;
            pair.multiplier_step = pair.target - pair.weight * pair.slack_step - pair.multiplier;
            for (value, change) in
                [(pair.slack, pair.slack_step), (pair.multiplier, pair.multiplier_step)]
            {
                if value + longest * change < 0.0 {
                    longest = -value / change;
                }
            }
        }
        longest
    }
}
