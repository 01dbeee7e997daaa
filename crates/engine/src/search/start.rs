//! The floorplan that a search starts from.

use super::Job;
use super::forms::Forms;
use crate::circuit::{Size, X, Y};
use crate::cost::Pull;
use crate::random::Rng;

/// The chip that the start aims at: the outline's shape, or a square, with room to spare.
pub(super) fn frame(job: &Job<'_>) -> Size {
    let instance = job.problem.instance();
    let area = instance.circuit().block_area() * 1.05;
    let aspect = instance.outline().map_or(1.0, |outline| outline[X] / outline[Y]);
    [(area * aspect).sqrt(), (area / aspect).sqrt()]
}

/// Rows of blocks from the bottom up.
pub(super) fn rows(
    job: &Job<'_>,
    forms: &mut Forms<'_>,
    _pull: Option<&mut Pull>,
    rng: &mut Rng,
) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..forms.all().len()).collect();
    rng.shuffle(&mut order);
    let mut rows: Vec<Vec<usize>> = Vec::new();
    let (limit, mut width) = (frame(job)[X], f64::INFINITY);
    for block in order {
        let own = forms.all()[block].size[X];
        if width + own / 2.0 > limit {
            rows.push(Vec::new());
            width = 0.0;
        }
        width += own;
        rows.last_mut().into_iter().for_each(|row| row.push(block));
    }
    rows
}
