//! Whether placed macros are legal, in whole units and without any of the search's code.

use super::floor::{Floor, orientations};
use super::lattice::track_pins;
use super::obstacles::Cause;
use super::waste::Waste;
use super::{Design, Macros};
use crate::check::Verdict;
use crate::circuit::{Readable, X, Y};
use crate::format::lefdef::{Bounds, Spot, def_name, margins, uncovered};

/// What [`Design::check`] found. Only faults make a placement illegal.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The first [`Verdict::MAX_FAULTS`] faults.
    pub faults: Vec<String>,
    /// The least distance between two macros that were checked against each other, in microns.
    pub least_gap: Option<f64>,
    /// The gaps beside halos that are neither closed nor as wide as a channel.
    pub slivers: usize,
    /// The small areas that macros shut off from the rest of the core.
    pub pockets: usize,
    /// The signal pins of the placed macros that miss the tracks of their layer.
    pub pins_off_track: usize,
}

impl Design {
    /// Checks the macros, of which any two must be twice `halo` microns apart.
    ///
    /// A placer cannot mend what is wrong among fixed macros, so that is no fault. But if all are
    /// fixed, the design is itself a placement, and they are checked against each other and the die.
    ///
    /// # Panics
    /// If `macros` belong to another design.
    pub fn check(&self, macros: &Macros, halo: f64) -> Report {
        let (floor, spots) = (&self.floor, &macros.0);
        assert_eq!(spots.len(), floor.macros.len(), "these macros belong to another design");
        let is_given = floor.movable().is_empty();
        // The default halo is for macros that floorlab places.
        let halo = if is_given && self.options.halo.is_none() { 0.0 } else { halo };
        let (mut report, apart) = (Report::default(), 2 * self.def.whole(halo));
        let microns = |length: i64| Readable(length as f64 / floor.units);
        let outlines: Vec<_> =
            floor.macros.iter().zip(spots).map(|(it, at)| at.bounds(it.size)).collect();
        let halos: Vec<_> = (floor.macros.iter().zip(spots).zip(&outlines))
            .map(|((it, spot), outline)| match it.entry.is_halo_soft {
                true => *outline,
                false => outline.grown(margins(it.entry.halo, spot.orientation)),
            })
            .collect();
        let mut least = None::<i64>;
        for (a, own) in floor.macros.iter().enumerate() {
            let alone = self
                .fault_alone(a, spots[a], is_given)
                .map(|cause| format!("`{}` {cause}", own.name));
            report.faults.extend(alone);
            for b in (0..a).filter(|&b| is_given || own.fixed.and(floor.macros[b].fixed).is_none())
            {
                let gap = outlines[a].gap(outlines[b], X).max(outlines[a].gap(outlines[b], Y));
                least = Some(least.map_or(gap, |least| least.min(gap)));
                let cause = if report.faults.len() >= Verdict::MAX_FAULTS {
                    continue;
                } else if gap < 0 {
                    format!("overlap by {} µm", microns(-gap))
                } else if gap < apart {
                    format!("are {} µm apart, and the halo needs {}", microns(gap), microns(apart))
                } else if halos[a].overlaps(outlines[b]) || halos[b].overlaps(outlines[a]) {
                    "are so near that one enters the other's HALO".to_owned()
                } else {
                    continue;
                };
                report
                    .faults
                    .push(format!("`{}` and `{}` {cause}", floor.macros[b].name, own.name));
            }
        }
        report.faults.truncate(Verdict::MAX_FAULTS);
        report.least_gap = least.map(|gap| microns(gap.max(0)).0);
        report.pins_off_track =
            floor.movable().iter().map(|&it| self.off_track(it, spots[it])).sum();
        let mut spaced = floor.clone();
        spaced.halo = apart / 2;
        (report.slivers, report.pockets) = Waste::new(&spaced).count(&spaced.bodies(spots));
        report
    }

    /// What is wrong with one macro's place, whatever the others do.
    fn fault_alone(&self, index: usize, spot: Spot, is_given: bool) -> Option<String> {
        let Floor { macros, die, core, grid, .. } = &self.floor;
        let (own, outline) = (&macros[index], spot.bounds(macros[index].size));
        match own.fixed {
            Some(fixed) if spot != fixed => return Some("is fixed, and has moved".to_owned()),
            Some(_) if is_given && !die.holds(outline) => {
                return Some("is outside the die".to_owned());
            }
            Some(_) => return None,
            None => {}
        }
        let component = self.def.components[own.entry.component];
        let master = &self.library.masters[component.master as usize];
        let is_allowed = orientations(master, self.options.allow_flips, true)
            .contains(&spot.orientation)
            || component.spot.is_some_and(|given| given.orientation == spot.orientation);
        let region = self.def.region_of(own.entry);
        let leaves = |pieces: &[Bounds]| !uncovered(outline, pieces.iter().copied()).is_empty();
        let its_own = Cause::Blockage(Some(own.entry.component));
        let obstacle = (self.floor.obstacles_to(index))
            .find(|it| it.bounds.overlaps(outline) && it.cause != its_own);
        let cause = match obstacle.map(|it| it.cause) {
            _ if !die.holds(outline) => "is outside the die",
            _ if !core.holds(outline) => "is outside the core",
            Some(Cause::Notch) => "is outside the die",
            Some(Cause::Blockage(_)) => "is on a placement blockage",
            Some(Cause::Halo) => "is in the HALO of a pad or a fixed cell",
            Some(Cause::FixedCell) => "is on a fixed cell",
            Some(Cause::Fence(_)) => "is in the fence of others",
            None if region.is_some_and(|it| leaves(&it.pieces)) => "is outside its region",
            None if spot.corner.iter().any(|it| it % grid.period != 0) => {
                "is off the manufacturing grid"
            }
            None if is_allowed => return None,
            None => {
                let name = def_name(spot.orientation);
                return Some(format!(
                    "is {name}, which its SYMMETRY does not allow; see `allow-flips`"
                ));
            }
        };
        Some(cause.to_owned())
    }

    /// The pins of a macro that are further from every track than the grid forces them to be.
    fn off_track(&self, index: usize, spot: Spot) -> usize {
        let component = self.def.components[self.floor.macros[index].entry.component];
        let master = &self.library.masters[component.master as usize];
        let is_off = |&(layer, axis, place): &(&[u8], usize, f64)| {
            let patterns = self.def.tracks.iter().filter(|it| it.axis == axis && it.layer == layer);
            let distances = patterns.map(|tracks| {
                let [start, end, step] =
                    [tracks.start, tracks.end, tracks.step].map(|it| it as f64);
                (place - (start + ((place - start) / step).round() * step).clamp(start, end)).abs()
            });
            distances.reduce(f64::min).is_some_and(|it| 2.0 * it > self.floor.grid.period as f64)
        };
        track_pins(&self.def, &self.library, master, spot).filter(is_off).count()
    }
}
