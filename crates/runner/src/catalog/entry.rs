//! The catalogue of standard circuits. The circuits are not part of floorlab, so `sources.tsv`
//! holds only each file's address, length and SHA-256.

use std::sync::LazyLock;

use sha2::{Digest, Sha256};

/// A circuit of the catalogue.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) suite: &'static str,
    pub(crate) blocks: usize,
    pub(super) files: Vec<File>,
}

#[derive(Debug)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) bytes: usize,
    pub(super) sha256: &'static str,
    pub(super) address: &'static str,
}

impl File {
    /// Whether `content` is this very file.
    pub(super) fn is(&self, content: &[u8]) -> bool {
        content.len() == self.bytes && format!("{:x}", Sha256::digest(content)) == self.sha256
    }
}

/// Every circuit, suite by suite.
pub(crate) fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let rows = include_str!("sources.tsv").lines().skip(1);
        let rows: Vec<Vec<&str>> = rows.map(|row| row.split('\t').collect()).collect();
        let count = |text: &str| text.parse().expect("the catalogue's counts are numbers");
        let file = |row: &Vec<&'static str>| File {
            name: format!("{}.{}", row[1], row[3]),
            bytes: count(row[4]),
            sha256: row[5],
            address: row[6],
        };
        let entry = |rows: &[Vec<&'static str>]| Entry {
            suite: rows[0][0],
            name: rows[0][1],
            blocks: count(rows[0][2]),
            files: rows.iter().map(file).collect(),
        };
        rows.chunk_by(|a, b| a[1] == b[1]).map(entry).collect()
    });
    &ENTRIES
}

pub(crate) fn entry(name: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| entry.name == name)
}

/// The names of the circuits in the suite `mcnc`, `gsrc` or `hb`.
pub(crate) fn suite(name: &str) -> Option<Vec<&'static str>> {
    let members = entries().iter().filter(|entry| entry.suite == name);
    Some(members.map(|entry| entry.name).collect()).filter(|names: &Vec<_>| !names.is_empty())
}
