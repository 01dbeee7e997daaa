//! Marks on two axes, as SVG. Only this file knows the plotting crate.

use std::ops::Range;

use floorlab_engine::circuit::{AXES, Point, Rect, X, Y};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::system::text::printable;

/// The crate rounds to whole pixels, so charts are drawn at twice the size at which they are shown.
const WIDTH: u32 = 880;
const HEIGHT: u32 = 560;
const LINE_HEIGHT: u32 = 34;
const LEGEND_INDENT: u32 = 100;
const LETTER_WIDTH: u32 = 13;
const FONT: (&str, u32) = ("Helvetica, Arial, sans-serif", 29);
const LONGEST_NAME: usize = 30;
const INK: RGBColor = RGBColor(0x3d, 0x48, 0x54);
/// The first six stay apart under the common kinds of colour blindness.
const COLOURS: [u32; 12] = [
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x5b3a9e, 0x222222, 0x8c564b,
    0x9aa821, 0xc2185b, 0x8a939c,
];

/// A variant's colour as `0xRRGGBB`, the same in every plot.
pub(in crate::report) fn colour(variant: usize) -> u32 {
    COLOURS[variant % COLOURS.len()]
}

fn paint(variant: usize) -> RGBColor {
    let [_, red, green, blue] = colour(variant).to_be_bytes();
    RGBColor(red, green, blue)
}

pub(super) enum Scale {
    Linear,
    Logarithmic,
    /// Rows, from the top.
    Names(Vec<String>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Band,
    Hairline,
    Line,
    Dots,
}

pub(super) struct Chart {
    axes: [(String, Scale); 2],
    marks: Vec<(Mark, usize, Vec<Point>)>,
    /// Variants and their names.
    pub(super) legend: Vec<(usize, String)>,
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Chart {
    pub(super) fn new(axes: [(&str, Scale); 2]) -> Self {
        Self {
            axes: axes.map(|(title, scale)| (title.into(), scale)),
            marks: vec![],
            legend: vec![],
        }
    }

    pub(super) fn add(
        &mut self,
        variant: usize,
        mark: Mark,
        points: impl IntoIterator<Item = Point>,
    ) {
        let placed =
            points.into_iter().map(|point| AXES.map(|axis| self.axes[axis].1.place(point[axis])));
        let points: Vec<_> = placed.filter(|point| point.iter().all(|it| it.is_finite())).collect();
        if !points.is_empty() {
            self.marks.push((mark, variant, points));
        }
    }

    pub(super) fn shows(&self, variant: usize) -> bool {
        self.marks.iter().any(|mark| mark.1 == variant)
    }

    /// None if there is nothing to show.
    pub(super) fn svg(mut self) -> Option<String> {
        self.marks.sort_by_key(|mark| mark.0);
        let bounds = Rect::around(self.marks.iter().flat_map(|mark| mark.2.iter().copied()))?;
        let places = self.legend_places();
        let legend_height = places.last().map_or(0, |[_, y]| y + LINE_HEIGHT);
        let height = match &self.axes[Y].1 {
            Scale::Names(names) => HEIGHT.max(110 + names.len() as u32 * 44),
            _ => HEIGHT,
        };
        let mut svg = String::new();
        {
            let size = (WIDTH, height + legend_height);
            let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            page.fill(&WHITE).ok()?;
            let (upper, lower) = page.split_vertically(height);
            self.draw(&upper, bounds).ok()?;
            for (place, (variant, name)) in places.iter().zip(&self.legend) {
                let [x, y] = place.map(u32::cast_signed);
                lower.draw(&Circle::new((x, y + 12), 8, paint(*variant).filled())).ok()?;
                lower
                    .draw_text(&short(name), &FONT.into_font().color(&INK), (x + 16, y + 2))
                    .ok()?;
            }
            page.present().ok()?;
        }
        Some(svg)
    }

    /// Where each entry starts, flowing like words.
    fn legend_places(&self) -> Vec<[u32; 2]> {
        let mut next = [LEGEND_INDENT, 0];
        let place = |(_, name): &(usize, String)| {
            let width = 44 + text_width([name]);
            if next[X] + width > WIDTH {
                next = [LEGEND_INDENT, next[Y] + LINE_HEIGHT];
            }
            next[X] += width;
            [next[X] - width, next[Y]]
        };
        self.legend.iter().map(place).collect()
    }

    fn draw(&self, area: &DrawingArea<SVGBackend<'_>, Shift>, bounds: Rect) -> Drawn {
        let [(x_title, x_scale), (y_title, y_scale)] = &self.axes;
        let [x, y] = AXES.map(|axis| self.axes[axis].1.range(bounds.low[axis], bounds.high[axis]));
        let left = match y_scale {
            Scale::Names(names) => 30 + text_width(names),
            _ => 135,
        };
        let mut chart = ChartBuilder::on(area)
            .margin(16)
            .margin_right(44)
            .x_label_area_size(76)
            .y_label_area_size(left)
            .build_cartesian_2d(x.clone(), y.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(0xe6, 0xe9, 0xed).stroke_width(2))
            .axis_style(RGBColor(0x9a, 0xa3, 0xad).stroke_width(2))
            .label_style(FONT.into_font().color(&INK))
            .x_labels(x_scale.ticks(&x))
            .y_labels(y_scale.ticks(&y))
            .x_label_formatter(&|at| x_scale.label(*at))
            .y_label_formatter(&|at| y_scale.label(*at))
            .x_desc(x_title)
            .y_desc(y_title)
            .draw()?;
        for (mark, variant, points) in &self.marks {
            let (paint, plot) = (paint(*variant), chart.plotting_area());
            let points: Vec<_> = points.iter().map(|point| (point[X], point[Y])).collect();
            match mark {
                Mark::Band => plot.draw(&Polygon::new(points, paint.mix(0.16)))?,
                Mark::Hairline => plot.draw(&PathElement::new(points, paint.stroke_width(1)))?,
                Mark::Line => plot.draw(&PathElement::new(points, paint.stroke_width(4)))?,
                Mark::Dots => (points.into_iter())
                    .try_for_each(|at| plot.draw(&Circle::new(at, 7, paint.mix(0.8).filled())))?,
            }
        }
        Ok(())
    }
}

impl Scale {
    fn place(&self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.log10(),
            Self::Names(_) => -value,
        }
    }

