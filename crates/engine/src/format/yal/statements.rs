//! YAL's statements: words up to a semicolon, with `/* */` comments anywhere.

use crate::format::diagnostic::{Place, Result};
use crate::format::folder::Source;
use crate::format::limits;

pub(super) struct Statement<'a> {
    pub(super) at: Place<'a>,
    /// Never empty.
    pub(super) words: Vec<&'a str>,
}

pub(super) struct Statements<'a> {
    file: &'a str,
    rest: &'a str,
    line: usize,
}

impl<'a> Statements<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { file: &source.name, rest: &source.text, line: 1 }
    }

    /// The next statement, or `None` at the end of the file.
    pub(super) fn next(&mut self) -> Result<Option<Statement<'a>>> {
        let (mut at, mut words) = (self.here(), Vec::new());
        loop {
            self.skip(self.rest.len() - self.rest.trim_start().len());
            if words.is_empty() {
                at = self.here();
            }
            if self.rest.is_empty() {
                let cut = || at.says("the file is cut off: its last statement has no `;`");
                return if words.is_empty() { Ok(None) } else { Err(cut()) };
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let open = || self.here().says("the file is cut off: this comment never ends");
                self.skip(comment.find("*/").ok_or_else(open)? + 4);
            } else if words.is_empty()
                && (self.rest.starts_with('#') || self.rest.starts_with("//"))
            {
                self.skip(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some(rest) = self.rest.strip_prefix(';') {
                self.rest = rest;
                if !words.is_empty() {
                    return Ok(Some(Statement { at, words }));
                }
            } else {
                let ends = |&(index, character): &(usize, char)| {
                    character.is_whitespace()
                        || character == ';'
                        || self.rest[index..].starts_with("/*")
                };
                let end =
                    self.rest.char_indices().find(ends).map_or(self.rest.len(), |(end, _)| end);
                at.within(words.len(), "words in a statement", limits::PINS)?;
                words.push(&self.rest[..end]);
                self.rest = &self.rest[end..];
            }
        }
    }

    /// The next statement before the keyword `end`, which must come.
    pub(super) fn before(&mut self, end: &str) -> Result<Option<Statement<'a>>> {
        let Some(statement) = self.next()? else {
            return Err(self.here().says(format!("the file is cut off: `{end}` is missing")));
        };
        if !statement.words[0].eq_ignore_ascii_case(end) {
            Ok(Some(statement))
        } else if statement.words.len() > 1 {
            Err(statement.at.says(format!("`{end}` lacks its `;`")))
        } else {
            Ok(None)
        }
    }

    fn here(&self) -> Place<'a> {
        Place { file: self.file, line: Some(self.line) }
    }

    fn skip(&mut self, bytes: usize) {
        let (skipped, rest) = self.rest.split_at(bytes);
        self.line += skipped.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }
}
