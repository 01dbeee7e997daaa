//! Rows of a table of blocks that sum up other rows: totals, subtotals, averages and extremes.
//!
//! They are found by their numbers, so the language of the sheet does not matter. A row is left out
//! if its name agrees, or if the match is too good to be chance. A weaker match gets a doubt, since
//! a block of 3 x 3 can well follow one of 1 x 2 and one of 2 x 1.

use super::entry::{Entry, positive};
use super::heading::words;
use super::numbers::Number;
use crate::format::diagnostic::{Place, Warnings, quote};

const TOTALS: [&str; 4] = ["total", "totals", "subtotal", "subtotals"];
const STATISTICS: [&str; 10] =
    ["sum", "summe", "average", "avg", "mean", "median", "max", "maximum", "min", "minimum"];
/// Words that go with those, as in `Grand total area`.
const FILLERS: [&str; 7] = ["grand", "sub", "area", "size", "of", "all", "blocks"];
/// The strength, as [`Totals::strength`] counts it, from which a sum is not taken for chance.
const CERTAIN: usize = 5;
/// The strength from which a mean is suspected. It takes more, since means lie among the blocks.
const SUSPECT_MEAN: usize = 5;
const CERTAIN_MEAN: usize = 8;
/// A row is held against the sums of up to so many rows below it, if a match is at most this likely.
const MOST_PARTS: usize = 30;
const RARE: f64 = 0.002;

/// Whether `name` is `Total`, `Grand total:` or the like, and says nothing else.
pub(super) fn says_total(name: &str) -> bool {
    says_only(name, &TOTALS)
}

fn says_only(name: &str, terms: &[&str]) -> bool {
    let name = name.to_lowercase();
    let mut rest = words(&name).filter(|word| !FILLERS.contains(word)).peekable();
    rest.peek().is_some()
        && rest.all(|word| terms.contains(&word))
        && !name.contains(|c: char| c.is_ascii_digit())
}

fn says(name: &str, terms: &[&str]) -> bool {
    words(&name.to_lowercase()).any(|word| terms.contains(&word))
}

/// The figures of one column over some rows.
#[derive(Default, Clone, Copy)]
struct Tally {
    count: usize,
    sum: f64,
    least: f64,
    most: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Figure {
    Sum,
    Mean,
    Extreme,
}

impl Tally {
    fn add(&mut self, value: Option<f64>) {
        let Some(value) = value else { return };
        self.least = if self.count == 0 { value } else { self.least.min(value) };
        (self.count, self.sum, self.most) =
            (self.count + 1, self.sum + value, self.most.max(value));
    }

