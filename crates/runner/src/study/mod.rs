//! The papers' tables and the longer studies.

mod census;
mod comparison;
mod context;
mod convex;
mod edges;
mod lcg_paper;
mod rectilinear;
mod selection;

pub(crate) use context::Context;

use crate::system::error::Result;

/// Something that `floorlab reproduce` can make.
pub(crate) struct Study {
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    pub(crate) run: fn(&mut Context<'_>) -> Result<()>,
}

const fn study(
    name: &'static str,
    run: fn(&mut Context<'_>) -> Result<()>,
    description: &'static str,
) -> Study {
    Study { name, description, run }
}

/// The tables that papers print.
pub(crate) const TABLES: &[Study] = &[
    study("table1", lcg_paper::table1, "LCG paper, Table I: area with soft blocks"),
    study("table2", lcg_paper::table2, "LCG paper, Table II: wirelength with soft blocks"),
    study("table3", lcg_paper::table3, "LCG paper, Table III: wirelength with hard blocks"),
    study("convex", convex::run, "The full and the reduced convex program for sizing"),
    study("census", census::run, "How many codes and floorplans each representation has"),
    study("rectilinear", rectilinear::run, "Packing rectilinear and soft blocks"),
    study("selection", selection::run, "Choosing which implementations a shape list keeps"),
];

/// The longer experiments of our own.
pub(crate) const STUDIES: &[Study] = &[
    study("edges", edges::run, "Study: edges and sizing time against the number of blocks"),
    study("comparison", comparison::run, "Study: every representation under one annealer"),
];
