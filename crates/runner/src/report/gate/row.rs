//! Pairing the baseline's runs with the new ones. Runs of one cell on both sides are twins.

use std::collections::HashMap;

use super::figure::Figure;
use super::runs::{Group, Run};
use crate::store::Status;

/// One variant on one problem, before and after.
pub(super) struct Row<'a> {
    pub(super) old: &'a Group,
    new: &'a Group,
}

/// A figure of a baseline's run, and of the new run that it is compared with.
pub(super) struct Twins<'a> {
    pub(super) seed: &'a str,
    pub(super) values: [f64; 2],
    pub(super) scaled: [f64; 2],
}

impl<'a> Row<'a> {
    /// Pairs the groups. Whatever the new results have lost is added to `problems`.
    pub(super) fn pair(
        old: &'a [Group],
        new: &'a [Group],
        problems: &mut Vec<String>,
    ) -> Vec<Self> {
        let mut namesakes: HashMap<_, Vec<&Group>> = HashMap::new();
        new.iter().for_each(|group| namesakes.entry(&group.names).or_default().push(group));
        let mut rows = vec![];
        for old in old {
            let namesakes = namesakes.get(&old.names).map_or(&[][..], Vec::as_slice);
            let row = namesakes.iter().find(|new| new.terms == old.terms);
            let row = row.map(|new| Self { old, new });
            let losses = match &row {
                Some(row) => row.losses(),
                None => vec![namesakes.first().map_or("missing".into(), |new| mismatch(old, new))],
            };
            problems.extend(losses.iter().map(|loss| format!("{}: {loss}", old.names.join(", "))));
            rows.extend(row);
        }
        rows
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &'a Run> {
        self.old.by_seed.values().chain(self.new.by_seed.values())
    }

    /// The losses that chance cannot explain. It can explain a run that misses its outline or its
    /// budget, and a kind of failure that the baseline has too, so those are left to the tests.
    fn losses(&self) -> Vec<String> {
        let is_chance = |status: &str| {
            [Status::NoFit, Status::OverBudget].map(Status::name).contains(&status)
                || self.old.by_seed.values().any(|it| it.status == status)
        };
        let loss = |(seed, old): (&String, &Run)| match self.new.by_seed.get(seed) {
            None => Some(format!("seed {seed} is missing")),
            Some(new) if old.is_ok() && !is_chance(&new.status) => {
                Some(format!("seed {seed} was ok and is now {}", new.status))
            }
            Some(new) if new.is_ok() && old.wirelength.is_some() && new.wirelength.is_none() => {
                Some(format!("seed {seed} no longer has an HPWL"))
            }
            Some(_) => None,
        };
        self.old.by_seed.iter().filter_map(loss).collect()
    }

    /// Runs whose twin lacks the figure, as a failed run does, are paired with each other.
    pub(super) fn twins(&self, figure: Figure) -> Vec<Twins<'a>> {
        let (mut pairs, mut lone_old, mut lone_new) = (vec![], vec![], vec![]);
        for (seed, old) in &self.old.by_seed {
            let Some(new) = self.new.by_seed.get(seed) else { continue };
            match (figure.of(old, self.old), figure.of(new, self.new)) {
                (Some(old), Some(new)) => pairs.push(((seed, old), new)),
                (Some(old), None) => lone_old.push((seed, old)),
                (None, new) => lone_new.extend(new),
            }
        }
        let twins = |((seed, old), new): ((&'a String, f64), f64)| {
            let scaled = [old, new].map(|value| figure.scaled(value, self.old.objective()));
            Twins { seed, values: [old, new], scaled }
        };
        pairs.into_iter().chain(lone_old.into_iter().zip(lone_new)).map(twins).collect()
    }

    pub(super) fn is_identical(&self) -> bool {
        let figures = [Figure::Failures, Figure::Cost, Figure::Deadspace, Figure::Wirelength];
        figures.into_iter().flat_map(|it| self.twins(it)).all(|twins| twins.difference() == 0.0)
    }
}

impl Twins<'_> {
    pub(super) fn difference(&self) -> f64 {
        self.scaled[1] - self.scaled[0]
    }
}

fn mismatch(old: &Group, new: &Group) -> String {
    let shown =
        |value: &str| if value.is_empty() { "unset".into() } else { format!("{value:.16}") };
    let differences = old.terms.iter().zip(&new.terms).filter(|(old, new)| old != new);
    let differences = differences.map(|((name, old), (_, new))| {
        format!("`{name}` was {} and is {}", shown(old), shown(new))
    });
    format!("not comparable: {}", differences.collect::<Vec<_>>().join(", "))
}
