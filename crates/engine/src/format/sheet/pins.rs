//! The blocks and pads that a cell names, and whether a whole sheet seems to connect them.

use std::collections::HashSet;

use super::columns::{BlockColumn, Meaning, NetColumn};
use super::grid::{self, Grid, Row};
use super::heading::{Heading, words};
use super::layout::{self, Kind};
use super::table::Table;
use crate::format::draft::{Draft, Node};
use crate::format::lines::is_number;

/// The number of rows that are enough to tell what a sheet holds.
pub(super) const SAMPLE_ROWS: usize = 200;

/// A cell holds one name, or several parted by commas, semicolons or bars, or else by spaces.
/// The error is the first name that is unknown.
pub(super) fn named<'a>(cell: &'a str, draft: &Draft) -> Result<Vec<Node>, &'a str> {
    let find = |name: &str| {
        let is_spaced = name.contains(char::is_whitespace);
        draft.find(name).or_else(|| is_spaced.then(|| draft.find(&grid::name(name)))?)
    };
    if let Some(node) = find(cell) {
        return Ok(vec![node]);
    }
    let mut nodes = Vec::new();
    for part in cell.split([',', ';', '|', '\n']) {
        let words = || part.split_whitespace().map(find).collect::<Option<Vec<_>>>();
        let Some(found) = find(part).map(|node| vec![node]).or_else(words) else {
            let is_list = part.split_whitespace().any(|word| find(word).is_some());
            let stranger = part.split_whitespace().find(|word| is_list && find(word).is_none());
            return Err(stranger.unwrap_or(part.trim()));
        };
        nodes.extend(found);
    }
    Ok(nodes)
}

/// Whether `grid`, whose file or tab is called `title`, seems to hold nets between the blocks of
/// `draft`. It need not be a table that can be read.
pub(super) fn connects_blocks(grid: &Grid, title: &str, draft: &Draft) -> bool {
    let rows: Vec<Row<'_>> = grid.rows().take(SAMPLE_ROWS).collect();
    let header = layout::first_header(grid).filter(|&(_, kind)| kind == Kind::Nets);
    let says_nets = header.is_some_and(|(row, _)| {
        row.filled().any(|cell| matches!(&*Heading::new(cell).name, "net" | "netname" | "signal"))
    });
    let title = title.to_lowercase();
    let is_called_nets = words(&title).last().is_some_and(|word| word.starts_with("net"));
    if says_nets || is_called_nets {
        let cells = rows.iter().flat_map(|row| row.filled());
        let names = cells.flat_map(|cell| cell.split([' ', '\t', ',', ';', '|']).chain([cell]));
        return names.filter_map(|name| draft.find(name)).collect::<HashSet<_>>().len() > 1;
    }
    // Without a header, a number is more likely a figure than the name of a block.
    let nodes = |row: &Row<'_>| -> HashSet<Node> {
        let cells = row.filled().filter(|cell| header.is_some() || !is_number(cell));
        cells.filter_map(|cell| named(cell, draft).ok()).flatten().collect()
    };
    let counts: Vec<usize> = rows.iter().map(|row| nodes(row).len()).collect();
    let [joining, naming] = [1, 0].map(|least| counts.iter().filter(|&&it| it > least).count());
    // A matrix of connections has the names along its top, and one before each row.
    let is_matrix = counts.iter().find(|&&it| it > 0).is_some_and(|&it| it > 1 && naming == it + 1);
    // Names that stand only over columns of figures, as in a trace of power, connect nothing.
    let are_headings = naming == 1 && counts.last() == Some(&0) && counts[0] > 0;
    is_matrix
        || (joining > 0 && 2 * joining >= naming && 3 * joining >= rows.len() && !are_headings)
}

/// An unused column of a table of blocks that says what they are connected to. One name in a cell
/// may be a block's parent, so that takes a heading that speaks of connections.
pub(super) fn column_of_connections(
    table: &Table<'_, BlockColumn>,
    draft: &Draft,
) -> Option<usize> {
    let connects = |&(index, heading): &(usize, &Heading)| {
        let is_pin = heading.name.contains("connect") || NetColumn::of(&heading.name).is_some();
        let cells = table.filled(index).take(SAMPLE_ROWS);
        let lists = cells
            .clone()
            .filter(|&(row, cell)| !is_number(cell) && cell != table.text(row, BlockColumn::Name));
        let lengths: Vec<_> =
            lists.filter_map(|(_, cell)| Some(named(cell, draft).ok()?.len())).collect();
        2 * lengths.len() > cells.count() && (is_pin || lengths.iter().any(|&length| length > 1))
    };
    table.unused().find(connects).map(|(index, _)| index)
}
