//! Records sorted into the rows and columns of a table.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap};

use crate::store::{Conventions, Record};

/// Runs by case and variant, both in the order in which they first appear. `S` is what is kept of
/// the runs of one variant on one case.
pub(super) struct Survey<S> {
    pub(super) variants: Vec<String>,
    pub(super) cases: Vec<Case<S>>,
}

/// One problem. Figures compare within a case only: a circuit that shares its name with another,
/// or is scored under other conventions, is another case.
pub(crate) struct Case<S> {
    /// The benchmark, and whatever tells it from other cases of that name.
    pub(crate) label: String,
    pub(super) benchmark: String,
    pub(super) circuit_hash: String,
    pub(crate) blocks: usize,
    pub(super) objective: String,
    pub(super) weights: [f64; 2],
    pub(super) conventions: Conventions,
    /// By index into [`Survey::variants`].
    pub(super) series: BTreeMap<usize, S>,
}

impl<S> Case<S> {
    fn of(record: &Record) -> Self {
        Self {
            label: record.benchmark.clone(),
            benchmark: record.benchmark.clone(),
            circuit_hash: record.circuit_hash.clone(),
            blocks: record.blocks,
            objective: record.setup.objective.clone(),
            weights: record.setup.weights,
            conventions: record.setup.conventions.clone(),
            series: BTreeMap::new(),
        }
    }

    /// The conventions that are set, and weights other than 1:1, as `name=value`.
    fn terms(&self) -> Vec<String> {
        let [geometry, wirelength] = self.weights;
        let weights = (self.weights != [1.0; 2]).then(|| format!("{geometry}:{wirelength}"));
        (Conventions::names().zip(self.conventions.values()))
            .chain(weights.map(|weights| ("weights", weights)))
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| format!("{}={value}", name.replace('_', "-")))
            .collect()
    }
}

impl<S: Default> Survey<S> {
    /// Hands each record to `keep`, with the series that it belongs to.
    pub(super) fn new<R: Borrow<Record>>(
        records: impl IntoIterator<Item = R>,
        mut keep: impl FnMut(&mut S, R),
    ) -> Self {
        let mut survey = Self { variants: vec![], cases: vec![] };
        let (mut rows, mut columns) = (HashMap::new(), HashMap::new());
        for item in records {
            let record = item.borrow();
            let setup = &record.setup;
            let names = [&record.benchmark, &record.circuit_hash, &setup.objective];
            let key = (names.map(String::clone), setup.conventions.values());
            let row = *rows.entry((key, setup.weights.map(f64::to_bits))).or_insert_with(|| {
                survey.cases.push(Case::of(record));
                survey.cases.len() - 1
            });
            let column = *columns.entry(heading(&record.variant)).or_insert_with_key(|heading| {
                survey.variants.push(heading.clone());
                survey.variants.len() - 1
            });
            keep(survey.cases[row].series.entry(column).or_default(), item);
        }
        survey.label_cases();
        survey
    }

    fn label_cases(&mut self) {
        let common = self.common_terms();
        let mut hashes: HashMap<String, Option<String>> = HashMap::new();
        for case in &self.cases {
            let only = hashes.entry(case.benchmark.clone());
            let only = only.or_insert_with(|| Some(case.circuit_hash.clone()));
            only.take_if(|hash| *hash != case.circuit_hash);
        }
        for case in &mut self.cases {
            if hashes[&case.benchmark].is_none() {
                case.label += &format!(" #{:.8}", case.circuit_hash);
            }
            for term in case.terms().iter().filter(|term| !common.contains(term)) {
                case.label += &format!(" {term}");
            }
        }
    }

    fn common_terms(&self) -> Vec<String> {
        let terms = self.cases.iter().map(Case::terms);
        let shared = |mut common: Vec<String>, terms: Vec<String>| {
            common.retain(|term| terms.contains(term));
            common
        };
        terms.reduce(shared).unwrap_or_default()
    }

    /// The note that says what every row's figures mean.
    pub(super) fn conventions_note(&self) -> String {
        let common = self.common_terms();
        let mut note = if common.is_empty() {
            "Conventions are as each row says.".to_owned()
        } else {
            format!("Conventions: {}.", common.join(", "))
        };
        let is_marked = |case: &Case<S>| case.label[case.benchmark.len()..].starts_with(" #");
        if self.cases.iter().any(is_marked) {
            note += " Different circuits share a name here; the hash after # tells them apart.";
        }
        note
    }
}

/// The axes of the matrix that a variant's name gives a value for, each with that value.
pub(super) fn axes(variant: &str) -> impl Iterator<Item = (&str, &str)> {
    variant.split(' ').skip(1).filter_map(|word| word.split_once('='))
}

/// A variant's name without the axes that make another case, which are said in the row.
fn heading(variant: &str) -> String {
    let is_of_case = |word: &str| {
        let name = word.split_once('=').map(|(name, _)| name.replace('-', "_"));
        name.is_some_and(|name| name == "weights" || Conventions::names().any(|it| it == name))
    };
    let words = variant.split(' ').enumerate();
    let kept = words.filter(|&(index, word)| index == 0 || !is_of_case(word));
    kept.map(|(_, word)| word).collect::<Vec<_>>().join(" ")
}
