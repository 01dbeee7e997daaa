//! Adds pads and nets to a generated circuit, in about the numbers of the GSRC suite.
//!
//! Each block has a hidden position, and nets favour blocks that are close there. So, as in a real
//! circuit, a good floorplan has much shorter wires than a random one.

use crate::circuit::{AXES, Circuit, Net, Pad, Pin, Point, Size, X, Y};
use crate::random::Rng;

/// GSRC's n100, n200 and n300 have 8.9, 7.9 and 6.3 nets a block, those to pads included.
const INNER_NETS_PER_BLOCK: usize = 5;
/// Those circuits have 33, 40 and 33 times √n pads for n blocks, and each pad is on one net.
const PADS_PER_ROOT: f64 = 33.0;
/// The chance that a net gets one more pin.
const GROWTH: f64 = 0.2;

pub(super) fn wire(circuit: &mut Circuit, centres: &[Point], frame: Size, rng: &mut Rng) {
    let count = centres.len();
    let grid = Grid::new(centres, frame);
    let mut add = |pins| circuit.nets.push(Net { name: None, weight: 1.0, pins });
    let pads = ((PADS_PER_ROOT * (count as f64).sqrt()) as usize).min(7 * count);
    for pad in 0..pads {
        let position = on_rim(frame, pad as f64 / pads as f64);
        circuit.pads.push(Pad { name: format!("p{pad}"), position: Some(position) });
        add(vec![Pin::Pad(pad), Pin::centre(grid.near(position, rng))]);
    }
    for net in 0..if count > 1 { INNER_NETS_PER_BLOCK * count } else { 0 } {
        let driver = net % count;
        let mut pins = vec![Pin::centre(driver)];
        while pins.len() < 2 || rng.unit() < GROWTH {
            let pin = Pin::centre(grid.near(centres[driver], rng));
            if !pins.contains(&pin) {
                pins.push(pin);
            }
        }
        add(pins);
    }
}

/// The point with whole coordinates at `share` of the way around the frame.
fn on_rim(frame: Size, share: f64) -> Point {
    let along = (4.0 * share).fract();
    let sides = [[along, 0.0], [1.0, along], [1.0 - along, 1.0], [0.0, 1.0 - along]];
    AXES.map(|axis| (sides[(4.0 * share) as usize][axis] * frame[axis]).round())
}

/// The blocks by the cell of their centre, about two to a cell.
struct Grid {
    cells: Vec<Vec<usize>>,
    columns: usize,
    frame: Size,
}

impl Grid {
    fn new(centres: &[Point], frame: Size) -> Self {
        let columns = (centres.len() / 2).isqrt().max(1);
        let mut grid = Self { cells: vec![Vec::new(); columns * columns], columns, frame };
        for (block, &centre) in centres.iter().enumerate() {
            let cell = grid.cell(centre);
            grid.cells[cell].push(block);
        }
        grid
    }

    fn cell(&self, point: Point) -> usize {
        let index = |axis: usize| (point[axis] / self.frame[axis] * self.columns as f64) as usize;
        let cell = AXES.map(|axis| index(axis).min(self.columns - 1));
        cell[Y] * self.columns + cell[X]
    }

    /// A random block near `point`. The distance has a heavy tail, so that a few nets cross the
    /// chip.
    fn near(&self, point: Point, rng: &mut Rng) -> usize {
        loop {
            let reach = 1.0 / (self.columns as f64 * (1.0 - rng.unit()).sqrt());
            let target =
                AXES.map(|axis| point[axis] + (2.0 * rng.unit() - 1.0) * reach * self.frame[axis]);
            if AXES.iter().all(|&axis| (0.0..=self.frame[axis]).contains(&target[axis])) {
                let cell = &self.cells[self.cell(target)];
                if !cell.is_empty() {
                    return cell[rng.below(cell.len())];
                }
            }
        }
    }
}
