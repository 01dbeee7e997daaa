//! Between a floorplan of the circuit and the macros' places in the DEF.

use super::floor::Floor;
use super::obstacles::Cause;
use super::tidy::{Effort, tidy};
use super::{Design, Macros, fit};
use crate::circuit::{AXES, Circuit, Constraint, Floorplan, Orientation, Placement, Readable};
use crate::cost::Problem;
use crate::format::lefdef::Spot;

/// No legal place was found for every macro.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NoRoom(String);

impl Design {
    /// The macros as `floorplan` has them, rounded to whole units. They may not be legal.
    pub fn macros_of(&self, floorplan: &Floorplan) -> Macros {
        Macros(self.wanted(&self.floor, floorplan))
    }

    /// Legal macros near those of `floorplan`, which itself need not be legal.
    pub(crate) fn legal_near(&self, floorplan: &Floorplan, may_turn: bool) -> Option<Macros> {
        let mut floor = self.floor_for(may_turn);
        let wanted = self.wanted(&floor, floorplan);
        let near = |floor: &Floor| {
            fit::snap(floor, &wanted).or_else(|| fit::insert(floor, Some(&wanted)).ok())
        };
        near(&floor).map(Macros).or_else(|| {
            // The tracks are given up only if there is no packing with them.
            floor.is_on_tracks = false;
            self.spare.is_none().then(|| near(&floor).map(Macros))?
        })
    }

    /// The macros packed into a corner, if that succeeds.
    pub(crate) fn packed(&self, may_turn: bool) -> Result<Macros, NoRoom> {
        let floor = self.floor_for(may_turn);
        let spare = self.spare.clone().filter(|_| may_turn);
        spare.map_or_else(|| fit::insert(&floor, None), Ok).map(Macros).map_err(|index| {
            let own = &floor.macros[index];
            let [size, core] = [own.size, floor.core.size()]
                .map(|size| Readable(size.map(|side| side as f64 / floor.units)));
            let master =
                &self.library.masters[self.def.components[own.entry.component].master as usize];
            let is_hemmed = floor.obstacles.iter().any(|it| it.cause == Cause::FixedCell)
                || floor.movable().len() < floor.macros.len();
            let region = self.def.region_of(own.entry);
            let room = match region {
                Some(it) => format!("region `{}`", String::from_utf8_lossy(&it.name)),
                None => format!("the core of {core} µm"),
            };
            let advice = [
                (floor.halo > 0, "a smaller `halo`"),
                (master.turns && !self.options.allow_turns, "`allow-turns`"),
                (is_hemmed && !self.options.free_macros, "`free-macros`"),
                (true, if region.is_some() { "a larger region" } else { "a larger core" }),
            ];
            let advice: Vec<_> = advice.iter().filter(|it| it.0).map(|it| it.1).collect();
            NoRoom(format!(
                "found no legal place for macro `{}` of {size} µm in {room}; try {}",
                own.name,
                advice.join(", or ")
            ))
        })
    }

    /// Why the macros cannot be placed, if one of them has no place even by itself or their area is
    /// more than the core's.
    pub fn lacks_room(&self) -> Option<NoRoom> {
        let floor = &self.floor;
        let grown = |index: &usize| {
            floor.body(*index, Spot::default()).bounds.grown([floor.halo; 4]).area()
        };
        let area: f64 = floor.movable().iter().map(grown).sum();
        let is_too_large = |index: &usize| {
            let own = &floor.macros[*index];
            let sizes = own.orientations.iter().map(|it| it.footprint(own.size));
            sizes.into_iter().all(|size| AXES.iter().any(|&it| size[it] > own.within.size()[it]))
        };
        let is_hopeless = area > floor.core.grown([floor.halo; 4]).area()
            || floor.movable().iter().any(is_too_large);
        if is_hopeless { self.packed(true).err() } else { None }
    }

    /// Closes slivers and pockets, and shortens the wires to the clusters of `floorplan`.
    pub(crate) fn tidied(
        &self,
        Macros(spots): Macros,
        problem: &Problem,
        floorplan: &Floorplan,
        effort: Effort<'_>,
    ) -> Macros {
        let mut floor = self.floor_for(problem.instance().conventions().rotation);
        let is_on_lattice = |index: usize| {
            let Spot { corner, orientation } = spots[index];
            AXES.iter()
                .all(|&it| floor.lattice(index, orientation, it).above(corner[it]) == corner[it])
        };
        floor.is_on_tracks = floor.is_on_tracks && floor.movable().into_iter().all(is_on_lattice);
        Macros(tidy(&floor, spots, (problem, floorplan, &self.blocks), effort))
    }

    fn floor_for(&self, may_turn: bool) -> Floor {
        let mut floor = self.floor.clone();
        floor.macros.iter_mut().filter(|_| !may_turn).for_each(|it| it.orientations.truncate(1));
        floor
    }

    /// The macros of `floorplan`, rounded and in orientations that they may have.
    fn wanted(&self, floor: &Floor, floorplan: &Floorplan) -> Vec<Spot> {
        let spot = |(index, block): (usize, &Option<usize>)| {
            let own = &floor.macros[index];
            let placed = block.and_then(|it| floorplan.blocks.get(it)).copied().unwrap_or_default();
            let likeness = |it: &Orientation| {
                (*it == placed.orientation, it.is_turned() == placed.orientation.is_turned())
            };
            let orientation =
                own.orientations.iter().copied().rev().max_by_key(likeness).unwrap_or_default();
            // A search that failed may have left a block anywhere.
            let limit = f64::from(i32::MAX);
            let corner =
                floor.unscaled(placed.corner).map(|it| it.round().clamp(-limit, limit) as i64);
            own.fixed.unwrap_or(Spot { corner, orientation })
        };
        self.blocks.iter().enumerate().map(spot).collect()
    }

    /// The placement of each macro's block. The macros are the circuit's first blocks.
    pub fn placements(&self, macros: &Macros) -> Vec<Placement> {
        let with_blocks = self.floor.macros.iter().zip(&macros.0).zip(&self.blocks);
        let placement = |size: [i64; 2], spot: Spot| Placement {
            corner: self.floor.rect(spot.bounds(size)).low,
            size: spot.bounds(size).size().map(|side| side as f64 / self.floor.units),
            orientation: spot.orientation,
        };
        with_blocks
            .filter(|it| it.1.is_some())
            .map(|((it, &spot), _)| placement(it.size, spot))
            .collect()
    }

    /// `circuit`, which is the design's under some conventions, with the macros pre-placed.
    pub(crate) fn pinned(&self, mut circuit: Circuit, macros: &Macros) -> Circuit {
        circuit
            .constraints
            .retain(|it| matches!(it, Constraint::KeepOut(_) | Constraint::Halo { .. }));
        for (block, Placement { corner, orientation, .. }) in
            self.placements(macros).into_iter().enumerate()
        {
            circuit.constraints.push(Constraint::PrePlaced { block, corner, orientation });
            circuit.blocks[block].turnable = orientation.is_turned();
        }
        circuit
    }

    /// The circuit without its clusters and nets.
    pub fn macros_alone(&self) -> Circuit {
        let mut circuit = Circuit { nets: Vec::new(), pads: Vec::new(), ..self.circuit.clone() };
        circuit.blocks.truncate(self.blocks.iter().flatten().count());
        circuit
    }
}
