//! Difference constraints in integers, kept satisfied while arcs come and go.
//!
//! An arc says that one node lies at least so far beyond another. To make it hold, its head is
//! pushed on, and with it whatever is in the way, in the order of Dijkstra's method (Ramalingam et
//! al., 1999). That touches only the nodes that must move. What would push an origin is made up by
//! pulling the tail back instead. If neither end can give way, the arcs on the way contradict each
//! other.

use std::collections::{BinaryHeap, VecDeque};

/// The first nodes, one for each axis, never move. No arc leads from one axis to the other.
const ORIGINS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Held,
    Dropped,
}

pub(super) struct Arc<T> {
    /// The tail and the head.
    ends: [usize; 2],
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
    /// For each node, the arcs of which it is the tail, and the head.
    incident: Vec<[Vec<usize>; 2]>,
    waiting: VecDeque<usize>,
    /// For each node: how far the present push moves it, and through which arc.
    pushes: Vec<(i64, usize)>,
    /// The arcs that were looked at, as a measure of work.
    pub(super) work: usize,
}

impl<T> System<T> {
    pub(super) fn new(places: Vec<i64>) -> Self {
        let (incident, pushes) = (vec![[vec![], vec![]]; places.len()], vec![(0, 0); places.len()]);
        Self { places, arcs: Vec::new(), incident, waiting: VecDeque::new(), pushes, work: 0 }
    }

    pub(super) fn add(&mut self, from: usize, to: usize, least: i64, reason: T) -> usize {
        let arc = self.arcs.len();
        self.arcs.push(Arc { ends: [from, to], least, reason, state: State::Held });
        self.incident[from][0].push(arc);
        self.incident[to][1].push(arc);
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
        let Arc { ends: [from, to], least, .. } = self.arcs[arc];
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
        let mut arcs = vec![first];
        let forth = self.push(first, 1, -self.slack(first), &mut arcs);
        let back = if forth.is_circular {
            Push::default()
        } else {
            self.push(first, 0, forth.refused, &mut arcs)
        };
        let excess = if forth.is_circular { forth.refused } else { back.refused };
        if excess > 0 {
            return Err(Cycle { arcs, excess });
        }
        for (node, push) in forth.moved {
            self.places[node] += (push - forth.refused).max(0);
        }
        back.moved.into_iter().for_each(|(node, pull)| self.places[node] -= pull);
        Ok(())
    }

    /// What follows if this `end` of the arc `first` moves away from the other by `amount`. The arcs
    /// that lead to a node which refuses are added to `path`.
    fn push(&mut self, first: usize, end: usize, amount: i64, path: &mut Vec<usize>) -> Push {
        let (ends, mut stop) = (self.arcs[first].ends, None);
        let (mut queue, mut nodes) = (BinaryHeap::from([(amount, ends[end], first)]), Vec::new());
        while let Some((push, node, through)) = queue.pop().filter(|it| it.0 > 0) {
            if self.pushes[node].0 > 0 {
                continue;
            }
            self.pushes[node] = (push, through);
            nodes.push(node);
            if node == ends[1 - end] {
                stop = Some(node);
                break;
            } else if node < ORIGINS {
                stop = Some(node);
                continue;
            }
            let onward = &self.incident[node][1 - end];
            self.work += onward.len();
            for &arc in onward.iter().filter(|&&arc| self.arcs[arc].state == State::Held) {
                let (next, passed) = (self.arcs[arc].ends[end], push - self.slack(arc));
                if passed > 0 && self.pushes[next].0 == 0 {
                    queue.push((passed, next, arc));
                }
            }
        }
        let (refused, mut arc) = stop.map_or((0, first), |node| self.pushes[node]);
        while arc != first {
            path.push(arc);
            arc = self.pushes[self.arcs[arc].ends[1 - end]].1;
        }
        let moved =
            nodes.into_iter().map(|it| (it, std::mem::take(&mut self.pushes[it]).0)).collect();
        Push { moved, refused, is_circular: stop == Some(ends[1 - end]) }
    }
}

#[derive(Default)]
struct Push {
    /// The nodes that it reaches, and how far it moves each.
    moved: Vec<(usize, i64)>,
    /// How much of it arrives at an origin or, if it is circular, at the arc's other end.
    refused: i64,
    is_circular: bool,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn every_arc_holds_but_those_given_up_on_a_cycle() {
        let (mut rng, mut cycles) = (Rng::new(1), 0);
        let mut system = System::new((0..12).map(|_| rng.below(50) as i64).collect());
        let origin = system.places[1];
        for _ in 0..200 {
            let [from, to] = [0; 2].map(|_| 1 + rng.below(11));
            system.add(from, to, rng.below(60) as i64 - 45, ());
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
        assert_eq!(system.places[1], origin);
        assert!((20..180).contains(&cycles));
    }
}
