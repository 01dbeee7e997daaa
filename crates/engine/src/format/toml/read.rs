//! Reading a TOML circuit.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::constraints::{Entry, KeepOut, Margins, Numbers, Reader, Set, Words};
use crate::circuit::{AspectRange, Constraint, Shape};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::draft::Draft;
use crate::format::folder::Source;
use crate::format::limits;

/// Unlike an array of two, this refuses a third number.
#[derive(Deserialize, Clone, Copy)]
#[serde(try_from = "Vec<f64>")]
struct Pair([f64; 2]);

impl TryFrom<Vec<f64>> for Pair {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> std::result::Result<Self, String> {
        let count = numbers.len();
        numbers.try_into().map(Self).map_err(|_| format!("expected two numbers, not {count}"))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    outline: Option<Spanned<Pair>>,
    #[serde(default, alias = "blocks")]
    block: Vec<Spanned<BlockEntry>>,
    #[serde(default, alias = "pads")]
    pad: Vec<Spanned<PadEntry>>,
    #[serde(default, alias = "nets")]
    net: Vec<Spanned<NetEntry>>,
    #[serde(
        default,
        rename = "keep-out",
        alias = "keep-outs",
        alias = "keep_out",
        alias = "keepout"
    )]
    keep_out: Vec<KeepOut>,
    #[serde(default, alias = "groups")]
    group: Vec<Set>,
    #[serde(default, rename = "same-shape", alias = "same-shapes", alias = "same_shape")]
    same_shape: Vec<Set>,
    #[serde(default, alias = "constraints")]
    constraint: Vec<Spanned<Entry>>,
    #[serde(default, alias = "wishes")]
    wish: Vec<Spanned<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BlockEntry {
    name: String,
    size: Option<Pair>,
    width: Option<f64>,
    height: Option<f64>,
    area: Option<f64>,
    aspect: Option<Pair>,
    corners: Option<Vec<Pair>>,
    implementations: Option<Vec<Pair>>,
    turnable: Option<bool>,
    #[serde(alias = "position")]
    at: Option<Numbers>,
    orientation: Option<Spanned<String>>,
    region: Option<Numbers>,
    edge: Option<Spanned<Words>>,
    halo: Option<Spanned<Margins>>,
    unmirrored: Option<Spanned<Words>>,
    fixed: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PadEntry {
    name: String,
    position: Option<Pair>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NetEntry {
    #[serde(default)]
    name: String,
    weight: Option<f64>,
    pins: Vec<Spanned<PinEntry>>,
}

#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a pin must be a name, or { block = \"name\", offset = [x, y] }")]
enum PinEntry {
    Centre(String),
    Offset { block: String, offset: Option<Pair> },
}

pub(in crate::format) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let Source { name, text } = source;
    let marks = text.bytes().filter(|byte| matches!(byte, b',' | b'=' | b'[' | b'{' | b'\n'));
    source.whole().within(text.len(), "bytes for a TOML circuit", limits::TOML_BYTES)?;
    source.whole().within(marks.count(), "values for a TOML circuit", limits::TOML_VALUES)?;
    let ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let place = |span: std::ops::Range<usize>| Place {
        file: name,
        line: Some(1 + ends.partition_point(|&end| end < span.start)),
    };
    // Text that is copied from a web page brings these along, and the parser does not name them.
    let is_pasted = |at: Place<'_>| {
        let line = at.line.and_then(|line| text.lines().nth(line - 1)).unwrap_or("");
        line.contains('\u{a0}') || line.starts_with("```")
    };
    let file: File = toml::from_str(text).map_err(|error| {
        let at = error.span().map_or(source.whole(), place);
        match text.lines().any(|line| line.trim() == "[matrix]") {
            true => at.says("this is an experiment, not a circuit; give it to `floorlab run`"),
            false if is_pasted(at) => at.says("this line has a no-break space or a code fence"),
            false => at.says(error.message()),
        }
    })?;
    if let Some(outline) = &file.outline {
        draft.set_outline(place(outline.span()), outline.get_ref().0)?;
    }
    for entry in &file.block {
        let (at, entry) = (place(entry.span()), entry.get_ref());
        let shape = shape(at, entry, draft)?;
        draft.add_block(at, &entry.name, shape)?.turnable = entry.turnable.unwrap_or(true);
    }
    for entry in &file.pad {
        let PadEntry { name, position } = entry.get_ref();
        draft.add_pad(place(entry.span()), name, position.map(|pair| pair.0))?;
    }
    for entry in &file.net {
        let (at, NetEntry { name, weight, pins }) = (place(entry.span()), entry.get_ref());
        let net = draft.add_net(at, name)?;
        draft.set_weight(at, net, weight.unwrap_or(1.0))?;
        for pin in pins {
            let (name, offset) = match pin.get_ref() {
                PinEntry::Centre(name) => (name, None),
                PinEntry::Offset { block, offset } => (block, *offset),
            };
            let at = place(pin.span());
            draft.add_pin(
                at,
                net,
                draft.require(at, name)?,
                offset.map_or([0.0; 2], |pair| pair.0),
            )?;
        }
    }
    constraints(file, &Reader(&place), draft)
}

