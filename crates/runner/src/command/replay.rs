//! `floorlab replay`.

use crate::error::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_args: Args, _registry: &floorlab_engine::search::Registry) -> Result<()> {
    Err(Error::input("this subcommand is not built yet"))
}
