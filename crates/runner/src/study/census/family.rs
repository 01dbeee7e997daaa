//! The known formulas for the number of states of each kind of representation, such as the Catalan
//! and Baxter numbers. The census checks its enumerations against them.

/// A sequence that counts the states of a representation, over the n! ways to label each.
#[derive(Debug, Clone, Copy, strum::Display)]
pub(super) enum Family {
    Catalan,
    #[strum(serialize = "Schröder")]
    Schroeder,
    Baxter,
    #[strum(serialize = "semi-Baxter")]
    SemiBaxter,
    #[strum(serialize = "factorial")]
    Factorial,
    /// Choices of n rooms in a square grid with so many along a side.
    #[strum(serialize = "binomial")]
    Rooms(fn(usize) -> usize),
}

fn binomial(of: u128, chosen: u128) -> u128 {
    (0..chosen).fold(1, |count, taken| count * (of - taken) / (taken + 1))
}

fn catalan(n: u128) -> u128 {
    binomial(2 * n, n) / (n + 1)
}

impl Family {
    /// The count for one block or more.
    pub(super) fn count(self, blocks: usize) -> u128 {
        let n = blocks as u128;
        match self {
            Self::Catalan => catalan(n),
            Self::Schroeder => (0..n).map(|k| binomial(n - 1 + k, 2 * k) * catalan(k)).sum(),
            Self::Baxter => {
                let row = |k| binomial(n + 1, k);
                (1..=n).map(|k| row(k - 1) * row(k) * row(k + 1)).sum::<u128>() / (row(1) * row(2))
            }
            Self::SemiBaxter => {
                let next = |[earlier, last]: [u128; 2], n: u128| {
                    let sum = (11 * n * (n + 1) - 6) * last + (n * n + 6 - 5 * n) * earlier;
                    [last, sum / ((n + 3) * (n + 4))]
                };
                (2..=n).fold([0, 1], next)[1]
            }
            Self::Factorial => (1..=n).product(),
            Self::Rooms(side) => binomial(side(blocks).pow(2) as u128, n),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_give_the_known_values() {
        assert_eq!(Family::Catalan.count(17), 129_644_790);
        assert_eq!(Family::Schroeder.count(17), 20_927_156_706);
        assert_eq!(Family::Baxter.count(17), 105_791_986_682);
        assert_eq!(Family::SemiBaxter.count(8), 17_734);
        assert_eq!(Family::Factorial.count(17), 355_687_428_096_000);
        assert_eq!(Family::Rooms(|blocks| blocks).count(4), 1820);
    }
}
