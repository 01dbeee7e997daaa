//! One sequence of a sequence pair, with the edits that moves make to it. Each edit returns its
//! inverse, which is all that undo needs.

use crate::random::Rng;

/// An order of the blocks, and each block's place in it.
#[derive(Debug, Clone)]
pub(super) struct Order {
    pub(super) blocks: Vec<u32>,
    pub(super) places: Vec<u32>,
}

/// A change to an order, between two places.
#[derive(Debug, Clone, Copy)]
pub(super) enum Edit {
    Swap(usize, usize),
    /// Slides the blocks between the two places.
    Shift {
        from: usize,
        to: usize,
    },
}

impl Order {
    pub(super) fn new(blocks: &[usize]) -> Self {
        let mut places = vec![0; blocks.len()];
        for (place, &block) in blocks.iter().enumerate() {
            places[block] = place as u32;
        }
        Self { blocks: blocks.iter().map(|&block| block as u32).collect(), places }
    }

    /// Makes `edit` and gives the edit that undoes it.
    #[inline]
    pub(super) fn apply(&mut self, edit: Edit) -> Edit {
        match edit {
            Edit::Swap(first, second) => {
                self.blocks.swap(first, second);
                self.places.swap(self.blocks[first] as usize, self.blocks[second] as usize);
                edit
            }
            Edit::Shift { from, to } => {
                self.shift(from, to);
                Edit::Shift { from: to, to: from }
            }
        }
    }

    fn shift(&mut self, from: usize, to: usize) {
        let block = self.blocks[from];
        if from < to {
            self.blocks.copy_within(from + 1..=to, from);
        } else {
            self.blocks.copy_within(to..from, to + 1);
        }
        self.blocks[to] = block;
        for place in from.min(to)..=from.max(to) {
            self.places[self.blocks[place] as usize] = place as u32;
        }
    }
}

/// A random place in `0..count` other than `place`. Every order of magnitude of distance is about
/// equally likely, because a cold search accepts only the small changes that near places make.
#[inline]
pub(crate) fn place_near(place: usize, count: usize, rng: &mut Rng) -> usize {
    let reach = 2 << rng.below(count.ilog2() as usize);
    let (first, end) = (place.saturating_sub(reach), (place + reach + 1).min(count));
    first + rng.below_except(end - first, place - first)
}
