//! The same small tuning budget for every representation.
//!
//! The annealer's temperatures were chosen with the sequence pair, which could favour it. So each
//! representation tries the same factors on them, on generated circuits. Its best pair is then
//! set beside the shared constants on real circuits, which had no part in the choice.

use crate::report::{Cell, Metric, Series, Table};
use crate::store::Record;
use crate::study::context::{Context, all_verified};
use crate::system::error::Result;

const TUNING: &str = include_str!("../../../experiments/tuning.toml");
const TUNED: &str = include_str!("../../../experiments/tuned.toml");
const PARAMETERS: [&str; 2] = ["start-temperature", "end-temperature"];
const BASELINE: &str = "sequence-pair";
const QUICK_FACTOR: f64 = 0.02;

pub(crate) fn run(context: &mut Context<'_>) -> Result<()> {
    let trials = context.run("tuning", TUNING, QUICK_FACTOR)?;
    all_verified(&trials)?;
    let choices = choose(&trials);
    let mut text = TUNED.to_owned();
    for (name, factors) in &choices {
        text += &format!("\n[[variant]]\nname = \"{name} tuned\"\nrepresentation = \"{name}\"\n");
        for (parameter, factor) in PARAMETERS.iter().zip(factors) {
            text += &format!("{parameter} = {factor}\n");
        }
    }
    let records = context.run("tuned", &text, QUICK_FACTOR)?;

    let mut table = Table::new("tuning", "Shared and tuned temperatures");
    table.columns(["representation"]).columns(PARAMETERS);
    table.group("area x HPWL", ["shared", "tuned"]);
    let baseline = mean_cost(&records, BASELINE);
    for (name, factors) in choices {
        let ratios = [name.to_owned(), format!("{name} tuned")]
            .map(|variant| Cell::number((mean_cost(&records, &variant) - baseline).exp(), 3));
        table.row([name].into_iter().chain(factors).map(Cell::text).chain(ratios));
    }
    table.note(
        "The factors are those that did best on generated circuits. Area x HPWL is the geometric \
         mean, over the real circuits, of the median divided by that of the sequence pair with \
         the shared constants.",
    );
    context.emit(table)?;
    all_verified(&records)
}

/// Each representation, with the factors of its best variant.
fn choose(trials: &[Record]) -> Vec<(&str, [&str; 2])> {
    let first_circuit = trials.chunk_by(|a, b| a.benchmark == b.benchmark).next().unwrap_or(&[]);
    let groups = first_circuit.chunk_by(|a, b| a.setup.representation == b.setup.representation);
    let cost = |run: &Record| mean_cost(trials, &run.variant);
    let best = groups.filter_map(|runs| runs.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))));
    best.map(|run| {
        let factor = |name| run.setup.annealer.get(name).map_or("1", String::as_str);
        (run.setup.representation.as_str(), PARAMETERS.map(factor))
    })
    .collect()
}

/// The mean over the circuits of the median cost, which is the logarithm of area x HPWL.
fn mean_cost(records: &[Record], variant: &str) -> f64 {
    let median = |runs: &[Record]| {
        let runs = runs.iter().filter(|run| run.variant == variant).collect();
        Series { runs }.median(Metric::Cost).unwrap_or(f64::NAN)
    };
    let medians: Vec<f64> =
        records.chunk_by(|a, b| a.benchmark == b.benchmark).map(median).collect();
    medians.iter().sum::<f64>() / medians.len() as f64
}
