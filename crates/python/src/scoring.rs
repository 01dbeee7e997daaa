//! Scores many placements of one circuit. Python hands them over in parts, so these calls are short
//! and need no thread of their own.

use std::time::Instant;

use floorlab::door::{self, Error};
use floorlab::engine::check::{DEFAULT_TOLERANCE, check};
use floorlab::engine::circuit::{Floorplan, Orientation};
use floorlab::engine::cost::{Problem, Wirelengths};
use floorlab::engine::search::{Budget, Registry, Unobserved};
use floorlab::engine::solve::Request;
use pyo3::prelude::*;

use crate::circuit::Subject;
use crate::floorplans::{Arrays, boxes};
use crate::work::{done, guarded, keywords, raised};

/// A circuit under its conventions and its objective.
#[pyclass(frozen, module = "floorlab._native")]
pub(crate) struct Scorer {
    problem: Problem,
    wirelengths: Option<Wirelengths>,
}

#[pymethods]
impl Scorer {
    #[new]
    fn new(py: Python<'_>, subject: &Subject, flags: &str) -> PyResult<Self> {
        let (subject, flags) = (subject.0.clone(), keywords(flags)?);
        done(py, move |_| {
            let problem = door::problem(&subject, &flags)?;
            Ok(Self {
                wirelengths: Wirelengths::new(problem.instance(), door::vectors()?),
                problem,
            })
        })
    }

    fn wirelengths(&self, py: Python<'_>, placements: Arrays) -> PyResult<Vec<f64>> {
        let (numbers, mut orientations) = placements.copied(py)?;
        let work = || {
            let Some(wirelengths) = &self.wirelengths else {
                let pad = self.problem.instance().unplaced_pad().unwrap_or_default();
                let cause = format!("pad `{pad}` has no position; set `pads` to `ignored`");
                return Err(Error::Input(cause));
            };
            if orientations.is_empty() && wirelengths.has_offsets() {
                let placed = self.floorplans(&numbers, &[]).flat_map(|floorplan| floorplan.blocks);
                orientations = placed.map(|placed| placed.orientation).collect();
            }
            Ok(wirelengths.of(numbers.as_chunks().0, &orientations))
        };
        py.detach(|| guarded(work)).map_err(raised)
    }

    /// For each placement: 1 if it is legal, its width, height, area, deadspace, HPWL and cost.
    fn figures(
        &self,
        py: Python<'_>,
        placements: Arrays,
        tolerance: Option<f64>,
    ) -> PyResult<Vec<[f64; 7]>> {
        let (numbers, orientations) = placements.copied(py)?;
        let row = |floorplan: Floorplan| {
            // The check would leave such a block out, and the rest would seem to be a good placement.
            let mut numbers = floorplan.blocks.iter().flat_map(|it| [it.corner, it.size]).flatten();
            if !numbers.all(f64::is_finite) {
                return std::array::from_fn(|at| if at == 0 { 0.0 } else { f64::NAN });
            }
            let tolerance = tolerance.unwrap_or(DEFAULT_TOLERANCE);
            let verdict = check(self.problem.instance(), &floorplan, tolerance);
            let (legal, it) = (f64::from(u8::from(verdict.is_legal())), &verdict.metrics);
            let hpwl = it.hpwl.unwrap_or(f64::NAN);
            [legal, it.width, it.height, it.area, it.deadspace_pct, hpwl, self.problem.cost(it)]
        };
        let work = || Ok(self.floorplans(&numbers, &orientations).map(row).collect());
        py.detach(|| guarded(work)).map_err(raised)
    }

    /// The seconds and the cost of a search through the engine alone, which the benchmark holds
    /// `solve` against.
    fn time_search(&self, solver: String, moves: u64) -> PyResult<(f64, f64)> {
        let (registry, mut request) = (Registry::builtin(), Request::new(self.problem.clone()));
        (request.solver, request.budget) = (Some(solver), Some(Budget::Moves(moves)));
        let started = Instant::now();
        let plan = request.plan(&registry).map_err(|it| raised(Error::Input(it.to_string())))?;
        let cost = plan.run(&mut Unobserved).cost;
        Ok((started.elapsed().as_secs_f64(), cost))
    }
}

impl Scorer {
    fn floorplans(
        &self,
        numbers: &[f64],
        orientations: &[Orientation],
    ) -> impl Iterator<Item = Floorplan> {
        let instance = self.problem.instance();
        let count = instance.circuit().blocks.len();
        let mut turns = orientations.chunks(count);
        let each = numbers.as_chunks().0.chunks(count);
        each.map(move |rows| boxes(rows, turns.next().unwrap_or_default()).on(instance))
    }
}
