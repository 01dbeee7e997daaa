//! One table of a sheet: its columns with their meanings, and its rows without the comments.

use std::fmt::Display;

use super::columns::{Meaning, Quantity};
use super::grid::Row;
use super::heading::{Heading, Length, Unit};
use super::layout::Part;
use crate::format::diagnostic::{Diagnostic, Result, Warnings, quote};
use crate::format::lines::is_number;

/// The most unused columns that a warning names.
const NAMED_COLUMNS: usize = 20;

pub(super) struct Column<C> {
    pub(super) heading: Heading,
    pub(super) meaning: Option<C>,
}

pub(super) struct Table<'a, C> {
    pub(super) header: Row<'a>,
    pub(super) columns: Vec<Column<C>>,
    pub(super) rows: Vec<Row<'a>>,
    /// The rows that hold data behind a `#` or `//`. They are not among `rows`.
    pub(super) commented: Vec<Row<'a>>,
}

impl<C: Meaning> Column<C> {
    fn new(text: &str) -> Self {
        let heading = Heading::new(text);
        Self { meaning: C::of(&heading.name).filter(|_| !text.starts_with('#')), heading }
    }

    pub(super) fn quantity(&self) -> Option<Quantity> {
        self.meaning.map(C::quantity)
    }
}

impl<'a, C: Meaning> Table<'a, C> {
    pub(super) fn new(part: &Part<'a>, warnings: &mut Warnings) -> Result<Self> {
        let (header, rows) = (part.header, part.rows.clone());
        let columns = header.texts().map(Column::new).collect();
        let mut table = Self { header, columns, rows, commented: Vec::new() };
        table.remove_comments();
        table.join_second_header();
        table.settle_repeats()?;
        table.extend_repeated();
        table.check_rows()?;
        table.report_unused(warnings);
        Ok(table)
    }

    pub(super) fn index(&self, meaning: C) -> Option<usize> {
        self.columns.iter().position(|column| column.meaning == Some(meaning))
    }

    pub(super) fn heading(&self, meaning: C) -> Option<&Heading> {
        self.index(meaning).map(|index| &self.columns[index].heading)
    }

    /// The text of `row` under `meaning`, which is empty if there is no such column.
    pub(super) fn text(&self, row: Row<'a>, meaning: C) -> &'a str {
        self.index(meaning).map_or("", |index| row.text(index))
    }

    /// As [`Table::text`], but a date, an error or a formula without a result is refused.
    pub(super) fn value(&self, row: Row<'a>, meaning: C) -> Result<&'a str> {
        self.index(meaning).map_or(Ok(""), |index| row.value(index))
    }

    /// A message about the cell of `row` under `meaning`.
    pub(super) fn says(&self, row: Row<'_>, meaning: C, cause: impl Display) -> Diagnostic {
        match self.index(meaning) {
            Some(index) => row.says(index, cause),
            None => row.at().says(cause),
        }
    }

    /// The columns that have no meaning, apart from those that a `#` marks as remarks.
    pub(super) fn unused(&self) -> impl Iterator<Item = (usize, &Heading)> {
        let columns = self.columns.iter().enumerate();
        columns
            .filter(|(_, column)| column.meaning.is_none() && !column.heading.text.starts_with('#'))
            .map(|(index, column)| (index, &column.heading))
    }

    /// The rows that have something in column `index`, each with that text.
    pub(super) fn filled(&self, index: usize) -> impl Iterator<Item = (Row<'a>, &'a str)> + Clone {
        self.rows.iter().map(move |&row| (row, row.text(index))).filter(|(_, text)| !is_blank(text))
    }

    /// The cells of `row` that are under [`Meaning::REPEATED`] and not empty.
    pub(super) fn repeated(&self, row: Row<'a>) -> impl Iterator<Item = usize> {
        let last = self.columns.len() - 1;
        (0..row.len()).filter(move |&index| {
            self.columns[index.min(last)].meaning == C::REPEATED && !row.text(index).is_empty()
        })
    }

    /// Takes out the comments. A `#` belongs to the name if it numbers the rows, as in `# 1`, or if
    /// all the rows have one.
    fn remove_comments(&mut self) {
        let is_marked = |row: &Row<'_>| ["#", "//"].iter().any(|it| row.text(0).starts_with(it));
        // Commas cut a comment into cells, but seldom leave a number or a single word in each.
        let is_prose = |row: &Row<'_>| {
            let used = self.columns.iter().enumerate().skip(1);
            let mut cells = used.filter_map(|(index, it)| Some((row.text(index), it.quantity()?)));
            let is_text = |cell: &str| cell.starts_with(char::is_alphabetic);
            cells.clone().all(|(cell, _)| cell.is_empty())
                || cells.any(|(cell, quantity)| quantity != Quantity::Text && is_text(cell))
        };
        let rows = self.rows.iter().copied().filter(|row| !(is_marked(row) && is_prose(row)));
        let rows: Vec<_> = rows.collect();
        let are_all_marked = rows.iter().all(is_marked);
        let has_bare_numbers = rows.iter().any(|row| is_number(row.text(0)));
        let is_name = |row: &Row<'_>| {
            let is_numbered = row.text(0).strip_prefix('#').is_some_and(|it| is_number(it.trim()));
            // A spreadsheet saves a broken reference as `#REF!`, which must not pass for a comment.
            are_all_marked || (is_numbered && !has_bare_numbers) || is_error(row.text(0))
        };
        (self.commented, self.rows) =
            rows.into_iter().partition(|row| is_marked(row) && !is_name(row));
    }

