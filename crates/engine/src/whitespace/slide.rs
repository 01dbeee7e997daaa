//! Slides blocks along one axis to the positions of least wirelength.
//!
//! This is a linear program in which every constraint, for two neighbours or for the end of a net,
//! bounds the difference of two shifts. Such a program is the dual of a min-cost flow, so the
//! network simplex solves it exactly in integers, and the node potentials are the shifts.

use super::Price;
use super::holds::{Anchor, Holds};
use super::neighbours::{self, Facing};
use crate::circuit::{Floorplan, Instance, Pin, Size};
use crate::cost::pad_positions;
use crate::graph::flow::{Network, UNLIMITED};
use crate::stop::Stop;

/// The bits given to the chip's side and to the heaviest net's weight. Their product must fit the
/// flow's 64-bit integers.
const LENGTH_BITS: i32 = 36;
const WEIGHT_BITS: i32 = 24;

pub(super) struct Slider<'a> {
    instance: &'a Instance,
    holds: &'a Holds<'a>,
    stop: &'a Stop<'a>,
    margin: f64,
    /// The factor from net weights to the network's integers.
    weight_unit: f64,
    /// The factor from lengths to the network's integers. It is a power of two, so that whole
    /// coordinates stay whole.
    length_unit: f64,
    /// Its first nodes are the blocks. The next is the origin, to which the pads are fixed.
    network: Network,
    /// The least and the greatest shift of each block, and of the origin.
    play: Vec<[f64; 2]>,
}

