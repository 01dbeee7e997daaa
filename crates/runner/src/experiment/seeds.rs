//! Seeds, kept as ranges so that a million take no more memory than one.

use std::ops::RangeInclusive;

use super::source::{Source, Value};
use crate::system::error::Result;

#[derive(Debug, Clone)]
pub(crate) struct Seeds(Vec<RangeInclusive<u64>>);

impl Default for Seeds {
    fn default() -> Self {
        Self(vec![1..=1])
    }
}

impl Seeds {
    pub(super) fn parse(source: Source<'_>, value: &Value<'_>) -> Result<Self> {
        if let Some(lone) = value.get_ref().as_integer() {
            let what = format!("[{lone}] for that one seed, or \"1..{lone}\" for so many");
            return Err(source.expected(value, &what));
        }
        let items = source.items(value)?;
        let ranges: Vec<_> =
            items.iter().map(|item| source.parsed(item, range)).collect::<Result<_>>()?;
        let mut sorted: Vec<_> = ranges.iter().zip(items).collect();
        sorted.sort_by_key(|(range, _)| *range.start());
        match sorted.windows(2).find(|pair| pair[1].0.start() <= pair[0].0.end()) {
            Some([_, (range, item)]) => {
                Err(source.error(&item.span(), format!("seed {} is listed twice", range.start())))
            }
            _ => Ok(Self(ranges)),
        }
    }

    /// How many there are, or as many as can be counted.
    pub(crate) fn count(&self) -> usize {
        let length = |range: &RangeInclusive<u64>| range.size_hint().0;
        self.0.iter().map(length).fold(0, usize::saturating_add)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> {
        self.0.iter().cloned().flatten()
    }
}

fn range(word: &str) -> std::result::Result<RangeInclusive<u64>, String> {
    let (first, last) = word.split_once("..").unwrap_or((word, word));
    match (first.trim().parse(), last.trim_start_matches('=').trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err(format!("expected a seed, or a range such as \"1..10\", not `{word}`")),
    }
}
