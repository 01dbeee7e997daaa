//! Finds the files of a catalogue circuit: in `FLOORLAB_DATA`, then in the cache, and then by
//! download. A cached file is checked against its checksum at every use. A differing file in
//! `FLOORLAB_DATA` is the user's choice, so it is used with a warning.

use std::env;
use std::path::{Path, PathBuf};

use floorlab_engine::format::{Folder, Options};

use super::disk::Disk;
use super::entry::{FLOORSET, FLOORSET_FOLDER};
use super::{Benchmark, Entry, download};
use crate::system::error::{Error, Result};
use crate::system::files;

/// The name and content of each of a circuit's files.
type Contents = Vec<(&'static str, Vec<u8>)>;

impl Entry {
    /// Whether it can be loaded without a download.
    pub(crate) fn is_on_disk(&self) -> bool {
        self.in_data().is_some() || self.in_cache().is_some_and(|folder| self.is_in(&folder))
    }

    /// Downloads it unless it is on disk. The error says why that failed and how to supply it.
    pub(crate) fn fetch(&'static self) -> Result<()> {
        if self.in_data().is_some() { Ok(()) } else { self.cached().map(drop) }
    }

    fn is_in(&self, folder: &Path) -> bool {
        self.files.iter().all(|file| folder.join(&file.name).is_file())
    }

    /// Its folder under `FLOORLAB_DATA`, which may also hold the files without a suite's folder,
    /// and FloorSet's in the folder in which they are published.
    fn in_data(&self) -> Option<PathBuf> {
        let data = variable("FLOORLAB_DATA")?;
        let usual = [data.join(self.suite), data];
        let published = usual.clone().map(|folder| folder.join(FLOORSET_FOLDER));
        usual.into_iter().chain(published).find(|folder| self.is_in(folder))
    }

    fn in_cache(&self) -> Option<PathBuf> {
        let usual = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let cache = variable("FLOORLAB_CACHE").or_else(|| Some(usual()?.join("floorlab")))?;
        Some(cache.join(self.suite))
    }

    /// The files from the cache. One that is missing or damaged is downloaded.
    fn cached(&'static self) -> Result<Contents> {
        let folder = self.in_cache();
        let mut contents = Contents::new();
        for file in &self.files {
            let kept = folder.as_ref().and_then(|folder| Disk(folder).open(&file.name).ok()?);
            if let Some(content) = kept.filter(|content| file.is(content)) {
                contents.push((&file.name, content));
                continue;
            }
            let content = download::get(self.suite, file).map_err(|cause| self.missing(&cause))?;
            if let Some(folder) = &folder
                && let Err(cause) = files::write(&folder.join(&file.name), &content)
            {
                tracing::warn!("{cause}; it will be downloaded again next time");
            }
            contents.push((&file.name, content));
        }
        Ok(contents)
    }

    fn missing(&self, cause: &str) -> Error {
        let Self { name, suite, blocks, .. } = self;
        let searched = match variable("FLOORLAB_DATA") {
            Some(data) => format!("FLOORLAB_DATA ({}) or the cache", data.display()),
            None => "the cache".to_owned(),
        };
        let advice = match *suite {
            FLOORSET => {
                format!("{FLOORSET_FOLDER}/config_{blocks}, or name that folder by its path")
            }
            _ => format!(
                "{suite}/{name}.blocks, .nets and .pl, or use `synthetic-{blocks}`, which needs no data"
            ),
        };
        Error::input(format!(
            "`{name}` is not in {searched}, and {cause}\nSet FLOORLAB_DATA to a folder with {advice}."
        ))
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

pub(super) fn load(entry: &'static Entry) -> Result<Benchmark> {
    let (main, options) = (&entry.files[0].name, &Options::default());
    let Some(folder) = entry.in_data() else {
        return super::read(main, &entry.cached()?, &entry.in_cache().unwrap_or_default(), options);
    };
    let mut benchmark = super::read(main, &Disk(&folder), &folder, options)?;
    for file in &entry.files {
        if !matches!(Disk(&folder).open(&file.name), Ok(Some(content)) if file.is(&content)) {
            benchmark.warnings.push(format!(
                "{}: this is not the catalogue's copy, so results may differ from published ones",
                folder.join(&file.name).display()
            ));
        }
    }
    Ok(benchmark)
}
