//! Topologies to size: forty with optima from a conic solver, and random ones.

use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Blocks, Lcg, Representation, SequencePair};
use floorlab_engine::sizing::{Goal, Outcome, Sizing, Task, WidthRange};
use serde_json::Value;

pub(crate) struct Case {
    pub graph: ConstraintGraph,
    pub blocks: Vec<WidthRange>,
}

impl Case {
    pub(crate) fn task(&self, goal: Goal, gap: f64) -> Task<'_> {
        Task::new(&self.graph, &self.blocks, goal, gap)
    }
}

/// Sizes from the least widths, checks that the widths are legal and give the chip that is
/// claimed, and returns the lower bound and the value.
pub(crate) fn size(sizing: &mut dyn Sizing, task: &Task<'_>) -> (f64, f64) {
    let mut widths: Vec<f64> = task.blocks.iter().map(|range| range.min).collect();
    let Outcome { chip, lower_bound, .. } = sizing.size(task, &mut widths);
    let shapes = task.blocks.iter().zip(&widths);
    assert!(shapes.clone().all(|(range, width)| (range.min..=range.max).contains(width)));
    let sizes: Vec<_> = shapes.map(|(range, &width)| [width, range.area / width]).collect();
    assert_eq!(task.graph.pack(&sizes, &mut Default::default()), Some(chip));
    (lower_bound.unwrap(), task.goal.value(chip))
}

pub(crate) fn graph_of(state: &mut impl Representation) -> ConstraintGraph {
    let mut graph = ConstraintGraph::default();
    assert!(state.constraint_graph(&mut graph));
    graph
}

/// Each case with its least half-perimeter and its least area.
pub(crate) fn oracle() -> impl Iterator<Item = (Case, [(Goal, f64); 2])> {
    include_str!("cases.jsonl").lines().map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let blocks = case["blocks"].as_array().unwrap();
        let [positive, negative] = ["gamma_plus", "gamma_minus"].map(|key| {
            let index =
                |name: &Value| blocks.iter().position(|block| block["name"] == *name).unwrap();
            case[key].as_array().unwrap().iter().map(index).collect::<Vec<_>>()
        });
        let range = |block: &Value| {
            let number = |key: &str| block[key].as_f64().unwrap();
            let Some(area) = block["area"].as_f64() else {
                let width = number("width");
                return WidthRange { area: width * number("height"), min: width, max: width };
            };
            let [min, max] = ["min_aspect", "max_aspect"].map(|key| (area * number(key)).sqrt());
            WidthRange { area, min, max }
        };
        let graph = graph_of(&mut SequencePair::new(&positive, &negative));
        let optima = [(Goal::Perimeter, "min_half_perimeter"), (Goal::Area, "min_area")]
            .map(|(goal, key)| (goal, case[key].as_f64().unwrap()));
        (Case { graph, blocks: blocks.iter().map(range).collect() }, optima)
    })
}

/// Blocks of which about a third are hard, with lengths near `unit` and areas that span `spread`.
pub(crate) fn random_blocks(
    rng: &mut Rng,
    count: usize,
    unit: f64,
    spread: f64,
) -> Vec<WidthRange> {
    let mut block = |_| {
        let area = unit * unit * spread.powf(rng.unit());
        let min = area.sqrt() * (0.3 + rng.unit());
        WidthRange { area, min, max: min * (6.0 * rng.unit() - 1.0).max(1.0) }
    };
    (0..count).map(&mut block).collect()
}

/// The state that `moves` random moves make of a square grid.
pub(crate) fn walk<R: Representation>(rng: &mut Rng, count: usize, moves: usize) -> R {
    let blocks: Vec<usize> = (0..count).collect();
    let rows: Vec<_> = blocks.chunks(count.isqrt()).map(<[usize]>::to_vec).collect();
    let mut state = R::from_rows(&rows, &Blocks::new(vec![[1, 1]; count]));
    for _ in 0..if count > 1 { moves } else { 0 } {
        state.perturb(rng);
        state.accept();
    }
    state
}

/// Sequence pairs and LCGs, whose graphs have dummies, at lengths from 1e-6 to 1e6.
pub(crate) fn random(count: usize) -> impl Iterator<Item = (Case, [Goal; 3])> {
    let mut rng = Rng::new(7);
    (0..count).map(move |round| {
        let (count, unit) = (1 + round * 7 % 30, [1e-6, 1.0, 1e6][round % 3]);
        let graph = match round % 2 {
            0 => graph_of(&mut walk::<Lcg>(&mut rng, count, round % 5 * count)),
            _ => graph_of(&mut walk::<SequencePair>(&mut rng, count, round % 5 * count)),
        };
        let blocks = random_blocks(&mut rng, count, unit, [10.0, 1e3, 1e7][round / 3 % 3]);
        let outline = [unit * 10.0, unit * 10.0 * 8f64.powf(2.0 * rng.unit() - 1.0)];
        (Case { graph, blocks }, [Goal::Perimeter, Goal::Area, Goal::Outline(outline)])
    })
}
