//! `floorlab improve`: whitespace redistribution for anyone's placement.

use floorlab_engine::check::{Verdict, check};
use floorlab_engine::circuit::Floorplan;
use floorlab_engine::cost::Problem;
use floorlab_engine::repair::{snap, tidy};
use floorlab_engine::whitespace::{redistribute, reshape};
use tracing::{info, warn};

use super::answer::{Answer, Call};
use super::conventions::{ConventionFlags, CostFlags};
use super::design;
use super::figures::Figures;
use super::output::OutputFlags;
use super::placement::PlacementArgs;
use super::snapping::GridFlag;
use super::subject::Subject;
use crate::placement::turn_to_fit;
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

/// Shorten a placement's wires by sliding, mirroring and reshaping its blocks where they lie
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab improve n100 theirs.pl --whitespace 10 --out better.pl
  floorlab improve n100 theirs.pl --soft 1/3:3 --tolerance 1e-4 --reshape 3 --out better.pl")]
pub(super) struct Args {
    #[command(flatten)]
    given: PlacementArgs,
    #[command(flatten)]
    cost: CostFlags,
    /// The most convex programs to solve for soft blocks; 0 keeps their shapes
    #[arg(long, value_name = "ROUNDS", default_value_t = 1)]
    reshape: u32,
    #[command(flatten)]
    grid: GridFlag,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    conventions: ConventionFlags,
}

pub(super) fn run(args: Args) -> Result<()> {
    let subject = Subject::read(&args.given.benchmark, &args.conventions.read_as)?;
    work(&args, &Call::from_command_line(&subject))?.print_and_save(args.output.json)?;
    if args.output.files.is_empty() {
        warn!("nothing is saved without --out");
    }
    Ok(())
}

pub(super) fn work(args: &Args, call: &Call<'_>) -> Result<Answer> {
    let problem = problem(args, call.subject)?;
    let instance = problem.instance();
    let given = match call.placement {
        Some(boxes) => {
            let mut floorplan = boxes.on(instance);
            if args.given.leniency.trust_dims {
                turn_to_fit(instance, &mut floorplan);
            }
            floorplan
        }
        None => match call.subject.start_from(instance, &args.given.placement)? {
            Some(floorplan) => floorplan,
            None => args.given.load(instance)?,
        },
    };
    if let Some(design) = call.subject.to_place(instance, args.grid.grid)? {
        let files = Some(args.output.claim_for(call.subject, instance)?);
        let mut answer = design::improve(design, &problem, &given, call)?;
        answer.figures.add_conventions(&args.conventions.given, instance);
        return Ok(Answer { files, ..answer });
    }
    let before = check(instance, &given, args.given.leniency.tolerance);
    if let Some(fault) = before.faults.first() {
        return Err(Error::failure(format!(
            "{} is illegal: {fault}. If its numbers are rounded, raise --tolerance",
            args.given.placement.display()
        )));
    }
    let outputs = args.output.claim_for(call.subject, instance)?;

    let stopwatch = Stopwatch::start();
    let (mut floorplan, mut after) = improved(args, call, &problem, given, before.clone());
    let snapped = args.grid.grid.map(|step| snap(instance, &floorplan, step));
    if let Some(Ok(snapped)) = &snapped {
        floorplan.clone_from(&snapped.floorplan);
        after = check(instance, &floorplan, args.given.leniency.tolerance);
    }
    let mut figures = Figures::default();
    figures.add_objective(&problem).add("legal", after.is_legal());
    figures.add_metrics(&after.metrics).add("cost", problem.cost(&after.metrics));
    figures.add_scores(&call.subject.benchmark, Some(&floorplan), after.is_legal());
    figures.add("area_before", before.metrics.area).add("hpwl_before", before.metrics.hpwl);
    figures.add("cost_before", problem.cost(&before.metrics)).add("cpu_s", stopwatch.seconds());
    let setback = args.grid.report(snapped.as_ref(), instance.circuit(), &mut figures);
    figures.add_conventions(&args.conventions.given, instance);
    Ok(Answer {
        setback,
        files: Some(outputs),
        ..Answer::new(figures, instance.clone(), Some(floorplan))
    })
}

fn problem(args: &Args, subject: &Subject) -> Result<Problem> {
    let instance = args.conventions.apply(&subject.benchmark)?;
    let refuse = |cause: String| Error::input(format!("{}: {cause}", args.given.benchmark));
    if instance.circuit().nets.is_empty() {
        return Err(refuse("the circuit has no nets, so there are no wires to shorten".to_owned()));
    }
    if let Some(pad) = instance.unplaced_pad() {
        return Err(refuse(format!("pad `{pad}` has no position; set `pads` to `ignored`")));
    }
    args.cost.problem(instance, &args.given.benchmark)
}

/// Slides, then reshapes while that gains. Every step has to pass the check at the user's tolerance.
fn improved(
    args: &Args,
    call: &Call<'_>,
    problem: &Problem,
    mut floorplan: Floorplan,
    mut verdict: Verdict,
) -> (Floorplan, Verdict) {
    let rounds = if problem.instance().has_soft_blocks() { args.reshape } else { 0 };
    for round in (0..=rounds).take_while(|_| !(call.is_stopped)()) {
        let next = if round == 0 {
            redistribute(problem, &floorplan)
        } else {
            info!("reshaping soft blocks, round {round} of at most {rounds}");
            reshape(problem, &floorplan)
        };
        let is_new = next != floorplan;
        let next = tidy(problem.instance(), next);
        let checked = check(problem.instance(), &next, args.given.leniency.tolerance);
        if checked.is_legal()
            && is_new
            && problem.cost(&checked.metrics) <= problem.cost(&verdict.metrics)
        {
            (floorplan, verdict) = (next, checked);
        } else if round > 0 {
            break;
        }
    }
    (floorplan, verdict)
}
