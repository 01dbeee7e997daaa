//! How much spacing the core has room for.
//!
//! The macros are packed with all the spacing that is wanted, and then with less and less, until
//! they fit. What the user or the DEF demands is never given up. The packing proves that a legal
//! placement exists, and is the last resort if no search finds one.

use super::fit;
use super::floor::{Body, Floor};
use crate::circuit::Readable;
use crate::format::lefdef::{Bounds, Spot, uncovered};

/// The sixteenths of the default halo that are tried.
const STEPS: [i64; 9] = [16, 12, 8, 6, 4, 3, 2, 1, 0];

/// Sets the spacing of `floor`, and gives a packing with that spacing if it finds one.
pub(super) fn settle(
    floor: &mut Floor,
    may_give_way: bool,
    cell_area: f64,
    notes: &mut Vec<String>,
) -> Option<Vec<Spot>> {
    let wanted = floor.halo;
    let packing = pack(floor, if may_give_way { &STEPS[..] } else { &STEPS[..1] }, cell_area);
    if floor.halo < wanted {
        let [wanted, halo] = [wanted, floor.halo].map(|it| Readable(it as f64 / floor.units));
        notes.push(format!(
            "the default halo of {wanted} µm does not fit the core, so it is {halo} µm; see `halo`"
        ));
    }
    packing
}

fn pack(floor: &mut Floor, steps: &[i64], cell_area: f64) -> Option<Vec<Spot>> {
    let (wanted, has_own_halos) =
        (floor.halo, floor.macros.iter().any(|it| it.entry.halo != [0; 4]));
    for is_on_tracks in [true, false] {
        for (rank, step) in steps.iter().enumerate() {
            for shares_halos in [false, true].into_iter().take(1 + usize::from(has_own_halos)) {
                (floor.is_on_tracks, floor.shares_halos) = (is_on_tracks, shares_halos);
                floor.halo = wanted * step / STEPS[0];
                let Ok(spots) = fit::insert(floor, None) else { continue };
                if rank + 1 == steps.len() || floor.free_area(&floor.bodies(&spots)) >= cell_area {
                    return Some(spots);
                }
            }
        }
    }
    // A search may still succeed, even with the pins on tracks.
    floor.is_on_tracks = true;
    None
}

impl Floor {
    /// The area that these macros, their margins and the walls leave to the cells.
    pub(super) fn free_area(&self, macros: &[Body]) -> f64 {
        let covers = macros.iter().map(|body| body.grown).chain(self.walls());
        uncovered(self.core, covers).into_iter().map(Bounds::area).sum()
    }
}
