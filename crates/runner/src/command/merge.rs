//! `floorlab merge`.

use std::path::PathBuf;

use crate::report;
use crate::store::{Store, Tally};
use crate::system::error::{Error, Result};
use crate::system::{console, files};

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
    /// Accept records from another build than the first folder's, and mark those rows
    #[arg(long)]
    reuse: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    let sources = args.folders.iter().map(|it| Store::open(it)).collect::<Result<Vec<_>>>()?;
    let store = Store::at(args.out.as_ref().unwrap_or(&args.folders[0]))?;
    files::check_folder(store.folder())?;
    store.merge(&sources, args.reuse)?;
    let Tally { rows, failed, .. } = store.write_table()?;
    console::print(report::summary(store.stream()?)?);
    tracing::info!("{rows} rows are in {}", store.folder().join("runs.csv").display());
    match (store.manifest()?.cells.saturating_sub(rows), failed) {
        (0, 0) => Ok(()),
        (missing, _) => Err(Error::failure(format!(
            "{missing} cells are missing and {failed} failed; `floorlab run` into this folder does them"
        ))),
    }
}
