//! A placement read off as rows, which every representation can start from.

use crate::circuit::{X, Y};
use crate::representation::{GridPoint, GridSize};

/// Rows from the bottom up, each about as long as the placement is wide. Blocks keep the order of
/// their centres, both from row to row and within a row.
pub(crate) fn of(corners: &[GridPoint], sizes: &[GridSize]) -> Vec<Vec<usize>> {
    let centre = |block: usize, axis: usize| {
        2 * i64::from(corners[block][axis]) + i64::from(sizes[block][axis])
    };
    let left = corners.iter().map(|corner| corner[X]).min().unwrap_or(0);
    let right = corners.iter().zip(sizes).map(|(corner, size)| corner[X] + size[X]).max();
    let mut rising: Vec<usize> = (0..corners.len()).collect();
    rising.sort_by_key(|&block| centre(block, Y));
    let (mut rows, mut room) = (Vec::<Vec<usize>>::new(), 0);
    for block in rising {
        match rows.last_mut().filter(|_| sizes[block][X] / 2 < room) {
            Some(row) => row.push(block),
            None => {
                rows.push(vec![block]);
                room = right.unwrap_or(0) - left;
            }
        }
        room -= sizes[block][X];
    }
    rows.iter_mut().for_each(|row| row.sort_by_key(|&block| centre(block, X)));
    rows
}
