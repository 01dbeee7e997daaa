//! `floorlab replay`.

use std::path::PathBuf;

use floorlab_engine::format::pl;
use floorlab_engine::search::Registry;

use super::figures::Figures;
use super::output::{Force, kind_of, placement_file};
use crate::catalog::Scores;
use crate::execute::{Builds, Runner};
use crate::placement::notation;
use crate::store::{DESCRIPTION, Record, Store, describe};
use crate::system::error::{Error, Result};
use crate::system::output::unsealed;
use crate::system::{interrupt, vectors};

/// Run one row of runs.csv again, from its record and stored circuit, and compare the two
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab replay out/study 17 --out again.pl")]
pub(super) struct Args {
    /// The results folder; it is not changed
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The row's number, from 1 below the header, or its `cell`
    row: String,
    /// Write the placement to this .pl, .csv or .json file
    #[arg(short, long, value_name = "FILE", value_parser = placement_file)]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let store = Store::open(&args.folder)?;
    let stored = find(&store, &args.row)?;
    let claim = args.force.claim(args.out.iter().map(|it| (it.clone(), kind_of(it))).collect())?;
    let program = stored.setup.program.as_ref();
    if let Some(program) = program {
        tracing::info!("running {} {}", program.executable.display(), program.arguments.join(" "));
        // It has a process group of its own, which Ctrl-C does not reach by itself.
        interrupt::catch();
    }
    let budget = &stored.setup.budget;
    if budget.matched.is_none() && Builds::default().of(program)? != stored.build {
        tracing::warn!("another build made this row");
    }
    let logs = tempfile::tempdir().map_err(Error::failure)?;
    let runner = Runner { registry, vectors: vectors::allowed()?, logs: logs.path() };
    let Record { benchmark, variant, setup, seed, circuit_hash, .. } = stored.clone();
    let mut again = Record { benchmark, variant, setup, seed, circuit_hash, ..Record::default() };
    let hash = &stored.circuit_hash;
    let circuit = store.circuit(hash)?;
    let placement = runner.run(&mut again, &circuit, store.contest(hash)?.as_ref());
    if interrupt::requested() {
        return Err(Error::failure("interrupted"));
    }
    if let Some(log) = again.log.as_ref().and_then(|it| std::fs::read(logs.path().join(it)).ok()) {
        tracing::debug!("{}", String::from_utf8_lossy(&log));
    }
    let saved =
        stored.placement.as_ref().map(|name| std::fs::read_to_string(args.folder.join(name)));
    let is_same = (again.status, again.cost) == (stored.status, stored.cost)
        && saved.and_then(std::io::Result::ok).map(|text| unsealed(&text)) == placement;
    show(&again, &stored, is_same).print(args.json);
    if let Some(placement) = &placement {
        let floorplan =
            pl::read("the placement", placement, &circuit).map_err(Error::failure)?.partial;
        claim.write(|path| notation(path).write(&circuit, &floorplan))?;
    }
    match again.reason {
        Some(reason) => Err(Error::Failure(reason)),
        // A budget in seconds buys other moves each time.
        None if is_same || budget.seconds.is_some() => Ok(()),
        None => Err(Error::failure("the result differs from the stored one")),
    }
}

fn find(store: &Store, row: &str) -> Result<Record> {
    let mut rows = 0;
    for record in store.stream()? {
        let record = record?;
        rows += 1;
        if row.parse() == Ok(rows) || record.cell == row {
            return Ok(record);
        }
    }
    let folder = store.folder().display();
    Err(Error::input(format!("{folder} has no row `{row}`; give a `cell`, or 1 to {rows}")))
}

fn show(again: &Record, stored: &Record, is_same: bool) -> Figures {
    let mut figures = Figures::default();
    for (name, value) in describe(again).into_iter().take(DESCRIPTION.len()) {
        figures.add(name, value);
    }
    figures.add("seed", again.seed).add("status", again.status.name());
    if let Some(metrics) = &again.metrics {
        figures.add_metrics(metrics);
    }
    figures.add("cost", again.cost).add("moves", again.moves).add("cpu_s", again.cpu_s);
    if let Some(&cost) = again.counters.get(Scores::COST) {
        figures.add(Scores::COST, cost);
    }
    figures.add("stored_cost", stored.cost).add("same", is_same);
    figures
}
