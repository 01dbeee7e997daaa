//! From an experiment file to the cells that are to be run.
//!
//! `file` reads the text and checks each value. `matrix` then crosses the benchmarks, the columns
//! and the axes, and `resolve` turns each combination into a setup. Whatever can be refused is
//! refused here, with the file and the line, before anything runs.

mod admission;
mod benchmarks;
mod choice;
mod column;
mod command_line;
mod condition;
mod draft;
mod file;
mod function;
mod matrix;
mod parameters;
mod program;
mod reading;
mod resolve;
mod sbatch;
mod schema;
mod seeds;
mod slurm;
mod source;
mod starter;
mod untold;
mod written;

pub(crate) use command_line::{INPUT, PROGRESS, lef_name};
pub(crate) use file::{Experiment, shipped_programs};
pub(crate) use function::OWN_SECONDS;
pub(crate) use matrix::{Configuration, Matrix};
pub(crate) use reading::reading_table;
pub(crate) use resolve::{has_two_terms, odd_pads};
pub(crate) use sbatch::minutes as slurm_minutes;
pub(crate) use schema::schema;
pub(crate) use slurm::SlurmSettings;
pub(crate) use starter::starter;

/// Whether `name` is `pattern` itself, or fits it as a glob.
pub(crate) fn fits(pattern: &str, name: &str) -> bool {
    pattern == name || glob::Pattern::new(pattern).is_ok_and(|glob| glob.matches(name))
}
