//! The door to the commands that work on experiments and their results.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use floorlab_engine::search::Registry;
use serde_json::Value;

use super::keywords::{Keywords, parse};
use crate::catalog;
use crate::command::run::{Job, cell_rows};
use crate::command::{compare, report};
use crate::system::embedding::Guest;
use crate::system::error::{Error, Result};
use crate::system::interrupt;

/// What `run` leaves.
#[derive(Debug, Clone)]
pub enum Ran {
    /// The cells of a dry run, below a row of headings.
    Cells(Vec<Vec<String>>),
    /// A results folder.
    Folder {
        /// Where it is.
        path: PathBuf,
        /// How many runs failed or were lost, as a sentence, if any did.
        failure: Option<String>,
    },
}

/// An experiment to run.
#[derive(Debug, Clone)]
pub struct Experiment {
    /// Its file. Messages name it, and relative paths start at its folder.
    pub path: String,
    /// What stands in for the content of that file, which then need not exist.
    pub text: Option<String>,
    /// Further tables, in TOML.
    pub added: String,
    /// The solvers of the registry that are not floorlab's own.
    pub guests: Vec<Guest>,
}

/// `floorlab run`. Setting `stop` ends it as Ctrl-C does.
pub fn run(
    experiment: Experiment,
    keywords: &Keywords,
    registry: &Registry,
    stop: &Arc<AtomicBool>,
) -> Result<Ran> {
    interrupt::obey(stop.clone());
    catalog::try_the_server_again();
    let mut job = Job::new(parse(&[&experiment.path], keywords)?, experiment.text.as_deref())?;
    job.options.guests = experiment.guests;
    if !experiment.added.is_empty() {
        job.text += &format!("\n{}", experiment.added);
    }
    if job.is_dry {
        return job.plan(registry).map(|plan| Ran::Cells(cell_rows(&plan).collect()));
    }
    let failure = job.verdict(&job.work(registry)?).err().map(|it| it.to_string());
    Ok(Ran::Folder { path: job.folder, failure })
}

/// `floorlab report`. Gives the page, and the tables that the command prints.
pub fn report(folders: &[&str], keywords: &Keywords) -> Result<(PathBuf, Vec<String>)> {
    let args = parse(folders, keywords)?;
    // The threads of the global pool would be missing after the caller forks.
    let pool = rayon::ThreadPoolBuilder::new().stack_size(8 << 20).build();
    pool.map_err(Error::failure)?.install(|| report::work(args))
}

/// `floorlab compare`. Gives what `--json` prints, and the text. A gate that fails is no error.
pub fn compare(folders: [&str; 2], keywords: &Keywords) -> Result<(Value, String)> {
    let (comparison, claim) = compare::work(&parse(&folders, keywords)?)?;
    claim.write(|_| comparison.markdown())?;
    Ok((comparison.json(), comparison.to_string()))
}
