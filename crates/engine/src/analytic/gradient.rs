//! The gradient of a smooth wirelength: the weighted-average model of Hsu, Balabanov and Chang.
//!
//! A net's end is taken to be the mean of its pins, weighted by exp(position / smoothing). Nets of
//! one degree are worked eight at a time, with x and y side by side in sixteen lanes. The loops over
//! lanes compile to vector instructions, and give the same bits at every vector width.

use fearless_simd::dispatch;

use super::model::{Model, NOWHERE, Terminal};
use super::spot::{Quad, Spot, greater, lesser};

const NETS: usize = 8;
const LANES: usize = 2 * NETS;
type Lanes = [f32; LANES];

pub(super) struct Gradient<'a> {
    model: &'a Model<'a>,
    /// The blocks' centres, then a point for unused lanes, then corners of pads and of terminals.
    points: Vec<[f32; 2]>,
    slopes: Vec<[f32; 2]>,
    /// The points that are a terminal's upper right corner, or with `true` its lower left.
    corners: Vec<(u32, Terminal, bool)>,
    /// For each bundle of nets, their degree and their weights. Each takes so many `columns`.
    bundles: Vec<(usize, Lanes)>,
    columns: Vec<[u32; NETS]>,
    /// For each column of one bundle: the positions, and their weights at the two ends.
    work: Vec<[Lanes; 3]>,
}

impl<'a> Gradient<'a> {
    pub(super) fn new(model: &'a Model<'a>) -> Self {
        let unused = model.bodies.len();
        let (mut points, mut corners) = (vec![[0.0; 2]; unused + 1], Vec::new());
        let mut nets: Vec<(Vec<u32>, f32)> = Vec::with_capacity(model.nets.len());
        for net in &model.nets {
            let mut ends = Vec::with_capacity(net.terminals.len() + 1);
            for is_low in sides(net.pads).filter(|_| net.pads != NOWHERE) {
                ends.push(points.len() as u32);
                points.push(corner(net.pads, is_low));
            }
            for &terminal in &model.terminals[net.terminals.clone()] {
                if terminal.reach == [0.0; 4] {
                    ends.push(terminal.block);
                    continue;
                }
                for is_low in sides(terminal.reach) {
                    corners.push((points.len() as u32, terminal, is_low));
                    ends.push(points.len() as u32);
                    points.push([0.0; 2]);
                }
            }
            nets.push((ends, net.weight));
        }
        nets.sort_by_key(|(ends, _)| ends.len());
        let (mut bundles, mut columns) = (Vec::new(), Vec::new());
        for nets in nets.chunk_by(|a, b| a.0.len() == b.0.len()).flat_map(|same| same.chunks(NETS))
        {
            let degree = nets[0].0.len();
            bundles.push((
                degree,
                std::array::from_fn(|lane| nets.get(lane / 2).map_or(0.0, |net| net.1)),
            ));
            let point =
                |net: usize, at: usize| nets.get(net).map_or(unused as u32, |net| net.0[at]);
            columns.extend((0..degree).map(|at| std::array::from_fn(|net| point(net, at))));
        }
        let work = vec![[[0.0; LANES]; 3]; bundles.last().map_or(0, |bundle| bundle.0)];
        Self { model, slopes: points.clone(), points, corners, bundles, columns, work }
    }

    /// The slope of the wirelength in each block's centre. `spots` may go on beyond the blocks.
    pub(super) fn at(&mut self, spots: &[Spot], smoothing: f32) -> &[[f32; 2]] {
        let blocks = self.model.bodies.len();
        self.points[..blocks].iter_mut().zip(spots).for_each(|(point, spot)| *point = spot.centre);
        for &(point, Terminal { block, reach, .. }, is_low) in &self.corners {
            self.points[point as usize] = corner(spots[block as usize].pins(reach), is_low);
        }
        self.slopes.fill([0.0; 2]);
        dispatch!(self.model.level, _simd => self.add_nets(1.0 / smoothing));
        for &(point, terminal, _) in &self.corners {
            let ([x, y], sum) =
                (self.slopes[point as usize], &mut self.slopes[terminal.block as usize]);
            *sum = [sum[0] + x, sum[1] + y];
        }
        &self.slopes[..blocks]
    }

