//! The arcs between two bodies: those that keep neighbours apart, and those that tie a group.
//!
//! Only bodies that are near each other get an arc. Others get theirs if a push brings them near.

use super::{Exact, Mark, Reason, Resort};
use crate::analytic::cells::Cells;
use crate::analytic::spot::Spot;
use crate::circuit::{AXES, Orientation};

/// Bodies within so many units of each other are near.
const NEAR: f32 = 0.1;
/// Tied blocks share at least so many units of a side, or this share of the shorter one.
const STRETCH: f64 = 0.01;
/// Blocks that are further apart are not worth tying for a wish, or where they may be lifted.
const FAR: f64 = 0.7;

/// Two bodies can lie apart in four ways: along either axis, with either one first.
pub(super) struct Pair {
    pub(super) bodies: [usize; 2],
    way: usize,
    /// One bit for each way that was tried.
    tried: u8,
    arc: usize,
    /// The ties that hold it in its way, and whether one was given up.
    pub(super) ties: u32,
    is_untied: bool,
}

pub(super) struct Tie {
    pub(super) group: usize,
    pub(super) pair: usize,
    arcs: [usize; 3],
    is_held: bool,
}

impl Exact<'_> {
    /// The ends that face each other if `bodies` lie apart in this `way`, with their halos.
    fn facing(&self, bodies: [usize; 2], way: usize) -> [Mark; 2] {
        let (axis, rules) = (way / 2, bodies.map(|body| self.rules.blocks.get(body)));
        let has_halos =
            matches!(rules, [Some(a), Some(b)] if !(a.is_pre_placed && b.is_pre_placed));
        [(bodies[way % 2], 1), (bodies[1 - way % 2], 0)].map(|(body, end)| {
            let (node, offset) = self.end(body, axis, end);
            let margin = match has_halos {
                true => self.rules.blocks[body].halo.oriented(self.blocks[body].orientation).0,
                false => [0.0; 4],
            };
            (node, offset + [-1, 1][end] * self.below(margin[2 * end + axis]))
        })
    }

    /// How far `bodies` must move to lie apart in this `way`; negative if they have room to spare.
    fn depth(&self, bodies: [usize; 2], way: usize) -> i64 {
        let [first, second] = self.facing(bodies, way);
        self.place(first) - self.place(second)
    }

    /// The way of parting `bodies` that moves them least, apart from those `tried`, and its depth.
    fn easiest(&self, bodies: [usize; 2], tried: u8) -> Option<(i64, usize)> {
        (0..4).filter(|way| tried >> way & 1 == 0).map(|way| (self.depth(bodies, way), way)).min()
    }

    /// The entry of `pairs` for `bodies`, the lesser first, which is made if there is none.
    fn pair(&mut self, bodies: [usize; 2]) -> usize {
        let pair = *self.known.entry(bodies).or_insert(self.pairs.len());
        if pair == self.pairs.len() {
            let way = self.easiest(bodies, 0).map_or(0, |(_, way)| way);
            let [first, second] = self.facing(bodies, way);
            let arc = self.order(first, second, Reason::Apart(pair));
            self.pairs.push(Pair { bodies, way, tried: 1 << way, arc, ties: 0, is_untied: false });
        }
        pair
    }

    /// Keeps apart all bodies that are near each other now. Says whether any new ones overlap.
    pub(super) fn add_near_pairs(&mut self) -> bool {
        let (count, scale) = (self.blocks.len(), self.step / self.model.unit);
        let spot = |body: usize| {
            let margin =
                NEAR + self.model.limits[..count].get(body).map_or(0.0, |it| 2.0 * it.margin);
            let ends = AXES.map(|axis| {
                // A keep-out may reach far beyond the chip, where single precision is too coarse.
                let most = 1e3 * f64::from(self.model.frame[axis]);
                let place = |end| self.place(self.end(body, axis, end)) as f64 * scale;
                [0, 1].map(|end| place(end).clamp(-1.0, most))
            });
            Spot {
                centre: ends.map(|[low, high]| low.midpoint(high) as f32),
                size: ends.map(|[low, high]| (high - low) as f32 + margin),
                orientation: Orientation::N,
            }
        };
        let spots: Vec<Spot> = (0..count + self.rules.keep_outs.len()).map(spot).collect();
        let (before, is_fixed) =
            (self.pairs.len(), |body: usize| body >= count || self.model.is_fixed(body));
        self.system.work += 50 * spots.len();
        for bodies in Cells::new(self.model.frame, &spots).pairs(&spots) {
            let bodies = bodies.map(|body| body as usize);
            if !bodies.into_iter().all(is_fixed) && !self.has_lifted(bodies) {
                self.pair(bodies);
            }
        }
        self.pairs[before..].iter().any(|pair| self.depth(pair.bodies, pair.way) > 0)
    }

    /// How far the bodies of `pair` must move to lie apart in a way not yet tried.
    pub(super) fn depth_of_turn(&self, pair: usize) -> Option<i64> {
        Some(self.easiest(self.pairs[pair].bodies, self.pairs[pair].tried)?.0)
    }

    /// Parts `pair` in that way from now on.
    pub(super) fn turn(&mut self, pair: usize) {
        let Pair { bodies, tried, arc, .. } = self.pairs[pair];
        let Some((_, way)) = self.easiest(bodies, tried) else { return };
        self.system.remove(arc);
        let [first, second] = self.facing(bodies, way);
        let arc = self.order(first, second, Reason::Apart(pair));
        self.pairs[pair] = Pair { way, tried: tried | 1 << way, arc, ..self.pairs[pair] };
    }

    /// The three demands of a tie, each as an end that lies no further on than another.
    fn tie_marks(&self, [a, b]: [usize; 2], way: usize) -> [[Mark; 2]; 3] {
        let (axis, across) = (way / 2, 1 - way / 2);
        let shorter = self.blocks[a].size[across].min(self.blocks[b].size[across]);
        let stretch = self.above(STRETCH * shorter.min(self.model.unit));
        let [first, second] = if way.is_multiple_of(2) { [a, b] } else { [b, a] };
        let along = |a, b| [(self.end(a, across, 0).0, stretch), self.end(b, across, 1)];
        [[self.end(second, axis, 0), self.end(first, axis, 1)], along(a, b), along(b, a)]
    }

    /// The pairs that would join the pieces of `group` if the tie `without` were gone, with their
    /// gaps. They are the edges of a minimum spanning tree, by Kruskal's method.
    pub(super) fn links(&self, group: usize, without: Option<usize>) -> Vec<(i64, [usize; 2])> {
        let (members, mut edges) = (&self.rules.groups[group], Vec::new());
        let gone = without.map(|tie| self.pairs[self.ties[tie].pair].bodies);
        for (i, j) in (0..members.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let bodies = [members[i].min(members[j]), members[i].max(members[j])];
            let known = self.known.get(&bodies).map(|&pair| &self.pairs[pair]);
            let Some((_, easiest)) = self.easiest(bodies, 0) else { continue };
            let way = known.map_or(easiest, |pair| pair.way);
            let [first, second] = self.facing(bodies, way);
            let misses = self.tie_marks(bodies, way).map(|[a, b]| self.place(a) - self.place(b));
            // A halo on the facing sides keeps the two from ever touching.
            let is_barred = first.1 != second.1 || known.is_some_and(|pair| pair.is_untied);
            let is_tied = known.is_some_and(|pair| pair.ties > 0);
            if gone != Some(bodies) && !self.has_lifted(bodies) && (is_tied || !is_barred) {
                let gap = misses.iter().map(|&miss| miss.max(0)).sum();
                edges.push((if is_tied { -1 } else { gap }, bodies, [i, j]));
            }
        }
        edges.sort_unstable();
        let mut pieces: Vec<usize> = (0..members.len()).collect();
        let far = match self.resort {
            _ if self.is_wish(group) => self.above(FAR * self.model.unit),
            Resort::Lift => self.above(0.3 * FAR * self.model.unit),
            Resort::GiveUp | Resort::Break => i64::MAX,
        };
        edges.retain(|&(gap, _, [i, j])| {
            let (kept, merged) = (pieces[i], pieces[j]);
            let joins = kept != merged && gap < far;
            for piece in pieces.iter_mut().take(if joins { members.len() } else { 0 }) {
                *piece = if *piece == merged { kept } else { *piece };
            }
            joins && gap >= 0
        });
        edges.into_iter().map(|(gap, bodies, _)| (gap, bodies)).collect()
    }

    pub(super) fn is_wish(&self, group: usize) -> bool {
        // The rules list the demands before the wishes.
        group >= self.demanded.groups.len()
    }

    /// Ties the pieces of `group` together.
    pub(super) fn tie(&mut self, group: usize) {
        for (_, bodies) in self.links(group, None) {
            let (pair, reason) = (self.pair(bodies), Reason::Tie(self.ties.len()));
            let marks = self.tie_marks(bodies, self.pairs[pair].way);
            let arcs = marks.map(|[first, second]| self.order(first, second, reason));
            self.pairs[pair].ties += 1;
            self.ties.push(Tie { group, pair, arcs, is_held: true });
        }
    }

    /// Gives up `tie`, and joins its two pieces by another if there is one.
    pub(super) fn untie(&mut self, tie: usize) {
        let Tie { group, pair, arcs, .. } = self.ties[tie];
        arcs.into_iter().for_each(|arc| self.system.remove(arc));
        self.ties[tie].is_held = false;
        (self.pairs[pair].ties, self.pairs[pair].is_untied) = (self.pairs[pair].ties - 1, true);
        self.tie(group);
    }

    fn has_lifted(&self, bodies: [usize; 2]) -> bool {
        bodies.iter().any(|&body| self.is_lifted[body])
    }

    /// Frees `block` from all other bodies.
    pub(super) fn lift(&mut self, block: usize) {
        self.is_lifted[block] = true;
        for pair in self.pairs.iter().filter(|pair| pair.bodies.contains(&block)) {
            self.system.remove(pair.arc);
        }
        for tie in self.ties.iter().filter(|tie| self.pairs[tie.pair].bodies.contains(&block)) {
            tie.arcs.into_iter().for_each(|arc| self.system.remove(arc));
        }
    }

    /// For each group that must be one piece and is not, the movable block with the fewest ties.
    pub(super) fn strays(&self) -> Vec<usize> {
        let mut counts = vec![0; self.blocks.len()];
        let mut lacking: Vec<isize> =
            self.rules.groups.iter().map(|it| it.len() as isize - 1).collect();
        for tie in self.ties.iter().filter(|tie| tie.is_held) {
            lacking[tie.group] -= 1;
            self.pairs[tie.pair].bodies.into_iter().for_each(|block| counts[block] += 1);
        }
        let broken = self.demanded.groups.iter().zip(lacking).filter(|(_, lacking)| *lacking > 0);
        let stray = |members: &[usize]| {
            let movable = members.iter().copied().filter(|&block| !self.model.is_fixed(block));
            movable.min_by_key(|&block| (counts[block], self.model.bodies[block].area.to_bits()))
        };
        broken.filter_map(|(members, _)| stray(members)).collect()
    }

    /// The tie that holds `pair` in its way, if any.
    pub(super) fn tie_of(&self, pair: usize) -> Option<usize> {
        let ties = &self.ties[..if self.pairs[pair].ties > 0 { self.ties.len() } else { 0 }];
        ties.iter().position(|tie| tie.is_held && tie.pair == pair)
    }
}
