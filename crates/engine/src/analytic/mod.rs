//! The analytical solver, which searches positions instead of topologies.
//!
//! A packing moves thousands of blocks when one changes, and always pushes them into a corner. Here
//! every block has its own coordinates, and overlap is allowed until the end, so all work is local.
//! There are four stages: [`global`] placement, annealing with [`overlap`], [`contacts`] that press
//! the overlap out, and an exact step to [`legalise`] the result. [`search`] runs them in order.
//! With constraints, blocks are held to their [`limits`] throughout, and the last step is [`exact`].

mod cells;
mod constrain;
mod contacts;
mod effort;
mod exact;
mod frame;
mod gaps;
mod global;
mod gradient;
mod groups;
mod legalise;
mod limits;
mod load;
mod model;
mod overlap;
mod rounds;
mod search;
mod spot;
mod swelling;
mod ties;
mod walls;

use self::effort::Effort;
pub(crate) use self::effort::moves_in;
use self::model::Model;
use self::search::Search;
use crate::cost::Rules;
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

/// The search ends at this share of the budget, or at the second if nothing fits by then. That
/// leaves time for another solver to mend the floorplan.
const END: f64 = 0.99;
const GIVING_UP: f64 = 0.85;
/// Mending takes at least so many seconds for each block, so a large circuit may give up sooner.
const FALLBACK_SECONDS: f64 = 8e-5;
/// Without an outline, constraints may need more room than usual. The frame's area is multiplied by
/// each of these in turn, until a floorplan is legal or the share of the budget beside it is spent.
const SLACKS: [(f64, f64); 3] = [(1.0, 0.4), (1.15, 0.65), (1.5, GIVING_UP)];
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
        Support {
            soft: true,
            wirelength: true,
            geometry: false,
            start: true,
            constraints: true,
            ..Support::default()
        }
    }

    fn parameters(&self) -> &[Parameter] {
        &[GLOBAL, ANNEALING, CONTACTS, REDISTRIBUTION]
    }

    fn ignores(&self, parameter: &Parameter, job: &Job<'_>) -> Option<&str> {
        let blocks = job.problem.instance().circuit().blocks.len();
        match *parameter {
            GLOBAL if job.start.is_some() => Some("a placement to start from is given"),
            REDISTRIBUTION if blocks > MOST_SLID => Some("so large a circuit gets none"),
            _ => None,
        }
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let instance = job.problem.instance();
        if instance.circuit().blocks.is_empty() {
            return Solution::default();
        }
        let watch = Watch::new(observer, job.budget);
        let rules = instance.circuit().is_constrained().then(|| Rules::new(instance));
        let may_grow = rules.is_some() && instance.outline().is_none();
        let (mut effort, mut best, mut starts) = (Effort::new(&watch), None, 0);
        let swelling = swelling::swelling(job);
        let blocks = instance.circuit().blocks.len() as f64;
        let latest =
            (1.0 - FALLBACK_SECONDS * blocks / watch.total_seconds()).clamp(0.5, GIVING_UP);
        for &(slack, give_up) in if may_grow { &SLACKS[..] } else { &[(1.0, GIVING_UP)] } {
            let frame = match &rules {
                Some(rules) => frame::constrained(instance, rules, slack, swelling),
                None => frame::frame(instance, swelling),
            };
            let model = Model::new(job, frame, swelling);
            let mut search = Search::new(job, &model, frame, effort);
            (search.best, search.starts) = (best, starts);
            if rules.is_some() {
                search.run_rounds(END, give_up.min(latest))
            } else {
                search.run(END, give_up.min(latest))
            }
            (effort, best, starts) = (search.effort, search.best, search.starts);
            if effort.best_cost.is_some() || effort.spent() >= latest {
                break;
            }
        }
        let floorplan = best.map(|(_, floorplan)| floorplan).unwrap_or_default();
        let ask = || watch.is_past(1.02);
        let slide = job.settings.is_on(&REDISTRIBUTION) && floorplan.blocks.len() <= MOST_SLID;
        let steps = Steps { reshape: false, slide };
        let floorplan = whitespace::shorten(job.problem, floorplan, steps, &Stop::new(&ask));
        let counters = vec![("starts", starts as f64)];
        Solution { floorplan, moves: effort.moves(), counters, sizing_seconds: None }
    }
}
