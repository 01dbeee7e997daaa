//! A table as aligned text for the terminal.
//!
//! No cell of comfy-table can span columns. So each group of columns is laid out by itself, and
//! then becomes one column of the whole table, under its heading.

use std::fmt;
use std::ops::Range;

use comfy_table::{CellAlignment, ColumnConstraint, ContentLineStyle, LineStyle, Width, presets};
use unicode_width::UnicodeWidthStr;

use super::{Group, Table};
use crate::system::text::printable;

const NOTE_WIDTH: u16 = 110;

/// The headers and the rows of one group, in lines of one width.
type Lines = Vec<String>;

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let panels: Vec<String> = self.split_for_page().iter().map(Self::side_by_side).collect();
        write!(out, "{}\n{}", printable(&self.title), panels.join("\n\n"))?;

        let legend = self.rows.iter().flatten().any(|it| it.best).then_some("* marks the best.");
        let notes = legend.into_iter().chain(self.notes.iter().map(String::as_str));
        let mut wrapped = bare(notes.map(|note| vec![printable(note)]));
        wrapped.set_constraints([ColumnConstraint::UpperBoundary(Width::Fixed(NOTE_WIDTH))]);
        wrapped
            .lines()
            .filter(|it| !it.is_empty())
            .try_for_each(|line| write!(out, "\n{}", line.trim_end()))
    }
}

impl Table {
    fn lines(&self, group: &Group, columns: Range<usize>) -> Lines {
        // Where a column has a mark, its other cells get a space, so that the digits line up.
        let space = |at: usize| if self.rows.iter().any(|row| row[at].best) { " " } else { "" };
        let spaces: Vec<&str> = columns.clone().map(space).collect();
        let headers = group.columns.iter().zip(&spaces).map(|(it, space)| printable(it) + space);
        let rows = self.rows.iter().map(|row| {
            let cells = row[columns.clone()].iter().zip(&spaces);
            cells.map(|(it, space)| it.shown.clone() + if it.best { "*" } else { space }).collect()
        });
        let mut table = bare([headers.collect()].into_iter().chain(rows));
        for (column, &right) in table.column_iter_mut().zip(&self.flush_right()[columns]) {
            column.set_cell_alignment(if right {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
        }
        let lines: Lines = table.lines().collect();
        let fill = " ".repeat(printable(&group.heading).width().saturating_sub(lines[0].width()));
        lines.iter().map(|line| fill.clone() + line).collect()
    }

    fn side_by_side(&self) -> String {
        let (mut groups, mut start) = (Vec::new(), 0);
        for group in &self.groups {
            groups.push((group, self.lines(group, start..start + group.columns.len())));
            start += group.columns.len();
        }
        let header = |(group, lines): &(&Group, Lines)| match self.has_headings() {
            true => format!("{}\n{}", printable(&group.heading), lines[0]),
            false => lines[0].clone(),
        };
        let mut table = comfy_table::Table::new();
        let bars = ContentLineStyle { junction: Some('|'), ..presets::NOTHING.content_lines };
        let rule = LineStyle { fill: Some('-'), junction: Some('+'), left: None, right: None };
        table.load_style(
            presets::NOTHING.header_lines(bars).content_lines(bars).header_separator(rule),
        );
        table.set_header(groups.iter().map(header));
        table.add_rows((1..=self.rows.len()).map(|row| groups.iter().map(move |it| &it.1[row])));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((u16::from(index > 0), u16::from(index + 1 < groups.len())));
        }
        table.trim_fmt()
    }
}

/// A table with no lines, and two spaces between its columns.
fn bare(rows: impl Iterator<Item = Vec<String>>) -> comfy_table::Table {
    let mut table = comfy_table::Table::new();
    table.load_style(presets::NOTHING).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((if index == 0 { 0 } else { 2 }, 0));
    }
    table
}
