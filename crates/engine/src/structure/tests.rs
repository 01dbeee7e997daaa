//! Tests classes, mosaics, stitching and sizing on known layouts and on random packings.

use super::*;
use crate::circuit::{AXES, X, Y};
use crate::grid::{Bound, Packing};
use crate::random::Rng;
use crate::representation::{Blocks, Lcg, Representation};

/// Left, bottom, right and top.
fn rects<const N: usize>(sides: [[i32; 4]; N]) -> Vec<Rect> {
    let rect =
        |[left, bottom, right, top]: [f64; 4]| Rect { low: [left, bottom], high: [right, top] };
    sides.map(|sides| rect(sides.map(f64::from))).to_vec()
}

fn layout(blocks: &[Rect]) -> Layout {
    Layout::new(blocks, 1e-9).unwrap()
}

fn pinwheel() -> Vec<Rect> {
    rects([[0, 0, 3, 2], [3, 0, 5, 3], [2, 3, 5, 5], [0, 2, 2, 5], [2, 2, 3, 3]])
}

/// A random packing with short sides, so that many coincide.
fn packing(count: usize, longest: usize, rng: &mut Rng) -> Vec<Rect> {
    let blocks =
        Blocks::new((0..count).map(|_| AXES.map(|_| 1 + rng.below(longest) as i32)).collect());
    let (mut lcg, mut packing) =
        (Lcg::from_rows(&[(0..count).collect()], &blocks), Packing::new(count));
    for _ in 0..20 * count {
        lcg.perturb(rng);
    }
    lcg.pack(&blocks, &Bound::NONE, &mut packing);
    let rect = |(corner, size): (&[i32; 2], &[i32; 2])| Rect {
        low: corner.map(f64::from),
        high: AXES.map(|axis| f64::from(corner[axis] + size[axis])),
    };
    packing.corners.iter().zip(blocks.sizes()).map(rect).collect()
}

fn area(rect: &Rect) -> f64 {
    rect.size()[X] * rect.size()[Y]
}

/// The length that two rectangles share along `axis`; negative for a gap.
fn shared(a: &Rect, b: &Rect, axis: usize) -> f64 {
    a.high[axis].min(b.high[axis]) - a.low[axis].max(b.low[axis])
}

fn assert_tiling(tiles: &[Rect]) {
    let chip = Rect::around(tiles.iter().flat_map(|tile| [tile.low, tile.high])).unwrap();
    assert!((tiles.iter().map(area).sum::<f64>() / area(&chip) - 1.0).abs() < 1e-9);
    for (index, a) in tiles.iter().enumerate() {
        assert!(tiles[..index].iter().all(|b| AXES.iter().any(|&axis| shared(a, b, axis) < 1e-9)));
    }
}

#[test]
fn each_class_has_an_example() {
    let class = |blocks: &[Rect]| layout(blocks).class();
    assert_eq!(class(&rects([[0, 0, 1, 1]])), Class::Slicing);
    assert_eq!(class(&rects([[0, 0, 2, 1], [0, 2, 1, 3], [3, 1, 4, 5]])), Class::Slicing);
    assert_eq!(class(&pinwheel()), Class::Mosaic);
    assert_eq!(class(&pinwheel()[..4]), Class::LeftBottomCompact);
    let floating = rects([[0, 0, 3, 2], [3, 0, 5, 3], [2, 4, 5, 5], [0, 2, 2, 5]]);
    assert_eq!(class(&floating), Class::General);
}

#[test]
fn bad_blocks_are_refused_and_rounding_is_not() {
    let error = |blocks: &[Rect], tolerance| Layout::new(blocks, tolerance).err();
    assert_eq!(error(&[], 0.0), Some(StructureError::Empty));
    assert_eq!(
        error(&rects([[0, 0, 1, 1], [2, 0, 2, 1]]), 0.0),
        Some(StructureError::Degenerate(1))
    );
    let mut blocks = pinwheel();
    blocks[4].high[X] += 1e-7;
    assert_eq!(error(&blocks, 0.0), Some(StructureError::Overlap(1, 4)));
    assert_eq!(error(&blocks, 1e-6), None);
    blocks[2].low[Y] = f64::NAN;
    assert_eq!(error(&blocks, 1e-6), Some(StructureError::Degenerate(2)));
}

#[test]
fn stitches_find_what_a_scan_finds() {
    let mut rng = Rng::new(1);
    for count in 1..40 {
        let layout = layout(&packing(count, 5, &mut rng));
        let stitching = layout.stitching();
        let tiles: Vec<_> =
            (0..stitching.tile_count()).map(|tile| stitching.bounds(tile)).collect();
        assert_tiling(&tiles);
        assert!(tiles.len() <= 4 * count + 1);
        for (tile, bounds) in tiles.iter().enumerate() {
            let touches = |&other: &usize| {
                let lengths = AXES.map(|axis| shared(bounds, &tiles[other], axis));
                lengths[X].min(lengths[Y]) == 0.0 && lengths[X].max(lengths[Y]) > 0.0
            };
            let mut found: Vec<_> = stitching.neighbours(tile).collect();
            found.sort_unstable();
            assert_eq!(found, (0..tiles.len()).filter(touches).collect::<Vec<_>>());
            assert_eq!(stitching.tile_at(bounds.low, rng.below(tiles.len())), Some(tile));
            if stitching.block(tile).is_none() {
                assert!(stitching.neighbours_on(tile, Side::Right).all(|other| other < count));
            }
        }
        assert_eq!(stitching.tile_at([-1.0, 0.0], 0), None);
        assert_eq!(stitching.tile_at([0.0, f64::NAN], 0), None);
    }
}

