//! Where each block would like to be, by a small analytical placement: blocks are drawn together
//! by their ties and spread out again in turn, ever more firmly anchored to the spread places.

use super::tethers::Tethers;
use crate::circuit::{AXES, Instance, Point, Rect, Size, X, Y};
use crate::cost::{Ties, pad_positions};
use crate::random::Rng;
use crate::stop::Stop;

/// The rounds of drawing together and spreading, and the sweeps over the blocks in each.
const ROUNDS: usize = 12;
const SWEEPS: usize = 2;
/// The weight of a block's anchor against all its ties, in the first round and after the last.
const FIRMNESS: [f64; 2] = [0.015, 0.7];
/// Neighbours within about so many blocks pull alike.
const NEAR_BLOCKS: f64 = 3.0;

/// A centre for each block, spread evenly by area over `frame`; at random without `ties`.
pub(super) fn targets(
    instance: &Instance,
    frame: Size,
    ties: Option<&Ties>,
    tethers: &Tethers,
    rng: &mut Rng,
    stop: &Stop<'_>,
) -> Vec<Point> {
    // Lengths are shares of the frame's side and are rounded as they come in, so that the unit of
    // length cannot tip a comparison.
    let side = (frame[X] * frame[Y]).sqrt();
    let share = |length: f64| f64::from((length / side) as f32);
    let blocks = &instance.circuit().blocks;
    let areas: Vec<f64> = blocks.iter().map(|block| share(block.shape.area() / side)).collect();
    let region = Rect { low: [0.0; 2], high: frame.map(share) };
    let mut points: Vec<Point> =
        areas.iter().map(|_| AXES.map(|axis| rng.unit() * region.high[axis])).collect();
    tethers.hold(&mut points);
    let mut anchors = points.clone();
    let mut order: Vec<u32> = (0..blocks.len() as u32).collect();
    if let Some(ties) = ties {
        points.extend(
            pad_positions(instance, frame).iter().map(|pad| pad.unwrap_or_default().map(share)),
        );
        let near = NEAR_BLOCKS / (blocks.len() as f64).sqrt();
        for round in 0..ROUNDS {
            let firmness =
                FIRMNESS[0] * libm::pow(FIRMNESS[1] / FIRMNESS[0], round as f64 / ROUNDS as f64);
            for _ in 0..SWEEPS {
                draw_together(ties, &mut points, &anchors, firmness, near);
                tethers.hold(&mut points);
            }
            spread(&mut order, &points, &areas, region, &mut anchors);
            if stop.after(100 * blocks.len()) {
                break;
            }
        }
    } else {
        spread(&mut order, &points, &areas, region, &mut anchors);
    }
    anchors.iter().map(|anchor| anchor.map(|at| at * side)).collect()
}

/// Moves each block in turn to the weighted mean of its neighbours and its anchor. Dividing a
/// weight by the distance, or by `near` at least, makes that a step toward the median.
fn draw_together(ties: &Ties, points: &mut [Point], anchors: &[Point], firmness: f64, near: f64) {
    for (block, anchor) in anchors.iter().enumerate() {
        let own = points[block];
        let (mut sum, mut total) = ([0.0; 2], [0.0; 2]);
        for &(end, weight) in ties.of(block) {
            let end = points[usize::from(end)];
            for axis in AXES {
                let pull = weight / ((end[axis] - own[axis]).abs() + near);
                sum[axis] += pull * end[axis];
                total[axis] += pull;
            }
        }
        let mean =
            |axis: usize| if total[axis] > 0.0 { sum[axis] / total[axis] } else { anchor[axis] };
        points[block] = AXES.map(|axis| (mean(axis) + firmness * anchor[axis]) / (1.0 + firmness));
    }
}

/// Halves `blocks` and `region` by area along the longer side, keeping the order of `points`,
/// until each block has a region of its own, whose centre is its anchor.
fn spread(
    blocks: &mut [u32],
    points: &[Point],
    areas: &[f64],
    region: Rect,
    anchors: &mut [Point],
) {
    if let [block] = *blocks {
        anchors[block as usize] = AXES.map(|axis| region.low[axis].midpoint(region.high[axis]));
        return;
    }
    let axis = if region.size()[X] > region.size()[Y] { X } else { Y };
    let half = blocks.len() / 2;
    blocks.select_nth_unstable_by_key(half, |&block| {
        ((points[block as usize][axis] * 1e9) as i64, block)
    });
    let (lower, upper) = blocks.split_at_mut(half);
    // Summed in integers, since the order within a half is the library's own affair.
    let area = |blocks: &[u32]| {
        blocks.iter().map(|&block| (areas[block as usize] * 1e15) as u64 + 1).sum::<u64>() as f64
    };
    let cut = region.low[axis] + region.size()[axis] * area(lower) / (area(lower) + area(upper));
    let (mut below, mut above) = (region, region);
    (below.high[axis], above.low[axis]) = (cut, cut);
    spread(lower, points, areas, below, anchors);
    spread(upper, points, areas, above, anchors);
}
