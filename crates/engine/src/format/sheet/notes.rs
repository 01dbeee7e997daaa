//! Rows of a table of blocks that hold only text: titles of sections, footnotes and remarks.
//!
//! A lone word may also be a block whose size was forgotten. It counts as a title only if the table
//! has several, and each opens a section.

use super::columns::{BlockColumn as Column, Quantity};
use super::grid::Row;
use super::sums;
use super::table::{Table, is_blank, is_sentence, starts_as_number};
use crate::format::diagnostic::{Warnings, quote};
use crate::format::lines::is_any_of;

/// Takes the notes out of `table`, and gives for each row that stays whether it opens a section.
pub(super) fn remove(table: &mut Table<'_, Column>, warnings: &mut Warnings) -> Vec<bool> {
    let rows = table.rows.clone();
    let name = |row| table.text(row, Column::Name);
    let is_kind = |row, kinds: &[&str]| is_any_of(table.text(row, Column::Kind), kinds);
    let figures = |row| numeric_cells(table, row);
    // Where every row follows an empty one, the empty rows mean nothing.
    let has_gaps = rows.iter().skip(1).any(|row| !row.follows_gap());
    let follows_gap = |row: Row<'_>| has_gaps && row.follows_gap();
    let end =
        rows.iter().rposition(|&row| figures(row).any(starts_as_number)).map_or(0, |it| it + 1);
    let is_bare = |row| figures(row).next().is_none() && is_kind(row, &[""]);
    let is_title = |index: usize| {
        let opens =
            index == 0 || follows_gap(rows[index]) || sums::says_total(name(rows[index - 1]));
        opens && index < end && is_bare(rows[index]) && !is_bare(rows[index + 1])
    };
    let has_titles = (0..rows.len()).filter(|&index| is_title(index)).count() > 1;
    let last_phrase = rows.iter().rposition(|&row| name(row).contains(' '));

    let (mut kept, mut opens, mut is_open, mut is_footer) = (Vec::new(), Vec::new(), true, false);
    for (index, &row) in rows.iter().enumerate() {
        is_open |= follows_gap(row);
        is_footer |= index >= end && end > 0 && follows_gap(row);
        // Words or errors in place of the sizes, as in `dsp,TBD,TBD`, do not make a note.
        let is_text = figures(row).count() <= 1
            && !figures(row).any(|cell| starts_as_number(cell) || cell.starts_with(['#', '=']))
            && !is_kind(row, &["pad", "terminal"]);
        let is_footnote = is_footer && last_phrase.is_some_and(|last| index <= last);
        let is_note = is_kind(row, &["note", "total"])
            || (is_text && (is_footnote || is_sentence(name(row))))
            || (is_bare(row) && name(row).is_empty())
            || (has_titles && is_title(index));
        if !is_note {
            kept.push(row);
            opens.push(std::mem::take(&mut is_open));
            continue;
        }
        is_open = true;
        if !is_kind(row, &["note", "total"]) {
            let text = quote(row.filled().next().unwrap_or(""));
            warnings.add(
                "note",
                row.at(),
                format!("the row {text} has no size; left out as a note"),
            );
        }
    }
    table.rows = kept;
    opens
}

/// The cells of `row` that should hold numbers and are not blank.
fn numeric_cells<'a>(table: &Table<'a, Column>, row: Row<'a>) -> impl Iterator<Item = &'a str> {
    let cells = row.texts().zip(&table.columns);
    let cells =
        cells.filter(|(_, column)| column.quantity().is_some_and(|it| it != Quantity::Text));
    cells.map(|(cell, _)| cell).filter(|cell| !is_blank(cell))
}
