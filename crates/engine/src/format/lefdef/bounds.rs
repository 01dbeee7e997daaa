//! Geometry in a DEF's whole units, in which nothing is rounded.

use crate::circuit::{AXES, Orientation, X, Y};

/// An axis-parallel rectangle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) low: [i64; 2],
    pub(crate) high: [i64; 2],
}

impl Bounds {
    pub(crate) fn at(low: [i64; 2], size: [i64; 2]) -> Self {
        Self { low, high: AXES.map(|axis| low[axis] + size[axis]) }
    }

    pub(crate) fn around(points: impl IntoIterator<Item = [i64; 2]>) -> Option<Self> {
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(Self::joined)
    }

    pub(crate) fn joined(self, other: Self) -> Self {
        let low = AXES.map(|axis| self.low[axis].min(other.low[axis]));
        Self { low, high: AXES.map(|axis| self.high[axis].max(other.high[axis])) }
    }

    pub(crate) fn size(self) -> [i64; 2] {
        AXES.map(|axis| self.high[axis] - self.low[axis])
    }

    pub(crate) fn area(self) -> f64 {
        self.size()[X] as f64 * self.size()[Y] as f64
    }

    /// The distance between the two along `axis`. It is negative where their spans overlap.
    pub(crate) fn gap(self, other: Self, axis: usize) -> i64 {
        (other.low[axis] - self.high[axis]).max(self.low[axis] - other.high[axis])
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        // Without branches, since which test fails cannot be foreseen.
        (self.gap(other, X) & self.gap(other, Y)) < 0
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        AXES.iter().all(|&it| self.low[it] <= other.low[it] && other.high[it] <= self.high[it])
    }

    /// The part inside `frame`, if that has an area.
    pub(crate) fn within(self, frame: Self) -> Option<Self> {
        let low = AXES.map(|axis| self.low[axis].max(frame.low[axis]));
        let high = AXES.map(|axis| self.high[axis].min(frame.high[axis]));
        (low[X] < high[X] && low[Y] < high[Y]).then_some(Self { low, high })
    }

    /// Grown by margins at the left, bottom, right and top.
    pub(crate) fn grown(self, margins: [i64; 4]) -> Self {
        let low = AXES.map(|axis| self.low[axis] - margins[axis]);
        Self { low, high: AXES.map(|axis| self.high[axis] + margins[2 + axis]) }
    }
}

/// Where a component is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    /// The lower left corner of its outline after turning.
    pub(crate) corner: [i64; 2],
    pub(crate) orientation: Orientation,
}

impl Spot {
    /// The outline of a master of `size` that is placed here.
    pub(crate) fn bounds(self, size: [i64; 2]) -> Bounds {
        Bounds::at(self.corner, self.orientation.footprint(size))
    }

    /// Where a point goes that is measured from the lower left corner of a master of `size`.
    pub(crate) fn point(self, size: [i64; 2], point: [f64; 2]) -> [f64; 2] {
        let (point, size) = (self.orientation.apply(point), self.orientation.apply(size));
        AXES.map(|axis| (self.corner[axis] - size[axis].min(0)) as f64 + point[axis])
    }
}

/// Margins at the left, bottom, right and top of a master, after it has taken `orientation`.
pub(crate) fn margins([left, bottom, right, top]: [i64; 4], orientation: Orientation) -> [i64; 4] {
    let [a, b] = [[-left, -bottom], [right, top]].map(|point| orientation.apply(point));
    [-a[X].min(b[X]), -a[Y].min(b[Y]), a[X].max(b[X]), a[Y].max(b[Y])]
}

/// What DEF calls an orientation. It has FE and FW the other way round than Bookshelf.
pub(crate) fn def_name(orientation: Orientation) -> &'static str {
    match orientation {
        Orientation::FE => "FW",
        Orientation::FW => "FE",
        same => same.name(),
    }
}

/// What `covers` leave of `frame`, cut at the height of every corner. The pieces go from the bottom
/// up, and at one height from left to right.
pub(crate) fn uncovered(frame: Bounds, covers: impl Iterator<Item = Bounds>) -> Vec<Bounds> {
    let mut waiting: Vec<Bounds> = covers.filter_map(|cover| cover.within(frame)).collect();
    waiting.sort_unstable_by_key(|cover| -cover.low[Y]);
    let (mut pieces, mut cut, mut bottom) = (Vec::new(), Vec::<Bounds>::new(), frame.low[Y]);
    while bottom < frame.high[Y] {
        cut.retain(|cover| cover.high[Y] > bottom);
        while let Some(cover) = waiting.pop_if(|cover| cover.low[Y] == bottom) {
            cut.insert(cut.partition_point(|other| other.low[X] < cover.low[X]), cover);
        }
        let next = waiting.last().map_or(frame.high[Y], |cover| cover.low[Y]);
        let top = cut.iter().map(|cover| cover.high[Y]).fold(next, i64::min);
        let mut left = frame.low[X];
        let spans = cut.iter().map(|cover| [cover.low[X], cover.high[X]]);
        for [from, to] in spans.chain([[frame.high[X]; 2]]) {
            if left < from {
                pieces.push(Bounds { low: [left, bottom], high: [from, top] });
            }
            left = left.max(to);
        }
        bottom = top;
    }
    pieces
}