    #[inline(always)]
    fn add_nets(&mut self, sharpness: f32) {
        let (points, slopes, mut rest) =
            (&self.points[..], &mut self.slopes[..], &self.columns[..]);
        for (degree, weights) in &self.bundles {
            let columns;
            (columns, rest) = rest.split_at(*degree);
            let work = &mut self.work[..*degree];
            for (column, [at, ..]) in columns.iter().zip(&mut *work) {
                for net in 0..NETS {
                    [at[2 * net], at[2 * net + 1]] = points[column[net] as usize];
                }
            }
            differentiate(work, weights, sharpness);
            for (column, [slope, ..]) in columns.iter().zip(&*work) {
                for net in 0..NETS {
                    let sum = &mut slopes[column[net] as usize];
                    *sum = [sum[0] + slope[2 * net], sum[1] + slope[2 * net + 1]];
                }
            }
        }
    }
}

/// Replaces the positions in `work` by the slopes of their nets' lengths.
#[inline(always)]
fn differentiate(work: &mut [[Lanes; 3]], weights: &Lanes, sharpness: f32) {
    if let [[a, ..], [b, ..]] = work {
        // With two pins the length is d tanh(d / 2), which takes one exponential instead of four.
        for lane in 0..LANES {
            let apart = (a[lane] - b[lane]) * sharpness;
            let far = exp(-apart.abs());
            let share = 1.0 / (1.0 + far);
            let slope = (1.0 - far + 2.0 * apart.abs() * far * share) * share * weights[lane];
            (a[lane], b[lane]) = (slope.copysign(apart), -slope.copysign(apart));
        }
        return;
    }
    let (mut high, mut low) = (work[0][0], work[0][0]);
    for [at, ..] in &*work {
        for lane in 0..LANES {
            (high[lane], low[lane]) = (greater(high[lane], at[lane]), lesser(low[lane], at[lane]));
        }
    }
    // Distances are taken from the outermost pin, so that no exponential overflows.
    let (mut totals, mut means) = ([[0.0; LANES]; 2], [[0.0; LANES]; 2]);
    for [at, upper, lower] in &mut *work {
        for lane in 0..LANES {
            let (up, down) =
                ((at[lane] - high[lane]) * sharpness, (low[lane] - at[lane]) * sharpness);
            (upper[lane], lower[lane]) = (exp(up), exp(down));
            totals[0][lane] += upper[lane];
            totals[1][lane] += lower[lane];
            means[0][lane] += upper[lane] * up;
            means[1][lane] += lower[lane] * down;
        }
    }
    for (total, mean) in totals.iter_mut().zip(&mut means) {
        for lane in 0..LANES {
            let share = 1.0 / total[lane];
            (total[lane], mean[lane]) = (weights[lane] * share, 1.0 - mean[lane] * share);
        }
    }
    for [at, upper, lower] in work {
        for lane in 0..LANES {
            let (up, down) =
                ((at[lane] - high[lane]) * sharpness, (low[lane] - at[lane]) * sharpness);
            at[lane] = upper[lane] * totals[0][lane] * (means[0][lane] + up)
                - lower[lane] * totals[1][lane] * (means[1][lane] + down);
        }
    }
}

/// e to a power of at most 0, to three digits. Unlike the library's, it works in vector lanes.
#[inline(always)]
fn exp(power: f32) -> f32 {
    // Adding 1.5 x 2^23 rounds to a whole number, and leaves that in the low bits.
    const ROUNDING: f32 = 12_582_912.0;
    let twos = greater(power * std::f32::consts::LOG2_E, -40.0);
    let rounded = twos + ROUNDING;
    let rest = (twos - (rounded - ROUNDING)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0)));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// The corners that stand for a box: the upper right, and the lower left unless that is the same.
fn sides(quad: Quad) -> impl Iterator<Item = bool> {
    [false, true].into_iter().take(if corner(quad, false) == corner(quad, true) { 1 } else { 2 })
}

fn corner(quad: Quad, is_low: bool) -> [f32; 2] {
    if is_low { [-quad[2], -quad[3]] } else { [quad[0], quad[1]] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::model::tests::with_scattered;

    #[test]
    fn with_little_smoothing_it_is_the_slope_of_the_true_wirelength() {
        with_scattered(|model, mut spots| {
            let slopes = Gradient::new(model).at(&spots, 1e-4).to_vec();
            let mut agreeing = 0;
            for (block, axis) in (0..spots.len()).flat_map(|block| [(block, 0), (block, 1)]) {
                let before = model.wirelength(&spots);
                spots[block].centre[axis] += 1.0 / 512.0;
                let slope = (model.wirelength(&spots) - before) * 512.0;
                spots[block].centre[axis] -= 1.0 / 512.0;
                agreeing += usize::from((slope - f64::from(slopes[block][axis])).abs() < 0.05);
            }
            // A few steps cross a kink, where one pin passes another.
            assert!(agreeing >= 2 * spots.len() - 4, "{agreeing}");
        });
    }
}
