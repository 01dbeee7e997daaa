//! The command line: one file per subcommand.

mod answer;
mod compare;
mod completions;
mod conventions;
mod convert;
mod design;
mod design_files;
pub mod door;
mod figures;
mod improve;
mod info;
mod init;
mod inspect;
mod list;
mod merge;
mod output;
mod placement;
mod replay;
mod report;
mod reproduce;
mod run;
mod schema;
mod size;
mod snapping;
mod solve;
mod subject;
mod tree;
mod verify;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
use floorlab_engine::search::Registry;
use tracing::Level;

use crate::system::console;
use crate::system::error::Result;

const AFTER_HELP: &str = "Examples:
  floorlab solve synthetic-50 --out plan.svg
  floorlab init --benchmark chip.csv
  floorlab run experiment.toml
  floorlab report out/experiment
  floorlab reproduce

Environment:
  FLOORLAB_DATA     A folder of benchmarks, searched before the cache
  FLOORLAB_CACHE    Where downloads are kept
  FLOORLAB_MIRROR   An address to download from instead
  FLOORLAB_OFFLINE  1 forbids downloading
  FLOORLAB_VECTORS  The widest vector instructions to use: avx2, baseline or off
  NO_COLOR          Turns colour off
  PARQUET           Parquet's binary

Exit status: 0 success; 1 a failed run, an illegal placement or a regression; 2 bad usage or input.";

/// Places a chip's blocks, and compares the representations that do so.
#[derive(Parser)]
#[command(name = "floorlab", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    /// Log each run as well
    #[arg(short, long, global = true, display_order = 1000, conflicts_with = "quiet")]
    verbose: bool,
    /// Log only warnings and errors
    #[arg(short, long, global = true, display_order = 1000)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Init(init::Args),
    Run(run::Args),
    Report(report::Args),
    Compare(compare::Args),
    Reproduce(reproduce::Args),
    Replay(replay::Args),
    Merge(merge::Args),
    Verify(verify::Args),
    Improve(improve::Args),
    Size(size::Args),
    Tree(tree::Args),
    Inspect(inspect::Args),
    Info(info::Args),
    Convert(convert::Args),
    List(list::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

pub(crate) fn run(words: impl Iterator<Item = OsString>, registry: &Registry) -> Result<()> {
    let line = CommandLine::parse_from(words);
    console::start_logging(match (line.verbose, line.quiet) {
        (true, _) => Level::DEBUG,
        (_, true) => Level::WARN,
        _ => Level::INFO,
    });
    match line.command {
        Command::Solve(args) => solve::run(args, registry),
        Command::Init(args) => init::run(args, registry),
        Command::Run(args) => run::run(args, registry),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Reproduce(args) => reproduce::run(args, registry),
        Command::Replay(args) => replay::run(args, registry),
        Command::Merge(args) => merge::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Improve(args) => improve::run(args),
        Command::Size(args) => size::run(args, registry),
        Command::Tree(args) => tree::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Info(args) => info::run(args),
        Command::Convert(args) => convert::run(args),
        Command::List(args) => list::run(args, registry),
        Command::Schema(args) => schema::run(args, registry),
        Command::Completions(args) => completions::run(args, registry),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_help_page_has_examples_that_parse() {
        let top = CommandLine::command();
        for command in top.get_subcommands().chain([&top]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<_> =
                help.lines().filter(|it| it.starts_with("  floorlab ")).collect();
            assert!(!examples.is_empty(), "`{}` has no example", command.get_name());
            for example in examples {
                let words = example.split_whitespace().take_while(|word| *word != ">");
                if let Err(error) = CommandLine::try_parse_from(words) {
                    panic!("{example}: {error}");
                }
            }
        }
    }
}
