//! The hash that identifies a circuit. Copies of one benchmark differ in their nets and pads, so
//! results are compared by this hash and not by name. It is SHA-256 over the parsed data.

use sha2::{Digest, Sha256};

use super::{Circuit, Constraint, Pin, Shape};

struct Hasher(Sha256);

impl Hasher {
    fn count(&mut self, count: usize) {
        self.0.update((count as u64).to_le_bytes());
    }

    /// A tag and a length keep neighbouring fields from running into each other.
    fn numbers(&mut self, tag: u8, numbers: &[f64]) {
        self.0.update([tag]);
        self.count(numbers.len());
        for number in numbers {
            // Adding zero turns -0 into 0.
            self.0.update((number + 0.0).to_le_bytes());
        }
    }

    fn name(&mut self, name: &str) {
        self.count(name.len());
        self.0.update(name);
    }
}

fn digest(tag: u8, constraint: &Constraint) -> [u8; 32] {
    let mut hasher = Hasher(Sha256::new());
    let mut blocks: Vec<f64> = constraint.blocks().iter().map(|&block| block as f64).collect();
    blocks.sort_by(f64::total_cmp);
    hasher.numbers(tag, &blocks);
    let (kind, numbers) = constraint.numbers();
    hasher.numbers(kind, &numbers);
    hasher.0.finalize().into()
}

impl Circuit {
    /// Sixteen hex digits that change with anything that can change a result, and with nothing
    /// about how the file was written. Net names don't count. Stored results are keyed by it, so
    /// it stays the same from one release to the next.
    pub fn hash(&self) -> String {
        let mut hasher = Hasher(Sha256::new());
        hasher.count(self.blocks.len());
        for block in &self.blocks {
            hasher.name(&block.name);
            hasher.count(usize::from(block.turnable));
            match &block.shape {
                Shape::Hard(size) => hasher.numbers(b'h', size),
                Shape::Soft { area, aspect } => {
                    hasher.numbers(b's', &[*area, aspect.min, aspect.max]);
                }
                Shape::Rectilinear(polygon) => {
                    hasher.numbers(b'r', polygon.corners().as_flattened());
                }
                Shape::Implementations(sizes) => hasher.numbers(b'i', sizes.as_flattened()),
            }
        }
        hasher.count(self.pads.len());
        for pad in &self.pads {
            hasher.name(&pad.name);
            hasher.numbers(b'p', pad.position.as_slice().as_flattened());
        }
        hasher.count(self.nets.len());
        for net in &self.nets {
            hasher.numbers(b'n', &[net.weight]);
            for pin in &net.pins {
                match *pin {
                    Pin::Block { block, offset: [u, v] } => {
                        hasher.numbers(b'b', &[block as f64, u, v]);
                    }
                    Pin::Pad(pad) => hasher.numbers(b't', &[pad as f64]),
                }
            }
        }
        hasher.numbers(b'o', self.outline.as_slice().as_flattened());
        // Without constraints nothing is added, so such circuits have the hashes of stored results.
        for (tag, constraints) in [(b'c', &self.constraints), (b'w', &self.wishes)] {
            // Formats list constraints in different orders, which must not matter.
            let mut digests: Vec<_> = constraints.iter().map(|it| digest(tag, it)).collect();
            digests.sort_unstable();
            digests.iter().for_each(|digest| hasher.0.update(digest));
        }
        hasher.0.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
