//! Groups of blocks that abut.
//!
//! The members are joined by their shortest links. Across each link, the block that lags behind is
//! raised until it meets the other. The gaps that remain are the misses.

use super::misses::{Miss, demands};
use super::paths::{Layout, bounds};
use crate::anneal::forms::Form;
use crate::circuit::{AXES, Constraint, Instance, Orientation, Rect, Shape};
use crate::graph::contacts::{Link, span};

/// A block is raised until it shares this much of the shorter side with its neighbour.
const OVERLAP: f64 = 0.2;
/// A contact counts from so many times the layout's give, which is well above the check's tolerance.
const LEAST_STRETCH: f64 = 50.0;

pub(super) struct Groups {
    /// The members, and whether the group is only a wish.
    groups: Vec<(Vec<usize>, bool)>,
    /// For each polygon, its rectangles in every orientation; for other blocks, nothing.
    slabs: Vec<Vec<Vec<Rect>>>,
    pieces: Vec<(Rect, usize)>,
    links: Vec<Link>,
}

impl Groups {
    pub(super) fn new(instance: &Instance) -> Self {
        let groups = demands(instance).filter_map(|(constraint, is_wish)| match constraint {
            Constraint::Group(blocks) => Some((blocks.clone(), is_wish)),
            _ => None,
        });
        let slabs = instance.circuit().blocks.iter().map(|block| match &block.shape {
            Shape::Rectilinear(polygon) => {
                Orientation::ALL.iter().map(|&it| polygon.oriented(it).slabs()).collect()
            }
            _ => Vec::new(),
        });
        Self { groups: groups.collect(), slabs: slabs.collect(), pieces: vec![], links: vec![] }
    }

    /// Lists the gaps in `misses`, and raises the blocks that can close them.
    pub(super) fn close(&mut self, layout: &mut Layout, forms: &[Form], misses: &mut Vec<Miss>) {
        for (members, is_wish) in &self.groups {
            self.pieces.clear();
            for &block in members {
                let own = bounds(&layout.blocks[block]);
                let Some(slabs) = self.slabs[block].get(forms[block].orientation as usize) else {
                    self.pieces.push((own, block));
                    continue;
                };
                let placed = |point: [f64; 2]| AXES.map(|axis| own.low[axis] + point[axis]);
                let piece =
                    |it: &Rect| (Rect { low: placed(it.low), high: placed(it.high) }, block);
                self.pieces.extend(slabs.iter().map(piece));
            }
            span(self.pieces.iter().copied(), LEAST_STRETCH * layout.give, &mut self.links);
            for link in self.links.iter().filter(|link| link.gap > 0.0) {
                join(layout, link);
                let [a, b] = link.ends;
                let (host, guest) = if layout.is_fixed[b.1] { (b, a) } else { (a, b) };
                misses.extend((link.gap > layout.give).then(|| Miss {
                    block: guest.1,
                    towards: AXES.map(|it| guest.0.low[it].clamp(host.0.low[it], host.0.high[it])),
                    length: link.gap,
                    is_wish: *is_wish,
                }));
            }
        }
    }
}

fn join(layout: &mut Layout, link: &Link) {
    let [a, b] = link.ends;
    for axis in AXES {
        let shorter = a.0.size()[axis].min(b.0.size()[axis]);
        let overlap = if axis == link.axis { 0.0 } else { OVERLAP * shorter };
        for ((own, block), (other, _)) in [(a, b), (b, a)] {
            let lag = other.low[axis] + overlap - own.high[axis];
            if lag > 0.0 {
                // Rounding must not leave a gap, however small: a wish would count it.
                let lag = lag + 2.0 * f64::EPSILON * other.low[axis];
                layout.raise(block, axis, layout.blocks[block][axis].start + lag);
            }
        }
    }
}
