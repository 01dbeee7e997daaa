//! Collects topologies from a running anneal. The annealer shows every topology to its sizer, so
//! this is a sizer that changes no shape and keeps a copy of every so many.

use std::sync::mpsc::{Receiver, Sender, channel};

use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::sizing::{Outcome, Sizer, Sizing, Task, WidthRange};

pub(super) struct Sample {
    pub graph: ConstraintGraph,
    pub blocks: Vec<WidthRange>,
    pub widths: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Sampler {
    period: usize,
    /// The topologies still to pass before the next sample.
    wait: usize,
    samples: Sender<Sample>,
}

impl Sampler {
    /// A sampler of the middle one of every `period` topologies, and where the samples arrive.
    pub(super) fn new(period: usize) -> (Self, Receiver<Sample>) {
        let (samples, receiver) = channel();
        (Self { period, wait: period / 2, samples }, receiver)
    }
}

impl Sizer for Sampler {
    fn name(&self) -> &'static str {
        "sampler"
    }

    fn description(&self) -> &'static str {
        "keeps every shape"
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::new(self.clone())
    }
}

impl Sizing for Sampler {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        if self.wait == 0 {
            let (graph, blocks) = (task.graph.clone(), task.blocks.to_vec());
            self.samples.send(Sample { graph, blocks, widths: widths.to_vec() }).ok();
            self.wait = self.period;
        }
        self.wait -= 1;
        let sizes: Vec<_> = task.blocks.iter().zip(&*widths).map(|(b, &w)| b.size(w)).collect();
        let chip = task.graph.pack(&sizes, &mut Default::default());
        Outcome::new(chip.unwrap_or([f64::INFINITY; 2]), None)
    }
}
