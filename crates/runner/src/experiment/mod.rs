//! From an experiment file to validated cells. Whatever can be refused is refused here, with the
//! file and the line, before anything runs.

mod benchmarks;
mod choice;
mod column;
mod command_line;
mod file;
mod matrix;
mod program;
mod resolve;
mod sbatch;
mod schema;
mod seeds;
mod setting;
mod slurm;
mod source;
mod starter;

pub(crate) use command_line::INPUT;
pub(crate) use file::Experiment;
pub(crate) use matrix::{Configuration, Matrix};
pub(crate) use program::shipped_programs;
pub(crate) use resolve::{has_two_terms, odd_pads};
pub(crate) use sbatch::minutes as slurm_minutes;
pub(crate) use schema::schema;
pub(crate) use slurm::SlurmSettings;
pub(crate) use starter::starter;

/// Whether `name` is `pattern` itself, or fits it as a glob.
pub(crate) fn fits(pattern: &str, name: &str) -> bool {
    pattern == name || glob::Pattern::new(pattern).is_ok_and(|glob| glob.matches(name))
}
