//! The macros and the room that they have, in whole units: all that placing them must respect.

use std::collections::HashMap;

use super::Options;
use super::lattice::Lattice;
use super::obstacles::{self, Cause, Obstacle};
use crate::circuit::{AXES, Orientation, Point, Rect, X, Y};
use crate::format::lefdef::{Bounds, Def, Library, MacroEntry, Master, Spot, margins, uncovered};

/// The default halo and the default channel, in heights of a row.
const HALO_ROWS: i64 = 4;
const CHANNEL_ROWS: i64 = 4;
/// A design without rows is taken to have so many across its shorter side.
const ROWS_IF_NONE: i64 = 500;
/// So many of the largest obstacles shape the room for cells. A finished design has far more, but
/// those are taps and fill.
const MOST_WALLS: usize = 200;

#[derive(Debug, Clone)]
pub(super) struct Macro {
    pub(super) name: String,
    pub(super) entry: MacroEntry,
    pub(super) size: [i64; 2],
    pub(super) fixed: Option<Spot>,
    /// The orientations that it is tried in, N first.
    pub(super) orientations: Vec<Orientation>,
    /// The core, or its part of the macro's region.
    pub(super) within: Bounds,
    /// Its region, and the fences that lie around all of that.
    pub(super) homes: Vec<usize>,
    /// Its master's place in [`Floor::lattices`].
    kind: usize,
}

/// A macro as placed, or an obstacle.
#[derive(Debug, Clone, Copy)]
pub(super) struct Body {
    pub(super) bounds: Bounds,
    /// The margins that cells stay out of, and the bounds with those.
    pub(super) margins: [i64; 4],
    pub(super) grown: Bounds,
    /// The DEF's hard halo.
    hard: [i64; 4],
    is_macro: bool,
}

impl Body {
    pub(super) fn of_obstacle(bounds: Bounds) -> Self {
        Self { bounds, margins: [0; 4], grown: bounds, hard: [0; 4], is_macro: false }
    }

    /// The least distance to `next`, if that follows along `axis`. A halo may cover an obstacle.
    pub(super) fn distance_to(&self, next: &Self, axis: usize) -> i64 {
        let shared = self.margins[2 + axis] + next.margins[axis];
        let least = shared.max(self.hard[2 + axis]).max(next.hard[axis]);
        if self.is_macro && next.is_macro { least } else { 0 }
    }

    /// How far `next` could come back along `axis`. It is negative if `next` is too near.
    pub(super) fn slack_to(&self, next: &Self, axis: usize) -> i64 {
        next.bounds.low[axis] - self.bounds.high[axis] - self.distance_to(next, axis)
    }

    /// As [`Self::slack_to`], whichever of the two comes first.
    pub(super) fn slack(&self, other: &Self, axis: usize) -> i64 {
        self.slack_to(other, axis).max(other.slack_to(self, axis))
    }

    pub(super) fn clashes(&self, other: &Self) -> bool {
        self.slack(other, X) < 0 && self.slack(other, Y) < 0
    }
}

#[derive(Debug, Clone)]
pub(super) struct Floor {
    pub(super) units: f64,
    pub(super) die: Bounds,
    pub(super) core: Bounds,
    /// The size of a row's site.
    pub(super) site: [i64; 2],
    pub(super) grid: Lattice,
    pub(super) halo: i64,
    pub(super) channel: i64,
    pub(super) macros: Vec<Macro>,
    pub(super) obstacles: Vec<Obstacle>,
    /// Whether the DEF's halos may overlap each other, as DEF allows. Only a tight core needs that.
    pub(super) shares_halos: bool,
    pub(super) is_on_tracks: bool,
    /// For each master, orientation and axis: where the corner puts the pins on tracks.
    lattices: Vec<Vec<[Lattice; 2]>>,
}

