//! How often each kind of move is tried.
//!
//! Kinds are drawn from a wheel of 256 slots. A kind whose moves have lately changed the energy much,
//! for little work, gets more slots.

use crate::random::Rng;

/// The slots of the wheel from which kinds are drawn.
const SLOTS: usize = 256;
/// The share of the moves that is split evenly, so that no kind dies out.
const EVEN_SHARE: f64 = 0.2;

/// Draws kinds of move in proportion to their recent yield: the change in energy of their
/// accepted moves, up or down, for the work spent on all of them. Work is counted, not timed,
/// so that runs repeat.
pub(super) struct Shares<K> {
    kinds: Vec<Tally<K>>,
    wheel: [u8; SLOTS],
}

struct Tally<K> {
    kind: K,
    prior: f64,
    change: f64,
    work: f64,
}

impl<K: Copy> Shares<K> {
    /// Starts with shares in proportion to the given weights. Needs a kind.
    pub(super) fn new(kinds: impl IntoIterator<Item = (K, f64)>) -> Self {
        let kinds =
            kinds.into_iter().map(|(kind, prior)| Tally { kind, prior, change: 0.0, work: 0.0 });
        let mut shares = Self { kinds: kinds.collect(), wheel: [0; SLOTS] };
        shares.fill_wheel(|tally| tally.prior, 0.0);
        shares
    }

    /// A kind, and its index for [`Shares::record`].
    #[inline]
    pub(super) fn draw(&self, rng: &mut Rng) -> (usize, K) {
        let index = usize::from(self.wheel[rng.below(SLOTS)]);
        (index, self.kinds[index].kind)
    }

    #[inline]
    pub(super) fn record(&mut self, index: usize, change: f64, work: f64) {
        self.kinds[index].change += change.abs();
        self.kinds[index].work += work;
    }

    /// Sets the shares from the yields so far, and lets those fade to `memory` of their weight.
    pub(super) fn adapt(&mut self, memory: f64) {
        if self.kinds.iter().any(|tally| tally.change > 0.0) {
            self.fill_wheel(|tally| tally.prior * tally.change / (tally.work + 1.0), EVEN_SHARE);
        }
        for tally in &mut self.kinds {
            (tally.change, tally.work) = (tally.change * memory, tally.work * memory);
        }
    }

    fn fill_wheel(&mut self, weight: impl Fn(&Tally<K>) -> f64, even: f64) {
        let total: f64 = self.kinds.iter().map(&weight).sum();
        let priors: f64 = self.kinds.iter().map(|tally| tally.prior).sum();
        let mut reached = 0.0;
        for (index, tally) in self.kinds.iter().enumerate() {
            let first = ((reached * SLOTS as f64 + 0.5) as usize).min(SLOTS - 1);
            self.wheel[first..].fill(index as u8);
            reached += even * tally.prior / priors + (1.0 - even) * weight(tally) / total;
        }
    }
}
