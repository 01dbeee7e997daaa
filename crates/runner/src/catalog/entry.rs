//! The catalogue of standard circuits. The circuits are not part of floorlab, so `sources.tsv`
//! holds only each file's address, length and SHA-256, and `floorset.tsv` the like for FloorSet.
//! The largest files have no length there, and their checksum is the id that git gives them.

use std::sync::LazyLock;

use sha1::Sha1;
use sha2::{Digest, Sha256};

pub(super) const FLOORSET: &str = "floorset";
/// The folder in which FloorSet's cases are published.
pub(super) const FLOORSET_FOLDER: &str = "LiteTensorDataTest";
const FLOORSET_COMMIT: &str =
    "https://raw.githubusercontent.com/IntelLabs/FloorSet/a01137f8cb0406fcb1eef4a76e09445d95aab863";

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
    /// Its path in the suite's folder.
    pub(super) name: String,
    pub(super) bytes: Option<usize>,
    /// Its SHA-256 if the length is known, and else its id in git.
    pub(super) checksum: &'static str,
    pub(super) address: String,
}

impl File {
    /// Whether `content` is this very file.
    pub(super) fn is(&self, content: &[u8]) -> bool {
        let Some(bytes) = self.bytes else {
            let blob = Sha1::new_with_prefix(format!("blob {}\0", content.len()));
            return format!("{:x}", blob.chain_update(content).finalize()) == self.checksum;
        };
        content.len() == bytes && format!("{:x}", Sha256::digest(content)) == self.checksum
    }
}

type Row = Vec<&'static str>;

fn rows(table: &'static str) -> Vec<Row> {
    table.lines().skip(1).map(|row| row.split('\t').collect()).collect()
}

fn count(text: &str) -> usize {
    text.parse().expect("the catalogue's counts are numbers")
}

fn bookshelf(rows: &[Row]) -> Entry {
    let file = |row: &Row| File {
        name: format!("{}.{}", row[1], row[3]),
        bytes: (!row[4].is_empty()).then(|| count(row[4])),
        checksum: row[5],
        address: row[6].to_owned(),
    };
    let files = rows.iter().map(file).collect();
    Entry { suite: rows[0][0], name: rows[0][1], blocks: count(rows[0][2]), files }
}

fn floorset(rows: &[Row]) -> Entry {
    let blocks = count(rows[0][0]);
    let file = |row: &Row| {
        let name = format!("config_{blocks}/{}", row[1]);
        let address = format!("{FLOORSET_COMMIT}/{FLOORSET_FOLDER}/{name}");
        File { name, bytes: row[2].parse().ok(), checksum: row[3], address }
    };
    let name = format!("{FLOORSET}-{blocks}").leak();
    Entry { suite: FLOORSET, name, blocks, files: rows.iter().map(file).collect() }
}

/// Every circuit, suite by suite.
pub(crate) fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let [circuits, cases] =
            [include_str!("sources.tsv"), include_str!("floorset.tsv")].map(rows);
        let circuits = circuits.chunk_by(|a, b| a[1] == b[1]).map(bookshelf);
        circuits.chain(cases.chunk_by(|a, b| a[0] == b[0]).map(floorset)).collect()
    });
    &ENTRIES
}

pub(crate) fn entry(name: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| entry.name == name)
}

/// The names of the circuits in the suite `mcnc`, `gsrc`, `hb` or `floorset`.
pub(crate) fn suite(name: &str) -> Option<Vec<&'static str>> {
    let members = entries().iter().filter(|entry| entry.suite == name);
    Some(members.map(|entry| entry.name).collect()).filter(|names: &Vec<_>| !names.is_empty())
}
