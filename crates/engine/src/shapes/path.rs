//! Finds the lightest path that has a given number of vertices. Selection reduces to this problem.
//!
//! The edge weights of selection are lines in one variable, so the best predecessor of each vertex
//! lies on a lower envelope that one scan can follow. That is faster than Wang and Wong's
//! recurrence, which tries every edge.

/// One vertex's coefficients in the weight formula of a [`Step`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Term {
    pub(super) slope: f64,
    pub(super) base: f64,
    /// The argument of the lines for a step that ends at this vertex. It rises with the vertex.
    pub(super) at: f64,
    pub(super) rest: f64,
}

/// A step from vertex i to a later vertex j that weighs `base[i] + slope[i] * at[j] + rest[j]`.
/// Slopes fall and `at` rises, so the weights are Monge: the best i never falls as j rises.
pub(super) struct Step {
    pub(super) terms: Vec<Term>,
    /// Whether the step may end at the vertex where it starts.
    pub(super) may_stay: bool,
}

/// The weight of the lightest path to a vertex, and the vertex in the middle of that path.
#[derive(Clone, Copy)]
struct Label {
    weight: f64,
    halfway: usize,
}

#[derive(Clone, Copy)]
struct Line {
    slope: f64,
    height: f64,
    halfway: usize,
}

impl Step {
    /// Extends each path in `labels` by this step, in place. On entry the labels belong to the
    /// vertices from `first` on; on return to those from `first + 1` on, unless the step may stay.
    /// The best predecessor is found on the lower envelope of the lines, in constant amortised
    /// time.
    fn take(&self, first: usize, labels: &mut [Label], envelope: &mut Vec<Line>) {
        envelope.clear();
        let mut best = 0;
        let ends = &self.terms[first + usize::from(!self.may_stay)..];
        for ((label, from), to) in labels.iter_mut().zip(&self.terms[first..]).zip(ends) {
            if label.weight.is_finite() {
                let height = label.weight + from.base;
                while let [.., a, b] = envelope[best..]
                    && (height - a.height) * (a.slope - b.slope)
                        <= (b.height - a.height) * (a.slope - from.slope)
                {
                    envelope.pop();
                }
                envelope.push(Line { slope: from.slope, height, halfway: label.halfway });
            }
            let value = |line: &Line| line.height + line.slope * to.at;
            while envelope.get(best + 1).is_some_and(|next| value(next) <= value(&envelope[best])) {
                best += 1;
            }
            let line = &envelope[best];
            *label = Label { weight: value(line) + to.rest, halfway: line.halfway };
        }
    }
}

/// The lightest path of `count` vertices from the first vertex to the last, in O(count x vertices)
/// time. Each edge consists of all `steps` in turn, of which exactly one must advance. As in
/// Hirschberg's algorithm, it finds the middle vertex and then solves each half, so it needs only
/// O(vertices) memory.
pub(super) fn monge_path(steps: &[Step], count: usize) -> Vec<usize> {
    let mut path = vec![0];
    let mut pending = vec![(steps[0].terms.len() - 1, count - 1)];
    let (mut labels, mut envelope) = (Vec::new(), Vec::new());
    while let Some((target, edges)) = pending.pop() {
        let source = path[path.len() - 1];
        if edges == 1 || edges == target - source {
            path.extend(target + 1 - edges..=target);
            continue;
        }
        // After e edges a path is between e and e + spare vertices past the source.
        let spare = target - source - edges;
        labels.clear();
        labels.resize(spare + 1, Label { weight: f64::INFINITY, halfway: source });
        labels[0].weight = 0.0;
        let mut first = source;
        for edge in 1..=edges {
            for step in steps {
                step.take(first, &mut labels, &mut envelope);
                first += usize::from(!step.may_stay);
            }
            if edge == edges / 2 {
                labels.iter_mut().zip(first..).for_each(|(label, vertex)| label.halfway = vertex);
            }
        }
        pending.extend([(target, edges - edges / 2), (labels[spare].halfway, edges / 2)]);
    }
    path
}
