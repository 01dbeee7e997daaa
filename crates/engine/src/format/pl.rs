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
    /// As much as the file gives, for a repair. A block without a row is [`Placement::MISSING`], and
    /// one without a size has the size 0.
    pub partial: Floorplan,
    /// The blocks that are marked as fixed.
    pub fixed: Vec<usize>,
    /// The first row whose name is not in the circuit.
    pub stranger: Option<Diagnostic>,
}

/// A row of a placement in any notation.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) at: Place<'a>,
    pub(super) name: Cow<'a, str>,
    pub(super) corner: Point,
    pub(super) size: Option<Size>,
    /// Without one, it is told from the size.
    pub(super) orientation: Option<Orientation>,
    pub(super) is_fixed: bool,
}

/// Reads `text`, the content of `file`, as a placement of `circuit`. Rows for pads are skipped.
/// A hard block without `DIMS` has its own size, and a row without an orientation has N.
///
/// # Errors
/// If a row cannot be read or a block is placed twice. A missing or unknown block is no error,
/// but one of the [`Placed::faults`].
pub fn read(file: &str, text: &str, circuit: &Circuit) -> std::result::Result<Placed, Diagnostic> {
    let text = text.trim_start_matches('\u{feff}');
    check_format(file, text, &names(circuit))?;
    let entry = |Row { at, name, corner, size, orientation, fixed }| Entry {
        at,
        name,
        corner,
        size,
        orientation: Some(orientation),
        is_fixed: fixed,
    };
    gather(rows(file, text).map(|row| row.map(entry)), circuit)
}

/// The index of each block by its name. Pads have none.
fn names(circuit: &Circuit) -> HashMap<&str, Option<usize>> {
    let blocks =
        circuit.blocks.iter().enumerate().map(|(index, block)| (&*block.name, Some(index)));
    circuit.pads.iter().map(|pad| (&*pad.name, None)).chain(blocks).collect()
}

/// Matches `entries` with the blocks of `circuit`.
pub(super) fn gather<'a>(
    entries: impl Iterator<Item = Result<Entry<'a>>>,
    circuit: &Circuit,
) -> Result<Placed> {
    let (known, mut found) = (names(circuit), vec![None::<Entry<'_>>; circuit.blocks.len()]);
    let mut strangers = Vec::new();
    for entry in entries {
        let entry = entry?;
        match known.get(&*entry.name) {
            Some(&Some(block)) if found[block].is_some() => {
                return Err(entry.at.says(format!("{} is placed twice", quote(&entry.name))));
            }
            Some(&Some(block)) => found[block] = Some(entry),
            None if strangers.len() < Verdict::MAX_FAULTS => {
                strangers.push(entry.at.says(format!("{} is not in the circuit", entry.name)));
            }
            _ => {}
        }
    }
    let given = |entry: &Option<Entry<'_>>| {
        let size = entry.as_ref().and_then(|it| it.size).unwrap_or([f64::NAN; 2]);
        Placement {
            corner: entry.as_ref().map_or([f64::NAN; 2], |it| it.corner),
            size,
            ..Placement::MISSING
        }
    };
    let mut partial = Floorplan { blocks: found.iter().map(given).collect() };
    partial.orient(circuit);
    let mut faults = Vec::new();
    for ((block, entry), placed) in circuit.blocks.iter().zip(&found).zip(&mut partial.blocks) {
        let Some(entry) = entry else {
            faults.push(format!("{} is not placed", block.name));
            continue;
        };
        placed.orientation = entry.orientation.unwrap_or(placed.orientation);
        let own = match (&block.shape, &block.shape.extreme_sizes()[..]) {
            (Shape::Soft { .. }, _) => None,
            (_, [only]) => Some(placed.orientation.footprint(*only)),
            _ => None,
        };
        let size = entry.size.or(own).filter(|size| size.iter().all(|&side| side > 0.0));
        placed.size = size.unwrap_or_default();
        faults.extend(size.is_none().then(|| format!("{} needs positive DIMS", block.name)));
    }
    let floorplan = faults.is_empty().then(|| partial.clone());
    let stranger = strangers.first().cloned();
    faults.extend(strangers.into_iter().map(|it| it.cause));
    faults.truncate(Verdict::MAX_FAULTS);
    let is_fixed = |&block: &usize| found[block].as_ref().is_some_and(|it| it.is_fixed);
    let fixed = (0..found.len()).filter(is_fixed).collect();
    Ok(Placed { floorplan, faults, partial, fixed, stranger })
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
         `name x y` for each block, or from a .csv or .json file, and not as a course's report or as DEF",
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
            orientation = Some(at.orientation(name)?);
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

impl Place<'_> {
    /// Reads `word` as an orientation, in any case.
    pub(super) fn orientation(self, word: &str) -> Result<Orientation> {
        let name = word.trim().to_ascii_uppercase();
        let unknown = || format!("{} is not N, E, S, W, FN, FE, FS or FW", quote(&name));
        name.parse().map_err(|_| self.says(unknown()))
    }
}

/// Splits `DIMS = (width, height)` off the end of `text`.
fn dims(text: &str) -> Option<(&str, &str)> {
    let (before, sides) = text.strip_suffix(')')?.rsplit_once('(')?;
    let (before, keyword) = last_word(before.trim_end().trim_end_matches('=').trim_end());
    keyword.eq_ignore_ascii_case("DIMS").then_some((before, sides))
}
