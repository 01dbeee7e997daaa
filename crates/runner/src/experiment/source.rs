//! An experiment's text, and the complaints about it, each of which names the file and the line.

use std::fmt::Display;
use std::path::Path;

use floorlab_engine::UnknownName;
use serde::de::DeserializeOwned;

use super::written::{At, Span};
use crate::setting::Setting;
use crate::system::error::{Error, Result};
use crate::system::files::has_extension;

/// The longest experiment file, in bytes.
const MAX_BYTES: usize = 1 << 20;

const NOT_AN_EXPERIMENT: &str =
    "; for a circuit, `floorlab init --benchmark FILE` writes an experiment";

pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    pub(super) text: &'a str,
    /// The settings that the file may use.
    pub(super) settings: Vec<Setting>,
}

impl Source<'_> {
    /// Where relative paths start.
    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Reads the whole file. The TOML parser refuses nesting deeper than 80.
    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        if self.text.len() > MAX_BYTES {
            let path = self.path.display();
            return Err(Error::input(format!("{path}: an experiment file may be at most 1 MiB")));
        }
        let document = toml::Deserializer::parse(self.text).map_err(|cause| {
            let span = cause.span().unwrap_or(0..0);
            let line = self.text.lines().nth(self.line(&span) - 1).unwrap_or("");
            // Text pasted from a web page can hold a no-break space, which looks like any other.
            let hint = if line.contains('\u{a0}') { "; the line has a no-break space" } else { "" };
            let hint = if has_extension(self.path, "toml") { hint } else { NOT_AN_EXPERIMENT };
            self.error(&span, format!("not valid TOML: {}{hint}", cause.message()))
        })?;
        T::deserialize(document).map_err(|cause| {
            self.error(&cause.span().unwrap_or(0..0), self.reword(cause.message()))
        })
    }

    /// Puts one of serde's messages into TOML's terms, and suggests the name that was meant.
    fn reword(&self, message: &str) -> String {
        let mut quoted = message.split('`').skip(1).step_by(2);
        match (message.split('`').next(), quoted.next(), message.rsplit(", expected ").next()) {
            (Some("unknown field "), Some(key), _) => self.unknown(key, quoted),
            (Some("unknown variant "), Some(name), _) => {
                UnknownName::new("value", name, quoted).to_string()
            }
            (.., Some("a sequence")) => "expected a list of arguments; there is no shell".into(),
            (.., Some("a map" | "a table")) => "expected a table".into(),
            (.., Some("a string")) => "expected text in quotes".into(),
            _ => message.into(),
        }
    }

    /// The complaint about a `key` that is not `valid`. It may be a setting in the wrong table.
    pub(super) fn unknown<'n>(&self, key: &str, valid: impl Iterator<Item = &'n str>) -> String {
        match self.settings.iter().find(|it| it.name == key || it.axis() == key) {
            Some(setting) => format!("`{}` belongs in [{}]", setting.axis(), setting.table),
            None if matches!(key, "benchmarks" | "seeds") => format!("`{key}` belongs in [matrix]"),
            None => UnknownName::new("key", key, valid).to_string(),
        }
    }

    pub(super) fn error(&self, span: &Span, cause: impl Display) -> Error {
        Error::at(self.path, self.text, span.clone(), cause)
    }

    pub(super) fn refuse(&self, complaint: At<String>) -> Error {
        self.error(&complaint.span, complaint.value)
    }

    /// `file:line`.
    pub(super) fn place(&self, span: &Span) -> String {
        format!("{}:{}", self.path.display(), self.line(span))
    }

    fn line(&self, span: &Span) -> usize {
        self.text.bytes().take(span.start).filter(|byte| *byte == b'\n').count() + 1
    }
}
