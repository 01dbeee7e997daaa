//! `floorlab verify`.

use std::path::PathBuf;

use floorlab_engine::check::check;

use super::answer::{Answer, Call};
use super::conventions::ConventionFlags;
use super::design;
use super::figures::Figures;
use super::output::{Force, check_extension};
use super::placement::{Leniency, PlacementArgs};
use super::subject::Subject;
use crate::catalog;
use crate::placement::{read_placement, trusting};
use crate::report::Drawing;
use crate::system::error::{Error, Result};
use crate::system::output::Kind;

/// Check that a placement is legal, and score it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab verify n100 plan.pl --whitespace 10
  floorlab verify n100 theirs.pl --tolerance 1e-4 --trust-dims --json
  floorlab verify chip.def placed.def --lef tech.lef --lef ram.lef --halo 5

Exit status 1 means that the placement is illegal.")]
pub(super) struct Args {
    #[command(flatten)]
    given: PlacementArgs,
    /// Draw the placement, legal or not, and mark its faults
    #[arg(short, long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    conventions: ConventionFlags,
}

pub(super) fn run(args: Args) -> Result<()> {
    let mut read_as = args.conventions.read_as.clone();
    // The default halo is a wish of floorlab's, and no rule for another tool's DEF.
    if catalog::is_def(&args.given.placement) && !read_as.design.lef.is_empty() {
        read_as.design.halo.get_or_insert(0.0);
    }
    let subject = Subject::read(&args.given.benchmark, &read_as)?;
    work(&args, &Call::from_command_line(&subject))?.print_and_save(args.json)
}

pub(super) fn work(args: &Args, call: &Call<'_>) -> Result<Answer> {
    check_extension(args.out.as_deref(), "svg")?;
    let instance = args.conventions.apply(&call.subject.benchmark)?;
    if call.placement.is_none() && catalog::is_def(&args.given.placement) {
        let claim = || args.force.claim_one(args.out.as_deref(), Kind::Drawing);
        let (answer, drawing) = design::verify(call.subject, instance, &args.given.placement)?;
        match drawing {
            Some(drawing) => claim()?.write(|_| drawing.clone())?,
            None if args.out.is_some() => {
                tracing::warn!("nothing is drawn, since some macro has no place")
            }
            None => {}
        }
        return Ok(answer);
    }
    let (floorplan, mut faults) = match call.placement {
        Some(boxes) => (Some(boxes.on(&instance)), Vec::new()),
        None => {
            read_placement(&args.given.placement, &instance).map(|it| (it.floorplan, it.faults))?
        }
    };
    let whole = floorplan.as_ref().filter(|_| faults.is_empty());
    let mut metrics = None;
    if let Some(floorplan) = &floorplan {
        let Leniency { tolerance, trust_dims } = args.given.leniency;
        let verdict = check(&trusting(trust_dims, &instance, floorplan)?, floorplan, tolerance);
        faults.extend(verdict.faults.iter().map(ToString::to_string));
        metrics = Some(verdict.metrics);
        let drawing = Drawing::new(&instance, floorplan).with_faults(&verdict.faults);
        args.force.claim_one(args.out.as_deref(), Kind::Drawing)?.write(|_| drawing.to_string())?;
    } else if args.out.is_some() {
        tracing::warn!("nothing is drawn, since some block has no place");
    }
    let mut figures = Figures::default();
    figures.add("legal", faults.is_empty()).add("faults", faults.clone());
    if let Some(metrics) = &metrics {
        figures.add_metrics(metrics);
    }
    figures.add_scores(&call.subject.benchmark, whole, faults.is_empty());
    figures.add_conventions(&args.conventions.given, &instance);
    let name = args.given.placement.display();
    let failure = faults.first().map(|fault| Error::failure(format!("{name} is illegal: {fault}")));
    Ok(Answer { faults, failure, ..Answer::new(figures, instance, floorplan) })
}
