//! Replaces a layout's coordinates by their ranks, so that every later comparison is exact.
//!
//! The distinct coordinates along each axis become numbered *lines*, and coordinates within the
//! tolerance of each other share a line. A rectangle is then four line numbers.

use super::StructureError;
use crate::circuit::{AXES, Rect};

/// The left or bottom end of an axis.
pub(super) const LOW: usize = 0;
/// The right or top end.
pub(super) const HIGH: usize = 1;

/// A rectangle: by axis, the numbers of its low and its high line.
pub(super) type Cell = [[usize; 2]; 2];

/// Whether two spans share any length.
pub(super) fn meet(a: [usize; 2], b: [usize; 2]) -> bool {
    a[LOW] < b[HIGH] && b[LOW] < a[HIGH]
}

/// By axis, the distinct coordinates, rising.
#[derive(Debug, Clone)]
pub(super) struct Lines(pub(super) [Vec<f64>; 2]);

impl Lines {
    pub(super) fn snap(
        rects: &[Rect],
        tolerance: f64,
    ) -> Result<(Self, Vec<Cell>), StructureError> {
        let mut cells = vec![Cell::default(); rects.len()];
        let lines = AXES.map(|axis| {
            let ends = |(index, rect): (usize, &Rect)| {
                [(rect.low[axis], index, LOW), (rect.high[axis], index, HIGH)]
            };
            let mut sides: Vec<_> = rects.iter().enumerate().flat_map(ends).collect();
            sides.sort_by(|a, b| a.0.total_cmp(&b.0));
            let groups = sides.chunk_by(|a, b| b.0 - a.0 <= tolerance.max(0.0));
            let line = |(line, group): (usize, &[(f64, usize, usize)])| {
                group.iter().for_each(|&(_, index, end)| cells[index][axis][end] = line);
                group[0].0
            };
            groups.enumerate().map(line).collect()
        });
        let is_degenerate = |(rect, cell): (&Rect, &Cell)| {
            !rect.size().iter().all(|length| length.is_finite())
                || cell.iter().any(|span| span[LOW] >= span[HIGH])
        };
        match rects.iter().zip(&cells).position(is_degenerate) {
            Some(block) => Err(StructureError::Degenerate(block)),
            None if rects.is_empty() => Err(StructureError::Empty),
            None => Ok((Self(lines), cells)),
        }
    }

    pub(super) fn chip(&self) -> Cell {
        self.0.each_ref().map(|lines| [0, lines.len() - 1])
    }

    pub(super) fn rect(&self, cell: Cell) -> Rect {
        let [low, high] = [LOW, HIGH].map(|end| AXES.map(|axis| self.0[axis][cell[axis][end]]));
        Rect { low, high }
    }
}
