//! Says which constraints were in the way of a search that found no legal floorplan.
//!
//! These are the constraints that its best floorplan breaks. If that breaks none, but has blocks that
//! overlap or leave the outline, they are the constraints in the rows and columns of those blocks.

use std::collections::HashSet;

use super::Verdict;
use super::legality::Fault;
use crate::circuit::{AXES, Constraint, Floorplan, Instance, Rect};

/// The most constraints that are named.
const NAMED: usize = 5;

/// A sentence without its full stop, if `floorplan` has `faults` and the instance has constraints.
pub fn hindrance(instance: &Instance, floorplan: &Floorplan, faults: &[Fault]) -> Option<String> {
    let circuit = instance.circuit();
    if faults.is_empty() || floorplan.blocks.len() != circuit.blocks.len() {
        return None;
    }
    let mut breaches: Vec<_> = faults.iter().filter_map(Fault::breach).collect();
    breaches.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    let mut seen = HashSet::new();
    breaches.retain(|breach| seen.insert(breach.constraint));
    let describe = |constraint: &Constraint| constraint.describe(circuit);
    let broken = breaches
        .iter()
        .map(|it| format!("{} ({it})", describe(&circuit.constraints[it.constraint])));
    let (opening, all): (_, Vec<String>) = match breaches.is_empty() {
        true => {
            ("Likely in the way", suspects(instance, floorplan, faults).map(describe).collect())
        }
        false => ("In the way", broken.collect()),
    };
    let more =
        if all.len() > NAMED { format!("; and {} more", all.len() - NAMED) } else { String::new() };
    (!all.is_empty())
        .then(|| format!("{opening}: {}{more}", all[..all.len().min(NAMED)].join("; ")))
}

/// The constraints, nearest to the trouble first. Those that share no row or column with it are
/// left out, unless all are such.
fn suspects<'a>(
    instance: &'a Instance,
    floorplan: &Floorplan,
    faults: &[Fault],
) -> impl Iterator<Item = &'a Constraint> {
    let circuit = instance.circuit();
    let mut overlapping = HashSet::new();
    for fault in faults {
        if let Fault::Overlap(first, second) = fault {
            overlapping.extend([first, second]);
        }
    }
    let chip = instance.outline().unwrap_or([f64::INFINITY; 2]);
    let boxes = circuit
        .blocks
        .iter()
        .zip(&floorplan.blocks)
        .map(|(block, placed)| (&block.name, placed.bounds()));
    let trouble: Vec<Rect> = boxes
        .filter(|(name, it)| {
            overlapping.contains(name) || AXES.iter().any(|&axis| it.high[axis] > chip[axis])
        })
        .map(|(_, bounds)| bounds)
        .take(Verdict::MAX_FAULTS)
        .collect();
    let distance = |constraint: &Constraint| {
        let keep_out = if let Constraint::KeepOut(area) = constraint { Some(*area) } else { None };
        let rects = constraint
            .blocks()
            .iter()
            .map(|&block| floorplan.blocks[block].bounds())
            .chain(keep_out);
        let shares = rects.flat_map(|rect| trouble.iter().map(move |&other| rect.shared(other)));
        shares
            .filter(|[x, y]| x.max(*y) > 0.0)
            .map(|[x, y]| -x.min(y))
            .fold(f64::INFINITY, f64::min)
    };
    let mut ranked: Vec<_> = circuit.constraints.iter().map(|it| (distance(it), it)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_any_near = ranked.first().is_some_and(|it| it.0.is_finite());
    ranked.into_iter().filter(move |it| it.0.is_finite() || !is_any_near).map(|it| it.1)
}
