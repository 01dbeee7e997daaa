//! What a solver can take, and its refusal of the rest.

use super::Job;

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
    /// [`Job::settings`]. A solver that does not read them is not refused: its user is warned.
    pub settings: bool,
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
            settings: false,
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

impl Support {
    /// What `job` needs and this lacks, if anything.
    pub(crate) fn lack(&self, job: &Job<'_>) -> Option<String> {
        let instance = job.problem.instance();
        let objective = job.problem.objective();
        if instance.has_polygons() && !self.polygons {
            Some("rectilinear blocks".to_owned())
        } else if instance.has_soft_blocks() && !self.soft {
            Some("soft blocks".to_owned())
        } else if objective.has_wirelength() && !self.wirelength {
            Some(format!("objective `{objective}`"))
        } else if job.start.is_some() && !self.start {
            Some("a placement to start from".to_owned())
        } else if instance.circuit().blocks.len() > self.max_blocks {
            Some(format!("more than {} blocks", self.max_blocks))
        } else {
            None
        }
    }
}
