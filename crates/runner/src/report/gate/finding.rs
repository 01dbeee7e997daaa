//! Judging one figure: over all rows, over each method and circuit, and in each row.
//!
//! Two tests ask whether a change is noise. The rank test of the reports suits runs that have
//! nothing in common, as after a change to the random stream. Student's test on the differences
//! between twins sees a small loss that every seed shares. The lesser p-value counts, doubled.

use std::collections::{BTreeMap, HashSet};

use super::Thresholds;
use super::figure::Figure;
use super::row::{Row, Twins};
use crate::report::Cell;
use crate::report::statistics::{RankTest, Sample, holm, seeds_needed};

/// The corrected two-sided p-value below which a change is beyond noise. Only a loss fails, and
/// the corrections are cautious, so a harmless change fails about a third as often as this.
pub(super) const LEVEL: f64 = 0.03;
/// The shares of that level for all rows together, for the methods, and for circuits and rows.
const SHARES: [f64; 3] = [2.0, 1.0, 1.0];
/// With fewer seeds, the rank test cannot reach that level even in a single row.
pub(super) const FEWEST_SEEDS: usize = 5;
/// A run is far worse than a row's baseline if it lies so many times their range beyond the worst,
/// and then so many points or per cent more.
const FAR_RANGES: f64 = 3.0;
const FAR_MARGIN: f64 = 5.0;
/// What stands for a name that differs between the rows of a finding.
const ALL: &str = "all";

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Verdict {
    Identical,
    Better,
    WithinNoise,
    /// Too small to matter, whether or not it is noise.
    Negligible,
    /// Not tested, for want of seeds or because the comparison is exact.
    NotWorse,
    #[strum(serialize = "FAILS")]
    Fails,
}

/// The change of one figure in one or more rows.
#[derive(serde::Serialize)]
pub(super) struct Finding {
    /// The benchmark, the objective and the variant.
    #[serde(skip)]
    pub(super) names: [String; 3],
    pub(super) figure: Figure,
    /// How many twins it rests on.
    pub(super) pairs: usize,
    /// The baseline's mean and the new one; only where rows have one scale.
    pub(super) means: Option<[f64; 2]>,
    pub(super) change: f64,
    /// Student's 95% confidence interval for the change.
    pub(super) interval: Option<[f64; 2]>,
    pub(super) p: Option<f64>,
    pub(super) verdict: Verdict,
    #[serde(skip)]
    pub(super) problem: Option<String>,
}

/// A row with its twins for the figure in hand.
type Measured<'a> = (&'a Row<'a>, Vec<Twins<'a>>);

/// Rows that are judged together.
struct Scope<'a> {
    names: [String; 3],
    rows: Vec<&'a Measured<'a>>,
    /// An index into [`SHARES`].
    tier: usize,
    test: Option<RankTest>,
    /// The seeds with which the rank test could pass the correction that this scope gets.
    seeds_needed: usize,
}

pub(super) fn judge<'a>(
    figure: Figure,
    rows: impl IntoIterator<Item = &'a Row<'a>>,
    thresholds: &Thresholds,
) -> Vec<Finding> {
    let measured = rows.into_iter().map(|row| (row, row.twins(figure)));
    let measured: Vec<_> = measured.filter(|(_, twins)| !twins.is_empty()).collect();
    // Rows that did not change would only dilute the others.
    let (same, changed): (Vec<_>, Vec<_>) =
        measured.iter().partition(|(_, twins)| twins.iter().all(|it| it.difference() == 0.0));
    let mut scopes = scopes(&changed);
    if figure.is_speed() || !thresholds.exact {
        test(&mut scopes);
    } else {
        scopes.retain(|scope| scope.rows.len() == 1);
    }
    scopes.extend(same.into_iter().map(|row| Scope::new(vec![row], 2, None)));
    scopes.iter().filter_map(|scope| scope.finding(figure, thresholds)).collect()
}

/// Every distinct set of rows that is worth a test of its own, the widest kind first.
fn scopes<'a>(rows: &[&'a Measured<'a>]) -> Vec<Scope<'a>> {
    type Key = for<'r> fn(&'r Row<'r>) -> &'r str;
    let kinds: [(usize, Key); 4] = [
        (0, |_| ALL),
        (1, |row| &row.old.names[2]),
        (1, |row| &row.old.representation),
        (2, |row| &row.old.names[0]),
    ];
    let (mut scopes, mut seen) = (vec![], HashSet::new());
    for (tier, key) in kinds {
        let mut sets: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        (0..rows.len()).for_each(|index| sets.entry(key(rows[index].0)).or_default().push(index));
        for (name, set) in sets {
            if set.len() > 1 && seen.insert(set.clone()) {
                let members = set.into_iter().map(|index| rows[index]).collect();
                scopes.push(Scope::new(members, tier, (tier == 1).then_some(name)));
            }
        }
    }
    scopes.extend(rows.iter().map(|&row| Scope::new(vec![row], 2, None)));
    scopes
}

