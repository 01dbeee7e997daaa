//! A floorplan as SVG.

use std::fmt;

use askama::Template;
use floorlab_engine::check::{DEFAULT_TOLERANCE, Fault, check, pad_positions};
use floorlab_engine::circuit::{Floorplan, Instance, Point, Rect, Size};

use super::Cell;
use super::marks::{Figure, LOOKS, Look, Mark, Marks};
use super::view::{
    CAPTION_FONT, LETTER_WIDTH, MARGIN, Stroke, Tag, Tile, View, corners, dimensions,
};
use crate::system::text::printable;

const CAPTION_HEIGHT: f64 = 26.0;
const LEGEND_HEIGHT: f64 = 22.0;
const LEGEND_FONT: f64 = 12.0;
const FILLS: [&str; 8] =
    ["#a9c8e8", "#b9dcc0", "#f3d9a4", "#d3c3e6", "#a8dadc", "#f2c2b6", "#cfd8a8", "#c5cfe0"];

/// The blocks in their true shapes, with their names, the pads, the outline, the constraints and
/// an overlay. `Display` gives the SVG document. Points are in the floorplan's units.
pub(crate) struct Drawing<'a> {
    instance: &'a Instance,
    floorplan: &'a Floorplan,
    strokes: Vec<([Point; 2], &'static str, bool)>,
    faults: &'a [Fault],
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(instance: &'a Instance, floorplan: &'a Floorplan) -> Self {
        Self { instance, floorplan, strokes: vec![], faults: &[] }
    }

    /// Marks the blocks that have these faults.
    pub(crate) fn with_faults(self, faults: &'a [Fault]) -> Self {
        Self { faults, ..self }
    }

    /// The marks that are on the page, from the bottom layer up, and the tags.
    fn marks(&self, view: &View, chip: Rect) -> (Vec<Shown>, Vec<Tag>) {
        let (circuit, placed) = (self.instance.circuit(), &self.floorplan.blocks);
        let Marks { mut marks, tags, regions } =
            Marks::new(circuit, self.floorplan, chip, self.faults);
        marks.sort_by_key(|mark| LOOKS.iter().position(|&look| look == mark.look));
        let shown = marks.into_iter().filter_map(|Mark { look, figure, title }| {
            let path = match figure {
                Figure::Block(block) => view.block(&circuit.blocks[block], &placed[block]),
                Figure::Rect(rect) => view.path(corners(view.clipped(rect)?)),
            };
            Some(Shown { look, path, title: printable(&title) })
        });
        let of_blocks = tags.iter().zip(placed).filter(|(tags, _)| !tags.is_empty());
        let of_blocks =
            of_blocks.map(|(tags, placed)| view.tag(tags.join(" "), placed.bounds(), false));
        let of_regions = (regions.into_iter().zip(1..)).filter_map(|(region, number)| {
            Some(view.tag(format!("R{number}"), view.clipped(region)?, true))
        });
        (shown.collect(), of_blocks.chain(of_regions).collect())
    }

    /// Adds a thick line over the blocks, in a CSS colour.
    pub(crate) fn line(&mut self, from: Point, to: Point, colour: &'static str) -> &mut Self {
        self.strokes.push(([from, to], colour, false));
        self
    }

    /// Adds a thin arrow over the blocks, in a CSS colour.
    pub(crate) fn arrow(&mut self, from: Point, to: Point, colour: &'static str) -> &mut Self {
        self.strokes.push(([from, to], colour, true));
        self
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let circuit = self.instance.circuit();
        let metrics = check(self.instance, self.floorplan, DEFAULT_TOLERANCE).metrics;
        let pads = pad_positions(self.instance, [metrics.width, metrics.height]);
        let origin = Rect { low: [0.0; 2], high: [0.0; 2] };
        let mut chip = self.floorplan.bounds().unwrap_or(origin);
        if circuit.outline.is_none() {
            chip.low = origin.low;
        }
        let outline = circuit.outline.map(|high| Rect { high, ..origin });
        let points = ([chip].into_iter().chain(outline).flat_map(corners))
            .chain(pads.iter().flatten().copied())
            .chain(self.strokes.iter().flat_map(|(ends, ..)| *ends));
        let view = View::of(Rect::around(points).unwrap_or(origin));

        let mut caption = format!(
            "{}, deadspace {}%",
            dimensions([metrics.width, metrics.height]),
            Cell::number(metrics.deadspace_pct, 2).shown
        );
        if metrics.hpwl.is_some() && !circuit.nets.is_empty() {
            caption += &format!(", HPWL {}", Cell::significant(metrics.hpwl, 4).shown);
        }
        let [width, height] = view.frame.size().map(|length| length * view.scale);
        let width = width.max(caption.len() as f64 * CAPTION_FONT * LETTER_WIDTH);
        let (marks, tags) =
            self.marks(&view, outline.or(self.floorplan.bounds()).unwrap_or(origin));
        let (mut legend, mut end) = (Vec::new(), MARGIN);
        for look in LOOKS.into_iter().filter(|&look| marks.iter().any(|mark| mark.look == look)) {
            legend.push((look, end.round()));
            end += 26.0 + look.name.len() as f64 * LEGEND_FONT * LETTER_WIDTH;
        }
        let width = width.max(end - MARGIN);
        let height = height + if legend.is_empty() { 0.0 } else { LEGEND_HEIGHT };
        let blocks = circuit.blocks.iter().zip(&self.floorplan.blocks).zip(FILLS.iter().cycle());
        let pads = circuit.pads.iter().zip(pads);
        Svg {
            size: [width + 2.0 * MARGIN, height + 2.0 * MARGIN + CAPTION_HEIGHT].map(f64::ceil),
            chip: view.path(corners(chip)),
            outline: outline.map(|outline| view.path(corners(outline))),
            tiles: blocks.map(|((block, placed), fill)| view.tile(block, placed, fill)).collect(),
            pads: pads.filter_map(|(pad, at)| Some((printable(&pad.name), view.at(at?)))).collect(),
            strokes: self.strokes.iter().map(|stroke| view.stroke(stroke)).collect(),
            caption,
            marks,
            tags,
            legend,
        }
        .fmt(out)
    }
}

