//! The numbers in a table's cells, brought to one unit of length.
//!
//! A unit may stand in a column's heading or behind each number. A column without one is taken to
//! be in the circuit's unit, which is that of the first column of lengths that states one.

use super::columns::{Meaning, Quantity};
use super::grid::{Row, Stored};
use super::heading::Length;
use super::marks::{self, Mark, Marks};
use super::table::{Table, is_blank, starts_as_number};
use crate::format::diagnostic::{Result, Warnings, quote};
use crate::format::lines::is_any_of;

#[derive(Debug, Clone, Copy)]
pub(super) struct Number {
    pub(super) value: f64,
    /// The worth of its last decimal, since a CSV file has only the digits that the sheet showed.
    /// It is 0 for a whole number.
    pub(super) last_digit: f64,
}

pub(super) struct Numbers<'t, 'a, C> {
    table: &'t Table<'a, C>,
    marks: Marks,
    /// For each column, the unit in its heading or else the first that stands in a cell.
    units: Vec<Option<Length>>,
    /// The unit that lengths are converted to.
    pub(super) unit: Option<Length>,
}

impl<'t, 'a, C: Meaning> Numbers<'t, 'a, C> {
    /// `unit` is that of the tables that were read before this one.
    pub(super) fn new(table: &'t Table<'a, C>, unit: Option<Length>) -> Self {
        let (mut marks, mut units) = (Marks::default(), Vec::new());
        for (index, column) in table.columns.iter().enumerate() {
            let (quantity, mut own) = (column.quantity(), column.heading.length());
            for (row, cell) in table.filled(index).take_while(|_| quantity != Some(Quantity::Text))
            {
                let (digits, suffix) = split_unit(cell);
                own = own.or(suffix);
                match (quantity, row.stored(index)) {
                    (Some(Quantity::Ratio), Stored::Text) => marks.observe_ratio(digits),
                    (Some(Quantity::Margin) | None, Stored::Text) => marks.observe_unused(digits),
                    (Some(Quantity::Ratio | Quantity::Margin) | None, _) => {}
                    (Some(quantity), Stored::Text) => marks.observe(digits, power(quantity)),
                    (Some(quantity), _) => marks.observe_exact(digits, power(quantity)),
                }
            }
            units.push(own);
        }
        let first = |quantity| {
            let mut columns = table.columns.iter().zip(&units);
            columns.find_map(|(column, unit)| unit.filter(|_| column.quantity() == Some(quantity)))
        };
        let unit = unit.or(first(Quantity::Length)).or(first(Quantity::Area));
        Self { table, marks, units, unit }
    }

    /// The unit of length that a column states, in its heading or in its cells.
    pub(super) fn stated_unit(&self, meaning: C) -> Option<Length> {
        self.units[self.table.index(meaning)?]
    }

    /// The number of `row` under `meaning`, or `None` if the cell is blank.
    pub(super) fn get(
        &self,
        row: Row<'a>,
        meaning: C,
        warnings: &mut Warnings,
    ) -> Result<Option<Number>> {
        let Some(index) = self.table.index(meaning) else { return Ok(None) };
        let (cell, noun, quantity) = (row.value(index)?, meaning.noun(), meaning.quantity());
        if is_blank(cell) || (quantity != Quantity::Weight && is_any_of(cell, &["n/a", "na"])) {
            return Ok(None);
        }
        self.read((row, index), cell, noun, quantity, warnings).map(Some)
    }

    /// The four lengths in one cell, such as `0 0 10 20` or `[0, 0, 10, 20]`, if it has four.
    pub(super) fn four(
        &self,
        row: Row<'a>,
        meaning: C,
        warnings: &mut Warnings,
    ) -> Result<Option<[f64; 4]>> {
        let Some(index) = self.table.index(meaning) else { return Ok(None) };
        let cell = row.value(index)?;
        let parts = |at_commas: bool| {
            let parts = cell.split(|c: char| {
                c.is_whitespace() || "()[]{};/".contains(c) || (at_commas && c == ',')
            });
            let parts: Vec<&str> =
                parts.map(|it| it.trim_matches(',')).filter(|it| !it.is_empty()).collect();
            <[&str; 4]>::try_from(parts)
                .ok()
                .filter(|parts| parts.iter().all(|it| starts_as_number(it)))
        };
        let Some(parts) = parts(false).or_else(|| parts(true)) else { return Ok(None) };
        let mut values = [0.0; 4];
        for (value, part) in values.iter_mut().zip(parts) {
            *value =
                self.read((row, index), part, meaning.noun(), Quantity::Length, warnings)?.value;
        }
        Ok(Some(values))
    }