#[test]
fn rooms_tile_the_chip_and_few_are_empty() {
    let mut rng = Rng::new(2);
    for count in 1..50 {
        let blocks = packing(count, 9, &mut rng);
        let layout = layout(&blocks);
        let mosaic = layout.mosaic();
        assert_tiling(mosaic.rooms());
        for (block, room) in blocks.iter().zip(mosaic.rooms()) {
            assert_eq!(AXES.map(|axis| shared(block, room, axis)), block.size());
        }
        assert!(mosaic.empty_rooms() <= count - (4 * count - 1).isqrt());
        let [across, up] = mosaic.polar_graphs();
        assert_eq!(across.walls + up.walls, mosaic.rooms().len() + 3);
    }
}

#[test]
fn a_mosaic_is_found_again_when_its_blocks_shrink() {
    let mut rng = Rng::new(3);
    let mut unsliceable = 0;
    for count in 20..60 {
        let mut blocks = layout(&packing(count, 50, &mut rng)).mosaic().rooms().to_vec();
        for (block, axis) in (0..blocks.len()).flat_map(|block| AXES.map(|axis| (block, axis))) {
            let length = blocks[block].size()[axis];
            blocks[block].low[axis] += 0.2 * length * rng.unit();
            blocks[block].high[axis] -= 0.2 * length * rng.unit();
        }
        let layout = layout(&blocks);
        assert_eq!(layout.mosaic().empty_rooms(), 0);
        unsliceable += usize::from(layout.class() == Class::Mosaic);
    }
    assert!(unsliceable > 0);
}

#[test]
fn sizing_recovers_a_tiling_from_its_aspects() {
    let mut rng = Rng::new(4);
    for count in 1..40 {
        let layout = layout(&packing(count, 4, &mut rng));
        let rooms = layout.mosaic().rooms();
        let aspects: Vec<_> = rooms.iter().map(|room| room.size()[X] / room.size()[Y]).collect();
        let sized = layout.mosaic().size(&aspects, rooms.iter().map(area).sum()).unwrap();
        let sides = |rooms: &[Rect]| {
            rooms.iter().flat_map(|room| [room.low, room.high]).flatten().collect::<Vec<_>>()
        };
        assert!(sides(&sized).iter().zip(sides(rooms)).all(|(a, b)| (a - b).abs() < 1e-8));
    }
}

#[test]
fn nine_squares_tile_32_by_33() {
    let drawn = rects([
        [0, 0, 18, 18],
        [18, 0, 32, 14],
        [18, 14, 22, 18],
        [22, 14, 32, 24],
        [0, 18, 15, 33],
        [15, 18, 22, 25],
        [22, 24, 23, 25],
        [23, 24, 32, 33],
        [15, 25, 23, 33],
    ]);
    let warp = |point: [f64; 2]| [point[X].powi(2), point[Y].sqrt()];
    let warped: Vec<_> =
        drawn.iter().map(|rect| Rect { low: warp(rect.low), high: warp(rect.high) }).collect();
    let sized = layout(&warped).mosaic().size(&[1.0; 9], 32.0 * 33.0).unwrap();
    assert_tiling(&sized);
    assert!(sized.iter().zip(&drawn).all(|(a, b)| (area(a) - area(b)).abs() < 1e-9));
}

#[test]
fn a_balanced_or_reversed_bridge_has_no_tiling() {
    let layout = layout(&pinwheel());
    let error = |aspects: &[f64]| layout.mosaic().size(aspects, 1.0).err();
    assert_eq!(error(&[1.0; 5]), Some(StructureError::Reversed(4)));
    assert_eq!(error(&[0.5, 2.0, 0.5, 2.0, 1.0]), Some(StructureError::Reversed(4)));
    assert_eq!(error(&[1.0; 4]), Some(StructureError::Aspects));
    assert_eq!(error(&[2.0, 0.5, 2.0, 0.5, 0.0]), Some(StructureError::Aspects));
}

#[test]
fn the_pinwheel_s_graphs() {
    let layout = layout(&pinwheel()[..4]);
    assert_eq!(layout.constraint_edges(X), [[0, 1], [3, 1], [3, 2]]);
    assert_eq!(layout.constraint_edges(Y), [[0, 2], [0, 3], [1, 2]]);
    assert_eq!((layout.lcg().edge_count(), layout.lcg().axes[Y].vertex_count()), (16, 8));
}
