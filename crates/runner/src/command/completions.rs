//! `floorlab completions`.

use std::path::Path;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use floorlab_engine::circuit::{PadRule, PinRule};
use floorlab_engine::cost::Objective;
use floorlab_engine::search::Registry;

use super::CommandLine;
use crate::system::console;
use crate::system::error::Result;

/// Print a shell's script for completing commands, flags and names
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab completions bash > ~/.local/share/bash-completion/completions/floorlab
  floorlab completions zsh > ~/.zfunc/_floorlab
  floorlab completions fish > ~/.config/fish/completions/floorlab.fish")]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let offer = |command: Command| command.mut_args(|flag| with_names(flag, registry));
    let mut command = CommandLine::command().mut_subcommands(offer);
    // A program that adds a representation has a name of its own.
    let path = std::env::args_os().next().unwrap_or_default();
    let program = Path::new(&path).file_name().map_or("floorlab".into(), |it| it.to_string_lossy());
    // The generator panics if it cannot write, as on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, program, &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end());
    Ok(())
}

/// These flags are parsed by the engine, for its hints, so clap does not know their values.
fn with_names(flag: Arg, registry: &Registry) -> Arg {
    let names: Vec<&str> = match flag.get_long() {
        _ if !flag.get_possible_values().is_empty() => return flag,
        Some("representation") => registry.solvers().map(|it| it.name()).collect(),
        Some("sizer") => registry.sizers().map(|it| it.name()).collect(),
        Some("objective") => Objective::ALL.iter().map(|it| it.name()).collect(),
        Some("pads") => PadRule::ALL.iter().map(|it| it.name()).collect(),
        Some("pins") => PinRule::ALL.iter().map(|it| it.name()).collect(),
        _ => return flag,
    };
    flag.value_parser(PossibleValuesParser::new(names.into_iter().map(str::to_owned)))
}
