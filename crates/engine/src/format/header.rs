//! Banners and the `Key : value` lines that open Bookshelf files.

use std::iter::Peekable;

use crate::format::diagnostic::Place;
use crate::format::lines::{Line, is_any_of, is_number, lines};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    SoftBlocks,
    HardBlocks,
    Blocks,
    Nodes,
    Terminals,
    Outline,
    Nets,
    Pins,
    NetDegree,
}

const KEYS: [(&str, Key); 13] = [
    ("NetDegree", Key::NetDegree),
    ("NumSoftRectangularBlocks", Key::SoftBlocks),
    ("NumSoftRectilinearBlocks", Key::SoftBlocks),
    ("NumSoftBlocks", Key::SoftBlocks),
    ("NumHardRectilinearBlocks", Key::HardBlocks),
    ("NumHardRectangularBlocks", Key::HardBlocks),
    ("NumHardBlocks", Key::HardBlocks),
    ("NumBlocks", Key::Blocks),
    ("NumNodes", Key::Nodes),
    ("NumTerminals", Key::Terminals),
    ("Outline", Key::Outline),
    ("NumNets", Key::Nets),
    ("NumPins", Key::Pins),
];

/// The key of a header line, and its value.
pub(super) fn header(text: &str) -> Option<(Key, &str)> {
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let &(_, key) = KEYS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    match rest.trim_start().strip_prefix(':') {
        Some(value) => Some((key, value.trim_start())),
        // Without a colon, `outline 4 5` is a block.
        None if key == Key::Outline || !rest.starts_with(char::is_whitespace) => None,
        None => Some((key, rest.trim_start())),
    }
}

/// The kind of file that a banner such as `UCLA nets 1.0` announces.
pub(super) fn banner(text: &str) -> Option<&str> {
    let mut words = text.split_whitespace().skip(1);
    let kind =
        words.next().filter(|kind| is_any_of(kind, &["blocks", "nodes", "nets", "pl", "wts"]));
    kind.filter(|_| words.next().is_some_and(is_number) && words.next().is_none())
}

/// Takes the counts that some tools write without their keys, one or two on each of the first lines.
pub(super) fn bare_counts<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Vec<(Place<'a>, &'a str)> {
    let mut counts = Vec::new();
    while counts.len() < 3
        && let Some(Line { at, text }) = lines.next_if(|it| is_bare_count(it.text))
    {
        counts.extend(text.split_whitespace().map(|word| (at, word)));
    }
    counts
}

/// Three numbers on a line are a block whose name is a number.
pub(super) fn is_bare_count(text: &str) -> bool {
    text.split_whitespace().all(is_number) && text.split_whitespace().count() <= 2
}

/// The lines of a file after its banner, if it has one.
pub(super) fn body<'a>(file: &'a str, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    let mut lines = lines(file, text).peekable();
    lines.next_if(|line| banner(line.text).is_some());
    lines
}