/// Tests each scope, with Holm's correction within its tier and Bonferroni's between the tiers.
fn test(scopes: &mut [Scope<'_>]) {
    let tiers: HashSet<_> = scopes.iter().map(|scope| scope.tier).collect();
    let total: f64 = tiers.iter().map(|&tier| SHARES[tier]).sum();
    for tier in scopes.chunk_by_mut(|one, other| one.tier == other.tier) {
        let factor = 2.0 * total / SHARES[tier[0].tier];
        let needed = seeds_needed(tier.len(), LEVEL / factor);
        for scope in tier.iter_mut() {
            scope.seeds_needed = needed.max(FEWEST_SEEDS);
            scope.test = scope.lesser_test();
            scope.test.iter_mut().for_each(|test| test.p_value *= factor);
        }
        holm(tier.iter_mut().filter_map(|scope| scope.test.as_mut()));
    }
}

impl<'a> Scope<'a> {
    fn new(rows: Vec<&'a Measured<'a>>, tier: usize, method: Option<&str>) -> Self {
        let names = std::array::from_fn(|index| {
            let first = &rows[0].0.old.names[index];
            match method {
                _ if rows.iter().all(|(row, _)| row.old.names[index] == *first) => first.clone(),
                Some(method) if index == 2 => format!("{ALL} of {method}"),
                _ => ALL.to_owned(),
            }
        });
        Self { names, rows, tier, test: None, seeds_needed: FEWEST_SEEDS }
    }

    fn twins(&self) -> impl Iterator<Item = &'a Twins<'a>> + Clone {
        self.rows.iter().flat_map(|(_, twins)| twins)
    }

    /// The baseline's sample comes first, so `first_is_less` means a loss.
    fn lesser_test(&self) -> Option<RankTest> {
        self.twins().nth(FEWEST_SEEDS - 1)?;
        let samples = |(_, twins): &&Measured<'_>| {
            [0, 1].map(|side| twins.iter().map(|twins| twins.scaled[side]).collect())
        };
        let ranked = RankTest::of(self.rows.iter().map(samples))?;
        let differences = Sample::new(self.twins().map(Twins::difference))?;
        let paired =
            RankTest { p_value: differences.p_value()?, first_is_less: differences.mean() > 0.0 };
        Some(if paired.p_value < ranked.p_value { paired } else { ranked })
    }

    fn finding(&self, figure: Figure, thresholds: &Thresholds) -> Option<Finding> {
        let differences = Sample::new(self.twins().map(Twins::difference))?;
        let mean = |side: usize| Some(Sample::new(self.twins().map(|it| it.values[side]))?.mean());
        let middle = differences.mean();
        let interval = |margin| [middle - margin, middle + margin].map(|it| figure.change(it));
        let means = [mean(0)?, mean(1)?];
        let mut finding = Finding {
            names: self.names.clone(),
            figure,
            pairs: differences.values().len(),
            means: (self.rows.len() == 1 || figure.is_share()).then_some(means),
            change: figure.change(middle),
            interval: differences.margin().map(interval),
            p: self.test.map(|test| test.p_value),
            verdict: Verdict::Fails,
            problem: None,
        };
        match self.verdict(&finding, thresholds) {
            Ok(verdict) => finding.verdict = verdict,
            Err(problem) => finding.problem = Some(format!("{}: {problem}", self.names.join(", "))),
        }
        Some(finding)
    }

    /// The number of new runs that lie far beyond all of their row's old ones.
    fn far_worse(&self, figure: Figure) -> usize {
        let in_row = |(_, twins): &&Measured<'_>| {
            let old = || twins.iter().map(|twins| twins.scaled[0]);
            let (best, worst) = (old().fold(f64::MAX, f64::min), old().fold(f64::MIN, f64::max));
            let bound = worst + FAR_RANGES * (worst - best);
            twins.iter().filter(|it| figure.change(it.scaled[1] - bound) > FAR_MARGIN).count()
        };
        self.rows.iter().map(in_row).sum()
    }

    /// The verdict if it passes, or else what is wrong.
    fn verdict(&self, finding: &Finding, thresholds: &Thresholds) -> Result<Verdict, String> {
        let Finding { figure, change, pairs, .. } = *finding;
        if self.twins().all(|twins| twins.difference() == 0.0) {
            return Ok(Verdict::Identical);
        }
        let deadspace = self.rows.iter().flat_map(|(row, _)| row.twins(Figure::Deadspace));
        let deadspace = Sample::new(deadspace.map(|twins| twins.values[0]));
        let allowed = figure.allowed(thresholds, deadspace.map_or(0.0, |all| all.mean()));
        let matters = change > allowed.unwrap_or(figure.negligible());
        let pass_unless = |fails: bool, verdict, remark: &str| match fails {
            true => Err(finding.rise() + remark),
            false => Ok(verdict),
        };
        if thresholds.exact && !figure.is_speed() {
            return match (allowed, self.twins().find(|twins| twins.difference() > 0.0)) {
                (None, Some(Twins { seed, .. })) if figure == Figure::Failures => {
                    Err(format!("seed {seed} was ok and has now failed"))
                }
                (None, Some(Twins { seed, values, .. })) => {
                    Err(format!("the {figure} of seed {seed} rose {}", from_to(*values)))
                }
                (_, Some(_)) => pass_unless(matters, Verdict::Negligible, ""),
                (_, None) => Ok(Verdict::NotWorse),
            };
        }
        let is_row = self.rows.len() == 1;
        // The same search executes the same instructions every time, so more is never noise.
        if figure == Figure::Instructions && self.rows.iter().all(|(row, _)| row.is_identical()) {
            let is_better = change < -figure.negligible();
            let verdict = if is_better { Verdict::Better } else { Verdict::Negligible };
            return pass_unless(matters, verdict, " for the same results");
        }
        let too_few = format!(
            "; too few seeds to tell this from noise ({pairs}): {} seeds would decide it",
            self.seeds_needed
        );
        let Some(test) = self.test else {
            // So few runs say little about the size of a loss, so no size is small by default.
            let is_worse = matters || (change > 0.0 && allowed.is_none() && !figure.is_speed());
            let verdict = if change > 0.0 { Verdict::Negligible } else { Verdict::NotWorse };
            return pass_unless(is_worse, verdict, &too_few);
        };
        if test.p_value < LEVEL {
            let verdict = if test.first_is_less { Verdict::Negligible } else { Verdict::Better };
            return pass_unless(test.first_is_less && matters, verdict, "");
        }
        // A large loss on a few seeds widens the spread so much that the tests take it for noise.
        let far = self.far_worse(figure);
        let is_common = if figure == Figure::Failures { 3 * far > pairs } else { far > 1 };
        if is_common && !figure.is_speed() {
            let remark =
                format!("; {far} of {pairs} runs are far worse than any of the baseline's");
            return pass_unless(matters, Verdict::WithinNoise, &remark);
        }
        // Among many rows, a few seeds cannot prove a loss in one. The worst possible outcome,
        // where every new run is worse than every old one, must not pass for that reason.
        let worst_old = self.twins().map(|twins| twins.scaled[0]).fold(f64::MIN, f64::max);
        let is_apart = self.twins().all(|twins| twins.scaled[1] > worst_old);
        let is_suspect = is_row && pairs < self.seeds_needed && is_apart;
        pass_unless(is_suspect && matters, Verdict::WithinNoise, &too_few)
    }
}

impl Finding {
    /// The change as part of a sentence.
    pub(super) fn rise(&self) -> String {
        let shown = |value: f64| Cell::significant(value, 3).shown;
        let (name, unit) = (self.figure, self.figure.unit());
        let mut text = format!("the {name} rose by {}{unit}", shown(self.change));
        if let Some([low, high]) = self.interval.filter(|[low, high]| low < high) {
            text += &format!(" (95% interval {} to {})", shown(low), shown(high));
        }
        text.extend(self.means.map(|means| format!(", {}", from_to(means))));
        text
    }
}

/// With enough digits to show that the two differ.
fn from_to(both: [f64; 2]) -> String {
    let shown = |digits| both.map(|value| Cell::significant(value, digits).shown);
    let [old, new] = (4..17).map(shown).find(|[old, new]| old != new).unwrap_or_else(|| shown(4));
    format!("from {old} to {new}")
}