    /// Whether `number` is that figure, as far as the sheet's rounding lets one tell.
    fn gives(self, figure: Figure, Number { value, last_digit }: Number) -> bool {
        let count = self.count as f64;
        let (digit, share) = if last_digit > 0.0 { (last_digit, 0.02) } else { (1.0, 0.002) };
        let is_near = |figure: f64, slack: f64| (value - figure).abs() <= slack + 1e-9 * value;
        match figure {
            _ if self.count == 0 => false,
            Figure::Sum => {
                is_near(self.sum, (count * digit / 2.0).min(share * value).min(self.least / 2.0))
            }
            Figure::Mean => is_near(self.sum / count, (digit / 2.0).min(0.02 * value)),
            Figure::Extreme => value == self.least || value == self.most,
        }
    }
}

#[derive(Default, Clone, Copy)]
struct Totals {
    sides: [Tally; 2],
    /// Of the cells in the column of areas, and of all the blocks' areas.
    areas: [Tally; 2],
}

impl Totals {
    fn of(entries: &[Entry<'_>]) -> Self {
        let mut totals = Self::default();
        entries.iter().for_each(|entry| totals.add(entry));
        totals
    }

    fn add(&mut self, entry: &Entry<'_>) {
        if !entry.is_kind(&["outline"]) {
            self.sides.iter_mut().zip(entry.sides).for_each(|(it, side)| it.add(positive(side)));
            self.areas[0].add(positive(entry.area));
            self.areas[1].add(entry.extent());
        }
    }

    /// If `entry` is that figure of at least `rows` rows, how unlikely this is to be chance: the
    /// significant digits that match, and up to two for further rows. Equal blocks count nothing,
    /// because a block of twice their size is common.
    fn strength(&self, entry: &Entry<'_>, figure: Figure, rows: usize) -> Option<usize> {
        let column = |(tally, number): (Tally, Number)| {
            let digits =
                if tally.least == tally.most { 0 } else { significant_digits(number.value) };
            (tally.count >= rows && tally.gives(figure, number)).then_some(digits)
        };
        let sides = self.sides.into_iter().zip(entry.sides);
        let sides = sides.filter_map(|(tally, side)| Some((tally, side?)));
        let by_sides = sides.map(column).reduce(|a, b| Some(a? + b?)).flatten();
        let area = entry.area.filter(|_| entry.area_agrees() != Some(true));
        let by_area =
            area.and_then(|area| self.areas.into_iter().find_map(|it| column((it, area))));
        let digits = by_sides.into_iter().chain(by_area).reduce(|a, b| a + b)?;
        Some(if digits == 0 { 0 } else { digits + self.areas[1].count.saturating_sub(2).min(2) })
    }
}

fn significant_digits(value: f64) -> usize {
    let text = format!("{value:e}");
    text.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
}

enum Verdict {
    Block,
    Summary,
    Doubt(&'static str),
}

/// Takes the summaries out of `entries`, and puts a doubt on the rows that may be one.
pub(super) fn remove(entries: &mut Vec<Entry<'_>>, warnings: &mut Warnings) {
    // The blocks so far: all, those since the last summary, and those of the present section.
    let mut above = [Totals::default(); 3];
    let (mut follows_summary, mut is_kept) = (false, Vec::new());
    for index in 0..entries.len() {
        let verdict = judge(entries, index, &above);
        let entry = &mut entries[index];
        match verdict {
            Verdict::Block => {
                let fresh = if follows_summary { 1 } else { 3 - usize::from(entry.opens_section) };
                above[fresh..].fill(Totals::default());
                above.iter_mut().for_each(|totals| totals.add(entry));
            }
            Verdict::Summary => report(&entry.name, entry.row.at(), warnings),
            Verdict::Doubt(why) => {
                let advice = "set its `kind` to `total` if it is one, or else to `block`";
                entry.doubt = Some(format!("{} {why}; {advice}", quote(&entry.name)));
            }
        }
        follows_summary = !matches!(verdict, Verdict::Block);
        is_kept.push(!matches!(verdict, Verdict::Summary));
    }
    let mut is_kept = is_kept.into_iter();
    entries.retain(|_| is_kept.next() == Some(true));
}

pub(super) fn report(name: &str, at: Place<'_>, warnings: &mut Warnings) {
    let row =
        if name.is_empty() { "this row".to_owned() } else { format!("the row {}", quote(name)) };
    warnings.add("total", at, format!("{row} sums up other rows; left out"));
}

fn judge(entries: &[Entry<'_>], index: usize, above: &[Totals; 3]) -> Verdict {
    let (entry, rest) = (&entries[index], &entries[index + 1..]);
    let name = entry.name.as_str();
    let is_total = says(name, &TOTALS);
    if (entry.is_declared() && !is_total)
        || entry.sides.iter().chain([&entry.area]).all(|&it| positive(it).is_none())
    {
        return Verdict::Block;
    }
    // A total may also head its section, or the whole table.
    let section = || &rest[..rest.iter().take_while(|next| !next.opens_section).count()];
    let below = [entry.opens_section.then(section), (index == 0).then_some(rest)];
    let below: Vec<Totals> = below.into_iter().flatten().map(Totals::of).collect();
    let best = |totals: &[Totals], figure, rows| {
        totals.iter().filter_map(|totals| totals.strength(entry, figure, rows)).max()
    };

    let is_statistic = says_only(name, &STATISTICS);
    if is_total || is_statistic || name.is_empty() {
        let figures: &[Figure] = if is_statistic {
            &[Figure::Sum, Figure::Mean, Figure::Extreme]
        } else {
            &[Figure::Sum]
        };
        let rows = if is_total { 1 } else { 2 };
        let fits = |&figure: &Figure| best(above, figure, rows).or(best(&below, figure, rows));
        return match figures.iter().find_map(fits) {
            Some(_) => Verdict::Summary,
            None if entry.is_declared() || name.is_empty() => Verdict::Block,
            None => Verdict::Doubt("is named like a summary, but its numbers are not one"),
        };
    }
    let sum = best(above, Figure::Sum, 2).max(best(&below, Figure::Sum, 3));
    // Many a block is of average size, so only one at the end of its section is suspected.
    let is_at_end = rest.iter().take(3).any(|next| next.opens_section) || rest.len() < 3;
    let mean =
        best(above, Figure::Mean, 2).filter(|&strength| is_at_end && strength >= SUSPECT_MEAN);
    match (sum, mean) {
        (None, None) if heads_its_parts(entries, index) => {
            Verdict::Doubt("holds the rows below it, and could be a total")
        }
        (None, None) => Verdict::Block,
        _ if is_one_of_a_series(entries, index) => Verdict::Block,
        (Some(CERTAIN..), _) | (_, Some(CERTAIN_MEAN..)) => Verdict::Summary,
        (Some(_), _) => Verdict::Doubt("is the sum of other rows, and could be a total"),
        (None, Some(_)) => Verdict::Doubt("is the mean of the rows above it, and could be a total"),
    }
}

/// Whether a row with only an area is followed by its parts, as in a report by hierarchy. They are
/// named after it, or their sum is too exact to be chance in a table of this length.
fn heads_its_parts(entries: &[Entry<'_>], index: usize) -> bool {
    let (entry, rest) = (&entries[index], &entries[index + 1..]);
    let Some(whole) = entry.area.filter(|_| entry.product().is_none()) else { return false };
    let is_part =
        |it: &&Entry<'_>| it.name.strip_prefix(&entry.name).is_some_and(|it| it.starts_with('/'));
    let named: f64 = rest.iter().take_while(is_part).filter_map(Entry::extent).sum();
    let chance = libm::pow(0.1, significant_digits(whole.value) as f64) * entries.len() as f64;
    let mut parts = Tally::default();
    let mut sums = rest.iter().take(MOST_PARTS).map(|next| {
        parts.add(next.extent());
        parts
    });
    let is_exact = |it: Tally| {
        it.least < it.most
            && (it.sum - whole.value).abs() <= it.count as f64 * whole.last_digit / 2.0
    };
    (named > 0.0 && named <= 1.01 * whole.value)
        || (chance < RARE && !is_one_of_a_series(entries, index) && sums.any(is_exact))
}

/// Whether the name is like that of a neighbour, as `b3` is like `b2`, and `c` like `b`.
fn is_one_of_a_series(entries: &[Entry<'_>], index: usize) -> bool {
    let stem = |entry: &Entry<'_>| {
        let letters = entry.name.replace(|c: char| c.is_ascii_digit(), "");
        let is_letter = letters.len() == 1;
        if is_letter { String::new() } else { letters }
    };
    let neighbours = [index.checked_sub(1), Some(index + 1)].into_iter().flatten();
    let mut neighbours = neighbours.filter_map(|other| entries.get(other));
    neighbours.any(|other| stem(other) == stem(&entries[index]))
}
