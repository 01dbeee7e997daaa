//! `runs.csv` read back. That one file serves as a baseline, so a baseline can be kept and
//! reviewed in version control.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::sheet::Sheet;
use crate::store::{Conventions, NO_SIZER};
use crate::system::error::{Error, Result};

const REQUIRED: [&str; 9] = [
    "benchmark",
    "variant",
    "objective",
    "seed",
    "status",
    "deadspace_pct",
    "hpwl",
    "cpu_s",
    "circuit_hash",
];
/// With the conventions, what must agree for two runs to be comparable.
const TERMS: [&str; 4] = ["circuit_hash", "weights", "budget_moves", "budget_s"];

/// The runs that differ only in their seed.
pub(super) struct Group {
    /// The benchmark, the objective and the variant.
    pub(super) names: [String; 3],
    pub(super) terms: Vec<(&'static str, String)>,
    /// Whether its results repeat to the last bit: hard blocks, and a budget in moves.
    pub(super) repeats: bool,
    pub(super) by_seed: BTreeMap<String, Run>,
}

pub(super) struct Run {
    pub(super) status: String,
    pub(super) deadspace: Option<f64>,
    pub(super) wirelength: Option<f64>,
    pub(super) seconds: Option<f64>,
}

impl Run {
    pub(super) fn is_ok(&self) -> bool {
        self.status == "ok"
    }
}

pub(super) fn read(folder: &Path) -> Result<Vec<Group>> {
    let sheet = Sheet::read(folder.join("runs.csv"), &REQUIRED)?;
    if sheet.rows.is_empty() {
        return Err(Error::input(format!("{} has no runs", sheet.path.display())));
    }
    let (mut groups, mut places) = (vec![], HashMap::new());
    for row in &sheet.rows {
        let text = |column| sheet.text(row, column);
        let names = ["benchmark", "objective", "variant"].map(|column| text(column).to_owned());
        let terms = TERMS.into_iter().chain(Conventions::names());
        // A budget that is matched to another column's time differs from run to run.
        let terms = terms.filter(|name| *name != "budget_s" || text("match_time").is_empty());
        let terms: Vec<_> = terms.map(|name| (name, text(name).to_owned())).collect();
        let place = *places.entry((names.clone(), terms.clone())).or_insert_with(|| {
            let is_hard = text("soft").is_empty() && ["", NO_SIZER].contains(&text("sizer"));
            let repeats = is_hard && !text("budget_moves").is_empty();
            groups.push(Group { names, terms, repeats, by_seed: BTreeMap::new() });
            groups.len() - 1
        });
        let run = Run {
            status: text("status").to_owned(),
            deadspace: sheet.number(row, "deadspace_pct")?,
            wirelength: sheet.number(row, "hpwl")?,
            seconds: sheet.number(row, "cpu_s")?,
        };
        if run.is_ok() && run.deadspace.is_none() {
            return Err(sheet.error(row, "an `ok` run has no `deadspace_pct`"));
        }
        if groups[place].by_seed.insert(text("seed").to_owned(), run).is_some() {
            return Err(sheet.error(row, "this cell is listed twice"));
        }
    }
    Ok(groups)
}
