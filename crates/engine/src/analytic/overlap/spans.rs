//! The nets' boxes, kept so that the wirelength of a move is quick to find.
//!
//! For each side of a net, the two outermost terminals are kept. The box without any one block then
//! follows at once: where that block is the outermost, take the second.

use crate::analytic::model::{Model, NOWHERE};
use crate::analytic::spot::{Quad, Spot, greater, lesser};

#[derive(Clone, Copy)]
struct Span {
    outermost: Quad,
    second: Quad,
}

impl Span {
    #[inline(always)]
    fn without(&self, own: Quad) -> Quad {
        each(|side| {
            if self.outermost[side] == own[side] { self.second[side] } else { self.outermost[side] }
        })
    }
}

#[inline(always)]
fn each(side: impl Fn(usize) -> f32) -> Quad {
    [side(0), side(1), side(2), side(3)]
}

#[inline(always)]
fn join(a: Quad, b: Quad) -> Quad {
    each(|side| greater(a[side], b[side]))
}

/// One net of one block.
#[derive(Clone, Copy)]
struct Link {
    net: u32,
    terminal: u32,
    weight: f32,
}

pub(super) struct Spans<'a> {
    model: &'a Model<'a>,
    links: Vec<Vec<Link>>,
    spans: Vec<Span>,
    /// The box of each terminal.
    boxes: Vec<Quad>,
    /// The block whose moves are being tried. For each of its nets, four at a time: the box of the
    /// rest of the net, that of the whole net, and the weight.
    visited: usize,
    around: Vec<[[Quad; 4]; 3]>,
    /// For each net, the block that was last visited on it, and its terminal there.
    marks: Vec<[u32; 2]>,
}

impl<'a> Spans<'a> {
    pub(super) fn new(model: &'a Model<'a>, spots: &[Spot]) -> Self {
        let link = |&terminal: &u32| {
            let net = model.terminals[terminal as usize].net;
            Link { net, terminal, weight: model.nets[net as usize].weight }
        };
        let mut spans = Self {
            model,
            links: model
                .bodies
                .iter()
                .map(|body| body.terminals.iter().map(link).collect())
                .collect(),
            spans: vec![Span { outermost: NOWHERE, second: NOWHERE }; model.nets.len()],
            boxes: model
                .terminals
                .iter()
                .map(|it| spots[it.block as usize].pins(it.reach))
                .collect(),
            visited: 0,
            around: Vec::new(),
            marks: vec![[u32::MAX; 2]; model.nets.len()],
        };
        (0..model.nets.len()).for_each(|net| spans.renew(net));
        spans
    }

    #[inline(always)]
    fn renew(&mut self, net: usize) {
        let own = &self.model.nets[net];
        let mut span = Span { outermost: own.pads, second: NOWHERE };
        for next in &self.boxes[own.terminals.clone()] {
            span.second = join(span.second, each(|side| lesser(span.outermost[side], next[side])));
            span.outermost = join(span.outermost, *next);
        }
        self.spans[net] = span;
    }

    #[inline(always)]
    fn pins(&self, has_offsets: bool, link: &Link, spot: &Spot) -> Quad {
        if has_offsets {
            spot.pins(self.model.terminals[link.terminal as usize].reach)
        } else {
            spot.middle()
        }
    }

    /// Prepares for [`Spans::change`] and [`Spans::pair_change`] of `block`.
    #[inline(always)]
    pub(super) fn visit(&mut self, block: usize) {
        self.visited = block;
        self.around.clear();
        for links in self.links[block].chunks(4) {
            let mut four = [[[0.0; 4]; 4]; 3];
            for (at, link) in links.iter().enumerate() {
                let span = &self.spans[link.net as usize];
                four[0][at] = span.without(self.boxes[link.terminal as usize]);
                (four[1][at], four[2][at]) = (span.outermost, [link.weight; 4]);
                self.marks[link.net as usize] = [block as u32, link.terminal];
            }
            self.around.push(four);
        }
    }

