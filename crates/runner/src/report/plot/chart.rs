//! Marks on two axes with a legend below, drawn as SVG.

use floorlab_engine::circuit::{AXES, Point, Rect, X, Y};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::axis::{Scale, short};
use super::{Plot, look};
use crate::system::text::printable;

/// The crate rounds to whole pixels, so charts are drawn at twice the size at which they are shown.
const WIDTH: u32 = 880;
const HEIGHT: u32 = 560;
const LINE_HEIGHT: u32 = 38;
const LEGEND_INDENT: u32 = 24;
/// The stretch of a series' line that the legend shows.
const SAMPLE_WIDTH: u32 = 76;
const LETTER_WIDTH: u32 = 16;
const FONT: (&str, u32) = ("Helvetica, Arial, sans-serif", 33);
const INK: RGBColor = RGBColor(0x22, 0x2b, 0x35);
/// How many markers a curve carries.
const MARKERS_PER_CURVE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Band,
    Hairline,
    Bar,
    /// A line with the dashes of its series.
    Line,
    Dots,
}

pub(super) struct Chart {
    axes: [(String, Scale); 2],
    marks: Vec<(Mark, usize, Vec<Point>)>,
}

type Page<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Chart {
    pub(super) fn new(axes: [(&str, Scale); 2]) -> Self {
        Self { axes: axes.map(|(title, scale)| (printable(title), scale)), marks: vec![] }
    }

    pub(super) fn add(
        &mut self,
        series: usize,
        mark: Mark,
        points: impl IntoIterator<Item = Point>,
    ) {
        let placed =
            points.into_iter().map(|point| AXES.map(|axis| self.axes[axis].1.place(point[axis])));
        let points: Vec<_> = placed.filter(|point| point.iter().all(|it| it.is_finite())).collect();
        if !points.is_empty() {
            self.marks.push((mark, series, points));
        }
    }

    /// A line with a few markers. They are staggered between series, so that none hides another.
    pub(super) fn add_curve(&mut self, series: usize, points: &[Point]) {
        let step = points.len().div_ceil(MARKERS_PER_CURVE).max(1);
        self.add(series, Mark::Line, points.iter().copied());
        self.add(
            series,
            Mark::Dots,
            points.iter().copied().rev().skip(3 * series % step).step_by(step),
        );
    }

    /// The median as a line over a band between the quartiles. `steps` has all three, rising.
    pub(super) fn add_quartiles(&mut self, series: usize, steps: &[[Point; 3]]) {
        let curve = |which: usize| steps.iter().map(move |step| step[which]);
        self.add(series, Mark::Band, curve(0).chain(curve(2).rev()));
        match steps.len() > 3 * MARKERS_PER_CURVE {
            true => self.add_curve(series, &curve(1).collect::<Vec<_>>()),
            false => {
                [Mark::Line, Mark::Dots].into_iter().for_each(|it| self.add(series, it, curve(1)))
            }
        }
    }

    /// None if there is nothing to show. The legend has those of `names` that have a mark.
    pub(super) fn finish<'a>(
        mut self,
        stem: String,
        caption: String,
        names: impl IntoIterator<Item = (usize, &'a str)>,
    ) -> Option<Plot> {
        self.marks.sort_by_key(|mark| mark.0);
        let bounds = Rect::around(self.marks.iter().flat_map(|mark| mark.2.iter().copied()))?;
        let is_shown = |(series, _): &(usize, &str)| self.marks.iter().any(|it| it.1 == *series);
        let legend: Vec<_> = names.into_iter().filter(is_shown).collect();
        let places = legend_places(&legend);
        let height = match &self.axes[Y].1 {
            Scale::Names(names) => (HEIGHT / 2).max(110 + names.len() as u32 * 48),
            _ => HEIGHT,
        };
        let size = (WIDTH, height + places.last().map_or(0, |[_, y]| y + LINE_HEIGHT));
        let mut svg = String::new();
        {
            let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            page.fill(&WHITE).ok()?;
            let (upper, lower) = page.split_vertically(height);
            self.draw(&upper, bounds).ok()?;
            for (place, entry) in places.into_iter().zip(legend) {
                self.draw_legend_entry(&lower, place, entry).ok()?;
            }
            page.present().ok()?;
        }
        Some(Plot { stem, caption, svg })
    }

    fn draw_legend_entry(&self, page: &Page<'_>, at: [u32; 2], entry: (usize, &str)) -> Drawn {
        let (series, name) = entry;
        let [x, y, width] = [at[X], at[Y], SAMPLE_WIDTH].map(u32::cast_signed);
        if self.marks.iter().any(|mark| mark.0 == Mark::Line) {
            draw_mark(page, Mark::Line, series, vec![(x, y + 12), (x + width, y + 12)])?;
        }
        draw_mark(page, Mark::Dots, series, vec![(x + width - 10, y + 12)])?;
        page.draw_text(&short(name), &FONT.into_font().color(&INK), (x + width + 10, y + 2))
    }

    fn draw(&self, page: &Page<'_>, bounds: Rect) -> Drawn {
        let [(x_title, x_scale), (y_title, y_scale)] = &self.axes;
        let [x, y] = AXES.map(|it| self.axes[it].1.axis(bounds.low[it], bounds.high[it]));
        let widest = |scale: &Scale, ticks: &[f64]| {
            ticks.iter().map(|tick| text_width(&scale.label(*tick))).max().unwrap_or(0)
        };
        let left = widest(y_scale, &y.ticks) + if y_title.is_empty() { 20 } else { 64 };
        // Long labels would run into each other, so only every second tick then has one.
        let room = (WIDTH - left - 60) / x.ticks.len().max(1) as u32;
        let step = if widest(x_scale, &x.ticks) + 6 > room { 2 } else { 1 };
        let labelled: Vec<_> = x.ticks.iter().copied().step_by(step).collect();
        let mut chart = ChartBuilder::on(page)
            .margin(16)
            .margin_right(44)
            .x_label_area_size(84)
            .y_label_area_size(left)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .bold_line_style(RGBColor(0xe0, 0xe3, 0xe8).stroke_width(2))
            .axis_style(RGBColor(0x7a, 0x83, 0x8d).stroke_width(2))
            .label_style(FONT.into_font().color(&INK))
            .x_label_formatter(&|at| match labelled.contains(at) {
                true => x_scale.label(*at),
                false => String::new(),
            })
            .y_label_formatter(&|at| y_scale.label(*at))
            .x_desc(x_title)
            .y_desc(y_title)
            .draw()?;
        self.marks.iter().try_for_each(|(mark, series, points)| {
            let pixels = points.iter().map(|point| chart.backend_coord(&(point[X], point[Y])));
            draw_mark(page, *mark, *series, pixels.collect())
        })
    }
}

