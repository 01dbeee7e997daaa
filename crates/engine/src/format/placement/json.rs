//! Placements as JSON: an object whose `blocks` lists objects with `name`, `x`, `y`, `width`,
//! `height` and `orientation`.

use serde::Deserialize;

use crate::circuit::{Circuit, Floorplan};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::lines::Exact;
use crate::format::pl::Entry;

/// Other keys at the top are free for the user's own notes.
#[derive(Deserialize)]
#[serde(expecting = "an object with a list of `blocks`")]
struct File {
    blocks: Vec<Block>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a `name`, `x` and `y`")]
struct Block {
    name: String,
    x: f64,
    y: f64,
    width: Option<f64>,
    height: Option<f64>,
    orientation: Option<String>,
    #[serde(default)]
    fixed: bool,
}

/// Each block has a line of its own, so that the file is easy to edit and to compare.
pub(super) fn write(circuit: &Circuit, floorplan: &Floorplan) -> String {
    let lines = circuit.blocks.iter().zip(&floorplan.blocks).map(|(block, placed)| {
        let ([x, y], [width, height]) = (placed.corner.map(Exact), placed.size.map(Exact));
        let (name, orientation) = (serde_json::Value::from(&*block.name), placed.orientation);
        let numbers = format!(r#""x": {x}, "y": {y}, "width": {width}, "height": {height}"#);
        format!(r#"    {{"name": {name}, {numbers}, "orientation": "{orientation}"}}"#)
    });
    format!("{{\n  \"blocks\": [\n{}\n  ]\n}}\n", lines.collect::<Vec<_>>().join(",\n"))
}

pub(super) fn rows<'a>(file: &'a str, text: &str) -> Result<Vec<Entry<'a>>> {
    let File { blocks } = serde_json::from_str(text).map_err(|cause| {
        let (at, cause) = (Place { file, line: Some(cause.line().max(1)) }, cause.to_string());
        at.says(cause.rsplit_once(" at line ").map_or(&*cause, |it| it.0))
    })?;
    let at = Place { file, line: None };
    let entry = |Block { name, x, y, width, height, orientation, fixed }| {
        let number = |value: Option<f64>, what: &str| {
            let what = format!("the {what} of {}", quote(&name));
            at.bounded(value.ok_or_else(|| at.says(format!("{what} is missing")))?, &what)
        };
        let size = match (width, height) {
            (None, None) => None,
            _ => Some([number(width, "width")?, number(height, "height")?]),
        };
        let corner = [number(Some(x), "x")?, number(Some(y), "y")?];
        let orientation = orientation.map(|it| at.orientation(&it)).transpose()?;
        Ok(Entry { at, name: name.into(), corner, size, orientation, is_fixed: fixed })
    };
    blocks.into_iter().map(entry).collect()
}
