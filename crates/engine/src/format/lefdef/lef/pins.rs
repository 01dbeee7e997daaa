//! Where a master's pins are. A pin counts as the centre of the bounding box of all its shapes.

use super::super::values::{centre, point, repeat, unescaped};
use super::super::words::Words;
use super::{Master, MasterPin, close, skip_statement};
use crate::circuit::{AXES, Point};
use crate::format::diagnostic::Result;

/// Reads a LEF pin, after its `PIN`.
pub(super) fn master_pin(words: &mut Words<'_>, master: &mut Master) -> Result<()> {
    let (name, mut pin, mut corners) = (words.next()?, MasterPin::default(), Vec::new());
    loop {
        match &*words.keyword()? {
            b"END" => break close(words, name)?,
            b"PORT" => port(words, &mut pin, &mut corners)?,
            b"USE" => {
                pin.is_supply = words.sees("POWER") || words.sees("GROUND");
                skip_statement(words)?;
            }
            b";" => {}
            _ => skip_statement(words)?,
        }
    }
    pin.centre = centre(corners);
    master.pin_names.entry(unescaped(name)).or_insert(master.pins.len() as u32);
    master.pins.push(pin);
    Ok(())
}

fn port(words: &mut Words<'_>, pin: &mut MasterPin, corners: &mut Vec<Point>) -> Result<()> {
    loop {
        match &*words.keyword()? {
            b"END" => return Ok(()),
            b"LAYER" if corners.is_empty() => {
                pin.layer = words.name("a layer")?.to_vec();
                skip_statement(words)?;
            }
            b"RECT" | b"POLYGON" | b"PATH" => shape(words, false, pin, corners)?,
            b"VIA" => shape(words, true, pin, corners)?,
            b";" => {}
            _ => skip_statement(words)?,
        }
    }
}

fn shape(
    words: &mut Words<'_>,
    is_via: bool,
    pin: &mut MasterPin,
    corners: &mut Vec<Point>,
) -> Result<()> {
    while words.take("ITERATE") || (words.take("MASK") && words.next().is_ok()) {}
    let first = corners.len();
    corners.push(point(words)?);
    if is_via {
        words.name("a via")?;
    }
    while !words.sees(";") && !words.sees("DO") {
        corners.push(point(words)?);
    }
    pin.access = pin.access.or(centre(corners[first..].iter().copied()));
    // The last copy of an array is enough for the bounding box.
    if let Some((count, Some(step))) = repeat(words)? {
        for index in first..corners.len() {
            corners.push(AXES.map(|axis| corners[index][axis] + (count[axis] - 1.0) * step[axis]));
        }
    }
    words.expect(";")
}
