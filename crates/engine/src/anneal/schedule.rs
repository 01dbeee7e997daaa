//! The temperature over a run.
//!
//! It falls geometrically between two values that follow from the objective and the number of blocks.
//! A short run starts cooler. A small circuit with many moves is cooled several times, in rounds.

use super::parameters::{END_TEMPERATURE, RESTARTS, START_TEMPERATURE};
use crate::cost::Objective;
use crate::search::{Job, Pace};

/// A round over n blocks has about 40 n³ moves, and no fewer than `SHORTEST_ROUND`.
const ROUND_MOVES_PER_CUBE: f64 = 40.0;
const SHORTEST_ROUND: f64 = 2000.0;
/// A round with so many moves for each block starts fully hot. One with a share s of those moves
/// starts at s to the power `HEAT_POWER` of the full temperature.
const FULL_HEAT_MOVES: f64 = 5000.0;
const HEAT_POWER: f64 = 0.6;
/// A start in rows is loose, and needs at least this share of the full temperature to be undone.
const MELTING_HEAT: f64 = 0.3;
/// Uneven blocks raise the first temperature by at most this factor.
const MOST_UNEVEN: f64 = 2.0;
/// Below about so many blocks a move changes far more than one block's share of the cost, so the
/// first temperature rises further.
const FEW_BLOCKS: f64 = 14.0;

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
        let unevenness = f64::from(unevenness as f32).min(MOST_UNEVEN);
        let (hot, cold) = match job.problem.objective() {
            Objective::Wirelength => (0.35, 0.02),
            Objective::AreaWirelength => (0.6, 0.015),
            Objective::PerimeterWirelength if sized => (0.15, 0.01),
            _ if sized => (0.15, 0.002),
            _ => (0.1, 0.004),
        };
        let longest_round = if job.settings.is_on(&RESTARTS) {
            ROUND_MOVES_PER_CUBE * blocks * blocks * blocks
        } else {
            f64::INFINITY
        };
        Self {
            blocks,
            hot: hot * unevenness * (1.0 + (FEW_BLOCKS / blocks) * (FEW_BLOCKS / blocks)),
            least_heat: if tight { 0.0 } else { MELTING_HEAT },
            factor: job.settings.number(&START_TEMPERATURE),
            cold: cold * job.settings.number(&END_TEMPERATURE),
            longest_round: longest_round.max(SHORTEST_ROUND),
            round_began: 0.0,
            spent: 0.0,
            round_moves: 1.0,
            phase: 0.0,
        }
    }

    /// The temperature for the next batch.
    pub(super) fn temperature(&mut self, pace: &Pace<'_, '_>) -> f64 {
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
        let heat =
            libm::pow(moves_per_block / FULL_HEAT_MOVES, HEAT_POWER).clamp(self.least_heat, 1.0);
        let heat = if rounds > 1.0 || self.round_began > 0.0 { 1.0 } else { heat };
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
