//! `floorlab verify`.

use floorlab_engine::check::check;
use floorlab_engine::format::pl::Placed;

use super::conventions::ConventionFlags;
use super::figures::Figures;
use super::placement::{Leniency, PlacementArgs};
use crate::placement::{read_placement, trusting};
use crate::system::error::{Error, Result};

/// Check that a placement is legal, and score it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab verify n100 plan.pl --whitespace 10
  floorlab verify n100 theirs.pl --tolerance 1e-4 --trust-dims --json

Exit status 1 means that the placement is illegal.")]
pub(super) struct Args {
    #[command(flatten)]
    given: PlacementArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    conventions: ConventionFlags,
}

pub(super) fn run(args: Args) -> Result<()> {
    let instance = args.conventions.load(&args.given.benchmark)?;
    let Placed { floorplan, mut faults, .. } = read_placement(&args.given.placement, &instance)?;
    let mut metrics = None;
    if let Some(floorplan) = &floorplan {
        let Leniency { tolerance, trust_dims } = args.given.leniency;
        let verdict = check(&trusting(trust_dims, &instance, floorplan)?, floorplan, tolerance);
        faults.extend(verdict.faults.iter().map(ToString::to_string));
        metrics = Some(verdict.metrics);
    }
    let mut figures = Figures::default();
    figures.add("legal", faults.is_empty()).add("faults", faults.clone());
    if let Some(metrics) = &metrics {
        figures.add_metrics(metrics);
    }
    figures.add_conventions(&args.conventions.given, &instance).print(args.json);
    match faults.first() {
        None => Ok(()),
        Some(fault) => {
            Err(Error::failure(format!("{} is illegal: {fault}", args.given.placement.display())))
        }
    }
}
