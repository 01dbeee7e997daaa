//! Lines, words and names, as the line-based formats share them.

use std::borrow::Cow;
use std::fmt::{self, Display};

use super::diagnostic::Place;

/// A line that is not blank, without its comment and outer spaces.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) at: Place<'a>,
    pub(super) text: &'a str,
}

pub(super) fn lines<'a>(file: &'a str, text: &'a str) -> impl Iterator<Item = Line<'a>> + Clone {
    text.split('\n').enumerate().filter_map(move |(index, line)| {
        let text = without_comment(line.trim());
        (!text.is_empty()).then_some(Line { at: Place { file, line: Some(index + 1) }, text })
    })
}

/// A `#` starts a comment, unless it is inside the name that opens the line.
fn without_comment(line: &str) -> &str {
    if line.starts_with('#') || line.starts_with("//") {
        return "";
    }
    if !line.bytes().any(|byte| byte == b'#') {
        return line;
    }
    let name = quoted_length(line).or_else(|| line.find(char::is_whitespace));
    let comment = name.and_then(|name| Some(name + line[name..].find('#')?));
    line[..comment.unwrap_or(line.len())].trim_end()
}

/// The length of the quoted name that opens `text`. A quote inside it is doubled.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after) => rest = after,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// The name that `text` spells, with or without quotes.
pub(super) fn unquoted(text: &str) -> Cow<'_, str> {
    if quoted_length(text) == Some(text.len()) {
        text[1..text.len() - 1].replace("\"\"", "\"").into()
    } else {
        text.into()
    }
}

pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The first word, and what follows it.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// What precedes the last word, and that word.
pub(super) fn last_word(text: &str) -> (&str, &str) {
    text.rsplit_once(char::is_whitespace).map_or(("", text), |(rest, word)| (rest.trim_end(), word))
}

/// Splits a line before the first word after its first that `ends_name`, so that a name may have
/// spaces in it.
pub(super) fn name_before(
    text: &str,
    ends_name: impl Fn(&str) -> bool,
) -> Option<(Cow<'_, str>, &str)> {
    let mut rest = quoted_length(text).map_or(first_word(text).1, |end| text[end..].trim_start());
    while !rest.is_empty() {
        let (word, after) = first_word(rest);
        if ends_name(word) {
            return Some((unquoted(text[..text.len() - rest.len()].trim_end()), rest));
        }
        rest = after;
    }
    None
}

pub(super) fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

pub(super) fn is_any_of(word: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

/// The numbers of a list such as `(0, 0) (0, 5)`, still as words.
pub(super) fn listed(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| matches!(c, '(' | ')' | ',') || c.is_whitespace())
        .filter(|word| !word.is_empty())
}

/// Shows the shortest text that reads back as the same number.
pub(super) struct Exact(pub(super) f64);

impl Display for Exact {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let value = self.0 + 0.0;
        if value == 0.0 || (1e-9..1e15).contains(&value.abs()) {
            write!(formatter, "{value}")
        } else {
            write!(formatter, "{value:e}")
        }
    }
}
