//! `floorlab completions`.

use std::path::Path;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use floorlab_engine::search::Registry;

use super::CommandLine;
use crate::setting::{self, Setting};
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
    let settings = setting::all(registry, Vec::new());
    let offer = |command: Command| command.mut_args(|flag| with_names(flag, &settings));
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

/// Tells clap the names that a setting's flag takes. It does not know them otherwise, since the
/// setting parses its own values.
fn with_names(flag: Arg, settings: &[Setting]) -> Arg {
    let is_its =
        |it: &&Setting| it.table != setting::PARAMETERS && flag.get_long() == Some(it.name);
    let names = settings.iter().find(is_its).map(|it| it.form.names()).unwrap_or_default();
    if names.is_empty() || !flag.get_possible_values().is_empty() {
        return flag;
    }
    flag.value_parser(PossibleValuesParser::new(names.into_iter().map(str::to_owned)))
}
