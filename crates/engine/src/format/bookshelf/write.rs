//! Bookshelf as strictly as Parquet reads it.

use std::collections::HashSet;
use std::fmt::{self, Write};

use super::header::header;
use super::percent;
use crate::circuit::{Block, Circuit, Constraint, Pin, Shape, X, Y};
use crate::format::Written;
use crate::format::lines::Exact;

/// The `.blocks`, `.nets`, `.pl` and `.wts` files of `circuit`. The order of blocks, pads and
/// nets is kept, and so is each name that is one plain word. Of the constraints, it can hold only
/// pre-placed blocks; see [`Written::unsaid`].
///
/// # Panics
/// If a pin or a constraint is on a block or pad that `circuit` does not have.
pub fn write(circuit: &Circuit) -> Written {
    let names = names(circuit);
    let (blocks, pads) = names.split_at(circuit.blocks.len());
    let writer = Writer { circuit, blocks, pads, nets: net_names(circuit) };
    let text = |fill: &dyn Fn(&mut String) -> fmt::Result| {
        let mut text = String::new();
        fill(&mut text).expect("a string takes any text");
        text
    };
    let files = vec![
        ("blocks", text(&|text| writer.blocks(text))),
        ("nets", text(&|text| writer.nets(text))),
        ("pl", text(&|text| writer.positions(text))),
        ("wts", text(&|text| writer.weights(text))),
    ];
    let others =
        circuit.constraints.iter().filter(|it| !matches!(it, Constraint::PrePlaced { .. }));
    let unsaid: Vec<String> =
        others.chain(&circuit.wishes).map(|it| it.describe(circuit)).collect();
    let mut losses = losses(circuit, &names);
    if let [first, rest @ ..] = &unsaid[..] {
        let more =
            if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        losses.insert(
            0,
            format!("the only constraint is a pre-placed block, so it cannot hold {first}{more}"),
        );
    }
    Written { files, losses, unsaid }
}

/// The names that [`write()`] gives the blocks and then the pads: their own if they are one plain
/// word, and otherwise a unique one with underscores.
pub fn names(circuit: &Circuit) -> Vec<String> {
    let mut taken: HashSet<String> = own_names(circuit).map(str::to_owned).collect();
    let rename = |(index, name): (usize, &str)| {
        if is_plain(name) {
            return name.to_owned();
        }
        let mut word = name.replace(is_special, "_");
        if !is_plain(&word) {
            word.insert(0, '_');
        }
        while !taken.insert(word.clone()) {
            word = format!("{word}_{index}");
        }
        word
    };
    own_names(circuit).enumerate().map(rename).collect()
}

fn own_names(circuit: &Circuit) -> impl Iterator<Item = &str> {
    let blocks = circuit.blocks.iter().map(|block| block.name.as_str());
    blocks.chain(circuit.pads.iter().map(|pad| pad.name.as_str()))
}

fn is_special(character: char) -> bool {
    character.is_whitespace() || character.is_control() || matches!(character, '#' | '"' | ':')
}

fn is_plain(name: &str) -> bool {
    let is_key = header(&format!("{name} 0")).is_some();
    !(name.is_empty() || name.contains(is_special) || name.starts_with("//") || is_key)
}

/// Weights find their nets by name, so names are kept only if all are plain and unique.
fn net_names(circuit: &Circuit) -> Vec<String> {
    let numbered = |index| format!("N{index}");
    let own = circuit.nets.iter().enumerate();
    let own: Vec<_> =
        own.map(|(index, net)| net.name.clone().unwrap_or_else(|| numbered(index))).collect();
    let mut seen = HashSet::new();
    let usable = own.iter().all(|name| is_plain(name) && seen.insert(name));
    if usable { own } else { (0..own.len()).map(numbered).collect() }
}

fn losses(circuit: &Circuit, names: &[String]) -> Vec<String> {
    let mut losses = Vec::new();
    let mut note = |loss: &str, names: Vec<&str>| match names[..] {
        [] => {}
        [name] => losses.push(format!("{loss}: `{name}`")),
        [name, ..] => losses.push(format!("{loss}: `{name}` and {} more", names.len() - 1)),
    };
    let renamed = own_names(circuit).zip(names).filter(|(own, new)| own != new);
    note(
        "a name must be one plain word, so these get underscores",
        renamed.map(|(own, _)| own).collect(),
    );
    let blocks = |is_lost: fn(&Block) -> bool| {
        circuit
            .blocks
            .iter()
            .filter(|block| is_lost(block))
            .map(|block| block.name.as_str())
            .collect()
    };
    note("any block may be turned, also these", blocks(|block| !block.turnable));
    note(
        "a block has one implementation, so these keep their smallest",
        blocks(|block| matches!(block.shape, Shape::Implementations(_))),
    );
    if let Some([width, height]) = circuit.outline {
        losses
            .push(format!("there is no outline; give `--outline {width}x{height}` with the files"));
    }
    losses
}

