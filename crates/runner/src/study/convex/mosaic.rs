//! The test floorplans of the convex study. Their rooms fill the chip, because Chen and Fan's
//! counts of variables and constraints assume that.

use floorlab_engine::circuit::{AXES, Rect, X, Y};
use floorlab_engine::generate::perfect;
use floorlab_engine::graph::{ConstraintGraph, Dag};
use floorlab_engine::random::Rng;
use floorlab_engine::sizing::WidthRange;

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

    /// Builds the graph of these rooms, in which the first of each `stacked` pair is below the second.
    fn new(rooms: &[Rect], areas: impl IntoIterator<Item = f64>, stacked: &[[usize; 2]]) -> Self {
        let mut graph = ConstraintGraph::default();
        graph.clear(rooms.len());
        AXES.into_iter().for_each(|axis| add_segments(&mut graph.axes[axis], rooms, axis));
        stacked.iter().for_each(|&[below, above]| graph.axes[Y].add_edge(below, above));
        graph.finish();
        let range =
            |area: f64| WidthRange { area, min: (area / 2.0).sqrt(), max: (area * 2.0).sqrt() };
        Self { graph, blocks: areas.into_iter().map(range).collect() }
    }
}

fn room([left, bottom, right, top]: [u8; 4]) -> Rect {
    Rect { low: [left, bottom].map(f64::from), high: [right, top].map(f64::from) }
}

/// Adds a dummy for each maximal segment across `axis`, between the rooms on its two sides.
fn add_segments(dag: &mut Dag, rooms: &[Rect], axis: usize) {
    let along = 1 - axis;
    let mut sides: Vec<_> = (rooms.iter().enumerate())
        .flat_map(|(block, room)| [(room.low[axis], block, true), (room.high[axis], block, false)])
        .map(|(at, block, starts)| ([at, rooms[block].low[along]], block, starts))
        .collect();
    sides.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
    let (mut segment, mut line, mut reach, mut last_from) = (0, f64::NAN, 0.0, 0.0);
    for (index, &([at, from], block, starts)) in sides.iter().enumerate() {
        // Where four rooms meet, the vertical segment runs through and the horizontal one ends.
        let crossed = sides.get(index + 1).is_some_and(|next| next.0 == [at, from]);
        if at != line || from > reach || (axis == Y && crossed && from != last_from) {
            (segment, line, reach) = (dag.add_dummy(), at, from);
        }
        (reach, last_from) = (rooms[block].high[along].max(reach), from);
        if starts { dag.add_edge(segment, block) } else { dag.add_edge(block, segment) }
    }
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
