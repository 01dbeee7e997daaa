//! Files that the user names, such as those of `--out`.

use std::path::{Path, PathBuf};

use super::packed;
use super::rule::{self, Origin};
use super::seal::{self, Kind};
use crate::system::error::{Error, Result};
use crate::system::files::{self, real_path};

/// Leave to write some files, once the work is done.
#[must_use]
pub(crate) struct Claim {
    files: Vec<(PathBuf, Kind)>,
    force: bool,
}

impl Claim {
    /// Applies the rule to all of a command's outputs. The command must have read its inputs.
    pub(crate) fn new(files: Vec<(PathBuf, Kind)>, force: bool) -> Result<Self> {
        let mut taken: Vec<(PathBuf, &Path)> = Vec::new();
        for (path, kind) in &files {
            check(path, *kind, force)?;
            let real = real_path(path).unwrap_or_else(|_| path.clone());
            let clashes = |other: &Path| real.starts_with(other) || other.starts_with(&real);
            if let Some((_, other)) = taken.iter().find(|(other, _)| clashes(other)) {
                let [other, path] = [*other, path].map(Path::display);
                return Err(Error::input(format!(
                    "{other} and {path} lead to the same place; give each output a name of its own"
                )));
            }
            taken.push((real, path));
        }
        Ok(Self { files, force })
    }

    /// Writes `text(path)` to each file. What cannot be written is saved under another name, and
    /// does not hold up the other files.
    pub(crate) fn write(self, mut text: impl FnMut(&Path) -> String) -> Result<()> {
        self.write_bytes(|path| text(path).into_bytes())
    }

    /// As [`Claim::write`], where a DEF is among the files, which need not be UTF-8.
    pub(crate) fn write_bytes(mut self, mut bytes: impl FnMut(&Path) -> Vec<u8>) -> Result<()> {
        let mut failures = Vec::new();
        for (path, kind) in std::mem::take(&mut self.files) {
            let content = match kind.is_packed() {
                true => packed::pack(&path, kind, bytes(&path)),
                false => seal::seal(kind, &String::from_utf8_lossy(&bytes(&path))).into_bytes(),
            };
            // A file may have appeared, or been edited, during the work.
            let written = check(&path, kind, self.force)
                .and_then(|()| rule::replace(&path, |file| file.write_all(&content)));
            if let Err(cause) = written {
                failures.push(rule::rescue(&path, &content, &cause).to_string());
            }
        }
        if failures.is_empty() { Ok(()) } else { Err(Error::Failure(failures.join("\n"))) }
    }
}

/// When a command ends without a result, an earlier one must not be taken for it.
impl Drop for Claim {
    fn drop(&mut self) {
        for (path, _) in self.files.iter().filter(|(path, _)| path.is_file()) {
            tracing::warn!("{} is left as it was, and is no result of this run", path.display());
        }
    }
}

fn check(path: &Path, kind: Kind, force: bool) -> Result<()> {
    if kind.is_packed() {
        // Not even --force replaces the design: where its macros were would be lost.
        return match files::is_input(path) {
            true => Err(Error::input(format!(
                "{} is part of the input; write elsewhere",
                path.display()
            ))),
            false => rule::check(path, force, || packed::origin(path, kind)),
        };
    }
    rule::check(path, force, || match files::read_bytes(path) {
        Ok(bytes) => seal::origin(kind, &String::from_utf8_lossy(&bytes)),
        Err(_) => Origin::Unknown,
    })
}
