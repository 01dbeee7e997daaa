//! Measures how each representation's packing time grows with the number of blocks. It times an
//! exchange, a packing and the undo, and fits an exponent to the times.

use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Blocks, Bound, Packed, Packing, Representation};

use super::Subject;
use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

const BLOCK_COUNTS: [usize; 10] = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];
/// The exponent is fitted from this many blocks up, because fixed costs hide the growth below.
const GROWTH_FROM: usize = 100;
/// Each time is the median of this many, which a busy machine disturbs less than a mean.
const SAMPLES: usize = 5;

/// The CPU seconds of one exchange, packing and undo, measured for about `budget` seconds. None
/// if `R` doesn't take so many blocks.
pub(super) fn seconds<R: Representation>(count: usize, budget: f64) -> Result<Option<f64>> {
    if count > R::MAX_BLOCKS {
        return Ok(None);
    }
    let mut rng = Rng::new(1);
    let sizes = (0..count).map(|_| [(); 2].map(|()| 10 + rng.below(40) as i32));
    let (blocks, mut packing) = (Blocks::new(sizes.collect()), Packing::new(count));
    let order: Vec<_> = (0..count).collect();
    let rows: Vec<_> = order.chunks(count.isqrt()).map(<[_]>::to_vec).collect();
    let mut state = R::from_rows(&rows, &blocks);
    // Plain rows would be easier than the states that a search meets.
    for _ in 0..(count / 4).min(250) {
        state.perturb(&mut rng);
        state.accept();
    }
    state.pack(&blocks, &Bound::NONE, &mut packing);
    state.accept();

    let mut all_packed = true;
    let mut times = [(); SAMPLES].map(|()| {
        let (stopwatch, batch, mut done) = (Stopwatch::start(), 1 + 10_000 / count, 0);
        loop {
            for _ in 0..batch {
                let a = rng.below(count);
                state.exchange(a, rng.below_except(count, a));
                all_packed &= state.pack(&blocks, &Bound::NONE, &mut packing) == Packed::Done;
                state.undo();
            }
            done += batch;
            let spent = stopwatch.seconds();
            if spent * SAMPLES as f64 >= budget {
                break spent / done as f64;
            }
        }
    });
    if !all_packed {
        return Err(Error::failure(format!("`{}` did not pack {count} blocks", R::NAME)));
    }
    times.sort_by(f64::total_cmp);
    Ok(Some(times[SAMPLES / 2]))
}

/// The least-squares slope of log time against log n.
fn exponent(times: &[(usize, f64)]) -> f64 {
    let logs = times.iter().map(|&(count, time)| ((count as f64).ln(), time.ln()));
    let mean = logs.clone().map(|(count, _)| count).sum::<f64>() / times.len() as f64;
    let spread: f64 = logs.clone().map(|(count, _)| (count - mean).powi(2)).sum();
    logs.map(|(count, time)| (count - mean) * time).sum::<f64>() / spread
}

pub(super) fn table(subjects: &[Subject], quick: bool) -> Result<Table> {
    let (counts, budget) =
        if quick { (&BLOCK_COUNTS[..7], 0.005) } else { (&BLOCK_COUNTS[..], 0.05) };
    let mut table = Table::new("census-decoding", "Decode time in CPU microseconds");
    table.columns(["representation"]).group("blocks", counts).columns(["exponent"]);
    for subject in subjects {
        let (mut cells, mut large) = (vec![Cell::text(subject.name)], Vec::new());
        for &count in counts {
            let time = (subject.time)(count, budget)?;
            cells.push(Cell::significant(time.map(|seconds| seconds * 1e6), 3));
            large.extend(time.filter(|_| count >= GROWTH_FROM).map(|time| (count, time)));
        }
        cells.push(Cell::number(exponent(&large), 2));
        table.row(cells);
    }
    table.note(format!(
        "One exchange of two blocks, a full packing and the undo, on blocks of one footprint each. \
         The exponent is that of n, fitted from {GROWTH_FROM} blocks up. A dash is beyond the \
         representation's limit."
    ));
    table.note(
        "Published in the handbook: O(n log log n) for the sequence pair, O(n^2) for a BSG of n x n \
         rooms, O(n) for the trees and mosaics. The BSG here has O(n) rooms.",
    );
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_law_has_exponent_two() {
        assert!((exponent(&[(10, 3.0), (20, 12.0), (100, 300.0)]) - 2.0).abs() < 1e-9);
    }
}
