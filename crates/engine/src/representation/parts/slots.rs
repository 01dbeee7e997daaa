//! Maps the nodes of a graph or tree, called *slots*, to the blocks that they hold. Exchanging two
//! blocks then changes only this map, and not the structure.

/// A one-to-one map between the slots of a graph or tree and the blocks, so that an exchange
/// leaves the shape alone.
#[derive(Debug, Clone)]
pub(crate) struct Slots {
    blocks: Vec<u32>,
    slots: Vec<u32>,
    swaps: Vec<[usize; 2]>,
}

impl Slots {
    /// Slot i holds the i-th of `blocks`, which is an order of `0..n`.
    pub(crate) fn new(blocks: impl IntoIterator<Item = usize>) -> Self {
        let mut map = Self { blocks: Vec::new(), slots: Vec::new(), swaps: Vec::with_capacity(4) };
        map.reset(blocks);
        map
    }

    /// As `new`, in the same memory.
    pub(crate) fn reset(&mut self, blocks: impl IntoIterator<Item = usize>) {
        self.blocks.clear();
        self.blocks.extend(blocks.into_iter().map(|block| block as u32));
        self.slots.resize(self.blocks.len(), 0);
        for (slot, &block) in self.blocks.iter().enumerate() {
            self.slots[block as usize] = slot as u32;
        }
        self.swaps.clear();
    }

    /// The block in each slot.
    #[inline]
    pub(crate) fn blocks(&self) -> &[u32] {
        &self.blocks
    }

    /// Lets two blocks change slots.
    #[inline]
    pub(crate) fn exchange(&mut self, a: usize, b: usize) {
        self.swaps.push([a, b]);
        self.swap(a, b);
    }

    #[inline]
    fn swap(&mut self, a: usize, b: usize) {
        self.blocks.swap(self.slots[a] as usize, self.slots[b] as usize);
        self.slots.swap(a, b);
    }

    /// Returns to the map accepted last.
    #[inline]
    pub(crate) fn undo(&mut self) {
        while let Some([a, b]) = self.swaps.pop() {
            self.swap(a, b);
        }
    }

    /// Makes the present map the one that `undo` returns to.
    #[inline]
    pub(crate) fn accept(&mut self) {
        self.swaps.clear();
    }
}
