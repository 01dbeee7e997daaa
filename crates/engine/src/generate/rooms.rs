//! The rooms of a hidden floorplan, and the constraints that are built into them.
//!
//! Each block has a room of its own. A keep-out or a halo takes a strip off a room. A group or an
//! edge gives a block a core: a part of its room that it must cover. Last, the blocks shrink in
//! their rooms until they have the area asked for. All coordinates are whole numbers.

use super::dissection::dissect;
use crate::circuit::{AXES, Constraint, Edge, Halo, Rect, RectTree, Size, X, Y};
use crate::random::Rng;

/// The share of the outline that keep-outs may cover.
const KEPT_OUT: f64 = 0.04;
/// How many blocks are looked at for the twins of one.
const CANDIDATES: usize = 60;

pub(super) struct Rooms {
    outline: Size,
    rooms: Vec<Rect>,
    /// What each block covers for certain. On an axis where that is nothing, `low` is above `high`.
    cores: Vec<Rect>,
    is_grouped: Vec<bool>,
}

impl Rooms {
    /// Districts of about equal area get very unequal numbers of rooms.
    pub(super) fn new(outline: Size, blocks: usize, rng: &mut Rng) -> Self {
        let districts = dissect(Rect { low: [0.0; 2], high: outline }, blocks.div_ceil(3), rng);
        let mut counts = vec![1; districts.len()];
        // The more rooms a district has, the likelier it is to get the next.
        let mut owners: Vec<usize> = (0..districts.len()).collect();
        while owners.len() < blocks {
            let district = owners[rng.below(owners.len())];
            counts[district] += 1;
            owners.push(district);
        }
        let mut rooms: Vec<Rect> = districts
            .into_iter()
            .zip(counts)
            .flat_map(|(it, count)| dissect(it, count, rng))
            .collect();
        rng.shuffle(&mut rooms);
        let nothing = Rect { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        Self { outline, rooms, cores: vec![nothing; blocks], is_grouped: vec![false; blocks] }
    }

    /// All blocks in a random order.
    pub(super) fn shuffled(&self, rng: &mut Rng) -> std::vec::IntoIter<usize> {
        let mut order: Vec<usize> = (0..self.rooms.len()).collect();
        rng.shuffle(&mut order);
        order.into_iter()
    }

    fn cover(&mut self, block: usize, axis: usize, [from, to]: [f64; 2]) {
        let core = &mut self.cores[block];
        (core.low[axis], core.high[axis]) = (core.low[axis].min(from), core.high[axis].max(to));
    }

    pub(super) fn keep_outs(&mut self, count: usize, rng: &mut Rng) -> Vec<Constraint> {
        let most = KEPT_OUT * self.outline[X] * self.outline[Y] / count as f64;
        let blocks = self.shuffled(rng).take(count);
        let carve = |block: usize| {
            let room = &mut self.rooms[block];
            let (size, mut strip) = (room.size(), *room);
            let axis = if size[X] >= size[Y] { X } else { Y };
            let width = (most / size[1 - axis]).min(0.5 * size[axis]).floor().max(1.0);
            if rng.coin() {
                room.low[axis] += width;
                strip.high[axis] = room.low[axis];
            } else {
                room.high[axis] -= width;
                strip.low[axis] = room.high[axis];
            }
            Constraint::KeepOut(strip)
        };
        blocks.map(carve).collect()
    }

    /// Each group grows from one block, across walls that neighbours share.
    pub(super) fn groups(&mut self, count: usize, rng: &mut Rng) -> Vec<Constraint> {
        let tree = RectTree::new(self.rooms.iter().copied().zip(0..).collect());
        let (mut groups, most) = (Vec::new(), (self.rooms.len() / 5).clamp(1, 4));
        for first in self.shuffled(rng) {
            if groups.len() == count || self.is_grouped[first] {
                continue;
            }
            let mut group = vec![first];
            for _ in 0..=rng.below(most) {
                let member = group[rng.below(group.len())];
                let room = self.rooms[member];
                let is_beside = |&(other, block): &(Rect, usize)| {
                    let wall = room.shared(other);
                    let is_long = |axis: usize| wall[axis] >= (0.3 * room.size()[axis]).max(4.0);
                    block != member && !self.is_grouped[block] && AXES.into_iter().any(is_long)
                };
                let mut near: Vec<usize> =
                    tree.meeting(room).filter(is_beside).map(|it| it.1).collect();
                near.sort_unstable();
                if let Some(&next) = near.get(rng.below(near.len())) {
                    self.join(member, next);
                    group.push(next);
                }
            }
            groups.extend((group.len() > 1).then_some(Constraint::Group(group)));
        }
        groups
    }

    /// Makes both blocks cover the middle half of the wall between their rooms.
    fn join(&mut self, first: usize, second: usize) {
        let (a, b) = (self.rooms[first], self.rooms[second]);
        for axis in AXES {
            let (from, to) = (a.low[axis].max(b.low[axis]), a.high[axis].min(b.high[axis]));
            let quarter = ((to - from) / 4.0).floor();
            for block in [first, second] {
                self.cover(block, axis, [from + quarter, to - quarter]);
                self.is_grouped[block] = true;
            }
        }
    }

    /// The halos as placed. One in three differs from side to side.
    pub(super) fn halos(&mut self, count: usize, rng: &mut Rng) -> Vec<Constraint> {
        let blocks = self.shuffled(rng).filter(|&block| !self.is_grouped[block]).take(count);
        let shrink = |block: usize| {
            let room = &mut self.rooms[block];
            let (side, is_even) = (room.size()[X].min(room.size()[Y]), rng.below(3) > 0);
            let margins = [(); 4].map(|()| (side * (0.02 + 0.06 * rng.unit())).ceil());
            let halo = Halo(if is_even { [margins[0]; 4] } else { margins });
            // A halo may leave the outline, so it needs no room there.
            for axis in AXES {
                if room.low[axis] > 0.0 {
                    room.low[axis] += halo.0[axis];
                }
                if room.high[axis] < self.outline[axis] {
                    room.high[axis] -= halo.0[2 + axis];
                }
            }
            Constraint::Halo { block, halo }
        };
        blocks.map(shrink).collect()
    }

    pub(super) fn edges(&mut self, count: usize, rng: &mut Rng) -> Vec<Constraint> {
        let (mut edges, outline) = (Vec::new(), self.outline);
        let side = |axis: usize, end: usize| [0.0, outline[axis]][end];
        for block in self.shuffled(rng) {
            let ends = [self.rooms[block].low, self.rooms[block].high];
            let touches = |edge: &&Edge| {
                let on = |axis: usize| {
                    edge.ends()[axis].is_none_or(|it| ends[it][axis] == side(axis, it))
                };
                **edge != Edge::Any && on(X) && on(Y)
            };
            let open: Vec<&Edge> = Edge::ALL.iter().filter(touches).collect();
            if edges.len() < count && !open.is_empty() {
                let edge = *open[rng.below(open.len())];
                for (axis, end) in AXES.into_iter().filter_map(|it| Some((it, edge.ends()[it]?))) {
                    self.cover(block, axis, [side(axis, end); 2]);
                }
                let edge = if rng.below(6) == 0 { Edge::Any } else { edge };
                edges.push(Constraint::Edge { block, edge });
            }
        }
        edges
    }

    /// The least and the greatest size that all of `blocks` can have.
    fn limits(&self, blocks: &[usize]) -> [Size; 2] {
        let sides = |rects: &[Rect], axis: usize, start: f64, pick: fn(f64, f64) -> f64| {
            blocks.iter().map(|&block| rects[block].size()[axis]).fold(start, pick)
        };
        [
            AXES.map(|axis| sides(&self.cores, axis, 1.0, f64::max)),
            AXES.map(|axis| sides(&self.rooms, axis, f64::INFINITY, f64::min)),
        ]
    }

    /// The share of their rooms that `blocks` leave empty for certain if they have one shape.
    fn waste(&self, blocks: &[usize]) -> f64 {
        let ([least, most], area) = (self.limits(blocks), |size: Size| size[X] * size[Y]);
        let rooms: f64 = blocks.iter().map(|&block| area(self.rooms[block].size())).sum();
        match AXES.iter().all(|&axis| least[axis] <= most[axis]) {
            true => 1.0 - blocks.len() as f64 * area(most) / rooms,
            false => f64::INFINITY,
        }
    }

    /// Sets of blocks whose rooms are alike.
    pub(super) fn twins(&self, count: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
        let (mut left, mut sets) = (self.shuffled(rng).collect::<Vec<_>>(), Vec::new());
        while sets.len() < count && left.len() > 1 {
            let mut near = left.split_off(left.len().saturating_sub(CANDIDATES));
            let best = |sets: &mut dyn Iterator<Item = Vec<usize>>| {
                sets.map(|set| (self.waste(&set), set)).min_by(|a, b| a.0.total_cmp(&b.0))
            };
            let with = |set: &[usize]| -> Vec<Vec<usize>> {
                let others = near.iter().filter(|it| !set.contains(it));
                others.map(|&other| [set, &[other]].concat()).collect()
            };
            let pair = best(&mut near.iter().take(5).flat_map(|&first| with(&[first])));
            let Some((_, mut set)) = pair.filter(|it| it.0.is_finite()) else { continue };
            for _ in 0..rng.below(3) {
                let more = best(&mut with(&set).into_iter()).filter(|it| it.0 < 0.15);
                set = more.map_or(set, |it| it.1);
            }
            near.retain(|block| !set.contains(block));
            left.extend(near);
            sets.push(set);
        }
        sets
    }

    /// A box in each room, which together have `area` or a little less.
    pub(super) fn fill(&self, area: f64, twins: &[Vec<usize>], rng: &mut Rng) -> Vec<Rect> {
        // For each block: its least size, its greatest, and how readily each side shrinks.
        let mut draw = |blocks: &[usize]| (self.limits(blocks), AXES.map(|_| 0.1 + rng.unit()));
        let mut plans: Vec<_> = (0..self.rooms.len()).map(|block| draw(&[block])).collect();
        for set in twins {
            let plan = draw(set);
            set.iter().for_each(|&block| plans[block] = plan);
        }
        let sizes = |shrink: f64| {
            plans.iter().map(move |([least, most], ease)| {
                AXES.map(|i| (most[i] * (1.0 - shrink * ease[i])).round().max(least[i]))
            })
        };
        let (mut too_little, mut enough) = (0.0, 0.8);
        for _ in 0..30 {
            let shrink = (too_little + enough) / 2.0;
            match sizes(shrink).map(|size| size[X] * size[Y]).sum::<f64>() > area {
                true => too_little = shrink,
                false => enough = shrink,
            }
        }
        let float = |((size, room), core): ((Size, &Rect), &Rect)| {
            let low = AXES.map(|axis| {
                let least = room.low[axis].max(core.high[axis] - size[axis]);
                let most = (room.high[axis] - size[axis]).min(core.low[axis]);
                least + ((most - least) * rng.unit()).round()
            });
            Rect { low, high: AXES.map(|axis| low[axis] + size[axis]) }
        };
        sizes(enough).zip(&self.rooms).zip(&self.cores).map(float).collect()
    }
}
