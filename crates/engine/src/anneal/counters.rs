//! Means of a representation's counters, such as its edges, from readings spread over a run.

use super::geometry::Geometry;
use crate::search::Pace;

/// How often they are read in a long run, and at least. A reading costs as much as several
/// moves, so a short run gets one for every so many.
const MOST_SAMPLES: f64 = 64.0;
const LEAST_SAMPLES: f64 = 8.0;
const MOVES_PER_SAMPLE: f64 = 2000.0;
/// Under a budget in seconds, the readings may take about this share of it.
const TIME_SHARE: f64 = 0.01;

pub(super) struct Counters {
    sums: Vec<(&'static str, f64)>,
    samples: f64,
    affordable: f64,
}

impl Counters {
    /// `readings` is how many would use up the whole budget.
    pub(super) fn new(readings: f64) -> Self {
        Self { sums: Vec::new(), samples: 0.0, affordable: TIME_SHARE * readings }
    }

    /// Reads the counters if a reading is due; readings are spread evenly over the budget.
    pub(super) fn sample(&mut self, geometry: &mut Geometry<'_>, pace: &Pace<'_, '_>) {
        let planned = (pace.expected_moves() / MOVES_PER_SAMPLE).clamp(LEAST_SAMPLES, MOST_SAMPLES);
        if self.affordable < 1.0 || pace.spent() * planned.min(self.affordable) < self.samples {
            return;
        }
        self.samples += 1.0;
        geometry.counters(&mut |name, value| self.add(name, value));
    }

    fn add(&mut self, name: &'static str, value: f64) {
        match self.sums.iter_mut().find(|(known, _)| *known == name) {
            Some((_, sum)) => *sum += value,
            None => self.sums.push((name, value)),
        }
    }

    pub(super) fn means(&self) -> Vec<(&'static str, f64)> {
        self.sums.iter().map(|&(name, sum)| (name, sum / self.samples)).collect()
    }
}
