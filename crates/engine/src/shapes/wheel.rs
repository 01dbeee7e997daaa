//! Computes the shape list of a wheel: five parts that no straight cut can separate.
//!
//! The parts are added one at a time, which gives three L-shaped blocks and then the rectangle. The
//! shapes of an L-shaped block are kept in *L-lists*, each sorted so that it can be merged with a
//! rectangle's list in linear time.
//!
//! ```text
//! +------+----------+
//! |      |   top    |
//! | left +------+---+     The left arm is set on the bottom one, the centre goes in the
//! |      |centre|   |     notch, the right arm goes beside them, and the top one closes
//! +------+------+   |     the wheel. An L's notch is at its upper right.
//! |   bottom    |   |
//! +-------------+---+
//! ```

use super::limits::{Limits, Store};
use super::selection::{select_evenly, select_ls};
use crate::circuit::{Point, Size, X, Y};
use crate::grid::{Implementation, ShapeList};

/// One shape of an L-shaped block.
#[derive(Debug, Clone, Copy)]
struct LShape {
    bottom: f64,
    top: f64,
    left: f64,
    right: f64,
    /// The indices of the two shapes that this one was made from.
    parts: [u32; 2],
}

/// The L-lists of one L-shaped block, stored one after another. Within a list the top is fixed, the
/// bottom falls, and the left and right sides rise.
#[derive(Default)]
struct LLists {
    items: Vec<LShape>,
    ends: Vec<usize>,
}

impl LLists {
    /// Each list, with the index of its first item.
    fn lists(&self) -> impl Iterator<Item = (usize, &[LShape])> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| (start, &self.items[start..end]))
    }

    fn push(&mut self, list: impl IntoIterator<Item = LShape>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    /// Keeps about `count` shapes in all. Each list keeps a share in proportion to its length,
    /// which `choose` picks.
    fn thin(&mut self, count: usize, choose: impl Fn(&[LShape], usize) -> Vec<usize>) {
        let mut kept = Self::default();
        for (_, list) in self.lists() {
            let share = (count as u128 * list.len() as u128 / self.items.len() as u128) as usize;
            kept.push(choose(list, share).into_iter().map(|at| list[at]));
        }
        *self = kept;
    }

    /// Applies the limit K2, and counts the remaining shapes in `store`.
    fn keep(mut self, limits: &Limits, store: &mut Store) -> Self {
        let made = self.items.len();
        if let Some(count) =
            limits.l_shapes.filter(|&k| (k as f64) < limits.threshold * made as f64)
        {
            if let Some(first) = limits.first_pass.filter(|&first| first < made) {
                self.thin(first.max(count), |list, share| select_evenly(list.len(), share));
            }
            self.thin(count, |list, share| {
                let sides: Vec<_> =
                    list.iter().map(|l| [l.bottom, l.top, l.left, l.right]).collect();
                select_ls(&sides, share)
            });
        }
        store.keep(self.items.len());
        self
    }
}

/// Returns the wheel's shapes, or `None` if they exceed the cap. `parts[0]` of each shape indexes
/// the second result, which says which shape each of the five parts takes.
pub(super) fn shapes(
    [bottom, left, centre, right, top]: [&ShapeList<f64>; 5],
    limits: &Limits,
    store: &mut Store,
) -> Option<(ShapeList<f64>, Vec<[u32; 5]>)> {
    let two = stack(bottom, left, store)?.keep(limits, store);
    let mut three = LLists::default();
    for (first, list) in two.lists() {
        three.push(fill_notch(first, list, centre));
        store.hold(three.items.len())?;
    }
    let three = three.keep(limits, store);
    let four = add_right_arm(&three, right, store)?.keep(limits, store);
    let mut closed = close(&four, top, store)?;
    let choices = (closed.items.iter_mut().zip(0..))
        .map(|(item, place)| {
            let [l, top] = std::mem::replace(&mut item.parts, [place, 0]);
            let [l, right] = four.items[l as usize].parts;
            let [l, centre] = three.items[l as usize].parts;
            let [bottom, left] = two.items[l as usize].parts;
            [bottom, left, centre, right, top]
        })
        .collect();
    store.release(two.items.len() + three.items.len() + four.items.len());
    Some((closed, choices))
}

/// The corners of bottom, left, centre, right and top, when they have these sizes.
pub(super) fn corners([bottom, left, centre, right, _]: [Size; 5]) -> [Point; 5] {
    let wall = bottom[X].max(left[X] + centre[X]);
    let floor = right[Y].max(bottom[Y] + centre[Y]);
    [[0.0, 0.0], [0.0, bottom[Y]], [left[X], bottom[Y]], [wall, 0.0], [left[X], floor]]
}

/// Sets the left arm on the bottom arm, which gives one L-list for each shape of the left arm.
/// Among the bottom arms that are no wider than it, only the widest is needed, as it is the lowest.
fn stack(lower: &ShapeList<f64>, upper: &ShapeList<f64>, store: &mut Store) -> Option<LLists> {
    let mut lists = LLists::default();
    for (arm, place) in upper.iter().zip(0..) {
        let first = lower.partition_point(|item| item.size[X] <= arm.size[X]).saturating_sub(1);
        lists.push((first..lower.len()).rev().map(|at| LShape {
            bottom: lower[at].size[X].max(arm.size[X]),
            top: arm.size[X],
            left: lower[at].size[Y] + arm.size[Y],
            right: lower[at].size[Y],
            parts: [at as u32, place],
        }));
        store.hold(lists.items.len())?;
    }
    Some(lists)
}

