//! The papers' tables and the longer studies.

mod census;
mod comparison;
mod convex;
mod edges;
mod rectilinear;
mod selection;

use std::path::PathBuf;

use floorlab_engine::search::Registry;

use crate::console;
use crate::error::Result;
use crate::report::Table;

/// Something that `floorlab reproduce` can make.
pub(crate) struct Study {
    pub(crate) name: &'static str,
    /// Whether it is a paper's table, rather than a longer study of our own.
    pub(crate) from_paper: bool,
    pub(crate) run: fn(&mut Context<'_>) -> Result<()>,
}

pub(crate) const STUDIES: &[Study] = &[
    Study { name: "convex", from_paper: true, run: convex::run },
    Study { name: "census", from_paper: true, run: census::run },
    Study { name: "rectilinear", from_paper: true, run: rectilinear::run },
    Study { name: "selection", from_paper: true, run: selection::run },
    Study { name: "edges", from_paper: false, run: edges::run },
    Study { name: "comparison", from_paper: false, run: comparison::run },
];

/// What a study runs with.
pub(crate) struct Context<'a> {
    pub(crate) registry: &'a Registry,
    /// Whether to use a small budget.
    pub(crate) quick: bool,
    /// The folder for tables and whatever else a study keeps.
    pub(crate) out: PathBuf,
    /// How many threads to use. Rayon's parallel iterators keep to it.
    pub(crate) jobs: usize,
}

impl<'a> Context<'a> {
    pub(crate) fn new(registry: &'a Registry, quick: bool, out: PathBuf, jobs: usize) -> Self {
        Self { registry, quick, out, jobs }
    }

    /// Prints `table` and writes its files. At a small budget its title says so.
    pub(crate) fn emit(&self, mut table: Table) -> Result<()> {
        if self.quick {
            table.qualify("quick: small budget, not for quoting");
        }
        console::print(format!("{table}\n"));
        table.write(&self.out)
    }
}
