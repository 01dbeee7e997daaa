//! Makes names from users' files safe to show. They must stay plain text, and never act as terminal
//! commands, break XML or run as spreadsheet formulas.

pub(crate) use floorlab_engine::format::text::inert;

/// `text` on one line, without the characters that would steer a terminal or break XML.
pub(crate) fn printable(text: &str) -> String {
    let is_unfit = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unfit, " ")
}
