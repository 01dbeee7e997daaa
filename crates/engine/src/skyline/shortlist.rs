//! Collects the best extensions of a layer's partial packings, which become the next layer.
//!
//! Offers are gathered in a list that is cut back whenever it grows too long. The worst score that
//! survived the cut is the *bar*, which later offers must beat.

/// A block added to a partial packing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extension {
    pub score: f32,
    /// The partial packing, by its place in the beam.
    pub parent: u32,
    /// How many wells are given up first.
    pub skipped: u32,
    /// An index into `Stock::pieces`.
    pub piece: u32,
    pub x: i32,
}

#[derive(Debug, Default)]
pub(super) struct Shortlist {
    entries: Vec<Extension>,
    capacity: usize,
    bar: f32,
    /// Hashes of recent offers. They drop duplicates, which arise from placing the same blocks in
    /// another order.
    seen: Vec<u64>,
}

impl Shortlist {
    pub(super) fn clear(&mut self, capacity: usize) {
        self.entries.clear();
        (self.capacity, self.bar) = (capacity, f32::INFINITY);
        self.seen.clear();
        self.seen.resize((8 * capacity).next_power_of_two(), 0);
    }

    /// The score that an offer has to beat.
    #[inline]
    pub(super) fn bar(&self) -> f32 {
        self.bar
    }

    #[inline]
    pub(super) fn offer(&mut self, extension: Extension, hash: u64) {
        let slot = (hash >> 32) as usize & (self.seen.len() - 1);
        if std::mem::replace(&mut self.seen[slot], hash) == hash {
            return;
        }
        self.entries.push(extension);
        if self.entries.len() > self.capacity + self.capacity / 2 {
            self.bar = self.entries.select_nth_unstable_by_key(self.capacity - 1, rank).1.score;
            self.entries.truncate(self.capacity);
        }
    }

    /// Returns the best extensions, in order of score.
    pub(super) fn finish(&mut self) -> &[Extension] {
        self.entries.sort_unstable_by_key(rank);
        self.entries.truncate(self.capacity);
        &self.entries
    }
}

/// Breaks every tie, so that the result does not depend on the sorting algorithm.
#[inline]
fn rank(entry: &Extension) -> u128 {
    let bits = entry.score.to_bits();
    let score = if entry.score.is_sign_negative() { !bits } else { bits | 1 << 31 };
    let origin = u64::from(entry.parent) << 16 | u64::from(entry.skipped.min(0xffff));
    let place = u64::from(entry.piece) << 32 | entry.x as u64;
    u128::from(score) << 96 | u128::from(origin as u32) << 64 | u128::from(place)
}
