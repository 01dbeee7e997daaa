//! The two sequences of units, and the moves on them.
//!
//! A move swaps two units, shifts one, puts a block next to a unit in both sequences, or exchanges
//! two blocks. None changes the order of one block's units among themselves. Wu and Dai have the
//! swap, and omit the *adaption* that repairs an infeasible pair; the one here is our own.

use std::ops::Range;

use crate::random::Rng;
use crate::representation::sequence_pair::order::place_near;

/// A unit that a move has displaced in one sequence.
#[derive(Debug, Clone, Copy)]
struct Moved {
    sequence: usize,
    unit: u32,
}

/// The positive and the negative sequence.
#[derive(Debug, Clone)]
pub(super) struct Orders {
    pub(super) sequences: [Vec<u32>; 2],
    accepted: [Vec<u32>; 2],
    /// The block of each unit.
    pub(super) owners: Vec<u32>,
    /// Block b has the units `firsts[b]..firsts[b + 1]`.
    firsts: Vec<usize>,
    moved: Vec<Moved>,
    /// By sequence and block, the places of its first and last unit; only valid during adaption.
    spans: [Vec<[usize; 2]>; 2],
    taken: Vec<u32>,
}

impl Orders {
    /// Empty sequences for blocks with these numbers of units.
    pub(super) fn new(counts: impl Iterator<Item = usize>) -> Self {
        let (mut owners, mut firsts) = (Vec::new(), vec![0]);
        for (count, block) in counts.zip(0..) {
            owners.resize(owners.len() + count, block);
            firsts.push(owners.len());
        }
        let (sequences, accepted, moved, spans, taken) = Default::default();
        Self { sequences, accepted, owners, firsts, moved, spans, taken }
    }

    pub(super) fn units(&self, block: usize) -> Range<usize> {
        self.firsts[block]..self.firsts[block + 1]
    }

    fn owner_at(&self, sequence: usize, place: usize) -> usize {
        self.owners[self.sequences[sequence][place] as usize] as usize
    }

    pub(super) fn accept(&mut self) {
        self.accepted.clone_from(&self.sequences);
        self.moved.clear();
    }

    pub(super) fn undo(&mut self) {
        self.sequences.clone_from(&self.accepted);
        self.moved.clear();
    }

    /// Needs two blocks.
    pub(super) fn perturb(&mut self, rng: &mut Rng) {
        let sequence = rng.below(2);
        let (from, to) = self.draw_places(sequence, rng);
        let units = &mut self.sequences[sequence];
        let (unit, other) = (units[from], units[to]);
        match rng.below(4) {
            0 => {
                units.swap(from, to);
                self.moved.push(Moved { sequence, unit: other });
            }
            1 | 2 if from < to => units[from..=to].rotate_left(1),
            1 | 2 => units[to..=from].rotate_right(1),
            _ => {
                // Put the block next to the other unit in both sequences, and so on one of its four
                // sides. This is the quickest way into a notch.
                for sequence in 0..2 {
                    self.gather(sequence, self.owners[unit as usize] as usize, other, rng.coin());
                }
            }
        }
        self.moved.push(Moved { sequence, unit });
    }

    /// The places of units of two blocks, at any distance, with no unit of either between them.
    fn draw_places(&self, sequence: usize, rng: &mut Rng) -> (usize, usize) {
        let length = self.owners.len();
        loop {
            let from = rng.below(length);
            let to = place_near(from, length, rng);
            let [a, b] = [from, to].map(|place| self.owner_at(sequence, place));
            if a == b {
                continue;
            }
            let (mut last_of_a, mut place) = (from, from);
            while self.owner_at(sequence, place) != b {
                last_of_a = if self.owner_at(sequence, place) == a { place } else { last_of_a };
                place = if from < to { place + 1 } else { place - 1 };
            }
            return (last_of_a, place);
        }
    }

    /// Exchanges two blocks. The units of each go, together and in order, to where the other's
    /// first unit was.
    pub(super) fn exchange(&mut self, a: usize, b: usize) {
        let [of_a, of_b] = [a, b].map(|block| self.units(block));
        for (sequence, units) in self.sequences.iter_mut().enumerate() {
            std::mem::swap(units, &mut self.taken);
            units.clear();
            let mut partners = [(&of_a, Some(&of_b)), (&of_b, Some(&of_a))];
            for &unit in &self.taken {
                match partners.iter_mut().find(|(own, _)| own.contains(&(unit as usize))) {
                    None => units.push(unit),
                    Some((_, partner)) => {
                        let Some(partner) = partner.take() else { continue };
                        units.extend(
                            self.taken.iter().filter(|&&u| partner.contains(&(u as usize))),
                        );
                        self.moved.push(Moved { sequence, unit: partner.start as u32 });
                    }
                }
            }
        }
    }

    /// Puts `order` into the places that `block` has in `sequence`.
    pub(super) fn refill(
        &mut self,
        sequence: usize,
        block: usize,
        order: impl Iterator<Item = u32>,
    ) {
        let own = self.units(block);
        let places =
            self.sequences[sequence].iter_mut().filter(|unit| own.contains(&(**unit as usize)));
        places.zip(order).for_each(|(place, unit)| *place = own.start as u32 + unit);
    }

    /// Brings the units of `block` together, in order, before or after the unit `host`. If `host`
    /// is one of them, they gather at its place.
    fn gather(&mut self, sequence: usize, block: usize, host: u32, after: bool) {
        let (own, units) = (self.units(block), &mut self.sequences[sequence]);
        let (mut kept, mut at) = (0, 0);
        self.taken.clear();
        units.retain(|&unit| {
            let stays = !own.contains(&(unit as usize));
            if unit == host {
                at = kept + usize::from(stays && after);
            }
            kept += usize::from(stays);
            self.taken.extend((!stays).then_some(unit));
            stays
        });
        units.extend(&self.taken);
        units[at..].rotate_right(self.taken.len());
    }

    /// Tries to repair an infeasible pair after a move. Returns false if it changes nothing.
    ///
    /// A block's *span* runs from its first to its last unit in a sequence. Two blocks whose spans
    /// are disjoint in either sequence never form a cycle. So while a moved block's span meets
    /// another's in both, the one with gaps is gathered. Gathering only shrinks a span, so this
    /// ends.
    pub(super) fn adapt(&mut self) -> bool {
        let mut changed = false;
        while let Some(Moved { sequence, unit }) = self.moved.pop() {
            let block = self.owners[unit as usize] as usize;
            while let Some(other) = self.entangled_with(block) {
                let [first, last] = self.spans[sequence][block];
                if last - first >= self.units(block).len() {
                    self.gather(sequence, block, unit, false);
                } else {
                    let first = self.sequences[sequence][self.spans[sequence][other][0]];
                    self.gather(sequence, other, first, false);
                }
                changed = true;
            }
        }
        changed
    }

    fn entangled_with(&mut self, block: usize) -> Option<usize> {
        let blocks = self.firsts.len() - 1;
        for (spans, units) in self.spans.iter_mut().zip(&self.sequences) {
            spans.clear();
            spans.resize(blocks, [usize::MAX, 0]);
            for (place, &unit) in units.iter().enumerate() {
                let span = &mut spans[self.owners[unit as usize] as usize];
                *span = [span[0].min(place), place];
            }
        }
        let meet = |a: [usize; 2], b: [usize; 2]| a[0] < b[1] && b[0] < a[1];
        (0..blocks).find(|&other| {
            other != block && self.spans.iter().all(|spans| meet(spans[block], spans[other]))
        })
    }
}
