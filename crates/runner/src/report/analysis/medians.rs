//! The compact table for a paper: circuits by variants, with medians and marks of significance.

use floorlab_engine::cost::Objective;

use super::Section;
use crate::report::statistics::SIGNIFICANCE;
use crate::report::{Cell, Metric, Table};

impl Section<'_> {
    pub(crate) fn medians(&self) -> Table {
        let metric = Metric::minimised(self.objective);
        let tests = self.tests_against_baseline();
        let mut table = self.table("medians", &format!("Median {}", metric.heading()));
        table.columns(["benchmark"]);
        table.columns(self.variants.iter().map(|&variant| self.name(variant)));
        for (row, case) in self.cases.iter().enumerate() {
            let leaders = self.leaders(case, |series| series.median_cost());
            let cell = |variant: &usize| {
                let Some(series) = case.series.get(variant) else { return Cell::empty() };
                let Some(median) = series.median_of_all(metric) else {
                    return Cell::text("failed");
                };
                let cell = metric.cell(Some(median)).best(leaders.contains(variant));
                match tests.get(&(row, *variant)).filter(|test| test.p_value < SIGNIFICANCE) {
                    Some(test) => cell.marked(if test.first_is_less { '+' } else { '-' }),
                    None => cell,
                }
            };
            table.row([Cell::text(&case.label)].into_iter().chain(self.variants.iter().map(cell)));
        }
        let seeds = self.most_runs();
        table.note(format!("Medians of {seeds} runs, with a failed run as the worst."));
        if let (Metric::Cost, Ok(objective)) = (metric, self.objective.parse::<Objective>()) {
            table.note(format!("The cost is {}.", objective.description()));
        }
        if !tests.is_empty() {
            table.note(format!(
                "+ is significantly better than {} and - is worse (Mann-Whitney, Holm over the \
                 table, p < {SIGNIFICANCE}).",
                self.name(self.baseline)
            ));
        }
        table.notes.extend(self.seeds_note(tests.len()).into_iter().chain(self.bold_note()));
        table.note(self.conventions_note());
        table
    }
}
