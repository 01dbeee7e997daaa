//! From a workbook (`.xlsx`, `.xlsm`, `.xlsb`, `.xls` or `.ods`) to the cells of its sheets.
//!
//! calamine reads the file. A formula counts as the result that was saved with it, and a cell that
//! is merged downwards counts in each of its rows.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets, Style};

use super::grid::{Grid, Stored};
use crate::format::diagnostic::{Place, Result};
use crate::format::folder::File;
use crate::format::limits;

pub(super) struct Sheet {
    /// The name on its tab.
    pub(super) title: String,
    pub(super) is_hidden: bool,
    pub(super) grid: Grid,
}

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// A row and a column, counted from 0.
type Position = (u32, u32);

/// The cells of a sheet that are not empty.
#[derive(Default)]
struct Cells {
    values: BTreeMap<Position, (String, Stored)>,
    formulas: Vec<Position>,
    merged: Vec<Dimensions>,
}

pub(super) fn read(file: &File) -> Result<Vec<Sheet>> {
    // calamine panics on some damaged `.xls` files.
    std::panic::catch_unwind(|| read_sheets(file))
        .unwrap_or_else(|_| Err(file.whole().says("the workbook is damaged")))
}

fn read_sheets(file: &File) -> Result<Vec<Sheet>> {
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(&file.bytes[..])).map_err(|_| {
            let cause = "this is an archive, or a workbook that is damaged or has a password";
            file.whole().says(format!("{cause}; unpack it, or save it again without one"))
        })?;
    let tabs = workbook.sheets_metadata().to_vec();
    let sheet = |tab: calamine::Sheet| {
        let mut grid = Grid::new(format!("{}[{}]", file.name, tab.name), '.');
        let mut cells = Cells::read(&mut workbook, &tab.name)
            .map_err(|cause| grid.whole().says(format!("the sheet cannot be read: {cause}")))?;
        cells.mark_missing_results();
        cells.fill_merged(grid.whole())?;
        cells.copy_to(&mut grid)?;
        Ok(Sheet { title: tab.name, is_hidden: tab.visible != SheetVisible::Visible, grid })
    };
    tabs.into_iter().filter(|tab| tab.typ == SheetType::WorkSheet).map(sheet).collect()
}

impl Cells {
    fn read(
        workbook: &mut Workbook<'_>,
        title: &str,
    ) -> std::result::Result<Self, calamine::Error> {
        let mut cells = Self::default();
        if let Sheets::Xlsx(workbook) = workbook {
            // Cell by cell, because a range takes gigabytes if a stray cell lies far from the rest.
            cells.merged = workbook.merge_cells_by_sheet_name(title)?;
            let mut reader = workbook.worksheet_cells_reader(title)?;
            while cells.values.len() <= limits::WORKBOOK_CELLS
                && let Some(cell) = reader.next_cell_with_formula()?
            {
                cells.formulas.extend(cell.formula.map(|_| cell.pos));
                cells.set(cell.pos, &cell.value.into());
            }
            let is_share = |style: &Style| {
                style.number_format.as_ref().is_some_and(|it| it.format_code.ends_with('%'))
            };
            let shares: Vec<bool> = reader.styles().iter().map(is_share).collect();
            drop(reader);
            if shares.contains(&true) {
                let mut reader = workbook.worksheet_cells_reader(title)?;
                while let Some((row, column, style)) = reader.next_style_id()? {
                    let cell = cells.values.get_mut(&(row, column)).filter(|_| shares[style]);
                    if let Some((_, stored @ Stored::Number)) = cell {
                        *stored = Stored::Share;
                    }
                }
            }
            return Ok(cells);
        }
        if let Sheets::Xls(workbook) = workbook {
            cells.merged = workbook.merge_cells_by_sheet_name(title)?;
        }
        let (values, formulas) =
            (workbook.worksheet_range(title)?, workbook.worksheet_formula(title)?);
        let position = |start: Option<Position>, row: usize, column: usize| {
            let (top, left) = start.unwrap_or_default();
            (top + row as u32, left + column as u32)
        };
        for (row, column, value) in values.used_cells().take(limits::WORKBOOK_CELLS + 1) {
            cells.set(position(values.start(), row, column), value);
        }
        let used = formulas.used_cells();
        cells.formulas.extend(used.map(|(row, column, _)| position(formulas.start(), row, column)));
        Ok(cells)
    }

    fn set(&mut self, position: Position, value: &Data) {
        let stored = match value {
            Data::Empty => return,
            Data::Int(_) | Data::Float(_) => Stored::Number,
            Data::String(_) | Data::Bool(_) => Stored::Text,
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Stored::Date,
            Data::Error(_) => Stored::Error,
        };
        self.values.insert(position, (value.to_string(), stored));
    }

    /// Scripts that write workbooks do not calculate them: they save every result as empty or 0.
    fn mark_missing_results(&mut self) {
        let is_missing = |position| self.values.get(position).is_none_or(|(text, _)| text == "0");
        if self.formulas.iter().all(is_missing) {
            let missing = |&position| (position, ("=".to_owned(), Stored::Formula));
            self.values.extend(self.formulas.iter().map(missing));
        }
    }

    fn fill_merged(&mut self, at: Place<'_>) -> Result<()> {
        let check = |count| at.within(count, "filled cells", limits::WORKBOOK_CELLS);
        let mut count = check(self.values.len())?;
        for &Dimensions { start: (top, left), end: (bottom, right) } in &self.merged {
            // A cell that also spans columns is a title or a note.
            if let Some(value) = self.values.get(&(top, left)).filter(|_| left == right).cloned() {
                count = check(count + bottom.saturating_sub(top) as usize)?;
                self.values.extend((top..=bottom).map(|row| ((row, left), value.clone())));
            }
        }
        Ok(())
    }

    fn copy_to(&self, grid: &mut Grid) -> Result<()> {
        let cells: Vec<_> = self.values.iter().collect();
        for row in cells.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
            let &(index, last) = row[row.len() - 1].0;
            let mut filled = row.iter().peekable();
            let texts = (0..=last).map(|column| {
                let cell = filled.next_if(|(position, _)| position.1 == column);
                cell.map_or(("", Stored::Text), |(_, (text, stored))| (text.as_str(), *stored))
            });
            let number = index as usize + 1;
            grid.push(number, number, texts)?;
        }
        Ok(())
    }
}
