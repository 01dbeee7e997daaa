//! `floorlab tree`: the best implementation of each block on a given floorplan tree.

use std::path::PathBuf;

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::{AXES, Conventions, Instance, OutlineRule, Readable, Size};
use floorlab_engine::shapes::{FloorplanTree, Limits, OverCap};

use super::figures::Figures;
use super::output::OutputFlags;
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;
use crate::system::{files, number};

/// Choose each block's shape on a tree of slices and wheels, for the least area
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab tree chip.tree --curve --out chip.svg
  floorlab tree chip.tree --k1 40 --k2 2000

A tree file:
  block alu 4x1 2x2 1x4
  block rom 2x3 turnable
  block glue soft 6 0.5 2
  tree stack(beside(alu, rom), glue)

`beside` lists its parts from the left and `stack` from the bottom; `wheel` and `mirrored-wheel`
list bottom, left, centre, right and top. The result is exact unless --k1 or --k2 is given.")]
pub(super) struct Args {
    /// The blocks and their tree
    file: PathBuf,
    /// Keep at most this many shapes of each rectangle but the root
    #[arg(long, value_name = "N", value_parser = count)]
    k1: Option<usize>,
    /// Keep about this many shapes of each L-shaped part of a wheel
    #[arg(long, value_name = "N", value_parser = count)]
    k2: Option<usize>,
    /// Apply K2 only where it is less than this share of the shapes
    #[arg(long, value_name = "SHARE", default_value_t = Limits::default().threshold, value_parser = share, requires = "k2")]
    threshold: f64,
    /// Before applying K2, thin to this many evenly spaced shapes
    #[arg(long, value_name = "N", value_parser = count, requires = "k2")]
    first_pass: Option<usize>,
    /// Stop rather than store more shapes than this, at about 44 bytes each
    #[arg(long, value_name = "N", default_value_t = Limits::default().cap)]
    cap: u32,
    /// How many shapes stand for a soft block that doesn't say
    #[arg(long, value_name = "N", default_value_t = Limits::default().samples, value_parser = count)]
    samples: usize,
    /// Choose among the shapes that fit this outline
    #[arg(long, value_name = "WxH", value_parser = outline)]
    outline: Option<Size>,
    /// Print the root's shape curve too, as --json does
    #[arg(long)]
    curve: bool,
    #[command(flatten)]
    output: OutputFlags,
}

fn count(text: &str) -> std::result::Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count >= 2).ok_or("expected a whole number of at least 2")
}

fn share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&share| share > 0.0 && share <= 1.0)
        .ok_or("expected a number above 0 and at most 1")
}

fn outline(text: &str) -> std::result::Result<Size, &'static str> {
    number::pair(text).ok_or("expected a size such as 440x440")
}

pub(super) fn run(args: Args) -> Result<()> {
    let text = files::read_text(&args.file)?;
    let tree = FloorplanTree::parse(&text)
        .map_err(|error| Error::at(&args.file, &text, error.span.clone(), error))?;
    let mut conventions = Conventions::default();
    conventions.outline = args.outline.map_or(OutlineRule::Free, OutlineRule::Fixed);
    let instance = Instance::new(tree.circuit().clone(), conventions).map_err(Error::input)?;
    let outputs = args.output.claim()?;
    let mut limits = Limits::default();
    (limits.rectangles, limits.l_shapes) = (args.k1, args.k2);
    (limits.threshold, limits.first_pass) = (args.threshold, args.first_pass);
    (limits.cap, limits.samples) = (args.cap, args.samples);
    let stopwatch = Stopwatch::start();
    let shapes = tree.solve(&limits).map_err(|cause| over_cap(&args, &text, &cause))?;
    let curve = shapes.curve();
    // Sums of decimal lengths may pass an outline that they meet exactly by a rounding error.
    let room = args.outline.unwrap_or([f64::INFINITY; 2]).map(|side| side * (1.0 + 1e-12));
    let place = shapes
        .least_area(|size| AXES.iter().all(|&axis| size[axis] <= room[axis]))
        .ok_or_else(|| {
            let [narrowest, lowest] = [curve[0], curve[curve.len() - 1]].map(Readable);
            Error::failure(format!(
                "no shape of the tree fits the outline; they run from {narrowest} to {lowest}"
            ))
        })?;
    let floorplan = shapes.floorplan(place);
    let seconds = stopwatch.seconds();
    let verdict = check(&instance, &floorplan, DEFAULT_TOLERANCE);
    if let Some(fault) = verdict.faults.first() {
        return Err(Error::failure(format!("the placement fails the check: {fault}")));
    }

    let mut figures = Figures::default();
    figures.add("blocks", floorplan.blocks.len()).add("k1", args.k1).add("k2", args.k2);
    figures.add_metrics(&verdict.metrics).add("root_shapes", curve.len());
    figures.add("peak_stored", shapes.usage().peak).add("cpu_s", seconds);
    if args.curve || args.output.json {
        figures.add("curve", curve.iter().map(|size| size.to_vec()).collect::<Vec<_>>());
    }
    figures.print(args.output.json);
    outputs.save(&instance, &floorplan)
}

/// Suggests the paper's limits, or half of those that were given.
fn over_cap(args: &Args, text: &str, cause: &OverCap) -> Error {
    let halved =
        |given: Option<usize>, usual: usize| given.map_or(usual, |k| (k / 2).clamp(2, usual));
    let (k1, k2) = (halved(args.k1, 40), halved(args.k2, 2000));
    let advice =
        format!("{cause}; limit the lists, as with `--k1 {k1} --k2 {k2}`, or raise `--cap`");
    Error::failure(Error::at(&args.file, text, cause.span.clone(), advice))
}
