//! The nets of the circuit that stands for a design.
//!
//! A cell's pin becomes the centre of its cluster, a macro's pin stays where it is on the macro, and
//! a pin of the design or of anything fixed becomes a pad. Nets inside one cluster drop out, and nets
//! that have become alike are one net with a weight.

use std::collections::{HashMap, HashSet};

use super::cluster::Clusters;
use super::floor::Floor;
use crate::circuit::{AXES, Circuit, Net, Pad, Pin, Point};
use crate::format::lefdef::{Class, Def, End, Library, Spot};

/// A net over more clusters, such as a clock, spans all cells wherever they are. It is left out.
const MOST_CLUSTERS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Terminal {
    Cluster(u32),
    /// A macro's block, its component and the pin.
    Macro(u32, u32, u32),
    Pad(u32),
}

/// Names for blocks and pads, which DEF keeps apart and a circuit does not.
#[derive(Default)]
pub(super) struct Names(HashSet<String>);

impl Names {
    pub(super) fn unique(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

/// Where an end of a net is in a DEF's units, if `spot` has a place for its component.
pub(super) fn position(
    def: &Def,
    library: &Library,
    end: End,
    spot: impl Fn(usize) -> Option<Spot>,
) -> Option<Point> {
    match end {
        End::Pin(pin) => def.pins[pin as usize].position,
        End::Component(index, pin) => {
            let master = &library.masters[def.components[index as usize].master as usize];
            Some(spot(index as usize)?.point(def.size(master), def.offset(master, pin)))
        }
    }
}

pub(super) fn add_nets(
    circuit: &mut Circuit,
    def: &Def,
    library: &Library,
    floor: &Floor,
    (blocks, clusters): (&[Option<usize>], &Clusters),
    names: &mut Names,
    notes: &mut Vec<String>,
) {
    let first_cluster = blocks.iter().flatten().count();
    let block_of = |component: u32| {
        blocks[def.macros.binary_search_by_key(&(component as usize), |it| it.component).ok()?]
    };
    let master_of = |index: u32| &library.masters[def.components[index as usize].master as usize];
    let (mut pads, mut unplaced) = (HashMap::new(), 0);
    let mut terminal = |end: End| {
        if let End::Component(index, pin) = end {
            if let Some(cluster) = clusters.of_component[index as usize] {
                return Some(Terminal::Cluster(cluster));
            } else if let Some(block) = block_of(index) {
                return Some(Terminal::Macro(block as u32, index, pin));
            }
        }
        if let End::Component(index, _) = end
            && master_of(index).class == Class::Cell
            && !def.components[index as usize].is_fixed
        {
            return None;
        }
        let Some(position) = position(def, library, end, |index| def.components[index].spot) else {
            unplaced += 1;
            return None;
        };
        let pad = pads.entry(end).or_insert_with(|| {
            let name = match end {
                End::Pin(pin) => def.spell(def.pins[pin as usize].name),
                End::Component(index, pin) => {
                    format!("{}/pin{pin}", def.spell(def.components[index as usize].name))
                }
            };
            circuit.pads.push(Pad::new(names.unique(name), Some(floor.point(position))));
            circuit.pads.len() as u32 - 1
        });
        Some(Terminal::Pad(*pad))
    };
    let pin = |terminal: &Terminal| match *terminal {
        Terminal::Cluster(cluster) => Pin::centre(first_cluster + cluster as usize),
        Terminal::Pad(pad) => Pin::Pad(pad as usize),
        Terminal::Macro(block, index, pin) => {
            let (size, offset) = (def.size(master_of(index)), def.offset(master_of(index), pin));
            let offset = AXES.map(|axis| offset[axis] / size[axis] as f64 - 0.5);
            Pin::Block { block: block as usize, offset }
        }
    };
    let (mut known, mut terminals) = (HashMap::<Vec<Terminal>, usize>::new(), Vec::new());
    for ends in def.wiring().filter(|ends| ends.len() > 1) {
        terminals.clear();
        terminals.extend(ends.iter().copied().filter_map(&mut terminal));
        terminals.sort_unstable();
        terminals.dedup();
        if terminals.len() < 2 || matches!(terminals.get(MOST_CLUSTERS), Some(Terminal::Cluster(_)))
        {
            continue;
        }
        if let Some(&net) = known.get(&terminals) {
            circuit.nets[net].weight += 1.0;
        } else {
            known.insert(terminals.clone(), circuit.nets.len());
            circuit.nets.push(Net::new(1.0, terminals.iter().map(pin).collect()));
        }
    }
    if unplaced > 0 {
        notes.push(format!("{unplaced} pins or pads on nets have no place, and are left out"));
    }
}
