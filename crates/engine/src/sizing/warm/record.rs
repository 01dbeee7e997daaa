//! A flow that outlives its graph, and the matching of a later graph's vertices to its own.
//!
//! Blocks, the source and the sink keep their numbers from one topology to the next. Dummies, such
//! as an LCG's bars, need not: a move that adds one renumbers all that follow. So a dummy is
//! recognised by the blocks that touch it.

use crate::graph::Dag;
use crate::sizing::dual::Flow;

/// The votes that a dummy's own number starts with when the graph has kept its size. They outweigh
/// one block, since an exchange brings a block that used to touch another dummy.
const VOTES_FOR_NO_CHANGE: f64 = 1.5;

#[derive(Debug, Clone, Default)]
pub(super) struct Record {
    /// The edges into v are `edges[first[v]..first[v + 1]]`, as tail and amount.
    first: Vec<usize>,
    edges: Vec<(usize, f64)>,
    pub through: Vec<f64>,
    /// For each block, a dummy just before it and one just after it.
    dummies: Vec<[Option<usize>; 2]>,
}

/// The recorded vertex that a vertex of a later graph is taken for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Match {
    pub vertex: Option<usize>,
    /// Its lead in the vote.
    lead: f64,
}

impl Record {
    pub(super) fn write(&mut self, dag: &Dag, flow: &Flow) {
        self.through.clone_from(&flow.through);
        self.edges.clear();
        self.edges.extend((0..dag.edge_count()).map(|edge| (dag.tail(edge), flow.edges[edge])));
        self.first.clear();
        self.first.extend((0..dag.vertex_count()).map(|head| dag.in_edges(head).start));
        self.first.push(dag.edge_count());
        self.dummies.clear();
        self.dummies.resize(dag.block_count(), [None; 2]);
        for_each_contact(dag, |block, side, dummy| self.dummies[block][side] = Some(dummy));
    }

    pub(super) fn block_count(&self) -> usize {
        self.dummies.len()
    }

    pub(super) fn edges_into(&self, head: usize) -> &[(usize, f64)] {
        &self.edges[self.first[head]..self.first[head + 1]]
    }

    /// Matches each vertex of `dag`. Every block votes for the dummy that it used to touch on the
    /// same side, and the majority is found in one pass, as by Boyer and Moore.
    pub(super) fn match_vertices(&self, dag: &Dag, matches: &mut Vec<Match>) {
        let has_same_size =
            (self.through.len(), self.edges.len()) == (dag.vertex_count(), dag.edge_count());
        matches.clear();
        matches.extend((0..dag.vertex_count()).map(|vertex| {
            match has_same_size || vertex <= dag.sink() {
                true => Match { vertex: Some(vertex), lead: VOTES_FOR_NO_CHANGE },
                false => Match { vertex: None, lead: 0.0 },
            }
        }));
        for_each_contact(dag, |block, side, dummy| {
            let (vote @ Some(_), leader) = (self.dummies[block][side], &mut matches[dummy]) else {
                return;
            };
            leader.lead += if vote == leader.vertex { 1.0 } else { -1.0 };
            if leader.lead < 0.0 {
                *leader = Match { vertex: vote, lead: -leader.lead };
            }
        });
    }
}

/// Calls `visit(block, side, dummy)` for each edge between the two. Side 0 is before the block.
fn for_each_contact(dag: &Dag, mut visit: impl FnMut(usize, usize, usize)) {
    let (blocks, first_dummy) = (dag.block_count(), dag.sink() + 1);
    if dag.vertex_count() > first_dummy {
        dag.edges().for_each(|(tail, head)| {
            if head < blocks && tail >= first_dummy {
                visit(head, 0, tail);
            } else if tail < blocks && head >= first_dummy {
                visit(tail, 1, head);
            }
        });
    }
}
