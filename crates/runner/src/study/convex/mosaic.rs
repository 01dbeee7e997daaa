//! The test floorplans of the convex study. Their rooms fill the chip, because Chen and Fan's
//! counts of variables and constraints assume that.

use floorlab_engine::circuit::{Point, Rect, X, Y};
use floorlab_engine::generate::perfect;
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::sizing::WidthRange;
use floorlab_engine::structure::Layout;

use crate::study::context::soft_block;

pub(super) struct Mosaic {
    pub graph: ConstraintGraph,
    pub blocks: Vec<WidthRange>,
}

impl Mosaic {
    /// The paper's Figure 1, for which it gives no areas.
    pub(super) fn four_cells() -> Self {
        let rooms = [[0, 0, 1, 1], [1, 0, 2, 2], [0, 1, 1, 3], [1, 2, 2, 3]];
        // Its one adjacency constraint: the left column's cut is not above the right one's.
        Self::new(&rooms.map(room), [1.0, 9.0, 1.0, 4.0], &[[0, 3]])
    }

    pub(super) fn pinwheel() -> Self {
        let rooms = [[0, 0, 2, 1], [2, 0, 3, 2], [1, 2, 3, 3], [0, 1, 1, 3], [1, 1, 2, 2]];
        Self::new(&rooms.map(room), [1.0, 2.0, 3.0, 4.0, 5.0], &[])
    }

    pub(super) fn dissection(blocks: usize) -> Self {
        let mut rng = Rng::new(1);
        let rooms: Vec<Rect> = perfect(blocks, 1).1.blocks.iter().map(|b| b.bounds()).collect();
        let area = |room: &Rect| room.size()[X] * room.size()[Y] * (0.8 + 0.4 * rng.unit());
        Self::new(&rooms, rooms.iter().map(area), &[])
    }

    /// Builds the graph of these rooms, with a dummy for each segment between them. The first of
    /// each `stacked` pair is below the second.
    fn new(rooms: &[Rect], areas: impl IntoIterator<Item = f64>, stacked: &[[usize; 2]]) -> Self {
        let mut graph = ConstraintGraph::default();
        graph.clear(rooms.len());
        // Where four rooms meet, our vertical segment runs through, but a polar graph's horizontal
        // one. So the axes are exchanged on the way in and out.
        let exchange = |[x, y]: Point| [y, x];
        let rooms: Vec<_> = rooms
            .iter()
            .map(|it| Rect { low: exchange(it.low), high: exchange(it.high) })
            .collect();
        let layout = Layout::new(&rooms, 0.0).expect("rooms do not overlap");
        for (dag, polar) in graph.axes.iter_mut().zip(layout.mosaic().polar_graphs().iter().rev()) {
            let segments: Vec<_> = (0..polar.walls).map(|_| dag.add_dummy()).collect();
            for (block, &[low, high]) in polar.edges.iter().enumerate() {
                dag.add_edge(segments[low], block);
                dag.add_edge(block, segments[high]);
            }
        }
        stacked.iter().for_each(|&[below, above]| graph.axes[Y].add_edge(below, above));
        graph.finish();
        Self { graph, blocks: areas.into_iter().map(|area| soft_block(area, 2.0)).collect() }
    }
}

fn room([left, bottom, right, top]: [u8; 4]) -> Rect {
    Rect { low: [left, bottom].map(f64::from), high: [right, top].map(f64::from) }
}

#[cfg(test)]
mod tests {
    use floorlab_engine::sizing::{Convex, Goal, Task};

    use super::*;

    #[test]
    fn programs_have_the_sizes_of_theorem_1() {
        let dissections = [1, 2, 23, 100, 400].map(Mosaic::dissection);
        for Mosaic { graph, blocks } in dissections.iter().chain([&Mosaic::four_cells()]) {
            let task = Task::new(graph, blocks, Goal::Area, 0.0);
            let [full, reduced] = [Convex::Full, Convex::Reduced].map(|c| c.program_size(&task));
            let (n, q, p, r) = (blocks.len(), full.adjacencies, reduced.on_sides, reduced.shared);
            assert_eq!((full.variables, full.constraints), (3 * n + 1, 5 * n + q));
            assert_eq!(
                (reduced.variables, reduced.constraints),
                (2 * n + 1 - p, 4 * n + q - p - r)
            );
            assert_eq!(q, usize::from(n == 4));
        }
    }
}
