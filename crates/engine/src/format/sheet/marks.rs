//! Decimal marks and grouped thousands. `1.200` is 1.2 in London and 1200 in Berlin.
//!
//! Any other number of the table that can be read in only one way settles it. Failing that, two
//! weaker signs must agree: the mark that is usual in such a file, and the size of the other numbers.

const MARKS: [char; 2] = ['.', ','];

/// What a table's numbers show about its decimal mark. Arrays follow [`MARKS`].
#[derive(Default)]
pub(in crate::format) struct Marks {
    /// Whether the mark is the decimal mark of a number that is read.
    proved: [bool; 2],
    /// The same for the columns that are not used, which may hold versions or dates.
    hinted: [bool; 2],
    /// The numbers that have no mark.
    whole: Mean,
    /// The numbers like `1.200`, read with the mark as a decimal mark and as a separator.
    ambiguous: [[Mean; 2]; 2],
    /// Whether one of those ends in 0. A sheet that shows 1.2 as `1.200` would show `850.000` too.
    is_padded: [bool; 2],
}

/// The mean of the logarithms of some numbers, with an area counted as its side.
#[derive(Default, Clone, Copy)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: Option<f64>, power: i32) {
        if let Some(value) = value.filter(|value| value.is_normal()) {
            self.sum += libm::log10(value.abs()) / f64::from(power);
            self.count += 1.0;
        }
    }

    fn get(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.sum / self.count)
    }
}

enum Form {
    Whole,
    Decimal(char),
    /// Like `1,234`, which is about one or about a thousand.
    Ambiguous(char),
}

/// How a number's text is to be read.
pub(in crate::format) enum Mark {
    Sure(char),
    /// The evidence points this way, but the user should be told.
    Likely(char),
    Unknown(char),
}

impl Marks {
    /// Takes note of a length or a weight, with `power` 1, or of an area, with 2.
    pub(in crate::format) fn observe(&mut self, cell: &str, power: i32) {
        match form(cell) {
            Form::Whole => self.whole.add(parse(cell, '.'), power),
            Form::Decimal(mark) => self.proved[index(mark)] |= parse(cell, mark).is_some(),
            Form::Ambiguous(mark) => {
                for (mean, decimal) in
                    self.ambiguous[index(mark)].iter_mut().zip([mark, other(mark)])
                {
                    mean.add(parse(cell, decimal), power);
                }
                self.is_padded[index(mark)] |= cell.ends_with('0');
            }
        }
    }

    /// Takes note of a workbook's number, whose value is known.
    pub(super) fn observe_exact(&mut self, cell: &str, power: i32) {
        self.whole.add(cell.parse().ok(), power);
    }

    pub(super) fn observe_ratio(&mut self, cell: &str) {
        if let Form::Decimal(mark) | Form::Ambiguous(mark) = form(cell) {
            self.proved[index(mark)] |= parse(cell, mark).is_some();
        }
    }

    pub(super) fn observe_unused(&mut self, cell: &str) {
        if let Form::Decimal(mark) = form(cell) {
            self.hinted[index(mark)] |= parse(cell, mark).is_some();
        }
    }

    /// The decimal mark of `cell`, in a file whose kind usually has `usual`.
    pub(in crate::format) fn of(&self, cell: &str, usual: char, is_ratio: bool) -> Mark {
        let mark = match form(cell) {
            Form::Whole => return Mark::Sure('.'),
            Form::Ambiguous(mark) if !is_ratio => mark,
            Form::Decimal(mark) | Form::Ambiguous(mark) => return Mark::Sure(mark),
        };
        match [mark, other(mark)].map(|mark| self.proved[index(mark)]) {
            [true, false] => return Mark::Sure(mark),
            [false, true] => return Mark::Likely(other(mark)),
            [true, true] => return Mark::Unknown(mark),
            [false, false] => {}
        }
        let expected = match self.hinted {
            [true, false] => '.',
            [false, true] => ',',
            _ => usual,
        };
        match (expected == mark, self.looks_like_thousands(mark)) {
            (true, false) if mark == '.' && usual == '.' => Mark::Sure(mark),
            (true, false) | (false, true) => Mark::Likely(expected),
            _ => Mark::Unknown(mark),
        }
    }

    /// Whether the numbers with `mark` are more like the table's others if it groups thousands.
    fn looks_like_thousands(&self, mark: char) -> bool {
        let [small, large] = self.ambiguous[index(mark)].map(Mean::get);
        let (Some(whole), Some(small), Some(large)) = (self.whole.get(), small, large) else {
            return false;
        };
        let share = if self.is_padded[index(mark)] { 0.25 } else { 0.5 };
        whole > small + share * (large - small)
    }
}

fn index(mark: char) -> usize {
    usize::from(mark == ',')
}

pub(super) fn other(mark: char) -> char {
    MARKS[1 - index(mark)]
}

fn form(cell: &str) -> Form {
    let Some(last) = cell.rfind(MARKS) else { return Form::Whole };
    let mark = char::from(cell.as_bytes()[last]);
    let (before, after) = (&cell[..last], &cell[last + 1..]);
    if before.contains(mark) {
        Form::Decimal(other(mark))
    } else if after.len() == 3 && is_digits(after) && is_first_group(before) {
        Form::Ambiguous(mark)
    } else {
        Form::Decimal(mark)
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_first_group(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '−', '+']);
    (1..=3).contains(&digits.len()) && !digits.starts_with('0') && is_digits(digits)
}

/// The value of `cell` with this decimal mark, if any groups in it are of three digits.
pub(super) fn parse(cell: &str, decimal: char) -> Option<f64> {
    if decimal == '.'
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    let (whole, fraction) = cell.split_once(decimal).map_or((cell, None), |(a, b)| (a, Some(b)));
    let is_separator =
        |c: char| c == other(decimal) || c.is_whitespace() || matches!(c, '\'' | '’');
    let groups: Vec<&str> = whole.split(is_separator).collect();
    let is_grouped = is_first_group(groups[0]) && groups[1..].iter().all(|group| group.len() == 3);
    let fraction = fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    let text = (groups.concat() + &fraction).replace('−', "-");
    text.parse().ok().filter(|_| groups.len() == 1 || is_grouped)
}
