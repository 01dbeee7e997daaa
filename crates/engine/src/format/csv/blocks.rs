//! The table of blocks and pads.

use super::table::{Heading, Row, Table};
use crate::circuit::{AspectRange, Shape};
use crate::format::diagnostic::{Result, quote};
use crate::format::draft::{Draft, fixed_block};
use crate::format::folder::Source;
use crate::format::lines::is_any_of;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Name,
    Kind,
    Width,
    Height,
    Area,
    MinAspect,
    MaxAspect,
    Turnable,
    Fixed,
    X,
    Y,
}

const HEADINGS: &[Heading<Column>] = &[
    (
        Column::Name,
        false,
        &["name", "block", "blockname", "module", "modulename", "instance", "macro"],
    ),
    (Column::Kind, false, &["kind", "type"]),
    (Column::Width, true, &["width", "w"]),
    (Column::Height, true, &["height", "h"]),
    (Column::Area, true, &["area"]),
    (Column::MinAspect, true, &["minaspect", "aspectmin", "minaspectratio", "minar", "armin"]),
    (Column::MaxAspect, true, &["maxaspect", "aspectmax", "maxaspectratio", "maxar", "armax"]),
    (Column::Turnable, false, &["turnable", "rotatable", "rotate", "rotation"]),
    (Column::Fixed, false, &["fixed", "preplaced"]),
    (Column::X, true, &["x"]),
    (Column::Y, true, &["y"]),
];

/// How far an area may be from width times height: a sheet shows rounded numbers.
const ROUNDING: f64 = 0.01;

pub(super) fn table(source: &Source) -> Option<Table<'_, Column>> {
    Table::find(source, HEADINGS, |table| {
        table.has(Column::Name)
            && [Column::Width, Column::Height, Column::Area].iter().any(|&c| table.has(c))
    })
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let table = table(source).ok_or_else(|| {
        let columns = "a `name` column, and `width` and `height` or `area`";
        source.whole().says(format!("a table of blocks needs a header row with {columns}"))
    })?;
    table.check_header(None, &mut draft.warnings)?;
    table.for_each_row(None, |row| record(row, draft))?;
    draft.require_blocks(source.whole())
}

fn record(row: &Row<'_, Column>, draft: &mut Draft) -> Result<()> {
    let (at, name, kind) = (row.at, super::name(row.text(Column::Name)), row.text(Column::Kind));
    let warnings = &mut draft.warnings;
    if is_any_of(name.trim_end_matches(':'), &["total", "totals", "grand total"]) {
        warnings.add("total", at, format_args!("the row `{name}` is a sum, not a block; left out"));
        return Ok(());
    }
    let size =
        row.pair([(Column::Width, "the width"), (Column::Height, "the height")], warnings)?;
    let area = row.number(Column::Area, "the area", warnings)?;
    let aspects =
        [(Column::MinAspect, "the least aspect"), (Column::MaxAspect, "the greatest aspect")];
    let aspect = row.pair(aspects, warnings)?.map(|[min, max]| AspectRange { min, max });
    let position = row.pair([(Column::X, "x"), (Column::Y, "y")], warnings)?;
    let fixed =
        flag(row, Column::Fixed)?.or(is_any_of(kind, &["fixed", "preplaced"]).then_some(true));
    let has_area =
        size.is_some_and(|size| !size.contains(&0.0)) || area.is_some_and(|area| area != 0.0);
    if is_any_of(kind, &["outline"]) {
        return draft.set_outline(
            at,
            size.ok_or_else(|| at.says("the outline needs a width and a height"))?,
        );
    }
    let is_pad = is_any_of(kind, &["pad", "terminal"])
        || (position.is_some()
            && size.is_none()
            && area.is_none()
            && !is_any_of(kind, &["hard", "soft"]));
    if has_area && (is_pad || fixed.unwrap_or(position.is_some())) {
        return Err(fixed_block(at, &name));
    }
    if is_pad {
        return draft.add_pad(at, &name, position).map(drop);
    }
    if !is_any_of(kind, &["", "hard", "soft", "block"]) {
        warnings.add("kind", at, format!("the kind {} is unknown; the sizes decide", quote(kind)));
    }
    let product = size.map(|[width, height]| if width > 0.0 { width * height } else { width });
    if let Some((area, product)) = area.zip(product)
        && (area - product).abs() > ROUNDING * product.abs()
    {
        return Err(at.says(format!("the area is {area}, but width times height is {product}")));
    }
    if name.is_empty() {
        return Err(at.says("the row has no name"));
    }
    let shape = match (size, area.or(product), aspect.filter(|_| !is_any_of(kind, &["hard"]))) {
        (_, Some(area), Some(aspect)) => Shape::Soft { area, aspect },
        (Some(size), ..) if !is_any_of(kind, &["soft"]) => Shape::Hard(size),
        _ => {
            let needs = "a width and a height, or if soft an area, `min_aspect` and `max_aspect`";
            return Err(at.says(format!("block {} needs {needs}", quote(&name))));
        }
    };
    draft.add_block(at, &name, shape)?.turnable = flag(row, Column::Turnable)?.unwrap_or(true);
    Ok(())
}

fn flag(row: &Row<'_, Column>, column: Column) -> Result<Option<bool>> {
    match row.text(column) {
        "" => Ok(None),
        cell if is_any_of(cell, &["true", "yes", "y", "on", "1"]) => Ok(Some(true)),
        cell if is_any_of(cell, &["false", "no", "n", "off", "0"]) => Ok(Some(false)),
        cell => Err(row.at.says(format!("expected yes or no, not {}", quote(cell)))),
    }
}
