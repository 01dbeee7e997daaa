//! Circuits on disk.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use floorlab_engine::format::Folder;

use super::{Benchmark, ReadAs};
use crate::system::error::{Error, Result};
use crate::system::files::{has_extension, read_bytes};

/// What a path without an extension may stand for. The first three groups are Bookshelf's, and of
/// those the first that has a file counts.
const EXTENSIONS: [&[&str]; 4] = [
    &["blocks"],
    &["aux"],
    &["hardblocks", "softblocks", "block", "nodes"],
    &["yal", "desc", "flp", "csv", "toml", "xlsx", "ods", "xls", "def"],
];

/// The file that a FloorSet case's folder stands for.
const FLOORSET: &str = "litedata_1.pth";

pub(super) struct Disk<'a>(pub(super) &'a Path);

impl Folder for Disk<'_> {
    fn open(&self, name: &str) -> io::Result<Option<Vec<u8>>> {
        match read_bytes(&self.0.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            other => other.map(Some),
        }
    }

    fn names(&self) -> Vec<String> {
        let entries = self.0.join(".").read_dir().into_iter().flatten().flatten();
        // Opening a pipe would wait for ever.
        let files = entries.filter(|entry| entry.path().is_file());
        files.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

/// Whether `path` is the folder of a FloorSet case, if perhaps only of a part of it.
pub(crate) fn is_case(path: &Path) -> bool {
    [FLOORSET, "litelabel_1.pth"].iter().any(|name| path.join(name).is_file())
}

/// The file that `path` names, with or without its extension, or as a FloorSet case's folder.
pub(super) fn locate(path: &Path, base: &Path, read_as: &ReadAs) -> Result<Option<PathBuf>> {
    let is_file = |path: &Path| path.metadata().is_ok_and(|metadata| !metadata.is_dir());
    if is_file(path) {
        return Ok(Some(path.to_owned()));
    }
    if is_case(path) {
        return Ok(Some(path.join(FLOORSET)));
    }
    // A shell completes `n100` to `n100.` when several files share the name.
    let dot = if path.as_os_str().as_encoded_bytes().ends_with(b".") { "" } else { "." };
    let [blocks, index, variants, others] = EXTENSIONS.map(|group| {
        let paths = group.iter().map(|extension| {
            let mut path = path.as_os_str().to_owned();
            path.push(format!("{dot}{extension}"));
            PathBuf::from(path)
        });
        paths.filter(|path| is_file(path)).collect::<Vec<_>>()
    });
    let bookshelf = [blocks, index, variants].into_iter().find(|group| !group.is_empty());
    let mut found: Vec<_> = bookshelf.into_iter().flatten().chain(others).collect();
    if found.len() > 1 {
        found.retain(|file| !is_experiment(file) && !is_placement(file));
    }
    let Some((first, rest)) = found.split_first() else { return Ok(None) };
    // A converted copy can stand for its original only until one of the two is edited.
    let hash =
        |file: &Path| load(file, base, read_as).ok().map(|benchmark| benchmark.circuit.hash());
    match rest.iter().find(|other| hash(first).is_none_or(|own| Some(own) != hash(other))) {
        None => Ok(Some(first.clone())),
        Some(second) => {
            let [path, first, second] = [path, first, second].map(Path::display);
            Err(Error::input(format!("{path} could be {first} or {second}; name one")))
        }
    }
}

fn is_experiment(file: &Path) -> bool {
    let table = || toml::from_slice::<toml::Table>(&read_bytes(file).ok()?).ok();
    has_extension(file, "toml") && table().is_some_and(|table| table.contains_key("matrix"))
}

/// Whether it has the header of a saved placement, which often has its circuit's name.
fn is_placement(file: &Path) -> bool {
    let header = b"name,x,y,width,height,orientation,note";
    has_extension(file, "csv") && read_bytes(file).is_ok_and(|bytes| bytes.starts_with(header))
}

/// The Bookshelf files of blocks that take `path` for their nets, pads or weights, whether or not
/// it exists yet.
pub(crate) fn readers(path: &Path) -> Vec<PathBuf> {
    if !["nets", "net", "pl", "wts"].iter().any(|extension| has_extension(path, extension)) {
        return Vec::new();
    }
    let extensions = EXTENSIONS[0].iter().chain(EXTENSIONS[2]);
    let spellings = extensions.flat_map(|it| [it.to_string(), it.to_uppercase()]);
    spellings.map(|it| path.with_extension(it)).filter(|blocks| blocks.is_file()).collect()
}

pub(super) fn load(path: &Path, base: &Path, read_as: &ReadAs) -> Result<Benchmark> {
    if let Some(files) = read_as.design(path, base)? {
        return files.load();
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut benchmark = super::read(&name, &Disk(folder), folder, &read_as.options(base, folder)?)?;
    // The files of all FloorSet cases have the same names, and only their folders differ.
    if benchmark.contest.is_some() {
        let real = || Some(folder.join(".").canonicalize().ok()?.file_name()?.to_owned());
        let name = folder.file_name().map(ToOwned::to_owned).or_else(real);
        benchmark.name = name.map_or(benchmark.name, |it| it.to_string_lossy().into_owned());
    }
    Ok(benchmark)
}

/// A file's name without its extension: `hp` for `hp.blocks` and for `hp.yal.txt`.
pub(crate) fn stem(name: &str) -> &str {
    let split = |name| str::rsplit_once(name, '.').filter(|(stem, _)| !stem.is_empty());
    let stem = split(name).map_or(name, |(stem, _)| stem);
    match split(stem) {
        Some((inner, extension)) if EXTENSIONS.concat().contains(&extension) => inner,
        _ => stem,
    }
}
