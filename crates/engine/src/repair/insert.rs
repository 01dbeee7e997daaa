//! Finds the cheapest place for one waiting block in a layout that is legal.
//!
//! The offers are the nearest places in free room, in the room that the others can make by giving
//! way, and the block's target itself. A rough estimate ranks them, and the best few are settled to
//! learn what they really cost.

use super::effort::Effort;
use super::lattice::HORIZON;
use super::layout::{
    Layout, Play, Role, Spot, apart, common, distance, nearest, placed, point, swept,
};
use super::model::Model;
use super::price::{GROWTH, USUAL};
use super::rooms::{obstacles, play, rooms};
use super::settle::{End, Settling};
use crate::circuit::{AXES, Halo, Rect, X, Y};

/// So many displaced blocks near the waiting one get the chance to return in each try.
const RETURNING: usize = 24;
/// The rounds in which a try may move relations to the other axis.
const FLIPS: usize = 3;
/// Rooms are first looked for within so many typical sides of the target.
const FIRST_REACH: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Insertion<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) effort: &'a Effort<'a>,
    pub(super) layout: &'a [Spot],
    pub(super) block: usize,
    /// How many offers of each kind to settle, once one has been found.
    pub(super) tries: usize,
    /// Whether a missing block takes the room that it fills best, instead of the nearest.
    pub(super) is_snug: bool,
}

