//! The arguments of the subcommands that take someone's placement.

use std::path::PathBuf;

use floorlab_engine::check::DEFAULT_TOLERANCE;
use floorlab_engine::circuit::{Floorplan, Instance};

use crate::placement::load_placement;
use crate::system::error::Result;
use crate::system::number;

#[derive(clap::Args)]
pub(super) struct PlacementArgs {
    /// A catalogue name, a file, or a Bookshelf path without its extension
    pub(super) benchmark: String,
    /// A Bookshelf .pl file, a .csv or .json file, or a design's placed DEF, from floorlab or from another program
    pub(super) placement: PathBuf,
    #[command(flatten)]
    pub(super) leniency: Leniency,
}

/// What another program's output may get away with.
#[derive(clap::Args)]
pub(super) struct Leniency {
    /// The rounding allowed in the placement, as a share of the root of the block area
    #[arg(long, value_name = "T", default_value_t = DEFAULT_TOLERANCE, value_parser = number::share)]
    pub(super) tolerance: f64,
    /// Let a block's DIMS win over an orientation that contradicts them
    #[arg(long)]
    pub(super) trust_dims: bool,
}

impl PlacementArgs {
    /// The floorplan, not yet checked.
    pub(super) fn load(&self, instance: &Instance) -> Result<Floorplan> {
        load_placement(&self.placement, instance, self.leniency.trust_dims)
    }
}
