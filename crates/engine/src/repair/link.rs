//! The difference constraints that keep two blocks apart, join a group or hold a block to a side.

use super::lattice::HORIZON;
use super::layout::{Body, Play, Spot, gaps, shifted};
use super::model::Model;
use crate::circuit::{AXES, Rect, X, Y};

/// Members of a group that must be joined anew share this much of the shorter one's side.
pub(super) const STRETCH: f64 = 0.1;

/// Along `axis`, the corner of the second spot is at least `least` beyond that of the first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Link {
    pub(super) spots: [usize; 2],
    pub(super) axis: usize,
    pub(super) least: f64,
    /// If it only keeps two pieces apart, which the other axis could do as well: those pieces.
    pub(super) pair: Option<Pair>,
}

impl Link {
    /// How much room it has to spare with these corners.
    pub(super) fn slack(&self, corner: impl Fn(usize) -> [f64; 2]) -> f64 {
        corner(self.spots[1])[self.axis] - corner(self.spots[0])[self.axis] - self.least
    }

    /// By how much it is broken even if both spots go as far as their `play` allows.
    pub(super) fn shortfall(&self, play: impl Fn(usize) -> Play) -> f64 {
        let [behind, ahead] = self.spots.map(play);
        (self.least + behind.low[self.axis] - ahead.high[self.axis]).max(0.0)
    }

    /// The link that makes this one an equation.
    pub(super) fn reversed(self) -> Self {
        Self { spots: [self.spots[1], self.spots[0]], least: -self.least, pair: None, ..self }
    }
}

/// A piece of each of two spots, the lower spot first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub(super) spots: [usize; 2],
    pub(super) pieces: [usize; 2],
}

impl Pair {
    pub(super) fn all(a: usize, b: usize, layout: &[Spot]) -> impl Iterator<Item = Self> + use<> {
        let spots = [a.min(b), a.max(b)];
        let [first, second] = spots.map(|it| layout[it].body.pieces.len());
        (0..first * second).map(move |it| Self { spots, pieces: [it / second, it % second] })
    }

    fn bodies<'a>(&self, layout: &'a [Spot]) -> [&'a Body; 2] {
        self.spots.map(|it| &*layout[it].body)
    }

    /// The rectangles that may not overlap, each from its own corner.
    pub(super) fn rects(&self, layout: &[Spot]) -> [Rect; 2] {
        let [a, b] = self.bodies(layout);
        [a.against(self.pieces[0], b), b.against(self.pieces[1], a)]
    }
}