impl Insertion<'_> {
    /// The cheapest layout with the block in it, if one is found that costs less than `bound`.
    pub(super) fn best(&self, mut bound: f64) -> Option<Layout> {
        let Self { model, layout, block, .. } = *self;
        let (is_missing, mut best) = (|it: usize| model.given[it].is_missing(), None);
        let may_move: [&dyn Fn(usize) -> bool; 2] = [&is_missing, &|_| true];
        let others =
            placed(layout).any(|(it, spot)| spot.body.role == Role::Free && is_missing(it));
        let kinds = may_move.into_iter().skip(usize::from(!others || !is_missing(block)));
        let must_find = bound == f64::INFINITY;
        for may_move in [None].into_iter().chain(kinds.map(Some)) {
            let mut play = may_move.map(|may_move| play(layout, model.give, may_move));
            let mut offers = self.offers(play.as_deref());
            let tries = if play.is_some() { self.tries } else { self.tries.min(2) };
            offers.truncate(if must_find && best.is_none() { 3 * tries } else { tries });
            for (tried, spot) in offers.into_iter().enumerate() {
                if (tried >= tries && best.is_some()) || self.effort.stop.has_struck() {
                    break;
                }
                play.iter_mut().for_each(|play| play[block] = point(spot.corner));
                if let Some(settled) = self.settled(spot, play.as_deref())
                    && model.cost(&settled) < bound
                {
                    (bound, best) = (model.cost(&settled), Some(settled));
                }
            }
            // A missing block pushes only where there is no other way.
            if is_missing(block) && best.is_some() {
                break;
            }
        }
        best
    }

    fn settled(&self, mut spot: Spot, play: Option<&[Play]>) -> Option<Layout> {
        let Self { model, block, .. } = *self;
        let (mut layout, mut seeds) = (self.layout.to_vec(), Vec::new());
        if model.given[block].is_missing() {
            spot.target = spot.corner;
        } else {
            let displaced = placed(&layout).filter(|it| it.1.displacement() > 0.0);
            seeds.extend(displaced.map(|it| it.0));
            let away = |&it: &usize| distance(layout[it].corner, layout[block].corner) as u64;
            seeds.sort_by_cached_key(away);
            seeds.truncate(RETURNING);
        }
        layout[block] = spot;
        seeds.push(block);
        let mut settling = Settling::new((model, self.effort), layout, seeds, play);
        matches!(settling.run(FLIPS), End::Settled).then(|| settling.finish())
    }

    /// Places for the block, the most promising first. Without `play`, they are in free room.
    fn offers(&self, play: Option<&[Play]>) -> Vec<Spot> {
        let Self { model, layout, block, .. } = *self;
        let Spot { target, .. } = layout[block];
        let far = &layout[model.sides()[1]];
        let chip = AXES.map(|axis| far.corner[axis].max(far.target[axis]));
        let (mut offers, price) =
            (Vec::new(), if model.given[block].is_missing() { 1.0 } else { USUAL });
        for body in &model.bodies[block] {
            let at = |it: usize| Some(play.map_or(point(layout[it].corner), |play| play[it]));
            let obstacles = obstacles(layout, body, at);
            let size = body.bounds.size();
            let inner = Play { low: [0.0; 2], high: AXES.map(|axis| chip[axis] - size[axis]) };
            let whole = self.whole(size[X] + size[Y]);
            let aim = nearest(body.limits, target);
            let mut reach =
                if self.is_snug { HORIZON } else { FIRST_REACH * model.side + size[X] + size[Y] };
            loop {
                let window =
                    common(Halo([reach.ceil(); 4]).around(swept(body.bounds, point(aim))), whole);
                let least = model.least_room(block, body);
                let rooms =
                    window.map_or(Vec::new(), |it| rooms(it, &obstacles, least, model.give));
                self.effort.spend(1 + obstacles.len() / 16 + rooms.len() / 4);
                let mut found = Vec::new();
                for room in rooms {
                    let Some(body) = model.fitted(block, body, room) else { continue };
                    for stretch in model.stretches(layout, block, &body, room) {
                        let inside = common(stretch, inner).filter(|&it| it != stretch);
                        for stretch in [Some(stretch), inside].into_iter().flatten() {
                            let corner = nearest(stretch, self.aim(stretch));
                            let spot = Spot { body: body.clone(), corner, target, is_placed: true };
                            let waste = (room.size()[X] * room.size()[Y] - body.area()).max(0.0);
                            let own = if self.is_snug {
                                waste.sqrt()
                            } else {
                                model.cost_of(block, &spot)
                            };
                            found.push((own + GROWTH * self.growth(&spot, chip), spot));
                        }
                    }
                }
                // What lies outside the window costs more than this.
                let beyond = price * (reach + distance(aim, target));
                let is_near = |it: &(f64, Spot)| {
                    it.0 - model.cost_of(block, &it.1) + price * it.1.displacement() <= beyond
                };
                if window == Some(whole) || reach >= HORIZON || found.iter().any(is_near) {
                    offers.extend(found);
                    break;
                }
                reach *= 3.0;
            }
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        offers.truncate(64);
        if play.is_some() {
            offers.iter_mut().for_each(|(estimate, spot)| *estimate += self.pushing(spot));
            offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        self.distinct(offers.into_iter().map(|it| it.1), play.is_some())
    }

    /// A snug block goes into a corner of its room, which leaves the rest of the room in one piece.
    fn aim(&self, stretch: Play) -> [f64; 2] {
        if self.is_snug { stretch.low } else { self.layout[self.block].target }
    }

    /// The outline, or else a rectangle with room for a block of this `length` beyond everything.
    pub(super) fn whole(&self, length: f64) -> Rect {
        let far = self.layout[self.model.sides()[1]].corner;
        if self.model.instance.outline().is_some() {
            return Rect { low: [0.0; 2], high: far };
        }
        let own = &self.layout[self.block];
        let ends = placed(self.layout).map(|it| it.1.grown().high);
        let ends = ends.chain([far, own.target, own.body.limits.low]);
        let margin = 2.0 * (length + own.body.grown.size()[X] + own.body.grown.size()[Y]);
        let high = Rect::around(ends).map_or(far, |it| it.high);
        Rect { low: [0.0; 2], high: high.map(|it| it + margin) }
    }

    fn growth(&self, spot: &Spot, chip: [f64; 2]) -> f64 {
        AXES.map(|axis| (spot.bounds().high[axis] - chip[axis]).max(0.0)).iter().sum()
    }

    /// About what it costs to push aside all that `spot` overlaps. Each pushes about one more.
    fn pushing(&self, spot: &Spot) -> f64 {
        let own = spot.grown();
        let each = placed(self.layout).map(|(index, other)| match apart(own, other.grown()) {
            gap if gap < 0.0 => -gap * self.model.price(index, other),
            _ => 0.0,
        });
        2.0 * each.sum::<f64>()
    }

    /// Leaves out offers that are much like a better one. `with_target` adds the target, where the
    /// block and its neighbours may meet halfway.
    fn distinct(&self, offers: impl Iterator<Item = Spot>, with_target: bool) -> Vec<Spot> {
        let mut kept: Vec<Spot> = Vec::new();
        for spot in offers {
            let near = (spot.body.bounds.size()[X] + spot.body.bounds.size()[Y]) / 16.0;
            let is_like = |other: &Spot| {
                other.body.bounds == spot.body.bounds && distance(other.corner, spot.corner) <= near
            };
            if !kept.iter().any(is_like) {
                kept.push(spot);
            }
        }
        let (body, target) =
            (self.model.bodies[self.block][0].clone(), self.layout[self.block].target);
        let corner = nearest(body.limits, target);
        if with_target
            && !self.model.given[self.block].is_missing()
            && kept.iter().all(|it| it.corner != corner)
        {
            kept.insert(kept.len().min(1), Spot { body, corner, target, is_placed: true });
        }
        kept
    }
}
