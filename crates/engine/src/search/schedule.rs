//! The temperature, from the circuit and the budget.

use super::{Job, Pace, knob};
use crate::cost::Objective;

/// Geometric cooling, in one round or, where a small circuit has moves to spare, in several.
pub(super) struct Schedule {
    blocks: f64,
    /// The first and the last temperature of a long round, times the number of blocks.
    hot: f64,
    cold: f64,
    /// The least share of `hot` that a short round starts at: a loose start must be melted.
    least_heat: f64,
    /// The user's factor on the first temperature.
    factor: f64,
    /// More moves than this in one round gain less than starting over.
    longest_round: f64,
    /// The share of the budget that was spent when this round began, and at the last call.
    round_began: f64,
    spent: f64,
    /// The moves that this round is expected to have.
    round_moves: f64,
    /// How far this round has come, from 0 to 1.
    phase: f64,
}

impl Schedule {
    pub(super) fn new(job: &Job<'_>, sized: bool, tight: bool) -> Self {
        let blocks = job.problem.instance().circuit().blocks.len().max(1) as f64;
        let areas = job.problem.instance().circuit().blocks.iter().map(|block| block.shape.area());
        let mean = areas.clone().sum::<f64>() / blocks;
        // Large blocks make large steps in cost, and freeze while the small ones are still loose.
        let unevenness =
            (areas.map(|area| (area / mean) * (area / mean)).sum::<f64>() / blocks).sqrt();
        let unevenness = f64::from(unevenness as f32).min(knob("UNEVEN", 2.0));
        let (hot, cold) = match job.problem.objective() {
            Objective::Wirelength => (0.35, 0.02),
            Objective::AreaWirelength => (0.6, 0.015),
            _ if sized => (0.15, 0.002),
            _ => (0.1, 0.004),
        };
        let rounds = if job.settings.restarts {
            knob("RL", 40.0) * blocks * blocks * blocks
        } else {
            f64::INFINITY
        };
        Self {
            blocks,
            hot: knob("HOT", hot) * unevenness,
            least_heat: if tight { 0.0 } else { knob("LH", 0.3) },
            factor: job.settings.start_temperature,
            cold: knob("COLD", cold) * job.settings.end_temperature,
            longest_round: rounds.max(2000.0),
            round_began: 0.0,
            spent: 0.0,
            round_moves: 1.0,
            phase: 0.0,
        }
    }

    /// The temperature for the next batch.
    pub(super) fn temperature(&mut self, pace: &Pace) -> f64 {
        let left = 1.0 - self.round_began;
        let rounds = (left * pace.expected_moves() / self.longest_round).floor().max(1.0);
        self.phase += (pace.spent() - self.spent) * rounds / left;
        self.spent = pace.spent();
        if self.phase >= 1.0 && rounds > 1.0 {
            (self.phase, self.round_began) = (0.0, self.spent);
        }
        // A short round starts cooler, since it could not rebuild what the heat undoes.
        self.round_moves = (left * pace.expected_moves() / rounds).max(1.0);
        let moves_per_block = self.round_moves / self.blocks;
        let heat = libm::pow(moves_per_block / knob("FULL", 5000.0), knob("POW", 0.6))
            .clamp(self.least_heat, 1.0);
        let hot = self.factor * (self.hot * heat).max(2.0 * self.cold);
        hot * libm::pow(self.cold / hot, self.phase()) / self.blocks
    }

    pub(super) fn round_moves(&self) -> f64 {
        self.round_moves
    }

    /// How far the present round has come, from 0 to 1.
    pub(super) fn phase(&self) -> f64 {
        self.phase.min(1.0)
    }
}
