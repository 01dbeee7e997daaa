//! The blocks of a FloorSet case, with their constraints and wishes.
//!
//! The files hold single-precision numbers, so lengths that are meant to be equal may differ in
//! their last digits. They are made equal here, well within the contest's tolerances. Otherwise
//! two pre-placed blocks could overlap, or twins could never have one shape.

use std::collections::BTreeMap;

use crate::check::Demand;
use crate::circuit::{
    AXES, AspectRange, Constraint, Edge, Floorplan, Orientation, Placement, Shape, X, Y,
};
use crate::format::diagnostic::{Place, Result};
use crate::format::draft::Draft;

/// The range of the reference layouts. The contest itself sets no limit.
const ASPECT: AspectRange = AspectRange { min: 1.0 / 3.0, max: 3.0 };
/// Lengths this near are one. A size has two ends, and the contest allows it an error of 1e-4.
const SAME_LENGTH: f64 = 4e-5;
/// Areas are one if they differ by less than this share. The contest allows 1%.
const SAME_AREA: f64 = 1e-4;
/// The bits of each edge in a boundary code. A corner comes before its sides, and uses them up.
const EDGES: [(u32, Edge); 8] = [
    (5, Edge::TopLeft),
    (6, Edge::TopRight),
    (9, Edge::BottomLeft),
    (10, Edge::BottomRight),
    (1, Edge::Left),
    (2, Edge::Right),
    (4, Edge::Top),
    (8, Edge::Bottom),
];

/// Adds a block for each of `rows`, and gives what the contest demands of each.
pub(super) fn read(
    at: Place<'_>,
    rows: &[[f64; 6]],
    reference: &Floorplan,
    draft: &mut Draft,
) -> Result<Vec<Demand>> {
    let mut demands = Vec::new();
    let [mut twins, mut groups] = [(); 2].map(|()| BTreeMap::<u32, Vec<usize>>::new());
    for (block, (row, placed)) in rows.iter().zip(&reference.blocks).enumerate() {
        let code = |column: usize, what: &str, most: u32| match row[column] {
            value if value == f64::from(value as u32) && value as u32 <= most => Ok(value as u32),
            value => Err(at.says(format!("`b{block}` has {value} as its {what}"))),
        };
        demands.push(match [code(1, "flag for fixed", 1)?, code(2, "flag for pre-placed", 1)?] {
            [_, 1] => Demand::Place(placed.corner, placed.size),
            [1, _] => Demand::Shape(placed.size),
            _ => Demand::Area(row[0]),
        });
        twins.entry(code(3, "multi-instance set", u32::MAX)?).or_default().push(block);
        groups.entry(code(4, "group", u32::MAX)?).or_default().push(block);
        let mut sides = code(5, "boundary code", 15)?;
        for (bits, edge) in EDGES {
            if sides & bits == bits {
                sides -= bits;
                draft.circuit.wishes.push(Constraint::Edge { block, edge });
            }
        }
    }
    // Number 0 stands for no set, and a set of one asks for nothing.
    let [twins, groups] = [twins, groups].map(|sets| {
        let real = sets.into_iter().filter(|(number, blocks)| *number != 0 && blocks.len() > 1);
        real.map(|(_, blocks)| blocks).collect::<Vec<_>>()
    });

    let mut shapes = Vec::new();
    let mut lines = [vec![0.0], vec![0.0]];
    for (block, demand) in demands.iter().enumerate() {
        shapes.push(match *demand {
            Demand::Area(area) => Shape::Soft { area, aspect: ASPECT },
            Demand::Shape(size) => Shape::Hard(size),
            Demand::Place(..) => {
                let Placement { corner, size, .. } = align(reference.blocks[block], &mut lines);
                let orientation = Orientation::N;
                let constraint = Constraint::PrePlaced { block, corner, orientation };
                draft.circuit.constraints.push(constraint);
                Shape::Hard(size)
            }
        });
    }
    twins.iter().for_each(|set| make_alike(set, &demands, &mut shapes));
    for (block, shape) in shapes.into_iter().enumerate() {
        draft.add_block(at, &format!("b{block}"), shape)?.turnable = false;
    }
    draft.circuit.wishes.extend(groups.into_iter().map(Constraint::Group));
    draft.circuit.wishes.extend(twins.into_iter().map(Constraint::SameShape));
    Ok(demands)
}

/// Moves each side onto one of `lines` that it all but lies on, or else adds it to them.
fn align(mut placed: Placement, lines: &mut [Vec<f64>; 2]) -> Placement {
    let bounds = placed.bounds();
    for axis in AXES {
        let [low, high] = [bounds.low[axis], bounds.high[axis]].map(|side| {
            let near = lines[axis].iter().copied().find(|line| (line - side).abs() <= SAME_LENGTH);
            near.unwrap_or_else(|| {
                lines[axis].push(side);
                side
            })
        });
        (placed.corner[axis], placed.size[axis]) = (low, high - low);
    }
    placed
}

/// Lets the blocks of `set` take the shape of the one that is least free.
fn make_alike(set: &[usize], demands: &[Demand], shapes: &mut [Shape]) {
    let freedom = |&&block: &&usize| match demands[block] {
        Demand::Place(..) => 0,
        Demand::Shape(_) => 1,
        Demand::Area(_) => 2,
    };
    let Some(model) = set.iter().min_by_key(freedom).map(|&it| shapes[it].clone()) else { return };
    for &block in set {
        match (&mut shapes[block], &model) {
            (Shape::Soft { area, aspect }, _) if (*area / model.area() - 1.0).abs() < SAME_AREA => {
                *area = model.area();
                if let Shape::Hard(size) = model {
                    let wanted = size[X] / size[Y];
                    (aspect.min, aspect.max) = (aspect.min.min(wanted), aspect.max.max(wanted));
                }
            }
            (Shape::Hard(own), Shape::Hard(size))
                if matches!(demands[block], Demand::Shape(_))
                    && AXES.iter().all(|&axis| (own[axis] - size[axis]).abs() <= SAME_LENGTH) =>
            {
                *own = *size;
            }
            _ => {}
        }
    }
}
