//! A circuit while it is being read. Every format builds one, so all refuse the same faults.

use std::collections::HashMap;

use super::diagnostic::{Diagnostic, Place, Result, Warnings, quote};
use super::limits;
use crate::circuit::{
    AspectRange, Block, Circuit, Constraint, Net, Pad, Pin, Point, Polygon, Shape, Size,
};
use crate::names::nearest;

/// What a name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node {
    Block(usize),
    Pad(usize),
}

#[derive(Default)]
pub(super) struct Draft {
    pub(super) circuit: Circuit,
    pub(super) warnings: Warnings,
    /// The titles of the workbook's sheets that were read.
    pub(super) sheets: Vec<String>,
    /// Blocks whose rows may mean something else, each with the refusal that says so.
    doubts: Vec<(usize, Diagnostic)>,
    /// Each name, with the line that declared it.
    names: HashMap<String, (Node, Option<usize>)>,
    pins: usize,
    corners: usize,
}

impl Draft {
    pub(super) fn find(&self, name: &str) -> Option<Node> {
        self.names.get(name).map(|&(node, _)| node)
    }

    pub(super) fn require(&self, at: Place<'_>, name: &str) -> Result<Node> {
        self.find(name).ok_or_else(|| self.unknown(at, name))
    }

    pub(super) fn unknown(&self, at: Place<'_>, name: &str) -> Diagnostic {
        let blocks = self.circuit.blocks.iter().map(|block| block.name.as_str());
        let known = blocks.chain(self.circuit.pads.iter().map(|pad| pad.name.as_str()));
        // Likeness takes time in the product of the lengths.
        let is_short = |name: &&str| name.len() <= 40;
        let near =
            Some(name).filter(is_short).and_then(|name| nearest(name, known.filter(is_short)));
        let hint = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
        at.says(format!("unknown block or pad {}{hint}", quote(name)))
    }

    fn declare(&mut self, at: Place<'_>, name: &str, node: Node) -> Result<()> {
        at.within(name.len(), "bytes in a name", limits::NAME_BYTES)?;
        if name.trim().is_empty() {
            return Err(at.says("the name is missing"));
        }
        if name.contains(char::is_control) {
            return Err(at.says(format!("the name {} has a control character", quote(name))));
        }
        let Some((_, line)) = self.names.insert(name.to_owned(), (node, at.line)) else {
            return Ok(());
        };
        let first = line.map(|line| format!(", first on line {line}")).unwrap_or_default();
        Err(at.says(format!("duplicate name: {} is declared twice{first}", quote(name))))
    }

    /// Adds a block that may be turned, and lends it out so that a format can say otherwise.
    pub(super) fn add_block(
        &mut self,
        at: Place<'_>,
        name: &str,
        mut shape: Shape,
    ) -> Result<&mut Block> {
        let index = self.circuit.blocks.len();
        at.within(index + 1, "blocks", limits::BLOCKS)?;
        self.declare(at, name, Node::Block(index))?;
        let require = |what, value| positive(at, format_args!("the {what} of `{name}`"), value);
        let require_size = |[width, height]: Size| {
            require("width", width).and_then(|()| require("height", height))
        };
        match &mut shape {
            Shape::Hard(size) => require_size(*size)?,
            Shape::Rectilinear(polygon) => {
                require_size(polygon.size())?;
                require("area", polygon.area())?;
            }
            Shape::Implementations(sizes) if sizes.is_empty() => {
                return Err(at.says(format!("`{name}` has no implementations")));
            }
            Shape::Implementations(sizes) => sizes.iter().copied().try_for_each(require_size)?,
            Shape::Soft { area, aspect: AspectRange { min, max } } => {
                require("area", *area)?;
                require("aspect", *min)?;
                require("aspect", *max)?;
                if min > max {
                    std::mem::swap(min, max);
                    let cause = format_args!("the aspect range of `{name}` is reversed; swapped");
                    self.warnings.add("reversed aspect", at, cause);
                }
            }
        }
        self.circuit.blocks.push(Block::new(name, shape));
        Ok(&mut self.circuit.blocks[index])
    }

    /// Refuses the circuit with `refusal` in the end, unless a net shows that the block is one.
    pub(super) fn doubt_last_block(&mut self, refusal: Diagnostic) {
        self.doubts.push((self.circuit.blocks.len() - 1, refusal));
    }

    /// The shape with these corners: a hard rectangle if it is one.
    pub(super) fn polygon(
        &mut self,
        at: Place<'_>,
        name: &str,
        corners: &[Point],
    ) -> Result<Shape> {
        if corners.len() > 4 {
            self.corners += corners.len();
            at.within(self.corners, "polygon corners", limits::CORNERS)?;
        }
        let polygon = Polygon::new(corners)
            .map_err(|cause| at.says(format!("block {}: {cause}", quote(name))))?;
        // Moving it to the origin rounds, which can merge corners that differ in their last digit.
        if corners.len() > 4 && Polygon::new(polygon.corners()).as_ref() != Ok(&polygon) {
            return Err(
                at.says(format!("block {} has an edge too short for its size", quote(name)))
            );
        }
        let is_rectangle = polygon.corners().len() == 4;
        Ok(if is_rectangle { Shape::Hard(polygon.size()) } else { Shape::Rectilinear(polygon) })
    }