    /// Reads `cell`, which is the text in column `index` of `row`, or a part of it.
    fn read(
        &self,
        (row, index): (Row<'a>, usize),
        cell: &str,
        noun: &str,
        quantity: Quantity,
        warnings: &mut Warnings,
    ) -> Result<Number> {
        let has_unit = matches!(quantity, Quantity::Length | Quantity::Margin | Quantity::Area);
        let (digits, suffix) = if has_unit { split_unit(cell) } else { (cell, None) };
        let mark = match row.stored(index) {
            Stored::Share if has_unit => {
                return Err(
                    row.says(index, format!("{noun} is in per cent; give it in a unit of length"))
                );
            }
            Stored::Number | Stored::Share => Mark::Sure('.'),
            _ => self.marks.of(digits, row.grid.usual_mark, quantity == Quantity::Ratio),
        };
        let read = |mark| {
            marks::parse(digits, mark)
                .filter(|value| !value.is_nan())
                .ok_or_else(|| row.says(index, format!("{noun} is not a number: {}", quote(cell))))
        };
        let (mark, value) = match mark {
            Mark::Sure(mark) => (mark, read(mark)?),
            Mark::Likely(mark) => {
                let value = read(mark)?;
                warnings.add("decimal mark", row.at(), format_args!("`{cell}` is read as {value}"));
                (mark, value)
            }
            Mark::Unknown(mark) => {
                let (small, large) = (read(mark)?, read(marks::other(mark))?);
                let cause = format!(
                    "{noun} `{cell}` is ambiguous: it could be {small} or {large}; write \
                     `{large}` or `{digits}0`, or save the sheet as a workbook"
                );
                return Err(row.says(index, cause));
            }
        };
        let scale = if has_unit { self.scale(row, index, suffix, value, warnings)? } else { 1.0 };
        let scale = libm::pow(scale, f64::from(power(quantity)));
        // Rounding keeps 0.07 mm from becoming 70.00000000000001 um.
        let converted = || format!("{:.14e}", value * scale).parse().unwrap_or(value * scale);
        let value = row.at().bounded(if scale == 1.0 { value } else { converted() }, noun)?;
        let decimals = digits.rsplit_once(mark).map(|(_, decimals)| decimals.len() as f64);
        let last_digit = decimals.map_or(0.0, |count| scale * libm::pow(0.1, count));
        Ok(Number { value, last_digit })
    }

    /// The factor from the unit of a cell to that of the circuit.
    fn scale(
        &self,
        row: Row<'_>,
        index: usize,
        suffix: Option<Length>,
        value: f64,
        warnings: &mut Warnings,
    ) -> Result<f64> {
        let heading = &self.table.columns[index].heading;
        let own = suffix.or(heading.length());
        if own.is_none() && self.units[index].is_some() && value != 0.0 {
            let cause = format!(
                "{value} has no unit, but other cells of column {} have; put one in the heading",
                quote(&heading.text)
            );
            return Err(row.says(index, cause));
        }
        let Some((from, to)) = own.zip(self.unit).filter(|(from, to)| from != to) else {
            return Ok(1.0);
        };
        let cause = format_args!("{} is converted to {}, the circuit's unit", from.name, to.name);
        warnings.add("unit", row.at(), cause);
        Ok(from.nanometres / to.nanometres)
    }

    /// The values of two columns that must be given together.
    pub(super) fn pair(
        &self,
        row: Row<'_>,
        columns: [C; 2],
        numbers: [Option<Number>; 2],
    ) -> Result<Option<[f64; 2]>> {
        let missing = match numbers {
            [Some(first), Some(second)] => return Ok(Some([first.value, second.value])),
            [None, None] => return Ok(None),
            [first, _] => columns[usize::from(first.is_some())],
        };
        let why = self.table.index(missing).map_or(": no column has that heading", |_| "");
        Err(self.table.says(row, missing, format!("{} is missing{why}", missing.noun())))
    }
}

fn power(quantity: Quantity) -> i32 {
    if quantity == Quantity::Area { 2 } else { 1 }
}

/// Splits the unit off the likes of `420 um` and `0.06mm²`.
fn split_unit(cell: &str) -> (&str, Option<Length>) {
    let start = cell.find(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let split = start.filter(|_| starts_as_number(cell)).map(|start| cell.split_at(start));
    match split.map(|(digits, unit)| (digits, Length::parse(unit))) {
        Some((digits, unit @ Some(_))) => (digits.trim_end(), unit),
        _ => (cell, None),
    }
}
