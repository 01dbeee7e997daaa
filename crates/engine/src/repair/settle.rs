//! Pushes overlapping blocks apart, and lets displaced ones return, with the least displacement.
//!
//! Every two blocks keep a relation that they have in the layout, such as "left of"; two that
//! overlap get the one that is cheapest to reach. A relation joins the [`Program`] only once a
//! solution breaks it, so blocks far from any trouble cost no time. Where a chain of relations is
//! too long, one of them is moved to the other axis.

use std::collections::{BTreeMap, VecDeque};

use super::effort::Effort;
use super::layout::{Layout, Play, Role, Spot, apart, gaps, placed, shifted, swept};
use super::link::{Link, Pair};
use super::model::Model;
use super::program::{Jam, Program};
use crate::circuit::{AXES, Point, Rect, RectTree};

/// A block that jumps far passes many others. Only so many of the nearest are linked in one round.
const NEAREST: usize = 6;
/// A unit that a block's neighbours cannot give counts as so many that they can.
const STIFFNESS: f64 = 8.0;

pub(super) struct Settling<'a> {
    model: &'a Model<'a>,
    effort: &'a Effort<'a>,
    /// The corners from which the relations are read.
    pub(super) layout: Layout,
    /// How far each spot can be pushed, as far as that is known.
    play: Option<&'a [Play]>,
    now: Vec<Point>,
    program: Program,
    /// The pairs that are kept apart, with how often each has changed its axis.
    linked: BTreeMap<Pair, u8>,
    has_contacts: Vec<bool>,
    /// Spots to look at once for overlaps, and spots whose own constraints are still to be added.
    seeds: Vec<usize>,
    joining: VecDeque<usize>,
    is_stale: [bool; 2],
}

/// How a run of [`Settling`] ends.
pub(super) enum End {
    Settled,
    /// The links of each chain that is too long.
    Jammed(Vec<Vec<Link>>),
    Stopped,
}

impl<'a> Settling<'a> {
    /// Only the `seeds`, and what they push, can move. All else must be legal already.
    pub(super) fn new(
        (model, effort): (&'a Model<'a>, &'a Effort<'a>),
        layout: Layout,
        mut seeds: Vec<usize>,
        play: Option<&'a [Play]>,
    ) -> Self {
        seeds.retain(|&it| layout[it].is_placed);
        let mut settling = Self {
            model,
            effort,
            play,
            now: layout.iter().map(|it| it.corner).collect(),
            program: Program::new(layout.len()),
            linked: BTreeMap::new(),
            has_contacts: vec![false; model.rules.groups.len()],
            seeds: Vec::new(),
            joining: VecDeque::new(),
            is_stale: [false; 2],
            layout,
        };
        for &seed in &seeds {
            let is_bound = seed < model.given.len()
                && !(model.groups[seed].is_empty()
                    && model.sides_to_touch(&settling.layout, seed).is_empty());
            if is_bound || settling.layout[seed].displacement() > 0.0 {
                settling.enter(seed);
            }
        }
        let far = &settling.layout[model.sides()[1]];
        if AXES.iter().any(|&axis| far.corner[axis] > far.target[axis]) {
            settling.enter(model.sides()[1]);
        }
        Self { seeds, ..settling }
    }

    /// Adds links that are kept unless that would move several blocks.
    pub(super) fn glue(&mut self, links: Vec<Link>) {
        links.iter().flat_map(|it| it.spots).for_each(|spot| self.enter(spot));
        self.program.glue = links;
    }

    fn enter(&mut self, spot: usize) {
        if self.program.nodes[spot].is_none() {
            self.program.nodes[spot] = Some(self.program.spots.len());
            self.program.spots.push(spot);
            self.joining.push_back(spot);
            self.is_stale = [true; 2];
        }
    }

    fn add(&mut self, link: Link) {
        link.spots.into_iter().for_each(|spot| self.enter(spot));
        self.program.links[link.axis].push(link);
        self.is_stale[link.axis] = true;
    }

