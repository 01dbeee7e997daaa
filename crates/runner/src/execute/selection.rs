//! Selects the part of an experiment that one `run` does. `--filter` chooses cells by their values
//! in `runs.csv`, and `--shard` deals the tasks out in turn among several machines.

use std::str::FromStr;

use floorlab_engine::UnknownName;
use floorlab_engine::search::Registry;

use crate::experiment::fits;
use crate::store::{Record, describe};

/// The cells that have one of these values in this column of `runs.csv`.
#[derive(Debug, Clone)]
pub(crate) struct Filter {
    /// As a record spells it: an annealer parameter has hyphens there.
    column: String,
    values: String,
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, values) =
            (text.split_once('=')).ok_or("expected COLUMN=VALUE, such as benchmark=ami33,ami49")?;
        let (column, any) = (column.replace('-', "_"), Record::default());
        let mut known: Vec<&str> = describe(&any).into_iter().map(|(name, _)| name).collect();
        known.extend(Registry::builtin().parameters().map(|parameter| parameter.name));
        let headings: Vec<String> = known.iter().map(|name| name.replace('-', "_")).collect();
        let Some(index) = headings.iter().position(|heading| *heading == column) else {
            let headings = headings.iter().map(String::as_str);
            return Err(UnknownName::new("column to filter by", &column, headings).to_string());
        };
        Ok(Self { column: known[index].to_owned(), values: values.to_owned() })
    }
}

impl Filter {
    pub(super) fn admits(&self, cell: &Record) -> bool {
        let is_wanted = |value: &str| {
            value == self.values || self.values.split(',').any(|pattern| fits(pattern, value))
        };
        match cell.setup.annealer.get(&self.column) {
            Some(value) => is_wanted(value),
            None => {
                describe(cell).iter().any(|(name, value)| *name == self.column && is_wanted(value))
            }
        }
    }
}

/// One of several equal parts of a matrix.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Shard 0 is shard N, so that schedulers that count from either 0 or 1 cover the matrix.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
        match numbers {
            Some((Ok(index), Ok(count))) if index <= count && count > 0 => {
                Ok(Self { index, count })
            }
            _ => Err("expected I/N with I at most N, such as 2/8"),
        }
    }
}

impl Shard {
    /// Whether it has the task of this number. Tasks are dealt out like cards.
    pub(super) fn has(self, task: usize) -> bool {
        (task + 1) % self.count == self.index % self.count
    }
}
