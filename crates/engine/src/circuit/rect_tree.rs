//! Finds the rectangles that meet a given one, without looking at all of them.
//!
//! The rectangles are halved again and again at the median of their centres, and each half keeps
//! its bounding box. Building takes n log n, and a search skips every half that it misses.

use super::{AXES, Rect, X, Y};

/// Rectangles, each with a number of the caller's.
pub(crate) struct RectTree {
    /// The middle item of any range is the root of that range.
    items: Vec<(Rect, usize)>,
    /// For each item, the bounding box of the range whose root it is.
    bounds: Vec<Rect>,
}

impl RectTree {
    pub(crate) fn new(mut items: Vec<(Rect, usize)>) -> Self {
        let mut bounds: Vec<Rect> = items.iter().map(|item| item.0).collect();
        build(&mut items, &mut bounds);
        Self { items, bounds }
    }

    /// The items that overlap or touch `rect`.
    pub(crate) fn meeting(&self, rect: Rect) -> impl Iterator<Item = (Rect, usize)> {
        let meets = move |other: Rect| rect.shared(other).iter().all(|&length| length >= 0.0);
        let mut open = vec![(0, self.items.len())];
        std::iter::from_fn(move || {
            while let Some((from, to)) = open.pop() {
                let root = from + (to - from) / 2;
                if from < to && meets(self.bounds[root]) {
                    open.extend([(root + 1, to), (from, root)]);
                    if meets(self.items[root].0) {
                        return Some(self.items[root]);
                    }
                }
            }
            None
        })
    }
}

fn build(items: &mut [(Rect, usize)], bounds: &mut [Rect]) {
    let corners = items.iter().flat_map(|(rect, _)| [rect.low, rect.high]);
    let Some(all) = Rect::around(corners) else { return };
    let centre = |item: &(Rect, usize)| AXES.map(|axis| item.0.low[axis] + item.0.high[axis]);
    let spread = Rect::around(items.iter().map(centre)).unwrap_or(all).size();
    let (axis, root) = (if spread[X] >= spread[Y] { X } else { Y }, items.len() / 2);
    items.select_nth_unstable_by(root, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
    bounds[root] = all;
    build(&mut items[..root], &mut bounds[..root]);
    build(&mut items[root + 1..], &mut bounds[root + 1..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_a_scan_finds() {
        let rect = |index: usize| {
            let low = [index * 37 % 101, index * 53 % 89].map(|it| it as f64);
            Rect { low, high: [low[X] + (index % 17) as f64, low[Y] + (index % 7) as f64] }
        };
        let tree = RectTree::new((0..200).map(|index| (rect(index), index)).collect());
        for probe in (200..260).map(rect) {
            let mut found: Vec<usize> = tree.meeting(probe).map(|item| item.1).collect();
            found.sort_unstable();
            let meets = |&index: &usize| rect(index).shared(probe).iter().all(|&it| it >= 0.0);
            assert_eq!(found, (0..200).filter(meets).collect::<Vec<_>>());
        }
    }
}