impl Model<'_> {
    /// Puts the second of `rects` beyond the first. Where the targets miss that only by rounding, it
    /// asks no more than they give, so that nothing moves for rounding alone.
    fn beyond(&self, layout: &[Spot], spots: [usize; 2], rects: [Rect; 2], axis: usize) -> Link {
        let link =
            Link { spots, axis, least: rects[0].high[axis] - rects[1].low[axis], pair: None };
        let slack = link.slack(|it| layout[it].target);
        if slack.abs() <= self.give { Link { least: link.least + slack, ..link } } else { link }
    }

    /// The four ways to part `pair`, in the order of [`gaps`].
    pub(super) fn partings(&self, layout: &[Spot], pair: Pair) -> [Link; 4] {
        let ([a, b], [first, second]) = (pair.spots, pair.rects(layout));
        [0, 1, 2, 3].map(|way| {
            let (spots, rects) =
                if way < 2 { ([a, b], [first, second]) } else { ([b, a], [second, first]) };
            Link { pair: Some(pair), ..self.beyond(layout, spots, rects, way % 2) }
        })
    }

    /// Keeps `block` on the inner side of the chip's near (0) or far (1) `end`.
    pub(super) fn within(&self, layout: &[Spot], block: usize, axis: usize, end: usize) -> Link {
        let spots = if end == 0 { [self.sides()[0], block] } else { [block, self.sides()[1]] };
        self.beyond(layout, spots, spots.map(|it| layout[it].body.bounds), axis)
    }

    /// The sides, as axis and end, that `block` must touch and that its limits do not see to.
    pub(super) fn sides_to_touch(&self, layout: &[Spot], block: usize) -> Vec<(usize, usize)> {
        let rules = &self.rules.blocks[block];
        let all = [(X, 0), (Y, 0), (X, 1), (Y, 1)].into_iter();
        let mut named: Vec<_> =
            all.clone().filter(|&(axis, end)| rules.touches[axis][end]).collect();
        if named.is_empty() && rules.touches_any {
            let effort = |&(axis, end): &(usize, usize)| {
                let link = self.within(layout, block, axis, end).reversed();
                let is_possible = is_flush(layout, &link.reversed())
                    && link.shortfall(|it| layout[it].body.limits) <= self.give;
                (!is_possible, link.slack(|it| layout[it].corner).abs() as u64)
            };
            return Vec::from_iter(all.min_by_key(effort));
        }
        named.retain(|_| self.instance.outline().is_none());
        named
    }

    /// A tree of contacts that joins the placed members of `group` with the least movement, by
    /// Prim's method. While a member waits for a place, only the contacts that hold are kept.
    pub(super) fn contacts(&self, layout: &[Spot], group: usize) -> Vec<Contact> {
        let members = &self.rules.groups[group];
        let mut open: Vec<(usize, Option<Contact>)> =
            members.iter().filter(|&&it| layout[it].is_placed).map(|&it| (it, None)).collect();
        let (is_complete, mut tree) = (open.len() == members.len(), Vec::new());
        let cost = |contact: &Option<Contact>| contact.as_ref().map_or(f64::INFINITY, |it| it.cost);
        while let Some(next) =
            (0..open.len()).min_by(|&a, &b| cost(&open[a].1).total_cmp(&cost(&open[b].1)))
        {
            let (joined, contact) = open.swap_remove(next);
            tree.extend(contact.filter(|it| is_complete || it.cost <= self.give));
            for (other, best) in open.iter_mut().filter(|it| it.0 != joined && cost(&it.1) > 0.0) {
                for pair in Pair::all(joined, *other, layout) {
                    for contact in (0..4).map(|way| self.contact(layout, pair, way)) {
                        if contact.cost < cost(best) {
                            *best = Some(contact);
                        }
                    }
                }
            }
        }
        tree
    }

    fn contact(&self, layout: &[Spot], pair: Pair, way: usize) -> Contact {
        let (axis, across, order) = (way % 2, 1 - way % 2, if way < 2 { [0, 1] } else { [1, 0] });
        let spots = order.map(|it| pair.spots[it]);
        let [bare, grown] = [0, 1]
            .map(|kind| order.map(|it| pair.bodies(layout)[it].pieces[pair.pieces[it]][kind]));
        let abut = self.beyond(layout, spots, bare, axis);
        let [a, b] = [0, 1].map(|it| shifted(bare[it], layout[spots[it]].corner));
        let usual = (STRETCH * a.size()[across].min(b.size()[across])).ceil();
        // On a grid a side may be up to a step shorter than it seems.
        let is_rough = spots.iter().any(|&it| layout[it].body.is_flush[across] != [true; 2]);
        let (shared, least) = (a.shared(b)[across], if is_rough { 2.0 } else { self.give + 1.0 });
        let stretch = if shared >= least { shared.min(usual) } else { usual }.max(least);
        let share = |from: usize| Link {
            spots: [spots[from], spots[1 - from]],
            axis: across,
            least: stretch + bare[from].low[across] - bare[1 - from].high[across],
            pair: None,
        };
        let links = [abut, abut.reversed(), share(0), share(1)];
        let is_fixed = spots.iter().all(|&it| layout[it].body.is_fixed());
        let has_halo = gaps(grown[0], grown[1])[axis] < gaps(bare[0], bare[1])[axis];
        let is_possible = (is_fixed || (!has_halo && is_flush(layout, &abut)))
            && links.iter().all(|it| it.shortfall(|it| layout[it].body.limits) <= self.give);
        let cost: f64 = links.iter().map(|it| (-it.slack(|it| layout[it].corner)).max(0.0)).sum();
        match is_possible {
            true => Contact { links, cost, pair: Some(pair) },
            false => Contact { links, cost: cost + HORIZON, pair: None },
        }
    }

    /// The links that close what abuts in the given floorplan, where a grid lets it.
    pub(super) fn abutments(&self, layout: &[Spot], pairs: &[(usize, [usize; 2])]) -> Vec<Link> {
        let link = |&(axis, spots): &(usize, [usize; 2])| {
            self.beyond(layout, spots, spots.map(|it| layout[it].body.bounds), axis)
        };
        let is_near = |link: &Link| {
            let [a, b] = link.spots.map(|it| &layout[it]);
            let is_beside = AXES.iter().all(|&it| a.bounds().shared(b.bounds())[it] >= -NEAR);
            a.is_placed && b.is_placed && is_beside && is_flush(layout, link)
        };
        pairs.iter().map(link).filter(is_near).map(Link::reversed).collect()
    }
}

/// Rounding leaves blocks that abutted at most so many steps apart, unless one was moved elsewhere.
const NEAR: f64 = 2.0;

/// Whether the two spots really touch when `link` is tight.
fn is_flush(layout: &[Spot], link: &Link) -> bool {
    let [behind, ahead] = link.spots.map(|it| layout[it].body.is_flush[link.axis]);
    behind[1] && ahead[0]
}

/// Makes two pieces share a stretch of side.
pub(super) struct Contact {
    pub(super) links: [Link; 4],
    /// How far the two must move for it.
    cost: f64,
    /// The pieces, if the contact also keeps them apart. It does not where halos forbid it.
    pub(super) pair: Option<Pair>,
}
