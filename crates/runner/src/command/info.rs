//! `floorlab info`.

use std::path::Path;

use floorlab_engine::circuit::{Constraint, Pin, Shape};

use super::figures::Figures;
use crate::catalog::{self, Benchmark};
use crate::system::error::Result;

/// Show what a circuit holds, as it was read
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab info chip.csv
  floorlab info n100 --json")]
pub(super) struct Args {
    /// A catalogue name, a file, or a Bookshelf path without its extension
    benchmark: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read_as: catalog::ReadAs,
}

pub(super) fn run(args: Args) -> Result<()> {
    let Benchmark { name, circuit, format, files, warnings, design, .. } =
        catalog::load(&args.benchmark, Path::new(""), &args.read_as)?;
    let shapes = circuit.blocks.iter().map(|block| &block.shape);
    let count = |is: fn(&&Shape) -> bool| shapes.clone().filter(is).count();
    let areas = shapes.clone().map(Shape::area);
    let pins = circuit.nets.iter().flat_map(|net| &net.pins);
    let off_centre = |pin: &&Pin| matches!(pin, Pin::Block { offset, .. } if *offset != [0.0; 2]);
    let rules = |is: fn(&&Constraint) -> bool| {
        circuit.is_constrained().then(|| circuit.constraints.iter().filter(is).count())
    };
    // The warnings have been logged, so only a script needs them again.
    let mut figures = Figures::default();
    figures
        .add("name", name)
        .add("format", format)
        .add("files", files)
        .add("blocks", circuit.blocks.len())
        .add("hard_blocks", count(|shape| matches!(shape, Shape::Hard(_))))
        .add("soft_blocks", count(|shape| matches!(shape, Shape::Soft { .. })))
        .add("rectilinear_blocks", count(|shape| matches!(shape, Shape::Rectilinear(_))))
        .add("shape_list_blocks", count(|shape| matches!(shape, Shape::Implementations(_))))
        .add("pads", circuit.pads.len())
        .add("unplaced_pads", circuit.pads.iter().filter(|pad| pad.position.is_none()).count())
        .add("nets", circuit.nets.len())
        .add("pins", circuit.pin_count())
        .add("offset_pins", pins.filter(off_centre).count())
        .add("max_net_degree", circuit.nets.iter().map(|net| net.pins.len()).max())
        .add("block_area", circuit.block_area())
        .add("min_block_area", areas.clone().reduce(f64::min))
        .add("max_block_area", areas.reduce(f64::max))
        .add("outline", circuit.outline.map(Vec::from))
        .add("constraints", circuit.constraints.len())
        .add("pre_placed_blocks", rules(|it| matches!(it, Constraint::PrePlaced { .. })))
        .add("keep_outs", rules(|it| matches!(it, Constraint::KeepOut(_))))
        .add("region_blocks", rules(|it| matches!(it, Constraint::Region { .. })))
        .add("edge_blocks", rules(|it| matches!(it, Constraint::Edge { .. })))
        .add("halos", rules(|it| matches!(it, Constraint::Halo { .. })))
        .add("groups", rules(|it| matches!(it, Constraint::Group(_))))
        .add("same_shape_sets", rules(|it| matches!(it, Constraint::SameShape(_))))
        .add("wishes", circuit.is_constrained().then_some(circuit.wishes.len()))
        .add("pad_frame", circuit.pad_frame().map(|frame| [frame.low, frame.high].concat()))
        .add("circuit_hash", circuit.hash());
    if let Some((design, _)) = &design {
        figures.add_design(design);
    }
    figures.add("warnings", if args.json { warnings } else { Vec::new() }).print(args.json);
    Ok(())
}
