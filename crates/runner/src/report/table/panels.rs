//! Splitting a wide table into panels that fit a page, each with the columns that name the rows.

use std::collections::HashSet;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Group, Table};

/// The letters that fit across a paper's page, or beside the HTML page's menu at 1,300 pixels.
const PAGE_WIDTH: usize = 122;
/// Longer text is broken into lines.
pub(super) const WIDEST_CELL: usize = 32;
const PADDING: usize = 2;
/// Of a wide first group, so many columns are repeated in each panel, or as many as tell the rows apart.
const NAMING_COLUMNS: usize = 2;

impl Table {
    pub(in crate::report) fn split_for_page(&self) -> Vec<Self> {
        let widths: Vec<_> = (self.headers().enumerate())
            .map(|(column, (_, header))| {
                let cells = self.rows.iter().map(|row| row[column].shown.width().min(WIDEST_CELL));
                PADDING + cells.fold(header.width(), usize::max)
            })
            .collect();
        let first = self.groups.first().map_or(0, |it| it.columns.len());
        let tell_apart = |&count: &usize| {
            let names =
                self.rows.iter().map(|row| row[..count].iter().map(|it| &it.shown).collect());
            names.collect::<HashSet<Vec<_>>>().len() == self.rows.len()
        };
        let naming = (NAMING_COLUMNS..=first).find(tell_apart).unwrap_or(first.min(NAMING_COLUMNS));
        let room = PAGE_WIDTH.saturating_sub(widths[..naming].iter().sum());
        let (mut panels, mut start, mut used) = (vec![], naming, 0);
        for (columns, heading) in self.unbreakable().filter(|(it, _)| it.start >= naming) {
            let width =
                widths[columns.clone()].iter().sum::<usize>().max(PADDING + heading.width());
            if used > 0 && used + width > room {
                panels.push(self.panel(naming, start..columns.start));
                (start, used) = (columns.start, 0);
            }
            used += width;
        }
        panels.push(self.panel(naming, start..widths.len()));
        panels
    }

    /// The columns under each heading, and each column that has none by itself.
    fn unbreakable(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let mut end = 0;
        self.groups.iter().flat_map(move |group| {
            let start = end;
            end += group.columns.len();
            let step = if group.heading.is_empty() { 1 } else { group.columns.len() };
            (start..end).step_by(step).map(move |at| (at..at + step, group.heading.as_str()))
        })
    }

    /// The first `naming` columns, and `columns`.
    fn panel(&self, naming: usize, columns: Range<usize>) -> Self {
        let is_kept = |column: &usize| *column < naming || columns.contains(column);
        let mut indices = 0..;
        let narrowed = |group: &Group| {
            let own = group.columns.iter().zip(indices.by_ref()).filter(|(_, it)| is_kept(it));
            let columns: Vec<_> = own.map(|(header, _)| header.clone()).collect();
            (!columns.is_empty()).then(|| Group { columns, ..group.clone() })
        };
        let groups = self.groups.iter().filter_map(narrowed).collect();
        let rows = self.rows.iter().map(|row| [&row[..naming], &row[columns.clone()]].concat());
        Self { groups, rows: rows.collect(), ..Self::new(&self.name, &self.title) }
    }
}
