//! `floorlab inspect`.

use std::path::PathBuf;

use floorlab_engine::circuit::{Instance, Placement, Rect, X, Y};
use floorlab_engine::structure::{Layout, StructureError};

use super::conventions::ConventionFlags;
use super::figures::Figures;
use super::output::{Force, check_extension};
use super::placement::PlacementArgs;
use crate::report::{Drawing, Overlay};
use crate::system::error::{Error, Result};
use crate::system::output::Kind;

/// Classify a placement, and draw its graphs or its rooms over it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab inspect n100 plan.pl
  floorlab inspect n100 plan.pl --out rooms.svg --draw mosaic")]
pub(super) struct Args {
    #[command(flatten)]
    given: PlacementArgs,
    /// Draw the floorplan into this file
    #[arg(short, long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// What to draw over it
    #[arg(long, value_enum, default_value_t = Overlay::Lcg, requires = "out")]
    draw: Overlay,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    conventions: ConventionFlags,
}

pub(super) fn run(args: Args) -> Result<()> {
    check_extension(args.out.as_deref(), "svg")?;
    let instance = args.conventions.load(&args.given.benchmark)?;
    if instance.has_polygons() {
        let name = &args.given.benchmark;
        return Err(Error::input(format!(
            "{name} has rectilinear blocks; inspect takes rectangles"
        )));
    }
    let floorplan = args.given.load(&instance)?;
    let claim = args.force.claim_one(args.out.as_deref(), Kind::Drawing)?;
    let blocks: Vec<Rect> = floorplan.blocks.iter().map(Placement::bounds).collect();
    let layout = Layout::new(
        &blocks,
        args.given.leniency.tolerance * instance.circuit().block_area().sqrt(),
    )
    .map_err(|error| explain(error, &args, &instance))?;
    let lcg = layout.lcg();
    let mut figures = Figures::default();
    figures
        .add("class", layout.class().to_string())
        .add("left_bottom_compact", layout.is_left_bottom_compact())
        .add("blocks", blocks.len())
        .add("empty_rooms", layout.mosaic().empty_rooms())
        .add("space_tiles", layout.stitching().tile_count() - blocks.len())
        .add("horizontal_edges", layout.constraint_edges(X).len())
        .add("vertical_edges", layout.constraint_edges(Y).len())
        .add("lcg_edges", lcg.edge_count())
        .add("lcg_bars", lcg.axes[Y].vertex_count() - blocks.len() - 2);
    figures.print(args.json);
    claim.write(|_| {
        let mut drawing = Drawing::new(&instance, &floorplan);
        args.draw.add_to(&mut drawing, &layout, &blocks);
        drawing.to_string()
    })
}

fn explain(error: StructureError, args: &Args, instance: &Instance) -> Error {
    let (file, name) =
        (args.given.placement.display(), |block: usize| &instance.circuit().blocks[block].name);
    match error {
        StructureError::Overlap(a, b) => Error::failure(format!(
            "{file}: `{}` and `{}` overlap; if that is rounding, raise --tolerance",
            name(a),
            name(b)
        )),
        StructureError::Degenerate(block) => Error::input(format!(
            "{file}: the sides of `{}` count as one line; lower --tolerance",
            name(block)
        )),
        other => Error::input(format!("{file}: {other}")),
    }
}
