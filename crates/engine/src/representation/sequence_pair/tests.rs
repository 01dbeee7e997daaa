//! Tests both packers and the constraint graph against the definition of a sequence pair.

use super::*;
use crate::grid::Vectors;

fn random_pair(count: usize, rng: &mut Rng) -> SequencePair {
    let mut orders = [(); 2].map(|()| (0..count).collect::<Vec<_>>());
    orders.iter_mut().for_each(|order| rng.shuffle(order));
    SequencePair::new(&orders[0], &orders[1])
}

/// The axis on which `a` comes before `b`, by the definition.
fn relation(pair: &SequencePair, a: usize, b: usize) -> Option<usize> {
    let before =
        |sequence: usize| pair.sequences[sequence].places[a] < pair.sequences[sequence].places[b];
    before(NEGATIVE).then(|| if before(POSITIVE) { X } else { Y })
}

#[test]
fn every_kernel_packs_by_the_definition() {
    let mut rng = Rng::new(1);
    // The larger lengths overflow the narrow lanes, as a sum and alone.
    for (count, longest) in
        [(1, 9), (16, 9), (17, 9), (70, 100), (150, 50), (40, 9000), (20, 100_000)]
    {
        let sizes = (0..count).map(|_| [(); 2].map(|()| 1 + rng.below(longest) as i32)).collect();
        let (mut blocks, mut pair) = (Blocks::new(sizes), random_pair(count, &mut rng));
        for step in 0..20 {
            if count > 1 {
                pair.perturb(&mut rng);
            }
            let mut corners = vec![[0; 2]; count];
            for b in pair.sequences[NEGATIVE].blocks.iter().map(|&block| block as usize) {
                for (a, axis) in (0..count).filter_map(|a| Some((a, relation(&pair, a, b)?))) {
                    corners[b][axis] =
                        corners[b][axis].max(corners[a][axis] + blocks.sizes()[a][axis]);
                }
            }
            for &vectors in Vectors::ALL {
                blocks.vectors = vectors;
                let mut packing = Packing::new(count);
                assert_eq!(pair.pack(&blocks, &Bound::NONE, &mut packing), Packed::Done);
                assert_eq!(packing.corners, corners, "{count} blocks, {vectors}");
            }
            if step % 2 == 0 { pair.accept() } else { pair.undo() }
        }
    }
}

#[test]
fn the_constraint_graph_is_the_transitive_reduction() {
    let mut rng = Rng::new(2);
    for count in (0..30).chain(0..30) {
        let (mut pair, mut graph) = (random_pair(count, &mut rng), ConstraintGraph::default());
        pair.constraint_graph(&mut graph);
        for axis in [X, Y] {
            let related = |a, b| relation(&pair, a, b) == Some(axis);
            let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
            let direct = |&(a, b): &(usize, usize)| {
                related(a, b) && !(0..count).any(|c| related(a, c) && related(c, b))
            };
            let mut edges: Vec<_> =
                graph.axes[axis].edges().filter(|&(a, b)| a < count && b < count).collect();
            edges.sort_unstable();
            assert_eq!(edges, pairs.filter(direct).collect::<Vec<_>>());
        }
    }
}
