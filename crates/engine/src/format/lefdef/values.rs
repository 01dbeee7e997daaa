//! Places, points and arrays, which several kinds of statement have.

use super::super::diagnostic::Result;
use super::bounds::{Spot, def_name};
use super::words::Words;
use crate::circuit::{AXES, Orientation, Point, Rect};

/// Reads `( x y ) orientation`.
pub(super) fn spot(words: &mut Words<'_>) -> Result<Spot> {
    words.expect("(")?;
    let corner = [words.integer()?, words.integer()?];
    words.expect(")")?;
    let name = words.keyword()?;
    match Orientation::ALL.iter().find(|it| def_name(**it).as_bytes() == &*name) {
        Some(&orientation) => Ok(Spot { corner, orientation }),
        None => Err(words.expected("an orientation: N, S, E, W, FN, FS, FE or FW")),
    }
}

/// LEF's point, with or without brackets.
pub(super) fn point(words: &mut Words<'_>) -> Result<Point> {
    let is_bracketed = words.take("(");
    let point = [words.number()?, words.number()?];
    if is_bracketed { words.expect(")").map(|()| point) } else { Ok(point) }
}

/// The middle of some corners' bounding box.
pub(super) fn centre(corners: impl IntoIterator<Item = Point>) -> Option<Point> {
    Rect::around(corners).map(|rect| AXES.map(|axis| (rect.low[axis] + rect.high[axis]) / 2.0))
}

/// The counts and the steps of `DO columns BY rows [STEP x y]`, if that follows.
pub(super) fn repeat(words: &mut Words<'_>) -> Result<Option<(Point, Option<Point>)>> {
    if !words.take("DO") {
        return Ok(None);
    }
    let columns = words.integer()? as f64;
    words.expect("BY")?;
    let count = [columns, words.integer()? as f64];
    Ok(Some((count, if words.take("STEP") { Some(point(words)?) } else { None })))
}

/// A name without its backslashes.
pub(super) fn unescaped(name: &[u8]) -> Vec<u8> {
    name.iter().copied().filter(|&byte| byte != b'\\').collect()
}
