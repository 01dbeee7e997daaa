//! Half-perimeter wirelength, straight from its definition.

use crate::circuit::{AXES, Floorplan, Instance, PadRule, Pin, Point, Rect, Size, X, Y};

/// Where each pad is under the instance's conventions, for a chip of this size. Ignored pads
/// and pads without a position are nowhere.
pub fn pad_positions(instance: &Instance, chip: Size) -> Vec<Option<Point>> {
    let circuit = instance.circuit();
    let frame = circuit.pad_frame();
    let target = instance.outline().unwrap_or(chip);
    let place = |point: Point| match instance.conventions().pads {
        PadRule::Fixed => Some(point),
        PadRule::Ignored => None,
        PadRule::Scaled => frame.map(|frame| {
            AXES.map(|axis| {
                let span = frame.size()[axis];
                target[axis] * if span > 0.0 { (point[axis] - frame.low[axis]) / span } else { 0.5 }
            })
        }),
    };
    circuit.pads.iter().map(|pad| pad.position.and_then(place)).collect()
}

pub(super) fn hpwl(instance: &Instance, floorplan: &Floorplan, chip: Size) -> Option<f64> {
    if instance.unplaced_pad().is_some() {
        return None;
    }
    let pads = pad_positions(instance, chip);
    let locate = |pin: &Pin| match *pin {
        Pin::Block { block, offset } => Some(floorplan.blocks[block].pin(offset)),
        Pin::Pad(pad) => pads[pad],
    };
    let lengths = instance.circuit().nets.iter().filter_map(|net| {
        let span = Rect::around(net.pins.iter().filter_map(locate))?.size();
        Some(net.weight * (span[X] + span[Y]))
    });
    Some(lengths.fold(0.0, |total, length| total + length))
}
