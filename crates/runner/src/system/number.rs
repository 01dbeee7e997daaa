//! Numbers as flags and experiment files spell them.

/// A value, or what was expected in its place.
pub(crate) type Parsed<T> = Result<T, String>;

/// A finite number, or a fraction such as `1/3`.
pub(crate) fn finite(word: &str) -> Option<f64> {
    let term = |term: &str| term.trim().parse::<f64>().ok();
    let value = match word.split_once('/') {
        Some((above, below)) => term(above)? / term(below)?,
        None => term(word)?,
    };
    value.is_finite().then_some(value)
}

/// Two numbers, as in `1/3:3` or `440x440`.
pub(crate) fn pair(word: &str) -> Option<[f64; 2]> {
    let (first, second) = word.split_once([':', 'x', 'X'])?;
    Some([finite(first)?, finite(second)?])
}

fn such_that(word: &str, holds: impl Fn(f64) -> bool, expected: &str) -> Parsed<f64> {
    (finite(word).filter(|value| holds(*value)))
        .ok_or_else(|| format!("expected {expected}, not `{word}`"))
}

pub(crate) fn at_least(least: f64, word: &str) -> Parsed<f64> {
    such_that(word, |value| value >= least, &format!("a number of at least {least}"))
}

pub(crate) fn at_least_zero(word: &str) -> Parsed<f64> {
    at_least(0.0, word)
}

pub(crate) fn positive(word: &str) -> Parsed<f64> {
    such_that(word, |value| value > 0.0, "a positive number")
}

/// A tolerance or a gap.
pub(crate) fn share(word: &str) -> Parsed<f64> {
    such_that(word, |value| (0.0..1.0).contains(&value), "at least 0 and less than 1")
}

/// A whole number, also as `1e6`.
pub(crate) fn whole(word: &str) -> Parsed<u64> {
    let is_whole = |value: f64| value.fract() == 0.0 && (0.0..=1e19).contains(&value);
    word.parse().or_else(|_| such_that(word, is_whole, "a whole number").map(|value| value as u64))
}

pub(crate) fn count(word: &str) -> Parsed<u64> {
    (whole(word).ok().filter(|value| *value > 0))
        .ok_or_else(|| format!("expected a positive whole number, not `{word}`"))
}

pub(crate) fn switch(word: &str) -> Parsed<bool> {
    match word {
        "on" | "true" => Ok(true),
        "off" | "false" => Ok(false),
        _ => Err(format!("expected `on` or `off`, not `{word}`")),
    }
}
