//! How far a run may pass its time budget before it is `over-budget`.
//!
//! The grace is no part of a cell's hash. `matrix.jsonl` has it, and each record is judged by it as
//! it is read, so a change of grace needs no run again.

use floorlab_engine::circuit::Readable;

use super::{Grace, Record, Status};

impl Default for Grace {
    /// The seconds cover the start of a process, which would fail every run of a tiny budget.
    fn default() -> Self {
        Self { share: 0.1, seconds: 0.03 }
    }
}

impl Grace {
    /// The most CPU seconds that a run with this `budget` may take.
    pub(crate) fn limit(self, budget: f64) -> f64 {
        budget * (1.0 + self.share) + self.seconds
    }
}

impl Record {
    /// Makes a legal result `ok` or `over-budget` under `grace`. Without a grace, any time is `ok`.
    pub(crate) fn judge_time(&mut self, grace: Option<Grace>) {
        self.setup.budget.grace = grace;
        if !matches!(self.status, Status::Ok | Status::OverBudget) {
            return;
        }
        let limit = grace.map(|grace| grace.limit(self.setup.budget.seconds.unwrap_or(0.0)));
        self.reason = limit.filter(|limit| self.cpu_s > *limit).map(|limit| {
            let [taken, limit] =
                [self.cpu_s, limit].map(|seconds| Readable((seconds * 1e6).round() / 1e6));
            format!("took {taken} CPU s, but its budget and `grace` allow {limit}")
        });
        self.status = if self.reason.is_some() { Status::OverBudget } else { Status::Ok };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_allows_a_tenth_more_and_the_start_of_a_process() {
        for (budget, taken, status) in [
            (10.0, 11.0, Status::Ok),
            (10.0, 11.1, Status::OverBudget),
            (0.005, 0.03, Status::Ok),
            (0.005, 0.04, Status::OverBudget),
        ] {
            let mut record = Record { status: Status::Ok, cpu_s: taken, ..Record::default() };
            record.setup.budget.seconds = Some(budget);
            record.judge_time(Some(Grace::default()));
            assert_eq!(record.status, status, "{taken} s of {budget}");
        }
    }
}
