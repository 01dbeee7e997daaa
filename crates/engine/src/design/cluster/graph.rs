//! The clusters so far with the nets between them, and one round of merging.

use super::modules::Modules;

/// A net with more ends, such as a clock, says nothing about which of them belong together.
pub(super) const LARGE_NET: usize = 50;
/// The weight of a net that only ties nodes which nothing else does.
const WEAK: f32 = 1e-3;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) area: f64,
    pub(super) module: u32,
    /// The first and the last of the macros and pins that it is wired to.
    anchors: [u32; 2],
}

impl Node {
    pub(super) fn new(area: f64, module: u32) -> Self {
        Self { area, module, anchors: [u32::MAX, 0] }
    }

    pub(super) fn anchor(&mut self, [first, last]: [u32; 2]) {
        self.anchors = [self.anchors[0].min(first), self.anchors[1].max(last)];
    }

    fn absorb(&mut self, other: Self) {
        self.module = if other.area > self.area { other.module } else { self.module };
        self.area += other.area;
        self.anchor(other.anchors);
    }
}

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// The nodes of all nets, and where each net starts among them.
    ends: Vec<u32>,
    starts: Vec<u32>,
    weights: Vec<f32>,
}

impl Graph {
    pub(super) fn new(nodes: Vec<Node>) -> Self {
        Self { nodes, ends: Vec::new(), starts: vec![0], weights: Vec::new() }
    }

    pub(super) fn add_net(&mut self, nodes: &mut Vec<u32>, weight: f32) {
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() > 1 {
            self.ends.extend_from_slice(nodes);
            self.starts.push(self.ends.len() as u32);
            self.weights.push(weight);
        }
    }

    fn net(&self, net: usize) -> &[u32] {
        &self.ends[self.starts[net] as usize..self.starts[net + 1] as usize]
    }

    /// The nets that are small enough to count.
    fn small_nets(&self) -> impl Iterator<Item = usize> {
        (0..self.weights.len()).filter(|&net| self.net(net).len() <= LARGE_NET)
    }

    /// The small nets of all nodes, and where each node's start among them.
    fn nets_by_node(&self) -> (Vec<u32>, Vec<u32>) {
        let mut starts = vec![0; self.nodes.len() + 1];
        self.small_nets().flat_map(|net| self.net(net)).for_each(|&it| starts[it as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut nets = vec![0; starts[self.nodes.len()] as usize];
        for net in self.small_nets() {
            for &node in self.net(net) {
                starts[node as usize] -= 1;
                nets[starts[node as usize] as usize] = net as u32;
            }
        }
        (nets, starts)
    }

    /// Chains the nodes that have no neighbour, such as the buffers of a bus between two macros, if
    /// they hang on the same anchors. With `any`, it chains all nodes in the order of their anchors.
    fn tie_loose_nodes(&mut self, any: bool) {
        let mut is_loose = vec![true; self.nodes.len()];
        for &node in self.small_nets().filter(|_| !any).flat_map(|net| self.net(net)) {
            is_loose[node as usize] = false;
        }
        let mut loose: Vec<_> = (self.nodes.iter().zip(0u32..))
            .filter(|(_, index)| is_loose[*index as usize])
            .map(|(node, index)| (node.anchors, node.module, index))
            .collect();
        loose.sort_unstable();
        for pair in loose.windows(2).filter(|pair| any || pair[0].0 == pair[1].0) {
            self.add_net(&mut vec![pair[0].2, pair[1].2], WEAK);
        }
    }

    /// Merges nodes up to an area of `limit`, while there are more than `wanted`. Gives each old
    /// node's new number.
    pub(super) fn coarsen(
        &mut self,
        wanted: usize,
        limit: f64,
        joins_strangers: bool,
        modules: &Modules<'_>,
    ) -> Vec<u32> {
        let (count, real_nets) = (self.nodes.len(), self.weights.len());
        self.tie_loose_nodes(joins_strangers);
        let (nets, starts) = self.nets_by_node();
        // Small nodes choose first. A stable sort by size class keeps neighbours near in memory.
        let mut order: Vec<u32> = (0..count as u32).collect();
        order.sort_by_key(|&node| (self.nodes[node as usize].area as u64).max(1).ilog2());
        let mut leaders: Vec<u32> = (0..count as u32).collect();
        let (mut is_merged, mut ties) = (vec![false; count], vec![0.0; count]);
        let (mut neighbours, mut left) = (Vec::new(), count);
        for node in order.into_iter().map(|node| node as usize) {
            if is_merged[node] || left <= wanted {
                continue;
            }
            for &net in &nets[starts[node] as usize..starts[node + 1] as usize] {
                for leader in self.net(net as usize).iter().map(|&it| leaders[it as usize] as usize)
                {
                    neighbours.extend((ties[leader] == 0.0).then_some(leader));
                    ties[leader] += self.weights[net as usize];
                }
            }
            let (own, mut best, mut strongest) = (self.nodes[node], None, 0.0);
            for leader in neighbours.drain(..) {
                let (other, tie) =
                    (self.nodes[leader], f64::from(std::mem::take(&mut ties[leader])));
                let area = own.area + other.area;
                let score = tie * (1.0 + modules.kinship(own.module, other.module)) / area;
                if leader != node && area <= limit && score > strongest {
                    (best, strongest) = (Some(leader), score);
                }
            }
            if let Some(leader) = best {
                self.nodes[leader].absorb(own);
                (leaders[node], is_merged[node], is_merged[leader]) = (leader as u32, true, true);
                left -= 1;
            }
        }
        self.weights.truncate(real_nets);
        self.contract(&leaders)
    }

    fn contract(&mut self, leaders: &[u32]) -> Vec<u32> {
        let (mut numbers, mut next) = (vec![0; leaders.len()], Self::new(Vec::new()));
        for node in (0..leaders.len()).filter(|&node| leaders[node] as usize == node) {
            numbers[node] = next.nodes.len() as u32;
            next.nodes.push(self.nodes[node]);
        }
        let numbers: Vec<u32> = leaders.iter().map(|&leader| numbers[leader as usize]).collect();
        let mut nodes = Vec::new();
        for (net, &weight) in self.weights.iter().enumerate() {
            nodes.clear();
            nodes.extend(self.net(net).iter().map(|&node| numbers[node as usize]));
            next.add_net(&mut nodes, weight);
        }
        *self = next;
        numbers
    }
}
