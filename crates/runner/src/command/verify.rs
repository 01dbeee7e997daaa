//! `floorlab verify`.

use floorlab_engine::check::check;
use floorlab_engine::circuit::{Floorplan, Instance, Shape};
use floorlab_engine::format::pl::Placed;

use super::conventions::ConventionFlags;
use super::figures::Figures;
use super::placement::PlacementArgs;
use crate::placement::{contradicts, read_placement};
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
    let mut instance = args.conventions.load(&args.given.benchmark)?;
    let Placed { floorplan, mut faults, .. } = read_placement(&args.given.placement, &instance)?;
    let mut metrics = None;
    if let Some(floorplan) = &floorplan {
        if args.given.leniency.trust_dims {
            instance = with_trusted_sizes(&instance, floorplan)?;
        }
        let verdict = check(&instance, floorplan, args.given.leniency.tolerance);
        faults.extend(verdict.faults.iter().map(ToString::to_string));
        metrics = Some(verdict.metrics);
    }
    let mut figures = Figures::default();
    figures.add("legal", faults.is_empty()).add("faults", faults.clone());
    if let Some(metrics) = &metrics {
        figures.add_metrics(metrics);
    }
    figures.add_conventions(&instance).print(args.json);
    match faults.first() {
        None => Ok(()),
        Some(fault) => {
            Err(Error::failure(format!("{} is illegal: {fault}", args.given.placement.display())))
        }
    }
}

/// Swaps the sides of each block whose `DIMS` contradict its orientation. Pins still follow the
/// orientation, as they do in the programs that write such rows.
fn with_trusted_sizes(instance: &Instance, floorplan: &Floorplan) -> Result<Instance> {
    let mut circuit = instance.circuit().clone();
    for (block, placed) in circuit.blocks.iter_mut().zip(&floorplan.blocks) {
        if block.turnable
            && contradicts(block, placed)
            && let Shape::Hard(size) = &mut block.shape
        {
            size.reverse();
        }
    }
    Instance::new(circuit, *instance.conventions()).map_err(Error::input)
}
