//! `floorlab reproduce`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use clap::builder::{PossibleValue, PossibleValuesParser};
use floorlab_engine::search::Registry;

use super::output::Force;
use crate::execute::Options;
use crate::store::Consent;
use crate::study::{Context, STUDIES, Study, TABLES};
use crate::system::error::{Error, Result};
use crate::system::interrupt;

/// Make the papers' tables, with our figures beside the published ones
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab reproduce
  floorlab reproduce table3 --quick
  floorlab reproduce --studies

The benchmarks come from FLOORLAB_DATA, the cache or a download. Without them, generated \
circuits stand in. With PARQUET set to its binary, Table III gets a column for Parquet.")]
pub(super) struct Args {
    /// What to make [default: every paper's table]
    #[arg(value_name = "NAME", value_parser = names())]
    names: Vec<String>,
    /// Use a small budget, and mark the tables as such
    #[arg(long)]
    quick: bool,
    /// Make the longer studies, which are no paper's tables
    #[arg(long)]
    studies: bool,
    /// The folder for the tables and their runs; --quick uses DIR/quick
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
    #[command(flatten)]
    force: Force,
    /// Keep the runs that another build of floorlab made, instead of repeating them
    #[arg(long)]
    reuse: bool,
    /// How many runs go on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

fn names() -> PossibleValuesParser {
    let value = |study: &Study| PossibleValue::new(study.name).help(study.description);
    PossibleValuesParser::new(TABLES.iter().chain(STUDIES).map(value))
}

impl Args {
    fn chosen(&self) -> impl Iterator<Item = &'static Study> {
        let sets = [(TABLES, self.names.is_empty() && !self.studies), (STUDIES, self.studies)];
        sets.into_iter().flat_map(move |(set, all)| {
            set.iter().filter(move |study| all || self.names.iter().any(|name| name == study.name))
        })
    }
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
    rayon::ThreadPoolBuilder::new().num_threads(jobs).build_global().map_err(Error::failure)?;
    // A small budget's files must never be taken for, or replace, the real ones.
    let out = if args.quick { args.out.join("quick") } else { args.out.clone() };
    let claims = args.chosen().map(|study| study.claim(&out, args.force.force));
    let claims = claims.collect::<Result<Vec<_>>>()?;
    let consent = if args.force.force { Consent::Force } else { Consent::None };
    let mut options =
        Options { jobs: Some(jobs), reuse: args.reuse, consent, ..Options::default() };
    let mut failed = vec![];
    for (study, files) in args.chosen().zip(claims) {
        let start = Instant::now();
        let mut context =
            Context { registry, quick: args.quick, out: &out, options: &mut options, files };
        match (study.run)(&mut context).and_then(|()| context.files.remove_stale()) {
            _ if interrupt::requested() => {
                return Err(Error::failure("interrupted; the same command resumes"));
            }
            Ok(()) => {
                tracing::info!("{} took {:.1} s\n", study.name, start.elapsed().as_secs_f64())
            }
            Err(Error::Failure(cause)) => {
                tracing::error!("{}: {cause}", study.name);
                failed.push(study.name);
            }
            Err(bad_input) => return Err(bad_input),
        }
    }
    tracing::info!("The tables are in {} as CSV, Markdown and LaTeX", out.display());
    if failed.is_empty() {
        Ok(())
    } else {
        Err(Error::failure(format!("{} failed", failed.join(", "))))
    }
}
