//! What `floorlab reproduce` makes: the papers' tables, and our own longer studies.
//!
//! Each study is a function that takes a [`Context`], measures something and emits tables. To add
//! one, write its module and list it below.

mod census;
mod comparison;
mod constraints;
mod context;
mod convex;
mod edges;
mod files;
mod lcg_paper;
mod rectilinear;
mod selection;

pub(crate) use context::Context;

use crate::system::error::Result;

/// Something that `floorlab reproduce` can make.
pub(crate) struct Study {
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    /// Globs for the files that it writes. One without a dot is the stem of a table's three files.
    files: &'static [&'static str],
    pub(crate) run: fn(&mut Context<'_>) -> Result<()>,
}

const fn study(
    name: &'static str,
    run: fn(&mut Context<'_>) -> Result<()>,
    description: &'static str,
    files: &'static [&'static str],
) -> Study {
    Study { name, description, files, run }
}

/// The tables that papers print.
pub(crate) const TABLES: &[Study] = &[
    study("table1", lcg_paper::table1, "LCG paper, Table I: area with soft blocks", &["table1"]),
    study(
        "table2",
        lcg_paper::table2,
        "LCG paper, Table II: wirelength with soft blocks",
        &["table2"],
    ),
    study(
        "table3",
        lcg_paper::table3,
        "LCG paper, Table III: wirelength with hard blocks",
        &["table3"],
    ),
    study("convex", convex::run, "The full and the reduced convex program for sizing", &["convex"]),
    study(
        "census",
        census::run,
        "How many codes and floorplans each representation has",
        &["census-counts", "census-enumeration", "census-decoding"],
    ),
    study(
        "rectilinear",
        rectilinear::run,
        "Packing rectilinear and soft blocks",
        &[
            "rectilinear-cases",
            "rectilinear-graphs",
            "rectilinear-sizers",
            "rectilinear-[abc].svg",
            "rectilinear-[abc].pl",
        ],
    ),
    study(
        "selection",
        selection::run,
        "Choosing which implementations a shape list keeps",
        &["selection-[1-4]", "selection/fp[1-4]-case[1-4].tree"],
    ),
];

/// The longer experiments of our own.
pub(crate) const STUDIES: &[Study] = &[
    study(
        "edges",
        edges::run,
        "Study: edges and sizing time against the number of blocks",
        &["edges"],
    ),
    study(
        "comparison",
        comparison::run,
        "Study: every representation under one annealer",
        &["comparison-*-medians", "comparison-*-ranking"],
    ),
    study(
        "protocol",
        lcg_paper::protocol,
        "Study: Tables I and II without our shortcuts, and on larger circuits",
        &["protocol-table[12]", "protocol-time"],
    ),
    study(
        "budgets",
        comparison::budgets::run,
        "Study: Table III and every representation at three budgets",
        &["budgets", "budgets-table3-*"],
    ),
    study(
        "tuning",
        comparison::tuning::run,
        "Study: every representation with temperatures tuned on generated circuits",
        &["tuning"],
    ),
    study(
        "constraints",
        constraints::run,
        "Study: every representation under placement constraints",
        &["constraints"],
    ),
];
