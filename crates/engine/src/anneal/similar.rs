//! For each block, a list of the blocks most like it in size.
//!
//! Exchanging two such blocks hardly disturbs a tight packing, so it is often accepted even when the
//! search is cold. That is how wires keep getting shorter late in a run.

use super::forms::Form;
use crate::circuit::{Block, Shape, Size, X, Y};
use crate::random::Rng;

/// The longest list.
const KEPT: usize = 64;
/// In a large circuit only so many blocks of similar area are compared with each.
const COMPARED: usize = 384;

pub(super) struct Similar {
    /// `length` blocks for each block, the most alike first.
    lists: Vec<u16>,
    length: usize,
}

impl Similar {
    /// Needs two blocks.
    pub(super) fn new(blocks: &[Block], forms: &[Form], rng: &mut Rng) -> Self {
        let sides: Vec<Size> = blocks
            .iter()
            .zip(forms)
            .map(|(block, form)| comparable_sides(block, form.size))
            .collect();
        // Shuffled first, so that identical blocks don't all name the same few.
        let mut by_area: Vec<u16> = (0..blocks.len() as u16).collect();
        rng.shuffle(&mut by_area);
        let area = |block: u16| sides[usize::from(block)][X] * sides[usize::from(block)][Y];
        by_area.sort_by(|&a, &b| area(a).total_cmp(&area(b)));
        let length = KEPT.min(blocks.len() - 1);
        let compared = COMPARED.min(blocks.len());
        let mut lists = vec![0; length * blocks.len()];
        let mut ranked: Vec<u64> = Vec::with_capacity(compared);
        for (place, &block) in by_area.iter().enumerate() {
            let first = place.saturating_sub(compared / 2).min(blocks.len() - compared);
            let own = sides[usize::from(block)];
            let others = by_area[first..first + compared].iter().filter(|&&other| other != block);
            ranked.clear();
            // One number sorts fastest: the distance, then 16 bits to break ties, then the block.
            ranked.extend(others.map(|&other| {
                let (distance, lot) = (distance(own, sides[usize::from(other)]), rng.bits() >> 48);
                u64::from(distance) << 32 | lot << 16 | u64::from(other)
            }));
            ranked.select_nth_unstable(length - 1);
            ranked[..length].sort_unstable();
            for (entry, &key) in
                lists[usize::from(block) * length..][..length].iter_mut().zip(&ranked)
            {
                *entry = key as u16;
            }
        }
        Self { lists, length }
    }

    /// One of the `among` blocks most like `block`.
    #[inline]
    pub(super) fn draw(&self, block: usize, among: usize, rng: &mut Rng) -> usize {
        usize::from(self.lists[block * self.length + rng.below(among.min(self.length))])
    }
}

/// How much the sides `other` differ from `own`, as a whole number. Rounding at 0.37 rather than 0.5
/// keeps whole lengths away from the boundary, where the unit of length could tip the result.
#[inline]
fn distance(own: Size, other: Size) -> u32 {
    let difference = (other[X] - own[X]).abs() + (other[Y] - own[Y]).abs();
    (difference * (4096.0 / (own[X] + own[Y])) + 0.37) as u32
}

/// The sides by which blocks are compared: a block that can turn or stretch is taken to match.
fn comparable_sides(block: &Block, size: Size) -> Size {
    match block.shape {
        Shape::Soft { area, .. } => [area.sqrt(); 2],
        _ if block.turnable => [size[X].max(size[Y]), size[X].min(size[Y])],
        _ => size,
    }
}
