//! The settings of one cell as the file gives them, before they are checked against its circuit.

use std::collections::BTreeMap;
use std::fmt::Display;

use floorlab_engine::circuit::{Instance, InstanceError};
use floorlab_engine::cost::Objective;
use floorlab_engine::search::Registry;

use super::benchmarks::Subject;
use super::choice::Choice;
use super::written::At;
use crate::setting::Given;
use crate::store::{Budget, Grace, NO_SIZER};
use crate::system::number;

pub(super) struct Draft<'a> {
    pub(super) subject: &'a Subject,
    /// The choices that its column makes, for which the column's name is a label.
    pub(super) own: &'a [&'a Choice],
    /// Its value on each axis that has several.
    pub(super) point: Vec<&'a Choice>,
    /// All its choices, by slot.
    pub(super) choices: BTreeMap<&'static str, &'a Choice>,
    /// Their values, and the objective and the sizer where the file leaves those to the circuit.
    pub(super) given: Given,
    pub(super) instance: Result<Instance, InstanceError>,
}

impl<'a> Draft<'a> {
    /// A later one of the `shared` choices replaces an earlier one.
    pub(super) fn new(
        subject: &'a Subject,
        own: &'a [&'a Choice],
        shared: &[&'a Choice],
        point: Vec<&'a Choice>,
        registry: &Registry,
    ) -> Self {
        let choices: BTreeMap<_, _> =
            shared.iter().chain(&point).map(|&it| (it.setting.slot(), it)).collect();
        let mut given = Given::default();
        choices.values().for_each(|it| given.set(it.setting.name, it.value.clone()));
        let instance = Instance::new(subject.circuit.clone(), given.conventions());
        if let Ok(instance) = &instance {
            let sizer = registry.default_sizer(instance).map_or(NO_SIZER, |it| it.name());
            given.0.entry("sizer").or_insert(sizer.into());
            given.0.entry("objective").or_insert(Objective::default_for(instance).name().into());
        }
        Self { subject, own, point, choices, given, instance }
    }

    /// Whether the cell has the value of `choice`, from the file or by default.
    pub(super) fn has(&self, Choice { setting, value, .. }: &Choice) -> bool {
        let own = self.given.value(setting.name).cloned().or(setting.default_value());
        // `whitespace = "none"` and `outline = "none"` mean the same.
        let is_none = self.choices.get(setting.slot()).is_some_and(|it| it.value.is_null());
        own.as_ref() == Some(value) || (is_none && value.is_null())
    }

    /// A complaint about this cell, at the choice in the slot `culprit` or else at its benchmark.
    pub(super) fn refusal(&self, culprit: &str, cause: impl Display) -> At<String> {
        let place = self.choices.get(culprit).map_or(&self.subject.asked, |it| &it.word);
        place.with(format!("on {}, {cause}", self.subject.name))
    }

    pub(super) fn is_from_glob(&self, slot: &str) -> bool {
        self.choices.get(slot).is_some_and(|choice| choice.is_from_glob)
    }

    pub(super) fn budget(&self, factor: f64) -> Budget {
        let per_block = factor * self.subject.circuit.blocks.len().max(1) as f64;
        let scaled = |name: &str| {
            let total = self.given.get::<f64>(name).map(|total| total * factor);
            total.or(self.given.get::<f64>(&format!("{name}-per-block")).map(|it| it * per_block))
        };
        let (seconds, matched) = (scaled("time"), self.given.get("match-time"));
        Budget {
            grace: (seconds.is_some() || matched.is_some()).then(|| self.grace()),
            moves: scaled("moves").map(|moves| (moves.round() as u64).max(1)),
            seconds,
            matched,
            timeout: self.given.get("timeout"),
        }
    }

    fn grace(&self) -> Grace {
        let percent =
            self.given.get::<String>("grace").and_then(|it| number::finite(it.strip_suffix('%')?));
        match (percent, self.given.get("grace")) {
            (Some(percent), _) => Grace { share: percent / 100.0, seconds: 0.0 },
            (None, Some(seconds)) => Grace { share: 0.0, seconds },
            (None, None) => Grace::default(),
        }
    }
}
