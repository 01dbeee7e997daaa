//! A CSV file with a header row, read back.

use std::path::PathBuf;

use crate::system::error::{Error, Result};
use crate::system::files;

pub(super) struct Sheet {
    pub(super) path: PathBuf,
    header: csv::StringRecord,
    pub(super) rows: Vec<csv::StringRecord>,
}

impl Sheet {
    pub(super) fn read(path: PathBuf, required: &[&str]) -> Result<Self> {
        let bad = |cause: String| Error::input(format!("{}: {cause}", path.display()));
        let text = files::read_text(&path)?;
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let header = reader.headers().map_err(|cause| bad(cause.to_string()))?.clone();
        if let Some(absent) = required.iter().find(|name| !header.iter().any(|it| it == **name)) {
            return Err(bad(format!("it has no column `{absent}`")));
        }
        let rows = reader.into_records().collect::<std::result::Result<_, _>>();
        Ok(Self { rows: rows.map_err(|cause| bad(cause.to_string()))?, header, path })
    }

    /// Empty if there is no such column.
    pub(super) fn text<'a>(&self, row: &'a csv::StringRecord, column: &str) -> &'a str {
        self.header.iter().zip(row).find(|(name, _)| *name == column).map_or("", |(_, text)| text)
    }

    /// None if the field is empty.
    pub(super) fn number(&self, row: &csv::StringRecord, column: &str) -> Result<Option<f64>> {
        match self.text(row, column) {
            "" => Ok(None),
            text => (text.parse().ok().filter(|number: &f64| number.is_finite()).map(Some))
                .ok_or_else(|| self.error(row, &format!("`{column}` is `{text}`, not a number"))),
        }
    }

    pub(super) fn error(&self, row: &csv::StringRecord, cause: &str) -> Error {
        let line = row.position().map_or(0, csv::Position::line);
        Error::input(format!("{}:{line}: {cause}", self.path.display()))
    }
}
