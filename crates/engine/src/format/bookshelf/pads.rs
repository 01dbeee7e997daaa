//! A circuit's own `.pl` file, of which only the places of pads and fixed blocks count.

use std::collections::HashMap;

use super::fixed::{Terminals, pre_place};
use crate::circuit::{AXES, Point};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::draft::{Draft, Node};
use crate::format::folder::Source;
use crate::format::limits;
use crate::format::pl::{Row, rows};

/// Names that have a position but no declaration. On a net, such a name is a pad.
#[derive(Default)]
pub(super) struct Undeclared<'a>(HashMap<String, Row<'a>>);

pub(super) fn read<'a>(
    source: &'a Source,
    terminals: &mut Terminals,
    draft: &mut Draft,
) -> Result<Undeclared<'a>> {
    let mut undeclared = Undeclared::default();
    for row in rows(&source.name, &source.text) {
        let row = row?;
        match draft.find(&row.name) {
            Some(Node::Pad(pad)) => {
                let size = row
                    .orientation
                    .footprint(terminals.sizes.get(&pad).copied().unwrap_or_default());
                let centre = AXES.map(|axis| row.corner[axis] + size[axis] / 2.0);
                place(row.at, pad, centre, draft);
            }
            Some(Node::Block(block)) => {
                if terminals.unplaced.remove(&block).is_some() || row.fixed {
                    pre_place(block, &row, draft)?;
                }
            }
            None if row.fixed && row.size.is_some_and(|size| !size.contains(&0.0)) => {
                return Err(draft.unknown(row.at, &row.name));
            }
            None => {
                row.at.within(undeclared.0.len() + 1, "pads", limits::BLOCKS)?;
                if let Some(first) = undeclared.0.insert(row.name.to_string(), row) {
                    warn_of_second_position(first.at, &first.name, draft);
                }
            }
        }
    }
    // If they are just the terminals that the header misses, they are pads even off the nets.
    if terminals.declared == Some(draft.circuit.pads.len() + undeclared.0.len()) {
        for name in undeclared.names_in_order() {
            undeclared.infer(&name, draft)?;
        }
    }
    Ok(undeclared)
}

impl Undeclared<'_> {
    /// Declares the pad `name`, if it has a position and no area.
    pub(super) fn infer(&mut self, name: &str, draft: &mut Draft) -> Result<Option<Node>> {
        let is_point = |row: &Row<'_>| row.size.is_none_or(|size| size.contains(&0.0));
        if !self.0.get(name).is_some_and(is_point) {
            return Ok(None);
        }
        let Some(row) = self.0.remove(name) else { return Ok(None) };
        let pad = draft.add_pad(row.at, name, Some(row.corner))?;
        let cause = format_args!("`{name}` has a position but is not declared; read as a pad");
        draft.warnings.add("inferred pad", row.at, cause);
        Ok(Some(Node::Pad(pad)))
    }

    pub(super) fn report_unused(self, draft: &mut Draft) {
        for name in self.names_in_order() {
            let cause = format!("{} is neither declared nor on a net; left out", quote(&name));
            draft.warnings.add("unused position", self.0[&name].at, cause);
        }
    }

    fn names_in_order(&self) -> Vec<String> {
        let mut names: Vec<_> = self.0.iter().map(|(name, row)| (row.at.line, name)).collect();
        names.sort_unstable();
        names.into_iter().map(|(_, name)| name.clone()).collect()
    }
}

/// The last position counts, which is the one that the GSRC copy of ami33 wires up.
pub(super) fn place(at: Place<'_>, pad: usize, position: Point, draft: &mut Draft) {
    let pad = &mut draft.circuit.pads[pad];
    if pad.position.replace(position).is_some_and(|first| first != position) {
        let name = pad.name.clone();
        warn_of_second_position(at, &name, draft);
    }
}

fn warn_of_second_position(at: Place<'_>, name: &str, draft: &mut Draft) {
    let cause = format!("pad {} is placed twice; the last position counts", quote(name));
    draft.warnings.add("pad placed twice", at, cause);
}
