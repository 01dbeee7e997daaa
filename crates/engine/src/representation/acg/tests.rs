//! Tests that the moves keep to the definition of an ACG, and reach every shape.

use std::collections::BTreeSet;

use super::*;
use crate::representation::conformance::Space;

fn lists(acg: &mut Acg) -> [Vec<[u32; 2]>; 2] {
    let version = acg.refresh();
    acg.edges[version].lists.clone()
}

/// Each vertex's rank in the order in which a vertex precedes those right of it and below it.
/// Asserts the definition: one relation for each pair, no transitive edge, no cross.
fn key(acg: &mut Acg) -> Vec<u32> {
    let count = acg.slots.blocks().len();
    let ancestors = lists(acg).map(|list| {
        let (mut ancestors, mut parents) = (vec![0u128; count], vec![0u128; count]);
        for [tail, head] in list.iter().map(|edge| edge.map(|vertex| vertex as usize - 1)) {
            assert_eq!(ancestors[head] >> tail & 1, 0, "a transitive edge");
            ancestors[head] |= ancestors[tail] | 1 << tail;
            parents[head] |= 1 << tail;
        }
        let crosses = |a: usize| (0..a).any(|b| (parents[a] & parents[b]).count_ones() > 1);
        assert!(!(0..count).any(crosses));
        ancestors
    });
    let rank = |vertex: usize| {
        let [left, below] = [ancestors[X][vertex], ancestors[Y][vertex]];
        assert_eq!((left & below, left | below), (0, (1 << vertex) - 1));
        left.count_ones()
            + ancestors[Y].iter().filter(|&&set| set >> vertex & 1 == 1).count() as u32
    };
    (0..count).map(rank).collect()
}

fn row(count: usize) -> Acg {
    Acg::from_rows(&[(0..count).collect()], &Blocks::new(vec![[1, 1]; count]))
}

#[test]
fn the_moves_reach_the_baxter_numbers_of_shapes() {
    let shapes = [1, 2, 6, 22, 92, 422, 2074];
    let most_edges = [0, 1, 3, 6, 9, 12, 16];
    let all_edges = [0, 2, 16, 104, 652, 4082, 25792];
    let all_moves = [0, 2, 16, 100, 604, 3662, 22518];
    for count in 1..=7 {
        let (mut edges, mut moves, mut open) = (Vec::new(), 0, vec![row(count)]);
        let mut keys = BTreeSet::from([key(&mut open[0])]);
        while let Some(mut acg) = open.pop() {
            edges.push(lists(&mut acg).concat().len());
            acg.accept();
            for (kind, vertex) in (2..=count).flat_map(|at| Move::ALL.map(|kind| (kind, at))) {
                moves += usize::from(acg.apply(kind, vertex));
                if keys.insert(key(&mut acg)) {
                    open.push(acg.clone());
                }
                acg.undo();
            }
        }
        assert_eq!(keys.len(), shapes[count - 1]);
        assert_eq!(edges.iter().max(), Some(&most_edges[count - 1]));
        assert_eq!(edges.iter().sum::<usize>(), all_edges[count - 1]);
        assert_eq!(moves, all_moves[count - 1]);
    }
}

#[test]
fn every_shape_can_be_left_again() {
    let space = Space::explore_by(6, 1000, |acg: &Acg| acg.code()[6..].to_vec()).unwrap();
    assert_eq!((space.state_count(), space.is_strongly_connected()), (422, true));
}

#[test]
fn the_moves_of_a_worked_example() {
    let nearest = vec![[0, 0], [0, 0], [1, 0], [1, 2], [0, 3], [4, 2]];
    let mut acg = Acg::new((0..5).collect(), nearest);
    assert_eq!(key(&mut acg), [1, 4, 2, 0, 3]);
    for (kind, vertex, expected) in [
        (Move::Flip, 3, [1, 2, 3, 0, 4]),
        (Move::Flip, 5, [2, 4, 3, 1, 0]),
        (Move::Grow, 3, [2, 4, 1, 0, 3]),
        (Move::Grow, 5, [1, 3, 2, 0, 4]),
        (Move::Shrink, 4, [0, 4, 2, 1, 3]),
        (Move::Shrink, 5, [1, 4, 3, 0, 2]),
    ] {
        assert!(acg.apply(kind, vertex));
        assert_eq!(key(&mut acg), expected);
        acg.undo();
    }
}

#[test]
fn a_random_walk_keeps_to_the_definition() {
    let (mut acg, mut rng) = (row(100), Rng::new(1));
    for _ in 0..1000 {
        acg.perturb(&mut rng);
        acg.accept();
        assert_eq!(key(&mut acg).iter().collect::<BTreeSet<_>>().len(), 100);
    }
}

#[test]
fn equal_blocks_start_as_their_grid() {
    for (columns, rows) in (1..20).flat_map(|columns| (1..20).map(move |rows| (columns, rows))) {
        let order = Vec::from_iter(0..columns * rows);
        let blocks = Blocks::new(vec![[1, 1]; order.len()]);
        let mut acg =
            Acg::from_rows(&Vec::from_iter(order.chunks(columns).map(Vec::from)), &blocks);
        let mut packing = Packing::new(order.len());
        acg.pack(&blocks, &Bound::NONE, &mut packing);
        assert_eq!(packing.chip, [columns as i32, rows as i32]);
    }
}
