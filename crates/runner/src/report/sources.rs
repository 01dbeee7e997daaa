//! The runs that a report is about: those of one or more results folders that pass a filter.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::store::{Manifest, Record, Store};
use crate::system::error::{Error, Result};

pub(crate) struct Sources {
    pub(super) stores: Vec<Store>,
    pub(super) manifests: Vec<Manifest>,
    pub(crate) records: Vec<Record>,
    /// What a reader must know before trusting the figures.
    pub(crate) warnings: Vec<String>,
}

impl Sources {
    /// `filter` thins out each folder's runs. With several folders, each variant's name ends in its folder's, so that they stand side by
    /// side as columns.
    pub(crate) fn read(
        stores: Vec<Store>,
        mut filter: impl FnMut(&mut Vec<Record>) -> Result<()>,
    ) -> Result<Self> {
        let manifests = stores.iter().map(Store::manifest).collect::<Result<Vec<_>>>()?;
        let (mut records, mut warnings, mut all) = (vec![], vec![], 0);
        for ((store, manifest), label) in stores.iter().zip(&manifests).zip(labels(&stores)?) {
            let mut own = store.records()?;
            if own.is_empty() {
                let folder = store.folder().display();
                return Err(Error::input(format!("{folder} has no finished runs yet")));
            }
            let suffix = if stores.len() > 1 { format!(" ({label})") } else { String::new() };
            warnings.extend(caveats(manifest, &own).map(|caveat| format!("{caveat}{suffix}")));
            all += own.len();
            filter(&mut own)?;
            records.extend(
                own.into_iter().map(|run| Record { variant: run.variant + &suffix, ..run }),
            );
        }
        if records.is_empty() {
            return Err(Error::input("no run passes the filter; runs.csv lists the runs"));
        }
        if records.len() < all {
            warnings.push(format!("a filter keeps {} of the {all} runs", records.len()));
        }
        if manifests.iter().any(|manifest| manifest.cpu != manifests[0].cpu) {
            warnings.push("the folders' processors differ, so their times do not compare".into());
        }
        Ok(Self { stores, manifests, records, warnings })
    }
}

fn caveats(manifest: &Manifest, records: &[Record]) -> impl Iterator<Item = String> + use<> {
    let Manifest { cells, budget_factor, .. } = *manifest;
    let (count, reused) = (records.len(), records.iter().filter(|run| run.reused).count());
    let caveats = [
        (count < cells).then(|| format!("only {count} of the {cells} cells have been run")),
        (reused > 0).then(|| format!("{reused} of the runs were made by another build")),
        (budget_factor != 1.0)
            .then(|| format!("this was a trial, with every budget times {budget_factor}")),
    ];
    caveats.into_iter().flatten()
}

/// The shortest endings of the folders' paths that tell them apart.
fn labels(stores: &[Store]) -> Result<Vec<String>> {
    let full = |store: &Store| std::path::absolute(store.folder()).map_err(Error::input);
    let paths = stores.iter().map(full).collect::<Result<Vec<_>>>()?;
    let ending = |path: &Path, parts: usize| {
        let skipped = path.iter().count().saturating_sub(parts);
        path.iter().skip(skipped).collect::<PathBuf>().display().to_string()
    };
    let longest = paths.iter().map(|path| path.iter().count()).max().unwrap_or(0);
    (1..=longest)
        .map(|parts| paths.iter().map(|path| ending(path, parts)).collect::<Vec<_>>())
        .find(|labels| labels.iter().collect::<HashSet<_>>().len() == labels.len())
        .ok_or_else(|| Error::input("a results folder is named twice"))
}
