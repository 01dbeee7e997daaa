//! Seeds, kept as ranges so that a million take no more memory than one.

use std::ops::RangeInclusive;

use super::written::{At, Checked, Value};

#[derive(Debug, Clone)]
pub(crate) struct Seeds(Vec<RangeInclusive<u64>>);

impl Default for Seeds {
    fn default() -> Self {
        Self(vec![1..=1])
    }
}

impl Seeds {
    /// Reads `value`, which is part of the file `text`.
    pub(super) fn parse(text: &str, value: &Value) -> Checked<Self> {
        if let Ok(lone) = text[value.span.clone()].replace('_', "").parse::<u64>() {
            return value
                .expected(&format!("[{lone}] for that one seed, or \"1..{lone}\" for so many"));
        }
        let items = value.items()?;
        let ranges: Vec<_> = items.iter().map(|item| range(item.one()?)).collect::<Checked<_>>()?;
        let mut sorted: Vec<_> = ranges.iter().zip(items).collect();
        sorted.sort_by_key(|(range, _)| *range.start());
        match sorted.windows(2).find(|pair| pair[1].0.start() <= pair[0].0.end()) {
            Some([_, (range, item)]) => {
                Err(item.with(format!("seed {} is listed twice", range.start())))
            }
            _ => Ok(Self(ranges)),
        }
    }

    /// How many there are, up to the largest `usize`.
    pub(crate) fn count(&self) -> usize {
        let length = |range: &RangeInclusive<u64>| range.size_hint().0;
        self.0.iter().map(length).fold(0, usize::saturating_add)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> {
        self.0.iter().cloned().flatten()
    }
}

fn range(item: At<&String>) -> Checked<RangeInclusive<u64>> {
    let word = item.as_str();
    let (first, last) = word.split_once("..").unwrap_or((word, word));
    match (first.trim().parse(), last.trim_start_matches('=').trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err(item.with(format!("expected a seed, or a range such as \"1..10\", not `{word}`"))),
    }
}
