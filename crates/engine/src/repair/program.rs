//! The least displacement along one axis that keeps a set of links.
//!
//! That is a linear program of difference constraints, and so the dual of a min-cost flow. Links may
//! be broken at a very high price, so there is always a solution. If one is broken, the large flow
//! through it marks the chain of links that is too long for its room.

use super::layout::{Role, Spot};
use super::link::Link;
use super::model::Model;
use super::price::{GROWTH, USUAL};
use crate::circuit::Point;
use crate::graph::flow::{Network, UNLIMITED};
use crate::stop::Stop;

/// The price of breaking a link, which is above all other prices together.
const FIRM: i64 = 1 << 38;
/// The price of opening an abutment.
const GLUE: i64 = 4 * USUAL as i64;

/// The spots that take part, and their links.
#[derive(Default)]
pub(super) struct Program {
    pub(super) spots: Vec<usize>,
    /// For each spot, its index in `spots`.
    pub(super) nodes: Vec<Option<usize>>,
    pub(super) links: [Vec<Link>; 2],
    /// Links that are only wished for.
    pub(super) glue: Vec<Link>,
    network: Network,
}

/// A chain of links that is too long, as indices into the links of its axis.
pub(super) struct Jam {
    pub(super) axis: usize,
    pub(super) chain: Vec<usize>,
}

impl Program {
    pub(super) fn new(spots: usize) -> Self {
        Self { nodes: vec![None; spots], ..Self::default() }
    }

    /// Moves the corners in `now` along `axis`. Gives jams that share no link, or none if stopped.
    pub(super) fn solve(
        &mut self,
        axis: usize,
        (model, layout): (&Model<'_>, &[Spot]),
        now: &mut [Point],
        stop: &Stop<'_>,
    ) -> Option<Vec<Jam>> {
        let (origin, network) = (self.spots.len(), &mut self.network);
        network.clear(origin + 1);
        // The unknowns are shifts from `now`, so that the flow starts near its optimum.
        let glue = self.glue.iter().filter(|it| it.axis == axis).map(|it| (it, GLUE));
        for (link, price) in self.links[axis].iter().map(|it| (it, FIRM)).chain(glue) {
            let [behind, ahead] = link.spots.map(|it| self.nodes[it].unwrap_or(origin));
            network.add_arc(ahead, behind, price, link.slack(|it| now[it]) as i64);
        }
        for (node, &index) in self.spots.iter().enumerate() {
            let (spot, at) = (&layout[index], now[index][axis]);
            let (limits, wish) = (spot.body.limits, (spot.target[axis] - at) as i64);
            network.add_arc(origin, node, UNLIMITED, (limits.high[axis] - at) as i64);
            network.add_arc(node, origin, UNLIMITED, (at - limits.low[axis]) as i64);
            if spot.body.role == Role::Free {
                let price = model.price(index, spot) as i64;
                network.add_arc(origin, node, price, wish);
                network.add_arc(node, origin, price, -wish);
            } else if index == model.sides()[1] {
                network.add_arc(origin, node, GROWTH as i64, wish);
            }
        }
        network.solve(stop).ok()?;
        for (node, &index) in self.spots.iter().enumerate() {
            now[index][axis] += (network.potential(node) - network.potential(origin)) as f64;
        }
        Some(self.jams(axis, |link| link.slack(|it| now[it]) < -model.give))
    }

    fn jams(&self, axis: usize, is_broken: impl Fn(&Link) -> bool) -> Vec<Jam> {
        let links = &self.links[axis];
        let broken: Vec<usize> = (0..links.len()).filter(|&it| is_broken(&links[it])).collect();
        if broken.is_empty() {
            return Vec::new();
        }
        // For each spot, a strained link that it is the first of, and one that it is the second of.
        let mut strained = vec![[None; 2]; self.nodes.len()];
        for index in (0..links.len()).filter(|&it| self.network.flow(it) > FIRM / 2) {
            (0..2).for_each(|end| strained[links[index].spots[end]][end] = Some(index));
        }
        let mut owner = vec![None; links.len()];
        let jam = |first: usize| {
            let mut chain = vec![first];
            let mut is_shared = owner[first].replace(first).is_some();
            for end in 0..2 {
                let mut last = first;
                while let Some(next) = strained[links[last].spots[end]][1 - end] {
                    if let Some(other) = owner[next].replace(first) {
                        is_shared |= other != first;
                        break;
                    }
                    chain.push(next);
                    last = next;
                }
            }
            (!is_shared).then_some(Jam { axis, chain })
        };
        broken.into_iter().filter_map(jam).collect()
    }
}
