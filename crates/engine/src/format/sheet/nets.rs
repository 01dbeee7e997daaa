//! From a table of nets to the circuit. It has a row for each net, or a row for each pin.
//!
//! A column that is not understood is refused if its cells look like weights or like pins, because
//! leaving it out would change the wirelength.

use std::collections::HashMap;

use super::columns::NetColumn as Column;
use super::grid::{self, Row};
use super::heading::{Heading, words};
use super::layout::Part;
use super::numbers::Numbers;
use super::table::{Table, is_blank, is_sentence, starts_as_number};
use super::{pins, sums};
use crate::format::diagnostic::{Result, quote};
use crate::format::draft::{Draft, Node};

const OFFSETS: [Column; 2] = [Column::OffsetX, Column::OffsetY];
/// Words in the heading of a column whose numbers are measurements, and so not weights.
const MEASURED: [&str; 12] =
    ["power", "uw", "mw", "ps", "ns", "mv", "v", "ma", "ff", "pf", "mhz", "ghz"];

/// Rows with the same net's name add to one net.
pub(super) fn read(part: &Part<'_>, draft: &mut Draft) -> Result<()> {
    let table = Table::new(part, &mut draft.warnings)?;
    check_header(&table, draft)?;
    check_comments(&table, draft)?;
    let has_weights =
        table.index(Column::Weight).is_some_and(|it| table.filled(it).next().is_some());
    check_unused(&table, has_weights, draft)?;
    let numbers = Numbers::new(&table, None);
    let mut joins_pins = false;
    let mut named: HashMap<String, (usize, Option<f64>)> = HashMap::new();
    // The net of the row above, if that row had one pin.
    let mut open = String::new();
    for &row in &table.rows {
        let (at, mut name) = (row.at(), grid::name(table.value(row, Column::Name)?));
        let nodes = match nodes(&table, row, draft) {
            Err(_) if sums::says_total(&name) || (is_sentence(&name) && row.is_last()) => {
                Vec::new()
            }
            nodes => nodes?,
        };
        if nodes.is_empty() {
            let text = quote(row.filled().next().unwrap_or(""));
            draft.warnings.add("no pins", at, format!("the row {text} has no pins; left out"));
            continue;
        }
        // People write a net's name only beside its first pin, or merge the cells.
        if name.is_empty() && nodes.len() == 1 {
            if open.is_empty() {
                return Err(at.says("a row needs a net's name and a pin, or at least two pins"));
            }
            name.clone_from(&open);
        }
        open = if nodes.len() == 1 { name.clone() } else { String::new() };
        let known = named.get(&name).copied().filter(|_| !name.is_empty());
        if known.is_some() && nodes.len() > 1 {
            let cause = format!("this row and an earlier one make one net, {}", quote(&name));
            draft.warnings.add("joined", at, cause);
        }
        joins_pins |= known.is_some() || nodes.len() > 1;
        let (net, earlier) = match known {
            Some(known) => known,
            None => (draft.add_net(at, &name)?, None),
        };
        let mut get = |column| numbers.get(row, column, &mut draft.warnings);
        let weight = get(Column::Weight)?.map(|weight| weight.value).or(earlier);
        let offset = numbers.pair(row, OFFSETS, [get(OFFSETS[0])?, get(OFFSETS[1])?])?;
        if weight.is_none() && known.is_none() && has_weights {
            draft.warnings.add("no weight", at, "this net has no weight, unlike others; it gets 1");
        }
        if earlier.is_some() && earlier != weight {
            let cause = format!("net {} has a second weight", quote(&name));
            return Err(table.says(row, Column::Weight, cause));
        }
        draft.set_weight(at, net, weight.unwrap_or(1.0))?;
        named.insert(name, (net, weight));
        if offset.is_some() && nodes.len() > 1 {
            return Err(at.says("a row with an offset must have one pin"));
        }
        for node in nodes {
            draft.add_pin(at, net, node, offset.unwrap_or_default())?;
        }
    }
    let whole = part.header.grid.whole();
    if table.rows.is_empty() {
        draft.warnings.add("no nets", whole, "the table lists no nets");
    } else if !joins_pins {
        return Err(whole.says("no net has two pins; head each column of pins `pin`"));
    }
    Ok(())
}

fn nodes<'a>(table: &Table<'a, Column>, row: Row<'a>, draft: &Draft) -> Result<Vec<Node>> {
    let mut nodes = Vec::new();
    for index in table.repeated(row) {
        match pins::named(row.value(index)?, draft) {
            Ok(found) => nodes.extend(found),
            Err(name) if is_blank(name) => {}
            Err(name) => return Err(row.says(index, draft.unknown(row.at(), name).cause)),
        }
    }
    Ok(nodes)
}

