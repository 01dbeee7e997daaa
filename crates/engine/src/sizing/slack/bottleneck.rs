//! Wu and Dai's step: the critical blocks of one path share its feasible slack.

use std::ops::Range;

use super::network::Network;
use crate::grid::bits::{WORD, members};

/// A path that ends at `block`.
#[derive(Clone, Copy)]
struct Label {
    /// The least feasible slack of its critical blocks, and their number.
    slack: f64,
    count: u32,
    block: usize,
    previous: Option<usize>,
}

/// The paths that end at one block.
#[derive(Clone, Default)]
struct End {
    labels: Range<usize>,
    /// Whether they can go on to another block.
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Bottleneck {
    /// By axis, the edges of the non-redundant graph of the blocks, by head in topological order.
    links: [Vec<[usize; 2]>; 2],
    /// For each vertex, two bit sets of blocks: those before it, and those before one of these.
    ancestors: Vec<[u64; 2]>,
    labels: Vec<Label>,
    candidates: Vec<Label>,
    /// By block.
    ends: Vec<End>,
}

impl Bottleneck {
    /// A path that could skip a block would look better and lower the chip less, so redundant
    /// edges are dropped, and with them any dummy vertices. Grouped graphs have neither.
    pub(super) fn load(&mut self, axis: usize, network: &Network, blocks: usize) {
        let links = &mut self.links[axis];
        let edges = network.edges.iter().map(|edge| [edge.tail as usize, edge.head as usize]);
        links.clear();
        if network.lengths.len() == blocks {
            return links
                .extend(edges.filter(|ends| !ends.iter().all(|&end| network.knotted[end])));
        }
        let words = blocks.div_ceil(WORD);
        self.ancestors.clear();
        self.ancestors.resize(words * network.lengths.len(), [0; 2]);
        for [tail, head] in edges {
            for word in 0..words {
                let [all, far] = self.ancestors[tail * words + word];
                let own = &mut self.ancestors[head * words + word];
                *own = [own[0] | all, own[1] | if tail < blocks { all } else { far }];
            }
            if tail < blocks {
                self.ancestors[head * words + tail / WORD][0] |= 1 << (tail % WORD);
            }
        }
        for head in network.order.iter().map(|&head| head as usize).filter(|&head| head < blocks) {
            for (word, [all, far]) in self.ancestors[head * words..][..words].iter().enumerate() {
                links.extend(members(&[all & !far]).map(|bit| [WORD * word + bit, head]));
            }
        }
    }

    /// Writes into `growth`, which is all 0, the step along `axis`. `feasible` gives a block's
    /// feasible slack if it is critical across the axis.
    pub(super) fn step(
        &mut self,
        axis: usize,
        [along, across]: [&Network; 2],
        feasible: impl Fn(usize) -> Option<f64>,
        growth: &mut [f64],
    ) {
        let blocks = growth.len();
        // Only a path of neighbours that overlap is sure to cross every critical path.
        let overlap = |a: usize, b: usize| {
            let end = |block: usize| across.before[block] + across.lengths[block];
            end(a).min(end(b)) - across.before[a].max(across.before[b])
                > super::CRITICAL * across.span
        };
        self.labels.clear();
        self.ends.clear();
        self.ends.resize(blocks, End::default());
        let mut links = self.links[axis].iter().peekable();
        for block in along.order.iter().map(|&block| block as usize).filter(|&b| b < blocks) {
            let mut starts_here = true;
            while let Some(&[tail, _]) = links.next_if(|link| link[1] == block) {
                if overlap(tail, block) {
                    (starts_here, self.ends[tail].is_open) = (false, true);
                    let longer = |at: usize| Label { block, previous: Some(at), ..self.labels[at] };
                    self.candidates.extend(self.ends[tail].labels.clone().map(longer));
                }
            }
            let alone = Label { slack: f64::INFINITY, count: 0, block, previous: None };
            self.candidates.extend(starts_here.then_some(alone));
            if let Some(own) = feasible(block) {
                for label in &mut self.candidates {
                    (label.slack, label.count) = (label.slack.min(own), label.count + 1);
                }
            }
            // The best ratio so far need not stay the best, so the whole Pareto set is kept.
            // Ties go by block, so that the form of the graph does not decide them.
            let origin = |label: &Label| label.previous.map(|at| (self.labels[at].block, at));
            self.candidates.sort_unstable_by(|a, b| {
                let by_worth = a.count.cmp(&b.count).then(b.slack.total_cmp(&a.slack));
                by_worth.then_with(|| origin(a).cmp(&origin(b)))
            });
            let (first, mut best) = (self.labels.len(), 0.0);
            for label in self.candidates.drain(..) {
                if label.slack > best {
                    best = label.slack;
                    self.labels.push(label);
                }
            }
            self.ends[block] = End { labels: first..self.labels.len(), is_open: false };
        }
        let ratio = |at: usize| self.labels[at].slack / f64::from(self.labels[at].count);
        let last = (self.ends.iter().filter(|end| !end.is_open).flat_map(|end| end.labels.clone()))
            .filter(|&at| self.labels[at].count > 0)
            .max_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let Some(last) = last else { return };
        let path = std::iter::successors(Some(last), |&at| self.labels[at].previous);
        let critical = path.map(|at| self.labels[at].block).filter(|&b| feasible(b).is_some());
        // Shares by width over height lower all of them by about the same length.
        let aspect = |block: usize| along.lengths[block] / across.lengths[block];
        let share = self.labels[last].slack / critical.clone().map(aspect).sum::<f64>();
        critical.for_each(|block| growth[block] = share * aspect(block));
    }
}
