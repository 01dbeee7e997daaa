//! Rows of a table of blocks that may give the size of the die, or another figure of the whole chip.
//!
//! Size alone proves nothing, since one block may dwarf the rest. A row gets a doubt only if its
//! name or its place in the sheet also sets it apart.

use super::entry::Entry;
use super::heading::words;
use crate::format::diagnostic::{Warnings, quote};

/// Words for the whole chip. Those of four letters and more may also open a longer word.
const WHOLE: [&str; 11] = [
    "die",
    "top",
    "soc",
    "chip",
    "outline",
    "boundary",
    "bounding",
    "bbox",
    "floorplan",
    "canvas",
    "package",
];
/// Words that name a measurement and not a thing, as in `Core size`.
const MEASURES: [&str; 4] = ["size", "area", "dimensions", "bounds"];

/// `total_line` is the line of the table's only plain total, under which people put further figures.
pub(super) fn suspect(
    entries: &mut [Entry<'_>],
    total_line: Option<usize>,
    warnings: &mut Warnings,
) {
    let is_block = |entry: &&Entry<'_>| entry.doubt.is_none() && !entry.is_kind(&["outline"]);
    // Several rows that are each called a die are chiplets.
    let is_unique =
        WHOLE.map(|term| entries.iter().filter(|it| has_term(&it.name, term)).count() == 1);
    let is_named = |entry: &&Entry<'_>| {
        let mut terms = WHOLE.iter().zip(is_unique);
        terms.any(|(term, is_unique)| is_unique && has_term(&entry.name, term))
            || is_measure(&entry.name)
    };
    // A sheet may give both the die and its core, so neither counts among the blocks to be held.
    let others = entries.iter().filter(is_block).filter(|entry| !is_named(entry));
    let (count, total) = others
        .filter_map(Entry::extent)
        .fold((0, 0.0), |(count, total), area| (count + 1, total + area));
    let has_soft = entries.iter().any(|it| it.aspects[0].is_some() || it.is_kind(&["soft"]));
    let sized = entries.iter().filter(|entry| entry.product().is_some()).count();
    for index in 0..entries.len() {
        let (entry, next) = (&entries[index], entries.get(index + 1));
        let Some(area) = entry.extent().filter(|_| is_block(&entry) && !entry.is_declared()) else {
            continue;
        };
        let is_alone = entry.opens_section && next.is_none_or(|next| next.opens_section);
        let is_at_edge = index == 0 || next.is_none();
        let could_be_die = if is_named(&entry) {
            (count > 0 && area >= total)
                || ["die", "chip", "outline"].contains(&&*entry.name.to_lowercase())
        } else {
            is_alone && is_at_edge && count > 2 && area >= total - area
        };
        // A figure such as `Utilisation: 0.7` often stands in the column of areas.
        let is_under_total = total_line.is_some_and(|line| {
            entry.row.at().line > Some(line)
                && entries.len() <= index + 3
                && entry.aspects[0].is_none()
        });
        let is_stray = is_under_total
            || entry.name.ends_with(':')
            || entry.name.starts_with([';', '%', '('])
            || (entry.product().is_none() && is_alone && next.is_none() && !has_soft && sized > 1);
        let advice = if could_be_die {
            "could be the outline; set its `kind` to `outline`, `block` or `note`"
        } else if is_stray {
            "stands apart from the blocks; set its `kind` to `block` or `note`"
        } else {
            // A die is seldom less than a quarter full, but a large memory can look just the same.
            if is_at_edge && count > 3 && (0.25..=1.0).contains(&((total - area) / area)) {
                let cause = format!(
                    "{} is read as a block; if it is the outline, set its `kind` to that",
                    quote(&entry.name)
                );
                warnings.add("large", entry.row.at(), cause);
            }
            continue;
        };
        entries[index].doubt = Some(format!("{} {advice}", quote(&entry.name)));
    }
}

fn has_term(name: &str, term: &str) -> bool {
    let name = name.to_lowercase();
    // `cpu_top` is the top level of a block, and not of the chip.
    let mut words = words(&name).take(if term == "top" { 1 } else { usize::MAX });
    words.any(|word| word == term || (term.len() > 3 && word.starts_with(term)))
}

fn is_measure(name: &str) -> bool {
    words(&name.to_lowercase()).any(|word| MEASURES.iter().any(|measure| word.ends_with(measure)))
}
