//! One try at a legal layout.
//!
//! Blocks that lie mostly under others are taken out, and the rest are settled. Where that jams, one
//! block of the chain is taken out too. The waiting blocks are then put back one by one, the largest
//! first. One that finds no room takes the place of others, which wait in their turn. Each time that
//! a block is taken out makes it harder to take out again, so the same few do not go in circles.

mod force;

use super::effort::Effort;
use super::homing::Homing;
use super::insert::Insertion;
use super::layout::{Layout, Play, Role, Spot, placed, shifted};
use super::link::Link;
use super::model::Model;
use super::settle::{End, Settling};
use crate::circuit::{AXES, RectTree, X, Y};
use crate::random::Rng;

/// A block is taken out at once if more than this share of it is covered.
const COVERED: f64 = 0.5;
/// The rounds in which relations may move to the other axis, before each block that is taken out.
const FLIPS: usize = 40;
/// A try is given up after so many blocks have found no room, and one more for so many blocks.
const MOST_FORCED: usize = 60;
const BLOCKS_PER_FORCED: usize = 10;
/// No block is squeezed more often.
const MOST_SQUEEZES: u8 = 6;
/// With more blocks waiting than this, each gets fewer tries.
const CROWD: usize = 30;

/// What makes one try differ from another.
#[derive(Clone, Copy, Default)]
pub(super) struct Style<'a> {
    /// Blocks to take out at once.
    pub(super) yielding: &'a [usize],
    /// Pairs of blocks that abut along an axis, and should go on doing so.
    pub(super) abutting: &'a [(usize, [usize; 2])],
    pub(super) is_snug: bool,
    /// Unless it is 0, the choices of blocks to take out are partly random.
    pub(super) seed: u64,
}

