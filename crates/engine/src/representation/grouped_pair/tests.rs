//! Tests the grouped graphs against the blocks' geometry and against a linear program.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use proptest::prelude::*;

use super::GroupedPair;
use super::partition::Partition;
use crate::circuit::{AXES, Orientation, Placement, Polygon, Rect, Shape, Size, X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::{Blocks, Bound, Packed, Packing, Representation};
use crate::sizing::{Goal, Sizer, Slack, Task, WidthRange};

/// Columns of random floor and ceiling, which give convex and concave outlines; or a spiral.
fn random_polygon(rng: &mut Rng) -> Polygon {
    let mut corners = Vec::new();
    if rng.below(6) == 0 {
        corners = vec![
            [0, 0],
            [9, 0],
            [9, 9],
            [3, 9],
            [3, 4],
            [5, 4],
            [5, 8],
            [8, 8],
            [8, 1],
            [1, 1],
            [1, 7],
            [0, 7],
        ];
    } else {
        let mut left = 0;
        for _ in 0..2 + rng.below(2) {
            let (right, floor, ceiling) = (left + 1 + rng.below(5), rng.below(4), 4 + rng.below(4));
            corners.extend([[left, floor], [right, floor]]);
            corners.splice(0..0, [[right, ceiling], [left, ceiling]]);
            left = right;
        }
    }
    Polygon::new(&corners.iter().map(|corner| corner.map(|c| c as f64)).collect::<Vec<_>>())
        .unwrap()
}

/// `polygons` polygons in random orientations, then small rectangles.
fn random_blocks(polygons: usize, rectangles: usize, rng: &mut Rng) -> Blocks {
    let outlines: Vec<_> = (0..polygons).map(|_| random_polygon(rng)).collect();
    let whole = |point: &Size| point.map(|length| length as i32);
    let mut sizes: Vec<_> = outlines.iter().map(|polygon| whole(&polygon.size())).collect();
    sizes.extend((0..rectangles).map(|_| AXES.map(|_| 1 + rng.below(4) as i32)));
    let mut blocks = Blocks::new(sizes);
    blocks.polygons =
        outlines.iter().map(|own| own.corners().iter().map(whole).collect()).collect();
    blocks.outlines = outlines.into_iter().map(Some).collect();
    (0..polygons).for_each(|block| turn(&mut blocks, block, rng));
    blocks
}

fn turn(blocks: &mut Blocks, block: usize, rng: &mut Rng) {
    let change = Orientation::ALL[rng.below(8)];
    blocks.sizes[block] = change.footprint(blocks.sizes[block]);
    blocks.orientations[block] = blocks.orientations[block].then(change);
}

fn in_a_row(blocks: &Blocks) -> GroupedPair {
    GroupedPair::from_rows(&[(0..blocks.len()).collect()], blocks)
}

fn real_sizes(blocks: &Blocks) -> Vec<Size> {
    blocks.sizes().iter().map(|size| size.map(f64::from)).collect()
}

/// Each unit's block, and its place in that block's bounding box.
fn units(blocks: &Blocks) -> Vec<(usize, Rect)> {
    let mut units = Vec::new();
    for (block, size) in real_sizes(blocks).into_iter().enumerate() {
        let insets = match blocks.outline(block).zip(blocks.polygon(block)) {
            Some((outline, on_grid)) => {
                Partition::new(outline, on_grid).insets(blocks.orientations[block]).collect()
            }
            None => vec![Default::default()],
        };
        units.extend(insets.iter().map(|insets| {
            let low = insets.map(|inset| f64::from(inset.on_grid[0]));
            (
                block,
                Rect {
                    low,
                    high: AXES.map(|axis| size[axis] - f64::from(insets[axis].on_grid[1])),
                },
            )
        }));
    }
    units
}

/// The least coordinates along `axis` under the constraints of all pairs of units.
fn linear_program(
    blocks: &Blocks,
    [positive, negative]: &[Vec<u32>; 2],
    axis: usize,
) -> Option<Vec<f64>> {
    let (units, count) = (units(blocks), blocks.len());
    let place = |unit: u32| positive.iter().position(|&other| other == unit);
    // The greatest distance asked between each two blocks; the last one stands for the origin.
    let mut distances = vec![vec![None; count]; count];
    distances.push(vec![Some(0.0); count]);
    for (at, &head) in negative.iter().enumerate() {
        for &tail in
            negative[..at].iter().filter(|&&tail| (place(tail) < place(head)) == (axis == X))
        {
            let ((a, from), (b, to)) = (units[tail as usize], units[head as usize]);
            let distance = from.high[axis] - to.low[axis];
            distances[a][b] =
                Some(distances[a][b].map_or(distance, |most: f64| most.max(distance)));
        }
    }
    let (mut rows, mut bounds) = (Vec::new(), Vec::new());
    for (a, row) in distances.iter().enumerate() {
        for (b, distance) in
            row.iter().enumerate().filter_map(|(b, distance)| Some((b, (*distance)?)))
        {
            rows.push(
                (0..count)
                    .map(|c| f64::from(i8::from(c == a) - i8::from(c == b)))
                    .collect::<Vec<_>>(),
            );
            // Lengths are whole, so this slack changes no verdict. The solver needs it when a cycle
            // has weight zero.
            bounds.push(1e-4 - distance);
        }
    }
    let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
    let cones = [SupportedConeT::NonnegativeConeT(rows.len())];
    let (quadratic, matrix) = (CscMatrix::zeros((count, count)), CscMatrix::from(&rows));
    let mut solver =
        DefaultSolver::new(&quadratic, &vec![1.0; count], &matrix, &bounds, &cones, settings)
            .unwrap();
    solver.solve();
    assert!(matches!(
        solver.solution.status,
        SolverStatus::Solved | SolverStatus::PrimalInfeasible
    ));
    (solver.solution.status == SolverStatus::Solved)
        .then(|| solver.solution.x.iter().map(|x| x.round() + 0.0).collect())
}

/// Uses the check's own geometry, not the partition's.
fn assert_no_overlap(blocks: &Blocks, sizes: &[Size], corner: impl Fn(usize) -> [f64; 2]) {
    let mut pieces: Vec<Rect> = Vec::new();
    for (block, &size) in sizes.iter().enumerate() {
        let shape = blocks.outline(block).cloned().map_or(Shape::Hard(size), Shape::Rectilinear);
        let placed =
            Placement { corner: corner(block), size, orientation: blocks.orientations[block] };
        for new in placed.rectangles(&shape) {
            let apart = |old: &Rect| {
                AXES.iter()
                    .any(|&a| old.high[a].min(new.high[a]) - old.low[a].max(new.low[a]) < 1e-7)
            };
            assert!(pieces.iter().all(apart), "block {block} overlaps another");
            pieces.push(new);
        }
    }
}

/// Makes random moves as the annealer does, and shows `visit` each packing.
fn walk(
    blocks: &mut Blocks,
    moves: usize,
    rng: &mut Rng,
    mut visit: impl FnMut(&mut GroupedPair, &Blocks, &Packing),
) -> GroupedPair {
    let (mut pair, mut packing) = (in_a_row(blocks), Packing::new(blocks.len()));
    for _ in 0..moves {
        let (code, before, a) = (pair.code(), blocks.clone(), rng.below(blocks.len()));
        match rng.below(6) {
            0 => turn(blocks, a, rng),
            1 => pair.exchange(a, rng.below_except(blocks.len(), a)),
            _ => assert!(pair.perturb(rng)),
        }
        if pair.pack(blocks, &Bound::NONE, &mut packing) == Packed::Done && rng.below(4) > 0 {
            pair.accept();
            visit(&mut pair, blocks, &packing);
        } else {
            pair.undo();
            *blocks = before;
            assert_eq!(pair.pack(blocks, &Bound::NONE, &mut packing), Packed::Done);
            assert_eq!(pair.code(), code);
        }
    }
    pair
}

#[test]
fn the_grouped_graphs_agree_with_a_linear_program() {
    let (mut rng, mut verdicts) = (Rng::new(1), [0; 2]);
    for case in 0..600 {
        let mut blocks = random_blocks(1 + case % 3, 1 + rng.below(4), &mut rng);
        let mut pair = walk(&mut blocks, 30, &mut rng, |_, _, _| {});
        for _ in 0..rng.below(4) {
            pair.perturb(&mut rng);
        }
        if case % 5 == 0 {
            // Even a polygon's own order may be broken.
            pair.perturb(&mut rng);
            let [a, b] = [0, 1].map(|_| rng.below(pair.orders.owners.len()));
            pair.orders.sequences[case % 2].swap(a, b);
        }
        let [xs, ys] = AXES.map(|axis| linear_program(&blocks, &pair.orders.sequences, axis));
        let expected = xs.zip(ys).map(<[_; 2]>::from);
        verdicts[usize::from(expected.is_some())] += 1;

        let mut packing = Packing::new(blocks.len());
        let on_grid = pair.place(&blocks, &mut packing).then(|| {
            AXES.map(|axis| packing.corners.iter().map(|c| f64::from(c[axis])).collect::<Vec<_>>())
        });
        assert_eq!(on_grid, expected, "case {case}");
        let (mut graph, mut starts) = (ConstraintGraph::default(), Default::default());
        pair.constraint_graph(&mut graph);
        let precise = graph.pack(&real_sizes(&blocks), &mut starts).map(|_| {
            starts.map(|starts| {
                starts.iter().map(|start| (start * 1e6).round() / 1e6).collect::<Vec<_>>()
            })
        });
        assert_eq!(precise, expected, "case {case}");
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn adaption_mends_every_move_from_a_row() {
    let (mut rng, mut adapted) = (Rng::new(2), 0);
    for _ in 0..1000 {
        let blocks = random_blocks(3, 2, &mut rng);
        let (mut pair, mut packing) = (in_a_row(&blocks), Packing::new(blocks.len()));
        pair.perturb(&mut rng);
        adapted += usize::from(!pair.place(&blocks, &mut packing));
        assert_eq!(pair.pack(&blocks, &Bound::NONE, &mut packing), Packed::Done);
    }
    assert!(adapted > 50, "{adapted}");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn every_packing_is_legal_and_can_be_started_from(seed: u64) {
        let mut rng = Rng::new(seed);
        walk(&mut random_blocks(3, 4, &mut rng), 100, &mut rng, |_, blocks, packing| {
            assert_no_overlap(blocks, &real_sizes(blocks), |block| packing.corners[block].map(f64::from));
            let mut again = Packing::new(blocks.len());
            assert!(GroupedPair::from_packing(&packing.corners, blocks).unwrap().place(blocks, &mut again));
            assert!(again.chip[X] <= packing.chip[X] && again.chip[Y] <= packing.chip[Y]);
        });
    }

    #[test]
    fn sizing_among_polygons_stays_legal_and_never_grows_the_chip(seed: u64) {
        let mut rng = Rng::new(seed);
        let mut sizings = [Slack::Bottleneck, Slack::Spread].map(|sizer| sizer.start());
        walk(&mut random_blocks(3, 6, &mut rng), 60, &mut rng, |pair, blocks, packing| {
            let (mut graph, mut starts) = (ConstraintGraph::default(), Default::default());
            pair.constraint_graph(&mut graph);
            let range = |(block, &[width, height]): (usize, &Size)| {
                let give = if blocks.outline(block).is_some() { 1.0 } else { 3.0 };
                WidthRange { area: width * height, min: width / give, max: width * give }
            };
            let ranges: Vec<_> = real_sizes(blocks).iter().enumerate().map(range).collect();
            let task = Task::new(&graph, &ranges, Goal::Area, 0.0);
            for sizing in &mut sizings {
                let mut widths: Vec<f64> = real_sizes(blocks).iter().map(|size| size[X]).collect();
                let outcome = sizing.size(&task, &mut widths);
                let sizes: Vec<_> = ranges.iter().zip(widths).map(|(range, w)| [w, range.area / w]).collect();
                let chip = graph.pack(&sizes, &mut starts).unwrap();
                for axis in AXES {
                    assert!((chip[axis] - outcome.chip[axis]).abs() < 1e-7);
                    assert!(chip[axis] <= f64::from(packing.chip[axis]) + 1e-7);
                }
                assert_no_overlap(blocks, &sizes, |block| AXES.map(|axis| starts[axis][block]));
            }
        });
    }
}
