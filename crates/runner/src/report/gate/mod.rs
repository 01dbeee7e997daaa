//! Two sets of results side by side, and whether the newer one is worse.

mod instructions;
mod quality;
mod runs;
mod sheet;

use std::path::Path;

use super::{Cell, Table};
use crate::system::error::Result;
use crate::system::number::at_least_zero;

/// How much worse things may get.
#[derive(clap::Args)]
#[command(next_help_heading = "Thresholds")]
pub(crate) struct Thresholds {
    /// The rise allowed in mean deadspace [default: none at all in any run with hard blocks and a
    /// budget in moves, else 0.1]
    #[arg(long, value_name = "POINTS", value_parser = at_least_zero, allow_negative_numbers = true)]
    deadspace: Option<f64>,
    /// The rise allowed in mean HPWL [default: none at all in any run with hard blocks and a
    /// budget in moves, else 1]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    wirelength: Option<f64>,
    /// The rise allowed in a count of instructions.csv
    #[arg(long, value_name = "PCT", default_value_t = 10.0, value_parser = at_least_zero, allow_negative_numbers = true)]
    instructions: f64,
    /// The rise allowed in CPU seconds; only for results from one quiet machine [default: any]
    #[arg(long, value_name = "PCT", value_parser = at_least_zero, allow_negative_numbers = true)]
    runtime: Option<f64>,
}

/// The tables of a comparison, and whatever in them fails the gate.
#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) tables: Vec<Table>,
    pub(crate) problems: Vec<String>,
}

impl Comparison {
    /// Compares the `runs.csv` of two folders, and their `instructions.csv` if they have them.
    pub(crate) fn new(folders: [&Path; 2], thresholds: &Thresholds) -> Result<Self> {
        let mut comparison = Self::default();
        quality::compare(folders, thresholds, &mut comparison)?;
        instructions::compare(folders, thresholds.instructions, &mut comparison)?;
        Ok(comparison)
    }

    /// For a pull request: the verdict first, and the tables folded away.
    pub(crate) fn markdown(&self) -> String {
        let mut text = match self.problems.len() {
            0 => "## floorlab: no regression\n\n".to_owned(),
            count => format!("## floorlab: the gate fails ({count})\n\n"),
        };
        text.extend(
            self.problems.iter().map(|it| format!("- {}\n", super::table::markdown_text(it))),
        );
        text += "\n<details><summary>All figures</summary>\n\n";
        text.extend(self.tables.iter().map(|table| table.markdown() + "\n"));
        text + "</details>\n"
    }
}

/// The change from `old` to `new`, in per cent.
fn rise([old, new]: [f64; 2]) -> f64 {
    if old == new { 0.0 } else { 100.0 * (new - old) / old }
}

fn verdict(failures: &[String], otherwise: &str) -> Cell {
    Cell::text(if failures.is_empty() { otherwise } else { "FAILS" })
}