fn draw_mark(page: &Page<'_>, mark: Mark, series: usize, pixels: Vec<(i32, i32)>) -> Drawn {
    let [_, red, green, blue] = look::colour(series).to_be_bytes();
    let paint = RGBColor(red, green, blue);
    match (mark, look::dashes(series)) {
        (Mark::Band, _) => page.draw(&Polygon::new(pixels, paint.mix(0.14))),
        (Mark::Hairline, _) => page.draw(&PathElement::new(pixels, paint.stroke_width(1))),
        (Mark::Line, Some((dash, gap))) => {
            page.draw(&DashedPathElement::new(pixels, dash, gap, paint.stroke_width(4)))
        }
        (Mark::Line | Mark::Bar, _) => page.draw(&PathElement::new(pixels, paint.stroke_width(4))),
        (Mark::Dots, _) => pixels.into_iter().try_for_each(|(x, y)| {
            let (corners, is_filled) = look::marker(series);
            let corners = corners.iter().map(|(dx, dy)| (x + dx, y + dy));
            let fill = if is_filled { paint } else { WHITE };
            page.draw(&Polygon::new(corners.clone().collect::<Vec<_>>(), fill))?;
            let closed: Vec<_> = corners.clone().chain(corners.take(2)).collect();
            page.draw(&PathElement::new(closed, paint.stroke_width(2)))
        }),
    }
}

/// Where each entry starts, in as many equal columns as fit.
fn legend_places(legend: &[(usize, &str)]) -> Vec<[u32; 2]> {
    let widest = legend.iter().map(|(_, name)| text_width(&short(name))).max().unwrap_or(0);
    let width = SAMPLE_WIDTH + 30 + widest;
    let columns = ((WIDTH - LEGEND_INDENT) / width).max(1);
    let place = |index| [LEGEND_INDENT + index % columns * width, index / columns * LINE_HEIGHT];
    (0..legend.len() as u32).map(place).collect()
}

fn text_width(text: &str) -> u32 {
    text.chars().count() as u32 * LETTER_WIDTH
}
