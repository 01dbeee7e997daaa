//! The resolved settings of a run: nothing is left to a default.

use std::collections::BTreeMap;
use std::path::PathBuf;

use floorlab_engine::circuit::{self, AspectRange, Circuit, Instance, OutlineRule};
use serde::{Deserialize, Serialize};

use crate::system::error::{Error, Result};

/// The name of the sizer that is no sizer.
pub(crate) const NO_SIZER: &str = "none";

/// With a circuit and a seed, all that decides a run.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    /// A solver of the registry, or the name of an outside program.
    pub(crate) representation: String,
    /// [`NO_SIZER`] if none ran.
    pub(crate) sizer: String,
    pub(crate) objective: String,
    /// Of the area or perimeter, and of the wirelength.
    pub(crate) weights: [f64; 2],
    pub(crate) conventions: Conventions,
    pub(crate) budget: Budget,
    /// Every parameter of the annealer; empty for an outside program.
    pub(crate) annealer: BTreeMap<String, String>,
    pub(crate) program: Option<Program>,
}

/// How long a run may search. An outside program that stops by its own rule has neither.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Budget {
    pub(crate) moves: Option<u64>,
    pub(crate) seconds: Option<f64>,
    /// The column whose CPU time, on the same circuit and seed, gave `seconds`.
    pub(crate) matched: Option<String>,
    /// The seconds after which the run is ended as a `timeout`.
    pub(crate) timeout: Option<f64>,
}

/// How to start an outside program.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Program {
    pub(crate) executable: PathBuf,
    /// With the placeholders that differ from run to run still in them.
    pub(crate) arguments: Vec<String>,
    /// The format in which it is given the circuit.
    pub(crate) input: String,
    /// Where its placement appears, from its working folder.
    pub(crate) placement: String,
    /// The overlap that its rounding may cause, as a share of the root of the block area.
    pub(crate) tolerance: f64,
    /// Whether a block's size as written overrules an orientation that contradicts it.
    pub(crate) trust_dims: bool,
}

/// The conventions in force.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conventions {
    pub(crate) pads: String,
    pub(crate) pins: String,
    pub(crate) soft: Option<[f64; 2]>,
    pub(crate) whitespace: Option<f64>,
    /// There exactly when `whitespace` is.
    pub(crate) outline_aspect: Option<f64>,
    /// The outline that was given, or the file's; none with `whitespace`.
    pub(crate) outline: Option<[f64; 2]>,
    pub(crate) max_aspect: Option<f64>,
    pub(crate) rotation: bool,
}

impl Default for Conventions {
    fn default() -> Self {
        Self::resolve(&circuit::Conventions::default(), None)
    }
}

impl Conventions {
    /// The names of [`Self::values`], as CSV headings.
    pub(crate) const NAMES: [&str; 8] = [
        "pads",
        "soft",
        "whitespace",
        "outline",
        "outline_aspect",
        "max_aspect",
        "rotation",
        "pins",
    ];

    /// `given`, on a circuit whose file has this outline.
    pub(crate) fn resolve(given: &circuit::Conventions, file_outline: Option<[f64; 2]>) -> Self {
        let (outline, whitespace, outline_aspect) = match given.outline {
            OutlineRule::FromFile => (file_outline, None, None),
            OutlineRule::Free => (None, None, None),
            OutlineRule::Fixed(size) => (Some(size), None, None),
            OutlineRule::Whitespace { percent, aspect } => (None, Some(percent), Some(aspect)),
            other => unreachable!("the stored format has no form for {other:?}"),
        };
        Self {
            pads: given.pads.to_string(),
            pins: given.pins.to_string(),
            soft: given.soft.map(|range| [range.min, range.max]),
            whitespace,
            outline_aspect,
            outline,
            max_aspect: given.max_aspect.filter(|_| outline.is_none()),
            rotation: given.rotation,
        }
    }

    /// Each convention as its flag takes it; empty where it is not set.
    pub(crate) fn values(&self) -> [String; 8] {
        let number = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
        let pair = |pair: Option<[f64; 2]>, between: char| {
            pair.map(|[first, second]| format!("{first}{between}{second}")).unwrap_or_default()
        };
        [
            self.pads.clone(),
            pair(self.soft, ':'),
            number(self.whitespace),
            pair(self.outline, 'x'),
            number(self.outline_aspect),
            number(self.max_aspect),
            if self.rotation { "on" } else { "off" }.to_owned(),
            self.pins.clone(),
        ]
    }

    /// `circuit` under these conventions.
    pub(crate) fn apply(&self, circuit: Circuit) -> Result<Instance> {
        let aspect = self.outline_aspect.unwrap_or(1.0);
        let sized = self.whitespace.map(|percent| OutlineRule::Whitespace { percent, aspect });
        let mut conventions = circuit::Conventions::default();
        conventions.pads = self.pads.parse().map_err(Error::input)?;
        conventions.pins = self.pins.parse().map_err(Error::input)?;
        conventions.soft = self.soft.map(|[min, max]| AspectRange { min, max });
        conventions.outline =
            sized.or(self.outline.map(OutlineRule::Fixed)).unwrap_or(OutlineRule::Free);
        conventions.max_aspect = self.max_aspect;
        conventions.rotation = self.rotation;
        Instance::new(circuit, conventions).map_err(Error::input)
    }
}
