//! An array that logs every write, so that a rejected move can be undone without copying the array.

use std::ops::Deref;

/// Reads like a slice. Every write is logged, so undoing a move costs what the move cost.
#[derive(Debug, Clone)]
pub(crate) struct Logged<T> {
    values: Vec<T>,
    log: Vec<(usize, T)>,
}

impl<T: Copy> Logged<T> {
    /// These values, accepted. A move of up to `writes` writes allocates nothing.
    pub(crate) fn new(values: Vec<T>, writes: usize) -> Self {
        Self { values, log: Vec::with_capacity(writes) }
    }

    /// Starts again from `values`, accepted, in the same memory.
    pub(crate) fn reset(&mut self, values: impl IntoIterator<Item = T>) {
        self.values.clear();
        self.values.extend(values);
        self.log.clear();
    }

    /// The entry at `index`, for writing.
    #[inline]
    pub(crate) fn edit(&mut self, index: usize) -> &mut T {
        let value = &mut self.values[index];
        self.log.push((index, *value));
        value
    }

    /// Returns to the values accepted last.
    #[inline]
    pub(crate) fn undo(&mut self) {
        while let Some((index, old)) = self.log.pop() {
            self.values[index] = old;
        }
    }

    /// Makes the present values the ones that `undo` returns to.
    #[inline]
    pub(crate) fn accept(&mut self) {
        self.log.clear();
    }
}

impl<T> Deref for Logged<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.values
    }
}
