//! The figures by which FloorSet scores a floorplan, under the names that all output gives them.

use floorlab_engine::check::{Contest, Missed};
use floorlab_engine::circuit::{Circuit, Floorplan};
use serde_json::Value;

/// The figures of one floorplan. Other circuits than FloorSet's have none, unless they have wishes.
pub(crate) struct Scores(pub(crate) Vec<(&'static str, Value)>);

impl Scores {
    pub(crate) const COST: &str = "floorset_cost";
    pub(crate) const FEASIBLE: &str = "floorset_feasible";
    pub(crate) const GAPS: [&str; 2] = ["hpwl_gap", "area_gap"];
    pub(crate) const SOFT: [&str; 3] =
        ["violations_boundary", "violations_grouping", "violations_mib"];

    /// `circuit` is as it was read, since no convention changes the contest's rules.
    pub(crate) fn new(
        circuit: &Circuit,
        contest: Option<&Contest>,
        floorplan: Option<&Floorplan>,
    ) -> Self {
        let Some(contest) = contest else {
            let missed = floorplan.map(|it| Missed::of(circuit, it)).filter(|it| it.possible > 0);
            return Self(missed.map(soft).unwrap_or_default());
        };
        let score = floorplan.and_then(|floorplan| contest.score(circuit, floorplan));
        let mut figures = vec![
            (Self::COST, score.map_or(Contest::INFEASIBLE, |it| it.cost).into()),
            (Self::FEASIBLE, score.is_some_and(|it| it.is_feasible()).into()),
        ];
        if let Some(score) = score {
            figures.extend(
                Self::GAPS.into_iter().zip([score.hpwl_gap, score.area_gap].map(Value::from)),
            );
            figures.extend(soft(score.missed));
            figures.extend([
                ("violations_overlap", score.hard.overlaps.into()),
                ("violations_area", score.hard.areas.into()),
                ("violations_fixed_shape", score.hard.shapes.into()),
                ("violations_preplaced", score.hard.places.into()),
            ]);
        }
        Self(figures)
    }

    /// The figures as a record keeps them, with 1 for true.
    pub(crate) fn counters(&self) -> impl Iterator<Item = (String, f64)> {
        self.0.iter().filter_map(|(name, value)| {
            Some((name.to_string(), value.as_f64().or(value.as_bool().map(f64::from))?))
        })
    }

    /// What to tell the user if the contest and floorlab's check disagree on a floorplan.
    pub(crate) fn disagreement(&self, is_legal: bool) -> Option<&'static str> {
        let (_, is_feasible) = self.0.iter().find(|(name, _)| *name == Self::FEASIBLE)?;
        match (is_legal, is_feasible.as_bool()?) {
            (false, true) => Some(
                "the FloorSet contest accepts this layout, so `floorset_cost` holds; floorlab's \
                 check also asks for exact areas, the aspect range of `soft`, and its other conventions",
            ),
            (true, false) => Some(
                "this layout is legal within floorlab's tolerance, but not within the FloorSet \
                 contest's, so `floorset_cost` is 10",
            ),
            _ => None,
        }
    }
}

fn soft(missed: Missed) -> Vec<(&'static str, Value)> {
    let counts = [missed.edges, missed.groups, missed.shapes, missed.possible].map(Value::from);
    Scores::SOFT.into_iter().chain(["violations_possible"]).zip(counts).collect()
}
