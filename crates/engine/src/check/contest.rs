//! The cost of a FloorSet case by the rules of the ICCAD 2026 contest (version 10), without its
//! factor for the runtime.
//!
//! ```text
//! cost = (1 + (max(HPWL gap, 0) + max(area gap, 0)) / 2) * exp(2V/N)
//! ```
//!
//! The gaps are relative to the case's reference layout. A [`Contest`] holds its figures, and is
//! no part of the circuit, so that no solver can see them. The contest is more lenient than
//! [`check`](super::check): a soft block may have any aspect and be off its area by 1%, and the
//! layout need not start at the origin.

use serde::{Deserialize, Serialize};

use super::wishes::Missed;
use crate::circuit::{Circuit, Floorplan, Net, Pin, Placement, Point, Rect, Size, X, Y};

/// The overlap that is allowed, on at least one axis.
const OVERLAP: f64 = 1e-6;
/// The error allowed in a prescribed position or size.
const LENGTH_ERROR: f64 = 1e-4;
/// The error allowed in a soft block's area, as a share of it.
const AREA_ERROR: f64 = 0.01;

/// What the contest demands of one block.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Demand {
    Area(f64),
    Shape(Size),
    Place(Point, Size),
}

/// What is needed besides its circuit to score the layouts of a FloorSet case. Results folders keep
/// it in its serialised form, so fields may only be added.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Contest {
    pub(crate) demands: Vec<Demand>,
    pub(crate) reference_hpwl: f64,
    pub(crate) reference_area: f64,
}

/// How often a layout breaks each of the contest's hard rules.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HardViolations {
    /// The pairs of blocks that overlap.
    pub overlaps: usize,
    /// The soft blocks that are off their area by more than 1%.
    pub areas: usize,
    /// The blocks that have left their fixed shape, or are turned.
    pub shapes: usize,
    /// The pre-placed blocks that have left their rectangle.
    pub places: usize,
}

/// What the contest makes of a layout.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// At least 1, and 10 if the layout is infeasible.
    pub cost: f64,
    /// The HPWL over the reference's, less 1. It is negative where the layout is better.
    pub hpwl_gap: f64,
    /// Likewise for the area of the blocks' bounding box.
    pub area_gap: f64,
    /// The violations of the soft rules.
    pub missed: Missed,
    /// The violations of the hard rules.
    pub hard: HardViolations,
}

impl Score {
    /// Whether the layout keeps the contest's hard rules.
    pub fn is_feasible(&self) -> bool {
        self.hard == HardViolations::default()
    }
}

impl Contest {
    /// The cost of a layout that is infeasible or missing. A feasible one always costs less.
    pub const INFEASIBLE: f64 = 10.0;

    /// Scores `floorplan`, unless it lacks a finite place and a positive size for some block.
    /// `circuit` is the case as it was read, before any convention.
    ///
    /// # Panics
    /// If a net or a wish of `circuit` names a block or a pad that it lacks.
    pub fn score(&self, circuit: &Circuit, floorplan: &Floorplan) -> Option<Score> {
        let is_sound = |placed: &Placement| {
            placed.bounds().high.iter().all(|it| it.is_finite())
                && placed.size.iter().all(|&side| side > 0.0)
        };
        let counts = [floorplan.blocks.len(), circuit.blocks.len()];
        if counts != [self.demands.len(); 2] || !floorplan.blocks.iter().all(is_sound) {
            return None;
        }
        let chip = floorplan.bounds()?.size();
        let gap = |own: f64, reference: f64| (own - reference) / reference.max(1e-6);
        let locate = |pin: &Pin| match *pin {
            Pin::Block { block, offset } => Some(floorplan.blocks[block].pin(offset)),
            Pin::Pad(pad) => circuit.pads[pad].position,
        };
        let length = |net: &Net| {
            let span = Rect::around(net.pins.iter().filter_map(locate))?.size();
            Some(net.weight * (span[X] + span[Y]))
        };
        let hpwl = circuit.nets.iter().filter_map(length).sum();
        let mut score = Score {
            cost: Self::INFEASIBLE,
            hpwl_gap: gap(hpwl, self.reference_hpwl),
            area_gap: gap(chip[X] * chip[Y], self.reference_area),
            missed: Missed::of(circuit, floorplan),
            hard: self.hard_violations(&floorplan.blocks),
        };
        if score.is_feasible() {
            let quality = 1.0 + (score.hpwl_gap.max(0.0) + score.area_gap.max(0.0)) / 2.0;
            score.cost = (quality * score.missed.factor()).min(Self::INFEASIBLE - 1e-6);
        }
        Some(score)
    }

    fn hard_violations(&self, blocks: &[Placement]) -> HardViolations {
        let differs = |a: [f64; 2], b: [f64; 2]| {
            (a[X] - b[X]).abs() > LENGTH_ERROR || (a[Y] - b[Y]).abs() > LENGTH_ERROR
        };
        let mut hard = HardViolations::default();
        for (index, (placed, demand)) in blocks.iter().zip(&self.demands).enumerate() {
            let overlaps = |other: &&Placement| {
                placed.bounds().shared(other.bounds()).iter().all(|&length| length > OVERLAP)
            };
            hard.overlaps += blocks[..index].iter().filter(overlaps).count();
            match *demand {
                _ if placed.orientation.is_turned() => hard.shapes += 1,
                Demand::Area(area) => {
                    let error = (placed.size[X] * placed.size[Y] - area).abs() / area;
                    hard.areas += usize::from(error > AREA_ERROR);
                }
                Demand::Shape(size) => hard.shapes += usize::from(differs(placed.size, size)),
                Demand::Place(corner, size) => {
                    let has_moved = differs(placed.corner, corner) || differs(placed.size, size);
                    hard.places += usize::from(has_moved);
                }
            }
        }
        hard
    }
}
