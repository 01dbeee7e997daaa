//! From a table of blocks and pads to the circuit.
//!
//! Comments, notes and totals are taken out first. A row that may be something else than a block is
//! added with a doubt, which refuses the circuit unless a net turns out to name that block.

use super::columns::BlockColumn as Column;
use super::constraints::{Cells, FIXED_KINDS};
use super::entry::{Entry, positive};
use super::further::Area;
use super::heading::Length;
use super::labels::Labels;
use super::layout::Part;
use super::numbers::{Number, Numbers};
use super::table::{Table, is_blank};
use super::{lookalikes, notes, outline, strays, sums, units};
use crate::circuit::{AspectRange, Readable, Shape};
use crate::format::diagnostic::{Result, quote};
use crate::format::draft::Draft;
use crate::format::limits;

/// For a soft block whose row gives no range.
const USUAL_ASPECTS: AspectRange = AspectRange { min: 0.5, max: 2.0 };
const SIDES: [Column; 2] = [Column::Width, Column::Height];

/// `unit` is the circuit's unit of length, which the first table to state one sets. `area` is
/// what the rows are if they don't say.
pub(super) fn read(
    part: &Part<'_>,
    area: Option<Area>,
    unit: &mut Option<Length>,
    labels: &mut Labels,
    draft: &mut Draft,
) -> Result<()> {
    let warnings = &mut draft.warnings;
    part.header.at().within(part.rows.len(), "rows of blocks and pads", 2 * limits::BLOCKS)?;
    let mut table = lookalikes::table(part, warnings)?;
    check_header(&table)?;
    for row in &table.commented {
        let cause = format!("the row {} is a comment; left out", quote(row.text(0)));
        warnings.add("comment", row.at(), cause);
    }
    let opens_section = notes::remove(&mut table, warnings);
    let numbers = Numbers::new(&table, *unit);
    *unit = numbers.unit;
    let (mut entries, mut follows_total) = (Vec::new(), false);
    // The line of each plain total, and the number of entries above it.
    let mut totals = Vec::new();
    for (&row, opens_section) in table.rows.iter().zip(opens_section) {
        let name = table.text(row, Column::Name);
        // The cells of a plain total are not read, as they may hold anything.
        if sums::says_total(name) {
            sums::report(name, row.at(), warnings);
            follows_total = true;
            if !name.to_lowercase().starts_with("sub") {
                totals.push((row.at().line, entries.len()));
            }
            continue;
        }
        let opens_section = opens_section | std::mem::take(&mut follows_total);
        entries.push(Entry { opens_section, ..Entry::read(row, &table, &numbers, warnings)? });
    }
    let area = |entry: &Entry<'_>| Area::named(entry.kind).or(area);
    let areas: Vec<_> = entries.extract_if(.., |entry| area(entry).is_some()).collect();
    sums::remove(&mut entries, warnings);
    let total_line = match totals[..] {
        [(line, 1..)] => line,
        _ => None,
    };
    outline::suspect(&mut entries, total_line, warnings);
    units::check(&table, &numbers, &mut entries, warnings)?;
    strays::refuse(&table, &entries)?;
    let cells = |entry| Cells { entry, table: &table, numbers: &numbers };
    entries.iter().try_for_each(|entry| add(&cells(entry), labels, draft))?;
    areas.iter().try_for_each(|it| cells(it).area(area(it) == Some(Area::KeepOut), labels, draft))
}

fn check_header(table: &Table<'_, Column>) -> Result<()> {
    for column in [Column::MinAspect, Column::MaxAspect] {
        let text = table.heading(column).map_or("", |heading| &heading.text);
        let letters = text.to_lowercase().replace(' ', "");
        if ["h/w", "h:w", "height/", "height:", "heightover"].iter().any(|it| letters.contains(it))
        {
            let cause = format!("column {} must give width over height", quote(text));
            return Err(table.says(table.header, column, cause));
        }
    }
    Ok(())
}

