//! What macros must stay off, other than each other.

use std::collections::BTreeMap;

use crate::circuit::AXES;
use crate::format::lefdef::{Bounds, Class, Def, End, Library, margins, uncovered};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A corner that a polygonal die leaves out.
    Notch,
    /// With the macro that it belongs to, as a component.
    Blockage(Option<usize>),
    FixedCell,
    /// The margin of a pad or a fixed cell.
    Halo,
    /// A region that is for its own members alone.
    Fence(usize),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Obstacle {
    pub(super) bounds: Bounds,
    pub(super) cause: Cause,
}

/// All obstacles in the core, the largest first.
pub(super) fn all(
    def: &Def,
    library: &Library,
    core: Bounds,
    frees_macros: bool,
    notes: &mut Vec<String>,
) -> Vec<Obstacle> {
    let mut is_freed = vec![false; def.components.len()];
    for (index, component) in def.components.iter().enumerate().filter(|_| frees_macros) {
        let class = library.masters[component.master as usize].class;
        is_freed[index] = component.is_fixed
            && !component.is_cover
            && matches!(class, Class::Block | Class::Cell);
    }
    for end in def.wiring().flatten().filter(|_| frees_macros) {
        if let End::Component(index, _) = *end {
            let master = def.components[index as usize].master;
            is_freed[index as usize] &= library.masters[master as usize].class == Class::Block;
        }
    }
    if is_freed.contains(&true) {
        notes.push(
            "fixed macros are free, so cut rows, taps, fill, blockages and routing that were shaped \
             around them go stale; they are kept as they are, and must be made again"
                .to_owned(),
        );
    }
    let staying = |index: usize| {
        let component = def.components[index];
        let master = &library.masters[component.master as usize];
        let stays =
            master.class == Class::Pad || (master.class == Class::Cell && component.is_fixed);
        component
            .spot
            .filter(|_| stays && !is_freed[index])
            .map(|it| (it, it.bounds(def.size(master))))
    };
    let cells = (0..def.components.len()).filter_map(staying).map(|(_, bounds)| bounds);
    let halos = def.halos.iter().filter_map(|&(index, halo)| {
        staying(index).map(|(spot, bounds)| bounds.grown(margins(halo, spot.orientation)))
    });
    let mut blockages = BTreeMap::<_, Vec<_>>::new();
    for &(bounds, owner) in def.blockages.iter().filter(|it| it.1.is_none_or(|it| !is_freed[it])) {
        let is_macro =
            |&it: &usize| def.macros.binary_search_by_key(&it, |it| it.component).is_ok();
        blockages.entry(owner.filter(is_macro)).or_default().push(bounds);
    }
    if blockages.keys().flatten().any(|&owner| !def.components[owner].is_fixed) {
        notes.push("blockages that belong to a macro stay where they are when it moves".to_owned());
    }
    let frame = if def.die.is_empty() { Bounds::default() } else { core };
    let mut kinds = vec![(Cause::Notch, uncovered(frame, def.die.iter().copied()))];
    kinds.extend(blockages.into_iter().map(|(owner, pieces)| (Cause::Blockage(owner), pieces)));
    kinds.extend([(Cause::FixedCell, cells.collect()), (Cause::Halo, halos.collect())]);
    let fences = def.regions.iter().enumerate().filter(|(_, region)| region.is_fence);
    kinds.extend(fences.map(|(index, region)| (Cause::Fence(index), region.pieces.clone())));
    let mut obstacles = Vec::new();
    for (cause, pieces) in kinds {
        let inside = pieces.into_iter().filter_map(|piece| piece.within(core)).collect();
        obstacles.extend(merged(inside).into_iter().map(|bounds| Obstacle { bounds, cause }));
    }
    obstacles.sort_by(|a, b| b.bounds.area().total_cmp(&a.bounds.area()));
    obstacles
}

/// Joins rectangles that lie in a line and touch, such as a column of end caps.
fn merged(mut pieces: Vec<Bounds>) -> Vec<Bounds> {
    for axis in AXES {
        let line = |piece: &Bounds| (piece.low[1 - axis], piece.high[1 - axis]);
        pieces.sort_unstable_by_key(|piece| (line(piece), piece.low[axis], piece.high[axis]));
        pieces.dedup_by(|next, kept| {
            let joins = line(next) == line(kept) && next.low[axis] <= kept.high[axis];
            *kept = if joins { kept.joined(*next) } else { *kept };
            joins
        });
    }
    pieces
}
