//! Difference constraints in integers, kept satisfied while arcs come and go.
//!
//! An arc says that one node lies at least so far beyond another. To make it hold, its head is
//! pushed on, and with it whatever is in the way, in the order of Dijkstra's method (Ramalingam et
//! al., 1999). That touches only the nodes that must move. If the push comes round to the arc's
//! tail, the arcs on the way contradict each other.

use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Held,
    Dropped,
}

pub(super) struct Arc<T> {
    from: usize,
    to: usize,
    pub(super) least: i64,
    pub(super) reason: T,
    state: State,
}

/// Arcs that cannot all hold, and the length by which they miss.
pub(super) struct Cycle {
    pub(super) arcs: Vec<usize>,
    pub(super) excess: i64,
}

pub(super) struct System<T> {
    pub(super) places: Vec<i64>,
    pub(super) arcs: Vec<Arc<T>>,
    leaving: Vec<Vec<usize>>,
    waiting: VecDeque<usize>,
    /// For each node: how far the present push moves it, and through which arc.
    pushes: Vec<(i64, usize)>,
    /// The arcs that were looked at, as a measure of work.
    pub(super) work: usize,
}

impl<T> System<T> {
    pub(super) fn new(places: Vec<i64>) -> Self {
        let (leaving, pushes) = (vec![Vec::new(); places.len()], vec![(0, 0); places.len()]);
        Self { places, arcs: Vec::new(), leaving, waiting: VecDeque::new(), pushes, work: 0 }
    }

    pub(super) fn add(&mut self, from: usize, to: usize, least: i64, reason: T) -> usize {
        let arc = self.arcs.len();
        self.arcs.push(Arc { from, to, least, reason, state: State::Held });
        self.leaving[from].push(arc);
        self.set(arc, least);
        arc
    }

    pub(super) fn set(&mut self, arc: usize, least: i64) {
        self.arcs[arc].least = least;
        if self.arcs[arc].state == State::Held && self.slack(arc) < 0 {
            self.arcs[arc].state = State::Waiting;
            self.waiting.push_back(arc);
        }
    }

    pub(super) fn remove(&mut self, arc: usize) {
        self.arcs[arc].state = State::Dropped;
    }

    fn slack(&self, arc: usize) -> i64 {
        let Arc { from, to, least, .. } = self.arcs[arc];
        self.places[to] - self.places[from] - least
    }

    /// Moves nodes until every arc holds, or up to the first contradiction.
    pub(super) fn satisfy(&mut self) -> Result<(), Cycle> {
        while let Some(&arc) = self.waiting.front() {
            if self.arcs[arc].state == State::Waiting {
                self.hold(arc)?;
                self.arcs[arc].state = State::Held;
            }
            self.waiting.pop_front();
        }
        Ok(())
    }

    fn hold(&mut self, first: usize) -> Result<(), Cycle> {
        let Arc { from: tail, to: head, .. } = self.arcs[first];
        let (mut queue, mut moved) =
            (BinaryHeap::from([(-self.slack(first), head, first)]), vec![]);
        while let Some((push, node, through)) = queue.pop().filter(|it| it.0 > 0) {
            if self.pushes[node].0 > 0 {
                continue;
            }
            self.pushes[node] = (push, through);
            moved.push(node);
            if node == tail {
                break;
            }
            self.work += self.leaving[node].len();
            for &arc in self.leaving[node].iter().filter(|&&it| self.arcs[it].state == State::Held)
            {
                let (to, passed) = (self.arcs[arc].to, push - self.slack(arc));
                if passed > 0 && self.pushes[to].0 == 0 {
                    queue.push((passed, to, arc));
                }
            }
        }
        let (excess, last) = self.pushes[tail];
        let back = |&arc: &usize| (arc != first).then(|| self.pushes[self.arcs[arc].from].1);
        let cycle = (excess > 0)
            .then(|| Cycle { arcs: std::iter::successors(Some(last), back).collect(), excess });
        for node in moved {
            let (push, _) = std::mem::take(&mut self.pushes[node]);
            self.places[node] += if cycle.is_none() { push } else { 0 };
        }
        cycle.map_or(Ok(()), Err)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn every_arc_holds_but_those_given_up_on_a_cycle() {
        let (mut rng, mut cycles) = (Rng::new(1), 0);
        let mut system = System::new((0..12).map(|_| rng.below(50) as i64).collect());
        for _ in 0..200 {
            system.add(rng.below(12), rng.below(12), rng.below(60) as i64 - 45, ());
            while let Err(Cycle { arcs, excess }) = system.satisfy() {
                assert_eq!(arcs.iter().map(|&arc| system.arcs[arc].least).sum::<i64>(), excess);
                system.remove(arcs[rng.below(arcs.len())]);
                cycles += 1;
            }
            assert!(
                (0..system.arcs.len())
                    .all(|arc| system.arcs[arc].state == State::Dropped || system.slack(arc) >= 0)
            );
        }
        assert!((20..180).contains(&cycles));
    }
}
