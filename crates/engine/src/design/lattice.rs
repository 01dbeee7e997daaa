//! The values that one coordinate of a macro may take: on the manufacturing grid, and with as many
//! signal pins as possible on tracks.
//!
//! A pin on a vertical layer wants its x on one of that layer's tracks, and likewise for y. Tracks
//! repeat, so it is enough to let every pin vote for the places within one period.

use std::collections::BTreeMap;

use crate::circuit::Orientation;
use crate::format::lefdef::{Def, Library, Master, Spot, Tracks};

/// A further layer counts only while the common period stays within so many rows, since a macro
/// could otherwise only move in large steps.
const LONGEST_ROWS: i64 = 2;
/// The most tracks of one pattern in a period.
const MOST_TRACKS: i64 = 256;

/// Some offsets, in order, that repeat with a period.
#[derive(Debug, Clone)]
pub(super) struct Lattice {
    pub(super) period: i64,
    offsets: Vec<i64>,
}

impl Lattice {
    /// The whole numbers that are multiples of `grid`, which may itself be a fraction of a unit.
    pub(super) fn of_grid(grid: f64) -> Self {
        let mut multiples = (1..=1000).map(|count| f64::from(count) * grid);
        let whole = multiples.find(|it| (it - it.round()).abs() < 1e-6).unwrap_or(1.0);
        Self { period: (whole.round() as i64).clamp(1, i32::MAX.into()), offsets: vec![0] }
    }

    pub(super) fn new(
        def: &Def,
        library: &Library,
        (on_grid, row_height): (&Self, i64),
        master: &Master,
        orientation: Orientation,
        axis: usize,
    ) -> Self {
        let mut layers: BTreeMap<&[u8], Vec<f64>> = BTreeMap::new();
        let spot = Spot { corner: [0; 2], orientation };
        for (layer, _, place) in track_pins(def, library, master, spot).filter(|it| it.1 == axis) {
            layers.entry(layer).or_default().push(place);
        }
        let along = || def.tracks.iter().filter(|tracks| tracks.axis == axis);
        // A lattice covers the whole core, so a layer's short patterns must not outvote its long one.
        let length = |tracks: &Tracks| tracks.end - tracks.start;
        let mut longest: BTreeMap<&[u8], i64> = BTreeMap::new();
        for tracks in along() {
            let most = longest.entry(&tracks.layer).or_default();
            *most = length(tracks).max(*most);
        }
        let patterns = along().filter(|tracks| 2 * length(tracks) >= longest[&tracks.layer[..]]);
        let mut patterns: Vec<(&Tracks, &Vec<f64>)> =
            patterns.filter_map(|tracks| Some((tracks, layers.get(&tracks.layer[..])?))).collect();
        patterns.sort_by_key(|(_, pins)| usize::MAX - pins.len());
        let (grid, mut period) = (on_grid.period, None::<i64>);
        patterns.retain(|(tracks, _)| {
            let known = period.unwrap_or(grid);
            let common = (1..=MOST_TRACKS).map(|it| it * tracks.step).find(|it| it % known == 0);
            let is_short = |common: &i64| {
                period.is_none_or(|period| *common <= period.max(LONGEST_ROWS * row_height))
            };
            common.filter(is_short).map(|common| period = Some(common)).is_some()
        });
        let Some(period) = period else { return on_grid.clone() };
        let mut votes: BTreeMap<i64, usize> = BTreeMap::new();
        for (tracks, pins) in patterns {
            for track in (0..MOST_TRACKS.min(period / tracks.step)).map(|it| it * tracks.step) {
                for pin in pins {
                    let steps =
                        (((tracks.start + track) as f64 - pin) / grid as f64).round() as i64;
                    *votes.entry((steps * grid).rem_euclid(period)).or_default() += 1;
                }
            }
        }
        let most = votes.values().copied().max();
        Self {
            period,
            offsets: votes.keys().copied().filter(|it| Some(votes[it]) == most).collect(),
        }
    }

    /// The least value that is at least `value`.
    pub(super) fn above(&self, value: i64) -> i64 {
        let within = value.rem_euclid(self.period);
        let next = self.offsets.get(self.offsets.partition_point(|&offset| offset < within));
        value - within + next.copied().unwrap_or(self.offsets[0] + self.period)
    }

    /// The greatest value that is at most `value`.
    pub(super) fn below(&self, value: i64) -> i64 {
        let within = value.rem_euclid(self.period);
        let count = self.offsets.partition_point(|&offset| offset <= within);
        let last = self.offsets[self.offsets.len() - 1] - self.period;
        value - within + count.checked_sub(1).map_or(last, |index| self.offsets[index])
    }

    pub(super) fn nearest(&self, value: i64) -> i64 {
        let (below, above) = (self.below(value), self.above(value));
        if value - below <= above - value { below } else { above }
    }

    /// The greatest distance between two neighbouring values.
    pub(super) fn pitch(&self) -> i64 {
        self.offsets.iter().map(|&offset| self.above(offset + 1) - offset).max().unwrap_or(1)
    }
}

/// The signal pins of a master at `spot`: each one's layer, the axis along which that layer's
/// tracks follow one another, and the pin's coordinate on that axis.
pub(super) fn track_pins<'a>(
    def: &'a Def,
    library: &'a Library,
    master: &'a Master,
    spot: Spot,
) -> impl Iterator<Item = (&'a [u8], usize, f64)> {
    master.pins.iter().filter(|pin| !pin.is_supply).filter_map(move |pin| {
        let axis = *library.track_axes.get(&pin.layer)?;
        let place = spot.point(def.size(master), pin.access?.map(|it| it * def.units))[axis];
        // Without the noise of the conversion from microns, equal pins round alike.
        (place.abs() < 1e15).then_some((&pin.layer[..], axis, (place * 16.0).round() / 16.0))
    })
}
