//! `floorlab report`.

use std::path::PathBuf;

use super::output::Force;
use crate::execute::Filter;
use crate::report::{self, Report, Sources};
use crate::store::Store;
use crate::system::console;
use crate::system::error::Result;
use crate::system::number::at_least_zero;

/// Make tables, statistics, plots and an HTML page from the results of `run`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab report out/study
  floorlab report out/study --baseline sequence-pair --target 1
  floorlab report out/before out/after --filter objective=area")]
pub(super) struct Args {
    /// The results folder; the variants of several stand side by side
    #[arg(required = true, value_name = "DIR")]
    results: Vec<PathBuf>,
    /// Only the runs with one of these values or globs, as `run` takes them; may be repeated
    #[arg(long = "filter", value_name = "COLUMN=VALUE,...")]
    filters: Vec<Filter>,
    /// Where to write the report [default: report/ in the last results folder]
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
    let (page, headlines) = work(args)?;
    headlines.iter().for_each(|table| console::print(format!("{table}\n")));
    tracing::info!("The report is {}; its tables and figures are beside it", page.display());
    Ok(())
}

/// Writes the report. Gives its page, and its main tables as text.
pub(super) fn work(args: Args) -> Result<(PathBuf, Vec<String>)> {
    let mut report = Report { baseline: args.baseline, target: args.target, ..Report::new()? };
    args.published.iter().try_for_each(|path| report.published.read(path))?;
    let stores = args.results.iter().map(|it| Store::open(it)).collect::<Result<Vec<_>>>()?;
    let folder = args.out.or(stores.last().map(Store::report_folder)).unwrap_or_default();
    let sources = Sources::read(stores, |runs| {
        args.filters.iter().try_for_each(|it| it.check(runs.iter().map(|run| &run.setup)))?;
        runs.retain(|run| args.filters.iter().all(|filter| filter.admits(run)));
        Ok(())
    })?;
    sources.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    let folder = report::claim(&folder, args.force.force)?;
    let (page, headlines) = report.write(&sources, folder)?;
    Ok((page, headlines.iter().map(ToString::to_string).collect()))
}
