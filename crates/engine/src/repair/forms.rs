//! The sizes and orientations that a block may take, the likest to the given one first.

use super::layout::distance;
use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{AXES, Instance, Orientation, Placement, Shape, Size, X, Y};
use crate::cost::Rules;

/// A size as placed, and an orientation.
pub(super) type Form = (Size, Orientation);

pub(super) fn has_size(placed: &Placement) -> bool {
    placed.size.iter().all(|&side| side > 0.0 && side.is_finite())
}

/// Whether the check takes two sizes for the same.
pub(super) fn is_alike(a: Size, b: Size) -> bool {
    let allowed = |axis: usize| (DEFAULT_TOLERANCE * (b[X] + b[Y])).min(0.01 * b[axis]);
    AXES.iter().all(|&axis| (a[axis] - b[axis]).abs() <= allowed(axis))
}

/// The least and the greatest width of a soft block as placed.
pub(super) fn widths(shape: &Shape, orientation: Orientation) -> Option<[f64; 2]> {
    let Shape::Soft { area, aspect } = *shape else { return None };
    let [least, most] = aspect.widths(area);
    Some(if orientation.is_turned() { [area / most, area / least] } else { [least, most] })
}

/// One form for each orientation and implementation. A soft block has the shape nearest to the
/// given one that its region and the outline allow.
pub(super) fn forms(
    instance: &Instance,
    rules: &Rules,
    block: usize,
    given: Placement,
) -> Vec<Form> {
    let (shape, rules) = (&instance.circuit().blocks[block].shape, &rules.blocks[block]);
    let room = AXES.map(|axis| {
        let [near, far] = rules.ends[axis];
        far[1].min(instance.outline().map_or(f64::INFINITY, |it| it[axis])) - near[0]
    });
    let (area, is_sized) = (shape.area(), has_size(&given));
    let sizes = |orientation: Orientation| match widths(shape, orientation) {
        None => shape.extreme_sizes().into_iter().map(|it| orientation.footprint(it)).collect(),
        Some([least, most]) => {
            let aspect = if is_sized { given.size[X] / given.size[Y] } else { 1.0 };
            let width = (area * aspect).sqrt().max(area / room[Y]).min(room[X]).clamp(least, most);
            // Programs round what they write, and the check allows a soft block more for that.
            let is_near = |side: f64, own: f64| (side / own - 1.0).abs() < 4.9 * DEFAULT_TOLERANCE;
            let is_kept = is_near(given.size[X], width) && is_near(given.size[Y], area / width);
            vec![if is_kept { given.size } else { [width, area / width] }]
        }
    };
    let mut forms = Vec::new();
    for &orientation in Orientation::ALL.iter().filter(|&&it| rules.may_take(it)) {
        let kept = |size: Size| if is_alike(given.size, size) { given.size } else { size };
        forms.extend(sizes(orientation).into_iter().map(|size| (kept(size), orientation)));
    }
    let unlikeness = |&(size, orientation): &Form| {
        let is_turned = orientation.is_turned() != given.orientation.is_turned();
        let off = if is_sized { distance(size, given.size) } else { f64::from(is_turned) };
        [off, f64::from(orientation != given.orientation) + f64::from(is_turned)]
    };
    forms.sort_by(|a, b| {
        let [a, b] = [a, b].map(unlikeness);
        a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
    });
    forms
}

/// The size for a set of blocks of one shape: of those that all can take, the one that most have.
pub(super) fn common_size(
    set: &[usize],
    given: &[Placement],
    forms: impl Fn(usize, Placement) -> Vec<Form>,
) -> Option<Size> {
    let mut offers: Vec<Size> = Vec::new();
    for (size, _) in set.iter().flat_map(|&block| forms(block, given[block])) {
        if !offers.contains(&size) {
            offers.push(size);
        }
    }
    let votes = |size: Size| set.iter().filter(|&&it| is_alike(given[it].size, size)).count();
    offers.sort_by_cached_key(|&size| std::cmp::Reverse(votes(size)));
    offers.into_iter().find(|&size| {
        set.iter().all(|&block| {
            let own = forms(block, Placement { size, ..given[block] });
            own.iter().any(|form| is_alike(form.0, size))
        })
    })
}
