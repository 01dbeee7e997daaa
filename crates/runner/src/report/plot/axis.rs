//! An axis of a chart: where a value lies on it, and its ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use crate::system::text::printable;

/// A linear axis has the most round ticks that stay within this number.
const MOST_TICKS: f64 = 9.0;
const LONGEST_NAME: usize = 30;

pub(super) enum Scale {
    Linear,
    Logarithmic,
    /// Rows, from the top.
    Names(Vec<String>),
}

/// The stretch of a scale that a chart shows. Its figures are places: see [`Scale::place`].
#[derive(Clone)]
pub(super) struct Axis {
    range: Range<f64>,
    pub(super) ticks: Vec<f64>,
}

impl Scale {
    /// Logarithmic for positive values that span a decade or more.
    pub(super) fn fitting(values: impl IntoIterator<Item = f64>) -> Self {
        let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
        let [low, high] = values.into_iter().fold([f64::INFINITY, 0.0], widen);
        if low > 0.0 && high >= 10.0 * low { Self::Logarithmic } else { Self::Linear }
    }

    /// Where `value` lies along the axis.
    pub(super) fn place(&self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.log10(),
            Self::Names(_) => -value,
        }
    }

    /// The axis that shows the places from `low` to `high`.
    pub(super) fn axis(&self, low: f64, high: f64) -> Axis {
        let (range, ticks): (_, Vec<_>) = match self {
            Self::Linear => {
                // Equal figures, and those that differ only by rounding, still need some width.
                let room = (0.05 * (high - low)).max(1e-3 * high.abs());
                let room = if room > 1e-12 { room } else { 1.0 };
                let (low, high) = (low - room, high + room);
                let least = (high - low) / MOST_TICKS;
                let steps = [1.0, 2.0, 2.5, 5.0, 10.0].map(|it| it * decade(least));
                let step = steps.into_iter().find(|step| *step >= least).unwrap_or(least);
                let first = (low / step).ceil();
                (
                    low..high,
                    (0..=MOST_TICKS as u32).map(|it| (first + f64::from(it)) * step).collect(),
                )
            }
            Self::Logarithmic => {
                let room = (0.04 * (high - low)).max(0.55 - (high - low) / 2.0);
                let digits: &[f64] = match high - low {
                    ..1.2 => &[1.0, 2.0, 3.0, 5.0],
                    ..2.7 => &[1.0, 2.0, 5.0],
                    ..4.2 => &[1.0, 3.0],
                    _ => &[1.0],
                };
                let powers = (low.floor() as i32 - 1..=high.ceil() as i32).map(f64::from);
                let powers = powers.step_by(1 + ((high - low) / MOST_TICKS) as usize);
                let ticks =
                    powers.flat_map(|power| digits.iter().map(move |it| power + it.log10()));
                (low - room..high + room, ticks.collect())
            }
            Self::Names(names) => {
                (0.4 - names.len() as f64..0.6, (0..names.len()).map(|it| -(it as f64)).collect())
            }
        };
        Axis { ticks: ticks.into_iter().filter(|tick| range.contains(tick)).collect(), range }
    }

    pub(super) fn label(&self, at: f64) -> String {
        match self {
            Self::Linear => compact(at),
            Self::Logarithmic => compact(10_f64.powf(at)),
            Self::Names(names) => {
                names.get(-at.round() as usize).map(|it| short(it)).unwrap_or_default()
            }
        }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, place: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (place - self.range.start) / (self.range.end - self.range.start);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { vec![] } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

fn decade(value: f64) -> f64 {
    10_f64.powf(value.log10().floor())
}

fn compact(value: f64) -> String {
    let round = |value: f64| format!("{value:.6e}").parse().unwrap_or(value) + 0.0;
    match round(value).abs() {
        1e4..1e6 => format!("{}k", round(value / 1e3)),
        1e6..1e9 => format!("{}M", round(value / 1e6)),
        0.0 | 1e-4..1e4 => round(value).to_string(),
        _ => format!("{:e}", round(value)),
    }
}

/// Variants of one family differ at the end, so a long name loses its middle.
pub(super) fn short(name: &str) -> String {
    let mut letters: Vec<_> = printable(name).chars().collect();
    if letters.len() > LONGEST_NAME {
        letters.splice(LONGEST_NAME / 2..=letters.len() - LONGEST_NAME / 2, ['…']);
    }
    letters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: &Scale, low: f64, high: f64) -> Vec<String> {
        let axis = scale.axis(scale.place(low), scale.place(high));
        axis.ticks.iter().map(|tick| scale.label(*tick)).collect()
    }

    #[test]
    fn every_axis_has_enough_distinct_ticks_to_read_a_value() {
        for scale in [Scale::Linear, Scale::Logarithmic] {
            for (low, step) in [0.03, 1.0, 20.57, 7e5].into_iter().zip([1.07, 1.11, 1.13, 1.17]) {
                for factor in (0..120).map(|power| f64::powi(step, power)) {
                    let mut labels = labels(&scale, low, low * factor);
                    let count = labels.len();
                    labels.dedup();
                    assert!((4..=10).contains(&count) && labels.len() == count, "{labels:?}");
                }
            }
        }
        assert_eq!(
            labels(&Scale::Logarithmic, 1e3, 1e5).join(" "),
            "1000 2000 5000 10k 20k 50k 100k"
        );
    }
}
