//! Finds the promising ways to add one block to a partial packing.
//!
//! Nearly all good extensions match the well's width or the height of one of its walls. So blocks
//! are looked up by those lengths instead of all being tried, and each scan stops as soon as its
//! best possible score would miss the shortlist.

use super::score::{Steps, hash_of, hash_of_block};
use super::shortlist::{Extension, Shortlist};
use super::stock::{PRICE, Piece, Stock};
use crate::circuit::{X, Y};
use crate::grid::GridSize;
use crate::grid::contour::{Contour, Well, area};

/// The most pieces in one scan, so that a move's cost does not grow with the circuit.
const SCAN: usize = 48;

pub(super) struct Extender<'a> {
    pub stock: &'a Stock,
    pub steps: Steps,
    pub ceiling: i32,
    /// The packing's place in the beam.
    pub parent: u32,
    pub unplaced: &'a [u64],
    pub partial: Partial,
}

/// A well that is to receive a block. `score` is the packing's score without the prices of the
/// well's two walls.
struct Site {
    well: Well,
    skipped: u32,
    score: f32,
    wall_prices: [f32; 2],
    /// Whether both walls give mirror images of one packing, so that trying one is enough.
    symmetric: bool,
}

/// What the search knows about a partial packing, apart from its contour and unplaced blocks.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Partial {
    pub score: f32,
    /// The area that may still be wasted.
    pub slack: i64,
    /// A hash of the contour and the set of placed blocks, which identifies equal packings.
    pub hash: u64,
    /// The least width and height among the unplaced blocks.
    pub least: GridSize,
    /// The sum of the placed blocks' prices.
    pub earned: f32,
    /// The part of `hash` that comes from the set of placed blocks.
    pub block_hash: u64,
    pub chip: GridSize,
}

impl Extender<'_> {
    /// Offers blocks for the narrowest well. Then gives that well up as waste and tries the next,
    /// for as long as the box can spare the area.
    pub(super) fn offer_all(mut self, contour: &mut Contour, list: &mut Shortlist) {
        let dearest = self.stock.rising(self.unplaced, PRICE, 0).next().map_or(0.0, |p| p.price);
        let mut skipped = 0;
        while let Some(well) = contour.narrowest_well() {
            let wall_prices = well.walls.map(|wall| self.steps.price(wall));
            let score = self.partial.score - wall_prices[0] - wall_prices[1];
            if score - dearest >= list.bar() {
                return;
            }
            let site = Site { well, skipped, score, wall_prices, symmetric: contour.is_level() };
            self.offer_for(&site, score - dearest, list);
            self.partial.slack -= well.area();
            let left_over = self.steps.price(well.walls[0] - well.walls[1]);
            self.partial.score = score + left_over + well.area() as f32;
            let hope = self.partial.score - dearest - 2.0 * self.steps.full;
            if self.partial.slack < 0 || hope >= list.bar() {
                return;
            }
            let filling = hash_of(well.corner[X], [well.width, well.depth()]);
            self.partial.hash = self.partial.hash.wrapping_add(filling);
            contour.fill(well);
            skipped += 1;
        }
    }

    /// Offers the pieces that suit `site`. `best_case` is a lower bound on the score of any of
    /// them.
    fn offer_for(&self, site: &Site, best_case: f32, list: &mut Shortlist) {
        let (stock, set, steps, well) = (self.stock, self.unplaced, self.steps, site.well);
        let least = self.partial.least;
        let lower_wall = site.wall_prices[0].min(site.wall_prices[1]);

        // First try pieces that fill the well's width, or leave only a sliver of it.
        let sliver_depth = well.depth().min(least[Y]) as f32;
        for piece in stock.falling(set, X, stock.count_up_to(X, well.width)).take(SCAN) {
            let sliver = (well.width - piece.size[X]) as f32 * sliver_depth;
            if best_case + sliver.min(steps.full + lower_wall) >= list.bar() {
                break;
            }
            if sliver > 0.0 && best_case + sliver + steps.full >= list.bar() {
                break;
            }
            self.offer(site, piece, list);
        }

        // Then try pieces that are about as high as one of the walls.
        let matched = best_case + steps.full + lower_wall;
        for &wall in &well.walls[..if well.walls[0] == well.walls[1] { 1 } else { 2 }] {
            if matched >= list.bar() {
                return;
            }
            let mut offer_if_near = |piece: &Piece| {
                let step = steps.price(wall - piece.size[Y]);
                let near = step < steps.full && matched + step < list.bar();
                if near {
                    self.offer(site, piece, list);
                }
                near
            };
            let split = stock.count_up_to(Y, wall);
            stock.falling(set, Y, split).take(SCAN).all(&mut offer_if_near);
            stock.rising(set, Y, split).take(SCAN).all(&mut offer_if_near);
        }

        // Last, try pieces that match nothing but have a high price, which are the large ones.
        let unmatched = site.score + 2.0 * steps.full + lower_wall;
        for piece in stock.rising(set, PRICE, 0).take(SCAN) {
            if unmatched - piece.price >= list.bar() {
                break;
            }
            self.offer(site, piece, list);
        }
    }

    /// Offers `piece` against each wall.
    #[inline]
    fn offer(&self, site: &Site, piece: &Piece, list: &mut Shortlist) {
        let (well, steps, least) = (site.well, self.steps, self.partial.least);
        let [width, height]: GridSize = piece.size;
        let (rest, headroom) = (well.width - width, self.ceiling - well.corner[Y] - height);
        if rest < 0 || headroom < 0 {
            return;
        }
        let lost = piece.excess + if headroom < least[Y] { area([width, headroom]) } else { 0 };
        let against = well.walls.map(|wall| steps.price(wall - height));
        for side in 0..if rest == 0 || site.symmetric { 1 } else { 2 } {
            let (sliver, beyond) = if rest < least[X] {
                (area([rest, height.min(well.walls[1 - side])]), against[1 - side])
            } else {
                (0, steps.price(height) + site.wall_prices[1 - side])
            };
            let score = site.score - piece.price + against[side] + beyond + (lost + sliver) as f32;
            if score < list.bar() && lost + sliver <= self.partial.slack {
                let x = well.corner[X] + if side == 0 { 0 } else { rest };
                let added = hash_of(x, piece.size).wrapping_add(hash_of_block(piece.block));
                let (parent, skipped, piece) =
                    (self.parent, site.skipped, self.stock.number(piece));
                let hash = self.partial.hash.wrapping_add(added);
                list.offer(Extension { score, parent, skipped, piece, x }, hash);
            }
        }
    }
}
