//! A problem: a circuit under its conventions, with an objective. Building one checks that the
//! objective suits the circuit and that the blocks could fit the outline, so solvers need not.

use super::{Objective, Weights};
use crate::check::{DEFAULT_TOLERANCE, Metrics};
use crate::circuit::{Block, Conflict, Instance, Readable, Shape, Size, X, Y};

/// Why a problem cannot be posed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// The objective has a wirelength term, and the circuit has no nets.
    #[error("objective `{0}` needs nets, and the circuit has none; use `area` or `perimeter`")]
    NoNets(Objective),
    /// Wirelength alone was asked for without an outline.
    #[error("objective `wirelength` needs a fixed outline; set `whitespace` or `outline`")]
    NoOutline,
    /// The objective has a wirelength term, and this pad has no position.
    #[error(
        "pad `{0}` has no position, so there is no wirelength; set `pads` to `ignored`, or use objective `area`"
    )]
    UnplacedPad(String),
    /// A weight is not positive and finite.
    #[error("weights must be positive")]
    Weights,
    /// The blocks have more area than the outline.
    #[error("the blocks' area of {} exceeds the outline's {}", Readable(*.block_area), Readable(*.outline))]
    OutlineTooSmall {
        /// The sum of the blocks' areas.
        block_area: f64,
        /// The outline.
        outline: Size,
    },
    /// One block alone cannot be put inside the outline.
    #[error("block `{block}` does not fit the outline of {} in any shape that it may take", Readable(*.outline))]
    BlockTooLarge {
        /// The block's name.
        block: String,
        /// The outline.
        outline: Size,
    },
    /// Constraints contradict each other or the outline.
    #[error(transparent)]
    Conflict(#[from] Conflict),
}

impl ProblemError {
    /// Whether the request is well formed but its outline or its constraints cannot be met.
    pub fn is_infeasible(&self) -> bool {
        matches!(
            self,
            Self::OutlineTooSmall { .. } | Self::BlockTooLarge { .. } | Self::Conflict(_)
        )
    }
}

/// What a solver is asked to do.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    instance: Instance,
    objective: Objective,
    weights: Weights,
}

impl Problem {
    /// The problem of minimising `objective`.
    ///
    /// # Errors
    /// If a weight is not positive, if the instance lacks the nets, pad positions or outline that
    /// the objective needs, or if the blocks plainly cannot fit the outline or keep their
    /// constraints.
    pub fn new(
        instance: Instance,
        objective: Objective,
        weights: Weights,
    ) -> Result<Self, ProblemError> {
        if ![weights.geometry, weights.wirelength].iter().all(|w| *w > 0.0 && w.is_finite()) {
            return Err(ProblemError::Weights);
        }
        if objective.has_wirelength() {
            if instance.circuit().nets.is_empty() {
                return Err(ProblemError::NoNets(objective));
            }
            if let Some(pad) = instance.unplaced_pad() {
                return Err(ProblemError::UnplacedPad(pad.to_owned()));
            }
        }
        match instance.outline() {
            Some(outline) => check_outline(&instance, outline)?,
            None if objective == Objective::Wirelength => return Err(ProblemError::NoOutline),
            None => {}
        }
        instance.conflict().map_or(Ok(()), Err)?;
        Ok(Self { instance, objective, weights })
    }

    /// The circuit under its conventions.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The same, for a caller that is done with the problem.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// What is minimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The weights of the objective's two terms, where it has two.
    pub fn weights(&self) -> Weights {
        self.weights
    }

    /// The cost of a floorplan with these figures. A missing wirelength counts as 0. Missed wishes
    /// count as if they multiplied the area, the perimeter and the wirelength by their
    /// [factor](crate::check::Missed::factor).
    pub fn cost(&self, metrics: &Metrics) -> f64 {
        let cost = self.cost_of([metrics.width, metrics.height], metrics.hpwl.unwrap_or(0.0));
        let (Weights { geometry, wirelength }, factor) = (self.weights, metrics.missed.factor());
        match self.objective {
            Objective::AreaWirelength => cost + (geometry + wirelength) * libm::log(factor),
            _ => cost * factor,
        }
    }

    /// The cost of a floorplan that misses no wish.
    pub(crate) fn cost_of(&self, [width, height]: Size, hpwl: f64) -> f64 {
        let Weights { geometry, wirelength } = self.weights;
        match self.objective {
            Objective::Area => width * height,
            Objective::Perimeter => width + height,
            Objective::PerimeterWirelength => {
                let nets = self.instance.circuit().nets.len() as f64;
                geometry * (width + height) + wirelength * hpwl / nets
            }
            Objective::AreaWirelength => {
                // Nets that never leave a block have no length; the cost must stay finite.
                let ln = |value: f64| libm::log(value.max(f64::MIN_POSITIVE));
                geometry * ln(width * height) + wirelength * ln(hpwl)
            }
            Objective::Wirelength => hpwl,
        }
    }
}

fn check_outline(instance: &Instance, outline: Size) -> Result<(), ProblemError> {
    let block_area = instance.circuit().block_area();
    let room = outline.map(|side| side + DEFAULT_TOLERANCE * block_area.sqrt());
    if block_area > room[X] * room[Y] {
        return Err(ProblemError::OutlineTooSmall { block_area, outline });
    }
    let fits = |block: &Block| {
        fits_upright(&block.shape, room)
            || (block.turnable && fits_upright(&block.shape, [room[Y], room[X]]))
    };
    // A pre-placed block may be turned though no other may, so it is left to the test for conflicts.
    let mut blocks = instance.circuit().blocks.iter().zip(instance.circuit().pre_placed());
    match blocks.find(|&(block, is_pre_placed)| !is_pre_placed && !fits(block)) {
        Some((block, _)) => Err(ProblemError::BlockTooLarge { block: block.name.clone(), outline }),
        None => Ok(()),
    }
}

fn fits_upright(shape: &Shape, room: Size) -> bool {
    if let Shape::Soft { area, aspect } = *shape {
        let [least, greatest] = aspect.widths(area);
        return least.max(area / room[Y]) <= greatest.min(room[X]);
    }
    shape.extreme_sizes().iter().any(|size| size[X] <= room[X] && size[Y] <= room[Y])
}
