//! The flags that say what is minimised.

use floorlab_engine::circuit::Instance;
use floorlab_engine::cost::{Objective, Problem, Weights};

use crate::experiment::has_two_terms;
use crate::system::error::{Error, Result};
use crate::system::number;

#[derive(clap::Args)]
pub(super) struct CostFlags {
    /// See `floorlab list objectives` [default: area without nets, wirelength in an outline, else
    /// area+wirelength]
    #[arg(long, value_name = "NAME")]
    objective: Option<Objective>,
    /// The weights of an objective's two terms [default: 1:1]
    #[arg(long, value_name = "GEOMETRY:WIRELENGTH", value_parser = weights)]
    weights: Option<Weights>,
}

fn weights(text: &str) -> std::result::Result<Weights, &'static str> {
    let pair = number::pair(text);
    pair.map(|[geometry, wirelength]| Weights::new(geometry, wirelength))
        .ok_or("expected two weights, such as 1:2")
}

impl CostFlags {
    /// The problem on `instance`, which the user calls `benchmark`.
    pub(super) fn problem(&self, instance: Instance, benchmark: &str) -> Result<Problem> {
        let objective = self.objective.unwrap_or_else(|| Objective::default_for(&instance));
        if self.weights.is_some() && !has_two_terms(objective) {
            tracing::warn!("--weights has no effect, since {objective} has one term");
        }
        Problem::new(instance, objective, self.weights.unwrap_or_default())
            .map_err(|cause| Error::input(format!("{benchmark}: {cause}")))
    }
}
