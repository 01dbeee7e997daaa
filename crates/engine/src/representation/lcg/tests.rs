use std::collections::BTreeMap;

use super::horizontal::IN;
use super::*;
use crate::circuit::{X, Y};
use crate::representation::SequencePair;

/// The ranks in the positive order, read in the negative order: the shape without its labels.
fn key(lcg: &Lcg) -> Vec<usize> {
    let code = lcg.code();
    let (positive, negative) = code.split_at(code.len() / 2);
    negative.iter().map(|block| positive.iter().position(|b| b == block).unwrap()).collect()
}

/// The keys of LCGs are those without the pattern 2-14-3.
fn is_plane(key: &[usize]) -> bool {
    !(1..key.len().saturating_sub(2)).any(|j| {
        let between = |&&low: &&usize| key[j] < low;
        let high = |low: usize| key[j + 2..].iter().any(|&k| low < k && k < key[j + 1]);
        key[..j].iter().filter(between).any(|&low| high(low))
    })
}

/// The results of every insertH, and of every removeH. Checks that each foresees the number of
/// options of its inverse.
fn successors(lcg: &Lcg) -> [Vec<Lcg>; 2] {
    let (graph, mut results) = (&lcg.graph, [Vec::new(), Vec::new()]);
    let mut add = |kind: usize, change: &dyn Fn(&mut Horizontal)| {
        let mut moved = lcg.clone();
        change(&mut moved.graph);
        moved.accept();
        assert!(moved.graph.ordered_edges().eq(moved.graph.swept_edges(BOTTOM)));
        results[kind].push(moved);
    };
    for (slot, up) in (0..graph.slots()).flat_map(|slot| [(slot, TOP), (slot, BOTTOM)]) {
        for upper in graph.across(slot, up).into_iter().flatten() {
            add(0, &|moved| {
                moved.insert_edge(slot, upper, up);
                let edge = moved.removable(slot, up).unwrap();
                let [left, right] = [IN, OUT].map(|end| moved.anchors(edge, end, up).count());
                assert_eq!(graph.removals_after(slot, upper, up), left * right);
            });
        }
        let Some(edge) = graph.removable(slot, up) else { continue };
        for left in graph.anchors(edge, IN, up) {
            for (place, right) in graph.anchors(edge, OUT, up).enumerate() {
                add(1, &|moved| {
                    moved.remove_edge(edge, [left, right], up);
                    let options = moved.across(slot, up).unwrap().count();
                    assert_eq!(graph.insertions_after(slot, left, place, up), options);
                });
            }
        }
    }
    results
}

fn row(count: usize) -> Lcg {
    Lcg::from_rows(&[(0..count).collect()], &Blocks::new(vec![[1, 1]; count]))
}

/// The vertices of the vertical graph and the edges of both, with the paper's ties to the walls.
fn paper_size(lcg: &mut Lcg) -> [usize; 2] {
    let mut graph = ConstraintGraph::default();
    lcg.constraint_graph(&mut graph);
    [graph.axes[Y].vertex_count() + 2, graph.edge_count() + 4]
}

fn packed(state: &mut impl Representation, blocks: &Blocks) -> Packing {
    let mut packing = Packing::new(blocks.len());
    state.pack(blocks, &Bound::NONE, &mut packing);
    packing
}

#[test]
fn the_moves_reach_the_semi_baxter_numbers_of_shapes() {
    let shapes = [1, 2, 6, 23, 104, 530, 2958];
    let most_edges = [8, 12, 16, 20, 25, 30, 35];
    let all_edges = [8, 23, 90, 428, 2318, 13790, 88112];
    let all_moves = [0, 2, 16, 108, 724, 4980, 35368];
    for count in 1..=7 {
        let (mut edges, mut moves, mut open) = (BTreeMap::new(), [0; 2], vec![row(count)]);
        while let Some(mut lcg) = open.pop() {
            if edges.insert(key(&lcg), paper_size(&mut lcg)[1]).is_none() {
                for (kind, results) in successors(&lcg).into_iter().enumerate() {
                    moves[kind] += results.len();
                    open.extend(results.into_iter().filter(|next| !edges.contains_key(&key(next))));
                }
            }
        }
        assert!(edges.keys().all(|key| is_plane(key)));
        assert_eq!(edges.len(), shapes[count - 1]);
        assert_eq!(edges.values().max(), Some(&most_edges[count - 1]));
        assert_eq!(edges.values().sum::<usize>(), all_edges[count - 1]);
        assert_eq!(moves, [all_moves[count - 1]; 2]);
    }
}

