//! A list in which items can be changed and moved, with a log that undoes those edits. It holds the
//! state of the representations that are sequences, such as a Polish expression.

use std::mem;
use std::ops::{Deref, Range};

use crate::random::Rng;

const SHORT_STEP: usize = 4;

/// A place in `0..count` for an item that leaves `from`. Neighbours in these sequences are mostly
/// neighbours on the chip, so a short step stretches few wires.
pub(crate) fn destination(from: usize, count: usize, rng: &mut Rng) -> usize {
    let reach = if rng.coin() { SHORT_STEP } else { count };
    let first = from.saturating_sub(reach).min(count - 1);
    first + rng.below(count.min(from + reach + 1) - first)
}

/// Reads like a slice. Undoing an edit costs what the edit cost.
#[derive(Debug, Clone)]
pub(crate) struct Sequence<T> {
    items: Vec<T>,
    edits: Vec<Edit<T>>,
    /// The old items, which the first `replace` since the last `accept` saved for `undo`.
    aside: Vec<T>,
    replaced: bool,
}

#[derive(Debug, Clone)]
enum Edit<T> {
    Write { at: usize, old: T },
    Rotate { range: Range<usize>, left: usize },
}

impl<T: Copy> Sequence<T> {
    pub(crate) fn new(items: Vec<T>) -> Self {
        let edits = Vec::with_capacity(items.len() + 16);
        Self { aside: items.clone(), items, edits, replaced: false }
    }

    /// The item at `at`, for writing.
    #[inline]
    pub(crate) fn edit(&mut self, at: usize) -> &mut T {
        self.log(Edit::Write { at, old: self.items[at] });
        &mut self.items[at]
    }

    /// Moves the items of `run` to stand before the item now at `before`, which is not inside the
    /// run. Returns where they then start.
    pub(crate) fn move_run(&mut self, run: Range<usize>, before: usize) -> usize {
        let (range, left, start) = if before <= run.start {
            (before..run.end, run.start - before, before)
        } else {
            (run.start..before, run.len(), before - run.len())
        };
        self.items[range.clone()].rotate_left(left);
        self.log(Edit::Rotate { range, left });
        start
    }

    /// Moves the item at `from` so that it is at `to`.
    pub(crate) fn move_item(&mut self, from: usize, to: usize) {
        self.move_run(from..from + 1, to + usize::from(to > from));
    }

    /// Replaces all items by `items`, which receives a spare list of the same length.
    pub(crate) fn replace(&mut self, items: &mut Vec<T>) {
        if !mem::replace(&mut self.replaced, true) {
            mem::swap(&mut self.items, &mut self.aside);
        }
        mem::swap(&mut self.items, items);
    }

    #[inline]
    fn log(&mut self, edit: Edit<T>) {
        if !self.replaced {
            self.edits.push(edit);
        }
    }

    /// Returns to the items accepted last.
    #[inline]
    pub(crate) fn undo(&mut self) {
        if mem::take(&mut self.replaced) {
            mem::swap(&mut self.items, &mut self.aside);
        }
        while let Some(edit) = self.edits.pop() {
            match edit {
                Edit::Write { at, old } => self.items[at] = old,
                Edit::Rotate { range, left } => self.items[range].rotate_right(left),
            }
        }
    }

    /// Makes the present items the ones that `undo` returns to.
    #[inline]
    pub(crate) fn accept(&mut self) {
        self.edits.clear();
        self.replaced = false;
    }
}

impl<T> Deref for Sequence<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_before_and_after_a_replacement_are_undone() {
        let mut sequence = Sequence::new(vec![0, 1, 2, 3, 4]);
        assert_eq!(sequence.move_run(0..2, 4), 2);
        sequence.move_item(4, 1);
        *sequence.edit(0) = 9;
        assert_eq!(*sequence, [9, 4, 3, 0, 1]);
        for value in [7, 8] {
            sequence.replace(&mut vec![value; 5]);
            *sequence.edit(1) = 6;
        }
        assert_eq!(*sequence, [8, 6, 8, 8, 8]);
        sequence.undo();
        assert_eq!(*sequence, [0, 1, 2, 3, 4]);
    }
}