impl<'a> Slider<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        holds: &'a Holds<'a>,
        floorplan: &Floorplan,
        stop: &'a Stop<'a>,
    ) -> Self {
        let unit = |bits, largest: f64| libm::scalbn(1.0, bits - libm::ilogb(largest.max(1e-200)));
        let heaviest = instance.circuit().nets.iter().map(|net| net.weight).fold(0.0, f64::max);
        let corners =
            floorplan.bounds().map(|bounds| bounds.high).into_iter().chain(instance.outline());
        Self {
            instance,
            holds,
            stop,
            margin: neighbours::margin(holds.pieces(floorplan)),
            weight_unit: unit(WEIGHT_BITS, heaviest),
            length_unit: unit(LENGTH_BITS, corners.flatten().fold(0.0, f64::max)),
            network: Network::default(),
            play: Vec::new(),
        }
    }

    /// Returns the best floorplan that differs from this one only along `axis`. `chip` is this
    /// one's size. Without a `price`, the chip's far side stays where it is.
    pub(super) fn slide(
        &mut self,
        axis: usize,
        floorplan: &Floorplan,
        chip: Size,
        price: Option<Price>,
    ) -> Option<Floorplan> {
        let origin = floorplan.blocks.len();
        let pairs = neighbours::facing(axis, &self.holds.pieces(floorplan), self.margin);
        self.network.clear(origin + 1);
        for pair in &pairs {
            self.limit(pair.behind, pair.ahead, pair.gap);
        }
        self.enclose(axis, floorplan, price)?;
        self.hold(axis, floorplan);
        self.narrow_play(&pairs);
        self.add_nets(axis, floorplan, chip);
        self.network.solve(self.stop).ok()?;
        let mut slid = floorplan.clone();
        for (block, placed) in slid.blocks.iter_mut().enumerate() {
            let shift = self.network.potential(block) - self.network.potential(origin);
            placed.corner[axis] += shift as f64 / self.length_unit;
        }
        Some(slid)
    }

    /// Lets `node` shift at most `room` further than `other`.
    fn limit(&mut self, node: usize, other: usize, room: f64) {
        self.network.add_arc(other, node, UNLIMITED, (room * self.length_unit) as i64);
    }

    /// Constrains the blocks to lie between the chip's two sides, and the sides to lie within the
    /// outline.
    fn enclose(&mut self, axis: usize, floorplan: &Floorplan, price: Option<Price>) -> Option<()> {
        let (origin, bounds) = (floorplan.blocks.len(), floorplan.bounds()?);
        let outline = self.instance.outline();
        let (near, far) = (self.network.add_node(), self.network.add_node());
        let start = if outline.is_some() { bounds.low[axis] } else { bounds.low[axis].min(0.0) };
        let end = bounds.high[axis];
        let (back, forth) =
            (start.max(0.0), outline.map_or(0.0, |size| (size[axis] - end).max(0.0)));
        self.limit(origin, near, back);
        self.limit(far, origin, forth);
        if outline.is_none() {
            self.limit(near, origin, 0.0);
        }
        if price != Some(Price::Wire(0.0)) {
            self.limit(far, near, 0.0);
        }
        if let Some(Price::Wire(price)) = price {
            let pull = (price * self.weight_unit).min(1e16) as i64;
            self.network.add_supply(far, pull);
            self.network.add_supply(near, -pull);
        }
        self.play.clear();
        let mut anchored = price.is_some();
        for (block, placed) in floorplan.blocks.iter().enumerate() {
            let (behind, ahead) = (placed.corner[axis] - start, end - placed.bounds().high[axis]);
            self.limit(near, block, behind);
            self.limit(block, far, ahead);
            self.play.push([-(behind + back), ahead + forth]);
            if !anchored && ahead == 0.0 {
                self.limit(origin, block, 0.0);
                anchored = true;
            }
        }
        self.play.push([0.0; 2]);
        Some(())
    }

    /// Keeps the circuit's constraints.
    fn hold(&mut self, axis: usize, floorplan: &Floorplan) {
        let mut sides = [None; 2];
        for [lesser, greater] in self.holds.along(axis, floorplan, true) {
            let [node, other] = [lesser.0, greater.0].map(|anchor| match anchor {
                Anchor::Origin => floorplan.blocks.len(),
                Anchor::Block(block) => block,
                Anchor::Side(end) => *sides[end].get_or_insert_with(|| self.network.add_node()),
            });
            // No block shifts further than the chip is long, and a longer arc could overflow.
            let longest = libm::scalbn(2.0, LENGTH_BITS) / self.length_unit;
            self.limit(node, other, (greater.1 - lesser.1).clamp(0.0, longest));
        }
    }

    fn narrow_play(&mut self, pairs: &[Facing]) {
        for &Facing { behind, ahead, gap } in pairs {
            self.play[ahead][0] = self.play[ahead][0].max(self.play[behind][0] - gap);
        }
        for &Facing { behind, ahead, gap } in pairs.iter().rev() {
            self.play[behind][1] = self.play[behind][1].min(self.play[ahead][1] + gap);
        }
    }

    fn add_nets(&mut self, axis: usize, floorplan: &Floorplan, chip: Size) {
        let (pads, origin) = (pad_positions(self.instance, chip), floorplan.blocks.len());
        let (mut pins, mut rivals) = (Vec::new(), Vec::new());
        for net in &self.instance.circuit().nets {
            pins.clear();
            pins.extend(net.pins.iter().filter_map(|pin| match *pin {
                Pin::Block { block, offset } => {
                    Some((block, floorplan.blocks[block].pin(offset)[axis]))
                }
                Pin::Pad(pad) => Some((origin, pads[pad]?[axis])),
            }));
            for (side, sign) in [(0, -1.0), (1, 1.0)] {
                // Blocks can move only a little, so few pins can ever be the net's outermost.
                // Leaving out the others keeps the network small.
                let reach =
                    |&(node, at): &(usize, f64), side: usize| sign * (at + self.play[node][side]);
                let sure =
                    pins.iter().max_by(|a, b| reach(a, 1 - side).total_cmp(&reach(b, 1 - side)));
                let Some(sure) = sure else { break };
                rivals.clear();
                rivals.push(*sure);
                rivals.extend(
                    pins.iter()
                        .filter(|pin| pin.0 != sure.0 && reach(pin, side) > reach(sure, 1 - side)),
                );
                self.add_net_end(
                    &rivals,
                    sign as i64,
                    (net.weight * self.weight_unit).round() as i64,
                );
            }
        }
    }

    /// Charges `weight` for the outermost of `pins` in the direction of `sign`.
    fn add_net_end(&mut self, pins: &[(usize, f64)], sign: i64, weight: i64) {
        let (first, datum) = pins[0];
        // With at most two pins, the first can serve as the net's end and no new node is needed.
        // The arc's capacity then charges the second pin for passing it.
        let (end, capacity, bound) = match pins {
            [_] | [_, _] => (first, weight, &pins[1..]),
            _ => (self.network.add_node(), UNLIMITED, pins),
        };
        self.network.add_supply(end, sign * weight);
        for &(node, at) in bound {
            let (tail, head) = if sign > 0 { (end, node) } else { (node, end) };
            self.network.add_arc(
                tail,
                head,
                capacity,
                sign * ((datum - at) * self.length_unit) as i64,
            );
        }
    }
}
