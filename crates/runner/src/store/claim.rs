//! Whether an experiment may be run or merged into a folder.
//!
//! The folder must hold no user's file under one of the store's names, and no other experiment.
//! An experiment is known by the path of its file, so that it can be edited freely, or else by
//! its cells, so that it can be copied and moved.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{DESCRIPTION, Entry, MANIFEST, MATRIX, Manifest, Store, TABLE};
use crate::system::error::{Error, Result};
use crate::system::output::{self, Origin};

/// The folders that are filled as the runs end. The files in them are named by hashes.
const FOLDERS: [&str; 3] = ["records", "placements", "circuits"];

/// What the user has allowed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Consent {
    /// The folder may hold only this experiment.
    #[default]
    None,
    /// The user has named the folder, so an experiment of another name may follow its last one.
    Named,
    /// Anything may be replaced.
    Force,
}

impl Store {
    /// Refuses this folder unless `new` may become its experiment. `cells` gives the new matrix.
    pub(crate) fn claim<I: Iterator<Item = Entry>>(
        &self,
        new: &Manifest,
        cells: impl Fn() -> I,
        consent: Consent,
    ) -> Result<()> {
        let force = consent == Consent::Force;
        output::check_folder(&self.folder)?;
        FOLDERS.iter().try_for_each(|name| output::check_folder(&self.folder.join(name)))?;
        let old = match self.folder.join(MANIFEST).is_file().then(|| self.manifest()) {
            Some(Err(cause)) if !force => {
                let advice = "if it is not floorlab's, write elsewhere, or give --force";
                return Err(Error::input(format!("{cause}; {advice}")));
            }
            old => old.and_then(Result::ok),
        };
        output::check(&self.folder.join(MANIFEST), force, || Origin::Own)?;
        // The matrix is written first, so a run that was killed may have left it alone.
        output::check(&self.folder.join(MATRIX), force, || {
            let is_matrix = self.readable_entries().next().is_some();
            if old.is_some() || is_matrix { Origin::Own } else { Origin::Unknown }
        })?;
        if let Some(old) = &old {
            self.check_experiment(old, new, cells, consent)?;
        }
        let mut table = self.table_folder();
        if force || (old.is_some() && !table.has_list() && is_table(&table.path(TABLE))) {
            table.adopt([TABLE])?;
        }
        table.check([TABLE])
    }

    /// The part of [`Self::claim`] that compares the folder's experiment with the new one.
    pub(crate) fn check_experiment<I: Iterator<Item = Entry>>(
        &self,
        old: &Manifest,
        new: &Manifest,
        cells: impl Fn() -> I,
        consent: Consent,
    ) -> Result<()> {
        let stored = || self.readable_entries();
        let has_same_text = old.experiment == new.experiment;
        let is_same = (old.source.is_some() && old.source == new.source)
            || stored().map(|it| it.cell).eq(cells().map(|it| it.cell))
            // A trial of a copy has other cells, since its budgets differ.
            || (has_same_text && old.budget_factor != new.budget_factor);
        if is_same || consent == Consent::Force {
            return Ok(());
        }
        let [old_file, new_file] = [old, new].map(|it| it.source.as_deref().map(Path::new));
        let has_same_name = old.name == new.name
            || old_file.zip(new_file).is_some_and(|(old, new)| old.file_name() == new.file_name());
        let shares = |key: fn(Entry) -> String| {
            let known: HashSet<_> = stored().map(key).collect();
            cells().any(|cell| known.contains(&key(cell)))
        };
        let (folder, old_file) = (self.folder.display(), old_file.filter(|file| file.is_file()));
        // While the old file is still there, this one is another. Else it may be that file, moved.
        if old_file.is_none() && (has_same_text || shares(|it| it.cell)) {
            return Ok(());
        }
        if old_file.is_none() && has_same_name && shares(|it| it.benchmark) {
            tracing::warn!("{folder} holds other cells of `{}`; this counts as an edit", old.name);
            return Ok(());
        }
        let from = old_file.map_or(String::new(), |file| format!(" of {}", file.display()));
        let holds = format!("holds another experiment, `{}`{from}", old.name);
        if consent == Consent::Named && !has_same_name {
            tracing::warn!("{folder} {holds}; its records are kept, but {TABLE} is replaced");
            return Ok(());
        }
        Err(Error::input(format!(
            "{folder} {holds}; name another folder with --out, or give --force"
        )))
    }
}

/// Whether a file begins as every `runs.csv` does.
fn is_table(path: &Path) -> bool {
    let expected = DESCRIPTION.join(",");
    let mut start = vec![0; expected.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == expected.as_bytes()
}

/// Whether a path without links lies among the placements of a results folder.
pub(crate) fn is_stored_placement(real: &Path) -> bool {
    let folder = real.ancestors().nth(2).filter(|folder| folder.ends_with("placements"));
    folder.is_some_and(|folder| folder.with_file_name(MATRIX).is_file())
}
