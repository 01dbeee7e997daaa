//! The arguments of the subcommands that take someone's placement.

use std::path::PathBuf;

use floorlab_engine::check::DEFAULT_TOLERANCE;

#[derive(clap::Args)]
pub(super) struct PlacementArgs {
    /// A catalogue name, a file, or a Bookshelf path without its extension
    pub(super) benchmark: String,
    /// A Bookshelf .pl file, from floorlab or from another program
    pub(super) placement: PathBuf,
    /// The rounding allowed in its numbers, as a share of the root of the block area
    #[arg(long, value_name = "T", default_value_t = DEFAULT_TOLERANCE, value_parser = tolerance)]
    pub(super) tolerance: f64,
    /// Let a block's DIMS win over an orientation that contradicts them
    #[arg(long)]
    pub(super) trust_dims: bool,
}

fn tolerance(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..1.0).contains(share))
        .ok_or("expected at least 0 and less than 1")
}
