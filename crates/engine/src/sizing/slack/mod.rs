//! The slack sizers, after Wu and Dai (2000). They are the only ones that take polygons.
//!
//! A block's *slack* is how far it can grow along an axis without enlarging the chip, and a block
//! without slack is *critical*. A step widens blocks that are critical in height, within their
//! slack, which lowers the chip. Then the axes change roles. `slack` widens the blocks of the one
//! path with the most slack for each; `slack-spread` shares the slack among all critical blocks.
//!
//! Both are heuristics. They prove no bound, and without an outline they cannot reach an optimum
//! that is wider or taller than their start.

mod bottleneck;
mod network;

use self::bottleneck::Bottleneck;
use self::network::Network;
use crate::circuit::{AXES, Size, X, Y};
use crate::sizing::{Goal, Outcome, Sizer, Sizing, Task};

/// A block is critical if its slack is at most this share of the chip's side.
const CRITICAL: f64 = 1e-7;
/// The gains only tend to zero, so sizing ends when a round gains less than this share.
const LEAST_GAIN: f64 = 1e-6;
const MOST_ROUNDS: usize = 200;
/// Gains shrink from round to round, so a topology that this many more rounds at the present gain
/// would not bring under the cutoff is given up.
const PATIENCE: f64 = 8.0;

/// Which blocks a step lengthens.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slack {
    /// Those on the bottleneck path, as Wu and Dai print it.
    Bottleneck,
    /// All critical blocks at once.
    Spread,
}

impl Sizer for Slack {
    fn name(&self) -> &'static str {
        match self {
            Self::Bottleneck => "slack",
            Self::Spread => "slack-spread",
        }
    }

    fn description(&self) -> &'static str {
        match self {
            Self::Bottleneck => "feasible slack on a bottleneck path (Wu and Dai); takes polygons",
            Self::Spread => "slack shared among all critical blocks at once; takes polygons",
        }
    }

    fn takes_polygons(&self) -> bool {
        true
    }

    fn start(&self) -> Box<dyn Sizing> {
        let bottleneck = (*self == Self::Bottleneck).then(Bottleneck::default);
        Box::new(SlackSizing { bottleneck, ..SlackSizing::default() })
    }
}

#[derive(Default)]
struct SlackSizing {
    networks: [Network; 2],
    bottleneck: Option<Bottleneck>,
    /// Each block's greatest width and height.
    longest: Vec<Size>,
    growth: Vec<f64>,
    sums: [Vec<f64>; 2],
}

impl Sizing for SlackSizing {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        for (axis, network) in self.networks.iter_mut().enumerate() {
            let sizes = task.blocks.iter().zip(&*widths).map(|(block, &w)| [w, block.area / w]);
            network.load(task.graph, axis, sizes);
            if !network.measure() {
                return Outcome { chip: [f64::INFINITY; 2], lower_bound: None };
            }
            if let Some(bottleneck) = &mut self.bottleneck {
                bottleneck.load(axis, network, widths.len());
            }
        }
        self.longest.clear();
        self.longest.extend(task.blocks.iter().map(|block| [block.max, block.area / block.min]));
        let mut value = task.goal.value(self.chip());
        for _ in 0..MOST_ROUNDS {
            AXES.into_iter().for_each(|axis| self.step(axis, task));
            let before = std::mem::replace(&mut value, task.goal.value(self.chip()));
            let gain = before - value;
            if gain < LEAST_GAIN.max(task.gap / PATIENCE) * value
                || value - PATIENCE * gain > task.cutoff
                || task.must_stop()
            {
                break;
            }
        }
        for ((width, block), sized) in
            widths.iter_mut().zip(task.blocks).zip(&self.networks[X].lengths)
        {
            *width = sized.clamp(block.min, block.max);
        }
        Outcome { chip: self.chip(), lower_bound: None }
    }
}

impl SlackSizing {
    fn chip(&self) -> Size {
        [self.networks[X].span, self.networks[Y].span]
    }

    /// How long the chip may become along `axis`. In an outline that may be longer than it is:
    /// halfway to where this side would be the one that fits worse.
    fn limit(&self, axis: usize, goal: Goal) -> f64 {
        let chip = self.chip();
        let Goal::Outline(outline) = goal else { return chip[axis] };
        (chip[axis] * outline[axis] * goal.value(chip)).sqrt()
    }

    fn step(&mut self, axis: usize, task: &Task<'_>) {
        let (blocks, limit) = (task.blocks.len(), self.limit(axis, task.goal));
        let [along, across] = [axis, 1 - axis].map(|axis| &self.networks[axis]);
        // A block in a notch can outgrow it while it still has slack, so it waits for its own turn.
        let give = |block: usize| {
            let room = if along.knotted[block] {
                0.0
            } else {
                self.longest[block][axis] - along.lengths[block]
            };
            is_critical(across, block).then_some(room.max(0.0))
        };
        self.growth.clear();
        self.growth.resize(along.lengths.len(), 0.0);
        let slack = |block: usize| along.slack(block, limit);
        if let Some(bottleneck) = &mut self.bottleneck {
            let feasible = |block: usize| give(block).map(|give| give.min(slack(block)));
            bottleneck.step(axis, [along, across], feasible, &mut self.growth[..blocks]);
        } else {
            for block in (0..blocks).filter(|&block| slack(block) > CRITICAL * limit) {
                self.growth[block] = give(block).unwrap_or(0.0);
            }
            // Each takes of its slack the share that it asks of the path that asks the most. No
            // path then grows by more than its slack.
            let [before, after] = &mut self.sums;
            along.heaviest(&self.growth, |_| 0.0, [before, after]);
            for (block, wish) in self.growth.iter_mut().enumerate().filter(|(_, wish)| **wish > 0.0)
            {
                *wish *= (slack(block) / (before[block] + *wish + after[block])).min(1.0);
            }
        }
        (0..blocks).for_each(|block| self.lengthen(block, axis, self.growth[block], task));
        self.measure();
        self.fill_notches(axis, limit, task);
    }

    /// Lengthens the critical blocks that lie on cycles, one at a time, as far as those allow.
    fn fill_notches(&mut self, axis: usize, limit: f64, task: &Task<'_>) {
        for block in 0..task.blocks.len() {
            let [along, across] = [axis, 1 - axis].map(|axis| &self.networks[axis]);
            if along.knotted[block] && is_critical(across, block) {
                let free = (self.longest[block][axis] - along.lengths[block])
                    .min(along.slack(block, limit));
                if free > CRITICAL * limit {
                    let growth = free.min(along.room_in_cycles(block, &mut self.sums[0]));
                    self.lengthen(block, axis, growth, task);
                    self.measure();
                }
            }
        }
    }

    #[inline]
    fn lengthen(&mut self, block: usize, axis: usize, growth: f64, task: &Task<'_>) {
        if growth > 0.0 {
            self.networks[axis].lengths[block] += growth;
            self.networks[1 - axis].lengths[block] =
                task.blocks[block].area / self.networks[axis].lengths[block];
        }
    }

    fn measure(&mut self) {
        for network in &mut self.networks {
            let holds = network.measure();
            debug_assert!(holds, "a step made a cycle positive");
        }
    }
}

#[inline]
fn is_critical(network: &Network, block: usize) -> bool {
    network.slack(block, network.span) <= CRITICAL * network.span
}
