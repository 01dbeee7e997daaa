//! The report as one HTML page, which needs no other file, no script and no network.

use askama::Template;

use super::plot::{Plot, colour};
use super::{Analysis, Cell, Sources, Table};
use crate::store::Manifest;

pub(super) const PAGE: &str = "index.html";

/// The page shows no more of a table; its files have all of it.
const MOST_ROWS: usize = 500;

#[derive(Template)]
#[template(path = "report.html")]
pub(super) struct Page {
    /// One for each results folder.
    manifests: Vec<Manifest>,
    /// Figures and what they count.
    totals: Vec<(String, &'static str)>,
    warnings: Vec<String>,
    /// Names and colours.
    variants: Vec<(String, u32)>,
    pub(super) chapters: Vec<Chapter>,
    pub(super) failures: Option<Table>,
}

/// The part on one objective.
pub(super) struct Chapter {
    pub(super) objective: String,
    pub(super) tables: Vec<Table>,
    /// The plots that span its cases.
    pub(super) overviews: Vec<Plot>,
    pub(super) details: Vec<Detail>,
    /// The cases that have no figures.
    pub(super) left_out: usize,
}

/// The figures of one case.
pub(super) struct Detail {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) blocks: usize,
    pub(super) hash: String,
    pub(super) plots: Vec<Plot>,
    pub(super) sketches: Vec<Sketch>,
}

/// A variant's best floorplan.
pub(super) struct Sketch {
    pub(super) variant: String,
    pub(super) colour: u32,
    pub(super) seed: u64,
    pub(super) svg: String,
}

#[derive(Template)]
#[template(path = "table.html")]
struct HtmlTable {
    table: Table,
    panels: Vec<Panel>,
}

/// As many columns of a table as fit the page.
struct Panel {
    table: Table,
    /// The CSS classes of each column.
    classes: Vec<String>,
}

impl HtmlTable {
    fn of(table: &Table) -> Self {
        let table = table.clone().abridged(MOST_ROWS);
        Self { panels: table.split_for_page().into_iter().map(Panel::of).collect(), table }
    }
}

impl Panel {
    fn of(table: Table) -> Self {
        let starts =
            table.groups.iter().flat_map(|group| (0..group.columns.len()).map(|it| it == 0));
        let class = |(right, starts): (bool, bool)| {
            let kind = if right { "figure" } else { "words" };
            format!("{kind}{}", if starts { " first" } else { "" })
        };
        let classes = table.flush_right().into_iter().zip(starts).map(class).collect();
        Self { table, classes }
    }

    /// Whether a row starts as the one above it does.
    fn continues(&self, row: usize) -> bool {
        row > 0 && self.table.rows[row][0] == self.table.rows[row - 1][0]
    }
}

impl Page {
    pub(super) fn new(sources: &Sources, analysis: &Analysis<'_>, chapters: Vec<Chapter>) -> Self {
        let survey = &analysis.survey;
        let series = || survey.cases.iter().flat_map(|case| case.series.values());
        let runs = || series().flat_map(|series| &series.runs);
        let count = runs().count();
        let seconds = Cell::significant(runs().map(|run| run.cpu_s).sum::<f64>(), 3).shown;
        let totals = vec![
            (format!("{} of {count}", runs().filter(|run| run.is_ok()).count()), "runs verified"),
            (survey.variants.len().to_string(), "variants"),
            (survey.cases.len().to_string(), "problems"),
            (seconds, "CPU seconds"),
        ];
        let (manifests, warnings) = (sources.manifests.clone(), sources.warnings.clone());
        let variants = survey.variants.iter().cloned().zip((0..).map(colour)).collect();
        Self { manifests, totals, warnings, variants, chapters, failures: analysis.failures() }
    }
}
