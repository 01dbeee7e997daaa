//! `floorlab compare`.

use std::path::PathBuf;

use super::output::Force;
use crate::report::{Comparison, Thresholds};
use crate::system::console;
use crate::system::error::{Error, Result};
use crate::system::output::{Claim, Kind};

/// Compare two sets of results, and fail on a loss that is beyond noise and large enough to matter
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab compare out/before out/after
  floorlab compare out/before out/after --exact --json
  floorlab compare out/before out/after --deadspace 0.5 --markdown comparison.md

Exit status 1 means a regression, a missing cell, or runs that differ in their circuit, \
conventions or budget.")]
pub(super) struct Args {
    /// A folder with the runs.csv to hold the new results against
    baseline_dir: PathBuf,
    /// A folder with the new runs.csv
    new_dir: PathBuf,
    /// Also write the comparison as Markdown, for a pull request
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    thresholds: Thresholds,
}

pub(super) fn run(args: Args) -> Result<()> {
    let (comparison, claim) = work(&args)?;
    match args.json {
        true => console::print(comparison.json()),
        false => console::print(&comparison),
    }
    claim.write(|_| comparison.markdown())?;
    if !comparison.problems.is_empty() {
        let count = comparison.problems.len();
        return Err(Error::failure(format!("the gate fails; problems listed above: {count}")));
    }
    Ok(())
}

/// The comparison, and the claim on the file of `--markdown`.
pub(super) fn work(args: &Args) -> Result<(Comparison, Claim)> {
    let comparison = Comparison::new([&args.baseline_dir, &args.new_dir], &args.thresholds)?;
    Ok((comparison, args.force.claim_one(args.markdown.as_deref(), Kind::Comparison)?))
}