    pub(super) fn add_pad(
        &mut self,
        at: Place<'_>,
        name: &str,
        position: Option<Point>,
    ) -> Result<usize> {
        let index = self.circuit.pads.len();
        at.within(index + 1, "pads", limits::BLOCKS)?;
        self.declare(at, name, Node::Pad(index))?;
        for coordinate in position.into_iter().flatten() {
            at.bounded(coordinate, "the pad's position")?;
        }
        self.circuit.pads.push(Pad { name: name.to_owned(), position });
        Ok(index)
    }

    pub(super) fn set_outline(&mut self, at: Place<'_>, size: Size) -> Result<()> {
        size.into_iter().try_for_each(|side| positive(at, "a side of the outline", side))?;
        match self.circuit.outline.replace(size) {
            Some(other) if other != size => Err(at.says("this is a second, different outline")),
            _ => Ok(()),
        }
    }

    pub(super) fn clear_nets(&mut self) {
        (self.circuit.nets, self.pins) = (Vec::new(), 0);
    }

    /// Adds a net without pins, and gives its index.
    pub(super) fn add_net(&mut self, at: Place<'_>, name: &str) -> Result<usize> {
        let index = self.circuit.nets.len();
        at.within(index + 1, "nets", limits::NETS)?;
        let name = (!name.is_empty()).then(|| name.to_owned());
        self.circuit.nets.push(Net { name, weight: 1.0, pins: Vec::new() });
        Ok(index)
    }

    pub(super) fn set_weight(&mut self, at: Place<'_>, net: usize, weight: f64) -> Result<()> {
        if at.bounded(weight, "the weight")? < 0.0 {
            return Err(at.says(format!("the weight is {weight}; it must not be negative")));
        }
        self.circuit.nets[net].weight = weight;
        Ok(())
    }

    /// Puts a pin on `net`. The offset is a share of the block's size, so a pad has none.
    pub(super) fn add_pin(
        &mut self,
        at: Place<'_>,
        net: usize,
        node: Node,
        offset: [f64; 2],
    ) -> Result<()> {
        self.pins = at.within(self.pins + 1, "pins", limits::PINS)?;
        let pin = match node {
            Node::Pad(pad) => {
                if offset != [0.0; 2] {
                    self.warnings.add("pad offset", at, "a pad is a point; the offset is left out");
                }
                Pin::Pad(pad)
            }
            Node::Block(block) => {
                // Offsets are often rounded to a tenth of a per cent.
                if !offset.iter().all(|share| share.abs() <= 0.501) {
                    if !offset.iter().all(|share| share.abs() <= limits::OFFSET) {
                        let limit = limits::OFFSET;
                        return Err(at.says(format!(
                            "the offset is too large; the limit is {limit} block sizes"
                        )));
                    }
                    let name = &self.circuit.blocks[block].name;
                    let cause = format_args!("a pin of `{name}` lies outside the block; kept");
                    self.warnings.add("pin outside", at, cause);
                }
                Pin::Block { block, offset }
            }
        };
        self.circuit.nets[net].pins.push(pin);
        Ok(())
    }

    pub(super) fn require_blocks(&self, at: Place<'_>) -> Result<()> {
        if self.circuit.blocks.is_empty() { Err(at.says("there are no blocks")) } else { Ok(()) }
    }

    pub(super) fn finish(mut self, at: Place<'_>) -> Result<(Circuit, Vec<Diagnostic>)> {
        self.require_blocks(at)?;
        let mut is_wired = vec![false; self.circuit.blocks.len()];
        for pin in self.circuit.nets.iter().flat_map(|net| &net.pins) {
            if let Pin::Block { block, .. } = *pin {
                is_wired[block] = true;
            }
        }
        if let Some((_, refusal)) = self.doubts.into_iter().find(|&(block, _)| !is_wired[block]) {
            return Err(refusal);
        }
        for pad in self.circuit.pads.iter().filter(|pad| pad.position.is_none()) {
            let cause = format_args!(
                "wirelength needs `pads` set to `ignored`, because pad `{}` has no position",
                pad.name
            );
            self.warnings.add("unplaced pad", at, cause);
        }
        // The order of a TOML file, so that a circuit is the same whatever it was read from.
        self.circuit.constraints.sort_by_key(|constraint| match *constraint {
            Constraint::PrePlaced { block, .. } => (block, 0),
            Constraint::Region { block, .. } => (block, 1),
            Constraint::Edge { block, .. } => (block, 2),
            Constraint::Halo { block, .. } => (block, 3),
            Constraint::Unmirrored { block, .. } => (block, 4),
            Constraint::KeepOut(_) => (usize::MAX, 0),
            Constraint::Group(_) => (usize::MAX, 1),
            Constraint::SameShape(_) => (usize::MAX, 2),
        });
        Ok((self.circuit, self.warnings.into_list()))
    }
}

fn positive(at: Place<'_>, what: impl std::fmt::Display, value: f64) -> Result<()> {
    let (least, most) = (1.0 / limits::MAGNITUDE, limits::MAGNITUDE);
    if (least..=most).contains(&value) {
        Ok(())
    } else if value > 0.0 {
        Err(at.says(format!("{what} is {value:e}; it must lie between {least:e} and {most:e}")))
    } else {
        Err(at.says(format!("{what} is {value}; it must be a positive number")))
    }
}
