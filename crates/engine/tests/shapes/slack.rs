//! The slack sizers on rectangles, and the non-redundant graph that they were made for.

use floorlab_engine::circuit::{AXES, X};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Representation, SequencePair};
use floorlab_engine::search::Registry;
use floorlab_engine::sizing::{Goal, Task, WidthRange};
use proptest::prelude::*;

fn graph_of(positive: &[usize], negative: &[usize]) -> ConstraintGraph {
    let mut graph = ConstraintGraph::default();
    assert!(SequencePair::new(positive, negative).constraint_graph(&mut graph));
    graph
}

/// Whether a is left of (X) or below (Y) b, where the negative sequence is 0, 1, 2 and so on.
fn precedes(positive: &[usize], axis: usize, a: usize, b: usize) -> bool {
    let place = |block: usize| positive.iter().position(|&other| other == block);
    a < b && (place(a) < place(b)) == (axis == X)
}

fn order(most: usize) -> impl Strategy<Value = Vec<usize>> {
    (1..most).prop_flat_map(|count| Just((0..count).collect::<Vec<_>>()).prop_shuffle())
}

fn soft(area: f64) -> WidthRange {
    WidthRange { area, min: (area / 3.0).sqrt(), max: (area * 3.0).sqrt() }
}

/// The goal's value after sizing from squares, once the widths are found to give that chip.
fn sized(sizer: &str, graph: &ConstraintGraph, blocks: &[WidthRange], goal: Goal) -> f64 {
    let mut widths: Vec<f64> = blocks.iter().map(|block| block.area.sqrt()).collect();
    let value = |widths: &[f64]| {
        let sizes: Vec<_> = blocks.iter().zip(widths).map(|(b, &w)| [w, b.area / w]).collect();
        goal.value(graph.pack(&sizes, &mut Default::default()).unwrap())
    };
    let start = value(&widths);
    let task = Task::new(graph, blocks, goal, 0.0);
    let outcome = Registry::builtin().sizer(sizer).unwrap().start().size(&task, &mut widths);
    assert!(blocks.iter().zip(&widths).all(|(b, width)| (b.min..=b.max).contains(width)));
    assert!((goal.value(outcome.chip) / value(&widths) - 1.0).abs() < 1e-12);
    assert!(value(&widths) <= start * (1.0 + 1e-12));
    value(&widths)
}

proptest! {
    #[test]
    fn the_non_redundant_graph_is_the_transitive_reduction(positive in order(24)) {
        let blocks: Vec<usize> = (0..positive.len()).collect();
        let graph = graph_of(&positive, &blocks);
        for axis in AXES {
            let before = |a, b| precedes(&positive, axis, a, b);
            let expected: Vec<_> = (blocks.iter().flat_map(|&a| blocks.iter().map(move |&b| (a, b))))
                .filter(|&(a, b)| before(a, b) && !(a..b).any(|c| before(a, c) && before(c, b)))
                .collect();
            let mut edges: Vec<_> = graph.axes[axis].edges().filter(|&(a, b)| a.max(b) < blocks.len()).collect();
            edges.sort_unstable();
            prop_assert_eq!(edges, expected);
        }
    }

    #[test]
    fn redundant_edges_and_dummies_change_nothing(positive in order(14), seed: u64) {
        let (count, mut rng) = (positive.len(), Rng::new(seed));
        let blocks: Vec<_> = (0..count).map(|_| soft(1.0 + 9.0 * rng.unit())).collect();
        let mut complete = ConstraintGraph::default();
        complete.clear(count);
        for (axis, dag) in complete.axes.iter_mut().enumerate() {
            for head in 0..count {
                let bar = dag.add_dummy();
                dag.add_edge(bar, head);
                (0..head).filter(|&tail| precedes(&positive, axis, tail, head)).for_each(|tail| dag.add_edge(tail, bar));
            }
        }
        complete.finish();
        let reduced = graph_of(&positive, &(0..count).collect::<Vec<_>>());
        for sizer in ["slack", "slack-spread"] {
            for goal in [Goal::Area, Goal::Outline([9.0, 6.0])] {
                let ratio = sized(sizer, &complete, &blocks, goal) / sized(sizer, &reduced, &blocks, goal);
                prop_assert!((ratio - 1.0).abs() < 1e-9, "{sizer}: {ratio}");
            }
        }
    }
}

#[test]
fn a_slicing_floorplan_is_sized_to_no_waste() {
    // Two blocks stacked beside a third.
    let (graph, blocks) = (graph_of(&[1, 0, 2], &[0, 1, 2]), [4.0, 6.0, 9.0].map(soft));
    for sizer in ["slack", "slack-spread"] {
        assert!(sized(sizer, &graph, &blocks, Goal::Area) < 19.001, "{sizer}");
    }
}

#[test]
fn an_outline_can_be_wider_than_the_start() {
    let (graph, blocks) = (graph_of(&[0], &[0]), [soft(8.0)]);
    for sizer in ["slack", "slack-spread"] {
        assert!(sized(sizer, &graph, &blocks, Goal::Outline([4.0, 2.0])) < 1.0001, "{sizer}");
    }
}
