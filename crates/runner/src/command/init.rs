//! `floorlab init`.

use std::path::{Path, PathBuf};

use floorlab_engine::search::Registry;

use super::output::Force;
use crate::system::error::{Error, Result};
use crate::system::output::Kind;
use crate::system::{console, files};
use crate::{catalog, experiment};

/// Write a commented experiment file to start from
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab init
  floorlab init study.toml --benchmark chip.csv")]
pub(super) struct Args {
    /// The file to write, or a folder for experiment.toml
    #[arg(default_value = DEFAULT_NAME)]
    file: PathBuf,
    /// The circuit that the experiment is fitted to: a catalogue name or a file
    #[arg(short, long, default_value = "synthetic-30")]
    benchmark: String,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    read_as: catalog::ReadAs,
}

const DEFAULT_NAME: &str = "experiment.toml";

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let is_folder = args.file.is_dir() || args.file.extension().is_none();
    let path = if is_folder { args.file.join(DEFAULT_NAME) } else { args.file };
    let shown = path.display();
    if !files::has_extension(&path, "toml") {
        return Err(Error::input(format!(
            "an experiment's name ends in .toml; if {shown} is your circuit, write `--benchmark {shown}`"
        )));
    }
    let benchmark = catalog::load(&args.benchmark, Path::new(""), &args.read_as)?;
    // Not even --force helps here: the experiment would name itself as its circuit.
    if files::is_input(&path) {
        return Err(Error::input(format!("{shown} is part of the input; choose another name")));
    }
    let is_named = benchmark.files.is_empty() || catalog::entry(&args.benchmark).is_some();
    let listed = if is_named { args.benchmark } else { seen_from(&path, &args.benchmark)? };
    let mut read_as = args.read_as.clone();
    if let Some(nets) = args.read_as.file_of_nets() {
        read_as.nets = Some(seen_from(&path, &nets.to_string_lossy())?.into());
    }
    for lef in &mut read_as.design.lef {
        *lef = seen_from(&path, &lef.to_string_lossy())?.into();
    }
    let text = experiment::starter(&listed, benchmark.circuit, registry)?
        + &experiment::reading_table(&listed, &read_as);
    args.force.claim_one(Some(&path), Kind::Experiment)?.write(|_| text.clone())?;
    console::print(&shown);
    tracing::info!("Edit it, then: floorlab run {shown}");
    Ok(())
}

/// The path `circuit` as the file `experiment` must give it, whose paths start at its folder.
fn seen_from(experiment: &Path, circuit: &str) -> Result<String> {
    let folder = experiment.parent().filter(|folder| !folder.as_os_str().is_empty());
    let (Some(folder), true) = (folder, Path::new(circuit).is_relative()) else {
        return Ok(circuit.to_owned());
    };
    // Links are resolved, since `..` leaves the real folder.
    let real = |path: &Path| {
        files::real_path(path).map_err(|cause| Error::input(files::unwritable(experiment, cause)))
    };
    let (folder, circuit) = (real(folder)?, real(Path::new("."))?.join(circuit));
    let path = pathdiff::diff_paths(&circuit, folder).unwrap_or(circuit);
    // A bare name could be taken for one of the catalogue.
    let path = if path.iter().count() == 1 { Path::new(".").join(path) } else { path };
    Ok(path.to_string_lossy().into_owned())
}
