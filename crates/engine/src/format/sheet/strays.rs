//! Figures that would change the blocks, but stand where they are not read: in an unused column, or
//! above the header. Each is refused with the way to say what is meant.

use super::columns::{BlockColumn as Column, Meaning};
use super::entry::{Entry, positive};
use super::grid::Row;
use super::heading::{Heading, Length, words};
use super::layout::Part;
use super::table::{Table, starts_as_number};
use super::{lookalikes, marks};
use crate::format::diagnostic::{Result, quote};
use crate::format::lines::is_number;

/// Words over a column that says how many blocks a row stands for, and words that go with them.
const COUNTS: [&str; 6] = ["count", "qty", "quantity", "copies", "instances", "multiplicity"];
const COUNTING: [&str; 6] = ["instance", "no", "nr", "num", "number", "of"];
/// A count of standard cells is never this small.
const MOST_COPIES: u32 = 256;
/// Two factors that differ by more than this are no sides, but such as gates and their size.
const LONGEST: f64 = 20.0;
/// So many columns are tried, two at a time, for the sides of the blocks.
const MOST_COLUMNS: usize = 50;

/// Refuses an unused column of `table` that holds counts, sides or units.
pub(super) fn refuse(table: &Table<'_, Column>, entries: &[Entry<'_>]) -> Result<()> {
    counts(table, entries)?;
    sides(table, entries)?;
    units(table)
}

fn counts(table: &Table<'_, Column>, entries: &[Entry<'_>]) -> Result<()> {
    let is_count = |heading: &Heading| {
        let lower = heading.text.to_lowercase();
        let mut rest = words(&lower).filter(|word| !COUNTING.contains(word)).peekable();
        // `# instances` is their number, though other headings behind a `#` are remarks.
        let is_remark = lower.starts_with('#') && !lower.ends_with('s');
        !is_remark && rest.peek().is_some() && rest.all(|word| COUNTS.contains(&word))
    };
    let unused = table.columns.iter().enumerate().filter(|(_, it)| it.meaning.is_none());
    for (index, column) in unused.filter(|(_, it)| is_count(&it.heading)) {
        let counts = entries.iter().filter_map(|it| Some((it, it.row.text(index).parse().ok()?)));
        let counts: Vec<(&Entry<'_>, u32)> = counts.collect();
        if counts.iter().all(|&(_, count)| count <= MOST_COPIES)
            && let Some((entry, count)) = counts.iter().find(|&&(_, count)| count != 1)
        {
            let cause = format!(
                "column {} seems to ask for {count} copies of {}; give each copy a row and a \
                 name, or head the column `# count`",
                quote(&column.heading.text),
                quote(&entry.name)
            );
            return Err(entry.row.says(index, cause));
        }
    }
    Ok(())
}

/// Two columns whose product is the area of every block without sides are its sides.
fn sides(table: &Table<'_, Column>, entries: &[Entry<'_>]) -> Result<()> {
    let areas = entries.iter().filter(|it| it.product().is_none() && it.aspects[0].is_none());
    let areas: Vec<_> = areas.filter_map(|it| Some((it.row, positive(it.area)?))).collect();
    let value = |row: Row<'_>, index| marks::parse(row.text(index), row.grid.usual_mark);
    let places = [Column::X, Column::Y].into_iter().filter_map(|it| table.index(it));
    let is_factor =
        |it: &Heading| ["area", "gate", "bit"].iter().any(|word| it.name.contains(word));
    let columns = places.chain(table.unused().filter(|it| !is_factor(it.1)).map(|it| it.0));
    // A column of ones makes a product of any other.
    let is_figures =
        |&index: &usize| areas.iter().any(|it| value(it.0, index).is_some_and(|it| it != 1.0));
    let columns: Vec<usize> = columns.take(MOST_COLUMNS).filter(is_figures).collect();
    for (at, &second) in columns.iter().enumerate() {
        let are_sides = |&&first: &&usize| {
            let fit = |&(row, area): &(Row<'_>, f64)| {
                let (a, b) = (value(row, first)?, value(row, second)?);
                Some((a * b / area - 1.0).abs() < 0.005 && a.max(b) <= LONGEST * a.min(b))
            };
            let mut fits = areas.iter().filter_map(fit).peekable();
            fits.peek().is_some() && fits.all(|fits| fits)
        };
        if let Some(&first) = columns[..at].iter().find(are_sides) {
            let [a, b] = [first, second].map(|it| quote(&table.columns[it].heading.text));
            let cause = format!(
                "columns {a} and {b} multiply to the area; head them `width` and `height`, or put \
                 `#` before their headings"
            );
            return Err(table.header.says(first, cause));
        }
    }
    Ok(())
}

fn units(table: &Table<'_, Column>) -> Result<()> {
    for (index, heading) in table.unused().filter(|it| it.1.name.contains("unit")) {
        let units: Option<Vec<_>> = table.filled(index).map(|it| Length::parse(it.1)).collect();
        if units.is_some_and(|units| units.iter().any(|it| *it != units[0])) {
            let cause = format!(
                "column {} gives the rows different units; write each behind its number, as in \
                 `1.2 mm`",
                quote(&heading.text)
            );
            return Err(table.header.says(index, cause));
        }
    }
    Ok(())
}

/// Refuses a row above the first header that has a size, such as `Die,1000,1000`, or that gives the
/// columns under it another meaning, as `Halo` does above `X` and `Y`.
pub(super) fn refuse_titles(part: &Part<'_>) -> Result<()> {
    let table = Table::<Column>::new(part, &mut Default::default())?;
    let titles = part.header.grid.rows().take_while(|it| it.at().line < part.header.at().line);
    for row in titles.filter(|row| !row.text(0).starts_with(['#', '/'])) {
        let has_sides =
            [Column::Width, Column::Height].iter().all(|&it| is_number(table.text(row, it)));
        if has_sides || row.filled().any(states_outline) {
            let advice = "move it under the header, with `outline` as the `kind` of a die, or put `#` before it";
            return Err(row
                .at()
                .says(format!("this row has a size, but stands above the header; {advice}")));
        }
        let is_renamed = |&index: &usize| {
            let upper = Heading::new(row.text(index));
            let is_margin =
                Column::of(&upper.name) == Some(Column::Halo) || lookalikes::is_named_so(&upper);
            is_margin && Column::of(&upper.name) != Some(Column::Fixed)
        };
        if let Some(index) = table.index(Column::X).filter(|it| *it > 0).filter(is_renamed) {
            let cause = "this heading stands above the header; join the two, as in `halo x`";
            return Err(row.says(index, cause));
        }
    }
    Ok(())
}

/// Whether `text` is like `Die size: 200 x 150 um`.
fn states_outline(text: &str) -> bool {
    let lower = text.to_lowercase();
    let (label, figures) = lower.split_at(lower.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let label = words(label).filter(|word| !["size", "dimensions", "area", "is"].contains(word));
    let Some((width, rest)) = figures.split_once(['x', '×']) else { return false };
    let width = width.trim_end_matches(|c: char| c.is_whitespace() || "uµmn".contains(c));
    label.last().is_some_and(|word| ["die", "outline", "core"].contains(&word))
        && is_number(width)
        && starts_as_number(rest.trim_start())
}
