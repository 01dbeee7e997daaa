//! Reading and writing circuits, and faults that users of other floorplanners have reported.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod constraints;
mod designs;
mod dialects;
mod evidence;
mod faults;
mod floorset;
mod hash;
mod macros;
mod netlists;
mod refusals;
mod resaved;
mod round_trip;
mod sheets;
mod workbooks;

use std::path::Path;

use floorlab_engine::circuit::Circuit;
use floorlab_engine::format::{self, Diagnostic, Reading};

/// The name and text of each file of a circuit. The first is the one that a user would name.
#[derive(Clone)]
struct Files(Vec<(String, String)>);

impl Files {
    fn new(files: &[(&str, &str)]) -> Self {
        Self(files.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect())
    }

    /// The sample `name`, with the other samples of its stem.
    fn sample(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/samples");
        let entries = std::fs::read_dir(&folder).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.retain(|other| other.split('.').next() == name.split('.').next());
        names.sort_by_key(|other| other != name);
        let with_text =
            |name: String| (name.clone(), std::fs::read_to_string(folder.join(name)).unwrap());
        Self(names.into_iter().map(with_text).collect())
    }

    fn text(&mut self, name: &str) -> &mut String {
        &mut self.0.iter_mut().find(|(known, _)| known == name).unwrap().1
    }

    /// With the first `old` in the file `name` replaced.
    fn edit(mut self, name: &str, old: &str, new: &str) -> Self {
        let text = self.text(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        *text = text.replacen(old, new, 1);
        self
    }

    /// With `old` replaced everywhere.
    #[track_caller]
    fn replace(self, old: &str, new: &str) -> Self {
        assert!(self.0.iter().any(|(_, text)| text.contains(old)), "no file has {old:?}");
        Self(self.0.into_iter().map(|(name, text)| (name, text.replace(old, new))).collect())
    }

    /// With the file `name` ending before its last `mark`.
    fn cut(mut self, name: &str, mark: &str) -> Self {
        let text = self.text(name);
        text.truncate(text.rfind(mark).unwrap());
        self
    }

    fn without(mut self, name: &str) -> Self {
        self.0.retain(|(known, _)| known != name);
        self
    }

    fn read(&self) -> Result<Reading, Diagnostic> {
        format::read(&self.0[0].0, &self.0)
    }

    /// The circuit, which must come with just these warnings: a part of the text of each.
    #[track_caller]
    fn warned(&self, expected: &[&str]) -> Circuit {
        let reading = self.read().unwrap();
        let warnings: Vec<_> = reading.warnings.iter().map(ToString::to_string).collect();
        let all_match = warnings.iter().zip(expected).all(|(warning, part)| warning.contains(part));
        assert!(all_match && warnings.len() == expected.len(), "{warnings:#?}");
        reading.circuit
    }

    #[track_caller]
    fn circuit(&self) -> Circuit {
        self.warned(&[])
    }

    /// Asserts an error at `place` whose cause holds `cause`.
    #[track_caller]
    fn refused(&self, place: &str, cause: &str) {
        let error = self.read().unwrap_err().to_string();
        assert!(error.starts_with(&format!("{place}: ")) && error.contains(cause), "{error}");
    }
}

fn chip() -> Files {
    Files::sample("chip.blocks")
}
