//! What a solver can take, and its refusal of the rest.

use super::{Job, Solver};

/// What a solver can take, beyond hard rectangles and lists of them. The default is nothing more,
/// in any number. Other crates start from the default and set its fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Support {
    /// Soft blocks.
    pub soft: bool,
    /// Rectilinear blocks.
    pub polygons: bool,
    /// Objectives with a wirelength term.
    pub wirelength: bool,
    /// [`Job::start`].
    pub start: bool,
    /// [`Job::sizer`]. A solver without this shapes soft blocks in its own way.
    pub sizer: bool,
    /// The most blocks.
    pub max_blocks: usize,
}

impl Default for Support {
    fn default() -> Self {
        Self {
            soft: false,
            polygons: false,
            wirelength: false,
            start: false,
            sizer: false,
            max_blocks: usize::MAX,
        }
    }
}

/// Why a solver refuses a job.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` cannot take {what}{}", others(.able))]
#[non_exhaustive]
pub struct Unsupported {
    /// The solver or sizer that refuses.
    pub name: String,
    /// What it cannot take.
    pub what: String,
    /// Those that can, where they are known.
    pub able: Vec<String>,
}

fn others(able: &[String]) -> String {
    if able.is_empty() { String::new() } else { format!("; these can: {}", able.join(", ")) }
}

impl Job<'_> {
    /// What this job needs and `solver` lacks, if anything.
    pub(crate) fn unmet_by(&self, solver: &dyn Solver) -> Option<String> {
        let (instance, objective) = (self.problem.instance(), self.problem.objective());
        let support = solver.support();
        if instance.has_polygons() && !support.polygons {
            Some("rectilinear blocks".to_owned())
        } else if instance.has_soft_blocks() && !support.soft {
            Some("soft blocks".to_owned())
        } else if objective.has_wirelength() && !support.wirelength {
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
