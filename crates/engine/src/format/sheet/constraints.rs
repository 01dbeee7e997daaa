//! The constraints in the rows of a sheet: places, edges, halos, regions, groups and shapes.

use super::columns::BlockColumn as Column;
use super::entry::Entry;
use super::grid;
use super::heading::Unit;
use super::labels::{Labels, SETS};
use super::numbers::Numbers;
use super::table::{Table, is_blank};
use crate::circuit::{AXES, Constraint, Edge, Halo, Rect, X, Y};
use crate::format::constraints::{edge, orientation};
use crate::format::diagnostic::{Diagnostic, Result, quote};
use crate::format::draft::Draft;
use crate::format::lines::is_any_of;

/// How to keep a column that only looks like a constraint.
pub(super) const IF_A_REMARK: &str = "if the column is only a remark, put `#` before its heading";
/// The kinds that make a block pre-placed.
pub(super) const FIXED_KINDS: [&str; 3] = ["fixed", "preplaced", "pre-placed"];
/// What a cell may say of a block that is fixed, and of one that is not.
pub(super) const STATES: [[&str; 5]; 2] = [
    ["fixed", "locked", "preplaced", "pre-placed", "cover"],
    ["free", "movable", "unfixed", "placed", "unplaced"],
];

/// Whether a cell says that its block has no such constraint.
pub(super) fn says_none(cell: &str) -> bool {
    is_blank(cell) || is_any_of(cell, &["no", "none", "false", "n/a", "na", "free"])
}

/// One row of a table, with what is needed to read its cells.
pub(super) struct Cells<'r, 'a> {
    pub(super) entry: &'r Entry<'a>,
    pub(super) table: &'r Table<'a, Column>,
    pub(super) numbers: &'r Numbers<'r, 'a, Column>,
}

