//! Whether the sides and the areas of a table of blocks are in one unit.
//!
//! Units that the sheet states are converted as its numbers are read. This module deals with the
//! rest: a unit on one column only, one that is no length, such as per cent, or none at all.

use super::columns::BlockColumn as Column;
use super::entry::{Entry, positive};
use super::heading::Unit;
use super::numbers::Numbers;
use super::table::Table;
use crate::format::diagnostic::{Result, Warnings, quote};

/// Neighbouring units of area, such as um² and mm², differ by a million. A gap of the root of that
/// between all the hard blocks and all the soft ones is a sign of two units.
const GAP: f64 = 1e3;

pub(super) fn check(
    table: &Table<'_, Column>,
    numbers: &Numbers<'_, '_, Column>,
    entries: &mut [Entry<'_>],
    warnings: &mut Warnings,
) -> Result<()> {
    let unit = |column| match numbers.stated_unit(column) {
        Some(length) => Unit::Length(length),
        None => table.heading(column).map_or(Unit::Unstated, |heading| heading.unit.clone()),
    };
    let title = |column| quote(table.heading(column).map_or("", |heading| &heading.text));
    let refuse = |column, other| {
        let cause = format!(
            "column {} seems to be in another unit than {}; give both a unit of length in their \
             headings, such as (um) and (um2), and convert what is in no such unit",
            title(column),
            title(other)
        );
        Err(table.says(table.header, column, cause))
    };
    let is_other = |column| matches!(unit(column), Unit::Other(_));
    for [first, second] in [[Column::Width, Column::Height], [Column::X, Column::Y]] {
        let has_both = table.index(first).and(table.index(second)).is_some();
        if has_both && (is_other(first) || is_other(second)) && unit(first) != unit(second) {
            return refuse(second, first);
        }
    }
    let has_sides = entries.iter().any(|entry| entry.product().is_some());
    let lengths = if has_sides { Column::Width } else { Column::X };
    let is_scaled =
        matches!(unit(Column::X), Unit::Other(it) if !it.starts_with(char::is_alphabetic));
    if is_scaled && unit(Column::X) != unit(Column::Width) {
        return refuse(Column::X, if has_sides { Column::Width } else { Column::Area });
    }

    let scales = Scales::of(entries);
    let has_agreement = entries.iter().any(|entry| entry.area_agrees() == Some(true));
    let has_conflict = entries.iter().any(|entry| entry.area_agrees() == Some(false));
    match (unit(Column::Area), unit(lengths)) {
        (Unit::Length(_), Unit::Length(_)) => {}
        _ if has_agreement => {}
        (Unit::Unstated, _) if scales.suggest_two_units() => return refuse(Column::Area, lengths),
        (Unit::Unstated, _) => {}
        (area, sides) if area == sides => {}
        // The hard blocks' areas, as shares or in mm², are then only there for the reader.
        _ if has_conflict && !entries.iter().any(needs_its_area) => {
            entries.iter_mut().for_each(|entry| entry.area = None);
            let cause = format!("column {} is not used", title(Column::Area));
            warnings.add("area", table.header.at(), cause);
            return Ok(());
        }
        _ if has_conflict => return refuse(Column::Area, lengths),
        (Unit::Other(_), _) if scales.gap().is_some() => return refuse(Column::Area, lengths),
        _ if scales.gap().is_some_and(|gap| gap > GAP) => return refuse(Column::Area, lengths),
        _ => {}
    }
    for column in [Column::Width, Column::Area, Column::X].into_iter().filter(|&it| is_other(it)) {
        let cause = format!("column {} is read as it stands, in the others' unit", title(column));
        warnings.add("remark", table.header.at(), cause);
    }
    Ok(())
}

fn needs_its_area(entry: &Entry<'_>) -> bool {
    positive(entry.area).is_some() && entry.product().is_none()
}

/// The areas that a table gives as such, and those that follow from its lengths.
struct Scales {
    given: Vec<f64>,
    implied: Vec<f64>,
}

impl Scales {
    fn of(entries: &[Entry<'_>]) -> Self {
        let given = entries.iter().filter(|it| needs_its_area(it)).filter_map(Entry::extent);
        let given: Vec<f64> = given.collect();
        let mut implied: Vec<f64> = entries.iter().filter_map(Entry::product).collect();
        if implied.is_empty() {
            // The pads lie around the chip, so they show how large a block is on average.
            let reach = entries.iter().flat_map(|entry| entry.position).filter_map(positive);
            implied.extend(reach.reduce(f64::max).map(|it| it * it / given.len().max(1) as f64));
        }
        Self { given, implied }
    }

    /// The factor between the two kinds, which is below 1 if they overlap. `None` if one is absent.
    fn gap(&self) -> Option<f64> {
        let (given, implied) = (range(&self.given)?, range(&self.implied)?);
        Some((implied[0] / given[1]).max(given[0] / implied[1]))
    }

    /// With no unit on the areas it takes more than a gap, because one block may dwarf the rest:
    /// several blocks on each side of it, or areas below 1 beside sides in the hundreds.
    fn suggest_two_units(&self) -> bool {
        let are_groups = self.given.len() > 1 && self.implied.len() > 1;
        let are_fractions = self.given.iter().all(|&area| area < 1.0);
        self.gap().is_some_and(|gap| gap > 10.0 * GAP) && (are_groups || are_fractions)
    }
}

fn range(values: &[f64]) -> Option<[f64; 2]> {
    let values = || values.iter().copied();
    Some([values().reduce(f64::min)?, values().reduce(f64::max)?])
}
