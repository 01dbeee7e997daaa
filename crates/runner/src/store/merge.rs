//! Gathering the records of one matrix from several folders.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path};

use super::{Entry, Record, Store};
use crate::system::error::{Error, Result};
use crate::system::files::{self, unreadable};

const SIDE_BY_SIDE: &str = "`floorlab report OLD NEW` shows both as columns";

impl Store {
    /// Copies the current records of `sources`, which must all have one matrix, into this folder.
    /// With `reuse`, another build's success may stand in for the first folder's build.
    pub(crate) fn merge(&self, sources: &[Self], reuse: bool) -> Result<()> {
        let Some(first) = sources.first() else { return Ok(()) };
        sources.iter().try_for_each(|other| check_same_matrix(first, other, reuse))?;
        let mut lists = sources.iter().map(Self::entries).collect::<Result<Vec<_>>>()?;
        let (mut circuits, mut rivals) = (HashSet::new(), 0);
        let entries = std::iter::from_fn(|| {
            let line: Vec<Result<Entry>> =
                lists.iter_mut().map(Iterator::next).collect::<Option<_>>()?;
            let line: Result<Vec<Entry>> = line.into_iter().collect();
            Some(line.and_then(|line| {
                rivals += usize::from(has_rival_results(sources, &line));
                self.take_best(sources, &line, &mut circuits)
            }))
        });
        self.set_matrix(&first.manifest()?, entries)?;
        if rivals > 0 {
            tracing::warn!(
                "{rivals} cells have different results in these folders, and only one of each is \
                 kept; {SIDE_BY_SIDE}"
            );
        }
        Ok(())
    }

    /// Copies a cell's first success, or else a failure. `line` has its entry in each source.
    fn take_best(
        &self,
        sources: &[Self],
        line: &[Entry],
        circuits: &mut HashSet<String>,
    ) -> Result<Entry> {
        let wanted = &line[0];
        if self.success(&wanted.build, &wanted.cell).is_some() {
            return Ok(wanted.clone());
        }
        let mut found = Vec::new();
        for (source, entry) in sources.iter().zip(line) {
            found.extend(source.record(entry.clone())?.map(|record| (source, record)));
        }
        let rank = |(source, record): &(&Self, Record)| {
            (!record.is_ok(), !source.has_placement(record), record.build != wanted.build)
        };
        let Some((source, record)) = found.into_iter().min_by_key(rank) else {
            return Ok(wanted.clone());
        };
        if circuits.insert(record.circuit_hash.clone()) {
            self.copy(source, &source.circuit_path(&record.circuit_hash))?;
            let contest = source.contest_path(&record.circuit_hash);
            contest.exists().then(|| self.copy(source, &contest)).transpose()?;
        }
        // Either may have been deleted to save room.
        let paths = record.placement.iter().chain(&record.log).map(|name| source.folder.join(name));
        paths.filter(|path| path.exists()).try_for_each(|path| self.copy(source, &path))?;
        let path = if record.placement.is_some() { Self::record_path } else { Self::failure_path };
        self.copy(source, &path(source, &record.build, &record.cell))?;
        let reused = record.reused || record.build != wanted.build;
        Ok(Entry { build: record.build, reused, ..wanted.clone() })
    }

    fn copy(&self, source: &Self, path: &Path) -> Result<()> {
        let is_inside =
            |name: &&Path| name.components().all(|it| matches!(it, Component::Normal(_)));
        let name = path.strip_prefix(&source.folder).ok().filter(is_inside);
        let name = name.ok_or_else(|| unreadable(path, "it is outside its results folder"))?;
        files::write(&self.folder.join(name), fs::read(path).map_err(|it| unreadable(path, it))?)
    }
}

/// Whether the sources hold successes of one cell that differ in their build or their cost.
fn has_rival_results(sources: &[Store], line: &[Entry]) -> bool {
    let found =
        sources.iter().zip(line).filter_map(|(it, entry)| it.success(&entry.build, &entry.cell));
    let results: Vec<_> = found.map(|record| (record.build, record.cost)).collect();
    results.windows(2).any(|pair| pair[0] != pair[1])
}

fn check_same_matrix(first: &Store, other: &Store, reuse: bool) -> Result<()> {
    let refuse = |how: &str| {
        let (other, first) = (other.folder.display(), first.folder.display());
        Err(Error::input(format!("{other} and {first} {how}")))
    };
    let (mut ours, mut theirs) = (first.entries()?, other.entries()?);
    loop {
        match (ours.next().transpose()?, theirs.next().transpose()?) {
            (None, None) => return Ok(()),
            (Some(one), Some(two)) if one.cell == two.cell => {
                if one.build != two.build && !reuse {
                    return refuse(&format!(
                        "come from different builds; {SIDE_BY_SIDE}, and --reuse fills the gaps \
                         of the first and marks those rows"
                    ));
                }
            }
            _ => return refuse("hold different experiments, or different copies of a circuit"),
        }
    }
}
