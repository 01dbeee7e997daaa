//! Turns the name of a benchmark into a circuit.
//!
//! A name may be in the catalogue of standard circuits (`entry`, `supply`), name a generated
//! circuit (`generated`), or be a path (`disk`). A built-in name wins over a file of the same name.

mod contest;
mod design;
mod disk;
mod download;
mod entry;
mod generated;
mod read_as;
mod supply;

use std::path::Path;
use std::sync::Arc;

use floorlab_engine::check::Contest;
use floorlab_engine::circuit::Circuit;
use floorlab_engine::design::Design;
use floorlab_engine::format::{self, Diagnostic, Folder, Options};
use floorlab_engine::nearest;

pub(crate) use contest::Scores;
pub(crate) use design::{DesignAs, DesignFiles, is_def, open as open_design};
pub(crate) use disk::{is_case, readers, stem};
pub(crate) use download::try_the_server_again;
pub(crate) use entry::{Entry, entries, entry, suite};
pub(crate) use generated::{FAMILIES, OVER_OPTIMUM, over_optimum, stand_ins};
pub(crate) use read_as::ReadAs;

use crate::system::error::{Error, Result};
use crate::system::files;

/// A circuit as read.
pub(crate) struct Benchmark {
    /// What tables call it.
    pub(crate) name: String,
    pub(crate) circuit: Circuit,
    /// The format that it was in, or `generated`.
    pub(crate) format: &'static str,
    /// The paths that it was read from.
    pub(crate) files: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// What scores it, if it is a FloorSet case.
    pub(crate) contest: Option<Contest>,
    /// The design that it stands for, if it comes from LEF and DEF.
    pub(crate) design: Option<(Arc<Design>, DesignFiles)>,
}

/// Reads a catalogue name, a generator's name, a file, a FloorSet case's folder, or a Bookshelf
/// path without its extension. A relative path starts at `base`. Warnings are logged.
pub(crate) fn load(benchmark: &str, base: &Path, read_as: &ReadAs) -> Result<Benchmark> {
    let loaded = find(benchmark, base, read_as)?;
    loaded.files.iter().for_each(|file| files::note_input(Path::new(file)));
    for warning in &loaded.warnings {
        tracing::warn!("{warning}");
    }
    Ok(loaded)
}

fn find(benchmark: &str, base: &Path, read_as: &ReadAs) -> Result<Benchmark> {
    let named = match entry(benchmark) {
        Some(entry) => {
            Some(supply::load(entry).map(|it| Benchmark { name: benchmark.into(), ..it }))
        }
        None => generated::load(benchmark),
    };
    match (named, disk::locate(&base.join(benchmark), base, read_as)) {
        (Some(_), _) if *read_as != ReadAs::default() => Err(Error::input(format!(
            "`{benchmark}` is a built-in name, and `format`, `nets`, `sheet`, `lef` and the like are for files"
        ))),
        (Some(named), Ok(Some(file))) => {
            let hint = format!(
                "`{benchmark}` is a built-in name; for {}, write `./{benchmark}`",
                file.display()
            );
            let mut named = named.map_err(|cause| Error::input(format!("{cause}\n{hint}")))?;
            named.warnings.push(hint);
            Ok(named)
        }
        (Some(named), _) => named,
        (None, file) => {
            disk::load(&file?.ok_or_else(|| not_found(benchmark, base))?, base, read_as)
        }
    }
}

/// Reads the file `name` of `folder`, which lies at `path`.
fn read(name: &str, folder: &dyn Folder, path: &Path, options: &Options) -> Result<Benchmark> {
    let in_full = |name: &str| path.join(name).display().to_string();
    let describe = |mut found: Diagnostic| {
        found.file = in_full(&found.file);
        found.to_string()
    };
    let reading =
        format::read_with(name, folder, options).map_err(|error| Error::Input(describe(error)))?;
    Ok(Benchmark {
        name: disk::stem(name).to_owned(),
        circuit: reading.circuit,
        format: reading.format.name(),
        files: reading.files.iter().map(|name| in_full(name)).collect(),
        warnings: reading.warnings.into_iter().map(describe).collect(),
        contest: reading.contest,
        design: None,
    })
}

fn not_found(benchmark: &str, base: &Path) -> Error {
    if let Some(members) = suite(benchmark) {
        let names = match members[..] {
            [first, .., last] if members.len() > 20 => format!("{first} to {last}"),
            _ => members.join(", "),
        };
        return Error::input(format!("`{benchmark}` is a suite; name one of {names}"));
    }
    let path = base.join(benchmark);
    if path.read_dir().into_iter().flatten().flatten().any(|inner| is_case(&inner.path())) {
        return Error::input(format!(
            "{} holds FloorSet cases; name the folder of one, or in an experiment `{}`",
            path.display(),
            Path::new(benchmark).join("*").display()
        ));
    }
    let generated = FAMILIES.map(|(family, _)| format!("{family}-100"));
    let names =
        entries().iter().map(|entry| entry.name).chain(generated.iter().map(String::as_str));
    let names = names.chain(stand_ins().map(|(name, _)| name));
    let hint = match nearest(benchmark, names) {
        Some(near) if !benchmark.contains(['/', '.']) => format!("did you mean `{near}`?"),
        _ => "`floorlab list benchmarks` shows the names".to_owned(),
    };
    Error::input(format!("unknown benchmark `{benchmark}`, and no file {}; {hint}", path.display()))
}