struct Writer<'a> {
    circuit: &'a Circuit,
    blocks: &'a [String],
    pads: &'a [String],
    nets: Vec<String>,
}

impl Writer<'_> {
    fn blocks(&self, text: &mut String) -> fmt::Result {
        let shapes = self.circuit.blocks.iter().map(|block| &block.shape);
        let soft = shapes.clone().filter(|shape| matches!(shape, Shape::Soft { .. })).count();
        writeln!(text, "UCSC blocks 1.0\n\nNumSoftRectangularBlocks : {soft}")?;
        writeln!(text, "NumHardRectilinearBlocks : {}", self.blocks.len() - soft)?;
        writeln!(text, "NumTerminals : {}\n", self.pads.len())?;
        for (name, shape) in self.blocks.iter().zip(shapes) {
            let corners = match shape {
                Shape::Soft { area, aspect } => {
                    let [area, min, max] = [*area, aspect.min, aspect.max].map(Exact);
                    writeln!(text, "{name} softrectangular {area} {min} {max}")?;
                    continue;
                }
                Shape::Rectilinear(polygon) => polygon.corners().to_vec(),
                Shape::Hard(_) | Shape::Implementations(_) => {
                    let sizes = shape.extreme_sizes().into_iter();
                    let smallest = sizes.min_by(|a, b| (a[X] * a[Y]).total_cmp(&(b[X] * b[Y])));
                    let [width, height] = smallest.unwrap_or_default();
                    vec![[0.0, 0.0], [0.0, height], [width, height], [width, 0.0]]
                }
            };
            write!(text, "{name} hardrectilinear {}", corners.len())?;
            corners.iter().try_for_each(|&[x, y]| write!(text, " ({}, {})", Exact(x), Exact(y)))?;
            writeln!(text)?;
        }
        writeln!(text)?;
        self.pads.iter().try_for_each(|name| writeln!(text, "{name} terminal"))
    }

    fn nets(&self, text: &mut String) -> fmt::Result {
        writeln!(text, "UCLA nets 1.0\n\nNumNets : {}", self.nets.len())?;
        writeln!(text, "NumPins : {}\n", self.circuit.pin_count())?;
        for (net, name) in self.circuit.nets.iter().zip(&self.nets) {
            write!(text, "NetDegree : {}", net.pins.len())?;
            if net.name.is_some() || net.weight != 1.0 {
                write!(text, " {name}")?;
            }
            writeln!(text)?;
            for pin in &net.pins {
                match *pin {
                    Pin::Pad(pad) => writeln!(text, "{} B", self.pads[pad]),
                    Pin::Block { block, offset: [0.0, 0.0] } => {
                        writeln!(text, "{} B", self.blocks[block])
                    }
                    Pin::Block { block, offset } => {
                        let [u, v] = offset.map(percent::write);
                        writeln!(text, "{} B : %{u} %{v}", self.blocks[block])
                    }
                }?;
            }
        }
        Ok(())
    }

    fn positions(&self, text: &mut String) -> fmt::Result {
        writeln!(text, "UCLA pl 1.0\n")?;
        let mut free = self.blocks.iter().zip(self.circuit.pre_placed()).filter(|it| !it.1);
        free.try_for_each(|(name, _)| writeln!(text, "{name} 0 0"))?;
        for constraint in &self.circuit.constraints {
            if let Constraint::PrePlaced { block, corner, orientation } = *constraint {
                let [x, y] = corner.map(Exact);
                writeln!(text, "{} {x} {y} : {orientation} /FIXED", self.blocks[block])?;
            }
        }
        for (pad, name) in self.circuit.pads.iter().zip(self.pads) {
            if let Some([x, y]) = pad.position {
                writeln!(text, "{name} {} {}", Exact(x), Exact(y))?;
            }
        }
        Ok(())
    }

    fn weights(&self, text: &mut String) -> fmt::Result {
        writeln!(text, "UCLA wts 1.0\n")?;
        let weights = self.circuit.nets.iter().map(|net| net.weight).zip(&self.nets);
        (weights.filter(|(weight, _)| *weight != 1.0))
            .try_for_each(|(weight, name)| writeln!(text, "{name} {}", Exact(weight)))
    }
}
