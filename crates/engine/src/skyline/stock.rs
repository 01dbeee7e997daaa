//! The blocks that are still to be placed, indexed by width, by height and by price.
//!
//! A *piece* is a block in one of its sizes or orientations. All pieces are sorted once in each of
//! the three orders. A partial packing then stores its unplaced pieces as one bit set for each
//! order, so it can scan them from any width, height or price.

use std::ops::Range;

use crate::circuit::{AXES, X};
use crate::grid::GridSize;
use crate::grid::bits::{WORD, members_below, members_from};
use crate::grid::contour::area;

/// The order by falling price. Orders `X` and `Y` are by rising width and height.
pub(super) const PRICE: usize = 2;

/// A block in one of its sizes or orientations.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub size: GridSize,
    pub block: u32,
    /// Which of the block's footprints it is.
    pub choice: u32,
    /// Its area beyond that of the block's smallest footprint, which counts as waste.
    pub excess: i64,
    /// The reward for placing the block, in units of wasted area.
    pub price: f32,
}

/// Every piece, in three orders. A set of pieces has one bit for each position in each order.
#[derive(Debug, Clone)]
pub(super) struct Stock {
    orders: [Vec<Piece>; 3],
    /// The pieces of each block, as indices into `ranks`.
    spans: Vec<Range<usize>>,
    ranks: Vec<[u32; 3]>,
    /// For each block, the next block with the same footprints. That twin becomes available only
    /// when this one is placed, so that equal blocks are not tried in every order.
    twins: Vec<Option<u32>>,
    /// The first block of each group of equal blocks.
    firsts: Vec<u32>,
    /// The sum of the blocks' least areas.
    pub area: i64,
    /// The least width that holds every block.
    pub least_width: i32,
}

impl Stock {
    pub(super) fn new(footprints: &[Vec<GridSize>]) -> Self {
        let (mut pieces, mut spans, mut total) = (Vec::new(), Vec::new(), 0);
        for (block, sizes) in (0..).zip(footprints) {
            let least = sizes.iter().copied().map(area).min().unwrap_or(0);
            total += least;
            spans.push(pieces.len()..pieces.len() + sizes.len());
            pieces.extend((0..).zip(sizes).map(|(choice, &size)| Piece {
                size,
                block,
                choice,
                excess: area(size) - least,
                price: 0.0,
            }));
        }
        let mut alike: Vec<u32> = (0..footprints.len() as u32).collect();
        alike.sort_by_key(|&block| &footprints[block as usize]);
        let (mut twins, mut firsts) = (vec![None; footprints.len()], Vec::new());
        for kind in alike.chunk_by(|&a, &b| footprints[a as usize] == footprints[b as usize]) {
            firsts.push(kind[0]);
            kind.windows(2).for_each(|pair| twins[pair[0] as usize] = Some(pair[1]));
        }
        let narrowest = |sizes: &Vec<GridSize>| sizes.iter().map(|size| size[X]).min();
        let mut stock = Self {
            ranks: vec![[0; 3]; pieces.len()],
            orders: [pieces.clone(), pieces.clone(), pieces],
            spans,
            twins,
            firsts,
            area: total,
            least_width: footprints.iter().filter_map(narrowest).max().unwrap_or(0),
        };
        for axis in AXES {
            stock.orders[axis].sort_by_key(|piece| (piece.size[axis], piece.size[1 - axis]));
            stock.rank(axis);
        }
        stock
    }

    fn rank(&mut self, order: usize) {
        for (rank, piece) in (0..).zip(&self.orders[order]) {
            self.ranks[self.spans[piece.block as usize].start + piece.choice as usize][order] =
                rank;
        }
    }

    /// Prices each block, from the size of its narrowest footprint.
    pub(super) fn set_prices(&mut self, mut price: impl FnMut(GridSize) -> f32) {
        for span in &self.spans {
            let ranks = &self.ranks[span.clone()];
            let narrowest = ranks.iter().map(|rank| rank[X]).min().unwrap_or(0);
            let price = price(self.orders[X][narrowest as usize].size);
            for rank in ranks {
                for (order, &rank) in self.orders.iter_mut().zip(rank) {
                    order[rank as usize].price = price;
                }
            }
        }
        self.orders[PRICE].sort_by(|a, b| b.price.total_cmp(&a.price));
        self.rank(PRICE);
    }

    pub(super) fn block_count(&self) -> usize {
        self.spans.len()
    }

    /// The pieces by rising width.
    pub(super) fn pieces(&self) -> &[Piece] {
        &self.orders[X]
    }

    /// The place of `piece` in [`Stock::pieces`].
    #[inline]
    pub(super) fn number(&self, piece: &Piece) -> u32 {
        self.ranks[self.spans[piece.block as usize].start + piece.choice as usize][X]
    }

    /// The number of words in a set of pieces.
    #[inline]
    pub(super) fn words(&self) -> usize {
        3 * self.ranks.len().div_ceil(WORD)
    }

    /// The set before anything is placed.
    pub(super) fn full_set(&self) -> Vec<u64> {
        let mut set = vec![0; self.words()];
        self.firsts.iter().for_each(|&block| self.toggle(&mut set, block));
        set
    }

    #[inline]
    pub(super) fn remove(&self, set: &mut [u64], block: u32) {
        self.toggle(set, block);
        if let Some(twin) = self.twins[block as usize] {
            self.toggle(set, twin);
        }
    }

    #[inline]
    fn toggle(&self, set: &mut [u64], block: u32) {
        let words = self.words() / 3;
        for ranks in &self.ranks[self.spans[block as usize].clone()] {
            for (order, &rank) in ranks.iter().enumerate() {
                set[order * words + rank as usize / WORD] ^= 1 << (rank as usize % WORD);
            }
        }
    }

    #[inline]
    fn bits<'a>(&self, set: &'a [u64], order: usize) -> &'a [u64] {
        let words = self.words() / 3;
        &set[order * words..][..words]
    }

    /// The number of pieces, placed or not, that measure at most `length` along `axis`.
    #[inline]
    pub(super) fn count_up_to(&self, axis: usize, length: i32) -> usize {
        self.orders[axis].partition_point(|piece| piece.size[axis] <= length)
    }

    /// The pieces of `set` in `order`, from rank `from` on.
    #[inline]
    pub(super) fn rising<'a>(
        &'a self,
        set: &'a [u64],
        order: usize,
        from: usize,
    ) -> impl Iterator<Item = &'a Piece> {
        members_from(self.bits(set, order), from).map(move |rank| &self.orders[order][rank])
    }

    /// The pieces of `set` in the reverse of `order`, from just before rank `before`.
    #[inline]
    pub(super) fn falling<'a>(
        &'a self,
        set: &'a [u64],
        order: usize,
        before: usize,
    ) -> impl Iterator<Item = &'a Piece> {
        members_below(self.bits(set, order), before).map(move |rank| &self.orders[order][rank])
    }

    /// The least width and the least height in `set`; zero if it is empty.
    #[inline]
    pub(super) fn least(&self, set: &[u64]) -> GridSize {
        AXES.map(|axis| self.rising(set, axis, 0).next().map_or(0, |piece| piece.size[axis]))
    }
}
