//! Bookshelf placements: `name x y DIMS = (width, height) : orientation`.

use std::borrow::Cow;
use std::collections::HashMap;

use super::diagnostic::{Diagnostic, Place, Result, quote};
use super::header::{body, header};
use super::lines::{
    Exact, Line, first_word, is_any_of, is_number, last_word, listed, quoted, unquoted,
};
use crate::check::Verdict;
use crate::circuit::{Circuit, Floorplan, Orientation, Placement, Point, Shape, Size};

/// The placement of `circuit`'s blocks, at full precision. `floorplan` must be one of that
/// circuit: a block that it lacks gets no row.
pub fn write(circuit: &Circuit, floorplan: &Floorplan) -> String {
    let mut text = String::from("UCLA pl 1.0\n\n");
    for (block, placed) in circuit.blocks.iter().zip(&floorplan.blocks) {
        let ([x, y], [width, height]) = (placed.corner.map(Exact), placed.size.map(Exact));
        let (name, orientation) = (spelling(&block.name), placed.orientation);
        text += &format!("{name} {x} {y} DIMS = ({width}, {height}) : {orientation}\n");
    }
    text
}

/// Rows are read from the right, so only a name that could be taken for something else is quoted.
fn spelling(name: &str) -> Cow<'_, str> {
    let misleads = name.contains(['#', '"'])
        || name.starts_with("//")
        || name.trim() != name
        || header(&format!("{name} 0")).is_some();
    if misleads { quoted(name).into() } else { name.into() }
}

/// What a placement file holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// The floorplan as the file gives it, if every block has a position and a size.
    pub floorplan: Option<Floorplan>,
    /// The first blocks that are missing, have no size, or are not in the circuit. Any of these
    /// makes the placement illegal.
    pub faults: Vec<String>,
}

/// Reads `text`, the content of `file`, as a placement of `circuit`. Rows for pads are skipped.
/// A hard block without `DIMS` has its own size, and a row without an orientation has N.
///
/// # Errors
/// If a row cannot be read or a block is placed twice. A missing or unknown block is no error,
/// but one of the [`Placed::faults`].
pub fn read(file: &str, text: &str, circuit: &Circuit) -> std::result::Result<Placed, Diagnostic> {
    let blocks =
        circuit.blocks.iter().enumerate().map(|(index, block)| (&*block.name, Some(index)));
    let pads = circuit.pads.iter().map(|pad| (&*pad.name, None));
    let known: HashMap<&str, Option<usize>> = pads.chain(blocks).collect();
    let text = text.trim_start_matches('\u{feff}');
    check_format(file, text, &known)?;
    let mut found: Vec<Option<Row<'_>>> = vec![None; circuit.blocks.len()];
    let mut strangers = Vec::new();
    for row in rows(file, text) {
        let row = row?;
        match known.get(&*row.name) {
            Some(&Some(block)) if found[block].is_some() => {
                return Err(row.at.says(format!("{} is placed twice", quote(&row.name))));
            }
            Some(&Some(block)) => found[block] = Some(row),
            None if strangers.len() < Verdict::MAX_FAULTS => {
                strangers.push(format!("{} is not in the circuit", row.name));
            }
            _ => {}
        }
    }
    let (mut placements, mut faults) = (Vec::new(), Vec::new());
    for (block, row) in circuit.blocks.iter().zip(found) {
        let Some(Row { corner, size, orientation, .. }) = row else {
            faults.push(format!("{} is not placed", block.name));
            continue;
        };
        let own = match (&block.shape, &block.shape.extreme_sizes()[..]) {
            (Shape::Soft { .. }, _) => None,
            (_, [only]) => Some(orientation.footprint(*only)),
            _ => None,
        };
        match size.or(own).filter(|size| size.iter().all(|&side| side > 0.0)) {
            Some(size) => placements.push(Placement { corner, size, orientation }),
            None => faults.push(format!("{} needs positive DIMS", block.name)),
        }
    }
    let floorplan = faults.is_empty().then_some(Floorplan { blocks: placements });
    faults.extend(strangers);
    faults.truncate(Verdict::MAX_FAULTS);
    Ok(Placed { floorplan, faults })
}

/// Refuses a file in another format, such as a course's report with its `name x1 y1 x2 y2`. In such
/// a file no row places a block, and the first is not even a faulty attempt at it.
fn check_format(file: &str, text: &str, known: &HashMap<&str, Option<usize>>) -> Result<()> {
    if rows(file, text).flatten().any(|row| known.contains_key(&*row.name)) {
        return Ok(());
    }
    let Some(first) = body(file, text).find(|line| header(line.text).is_none()) else {
        return Ok(());
    };
    if row(first).is_ok() != known.contains_key(first_word(first.text).0) {
        return Ok(());
    }
    Err(first.at.says(format!(
        "unknown format: it starts with {}; a placement is read only as Bookshelf's .pl, with \
         `name x y` for each block, and not as a course's report or as DEF",
        quote(first.text)
    )))
}

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub(super) at: Place<'a>,
    pub(super) name: Cow<'a, str>,
    pub(super) corner: Point,
    pub(super) size: Option<Size>,
    pub(super) orientation: Orientation,
    pub(super) fixed: bool,
}

pub(super) fn rows<'a>(file: &'a str, text: &'a str) -> impl Iterator<Item = Result<Row<'a>>> {
    body(file, text).filter(|line| header(line.text).is_none()).map(row)
}

fn row(Line { at, text }: Line<'_>) -> Result<Row<'_>> {
    let (mut rest, mut size, mut orientation, mut fixed) = (text, None, None, false);
    loop {
        let (before, word) = last_word(rest);
        if is_number(word) {
            break;
        } else if is_any_of(word, &["/FIXED", "/FIXED_NI", "FIXED"]) {
            (rest, fixed) = (before, true);
        } else if let (None, Some((before, sides))) = (size, dims(rest)) {
            size = Some(at.numbers(listed(sides), ["the width", "the height"])?);
            rest = before;
        } else if let (None, Some((before, name))) = (orientation, rest.rsplit_once(':')) {
            let name = name.trim().to_ascii_uppercase();
            let unknown = || format!("{} is not N, E, S, W, FN, FE, FS or FW", quote(&name));
            orientation = Some(name.parse::<Orientation>().map_err(|_| at.says(unknown()))?);
            rest = before.trim_end();
        } else {
            break;
        }
    }
    let (rest, y) = last_word(rest);
    let (name, x) = last_word(rest);
    if name.is_empty() {
        return Err(at.says(format!("expected a name, x and y, not {}", quote(text))));
    }
    let corner = [at.number(x, "x")?, at.number(y, "y")?];
    let orientation = orientation.unwrap_or_default();
    Ok(Row { at, name: unquoted(name), corner, size, orientation, fixed })
}

/// Splits `DIMS = (width, height)` off the end of `text`.
fn dims(text: &str) -> Option<(&str, &str)> {
    let (before, sides) = text.strip_suffix(')')?.rsplit_once('(')?;
    let (before, keyword) = last_word(before.trim_end().trim_end_matches('=').trim_end());
    keyword.eq_ignore_ascii_case("DIMS").then_some((before, sides))
}
