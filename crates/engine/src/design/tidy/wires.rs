//! What moving macros costs in wire, while the clusters and the pads stand still.

use super::state::State;
use crate::check::pad_positions;
use crate::circuit::{AXES, Floorplan, Pin, Point, Rect, X, Y};
use crate::cost::Problem;
use crate::format::lefdef::Bounds;

/// The weight of the net that holds a macro without wires to its place.
const TETHER: f64 = 0.1;

struct Net {
    weight: f64,
    /// The bounding box of the pins that stand still. It is inside out if there are none.
    still: Rect,
    /// Each other pin's macro, and its distance from that one's centre in orientation N.
    pins: Vec<(usize, Point)>,
    length: f64,
    /// The move in which it was last measured.
    seen: u64,
}

pub(super) struct Wires {
    nets: Vec<Net>,
    of_macro: Vec<Vec<usize>>,
    /// Each cluster from left to right, and the price of covering a unit of its area.
    clusters: Vec<(Bounds, f64)>,
    widest_cluster: i64,
    /// The nets that the last move changed, with their new lengths.
    changed: Vec<(usize, f64)>,
    moves: u64,
}

impl Wires {
    /// Covering a cluster costs as much as moving it `detour` away from all its nets.
    pub(super) fn new(
        state: &State<'_>,
        detour: f64,
        problem: &Problem,
        floorplan: &Floorplan,
        blocks: &[Option<usize>],
    ) -> Self {
        let (floor, circuit) = (state.floor, problem.instance().circuit());
        let mut movable = vec![None; circuit.blocks.len()];
        for index in floor.movable() {
            blocks[index].into_iter().for_each(|block| movable[block] = Some(index));
        }
        let pads = pad_positions(problem.instance(), floor.rect(floor.core).high);
        let (of_macro, mut weights) = (vec![Vec::new(); blocks.len()], vec![0.0; movable.len()]);
        let mut wires = Self {
            nets: vec![],
            of_macro,
            clusters: vec![],
            widest_cluster: 0,
            changed: vec![],
            moves: 0,
        };
        for net in circuit.nets.iter().filter(|_| problem.objective().has_wirelength()) {
            let (mut pins, mut still) = (Vec::new(), Vec::new());
            for pin in &net.pins {
                match *pin {
                    Pin::Pad(pad) => still.extend(pads[pad]),
                    Pin::Block { block, offset } => {
                        weights[block] += net.weight;
                        let size = |index: usize| floor.macros[index].size;
                        match movable[block] {
                            Some(it) => pins
                                .push((it, AXES.map(|axis| offset[axis] * size(it)[axis] as f64))),
                            None => still.push(floorplan.blocks[block].pin(offset)),
                        }
                    }
                }
            }
            wires.add(net.weight, still.into_iter().map(|point| floor.unscaled(point)), pins);
        }
        for index in floor.movable() {
            if wires.of_macro[index].is_empty() {
                wires.add(TETHER, [middle(state, index)].into_iter(), vec![(index, [0.0; 2])]);
            }
        }
        let first_cluster = blocks.iter().flatten().count();
        for (placed, weight) in floorplan.blocks.iter().zip(weights).skip(first_cluster) {
            let Rect { low, high } = placed.bounds();
            let [low, high] = [low, high].map(|point| floor.unscaled(point).map(|it| it as i64));
            let bounds = Bounds { low, high }.within(floor.core);
            wires.clusters.extend(bounds.map(|it| (it, weight.max(TETHER) * detour / it.area())));
        }
        wires.clusters.sort_by_key(|cluster| cluster.0.low[X]);
        wires.widest_cluster = wires.clusters.iter().map(|it| it.0.size()[X]).max().unwrap_or(0);
        wires.measure(state);
        wires
    }

    fn add(&mut self, weight: f64, still: impl Iterator<Item = Point>, pins: Vec<(usize, Point)>) {
        if pins.is_empty() {
            return;
        }
        let nothing = Rect { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        pins.iter().for_each(|pin| self.of_macro[pin.0].push(self.nets.len()));
        let still = Rect::around(still).unwrap_or(nothing);
        self.nets.push(Net { weight, still, pins, length: 0.0, seen: 0 });
    }

    /// The mean over the movable macros of what `of_net` sums to on each one's nets.
    fn mean(&self, of_net: impl Fn(&Net) -> f64) -> f64 {
        let sum: f64 = self.of_macro.iter().flatten().map(|&net| of_net(&self.nets[net])).sum();
        sum / self.of_macro.iter().filter(|nets| !nets.is_empty()).count() as f64
    }

    pub(super) fn mean_weight(&self) -> f64 {
        self.mean(|net| net.weight)
    }

    /// The pins that are measured when a macro moves.
    pub(super) fn mean_pins(&self) -> usize {
        self.mean(|net| net.pins.len() as f64) as usize
    }

    /// Takes `state` as the one that moves start from.
    pub(super) fn measure(&mut self, state: &State<'_>) {
        self.nets.iter_mut().for_each(|net| net.length = net.cost(state));
    }

    pub(super) fn total(&self, state: &State<'_>) -> f64 {
        self.nets.iter().map(|net| net.cost(state)).sum()
    }

    /// How much longer the wires are now that these macros have `moved`.
    pub(super) fn change(&mut self, state: &State<'_>, moved: &[usize]) -> f64 {
        self.changed.clear();
        self.moves += 1;
        let mut rise = 0.0;
        for &index in moved.iter().flat_map(|&it| &self.of_macro[it]) {
            let net = &mut self.nets[index];
            if std::mem::replace(&mut net.seen, self.moves) != self.moves {
                let length = net.cost(state);
                rise += length - net.length;
                self.changed.push((index, length));
            }
        }
        rise
    }

    /// Keeps the last change.
    pub(super) fn keep(&mut self) {
        self.changed.iter().for_each(|&(net, length)| self.nets[net].length = length);
    }

    /// The price of the clusters under `area`.
    pub(super) fn cover(&self, area: Bounds) -> f64 {
        let price = |(cluster, price): &(Bounds, f64)| Some(price * cluster.within(area)?.area());
        let first =
            self.clusters.partition_point(|it| it.0.low[X] < area.low[X] - self.widest_cluster);
        let near = self.clusters[first..].iter().take_while(|it| it.0.low[X] < area.high[X]);
        near.filter_map(price).sum()
    }
}

impl Net {
    fn cost(&self, state: &State<'_>) -> f64 {
        let Rect { mut low, mut high } = self.still;
        for &(index, offset) in &self.pins {
            let (middle, offset) =
                (middle(state, index), state.spots[index].orientation.apply(offset));
            for axis in AXES {
                let place = middle[axis] + offset[axis];
                low[axis] = if place < low[axis] { place } else { low[axis] };
                high[axis] = if place > high[axis] { place } else { high[axis] };
            }
        }
        self.weight * (high[X] - low[X] + high[Y] - low[Y])
    }
}

fn middle(state: &State<'_>, index: usize) -> Point {
    let bounds = state.bodies[index].bounds;
    AXES.map(|axis| (bounds.low[axis] + bounds.high[axis]) as f64 / 2.0)
}
