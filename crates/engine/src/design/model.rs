//! The circuit that stands for a design: its blocks and constraints.

use super::cluster::Clusters;
use super::floor::{Body, Floor};
use super::obstacles::{Cause, Obstacle};
use super::wiring::{self, Names};
use crate::circuit::{
    AXES, AspectRange, Block, Circuit, Constraint, Conventions, Halo, Instance, Orientation,
    Readable, Shape, X, Y,
};
use crate::cost::{Objective, Problem, Weights};
use crate::format::lefdef::{Def, Library, Spot, uncovered};

/// A cluster has the area that its cells take at this density.
const DENSITY: f64 = 0.8;
/// Cells flow around macros and rectangles do not, so clusters take at most this share of the room.
const MOST_OF_ROOM: f64 = 0.7;
const MOST_HALVINGS: usize = 8;
const ASPECT: AspectRange = AspectRange { min: 0.25, max: 4.0 };

/// The circuit, and each macro's block in it.
pub(super) fn circuit(
    def: &Def,
    library: &Library,
    floor: &Floor,
    clusters: &Clusters,
    notes: &mut Vec<String>,
) -> (Circuit, Vec<Option<usize>>) {
    let (mut circuit, mut names) = (Circuit::default(), Names::default());
    circuit.outline = Some(floor.rect(floor.core).high);
    let blocks = add_macros(&mut circuit, floor, &mut names);
    add_keep_outs(&mut circuit, floor, &blocks);
    let (first_cluster, wanted) = (circuit.blocks.len(), clusters.list.len());
    add_clusters(&mut circuit, floor, clusters, &mut names, notes);
    let without = Clusters { of_component: vec![None; def.components.len()], list: Vec::new() };
    let clusters = if shrink_clusters(&mut circuit, first_cluster) { clusters } else { &without };
    wiring::add_nets(&mut circuit, def, library, floor, (&blocks, clusters), &mut names, notes);
    notes.extend(misplaced(floor, &blocks));
    let (macros, movable) = (floor.macros.len(), floor.movable().len());
    notes.extend(match (macros, movable) {
        (0, _) => Some("there are no macros to place: no master has CLASS BLOCK".to_owned()),
        (_, 0) => Some("every macro is fixed, so none is placed; see `free-macros`".to_owned()),
        _ if clusters.list.len() < wanted => {
            Some("there is no room for clusters, so the standard cells are left out".to_owned())
        }
        _ if circuit.nets.is_empty() => {
            Some("there are no nets, so the macros are packed without regard to wires".to_owned())
        }
        _ if clusters.list.is_empty() => {
            Some("there are no standard cells to place, so no room is kept for any".to_owned())
        }
        _ => None,
    });
    (circuit, blocks)
}

/// A fixed macro gets a block only if it lies in the core and on nothing else.
fn add_macros(circuit: &mut Circuit, floor: &Floor, names: &mut Names) -> Vec<Option<usize>> {
    let microns = |length: i64| length as f64 / floor.units;
    let mut taken: Vec<_> = floor.walls().collect();
    let add = |index: usize| {
        let (it, block) = (&floor.macros[index], circuit.blocks.len());
        let constraints = &mut circuit.constraints;
        if let Some(spot @ Spot { orientation, .. }) = it.fixed {
            let body = floor.body(index, spot);
            if !floor.core.holds(body.bounds) || taken.iter().any(|it| it.overlaps(body.bounds)) {
                return None;
            }
            taken.push(body.bounds);
            let corner = floor.rect(body.bounds).low;
            constraints.push(Constraint::PrePlaced { block, corner, orientation });
        }
        let mut new = Block::new(names.unique(it.name.clone()), Shape::Hard(it.size.map(microns)));
        new.turnable = match it.fixed {
            Some(spot) => spot.orientation.is_turned(),
            None => it.orientations.iter().any(|it| it.is_turned()),
        };
        for (axis, mirrored) in AXES.into_iter().zip([Orientation::FN, Orientation::FS]) {
            if it.fixed.is_none() && !new.turnable && !it.orientations.contains(&mirrored) {
                constraints.push(Constraint::Unmirrored { block, axis });
            }
        }
        let margins = floor.body(index, Spot::default()).margins;
        if margins != [0; 4] {
            constraints.push(Constraint::Halo { block, halo: Halo(margins.map(microns)) });
        }
        if it.fixed.is_none() && it.within != floor.core && it.within.area() > 0.0 {
            constraints.push(Constraint::Region { block, region: floor.rect(it.within) });
        }
        circuit.blocks.push(new);
        Some(block)
    };
    (0..floor.macros.len()).map(add).collect()
}