/// Puts a rectangle into the notch of each L of one list, which starts at index `first`. As in
/// Stockmeyer's merge, only changing the operand that decides the width can give a useful shape.
fn fill_notch(
    first: usize,
    list: &[LShape],
    fill: &ShapeList<f64>,
) -> impl Iterator<Item = LShape> {
    let (mut at, mut unused) = (0, fill.len());
    std::iter::from_fn(move || {
        let (l, place) = (list.get(at)?, unused.checked_sub(1)?);
        let [reach, right] = [l.top + fill[place].size[X], l.right + fill[place].size[Y]];
        let parts = [(first + at) as u32, place as u32];
        at += usize::from(l.bottom >= reach);
        unused -= usize::from(l.bottom <= reach);
        Some(LShape { bottom: l.bottom.max(reach), left: l.left.max(right), right, parts, ..*l })
    })
}

/// Adds the right arm. Each list of `three` has a different top, so each is pruned on its own and
/// then split into several L-lists.
fn add_right_arm(three: &LLists, arms: &ShapeList<f64>, store: &mut Store) -> Option<LLists> {
    let (mut lists, mut made) = (LLists::default(), Vec::new());
    for (first, list) in three.lists() {
        made.clear();
        for (at, l) in list.iter().enumerate() {
            // An arm as tall as the next L's left side is better set beside that one, and of the
            // arms below this one's right side only the narrowest is needed.
            let tallest = list.get(at + 1).map_or(f64::INFINITY, |next| next.left);
            let from = arms.partition_point(|arm| arm.size[Y] > tallest);
            let to = arms.partition_point(|arm| arm.size[Y] > l.right).min(arms.len() - 1);
            made.extend((from..=to).map(|place| LShape {
                bottom: l.bottom + arms[place].size[X],
                top: l.top,
                left: l.left.max(arms[place].size[Y]),
                right: l.right.max(arms[place].size[Y]),
                parts: [(first + at) as u32, place as u32],
            }));
            store.hold(lists.items.len() + made.len())?;
        }
        prune(&mut made);
        split(&made).into_iter().for_each(|list| lists.push(list));
    }
    Some(lists)
}

/// Sorts shapes of one top by rising bottom, and drops each that another fits inside.
fn prune(shapes: &mut Vec<LShape>) {
    shapes.sort_unstable_by(|a, b| {
        (a.bottom.total_cmp(&b.bottom))
            .then_with(|| a.left.total_cmp(&b.left))
            .then_with(|| a.right.total_cmp(&b.right))
            .then_with(|| a.parts.cmp(&b.parts))
    });
    // The non-dominated pairs of left and right sides so far, by rising left side.
    let mut stairs: Vec<[f64; 2]> = Vec::new();
    shapes.retain(|l| {
        let after = stairs.partition_point(|step| step[0] <= l.left);
        let is_new = after == 0 || stairs[after - 1][1] > l.right;
        if is_new {
            let from = after - usize::from(after > 0 && stairs[after - 1][0] == l.left);
            let to = stairs.partition_point(|step| step[1] >= l.right);
            stairs.splice(from..to, [[l.left, l.right]]);
        }
        is_new
    });
}

/// Splits pruned shapes into L-lists. From the widest on, each joins the first list whose order it
/// keeps.
fn split(shapes: &[LShape]) -> Vec<Vec<LShape>> {
    let (mut lists, mut lasts) = (Vec::<Vec<LShape>>::new(), Vec::<[f64; 2]>::new());
    for &l in shapes.iter().rev() {
        match lasts.iter().position(|&[left, right]| left <= l.left && right <= l.right) {
            Some(at) => {
                lists[at].push(l);
                lasts[at] = [l.left, l.right];
            }
            None => {
                lists.push(vec![l]);
                lasts.push([l.left, l.right]);
            }
        }
    }
    lists
}

/// Adds the top arm, which completes the rectangle. Nearly all results are redundant, so each is
/// compared with the pruned list before it is stored.
fn close(four: &LLists, arms: &ShapeList<f64>, store: &mut Store) -> Option<ShapeList<f64>> {
    let (mut closed, mut pruned) = (ShapeList::<f64>::default(), 0);
    for (first, list) in four.lists() {
        let mut no_wider = pruned;
        for l in fill_notch(first, list, arms) {
            while no_wider > 0 && closed[no_wider - 1].size[X] > l.bottom {
                no_wider -= 1;
            }
            if no_wider == 0 || closed[no_wider - 1].size[Y] > l.left {
                closed.items.push(Implementation { size: [l.bottom, l.left], parts: l.parts });
            }
        }
        store.hold(closed.len())?;
        if closed.len() > 2 * pruned {
            closed.prune();
            pruned = closed.len();
        }
    }
    closed.prune();
    Some(closed)
}
