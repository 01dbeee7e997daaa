//! The settings that limit the length of shape lists, and a count of the stored shapes that
//! enforces the cap on memory.

/// How many implementations may be kept. The default keeps all, which is exact.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The paper's K1: the most implementations of each rectangular part but the root. At least 2
    /// are kept.
    pub rectangles: Option<usize>,
    /// The paper's K2: about the most implementations of each L-shaped block. It can be exceeded,
    /// because each of the block's L-lists keeps its two ends.
    pub l_shapes: Option<usize>,
    /// The paper's θ, up to 1: an L-shaped block is left alone unless K2 is less than this share
    /// of its implementations.
    pub threshold: f64,
    /// The paper's S: an L-shaped block with more implementations is first thinned to this many.
    /// The paper does not say how; here they are evenly spaced.
    pub first_pass: Option<usize>,
    /// The most implementations stored at one time, in all lists together. Each takes at most 44
    /// bytes.
    pub cap: u32,
    /// The number of shapes sampled from a soft block that does not give its own number.
    pub samples: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            rectangles: None,
            l_shapes: None,
            threshold: 1.0,
            first_pass: None,
            cap: 10_000_000,
            samples: 20,
        }
    }
}

/// How many implementations a run stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The most stored at one time. A wheel's L-lists are freed when the wheel is complete.
    pub peak: usize,
    /// The paper's M: what the peak would be if no L-list were freed.
    pub peak_unfreed: usize,
}

/// Counts stored implementations against the cap.
#[derive(Default)]
pub(super) struct Store {
    cap: usize,
    kept: usize,
    freed: usize,
    pub(super) usage: Usage,
}

impl Store {
    pub(super) fn new(cap: u32) -> Self {
        Self { cap: cap as usize, ..Self::default() }
    }

    /// Records that the block being built has `count` implementations so far. Returns `None` if
    /// that exceeds the cap.
    pub(super) fn hold(&mut self, count: usize) -> Option<()> {
        let held = self.kept.saturating_add(count);
        self.usage.peak = self.usage.peak.max(held);
        self.usage.peak_unfreed = self.usage.peak_unfreed.max(held.saturating_add(self.freed));
        (held <= self.cap).then_some(())
    }

    /// Records that a finished block keeps `count` implementations.
    pub(super) fn keep(&mut self, count: usize) {
        self.kept += count;
    }

    pub(super) fn release(&mut self, count: usize) {
        self.kept -= count;
        self.freed += count;
    }
}
