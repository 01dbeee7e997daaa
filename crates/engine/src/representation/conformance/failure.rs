//! What the suite reports.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::case::{Case, Step};
use crate::representation::Representation;

/// What a representation must do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// No method panics.
    NoPanic,
    /// A packing places every block without overlap, and its chip is their bounding box.
    Legal,
    /// A chosen footprint is one of the block's.
    Footprints,
    /// Packing stops early only if the chip exceeds the bound.
    Bound,
    /// Undoing restores the accepted state and its packing exactly.
    Undo,
    /// The same seed gives the same states and packings, whatever else was called meanwhile.
    Repeatable,
    /// An exchange lets two blocks change places, and does nothing else.
    Exchange,
    /// A move that reports that it did nothing did nothing.
    Perturb,
    /// The constraint graph relates every two blocks, and the packing satisfies it.
    Graph,
    /// A state made from a packing moves no block up or right, and is offered as declared.
    FromPacking,
    /// Counters are finite.
    Counters,
    /// On a tiny circuit the moves lead from every state to every other, and change the shape.
    Connected,
    /// On a tiny circuit the annealer finds the least area of all states.
    Optimum,
    /// Moving, packing and undoing allocate nothing once the search is under way.
    Allocation,
    /// A long anneal does not end worse than one a tenth or a hundredth as long. The usual cause
    /// of a failure is a [`Drift`](super::Drift), which the report then states.
    Budget,
}

/// A broken rule, and how.
#[derive(Debug, Clone)]
pub(crate) struct Fault {
    pub(crate) rule: Rule,
    pub(crate) detail: String,
}

impl Fault {
    /// Runs `check`, turning a panic into a fault.
    pub(super) fn catch(check: impl FnOnce() -> Result<(), Self>) -> Result<(), Self> {
        catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Self { rule: Rule::NoPanic, detail: format!("it panicked: {text}") })
        })
    }
}

/// Returns a [`Fault`] against the rule unless the condition holds.
macro_rules! require {
    ($rule:ident, $condition:expr, $($detail:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            let rule = $crate::representation::conformance::Rule::$rule;
            return Err(Fault { rule, detail: format!($($detail)+) });
        }
    }};
}
pub(crate) use require;

/// A broken rule with all that it takes to see it again. Print it.
#[derive(Debug, Clone, thiserror::Error)]
pub struct Failure {
    name: &'static str,
    case: Case,
    steps: Vec<Step>,
    fault: Fault,
}

impl Failure {
    pub(super) fn new<R: Representation>(case: Case, steps: Vec<Step>, fault: Fault) -> Box<Self> {
        Box::new(Self { name: R::NAME, case, steps, fault })
    }

    /// The rule that is broken.
    pub fn rule(&self) -> Rule {
        self.fault.rule
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { rule, detail } = &self.fault;
        writeln!(f, "`{}` breaks the rule {rule:?}: {detail}", self.name)?;
        if *rule == Rule::Budget {
            return Ok(());
        }
        write!(f, "{}", self.case)?;
        (1..).zip(&self.steps).try_for_each(|(number, step)| write!(f, "\nmove {number}: {step}"))
    }
}
