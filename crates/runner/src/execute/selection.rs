//! Selects the part of an experiment that one `run` does. `--filter` chooses cells by their values
//! in `runs.csv`, and `--shard` deals the tasks out in turn among several machines.

use std::str::FromStr;

use floorlab_engine::UnknownName;

use crate::experiment::fits;
use crate::setting::heading;
use crate::store::{Record, Setup, describe};
use crate::system::error::Error;

/// The cells that have one of these values in this column of `runs.csv`.
#[derive(Debug, Clone)]
pub(crate) struct Filter {
    column: String,
    values: String,
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, values) =
            (text.split_once('=')).ok_or("expected COLUMN=VALUE, such as benchmark=ami33,ami49")?;
        Ok(Self { column: heading(column), values: values.to_owned() })
    }
}

/// The columns of `runs.csv` that are known before `cell` is run, with its values.
fn columns(cell: &Record) -> impl Iterator<Item = (String, String)> {
    let parameters = cell.setup.annealer.iter().map(|(name, value)| (name.as_str(), value.clone()));
    describe(cell).into_iter().chain(parameters).map(|(name, value)| (heading(name), value))
}

impl Filter {
    /// Refuses a column that none of these setups has.
    pub(crate) fn check<'a>(&self, setups: impl Iterator<Item = &'a Setup>) -> Result<(), Error> {
        let mut any = Record::default();
        any.setup.annealer.extend(setups.flat_map(|setup| setup.annealer.clone()));
        let known: Vec<String> = columns(&any).map(|(name, _)| name).collect();
        let unknown =
            UnknownName::new("column to filter by", &self.column, known.iter().map(|it| &**it));
        if known.contains(&self.column) { Ok(()) } else { Err(Error::input(unknown)) }
    }

    pub(crate) fn admits(&self, cell: &Record) -> bool {
        let is_wanted = |value: &str| {
            value == self.values || self.values.split(',').any(|pattern| fits(pattern, value))
        };
        columns(cell).any(|(name, value)| name == self.column && is_wanted(&value))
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
