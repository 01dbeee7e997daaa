//! Reading one side of a comparison. `runs.csv` is enough, so that a baseline can be kept and
//! reviewed in version control.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::sheet::Sheet;
use crate::store::{Conventions, Manifest, Status, Store};
use crate::system::error::{Error, Result};

const REQUIRED: [&str; 10] = [
    "benchmark",
    "variant",
    "objective",
    "seed",
    "status",
    "cost",
    "deadspace_pct",
    "hpwl",
    "cpu_s",
    "circuit_hash",
];
/// With the conventions, what must agree for two runs to be comparable.
const TERMS: [&str; 4] = ["circuit_hash", "weights", "budget_moves", "budget_s"];

pub(super) struct Results {
    pub(super) groups: Vec<Group>,
    /// What the runs were timed on, if the folder says.
    pub(super) machine: Option<Manifest>,
}

/// The runs that differ only in their seed.
#[derive(Default)]
pub(super) struct Group {
    /// The benchmark, the objective and the variant.
    pub(super) names: [String; 3],
    pub(super) representation: String,
    pub(super) terms: Vec<(&'static str, String)>,
    pub(super) has_time_budget: bool,
    pub(super) by_seed: BTreeMap<String, Run>,
}

#[derive(Default)]
pub(super) struct Run {
    pub(super) status: String,
    pub(super) cost: Option<f64>,
    pub(super) deadspace: Option<f64>,
    pub(super) wirelength: Option<f64>,
    pub(super) moves: Option<f64>,
    pub(super) instructions: Option<f64>,
    pub(super) seconds: Option<f64>,
}

impl Group {
    pub(super) fn objective(&self) -> &str {
        &self.names[1]
    }
}

impl Run {
    pub(super) fn is_ok(&self) -> bool {
        self.status == Status::Ok.name()
    }
}

impl Results {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let groups = groups(&Sheet::read(folder.join("runs.csv"), &REQUIRED)?)?;
        let has_manifest = folder.join("manifest.json").exists();
        let machine = has_manifest.then(|| Store::open(folder)?.manifest()).transpose()?;
        Ok(Self { groups, machine })
    }
}

fn groups(sheet: &Sheet) -> Result<Vec<Group>> {
    if sheet.rows.is_empty() {
        return Err(Error::input(format!("{} has no runs", sheet.path.display())));
    }
    let (mut groups, mut places) = (vec![], HashMap::new());
    for row in &sheet.rows {
        let text = |column| sheet.text(row, column);
        let names = ["benchmark", "objective", "variant"].map(|column| text(column).to_owned());
        let terms = TERMS.into_iter().chain(Conventions::names());
        // A budget that is matched to another column's time differs from run to run.
        let is_matched = |name: &str| name == "budget_s" && !text("match_time").is_empty();
        let term = |name| (name, if is_matched(name) { "matched" } else { text(name) }.to_owned());
        let terms: Vec<_> = terms.map(term).collect();
        let place = *places.entry((names.clone(), terms.clone())).or_insert_with(|| {
            groups.push(Group {
                names,
                representation: text("representation").to_owned(),
                terms,
                has_time_budget: !text("budget_s").is_empty() || !text("match_time").is_empty(),
                by_seed: BTreeMap::new(),
            });
            groups.len() - 1
        });
        let run = Run {
            status: text("status").to_owned(),
            cost: sheet.number(row, "cost")?,
            deadspace: sheet.number(row, "deadspace_pct")?,
            wirelength: sheet.number(row, "hpwl")?,
            moves: sheet.number(row, "moves")?,
            instructions: sheet.number(row, "instructions")?,
            seconds: sheet.number(row, "cpu_s")?,
        };
        if run.is_ok() && (run.deadspace.is_none() || run.cost.is_none()) {
            return Err(sheet.error(row, "an `ok` run needs its `cost` and `deadspace_pct`"));
        }
        if groups[place].by_seed.insert(text("seed").to_owned(), run).is_some() {
            return Err(sheet.error(row, "this cell is listed twice"));
        }
    }
    Ok(groups)
}
