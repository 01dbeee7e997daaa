//! Reading TOML values so that every complaint has its line.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use floorlab_engine::UnknownName;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::system::error::{Error, Result};
use crate::system::files::has_extension;

/// The longest experiment file, in bytes.
const MAX_BYTES: usize = 1 << 20;

const NOT_AN_EXPERIMENT: &str =
    "; for a circuit, `floorlab init --benchmark FILE` writes an experiment";

pub(super) type Span = Range<usize>;
pub(super) type Value<'a> = Spanned<DeValue<'a>>;

/// One `key = value` of a table.
pub(super) struct Field<'a> {
    pub(super) key: &'a str,
    pub(super) key_span: Span,
    pub(super) value: &'a Value<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    text: &'a str,
}

impl<'a> Source<'a> {
    pub(super) fn new(path: &'a Path, text: &'a str) -> Self {
        Self { path, text: text.strip_prefix('\u{feff}').unwrap_or(text) }
    }

    /// Where relative paths start.
    pub(super) fn folder(self) -> &'a Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The whole file as a table. The parser refuses nesting deeper than 80.
    pub(super) fn parse(self) -> Result<Value<'a>> {
        if self.text.len() > MAX_BYTES {
            let path = self.path.display();
            return Err(Error::input(format!("{path}: an experiment file may be at most 1 MiB")));
        }
        let table = DeTable::parse(self.text).map_err(|cause| {
            let span = cause.span().unwrap_or(0..0);
            let before = &self.text[..self.text.floor_char_boundary(span.start)];
            let line = self.text.lines().nth(before.matches('\n').count()).unwrap_or("");
            // Text pasted from a web page looks right, so the parser's own words would puzzle.
            let hint = if line.contains('\u{a0}') { "; the line has a no-break space" } else { "" };
            let hint = if has_extension(self.path, "toml") { hint } else { NOT_AN_EXPERIMENT };
            self.error(&span, format!("not valid TOML: {}{hint}", cause.message()))
        })?;
        Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
    }

    pub(super) fn error(self, span: &Span, cause: impl Display) -> Error {
        Error::at(self.path, self.text, span.clone(), cause)
    }

    /// `file:line`.
    pub(super) fn place(self, span: &Span) -> String {
        format!("{}:{}", self.path.display(), self.text[..span.start].matches('\n').count() + 1)
    }

    pub(super) fn expected(self, value: &Value<'_>, what: &str) -> Error {
        self.error(&value.span(), format!("expected {what}"))
    }

    pub(super) fn unknown<'n>(
        self,
        field: &Field<'_>,
        valid: impl IntoIterator<Item = &'n str>,
    ) -> Error {
        self.error(&field.key_span, UnknownName::new("key", field.key, valid))
    }

    /// The fields of a table, in the order of the file.
    pub(super) fn fields<'v>(self, value: &'v Value<'v>) -> Result<Vec<Field<'v>>> {
        let table = value.get_ref().as_table().ok_or_else(|| self.expected(value, "a table"))?;
        let mut fields: Vec<_> = (table.iter())
            .map(|(key, value)| Field { key: key.get_ref(), key_span: key.span(), value })
            .collect();
        fields.sort_by_key(|field| field.key_span.start);
        Ok(fields)
    }

    /// The items of a list that is not empty. Anything else is a list of one.
    pub(super) fn items<'v>(self, value: &'v Value<'v>) -> Result<&'v [Value<'v>]> {
        match value.get_ref().as_array() {
            Some(items) if items.is_empty() => Err(self.expected(value, "at least one value")),
            Some(items) => Ok(items),
            None => Ok(std::slice::from_ref(value)),
        }
    }

    pub(super) fn string(self, value: &Value<'_>) -> Result<String> {
        let text = value.get_ref().as_str().ok_or_else(|| self.expected(value, "text in quotes"));
        text.map(str::to_owned)
    }

    /// A list of program arguments.
    pub(super) fn arguments(self, value: &Value<'_>) -> Result<Vec<Spanned<String>>> {
        let items = (value.get_ref().as_array())
            .ok_or_else(|| self.expected(value, "a list of arguments; there is no shell"))?;
        items.iter().map(|item| Ok(Spanned::new(item.span(), self.string(item)?))).collect()
    }

    /// A value as a flag would take it: `true` is `on`, and `[0.5, 2.0]` is `0.5:2`.
    pub(super) fn word(self, value: &Value<'_>) -> Result<String> {
        let word = match value.get_ref() {
            DeValue::String(text) => Some(text.to_string()),
            DeValue::Integer(whole) => {
                i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n.to_string())
            }
            DeValue::Float(number) => number.as_str().parse::<f64>().ok().map(|n| n.to_string()),
            DeValue::Boolean(on) => Some(if *on { "on" } else { "off" }.to_owned()),
            DeValue::Array(pair) if pair.len() == 2 => {
                Some(format!("{}:{}", self.word(&pair[0])?, self.word(&pair[1])?))
            }
            _ => None,
        };
        word.ok_or_else(|| self.expected(value, "one value; lists of values go in [matrix]"))
    }

    /// The value as `parse` reads its word.
    pub(super) fn parsed<T>(
        self,
        value: &Value<'_>,
        parse: impl FnOnce(&str) -> std::result::Result<T, String>,
    ) -> Result<T> {
        parse(&self.word(value)?).map_err(|cause| self.error(&value.span(), cause))
    }
}
