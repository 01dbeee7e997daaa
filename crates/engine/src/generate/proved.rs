//! Circuits whose least wirelength is proved, so that a result's distance from it can be shown.
//!
//! Each is built around a floorplan in which every net is as short as it can be in any floorplan.
//! All their nets are local, which favours analytical methods.

use super::{block, dissection};
use crate::circuit::{
    AXES, AspectRange, Circuit, Floorplan, Instance, Net, Orientation, Pad, PadRule, Pin,
    Placement, Point, Rect, Shape, X, Y,
};
use crate::random::Rng;

/// The side of a square, and of the mean soft block.
const SIDE: f64 = 42.0;
const NETS_PER_SQUARE: usize = 4;
/// The pins of a net of squares, and the columns and rows of a box of least half-perimeter with room
/// for them. Small nets stand here more often, as they are the more common.
const NETS: [(usize, [usize; 2]); 12] = [
    (2, [1, 2]),
    (2, [1, 2]),
    (2, [1, 2]),
    (2, [1, 2]),
    (2, [1, 2]),
    (2, [1, 2]),
    (3, [2, 2]),
    (3, [1, 3]),
    (4, [2, 2]),
    (5, [2, 3]),
    (6, [2, 3]),
    (8, [3, 3]),
];
const CHAINS_PER_BLOCK: u32 = 2;

/// A circuit, a floorplan of it, and the wirelength that this reaches and none can beat.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Proved {
    /// The circuit. The order of its blocks and nets gives nothing away.
    pub circuit: Circuit,
    /// An optimal floorplan.
    pub floorplan: Floorplan,
    /// The least wirelength.
    pub hpwl: f64,
}

impl Proved {
    /// Equal hard squares without pads, after the PEKO circuits of Chang, Cong and Xie (2003).
    ///
    /// The centres of two squares lie a side apart in x or in y. So a net of k pins spans a box of
    /// at least k places, and here each net lies in the least such box.
    pub fn squares(blocks: usize, seed: u64) -> Self {
        let (mut rng, across) = (Rng::new(seed), (blocks as f64).sqrt().ceil() as usize);
        let room = |at: usize| {
            let low = [at % across, at / across].map(|place| place as f64 * SIDE);
            Rect { low, high: low.map(|start| start + SIDE) }
        };
        let (mut proved, numbers) =
            Self::shuffled(&(0..blocks).map(room).collect::<Vec<_>>(), &mut rng);
        for own in (0..blocks).flat_map(|own| [own; NETS_PER_SQUARE]) {
            let (pins, mut window) = NETS[rng.below(NETS.len())];
            rng.shuffle(&mut window);
            let place = [own % across, own / across];
            let [left, bottom] =
                AXES.map(|axis| place[axis].saturating_sub(rng.below(window[axis])));
            let columns = left..(left + window[X]).min(across);
            let within = (bottom..bottom + window[Y])
                .flat_map(|row| columns.clone().map(move |column| row * across + column));
            let mut others: Vec<usize> = within.filter(|&at| at != own && at < blocks).collect();
            rng.shuffle(&mut others);
            if let Some(others) = others.get(..pins - 1) {
                let pins = others.iter().chain([&own]).map(|&at| Pin::centre(numbers[at]));
                proved.circuit.nets.push(Net::new(1.0, pins.collect()));
                proved.hpwl += SIDE * (window[X] + window[Y] - 2) as f64;
            }
        }
        rng.shuffle(&mut proved.circuit.nets);
        proved
    }

