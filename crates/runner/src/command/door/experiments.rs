//! The door to the commands that work on experiments and their results.

use std::path::PathBuf;

use floorlab_engine::search::Registry;
use serde_json::Value;

use super::keywords::{Keywords, parse};
use crate::command::run::{Job, cell_rows};
use crate::command::{compare, report};
use crate::system::error::{Error, Result};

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

/// `floorlab run`. `text` stands in for the content of the file at `path`, which need not exist.
pub fn run(
    path: &str,
    text: Option<&str>,
    keywords: &Keywords,
    registry: &Registry,
) -> Result<Ran> {
    let job = Job::new(parse(&[path], keywords)?, text)?;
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