    /// A row under the header may give units, or `min` and `max` under a merged `aspect`.
    fn join_second_header(&mut self) {
        let Some(&row) = self.rows.first() else { return };
        let cells = || row.texts().zip(&self.columns).filter(|(cell, _)| !is_blank(cell));
        let is_text = |column: &Column<C>| column.quantity() == Some(Quantity::Text);
        let has_unit = cells().any(|(cell, column)| {
            column.meaning.is_some() && !is_text(column) && Length::parse(cell).is_some()
        });
        // A heading that is merged downwards stands in both rows.
        let has_name = cells().any(|(cell, it)| is_text(it) && cell != it.heading.text);
        if (has_name && !has_unit) || row.filled().any(starts_as_number) {
            return;
        }
        self.rows.remove(0);
        let mut above = "";
        for index in 0..row.len().max(self.columns.len()) {
            let (own, cell) = (self.header.text(index), row.text(index));
            above = if own.is_empty() { above } else { own };
            if index == self.columns.len() {
                self.columns.push(Column::new(""));
            }
            if !is_blank(cell) && cell != own {
                self.columns[index] = match self.columns[index].meaning {
                    Some(_) => Column::new(&format!("{own} ({cell})")),
                    None => Column::new(&format!("{above} {cell}")),
                };
            }
        }
    }

    /// Of two columns with one meaning, keeps the one that is plainly meant, or refuses both.
    fn settle_repeats(&mut self) -> Result<()> {
        for index in 0..self.columns.len() {
            let meaning = self.columns[index].meaning.filter(|&it| Some(it) != C::REPEATED);
            let Some(first) = meaning.and_then(|it| self.index(it)).filter(|&it| it != index)
            else {
                continue;
            };
            let [old, new] = [first, index].map(|index| &self.columns[index].heading);
            let rank = |heading: &Heading| {
                let is_proper = ["name", "kind", "net", "weight"].contains(&heading.name.as_str());
                (!matches!(heading.unit, Unit::Other(_)), is_proper)
            };
            let is_converted = old.length().zip(new.length()).is_some_and(|(a, b)| a != b);
            if rank(old) == rank(new) && !is_converted {
                let [new, old] = [new, old].map(|heading| quote(&heading.text));
                let cause = format!("column {new} repeats {old}; rename or remove one");
                return Err(self.header.says(index, cause));
            }
            let unused = if rank(new) > rank(old) { first } else { index };
            self.columns[unused].meaning = None;
        }
        Ok(())
    }

    fn extend_repeated(&mut self) {
        for index in 1..self.columns.len() {
            if self.columns[index].heading.text.is_empty()
                && self.columns[index - 1].meaning == C::REPEATED
            {
                self.columns[index].meaning = C::REPEATED;
            }
        }
    }

    fn check_rows(&self) -> Result<()> {
        let width = self.columns.len();
        if let [above @ .., last] = &self.rows[..]
            && last.grid.is_unended
            && last.is_last()
            && last.len() < width
            && !(last.len() == 1 && is_sentence(last.text(0)))
            && !above.is_empty()
            && above.iter().all(|row| row.len() >= width)
        {
            let cause = "the file is cut off: its last row is shorter than the others";
            return Err(last.at().says(cause));
        }
        let is_open = C::REPEATED.is_some() && self.columns[width - 1].meaning == C::REPEATED;
        // In a CSV file, a cell past the header shows that the cells before it may have shifted.
        for row in self.rows.iter().filter(|row| !is_open && row.grid.is_delimited) {
            if let Some(index) = (width..row.len()).find(|&index| !row.text(index).is_empty()) {
                let advice =
                    "give it a heading, or put quotes around a cell that holds the delimiter";
                let cell = quote(row.text(index));
                return Err(row.says(index, format!("{cell} has no column; {advice}")));
            }
        }
        Ok(())
    }

    pub(super) fn report_unused(&self, warnings: &mut Warnings) {
        let headed = self.unused().filter(|(_, heading)| !heading.text.is_empty());
        let unused: Vec<_> = headed.map(|(_, heading)| quote(&heading.text)).collect();
        for names in unused.chunks(NAMED_COLUMNS) {
            let cause = match names {
                [name] => format!("column {name} is not used"),
                _ => format!("columns {} are not used", names.join(", ")),
            };
            warnings.add("column", self.header.at(), cause);
        }
    }
}

/// Whether a cell is empty, or has the dash that people type for that.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—")
}

/// Whether a cell is the text that a spreadsheet saves for an error, such as `#REF!` or `#NAME?`.
pub(super) fn is_error(cell: &str) -> bool {
    cell == "#N/A" || (cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(' '))
}

pub(super) fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

/// Whether `text` reads like a note and not like a name: `* estimated`, or `Source: data sheet`.
pub(super) fn is_sentence(text: &str) -> bool {
    text.starts_with(['*', '†', '(', '`', '=', '-'])
        || text.ends_with([':', '.'])
        || text.contains(": ")
        || text.split_whitespace().count() > 3
}