#[test]
fn a_free_walk_has_as_many_faces_as_the_mean_of_all_shapes() {
    // The 530 shapes of six blocks, by their number of faces.
    let shapes = [1.0, 35.0, 196.0, 240.0, 57.0, 1.0];
    let expected = (0..).zip(shapes).map(|(faces, count)| f64::from(faces) * count).sum::<f64>();
    let (mut lcg, mut rng, mut faces) = (row(6), Rng::new(1), 0);
    for _ in 0..20_000 {
        lcg.perturb(&mut rng);
        lcg.accept();
        faces += lcg.census()[0];
    }
    let mean = faces as f64 / 20_000.0;
    assert!((mean - expected / 530.0).abs() < 0.08, "{mean}");
}

#[test]
fn the_pinwheel_needs_its_edge_from_bar_to_bar() {
    let corners = [[0, 0], [3, 0], [2, 3], [0, 2]];
    let blocks = Blocks::new(vec![[3, 2], [2, 3], [3, 2], [2, 3]]);
    let mut lcg = Lcg::from_packing(&corners, &blocks).unwrap();
    assert_eq!(key(&lcg), [2, 0, 3, 1]);
    assert_eq!((lcg.census(), paper_size(&mut lcg)[1]), ([2, 1], 20));
    assert_eq!(packed(&mut lcg, &blocks).corners, corners);

    let mut graph = ConstraintGraph::default();
    lcg.constraint_graph(&mut graph);
    let mut starts = Vec::new();
    graph.axes[Y].longest_paths(|block| if block == 0 { 5.0 } else { 1.0 }, &mut starts);
    assert_eq!(starts[2], 5.0);

    let chips = successors(&lcg).map(|results| {
        let mut chips: Vec<_> =
            results.into_iter().map(|mut next| packed(&mut next, &blocks).chip).collect();
        chips.sort_unstable();
        chips
    });
    assert_eq!(chips, [vec![[7, 5], [7, 5], [8, 5], [8, 5]], vec![[5, 6], [5, 7], [5, 7]]]);
}

#[test]
fn random_walks_keep_the_invariants_and_pack_like_the_sequence_pair() {
    let mut rng = Rng::new(1);
    for count in [2, 3, 9, 30, 100] {
        let mut side = || 1 + rng.below(40) as i32;
        let blocks = Blocks::new((0..count).map(|_| [side(), side()]).collect());
        let mut lcg = row(count);
        for _ in 0..600 {
            lcg.perturb(&mut rng);
            lcg.accept();
            assert!(is_plane(&key(&lcg)));
            let ([faces, bar_edges], [vertices, edges]) = (lcg.census(), paper_size(&mut lcg));
            assert_eq!([vertices, edges], [count + 4 + faces, 3 * count + 5 + faces + bar_edges]);
            assert!(vertices <= 2 * count + 3 && edges <= 6 * count + 2);
            let code: Vec<_> = lcg.code().iter().map(|&block| block as usize).collect();
            let mut pair = SequencePair::new(&code[..count], &code[count..]);
            assert_eq!(packed(&mut lcg, &blocks), packed(&mut pair, &blocks));
        }
    }
}

#[test]
fn blocks_at_negative_coordinates_stay_side_by_side() {
    let blocks = Blocks::new(vec![[1, 1]; 2]);
    let mut lcg = Lcg::from_packing(&[[-2, 0], [-1, 0]], &blocks).unwrap();
    assert_eq!(packed(&mut lcg, &blocks).chip, [2, 1]);
}

#[test]
fn no_block_of_a_large_packing_moves_up_or_right() {
    let (count, mut rng) = (5000, Rng::new(2));
    let mut side = || 1 + rng.below(9) as i32;
    let blocks = Blocks::new((0..count).map(|_| [side(), side()]).collect());
    let mut lcg = row(count);
    for _ in 0..10 * count {
        lcg.perturb(&mut rng);
    }
    let before = packed(&mut lcg, &blocks);
    lcg.rebuild_from_packing(&before.corners, blocks.sizes());
    let after = packed(&mut lcg, &blocks);
    let is_no_further = |(new, old): (&GridPoint, &GridPoint)| new[X] <= old[X] && new[Y] <= old[Y];
    assert!(after.corners.iter().zip(&before.corners).all(is_no_further));
}
