//! Holds the targets of constrained blocks where the constraints want them.

use crate::circuit::{AXES, Instance, Point, Size, X, Y};
use crate::cost::Rules;

/// All lengths are shares of the frame's side, as the targets' are. The default holds nothing.
#[derive(Default)]
pub(super) struct Tethers {
    /// By block and axis, the least and the greatest centre.
    ranges: Vec<[[f64; 2]; 2]>,
    /// The blocks that may touch any edge.
    on_any_edge: Vec<usize>,
    groups: Vec<Vec<usize>>,
    frame: Size,
}

impl Tethers {
    pub(super) fn new(instance: &Instance, frame: Size) -> Self {
        let (rules, chip) = (Rules::new(instance), instance.outline().unwrap_or(frame));
        let frame = frame.map(|length| length / (frame[X] * frame[Y]).sqrt());
        let ranges = rules.blocks.iter().zip(&instance.circuit().blocks).map(|(rules, block)| {
            let half = block.shape.area().sqrt() / 2.0;
            AXES.map(|axis| {
                let [low, high] = rules.ends[axis];
                let range = match rules.touches[axis] {
                    [true, _] => [0.0; 2],
                    [_, true] => [chip[axis]; 2],
                    _ => [low[0] + half, (low[1] + half).min(high[1] - half)],
                };
                range.map(|at| at * frame[axis] / chip[axis])
            })
        });
        let on_any_edge = (0..rules.blocks.len()).filter(|&it| rules.blocks[it].touches_any);
        Self {
            ranges: ranges.collect(),
            on_any_edge: on_any_edge.collect(),
            groups: rules.groups,
            frame,
        }
    }

    /// Gathers each group at its middle, and moves each centre into its range.
    pub(super) fn hold(&self, centres: &mut [Point]) {
        self.confine(centres);
        for group in &self.groups {
            let sum = |axis: usize| group.iter().map(|&block| centres[block][axis]).sum::<f64>();
            let middle = AXES.map(|axis| sum(axis) / group.len() as f64);
            group.iter().for_each(|&block| centres[block] = middle);
        }
        for &block in &self.on_any_edge {
            let sides = AXES.into_iter().flat_map(|axis| [(axis, 0.0), (axis, self.frame[axis])]);
            let distance = |&(axis, at): &(usize, f64)| (centres[block][axis] - at).abs();
            if let Some((axis, at)) = sides.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                centres[block][axis] = at;
            }
        }
        self.confine(centres);
    }

    fn confine(&self, centres: &mut [Point]) {
        for (centre, range) in centres.iter_mut().zip(&self.ranges) {
            *centre = AXES.map(|axis| centre[axis].max(range[axis][0]).min(range[axis][1]));
        }
    }
}
