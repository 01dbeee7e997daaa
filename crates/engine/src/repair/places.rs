//! The places that a waiting block could take in given rooms, with its edges and groups in mind.

use std::rc::Rc;

use super::forms::widths;
use super::lattice::HORIZON;
use super::layout::{Body, Play, Spot, common, distance, nearest};
use super::link::STRETCH;
use super::model::Model;
use crate::circuit::{AXES, Rect, Size, X, Y};

/// A block is offered places beside so many of its group, those nearest to its target.
const MATES: usize = 6;
const ANYWHERE: Play = Play { low: [-HORIZON; 2], high: [HORIZON; 2] };

impl Model<'_> {
    /// The least and the greatest width, if `block` may change its shape to suit a room.
    fn elastic(&self, block: usize, body: &Body) -> Option<[f64; 2]> {
        widths(self.shape(block), body.orientation).filter(|_| !self.is_twin[block])
    }

    /// No room is of use that is narrower or lower than this.
    pub(super) fn least_room(&self, block: usize, body: &Body) -> Size {
        let Some([least, most]) = self.elastic(block, body) else { return body.bounds.size() };
        [least, self.shape(block).area() / most].map(|it| self.lattice.down(it))
    }

    /// `body` if it fits `room`, or else the nearest shape of a soft block that does.
    pub(super) fn fitted(&self, block: usize, body: &Rc<Body>, room: Rect) -> Option<Rc<Body>> {
        let fits =
            |body: &Body, axis: usize| body.bounds.size()[axis] <= room.size()[axis] + self.give;
        let Some(tight) = AXES.into_iter().find(|&axis| !fits(body, axis)) else {
            return Some(body.clone());
        };
        let ([least, most], side) =
            (self.elastic(block, body)?, self.lattice.length(room.size()[tight]));
        let size =
            AXES.map(|axis| if axis == tight { side } else { self.shape(block).area() / side });
        let other = self.lattice.up(size[1 - tight]) <= room.size()[1 - tight] + self.give;
        (other && (least..=most).contains(&size[X]))
            .then(|| self.body(block, (size, body.orientation)))?
            .map(Rc::new)
    }

    /// The stretches of `room` in which the corner of `body` keeps all constraints of `block`.
    pub(super) fn stretches(
        &self,
        layout: &[Spot],
        block: usize,
        body: &Body,
        room: Rect,
    ) -> Vec<Play> {
        let size = body.bounds.size();
        let high = AXES.map(|axis| (room.high[axis] - size[axis]).max(room.low[axis]));
        let wide =
            Play { low: room.low.map(|it| it - self.give), high: high.map(|it| it + self.give) };
        let mut found = Vec::new();
        for edge in self.edge_lines(layout, block, size) {
            for line in self.group_lines(layout, block, size) {
                let allowed = [edge, line].into_iter().try_fold(body.limits, common);
                // Rounding may leave a line just outside the room.
                let inside = allowed.and_then(|it| {
                    common(it, Play { low: room.low, high }).or_else(|| common(it, wide))
                });
                found.extend(inside);
            }
        }
        found
    }

    /// Where a block of `size` touches the sides that it must, if its limits do not see to that.
    fn edge_lines(&self, layout: &[Spot], block: usize, size: Size) -> Vec<Play> {
        let (rules, sides) = (&self.rules.blocks[block], self.sides());
        let touching = |mut line: Play, &(axis, end): &(usize, usize)| {
            line.low[axis] = (layout[sides[end]].corner[axis] - end as f64 * size[axis]).max(0.0);
            // Without an outline the far side can move outwards.
            let may_grow = end == 1 && self.instance.outline().is_none();
            line.high[axis] = if may_grow { HORIZON } else { line.low[axis] };
            line
        };
        let all = [(X, 0), (Y, 0), (X, 1), (Y, 1)];
        let named = all.iter().filter(|&&(axis, end)| rules.touches[axis][end]);
        match named.clone().count() {
            0 if rules.touches_any => all.iter().map(|it| touching(ANYWHERE, it)).collect(),
            _ if self.instance.outline().is_some() => vec![ANYWHERE],
            _ => vec![named.fold(ANYWHERE, touching)],
        }
    }

    /// Where a block of `size` shares a stretch of side with a placed member of its groups.
    fn group_lines(&self, layout: &[Spot], block: usize, size: Size) -> Vec<Play> {
        let members = self.groups[block].iter().flat_map(|&group| &self.rules.groups[group]);
        let mut mates: Vec<Rect> = members
            .filter(|&&it| it != block && layout[it].is_placed)
            .map(|&it| layout[it].bounds())
            .collect();
        if mates.is_empty() {
            return vec![ANYWHERE];
        }
        let aim = layout[block].target;
        mates.sort_by_key(|&mate| distance(nearest(mate, aim), aim) as u64);
        let beside = |mate: Rect, axis: usize, at: f64| {
            let across = 1 - axis;
            let stretch = (STRETCH * size[across].min(mate.size()[across])).ceil();
            let mut line = Play { low: [at; 2], high: [at; 2] };
            line.low[across] = mate.low[across] - size[across] + stretch;
            line.high[across] = mate.high[across] - stretch;
            line
        };
        let around = |mate: Rect| {
            AXES.map(|it| [mate.low[it] - size[it], mate.high[it]].map(|at| beside(mate, it, at)))
        };
        mates.into_iter().take(MATES).flat_map(around).flatten().collect()
    }
}
