//! What all studies share: the output folder, the budget and a way to run an experiment.
//!
//! It also replaces a benchmark that cannot be found by a generated circuit of the same size, so
//! that `reproduce` works without a network.

use std::collections::BTreeMap;
use std::path::PathBuf;

use floorlab_engine::search::Registry;

use crate::catalog;
use crate::execute::{Options, run_text};
use crate::experiment::Experiment;
use crate::report::{self, Report, Sources, Table};
use crate::store::{Consent, Record, Store};
use crate::system::error::{Error, Result};
use crate::system::output::Folder;
use crate::system::{console, interrupt};

pub(crate) struct Context<'a> {
    pub(crate) registry: &'a Registry,
    /// Whether to use a small budget.
    pub(crate) quick: bool,
    /// The folder for tables and whatever else a study keeps.
    pub(crate) out: PathBuf,
    /// How many threads to use. Rayon's parallel iterators keep to it.
    pub(crate) jobs: usize,
    /// Whether another build's records stand in for missing ones.
    pub(crate) reuse: bool,
    force: bool,
    /// The files of the study that is being made.
    files: Option<Folder>,
    /// The generated circuit that replaces each benchmark that could not be found.
    substitutes: BTreeMap<String, String>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        registry: &'a Registry,
        quick: bool,
        out: PathBuf,
        jobs: usize,
        force: bool,
    ) -> Self {
        Self {
            registry,
            quick,
            out,
            jobs,
            reuse: false,
            force,
            files: None,
            substitutes: BTreeMap::new(),
        }
    }

    /// Makes one study, which has claimed `files`.
    pub(crate) fn make(&mut self, study: fn(&mut Self) -> Result<()>, files: Folder) -> Result<()> {
        self.files = Some(files);
        study(self)?;
        self.files.take().map_or(Ok(()), Folder::remove_stale)
    }

    /// Writes a file of the study. Its name must fit the study's `files`, to be checked in time.
    pub(super) fn write(&self, name: &str, text: impl AsRef<[u8]>) -> Result<()> {
        self.files.as_ref().expect("studies are run by `make`").write(name, text)
    }

    /// Prints `table` and writes its files. At a small budget its title says so.
    pub(super) fn emit(&self, mut table: Table) -> Result<()> {
        if self.quick {
            table.qualify("quick: small budget, not for quoting");
        }
        console::print(format!("{table}\n"));
        table.files().iter().try_for_each(|(name, text)| self.write(name, text))
    }

    /// Fetches a circuit of the catalogue, or else chooses a synthetic one of its size.
    fn supply(&mut self, name: &str) {
        let Some(entry) = catalog::entry(name) else { return };
        // After one failure, neither wait for the network nor explain again.
        if self.substitutes.is_empty() {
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
        self.substitutes.insert(name.to_owned(), substitute);
    }

    /// Runs the experiment `text` into `out/name`, with a report there, and gives its records,
    /// failed ones too. At a small budget every budget is multiplied by `quick_factor`.
    pub(super) fn run(&mut self, name: &str, text: &str, quick_factor: f64) -> Result<Vec<Record>> {
        let (path, folder) = (PathBuf::from(format!("{name}.toml")), self.out.join(name));
        for benchmark in Experiment::parse(text, &path, self.registry)?.benchmark_names()? {
            self.supply(&benchmark);
        }
        let options = Options {
            benchmarks: self.substitutes.clone(),
            jobs: Some(self.jobs),
            budget_factor: self.quick.then_some(quick_factor),
            reuse: self.reuse,
            consent: if self.force { Consent::Force } else { Consent::None },
            ..Options::default()
        };
        let report = report::claim(&Store::at(&folder)?.report_folder(), self.force)?;
        report.check(report.listed())?;
        let outcome = run_text(text, &path, &folder, self.registry, &options);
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
