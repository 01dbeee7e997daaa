//! The states that a representation's moves reach.

use std::collections::HashMap;

use super::MOST_STATES;
use super::case::Change;
use super::failure::{Fault, require};
use crate::random::Rng;
use crate::representation::{Blocks, Representation};

/// A state is left once this many draws in a row, and `PATIENCE_PER_MOVE` more for each
/// successor that it has, led to no new successor.
const PATIENCE: usize = 60;
const PATIENCE_PER_MOVE: usize = 6;

/// The states that can be reached from a row of blocks, and the moves between them.
///
/// Every exchange is tried, but [`perturb`](Representation::perturb) can only be sampled, so a
/// very rare move may be missed: the count is a lower bound, to be compared with a formula.
/// Nothing is packed, so states that packing would rewrite count too.
#[derive(Debug, Clone)]
pub struct Space {
    /// For each state but the first: the state that it was first reached from, and how.
    origins: Vec<Option<(usize, Change)>>,
    predecessors: Vec<Vec<u32>>,
}

impl Space {
    /// The states of `count` blocks, told apart by [`code`](Representation::code), so with their
    /// labels. None if there are more than `limit`.
    pub fn explore<R: Representation>(count: usize, limit: usize) -> Option<Self> {
        Self::explore_by(count, limit, R::code)
    }

    /// As [`explore`](Self::explore), with states told apart by `key`. A key that drops the labels
    /// counts shapes, of which there are n! times fewer.
    pub fn explore_by<R: Representation>(
        count: usize,
        limit: usize,
        key: impl Fn(&R) -> Vec<u32>,
    ) -> Option<Self> {
        let (blocks, mut rng) = (Blocks::new(vec![[1, 1]; count]), Rng::new(0));
        let mut space = Self { origins: vec![None], predecessors: vec![Vec::new()] };
        let mut numbers = HashMap::from([(key(&space.state(0, &blocks)), 0)]);
        let mut from = 0;
        while from < space.origins.len() && count >= 2 {
            let mut state: R = space.state(from, &blocks);
            let mut is_new_successor = |change: Change| {
                change.apply(&mut state);
                let to = *numbers.entry(key(&state)).or_insert_with(|| {
                    space.origins.push(Some((from, change)));
                    space.predecessors.push(Vec::new());
                    space.origins.len() - 1
                });
                state.undo();
                let is_new = space.predecessors[to].last() != Some(&(from as u32));
                space.predecessors[to].extend(is_new.then_some(from as u32));
                is_new
            };
            let (mut successors, mut idle) = (0, 0);
            while idle < PATIENCE + PATIENCE_PER_MOVE * successors && successors <= limit {
                let is_new = is_new_successor(Change::Perturb(rng.bits()));
                (successors, idle) =
                    if is_new { (successors + 1, 0) } else { (successors, idle + 1) };
            }
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                is_new_successor(Change::Exchange(a, b));
            }
            if space.origins.len() > limit {
                return None;
            }
            from += 1;
        }
        Some(space)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.origins.len()
    }

    /// Whether moves lead from every state to every other.
    pub fn is_strongly_connected(&self) -> bool {
        self.dead_end().is_none()
    }

    /// A state from which no moves lead back to the first.
    fn dead_end(&self) -> Option<usize> {
        let (mut returns, mut open) = (vec![false; self.origins.len()], vec![0]);
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut returns[state], true) {
                open.extend(self.predecessors[state].iter().map(|&from| from as usize));
            }
        }
        returns.iter().position(|&returns| !returns)
    }

    /// The moves from the row to the state of this number.
    fn path(&self, number: usize) -> Vec<Change> {
        let back = std::iter::successors(self.origins[number], |&(from, _)| self.origins[from]);
        let mut path: Vec<_> = back.map(|(_, change)| change).collect();
        path.reverse();
        path
    }

    /// The state of this number, rebuilt: a representation need not be `Clone`.
    pub(crate) fn state<R: Representation>(&self, number: usize, blocks: &Blocks) -> R {
        let row: Vec<usize> = (0..blocks.len()).collect();
        let mut state = R::from_rows(&Vec::from_iter((!row.is_empty()).then_some(row)), blocks);
        state.accept();
        for change in self.path(number) {
            change.apply(&mut state);
            state.accept();
        }
        state
    }
}

pub(super) fn check_connected<R: Representation>(count: usize) -> Result<(), Fault> {
    let Some(space) = Space::explore::<R>(count, MOST_STATES) else { return Ok(()) };
    let path = space.dead_end().map(|state| space.path(state)).unwrap_or_default();
    require!(Connected, path.is_empty(), "no moves lead back to a row after {path:?}");
    let has_shapes = count < 2 || space.state_count() > (1..=count).product();
    require!(Connected, has_shapes, "its moves reach only the orders of one row");
    Ok(())
}
