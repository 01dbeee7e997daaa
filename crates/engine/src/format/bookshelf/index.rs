//! The `.aux` file, which lists a circuit's other files.

use crate::format::diagnostic::{Result, quote};
use crate::format::draft::Draft;
use crate::format::folder::{Files, Source, has_extension};
use crate::format::lines::{Line, last_word, lines};

const BLOCKS: &[&str] = &["blocks", "nodes", "hardblocks", "softblocks", "block"];
const NETS: &[&str] = &["nets", "net"];
const OTHERS: &[&str] = &["pl", "wts", "scl", "shapes", "route"];

fn is_known(name: &str) -> bool {
    [BLOCKS, NETS, OTHERS]
        .iter()
        .any(|extensions| has_extension(name.trim_matches('"'), extensions))
}

pub(in crate::format) fn is_index(first: &str) -> bool {
    first.split_whitespace().any(is_known) && last_word(first).1.parse::<f64>().is_err()
}

/// The files that go with a file of blocks.
#[derive(Default)]
pub(super) struct Companions {
    pub(super) nets: Option<Source>,
    pub(super) positions: Option<Source>,
    pub(super) weights: Option<Source>,
}

/// Opens the file of blocks that `index` lists, and the others.
pub(super) fn open(
    index: &Source,
    with_nets: bool,
    files: &mut Files<'_>,
    draft: &mut Draft,
) -> Result<(Source, Companions)> {
    let (mut blocks, mut companions) = (None, Companions::default());
    for Line { at, text } in lines(&index.name, &index.text) {
        for name in names(text).into_iter().filter(|it| with_nets || !has_extension(it, NETS)) {
            let slot = if has_extension(name, BLOCKS) {
                &mut blocks
            } else if has_extension(name, NETS) {
                &mut companions.nets
            } else if has_extension(name, &["pl"]) {
                &mut companions.positions
            } else if has_extension(name, &["wts"]) {
                &mut companions.weights
            } else {
                let cause =
                    format!("{} is not used: it holds no blocks, nets or pads", quote(name));
                draft.warnings.add("unused file", at, cause);
                continue;
            };
            if slot.is_some() {
                return Err(at.says(format!("{} is the second file of its kind", quote(name))));
            }
            *slot = files.open(name)?.map(|file| files.decode(file)).transpose()?;
            if slot.is_none() {
                let cause = format!("{} is listed, but there is no such file", quote(name));
                if !has_extension(name, OTHERS) {
                    return Err(at.says(cause));
                }
                draft.warnings.add("missing file", at, cause);
            }
        }
    }
    let blocks = blocks.ok_or_else(|| index.whole().says("no .blocks or .nodes file is listed"))?;
    Ok((blocks, companions))
}

/// The names after an optional `Keyword :`. A name ends at its extension, so it may hold spaces.
fn names(line: &str) -> Vec<&str> {
    let list = line.split_once(':').filter(|(keyword, _)| !keyword.contains('.'));
    let list = list.map_or(line, |(_, list)| list);
    let (mut names, mut start, mut end) = (Vec::new(), 0, 0);
    for word in list.split_inclusive(char::is_whitespace) {
        end += word.len();
        let extension = word.trim_end().trim_end_matches('"').rsplit_once('.');
        let is_extension = |text: &str| !text.is_empty() && text.chars().all(char::is_alphabetic);
        if extension.is_some_and(|(_, extension)| is_extension(extension)) || end == list.len() {
            names.push(list[start..end].trim().trim_matches('"'));
            start = end;
        }
    }
    names
}
