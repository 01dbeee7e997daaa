//! Which pairs of blocks need a link, and along which axis.

use super::Settling;
use crate::circuit::{AXES, Point, Rect, RectTree};
use crate::repair::layout::{Role, Spot, apart, gaps, placed, shifted, swept};
use crate::repair::link::{Link, Pair};
use crate::repair::program::Jam;

/// A block that jumps far passes many others. Only so many of the nearest are linked in one round.
const NEAREST: usize = 6;
/// A unit that a block's neighbours cannot give counts as so many that they can.
const STIFFNESS: f64 = 8.0;
/// Two blocks only clip each other if they share less than this much of the shorter side. The second
/// share holds on a grid, where squeezing a soft block is the smaller change.
const CLIP: [f64; 2] = [0.5, 0.03];

impl Settling<'_> {
    /// How hard it is to make `link` hold; infinite if the two spots' own limits forbid it.
    fn strain(&self, link: &Link) -> f64 {
        if link.shortfall(|it| self.layout[it].body.limits) > self.model.give {
            return f64::INFINITY;
        }
        let shortfall = self.play.map_or(0.0, |play| link.shortfall(|it| play[it]));
        STIFFNESS * shortfall - link.slack(|it| self.now[it])
    }

    fn easiest(&self, links: impl Iterator<Item = Link>) -> Option<(f64, Link)> {
        links.map(|link| (self.strain(&link), link)).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Links the pairs that have lost every relation that they have in the layout.
    pub(super) fn link_crossing_pairs(&mut self) {
        let mut watched = std::mem::take(&mut self.seeds);
        watched.retain(|&it| self.program.nodes[it].is_none());
        watched.extend(&self.program.spots);
        watched.retain(|&it| self.layout[it].is_placed && self.layout[it].body.role != Role::Side);
        let trail = |index: usize, spot: &Spot| {
            let (from, to) = (spot.corner, self.now[index]);
            let way = Rect {
                low: AXES.map(|axis| from[axis].min(to[axis])),
                high: AXES.map(|axis| from[axis].max(to[axis])),
            };
            swept(spot.body.grown, way)
        };
        let trails: Vec<Rect> = watched.iter().map(|&it| trail(it, &self.layout[it])).collect();
        let Some(all) = Rect::around(trails.iter().flat_map(|it| [it.low, it.high])) else {
            return;
        };
        let near = placed(&self.layout).map(|(index, spot)| (trail(index, spot), index));
        let tree = RectTree::new(near.filter(|it| apart(it.0, all) < 0.0).collect());
        for (spot, trail) in watched.into_iter().zip(trails) {
            let is_fixed = |it: usize| self.layout[it].body.is_fixed();
            let others = tree.meeting(trail).filter(|&(rect, other)| {
                other != spot && apart(rect, trail) < 0.0 && !(is_fixed(spot) && is_fixed(other))
            });
            let pairs = others.flat_map(|(_, other)| Pair::all(spot, other, &self.layout));
            let mut crossing: Vec<_> = pairs.filter_map(|pair| self.crossing(pair)).collect();
            crossing.sort_by(|a, b| a.0.total_cmp(&b.0));
            let overlapping = crossing.iter().filter(|it| it.0 < 0.0).count();
            for (_, link) in crossing.into_iter().take(overlapping + NEAREST) {
                self.linked.extend(link.pair.map(|pair| (pair, 0)));
                self.add(link);
            }
        }
    }

    /// If `pair` needs a link: how far apart it is in the layout, and that link.
    fn crossing(&self, pair: Pair) -> Option<(f64, Link)> {
        let ([a, b], [first, second]) = (pair.spots, pair.rects(&self.layout));
        let at =
            |corners: [Point; 2]| gaps(shifted(first, corners[0]), shifted(second, corners[1]));
        let before = at([self.layout[a].corner, self.layout[b].corner]);
        let (now, least) = (at([self.now[a], self.now[b]]), -self.model.give);
        let widest = before.into_iter().fold(f64::MIN, f64::max);
        let is_open = |way: &usize| before[*way] >= least || widest < least;
        if (0..4).filter(is_open).any(|way| now[way] >= least) || self.linked.contains_key(&pair) {
            return None;
        }
        let partings = self.model.partings(&self.layout, pair);
        let (_, link) = self.easiest((0..4).filter(is_open).map(|way| partings[way]))?;
        Some((widest, link))
    }

    /// Without an outline, the chip's sides must stay outside all blocks.
    pub(super) fn link_to_sides(&mut self) {
        let model = self.model;
        if model.instance.outline().is_some() {
            return;
        }
        let [near, far] = model.sides();
        for block in 0..model.given.len() {
            let bounds = shifted(self.layout[block].body.bounds, self.now[block]);
            let chip = Rect { low: self.now[near], high: self.now[far] };
            for axis in AXES {
                let out = [chip.low[axis] - bounds.low[axis], bounds.high[axis] - chip.high[axis]];
                for (end, out) in out.into_iter().enumerate() {
                    let key = Pair { spots: [block, model.sides()[end]], pieces: [axis; 2] };
                    let is_out = out > model.give && self.layout[block].is_placed;
                    if is_out && self.linked.insert(key, 0).is_none() {
                        self.add(model.within(&self.layout, block, axis, end));
                    }
                }
            }
        }
    }

    /// If it `may`, parts one pair of each jam along the other axis, where the two only clip each
    /// other there. Gives the jams that have no such pair.
    pub(super) fn flip(&mut self, jams: &[Jam], may: bool) -> Vec<Vec<Link>> {
        let (mut stuck, mut flipped) = (Vec::new(), Vec::new());
        let is_squeezable = self.model.is_grid && self.model.instance.has_soft_blocks();
        let clip = CLIP[usize::from(is_squeezable)];
        for Jam { axis, chain } in jams {
            let links = chain.iter().map(|&it| self.program.links[*axis][it]);
            let pairs =
                links.clone().filter_map(|it| it.pair).filter(|it| may && self.linked[it] < 2);
            let across = pairs.flat_map(|pair| {
                let [a, b] = pair.rects(&self.layout).map(|it| it.size()[1 - axis]);
                let partings = self.model.partings(&self.layout, pair).into_iter();
                let this = &*self;
                partings.filter(move |it| it.axis != *axis && this.strain(it) < clip * a.min(b))
            });
            match self.easiest(across) {
                Some((_, link)) => flipped.push(link),
                None => stuck.push(links.collect()),
            }
        }
        for link in flipped {
            self.program.links[1 - link.axis].retain(|it| it.pair != link.pair);
            link.pair.iter().for_each(|&pair| *self.linked.entry(pair).or_default() += 1);
            self.add(link);
        }
        stuck
    }
}
