//! From the names, suites and globs of `benchmarks` to circuits.

use std::collections::BTreeMap;
use std::path::Path;

use floorlab_engine::check::Contest;
use floorlab_engine::circuit::Circuit;

use super::file::Experiment;
use super::fits;
use super::written::At;
use crate::catalog::{self, DesignFiles, ReadAs};
use crate::system::error::{Error, Result};

/// A benchmark of the matrix.
pub(crate) struct Subject {
    /// What rows call it, which differs from what they call any other.
    pub(crate) name: String,
    pub(crate) circuit: Circuit,
    pub(crate) hash: String,
    pub(crate) contest: Option<Contest>,
    /// Its files and its halo, if it is a design in LEF and DEF.
    pub(super) design: Option<(DesignFiles, f64)>,
    /// The name or path that the file asked for.
    pub(super) asked: At<String>,
}

impl Subject {
    /// Whether a name, path, glob or suite stands for this benchmark.
    pub(super) fn answers_to(&self, pattern: &str) -> bool {
        fits(pattern, &self.name)
            || fits(pattern, &self.asked)
            || catalog::suite(pattern).is_some_and(|members| members.contains(&self.asked.as_str()))
    }
}

impl Experiment<'_> {
    /// The benchmarks one by one, without reading them.
    pub(crate) fn benchmark_names(&self) -> Result<Vec<At<String>>> {
        let mut names = Vec::new();
        for item in &self.cells.benchmarks {
            let found = expand(item, self.source.folder());
            if found.is_empty() {
                return Err(self.source.error(&item.span, "no benchmark or file fits this"));
            }
            names.extend(found.into_iter().map(|name| item.with(name)));
        }
        Ok(names)
    }

    /// What the `[benchmark]` table that fits `asked`, by its path or its name, says of its files.
    fn read_as(&self, asked: &str) -> Result<ReadAs> {
        let name = catalog::stem(asked.rsplit('/').next().unwrap_or(asked));
        let mut tables = self.cells.readings.iter().filter(|(pattern, read_as)| {
            *read_as != ReadAs::default() && (fits(pattern, asked) || fits(pattern, name))
        });
        match (tables.next(), tables.next()) {
            (_, Some((second, _))) => {
                let cause = format!("an earlier table also says how `{asked}` is read");
                Err(self.source.error(&second.span, cause))
            }
            (first, None) => Ok(first.map(|(_, read_as)| read_as.clone()).unwrap_or_default()),
        }
    }

    /// Reads each of `names`, or its substitute.
    pub(super) fn load(
        &self,
        names: Vec<At<String>>,
        substitutes: &BTreeMap<String, String>,
    ) -> Result<Vec<Subject>> {
        let mut subjects: Vec<Subject> = Vec::new();
        for asked in names {
            let wanted = substitutes.get(&*asked).unwrap_or(&asked);
            let read_as = self.read_as(&asked)?;
            let found = catalog::load(wanted, self.source.folder(), &read_as).map_err(|cause| {
                let place = self.source.place(&asked.span);
                Error::input(format!("{place}: benchmark `{wanted}`: {cause}"))
            })?;
            let hash = found.circuit.hash();
            // Globs overlap, and one may find several files of one Bookshelf circuit.
            if !subjects.iter().any(|known| known.name == found.name && known.hash == hash) {
                let catalog::Benchmark { name, circuit, contest, design, .. } = found;
                let design = design.map(|(design, files)| (files, design.halo()));
                subjects.push(Subject { name, circuit, hash, contest, design, asked });
            }
        }
        // Circuits that share a name are called by their paths.
        let names: Vec<String> = subjects.iter().map(|subject| subject.name.clone()).collect();
        for subject in &mut subjects {
            if names.iter().filter(|name| **name == subject.name).count() > 1 {
                subject.name.clone_from(&subject.asked);
            }
        }
        Ok(subjects)
    }
}

fn expand(item: &str, folder: &Path) -> Vec<String> {
    if let Some(members) = catalog::suite(item) {
        return members.into_iter().map(str::to_owned).collect();
    }
    if !item.contains(['*', '?', '[']) || folder.join(item).exists() {
        return vec![item.to_owned()];
    }
    let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(item);
    let paths = glob::glob(&pattern.to_string_lossy()).into_iter().flatten().flatten();
    // The glob drops a leading `./` from what it finds.
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let files = (paths.filter(|path| path.is_file() || catalog::is_case(path)))
        .map(|path| path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().into_owned());
    let named = catalog::entries().iter().filter(|entry| fits(item, entry.name));
    named.map(|entry| entry.name.to_owned()).chain(files).collect()
}
