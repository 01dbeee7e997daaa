//! Sizes the rooms of a mosaic by solving a resistor network (Brooks, Smith, Stone and Tutte).
//!
//! A horizontal wall is a node and its height a voltage. A room is a resistor that carries its
//! width as current, so its aspect is its conductance. Kirchhoff's current law says that the rooms
//! under a wall are together as wide as those over it.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::QDLDLFactorisation;

use super::{Mosaic, PolarGraph, StructureError};
use crate::circuit::{Rect, X, Y};

/// A room lower than this share of the chip's height counts as having vanished.
const LEAST_HEIGHT: f64 = 1e-12;

impl Mosaic {
    /// Finds the rooms of these `aspects` (width over height) that tile a chip of this `area`
    /// without waste, with its corner at the origin. There is at most one such tiling, and it
    /// decides the rooms' areas and the chip's aspect. To size blocks of given areas, use a sizer
    /// instead.
    ///
    /// # Errors
    /// If there is no such tiling. A slicing mosaic always has one, but the centre of a pinwheel
    /// can vanish or turn inside out. It is also an error unless each room has an aspect, and the
    /// aspects and the area are positive and finite.
    pub fn size(&self, aspects: &[f64], area: f64) -> Result<Vec<Rect>, StructureError> {
        let is_usable = |value: &f64| value.is_finite() && *value > 0.0;
        if aspects.len() != self.rooms().len() || !aspects.iter().chain([&area]).all(is_usable) {
            return Err(StructureError::Aspects);
        }
        let graphs = self.polar_graphs();
        let ys = voltages(&graphs[Y], aspects).ok_or(StructureError::Aspects)?;
        let height = ys[graphs[Y].walls - 1];
        let heights: Vec<f64> =
            graphs[Y].edges.iter().map(|&[low, high]| ys[high] - ys[low]).collect();
        if let Some(room) = heights.iter().position(|&own| own <= LEAST_HEIGHT * height) {
            return Err(StructureError::Reversed(room));
        }
        // By duality every path between two vertical walls is equally long.
        let mut xs = vec![0.0; graphs[X].walls];
        let mut rooms = Vec::from_iter(0..aspects.len());
        rooms.sort_by_key(|&room| graphs[X].edges[room]);
        for room in rooms {
            let [left, right] = graphs[X].edges[room];
            xs[right] = xs[left] + aspects[room] * heights[room];
        }
        let scale = (area / height).sqrt();
        let rect = |(across, up): (&[usize; 2], &[usize; 2])| {
            let [low, high] = [0, 1].map(|end| [xs[across[end]] * scale, ys[up[end]] * scale]);
            Rect { low, high }
        };
        Ok(graphs[X].edges.iter().zip(&graphs[Y].edges).map(rect).collect())
    }
}

/// Each wall's voltage when a unit current flows from the last wall to the first, which is ground.
fn voltages(graph: &PolarGraph, conductances: &[f64]) -> Option<Vec<f64>> {
    let unknowns = graph.walls - 1;
    let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (&[low, high], &conductance) in graph.edges.iter().zip(conductances) {
        let upper_triangle = [(low, low, 1.0), (high, high, 1.0), (low, high, -1.0)];
        for (row, column, sign) in upper_triangle.into_iter().filter(|entry| entry.0 > 0) {
            rows.push(row - 1);
            columns.push(column - 1);
            values.push(sign * conductance);
        }
    }
    let laplacian = CscMatrix::new_from_triplets(unknowns, unknowns, rows, columns, values);
    let mut voltages = vec![0.0; graph.walls];
    voltages[unknowns] = 1.0;
    QDLDLFactorisation::new(&laplacian, None).ok()?.solve(&mut voltages[1..]);
    voltages.iter().all(|voltage| voltage.is_finite()).then_some(voltages)
}
