//! The `.nets` file.

use super::header::{Key, bare_counts, body, header};
use super::pads::Undeclared;
use super::percent;
use crate::circuit::{AXES, Shape};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::draft::{Draft, Node};
use crate::format::folder::Source;
use crate::format::limits;
use crate::format::lines::{Line, first_word, is_any_of, is_number, last_word, unquoted};

/// The net whose pins are being read.
#[derive(Clone, Copy)]
struct Open<'a> {
    at: Place<'a>,
    net: usize,
    degree: usize,
}

/// Whether `source` is a file of nets in this format, by its name or by its first lines.
pub(in crate::format) fn is_nets(source: &Source) -> bool {
    let is_key =
        |line: Line<'_>| matches!(header(line.text), Some((Key::Nets | Key::NetDegree, _)));
    source.has_extension(&["nets", "net"]) || body(&source.name, &source.text).take(4).any(is_key)
}

pub(super) fn read(
    source: &Source,
    undeclared: &mut Undeclared<'_>,
    draft: &mut Draft,
) -> Result<()> {
    refuse_excess(source)?;
    let (mut nets, mut pins, mut open) = (None, None, None);
    let mut lines = body(&source.name, &source.text).peekable();
    let mut counts = bare_counts(&mut lines);
    // If a pin follows the bare counts, the last of them is a degree, and all degrees are bare.
    let has_bare_degrees = lines.peek().is_some_and(|line| header(line.text).is_none());
    let first = counts.pop_if(|_| has_bare_degrees).map(|(at, text)| Line { at, text });
    let kinds = [(&mut nets, "nets", limits::NETS), (&mut pins, "pins", limits::PINS)];
    for ((at, count), (declared, things, limit)) in counts.into_iter().zip(kinds) {
        *declared = Some((at, at.count(count, things, limit)?));
    }
    for line @ Line { at, text } in first.into_iter().chain(lines) {
        let is_full = |Open { net, degree, .. }| draft.circuit.nets[net].pins.len() >= degree;
        let is_degree = has_bare_degrees && open.is_none_or(is_full) && is_number(text);
        match (if is_degree { Some((Key::NetDegree, text)) } else { header(text) }, open) {
            (Some((Key::NetDegree, value)), _) => {
                close(open, draft);
                let (degree, name) = first_word(value);
                let degree = at.count(degree, "pins", limits::PINS)?;
                open = Some(Open { at, net: draft.add_net(at, &unquoted(name))?, degree });
            }
            (Some((Key::Nets, value)), _) => {
                nets = Some((at, at.count(value, "nets", limits::NETS)?))
            }
            (Some((Key::Pins, value)), _) => {
                pins = Some((at, at.count(value, "pins", limits::PINS)?))
            }
            (_, Some(Open { net, .. })) => pin(line, net, undeclared, draft)?,
            (_, None) => return Err(at.says(format!("expected `NetDegree`, not {}", quote(text)))),
        }
    }
    if let Some(Open { at, net, degree }) = open
        && let found = draft.circuit.nets[net].pins.len()
        && found < degree
    {
        let cause = format!("the file is cut off: its last net lists {found} of {degree} pins");
        return Err(at.says(cause));
    }
    close(open, draft);
    let found = [draft.circuit.nets.len(), draft.circuit.pin_count()];
    for ((things, declared), found) in [("nets", nets), ("pins", pins)].into_iter().zip(found) {
        let Some((at, declared)) = declared.filter(|&(_, count)| count != found) else { continue };
        let cause = format!("{declared} {things} are declared and {found} listed");
        if things == "nets" && found < declared {
            return Err(at.says(format!("the file is cut off: {cause}")));
        }
        draft.warnings.add(things, at, cause);
    }
    if open.is_none() && nets.is_none() {
        draft.warnings.add("no nets", source.whole(), "the file lists no nets");
    }
    Ok(())
}

