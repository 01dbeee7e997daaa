//! Keeps the blocks' forms to what the constraints allow: orientations, and one size for twins.
//!
//! The moves know nothing of this. Each form that a move changed is put right afterwards, or else
//! taken back, so these constraints hold in every state and need no penalty.

use crate::anneal::forms::{Form, Forms, choices};
use crate::circuit::{Orientation, Shape, Size, X, Y};
use crate::cost::Rules;
use crate::grid::Grid;

/// Two lengths are equal if they differ by less than this share, well within the check's tolerance.
const ALIKE: f64 = 1e-7;
/// The changes of orientation that are tried, the least first.
const CHANGES: [Orientation; 8] = {
    use Orientation::{E, FE, FN, FS, FW, N, S, W};
    [N, FN, FS, S, FE, FW, E, W]
};

pub(super) struct Shapes {
    rules: Rules,
    /// For each block, its set in `rules.twins`, if the set has a size in common.
    sets: Vec<Option<usize>>,
    changed: Vec<(usize, Form)>,
}

impl Shapes {
    /// Gives every block an allowed form, as near to its present one as can be.
    pub(super) fn new(rules: Rules, forms: &mut Forms<'_>, grid: &Grid) -> Self {
        let mut shapes = Self { sets: vec![None; rules.blocks.len()], rules, changed: Vec::new() };
        for block in 0..shapes.sets.len() {
            let form = forms.all()[block];
            let allowed = CHANGES.iter().map(|&change| form.then(change));
            let allowed = allowed.filter(|it| shapes.rules.blocks[block].may_take(it.orientation));
            // If none fits the outline, an allowed one must still replace it.
            forms.force(block, allowed.min_by_key(|&it| !forms.fits(it)).unwrap_or(form));
        }
        for set in 0..shapes.rules.twins.len() {
            let members = &shapes.rules.twins[set];
            let present = members.iter().map(|&block| forms.all()[block]);
            let others = members.iter().flat_map(|&block| choices(&forms.circuit[block], grid));
            let listed = members.iter().flat_map(|&it| forms.circuit[it].shape.extreme_sizes());
            let sizes = present.chain(others).map(|form| form.size).chain(listed);
            let sizes: Vec<Size> = sizes.flat_map(|size| [size, [size[Y], size[X]]]).collect();
            if sizes.into_iter().any(|size| shapes.resize(set, size, forms)) {
                members.iter().for_each(|&block| shapes.sets[block] = Some(set));
            }
        }
        forms.accept();
        shapes
    }

    /// Puts right the forms that have changed since the last accepted state.
    pub(super) fn conform(&mut self, forms: &mut Forms<'_>) {
        self.changed.clear();
        self.changed.extend_from_slice(forms.overwritten());
        for &(block, old) in &self.changed {
            let new = forms.all()[block];
            let allowed = self.with_size(block, new.size, forms);
            forms.force(block, allowed.unwrap_or(old));
            if let Some(set) = self.sets[block]
                && !self.resize(set, forms.all()[block].size, forms)
            {
                // A twin may have changed before it in this move, so all go back together.
                self.resize(set, old.size, forms);
            }
        }
    }

    /// Gives all of a set of twins this size, if all can take it.
    fn resize(&self, set: usize, size: Size, forms: &mut Forms<'_>) -> bool {
        let members = &self.rules.twins[set];
        let is_common = members.iter().all(|&block| self.with_size(block, size, forms).is_some());
        for &block in members.iter().filter(|_| is_common) {
            let form = self.with_size(block, size, forms).unwrap_or(forms.all()[block]);
            forms.force(block, form);
        }
        is_common
    }

    /// An allowed form of `block` with this size as placed, turned as little as can be.
    fn with_size(&self, block: usize, size: Size, forms: &Forms<'_>) -> Option<Form> {
        let is_near = |a: f64, b: f64| (a - b).abs() <= ALIKE * a;
        let is_like = |a: Size, b: Size| is_near(a[X], b[X]) && is_near(a[Y], b[Y]);
        let orientations = CHANGES.iter().map(|&it| forms.all()[block].orientation.then(it));
        orientations.filter(|&it| self.rules.blocks[block].may_take(it)).find_map(|orientation| {
            let upright = orientation.footprint(size);
            let own = match &forms.circuit[block].shape {
                Shape::Soft { area, aspect } => {
                    let [least, greatest] = aspect.widths(*area);
                    let width = upright[X].clamp(least, greatest);
                    is_like([width, area / width], upright).then_some(upright)
                }
                Shape::Hard(own) => Some(*own),
                Shape::Rectilinear(polygon) => Some(polygon.size()),
                Shape::Implementations(own) => own.iter().copied().find(|&it| is_like(it, upright)),
            };
            let own = own.filter(|&own| is_like(own, upright))?;
            Some(Form { size: orientation.footprint(own), orientation })
        })
    }
}