/// Names a fixed macro that leaves the die or overlaps another. Such a one has no block.
fn misplaced(floor: &Floor, blocks: &[Option<usize>]) -> Option<String> {
    let fixed = || {
        floor
            .macros
            .iter()
            .zip(blocks)
            .filter_map(|(it, block)| Some((it, it.fixed?.bounds(it.size), block)))
    };
    fixed().filter(|(.., block)| block.is_none()).find_map(|(own, bounds, _)| {
        match fixed().find(|(other, theirs, _)| other.name != own.name && theirs.overlaps(bounds)) {
            Some((other, ..)) => {
                Some(format!("fixed macros `{}` and `{}` overlap", other.name, own.name))
            }
            None => (!floor.die.holds(bounds))
                .then(|| format!("fixed macro `{}` leaves the die", own.name)),
        }
    })
}

fn add_keep_outs(circuit: &mut Circuit, floor: &Floor, blocks: &[Option<usize>]) {
    let has_no_macro = |region| floor.macros.iter().all(|it| !it.homes.contains(&region));
    let is_closed = |it: &&Obstacle| matches!(it.cause, Cause::Fence(it) if has_no_macro(it));
    let fences = floor.obstacles.iter().filter(is_closed).map(|it| it.bounds);
    let (mut areas, mut pre_placed): (Vec<_>, _) = (floor.walls().chain(fences).collect(), vec![]);
    for (index, block) in blocks.iter().enumerate() {
        let Some(body) = floor.macros[index].fixed.map(|it| floor.body(index, it)) else {
            continue;
        };
        match block {
            Some(_) => pre_placed.push(body.bounds),
            // A halo may cover a keep-out, so this one includes the neighbour's.
            None => areas.extend(body.grown.grown([floor.halo; 4]).within(floor.core)),
        }
    }
    // No block may lie in a keep-out, not even a pre-placed one.
    let pieces = areas.into_iter().flat_map(|area| uncovered(area, pre_placed.iter().copied()));
    circuit.constraints.extend(pieces.map(|piece| Constraint::KeepOut(floor.rect(piece))));
}

/// Shrinks the clusters for as long as they plainly cannot be placed. If that does not help, it takes
/// them out and gives false, so that they never keep the macros from being placed.
fn shrink_clusters(circuit: &mut Circuit, first: usize) -> bool {
    for _ in 0..MOST_HALVINGS {
        let instance = Instance::new(circuit.clone(), Conventions::default());
        if instance.is_ok_and(|it| Problem::new(it, Objective::Area, Weights::default()).is_ok()) {
            return true;
        }
        for block in &mut circuit.blocks[first..] {
            block.shape = Shape::Soft { area: block.shape.area() / 2.0, aspect: ASPECT };
        }
    }
    // A circuit needs some block.
    if first > 0 {
        circuit.blocks.truncate(first);
    }
    first == 0
}

fn add_clusters(
    circuit: &mut Circuit,
    floor: &Floor,
    clusters: &Clusters,
    names: &mut Names,
    notes: &mut Vec<String>,
) {
    let macros = floor.macros.iter().enumerate();
    let bodies = macros.map(|(index, it)| (it, floor.body(index, it.fixed.unwrap_or_default())));
    let (fixed, movable): (Vec<_>, Vec<_>) = bodies.partition(|(it, _)| it.fixed.is_some());
    let free = floor.free_area(&fixed.into_iter().map(|it| it.1).collect::<Vec<Body>>());
    let left = |area: fn(&Body) -> f64| free - movable.iter().map(|it| area(&it.1)).sum::<f64>();
    let cells: f64 = clusters.list.iter().map(|cluster| cluster.0).sum();
    let square = floor.units * floor.units;
    if cells > left(|body| body.bounds.area()).max(0.0) {
        let [cells, left] =
            [cells, left(|body| body.bounds.area()).max(0.0)].map(|it| Readable(it / square));
        notes
            .push(format!("the cells need {cells} µm², but the macros leave them only {left} µm²"));
    }
    let scale = (MOST_OF_ROOM * left(|body| body.grown.area()) / cells).clamp(1e-3, 1.0 / DENSITY);
    let side = floor.core.size()[X].min(floor.core.size()[Y]) as f64;
    for (index, (area, module)) in clusters.list.iter().enumerate() {
        let divider = if module.is_empty() { "" } else { "/" };
        let name = names.unique(format!("{module}{divider}cells{index}"));
        let area = (area * scale).min(side * side) / square;
        circuit.blocks.push(Block::new(name, Shape::Soft { area, aspect: ASPECT }));
    }
}
