//! Pushes overlapping blocks apart, and lets displaced ones return, with the least displacement.
//!
//! Every two blocks keep a relation that they have in the layout, such as "left of"; two that
//! overlap get the one that is cheapest to reach. A relation joins the [`Program`] only once a
//! solution breaks it, so blocks far from any trouble cost no time. Where a chain of relations is
//! too long, one of them is moved to the other axis.

mod relations;

use std::collections::{BTreeMap, VecDeque};

use super::effort::Effort;
use super::layout::{Body, Layout, Play, Role};
use super::link::{Link, Pair};
use super::model::Model;
use super::program::Program;
use crate::circuit::{AXES, Point};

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
        self.unlink(block);
    }

    /// Gives `block` another body, after which the run can go on.
    pub(super) fn reshape(&mut self, block: usize, body: Body) {
        self.layout[block].body = body.into();
        self.linked.retain(|pair, _| !pair.spots.contains(&block));
        self.unlink(block);
    }

    /// By how much a jammed `chain` is too long.
    pub(super) fn excess(&self, chain: &[Link]) -> f64 {
        chain.iter().map(|link| (-link.slack(|it| self.now[it])).max(0.0)).sum()
    }

    fn unlink(&mut self, block: usize) {
        for links in self.program.links.iter_mut().chain([&mut self.program.glue]) {
            links.retain(|link| !link.spots.contains(&block));
        }
        self.is_stale = [true; 2];
    }

    pub(super) fn finish(mut self) -> Layout {
        self.layout.iter_mut().zip(self.now).for_each(|(spot, now)| spot.corner = now);
        self.layout
    }
}
