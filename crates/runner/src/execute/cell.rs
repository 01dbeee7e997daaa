//! Runs one cell of an experiment: it sets up the problem, calls the solver or the outside program,
//! and fills in the record. Any failure, even a panic, becomes the record's status, so one bad run
//! never stops the others.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use floorlab_engine::check::{Contest, Fault, Verdict, hindrance};
use floorlab_engine::circuit::{Circuit, Floorplan, Instance, Readable};
use floorlab_engine::cost::{Problem, Vectors, Weights};
use floorlab_engine::format::pl;
use floorlab_engine::search::{Budget, Registry};
use floorlab_engine::solve::Request;

use super::setback::Setback;
use super::trace::Trace;
use super::{finish, outside};
use crate::catalog::{OVER_OPTIMUM, Scores, over_optimum};
use crate::store::{Record, Status, TracePoint};
use crate::system::error::{Error, Result};
use crate::system::interrupt;
use crate::system::stopwatch::Stopwatch;

/// What runs cells.
#[derive(Clone, Copy)]
pub(crate) struct Runner<'a> {
    pub(crate) registry: &'a Registry,
    pub(crate) vectors: Vectors,
    /// The folder that the names of logs start at.
    pub(crate) logs: &'a Path,
}

impl Runner<'_> {
    /// Fills in the result of `record`, and gives the text of the placement if that is legal.
    /// After an interrupt the run has been cut short, and must not be kept.
    pub(crate) fn run(
        self,
        record: &mut Record,
        circuit: &Circuit,
        contest: Option<&Contest>,
    ) -> Option<String> {
        let (stopwatch, mut refused) = (Stopwatch::start(), None);
        let caught = catch_unwind(AssertUnwindSafe(|| {
            self.try_run(record, circuit, stopwatch, &mut refused)
        }));
        let outcome = caught.unwrap_or_else(|panic| {
            record.cpu_s = stopwatch.seconds();
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Setback(Status::Failed, format!("panic: {text}")))
        });
        let scores = Scores::new(circuit, contest, outcome.as_ref().ok().or(refused.as_ref()));
        record.counters.extend(scores.counters());
        match outcome {
            Ok(floorplan) => {
                record.status = Status::Ok;
                record.judge_time(record.setup.budget.grace);
                Some(pl::write(circuit, &floorplan))
            }
            Err(Setback(status, mut reason)) => {
                reason.extend(scores.disagreement(false).map(|remark| format!("; {remark}")));
                let one_line = reason.split_whitespace().collect::<Vec<_>>().join(" ");
                (record.status, record.reason) = (status, Some(one_line));
                None
            }
        }
    }

    /// A floorplan that the check refuses is left in `refused`, since a contest may still score it.
    fn try_run(
        self,
        record: &mut Record,
        circuit: &Circuit,
        stopwatch: Stopwatch,
        refused: &mut Option<Floorplan>,
    ) -> std::result::Result<Floorplan, Setback> {
        let setup = record.setup.clone();
        let instance = setup.conventions.apply(circuit.clone())?;
        let objective = setup.objective.parse().map_err(Error::input)?;
        let weights = Weights::new(setup.weights[0], setup.weights[1]);
        let problem = Problem::new(instance, objective, weights).map_err(|cause| {
            let status = if cause.is_infeasible() { Status::Infeasible } else { Status::Failed };
            Setback(status, cause.to_string())
        })?;
        if let (Some(pacer), None) = (&setup.budget.matched, setup.budget.seconds) {
            return Err(Setback(
                Status::Failed,
                format!("`{pacer}` failed, so has no time to match"),
            ));
        }
        let mut trace = Trace::default();
        let (floorplan, verdict) = match &setup.program {
            Some(program) => outside::run(program, record, &problem, self.logs, &mut trace)?,
            None => self.search(record, &problem, stopwatch, &mut trace)?,
        };
        refuse_faults(problem.instance(), &floorplan, &verdict.faults, setup.program.is_some())
            .inspect_err(|_| *refused = Some(floorplan.clone()))?;
        let (floorplan, verdict) =
            finish::apply(record, self.registry, &problem, (floorplan, verdict));
        let cost = problem.cost(&verdict.metrics);
        if !cost.is_finite() {
            return Err(Setback(Status::Illegal, format!("the cost is {cost}")));
        }
        let last = TracePoint { moves: record.moves.unwrap_or(0), cpu_s: record.cpu_s, cost };
        (record.metrics, record.cost) = (Some(verdict.metrics.into()), Some(cost));
        let ratio = over_optimum(&record.benchmark, problem.instance(), verdict.metrics.hpwl);
        record.counters.extend(ratio.map(|ratio| (OVER_OPTIMUM.to_owned(), ratio)));
        record.trace = trace.finish(last);
        Ok(floorplan)
    }

    fn search(
        self,
        record: &mut Record,
        problem: &Problem,
        stopwatch: Stopwatch,
        trace: &mut Trace,
    ) -> std::result::Result<(Floorplan, Verdict), Setback> {
        let request = self.request(record, problem)?;
        let plan = request.plan(self.registry).map_err(Error::input)?;
        let limit = record.setup.budget.timeout.unwrap_or(f64::INFINITY);
        let done = plan.run(&mut stopwatch.observer(|progress, cpu_s| {
            if let Some(cost) = progress.best_cost {
                trace.observe(TracePoint { moves: progress.moves, cpu_s, cost });
            }
            match cpu_s > limit || interrupt::requested() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        }));
        let solution = done.solution;
        (record.moves, record.cpu_s) = (Some(solution.moves), done.cpu_seconds);
        record.sizing_s = solution.sizing_seconds.filter(|seconds| seconds.is_finite());
        // JSON cannot hold infinity or NaN.
        let counters = solution.counters.into_iter().filter(|(_, value)| value.is_finite());
        record.counters = counters.map(|(name, value)| (name.to_owned(), value)).collect();
        if done.cpu_seconds > limit {
            return Err(Setback(
                Status::Timeout,
                format!("passed its limit of {} CPU s", Readable(limit)),
            ));
        }
        Ok((solution.floorplan, done.verdict))
    }

    fn request(self, Record { setup, seed, .. }: &Record, problem: &Problem) -> Result<Request> {
        let budget =
            setup.budget.moves.map(Budget::Moves).or(setup.budget.seconds.map(Budget::Seconds));
        let mut request = Request::new(problem.clone());
        request.budget = Some(budget.ok_or_else(|| Error::input("the run has no budget"))?);
        (request.seed, request.vectors) = (*seed, self.vectors);
        request.solver = Some(setup.representation.clone());
        request.sizer = Some(setup.sizer.clone());
        // A stored row may list parameters that had no effect on it, and must still run again.
        for (name, value) in &setup.annealer {
            self.registry.parameter(name).map_err(Error::input)?;
            request.preferences.set(name, value);
        }
        Ok(request)
    }
}