    fn range(&self, low: f64, high: f64) -> Range<f64> {
        match self {
            Self::Linear => {
                // Equal figures, and those that differ only by rounding, still need some width.
                let room = (0.06 * (high - low)).max(1e-3 * high.abs());
                let room = if room > 0.0 { room } else { 1.0 };
                low - room..high + room
            }
            Self::Logarithmic => low.floor() - 0.05..high.max(low.floor() + 1.0) + 0.05,
            Self::Names(names) => 0.4 - names.len() as f64..0.6,
        }
    }

    /// The most ticks; on the other scales, so many that they fall on whole numbers.
    fn ticks(&self, range: &Range<f64>) -> usize {
        match self {
            Self::Linear => 6,
            _ => (range.end.floor() - range.start.ceil()) as usize + 1,
        }
    }

    fn label(&self, at: f64) -> String {
        match self {
            Self::Linear => compact(at),
            Self::Logarithmic => compact(10_f64.powf(at)),
            Self::Names(names) => {
                names.get(-at.round() as usize).map(|it| short(it)).unwrap_or_default()
            }
        }
    }
}

fn compact(value: f64) -> String {
    let round = |value: f64| format!("{value:.4e}").parse().unwrap_or(value) + 0.0;
    match value.abs() {
        1e4..1e6 => format!("{}k", round(value / 1e3)),
        1e6..1e9 => format!("{}M", round(value / 1e6)),
        0.0 | 1e-4..1e4 => round(value).to_string(),
        _ => format!("{:e}", round(value)),
    }
}

/// Variants of one family differ at the end, so a long name loses its middle.
fn short(name: &str) -> String {
    let mut letters: Vec<_> = printable(name).chars().collect();
    if letters.len() > LONGEST_NAME {
        letters.splice(LONGEST_NAME / 2..=letters.len() - LONGEST_NAME / 2, ['…']);
    }
    letters.into_iter().collect()
}

fn text_width<'a>(names: impl IntoIterator<Item = &'a String>) -> u32 {
    names
        .into_iter()
        .map(|name| short(name).chars().count() as u32 * LETTER_WIDTH)
        .max()
        .unwrap_or(0)
}
