//! A case of Intel's FloorSet-Lite: the two PyTorch files of a `config_N` folder.
//!
//! `litedata_1.pth` has the blocks, the connections and the pins. `litelabel_1.pth` has a reference
//! layout and its figures. Of that layout the circuit gets only what the case prescribes: the size
//! of a fixed block and the rectangle of a pre-placed one. The figures go to the [`Contest`].

mod blocks;
mod pickle;
mod torch;

use std::collections::BTreeMap;

use super::diagnostic::{Place, Result};
use super::draft::{Draft, Node};
use super::folder::{File, Files, has_extension};
use crate::check::Contest;
use crate::circuit::{Floorplan, Placement, Rect};
use torch::Tensor;

const DATA: &str = "litedata";
const LABEL: &str = "litelabel";
/// What fills the unused rows of a table.
const PADDING: f64 = -1.0;
/// The most blocks in a case, since the contest compares all pairs. A published one has up to 120.
const BLOCKS: usize = 10_000;

/// Whether `file` is meant as a PyTorch file. Such an archive starts with its pickle.
pub(super) fn is_torch(file: &File) -> bool {
    let mut start = file.bytes.windows(9).take(200);
    has_extension(&file.name, &["pth"])
        || (file.is_workbook() && start.any(|it| it == b"/data.pkl"))
}

/// Reads the case of which `named` is either file.
pub(super) fn read(named: File, files: &mut Files<'_>, draft: &mut Draft) -> Result<Contest> {
    let (data, label) = if named.name.contains(DATA) {
        let label = files.require(&named.name.replace(DATA, LABEL))?;
        (named, label)
    } else if named.name.contains(LABEL) {
        (files.require(&named.name.replace(LABEL, DATA))?, named)
    } else {
        return Err(named.whole().says(format!(
            "of PyTorch files only FloorSet-Lite's are read, named {DATA}_1.pth and {LABEL}_1.pth"
        )));
    };
    let (in_data, in_label) = (data.whole(), label.whole());
    let [blocks, wires, pin_wires, pins] =
        torch::read(&data.bytes).map_err(|it| in_data.says(it))?;
    let [figures, polygons] = torch::read(&label.bytes).map_err(|it| in_label.says(it))?;

    let blocks = rows(in_data, &blocks, "blocks")?;
    in_data.within(blocks.len(), "blocks", BLOCKS)?;
    let reference = layout(in_label, &polygons, blocks.len())?;
    let demands = blocks::read(in_data, blocks, &reference, draft)?;
    draft.require_blocks(in_data)?;
    for (index, &position) in rows(in_data, &pins, "pins")?.iter().enumerate() {
        draft.add_pad(in_data, &format!("p{index}"), Some(position))?;
    }
    add_nets(in_data, &wires, &pin_wires, draft)?;

    let [reference_area, .., between_blocks, to_pins] = match figures.values[..].try_into() {
        Ok::<[f64; 8], _>(all) if [0, 6, 7].iter().all(|&it| all[it] >= 0.0) => all,
        _ => return Err(in_label.says("it needs 8 figures, with an area and two wirelengths")),
    };
    Ok(Contest {
        demands,
        reference_hpwl: in_label.bounded(between_blocks + to_pins, "the wirelength")?,
        reference_area: in_label.bounded(reference_area, "the area")?,
    })
}

fn rows<'t, const N: usize>(at: Place<'_>, of: &'t Tensor, what: &str) -> Result<&'t [[f64; N]]> {
    of.rows(what).map_err(|cause| at.says(cause))
}

/// The reference layout, from a polygon for each of `count` blocks.
fn layout(at: Place<'_>, polygons: &Tensor, count: usize) -> Result<Floorplan> {
    let corners = match polygons.shape[..] {
        [blocks, corners @ (1..), 2] if blocks == count => corners,
        ref shape => {
            let cause =
                format!("its polygons have the shape {shape:?}, and there are {count} blocks");
            return Err(at.says(cause));
        }
    };
    let placement = |(index, polygon): (usize, &[[f64; 2]])| {
        let points = polygon.iter().copied().filter(|point| point[0] != PADDING);
        for value in points.clone().flatten() {
            at.bounded(value, &format!("a corner of `b{index}`"))?;
        }
        let is_corner = |rect: &Rect, point: [f64; 2]| {
            (0..2).all(|axis| [rect.low[axis], rect.high[axis]].contains(&point[axis]))
        };
        let rect = Rect::around(points.clone())
            .filter(|rect| points.clone().all(|point| is_corner(rect, point)))
            .filter(|rect| rect.size().iter().all(|&side| side > 0.0))
            .ok_or_else(|| at.says(format!("the polygon of `b{index}` is not a rectangle")))?;
        Ok(Placement { corner: rect.low, size: rect.size(), ..Placement::default() })
    };
    let blocks = polygons.values.as_chunks().0.chunks(corners).enumerate().map(placement);
    Ok(Floorplan { blocks: blocks.collect::<Result<_>>()? })
}

/// Adds a net for each pair that is connected, with the sum of the pair's weights.
fn add_nets(at: Place<'_>, wires: &Tensor, pin_wires: &Tensor, draft: &mut Draft) -> Result<()> {
    let (blocks, pads) = (draft.circuit.blocks.len(), draft.circuit.pads.len());
    let index = |value: f64, kind: &str, count: usize| {
        if value.fract() == 0.0 && (0.0..count as f64).contains(&value) {
            Ok(value as usize)
        } else {
            Err(at.says(format!("a connection names {kind} {value}, and there are {count}")))
        }
    };
    let block = |value| index(value, "block", blocks).map(Node::Block);
    let mut weights = BTreeMap::new();
    for (table, is_from_pin) in [(wires, false), (pin_wires, true)] {
        for &[from, to, weight] in rows(at, table, "connections")? {
            if from == PADDING {
                continue;
            }
            let from =
                if is_from_pin { Node::Pad(index(from, "pin", pads)?) } else { block(from)? };
            let to = block(to)?;
            if at.bounded(weight, "the weight of a connection")? < 0.0 {
                return Err(at.says(format!("a connection has the negative weight {weight}")));
            }
            if from != to {
                *weights.entry([from.min(to), from.max(to)]).or_insert(0.0) += weight;
            }
        }
    }
    for (ends, weight) in weights {
        let net = draft.add_net(at, "")?;
        draft.set_weight(at, net, weight)?;
        ends.into_iter().try_for_each(|end| draft.add_pin(at, net, end, [0.0; 2]))?;
    }
    Ok(())
}
