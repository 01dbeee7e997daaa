//! Recognising a report or a table in a folder that has no list of floorlab's files, as version
//! 0.1.0 left them. Whatever is recognised may be removed, so the names must fit exactly.

use std::fs;

use floorlab_engine::cost::Objective;

use super::analysis::FAILURES;
use super::page::PAGE;
use super::{Metric, Table, slug, tidy};
use crate::system::output::Folder;

const TABLES: [&str; 4] = ["best", "ranking", "statistics", "target"];
const PLOTS: [&str; 4] =
    ["convergence-moves", "convergence-time", "trade-off", "floorplan-[0-9]*-*"];

/// The files of the reports that have been made in `folder`.
pub(super) fn unlisted_report(folder: &Folder) -> Vec<String> {
    let text = |name: &str| fs::read_to_string(folder.path(name)).unwrap_or_default();
    if !text(PAGE).contains("floorlab report</title>") {
        return Vec::new();
    }
    let objectives: Vec<_> = Objective::ALL.iter().map(|it| slug(it.name())).collect();
    let mut names: Vec<_> = [PAGE].into_iter().chain(tidy::FILES).map(str::to_owned).collect();
    let stems =
        objectives.iter().flat_map(|objective| TABLES.map(|it| format!("{it}-{objective}")));
    for stem in stems.chain([FAILURES.to_owned()]) {
        names.extend(unlisted_table(folder, &format!("tables/{stem}")));
    }
    // A case's folder ends with its objective, unless the name was cut to 48 characters.
    let cases = objectives.iter().map(|it| format!("*{it}")).chain(["?".repeat(48)]);
    let spreads = Metric::ALL.map(|metric| format!("distribution-{}", metric.name()));
    for case in cases.flat_map(|it| folder.find(&format!("figures/[0-9]*-{it}"))) {
        let (case, plots) = (glob::Pattern::escape(&case), spreads.iter().map(String::as_str));
        let found = plots.chain(PLOTS).flat_map(|it| folder.find(&format!("{case}/{it}.svg")));
        // A drawing program starts the files that it saves with an XML declaration.
        for name in found.filter(|name| text(name).starts_with("<svg")) {
            names.extend([name.replace(".svg", ".pdf"), name]);
        }
    }
    names
}

/// The three files of the table `stem`, if they are there and look as floorlab writes them.
pub(crate) fn unlisted_table(folder: &Folder, stem: &str) -> Vec<String> {
    let names = Table::file_names(stem);
    let fits = |(name, start): (&String, &str)| {
        fs::read_to_string(folder.path(name)).is_ok_and(|text| text.starts_with(start))
    };
    let is_table = names.iter().zip(["", "### ", "% Needs \\usepackage{"]).all(fits);
    if is_table { names.into() } else { Vec::new() }
}
