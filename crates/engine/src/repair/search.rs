//! Makes several tries at a legal layout, keeps the cheapest, and brings its blocks nearer home.

use super::attempt::{Attempt, Style};
use super::effort::Effort;
use super::insert::Insertion;
use super::layout::{Layout, placed};
use super::model::Model;
use super::price::USUAL;
use super::settle::{End, Settling};
use crate::check::{DEFAULT_TOLERANCE, Fault, check};
use crate::circuit::{Floorplan, X, Y};

/// The most tries with random choices: if one is legal, and while none is.
const TRIES: [u64; 2] = [6, 40];
/// The offers that are settled when a displaced block looks for a better place.
const OFFERS: usize = 4;

pub(super) struct Search<'a> {
    model: &'a Model<'a>,
    effort: &'a Effort<'a>,
    pub(super) best: Option<(f64, Layout)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(model: &'a Model<'a>, effort: &'a Effort<'a>) -> Self {
        Self { model, effort, best: None }
    }

    /// Keeps `layout` if it is the cheapest so far, and legal but for the chip's aspect.
    pub(super) fn offer(&mut self, layout: Layout) -> bool {
        let cost = self.model.cost(&layout);
        let is_better = self.best.as_ref().is_none_or(|best| cost < best.0) && {
            let floorplan = self.model.floorplan(&layout);
            let faults = check(self.model.instance, &floorplan, DEFAULT_TOLERANCE).faults;
            faults.iter().all(|fault| matches!(fault, Fault::Aspect { .. }))
        };
        if is_better {
            self.best = Some((cost, layout));
        }
        is_better
    }

    pub(super) fn attempt(&mut self, style: Style<'_>) {
        if let Some(layout) = Attempt::new(self.model, self.effort, style).run() {
            self.offer(layout);
        }
    }

    /// `intruders` are the blocks that were moved on purpose.
    pub(super) fn run(&mut self, intruders: &[usize]) {
        self.effort.tally.is_refining.set(false);
        // Their old places are still free, so this first try is quick and nearly sure to succeed.
        if !intruders.is_empty() {
            self.attempt(Style { yielding: intruders, ..Style::default() });
        }
        self.attempt(Style::default());
        self.refine(&[]);
    }

    pub(super) fn floorplan(&self) -> Option<Floorplan> {
        self.best.as_ref().map(|best| self.model.floorplan(&best.1))
    }

    /// Makes further tries with random choices, and improves the best.
    pub(super) fn refine(&mut self, abutting: &[(usize, [usize; 2])]) {
        self.effort.tally.is_refining.set(true);
        let is_partial = self.model.given.iter().any(|it| it.is_missing());
        // Half of the moves are left for bringing the best try nearer.
        let half = self.effort.most_moves.midpoint(self.effort.tally.moves.get());
        for seed in 0.. {
            let is_over = match &self.best {
                Some((cost, _)) => {
                    *cost < USUAL || seed > TRIES[0] || self.effort.tally.moves.get() > half
                }
                None => seed > TRIES[1],
            };
            if is_over || self.effort.is_spent() {
                break;
            }
            if seed > 0 || is_partial {
                self.attempt(Style { abutting, is_snug: seed % 2 == 0, seed, ..Style::default() });
            }
        }
        self.improve();
    }

    /// Lets all displaced blocks return together, then looks for a better place for each, the
    /// dearest first, for as long as that gains.
    pub(super) fn improve(&mut self) {
        let (model, effort) = (self.model, self.effort);
        while let Some((before, layout)) = self.best.clone().filter(|_| !effort.is_spent()) {
            let cost = |&block: &usize| model.cost_of(block, &layout[block]);
            let mut displaced: Vec<usize> =
                placed(&layout).map(|it| it.0).filter(|it| cost(it) > 0.0).collect();
            displaced.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
            let mut settling = Settling::new((model, effort), layout, displaced.clone(), None);
            if matches!(settling.run(0), End::Settled) {
                self.offer(settling.finish());
            }
            for block in displaced.into_iter().filter(|&it| !model.given[it].is_missing()) {
                let Some((bound, mut layout)) = self.best.clone().filter(|_| !effort.is_spent())
                else {
                    return;
                };
                if model.cost_of(block, &layout[block]) == 0.0 {
                    continue;
                }
                layout[block].is_placed = false;
                let insertion = Insertion {
                    model,
                    effort,
                    layout: &layout,
                    block,
                    tries: OFFERS,
                    is_snug: false,
                };
                if let Some(better) = insertion.best(bound) {
                    self.offer(better);
                }
            }
            if self.best.as_ref().is_none_or(|best| best.0 >= 0.999 * before) {
                return;
            }
        }
    }
}

/// What `solve` finds. If that chip is too long for the aspect limit, the outermost block of its
/// short side is made to go further out.
pub(super) fn within_aspect(
    mut model: Model<'_>,
    solve: impl Fn(&Model<'_>) -> Option<Floorplan>,
) -> Option<Floorplan> {
    for _ in 0..3 {
        let floorplan = solve(&model)?;
        if check(model.instance, &floorplan, DEFAULT_TOLERANCE).is_legal() {
            return Some(floorplan);
        }
        let (chip, limit) = (floorplan.bounds()?.high, model.instance.max_aspect()?);
        let short = if chip[X] < chip[Y] { X } else { Y };
        let least = chip[1 - short] / limit;
        let end = |block: usize| floorplan.blocks[block].bounds().high[short];
        let is_free =
            |&block: &usize| model.bodies[block][0].limits.high[short] >= model.lattice.up(least);
        let outermost = (0..floorplan.blocks.len())
            .filter(is_free)
            .max_by(|&a, &b| end(a).total_cmp(&end(b)))?;
        // On a grid the block may be up to a step shorter than it seems.
        let is_rough = !model.bodies[outermost][0].is_flush[short][1];
        model.least_chip[short] = model.lattice.up(least) + f64::from(is_rough);
        model.rules.blocks[outermost].touches[short][1] = true;
    }
    None
}
