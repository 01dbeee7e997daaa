//! Identifies the executable and the machine that made a result. A *build* is the hash of
//! floorlab's executable, or of an outside program with its scripts, so results are redone when the
//! code changes.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};

use crate::store::Program;
use crate::system::error::Result;
use crate::system::{embedding, files};

/// Sixteen hex digits for a list of texts.
pub(super) fn hash(parts: impl IntoIterator<Item: AsRef<str>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part.as_ref());
    }
    format!("{:x}", hasher.finalize())[..16].to_owned()
}

/// A file's inode, length and time of last change.
type Stamp = (u64, u64, i64, i64);

/// The hashes of executables. A file is read again only if it has changed.
#[derive(Default)]
pub(crate) struct Builds(HashMap<(PathBuf, Stamp), String>);

impl Builds {
    /// The hash of this executable, or of an outside program with its arguments. An argument
    /// that is the full path of a file, such as a script, counts by its content. So does `--key=PATH`.
    pub(crate) fn of(&mut self, program: Option<&Program>) -> Result<String> {
        let Some(program) = program else { return self.file(&embedding::running()?) };
        let mut parts = vec![self.file(&program.executable)?];
        for argument in &program.arguments {
            let is_file = |path: &str| path.starts_with('/') && Path::new(path).is_file();
            parts.push(match argument.split_once('=') {
                _ if is_file(argument) => self.file(Path::new(argument))?,
                Some((key, path)) if is_file(path) => {
                    format!("{key}={}", self.file(Path::new(path))?)
                }
                _ => argument.clone(),
            });
        }
        let Program { input, placement, tolerance, trust_dims, .. } = program;
        parts.push(format!("{input} {placement} {tolerance} {trust_dims}"));
        parts.extend(program.refusal.clone());
        parts.extend((program.finish == Some(true)).then(|| "finished".to_owned()));
        Ok(hash(parts))
    }

    fn file(&mut self, path: &Path) -> Result<String> {
        let file = path.metadata().map_err(|cause| files::unreadable(path, cause))?;
        let key = (path.to_owned(), (file.ino(), file.len(), file.ctime(), file.ctime_nsec()));
        if !self.0.contains_key(&key) {
            self.0.insert(key.clone(), files::digest(path)?[..16].to_owned());
        }
        Ok(self.0[&key].clone())
    }
}

/// The commit of the checkout in which Cargo built this executable, if it still lies there.
pub(super) fn commit() -> Option<String> {
    let executable = embedding::path().ok()?;
    // Look for Cargo's target folder, since an installed executable may lie in an unrelated
    // repository, such as a home folder's.
    executable.ancestors().take(4).find(|folder| folder.join("CACHEDIR.TAG").is_file())?;
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command.arg("--no-optional-locks").args(arguments).current_dir(executable.parent()?);
        let output = command.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    let commit = git(&["rev-parse", "HEAD"])?;
    let is_clean = git(&["status", "--porcelain", "--untracked-files=no"])?.is_empty();
    Some(if is_clean { commit } else { commit + "-dirty" })
}

/// The processor's name, or else its architecture.
pub(super) fn cpu() -> String {
    let text = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = text.lines().find(|line| line.starts_with("model name"));
    model
        .and_then(|line| line.split_once(':'))
        .map_or(std::env::consts::ARCH, |it| it.1)
        .trim()
        .into()
}
