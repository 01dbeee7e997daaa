//! Everything that `floorlab report` writes.
//!
//! All files are made in memory and checked before the first is written, so that a refusal leaves
//! the earlier report whole. That report's other files are removed at the end.

use std::path::PathBuf;

use askama::Template;
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::analysis::{Case, Section};
use super::page::{Chapter, Detail, PAGE, Page, Sketch};
use super::plot::{colour, overviews, pdf, plots};
use super::series::cost;
use super::{Analysis, Drawing, Published, Sources, Table, slug, tidy};
use crate::store::{Record, Store};
use crate::system::error::{Error, Result};
use crate::system::output::Folder;

/// Limits that keep the page of a large matrix light enough for a browser.
const MOST_DETAILED_CASES: usize = 100;
const MOST_DRAWN_BLOCKS: usize = 40_000;

/// The choices that a report is made with.
pub(crate) struct Report {
    /// The variant that the others are held against; else the first.
    pub(crate) baseline: Option<String>,
    /// The target's distance above the least cost in per cent; else it is the baseline's median.
    pub(crate) target: Option<f64>,
    pub(crate) published: Published,
}

impl Report {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self { baseline: None, target: None, published: Published::built_in()? })
    }

    /// Writes the report into `folder`. Gives the page's path and the tables to read first.
    pub(crate) fn write(&self, sources: &Sources, folder: Folder) -> Result<(PathBuf, Vec<Table>)> {
        let analysis = Analysis::new(&sources.records, self.baseline.as_deref())?;
        let cases = analysis.survey.cases.iter().take(MOST_DETAILED_CASES);
        let blocks: usize = cases.map(|case| case.blocks * case.series.len()).sum();
        let mut figures = Figures {
            stores: &sources.stores,
            svgs: vec![],
            every_variant: blocks <= MOST_DRAWN_BLOCKS,
            cases: 0,
        };

        let (mut chapters, mut headlines) = (vec![], vec![]);
        for section in analysis.sections() {
            let mut tables = vec![section.best(&self.published)];
            tables.extend(section.ranking());
            headlines.extend(tables.clone());
            tables.insert(0, section.medians());
            if let Some([means, cases]) = section.floorset() {
                headlines.push(means.clone());
                tables.splice(..0, [means, cases]);
            }
            tables.extend([section.spread(), section.time_to_target(self.target)]);
            let overviews = overviews(&section);
            let named = overviews.iter().map(|it| (format!("figures/{}", it.stem), it.svg.clone()));
            figures.svgs.extend(named);
            let room = MOST_DETAILED_CASES - figures.cases;
            let details =
                section.cases.iter().take(room).map(|case| figures.detail(&section, case));
            chapters.push(Chapter {
                objective: section.objective.to_owned(),
                tables,
                overviews,
                details: details.collect(),
                left_out: section.cases.len().saturating_sub(room),
            });
        }
        let page = Page::new(sources, &analysis, chapters);
        headlines.extend(page.failures.clone().map(|failures| failures.abridged(20)));
        let mut files = figures.files()?;
        let tables = page.chapters.iter().flat_map(|chapter| &chapter.tables).chain(&page.failures);
        for (name, text) in tables.flat_map(Table::files) {
            files.push((format!("tables/{name}"), text.into()));
        }
        files.push((PAGE.to_owned(), page.render().map_err(Error::failure)?.into()));

        folder.check(files.iter().map(|(name, _)| name.as_str()).chain(tidy::FILES))?;
        tidy::write(&analysis, &folder)?;
        for (name, content) in files {
            folder.write_with(&name, |file| file.write_all(&content))?;
        }
        let path = folder.path(PAGE);
        folder.remove_stale()?;
        Ok((path, headlines))
    }
}

/// Makes the plots and drawings, and their files.
struct Figures<'a> {
    stores: &'a [Store],
    /// Each figure's file name without its extension, and its SVG.
    svgs: Vec<(String, String)>,
    /// Whether to draw each variant's best floorplan, or only the best of all.
    every_variant: bool,
    /// Those done so far.
    cases: usize,
}

impl Figures<'_> {
    fn detail(&mut self, section: &Section<'_>, case: &Case<'_>) -> Detail {
        self.cases += 1;
        // Names that differ may have one slug, so numbers keep the files apart.
        let id = format!("{}-{}", self.cases, slug(&format!("{} {}", case.label, case.objective)));
        let folder = format!("figures/{id}");
        let plots = plots(section, case);
        for plot in &plots {
            self.svgs.push((format!("{folder}/{}", plot.stem), plot.svg.clone()));
        }
        let mut bests: Vec<_> = case
            .series
            .iter()
            .filter_map(|(&variant, series)| Some((variant, series.best()?)))
            .collect();
        bests.sort_by(|a, b| cost(a.1).total_cmp(&cost(b.1)));
        bests.truncate(if self.every_variant { usize::MAX } else { 1 });
        let mut sketches = vec![];
        for (variant, run) in bests {
            match self.draw(run) {
                Ok(svg) => {
                    let name = format!("floorplan-{}-{}", variant + 1, slug(&run.variant));
                    self.svgs.push((format!("{folder}/{name}"), svg.clone()));
                    let (seed, colour, variant) = (run.seed, colour(variant), run.variant.clone());
                    sketches.push(Sketch { variant, colour, seed, svg });
                }
                // The tables don't need the placements, which may have been deleted to save room.
                Err(error) => tracing::warn!("a floorplan is left out: {error}"),
            }
        }
        let (label, blocks, hash) = (case.label.clone(), case.blocks, case.circuit_hash.clone());
        Detail { id, label, blocks, hash, plots, sketches }
    }

    fn draw(&self, run: &Record) -> Result<String> {
        // A placement is named by its content, so any folder that has the name has the floorplan.
        let store = self.stores.iter().find(|it| it.has_placement(run)).unwrap_or(&self.stores[0]);
        let instance = store.instance(run)?;
        Ok(Drawing::new(&instance, &store.floorplan(run, &instance)?).to_string())
    }

    /// The name and the content of each figure's SVG and PDF.
    fn files(self) -> Result<Vec<(String, Vec<u8>)>> {
        let both = |(stem, svg): (String, String)| {
            Ok([(format!("{stem}.pdf"), pdf(&svg)?), (format!("{stem}.svg"), svg.into())])
        };
        let pairs: Vec<_> = self.svgs.into_par_iter().map(both).collect::<Result<_>>()?;
        Ok(pairs.into_iter().flatten().collect())
    }
}
