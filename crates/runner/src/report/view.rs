//! Puts a floorplan's blocks, marks and strokes on the page of a drawing.

use floorlab_engine::circuit::{AXES, Block, Placement, Point, Rect, Shape, Size, X, Y};

use super::Cell;
use crate::system::text::printable;

/// The longer side of what is drawn, in SVG units: browsers misdraw lengths of 1e-6 or 1e7.
const EXTENT: f64 = 800.0;
pub(super) const MARGIN: f64 = 12.0;
pub(super) const CAPTION_FONT: f64 = 15.0;
/// The width of a letter, as a share of the font size.
pub(super) const LETTER_WIDTH: f64 = 0.62;
const TAG_FONT: f64 = 11.0;

pub(super) struct Tile {
    pub(super) name: String,
    pub(super) detail: String,
    pub(super) path: String,
    pub(super) fill: &'static str,
    pub(super) centre: Point,
    pub(super) font: f64,
    /// Whether the name runs upward.
    pub(super) upright: bool,
}

pub(super) struct Tag {
    pub(super) text: String,
    pub(super) at: Point,
    pub(super) font: f64,
    pub(super) is_low: bool,
}

pub(super) struct Stroke {
    pub(super) path: String,
    pub(super) colour: &'static str,
    pub(super) head: Option<String>,
}

/// The map from the floorplan to the page, whose y axis points down.
pub(super) struct View {
    pub(super) frame: Rect,
    pub(super) scale: f64,
}

impl View {
    pub(super) fn of(frame: Rect) -> Self {
        let longer = frame.size()[X].max(frame.size()[Y]);
        Self { frame, scale: if longer > 0.0 { EXTENT / longer } else { 1.0 } }
    }

    pub(super) fn at(&self, point: Point) -> Point {
        [point[X] - self.frame.low[X], self.frame.high[Y] - point[Y]]
            .map(|length| ((MARGIN + length * self.scale) * 100.0).round() / 100.0)
    }

    pub(super) fn path(&self, points: impl IntoIterator<Item = Point>) -> String {
        let points = points.into_iter().map(|point| self.at(point));
        points.map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn block(&self, block: &Block, placed: &Placement) -> String {
        let shift = |point: &Point| AXES.map(|axis| placed.corner[axis] + point[axis]);
        match &block.shape {
            Shape::Rectilinear(polygon) => {
                self.path(polygon.oriented(placed.orientation).corners().iter().map(shift))
            }
            _ => self.path(corners(placed.bounds())),
        }
    }

    /// The part of `rect` that is on the page, if any.
    pub(super) fn clipped(&self, rect: Rect) -> Option<Rect> {
        let rim = 0.5 * MARGIN / self.scale;
        let low = AXES.map(|axis| rect.low[axis].max(self.frame.low[axis] - rim));
        let high = AXES.map(|axis| rect.high[axis].min(self.frame.high[axis] + rim));
        (low[X] <= high[X] && low[Y] <= high[Y]).then_some(Rect { low, high })
    }

    /// Small text in the upper left corner of `room`, or with `is_low` in the lower left one.
    pub(super) fn tag(&self, text: String, room: Rect, is_low: bool) -> Tag {
        let [width, height] = room.size().map(|length| length * self.scale);
        let font =
            (0.85 * width / (text.len() as f64 * LETTER_WIDTH)).min(0.28 * height).min(TAG_FONT);
        let [x, y] = self.at([room.low[X], if is_low { room.low[Y] } else { room.high[Y] }]);
        Tag {
            text,
            at: [x + 0.35 * font, y + font * if is_low { -0.4 } else { 1.15 }],
            font,
            is_low,
        }
    }

    pub(super) fn tile(&self, block: &Block, placed: &Placement, fill: &'static str) -> Tile {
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
            path: self.block(block, placed),
            fill,
            centre: self.at(AXES.map(|axis| room.low[axis].midpoint(room.high[axis]))),
            font: if is_upright { upright } else { level },
            upright: is_upright,
        }
    }

    pub(super) fn stroke(
        &self,
        &([from, to], colour, is_arrow): &([Point; 2], &'static str, bool),
    ) -> Stroke {
        let angle = (to[Y] - from[Y]).atan2(to[X] - from[X]);
        let barb = |turn: f64| {
            let (sine, cosine) = (angle + turn).sin_cos();
            AXES.map(|axis| to[axis] - [cosine, sine][axis] * 10.0 / self.scale)
        };
        let head = is_arrow.then(|| self.path([to, barb(0.35), barb(-0.35)]));
        Stroke { path: self.path([from, to]), colour, head }
    }
}

pub(super) fn corners(Rect { low, high }: Rect) -> [Point; 4] {
    [low, [high[X], low[Y]], high, [low[X], high[Y]]]
}

pub(super) fn dimensions(size: Size) -> String {
    let short = |length: f64| {
        let shown = Cell::significant(length, 5).shown;
        let has_decimals = shown.contains('.') && !shown.contains('e');
        if has_decimals { shown.trim_end_matches('0').trim_end_matches('.').into() } else { shown }
    };
    size.map(short).join(" × ")
}
