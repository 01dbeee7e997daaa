//! Generates stand-ins for Wu and Dai's three random cases, which were never published. They have
//! the paper's numbers of blocks and of polygons.

use crate::circuit::{AspectRange, Block, Circuit, Polygon, Shape};
use crate::random::Rng;

/// A generated circuit of polygons and soft blocks, without nets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RectilinearStandIn {
    /// Its name in the catalogue.
    pub name: &'static str,
    /// The number of blocks.
    pub blocks: usize,
    /// How many of them are polygons: an L, a U, a T and a Z in turn.
    pub polygons: usize,
    /// The seed of its lengths and areas.
    pub seed: u64,
}

impl RectilinearStandIn {
    /// The stand-ins for the paper's sets (a), (b) and (c).
    pub const CASES: [Self; 3] = [
        Self { name: "rectilinear-a", blocks: 10, polygons: 2, seed: 1 },
        Self { name: "rectilinear-b", blocks: 20, polygons: 4, seed: 2 },
        Self { name: "rectilinear-c", blocks: 20, polygons: 4, seed: 3 },
    ];

    /// The circuit. A polygon is cut from a grid of 3 columns and 2 rows, each 10 to 25 long. A
    /// soft block has an area of 200 to 1500 and an aspect of 1/3 to 3.
    pub fn circuit(&self) -> Circuit {
        const OUTLINES: [&[[usize; 2]]; 4] = [
            &[[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2]],
            &[[0, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]],
            &[[0, 0], [3, 0], [3, 1], [2, 1], [2, 2], [1, 2], [1, 1], [0, 1]],
            &[[0, 0], [2, 0], [2, 1], [3, 1], [3, 2], [1, 2], [1, 1], [0, 1]],
        ];
        let mut rng = Rng::new(self.seed);
        let blocks = (0..self.blocks).map(|index| {
            if index >= self.polygons {
                let area = (200 + rng.below(1301)) as f64;
                let aspect = AspectRange { min: 1.0 / 3.0, max: 3.0 };
                return Block::new(format!("s{index}"), Shape::Soft { area, aspect });
            }
            let [xs, ys] = [3, 2].map(|cells| {
                let mut lines = vec![0.0];
                (0..cells).for_each(|cell| lines.push(lines[cell] + (10 + rng.below(16)) as f64));
                lines
            });
            let corners: Vec<_> =
                OUTLINES[index % 4].iter().map(|&[x, y]| [xs[x], ys[y]]).collect();
            let polygon = Polygon::new(&corners).expect("the outlines are simple");
            Block::new(format!("p{index}"), Shape::Rectilinear(polygon))
        });
        Circuit { blocks: blocks.collect(), ..Circuit::default() }
    }
}