fn add(cells: &Cells<'_, '_>, labels: &mut Labels, draft: &mut Draft) -> Result<()> {
    let Cells { entry, table, numbers } = *cells;
    let (row, at, name) = (entry.row, entry.row.at(), &entry.name);
    let doubt = entry.doubt.as_ref().map(|doubt| table.says(row, Column::Name, doubt));
    // For a row that may be no block, the doubt says more than what it lacks to be one.
    let or_doubt = |error| doubt.clone().unwrap_or(error);
    let size = numbers.pair(row, SIDES, entry.sides).map_err(or_doubt)?;
    let position = numbers.pair(row, [Column::X, Column::Y], entry.position)?;
    if entry.is_kind(&["outline"]) {
        let size = size.ok_or_else(|| at.says("the outline needs a width and a height"))?;
        if position.is_some_and(|corner| corner != [0.0; 2]) {
            let cause = "the outline must start at (0, 0); shift it and all other positions";
            labels.shifted = Some(table.says(row, Column::X, cause));
        }
        return draft.set_outline(at, size);
    }

    // A formula that is filled down a column gives a pad an area of 0.
    let is_zero = |number: Option<Number>| number.is_none_or(|it| it.value == 0.0);
    let is_point = entry.sides.into_iter().all(is_zero) && is_zero(entry.area);
    let has_area = size.is_some_and(|size| !size.contains(&0.0)) || !is_zero(entry.area);
    let is_pad = entry.is_kind(&["pad", "terminal"])
        || (position.is_some() && is_point && !entry.is_kind(&["hard", "soft"]));
    if has_area && is_pad {
        let cause = format!("pad {} has a size; a pad is a point, so clear it", quote(name));
        return Err(at.says(cause));
    }
    if is_pad {
        cells.flag(Column::Fixed)?;
        cells.of_pad(draft);
        return draft.add_pad(at, name, position).map(drop);
    }

    if !entry.is_kind(&["", "hard", "soft", "block"]) && !entry.is_kind(&FIXED_KINDS) {
        let cause = format!("the kind {} is unknown; the sizes decide", quote(entry.kind));
        draft.warnings.add("kind", at, cause);
    }
    if name.is_empty() {
        return Err(table.says(row, Column::Name, "the row has no name"));
    }
    let shape = shape(entry, size, table, numbers, draft).map_err(or_doubt)?;
    draft.add_block(at, name, shape).map_err(or_doubt)?;
    if let Some(doubt) = doubt {
        draft.doubt_last_block(doubt);
    }
    cells.of_block(draft.circuit.blocks.len() - 1, labels, draft)
}

fn shape(
    entry: &Entry<'_>,
    size: Option<[f64; 2]>,
    table: &Table<'_, Column>,
    numbers: &Numbers<'_, '_, Column>,
    draft: &mut Draft,
) -> Result<Shape> {
    let (row, name) = (entry.row, quote(&entry.name));
    let aspect = numbers.pair(row, [Column::MinAspect, Column::MaxAspect], entry.aspects)?;
    // Two negative sides must not make a positive area.
    let product = size.map(|[width, height]| if width > 0.0 { width * height } else { width });
    let area = entry.area.map(|area| area.value).or(product);
    if let (Some(false), Some(area), Some(product)) = (entry.area_agrees(), area, product) {
        let cause = format!(
            "the area is {area}, but width times height is {}; correct or clear one of them",
            Readable(product)
        );
        return Err(table.says(row, Column::Area, cause));
    }
    // Sheets fill the sides of a soft block with 0.
    let size = size.filter(|&size| size != [0.0; 2] || positive(entry.area).is_none());
    let may_be_soft = !entry.is_kind(&["hard"]);
    match (size, area, aspect) {
        (_, Some(area), Some([min, max])) if may_be_soft => {
            Ok(Shape::Soft { area, aspect: AspectRange { min, max } })
        }
        (Some(size), ..) if !entry.is_kind(&["soft"]) => Ok(Shape::Hard(size)),
        (_, Some(area), None) if may_be_soft => {
            let is_aspect = |name: &str| name == "ar" || name.contains("aspect") || name == "ratio";
            let mut stray = table.unused().filter(|(index, _)| !is_blank(row.text(*index)));
            if let Some((index, heading)) = stray.find(|(_, heading)| is_aspect(&heading.name)) {
                let advice = "give its range in two columns, `min_aspect` and `max_aspect`";
                let cause = format!("column {} is not understood; {advice}", quote(&heading.text));
                return Err(row.says(index, cause));
            }
            let AspectRange { min, max } = USUAL_ASPECTS;
            let cause = format!(
                "soft block {name} has no `min_aspect` and `max_aspect`; it gets {min} to {max}"
            );
            draft.warnings.add("no aspects", row.at(), cause);
            Ok(Shape::Soft { area, aspect: USUAL_ASPECTS })
        }
        _ => {
            let needs = "a width and a height; if soft, an area; if a pad, `x` and `y` or that \
                         `kind`; if a title, a `#` before it";
            Err(table.says(row, Column::Name, format!("{name} needs {needs}")))
        }
    }
}
