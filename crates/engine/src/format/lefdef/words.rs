//! The words of a LEF or a DEF, one after the other.
//!
//! Words are parted by white space. A `#` starts a comment only at the start of a word, a quoted
//! string is one word whatever it holds, and keywords may be in any case.

use std::fmt::Display;
use std::ops::Deref;

use super::super::diagnostic::{Diagnostic, Place, Result, Warnings, quote};
use super::super::limits;

/// Some bytes of a file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }
}

/// A word in capitals, cut to a length that no keyword reaches.
pub(super) struct Keyword([u8; 24], usize);

impl Deref for Keyword {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0[..self.1]
    }
}

/// `word` as a message shows it.
pub(super) fn shown(word: &[u8]) -> String {
    quote(&String::from_utf8_lossy(&word[..word.len().min(400)]))
}

pub(super) struct Words<'a> {
    file: &'a str,
    pub(super) text: &'a [u8],
    /// The word that was read last, and the one that follows. That is empty at the end of the file.
    pub(super) last: Span,
    pub(super) ahead: Span,
    warnings: Warnings,
    warned: Vec<&'static str>,
}

impl<'a> Words<'a> {
    pub(super) fn new(file: &'a str, text: &'a [u8]) -> Self {
        let (last, ahead) = (Span::default(), word_from(text, 0));
        Self { file, text, last, ahead, warnings: Warnings::default(), warned: Vec::new() }
    }

