//! Rows of blocks: the start that every representation can take.

use crate::anneal::forms::Forms;
use crate::circuit::{Point, Shape, Size, X, Y};

/// Rows from the bottom up, as wide as `frame`, that keep the blocks in the order of their
/// targets. Blocks lie flat, and soft ones take the height of their row.
pub(super) fn rows(forms: &mut Forms<'_>, frame: Size, targets: &[Point]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..targets.len()).collect();
    order.sort_by(|&a, &b| targets[a][Y].total_cmp(&targets[b][Y]));
    let height = (frame[X] * frame[Y] / targets.len() as f64).sqrt();
    let mut rows = Vec::new();
    let (mut row, mut width) = (Vec::new(), 0.0);
    for block in order {
        let form = match forms.circuit[block].shape {
            Shape::Soft { area, .. } => forms.with_width(block, area / height),
            // Polygons stay upright, as representations first see them.
            Shape::Rectilinear(_) => forms.all()[block],
            _ => forms.nearest(block, [2.0, 1.0]),
        };
        forms.set(block, form);
        let form = forms.all()[block];
        if !row.is_empty() && width + form.size[X] / 2.0 > frame[X] * (1.0 + 1e-9) {
            rows.push(std::mem::take(&mut row));
            width = 0.0;
        }
        width += form.size[X];
        row.push(block);
    }
    rows.push(row);
    for row in &mut rows {
        row.sort_by(|&a, &b| targets[a][X].total_cmp(&targets[b][X]));
    }
    rows
}
