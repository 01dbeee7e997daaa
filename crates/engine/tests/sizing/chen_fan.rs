//! The counts and optima of Chen and Fan's formulations.

use floorlab_engine::circuit::{X, Y};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::representation::SequencePair;
use floorlab_engine::sizing::{Convex, Goal, Sizer, WidthRange};

use crate::cases::{Case, graph_of, size};

fn squares(areas: &[f64]) -> Vec<WidthRange> {
    areas.iter().map(|&area| WidthRange { area, min: area.sqrt(), max: area.sqrt() }).collect()
}

/// Two columns of two cells; the cut of the right one is no lower than that of the left one.
fn four_cells(blocks: Vec<WidthRange>) -> Case {
    let mut graph = ConstraintGraph::default();
    graph.clear(4);
    for (left, right) in [(0, 1), (0, 3), (2, 1), (2, 3)] {
        graph.axes[X].add_edge(left, right);
    }
    for (below, above) in [(0, 2), (1, 3)] {
        graph.axes[Y].add_edge(below, above);
    }
    graph.axes[Y].add_edge(0, 3);
    graph.finish();
    Case { graph, blocks }
}

/// Variables and constraints of the full and the reduced formulation, then q, p and r.
fn counts(case: &Case) -> [usize; 7] {
    let task = case.task(Goal::Area, 0.0);
    let [full, reduced] = [Convex::Full, Convex::Reduced].map(|kind| kind.program_size(&task));
    assert_eq!(reduced.segments, case.blocks.len() + 1);
    let (q, p, r) = (reduced.adjacencies, reduced.on_sides, reduced.shared);
    [full.variables, full.constraints, reduced.variables, reduced.constraints, q, p, r]
}

#[test]
fn the_four_cell_example_has_the_papers_counts() {
    assert_eq!(counts(&four_cells(squares(&[1.0; 4]))), [13, 21, 6, 12, 1, 3, 2]);
}

#[test]
fn a_pinwheel_has_the_counts_of_theorem_1() {
    let graph = graph_of(&mut SequencePair::new(&[3, 2, 4, 0, 1], &[0, 3, 4, 1, 2]));
    assert_eq!(counts(&Case { graph, blocks: squares(&[1.0; 5]) }), [16, 25, 8, 17, 0, 3, 0]);
}

/// P2 as printed exchanges y1 and y2 in two lines, and would give 16.
#[test]
fn the_misprint_is_corrected() {
    let mut blocks = squares(&[1.0, 9.0, 1.0, 4.0]);
    blocks.iter_mut().for_each(|range| range.max *= 1.0 + 1e-6);
    let case = four_cells(blocks);
    for kind in [Convex::Full, Convex::Reduced] {
        let (lower, upper) = size(&mut *kind.start(), &case.task(Goal::Area, 1e-8));
        assert!((lower - 20.0).abs() < 1e-4 && (upper - 20.0).abs() < 1e-4, "{lower} {upper}");
    }
}
