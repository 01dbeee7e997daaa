//! Derives all edges of an ACG from each vertex's two nearest predecessors. Edges are sorted by
//! head, so after a move only those from the moved vertex on are computed again.

/// A vertex's nearest predecessor by an edge of each axis, or `NONE`. One of them is the vertex
/// just before it, and each lies on the chain of such predecessors that starts at that vertex.
pub(super) type Nearest = [u32; 2];

/// No vertex. Vertices count from 1.
pub(super) const NONE: u32 = 0;

/// The axis of the edge into `vertex` from the vertex just before it.
#[inline]
pub(super) fn leading_axis(vertex: u32, nearest: Nearest) -> usize {
    usize::from(nearest[1] == vertex - 1)
}

/// The edges as (tail, head), by axis; sorted by head, and for one head nearest first.
#[derive(Debug, Clone)]
pub(super) struct Edges {
    pub(super) lists: [Vec<[u32; 2]>; 2],
    /// By vertex and axis, the place in `lists` of the last edge that leaves it.
    latest: Vec<[u32; 2]>,
}

impl Edges {
    pub(super) fn new(count: usize) -> Self {
        let lists = [(); 2].map(|()| Vec::with_capacity(4 * count));
        Self { lists, latest: vec![[0; 2]; count + 1] }
    }

    /// Becomes the edges of `other` into the vertices before `first`.
    pub(super) fn take_before(&mut self, first: u32, other: &Self) {
        for (axis, (list, other)) in self.lists.iter_mut().zip(&other.lists).enumerate() {
            other[..other.partition_point(|&[_, head]| head < first)].clone_into(list);
            for (place, &[tail, _]) in (0..).zip(&*list) {
                self.latest[tail as usize][axis] = place;
            }
        }
    }

    /// Adds the edges into the vertices from `first` on.
    pub(super) fn extend(&mut self, first: u32, nearest: &[Nearest]) {
        (first..nearest.len() as u32).for_each(|vertex| self.append(vertex, nearest));
    }

    /// Adds the edges into `head`: a run along one axis, then edges of alternating axes, which
    /// the absence of crosses forces.
    #[inline]
    fn append(&mut self, head: u32, nearest: &[Nearest]) {
        let leading = leading_axis(head, nearest[head as usize]);
        let mut axis = leading ^ 1;
        let (mut tail, mut previous) = (head - 1, NONE);
        while tail != nearest[head as usize][axis] {
            self.add(leading, tail, head);
            (previous, tail) = (tail, nearest[tail as usize][axis]);
        }
        while tail != NONE {
            let next = self.tail_after(axis, tail, previous);
            self.add(axis, tail, head);
            (previous, tail, axis) = (tail, next, axis ^ 1);
        }
    }

    /// The predecessor of `head` that follows `tail`, whose last edge on `axis` goes to `head`.
    #[inline]
    fn tail_after(&self, axis: usize, tail: u32, head: u32) -> u32 {
        match self.lists[axis].get(self.latest[tail as usize][axis] as usize + 1) {
            Some(&[next, its_head]) if its_head == head => next,
            _ => NONE,
        }
    }

    #[inline]
    fn add(&mut self, axis: usize, tail: u32, head: u32) {
        self.latest[tail as usize][axis] = self.lists[axis].len() as u32;
        self.lists[axis].push([tail, head]);
    }
}
