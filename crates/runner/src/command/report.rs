//! `floorlab report`.

use std::path::PathBuf;

use super::output::Force;
use crate::report::{self, Report};
use crate::store::{Manifest, Store};
use crate::system::console;
use crate::system::error::{Error, Result};
use crate::system::number::at_least_zero;

/// Make tables, statistics, plots and an HTML page from the results of `run`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab report out/study
  floorlab report out/study --baseline sequence-pair --target 1")]
pub(super) struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    results: PathBuf,
    /// Where to write the report [default: report/ in the results folder]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// The variant that the others are held against [default: the first]
    #[arg(long, value_name = "VARIANT")]
    baseline: Option<String>,
    /// Time the runs to this many per cent above the least cost [default: to the baseline's median]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    target: Option<f64>,
    /// More published figures to show as cited columns
    #[arg(long, value_name = "FILE.toml")]
    published: Vec<PathBuf>,
}

pub(super) fn run(args: Args) -> Result<()> {
    let mut report = Report { baseline: args.baseline, target: args.target, ..Report::new()? };
    args.published.iter().try_for_each(|path| report.published.read(path))?;
    let store = Store::open(&args.results)?;
    let (records, Manifest { cells, budget_factor, .. }) = (store.records()?, store.manifest()?);
    if records.is_empty() {
        return Err(Error::input(format!("{} has no finished runs yet", args.results.display())));
    }
    if records.len() < cells {
        tracing::warn!("only {} of the {cells} cells have been run", records.len());
    }
    if budget_factor != 1.0 {
        tracing::warn!("the last `run` here was a trial, with every budget times {budget_factor}");
    }
    let folder = args.out.unwrap_or_else(|| store.report_folder());
    let folder = report::claim(&folder, args.force.force)?;
    let (page, headlines) = report.write(&store, &records, folder)?;
    headlines.iter().for_each(|table| console::print(format!("{table}\n")));
    tracing::info!("The report is {}; its tables and figures are beside it", page.display());
    Ok(())
}
