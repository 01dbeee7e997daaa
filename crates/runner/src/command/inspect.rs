//! `floorlab inspect`.

use std::path::PathBuf;

use floorlab_engine::circuit::{AXES, Instance, Placement, Point, Rect, X, Y};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::structure::{Layout, StructureError};

use super::conventions::ConventionFlags;
use super::figures::Figures;
use super::placement::PlacementArgs;
use crate::error::{Error, Result};
use crate::report::Drawing;
use crate::{catalog, files};

/// The colours of the horizontal and the vertical graph.
const COLOURS: [&str; 2] = ["#1548a8", "#c62828"];

/// Classify a placement, and draw its graphs or its rooms over it
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    given: PlacementArgs,
    /// Draw the floorplan into this file
    #[arg(long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
    /// What to draw over it
    #[arg(long, value_enum, default_value_t = Overlay::Lcg, requires = "out")]
    draw: Overlay,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    conventions: ConventionFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Overlay {
    /// The linear constraint graph: horizontal edges in blue, bars and vertical edges in red
    Lcg,
    /// An edge between every two blocks that see each other: horizontal in blue, vertical in red
    ConstraintGraphs,
    /// The walls of the mosaic, with its empty rooms crossed out
    Mosaic,
}

pub(super) fn run(args: Args) -> Result<()> {
    if let Some(out) = &args.out {
        if !out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(Error::input(format!("--out {} must end in .svg", out.display())));
        }
        files::check_writable(out)?;
    }
    let instance = args.conventions.load(&args.given.benchmark, args.out.as_slice())?;
    if instance.has_polygons() {
        let name = &args.given.benchmark;
        return Err(Error::input(format!(
            "{name} has rectilinear blocks; inspect takes rectangles"
        )));
    }
    let floorplan =
        catalog::load_placement(&args.given.placement, &instance, args.given.trust_dims)?;
    let blocks: Vec<Rect> = floorplan.blocks.iter().map(Placement::bounds).collect();
    let layout =
        Layout::new(&blocks, args.given.tolerance * instance.circuit().block_area().sqrt())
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
    let (Some(out), Some(chip)) = (&args.out, floorplan.bounds()) else { return Ok(()) };
    let mut drawing = Drawing::new(&instance, &floorplan);
    match args.draw {
        Overlay::Lcg => draw_lcg(&mut drawing, &lcg, &blocks, chip),
        Overlay::ConstraintGraphs => draw_constraint_graphs(&mut drawing, &layout, &blocks),
        Overlay::Mosaic => draw_rooms(&mut drawing, layout.mosaic().rooms(), blocks.len()),
    }
    files::write(out, drawing.to_string())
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

fn centre(rect: &Rect) -> Point {
    AXES.map(|axis| rect.low[axis].midpoint(rect.high[axis]))
}

/// An arrow that stops short of both centres, where the names are.
fn join(drawing: &mut Drawing<'_>, ends: [&Rect; 2], colour: &'static str) {
    let [from, to] = [[ends[0], ends[1]], [ends[1], ends[0]]].map(|[own, other]| {
        let way = AXES.map(|axis| centre(other)[axis] - centre(own)[axis]);
        let [x, y] = AXES.map(|axis| own.size()[axis] / 4.0 / way[axis].abs());
        AXES.map(|axis| centre(own)[axis] + x.min(y).min(0.5) * way[axis])
    });
    drawing.arrow(from, to, colour);
}

fn draw_constraint_graphs(drawing: &mut Drawing<'_>, layout: &Layout, blocks: &[Rect]) {
    for axis in AXES {
        for edge in layout.constraint_edges(axis) {
            join(drawing, edge.map(|block| &blocks[block]), COLOURS[axis]);
        }
    }
}

fn draw_lcg(drawing: &mut Drawing<'_>, lcg: &ConstraintGraph, blocks: &[Rect], chip: Rect) {
    for (axis, dag) in lcg.axes.iter().enumerate() {
        let wall = |at: f64| {
            let mut wall = chip;
            (wall.low[axis], wall.high[axis]) = (at, at);
            wall
        };
        let mut shapes = [blocks, &[wall(chip.low[axis]), wall(chip.high[axis])]].concat();
        // A bar lies on what is under it, and spans the blocks that it touches.
        let unspanned =
            Rect { low: [f64::INFINITY, chip.low[Y]], high: [f64::NEG_INFINITY, chip.low[Y]] };
        shapes.resize(dag.vertex_count(), unspanned);
        let is_bar = |vertex: usize| vertex > dag.sink();
        for (tail, head) in
            dag.order().flat_map(|head| dag.predecessors(head).map(move |tail| (tail, head)))
        {
            if is_bar(head) {
                let level = shapes[head].high[Y].max(shapes[tail].high[Y]);
                (shapes[head].low[Y], shapes[head].high[Y]) = (level, level);
            }
            if let (Some(block), bar) = (blocks.get(tail.min(head)), tail.max(head))
                && is_bar(bar)
            {
                shapes[bar].low[X] = shapes[bar].low[X].min(block.low[X]);
                shapes[bar].high[X] = shapes[bar].high[X].max(block.high[X]);
            }
        }
        for bar in &shapes[dag.sink() + 1..] {
            drawing.line(bar.low, bar.high, COLOURS[axis]);
        }
        for (tail, head) in dag.edges() {
            let mut ends = [shapes[tail], shapes[head]];
            if tail.max(head) >= blocks.len() {
                // An edge meets a wall or a bar squarely, where the two face each other.
                let across = axis ^ 1;
                let low = ends[0].low[across].max(ends[1].low[across]);
                let middle = low.midpoint(ends[0].high[across].min(ends[1].high[across]));
                for end in &mut ends {
                    let at = middle.max(end.low[across]).min(end.high[across]);
                    (end.low[across], end.high[across]) = (at, at);
                }
            }
            if centre(&ends[0]) != centre(&ends[1]) {
                join(drawing, ends.each_ref(), COLOURS[axis]);
            }
        }
    }
}

fn draw_rooms(drawing: &mut Drawing<'_>, rooms: &[Rect], blocks: usize) {
    for (room, &Rect { low, high }) in rooms.iter().enumerate() {
        let others = [[high[X], low[Y]], [low[X], high[Y]]];
        for corner in others {
            drawing.line(low, corner, COLOURS[X]).line(corner, high, COLOURS[X]);
        }
        if room >= blocks {
            drawing.line(low, high, COLOURS[Y]).line(others[0], others[1], COLOURS[Y]);
        }
    }
}
