//! A run of moves, with the rules checked after each.

use super::case::{Case, Change, Step};
use super::failure::{Fault, require};
use super::geometry::{check_graph, check_packing, chosen_sizes};
use crate::circuit::{AXES, X, Y};
use crate::graph::ConstraintGraph;
use crate::representation::{Blocks, Bound, GridSize, Packed, Packing, Representation};

/// Makes `steps`. A fault comes with the number of steps that were begun.
pub(super) fn run<R: Representation>(case: &Case, steps: &[Step]) -> Result<(), (usize, Fault)> {
    let mut begun = 0;
    let outcome = Fault::catch(|| {
        let mut walk = Walk::<R>::start(case)?;
        steps.iter().try_for_each(|step| {
            begun += 1;
            walk.step(step)
        })
    });
    outcome.map_err(|fault| (begun, fault))
}

struct Walk<R> {
    /// The state that is examined.
    state: R,
    /// A twin that sees only the annealer's calls, lest the examination refresh a stale cache.
    twin: R,
    blocks: Blocks,
    /// The accepted state's.
    code: Vec<u32>,
    packing: Packing,
    graph: ConstraintGraph,
}

impl<R: Representation> Walk<R> {
    fn start(case: &Case) -> Result<Self, Fault> {
        let blocks = case.blocks.clone();
        let make = || match &case.corners {
            Some(corners) if R::STARTS_FROM_PACKING => R::from_packing(corners, &blocks),
            Some(corners) => Some(R::near_packing(corners, &blocks)),
            None => Some(R::from_rows(&case.rows, &blocks)),
        };
        let states = make().zip(make());
        require!(FromPacking, states.is_some(), "it declares STARTS_FROM_PACKING, but gives none");
        let (state, twin) = states.expect("checked above");
        let (code, packing, graph) = Default::default();
        let mut walk = Self { state, twin, blocks, code, packing, graph };
        walk.step(&Step { change: Change::None, turn: None, limit: 0, is_accepted: true })?;
        let Self { packing, blocks, .. } = &walk;
        let given = case.corners.iter().flatten().filter(|_| R::STARTS_FROM_PACKING);
        for (block, (old, new)) in given.zip(&packing.corners).enumerate() {
            let is_no_further = AXES.iter().all(|&axis| new[axis] <= old[axis]);
            require!(FromPacking, is_no_further, "block {block} moves from {old:?} to {new:?}");
        }
        if !R::STARTS_FROM_PACKING && !R::CHOOSES_FOOTPRINTS {
            let is_refused = R::from_packing(&packing.corners, blocks).is_none();
            require!(FromPacking, is_refused, "it gives a state, but lacks STARTS_FROM_PACKING");
        }
        Ok(walk)
    }

    fn step(&mut self, step: &Step) -> Result<(), Fault> {
        let is_start = self.packing == Packing::default() && self.code.is_empty();
        let has_changed = step.change.apply(&mut self.state);
        step.change.apply(&mut self.twin);
        let code = self.state.code();
        require!(Repeatable, self.twin.code() == code, "the same calls gave two different states");
        match step.change {
            Change::Perturb(_) if !has_changed => {
                require!(Perturb, code == self.code, "it returned false, but changed the state");
            }
            Change::Exchange(..) => require!(Exchange, code != self.code, "the code is unchanged"),
            _ => {}
        }
        self.turn(step);
        let packing = self.examine()?;
        require!(Legal, packing.is_some() || !is_start, "the start state has no packing");
        self.check_twin(step, packing.as_ref())?;
        if let (Change::Exchange(a, b), None, Some(packing)) = (step.change, step.turn, &packing) {
            self.check_exchange([a, b], packing)?;
        }
        match packing.filter(|_| step.is_accepted) {
            Some(packing) => {
                self.state.accept();
                self.twin.accept();
                (self.code, self.packing) = (self.state.code(), packing);
            }
            None => {
                self.turn(step);
                self.twin.undo();
            }
        }
        // After an accepted step this undo must do nothing.
        self.state.undo();
        for code in [self.state.code(), self.twin.code()] {
            require!(Undo, code == self.code, "the code is {code:?}, not {:?}", self.code);
        }
        let again = pack(&mut self.state, &self.blocks, &Bound::NONE).1;
        require!(Undo, again == self.packing, "it packs as {again:?}, not {:?}", self.packing);
        self.state.undo();
        Ok(())
    }

