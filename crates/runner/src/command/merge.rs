//! `floorlab merge`.

use std::path::PathBuf;

use super::output::Force;
use crate::report;
use crate::store::{Consent, Store, Tally};
use crate::system::console;
use crate::system::error::{Error, Result};

/// Join the results folders of an experiment's shards
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab merge part1 part2 part3 --out out/study
  floorlab merge out/study

With one folder, it brings that folder's runs.csv up to date.")]
pub(super) struct Args {
    /// The results folders
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The folder to fill [default: the first]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// Accept records from another build than the first folder's, and mark those rows
    #[arg(long)]
    reuse: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    let sources = args.folders.iter().map(|it| Store::open(it)).collect::<Result<Vec<_>>>()?;
    let store = Store::at(args.out.as_ref().unwrap_or(&args.folders[0]))?;
    let consent = if args.force.force { Consent::Force } else { Consent::None };
    store.claim(&sources[0].manifest()?, || sources[0].readable_entries(), consent)?;
    let Tally { rows, failed, .. } = report::flag_if_outdated(&store, || {
        store.merge(&sources, args.reuse)?;
        store.write_table()
    })?;
    console::print(report::summary(store.stream()?)?);
    tracing::info!("{rows} rows are in {}", store.folder().join("runs.csv").display());
    match (store.manifest()?.cells.saturating_sub(rows), failed) {
        (0, 0) => Ok(()),
        (missing, _) => Err(Error::failure(format!(
            "{missing} cells are missing and {failed} failed; `floorlab run` into this folder does them"
        ))),
    }
}
