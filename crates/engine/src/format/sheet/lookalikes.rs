//! Columns that look like constraints, but have no heading of one.
//!
//! Leaving such a column out would call a floorplan legal that is not. So it is read if its cells
//! show what it is, and refused otherwise.

use super::columns::BlockColumn as Column;
use super::constraints::{IF_A_REMARK, STATES, says_none};
use super::heading::{Heading, words};
use super::layout::Part;
use super::table::{Table, is_blank};
use crate::format::constraints::edge;
use crate::format::diagnostic::{Result, Warnings, quote};
use crate::format::lines::{is_any_of, is_number};

/// Headings that mean `edge` if their cells are edges.
const PLACES: [&str; 9] = [
    "side",
    "dieside",
    "boundary",
    "border",
    "corner",
    "location",
    "placement",
    "position",
    "constraint",
];
/// How the words of a constraint's heading start.
pub(super) const STEMS: [&str; 11] = [
    "abut",
    "adjacen",
    "align",
    "blockage",
    "fence",
    "halo",
    "periphery",
    "preplace",
    "region",
    "spacing",
    "symmetr",
];
/// Words that mean a halo if the column holds lengths.
const GAPS: [&str; 4] = ["margin", "padding", "gap", "channel"];
/// Headings that mean a group if their cells name other blocks.
const NEIGHBOURS: [&str; 5] = ["touch", "nextto", "near", "beside", "neighbo"];
/// How the words for a block's freedom to turn and to move start.
const FREEDOMS: [&str; 3] = ["rotat", "movab", "moveab"];

/// The table of `part`, with no constraint left among its unused columns.
pub(super) fn table<'a>(part: &Part<'a>, warnings: &mut Warnings) -> Result<Table<'a, Column>> {
    let mut table = Table::new(part, &mut Warnings::default())?;
    adopt(&mut table);
    refuse(&table)?;
    table.report_unused(warnings);
    Ok(table)
}

/// Gives the meaning `edge` to a column such as `side`, if all that it holds are edges, and the
/// meaning `fixed` to one such as `status`, if it holds the likes of `fixed` and `placed`.
fn adopt(table: &mut Table<'_, Column>) {
    let is_edges = |&(index, heading): &(usize, &Heading)| {
        PLACES.contains(&heading.name.trim_end_matches('s')) && holds_edges(table, index, 1)
    };
    let found = table.unused().find(is_edges).map(|(index, _)| index);
    if let (Some(index), None) = (found, table.index(Column::Edge)) {
        table.columns[index].meaning = Some(Column::Edge);
    }
    let is_states = |&(index, heading): &(usize, &Heading)| {
        let mut cells = table.filled(index).map(|(_, cell)| cell);
        (["status", "state"].contains(&&*heading.name) || heading.name.contains("place"))
            && cells.clone().any(|it| is_any_of(it, &STATES[0]))
            && cells.all(|it| is_any_of(it, STATES.as_flattened()))
    };
    let found = table.unused().find(is_states).map(|(index, _)| index);
    if let (Some(index), None) = (found, table.index(Column::Fixed)) {
        table.columns[index].meaning = Some(Column::Fixed);
    }
}

/// Whether column `index` says something of a block, and each such cell is an edge of at least
/// `letters` letters.
fn holds_edges(table: &Table<'_, Column>, index: usize, letters: usize) -> bool {
    let mut cells = said_of_blocks(table, index).peekable();
    cells.peek().is_some() && cells.all(|cell| cell.len() >= letters && edge(cell).is_ok())
}

fn cells_of_blocks<'a>(table: &Table<'a, Column>, index: usize) -> impl Iterator<Item = &'a str> {
    let is_pad = |row| {
        let is_empty = |it: &Column| is_blank(table.text(row, *it)) || table.text(row, *it) == "0";
        is_any_of(table.text(row, Column::Kind), &["pad", "terminal"])
            || (!is_blank(table.text(row, Column::X))
                && [Column::Width, Column::Area].iter().all(is_empty))
    };
    table.filled(index).filter(move |&(row, _)| !is_pad(row)).map(|(_, cell)| cell)
}

fn said_of_blocks<'a>(table: &Table<'a, Column>, index: usize) -> impl Iterator<Item = &'a str> {
    cells_of_blocks(table, index).filter(|&cell| !says_none(cell) && cell != "0")
}

/// Whether a column such as `Movable` or `No rotation` forbids some block to move or to turn.
fn forbids(table: &Table<'_, Column>, index: usize, heading: &Heading) -> bool {
    let lower = heading.text.to_lowercase();
    let is_negated = words(&lower).any(|word| ["no", "not", "non"].contains(&word));
    let bans = if is_negated { ["yes", "y", "true", "x"] } else { ["no", "n", "false", "0"] };
    words(&lower).any(|word| FREEDOMS.iter().any(|stem| word.starts_with(stem)))
        && cells_of_blocks(table, index).any(|cell| is_any_of(cell, &bans))
}

/// Whether an unknown heading is like that of a constraint.
pub(super) fn is_named_so(heading: &Heading) -> bool {
    let lower = heading.text.to_lowercase().replace("pre-", "pre");
    let is_length = heading.length().is_some();
    words(&lower).any(|word| STEMS.iter().any(|stem| word.starts_with(stem)))
        || heading.name.contains("keepout")
        || (is_length && GAPS.iter().any(|gap| heading.name.contains(gap)))
        // A `timing constraint` is no business of a floorplan's.
        || ["constraint", "placementconstraint"].contains(&heading.name.trim_end_matches('s'))
}

fn refuse(table: &Table<'_, Column>) -> Result<()> {
    for (index, heading) in table.unused() {
        // `top` alone is also the name of a design's top level.
        let is_edges = holds_edges(table, index, 3)
            && said_of_blocks(table, index)
                .any(|it| !is_any_of(it, &["top"]) || heading.name.contains("edge"));
        let is_near = NEIGHBOURS.iter().any(|stem| heading.name.contains(stem));
        let is_block = |cell| table.rows.iter().any(|&row| table.text(row, Column::Name) == cell);
        if is_edges
            || (is_named_so(heading) && said_of_blocks(table, index).next().is_some())
            || (is_near && said_of_blocks(table, index).take(20).any(is_block))
            || (GAPS.contains(&&*heading.name) && said_of_blocks(table, index).any(is_number))
            || forbids(table, index, heading)
        {
            let known = "`fixed`, `turnable`, `edge`, `halo`, `region`, `group` and `same shape`";
            let cause = format!(
                "column {} seems to hold constraints, but only {known} are read; {IF_A_REMARK}",
                quote(&heading.text)
            );
            return Err(table.header.says(index, cause));
        }
    }
    // Programs export 0 for no set, and people number their sets from 0.
    for column in [Column::Group, Column::SameShape] {
        let cells = || table.rows.iter().map(|&row| table.text(row, column));
        if cells().filter(|&cell| cell == "0").count() > 1 && !cells().any(is_blank) {
            let cause = "0 could mean no set, or a set of that name; clear those cells or give it another name";
            return Err(table.says(table.header, column, cause));
        }
    }
    Ok(())
}