    /// How much longer the wires would be with the visited block at `spot` than when the visit began.
    #[inline(always)]
    pub(super) fn change(&self, spot: &Spot) -> f32 {
        let has_offsets = self.model.bodies[self.visited].has_offsets;
        let (mut sums, mut own) = ([0.0f32; 16], [spot.middle(); 4]);
        for (at, [rest, whole, weights]) in self.around.iter().enumerate() {
            if has_offsets {
                for (own, link) in own.iter_mut().zip(&self.links[self.visited][4 * at..]) {
                    *own = self.pins(true, link, spot);
                }
            }
            let (rest, whole, weights, own) = (
                rest.as_flattened(),
                whole.as_flattened(),
                weights.as_flattened(),
                own.as_flattened(),
            );
            for lane in 0..16 {
                sums[lane] += (greater(rest[lane], own[lane]) - whole[lane]) * weights[lane];
            }
        }
        let [a, b, c, d] =
            each(|side| (sums[side] + sums[side + 8]) + (sums[side + 4] + sums[side + 12]));
        (a + c) + (b + d)
    }

    /// As [`Spans::change`], with the block `other` at `there` as well.
    #[inline(always)]
    pub(super) fn pair_change(&self, spot: &Spot, other: usize, there: &Spot) -> f32 {
        let (has_offsets, other_has) =
            (self.model.bodies[self.visited].has_offsets, self.model.bodies[other].has_offsets);
        let mut sums = [0.0; 4];
        for link in &self.links[other] {
            let (span, [marked, terminal]) =
                (&self.spans[link.net as usize], self.marks[link.net as usize]);
            let (mut rest, mut before) =
                (span.without(self.boxes[link.terminal as usize]), span.outermost);
            if marked as usize == self.visited {
                // Both are on this net. `change` has counted it with only the first one moved.
                let (net, moved) = (
                    &self.model.nets[link.net as usize],
                    self.pins(has_offsets, &Link { terminal, ..*link }, spot),
                );
                rest = join(net.pads, moved);
                for at in net.terminals.clone() {
                    let is_moved = at == terminal as usize || at == link.terminal as usize;
                    rest = join(rest, if is_moved { NOWHERE } else { self.boxes[at] });
                }
                before = join(rest, self.boxes[link.terminal as usize]);
            }
            let after = join(rest, self.pins(other_has, link, there));
            sums = each(|side| sums[side] + (after[side] - before[side]) * link.weight);
        }
        self.change(spot) + (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    /// Moves `block` to `spot`. That ends the visit, except that it may go on if the block is the
    /// visited one; changes are then still from where the visit began.
    #[inline(always)]
    pub(super) fn place(&mut self, block: usize, spot: &Spot) {
        let has_offsets = self.model.bodies[block].has_offsets;
        for at in 0..self.links[block].len() {
            let link = self.links[block][at];
            let now = self.pins(has_offsets, &link, spot);
            let reached =
                join(std::mem::replace(&mut self.boxes[link.terminal as usize], now), now);
            let second = self.spans[link.net as usize].second;
            if (0..4).fold(false, |any, side| any | (reached[side] >= second[side])) {
                self.renew(link.net as usize);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::model::tests::with_scattered;
    use crate::circuit::Orientation;

    #[test]
    fn the_change_of_a_move_is_that_of_the_whole_wirelength() {
        with_scattered(|model, mut spots| {
            let mut spans = Spans::new(model, &spots);
            for (a, b) in (0..400).map(|step| (step % 40, (step + 1 + step / 40 * 3) % 40)) {
                let before = model.wirelength(&spots);
                let moved = [(a, b), (b, a)].map(|(own, other)| {
                    Spot { centre: spots[other].centre, ..spots[own] }.then(Orientation::W)
                });
                spans.visit(a);
                let change = spans.pair_change(&moved[0], b, &moved[1]);
                for (block, spot) in [a, b].into_iter().zip(moved) {
                    spots[block] = spot;
                    spans.place(block, &spot);
                }
                assert!((model.wirelength(&spots) - before - f64::from(change)).abs() < 1e-3);
            }
        });
    }
}
