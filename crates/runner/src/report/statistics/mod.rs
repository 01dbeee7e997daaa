//! Summaries of samples, and tests between them. `scipy_cases.json` holds what SciPy says.

mod rank_test;
#[cfg(test)]
mod tests;

use statrs::distribution::{ContinuousCDF, StudentsT};

pub(super) use rank_test::{RankTest, can_find, holm, seeds_needed};

/// The corrected p-value below which a difference is called significant.
pub(super) const SIGNIFICANCE: f64 = 0.05;

/// One or more figures, in rising order.
#[derive(Debug, Clone)]
pub(super) struct Sample(Vec<f64>);

impl Sample {
    pub(super) fn new(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        (!values.is_empty()).then_some(Self(values))
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.0
    }

    /// Interpolated linearly between the order statistics, as NumPy and R do by default.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.0.len() - 1) as f64;
        let [below, above] = [place.floor(), place.ceil()].map(|index| self.0[index as usize]);
        if below == above { below } else { below + place.fract() * (above - below) }
    }

    pub(super) fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    /// The least figure that half of the sample doesn't exceed. Unlike the median, it is finite
    /// whenever half of the figures are.
    pub(super) fn lower_median(&self) -> f64 {
        self.0[(self.0.len() - 1) / 2]
    }

    pub(super) fn mean(&self) -> f64 {
        // Summing differences keeps the mean of equal figures exact, and so their spread zero.
        self.0[0] + self.0.iter().map(|value| value - self.0[0]).sum::<f64>() / self.0.len() as f64
    }

    /// With n - 1 in the denominator; none for one figure.
    pub(super) fn standard_deviation(&self) -> Option<f64> {
        let mean = self.mean();
        let squares: f64 = self.0.iter().map(|value| (value - mean).powi(2)).sum();
        (self.0.len() > 1).then(|| (squares / (self.0.len() - 1) as f64).sqrt())
    }

    /// Half the width of Student's 95% confidence interval for the mean.
    pub(super) fn margin(&self) -> Option<f64> {
        let count = self.0.len() as f64;
        let factor = StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf(0.975);
        Some(factor * self.standard_deviation()? / count.sqrt())
    }

    /// Student's two-sided test of whether the mean is zero; none for one figure.
    pub(super) fn p_value(&self) -> Option<f64> {
        let count = self.0.len() as f64;
        let error = self.standard_deviation()? / count.sqrt();
        if error == 0.0 {
            return Some(if self.mean() == 0.0 { 1.0 } else { 0.0 });
        }
        Some(2.0 * StudentsT::new(0.0, 1.0, count - 1.0).ok()?.sf(self.mean().abs() / error))
    }
}

/// The geometric mean of the ratios that have these logarithms. A ratio with a zero in it has no
/// finite logarithm, and is left out.
pub(super) fn geometric_mean(logarithms: impl IntoIterator<Item = f64>) -> Option<f64> {
    let finite = logarithms.into_iter().filter(|logarithm| logarithm.is_finite());
    Some(Sample::new(finite)?.mean().exp())
}
