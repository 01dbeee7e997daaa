//! The analytical solver, which searches positions instead of topologies.
//!
//! A packing moves thousands of blocks when one changes, and always pushes them into a corner. Here
//! every block has its own coordinates, and overlap is allowed until the end, so all work is local.
//! There are four stages: [`global`] placement, annealing with [`overlap`], [`contacts`] that press
//! the overlap out, and an exact step to [`legalise`] the result. [`search`] runs them in order.

mod cells;
mod contacts;
mod effort;
mod gaps;
mod global;
mod gradient;
mod legalise;
mod model;
mod overlap;
mod search;
mod spot;

use self::effort::Effort;
use self::model::Model;
use self::search::Search;
use crate::circuit::{AXES, Block, Instance, Shape, Size, X, Y};
use crate::cost::pad_positions;
use crate::search::Kind::Switch;
use crate::search::{Job, Observer, Parameter, REDISTRIBUTION, Solution, Solver, Support, Watch};
use crate::stop::Stop;
use crate::whitespace::{self, Steps};

const GLOBAL: Parameter = Parameter::new(
    "global-placement",
    Switch,
    "on",
    "Analytic: spread the blocks as electric charges first, rather than at random",
);
const ANNEALING: Parameter = Parameter::new(
    "overlap-annealing",
    Switch,
    "on",
    "Analytic: anneal positions and shapes, with overlap allowed",
);
const CONTACTS: Parameter = Parameter::new(
    "contact-forces",
    Switch,
    "on",
    "Analytic: press the overlap out by forces, before the exact step removes the rest",
);

/// Without an outline, the blocks get this much whitespace if all are soft, and if none is.
const WHITESPACE: [f64; 2] = [0.015, 0.09];
/// An outline is cut down to so many times the blocks' area, as far as the pads allow.
const ROOMY: f64 = 2.5;
/// The search ends at this share of the budget, or at the second if nothing fits by then. That
/// leaves time for another solver to mend the floorplan.
const END: f64 = 0.99;
const GIVING_UP: f64 = 0.85;
/// Contact forces leave the exact redistribution little to gain, and with more blocks it is slow.
const MOST_SLID: usize = 400;

pub(crate) struct Analytic;

impl Solver for Analytic {
    fn name(&self) -> &str {
        "analytic"
    }

    fn description(&self) -> &str {
        "Global placement, annealing with overlap and legalisation, for short wires in large circuits"
    }

    fn support(&self) -> Support {
        Support { soft: true, wirelength: true, geometry: false, start: true, ..Support::default() }
    }

    fn parameters(&self) -> &[Parameter] {
        &[GLOBAL, ANNEALING, CONTACTS, REDISTRIBUTION]
    }

    fn ignores(&self, parameter: &Parameter, job: &Job<'_>) -> Option<&str> {
        (*parameter == GLOBAL && job.start.is_some())
            .then_some("a placement to start from is given")
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let instance = job.problem.instance();
        if instance.circuit().blocks.is_empty() {
            return Solution::default();
        }
        let (watch, frame) = (Watch::new(observer, job.budget), frame(instance));
        let model = Model::new(job, frame);
        let mut search = Search::new(job, &model, frame, Effort::new(&watch));
        search.run(END, GIVING_UP);
        let floorplan = search.best.map(|(_, floorplan)| floorplan).unwrap_or_default();
        let ask = || watch.is_past(1.02);
        let slide = job.settings.is_on(&REDISTRIBUTION) && model.bodies.len() <= MOST_SLID;
        let floorplan = whitespace::shorten(
            job.problem,
            floorplan,
            Steps { reshape: false, slide },
            &Stop::new(&ask),
        );
        let counters = vec![("starts", search.starts as f64)];
        Solution { floorplan, moves: search.effort.moves(), counters, sizing_seconds: None }
    }
}

/// The rectangle at the origin to place the blocks in.
fn frame(instance: &Instance) -> Size {
    let (blocks, area) = (&instance.circuit().blocks, instance.circuit().block_area());
    // The least room that each block needs: one that may turn lies flat, and a soft one is squarest.
    let need = |block: &Block| {
        let sizes = match block.shape {
            Shape::Soft { area, aspect } => {
                let [least, most] = aspect.widths(area);
                let width = area.sqrt().clamp(least, most);
                vec![[width, area / width]]
            }
            _ => block.shape.extreme_sizes(),
        };
        let [a, b] = sizes
            .into_iter()
            .min_by(|a, b| (a[X] + a[Y]).total_cmp(&(b[X] + b[Y])))
            .unwrap_or_default();
        if block.turnable { [a.max(b), a.min(b)] } else { [a, b] }
    };
    let least = blocks
        .iter()
        .map(need)
        .fold([0.0; 2], |most: Size, it| AXES.map(|axis| most[axis].max(it[axis])));
    let longest = least[X].max(least[Y]);
    let Some(outline) = instance.outline() else {
        let soft = blocks.iter().filter(|block| matches!(block.shape, Shape::Soft { .. })).count();
        let hard = 1.0 - soft as f64 / blocks.len() as f64;
        let area = area * (1.0 + WHITESPACE[0] + (WHITESPACE[1] - WHITESPACE[0]) * hard);
        let width = area.sqrt().min(area / least[Y]).max(least[X]);
        return [width, (area / width).max(least[Y])];
    };
    // Beyond the pads, room is of no use to the wires, and would only make the grids coarse.
    let pads = pad_positions(instance, outline);
    AXES.map(|axis| {
        let reach = pads.iter().flatten().map(|pad| pad[axis]).fold(0.0, f64::max);
        let roomy =
            (ROOMY * area / outline[1 - axis].min((ROOMY * area).sqrt())).max(2.0 * longest);
        outline[axis].min(roomy.max(reach + area.sqrt()))
    })
}
