//! `floorlab schema`.

use floorlab_engine::search::Registry;

use crate::experiment;
use crate::system::console;
use crate::system::error::Result;

/// Print the JSON schema of experiment files, for editors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab schema > schema.json")]
pub(super) struct Args {}

pub(super) fn run(_args: Args, registry: &Registry) -> Result<()> {
    console::print(format!("{:#}", experiment::schema(registry)?));
    Ok(())
}
