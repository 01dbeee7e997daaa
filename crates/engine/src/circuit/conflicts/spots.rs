//! The sizes and places that one block can take, by its own constraints and the outline.
//!
//! Every limit is widened by more than the check's tolerance, so nothing legal is left out.

use crate::circuit::{
    AXES, Block, Constraint, Edge, Halo, Instance, Orientation, Rect, Shape, Size, X, Y,
};

/// The share of a size or an area that is put down to rounding.
const GIVE: f64 = 3e-5;

/// The least and the greatest value.
pub(super) type Range = [f64; 2];

fn common(a: Range, b: Range) -> Range {
    [a[0].max(b[0]), a[1].min(b[1])]
}

/// A set of sizes as placed: a point for a hard block, and an arc for a soft one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sizes {
    pub(super) sides: [Range; 2],
    area: Range,
}

impl Sizes {
    fn of(shape: &Shape, orientation: Orientation, give: f64) -> Vec<Self> {
        let between = |first: Size, second: Size| {
            let [a, b] = [first, second].map(|size| orientation.footprint(size));
            let widen = |least: f64, most: f64, by: f64| [(least - by).max(0.0), most + by];
            let by = give + GIVE * (a[X] + a[Y]).max(b[X] + b[Y]);
            let area = a[X] * a[Y];
            Self {
                sides: AXES.map(|axis| widen(a[axis].min(b[axis]), a[axis].max(b[axis]), by)),
                area: widen(area, area, 2.0 * by * (a[X] + a[Y]).max(b[X] + b[Y])),
            }
        };
        match (shape, shape.extreme_sizes()) {
            (Shape::Soft { .. }, ends) => vec![between(ends[0], ends[1])],
            (_, sizes) => sizes.into_iter().map(|size| between(size, size)).collect(),
        }
    }

    fn within(self, sides: [Range; 2], area: Range) -> Option<Self> {
        let (sides, area) =
            (AXES.map(|i| common(self.sides[i], sides[i])), common(self.area, area));
        let by_area = |other: Range| [area[0] / other[1], area[1] / other[0]];
        let sides = AXES.map(|axis| common(sides[axis], by_area(sides[1 - axis])));
        [sides[X], sides[Y], area].iter().all(|it| it[0] <= it[1]).then_some(Self { sides, area })
    }

    /// A set that holds all that this one shares with any of `others`, if it shares anything.
    pub(super) fn shared(self, others: impl Iterator<Item = Self>) -> Option<Self> {
        let both = |a: Range, b: Range| [a[0].min(b[0]), a[1].max(b[1])];
        others.filter_map(|other| self.within(other.sides, other.area)).reduce(|a, b| Self {
            sides: AXES.map(|axis| both(a.sides[axis], b.sides[axis])),
            area: both(a.area, b.area),
        })
    }

    pub(super) fn least(self) -> Size {
        self.sides.map(|side| side[0])
    }
}

/// One way to place a block: in one orientation, and on one edge if it has the choice.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub(super) sizes: Sizes,
    /// The block lies inside this.
    pub(super) hull: Rect,
    /// The block starts at or before `low`, and ends at or after `high`. If `low` is the lesser on
    /// both axes, its bounding box covers this rectangle for certain.
    pub(super) core: Rect,
    /// Its halo as placed.
    pub(super) halo: Halo,
}

/// The ways to place `block` that keep the constraints `own`. `give` is a length that is put down
/// to rounding.
pub(super) fn spots(
    instance: &Instance,
    block: &Block,
    own: &[&Constraint],
    outline: Option<Size>,
    give: f64,
) -> Vec<Spot> {
    let is_on_any = own.iter().any(|it| matches!(it, Constraint::Edge { edge: Edge::Any, .. }));
    let choices: &[Edge] = match is_on_any {
        true => &[Edge::Left, Edge::Right, Edge::Bottom, Edge::Top],
        false => &[Edge::Any],
    };
    let mut halo = Halo::default();
    for constraint in own {
        if let Constraint::Halo { halo: more, .. } = constraint {
            halo.0 = std::array::from_fn(|side| halo.0[side].max(more.0[side]));
        }
    }
    let mut orientations: Vec<_> =
        Orientation::ALL.iter().copied().filter(|&it| may_take(instance, block, own, it)).collect();
    // Only a halo tells a block from its mirror image.
    if halo == Halo([halo.0[0]; 4]) {
        orientations.sort_by_key(|it| it.is_turned());
        orientations.dedup_by_key(|it| it.is_turned());
    }
    let mut spots = Vec::new();
    for ends in choices.iter().filter_map(|&choice| ends(own, choice, outline, give)) {
        let room = ends.map(|[low, high]| [high[0] - low[1], high[1] - low[0]]);
        for &orientation in &orientations {
            let sizes = Sizes::of(&block.shape, orientation, give).into_iter();
            for sizes in sizes.filter_map(|it| it.within(room, it.area)) {
                let ends = AXES.map(|axis| {
                    let ([low, high], [least, most]) = (ends[axis], sizes.sides[axis]);
                    let low = common(low, [high[0] - most, high[1] - least]);
                    [low, common(high, [low[0] + least, low[1] + most])]
                });
                spots.push(Spot {
                    sizes,
                    hull: Rect { low: ends.map(|it| it[0][0]), high: ends.map(|it| it[1][1]) },
                    core: Rect { low: ends.map(|it| it[0][1]), high: ends.map(|it| it[1][0]) },
                    halo: halo.oriented(orientation),
                });
            }
        }
    }
    spots
}

fn may_take(instance: &Instance, block: &Block, own: &[&Constraint], taken: Orientation) -> bool {
    let is_pre_placed = own.iter().any(|it| matches!(it, Constraint::PrePlaced { .. }));
    let is_allowed = (instance.conventions().rotation || taken == Orientation::N)
        && (block.turnable || !taken.is_turned());
    let keeps = |constraint: &&Constraint| match **constraint {
        Constraint::PrePlaced { orientation, .. } => orientation == taken,
        Constraint::Unmirrored { axis, .. } => {
            is_pre_placed || taken.apply([1, 2])[axis] == [1, 2][axis]
        }
        _ => true,
    };
    (is_pre_placed || is_allowed) && own.iter().all(keeps)
}

/// For each axis, where the block's low end and its high end may lie, if anywhere. `choice` stands
/// for [`Edge::Any`].
fn ends(
    own: &[&Constraint],
    choice: Edge,
    outline: Option<Size>,
    give: f64,
) -> Option<[[Range; 2]; 2]> {
    let chip = outline.unwrap_or([f64::INFINITY; 2]);
    let mut ends = chip.map(|side| [[-give, side + give]; 2]);
    let mut limit = |axis: usize, end: usize, [least, most]: Range| {
        ends[axis][end] = common(ends[axis][end], [least - give, most + give]);
    };
    for (constraint, axis) in own.iter().flat_map(|it| AXES.map(|axis| (it, axis))) {
        match **constraint {
            Constraint::PrePlaced { corner, .. } => limit(axis, 0, [corner[axis]; 2]),
            Constraint::Region { region, .. } => {
                (0..2).for_each(|end| limit(axis, end, [region.low[axis], region.high[axis]]));
            }
            Constraint::Edge { edge, .. } if outline.is_some() => {
                if let Some(end) = if edge == Edge::Any { choice } else { edge }.ends()[axis] {
                    limit(axis, end, [[0.0, chip[axis]][end]; 2]);
                }
            }
            _ => {}
        }
    }
    ends.as_flattened().iter().all(|range| range[0] <= range[1]).then_some(ends)
}
