//! The door to the commands that work on one circuit.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::{Floorplan, Instance};
use floorlab_engine::cost::Problem;
use floorlab_engine::search::Registry;
use serde_json::{Map, Value};

use super::keywords::{Keywords, parse};
use crate::command::answer::{Answer, Boxes, Call};
use crate::command::conventions::{ConventionFlags, CostFlags};
use crate::command::figures::Figures;
use crate::command::output::OutputFlags;
use crate::command::subject::Subject;
use crate::command::{improve, solve, verify};
use crate::report::Drawing;
use crate::system::error::Result;
use crate::system::files;

/// Someone's placement of a circuit.
#[derive(Debug, Clone)]
pub enum Placement {
    /// The path of a file, as the command takes it.
    File(String),
    /// A place for each block.
    Given(Boxes),
}

/// What a command says of a floorplan.
#[derive(Debug, Clone)]
pub struct Placed {
    /// What `--json` prints.
    pub figures: Map<String, Value>,
    /// The floorplan, unless a placement's file lacks some block.
    pub floorplan: Option<Floorplan>,
    /// Why it is not legal.
    pub faults: Vec<String>,
}

/// The circuit under the conventions in `keywords`.
pub fn instance(subject: &Subject, keywords: &Keywords) -> Result<Instance> {
    parse::<ConventionFlags>(&[], keywords)?.apply(&subject.benchmark)
}

#[derive(clap::Args)]
pub(super) struct ProblemFlags {
    #[command(flatten)]
    cost: CostFlags,
    #[command(flatten)]
    conventions: ConventionFlags,
}

/// The circuit under the conventions, the objective and the weights in `keywords`.
pub fn problem(subject: &Subject, keywords: &Keywords) -> Result<Problem> {
    let ProblemFlags { cost, conventions } = parse(&[], keywords)?;
    cost.problem(conventions.apply(&subject.benchmark)?, &subject.asked)
}

/// `floorlab solve`. Setting `stop` ends the search with the best floorplan so far.
pub fn solve(
    subject: &Subject,
    start: Option<&Boxes>,
    keywords: &Keywords,
    registry: &Registry,
    stop: &AtomicBool,
) -> Result<Placed> {
    let args = parse(&[&subject.asked], keywords)?;
    answer(subject, start, keywords, stop, |call| solve::work(&args, call, registry))
}

/// `floorlab verify`. An illegal placement is an answer, not an error.
pub fn verify(subject: &Subject, placement: &Placement, keywords: &Keywords) -> Result<Placed> {
    let (name, given) = placement.parts();
    let args = parse(&[&subject.asked, name], keywords)?;
    answer(subject, given, keywords, &AtomicBool::new(false), |call| verify::work(&args, call))
}

/// `floorlab improve`. Setting `stop` ends it after the present round.
pub fn improve(
    subject: &Subject,
    placement: &Placement,
    keywords: &Keywords,
    stop: &AtomicBool,
) -> Result<Placed> {
    let (name, given) = placement.parts();
    let args = parse(&[&subject.asked, name], keywords)?;
    answer(subject, given, keywords, stop, |call| improve::work(&args, call))
}

#[derive(clap::Args)]
pub(super) struct SaveFlags {
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    conventions: ConventionFlags,
}

/// Saves an earlier answer as `--out` does. `keywords` are `out`, `force` and its conventions.
pub fn save(subject: &Subject, placed: Placed, keywords: &Keywords) -> Result<()> {
    let SaveFlags { output, conventions } = parse(&[], keywords)?;
    protect(subject);
    let instance = conventions.apply(&subject.benchmark)?;
    let files = Some(output.claim_for(subject, &instance)?);
    Answer { files, ..Answer::new(Figures(placed.figures), instance, placed.floorplan) }.save()
}

/// The drawing as SVG, in which the faults may be marked. `keywords` are the conventions.
pub fn draw(subject: &Subject, boxes: &Boxes, marked: bool, keywords: &Keywords) -> Result<String> {
    let instance = instance(subject, keywords)?;
    let floorplan = boxes.on(&instance);
    let faults = marked.then(|| check(&instance, &floorplan, DEFAULT_TOLERANCE).faults);
    Ok(Drawing::new(&instance, &floorplan).with_faults(&faults.unwrap_or_default()).to_string())
}

impl Placement {
    /// What messages call it, and the boxes if they are in memory.
    fn parts(&self) -> (&str, Option<&Boxes>) {
        match self {
            Self::File(path) => (path, None),
            Self::Given(boxes) => ("the placement", Some(boxes)),
        }
    }
}

fn answer(
    subject: &Subject,
    placement: Option<&Boxes>,
    keywords: &Keywords,
    stop: &AtomicBool,
    work: impl FnOnce(&Call<'_>) -> Result<Answer>,
) -> Result<Placed> {
    let is_saved = keywords.get("out").is_some_and(|out| !out.is_null());
    if is_saved {
        protect(subject);
    }
    let is_stopped = &|| stop.load(Relaxed);
    let mut answer = work(&Call { subject, placement, is_stopped, shows_progress: false })?;
    // An error would take the floorplan from the caller.
    if let Some(setback) = answer.setback.take() {
        tracing::warn!("{setback}");
    }
    match (&answer.files, &answer.failure) {
        (None, _) => {}
        (Some(_), Some(failure)) if !is_saved => tracing::warn!("{failure}"),
        _ => answer.save()?,
    }
    Ok(Placed { figures: answer.figures.0, floorplan: answer.floorplan, faults: answer.faults })
}

/// Keeps this call's outputs away from the circuit's files, which an earlier call has read.
pub(super) fn protect(subject: &Subject) {
    subject.benchmark.files.iter().for_each(|file| files::note_input(Path::new(file)));
}