/// A search of ours that ends with a broken constraint has found no fit. An outside program gave
/// that floorplan as its answer, so there it is illegal.
fn refuse_faults(
    instance: &Instance,
    floorplan: &Floorplan,
    faults: &[Fault],
    is_outside: bool,
) -> std::result::Result<(), Setback> {
    let (blocks, is_pre_placed) = (&instance.circuit().blocks, instance.circuit().pre_placed());
    let is_fixed = |name: &String| {
        blocks.iter().zip(&is_pre_placed).any(|(block, &is_fixed)| is_fixed && block.name == *name)
    };
    let is_miss = |fault: &&Fault| match fault {
        // A block that lies on a pre-placed one has missed that constraint.
        Fault::Overlap(a, b) => !is_outside && (is_fixed(a) || is_fixed(b)),
        _ => fault.is_misfit() || (fault.breach().is_some() && !is_outside),
    };
    let (status, cause) = match (faults.iter().find(|fault| !is_miss(fault)), faults.first()) {
        (Some(fault), _) => (Status::Illegal, fault.to_string()),
        (None, Some(fault)) => (Status::NoFit, format!("found no floorplan that fits: {fault}")),
        (None, None) => return Ok(()),
    };
    let hindrance = hindrance(instance, floorplan, faults).filter(|_| !is_outside);
    Err(Setback(status, hindrance.map_or(cause.clone(), |it| format!("{cause}. {it}"))))
}
