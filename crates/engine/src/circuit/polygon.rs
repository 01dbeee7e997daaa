//! The outline of a rectilinear block: a polygon with horizontal and vertical edges and no holes.
//! It is validated when it is made, and can be turned and cut into rectangles.

use super::{AXES, Orientation, Point, Rect, Size, X, Y};

/// Why a list of corners is not a block's outline. Corners are numbered from 1, as listed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// A coordinate is infinite or not a number.
    #[error("corner {0} is not a finite point")]
    NotFinite(usize),
    /// An edge is neither horizontal nor vertical.
    #[error("the edge from corner {0} to corner {1} is neither horizontal nor vertical")]
    NotRectilinear(usize, usize),
    /// Two edges that are not neighbours meet, or an edge doubles back.
    #[error("the polygon crosses or touches itself: the edges from corners {0} and {1} meet")]
    CrossesItself(usize, usize),
    /// The corners enclose nothing.
    #[error("the polygon has no area")]
    NoArea,
    /// There are more corners than [`Polygon::MAX_CORNERS`].
    #[error("the polygon has {0} corners; the limit is {limit}", limit = Polygon::MAX_CORNERS)]
    TooManyCorners(usize),
}

/// A simple rectilinear polygon whose bounding box starts at the origin.
#[derive(Debug, Clone, PartialEq)]
pub struct Polygon {
    corners: Vec<Point>,
}

impl Polygon {
    /// The most corners a polygon may have; the test for crossings is quadratic.
    pub const MAX_CORNERS: usize = 10_000;

    /// The polygon through `listed`, in either direction and anywhere in the plane. Repeated
    /// corners and corners in the middle of an edge are dropped.
    ///
    /// # Errors
    /// If the corners are too many, or are not those of a simple rectilinear polygon with an area.
    pub fn new(listed: &[Point]) -> Result<Self, PolygonError> {
        if listed.len() > Self::MAX_CORNERS {
            return Err(PolygonError::TooManyCorners(listed.len()));
        }
        if let Some(bad) = listed.iter().position(|point| !point.iter().all(|v| v.is_finite())) {
            return Err(PolygonError::NotFinite(bad + 1));
        }
        let mut edges: Vec<(usize, Point, Point)> = Vec::new();
        for (index, &from) in listed.iter().enumerate() {
            let next = (index + 1) % listed.len();
            let to = listed[next];
            if from[X] != to[X] && from[Y] != to[Y] {
                return Err(PolygonError::NotRectilinear(index + 1, next + 1));
            }
            if from != to {
                edges.push((index + 1, from, to));
            }
        }
        let bounds = Rect::around(listed.iter().copied()).ok_or(PolygonError::NoArea)?;
        if bounds.size().contains(&0.0) {
            return Err(PolygonError::NoArea);
        }
        check_simple(&edges)?;
        let is_vertical = |&(_, from, to): &(usize, Point, Point)| from[X] == to[X];
        let before = edges.iter().cycle().skip(edges.len() - 1);
        let corners = (edges.iter().zip(before))
            .filter(|(edge, before)| is_vertical(edge) != is_vertical(before))
            .map(|((_, from, _), _)| AXES.map(|axis| from[axis] - bounds.low[axis]))
            .collect();
        Ok(Self { corners })
    }

    /// The corners in order. A rectangle has four.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// The size of the bounding box.
    pub fn size(&self) -> Size {
        AXES.map(|axis| self.corners.iter().map(|corner| corner[axis]).fold(0.0, f64::max))
    }

    /// The enclosed area.
    pub fn area(&self) -> f64 {
        self.edges().map(|(from, to)| from[X] * (to[Y] - from[Y])).sum::<f64>().abs()
    }

    /// The polygon in `orientation`, with its bounding box at the origin again.
    pub fn oriented(&self, orientation: Orientation) -> Self {
        let low = orientation.apply(self.size()).map(|side| side.min(0.0));
        let turn = |corner: &Point| {
            let turned = orientation.apply(*corner);
            AXES.map(|axis| turned[axis] - low[axis] + 0.0)
        };
        Self { corners: self.corners.iter().map(turn).collect() }
    }

    /// Disjoint rectangles that cover it: a cut at each corner's height, from the bottom up.
    pub(crate) fn slabs(&self) -> Vec<Rect> {
        let mut levels: Vec<f64> = self.corners.iter().map(|corner| corner[Y]).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let mut slabs = Vec::new();
        for level in levels.windows(2) {
            let mut walls: Vec<f64> = (self.edges())
                .filter(|(a, b)| a[Y].min(b[Y]) <= level[0] && level[1] <= a[Y].max(b[Y]))
                .map(|(from, _)| from[X])
                .collect();
            walls.sort_by(f64::total_cmp);
            let slab = |pair: &[f64]| Rect { low: [pair[0], level[0]], high: [pair[1], level[1]] };
            slabs.extend(walls.chunks_exact(2).map(slab));
        }
        slabs
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }
}

/// Neighbouring edges may share their corner; no other two may meet at all.
fn check_simple(edges: &[(usize, Point, Point)]) -> Result<(), PolygonError> {
    for (first, &(first_corner, a, b)) in edges.iter().enumerate() {
        for (second, &(second_corner, c, d)) in edges.iter().enumerate().skip(first + 1) {
            let shared = AXES.map(|axis| {
                let high = a[axis].max(b[axis]).min(c[axis].max(d[axis]));
                high - a[axis].min(b[axis]).max(c[axis].min(d[axis]))
            });
            let meet = shared[X] >= 0.0 && shared[Y] >= 0.0;
            let neighbours = second == first + 1 || (first == 0 && second == edges.len() - 1);
            if meet && !(neighbours && shared == [0.0; 2]) {
                return Err(PolygonError::CrossesItself(first_corner, second_corner));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(corners: &[[i32; 2]]) -> Result<Polygon, PolygonError> {
        Polygon::new(&corners.iter().map(|corner| corner.map(f64::from)).collect::<Vec<_>>())
    }

    #[test]
    fn slabs_cover_a_u_in_every_orientation() {
        let u =
            polygon(&[[5, 5], [10, 5], [10, 8], [9, 8], [9, 6], [6, 6], [6, 8], [5, 8]]).unwrap();
        assert_eq!((u.size(), u.area()), ([5.0, 3.0], 9.0));
        for &orientation in Orientation::ALL {
            let turned = u.oriented(orientation);
            let covered: f64 = turned.slabs().iter().map(|r| r.size()[X] * r.size()[Y]).sum();
            assert_eq!((covered, turned.size()), (9.0, orientation.footprint([5.0, 3.0])));
        }
    }

    #[test]
    fn needless_corners_are_dropped() {
        let square = polygon(&[[0, 0], [1, 0], [2, 0], [2, 2], [2, 2], [0, 2], [0, 0]]).unwrap();
        assert_eq!(square.corners().len(), 4);
    }

    #[test]
    fn bad_outlines_name_their_corners() {
        let slanted = polygon(&[[0, 0], [2, 0], [2, 2], [1, 3]]);
        assert_eq!(slanted, Err(PolygonError::NotRectilinear(3, 4)));
        let crossed = polygon(&[[0, 1], [3, 1], [3, 2], [1, 2], [1, 0], [0, 0]]);
        assert_eq!(crossed, Err(PolygonError::CrossesItself(1, 4)));
        assert_eq!(polygon(&[[0, 0], [2, 0], [2, 0], [0, 0]]), Err(PolygonError::NoArea));
    }
}
