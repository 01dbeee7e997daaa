//! A row of a table of blocks with its numbers read, before it is known to be a block.

use super::columns::BlockColumn as Column;
use super::grid::{self, Row};
use super::numbers::{Number, Numbers};
use super::table::{Table, is_error};
use crate::format::diagnostic::{Result, Warnings};
use crate::format::lines::is_any_of;

/// How far an area may be from width times height, beyond the last digits of the three.
const ROUNDING: f64 = 0.01;

pub(super) struct Entry<'a> {
    pub(super) row: Row<'a>,
    pub(super) name: String,
    pub(super) kind: &'a str,
    pub(super) sides: [Option<Number>; 2],
    pub(super) area: Option<Number>,
    pub(super) aspects: [Option<Number>; 2],
    pub(super) position: [Option<Number>; 2],
    /// Whether an empty row or a title lies between it and the entry above.
    pub(super) opens_section: bool,
    /// Why it may be no block, and how to say what it is.
    pub(super) doubt: Option<String>,
}

impl<'a> Entry<'a> {
    pub(super) fn read(
        row: Row<'a>,
        table: &Table<'a, Column>,
        numbers: &Numbers<'_, 'a, Column>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let name = grid::name(table.value(row, Column::Name)?);
        if is_error(&name) {
            return Err(table.says(row, Column::Name, format!("it holds the error {name}")));
        }
        let mut get = |column| numbers.get(row, column, warnings);
        Ok(Self {
            row,
            name,
            kind: table.value(row, Column::Kind)?,
            sides: [get(Column::Width)?, get(Column::Height)?],
            area: get(Column::Area)?,
            aspects: [get(Column::MinAspect)?, get(Column::MaxAspect)?],
            position: [get(Column::X)?, get(Column::Y)?],
            opens_section: false,
            doubt: None,
        })
    }

    pub(super) fn is_kind(&self, kinds: &[&str]) -> bool {
        is_any_of(self.kind, kinds)
    }

    /// Whether its `kind` leaves no doubt about what it is.
    pub(super) fn is_declared(&self) -> bool {
        self.is_kind(&["hard", "soft", "block", "pad", "terminal", "outline"])
    }

    /// Width times height, if both are positive.
    pub(super) fn product(&self) -> Option<f64> {
        let [width, height] = self.sides.map(positive);
        Some(width? * height?)
    }

    /// The area that it covers, by its sides or else by its own figure.
    pub(super) fn extent(&self) -> Option<f64> {
        self.product().or(positive(self.area))
    }

    /// Whether its area is width times height, if it gives all three.
    pub(super) fn area_agrees(&self) -> Option<bool> {
        let ([Some(width), Some(height)], Some(area)) = (self.sides, self.area) else {
            return None;
        };
        let product = self.product()?;
        let digits =
            width.last_digit * height.value + height.last_digit * width.value + area.last_digit;
        Some((area.value - product).abs() <= ROUNDING * product + digits / 2.0)
    }
}

pub(super) fn positive(number: Option<Number>) -> Option<f64> {
    number.map(|number| number.value).filter(|&value| value > 0.0)
}