    /// The next word, without reading it. It is empty at the end of the file.
    pub(super) fn peek(&self) -> &'a [u8] {
        self.ahead.of(self.text)
    }

    /// The word that was read last.
    pub(super) fn current(&self) -> &'a [u8] {
        self.last.of(self.text)
    }

    pub(super) fn next(&mut self) -> Result<&'a [u8]> {
        if self.peek().is_empty() {
            return Err(self.says("the file is cut off: it ends in the middle of a statement"));
        }
        self.last = self.ahead;
        self.ahead = word_from(self.text, self.last.end as usize);
        Ok(self.current())
    }

    pub(super) fn keyword(&mut self) -> Result<Keyword> {
        let word = self.next()?;
        let mut keyword = Keyword([0; 24], word.len().min(24));
        keyword.0.iter_mut().zip(word).for_each(|(to, from)| *to = from.to_ascii_uppercase());
        Ok(keyword)
    }

    pub(super) fn sees(&self, keyword: &str) -> bool {
        self.peek().eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// Reads the next word if it is `keyword`.
    pub(super) fn take(&mut self, keyword: &str) -> bool {
        self.sees(keyword) && self.next().is_ok()
    }

    pub(super) fn expect(&mut self, keyword: &str) -> Result<()> {
        match self.next()?.eq_ignore_ascii_case(keyword.as_bytes()) {
            true => Ok(()),
            false => Err(self.expected(format!("`{keyword}`"))),
        }
    }

    /// The error for a last word that is not `what` should stand there.
    pub(super) fn expected(&self, what: impl Display) -> Diagnostic {
        self.says(format!("expected {what}, not {}", shown(self.current())))
    }

    pub(super) fn name(&mut self, what: &str) -> Result<&'a [u8]> {
        match self.next()? {
            b";" | b"+" | b"(" | b")" => Err(self.expected(format!("the name of {what}"))),
            name => {
                self.within(name.len(), "bytes in a name", limits::DESIGN_NAME_BYTES).and(Ok(name))
            }
        }
    }

    /// A number that fits 32 bits, as all of LEF's and DEF's do.
    pub(super) fn number(&mut self) -> Result<f64> {
        let number = str::from_utf8(self.next()?).ok().and_then(|word| word.parse::<f64>().ok());
        match number {
            Some(number) if number.abs() <= f64::from(i32::MAX) => Ok(number),
            Some(number) if number.is_finite() => {
                Err(self.says(format!("{number:e} is too large; the limit is {}", i32::MAX)))
            }
            _ => Err(self.expected("a number")),
        }
    }

    /// A whole number, which some programs write as `100.0`.
    pub(super) fn integer(&mut self) -> Result<i64> {
        let number = self.number()?;
        if number.fract() == 0.0 { Ok(number as i64) } else { Err(self.expected("a whole number")) }
    }

    /// DEF's points `( x y )` for as long as they go on. A `*` repeats the point before.
    pub(super) fn points(&mut self) -> Result<Vec<[i64; 2]>> {
        let mut points: Vec<[i64; 2]> = Vec::new();
        while self.take("(") {
            let mut point = points.last().copied().unwrap_or_default();
            for value in &mut point {
                if points.is_empty() || !self.take("*") {
                    *value = self.integer()?;
                }
            }
            self.expect(")")?;
            points.push(point);
        }
        Ok(points)
    }

    /// Reads on to the word after `keyword`.
    pub(super) fn skip_past(&mut self, keyword: &str) -> Result<()> {
        while !self.next()?.eq_ignore_ascii_case(keyword.as_bytes()) {}
        Ok(())
    }

    /// Skips free text, in which quotes and `#` mean nothing, and the word `end` that closes it.
    pub(super) fn skip_text(&mut self, end: &str) -> Result<()> {
        let rest = &self.text[self.last.end as usize..];
        let found = rest.windows(end.len()).position(|it| it.eq_ignore_ascii_case(end.as_bytes()));
        self.ahead = word_from(self.text, self.last.end as usize + found.unwrap_or(rest.len()));
        self.expect(end)
    }

    /// Reads on to the word after `END name`.
    pub(super) fn skip_block(&mut self, name: &[u8]) -> Result<()> {
        let opening = self.last;
        while self.skip_past("END").is_ok() {
            if self.peek().eq_ignore_ascii_case(name) {
                return self.next().map(drop);
            }
        }
        self.last = opening;
        Err(self.says(format!("no END closes {}; is the file cut off?", shown(name))))
    }

    /// The keyword of a DEF statement's next `+ KEYWORD`, or none at its `;`.
    pub(super) fn clause(&mut self) -> Result<Option<Keyword>> {
        match self.next()? {
            b";" => Ok(None),
            b"+" => self.keyword().map(Some),
            _ => Err(self.expected("`+` or `;`")),
        }
    }

    /// Skips what is left of a clause.
    pub(super) fn skip_clause(&mut self) -> Result<()> {
        while !matches!(self.peek(), b"+" | b";") {
            // Only a statement starts so. Going on would swallow it.
            if self.next()? == b"-" {
                return Err(self.expected("`;`"));
            }
        }
        Ok(())
    }

    pub(super) fn within(&self, count: usize, things: &str, limit: usize) -> Result<()> {
        if count > limit { self.place().within(count, things, limit).map(drop) } else { Ok(()) }
    }

    /// An error at the last word.
    pub(super) fn says(&self, cause: impl Display) -> Diagnostic {
        self.place().says(cause)
    }

    pub(super) fn warn(&mut self, kind: &'static str, cause: impl Display) {
        // Finding a line takes a pass over the file, and only the first of a kind is shown.
        let is_first = !self.warned.contains(&kind);
        let at = if is_first { self.place() } else { Place { file: self.file, line: None } };
        self.warned.extend(is_first.then_some(kind));
        self.warnings.add(kind, at, cause);
    }

    pub(super) fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings.into_list()
    }

    fn place(&self) -> Place<'a> {
        let before = &self.text[..self.last.start as usize];
        let count = |ending: u8| before.iter().filter(|&&byte| byte == ending).count();
        Place { file: self.file, line: Some(1 + count(b'\n').max(count(b'\r'))) }
    }
}

/// The first word at or after `start`.
fn word_from(text: &[u8], mut start: usize) -> Span {
    let find = |from: usize, is: fn(u8) -> bool| {
        text[from..].iter().position(|&byte| is(byte)).map_or(text.len(), |length| from + length)
    };
    start = find(start, |byte| byte > b' ');
    while text.get(start) == Some(&b'#') {
        start = find(find(start, |byte| matches!(byte, b'\n' | b'\r')), |byte| byte > b' ');
    }
    let end = match text.get(start) {
        None => start,
        Some(b';') => start + 1,
        Some(b'"') => {
            let mut end = start + 1;
            while text.get(end).is_some_and(|&byte| byte != b'"') {
                end += if text[end] == b'\\' { 2 } else { 1 };
            }
            text.len().min(end + 1)
        }
        // The reference asks for a space before `;`, but files often have none.
        Some(_) => {
            let word = &text[start..find(start, |byte| byte <= b' ')];
            start + word.len() - word.iter().rev().take_while(|&&byte| byte == b';').count()
        }
    };
    Span { start: start as u32, end: end as u32 }
}
