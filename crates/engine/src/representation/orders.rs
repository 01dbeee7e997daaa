//! A placement as the two orders of a sequence pair, from which other representations are built.

use super::parts::cuts;
use crate::circuit::{X, Y};
use crate::representation::{Blocks, Bound, GridPoint, Lcg, Packing, Representation};

/// The positive and the negative order of a sequence pair that packs no block further up or right.
pub(crate) fn of(corners: &[GridPoint], blocks: &Blocks) -> [Vec<usize>; 2] {
    let mut lcg = Lcg::default();
    lcg.rebuild_from_packing(corners, blocks.sizes());
    let mut positive: Vec<usize> = lcg.code().into_iter().map(|block| block as usize).collect();
    let negative = positive.split_off(corners.len());
    [positive, negative]
}

/// Each block's place in `order`.
pub(crate) fn places(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &block)| places[block] = place);
    places
}

/// The mosaic nearest to a placement, where `build` makes one from a sequence pair.
///
/// A mosaic has no empty rooms, and closing one can push many blocks aside. So three pairs are
/// tried: the placement's with diagonal blocks stacked, with those side by side, and that of the
/// nearest slicing floorplan, which is a mosaic already. The smallest chip wins.
pub(crate) fn nearest_mosaic<R: Representation>(
    corners: &[GridPoint],
    blocks: &Blocks,
    build: impl Fn([Vec<usize>; 2]) -> R,
) -> R {
    let transposed = |pairs: &[[i32; 2]]| pairs.iter().map(|&[x, y]| [y, x]).collect::<Vec<_>>();
    let mut side_by_side = of(&transposed(corners), &Blocks::new(transposed(blocks.sizes())));
    side_by_side[0].reverse();
    let slicing = cuts::orders(&cuts::slicing_tree(corners, blocks.sizes()));
    let mut packing = Packing::new(blocks.len());
    let mut mosaics = [of(corners, blocks), side_by_side, slicing].map(|orders| {
        let mut mosaic = build(orders);
        mosaic.pack(blocks, &Bound::NONE, &mut packing);
        (i64::from(packing.chip[X]) * i64::from(packing.chip[Y]), mosaic)
    });
    mosaics.sort_by_key(|&(area, _)| area);
    let [(_, smallest), ..] = mosaics;
    smallest
}