    fn turn(&mut self, step: &Step) {
        if let Some(block) = step.turn {
            self.blocks.sizes[block].swap(X, Y);
        }
    }

    /// Packs the state and checks the result. None if it is infeasible.
    fn examine(&mut self) -> Result<Option<Packing>, Fault> {
        let has_graph = self.state.constraint_graph(&mut self.graph);
        let (outcome, packing) = pack(&mut self.state, &self.blocks, &Bound::NONE);
        require!(Bound, outcome != Packed::OverBound, "it stopped although there is no bound");
        if outcome == Packed::Infeasible {
            return Ok(None);
        }
        let sizes = match R::CHOOSES_FOOTPRINTS {
            true => chosen_sizes(&self.blocks, &packing)?,
            false => self.blocks.sizes.clone(),
        };
        check_packing(&packing, &sizes)?;
        if has_graph {
            check_graph(&self.graph, &packing.corners, &sizes)?;
        }
        let mut counters = Vec::new();
        self.state.counters(&mut |name, value| counters.push((name, value)));
        require!(Counters, counters.iter().all(|(_, value)| value.is_finite()), "{counters:?}");
        Ok(Some(packing))
    }

    /// Packs the twin under a bound that its chip just meets or, if it is to be undone, just misses.
    fn check_twin(&mut self, step: &Step, expected: Option<&Packing>) -> Result<(), Fault> {
        let missed = Some(step.limit).filter(|_| !step.is_accepted);
        let bound = expected.map_or(Bound::NONE, |packing| tight_bound(packing.chip, missed));
        let (outcome, packing) = pack(&mut self.twin, &self.blocks, &bound);
        if let (Packed::OverBound, Some(Packing { chip, .. })) = (outcome, expected) {
            require!(Bound, missed.is_some(), "it stopped, but its chip {chip:?} meets the bound");
        } else {
            let got = (outcome == Packed::Done).then_some(&packing);
            require!(Repeatable, got == expected, "one state packs as {got:?} and as {expected:?}");
        }
        Ok(())
    }

    fn check_exchange(&self, [a, b]: [usize; 2], packing: &Packing) -> Result<(), Fault> {
        let mut corners = self.packing.corners.clone();
        corners.swap(a, b);
        let are_alike = self.blocks.footprints(a) == self.blocks.footprints(b);
        let (got, has_swapped) = (&packing.corners, corners == packing.corners);
        require!(Exchange, !are_alike || has_swapped, "the corners are {got:?}, not {corners:?}");
        Ok(())
    }
}

/// Packs into a packing full of rubbish, which shows what is left unwritten.
fn pack<R: Representation>(state: &mut R, blocks: &Blocks, bound: &Bound) -> (Packed, Packing) {
    let mut packing = Packing::new(blocks.len());
    packing.corners.fill([-1; 2]);
    packing.chip = [-1; 2];
    if R::CHOOSES_FOOTPRINTS {
        packing.footprints.fill(u16::MAX);
    }
    (state.pack(blocks, bound, &mut packing), packing)
}

fn tight_bound(chip: GridSize, missed: Option<usize>) -> Bound {
    let cut = |limit: usize| missed == Some(limit);
    let [width, height] = chip.map(i64::from);
    Bound {
        sides: AXES.map(|axis| chip[axis] - i32::from(cut(axis))),
        area: width * height - i64::from(cut(2)),
        perimeter: width + height - i64::from(cut(3)),
        ..Bound::NONE
    }
}
