//! Shortens wires by mirroring blocks in place, which moves their pins and nothing else. It is
//! greedy, so it reaches a local optimum. Polygons are left alone, because mirroring changes their
//! outline, and so are blocks whose halo would change or whose constraints forbid it.

use crate::circuit::{Floorplan, Instance, Orientation, Pin, Shape, Size};
use crate::cost::{Rules, pad_positions};
use crate::stop::Stop;

const MAX_SWEEPS: usize = 10;

/// Mirrors rectangles along `axis`, one by one, until no single mirroring shortens the wires or
/// `MAX_SWEEPS` have passed. Returns `None` if nothing changed.
pub(super) fn along(
    axis: usize,
    instance: &Instance,
    rules: &Rules,
    floorplan: &Floorplan,
    chip: Size,
    stop: &Stop<'_>,
) -> Option<Floorplan> {
    let circuit = instance.circuit();
    if !instance.conventions().rotation {
        return None;
    }
    let mirror = [Orientation::FN, Orientation::FS][axis];
    let may_mirror = |block: usize| {
        let (rules, now) = (&rules.blocks[block], floorplan.blocks[block].orientation);
        let next = now.then(mirror);
        rules.may_take(next) && rules.halo.oriented(next) == rules.halo.oriented(now)
    };
    // For each block, the nets whose pins a mirror moves.
    let mut nets_of = vec![Vec::new(); circuit.blocks.len()];
    for (index, net) in circuit.nets.iter().enumerate() {
        for pin in &net.pins {
            if let Pin::Block { block, offset } = *pin
                && floorplan.blocks[block].orientation.apply(offset)[axis] != 0.0
                && !matches!(circuit.blocks[block].shape, Shape::Rectilinear(_))
                && nets_of[block].last() != Some(&index)
            {
                nets_of[block].push(index);
            }
        }
    }
    for block in (0..nets_of.len()).filter(|&it| circuit.is_constrained() && !may_mirror(it)) {
        nets_of[block].clear();
    }
    let pads = pad_positions(instance, chip);
    let length = |floorplan: &Floorplan, net: usize| {
        let net = &circuit.nets[net];
        let points = net.pins.iter().filter_map(|pin| match *pin {
            Pin::Block { block, offset } => Some(floorplan.blocks[block].pin(offset)[axis]),
            Pin::Pad(pad) => Some(pads[pad]?[axis]),
        });
        let nothing = (f64::INFINITY, f64::NEG_INFINITY);
        let (low, high) = points.fold(nothing, |(low, high), at| (low.min(at), high.max(at)));
        net.weight * (high - low)
    };
    let total = |floorplan: &Floorplan, nets: &[usize]| -> f64 {
        nets.iter().map(|&net| length(floorplan, net)).sum()
    };
    let mut mirrored = floorplan.clone();
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (block, nets) in nets_of.iter().enumerate() {
            if stop.after(nets.iter().map(|&net| 10 * circuit.nets[net].pins.len()).sum()) {
                break;
            }
            let (before, was) = (total(&mirrored, nets), mirrored.blocks[block].orientation);
            mirrored.blocks[block].orientation = was.then(mirror);
            if total(&mirrored, nets) < before * (1.0 - 1e-12) {
                changed = true;
            } else {
                mirrored.blocks[block].orientation = was;
            }
        }
        if !changed {
            break;
        }
    }
    (mirrored != *floorplan).then_some(mirrored)
}
