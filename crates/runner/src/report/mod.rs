//! Statistics, tables, plots and drawings. Everything here is made from finished results.

mod analysis;
mod claim;
mod drawing;
mod folder;
mod gate;
mod marks;
mod metric;
mod overlay;
mod page;
mod plot;
mod published;
mod series;
mod sources;
mod statistics;
mod summary;
mod survey;
mod table;
mod tidy;
mod unlisted;
mod view;

pub(crate) use analysis::{Analysis, Section};
pub(crate) use claim::{claim, flag_if_outdated};
pub(crate) use drawing::Drawing;
pub(crate) use folder::Report;
pub(crate) use gate::{Comparison, Thresholds};
pub(crate) use metric::Metric;
pub(crate) use overlay::Overlay;
pub(crate) use published::Published;
pub(crate) use series::Series;
pub(crate) use sources::Sources;
pub(crate) use summary::summary;
pub(crate) use table::{Cell, Table};
pub(crate) use unlisted::unlisted_table;

/// `name` as part of a file name: short, and safe on any system and in an address.
fn slug(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    format!("{:.48}", words.join("-").to_lowercase())
}

/// The different items, in the order of their first appearance.
pub(crate) fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = vec![];
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
