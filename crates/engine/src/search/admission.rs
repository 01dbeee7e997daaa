//! Comparing what a job needs with what a solver supports and the parameters that it declares.

use super::{Job, Solver};

impl Job<'_> {
    /// What this job needs and `solver` lacks, if anything.
    pub(crate) fn unmet_by(&self, solver: &dyn Solver) -> Option<String> {
        let (instance, objective) = (self.problem.instance(), self.problem.objective());
        let support = solver.support();
        if instance.has_polygons() && !support.polygons {
            Some("rectilinear blocks".to_owned())
        } else if instance.has_soft_blocks() && !support.soft {
            Some("soft blocks".to_owned())
        } else if instance.circuit().is_constrained() && !support.constraints {
            Some("constraints".to_owned())
        } else if !(if objective.has_wirelength() { support.wirelength } else { support.geometry })
        {
            Some(format!("objective `{objective}`"))
        } else if self.start.is_some() && !support.start {
            Some("a placement to start from".to_owned())
        } else if self.sizer.is_some() && !support.sizer {
            Some("a sizer".to_owned())
        } else if instance.circuit().blocks.len() > support.max_blocks {
            Some(format!("more than {} blocks", support.max_blocks))
        } else {
            self.settings.iter().find_map(|(name, value)| {
                Some(format!("`{name}={value}`: {}", self.objection(solver, name)?))
            })
        }
    }

    /// Why `solver` refuses what this job gives the parameter `name`: it has no such parameter,
    /// the value is invalid, or the value would change nothing. None if it takes the value.
    pub fn objection(&self, solver: &dyn Solver, name: &str) -> Option<String> {
        let (_, value) = self.settings.iter().find(|&(given, _)| given == name)?;
        let Some(parameter) = solver.parameters().iter().find(|known| known.name == name) else {
            return Some("it has no such parameter".to_owned());
        };
        match parameter.parse(value) {
            Err(cause) => Some(cause),
            Ok(value) if value == parameter.default => None,
            Ok(_) => {
                Some(format!("it would have no effect, as {}", solver.ignores(parameter, self)?))
            }
        }
    }
}
