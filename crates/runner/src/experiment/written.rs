//! The types into which serde reads an experiment file. Each value keeps its place in the file.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, Range};

use schemars::JsonSchema;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

/// Some bytes of the file.
pub(super) type Span = Range<usize>;

/// A value, and where the file gives it.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(from = "Spanned<T>")]
#[schemars(with = "T", description = "")]
pub(crate) struct At<T> {
    pub(crate) value: T,
    pub(crate) span: Span,
}

impl<T> At<T> {
    /// Another value at the same place, such as a complaint about this one.
    pub(super) fn with<U>(&self, value: U) -> At<U> {
        At { value, span: self.span.clone() }
    }
}

impl<T> From<Spanned<T>> for At<T> {
    fn from(spanned: Spanned<T>) -> Self {
        Self { span: spanned.span(), value: spanned.into_inner() }
    }
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// What was read, or the complaint and its place.
pub(super) type Checked<T> = Result<T, At<String>>;

/// The keys and values of a table, in the order of the file.
#[derive(Deserialize, JsonSchema)]
#[serde(from = "BTreeMap<Spanned<String>, T>")]
#[schemars(with = "BTreeMap<String, T>", description = "")]
pub(super) struct Table<T = Value>(pub(super) Vec<(At<String>, T)>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<BTreeMap<Spanned<String>, T>> for Table<T> {
    fn from(table: BTreeMap<Spanned<String>, T>) -> Self {
        let mut keys: Vec<_> = table.into_iter().map(|(key, it)| (At::from(key), it)).collect();
        keys.sort_by_key(|(key, _)| key.span.start);
        Self(keys)
    }
}

pub(super) type Value<T = String> = At<Written<T>>;

/// One value or a list. A number or a Boolean is read as the word that a flag would take.
#[derive(JsonSchema)]
#[schemars(with = "serde_json::Value")]
pub(super) enum Written<T> {
    One(T),
    List(Vec<Value<T>>),
}

impl<T> Value<T> {
    /// The items of a list that is not empty. Anything else is a list of one.
    pub(super) fn items(&self) -> Checked<&[Self]> {
        match &self.value {
            Written::List(list) if list.is_empty() => self.expected("at least one value"),
            Written::List(list) => Ok(list),
            Written::One(_) => Ok(std::slice::from_ref(self)),
        }
    }

    pub(super) fn one(&self) -> Checked<At<&T>> {
        match &self.value {
            Written::One(one) => Ok(self.with(one)),
            Written::List(_) => self.expected("one value; lists of values go in [matrix]"),
        }
    }

    pub(super) fn expected<U>(&self, what: &str) -> Checked<U> {
        Err(self.with(format!("expected {what}")))
    }
}

// An untagged enum would do this, but serde buffers those and so loses the places.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Written<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Reader(PhantomData))
    }
}

struct Reader<T>(PhantomData<T>);

macro_rules! as_words {
    ($($visit:ident($type:ty)),+) => {$(
        fn $visit<E: Error>(self, value: $type) -> Result<Self::Value, E> {
            T::deserialize(StrDeserializer::new(&value.to_string())).map(Written::One)
        }
    )+};
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Reader<T> {
    type Value = Written<T>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value or a list")
    }

    as_words!(visit_str(&str), visit_i64(i64), visit_u64(u64), visit_f64(f64));

    fn visit_bool<E: Error>(self, on: bool) -> Result<Self::Value, E> {
        self.visit_str(if on { "on" } else { "off" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Written::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
        T::deserialize(MapAccessDeserializer::new(table)).map(Written::One)
    }
}

/// Declares functions for `#[serde(deserialize_with)]` that read a value as a flag's parser does.
macro_rules! parsers {
    ($($name:ident: $type:ty = $parse:expr;)+) => {$(
        fn $name<'de, D: serde::Deserializer<'de>>(input: D) -> Result<$type, D::Error> {
            let value: $crate::experiment::written::Value = Deserialize::deserialize(input)?;
            let parsed = value.one().map_err(|it| it.value).and_then(|word| $parse(word.as_str()));
            parsed.map(Into::into).map_err(serde::de::Error::custom)
        }
    )+};
}
pub(super) use parsers;
