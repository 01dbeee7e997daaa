//! The flags of the subcommands that end with a floorplan and its figures.

use std::path::{Path, PathBuf};

use floorlab_engine::circuit::{Floorplan, Instance};
use floorlab_engine::format::pl;

use crate::report::Drawing;
use crate::system::error::{Error, Result};
use crate::system::files::{self, has_extension};

#[derive(clap::Args)]
pub(super) struct OutputFlags {
    /// Save the floorplan as FILE.pl or draw it as FILE.svg; may be repeated
    #[arg(short = 'o', long = "out", value_name = "FILE", value_parser = placement_or_drawing)]
    pub(super) files: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

fn placement_or_drawing(text: &str) -> std::result::Result<PathBuf, &'static str> {
    let is_known = ["pl", "svg"].iter().any(|known| has_extension(Path::new(text), known));
    if is_known { Ok(text.into()) } else { Err("the name must end in .pl or .svg") }
}

impl OutputFlags {
    /// To be called before the work that would be lost.
    pub(super) fn check_writable(&self) -> Result<()> {
        self.files.iter().try_for_each(|path| files::check_writable(path))
    }

    pub(super) fn save(&self, instance: &Instance, floorplan: &Floorplan) -> Result<()> {
        self.files.iter().try_for_each(|path| {
            let text = if has_extension(path, "svg") {
                Drawing::new(instance, floorplan).to_string()
            } else {
                pl::write(instance.circuit(), floorplan)
            };
            files::write_named(path, text)
        })
    }
}

/// Refuses an `--out` that has another extension or cannot be written.
pub(super) fn check_out(out: Option<&Path>, extension: &str) -> Result<()> {
    match out {
        Some(out) if has_extension(out, extension) => files::check_writable(out),
        Some(out) => Err(Error::input(format!("--out {} must end in .{extension}", out.display()))),
        None => Ok(()),
    }
}
