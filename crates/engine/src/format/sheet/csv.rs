//! From the text of a CSV file to its cells.
//!
//! The delimiter is the one with which the top of the file has a header that we know.

use csv::{ReaderBuilder, StringRecord};

use super::grid::{Grid, Stored};
use super::layout;
use crate::format::diagnostic::{Place, Result};
use crate::format::folder::Source;
use crate::format::lines::quoted;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The bytes in which a header is looked for, so that telling the format of a huge file is quick.
const TOP_BYTES: usize = 100_000;

pub(super) fn read(source: &Source) -> Result<Grid> {
    let commonest = || {
        let count = |delimiter: &u8| top(source).bytes().filter(|byte| byte == delimiter).count();
        DELIMITERS.into_iter().rev().max_by_key(count).unwrap_or(b',')
    };
    let delimiter = header(source).map_or_else(commonest, |(delimiter, _)| delimiter);
    // Spreadsheets part cells by semicolons in the countries that write decimal commas.
    let mut grid = Grid::new(source.name.clone(), if delimiter == b';' { ',' } else { '.' });
    (grid.is_delimited, grid.is_unended) = (true, !source.text.ends_with('\n'));
    fill(&mut grid, &source.text, delimiter, usize::MAX)?;
    Ok(grid)
}

/// The delimiter of the file's first table, and what that table holds.
pub(super) fn header(source: &Source) -> Option<(u8, layout::Kind)> {
    let with = |delimiter| {
        let mut grid = Grid::new(String::new(), '.');
        // A fault ends the rows that are looked at. It is reported when the whole file is read.
        fill(&mut grid, top(source), delimiter, layout::TITLE_ROWS).ok();
        let (row, kind) = layout::first_header(&grid)?;
        Some((row.at().line, delimiter, kind))
    };
    let first = DELIMITERS.into_iter().filter_map(with).min_by_key(|&(line, ..)| line);
    first.map(|(_, delimiter, kind)| (delimiter, kind))
}

fn top(source: &Source) -> &str {
    &source.text[..source.text.floor_char_boundary(TOP_BYTES)]
}

fn fill(grid: &mut Grid, text: &str, delimiter: u8, most_rows: usize) -> Result<()> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut cells) = (builder.from_reader(text.as_bytes()), StringRecord::new());
    let mut wrapped_lines = 0;
    while grid.rows().len() < most_rows {
        let rest = &text[reader.position().byte() as usize..];
        // The reader skips the empty lines before a record, but gives the first as its position.
        let blank = rest.bytes().take_while(|&byte| byte == b'\n').count();
        let line = reader.position().line() as usize + blank;
        let at = Place { file: &grid.name, line: Some(line) };
        if !reader.read_record(&mut cells).map_err(|cause| at.says(cause))? {
            break;
        }
        let breaks = cells.as_slice().matches('\n').count();
        if breaks > 0 && !quotes_are_closed(&cells, rest) {
            return Err(at.says("a cell opens with `\"`, and that quote is not closed"));
        }
        let texts = cells.iter().map(|cell| (without_quotes(cell), Stored::Text));
        grid.push(line, line - wrapped_lines, texts)?;
        wrapped_lines += breaks;
    }
    Ok(())
}

/// The reader lets a stray quote swallow the rows that follow. A cell that is meant to span lines
/// stands between quotes in `text`, from which `cells` were read.
fn quotes_are_closed(cells: &StringRecord, text: &str) -> bool {
    let mut wrapped = cells.iter().filter(|cell| cell.contains('\n'));
    wrapped.try_fold(text, |rest, cell| Some(rest.split_once(&quoted(cell))?.1)).is_some()
}

/// The reader leaves the quotes on a cell that has a space between them and the delimiter.
fn without_quotes(cell: &str) -> &str {
    let inner = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).unwrap_or(cell)
}
