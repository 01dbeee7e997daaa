//! Simplifies the nets before they are compiled. It drops repeated pins, replaces a net's pads by
//! their bounding box, merges equal nets, and sets aside the length that no placement can change.

use super::pad_positions;
use crate::circuit::{AXES, Instance, Net, Pin, Point, Rect, Size};

/// A net without repeated pins, its pads reduced to their bounding box.
pub(super) struct Wire {
    /// Each pin's block and offset.
    pub(super) pins: Vec<(u16, [f64; 2])>,
    pub(super) pads: Option<Rect>,
    pub(super) weight: f64,
}

impl Wire {
    fn new(net: &Net, pads: &[Option<Point>]) -> Self {
        let mut pins = Vec::with_capacity(net.pins.len());
        let pads = Rect::around(net.pins.iter().filter_map(|pin| match *pin {
            Pin::Block { block, offset } => {
                pins.push((block as u16, offset));
                None
            }
            Pin::Pad(pad) => pads[pad],
        }));
        pins.sort_unstable_by_key(|&(block, offset)| (block, offset.map(f64::to_bits)));
        pins.dedup();
        let pins = pins.chunk_by(|a, b| a.0 == b.0).flat_map(outermost).collect();
        Self { pins, pads, weight: net.weight }
    }

    fn key(&self) -> impl Iterator<Item = u64> {
        let pins =
            self.pins.iter().flat_map(|&(block, [u, v])| [block.into(), u.to_bits(), v.to_bits()]);
        let pads = self.pads.iter().flat_map(|pads| [pads.low, pads.high]).flatten();
        pins.chain(pads.map(f64::to_bits))
    }
}

/// Those of one block's pins that can end a net: however the block is turned, only the outermost
/// on each of its four sides can. A clock net may have thousands of others.
fn outermost(pins: &[(u16, [f64; 2])]) -> impl Iterator<Item = (u16, [f64; 2])> {
    let ends = AXES.map(|axis| {
        let order = |a: &usize, b: &usize| pins[*a].1[axis].total_cmp(&pins[*b].1[axis]);
        [(0..pins.len()).min_by(order), (0..pins.len()).max_by(order)]
    });
    (0..pins.len())
        .filter(move |&pin| ends.as_flattened().contains(&Some(pin)))
        .map(|pin| pins[pin])
}

/// Returns the nets that a placement can change, sorted by degree and with equal ones merged. Also
/// returns the constant rest of the wirelength: that of nets with only pads, and the distance to
/// pads outside `0..span`.
pub(super) fn merged_wires(instance: &Instance, span: f64) -> (Vec<Wire>, Size) {
    let pads = pad_positions(instance, [1.0; 2]);
    let mut constant = [0.0; 2];
    let mut wires = Vec::with_capacity(instance.circuit().nets.len());
    for wire in instance.circuit().nets.iter().map(|net| Wire::new(net, &pads)) {
        if let Some(Rect { low, high }) = wire.pads {
            for axis in AXES {
                let outside = (high[axis] - span).max(0.0) + (-low[axis]).max(0.0);
                let length = if wire.pins.is_empty() { high[axis] - low[axis] } else { outside };
                constant[axis] += wire.weight * length;
            }
        }
        if wire.weight > 0.0 && wire.pins.len() + usize::from(wire.pads.is_some()) > 1 {
            wires.push(wire);
        }
    }
    wires.sort_by(|a, b| a.pins.len().cmp(&b.pins.len()).then_with(|| a.key().cmp(b.key())));
    wires.dedup_by(|next, kept| {
        let same = next.pins == kept.pins && next.pads == kept.pads;
        kept.weight += if same { next.weight } else { 0.0 };
        same
    });
    (wires, constant)
}