impl Floor {
    pub(super) fn new(
        def: &Def,
        library: &Library,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self, String> {
        let die = def.die.iter().copied().reduce(Bounds::joined);
        let die = die.or(def.rows.map(|rows| rows.0)).unwrap_or_default();
        let guess = (die.size()[X].min(die.size()[Y]) / ROWS_IF_NONE).max(1);
        let (rows, site) = def.rows.unwrap_or((die, [guess; 2]));
        let core = rows.within(die).ok_or("the rows lie outside the die")?;
        let length = |given: Option<f64>, rows| given.map_or(rows * site[Y], |it| def.whole(it));
        let mut floor = Self {
            units: def.units,
            die,
            core,
            site,
            grid: Lattice::of_grid(library.grid.unwrap_or(0.0) * def.units),
            halo: length(options.halo, HALO_ROWS),
            channel: length(options.channel, CHANNEL_ROWS),
            macros: Vec::new(),
            obstacles: Vec::new(),
            shares_halos: false,
            is_on_tracks: true,
            lattices: Vec::new(),
        };
        let (mut kinds, mut homes) = (HashMap::new(), HashMap::new());
        for &entry in &def.macros {
            let component = def.components[entry.component];
            let master = &library.masters[component.master as usize];
            if def.size(master).contains(&0) {
                return Err(format!("the LEF gives macro `{}` no SIZE", master.name));
            }
            let kind = *kinds.entry(component.master).or_insert_with(|| {
                let both = |it| {
                    AXES.map(|axis| {
                        Lattice::new(def, library, (&floor.grid, site[Y]), master, it, axis)
                    })
                };
                let all = Orientation::ALL.iter().copied().map(both).collect();
                floor.lattices.push(all);
                floor.lattices.len() - 1
            });
            let region = def.region_of(entry);
            let pieces = region.iter().flat_map(|it| &it.pieces).filter_map(|it| it.within(core));
            let orientations = orientations(master, options.allow_flips, options.allow_turns);
            let is_roomy = |piece: &Bounds| {
                let sizes = orientations.iter().map(|it| it.footprint(def.size(master)));
                sizes.into_iter().any(|size| piece.holds(Bounds::at(piece.low, size)))
            };
            let largest = pieces
                .max_by(|a, b| is_roomy(a).cmp(&is_roomy(b)).then(a.area().total_cmp(&b.area())));
            let is_freed = options.free_macros && !component.is_cover;
            floor.macros.push(Macro {
                name: def.spell(component.name),
                entry,
                size: def.size(master),
                fixed: component.spot.filter(|_| component.is_fixed && !is_freed),
                orientations,
                within: if region.is_some() { largest.unwrap_or_default() } else { core },
                homes: entry.region.map_or_else(Vec::new, |own| {
                    homes.entry(own).or_insert_with(|| homes_of(def, own)).clone()
                }),
                kind,
            });
        }
        floor.obstacles = obstacles::all(def, library, core, options.free_macros, notes);
        Ok(floor)
    }

    /// The macros that are to be placed.
    pub(super) fn movable(&self) -> Vec<usize> {
        (0..self.macros.len()).filter(|&index| self.macros[index].fixed.is_none()).collect()
    }

    /// The obstacles that keep cells out and are more than a cell or two themselves.
    pub(super) fn walls(&self) -> impl Iterator<Item = Bounds> {
        let is_wall = |it: &&Obstacle| match it.cause {
            Cause::Fence(_) => false,
            Cause::FixedCell | Cause::Halo => it.bounds.size()[Y] > 2 * self.site[Y],
            Cause::Notch | Cause::Blockage(_) => true,
        };
        self.obstacles.iter().filter(is_wall).take(MOST_WALLS).map(|it| it.bounds)
    }

    pub(super) fn body(&self, index: usize, spot: Spot) -> Body {
        let Macro { entry, size, .. } = &self.macros[index];
        let own = margins(entry.halo, spot.orientation);
        let hard = if entry.is_halo_soft { [0; 4] } else { own };
        let kept = if self.shares_halos { hard.map(|side| side / 2) } else { own };
        let margins = kept.map(|side| side.max(self.halo));
        let bounds = spot.bounds(*size);
        Body { bounds, margins, grown: bounds.grown(margins), hard, is_macro: true }
    }

    pub(super) fn bodies(&self, spots: &[Spot]) -> Vec<Body> {
        spots.iter().enumerate().map(|(index, &spot)| self.body(index, spot)).collect()
    }

    /// The obstacles to one macro, which the fences around its region are not.
    pub(super) fn obstacles_to(&self, index: usize) -> impl Iterator<Item = &Obstacle> {
        let homes = &self.macros[index].homes;
        self.obstacles
            .iter()
            .filter(move |it| !matches!(it.cause, Cause::Fence(it) if homes.contains(&it)))
    }

    /// The values that a coordinate of a macro's corner may take.
    pub(super) fn lattice(&self, index: usize, orientation: Orientation, axis: usize) -> &Lattice {
        let on_tracks = &self.lattices[self.macros[index].kind][orientation as usize][axis];
        if self.is_on_tracks { on_tracks } else { &self.grid }
    }

    /// The least and the greatest of those that keep it within its room.
    pub(super) fn range(&self, index: usize, orientation: Orientation, axis: usize) -> [i64; 2] {
        let Macro { within, size, .. } = &self.macros[index];
        let (lattice, size) =
            (self.lattice(index, orientation, axis), orientation.footprint(*size));
        [lattice.above(within.low[axis]), lattice.below(within.high[axis] - size[axis])]
    }

    /// A point of the DEF in the circuit's coordinates.
    pub(super) fn point(&self, point: Point) -> Point {
        AXES.map(|axis| (point[axis] - self.core.low[axis] as f64) / self.units)
    }

    pub(super) fn rect(&self, Bounds { low, high }: Bounds) -> Rect {
        let [low, high] = [low, high].map(|corner| self.point(corner.map(|it| it as f64)));
        Rect { low, high }
    }

    /// A point of the circuit in the DEF's coordinates.
    pub(super) fn unscaled(&self, point: Point) -> Point {
        AXES.map(|axis| point[axis] * self.units + self.core.low[axis] as f64)
    }
}

/// The region `own`, and the fences that lie around all of it.
fn homes_of(def: &Def, own: usize) -> Vec<usize> {
    let is_around = |&other: &usize| {
        let covers = || def.regions[other].pieces.iter().copied();
        let mut pieces = def.regions[own].pieces.iter();
        def.regions[other].is_fence && pieces.all(|&piece| uncovered(piece, covers()).is_empty())
    };
    (0..def.regions.len()).filter(|it| *it == own || is_around(it)).collect()
}

/// The orientations that a master's SYMMETRY allows, with quarter turns only if they are wanted.
pub(super) fn orientations(master: &Master, flips: bool, turns: bool) -> Vec<Orientation> {
    let mirrors = master.mirrors.map(|may| may || flips);
    let is_allowed = |orientation: &Orientation| {
        let [x, y] = orientation.apply([1, 1]);
        if master.turns && turns {
            // Quarter turns and one mirror make all eight.
            mirrors.contains(&true) || !orientation.name().starts_with('F')
        } else {
            !orientation.is_turned() && (x > 0 || mirrors[X]) && (y > 0 || mirrors[Y])
        }
    };
    Orientation::ALL.iter().copied().filter(is_allowed).collect()
}