    /// Adds the groups and edges of the spots that have entered, which may bring in more.
    fn add_constraints(&mut self) {
        let (model, blocks) = (self.model, self.model.given.len());
        while let Some(spot) = self.joining.pop_front() {
            if self.layout[spot].body.role == Role::Side && model.instance.outline().is_none() {
                for block in 0..blocks {
                    let rules = &model.rules.blocks[block];
                    let is_on_edge = rules.touches_any || rules.touches != [[false; 2]; 2];
                    if is_on_edge && self.layout[block].is_placed {
                        self.enter(block);
                    }
                }
            }
            if spot >= blocks || !self.layout[spot].is_placed {
                continue;
            }
            for (axis, end) in model.sides_to_touch(&self.layout, spot) {
                let link = model.within(&self.layout, spot, axis, end);
                [link, link.reversed()].into_iter().for_each(|it| self.add(it));
            }
            for &group in &model.groups[spot] {
                if !std::mem::replace(&mut self.has_contacts[group], true) {
                    for contact in model.contacts(&self.layout, group) {
                        self.linked.extend(contact.pair.map(|pair| (pair, 0)));
                        contact.links.into_iter().for_each(|it| self.add(it));
                    }
                }
            }
        }
    }

    /// Goes on until nothing overlaps, or until jams are left after so many rounds of `flips`.
    pub(super) fn run(&mut self, mut flips: usize) -> End {
        loop {
            self.add_constraints();
            self.link_crossing_pairs();
            self.link_to_sides();
            self.add_constraints();
            let work = 1 + self.program.spots.len() + self.layout.len() / 32;
            if self.effort.spend(work) {
                return End::Stopped;
            } else if self.is_stale == [false; 2] {
                return End::Settled;
            }
            let mut jams = Vec::new();
            for axis in AXES.into_iter().filter(|&it| std::mem::take(&mut self.is_stale[it])) {
                let state = (self.model, &self.layout[..]);
                match self.program.solve(axis, state, &mut self.now, self.effort.stop) {
                    Some(found) => jams.extend(found),
                    None => return End::Stopped,
                }
            }
            jams.iter().for_each(|jam| self.is_stale[jam.axis] = true);
            if !jams.is_empty() {
                let stuck = self.flip(&jams, flips > 0);
                flips = flips.saturating_sub(1);
                if !stuck.is_empty() {
                    return End::Jammed(stuck);
                }
            }
        }
    }

    /// Takes `block` out, after which the run can go on.
    pub(super) fn evict(&mut self, block: usize) {
        self.layout[block].is_placed = false;
        for links in self.program.links.iter_mut().chain([&mut self.program.glue]) {
            links.retain(|link| !link.spots.contains(&block));
        }
        self.is_stale = [true; 2];
    }

    pub(super) fn finish(mut self) -> Layout {
        self.layout.iter_mut().zip(self.now).for_each(|(spot, now)| spot.corner = now);
        self.layout
    }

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
    fn link_crossing_pairs(&mut self) {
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
    fn link_to_sides(&mut self) {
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
                for end in 0..2 {
                    if out[end] > model.give && self.layout[block].is_placed {
                        self.add(model.within(&self.layout, block, axis, end));
                    }
                }
            }
        }
    }

    /// If it `may`, parts one pair of each jam along the other axis, where the two only clip each
    /// other there. Gives the jams that have no such pair.
    fn flip(&mut self, jams: &[Jam], may: bool) -> Vec<Vec<Link>> {
        let (mut stuck, mut flipped) = (Vec::new(), Vec::new());
        for Jam { axis, chain } in jams {
            let links = chain.iter().map(|&it| self.program.links[*axis][it]);
            let pairs =
                links.clone().filter_map(|it| it.pair).filter(|it| may && self.linked[it] < 2);
            let across = pairs.flat_map(|pair| {
                let [a, b] = pair.rects(&self.layout).map(|it| it.size()[1 - axis]);
                let partings = self.model.partings(&self.layout, pair).into_iter();
                let this = &*self;
                partings.filter(move |it| it.axis != *axis && this.strain(it) < a.min(b) / 2.0)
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