fn check_header(table: &Table<'_, Column>, draft: &Draft) -> Result<()> {
    let header = table.header;
    let is_block =
        |cell: &str| cell.ends_with(|c: char| c.is_ascii_digit()) && draft.find(cell).is_some();
    if table.repeated(header).all(|index| is_block(header.text(index))) {
        let cause =
            "this row names blocks; a table of nets needs a header row with `net` and `pins`";
        return Err(header.at().says(cause));
    }
    for column in OFFSETS {
        if let Some(heading) = table.heading(column)
            && (heading.length().is_some() || heading.text.contains('%'))
        {
            let cause = format!(
                "column {} must have no unit: its numbers are shares of the block's size, so 0.5 \
                 is the edge",
                quote(&heading.text)
            );
            return Err(table.says(header, column, cause));
        }
    }
    Ok(())
}

/// `#reset` is as likely the name of an active-low signal as a comment.
fn check_comments<'a>(table: &Table<'a, Column>, draft: &mut Draft) -> Result<()> {
    for &row in &table.commented {
        let text = row.text(0);
        let could_be_name = table.index(Column::Name) == Some(0)
            && text.strip_prefix('#').is_some_and(|rest| !rest.starts_with([' ', '#']));
        if could_be_name && nodes(table, row, draft).is_ok() {
            let advice = "put a space after the `#` of a comment, or remove it from a name";
            return Err(
                row.says(0, format!("{} could be a net or a comment; {advice}", quote(text)))
            );
        }
        let cause = format!("the row {} is a comment; left out", quote(text));
        draft.warnings.add("comment", row.at(), cause);
    }
    Ok(())
}

fn check_unused(table: &Table<'_, Column>, has_weights: bool, draft: &Draft) -> Result<()> {
    for (index, heading) in table.unused() {
        let (holds, title) = if holds_pins(table, index, draft) {
            ("names blocks", "pin")
        } else if !has_weights && may_hold_weights(table, index, heading, draft) {
            ("holds numbers that may be the nets' weights", "weight")
        } else {
            continue;
        };
        let cause = format!(
            "column {} {holds}; head it `{title}`, or put `#` before its heading to leave it out",
            quote(&heading.text)
        );
        return Err(table.header.says(index, cause));
    }
    Ok(())
}

/// Whether most of a column's cells name blocks, and some of those are not on their row's net.
fn holds_pins(table: &Table<'_, Column>, index: usize, draft: &Draft) -> bool {
    let (mut naming, mut others, mut adds_pin) = (0, 0, false);
    for (row, cell) in table.filled(index) {
        match pins::named(cell, draft) {
            Ok(found) if !starts_as_number(cell) => {
                let own = nodes(table, row, draft).unwrap_or_default();
                adds_pin |= found.iter().any(|node| !own.contains(node));
                naming += 1;
            }
            _ => others += 1,
        }
    }
    adds_pin && naming > others
}

/// Whether a column holds numbers other than those of the rows, counts of pins, or measurements.
fn may_hold_weights(
    table: &Table<'_, Column>,
    index: usize,
    heading: &Heading,
    draft: &Draft,
) -> bool {
    let has_pins = |(row, _): &(Row<'_>, &str)| table.repeated(*row).next().is_some();
    let cells: Vec<(Row<'_>, &str)> = table.filled(index).filter(has_pins).collect();
    let is_figure = |cell: &str| starts_as_number(cell) && !cell[1..].contains(['-', '/', ':']);
    let figures = cells.iter().filter(|(row, cell)| is_figure(cell) && row.value(index).is_ok());
    let is_calculated = cells.iter().any(|(row, _)| row.stored(index) == grid::Stored::Formula);
    let whole = |cell: &str| cell.parse::<usize>().ok();

    let is_first = table.columns[..index].iter().all(|column| column.meaning.is_none());
    let is_numbering = (is_first || matches!(&*heading.name, "id" | "no" | "nr" | "index" | "row"))
        && cells.first().is_some_and(|&(_, first)| cells.len() > 2 || whole(first) <= Some(1))
        && cells.windows(2).all(|pair| {
            whole(pair[0].1).zip(whole(pair[1].1)).is_some_and(|(a, b)| b.checked_sub(a) == Some(1))
        });
    let is_degree = [0, 1].iter().any(|driver| {
        cells.iter().all(|&(row, cell)| {
            nodes(table, row, draft).is_ok_and(|it| whole(cell) == it.len().checked_sub(*driver))
        })
    });
    let is_measured = heading.length().is_some()
        || words(&heading.text.to_lowercase()).any(|word| MEASURED.contains(&word));
    (is_calculated || 2 * figures.count() > cells.len())
        && cells.iter().any(|&(_, cell)| cell != "1")
        && !(is_numbering || is_degree || is_measured)
}
