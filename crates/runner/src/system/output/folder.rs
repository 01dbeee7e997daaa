//! Files that a command names itself, in a folder that may hold the user's files too.
//!
//! Not every format has comments, so the checksums are kept in `.floorlab/OWNER.sha256`, as
//! `sha256sum` prints them. A file is added to that list before it is put in place. So a process
//! that is killed, or several that share the folder, leave no output unlisted.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use sha2::{Digest, Sha256};

use super::rule::{self, Origin};
use crate::system::error::Result;
use crate::system::files::{self, unwritable};

/// For each name, every checksum that it has been written with.
type Listing = BTreeMap<String, BTreeSet<String>>;

/// One command's files in a folder. Their names are relative to it.
pub(crate) struct Folder {
    root: PathBuf,
    list: PathBuf,
    force: bool,
    earlier: Listing,
    written: Mutex<Listing>,
}

impl Folder {
    /// The files of `owner` in `root`, which need not exist yet. Nothing is written.
    pub(crate) fn open(root: &Path, owner: &str, force: bool) -> Self {
        let list = root.join(format!(".floorlab/{owner}.sha256"));
        let (earlier, written) = (read_list(&list), Mutex::default());
        Self { root: root.to_owned(), list, force, earlier, written }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// Whether there is a list. Version 0.1.0 kept none, and a copy may have lost it.
    pub(crate) fn has_list(&self) -> bool {
        !self.earlier.is_empty()
    }

    /// The names of the earlier outputs.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &String> {
        self.earlier.keys()
    }

    /// The names of the existing files that fit a glob.
    pub(crate) fn find(&self, pattern: &str) -> Vec<String> {
        // The folder is spelled out, since `glob` drops a leading `./`.
        let root = files::real_path(&self.root).unwrap_or_default();
        let pattern = format!("{}/{pattern}", glob::Pattern::escape(&root.to_string_lossy()));
        let paths = glob::glob(&pattern).into_iter().flatten().flatten();
        paths.filter_map(|path| Some(path.strip_prefix(&root).ok()?.to_str()?.to_owned())).collect()
    }

    /// Lists existing files as earlier outputs, just as they are.
    pub(crate) fn adopt(&mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<()> {
        let mut found = Listing::new();
        for name in names.into_iter().filter(|name| self.path(name.as_ref()).is_file()) {
            let checksum = files::digest(&self.path(name.as_ref()))?;
            found.insert(name.as_ref().to_owned(), [checksum].into());
        }
        if !found.is_empty() {
            self.add_to_list(&found).map_err(|cause| unwritable(&self.list, cause))?;
            self.earlier = read_list(&self.list);
        }
        Ok(())
    }

    /// Applies the rule to files that are going to be written.
    pub(crate) fn check(&self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<()> {
        names.into_iter().try_for_each(|name| {
            rule::check(&self.path(name.as_ref()), self.force, || self.origin(name.as_ref()))
        })?;
        rule::check(&self.list, true, || Origin::Own)
    }

    /// Writes a result. If it cannot be written, it is saved under another name.
    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(name, |file| file.write_all(content.as_ref()))
            .map_err(|cause| rule::rescue(&self.path(name), content.as_ref(), &cause))
    }

    /// Writes content that is too large to hold, and can be made again from the records.
    pub(crate) fn write_with(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        rule::check(&self.path(name), self.force, || self.origin(name))?;
        rule::replace(&self.path(name), |file| {
            let mut hashing = Hashing(file, Sha256::new());
            fill(&mut hashing)?;
            let checksum = format!("{:x}", hashing.1.finalize());
            let entry = Listing::from([(name.to_owned(), [checksum].into())]);
            self.add_to_list(&entry)?;
            self.written.lock().expect("no holder panics").extend(entry);
            Ok(())
        })
    }

    /// Removes the earlier outputs that have not been written again, since they are out of date.
    /// One that the user has edited is kept.
    pub(crate) fn remove_stale(self) -> Result<()> {
        let mut kept = self.written.lock().expect("no holder panics").clone();
        for (name, checksums) in &self.earlier {
            let path = self.path(name);
            if kept.contains_key(name) || !path.is_file() {
                continue;
            }
            if self.origin(name) != Origin::Own {
                tracing::warn!(
                    "{} is out of date, but is kept since it was edited",
                    path.display()
                );
                kept.insert(name.clone(), checksums.clone());
                continue;
            }
            fs::remove_file(&path).map_err(|cause| unwritable(&path, cause))?;
            for folder in path.ancestors().skip(1).take_while(|folder| *folder != self.root) {
                // This removes only a folder that is empty now.
                fs::remove_dir(folder).ok();
            }
        }
        files::write(&self.list, lines(&kept))
    }

    fn origin(&self, name: &str) -> Origin {
        let Ok(checksum) = files::digest(&self.path(name)) else { return Origin::Unknown };
        let look_up = |listing: &Listing| match listing.get(name) {
            Some(known) if known.contains(&checksum) => Origin::Own,
            Some(_) => Origin::Edited,
            None => Origin::Unknown,
        };
        match look_up(&self.earlier) {
            Origin::Own => Origin::Own,
            // It may have been written since the list was read.
            _ => look_up(&read_list(&self.list)),
        }
    }

    fn add_to_list(&self, entries: &Listing) -> io::Result<()> {
        fs::create_dir_all(self.list.with_file_name(""))?;
        let mut list = File::options().append(true).create(true).open(&self.list)?;
        list.write_all(lines(entries).as_bytes())
    }
}

fn lines(listing: &Listing) -> String {
    let lines = listing.iter().flat_map(|(name, checksums)| {
        checksums.iter().map(move |checksum| format!("{checksum}  {name}\n"))
    });
    lines.collect()
}

/// A list may come from someone else, so a name that leads out of the folder is skipped.
fn read_list(path: &Path) -> Listing {
    let mut listing = Listing::new();
    let text = fs::read_to_string(path).unwrap_or_default();
    for (checksum, name) in text.lines().filter_map(|line| line.split_once("  ")) {
        if Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
            listing.entry(name.to_owned()).or_default().insert(checksum.to_owned());
        }
    }
    listing
}

/// A writer that hashes what passes through it.
struct Hashing<'a>(&'a mut dyn Write, Sha256);

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| self.1.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
