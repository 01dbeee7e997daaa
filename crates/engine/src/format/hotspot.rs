//! HotSpot's `.desc` (name, area, least and greatest aspect, rotatable) and `.flp` (name, width,
//! height, x, y). Either may go on with connections: two names and a wire density.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::diagnostic::{Place, Result, quote};
use super::draft::{Draft, Node};
use super::folder::Source;
use super::lines::{Line, first_word, is_number, last_word, lines, name_before, unquoted};
use super::{Format, limits};
use crate::circuit::{AspectRange, Rect, Shape};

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

/// Whether `text` is a unit, or a connection.
pub(super) fn is_line(text: &str) -> bool {
    let (names, density) = last_word(text);
    is_unit(text) || (is_number(density) && names.contains(char::is_whitespace))
}

fn split_unit(text: &str) -> Option<(Cow<'_, str>, &str)> {
    // Tabs part the columns, so with them a name may hold numbers, as `core 1` does.
    let tabbed = text.split_once('\t').map(|(name, values)| (unquoted(name.trim_end()), values));
    let has_four = |(_, values): &(_, &str)| {
        is_number(first_word(values.trim_start()).0) && values.split_whitespace().nth(3).is_some()
    };
    tabbed.filter(has_four).or_else(|| name_before(text, is_number).filter(has_four))
}

/// `asked` is the kind of file that the user says it is.
pub(super) fn read(source: &Source, asked: Option<Format>, draft: &mut Draft) -> Result<Format> {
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
    let is_description =
        asked.map_or_else(|| is_description(source, &units), |it| it == Format::HotSpotDescription);
    if !is_description {
        remove_dead_space(source, &mut units, draft);
    }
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
    let mut densities = HashMap::new();
    for line in lines(&source.name, &source.text).filter(|line| !is_unit(line.text)) {
        connection(line, &mut densities, draft)?;
    }
    Ok(if is_description { Format::HotSpotDescription } else { Format::HotSpotFloorplan })
}

/// HotFloorplan writes its dead space as units too: `_0`, `_1` and so on, one at most for each cut
/// between its blocks, and `RIM_left_cpu` and the like along the chip's edge. None has connections.
fn remove_dead_space(source: &Source, units: &mut Vec<Unit<'_>>, draft: &mut Draft) {
    let connections = lines(&source.name, &source.text).filter(|line| !is_unit(line.text));
    let wired: HashSet<&str> = connections.flat_map(|line| line.text.split_whitespace()).collect();
    let number = |name: &str| name.strip_prefix('_')?.parse::<usize>().ok();
    let is_rim = |name: &str| {
        ["RIM_left_", "RIM_right_", "RIM_top_", "RIM_bottom_"].iter().any(|it| name.starts_with(it))
    };
    let blocks = units.iter().filter(|it| number(&it.name).is_none() && !is_rim(&it.name)).count();
    units.retain(|Unit { at, name, .. }| {
        let is_dead = is_rim(name) || number(name).is_some_and(|number| number < blocks);
        let is_block = !is_dead || wired.contains(&**name);
        if !is_block {
            let cause = format_args!("`{name}` is HotFloorplan's dead space; left out");
            draft.warnings.add("dead space", *at, cause);
        }
        is_block
    });
}

fn is_flag(value: f64) -> bool {
    value == 0.0 || value == 1.0
}

/// Both kinds have a name and four numbers. In a description the last is 0 or 1 and the one
/// before is never 0; the blocks of a floorplan cover most of their die, and cover it once.
fn is_description(source: &Source, units: &[Unit<'_>]) -> bool {
    let fits =
        |unit: &&Unit<'_>| !unit.has_material && unit.values[2] > 0.0 && is_flag(unit.values[3]);
    let fitting = units.iter().filter(fits).count();
    let is_plausible_floorplan = (0.3..1.05).contains(&coverage(units));
    if source.has_extension(&["flp"]) {
        fitting == units.len() && !is_plausible_floorplan
    } else if source.has_extension(&["desc"]) {
        !(is_plausible_floorplan && units.iter().any(|unit| unit.values[2] == 0.0))
    } else {
        fitting == units.len() || (2 * fitting > units.len() && !is_plausible_floorplan)
    }
}

/// Read as a floorplan, the blocks' area over that of their bounding box.
fn coverage(units: &[Unit<'_>]) -> f64 {
    let rows = units.iter().map(|unit| unit.values);
    let corners = rows.clone().flat_map(|[width, height, x, y]| [[x, y], [x + width, y + height]]);
    let die: f64 = Rect::around(corners).map_or(1.0, |bounds| bounds.size().iter().product());
    rows.map(|[width, height, ..]| width * height).sum::<f64>() / die
}

/// HotSpot keeps one density for a pair of blocks, however often and in whichever order it is given.
fn connection(
    Line { at, text }: Line<'_>,
    densities: &mut HashMap<[Node; 2], f64>,
    draft: &mut Draft,
) -> Result<()> {
    let (names, density) = last_word(text);
    let (first, second) = names.split_once('\t').unwrap_or_else(|| first_word(names));
    let names = [first, second].map(|name| unquoted(name.trim()));
    if second.is_empty() || (is_number(first_word(&names[1]).0) && draft.find(&names[1]).is_none())
    {
        let forms = "a name and four numbers, or two names and a wire density";
        return Err(at.says(format!("{} is incomplete or cut off; expected {forms}", quote(text))));
    }
    let density = at.number(density, "the wire density")?;
    let [a, b] = [draft.require(at, &names[0])?, draft.require(at, &names[1])?];
    let pair = || format!("{} and {}", quote(&names[0]), quote(&names[1]));
    match densities.insert([a.min(b), a.max(b)], density) {
        Some(earlier) if earlier == density => {
            let cause = format!("{} are already connected; counted once", pair());
            draft.warnings.add("repeated connection", at, cause);
            Ok(())
        }
        // To HotSpot, a density of 0 is one that is not yet set.
        Some(earlier) if earlier != 0.0 => {
            Err(at.says(format!("{} already have the wire density {earlier}", pair())))
        }
        _ => {
            let net = draft.add_net(at, "")?;
            draft.set_weight(at, net, density)?;
            [a, b].into_iter().try_for_each(|node| draft.add_pin(at, net, node, [0.0; 2]))
        }
    }
}
