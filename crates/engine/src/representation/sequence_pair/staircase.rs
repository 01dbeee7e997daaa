//! Packs one axis of a sequence pair, after Tang and Wong's longest common subsequence method.
//!
//! Blocks are added in the order of the negative sequence. Each starts at the greatest end among
//! the blocks at earlier places of the other order. That running maximum is a staircase, and only
//! its steps are stored, in a bit set, so a block finds its step with a few word operations.

/// The steps: those packed blocks that end further out than every block at an earlier place.
#[derive(Debug, Clone)]
pub(super) struct Staircase {
    /// A bit for each step. Place p has bit p + 1; bit 0 and the last bit are sentinels.
    steps: Vec<u64>,
    ends: Vec<i32>,
    /// The step after each step.
    next: Vec<u32>,
}

impl Staircase {
    pub(super) fn new(places: usize) -> Self {
        let mut ends = vec![0; places + 2];
        ends[places + 1] = i32::MAX;
        Self { steps: vec![0; (places + 2).div_ceil(64)], ends, next: vec![0; places + 2] }
    }

    pub(super) fn clear(&mut self) {
        self.steps.fill(0);
        self.steps[0] = 1;
        self.next[0] = self.ends.len() as u32 - 1;
    }

    /// Puts a block of `length` after all blocks at earlier places, and gives its start.
    #[inline(always)]
    pub(super) fn add(&mut self, place: usize, length: i32) -> i32 {
        let bit = place + 1;
        let mut word = bit / 64;
        let mut earlier = self.steps[word] & ((1 << (bit % 64)) - 1);
        while earlier == 0 {
            word -= 1;
            earlier = self.steps[word];
        }
        let before = word * 64 + earlier.ilog2() as usize;
        let start = self.ends[before];
        let mut after = self.next[before] as usize;
        while self.ends[after] <= start + length {
            self.steps[after / 64] &= !(1 << (after % 64));
            after = self.next[after] as usize;
        }
        self.steps[bit / 64] |= 1 << (bit % 64);
        (self.ends[bit], self.next[bit], self.next[before]) =
            (start + length, after as u32, bit as u32);
        start
    }
}
