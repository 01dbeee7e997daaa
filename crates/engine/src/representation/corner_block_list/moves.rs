//! The moves of a corner block list. Changing one count alone would shift what every later block
//! covers, and often make the list invalid. So each move also corrects the later counts that it
//! affects, which keeps the change local and the list valid.

use super::{CornerBlockList, Entry};

impl CornerBlockList {
    /// Corrects the list after the stack for `axis` has gained `change` blocks, below `above`
    /// others, just before entry `start`. The first later block that reaches down to them must
    /// cover that many more.
    fn correct(&mut self, axis: u32, start: usize, mut above: u32, change: i32) {
        for at in start..self.entries.len() {
            let entry = self.entries[at];
            let covers = if entry.axis == axis { entry.covers } else { 0 };
            if covers > above {
                self.entries.edit(at).covers = covers.wrapping_add_signed(change);
                return;
            }
            above = above - covers + 1;
        }
    }

    /// Makes entry `at` cover one more block, if there is one.
    pub(super) fn widen(&mut self, at: usize) -> bool {
        let axis = self.entries[at].axis;
        let covers = |entry: &Entry| if entry.axis == axis { entry.covers } else { 0 };
        if self.entries[..=at].iter().map(covers).sum::<u32>() as usize == at {
            return false;
        }
        self.entries.edit(at).covers += 1;
        self.correct(axis, at + 1, 1, -1);
        true
    }

    /// Makes entry `at` cover one block fewer, if it covers several. If `taken_over`, whichever
    /// block covers this one covers the freed one too.
    pub(super) fn narrow(&mut self, at: usize, taken_over: bool) -> bool {
        if self.entries[at].covers == 1 {
            return false;
        }
        self.entries.edit(at).covers -= 1;
        self.correct(self.entries[at].axis, at + 1, (!taken_over).into(), 1);
        true
    }

    /// Makes entry `at` come from the other side, where it covers one block.
    pub(super) fn flip(&mut self, at: usize, taken_over: bool) {
        let Entry { slot, axis, covers } = self.entries[at];
        *self.entries.edit(at) = Entry { slot, axis: 1 - axis, covers: 1 };
        self.correct(axis, at + 1, (!taken_over).into(), covers as i32);
        self.correct(1 - axis, at + 1, 1, -1);
    }

    /// Takes entry `from` out, and puts it at `to`, where it shares the room of the entry before:
    /// beyond that block along `axis`, or short of it if `first`.
    pub(super) fn relocate(&mut self, from: usize, to: usize, axis: u32, first: bool) {
        let gone = self.entries[from];
        match self.entries.get(from + 1) {
            // A block that covered only this one takes over its room.
            Some(&next) if next.covers == 1 && (from == 0 || next.axis != gone.axis) => {
                *self.entries.edit(from + 1) = Entry { slot: next.slot, ..gone };
                self.correct(1 - next.axis, from + 2, 1, -1);
            }
            _ => {
                self.correct(gone.axis, from + 1, 0, gone.covers as i32 - 1);
                self.correct(1 - gone.axis, from + 1, 0, -1);
            }
        }
        self.entries.move_item(from, to);
        let mut slot = gone.slot;
        if first {
            std::mem::swap(&mut slot, &mut self.entries.edit(to - 1).slot);
        }
        *self.entries.edit(to) = Entry { slot, axis, covers: 1 };
        self.correct(1 - axis, to + 1, 0, 1);
    }
}
