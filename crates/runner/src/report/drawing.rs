//! A floorplan as SVG.

use std::fmt;

use askama::Template;
use floorlab_engine::check::{DEFAULT_TOLERANCE, check, pad_positions};
use floorlab_engine::circuit::{AXES, Block, Floorplan, Instance, Placement};
use floorlab_engine::circuit::{Point, Rect, Shape, Size, X, Y};

use super::Cell;
use crate::system::text::printable;

/// The longer side of what is drawn, in SVG units: browsers misdraw lengths of 1e-6 or 1e7.
const EXTENT: f64 = 800.0;
const MARGIN: f64 = 12.0;
const CAPTION_HEIGHT: f64 = 26.0;
const CAPTION_FONT: f64 = 15.0;
/// The width of a letter, as a share of the font size.
const LETTER_WIDTH: f64 = 0.62;
const FILLS: [&str; 8] =
    ["#a9c8e8", "#b9dcc0", "#f3d9a4", "#d3c3e6", "#a8dadc", "#f2c2b6", "#cfd8a8", "#c5cfe0"];

/// The blocks in their true shapes, with their names, the pads, the outline and an overlay.
/// `Display` gives the SVG document. Points are in the floorplan's units.
pub(crate) struct Drawing<'a> {
    instance: &'a Instance,
    floorplan: &'a Floorplan,
    strokes: Vec<([Point; 2], &'static str, bool)>,
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(instance: &'a Instance, floorplan: &'a Floorplan) -> Self {
        Self { instance, floorplan, strokes: vec![] }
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
}

struct Tile {
    name: String,
    detail: String,
    path: String,
    fill: &'static str,
    centre: Point,
    font: f64,
    /// Whether the name runs upward.
    upright: bool,
}

struct Stroke {
    path: String,
    colour: &'static str,
    head: Option<String>,
}

/// The map from the floorplan to the page, whose y axis points down.
struct View {
    frame: Rect,
    scale: f64,
}

impl View {
    fn of(frame: Rect) -> Self {
        let longer = frame.size()[X].max(frame.size()[Y]);
        Self { frame, scale: if longer > 0.0 { EXTENT / longer } else { 1.0 } }
    }

    fn at(&self, point: Point) -> Point {
        [point[X] - self.frame.low[X], self.frame.high[Y] - point[Y]]
            .map(|length| ((MARGIN + length * self.scale) * 100.0).round() / 100.0)
    }

    fn path(&self, points: impl IntoIterator<Item = Point>) -> String {
        let points = points.into_iter().map(|point| self.at(point));
        points.map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    }

    fn tile(&self, block: &Block, placed: &Placement, fill: &'static str) -> Tile {
        let shift = |point: &Point| AXES.map(|axis| placed.corner[axis] + point[axis]);
        let path = match &block.shape {
            Shape::Rectilinear(polygon) => {
                self.path(polygon.oriented(placed.orientation).corners().iter().map(shift))
            }
            _ => self.path(corners(placed.bounds())),
        };
        // A polygon's centre may lie outside it; that of its largest part does not.
        let area = |part: &Rect| part.size()[X] * part.size()[Y];
        let parts = placed.rectangles(&block.shape).into_iter();
        let room = parts.max_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(placed.bounds());
        let letters = block.name.chars().count() as f64;
        let [level, upright] = AXES.map(|along| {
            let [length, depth] = [along, 1 - along].map(|axis| room.size()[axis] * self.scale);
            (0.9 * length / (letters * LETTER_WIDTH)).min(0.7 * depth).min(CAPTION_FONT)
        });
        let is_upright = upright > 1.4 * level;
        Tile {
            name: printable(&block.name),
            detail: format!("{}, {}", dimensions(placed.size), placed.orientation),
            path,
            fill,
            centre: self.at(AXES.map(|axis| room.low[axis].midpoint(room.high[axis]))),
            font: if is_upright { upright } else { level },
            upright: is_upright,
        }
    }

    fn stroke(&self, &([from, to], colour, is_arrow): &([Point; 2], &'static str, bool)) -> Stroke {
        let angle = (to[Y] - from[Y]).atan2(to[X] - from[X]);
        let barb = |turn: f64| {
            let (sine, cosine) = (angle + turn).sin_cos();
            AXES.map(|axis| to[axis] - [cosine, sine][axis] * 10.0 / self.scale)
        };
        let head = is_arrow.then(|| self.path([to, barb(0.35), barb(-0.35)]));
        Stroke { path: self.path([from, to]), colour, head }
    }
}

fn corners(Rect { low, high }: Rect) -> [Point; 4] {
    [low, [high[X], low[Y]], high, [low[X], high[Y]]]
}

fn dimensions(size: Size) -> String {
    let short = |length: f64| {
        let shown = Cell::significant(length, 5).shown;
        let has_decimals = shown.contains('.') && !shown.contains('e');
        if has_decimals { shown.trim_end_matches('0').trim_end_matches('.').into() } else { shown }
    };
    size.map(short).join(" × ")
}

#[cfg(test)]
mod tests {
    use floorlab_engine::circuit::{Circuit, Conventions, Orientation, Pad, Polygon};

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
    fn names_stay_text() {
        assert!(drawn(1.0).contains(">&#60;a&#38; b&#62;</text>"));
    }
}
