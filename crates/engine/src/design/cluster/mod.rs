//! Groups the standard cells into clusters, by their nets and by the hierarchy in their names.
//!
//! This is first-choice coarsening (Karypis and Kumar, 1999). In each round every node joins the
//! neighbour that it is tied to most strongly for their joint area, and ties within one module count
//! double. The merged nodes are the next round's. Each round takes linear time and about halves
//! their number. Nothing is random, so a design always gives the same clusters.

mod graph;
mod modules;

use self::graph::{Graph, LARGE_NET, Node};
use self::modules::Modules;
use crate::format::lefdef::{Class, Def, End, Library};

/// By default there are so many clusters, and so many more for each macro, within a limit.
const CLUSTERS: usize = 64;
const PER_MACRO: usize = 3;
const MOST_CLUSTERS: usize = 2000;
/// But a cluster has at least so many cells on average.
const LEAST_CELLS: usize = 6;
/// A cluster may grow to so many times the mean area.
const LARGEST: f64 = 2.0;
/// Pins of the design count as one anchor if they lie in one of so many squares across the die.
const PIN_SQUARES: f64 = 12.0;

/// The standard cells that are free to move and are on a net. Others, such as fill, need no room.
pub(super) struct Cells {
    /// Each component's cell, if it is one.
    of_component: Vec<Option<u32>>,
    areas: Vec<f64>,
}

pub(super) struct Clusters {
    /// Each component's cluster, if it is in one.
    pub(super) of_component: Vec<Option<u32>>,
    /// Each cluster's area, and the module that most of it comes from.
    pub(super) list: Vec<(f64, String)>,
}

impl Cells {
    pub(super) fn new(def: &Def, library: &Library) -> Self {
        let mut is_wired = vec![false; def.components.len()];
        for end in def.wiring().flatten() {
            if let End::Component(index, _) = *end {
                is_wired[index as usize] = true;
            }
        }
        let (mut of_component, mut areas) = (vec![None; is_wired.len()], Vec::new());
        for (index, component) in def.components.iter().enumerate() {
            let master = &library.masters[component.master as usize];
            if is_wired[index] && master.class == Class::Cell && !component.is_fixed {
                of_component[index] = Some(areas.len() as u32);
                areas.push(def.size(master).map(|side| side.max(1) as f64).iter().product());
            }
        }
        Self { of_component, areas }
    }

    pub(super) fn area(&self) -> f64 {
        self.areas.iter().sum()
    }

    pub(super) fn cluster(&self, def: &Def, wanted: Option<usize>, macros: usize) -> Clusters {
        let usual = (CLUSTERS + PER_MACRO * macros).min(self.areas.len() / LEAST_CELLS);
        let wanted = wanted.unwrap_or(usual.min(MOST_CLUSTERS)).max(1);
        let mut modules = Modules::new(def.divider);
        let mut graph = self.graph(def, &mut modules);
        let mut of_cell: Vec<u32> = (0..self.areas.len() as u32).collect();
        let (mut limit, mut stalls) = (LARGEST * self.area() / wanted as f64, 0);
        while graph.nodes.len() > wanted {
            let before = graph.nodes.len();
            let merged = graph.coarsen(wanted, limit, stalls > 0, &modules);
            of_cell.iter_mut().for_each(|node| *node = merged[*node as usize]);
            // When little is left to merge, strangers may join, and after that clusters may grow.
            if 20 * (before - graph.nodes.len()) < before {
                limit *= if stalls > 0 { 1.3 } else { 1.0 };
                stalls += 1;
            }
        }
        let cluster_of = |cell: &Option<u32>| cell.map(|cell| of_cell[cell as usize]);
        Clusters {
            of_component: self.of_component.iter().map(cluster_of).collect(),
            list: graph.nodes.iter().map(|node| (node.area, modules.path(node.module))).collect(),
        }
    }

    fn graph<'a>(&self, def: &'a Def, modules: &mut Modules<'a>) -> Graph {
        let cells = def.components.iter().zip(&self.of_component).filter(|it| it.1.is_some());
        let nodes = cells.zip(&self.areas).map(|((component, _), &area)| {
            Node::new(area, modules.of(component.name.of(&def.text)))
        });
        let (mut graph, mut cells) = (Graph::new(nodes.collect()), Vec::new());
        let reach = def.pins.iter().filter_map(|pin| pin.position).flatten().fold(1.0, f64::max);
        let anchor = |end: &End| match *end {
            End::Component(index, _) => {
                self.of_component[index as usize].is_none().then_some(index)
            }
            End::Pin(index) => def.pins[index as usize].position.map(|position| {
                let [x, y] = position.map(|it| (PIN_SQUARES * it / reach) as u32);
                def.components.len() as u32 + y * (PIN_SQUARES as u32 + 1) + x
            }),
        };
        for ends in def.wiring().filter(|ends| ends.len() > 1) {
            cells.clear();
            cells.extend(ends.iter().filter_map(|end| match *end {
                End::Component(index, _) => self.of_component[index as usize],
                End::Pin(_) => None,
            }));
            for anchor in ends.iter().filter(|_| ends.len() <= LARGE_NET).filter_map(anchor) {
                cells.iter().for_each(|&cell| graph.nodes[cell as usize].anchor([anchor; 2]));
            }
            graph.add_net(&mut cells, 1.0 / (ends.len() - 1) as f32);
        }
        graph
    }
}
