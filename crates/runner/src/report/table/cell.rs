//! One entry of a table.

use crate::system::text::printable;

const MISSING: &str = "-";

/// Text, a figure or nothing. A figure is rounded for people and given in full in CSV.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cell {
    pub(in crate::report) shown: String,
    pub(super) value: Option<f64>,
    pub(in crate::report) best: bool,
    pub(in crate::report) published: bool,
}

impl Cell {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self { shown: printable(&text.to_string()), value: None, best: false, published: false }
    }

    /// A dash for people, and nothing in CSV.
    pub(crate) fn empty() -> Self {
        Self::text(MISSING)
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::number(count as f64, 0)
    }

    /// A figure with `decimals` places; empty if it is missing or not finite.
    pub(crate) fn number(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        Self::figure(value.into(), |value| format!("{value:.decimals$}"))
    }

    /// A figure of unknown scale, with at least `digits` significant digits.
    pub(crate) fn significant(value: impl Into<Option<f64>>, digits: usize) -> Self {
        Self::figure(value.into(), |value| match value.abs() {
            0.0 => "0".to_owned(),
            1e-4..1e9 => {
                let decimals = (digits as f64 - 1.0 - value.abs().log10().floor()).max(0.0);
                format!("{value:.*}", decimals as usize)
            }
            _ => format!("{value:.*e}", digits.saturating_sub(1)),
        })
    }

    fn figure(value: Option<f64>, show: impl FnOnce(f64) -> String) -> Self {
        let Some(value) = value.filter(|value| value.is_finite()) else { return Self::empty() };
        let shown = show(value);
        // Rounding noise below zero would show as -0.00.
        let is_zero = shown.parse() == Ok(0.0);
        let shown = if is_zero { shown.replace('-', "") } else { shown };
        Self { shown, value: Some(value), best: false, published: false }
    }

    /// Marks it as the best of its kind, if `best`.
    pub(crate) fn best(self, best: bool) -> Self {
        Self { best, ..self }
    }

    /// Adds a sign after the figure, such as the outcome of a test. CSV leaves it out.
    pub(crate) fn marked(self, mark: char) -> Self {
        Self { shown: format!("{} {mark}", self.shown), ..self }
    }

    pub(super) fn figure_and_mark(&self) -> (&str, Option<&str>) {
        let parts = self.value.and(self.shown.split_once(' '));
        parts.map_or((&self.shown, None), |(figure, mark)| (figure, Some(mark)))
    }

    /// Marks the least of two or more measured figures. Those that look the same all count.
    pub(crate) fn mark_least<'a>(cells: impl IntoIterator<Item = &'a mut Self>) {
        let rounded = |cell: &Self| cell.value.and(cell.shown.parse::<f64>().ok());
        let rivals: Vec<_> =
            cells.into_iter().filter(|cell| !cell.published && cell.value.is_some()).collect();
        if rivals.len() > 1 {
            let least = rivals.iter().filter_map(|cell| rounded(cell)).reduce(f64::min);
            rivals.into_iter().for_each(|cell| cell.best = rounded(cell) == least);
        }
    }

    pub(super) fn is_text(&self) -> bool {
        self.value.is_none() && self.shown != MISSING
    }
}