/// Counting is several times faster than reading, and only a large file can be past a limit.
fn refuse_excess(source: &Source) -> Result<()> {
    if source.text.len() < 2 * limits::PINS {
        return Ok(());
    }
    let (mut nets, mut pins) = (0, 0);
    for Line { at, text } in body(&source.name, &source.text) {
        match header(text) {
            Some((Key::NetDegree, _)) => nets = at.within(nets + 1, "nets", limits::NETS)?,
            Some(_) => {}
            None => pins = at.within(pins + 1, "pins", limits::PINS)?,
        }
    }
    Ok(())
}

fn close(open: Option<Open<'_>>, draft: &mut Draft) {
    let Some(Open { at, net, degree }) = open else { return };
    let found = draft.circuit.nets[net].pins.len();
    if found != degree {
        let cause = format_args!("the net declares {degree} pins and lists {found}");
        draft.warnings.add("net degree", at, cause);
    }
}

/// `name [direction] [: x y]`. Names may hold spaces and colons, so each reading is tried in turn.
fn pin(
    Line { at, text }: Line<'_>,
    net: usize,
    undeclared: &mut Undeclared<'_>,
    draft: &mut Draft,
) -> Result<()> {
    let splits = [text.split_once(':'), text.rsplit_once(':')];
    let splits = splits.into_iter().flatten().map(|(head, offset)| (head.trim_end(), Some(offset)));
    let readings = [(text, None)].into_iter().chain(splits);
    let readings =
        readings.flat_map(|(head, offset)| [(without_direction(head), offset), (head, offset)]);
    let mut found =
        readings.clone().find_map(|(name, offset)| Some((draft.find(&unquoted(name))?, offset)));
    for (name, offset) in readings {
        if found.is_some() {
            break;
        }
        found = undeclared.infer(&unquoted(name), draft)?.map(|node| (node, offset));
    }
    let Some((node, offset)) = found else {
        let head = text.split(':').next().unwrap_or(text).trim_end();
        return Err(draft.unknown(at, without_direction(head)));
    };
    let offset = offset.map_or(Ok([0.0; 2]), |text| shares(Line { at, text }, node, draft))?;
    draft.add_pin(at, net, node, offset)
}

fn without_direction(head: &str) -> &str {
    match last_word(head) {
        (name, word) if !name.is_empty() && is_any_of(word, &["B", "I", "O"]) => name,
        _ => head,
    }
}

/// An offset from the centre, in per cent of the block's size or as a length, as a share.
fn shares(Line { at, text }: Line<'_>, node: Node, draft: &mut Draft) -> Result<[f64; 2]> {
    // Later placement suites add the pin's own size after a second colon.
    let mut rest = text.split(':').next().unwrap_or(text).trim();
    let mut offset = [0.0; 2];
    for axis in AXES {
        let marked = rest.strip_prefix('%').map(str::trim_start);
        let (word, after) = first_word(marked.unwrap_or(rest));
        let number = word.trim_end_matches('%');
        let value = at.number(number, "the pin's offset")?;
        let is_percent = marked.is_some() || number.len() < word.len();
        offset[axis] =
            if is_percent { percent::read(number) } else { share(at, value, axis, node, draft) };
        rest = after;
    }
    if !rest.is_empty() {
        return Err(at.says(format!("unexpected {} after the pin's offset", quote(rest))));
    }
    Ok(offset)
}

fn share(at: Place<'_>, length: f64, axis: usize, node: Node, draft: &mut Draft) -> f64 {
    let block = match node {
        _ if length == 0.0 => return 0.0,
        Node::Block(block) => &draft.circuit.blocks[block],
        Node::Pad(_) => return length,
    };
    match &block.shape {
        Shape::Hard(size) => length / size[axis],
        Shape::Rectilinear(polygon) => length / polygon.size()[axis],
        shape => {
            let cause = format_args!(
                "soft block `{}` has an offset that is not in per cent; measured on its square shape",
                block.name
            );
            draft.warnings.add("absolute offset", at, cause);
            length / shape.area().sqrt()
        }
    }
}