#[derive(Template)]
#[template(path = "floorplan.svg", escape = "html")]
struct Svg {
    size: Size,
    chip: String,
    outline: Option<String>,
    tiles: Vec<Tile>,
    pads: Vec<(String, Point)>,
    strokes: Vec<Stroke>,
    caption: String,
    marks: Vec<Shown>,
    tags: Vec<Tag>,
    /// Each look that is used, and where its entry starts.
    legend: Vec<(Look, f64)>,
}

struct Shown {
    look: Look,
    path: String,
    title: String,
}

#[cfg(test)]
mod tests {
    use floorlab_engine::circuit::{
        Block, Circuit, Conventions, Orientation, Pad, Placement, Polygon, Shape,
    };
    use floorlab_engine::generate::{Mix, constrained};

    use super::*;

    /// An L, turned half way round, in a 4 x 4 outline with a pad at its upper right corner.
    fn drawn(unit: f64) -> String {
        let ell = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
        let ell = Polygon::new(&ell.map(|point| point.map(|length| length * unit))).unwrap();
        let mut circuit = Circuit::new(vec![Block::new("<a&\u{0}b>", Shape::Rectilinear(ell))]);
        circuit.pads = vec![Pad::new("clock", Some([4.0 * unit; 2]))];
        circuit.outline = Some([4.0 * unit; 2]);
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        let (size, orientation) = ([2.0 * unit; 2], Orientation::S);
        let floorplan =
            Floorplan { blocks: vec![Placement { corner: [0.0; 2], size, orientation }] };
        Drawing::new(&instance, &floorplan).arrow([0.0; 2], [unit, 0.0], "red").to_string()
    }

    #[test]
    fn shapes_pads_and_overlays_are_drawn_alike_in_any_unit() {
        for svg in [1e-6, 1.0, 1e7].map(drawn) {
            let block = svg.lines().find(|line| line.contains(FILLS[0])).unwrap();
            let mut corners: Vec<_> = block.split('"').nth(1).unwrap().split(' ').collect();
            corners.sort_unstable();
            assert_eq!(corners, ["12,412", "12,612", "212,612", "212,812", "412,412", "412,812"]);
            assert!(svg.contains(r#"cx="812" cy="12""#) && svg.contains("<title>outline"));
            assert!(svg.contains(r#"points="12,812 212,812" stroke="red""#));
        }
    }

    #[test]
    fn each_kind_of_constraint_and_each_fault_is_marked() {
        let (mut circuit, mut floorplan) = constrained(20, Mix::all_kinds(20), 1);
        circuit.blocks.iter_mut().for_each(|block| block.name += "<");
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        let svg = Drawing::new(&instance, &floorplan).to_string();
        // The legend has one polygon of each look.
        assert!(LOOKS[..7].iter().all(|look| svg.matches(look.style).count() > 1));
        assert!(!svg.contains(LOOKS[7].style) && !svg.contains("< ") && svg.contains(">R1</text>"));

        floorplan.blocks[instance.circuit().pre_placed().iter().position(|&it| it).unwrap()]
            .corner[0] += 0.5;
        let faults = check(&instance, &floorplan, DEFAULT_TOLERANCE).faults;
        let svg = Drawing::new(&instance, &floorplan).with_faults(&faults).to_string();
        assert!(svg.contains(LOOKS[7].style) && svg.contains("is 0.5 from its place"));
    }

    #[test]
    fn names_stay_text() {
        assert!(drawn(1.0).contains(">&#60;a&#38; b&#62;</text>"));
    }
}
