//! Tables and sheets that add constraints to a table of blocks.

use super::columns::BlockColumn as Column;
use super::constraints::Cells;
use super::entry::Entry;
use super::heading::{Heading, Length};
use super::labels::Labels;
use super::layout::{self, Kind, Part};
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

    /// What the rows of `sheet` are, if its title says so and its tables give places and sizes.
    pub(super) fn of_sheet(sheet: &Sheet) -> Option<Self> {
        let is_placed = |part: &Part<'_>| {
            let table = Table::new(part, &mut Default::default());
            part.kind == Kind::Blocks && table.is_ok_and(|it| it.index(Column::X).is_some())
        };
        Self::named(&sheet.title).filter(|_| layout::parts(&sheet.grid).iter().any(is_placed))
    }
}

/// Refuses a sheet that is named after constraints, and holds no table that is read.
pub(super) fn refuse_unread(sheet: &Sheet) -> Result<()> {
    let is_named = Area::named(&sheet.title).is_some()
        || Heading::new(&sheet.title).name.trim_end_matches('s').ends_with("constraint");
    if is_named && sheet.grid.rows().len() > 1 && layout::parts(&sheet.grid).is_empty() {
        return Err(sheet.grid.whole().says(
            "this sheet seems to hold constraints; give it the headings `name`, `x`, `y`, `width` \
             and `height`, or `name` and such as `edge` and `halo`; or else hide it",
        ));
    }
    Ok(())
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
    let has_constraints =
        table.columns.iter().filter_map(|it| it.meaning).any(Column::is_constraint);
    if !has_constraints || !table.rows.iter().any(is_block) {
        return Ok(false);
    }
    let table = lookalikes::table(part, &mut draft.warnings)?;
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
