//! The solvers and sizers that a program offers, by name.
//!
//! The registry also admits jobs: it checks a job against what a solver supports, and if the solver
//! must refuse, it names those that could take the job.

use std::collections::HashSet;

use super::{Job, Parameter, Solver, Unsupported};
use crate::circuit::Instance;
use crate::names::UnknownName;
use crate::sizing::Sizer;

/// The solvers and sizers that a program offers. Adding one under a name that is taken replaces
/// the earlier one.
#[derive(Default)]
pub struct Registry {
    solvers: Vec<Box<dyn Solver>>,
    sizers: Vec<Box<dyn Sizer>>,
}

impl Registry {
    /// Adds a solver.
    pub fn add_solver(&mut self, solver: impl Solver + 'static) -> &mut Self {
        match self.solvers.iter_mut().find(|known| known.name() == solver.name()) {
            Some(known) => *known = Box::new(solver),
            None => self.solvers.push(Box::new(solver)),
        }
        self
    }

    /// Adds a sizer.
    pub fn add_sizer(&mut self, sizer: impl Sizer + 'static) -> &mut Self {
        match self.sizers.iter_mut().find(|known| known.name() == sizer.name()) {
            Some(known) => *known = Box::new(sizer),
            None => self.sizers.push(Box::new(sizer)),
        }
        self
    }

    /// The solvers, in the order that they were added.
    pub fn solvers(&self) -> impl Iterator<Item = &dyn Solver> {
        self.solvers.iter().map(Box::as_ref)
    }

    /// The sizers, in the order that they were added.
    pub fn sizers(&self) -> impl Iterator<Item = &dyn Sizer> {
        self.sizers.iter().map(Box::as_ref)
    }

    /// The solver of this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn solver(&self, name: &str) -> Result<&dyn Solver, UnknownName> {
        (self.solvers().find(|solver| solver.name() == name)).ok_or_else(|| {
            UnknownName::new("representation", name, self.solvers().map(Solver::name))
        })
    }

    /// The sizer of this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn sizer(&self, name: &str) -> Result<&dyn Sizer, UnknownName> {
        (self.sizers().find(|sizer| sizer.name() == name))
            .ok_or_else(|| UnknownName::new("sizer", name, self.sizers().map(|sizer| sizer.name())))
    }

    /// The parameters of all solvers. Where several declare one name, the first stands for all.
    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        let mut seen = HashSet::new();
        self.solvers().flat_map(Solver::parameters).filter(move |it| seen.insert(it.name))
    }

    /// The parameter of this name.
    ///
    /// # Errors
    /// If no solver has one.
    pub fn parameter(&self, name: &str) -> Result<&Parameter, UnknownName> {
        (self.parameters().find(|parameter| parameter.name == name))
            .ok_or_else(|| UnknownName::new("parameter", name, self.parameters().map(|it| it.name)))
    }

    /// The first sizer that can take `instance`; none if it has no soft blocks.
    pub fn default_sizer(&self, instance: &Instance) -> Option<&dyn Sizer> {
        let able = |sizer: &&dyn Sizer| sizer.takes_polygons() || !instance.has_polygons();
        self.sizers().find(able).filter(|_| instance.has_soft_blocks())
    }

    /// Checks that `solver` can run `job`.
    ///
    /// # Errors
    /// If `solver` or the job's sizer cannot take it. The refusal names those that can.
    pub fn admit(&self, solver: &dyn Solver, job: &Job<'_>) -> Result<(), Unsupported> {
        if let Some(what) = job.unmet_by(solver) {
            let able = self.solvers().filter(|&other| job.unmet_by(other).is_none());
            let able = able.map(|other| other.name().to_owned()).collect();
            return Err(Unsupported { name: solver.name().to_owned(), what, able });
        }
        match job.sizer {
            Some(sizer) if job.problem.instance().has_polygons() && !sizer.takes_polygons() => {
                let able = self.sizers().filter(|other| other.takes_polygons());
                Err(Unsupported {
                    name: sizer.name().to_owned(),
                    what: "rectilinear blocks".to_owned(),
                    able: able.map(|other| other.name().to_owned()).collect(),
                })
            }
            _ => Ok(()),
        }
    }
}
