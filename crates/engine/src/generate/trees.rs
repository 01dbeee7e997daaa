//! Generates stand-ins for Wang and Wong's four test floorplans, whose trees and modules are not
//! available. They have the paper's numbers of modules and of implementations. Modules are drawn
//! without regard to their place in the tree, so deep trees waste much area.

use crate::circuit::{Size, X, Y};
use crate::random::Rng;

/// One of the four floorplans.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TreeStandIn {
    /// 25 modules: a wheel of wheels.
    Fp1,
    /// 49 modules: a wheel of wheels that have wheels at their centres.
    Fp2,
    /// 120 modules: a wheel of five wheels, each with four wheels around a grid of four.
    Fp3,
    /// 245 modules: a wheel of five [`TreeStandIn::Fp2`].
    Fp4,
}

impl TreeStandIn {
    /// The text of the tree, where `sizes` gives each module in turn its implementations.
    pub fn text(self, mut sizes: impl FnMut() -> Vec<Size>) -> String {
        let wheel =
            |arm: &str, centre: &str| format!("wheel({arm}, {arm}, {centre}, {arm}, {arm})");
        let five = wheel("*", "*");
        let nine = wheel("*", &five);
        let twenty_four = wheel(&five, "stack(beside(*, *), beside(*, *))");
        let forty_nine = wheel(&nine, &wheel("*", &nine));
        let pattern = match self {
            Self::Fp1 => wheel(&five, &five),
            Self::Fp2 => forty_nine,
            Self::Fp3 => wheel(&twenty_four, &twenty_four),
            Self::Fp4 => wheel(&forty_nine, &forty_nine),
        };
        let (mut blocks, mut tree) = (String::new(), String::from("tree "));
        for (module, piece) in pattern.split('*').enumerate() {
            if module > 0 {
                let list: String = sizes().iter().map(|[w, h]| format!(" {w}x{h}")).collect();
                blocks += &format!("block m{module}{list}\n");
                tree += &format!("m{module}");
            }
            tree += piece;
        }
        blocks + &tree + "\n"
    }

    /// The text of the tree with `count` random implementations for each module, none redundant:
    /// whole lengths, of aspect 1/4 to 4, around an area that is drawn for the module.
    pub fn random_text(self, count: usize, seed: u64) -> String {
        let mut rng = Rng::new(seed);
        self.text(|| {
            // A side this long has enough different widths and heights around it for `count`
            // shapes.
            let side = 5 * count + rng.below(10 * count);
            let mut sizes: Vec<Size> = Vec::new();
            while sizes.len() < count {
                let width = (side as f64 * libm::exp2(2.0 * rng.unit() - 1.0)).round();
                let height = ((side * side) as f64 / width).ceil();
                if sizes.iter().all(|size| size[X] != width && size[Y] != height) {
                    sizes.push([width, height]);
                }
            }
            sizes
        })
    }
}
