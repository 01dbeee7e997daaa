//! The file of blocks and terminals: `.blocks`, `.nodes`, `.hardblocks`, `.softblocks`, `.block`.

use std::borrow::Cow;
use std::iter::Peekable;

use super::counts::Counts;
use super::fixed::Terminals;
use super::header::{Key, bare_counts, body, header};
use crate::circuit::{AspectRange, Point, Polygon, Shape};
use crate::format::Format;
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::draft::{Draft, Node};
use crate::format::folder::Source;
use crate::format::lines::{Line, first_word, is_any_of, is_number, listed, name_before};

const HARD: &[&str] = &["hardrectilinear", "hardrectangular"];
const SOFT: &[&str] = &["softrectangular", "softrectilinear"];
/// The course format's soft block, whose aspect is height over width.
const COURSE_SOFT: &[&str] = &["soft"];
const TERMINAL: &[&str] = &["terminal", "terminal_NI"];

/// Splits a line before the word that gives its kind, if it has one.
pub(in crate::format) fn keyword_record(text: &str) -> Option<(Cow<'_, str>, &str)> {
    name_before(text, |word| {
        let word = word.split('(').next().unwrap_or(word);
        [HARD, SOFT, COURSE_SOFT, TERMINAL].iter().any(|kind| is_any_of(word, kind))
    })
}

/// Whether `text` declares a block or a pad, by a keyword or as a name with a size.
pub(in crate::format) fn is_record(text: &str) -> bool {
    let is_size = |values: &str| values.split_whitespace().map(is_number).eq([true; 2]);
    keyword_record(text).is_some()
        || name_before(text, is_number).is_some_and(|(_, it)| is_size(it))
}

/// Reads the blocks and pads, and gives the dialect and what is known of the terminals.
pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<(Format, Terminals)> {
    let (mut counts, mut terminals) = (Counts::default(), Terminals::default());
    let mut lines = body(&source.name, &source.text).peekable();
    let bare = bare_counts(&mut lines);
    while let Some(line) = lines.next() {
        let Line { at, text } = line;
        match header(text) {
            Some((Key::Outline, value)) => {
                let size = at.numbers(listed(value), ["the outline's width", "its height"])?;
                draft.set_outline(at, size)?;
            }
            Some((Key::Nets | Key::Pins | Key::NetDegree, _)) => {
                return Err(at.says("this line belongs in a file of nets, not of blocks"));
            }
            Some((key, value)) => counts.declare(at, key, value)?,
            None => record(line, &mut lines, &mut terminals, draft)?,
        }
    }
    let is_course = draft.circuit.outline.is_some() || counts.get(Key::Blocks).is_some();
    counts.declare_bare(&bare, draft)?;
    let fixed = terminals.unplaced.len();
    counts.check(fixed, draft)?;
    terminals.declared = counts.get(Key::Terminals).map(|count| count.saturating_sub(fixed));
    Ok((if is_course { Format::Course } else { Format::Bookshelf }, terminals))
}

fn record<'a>(
    line: Line<'a>,
    following: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    terminals: &mut Terminals,
    draft: &mut Draft,
) -> Result<()> {
    let at = line.at;
    let Some((name, rest)) = keyword_record(line.text) else { return node(line, terminals, draft) };
    let (keyword, values) = first_word(rest);
    let shape = if is_any_of(keyword, TERMINAL) {
        // In `name width height terminal`, the size has been taken for part of the name.
        let numbers = name.split_whitespace().skip(1).filter(|word| is_number(word));
        if values.is_empty() && numbers.count() > 1 {
            return node(line, terminals, draft);
        }
        let position = (!values.is_empty()).then(|| at.numbers(listed(values), ["x", "y"]));
        return pad(at, &name, position.transpose()?, draft);
    } else if is_any_of(keyword, SOFT) || is_any_of(keyword, COURSE_SOFT) {
        let what = ["the area", "the least aspect", "the greatest aspect"];
        let [area, min, max] =
            at.numbers(without_symmetry(at, values, draft).split_whitespace(), what)?;
        let inverted = is_any_of(keyword, COURSE_SOFT) && min > 0.0 && max > 0.0;
        let [min, max] = if inverted { [1.0 / max, 1.0 / min] } else { [min, max] };
        Shape::Soft { area, aspect: AspectRange { min, max } }
    } else {
        let corners = corners(Line { at, text: values }, following, draft)?;
        draft.polygon(at, &name, &corners)?
    };
    draft.add_block(at, &name, shape).map(drop)
}

