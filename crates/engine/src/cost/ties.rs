//! Approximates the netlist by a weighted graph, whose edges are called *ties*. The annealer uses
//! it to place blocks at the start and to estimate the effect of a move.

use crate::circuit::{Circuit, Pin};

/// Larger nets are left out: moving one pin seldom changes their box.
const MAX_DEGREE: usize = 12;
/// A block keeps only its strongest ties.
const MAX_TIES: usize = 64;

/// Models a net of k pins as a tie of weight 1/(k-1) between every two of them, which gives the
/// exact half-perimeter for up to three pins at centres. Pads are numbered after the blocks.
pub(crate) struct Ties {
    ties: Vec<(u16, f64)>,
    /// Block b has `ties[first[b]..first[b + 1]]`.
    first: Vec<usize>,
}

impl Ties {
    pub(crate) fn new(circuit: &Circuit) -> Self {
        let blocks = circuit.blocks.len();
        let mut by_block: Vec<Vec<(u16, f64)>> =
            (0..blocks).map(|_| Vec::with_capacity(32)).collect();
        let mut ends: Vec<u16> = Vec::new();
        for net in circuit.nets.iter().filter(|net| net.weight > 0.0) {
            ends.clear();
            ends.extend(net.pins.iter().filter_map(|pin| match *pin {
                Pin::Block { block, .. } => u16::try_from(block).ok(),
                Pin::Pad(pad) => u16::try_from(blocks + pad).ok(),
            }));
            ends.sort_unstable();
            ends.dedup();
            if (2..=MAX_DEGREE).contains(&ends.len()) {
                let weight = net.weight / (ends.len() - 1) as f64;
                for &end in ends.iter().filter(|&&end| usize::from(end) < blocks) {
                    let others = ends.iter().filter(|&&other| other != end);
                    by_block[usize::from(end)].extend(others.map(|&other| (other, weight)));
                }
            }
        }
        let mut all = Self { ties: Vec::new(), first: vec![0] };
        for mut ties in by_block {
            ties.sort_by_key(|&(end, _)| end);
            ties.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
                next.0 == kept.0
            });
            if ties.len() > MAX_TIES {
                ties.sort_by(|a, b| b.1.total_cmp(&a.1));
            }
            all.ties.extend(ties.iter().take(MAX_TIES));
            all.first.push(all.ties.len());
        }
        all
    }

    /// The blocks and pads that `block` is tied to, and how strongly.
    pub(crate) fn of(&self, block: usize) -> &[(u16, f64)] {
        &self.ties[self.first[block]..self.first[block + 1]]
    }
}