fn constraints(file: File, reader: &Reader<'_>, draft: &mut Draft) -> Result<()> {
    let mut found = Vec::new();
    for (block, entry) in file.block.into_iter().enumerate() {
        let BlockEntry { at, orientation, region, edge, halo, unmirrored, .. } = entry.into_inner();
        let own = Entry { at, orientation, region, edge, halo, unmirrored, ..Entry::default() };
        found.extend(reader.of_block(&own, block)?);
    }
    for entry in &file.keep_out {
        found.push(reader.keep_out(entry)?);
    }
    for set in &file.group {
        found.push(reader.set(&set.blocks, Constraint::Group, draft)?);
    }
    for set in &file.same_shape {
        found.push(reader.set(&set.blocks, Constraint::SameShape, draft)?);
    }
    for entry in &file.constraint {
        found.extend(reader.table(entry, draft)?);
    }
    found.into_iter().try_for_each(|(at, constraint)| draft.constrain(at, constraint))?;
    for entry in &file.wish {
        for (at, wish) in reader.table(entry, draft)? {
            if !matches!(
                wish,
                Constraint::Edge { .. } | Constraint::Group(_) | Constraint::SameShape(_)
            ) {
                return Err(at.says("a wish can only be an `edge`, a `group` or a `same-shape`"));
            }
            draft.check_constraint(at, &wish)?;
            draft.circuit.wishes.push(wish);
        }
    }
    Ok(())
}

fn shape(at: Place<'_>, entry: &BlockEntry, draft: &mut Draft) -> Result<Shape> {
    if entry.fixed.is_some() {
        let advice = "in place of `fixed`, give its lower left corner as `at = [x, y]`";
        return Err(at.says(format!("block {}: {advice}", quote(&entry.name))));
    }
    let pairs = |pairs: &[Pair]| pairs.iter().map(|pair| pair.0).collect::<Vec<_>>();
    let (sides, soft) = ((entry.width, entry.height), (entry.area, entry.aspect));
    match (entry.size, sides, soft, &entry.corners, &entry.implementations) {
        (Some(Pair(size)), (None, None), (None, None), None, None) => Ok(Shape::Hard(size)),
        (None, (Some(width), Some(height)), (None, None), None, None) => Ok(Shape::Hard([width, height])),
        (None, (None, None), (Some(area), Some(Pair([min, max]))), None, None) => {
            Ok(Shape::Soft { area, aspect: AspectRange { min, max } })
        }
        (None, (None, None), (None, None), Some(corners), None) => {
            draft.polygon(at, &entry.name, &pairs(corners))
        }
        (None, (None, None), (None, None), None, Some(sizes)) => Ok(Shape::Implementations(pairs(sizes))),
        _ => Err(at.says(format!(
            "block {} needs just one of: `size`; `width` and `height`; `area` and `aspect`; `corners`; `implementations`",
            quote(&entry.name)
        ))),
    }
}