pub(super) struct Attempt<'a> {
    model: &'a Model<'a>,
    effort: &'a Effort<'a>,
    style: Style<'a>,
    rng: Rng,
    /// For each block, how unwilling it is to be taken out.
    tenure: Vec<f64>,
    /// For each block, how often it has been squeezed.
    squeezes: Vec<u8>,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(model: &'a Model<'a>, effort: &'a Effort<'a>, style: Style<'a>) -> Self {
        let mut rng = Rng::new(style.seed);
        let tenure = (0..model.given.len()).map(|block| {
            let (body, given) = (&model.bodies[block][0], &model.given[block]);
            let is_confined = AXES.iter().any(|&it| body.limits.size()[it] < 2.0 * model.side);
            let bound = if is_confined || !model.groups[block].is_empty() { 3.0 } else { 1.0 };
            let luck = if style.seed == 0 { 1.0 } else { libm::exp(2.0 * rng.unit() - 1.0) };
            let kind = if given.is_missing() { 0.05 } else { model.firmness[block] };
            body.area() * bound * luck * kind
        });
        Self {
            model,
            effort,
            style,
            tenure: tenure.collect(),
            squeezes: vec![0; model.given.len()],
            rng,
        }
    }

    pub(super) fn run(mut self) -> Option<Layout> {
        let (model, blocks) = (self.model, self.model.given.len());
        let mut layout = model.start();
        self.style.yielding.iter().for_each(|&block| layout[block].is_placed = false);
        self.thin_out(&mut layout)?;
        layout = self.settle(layout, (0..blocks).collect(), None)?;
        let (mut forced, homing) = (0, Homing::new(model, &layout));
        loop {
            let waiting = (0..blocks).filter(|&it| !layout[it].is_placed);
            let Some(block) =
                waiting.clone().max_by(|&a, &b| self.tenure[a].total_cmp(&self.tenure[b]))
            else {
                return Some(layout);
            };
            let is_missing = model.given[block].is_missing();
            let tries = if is_missing || waiting.count() > CROWD { 1 } else { 4 };
            if is_missing {
                layout[block].target = homing.target(model, &layout, block);
            }
            let is_snug = self.style.is_snug && is_missing;
            let insertion =
                Insertion { model, effort: self.effort, layout: &layout, block, tries, is_snug };
            layout = match insertion.best(f64::INFINITY) {
                Some(layout) => layout,
                None if self.effort.spend(1)
                    || forced > MOST_FORCED + blocks / BLOCKS_PER_FORCED =>
                {
                    return None;
                }
                None => {
                    forced += 1;
                    self.force(insertion)?
                }
            };
        }
    }

    /// Takes out each block that is mostly covered by blocks with more tenure.
    fn thin_out(&self, layout: &mut Layout) -> Option<()> {
        let mut order: Vec<usize> = placed(layout).map(|it| it.0).collect();
        let tenure =
            |it: usize| if layout[it].body.is_fixed() { f64::INFINITY } else { self.tenure[it] };
        order.sort_by(|&a, &b| tenure(b).total_cmp(&tenure(a)));
        let rects = |spot: &Spot| -> Vec<_> {
            spot.body.pieces.iter().map(|it| shifted(it[0], spot.corner)).collect()
        };
        let all =
            order.iter().flat_map(|&it| rects(&layout[it]).into_iter().map(move |rect| (rect, it)));
        let (tree, mut is_kept) = (RectTree::new(all.collect()), vec![false; layout.len()]);
        for index in order {
            let (own, mut seen) = (rects(&layout[index]), 0);
            let covers = own.iter().flat_map(|&rect| {
                tree.meeting(rect).map(move |(other, by)| (rect.shared(other), by))
            });
            let covers = covers.inspect(|_| seen += 1).filter(|it| is_kept[it.1]);
            let covered: f64 = covers.map(|(it, _)| it[X] * it[Y]).sum();
            let area: f64 = own.iter().map(|it| it.size()[X] * it.size()[Y]).sum();
            is_kept[index] = layout[index].body.is_fixed() || covered <= COVERED * area;
            layout[index].is_placed = is_kept[index];
            if self.effort.stop.after(20 * seen) {
                return None;
            }
        }
        Some(())
    }

    /// Settles the `seeds`, and relieves every jam.
    fn settle(
        &mut self,
        layout: Layout,
        seeds: Vec<usize>,
        play: Option<&[Play]>,
    ) -> Option<Layout> {
        let glue =
            self.model.abutments(&layout, if play.is_some() { &[] } else { self.style.abutting });
        let mut settling = Settling::new((self.model, self.effort), layout, seeds, play);
        settling.glue(glue);
        loop {
            match settling.run(FLIPS) {
                End::Settled => return Some(settling.finish()),
                End::Stopped => return None,
                End::Jammed(chains) => {
                    let mut changed = Vec::new();
                    for chain in chains {
                        if chain.iter().flat_map(|it| it.spots).all(|it| !changed.contains(&it)) {
                            changed.push(self.relieve(&mut settling, &chain)?);
                        }
                    }
                }
            }
        }
    }

    /// Squeezes a soft block of a jammed `chain`, or else takes a block out. Gives that block.
    fn relieve(&mut self, settling: &mut Settling<'_>, chain: &[Link]) -> Option<usize> {
        let (axis, excess, layout) = (chain[0].axis, settling.excess(chain), &settling.layout);
        let mut blocks: Vec<usize> = chain.iter().flat_map(|it| it.spots).collect();
        blocks.retain(|&it| self.squeezes.get(it).is_some_and(|&count| count < MOST_SQUEEZES));
        // A flat block grows least across the chain.
        let flatness =
            |it: usize| layout[it].bounds().size()[axis] / layout[it].bounds().size()[1 - axis];
        blocks.sort_by(|&a, &b| {
            self.squeezes[a].cmp(&self.squeezes[b]).then(flatness(b).total_cmp(&flatness(a)))
        });
        let squeezed =
            |it: usize| Some((it, self.model.squeezed(it, &layout[it].body, axis, excess)?));
        if let Some((block, body)) = blocks.into_iter().find_map(squeezed) {
            self.squeezes[block] += 1;
            settling.reshape(block, body);
            return Some(block);
        }
        let block = self.weakest(layout, chain)?;
        self.tenure[block] *= 1.5;
        settling.evict(block);
        Some(block)
    }

    /// The block of `chain` to take out. Those that were in each other's way from the start caused
    /// the jam, so they come first.
    fn weakest(&self, layout: &[Spot], chain: &[Link]) -> Option<usize> {
        let blocks = chain.iter().flat_map(|link| {
            let is_cause = link.slack(|it| layout[it].corner) < -self.model.give;
            let free = link.spots.into_iter().filter(|&it| layout[it].body.role == Role::Free);
            free.map(move |it| (it, self.tenure[it] * if is_cause { 1.0 } else { 30.0 }))
        });
        blocks.min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }
}
