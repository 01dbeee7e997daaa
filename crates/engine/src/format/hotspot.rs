//! HotSpot's `.desc` (name, area, least and greatest aspect, rotatable) and `.flp` (name, width,
//! height, x, y). Either may go on with connections: two names and a wire density.

use std::borrow::Cow;

use super::diagnostic::{Place, Result, quote};
use super::draft::Draft;
use super::folder::Source;
use super::lines::{Line, first_word, is_number, last_word, lines, name_before, unquoted};
use super::{Format, limits};
use crate::circuit::{AspectRange, Shape};

struct Unit<'a> {
    at: Place<'a>,
    name: Cow<'a, str>,
    values: [f64; 4],
    /// Whether a specific heat and a resistivity follow, as only a floorplan allows.
    has_material: bool,
}

pub(super) fn is_unit(text: &str) -> bool {
    split_unit(text).is_some()
}

fn split_unit(text: &str) -> Option<(Cow<'_, str>, &str)> {
    // Tabs part the columns, so with them a name may hold numbers, as `core 1` does.
    let tabbed = text.split_once('\t').map(|(name, values)| (unquoted(name.trim_end()), values));
    let has_four = |(_, values): &(_, &str)| {
        is_number(first_word(values.trim_start()).0) && values.split_whitespace().nth(3).is_some()
    };
    tabbed.filter(has_four).or_else(|| name_before(text, is_number).filter(has_four))
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<Format> {
    let mut units = Vec::new();
    for Line { at, text } in lines(&source.name, &source.text) {
        let Some((name, values)) = split_unit(text) else { continue };
        at.within(units.len() + 1, "blocks", limits::BLOCKS)?;
        let words = values.split_whitespace();
        let has_material = words.clone().nth(4).is_some();
        if has_material {
            at.numbers(words.clone().skip(4), ["the specific heat", "the resistivity"])?;
        }
        let values = at.numbers(words.take(4), ["column 2", "column 3", "column 4", "column 5"])?;
        units.push(Unit { at, name, values, has_material });
    }
    let is_description = is_description(source, &units);
    for Unit { at, name, values, has_material } in units {
        if !is_description {
            draft.add_block(at, &name, Shape::Hard([values[0], values[1]]))?;
            continue;
        }
        let [area, min, max, rotatable] = values;
        if has_material || !is_flag(rotatable) {
            return Err(
                at.says("the last column says whether the block may turn; it must be 0 or 1")
            );
        }
        let shape = Shape::Soft { area, aspect: AspectRange { min, max } };
        draft.add_block(at, &name, shape)?.turnable = rotatable == 1.0;
    }
    for line in lines(&source.name, &source.text).filter(|line| !is_unit(line.text)) {
        connection(line, draft)?;
    }
    Ok(if is_description { Format::HotSpotDescription } else { Format::HotSpotFloorplan })
}

fn is_flag(value: f64) -> bool {
    value == 0.0 || value == 1.0
}

/// Both kinds have a name and four numbers. In a description the last is 0 or 1 and the one
/// before is never 0; a floorplan has a block at x = 0, and its blocks do not overlap.
fn is_description(source: &Source, units: &[Unit<'_>]) -> bool {
    let fits =
        |unit: &&Unit<'_>| !unit.has_material && unit.values[2] > 0.0 && is_flag(unit.values[3]);
    let fitting = units.iter().filter(fits).count();
    let touches_left = units.iter().any(|unit| unit.values[2] == 0.0);
    if source.has_extension(&["flp"]) {
        fitting == units.len() && neighbours_overlap(units)
    } else if source.has_extension(&["desc"]) {
        !touches_left || neighbours_overlap(units)
    } else {
        fitting == units.len() || (2 * fitting > units.len() && neighbours_overlap(units))
    }
}

/// Whether, read as a floorplan, two blocks with nearby corners would overlap by half or more.
fn neighbours_overlap(units: &[Unit<'_>]) -> bool {
    let mut rows: Vec<[f64; 4]> = units.iter().map(|unit| unit.values).collect();
    rows.sort_by(|a, b| a[3].total_cmp(&b[3]).then(a[2].total_cmp(&b[2])));
    let is_deep = |a: &[f64; 4], b: &[f64; 4], axis: usize| {
        (a[axis + 2] - b[axis + 2]).abs() < 0.5 * a[axis].min(b[axis])
    };
    rows.windows(2).any(|pair| is_deep(&pair[0], &pair[1], 0) && is_deep(&pair[0], &pair[1], 1))
}

fn connection(Line { at, text }: Line<'_>, draft: &mut Draft) -> Result<()> {
    let (names, density) = last_word(text);
    let (first, second) = names.split_once('\t').unwrap_or_else(|| first_word(names));
    let names = [first, second].map(|name| unquoted(name.trim()));
    if second.is_empty() || (is_number(first_word(&names[1]).0) && draft.find(&names[1]).is_none())
    {
        let forms = "a name and four numbers, or two names and a wire density";
        return Err(at.says(format!("{} is incomplete or cut off; expected {forms}", quote(text))));
    }
    let net = draft.add_net(at, "")?;
    draft.set_weight(at, net, at.number(density, "the wire density")?)?;
    names.iter().try_for_each(|name| draft.add_pin(at, net, draft.require(at, name)?, [0.0; 2]))
}
