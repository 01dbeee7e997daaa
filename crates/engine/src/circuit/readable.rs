//! Lengths and other figures as messages show them. Files keep full precision instead.

use std::fmt::{self, Display};

use super::{Size, X, Y};

/// Shows a number with at most eight significant digits, and a [`Size`] as `width x height`.
/// That hides rounding noise, yet tells apart two lengths that the check tells apart.
#[derive(Debug, Clone, Copy)]
pub struct Readable<T>(pub T);

impl Display for Readable<f64> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let rounded = format!("{:.7e}", self.0).parse().unwrap_or(self.0) + 0.0;
        if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) {
            write!(formatter, "{rounded}")
        } else {
            write!(formatter, "{rounded:e}")
        }
    }
}

impl Display for Readable<Size> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} x {}", Readable(self.0[X]), Readable(self.0[Y]))
    }
}

#[cfg(test)]
mod tests {
    use super::Readable;

    #[test]
    fn noise_and_long_runs_of_zeros_are_left_out() {
        let numbers = [0.1 + 0.2, 1101.876345671234, -0.0, 1e17, -2.5e-9, 100.0001, f64::INFINITY];
        let shown = numbers.map(|number| Readable(number).to_string());
        assert_eq!(shown, ["0.3", "1101.8763", "0", "1e17", "-2.5e-9", "100.0001", "inf"]);
        assert_eq!(Readable([2f64.sqrt(), 440.0]).to_string(), "1.4142136 x 440");
    }
}
