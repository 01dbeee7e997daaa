//! The cells of one sheet, whether it came from a CSV file or a workbook.
//!
//! All the text lies in one string, because a table of nets can have millions of cells.

use std::fmt::Display;

use crate::format::diagnostic::{Diagnostic, Place, Result};
use crate::format::limits;

/// How a cell was saved. Every cell of a CSV file is text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stored {
    Text,
    /// Its text has a decimal point and no separators, whatever the sheet shows.
    Number,
    /// A number that is shown in per cent: 0.05 for `5%`.
    Share,
    Date,
    Error,
    /// A formula that was saved without its result.
    Formula,
}

/// The rows of a sheet that are not empty.
pub(super) struct Grid {
    /// What messages call it: `chip.csv`, or `chip.xlsx[Blocks]`.
    pub(super) name: String,
    /// The decimal mark that is usual in this kind of file.
    pub(super) usual_mark: char,
    /// Whether it is a CSV file, in which a stray delimiter shifts the cells of a row.
    pub(super) is_delimited: bool,
    /// Whether the last row lacks a line end, as it would in a file that is cut off.
    pub(super) is_unended: bool,
    text: String,
    /// Where each cell ends in `text`.
    cells: Vec<(u32, Stored)>,
    rows: Vec<Extent>,
}

struct Extent {
    line: usize,
    /// The number that a spreadsheet shows. It lags behind the line once a cell has spanned lines.
    number: usize,
    /// Where the row ends in `cells`.
    end: usize,
}

impl Grid {
    pub(super) fn new(name: String, usual_mark: char) -> Self {
        let (text, cells, rows) = Default::default();
        Self { name, usual_mark, is_delimited: false, is_unended: false, text, cells, rows }
    }

    pub(super) fn push<'c>(
        &mut self,
        line: usize,
        number: usize,
        cells: impl Iterator<Item = (&'c str, Stored)>,
    ) -> Result<()> {
        let at = Place { file: &self.name, line: Some(line) };
        let (first, bytes) = (self.cells.len(), self.text.len());
        for (text, stored) in cells {
            at.within(self.cells.len() + 1, "cells", limits::CELLS)?;
            self.text.push_str(text.trim());
            let end = at.within(self.text.len(), "bytes of text", limits::FILE_BYTES)?;
            self.cells.push((end as u32, stored));
        }
        if self.text.len() == bytes {
            self.cells.truncate(first);
        } else {
            self.rows.push(Extent { line, number, end: self.cells.len() });
        }
        Ok(())
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.rows.len()).map(|index| Row { grid: self, index })
    }

    pub(super) fn whole(&self) -> Place<'_> {
        Place { file: &self.name, line: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) grid: &'a Grid,
    index: usize,
}

impl<'a> Row<'a> {
    fn start(self) -> usize {
        self.index.checked_sub(1).map_or(0, |above| self.grid.rows[above].end)
    }

    /// The number of its cells, empty ones included.
    pub(super) fn len(self) -> usize {
        self.grid.rows[self.index].end - self.start()
    }

    /// The text in `column`, which is empty past the end of the row.
    pub(super) fn text(self, column: usize) -> &'a str {
        if column >= self.len() {
            return "";
        }
        let (cell, cells) = (self.start() + column, &self.grid.cells);
        let start = cell.checked_sub(1).map_or(0, |before| cells[before].0);
        &self.grid.text[start as usize..cells[cell].0 as usize]
    }

    pub(super) fn stored(self, column: usize) -> Stored {
        if column < self.len() { self.grid.cells[self.start() + column].1 } else { Stored::Text }
    }

    pub(super) fn texts(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.text(column))
    }

    pub(super) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.texts().filter(|text| !text.is_empty())
    }

    /// The text in `column`, unless a spreadsheet has put something else in its place.
    pub(super) fn value(self, column: usize) -> Result<&'a str> {
        let text = self.text(column);
        let cause = match self.stored(column) {
            Stored::Text | Stored::Number | Stored::Share => return Ok(text),
            Stored::Date => {
                "it holds a date or a time; format it as text or as a number, and type it again"
            }
            Stored::Error => &format!("it holds the error {text}"),
            Stored::Formula => {
                "its formula has no saved result; recalculate the workbook in a spreadsheet, and \
                 save it"
            }
        };
        Err(self.says(column, cause))
    }

    /// Whether an empty row lies directly above it.
    pub(super) fn follows_gap(self) -> bool {
        let rows = &self.grid.rows;
        self.index > 0 && rows[self.index].number > rows[self.index - 1].number + 1
    }

    pub(super) fn is_last(self) -> bool {
        self.index + 1 == self.grid.rows.len()
    }

    pub(super) fn at(self) -> Place<'a> {
        Place { file: &self.grid.name, line: Some(self.grid.rows[self.index].line) }
    }

    /// A message about the cell in `column`, which it names as a spreadsheet does: `cell B7`.
    pub(super) fn says(self, column: usize, cause: impl Display) -> Diagnostic {
        let (mut letters, mut rest) = (String::new(), column + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        self.at().says(format!("cell {letters}{}: {cause}", self.grid.rows[self.index].number))
    }
}

/// The name in a cell, which is one name even if a line break or a tab runs through it.
pub(super) fn name(cell: &str) -> String {
    cell.split_whitespace().collect::<Vec<_>>().join(" ")
}