/// `name width height`, and then `terminal` if it may not move.
fn node(Line { at, text }: Line<'_>, terminals: &mut Terminals, draft: &mut Draft) -> Result<()> {
    let Some((name, values)) = name_before(text, is_number) else {
        let forms = "a name and then `hardrectilinear`, `softrectangular`, `terminal` or a size";
        return Err(at.says(format!("cannot read {}; expected {forms}", quote(text))));
    };
    let is_terminal = |word: &&str| is_any_of(word, TERMINAL);
    let mut words = values.split_whitespace();
    let size =
        at.numbers(words.clone().filter(|w| !is_terminal(w)), ["the width", "the height"])?;
    let Some(keyword) = words.find(is_terminal) else {
        return draft.add_block(at, &name, Shape::Hard(size)).map(drop);
    };
    // The placement suites give every pad a size of one by one.
    if size == [1.0; 2] {
        let cause = format_args!("terminal `{name}` measures 1 x 1; read as a pad without area");
        draft.warnings.add("unit terminal", at, cause);
    } else if !size.contains(&0.0) && keyword.eq_ignore_ascii_case("terminal_NI") {
        let cause = format_args!("blocks may cover terminal `{name}`; read as a pad at its centre");
        draft.warnings.add("covered terminal", at, cause);
        terminals
            .sizes
            .extend(draft.find(&name).is_none().then_some((draft.circuit.pads.len(), size)));
    } else if !size.contains(&0.0) {
        let cause = "has an area, so it is pre-placed, but no .pl file gives its place";
        let refusal = at.says(format!("terminal {} {cause}", quote(&name)));
        terminals.unplaced.insert(draft.circuit.blocks.len(), refusal);
        return draft.add_block(at, &name, Shape::Hard(size)).map(drop);
    }
    pad(at, &name, None, draft)
}

fn pad(at: Place<'_>, name: &str, position: Option<Point>, draft: &mut Draft) -> Result<()> {
    let Some(Node::Pad(pad)) = draft.find(name) else {
        return draft.add_pad(at, name, position).map(drop);
    };
    let cause = format_args!("pad `{name}` is declared twice; read as one pad");
    draft.warnings.add("duplicate pad", at, cause);
    if let Some(position) = position {
        super::pads::place(at, pad, position, draft);
    }
    Ok(())
}

/// `count (x, y) (x, y) ...`, which may go on over the following lines.
fn corners<'a>(
    Line { at, text }: Line<'a>,
    following: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    draft: &mut Draft,
) -> Result<Vec<Point>> {
    let continues =
        |line: &Line<'_>| line.text.starts_with(['(', ':']) || listed(line.text).all(is_number);
    let mut words = listed(without_symmetry(at, text, draft));
    let declared = at.count(words.next().unwrap_or(""), "corners", Polygon::MAX_CORNERS)?;
    let (mut place, mut open) = (at, unclosed(text));
    let mut numbers = Vec::with_capacity(2 * declared);
    loop {
        for word in words {
            place.within(numbers.len() / 2 + 1, "corners", Polygon::MAX_CORNERS)?;
            numbers.push(place.number(word, "a corner's coordinate")?);
        }
        let Some(line) =
            following.next_if(|line| continues(line) && keyword_record(line.text).is_none())
        else {
            break;
        };
        (place, words) = (line.at, listed(without_symmetry(line.at, line.text, draft)));
        open += unclosed(line.text);
    }
    let (corners, odd) = numbers.as_chunks::<2>();
    let found = corners.len();
    if following.peek().is_none() && (found < declared || open > 0) {
        return Err(place.says("the file is cut off inside its last block"));
    }
    if !odd.is_empty() {
        return Err(place.says("a corner lacks its second coordinate"));
    }
    if found != declared {
        let cause = format_args!("{declared} corners are declared and {found} listed");
        draft.warnings.add("corner count", at, cause);
    }
    Ok(corners.to_vec())
}

fn unclosed(text: &str) -> isize {
    text.bytes().map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

/// `values` without the `: symmetry` that may end a block.
fn without_symmetry<'a>(at: Place<'_>, values: &'a str, draft: &mut Draft) -> &'a str {
    let Some((values, _)) = values.split_once(':') else { return values };
    draft.warnings.add("symmetry", at, "the symmetry after `:` is not used; any block may turn");
    values
}
