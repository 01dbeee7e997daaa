//! The spanning tree of the network simplex, with its node potentials. Nodes link to their parents,
//! children and siblings, so a pivot updates only the subtree that it moves.

const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct Node {
    parent: u32,
    /// The arc between this node and its parent, in either direction.
    arc: u32,
    depth: u32,
    first_child: u32,
    next_sibling: u32,
    previous_sibling: u32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    pub potentials: Vec<i64>,
    queue: Vec<u32>,
}

impl Tree {
    /// Resets the tree to `count` separate nodes of potential 0.
    pub(super) fn clear(&mut self, count: usize) {
        let alone = Node {
            parent: NONE,
            arc: NONE,
            depth: 0,
            first_child: NONE,
            next_sibling: NONE,
            previous_sibling: NONE,
        };
        self.nodes.clear();
        self.nodes.resize(count, alone);
        self.potentials.clear();
        self.potentials.resize(count, 0);
    }

    /// The parent of `node` and the arc to it.
    #[inline]
    pub(super) fn up(&self, node: usize) -> (usize, usize) {
        (self.nodes[node].parent as usize, self.nodes[node].arc as usize)
    }

    #[inline]
    pub(super) fn depth(&self, node: usize) -> u32 {
        self.nodes[node].depth
    }

    /// Makes `node`, which has no parent, a child of `parent`.
    #[inline]
    pub(super) fn attach(&mut self, node: usize, parent: usize, arc: usize) {
        let next_sibling = std::mem::replace(&mut self.nodes[parent].first_child, node as u32);
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = node as u32;
        }
        self.nodes[node] = Node {
            parent: parent as u32,
            arc: arc as u32,
            depth: self.nodes[parent].depth + 1,
            next_sibling,
            previous_sibling: NONE,
            ..self.nodes[node]
        };
    }

    fn detach(&mut self, node: usize) {
        let Node { parent, next_sibling, previous_sibling, .. } = self.nodes[node];
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = previous_sibling;
        }
        match previous_sibling {
            NONE => self.nodes[parent as usize].first_child = next_sibling,
            previous => self.nodes[previous as usize].next_sibling = next_sibling,
        }
    }

    /// Cuts off the subtree under `cut`, makes its node `top` its root, and hangs that from
    /// `parent` by `arc`. Adds `shift` to the subtree's potentials.
    pub(super) fn rehang(&mut self, cut: usize, top: usize, parent: usize, arc: usize, shift: i64) {
        let (mut node, mut link) = (top, (parent, arc));
        loop {
            let (old_parent, old_arc) = self.up(node);
            self.detach(node);
            self.attach(node, link.0, link.1);
            if node == cut {
                break;
            }
            (node, link) = (old_parent, (node, old_arc));
        }
        self.queue.clear();
        self.queue.push(top as u32);
        while let Some(node) = self.queue.pop() {
            self.potentials[node as usize] += shift;
            let Node { depth, first_child: mut child, .. } = self.nodes[node as usize];
            while child != NONE {
                self.queue.push(child);
                self.nodes[child as usize].depth = depth + 1;
                child = self.nodes[child as usize].next_sibling;
            }
        }
    }
}
