//! Placements as CSV: `name,x,y,width,height,orientation,note`.
//!
//! A spreadsheet may have saved the file since, so the columns are found by their headings, and
//! semicolons with decimal commas and tabs are read too.

use std::borrow::Cow;
use std::collections::HashSet;

use csv::{ReaderBuilder, StringRecord};

use crate::circuit::{Circuit, Floorplan};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::lines::{Exact, is_any_of, quoted};
use crate::format::pl::Entry;
use crate::format::sheet::{Mark, Marks};
use crate::format::text::inert;

/// The first three are needed. A note is free text.
const COLUMNS: [&str; 8] = ["name", "x", "y", "width", "height", "orientation", "fixed", "note"];

pub(super) fn write(circuit: &Circuit, floorplan: &Floorplan) -> String {
    let mut text = String::from("name,x,y,width,height,orientation,note\n");
    for (block, placed) in circuit.blocks.iter().zip(&floorplan.blocks) {
        let ([x, y], [width, height]) = (placed.corner.map(Exact), placed.size.map(Exact));
        text +=
            &format!("{},{x},{y},{width},{height},{},\n", cell(&block.name), placed.orientation);
    }
    text
}

/// An apostrophe keeps a spreadsheet from running a name, or from turning `007` into 7 and `3-4`
/// into a date. A name that starts with an apostrophe gets one too, so that it reads back.
fn cell(name: &str) -> String {
    let is_plain_number = name.parse::<u32>().is_ok_and(|it| it.to_string() == name);
    let is_numeric = name.starts_with(|it: char| it.is_ascii_digit() || it == '.')
        && name.chars().all(|it| it.is_ascii_digit() || ".,:/-+eE% ".contains(it));
    let is_marked =
        (is_numeric && !is_plain_number) || name.starts_with('\'') || name.trim() != name;
    let text = if is_marked { format!("'{name}") } else { inert(name) };
    if text.contains([',', ';', '"', ' ']) { quoted(&text) } else { text }
}

pub(super) fn rows<'a>(file: &'a str, text: &str, circuit: &Circuit) -> Result<Vec<Entry<'a>>> {
    let top = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let delimiter =
        b"\t;,".iter().max_by_key(|&&it| top.matches(char::from(it)).count()).unwrap_or(&b',');
    let mut builder = ReaderBuilder::new();
    builder.delimiter(*delimiter).has_headers(false).flexible(true);
    let (mut rows, mut columns) = (Vec::new(), None);
    let names: HashSet<&str> = circuit.blocks.iter().map(|block| &*block.name).collect();
    for record in builder.from_reader(text.as_bytes()).into_records() {
        let cells = record.map_err(|cause| Place { file, line: None }.says(cause))?;
        // The reader skips the empty lines before a record, but gives the first as its position.
        let line = cells.position().map(|it| {
            let blank = text[it.byte() as usize..].bytes().take_while(|&byte| byte == b'\n');
            it.line() as usize + blank.count()
        });
        let at = Place { file, line };
        if cells.iter().all(|cell| cell.trim().is_empty()) {
            continue;
        } else if cells.as_slice().contains('\n') {
            return Err(at.says("a cell opens with `\"`, and that quote is not closed on its line"));
        }
        match columns {
            None => columns = Some(header(at, &cells)?),
            Some(_) => rows.push((at, cells)),
        }
    }
    let columns = columns.ok_or_else(|| Place { file, line: None }.says("the file is empty"))?;
    let mut marks = Marks::default();
    for (_, cells) in &rows {
        let lengths = columns[1..5].iter().filter_map(|&column| cells.get(column?));
        lengths.for_each(|cell| marks.observe(cell.trim(), 1));
    }
    let usual = if *delimiter == b';' { ',' } else { '.' };
    let marks = (*delimiter != b',').then_some((&marks, usual));
    let entries = rows.iter().map(|(at, cells)| entry(*at, cells, columns, marks, &names));
    entries.filter_map(Result::transpose).collect()
}

/// Where each of the [`COLUMNS`] is.
fn header(at: Place<'_>, cells: &StringRecord) -> Result<[Option<usize>; 8]> {
    let mut columns = [None; 8];
    let expected = "a placement has the columns `name`, `x` and `y`, and may have `width`, \
                    `height`, `orientation`, `fixed` and `note`";
    for (index, heading) in cells.iter().map(str::trim).enumerate().filter(|it| !it.1.is_empty()) {
        let known = COLUMNS.iter().position(|it| it.eq_ignore_ascii_case(heading));
        let known = known
            .ok_or_else(|| at.says(format!("unknown column {}; {expected}", quote(heading))))?;
        if columns[known].replace(index).is_some() {
            return Err(at.says(format!("there are two columns {}", quote(heading))));
        }
    }
    match columns[..3].iter().position(Option::is_none) {
        Some(lacking) => {
            Err(at.says(format!("there is no column `{}`; {expected}", COLUMNS[lacking])))
        }
        None => Ok(columns),
    }
}

/// None for a row with a name but no corner, which leaves its block missing. A file that may have
/// decimal commas comes with its `marks`, and the one that is usual.
fn entry<'a>(
    at: Place<'a>,
    cells: &StringRecord,
    columns: [Option<usize>; 8],
    marks: Option<(&Marks, char)>,
    names: &HashSet<&str>,
) -> Result<Option<Entry<'a>>> {
    let is_stray = |it: &(usize, &str)| !(columns.contains(&Some(it.0)) || it.1.trim().is_empty());
    if let Some((_, cell)) = cells.iter().enumerate().find(is_stray) {
        return Err(at.says(format!("{} stands under no heading", quote(cell))));
    }
    let raw = columns.map(|column| column.and_then(|it| cells.get(it)).unwrap_or_default());
    let [name, x, y, width, height, orientation, fixed, _] = raw.map(str::trim);
    let unmarked =
        raw[0].strip_prefix('\'').into_iter().chain([raw[0]]).chain(name.strip_prefix('\''));
    let name = unmarked.into_iter().find(|it| names.contains(it)).unwrap_or(name);
    let pair = |words: [&str; 2], what: [&str; 2]| {
        let is_clear = |word: &&str| match marks.map(|(marks, usual)| marks.of(word, usual, false))
        {
            None | Some(Mark::Sure(_)) => true,
            Some(Mark::Likely(mark)) => word.contains(mark),
            Some(Mark::Unknown(_)) => false,
        };
        if let Some(word) = words.iter().find(|it| !is_clear(it)) {
            let whole = word.replace(['.', ','], "");
            return Err(at.says(format!("`{word}` is ambiguous; write `{whole}` or `{word}0`")));
        }
        let plain =
            words.map(|it| if marks.is_some() { it.replace(',', ".") } else { it.to_owned() });
        (words != [""; 2]).then(|| at.numbers(plain.iter().map(String::as_str), what)).transpose()
    };
    let is_fixed = is_any_of(fixed, &["yes", "y", "true", "1", "x", "fixed"]);
    if name.is_empty() {
        return Err(at.says("the name is missing"));
    } else if !is_fixed && !is_any_of(fixed, &["", "no", "n", "false", "0"]) {
        return Err(at.says(format!("`fixed` is `yes` or `no`, not {}", quote(fixed))));
    }
    let size = pair([width, height], ["the width", "the height"])?;
    let orientation = (!orientation.is_empty()).then(|| at.orientation(orientation)).transpose()?;
    let name = Cow::Owned(name.to_owned());
    Ok(pair([x, y], ["x", "y"])?.map(|corner| Entry {
        at,
        name,
        corner,
        size,
        orientation,
        is_fixed,
    }))
}
