//! The plots. `case`, `profile` and `sweep` say what they show, and `chart` draws them.

mod axis;
mod case;
mod chart;
mod look;
mod pdf;
mod profile;
mod sweep;

pub(super) use case::plots;
pub(super) use look::colour;
pub(super) use pdf::pdf;

use super::Section;

pub(super) struct Plot {
    /// For its file.
    pub(super) stem: String,
    pub(super) caption: String,
    pub(super) svg: String,
}

/// The plots that span the cases of one objective.
pub(super) fn overviews(section: &Section<'_>) -> Vec<Plot> {
    profile::plot(section).into_iter().chain(sweep::plots(section)).collect()
}
