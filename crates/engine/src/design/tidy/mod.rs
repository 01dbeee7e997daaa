//! Anneals legal macros where they lie, to close slivers and pockets and to shorten the wires.
//!
//! Every state is legal and on the lattices: a move pushes aside what is in its way, or is taken
//! back. The clusters stand still, and a macro pays for covering them. Slivers and pockets are cheap
//! at first, and in the end cost more than a move can gain. If some are left, further short rounds
//! raise their price again.

mod moves;
mod state;
mod step;
mod wires;

use self::state::State;
use self::step::Prices;
use self::wires::Wires;
use super::floor::Floor;
use super::waste::Waste;
use crate::circuit::Floorplan;
use crate::cost::Problem;
use crate::format::lefdef::{Bounds, Spot};
use crate::random::Rng;

/// Without a budget there are so many moves for each macro, and a fixed amount of work at most.
const MOVES_PER_MACRO: u64 = 12_000;
const WORK: u64 = 50_000_000;
/// A round needs so many moves for each macro. If there are more, there are several rounds.
const ROUND: u64 = 3_000;
/// The rounds start at these multiples of the usual temperature. Hot ones may find another order.
const HEATS: [f64; 4] = [1.0, 5.0, 25.0, 0.01];
/// While waste is left there are so many further rounds, each with this share of the moves.
const MENDING_ROUNDS: u32 = 5;
const MENDING_SHARE: f64 = 0.3;
/// The main rounds end at this share of a time limit.
const MAIN_SHARE: f64 = 0.6;
/// Covering a cluster costs as much as moving it by this share of a macro's side.
const DETOUR: f64 = 0.5;

/// How long to anneal.
pub(crate) struct Effort<'a> {
    /// The most moves of the main rounds.
    pub(crate) moves: u64,
    pub(crate) seed: u64,
    /// The share of the time that is spent. At 1 the annealing ends.
    pub(crate) spent: &'a mut dyn FnMut() -> f64,
}

struct Tidy<'a> {
    state: State<'a>,
    /// The best places at the end of any round.
    best: Vec<Spot>,
    wires: Wires,
    waste: Waste,
    /// Where the waste is, so that moves can aim at it.
    pockets: Vec<Bounds>,
    beside_slivers: Vec<usize>,
    movable: Vec<usize>,
    /// The mean side of a macro, and the cost of moving one that far from all its nets.
    side: f64,
    unit: f64,
    rng: Rng,
}

/// `floorplan` gives the clusters, and `blocks` each macro's block.
pub(super) fn tidy(
    floor: &Floor,
    spots: Vec<Spot>,
    (problem, floorplan, blocks): (&Problem, &Floorplan, &[Option<usize>]),
    Effort { moves, seed, spent }: Effort<'_>,
) -> Vec<Spot> {
    let movable = floor.movable();
    let count = movable.len() as u64;
    if count == 0 {
        return spots;
    }
    let state = State::new(floor, spots.clone());
    let sides = movable.iter().map(|&index| state.bodies[index].bounds.area().sqrt());
    let side = sides.sum::<f64>() / count as f64;
    let wires = Wires::new(&state, side * DETOUR, problem, floorplan, blocks);
    // A move looks at every macro and obstacle, and at the pins of those that it moves.
    let work = (floor.macros.len() + floor.obstacles.len() + wires.mean_pins()) as u64;
    let moves = moves.min(MOVES_PER_MACRO * count).min(WORK / work);
    let mut tidy = Tidy {
        state,
        best: spots,
        unit: side * wires.mean_weight(),
        wires,
        waste: Waste::new(floor),
        pockets: Vec::new(),
        beside_slivers: Vec::new(),
        movable,
        side,
        rng: Rng::new(seed),
    };
    let rounds = (moves / (ROUND * count)).clamp(1, HEATS.len() as u64);
    for (round, &heat) in HEATS.iter().enumerate().take(rounds as usize) {
        let late = &mut || spent() / MAIN_SHARE * rounds as f64 - round as f64;
        tidy.round(moves / rounds, Round { heat, urgency: 1.0, from: 0.0 }, late);
    }
    for round in 1..=MENDING_ROUNDS {
        if tidy.waste.count(&tidy.state.bodies) != (0, 0) {
            let (start, urgency) = (spent(), f64::from(2u32.pow(round)));
            let late = &mut || if start < 1.0 { (spent() - start) / (1.0 - start) } else { 1.0 };
            let moves = (MENDING_SHARE * moves as f64) as u64;
            tidy.round(moves, Round { heat: 4.0 * urgency, urgency, from: 0.5 }, late);
        }
    }
    tidy.best
}

/// One run through the schedule.
#[derive(Clone, Copy)]
struct Round {
    /// The factors on the first temperature and on the price of waste.
    heat: f64,
    urgency: f64,
    /// The point of the schedule at which it starts.
    from: f64,
}

impl Tidy<'_> {
    /// Anneals from the best places. `late` says how far the clock would have the round be.
    fn round(&mut self, moves: u64, round: Round, late: &mut dyn FnMut() -> f64) {
        let last = self.prices(round, 1.0);
        let before = self.cost(last);
        for made in (0..moves).step_by(step::BATCH) {
            let progress = (made as f64 / moves as f64).max(late());
            if progress >= 1.0 {
                break;
            }
            self.batch(self.prices(round, round.from + (1.0 - round.from) * progress));
        }
        if self.cost(last) < before {
            self.best.clone_from(&self.state.spots);
        }
        self.state = State::new(self.state.floor, self.best.clone());
        self.wires.measure(&self.state);
    }

    fn prices(&self, Round { heat, urgency, .. }: Round, progress: f64) -> Prices {
        // All but the quench of the last fifth.
        let main = (progress / 0.8).min(1.0);
        let between = |from: f64, to: f64, share: f64| from * libm::pow(to / from, share);
        let cooling = between(0.02 * heat, 0.001 * heat.min(1.0), main);
        let quench = between(1.0, 0.01, (progress - 0.8).max(0.0) / 0.2);
        Prices {
            temperature: self.unit * cooling * quench,
            waste: self.unit * urgency * between(0.003, 2.0, main),
            contact: if main < 1.0 { 0.02 * self.unit / self.side } else { 0.0 },
            counts_pockets: progress >= 0.5,
        }
    }
}