impl<'a> Cells<'_, 'a> {
    fn says(&self, column: Column, cause: impl std::fmt::Display) -> Diagnostic {
        self.table.says(self.entry.row, column, cause)
    }

    fn filled(&self, column: Column) -> Result<Option<&'a str>> {
        Ok(Some(self.table.value(self.entry.row, column)?).filter(|cell| !says_none(cell)))
    }

    /// The lower left corner that `x` and `y` give, for `what`.
    fn corner(&self, what: &str) -> Result<[f64; 2]> {
        let (columns, name) = ([Column::X, Column::Y], quote(&self.entry.name));
        let is_centre = |it: &Column| {
            self.table.heading(*it).is_some_and(|it| it.text.to_lowercase().contains("cent"))
        };
        if let Some(column) = columns.into_iter().find(is_centre) {
            return Err(self.says(
                column,
                format!("{name} is {what}, so it needs its lower left corner, not its centre"),
            ));
        }
        let corner = self.numbers.pair(self.entry.row, columns, self.entry.position)?;
        corner.ok_or_else(|| {
            self.says(Column::X, format!("{name} is {what}, so it needs `x` and `y`"))
        })
    }

    /// Reads a row that is a keep-out, or else a region.
    pub(super) fn area(
        &self,
        is_keep_out: bool,
        labels: &mut Labels,
        draft: &mut Draft,
    ) -> Result<()> {
        let (what, row) = (if is_keep_out { "a keep-out" } else { "a region" }, self.entry.row);
        let size = self.numbers.pair(row, [Column::Width, Column::Height], self.entry.sides)?;
        let size = size.filter(|size| size[X] > 0.0 && size[Y] > 0.0);
        let size =
            size.ok_or_else(|| row.at().says(format!("{what} needs a positive width and height")))?;
        let low = self.corner(what)?;
        let rect = Rect { low, high: AXES.map(|axis| low[axis] + size[axis]) };
        if self.halo(draft)?.is_some() {
            return Err(self.says(Column::Halo, format!("{what} has no halo; add it to the size")));
        } else if is_keep_out {
            return draft.constrain(row.at(), Constraint::KeepOut(rect));
        }
        match labels.regions.insert(self.entry.name.to_lowercase(), rect) {
            Some(_) => Err(row.at().says(format!(
                "duplicate name: the region {} is declared twice",
                quote(&self.entry.name)
            ))),
            None => Ok(()),
        }
    }

    /// Warns of a pad with a block's constraints.
    pub(super) fn of_pad(&self, draft: &mut Draft) {
        let mut cells = self.entry.row.texts().zip(&self.table.columns);
        let counts = |column: Column| {
            column.is_constraint() && !matches!(column, Column::Fixed | Column::Turnable)
        };
        if cells.any(|(cell, it)| it.meaning.is_some_and(counts) && !says_none(cell) && cell != "0")
        {
            let cause = format_args!(
                "pad `{}` is placed by `x` and `y` alone; its other cells are not used",
                self.entry.name
            );
            draft.warnings.add("constrained pad", self.entry.row.at(), cause);
        }
    }

    pub(super) fn flag(&self, column: Column) -> Result<Option<bool>> {
        let is_fixed = column == Column::Fixed;
        match self.table.value(self.entry.row, column)? {
            cell if is_blank(cell) => Ok(None),
            cell if is_any_of(cell, &["true", "yes", "y", "on", "1"]) => Ok(Some(true)),
            cell if is_any_of(cell, &["false", "no", "n", "off", "0"]) => Ok(Some(false)),
            cell if is_fixed && is_any_of(cell, &["x", "✓", "✔"]) => Ok(Some(true)),
            cell if is_fixed && is_any_of(cell, &STATES[0]) => Ok(Some(true)),
            cell if is_fixed && is_any_of(cell, &STATES[1]) => Ok(Some(false)),
            cell => Err(self.says(column, format!("expected yes or no, not {}", quote(cell)))),
        }
    }

    /// Where no column says so, a block that has a position is fixed there.
    fn is_fixed(&self, draft: &mut Draft) -> Result<bool> {
        let is_kind = self.entry.is_kind(&FIXED_KINDS).then_some(true);
        if let Some(is_fixed) = self.flag(Column::Fixed)?.or(is_kind) {
            return Ok(is_fixed);
        } else if self.entry.position.iter().all(Option::is_none) {
            return Ok(false);
        }
        let name = &self.entry.name;
        let (is_fixed, cause) = match self.table.index(Column::Fixed) {
            None => (
                true,
                format!(
                    "`{name}` has `x` and `y`, so it is pre-placed; a column `fixed` can say no"
                ),
            ),
            Some(_) => {
                let cause = format!(
                    "`{name}` has `x` and `y`; say whether it is fixed there, with yes or no"
                );
                // Beside cells that say yes, an empty one says no.
                if !self
                    .table
                    .rows
                    .iter()
                    .any(|&row| !says_none(self.table.text(row, Column::Fixed)))
                {
                    return Err(self.says(Column::Fixed, cause));
                }
                (false, format!("`{name}` is not marked as fixed, so its `x` and `y` are not used"))
            }
        };
        draft.warnings.add("position", self.entry.row.at(), cause);
        Ok(is_fixed)
    }

    pub(super) fn of_block(
        &self,
        block: usize,
        labels: &mut Labels,
        draft: &mut Draft,
    ) -> Result<()> {
        let at = self.entry.row.at();
        if let Some(turnable) = self.flag(Column::Turnable)? {
            draft.circuit.blocks[block].turnable = turnable;
        }
        let turned = self.filled(Column::Orientation)?;
        if self.is_fixed(draft)? {
            let orientation = turned
                .map(orientation)
                .transpose()
                .map_err(|it| self.says(Column::Orientation, it))?;
            let (corner, orientation) = (self.corner("fixed")?, orientation.unwrap_or_default());
            draft.constrain(at, Constraint::PrePlaced { block, corner, orientation })?;
        } else if turned.is_some() {
            let cause = format_args!(
                "`{}` is not fixed, so its orientation is not used; see `turnable`",
                self.entry.name
            );
            draft.warnings.add("orientation", at, cause);
        }
        if let Some(name) = self.filled(Column::Region)? {
            match self.numbers.four(self.entry.row, Column::Region, &mut draft.warnings)? {
                Some([x0, y0, x1, y1]) => {
                    let region = Rect { low: [x0, y0], high: [x1, y1] };
                    self.require_length(Column::Region)?;
                    draft.constrain(at, Constraint::Region { block, region })?;
                }
                None => {
                    let forms =
                        "is neither `x0 y0 x1 y1` nor the name of a row whose `kind` is `region`";
                    let refusal = self
                        .says(Column::Region, format!("{} {forms}; {IF_A_REMARK}", quote(name)));
                    labels.confined.push((block, grid::name(name).to_lowercase(), refusal));
                }
            }
        }
        if let Some(edge) = self.edge()? {
            draft.constrain(at, Constraint::Edge { block, edge })?;
        }
        if let Some(halo) = self.halo(draft)? {
            draft.constrain(at, Constraint::Halo { block, halo })?;
        }
        for (members, column) in labels.members.iter_mut().zip(SETS) {
            let cell = self.filled(column)?.unwrap_or("");
            for label in cell.split([',', ';']).map(str::trim).filter(|it| !it.is_empty()) {
                let alone =
                    format!("only `{}` has {}, so that is not used", self.entry.name, quote(label));
                members.push((grid::name(label), block, self.says(column, alone)));
            }
        }
        Ok(())
    }

    fn edge(&self) -> Result<Option<Edge>> {
        match self.filled(Column::Edge)? {
            None | Some("0") => Ok(None),
            Some(cell) if is_any_of(cell, &["yes", "y", "true", "x"]) => Ok(Some(Edge::Any)),
            Some(cell) => edge(cell)
                .map(Some)
                .map_err(|it| self.says(Column::Edge, format!("{it} ({IF_A_REMARK})"))),
        }
    }

    /// A column for one side or one axis wins over the column for all. A halo of 0 is none.
    fn halo(&self, draft: &mut Draft) -> Result<Option<Halo>> {
        let (row, mut margins) = (self.entry.row, [0.0; 4]);
        let sides = (0..4).map(|side| (Column::HaloSide(side), vec![side]));
        let axes = AXES.map(|axis| (Column::HaloAxis(axis), vec![axis, axis + 2]));
        for (column, sides) in
            [(Column::Halo, vec![0, 1, 2, 3])].into_iter().chain(axes).chain(sides)
        {
            if self.filled(column)?.is_none() {
                continue;
            }
            self.require_length(column)?;
            let four = if sides.len() == 4 {
                self.numbers.four(row, column, &mut draft.warnings)?
            } else {
                None
            };
            if let Some(each) = four {
                margins = each;
            } else if let Some(margin) = self.numbers.get(row, column, &mut draft.warnings)? {
                sides.into_iter().for_each(|side| margins[side] = margin.value);
            }
        }
        Ok((margins != [0.0; 4]).then_some(Halo(margins)))
    }

    /// Refuses a heading such as `Halo (%)` or `Halo (tracks)`.
    fn require_length(&self, column: Column) -> Result<()> {
        let Some(heading) = self.table.heading(column) else { return Ok(()) };
        let is_like_sides =
            self.table.heading(Column::Width).is_some_and(|it| it.unit == heading.unit);
        match &heading.unit {
            Unit::Other(remark) if !is_like_sides && !remark.contains("side") => {
                let cause = format!(
                    "column {} must be in a unit of length, such as (um)",
                    quote(&heading.text)
                );
                Err(self.table.says(self.table.header, column, cause))
            }
            _ => Ok(()),
        }
    }
}
