//! Records how a run's least cost falls with moves and time, for the report's plots. The number of
//! points is limited, so a long run takes no more memory than a short one.

use crate::store::TracePoint;

/// The most points that a record keeps.
const MOST_POINTS: usize = 200;

/// The improvements of a run. When there are too many, the one closest to its neighbours is
/// dropped.
#[derive(Default)]
pub(super) struct Trace(Vec<TracePoint>);

impl Trace {
    pub(super) fn observe(&mut self, point: TracePoint) {
        let points = &mut self.0;
        if !point.cost.is_finite() || points.last().is_some_and(|last| last.cost <= point.cost) {
            return;
        }
        points.push(point);
        if points.len() >= MOST_POINTS {
            // Gaps are measured in the root of the moves, which suits linear and log axes both.
            // An outside program may report only its time.
            let along = |it: TracePoint| if point.moves > 0 { it.moves as f64 } else { it.cpu_s };
            let root = |index: usize| along(points[index]).sqrt();
            let gap = |index: &usize| root(index + 1) - root(index - 1);
            let densest = (1..points.len() - 1).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            points.remove(densest.unwrap_or(1));
        }
    }

    /// Appends the checked result. Earlier costs are rounded estimates, so any below it are raised
    /// to it.
    pub(super) fn finish(mut self, last: TracePoint) -> Vec<TracePoint> {
        self.0.iter_mut().for_each(|point| point.cost = point.cost.max(last.cost));
        self.0.push(last);
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_its_start_its_end_and_no_wide_gap() {
        let point = |moves: u64| TracePoint { moves, cpu_s: 0.0, cost: 1.0 / moves as f64 };
        let mut trace = Trace::default();
        (1..=20_000).for_each(|moves| trace.observe(point(moves)));
        trace.observe(TracePoint { cost: 5.0, ..point(20_001) });
        let points = trace.finish(point(20_002));
        assert_eq!((points.len(), points[0].moves), (MOST_POINTS, 1));
        assert!(points.windows(2).all(|pair| pair[1].cost < pair[0].cost));
        assert!(points.windows(2).all(|pair| pair[1].moves - pair[0].moves < 500));
    }
}
