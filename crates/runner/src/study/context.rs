//! What all studies share: the output folder, the budget and a way to run an experiment.
//!
//! It also replaces a benchmark that cannot be found by a generated circuit of the same size, so
//! that `reproduce` works without a network.

use std::path::{Path, PathBuf};

use floorlab_engine::check::Verdict;
use floorlab_engine::search::Registry;
use floorlab_engine::sizing::WidthRange;

use crate::catalog;
use crate::execute::{Options, run_text};
use crate::experiment::Experiment;
use crate::report::{self, Report, Sources, Table};
use crate::store::{Consent, Record, Store};
use crate::system::error::{Error, Result};
use crate::system::output::Folder;
use crate::system::{console, interrupt};

/// The surroundings of one study.
pub(crate) struct Context<'a> {
    pub(crate) registry: &'a Registry,
    /// Whether to use a small budget.
    pub(crate) quick: bool,
    /// The folder for tables and whatever else a study keeps.
    pub(crate) out: &'a Path,
    /// How experiments run. They outlast the study, so that a missing benchmark is replaced once.
    pub(crate) options: &'a mut Options,
    /// The study's files. Their names must fit its `files`, to be checked in time.
    pub(crate) files: Folder,
}

impl Context<'_> {
    /// Prints `table` and writes its files. At a small budget its title says so.
    pub(super) fn emit(&self, mut table: Table) -> Result<()> {
        if self.quick {
            table.qualify("quick: small budget, not for quoting");
        }
        console::print(format!("{table}\n"));
        table.files().iter().try_for_each(|(name, text)| self.files.write(name, text))
    }

    /// Fetches a circuit of the catalogue, or else chooses a synthetic one of its size.
    fn supply(&mut self, name: &str) {
        let Some(entry) = catalog::entry(name) else { return };
        // After one failure, neither wait for the network nor explain again.
        if self.options.benchmarks.is_empty() {
            let Err(cause) = entry.fetch() else { return };
            tracing::warn!(
                "{cause}\nSynthetic circuits of the same sizes stand in for the missing ones, \
                 under their own names and without published figures.\n"
            );
        } else if entry.is_on_disk() {
            return;
        }
        let mut alike = catalog::entries().iter().filter(|other| other.blocks == entry.blocks);
        let substitute = match alike.position(|other| other.name == name) {
            None | Some(0) => format!("synthetic-{}", entry.blocks),
            Some(earlier) => format!("synthetic-{}-seed-{}", entry.blocks, earlier + 1),
        };
        self.options.benchmarks.insert(name.to_owned(), substitute);
    }

    /// Runs the experiment `text` into `out/name`, with a report there, and gives its records,
    /// failed ones too. At a small budget every budget is multiplied by `quick_factor`.
    pub(super) fn run(&mut self, name: &str, text: &str, quick_factor: f64) -> Result<Vec<Record>> {
        let (path, folder) = (PathBuf::from(format!("{name}.toml")), self.out.join(name));
        for benchmark in Experiment::parse(text, &path, self.registry)?.benchmark_names()? {
            self.supply(&benchmark);
        }
        self.options.budget_factor = self.quick.then_some(quick_factor);
        let force = self.options.consent == Consent::Force;
        let report = report::claim(&Store::at(&folder)?.report_folder(), force)?;
        report.check(report.listed())?;
        let outcome = run_text(text, &path, &folder, self.registry, self.options);
        interrupt::release();
        let store = outcome?.store;
        let sources = Sources::read(vec![store], |_| Ok(()))?;
        Report::new()?.write(&sources, report)?;
        Ok(sources.records)
    }
}

/// Fails if a run did. A study calls this last, so that its tables are written in any case.
pub(super) fn all_verified(records: &[Record]) -> Result<()> {
    match records.iter().filter(|run| !run.is_ok()).count() {
        0 => Ok(()),
        failed => Err(Error::failure(format!(
            "{failed} of {} runs gave no verified result; runs.csv says why",
            records.len()
        ))),
    }
}

/// A block of this area whose aspect may be from 1 / `limit` to `limit`.
pub(super) fn soft_block(area: f64, limit: f64) -> WidthRange {
    WidthRange { area, min: (area / limit).sqrt(), max: (area * limit).sqrt() }
}

/// Fails unless the floorplan, which is called `what`, passed the check.
pub(super) fn require_legal(verdict: &Verdict, what: &str) -> Result<()> {
    let refuse = |fault| Err(Error::failure(format!("{what} is illegal: {fault}")));
    verdict.faults.first().map_or(Ok(()), refuse)
}
