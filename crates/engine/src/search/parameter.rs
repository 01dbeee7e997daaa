//! A solver's parameters, and the values that a job gives them.
//!
//! A solver declares each [`Parameter`] once. Flags, experiment files, their schema and the columns
//! of results all follow from that declaration.

use std::collections::BTreeMap;

/// The values that a [`Parameter`] can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A positive, finite number.
    Positive,
    /// `on` or `off`.
    Switch,
    /// One of these words.
    OneOf(&'static [&'static str]),
}

/// Something that users can set in a solver.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name used in files and on the command line.
    pub name: &'static str,
    /// What it may be.
    pub kind: Kind,
    /// Its value unless one is given, spelt as [`Parameter::parse`] returns it.
    pub default: &'static str,
    /// What it does.
    pub description: &'static str,
}

impl Parameter {
    /// A parameter for [`Solver::parameters`](super::Solver::parameters).
    pub const fn new(
        name: &'static str,
        kind: Kind,
        default: &'static str,
        description: &'static str,
    ) -> Self {
        Self { name, kind, default, description }
    }

    /// The one spelling of the value in `text`, so that `1.0` and `1` compare equal.
    ///
    /// # Errors
    /// If the parameter cannot have that value. The message says what it can have.
    pub fn parse(&self, text: &str) -> Result<String, String> {
        match (self.kind, text) {
            (Kind::Positive, _) => (text.parse::<f64>().ok())
                .filter(|number| *number > 0.0 && number.is_finite())
                .map(|number| number.to_string())
                .ok_or("a positive number".to_owned()),
            (Kind::Switch, "on" | "true") => Ok("on".to_owned()),
            (Kind::Switch, "off" | "false") => Ok("off".to_owned()),
            (Kind::Switch, _) => Err("`on` or `off`".to_owned()),
            (Kind::OneOf(words), _) if words.contains(&text) => Ok(text.to_owned()),
            (Kind::OneOf(words), _) => Err(format!("one of `{}`", words.join("`, `"))),
        }
        .map_err(|expected| format!("`{}` must be {expected}, not `{text}`", self.name))
    }
}

/// The finish that the annealer and the analytical solver share.
pub(crate) const REDISTRIBUTION: Parameter = Parameter::new(
    "redistribution",
    Kind::Switch,
    "on",
    "Move the blocks of the result within its whitespace, to shorten the wires",
);

/// The values that were given to parameters, by name. The others keep their defaults.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Settings(BTreeMap<String, String>);

impl Settings {
    /// Sets the parameter `name` to a value such as `0.5` or `off`. Only a solver knows whether
    /// that is valid, so [`Registry::admit`](super::Registry::admit) checks it.
    pub fn set(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.to_owned());
    }

    /// The names and values that were given.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value of `parameter`: the one given, if that is valid, and otherwise its default.
    pub fn text(&self, parameter: &Parameter) -> String {
        let given = self.0.get(parameter.name).and_then(|text| parameter.parse(text).ok());
        given.unwrap_or_else(|| parameter.default.to_owned())
    }

    /// The value of a [`Kind::Positive`]; NaN for another kind.
    pub fn number(&self, parameter: &Parameter) -> f64 {
        self.text(parameter).parse().unwrap_or(f64::NAN)
    }

    /// Whether a [`Kind::Switch`] is on.
    pub fn is_on(&self, parameter: &Parameter) -> bool {
        self.text(parameter) == "on"
    }
}

impl<T: AsRef<str>> FromIterator<(T, T)> for Settings {
    fn from_iter<I: IntoIterator<Item = (T, T)>>(pairs: I) -> Self {
        let owned = |text: T| text.as_ref().to_owned();
        Self(pairs.into_iter().map(|(name, value)| (owned(name), owned(value))).collect())
    }
}
