//! A table as a spreadsheet saves it: any delimiter, titles above the header, columns in any order.

use csv::{ReaderBuilder, StringRecord};

use super::numbers::Marks;
use crate::format::diagnostic::{Place, Result, Warnings, quote};
use crate::format::folder::Source;
use crate::format::lines::is_number;

/// The most lines that may stand above the header.
const TITLE_LINES: usize = 50;
/// The most bytes in a header, so that telling the format of a huge line stays quick.
const HEADER_BYTES: usize = 100_000;
/// The units of length, each with its other spellings.
const UNITS: [&[&str]; 7] = [
    &["nm", "nanometre", "nanometer"],
    &["um", "micron", "micrometre", "micrometer"],
    &["mm", "millimetre", "millimeter"],
    &["cm", "centimetre", "centimeter"],
    &["m", "metre", "meter"],
    &["inch", "in", "inches"],
    &["mil", "thou"],
];

/// A column's meaning, whether it holds numbers, and its headings in lower case without spaces.
pub(super) type Heading<C> = (C, bool, &'static [&'static str]);

pub(super) struct Table<'a, C> {
    file: &'a str,
    /// The text from the header on.
    text: &'a str,
    header_line: usize,
    delimiter: u8,
    header: StringRecord,
    /// The meaning of each column, and whether it holds numbers.
    columns: Vec<Option<(C, bool)>>,
}

pub(super) struct Row<'a, C> {
    pub(super) at: Place<'a>,
    table: &'a Table<'a, C>,
    cells: &'a StringRecord,
    marks: Marks,
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// A cell without outer spaces, or the quotes that a space after the delimiter leaves on it.
fn clean(cell: &str) -> &str {
    let bare = cell.trim();
    let quoted = bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| cell.starts_with(' ')).map_or(bare, str::trim)
}

/// Splits `Width (µm)` or `area_um2` into its letters and its unit of length.
fn heading(cell: &str) -> (String, Option<&'static str>) {
    let lower = cell.to_lowercase().replace(['µ', 'μ'], "u");
    let mut words: Vec<&str> =
        lower.split(|c: char| !c.is_alphabetic()).filter(|w| !w.is_empty()).collect();
    // From the end, since `width in mm` is not in inches.
    let unit = words.iter().skip(1).rev().find_map(|&word| Some((word, unit(word)?)));
    let before_bracket = lower.split(['(', '[']).next().unwrap_or("");
    words.truncate(
        before_bracket.split(|c: char| !c.is_alphabetic()).filter(|w| !w.is_empty()).count(),
    );
    words.retain(|&word| unit.is_none_or(|(spelled, _)| word != spelled));
    (words.concat(), unit.map(|(_, unit)| unit))
}

fn unit(word: &str) -> Option<&'static str> {
    let singular = word.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(word);
    let spells = |spellings: &&[&str]| spellings.contains(&word) || spellings.contains(&singular);
    UNITS.into_iter().find(spells).map(|spellings| spellings[0])
}

impl<'a, C: Copy + PartialEq> Table<'a, C> {
    /// Looks for the first line that has the columns that `is_header` asks for.
    pub(super) fn find(
        source: &'a Source,
        headings: &[Heading<C>],
        is_header: impl Fn(&Self) -> bool,
    ) -> Option<Self> {
        let meaning = |cell: &str| {
            let (name, _) = heading(cell);
            let known = headings.iter().find(|(.., names)| names.contains(&name.as_str()));
            known.map(|&(column, is_numeric, _)| (column, is_numeric))
        };
        let mut text = source.text.as_str();
        for (index, line) in source.text.split_inclusive('\n').take(TITLE_LINES).enumerate() {
            let may_be_header = line.len() <= HEADER_BYTES && !line.trim_start().starts_with('#');
            for delimiter in *b",;\t" {
                if may_be_header && line.contains(char::from(delimiter)) {
                    let header = reader(line, delimiter).records().next()?.ok()?;
                    let columns = header.iter().map(meaning).collect();
                    let (file, header_line) = (&*source.name, index + 1);
                    let table = Self { file, text, header_line, delimiter, header, columns };
                    // HotSpot's `block1 w2 0.5` is a connection, not a header.
                    if is_header(&table) && !table.header.iter().any(|cell| is_number(clean(cell)))
                    {
                        return Some(table);
                    }
                }
            }
            text = &text[line.len()..];
        }
        None
    }

    pub(super) fn has(&self, column: C) -> bool {
        self.indices(column).next().is_some()
    }

