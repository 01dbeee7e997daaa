//! Finds the target of a missing block: the place where its nets are shortest.

use super::layout::Spot;
use super::model::Model;
use crate::circuit::{AXES, Pin, Point, Rect};
use crate::cost::pad_positions;

pub(super) struct Homing {
    /// The nets of each missing block.
    nets: Vec<Vec<usize>>,
    pads: Vec<Option<Point>>,
    chip: Point,
}

impl Homing {
    pub(super) fn new(model: &Model<'_>, layout: &[Spot]) -> Self {
        let mut nets = vec![Vec::new(); model.given.len()];
        for (index, net) in model.instance.circuit().nets.iter().enumerate() {
            for pin in &net.pins {
                if let Pin::Block { block, .. } = *pin
                    && model.given[block].is_missing()
                    && nets[block].last() != Some(&index)
                {
                    nets[block].push(index);
                }
            }
        }
        let chip = layout[model.sides()[1]].target;
        Self {
            nets,
            pads: pad_positions(model.instance, chip.map(|it| model.lattice.length(it))),
            chip,
        }
    }

    /// A block without a placed neighbour aims at the origin, and so leaves the free room together.
    pub(super) fn target(&self, model: &Model<'_>, layout: &[Spot], block: usize) -> Point {
        let centre =
            model.centre_of_nets(layout, &self.nets[block], &self.pads).unwrap_or([0.0; 2]);
        let size = model.bodies[block][0].bounds.size();
        AXES.map(|it| (centre[it] - size[it] / 2.0).min(self.chip[it] - size[it]).max(0.0).round())
    }
}

impl Model<'_> {
    /// The centre at which the `nets` of `block` are shortest, given the blocks that are placed: on
    /// each axis, the weighted median of the nets' ends.
    fn centre_of_nets(
        &self,
        layout: &[Spot],
        nets: &[usize],
        pads: &[Option<Point>],
    ) -> Option<Point> {
        let locate = |pin: &Pin| match *pin {
            Pin::Pad(pad) => pads[pad].map(|it| self.lattice.nearest(it)),
            Pin::Block { block, .. } => {
                let Rect { low, high } = layout[block].bounds();
                layout[block].is_placed.then(|| AXES.map(|it| low[it].midpoint(high[it])))
            }
        };
        let nets = nets.iter().map(|&it| &self.instance.circuit().nets[it]);
        let boxes = nets
            .filter_map(|it| Some((Rect::around(it.pins.iter().filter_map(locate))?, it.weight)));
        let mut ends: Vec<(Point, f64)> =
            boxes.flat_map(|(it, weight)| [(it.low, weight), (it.high, weight)]).collect();
        let half = ends.iter().map(|it| it.1).sum::<f64>() / 2.0;
        let [x, y] = AXES.map(|axis| {
            ends.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
            let mut sum = 0.0;
            let middle = ends.iter().position(|end| {
                sum += end.1;
                sum >= half
            })?;
            let next = if sum == half { ends.get(middle + 1)? } else { &ends[middle] };
            Some(ends[middle].0[axis].midpoint(next.0[axis]))
        });
        Some([x?, y?])
    }
}