    /// Soft blocks of uneven area, cut from a square, whose nets form chains from pad to pad.
    ///
    /// Each net of a chain shares a pin with the next, so together they are at least as long as the
    /// pads are apart. Here each chain runs one way in x and one way in y, and is just that long.
    pub fn chains(blocks: usize, seed: u64) -> Self {
        let (mut rng, across) = (Rng::new(seed), (blocks as f64).sqrt().ceil() as usize);
        let side = (SIDE * (blocks as f64).sqrt()).ceil();
        let (mut proved, _) = Self::shuffled(
            &dissection::dissect(Rect { low: [0.0; 2], high: [side; 2] }, blocks, &mut rng),
            &mut rng,
        );
        let centres: Vec<Point> =
            proved.floorplan.blocks.iter().map(|it| it.pin([0.0; 2])).collect();
        let cell =
            |point: Point| (point[Y] / SIDE) as usize * (across + 1) + (point[X] / SIDE) as usize;
        let mut cells = vec![Vec::new(); (across + 1) * (across + 1)];
        centres.iter().enumerate().for_each(|(block, &centre)| cells[cell(centre)].push(block));
        let mut uses = vec![0; blocks];
        for start in 0..blocks {
            while uses[start] < CHAINS_PER_BLOCK {
                uses[start] += 1;
                let (share, slope) = (0.2 + 0.6 * rng.unit(), if rng.coin() { 1.0 } else { -1.0 });
                // Walks a line to the rim, and takes the blocks near it that keep to its direction.
                let [mut pins, onward] = [-1.0, 1.0].map(|way| {
                    let step = [way * share * SIDE, way * slope * (1.0 - share) * SIDE];
                    let (mut pins, mut point, mut last) =
                        (Vec::new(), centres[start], centres[start]);
                    while point.iter().all(|at| (0.0..side).contains(at)) {
                        let is_ahead = |block: &&usize| {
                            AXES.iter().all(|&axis| {
                                (centres[**block][axis] - last[axis]) * step[axis] > 0.0
                            })
                        };
                        if let Some(&block) =
                            cells[cell(point)].iter().filter(is_ahead).min_by_key(|&&it| uses[it])
                        {
                            (uses[block], last) = (uses[block] + 1, centres[block]);
                            pins.push(Pin::centre(block));
                        }
                        point = AXES.map(|axis| point[axis] + step[axis]);
                    }
                    let rim = if (0.0..side).contains(&point[X]) { Y } else { X };
                    last[rim] = if step[rim] > 0.0 { side } else { 0.0 };
                    proved.hpwl += AXES
                        .iter()
                        .map(|&axis| (last[axis] - centres[start][axis]).abs())
                        .sum::<f64>();
                    let pads = &mut proved.circuit.pads;
                    pins.push(Pin::Pad(pads.len()));
                    pads.push(Pad::new(format!("p{}", pads.len()), Some(last)));
                    pins
                });
                pins.reverse();
                pins.extend([Pin::centre(start)].into_iter().chain(onward));
                while pins.len() > 1 {
                    let first = pins.len().saturating_sub([2, 2, 2, 3, 4][rng.below(5)]);
                    proved.circuit.nets.push(Net::new(1.0, pins[first..].to_vec()));
                    pins.truncate(first + 1);
                }
            }
        }
        for (block, placed) in proved.circuit.blocks.iter_mut().zip(&proved.floorplan.blocks) {
            let longest = (placed.size[X] / placed.size[Y])
                .max(placed.size[Y] / placed.size[X])
                .ceil()
                .max(3.0);
            block.shape = Shape::Soft {
                area: block.shape.area(),
                aspect: AspectRange { min: 1.0 / longest, max: longest },
            };
        }
        rng.shuffle(&mut proved.circuit.nets);
        proved
    }

    /// A hard block for each room, in random order, and the number of each room's block.
    fn shuffled(rooms: &[Rect], rng: &mut Rng) -> (Self, Vec<usize>) {
        let mut numbers: Vec<usize> = (0..rooms.len()).collect();
        rng.shuffle(&mut numbers);
        let mut placed = vec![Placement::default(); rooms.len()];
        for (room, &number) in rooms.iter().zip(&numbers) {
            placed[number] =
                Placement { corner: room.low, size: room.size(), orientation: Orientation::N };
        }
        let circuit =
            Circuit::new(placed.iter().enumerate().map(|(at, it)| block(at, it.size)).collect());
        (Self { circuit, floorplan: Floorplan { blocks: placed }, hpwl: 0.0 }, numbers)
    }

    /// The least wirelength of `instance`, if it is this circuit under conventions that keep the
    /// proof: the same shapes and nets, pads where they are, and an outline that holds the floorplan.
    pub fn least_wirelength(&self, instance: &Instance) -> Option<f64> {
        let (given, own, chip) = (instance.circuit(), &self.circuit, self.floorplan.bounds()?.high);
        let is_same =
            given.blocks.iter().map(|it| &it.shape).eq(own.blocks.iter().map(|it| &it.shape))
                && (&given.nets, &given.pads) == (&own.nets, &own.pads)
                && (own.pads.is_empty() || instance.conventions().pads == PadRule::Fixed);
        let fits = instance
            .outline()
            .is_none_or(|outline| AXES.iter().all(|&axis| chip[axis] <= outline[axis]));
        (is_same && fits && self.hpwl > 0.0).then_some(self.hpwl)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::check;
    use crate::circuit::{Conventions, OutlineRule};

    #[test]
    fn the_floorplan_is_legal_and_has_the_wirelength_of_the_proof() {
        for blocks in [1, 2, 3, 7, 100, 500] {
            for proved in [Proved::squares(blocks, 1), Proved::chains(blocks, 2)] {
                let instance = Instance::new(proved.circuit, Conventions::default()).unwrap();
                let verdict = check(&instance, &proved.floorplan, 1e-9);
                assert_eq!((verdict.faults, verdict.metrics.hpwl), (vec![], Some(proved.hpwl)));
            }
        }
    }

    #[test]
    fn the_optimum_is_not_claimed_under_conventions_that_break_the_proof() {
        let least = |proved: &Proved, conventions| {
            proved.least_wirelength(&Instance::new(proved.circuit.clone(), conventions).unwrap())
        };
        let (squares, chains, plain) =
            (Proved::squares(36, 1), Proved::chains(36, 1), Conventions::default());
        let outline = |aspect| Conventions {
            outline: OutlineRule::Whitespace { percent: 10.0, aspect },
            ..plain
        };
        assert_eq!(least(&chains, outline(1.0)), Some(chains.hpwl));
        assert_eq!(least(&chains, outline(2.0)), None);
        assert_eq!(least(&chains, Conventions { pads: PadRule::Scaled, ..plain }), None);
        assert_eq!(least(&chains, Conventions { pads: PadRule::Ignored, ..plain }), None);
        assert_eq!(
            least(
                &squares,
                Conventions { soft: Some(AspectRange { min: 0.5, max: 2.0 }), ..plain }
            ),
            None
        );
    }
}
