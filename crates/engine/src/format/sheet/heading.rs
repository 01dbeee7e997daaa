//! What the text over a column says: a name, and perhaps a unit.

/// The units of length in nanometres, each with its spellings.
const LENGTHS: [(f64, &[&str]); 7] = [
    (1.0, &["nm", "nanometre", "nanometer"]),
    (1e3, &["um", "micron", "micrometre", "micrometer"]),
    (1e6, &["mm", "millimetre", "millimeter"]),
    (1e7, &["cm", "centimetre", "centimeter"]),
    (1e9, &["m", "metre", "meter"]),
    (25.4e6, &["inch", "in", "inches"]),
    (25.4e3, &["mil", "thou"]),
];
/// Words that lead up to a unit, as in `area in sq mm`.
const BEFORE_UNIT: [&str; 3] = ["in", "sq", "square"];
/// Words that multiply a unit, as in `area (k um2)`.
const FACTORS: [&str; 5] = ["k", "thousand", "thousands", "million", "millions"];
/// Words in brackets that say nothing about the unit, as in `area (soft blocks only)`.
const ASIDES: [&str; 16] = [
    "approx",
    "block",
    "blocks",
    "est",
    "estimate",
    "estimated",
    "for",
    "h",
    "hard",
    "if",
    "only",
    "optional",
    "soft",
    "w",
    "x",
    "y",
];

/// A unit of length, or its square.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Length {
    pub(super) name: &'static str,
    pub(super) nanometres: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Unit {
    Unstated,
    Length(Length),
    /// One that cannot be converted, such as `%`, `kGE` or `1000 um2`.
    Other(String),
}

pub(super) struct Heading {
    /// As it was typed.
    pub(super) text: String,
    /// Its letters in lower case, without the unit and without anything in brackets.
    pub(super) name: String,
    pub(super) unit: Unit,
}

impl Heading {
    /// Reads the likes of `Width (µm)`, `width in mm` and `area_um2`.
    pub(super) fn new(text: &str) -> Self {
        let plain = plain(text);
        let (name, bracketed) = plain.split_once(['(', '[', '（']).unwrap_or((&plain, ""));
        let (mut name, all): (Vec<_>, Vec<_>) = (words(name).collect(), words(&plain).collect());
        // Only as the last word is `in` a unit: `width in mm` is not in inches.
        let is_unit = |index: &usize| {
            length(all[*index]).is_some() && (all[*index] != "in" || index + 1 == all.len())
        };
        let units: Vec<&str> = (1..all.len()).filter(is_unit).map(|index| all[index]).collect();
        if let Some(spelling) = units.last() {
            name.retain(|word| word != spelling && !BEFORE_UNIT.contains(word));
        }
        let factor: String = plain.matches(|c: char| c.is_ascii_digit() || c == '%').collect();
        let has_factor = !factor.is_empty() || all.iter().any(|word| FACTORS.contains(word));
        let is_telling = |word: &&str| !ASIDES.contains(word) && !BEFORE_UNIT.contains(word);
        let remark: String = words(bracketed).filter(is_telling).collect();
        let unit = match units.first().and_then(|word| length(word)) {
            Some(unit) if !has_factor && units.iter().all(|word| length(word) == Some(unit)) => {
                Unit::Length(unit)
            }
            None if !has_factor && remark.is_empty() => Unit::Unstated,
            _ => Unit::Other(factor + &remark),
        };
        Self { text: text.to_owned(), name: name.concat(), unit }
    }

    pub(super) fn length(&self) -> Option<Length> {
        if let Unit::Length(length) = self.unit { Some(length) } else { None }
    }
}

impl Length {
    /// The unit that `text` is, with nothing else in it: `µm`, `[mm²]` or `sq mm`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let plain = plain(text);
        let mut words = words(&plain).filter(|word| !["sq", "square"].contains(word));
        let is_alone = !plain.contains(|c: char| c.is_ascii_digit());
        words.next().and_then(length).filter(|_| is_alone && words.next().is_none())
    }
}

/// `text` in lower case, with `u` for micro and without the 2 of a square.
fn plain(text: &str) -> String {
    let letters: Vec<char> = text.to_lowercase().replace(['µ', 'μ'], "u").chars().collect();
    let is_square = |index: usize| {
        letters[index] == '2'
            && index > 0
            // `x2` is a second corner.
            && !matches!(letters[index - 1], 'x' | 'y')
            && (letters[index - 1].is_alphabetic() || matches!(letters[index - 1], '^' | '*'))
            && letters.get(index + 1).is_none_or(|next| !next.is_alphanumeric())
    };
    (0..letters.len()).filter(|&index| !is_square(index)).map(|index| letters[index]).collect()
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty())
}

fn length(word: &str) -> Option<Length> {
    let word = word.strip_prefix("sq").unwrap_or(word);
    let singular = word.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(word);
    let (nanometres, spellings) = LENGTHS
        .into_iter()
        .find(|(_, spellings)| spellings.contains(&word) || spellings.contains(&singular))?;
    Some(Length { name: spellings[0], nanometres })
}
