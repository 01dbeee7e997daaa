//! What a solver can take, and its refusal of the rest.

/// What a solver can take, beyond hard rectangles and lists of them. The default is nothing more,
/// in any number. Other crates start from the default and set its fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Support {
    /// Soft blocks.
    pub soft: bool,
    /// Rectilinear blocks.
    pub polygons: bool,
    /// Constraints and wishes of every kind.
    pub constraints: bool,
    /// Objectives with a wirelength term.
    pub wirelength: bool,
    /// Objectives without one. Unlike the rest, this is so by default.
    pub geometry: bool,
    /// [`Job::start`](super::Job::start).
    pub start: bool,
    /// [`Job::sizer`](super::Job::sizer). A solver without this shapes soft blocks in its own way.
    pub sizer: bool,
    /// The most blocks.
    pub max_blocks: usize,
}

impl Default for Support {
    fn default() -> Self {
        Self {
            soft: false,
            polygons: false,
            constraints: false,
            wirelength: false,
            geometry: true,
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
