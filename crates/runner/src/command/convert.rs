//! `floorlab convert`.

use std::path::{Path, PathBuf};

use floorlab_engine::circuit::Shape;
use floorlab_engine::format::{Written, bookshelf, toml};

use super::output::Force;
use crate::catalog::{self, Benchmark};
use crate::system::console;
use crate::system::error::{Error, Result};
use crate::system::files::read_bytes;
use crate::system::output::Kind;

/// Write a circuit as floorlab's TOML, or as Bookshelf that Parquet accepts
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab convert chip.csv chip.toml
  floorlab convert synthetic-100 circuit.blocks")]
pub(super) struct Args {
    /// A catalogue name, a file, or a Bookshelf path without its extension
    benchmark: String,
    /// NAME.toml, or NAME.blocks for NAME.blocks, .nets, .pl and .wts
    #[arg(required_unless_present = "out")]
    target: Option<PathBuf>,
    /// The same as TARGET
    #[arg(short, long, value_name = "TARGET", conflicts_with = "target")]
    out: Option<PathBuf>,
    /// The format, where TARGET's extension does not tell it [default: bookshelf]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    read_as: catalog::ReadAs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Target {
    Toml,
    Bookshelf,
}

pub(super) fn run(args: Args) -> Result<()> {
    let benchmark = catalog::load(&args.benchmark, Path::new(""), &args.read_as)?;
    work(&args, &benchmark)?.iter().for_each(|path| console::print(path.display()));
    Ok(())
}

/// Writes the files, and gives their paths.
pub(super) fn work(args: &Args, benchmark: &Benchmark) -> Result<Vec<PathBuf>> {
    let path = args.target.clone().or(args.out.clone()).unwrap_or_default();
    let (target, base) = destination(&path, args.to)?;
    let Benchmark { name, circuit, .. } = benchmark;
    let is_folder = base.is_dir() || base.as_os_str().as_encoded_bytes().ends_with(b"/");
    let base = if is_folder && base == path { base.join(name) } else { base };
    let (files, losses) = match target {
        Target::Toml => (vec![("toml", toml::write(circuit))], Vec::new()),
        Target::Bookshelf => {
            let Written { files, losses, unsaid, .. } = bookshelf::write(circuit);
            if !unsaid.is_empty() {
                return Err(Error::input(format!("in Bookshelf {}; convert to .toml", losses[0])));
            }
            (files, losses)
        }
    };
    let files: Vec<_> = (files.into_iter())
        .map(|(extension, text)| (base.with_added_extension(extension), text))
        .collect();
    // Where the files have this very text, there is nothing to replace, whoever wrote them.
    let is_there = files.iter().all(|(path, text)| {
        path.is_file() && read_bytes(path).is_ok_and(|old| old == text.as_bytes())
    });
    let wanted = files.iter().filter(|_| !is_there).map(|(path, _)| (path.clone(), Kind::Circuit));
    let claim = args.force.claim(wanted.collect())?;
    for loss in losses {
        tracing::warn!("in Bookshelf {loss}");
    }
    let is_polygon = |shape: &Shape| matches!(shape, Shape::Rectilinear(_));
    if target == Target::Bookshelf && circuit.blocks.iter().any(|block| is_polygon(&block.shape)) {
        tracing::warn!("Bookshelf holds the polygons, but Parquet reads only rectangles");
    }
    let text = |path: &Path| files.iter().find(|file| file.0 == path).map(|file| file.1.clone());
    claim.write(|path| text(path).unwrap_or_default())?;
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

/// The format to write, and the path that its extensions are added to.
fn destination(path: &Path, asked: Option<Target>) -> Result<(Target, PathBuf)> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let named = match extension.as_str() {
        "toml" => Target::Toml,
        "blocks" => Target::Bookshelf,
        "" => return Ok((asked.unwrap_or(Target::Bookshelf), path.to_owned())),
        _ => {
            let advice = "name a .toml or a .blocks file, or give --to";
            let unknown = || Error::input(format!("cannot write .{extension}; {advice}"));
            return Ok((asked.ok_or_else(unknown)?, path.to_owned()));
        }
    };
    if asked.is_some_and(|asked| asked != named) {
        return Err(Error::input(format!("--to contradicts the extension of {}", path.display())));
    }
    Ok((named, path.with_extension("")))
}
