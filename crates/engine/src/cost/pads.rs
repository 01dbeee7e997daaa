//! Where the pads are, as the search sees it.
//!
//! The check has its own version, so that a mistake here cannot hide in both.

use crate::circuit::{AXES, Instance, PadRule, Point, Size};

/// Each pad's position on a chip of this size; none if it is ignored or was never placed.
pub(crate) fn pad_positions(instance: &Instance, chip: Size) -> Vec<Option<Point>> {
    let (circuit, rule) = (instance.circuit(), instance.conventions().pads);
    let frame = circuit.pad_frame().filter(|_| rule == PadRule::Scaled);
    let chip = instance.outline().unwrap_or(chip);
    let scaled = |point: Point| {
        let Some(frame) = frame else { return point };
        // Pads that all lie on one line give 0/0 across it, and go to the middle.
        let shares = AXES.map(|axis| (point[axis] - frame.low[axis]) / frame.size()[axis]);
        AXES.map(|axis| chip[axis] * if shares[axis].is_nan() { 0.5 } else { shares[axis] })
    };
    let given = circuit.pads.iter().map(|pad| pad.position.filter(|_| rule != PadRule::Ignored));
    given.map(|position| position.map(scaled)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Conventions, OutlineRule, X};

    #[test]
    fn the_search_and_the_check_put_pads_in_the_same_places() {
        let mut circuit = crate::generate::synthetic(20, 1);
        circuit.pads[0].position = None;
        let mut in_line = circuit.clone();
        in_line.pads.iter_mut().flat_map(|pad| &mut pad.position).for_each(|at| at[X] = 3.0);
        for (circuit, &pads) in [circuit, in_line].iter().cycle().zip(PadRule::ALL.repeat(2).iter())
        {
            for outline in [OutlineRule::Free, OutlineRule::Fixed([300.0, 500.0])] {
                let conventions = Conventions { pads, outline, ..Conventions::default() };
                let instance = Instance::new(circuit.clone(), conventions).unwrap();
                let checked = crate::check::pad_positions(&instance, [70.0, 90.0]);
                assert_eq!(pad_positions(&instance, [70.0, 90.0]), checked);
            }
        }
    }
}
