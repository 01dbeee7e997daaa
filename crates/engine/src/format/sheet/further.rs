//! Tables and sheets that add constraints to a table of blocks.

use super::columns::BlockColumn as Column;
use super::constraints::Cells;
use super::entry::Entry;
use super::heading::{Heading, Length};
use super::labels::Labels;
use super::layout::{Kind, Part};
use super::lookalikes;
use super::numbers::Numbers;
use super::table::Table;
use super::workbook::Sheet;
use crate::format::diagnostic::Result;
use crate::format::draft::{Draft, Node};

/// A rectangle that is no block.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Area {
    KeepOut,
    Region,
}

impl Area {
    /// The area that a row's `kind` or a sheet's title names.
    pub(super) fn named(text: &str) -> Option<Self> {
        let name = Heading::new(text).name;
        let name = name.trim_end_matches('s').trim_end_matches("zone").trim_end_matches("area");
        match name {
            "keepout" | "blockage" | "hardblockage" | "placementblockage" => Some(Self::KeepOut),
            "obstruction" | "obstacle" => Some(Self::KeepOut),
            "region" | "fence" => Some(Self::Region),
            _ => None,
        }
    }

    /// What the rows of `part` are, if its title or its sheet's says so and it gives places and sizes.
    pub(super) fn of(part: &Part<'_>, sheet: &Sheet) -> Option<Self> {
        let area = Self::named(part.title).or(Self::named(&sheet.title))?;
        let table = Table::new(part, &mut Default::default()).ok()?;
        (part.kind == Kind::Blocks && table.index(Column::X).is_some()).then_some(area)
    }
}

/// Reads a table without sizes as constraints on known blocks, if it is that.
pub(super) fn constrain(
    part: &Part<'_>,
    unit: Option<Length>,
    labels: &mut Labels,
    draft: &mut Draft,
) -> Result<bool> {
    let table = Table::new(part, &mut Default::default())?;
    let is_block = |&row| matches!(draft.find(table.text(row, Column::Name)), Some(Node::Block(_)));
    // Beside `x` and `y`, a `rotation` is part of a placement.
    let counts = |it: Column| {
        it.is_constraint() && (it != Column::Turnable || table.index(Column::X).is_none())
    };
    let has_constraints = table.columns.iter().filter_map(|it| it.meaning).any(counts);
    if !has_constraints || !table.rows.iter().any(is_block) {
        return Ok(false);
    }
    let table = lookalikes::table(part, &mut draft.warnings)?;
    for column in [Column::MinAspect, Column::MaxAspect] {
        if table.index(column).is_some_and(|index| table.filled(index).next().is_some()) {
            let cause = "aspects are read only in the table that gives the areas; move them there";
            return Err(table.says(table.header, column, cause));
        }
    }
    let numbers = Numbers::new(&table, unit);
    for &row in &table.rows {
        let entry = Entry::read(row, &table, &numbers, &mut draft.warnings)?;
        let cells = Cells { entry: &entry, table: &table, numbers: &numbers };
        match draft.require(row.at(), &entry.name)? {
            Node::Block(block) => cells.of_block(block, labels, draft)?,
            Node::Pad(_) => cells.of_pad(draft),
        }
    }
    Ok(true)
}