    pub(super) fn known_columns(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    fn indices(&self, column: C) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&index| self.meaning(index) == Some(column))
    }

    fn meaning(&self, index: usize) -> Option<C> {
        self.columns[index].map(|(column, _)| column)
    }

    /// Calls `each` for the rows that are not empty. Only `repeated` may head several columns,
    /// and if it heads the last, a row may go on past the header.
    pub(super) fn for_each_row(
        &self,
        repeated: Option<C>,
        mut each: impl FnMut(&Row<'_, C>) -> Result<()>,
    ) -> Result<()> {
        let mut marks = Marks::new(self.delimiter);
        self.scan(|_, cells| {
            let numeric = cells
                .iter()
                .zip(&self.columns)
                .filter(|(_, column)| matches!(column, Some((_, true))));
            numeric.for_each(|(cell, _)| marks.observe(clean(cell)));
            Ok(())
        })?;
        let named = self.named_columns();
        let is_open = repeated.is_some() && self.meaning(named - 1) == repeated;
        self.scan(|at, cells| {
            let extra =
                cells.iter().skip(self.header.len()).map(clean).find(|cell| !cell.is_empty());
            if let Some(cell) = extra.filter(|_| !is_open) {
                let advice = "put quotes around a cell that holds the delimiter";
                return Err(at.says(format!("{} has no column; {advice}", quote(cell))));
            }
            each(&Row { at, table: self, cells, marks })
        })
    }

    fn named_columns(&self) -> usize {
        (0..self.header.len())
            .rfind(|&index| !clean(&self.header[index]).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Refuses a unit or a per cent sign over `column`, whose numbers are plain shares.
    pub(super) fn check_share(&self, column: C, of: &str) -> Result<()> {
        let has_unit = |cell: &&str| heading(cell).1.is_some() || cell.contains('%');
        let Some(cell) =
            self.indices(column).map(|index| clean(&self.header[index])).find(has_unit)
        else {
            return Ok(());
        };
        let at = Place { file: self.file, line: Some(self.header_line) };
        Err(at.says(format!(
            "column {} must have no unit: its numbers are shares of {of}",
            quote(cell)
        )))
    }

    /// Refuses two columns with one meaning or with different units, and names those not used.
    pub(super) fn check_header(&self, repeated: Option<C>, warnings: &mut Warnings) -> Result<()> {
        let at = Place { file: self.file, line: Some(self.header_line) };
        let mut common_unit = None;
        for (index, cell) in self.header.iter().map(clean).enumerate() {
            match self.columns[index] {
                None if cell.is_empty() => {}
                None => warnings.add("column", at, format!("column {} is not used", quote(cell))),
                Some((column, _)) if Some(column) == repeated => {}
                Some((column, _)) if self.indices(column).next() != Some(index) => {
                    return Err(at.says(format!("column {} repeats an earlier one", quote(cell))));
                }
                Some(_) => {
                    if let (_, Some(unit)) = heading(cell)
                        && let Some(other) =
                            common_unit.replace(unit).filter(|&other| other != unit)
                    {
                        return Err(
                            at.says(format!("the columns mix {other} and {unit}; use one unit"))
                        );
                    }
                }
            }
        }
        Ok(())
    }

    fn scan(&self, mut each: impl FnMut(Place<'a>, &StringRecord) -> Result<()>) -> Result<()> {
        let body = self.text.split_once('\n').map_or("", |(_, body)| body);
        let (mut reader, mut cells) = (reader(body, self.delimiter), StringRecord::new());
        let mut all_full = None;
        loop {
            // The reader passes over empty lines before a record without counting them to it.
            let start = reader.position();
            let blank = body.as_bytes()[start.byte() as usize..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count();
            let at = Place {
                file: self.file,
                line: Some(self.header_line + start.line() as usize + blank),
            };
            if !reader.read_record(&mut cells).map_err(|cause| at.says(cause))? {
                return Ok(());
            }
            let is_comment =
                cells[0].starts_with("# ") || (cells[0].starts_with('#') && cells.len() == 1);
            if is_comment || cells.iter().all(|cell| clean(cell).is_empty()) {
                continue;
            }
            let is_full = cells.len() >= self.header.len();
            let is_last = reader.position().byte() as usize == body.len() && !body.ends_with('\n');
            if is_last && !is_full && all_full == Some(true) {
                return Err(at.says("the file is cut off: its last row is shorter than the others"));
            }
            all_full = Some(all_full.unwrap_or(true) && is_full);
            each(at, &cells)?;
        }
    }
}

impl<C: Copy + PartialEq> Row<'_, C> {
    /// The cell in `column`; empty if there is none.
    pub(super) fn text(&self, column: C) -> &str {
        self.table.indices(column).next().and_then(|index| self.cells.get(index)).map_or("", clean)
    }

    /// The cells in all columns of this meaning, and past the header if the last has it.
    pub(super) fn texts(&self, column: C) -> impl Iterator<Item = &str> {
        let last = self.table.named_columns() - 1;
        let cells = self.cells.iter().enumerate();
        let cells =
            cells.filter(move |(index, _)| self.table.meaning(last.min(*index)) == Some(column));
        cells.map(|(_, cell)| clean(cell)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn number(
        &self,
        column: C,
        what: &str,
        warnings: &mut Warnings,
    ) -> Result<Option<f64>> {
        let cell = Some(self.text(column)).filter(|cell| !matches!(*cell, "" | "-"));
        cell.map(|cell| self.marks.number(self.at, cell, what, warnings)).transpose()
    }

    /// The numbers in two columns, which must be given together.
    pub(super) fn pair(
        &self,
        columns: [(C, &str); 2],
        warnings: &mut Warnings,
    ) -> Result<Option<[f64; 2]>> {
        let [first, second] = columns.map(|(column, what)| self.number(column, what, warnings));
        match (first?, second?) {
            (Some(first), Some(second)) => Ok(Some([first, second])),
            (None, None) => Ok(None),
            (first, _) => {
                Err(self.at.says(format!("{} is missing", columns[usize::from(first.is_some())].1)))
            }
        }
    }
}
