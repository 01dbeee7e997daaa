//! The plain method that the tests and the benchmark hold selection against.

/// The lightest path from `source` to `target` with exactly `count` vertices, and its weight, in
/// the acyclic graph whose `edges` are (tail, head, weight). This is Wang and Wong's recurrence,
/// in O(count x edges) time.
pub(crate) fn constrained_shortest_path(
    edges: &[(usize, usize, f64)],
    [source, target]: [usize; 2],
    count: usize,
) -> Option<(Vec<usize>, f64)> {
    let vertices = 1 + edges.iter().fold(source.max(target), |most, e| most.max(e.0).max(e.1));
    if !(1..=vertices).contains(&count) {
        return None;
    }
    let mut weights = vec![f64::INFINITY; vertices];
    weights[source] = 0.0;
    let mut layers = Vec::new();
    for _ in 1..count {
        let mut longer = vec![f64::INFINITY; vertices];
        let mut previous = vec![source; vertices];
        for &(tail, head, weight) in edges {
            if weights[tail] + weight < longer[head] {
                (longer[head], previous[head]) = (weights[tail] + weight, tail);
            }
        }
        weights = longer;
        layers.push(previous);
    }
    let mut path = vec![target];
    for previous in layers.iter().rev() {
        path.push(previous[path[path.len() - 1]]);
    }
    path.reverse();
    weights[target].is_finite().then_some((path, weights[target]))
}
