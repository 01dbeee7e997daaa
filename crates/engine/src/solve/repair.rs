//! The repair of a start that is not legal, as a stage of a run.
//!
//! [`crate::repair`] does the work. If it finds nothing, as in a very tight outline, a whole search
//! runs on a problem whose nets tie each block to its given place, and the repair then brings that
//! floorplan nearer still.

use std::ops::ControlFlow;

use crate::check::{DEFAULT_TOLERANCE, check, pad_positions};
use crate::circuit::{AXES, Circuit, Conventions, Floorplan, Instance, Net, Pad, Pin};
use crate::cost::{Objective, Problem, Weights};
use crate::repair::{Effort, Repair, Tally};
use crate::search::{Budget, Job, Observer, Progress, Registry, Solution, Solver, Support, Watch};
use crate::stop::Stop;

/// The first tries may overrun a budget by so many seconds, since without them there is no result.
const GRACE: f64 = 0.5;
/// Further tries end at this share of a budget in seconds, and the last resort at the second.
const TRYING: f64 = 0.4;
const SEARCHING: f64 = 0.9;
/// What the circuit's own nets weigh beside a tie. They only find places for missing blocks.
const OWN_NETS: f64 = 0.05;

/// Searches for a floorplan of a problem by the best method. Without a budget it takes the usual.
pub(super) type Search =
    fn(&Registry, Problem, Option<Budget>, u64, &mut dyn Observer) -> Option<Solution>;

/// A solver whose result is the legal floorplan nearest to its start.
#[derive(Clone, Copy)]
pub(super) struct Repairer<'a> {
    pub(super) held: &'a [usize],
    pub(super) last_resort: Option<(&'a Registry, Search)>,
}

impl Repairer<'static> {
    pub(super) const PLAIN: Self = Self { held: &[], last_resort: None };
}

impl Solver for Repairer<'_> {
    fn name(&self) -> &str {
        "repair"
    }

    fn description(&self) -> &str {
        "The legal floorplan nearest to the start"
    }

    fn support(&self) -> Support {
        let (soft, polygons, constraints, wirelength, start) = (true, true, true, true, true);
        Support { soft, polygons, constraints, wirelength, start, ..Support::default() }
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let Some(given) = job.start else { return Solution::default() };
        let repair = Repair { instance: job.problem.instance(), given, held: self.held };
        let (watch, tally) = (Watch::new(observer, job.budget), Tally::default());
        let usual = Effort::usual_moves(given.blocks.len());
        let all = if let Budget::Moves(all) = job.budget { all } else { u64::MAX };
        let within = |share: f64, work: &dyn Fn(&Effort<'_>) -> Option<Floorplan>| {
            let most_moves = all.min(tally.moves.get() + usual);
            let ask = || {
                let moves = tally.moves.get();
                let spent = (moves as f64 / most_moves.max(1) as f64).min(1.0);
                let is_ended = watch.report(Progress::new(moves, spent, None)).is_break();
                match tally.is_refining.get() {
                    true => is_ended || watch.is_past(share),
                    false => watch.is_past(1.0 + GRACE / watch.total_seconds()),
                }
            };
            work(&Effort { stop: &Stop::new(&ask), tally: &tally, most_moves })
        };
        if let Some(floorplan) = within(TRYING, &|effort| repair.run(effort)) {
            return Solution::new(floorplan, tally.moves.get());
        }
        let budget = match job.budget {
            Budget::Moves(u64::MAX) if !watch.was_ended() => None,
            Budget::Moves(_) if watch.was_ended() => Some(Budget::Moves(0)),
            Budget::Moves(all) => Some(Budget::Moves(all.saturating_sub(tally.moves.get()))),
            Budget::Seconds(all) => Some(Budget::Seconds(SEARCHING * all)),
        };
        let found = self.last_resort.and_then(|(registry, search)| {
            search(registry, tied(&repair)?, budget, job.seed, &mut Costless(&watch))
        });
        let Some(Solution { floorplan, moves, .. }) = found else {
            return Solution::new(given.clone(), tally.moves.get());
        };
        let is_legal = check(repair.instance, &floorplan, DEFAULT_TOLERANCE).is_legal();
        let nearer = is_legal.then(|| within(1.0, &|effort| repair.bring_near(&floorplan, effort)));
        Solution::new(nearer.flatten().unwrap_or(floorplan), moves + tally.moves.get())
    }
}

/// Hides the cost of the ties from the caller, who asked for another.
struct Costless<'a, 'b>(&'a Watch<'b>);

impl Observer for Costless<'_, '_> {
    fn cpu_seconds(&mut self) -> f64 {
        self.0.seconds()
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.0.report(Progress::new(progress.moves, progress.spent, None))
    }
}

/// The problem in which two opposite corners of each block are wired to pads at their given places.
/// With two, the wires also keep the block's shape and orientation.
fn tied(repair: &Repair<'_>) -> Option<Problem> {
    let (own, given) = (repair.instance.circuit(), &repair.given.blocks);
    let chip = repair.given.bounds().map_or([0.0; 2], |it| it.high);
    let positions = pad_positions(repair.instance, chip);
    let pads = own.pads.iter().zip(positions).map(|(pad, at)| Pad::new(&pad.name, at));
    let mut circuit = Circuit { pads: pads.collect(), wishes: Vec::new(), ..own.clone() };
    let is_missing =
        |pin: &Pin| matches!(*pin, Pin::Block { block, .. } if given[block].is_missing());
    circuit.nets.retain(|net| net.pins.iter().any(is_missing));
    for net in &mut circuit.nets {
        net.weight = OWN_NETS;
        net.pins
            .retain(|pin| !matches!(*pin, Pin::Pad(pad) if circuit.pads[pad].position.is_none()));
    }
    for (block, firmness) in repair.firmness()?.into_iter().enumerate() {
        let mut placed = given[block];
        let side = own.blocks[block].shape.area().sqrt();
        placed.size = AXES.map(|it| Some(placed.size[it]).filter(|&it| it > 0.0).unwrap_or(side));
        for offset in [[-0.5; 2], [0.5; 2]].into_iter().filter(|_| !placed.is_missing()) {
            let pins = vec![Pin::Block { block, offset }, Pin::Pad(circuit.pads.len())];
            circuit
                .pads
                .push(Pad::new(format!("tie {}", circuit.pads.len()), Some(placed.pin(offset))));
            circuit.nets.push(Net::new(firmness, pins));
        }
    }
    let Conventions { rotation, .. } = *repair.instance.conventions();
    let conventions = Conventions {
        rotation,
        max_aspect: repair.instance.max_aspect(),
        ..Conventions::default()
    };
    let objective = match (circuit.nets.is_empty(), circuit.outline) {
        (true, _) => Objective::Area,
        (false, Some(_)) => Objective::Wirelength,
        (false, None) => Objective::AreaWirelength,
    };
    Problem::new(Instance::new(circuit, conventions).ok()?, objective, Weights::default()).ok()
}
