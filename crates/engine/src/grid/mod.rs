//! The integer grid that a search runs on, and what several packers share.
//!
//! Searches add and compare whole numbers, which is fast and gives the same result on every
//! machine. `Grid` turns a circuit's lengths into such numbers and back. The submodules hold
//! packings, contours, shape lists, bit sets and vector widths.

pub(crate) mod bits;
pub(crate) mod contour;
mod packing;
mod shape_list;
mod vectors;

pub use packing::{Bound, Packed, Packing};
pub(crate) use shape_list::{Implementation, ShapeList};
pub use vectors::Vectors;

use crate::circuit::{Constraint, Instance, Shape, Size, X, Y};

/// A position on the search grid, `[x, y]`.
pub type GridPoint = [i32; 2];
/// An extent on the search grid, `[width, height]`.
pub type GridSize = [i32; 2];

/// The longest sides of all blocks may add up to this many units, so no coordinate overflows.
const REACH: f64 = (1u32 << 30) as f64;
/// If lengths must be rounded, a square of the blocks' total area is this many units wide.
const FINE: f64 = (1u32 << 24) as f64;
/// The outline is enlarged by this share of that square's side, so that rounding up does not reject
/// a chip that fits exactly. It is well inside the check's tolerance.
const GIVE: f64 = 4e-7;

/// Turns lengths into whole units and back. Where all lengths are multiples of one decimal
/// length, that is the unit and nothing is rounded; so the unit of measure doesn't matter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Grid {
    /// A unit is `numerator / denominator` long. Dividing last gives 0.3 rather than 3 x 0.1.
    numerator: f64,
    denominator: f64,
    units_per_length: f64,
    exact: bool,
    give: f64,
    /// How far constraints can take blocks beyond any packing of them.
    pub(crate) displacement: f64,
}

impl Grid {
    pub(crate) fn new(instance: &Instance) -> Self {
        let circuit = instance.circuit();
        let mut lengths = Vec::new();
        let mut reach = 0.0;
        for block in &circuit.blocks {
            let first = lengths.len();
            match &block.shape {
                Shape::Rectilinear(polygon) => lengths.extend(polygon.corners().as_flattened()),
                shape => lengths.extend(shape.extreme_sizes().as_flattened()),
            }
            reach += lengths[first..].iter().copied().fold(0.0, f64::max);
        }
        let side = circuit.block_area().sqrt();
        let displacement = displacement(instance);
        reach += 2.0 * displacement;
        let common = common_unit(&lengths)
            .filter(|_| !instance.has_soft_blocks() && !circuit.is_constrained());
        let exact =
            common.filter(|(numerator, denominator)| reach * denominator / numerator <= REACH);
        // Rounding up adds at most a unit per block to the reach.
        let fine = (side / FINE).max(reach / (REACH - 2.0 * circuit.blocks.len() as f64));
        let (numerator, denominator) = exact.unwrap_or((if fine > 0.0 { fine } else { 1.0 }, 1.0));
        let units_per_length = denominator / numerator;
        let (exact, give) = (exact.is_some(), GIVE * side);
        Self { numerator, denominator, units_per_length, exact, give, displacement }
    }

    /// Whether every length of every block is a whole number of units.
    pub(crate) fn is_exact(&self) -> bool {
        self.exact
    }

    /// `length` in units, not rounded.
    #[inline]
    pub(crate) fn units(&self, length: f64) -> f64 {
        length * self.units_per_length
    }

    /// The length of so many units.
    #[inline]
    pub(crate) fn length(&self, units: i32) -> f64 {
        f64::from(units) * self.numerator / self.denominator
    }

    /// A block's size in units, rounded up so that the true block fits where this one does.
    #[inline]
    pub(crate) fn block(&self, size: Size) -> GridSize {
        // Adding 0.999 instead of 1 rounds up, without letting a floating-point error add a unit.
        let round = if self.exact { 0.5 } else { 0.999 };
        size.map(|length| ((self.units(length) + round) as i32).max(1))
    }

    /// The largest chip, in units, that fits `outline`.
    pub(crate) fn outline(&self, outline: Size) -> GridSize {
        [X, Y].map(|axis| self.units(outline[axis] + self.give).clamp(1.0, REACH) as i32)
    }
}

/// The furthest that a constraint sends a block, plus all halos.
fn displacement(instance: &Instance) -> f64 {
    let (mut furthest, mut halos) = (0.0, 0.0);
    let circuit = instance.circuit();
    for constraint in circuit.constraints.iter().chain(&circuit.wishes) {
        let [x, y] = match *constraint {
            Constraint::Halo { halo, .. } => {
                halos += halo.0.iter().sum::<f64>();
                continue;
            }
            Constraint::PrePlaced { corner, .. } => corner,
            Constraint::Region { region, .. } => region.low,
            // Blocks take the shorter way round it.
            Constraint::KeepOut(area) => [area.high[X].min(area.high[Y]); 2],
            _ => instance.outline().unwrap_or_default(),
        };
        furthest = x.max(y).max(furthest);
    }
    furthest + halos
}

/// The greatest decimal length that divides all `lengths`, as a fraction, if they have at most
/// ten digits between them.
fn common_unit(lengths: &[f64]) -> Option<(f64, f64)> {
    let longest = lengths.iter().copied().reduce(f64::max)?;
    let shift = 9 - libm::floor(libm::log10(longest)) as i32;
    // Powers of ten are exact up to 10^22.
    let power = (shift.abs() <= 22).then(|| (0..shift.abs()).fold(1.0, |power, _| power * 10.0))?;
    let mut divisor = 0u64;
    for &length in lengths {
        let digits = if shift >= 0 { length * power } else { length / power };
        let whole = (digits + 0.5) as u64;
        if (digits - whole as f64).abs() > 1e-4 || (whole == 0 && length > 0.0) {
            return None;
        }
        let mut rest = whole;
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
    Some(if shift >= 0 { (divisor as f64, power) } else { (divisor as f64 * power, 1.0) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Block, Circuit, Conventions};

    fn grid(sizes: &[Size]) -> Grid {
        let blocks = sizes.iter().map(|&size| Block::new("b", Shape::Hard(size))).collect();
        let circuit = Circuit { blocks, ..Circuit::default() };
        Grid::new(&Instance::new(circuit, Conventions::default()).unwrap())
    }

    #[test]
    fn the_unit_of_measure_does_not_change_the_grid() {
        for scale in [1e-9, 1e-3, 1.0, 1e7, 1e12] {
            let size = [14.0 * scale, 21.0 * scale];
            let grid = grid(&[size, [35.0 * scale, 7.0 * scale]]);
            assert!(grid.is_exact());
            assert_eq!(grid.block(size), [2, 3]);
        }
        assert_eq!(grid(&[[0.1, 0.7]]).length(3), 0.3);
    }

    #[test]
    fn other_lengths_are_rounded_up() {
        let size = [2f64.sqrt(), 1.0 / 3.0];
        let grid = grid(&[size]);
        assert!(!grid.is_exact());
        for (units, length) in grid.block(size).into_iter().zip(size) {
            assert!((-1e-9..1e-7).contains(&(grid.length(units) - length)));
        }
    }
}
