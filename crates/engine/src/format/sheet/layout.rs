//! Finding the tables in a sheet. Titles may stand above the first, and one may follow another.

use super::columns::{BlockColumn, Meaning, NetColumn};
use super::grid::{Grid, Row};
use super::heading::Heading;
use crate::format::lines::is_number;

/// The number of rows in which the first header is looked for.
pub(super) const TITLE_ROWS: usize = 50;

/// What a table holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Blocks, and perhaps pads.
    Blocks,
    /// Names with positions or constraints, and no sizes.
    Pads,
    Nets,
}

/// The rows of one table.
pub(super) struct Part<'a> {
    pub(super) kind: Kind,
    /// The lone cell above its header, if any.
    pub(super) title: &'a str,
    pub(super) header: Row<'a>,
    pub(super) rows: Vec<Row<'a>>,
}

pub(super) fn first_header(grid: &Grid) -> Option<(Row<'_>, Kind)> {
    grid.rows().take(TITLE_ROWS).find_map(|row| Some((row, header_kind(row)?)))
}

pub(super) fn parts(grid: &Grid) -> Vec<Part<'_>> {
    let Some((header, kind)) = first_header(grid) else { return Vec::new() };
    let mut parts = Vec::new();
    let above = grid.rows().take_while(|row| row.at().line < header.at().line).last();
    let mut open = Part { kind, title: lone_cell(above), header, rows: Vec::new() };
    for row in grid.rows().filter(|row| row.at().line > header.at().line) {
        if row.texts().eq(open.header.texts()) {
            continue;
        }
        let has_title =
            open.rows.last().is_some_and(|last| last.follows_gap() && last.filled().count() == 1);
        // The net `net1,block1,block2` reads like a header, so it takes more to end the nets.
        let next = match open.kind {
            Kind::Nets if !row.follows_gap() && !has_title => None,
            Kind::Nets => header_kind(row).filter(|&kind| kind != Kind::Nets),
            _ => header_kind(row),
        };
        let Some(kind) = next else {
            open.rows.push(row);
            continue;
        };
        let title = lone_cell(open.rows.pop_if(|_| has_title));
        parts.push(std::mem::replace(
            &mut open,
            Part { kind, title, header: row, rows: Vec::new() },
        ));
    }
    parts.push(open);
    parts
}

fn lone_cell(row: Option<Row<'_>>) -> &str {
    row.filter(|row| row.filled().count() == 1).and_then(|row| row.filled().next()).unwrap_or("")
}

fn header_kind(row: Row<'_>) -> Option<Kind> {
    // A sheet may head its row numbers `#`, but `# name, width` is a comment.
    let is_comment = row.text(0).starts_with("//")
        || (row.text(0).starts_with('#')
            && BlockColumn::of(&Heading::new(row.text(0)).name).is_some())
        || row.text(0).starts_with("# ");
    // HotSpot's `block1 w2 0.5` is a connection, not a header.
    if is_comment || row.filled().any(is_number) {
        return None;
    }
    let names: Vec<String> = row.filled().map(|cell| Heading::new(cell).name).collect();
    let has = |column| names.iter().any(|name| BlockColumn::of(name) == Some(column));
    let of_nets: Vec<NetColumn> = names.iter().filter_map(|name| NetColumn::of(name)).collect();
    let [name, width, height] =
        [BlockColumn::Name, BlockColumn::Width, BlockColumn::Height].map(has);
    if name && ((width && height) || has(BlockColumn::Area)) {
        Some(Kind::Blocks)
    } else if of_nets.len() > 1 && of_nets.contains(&NetColumn::Pin) {
        Some(Kind::Nets)
    } else if name && (width || height) {
        Some(Kind::Blocks)
    } else {
        let constrains =
            names.iter().filter_map(|it| BlockColumn::of(it)).any(BlockColumn::is_constraint);
        (name && (constrains || (has(BlockColumn::X) && has(BlockColumn::Y)))).then_some(Kind::Pads)
    }
}
