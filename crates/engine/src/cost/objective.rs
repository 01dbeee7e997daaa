//! The objectives that a search can minimise, and the weights of their terms.

use crate::circuit::Instance;
use crate::names::named_enum;

named_enum! {
    /// A cost function.
    #[non_exhaustive]
    pub Objective, "objective" {
        /// Width times height.
        Area = "area",
        /// Width plus height.
        Perimeter = "perimeter",
        /// Width plus height plus the mean HPWL per net.
        PerimeterWirelength = "perimeter+wirelength",
        /// ln area + ln HPWL. It needs no normalising run, so costs compare across programs.
        AreaWirelength = "area+wirelength",
        /// HPWL, inside a fixed outline.
        Wirelength = "wirelength",
    }
}

impl Objective {
    /// The objective for a user who names none.
    pub fn default_for(instance: &Instance) -> Self {
        match (instance.circuit().nets.is_empty(), instance.outline()) {
            (true, _) => Self::Area,
            (false, Some(_)) => Self::Wirelength,
            (false, None) => Self::AreaWirelength,
        }
    }

    /// Whether the cost depends on the nets.
    pub fn has_wirelength(self) -> bool {
        !matches!(self, Self::Area | Self::Perimeter)
    }

    /// The cost in a few words.
    pub fn description(self) -> &'static str {
        match self {
            Self::Area => "width x height",
            Self::Perimeter => "width + height",
            Self::PerimeterWirelength => "width + height + mean HPWL per net",
            Self::AreaWirelength => "ln area + ln HPWL",
            Self::Wirelength => "HPWL, inside a fixed outline",
        }
    }
}

/// What the two terms of `area+wirelength` and `perimeter+wirelength` are multiplied by.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Weights {
    /// The weight of the area or the perimeter.
    pub geometry: f64,
    /// The weight of the wirelength.
    pub wirelength: f64,
}

impl Weights {
    /// These weights. [`Problem::new`](super::Problem::new) refuses any that is not positive.
    pub fn new(geometry: f64, wirelength: f64) -> Self {
        Self { geometry, wirelength }
    }
}

impl Default for Weights {
    fn default() -> Self {
        Self { geometry: 1.0, wirelength: 1.0 }
    }
}
