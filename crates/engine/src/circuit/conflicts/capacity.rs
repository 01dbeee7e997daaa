//! Finds a corner, a side or an area that must hold more than it can.

use super::scene::{Conflict, Scene};
use super::spots::Range;
use crate::circuit::{AXES, Constraint, Readable, Rect, RectTree, X, Y};

/// Each side of the chip: the axis across it, the end of that axis, and its name.
const SIDES: [(usize, usize, &str); 4] =
    [(X, 0, "left"), (X, 1, "right"), (Y, 0, "bottom"), (Y, 1, "top")];
/// The most keep-outs whose area is counted. The time is quadratic in this.
const KEEP_OUTS: usize = 1000;
/// The share of an area that is put down to rounding.
const GIVE: f64 = 1e-4;

/// Polygons are exempt, since one may have a notch where the other lies.
pub(super) fn shared_corner(scene: &Scene<'_>) -> Option<Conflict> {
    [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().find_map(|ends| {
        let mut there =
            scene.blocks().filter(|&block| !scene.is_polygon(block)).filter_map(|block| {
                Some([scene.on_side(block, X, ends[X])?, scene.on_side(block, Y, ends[Y])?])
            });
        let both = [there.next()?, there.next()?].concat();
        Some(scene.conflict(both, false, "a corner holds one block"))
    })
}

/// Without an outline, an edge is where the outermost block ends.
pub(super) fn edge_out_of_reach(scene: &Scene<'_>) -> Option<Conflict> {
    SIDES.into_iter().filter(|_| scene.circuit.outline.is_none()).find_map(|(axis, end, side)| {
        let outward = |rect: Rect| [-rect.low[axis], rect.high[axis]][end];
        let certain = |&block: &usize| outward(scene.core(block));
        let outermost = scene.blocks().max_by(|a, b| certain(a).total_cmp(&certain(b)))?;
        let falls_short = |&block: &usize| {
            scene.on_side(block, axis, end).is_some()
                && outward(scene.hull(block)) + scene.give < certain(&outermost)
        };
        let block = scene.blocks().find(falls_short)?;
        let why = format!("{} reaches further to the {side}", scene.name(outermost));
        Some(scene.conflict(
            [block, outermost].into_iter().flat_map(|it| scene.placing(it, false)),
            false,
            why,
        ))
    })
}

pub(super) fn overfull_side(scene: &Scene<'_>) -> Option<Conflict> {
    let outline = scene.circuit.outline?;
    SIDES.into_iter().find_map(|(axis, end, side)| {
        let (along, line) = (1 - axis, [0.0, outline[axis]][end]);
        // What covers a line just inside the side shares it with the blocks on that side.
        let inside = line + [8.0, -8.0][end] * scene.give;
        let covers = |rect: Rect| rect.low[axis] < inside && inside < rect.high[axis];
        let is_there = |&block: &usize| !scene.is_polygon(block) && covers(scene.core(block));
        let blocks: Vec<usize> = scene.blocks().filter(is_there).collect();
        let keep_outs = scene.keep_outs.iter().filter(|it| covers(it.0));
        let spans = keep_outs
            .clone()
            .map(|(it, _)| [it.low[along].max(0.0), it.high[along].min(outline[along])]);
        let length = |block: usize, margins: f64| {
            scene.least(block, |it| {
                it.sizes.least()[along] + margins * (it.halo.0[along] + it.halo.0[2 + along])
            })
        };
        let bare = blocks.iter().map(|&block| length(block, 0.0)).sum::<f64>();
        let free = outline[along] - covered(spans.collect());
        // The first and the last halo may leave the outline.
        let widest =
            |block: &usize| scene.most(*block, |it| it.halo.0[along].max(it.halo.0[2 + along]));
        let grown =
            blocks.iter().map(|&block| length(block, f64::from(!scene.is_pre_placed[block])));
        let grown = grown.sum::<f64>() - 2.0 * blocks.iter().map(widest).fold(0.0, f64::max);
        let give = (2 + scene.keep_outs.len()) as f64 * scene.give;
        let with_halos = bare <= free + give;
        let (needed, free) = if with_halos { (grown, outline[along]) } else { (bare, free) };
        (needed > free + give).then(|| {
            let constraints = blocks.iter().flat_map(|&block| scene.placing(block, with_halos));
            let keep_outs = keep_outs.filter(|_| !with_halos).map(|it| it.1);
            let (needed, free) = (rough(needed), Readable(free));
            let why = format!(
                "the blocks on the {side} edge need a length of about {needed}, and have {free}"
            );
            scene.conflict(constraints.chain(keep_outs), true, why)
        })
    })
}

/// The outline less its keep-outs, and each region less its keep-outs.
pub(super) fn overfull_area(scene: &Scene<'_>) -> Option<Conflict> {
    let keep_outs = RectTree::new(scene.keep_outs.clone());
    let overfull = |room: Rect, blocks: &[usize], is_outline: bool| {
        let needed: f64 =
            blocks.iter().map(|&block| scene.circuit.blocks[block].shape.area()).sum();
        let inside = keep_outs.meeting(room).take(KEEP_OUTS);
        let (parts, indices): (Vec<_>, Vec<_>) =
            inside.map(|(it, index)| (clipped(it, room), index)).unzip();
        let rim = 2.0
            * scene.give
            * (blocks.len() + parts.len()) as f64
            * (room.size()[X] + room.size()[Y]);
        let most = |taken: f64| (1.0 + GIVE) * area(room) - taken + rim.min(0.01 * area(room));
        if needed <= most(parts.iter().copied().map(area).sum()) {
            return None;
        }
        let taken = union_area(&parts);
        (needed > most(taken)).then(|| {
            let confined =
                blocks.iter().filter(|_| !is_outline).flat_map(|&it| scene.placing(it, false));
            let (needed, free) = (Readable(needed), Readable(area(room) - taken));
            let why = format!("the blocks there have an area of {needed}, and {free} is free");
            scene.conflict(confined.chain(indices), is_outline, why)
        })
    };
    let all: Vec<usize> = scene.blocks().collect();
    let in_outline =
        scene.circuit.outline.and_then(|high| overfull(Rect { low: [0.0; 2], high }, &all, true));
    in_outline.or_else(|| {
        let confined = scene.blocks().filter(|&block| scene.placing(block, false).next().is_some());
        let hulls = RectTree::new(confined.map(|block| (scene.hull(block), block)).collect());
        let mut seen = std::collections::HashSet::new();
        scene.circuit.constraints.iter().find_map(|constraint| {
            let Constraint::Region { region, .. } = *constraint else { return None };
            seen.insert([region.low, region.high].map(|it| it.map(f64::to_bits))).then_some(())?;
            let holds = |hull: &Rect| {
                AXES.iter().all(|&i| hull.size()[i] - hull.shared(region)[i] <= 3.0 * scene.give)
            };
            let mut blocks: Vec<usize> =
                hulls.meeting(region).filter(|it| holds(&it.0)).map(|it| it.1).collect();
            blocks.sort_unstable();
            overfull(region, &blocks, false)
        })
    })
}

/// Halos of pre-placed blocks may overlap, and those of polygons overlap themselves.
pub(super) fn overfull_with_halos(scene: &Scene<'_>) -> Option<Conflict> {
    let outline = scene.circuit.outline?;
    let (mut needed, mut widest) = (scene.circuit.block_area(), 0.0_f64);
    for block in scene.blocks().filter(|&it| !scene.is_pre_placed[it] && !scene.is_polygon(it)) {
        widest = widest.max(scene.most(block, |spot| spot.halo.0.into_iter().fold(0.0, f64::max)));
        needed += scene.least(block, |spot| {
            let bare = Rect { low: [0.0; 2], high: spot.sizes.least() };
            area(spot.halo.around(bare)) - area(bare)
        });
    }
    let free = (outline[X] + 2.0 * widest) * (outline[Y] + 2.0 * widest);
    (needed > (1.0 + GIVE) * free).then(|| {
        let is_halo = |it: &(usize, &Constraint)| matches!(it.1, Constraint::Halo { .. });
        let halos = scene.circuit.constraints.iter().enumerate().filter(is_halo).map(|it| it.0);
        let why = format!(
            "with their halos the blocks cover about {}, and have at most {}",
            rough(needed),
            Readable(free)
        );
        scene.conflict(halos, true, why)
    })
}

/// Four digits of a sum whose terms were each made a little smaller.
fn rough(value: f64) -> Readable<f64> {
    Readable(format!("{value:.3e}").parse().unwrap_or(value))
}

fn area(rect: Rect) -> f64 {
    rect.size()[X] * rect.size()[Y]
}

fn clipped(rect: Rect, to: Rect) -> Rect {
    Rect {
        low: AXES.map(|i| rect.low[i].max(to.low[i])),
        high: AXES.map(|i| rect.high[i].min(to.high[i])),
    }
}

/// The length that at least one of `spans` covers.
fn covered(mut spans: Vec<Range>) -> f64 {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let add = |(sum, reach): (f64, f64), [from, to]: Range| {
        (sum + (to - from.max(reach)).max(0.0), reach.max(to))
    };
    spans.into_iter().fold((0.0, f64::NEG_INFINITY), add).0
}

/// The area that at least one of `rects` covers, slab by slab.
fn union_area(rects: &[Rect]) -> f64 {
    let mut cuts: Vec<f64> = rects.iter().flat_map(|it| [it.low[X], it.high[X]]).collect();
    cuts.sort_by(f64::total_cmp);
    let slab = |cut: &[f64]| {
        let across = rects.iter().filter(|it| it.low[X] <= cut[0] && cut[1] <= it.high[X]);
        (cut[1] - cut[0]) * covered(across.map(|it| [it.low[Y], it.high[Y]]).collect())
    };
    cuts.windows(2).map(slab).sum()
}
