//! Telling formats apart by their content. The extension counts only where that fits several.
//!
//! A banner or a header settles the format. A bare list of names and numbers is taken for a format
//! only if at least half of its lines fit, so that a file of some other tool is told to be unknown.

use super::bookshelf::{is_index, is_record, keyword_record};
use super::diagnostic::{Diagnostic, Result, quote};
use super::folder::Source;
use super::header::{Key, banner, header, is_bare_count};
use super::lines::{is_any_of, is_number, lines};
use super::{Format, hotspot, lefdef, sheet, tree, yal};

/// The number of lines that are enough to tell a format.
const SAMPLE_LINES: usize = 200;
const BOOKSHELF: &[&str] = &["blocks", "block", "hardblocks", "softblocks", "nodes"];

/// The format of `source`. Its reader tells Bookshelf from the course format, and HotSpot's two.
pub(super) fn format(source: &Source) -> Result<Format> {
    let sample: Vec<_> = lines(&source.name, &source.text).take(SAMPLE_LINES).collect();
    let first = sample.first().ok_or_else(|| source.whole().says("the file is empty"))?;
    if lefdef::is_lef_or_def(&source.text) {
        let cause = "this is a LEF or a DEF; name the DEF, and give its LEF files with `lef`";
        return Err(source.whole().says(cause));
    }
    let announced = banner(first.text);
    let key = header(first.text).map(|(key, _)| key);
    let has_keyword = keyword_record(first.text).is_some();
    // A list of positions reads just like a list of sizes, and some have the banner of blocks.
    let is_companion = announced.is_some_and(|kind| is_any_of(kind, &["nets", "pl", "wts"]))
        || matches!(key, Some(Key::Nets | Key::Pins | Key::NetDegree))
        || (source.has_extension(&["pl", "wts"])
            && !has_keyword
            && key.is_none()
            && sample.get(1).is_none_or(|line| header(line.text).is_none()));
    if is_companion {
        let cause = "this file holds nets, positions or weights; name the circuit's file of blocks";
        return Err(first.at.says(cause));
    }
    // Counts may stand bare above the records.
    let counts = sample.iter().take(3).take_while(|line| is_bare_count(line.text)).count();
    let mostly = |fits: &dyn Fn(&str) -> bool| {
        2 * sample[counts..].iter().filter(|line| fits(line.text)).count() >= sample.len() - counts
    };
    let is_size = |text: &str| text.split_whitespace().map(is_number).eq([true; 2]);
    let is_list_of_sizes = 2 * sample.iter().filter(|it| is_size(it.text)).count() + 1
        >= sample.len()
        && !sample
            .iter()
            .any(|line| is_record(line.text) && line.text.starts_with(char::is_alphabetic));
    let is_keyword_list = !source.is_csv()
        && sample.iter().take(4).any(|line| keyword_record(line.text).is_some())
        && mostly(&|text| is_record(text) || !text.contains(char::is_alphabetic));
    Ok(if announced.is_some() || key.is_some() {
        Format::Bookshelf
    } else if is_toml(first.text) {
        Format::Toml
    } else if sheet::is_table(source) {
        Format::Csv
    } else if yal::is_yal(source) {
        Format::Yal
    } else if tree::is_tree(source) {
        Format::Tree
    } else if is_keyword_list || (counts == 0 && mostly(&is_index)) {
        Format::Bookshelf
    } else if is_number(first.text) && is_list_of_sizes {
        Format::Blobb
    } else if (hotspot::is_unit(first.text) && mostly(&hotspot::is_line))
        || source.has_extension(&["desc", "flp"])
    {
        Format::HotSpotFloorplan
    } else if source.is_csv() {
        // It fits nothing, and the reader that its name suggests can best say why.
        Format::Csv
    } else if source.has_extension(&["toml"]) {
        Format::Toml
    } else if source.has_extension(&["yal"]) {
        Format::Yal
    } else if (counts < sample.len() && mostly(&is_record))
        || (source.has_extension(BOOKSHELF) && sample.iter().any(|line| is_record(line.text)))
    {
        Format::Bookshelf
    } else {
        let cause = format!("unknown format: it starts with {}", quote(first.text));
        return Err(with_formats(first.at.says(cause), None));
    })
}

/// Adds the known formats to the refusal of a whole file, unless the user has `asked` for one.
pub(super) fn with_formats(mut refusal: Diagnostic, asked: Option<Format>) -> Diagnostic {
    if asked.is_none() {
        let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
        refusal.cause += &format!("; floorlab reads {} (see `--format`)", names.join(", "));
    }
    refusal
}

fn is_toml(first: &str) -> bool {
    const KEYS: &[&str] = &["outline", "block", "blocks", "pad", "pads", "net", "nets"];
    first.strip_prefix("[[").is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic))
        || first.split_once('=').is_some_and(|(key, _)| is_any_of(key.trim(), KEYS))
}
