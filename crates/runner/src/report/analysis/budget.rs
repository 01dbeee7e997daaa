//! The sentences that state what each variant of a table was given: its budget, and the finish.

use super::Section;
use crate::report::Cell;
use crate::report::survey::axes;
use crate::store::Record;

/// With more budgets than this, or where the variants' names give them, only their range is stated.
const MOST_BUDGETS: usize = 4;

impl Section<'_> {
    /// None where no wires count.
    pub(super) fn finish_note(&self) -> Option<String> {
        let has_run = |variant: usize, is_finished: bool| {
            let series = self.cases.iter().filter_map(|case| case.series.get(&variant));
            series.flat_map(|it| &it.runs).any(|run| run.is_finished() == Some(is_finished))
        };
        let without = self.variants.iter().filter(|&&variant| has_run(variant, false));
        let without: Vec<_> = without.map(|&variant| self.name(variant)).collect();
        let who = match (self.variants.iter().any(|&it| has_run(it, true)), without.is_empty()) {
            (false, true) => return None,
            (false, false) => "No column".to_owned(),
            (true, true) => "Every column".to_owned(),
            (true, false) => format!("Every column but {}", without.join(", ")),
        };
        Some(format!("{who} has the wire-shortening finish."))
    }

    pub(super) fn budget_note(&self) -> String {
        let budgets_of = |variant: usize| -> Vec<_> {
            let series = self.cases.iter().filter_map(|case| case.series.get(&variant));
            series.filter_map(|series| series.runs.first()).map(|run| Budgeted::of(run)).collect()
        };
        let mut budgets: Vec<(String, Vec<&str>)> = vec![];
        for &variant in &self.variants {
            let words = describe(&budgets_of(variant));
            match budgets.iter_mut().find(|(known, _)| *known == words) {
                Some((_, names)) => names.push(self.name(variant)),
                None => budgets.push((words, vec![self.name(variant)])),
            }
        }
        let is_swept = |&variant: &usize| {
            axes(self.name(variant))
                .any(|(it, _)| it.starts_with("moves") || it.starts_with("time"))
        };
        if budgets.len() == 1 || self.variants.iter().all(is_swept) || budgets.len() > MOST_BUDGETS
        {
            let all: Vec<_> = self.variants.iter().flat_map(|&it| budgets_of(it)).collect();
            return format!("Budget of a run: {}.", describe(&all));
        }
        let each = budgets.iter().map(|(words, names)| format!("{words} ({})", names.join(", ")));
        format!("Budget of a run: {}.", each.collect::<Vec<_>>().join("; "))
    }
}

/// One variant's budget on one circuit.
struct Budgeted {
    amount: Option<f64>,
    /// The amount's unit, or the whole budget where it has no amount.
    words: String,
    blocks: f64,
}

impl Budgeted {
    fn of(run: &Record) -> Self {
        let budget = &run.setup.budget;
        let (amount, words) = match (&budget.matched, budget.moves, budget.seconds) {
            (Some(pacer), ..) => (None, format!("the CPU time of {pacer}")),
            (_, Some(moves), _) => (Some(moves as f64), "moves".to_owned()),
            (.., Some(seconds)) => (Some(seconds), "CPU s".to_owned()),
            _ => (None, "the program's own rule".to_owned()),
        };
        Self { amount, words, blocks: run.blocks as f64 }
    }
}

fn describe(budgets: &[Budgeted]) -> String {
    let mut kinds: Vec<&str> = budgets.iter().map(|budget| budget.words.as_str()).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let describe_kind = |words: &str| {
        let own = || budgets.iter().filter(|budget| budget.words == words);
        let totals = range(own().filter_map(|budget| budget.amount));
        let per_block = range(own().filter_map(|budget| Some(budget.amount? / budget.blocks)));
        match totals.zip(per_block) {
            None => words.to_owned(),
            Some(([least, most], _)) if least == most => format!("{least} {words}"),
            Some((_, [least, most])) if least == most => format!("{least} {words} per block"),
            Some(([least, most], _)) => format!("{least} to {most} {words}"),
        }
    };
    kinds.into_iter().map(describe_kind).collect::<Vec<_>>().join(" or ")
}

/// The least and the greatest amount, rounded to six digits.
fn range(amounts: impl Iterator<Item = f64>) -> Option<[String; 2]> {
    let [least, most] =
        amounts.map(|it| [it; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let shown =
        |amount: f64| Cell::significant(amount, 6).shown.parse().unwrap_or(amount).to_string();
    Some([shown(least), shown(most)])
}
