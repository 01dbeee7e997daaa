//! The nodes and arcs on which a step's min-cost flow is solved.
//!
//! A block is a pair of arcs, for more flow and for less, between the node where it starts and the
//! node where it ends. An edge that is a block's only way in or out carries just that block's flow,
//! so it needs no arc, and its two ends become one node. The simplex pays mostly for nodes, and this
//! is what makes a sparse graph cheap: of an LCG's vertical graph only the bars remain.

use crate::graph::Dag;

const START: usize = 0;
const END: usize = 1;

/// An arc's tail and head.
pub(super) type Nodes = [usize; 2];

#[derive(Debug, Clone, Copy, Default)]
struct Vertex {
    /// The nodes at which it starts and ends. They differ only for a block.
    nodes: Nodes,
    out_degree: usize,
    /// Whether its start, and its end, is the node of a neighbour.
    is_merged: [bool; 2],
}

/// Block b has the arcs 2b and 2b + 1, and those of the kept edges follow. The sink is node 0, and
/// the way to it leads through falling numbers.
#[derive(Debug, Default)]
pub(super) struct Layout {
    vertices: Vec<Vertex>,
    pub node_count: usize,
    /// The edges that have an arc.
    pub kept: Vec<(usize, Nodes)>,
    /// The other edges, each with the block whose flow it carries.
    pub merged: Vec<(usize, usize)>,
    /// The arcs that lead towards the sink. Each comes after all that leave its head.
    pub forward: Vec<(usize, Nodes)>,
}

impl Layout {
    pub(super) fn rebuild(&mut self, dag: &Dag) {
        self.number_nodes(dag);
        self.list_arcs(dag);
    }

    pub(super) fn nodes(&self, block: usize) -> Nodes {
        self.vertices[block].nodes
    }

    /// Whether an edge of `block` has no arc.
    pub(super) fn is_merged(&self, block: usize) -> bool {
        self.vertices[block].is_merged != [false; 2]
    }

    /// Numbers all nodes but the merged starts, whose predecessors have no number yet.
    fn number_nodes(&mut self, dag: &Dag) {
        let (blocks, vertices) = (dag.block_count(), &mut self.vertices);
        vertices.clear();
        vertices.resize(dag.vertex_count(), Vertex::default());
        dag.edges().for_each(|(tail, _)| vertices[tail].out_degree += 1);
        self.node_count = 0;
        let mut add_node = || {
            self.node_count += 1;
            self.node_count - 1
        };
        for head in dag.order().rev() {
            let vertex = &mut vertices[head];
            if !vertex.is_merged[END] {
                vertex.nodes = [add_node(); 2];
            }
            if head < blocks && dag.in_edges(head).len() == 1 {
                vertex.is_merged[START] = true;
                continue;
            }
            if head < blocks {
                vertex.nodes[START] = add_node();
            }
            let start = vertex.nodes[START];
            for tail in dag.predecessors(head) {
                if tail < blocks && vertices[tail].out_degree == 1 {
                    (vertices[tail].nodes[END], vertices[tail].is_merged[END]) = (start, true);
                }
            }
        }
    }

    fn list_arcs(&mut self, dag: &Dag) {
        let (blocks, vertices) = (dag.block_count(), &mut self.vertices);
        self.kept.clear();
        self.merged.clear();
        self.forward.clear();
        for head in dag.order().rev() {
            if vertices[head].is_merged[START] {
                let edge = dag.in_edges(head).start;
                vertices[head].nodes[START] = vertices[dag.tail(edge)].nodes[END];
                self.merged.push((edge, head));
            }
            let vertex = vertices[head];
            if head < blocks {
                self.forward.push((2 * head, vertex.nodes));
            }
            for edge in dag.in_edges(head).filter(|_| !vertex.is_merged[START]) {
                let tail = dag.tail(edge);
                if vertices[tail].is_merged[END] {
                    self.merged.push((edge, tail));
                } else {
                    let nodes = [vertices[tail].nodes[END], vertex.nodes[START]];
                    self.forward.push((2 * blocks + self.kept.len(), nodes));
                    self.kept.push((edge, nodes));
                }
            }
        }
    }
}
