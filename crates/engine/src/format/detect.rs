//! Telling formats apart. The extension counts only where the content fits more than one.

use super::bookshelf::header::{Key, banner, header};
use super::bookshelf::{is_index, keyword_record};
use super::diagnostic::Result;
use super::folder::Source;
use super::lines::{is_any_of, is_number, lines};
use super::{csv, hotspot, tree, yal};

/// Which reader a file goes to.
pub(super) enum Kind {
    /// Blocks in Bookshelf or a course format.
    Blocks,
    /// Bookshelf's `.aux`.
    Index,
    Yal,
    HotSpot,
    Blobb,
    Toml,
    Csv,
    Tree,
}

pub(super) fn kind(source: &Source) -> Result<Kind> {
    let mut lines = lines(&source.name, &source.text);
    let first = lines.next().ok_or_else(|| source.whole().says("the file is empty"))?;
    let announced = banner(first.text);
    let key = header(first.text).map(|(key, _)| key);
    let has_keyword = keyword_record(first.text).is_some();
    // A list of positions reads just like a list of sizes, and some have the banner of blocks.
    let is_companion = announced.is_some_and(|kind| is_any_of(kind, &["nets", "pl", "wts"]))
        || matches!(key, Some(Key::Nets | Key::Pins | Key::NetDegree))
        || (source.has_extension(&["pl", "wts"])
            && !has_keyword
            && key.is_none()
            && lines.next().is_none_or(|line| header(line.text).is_none()));
    if is_companion {
        let cause = "this file holds nets, positions or weights; name the circuit's file of blocks";
        return Err(first.at.says(cause));
    }
    Ok(if announced.is_some() || key.is_some() {
        Kind::Blocks
    } else if is_toml(first.text) {
        Kind::Toml
    } else if csv::is_table(source) {
        Kind::Csv
    } else if yal::is_yal(first.text) {
        Kind::Yal
    } else if tree::is_tree(source) {
        Kind::Tree
    } else if is_number(first.text) {
        Kind::Blobb
    } else if has_keyword && !source.has_extension(&["csv", "tsv"]) {
        Kind::Blocks
    } else if is_index(first.text) {
        Kind::Index
    } else if hotspot::is_unit(first.text) || source.has_extension(&["desc", "flp"]) {
        Kind::HotSpot
    } else if source.has_extension(&["csv", "tsv"]) {
        // It fits nothing, and the reader that its name suggests can best say why.
        Kind::Csv
    } else if source.has_extension(&["toml"]) {
        Kind::Toml
    } else {
        Kind::Blocks
    })
}

fn is_toml(first: &str) -> bool {
    const KEYS: &[&str] = &["outline", "block", "blocks", "pad", "pads", "net", "nets"];
    first.starts_with("[[")
        || first.split_once('=').is_some_and(|(key, _)| is_any_of(key.trim(), KEYS))
}
