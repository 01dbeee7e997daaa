//! The figures that the gate judges, the scale on which each is compared, and its threshold.

use super::Thresholds;
use super::runs::{Group, Run};
use crate::report::metric::{NEGLIGIBLE_PCT, log_cost};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, strum::Display)]
#[serde(rename_all = "snake_case")]
pub(super) enum Figure {
    /// 100 for a run without a verified result and 0 for one with, so that the mean is a share.
    #[strum(serialize = "share of failed runs")]
    Failures,
    #[strum(serialize = "cost")]
    Cost,
    #[serde(rename = "deadspace_pct")]
    #[strum(serialize = "deadspace")]
    Deadspace,
    #[serde(rename = "hpwl")]
    #[strum(serialize = "HPWL")]
    Wirelength,
    #[strum(serialize = "instructions")]
    Instructions,
    #[serde(rename = "cpu_s")]
    #[strum(serialize = "CPU time")]
    Seconds,
}

impl Figure {
    pub(super) fn is_speed(self) -> bool {
        matches!(self, Self::Instructions | Self::Seconds)
    }

    /// Whether the figure is a percentage itself, so that it changes by points.
    pub(super) fn is_share(self) -> bool {
        matches!(self, Self::Failures | Self::Deadspace)
    }

    /// The unit of a change, as it follows a number.
    pub(super) fn unit(self) -> &'static str {
        if self.is_share() { " points" } else { "%" }
    }

    pub(super) fn of(self, run: &Run, group: &Group) -> Option<f64> {
        // A slower build spends the same time on fewer moves, so speed shows only for each move.
        let moves = run.moves.filter(|moves| group.has_time_budget && *moves > 0.0).unwrap_or(1.0);
        match self {
            Self::Failures => Some(if run.is_ok() { 0.0 } else { 100.0 }),
            _ if !run.is_ok() => None,
            Self::Cost => run.cost,
            Self::Deadspace => run.deadspace,
            Self::Wirelength => run.wirelength,
            Self::Instructions => Some(run.instructions? / moves),
            Self::Seconds => Some(run.seconds? / moves),
        }
    }

    /// `value` on a scale where differences compare across circuits: points, or a logarithm.
    pub(super) fn scaled(self, value: f64, objective: &str) -> f64 {
        let scaled = match self {
            Self::Failures | Self::Deadspace => value,
            Self::Cost => log_cost(objective, value),
            _ => value.ln(),
        };
        // Zero has no logarithm, and figures that differ only in rounding must tie.
        (scaled.max(-100.0) * 1e9).round() / 1e9
    }

    /// A difference on that scale, in the figure's unit.
    pub(super) fn change(self, difference: f64) -> f64 {
        if self.is_share() { difference } else { 100.0 * difference.exp_m1() }
    }

    /// The rise that the user allows, for rows whose baseline has this mean deadspace.
    pub(super) fn allowed(self, given: &Thresholds, deadspace: f64) -> Option<f64> {
        match self {
            Self::Failures => None,
            // Whoever allows more deadspace or wire allows the cost that comes with it.
            Self::Cost => given.cost.or_else(|| {
                let area = given.deadspace.map(|it| 100.0 * it / (100.0 - deadspace - it).max(1.0));
                area.into_iter().chain(given.wirelength).reduce(|area, wire| area + wire)
            }),
            Self::Deadspace => given.deadspace,
            Self::Wirelength => given.wirelength,
            Self::Instructions => given.instructions,
            Self::Seconds => given.runtime,
        }
    }

    /// The rise that does not matter unless the user says otherwise.
    pub(super) fn negligible(self) -> f64 {
        match self {
            Self::Failures => 0.0,
            Self::Cost | Self::Deadspace | Self::Wirelength => NEGLIGIBLE_PCT,
            Self::Instructions => 10.0,
            Self::Seconds => 50.0,
        }
    }
}
