//! `floorlab list`.

use floorlab_engine::cost::Objective;
use floorlab_engine::format::limits;
use floorlab_engine::search::{Registry, Solver};

use crate::system::console;
use crate::system::error::Result;
use crate::{catalog, experiment, setting};

/// List the names that commands and experiment files take
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab list representations
  floorlab list benchmarks")]
pub(super) struct Args {
    /// What to list
    kind: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The representations, and the other solvers
    Representations,
    /// What can be minimised
    Objectives,
    /// The ways to shape soft blocks
    Sizers,
    /// The catalogue and the generated circuits
    Benchmarks,
    /// The solvers' parameters
    Parameters,
    /// The outside programs that have a built-in entry
    Programs,
}

/// Prints a line each, with the name first and no heading, so that scripts can cut it out.
pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let line = |name: &str, text: &str| (name.to_owned(), text.to_owned());
    let lines: Vec<(String, String)> = match args.kind {
        Kind::Representations => {
            registry.solvers().map(|it| line(it.name(), &solver(it))).collect()
        }
        Kind::Objectives => {
            Objective::ALL.iter().map(|it| line(it.name(), it.description())).collect()
        }
        Kind::Sizers => registry.sizers().map(|it| line(it.name(), it.description())).collect(),
        Kind::Benchmarks => benchmarks(),
        Kind::Parameters => {
            let parameters = setting::parameters(registry).into_iter();
            parameters.map(|it| line(it.name, &it.description())).collect()
        }
        Kind::Programs => experiment::shipped_programs()?
            .into_iter()
            .map(|it| (it.name, it.description))
            .collect(),
    };
    let width = lines.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    lines.iter().for_each(|(name, text)| console::print(format!("{name:width$}  {text}")));
    Ok(())
}

/// A solver's description, and how what it takes differs from what most solvers take.
fn solver(solver: &dyn Solver) -> String {
    let support = solver.support();
    let limit = format!("at most {} blocks", support.max_blocks);
    let remarks = [
        (support.polygons, "takes rectilinear blocks"),
        (support.start, "starts from a placement"),
        (!support.soft, "no soft blocks"),
        (!support.wirelength, "no wirelength"),
        (!support.geometry, "needs wirelength"),
        (support.max_blocks < limits::BLOCKS, &limit),
    ];
    let remarks: Vec<&str> = remarks.iter().filter(|it| it.0).map(|it| it.1).collect();
    match remarks.is_empty() {
        true => solver.description().to_owned(),
        false => format!("{} [{}]", solver.description(), remarks.join(", ")),
    }
}

fn benchmarks() -> Vec<(String, String)> {
    let named = catalog::entries().iter().map(|entry| {
        let state = if entry.is_on_disk() { "on disk" } else { "downloaded on first use" };
        (entry.name.to_owned(), format!("suite {}, {} blocks, {state}", entry.suite, entry.blocks))
    });
    let generated =
        catalog::FAMILIES.map(|(family, text)| (format!("{family}-N"), text.to_owned()));
    let stand_ins = catalog::stand_ins().map(|(name, text)| (name.to_owned(), text));
    named.chain(generated).chain(stand_ins).collect()
}
