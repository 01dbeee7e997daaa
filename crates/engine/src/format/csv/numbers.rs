//! Numbers as spreadsheets write them: with a decimal point or comma, and grouped thousands.

use crate::format::diagnostic::{Place, Result, Warnings, quote};

/// What a table's numbers show about its decimal mark.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
    /// Semicolons between cells are a sign, but no proof, of decimal commas.
    semicolons: bool,
}

enum Form {
    Whole,
    Decimal(char),
    /// Like `1,234`, which is about one or about a thousand.
    Ambiguous(char),
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

fn form(cell: &str) -> Form {
    let Some(last) = cell.rfind(['.', ',']) else { return Form::Whole };
    let mark = char::from(cell.as_bytes()[last]);
    let (before, after) = (cell[..last].trim_start_matches(['-', '+']), &cell[last + 1..]);
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if before.contains(mark) {
        Form::Decimal(other(mark))
    } else if after.len() == 3 && is_digits(after) && is_first_group(before) {
        Form::Ambiguous(mark)
    } else {
        Form::Decimal(mark)
    }
}

fn is_first_group(text: &str) -> bool {
    (1..=3).contains(&text.len())
        && !text.starts_with('0')
        && text.bytes().all(|b| b.is_ascii_digit())
}

/// `cell` with a decimal point and no grouping, if its groups are in threes.
fn plain(cell: &str, decimal: char) -> Option<String> {
    let (whole, fraction) = cell.split_once(decimal).map_or((cell, None), |(a, b)| (a, Some(b)));
    let is_separator =
        |c: char| c == other(decimal) || c.is_whitespace() || matches!(c, '\'' | '’');
    let groups: Vec<&str> = whole.split(is_separator).collect();
    let is_grouped = is_first_group(groups[0].trim_start_matches(['-', '+']))
        && groups[1..].iter().all(|group| group.len() == 3);
    let fraction = fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    (groups.len() == 1 || is_grouped).then(|| groups.concat() + &fraction)
}

impl Marks {
    pub(super) fn new(delimiter: u8) -> Self {
        Self { semicolons: delimiter == b';', ..Self::default() }
    }

    pub(super) fn observe(&mut self, cell: &str) {
        match form(cell) {
            Form::Decimal('.') => self.point = true,
            Form::Decimal(_) => self.comma = true,
            _ => {}
        }
    }

    pub(super) fn number(
        self,
        at: Place<'_>,
        cell: &str,
        what: &str,
        warnings: &mut Warnings,
    ) -> Result<f64> {
        let (decimal, is_sure) = match (form(cell), self.point, self.comma) {
            (Form::Whole, ..) => ('.', true),
            (Form::Decimal(mark), ..) => (mark, true),
            (Form::Ambiguous(mark), true, false) => ('.', mark == '.'),
            (Form::Ambiguous(mark), false, true) => (',', mark == ','),
            (Form::Ambiguous('.'), false, false) => ('.', !self.semicolons),
            (Form::Ambiguous(_), false, false) if self.semicolons => (',', false),
            (Form::Ambiguous(_), ..) => {
                let advice =
                    "save the numbers without thousands separators, and with one decimal mark";
                return Err(at.says(format!("{what} {} is ambiguous; {advice}", quote(cell))));
            }
        };
        let text =
            plain(&cell.replace('−', "-"), decimal).filter(|text| text.parse::<f64>().is_ok());
        let value = at.number(text.as_deref().unwrap_or(cell), what)?;
        if !is_sure {
            warnings.add("decimal mark", at, format_args!("`{cell}` is read as {value}"));
        }
        Ok(value)
    }
}
