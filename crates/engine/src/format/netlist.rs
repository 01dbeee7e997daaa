//! A circuit's nets in a file of their own: one that the user names, or one that lies beside a sheet.
//!
//! The file beside a sheet is looked for by its name first. Failing that, the other files of the
//! folder are searched for one that connects the same blocks, so that no nets are missed in silence.

use super::bookshelf;
use super::diagnostic::{Place, Result};
use super::draft::Draft;
use super::folder::{File, Files, Source, has_extension};
use super::sheet::{self, Book, WITHOUT_NETS};
use super::text::decode;

const WORKBOOKS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
const TEXTS: [&str; 5] = ["csv", "tsv", "txt", "nets", "net"];
/// The most files of a folder that are searched, those with the most similar names first.
const SEARCHED_FILES: usize = 100;
/// The bytes of a text file that are searched, and of the largest workbook that is.
const SEARCHED_BYTES: [usize; 2] = [1 << 16, 1 << 22];

/// A file of nets that has been opened.
pub(super) enum Netlist {
    Bookshelf(Source),
    Table(Book),
    Empty,
}

impl Netlist {
    pub(super) fn open(file: File, files: &mut Files<'_>) -> Result<Self> {
        if file.is_workbook() {
            return Book::of_workbook(&file).map(Self::Table);
        }
        let source = files.decode(file)?;
        if source.text.trim().is_empty() {
            return Err(source.whole().says(format!("the file of nets is empty; {WITHOUT_NETS}")));
        } else if is_bookshelf(&source) {
            return Ok(Self::Bookshelf(source));
        }
        Book::of_csv(&source).map(Self::Table)
    }

    pub(super) fn read(
        self,
        sheets: &[String],
        files: &mut Files<'_>,
        draft: &mut Draft,
    ) -> Result<()> {
        match self {
            Self::Bookshelf(source) => bookshelf::read_nets(source, files, draft),
            Self::Table(book) if !book.read_nets(sheets, draft)? => {
                Err(book.whole().says("a table of nets needs a header row with `net` and `pins`"))
            }
            Self::Table(_) | Self::Empty => Ok(()),
        }
    }
}

fn is_bookshelf(source: &Source) -> bool {
    !sheet::is_table(source) && bookshelf::is_nets(source)
}

/// Finds and reads the nets of the blocks in `book`, if there are any.
pub(super) fn find(
    book: &Book,
    sheets: &[String],
    files: &mut Files<'_>,
    draft: &mut Draft,
) -> Result<()> {
    if book.read_nets(sheets, draft)? {
        return Ok(());
    }
    let at @ Place { file: blocks, .. } = book.whole();
    if let Some(file) = files.first_of(names_of_nets(blocks))? {
        return Netlist::open(file, files)?.read(sheets, files, draft);
    }
    book.refuse_stray_nets(draft)?;
    match &search(blocks, files, draft)[..] {
        [] => Ok(()),
        [(only, true)] if is_named_alike(only, blocks) => {
            let cause = format!("its nets are read from {only}, which connects these blocks");
            draft.warnings.add("found nets", at, cause);
            Netlist::open(files.require(only)?, files)?.read(sheets, files, draft)
        }
        found => {
            let names: Vec<&str> = found.iter().take(5).map(|(name, _)| name.as_str()).collect();
            Err(at.says(format!(
                "{} may hold the nets of these blocks; name their file with `--nets FILE`, or \
                 {WITHOUT_NETS}",
                names.join(" or ")
            )))
        }
    }
}

/// Warns of a file such as `chip.constraints.csv`, since only nets are read from a file apart.
pub(super) fn warn_of_constraints(book: &Book, files: &Files<'_>, draft: &mut Draft) {
    let at @ Place { file: blocks, .. } = book.whole();
    let is_constraints = |name: &String| {
        let last = stem(name).rsplit(['.', '_', ' ']).next().unwrap_or("");
        has_extension(name, &["csv", "tsv"])
            && belongs_to(name, blocks)
            && sheet::names_constraints(last)
    };
    for name in files.unread().filter(is_constraints) {
        let cause = format!("{name} is not read; to use it, put its table under the blocks");
        draft.warnings.add("unused file", at, cause);
    }
}

/// `chip-nets.csv` for `chip-blocks.csv`; `chip.nets.csv` and the like for `chip.csv`.
fn names_of_nets(name: &str) -> Vec<String> {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "csv"));
    let words = [("blocks", "nets"), ("Blocks", "Nets"), ("BLOCKS", "NETS")];
    let replaced = words.into_iter().filter_map(|(blocks, nets)| {
        stem.rsplit_once(blocks).map(|(before, after)| format!("{before}{nets}{after}"))
    });
    let joined = ["nets", "Nets"]
        .into_iter()
        .flat_map(|nets| [".", "_", "-", " ", " - "].map(|joint| format!("{stem}{joint}{nets}")));
    let stems = replaced.chain(joined);
    stems.flat_map(|stem| [format!("{stem}.{extension}"), format!("{stem}.csv")]).collect()
}

/// The files that connect the blocks of `draft` and belong to no other circuit, each with whether
/// it has a table of nets and nothing else.
fn search(blocks: &str, files: &Files<'_>, draft: &Draft) -> Vec<(String, bool)> {
    let all: Vec<String> = files.unread().collect();
    let is_candidate = |name: &&String| {
        let name = name.to_lowercase();
        let is_text = name.ends_with(".txt") || has_extension(&name, &TEXTS);
        // Spreadsheets keep lock files beside a workbook that is open.
        (is_text || has_extension(&name, &WORKBOOKS)) && !name.starts_with(['.', '~'])
    };
    let mut names: Vec<&String> = all.iter().filter(is_candidate).collect();
    let shared = |name: &str| name.bytes().zip(blocks.bytes()).take_while(|(a, b)| a == b).count();
    names.sort_by_key(|name| (std::cmp::Reverse(shared(name)), *name));
    let judge = |name: &String| {
        let (book, is_bookshelf) = peek(name, files)?;
        let title = if is_bookshelf { "nets" } else { stem(name) };
        // A workbook with blocks of its own counts only if the sheet was exported from it.
        let is_own_circuit = book.has_blocks() && !(book.has_nets() && stem(name) == stem(blocks));
        let is_taken =
            || all.iter().any(|other| belongs_to(name, other) && !belongs_to(name, blocks));
        let is_plain = (is_bookshelf || book.has_nets()) && !book.has_blocks();
        (!is_own_circuit && book.connects_blocks(title, draft) && !is_taken())
            .then(|| (name.clone(), is_plain))
    };
    names.into_iter().take(SEARCHED_FILES).filter_map(judge).collect()
}

/// The top of a file as sheets, and whether it is Bookshelf's `.nets`. Nobody has asked for this
/// file, so it is no error if it cannot be read.
fn peek(name: &str, files: &Files<'_>) -> Option<(Book, bool)> {
    let file = files.peek(name)?;
    if file.is_workbook() {
        let is_small = file.bytes.len() <= SEARCHED_BYTES[1];
        return Some((is_small.then(|| Book::of_workbook(&file))?.ok()?, false));
    }
    let mut text = decode(file.bytes).ok()?;
    if text.len() > SEARCHED_BYTES[0] {
        text.truncate(text[..text.floor_char_boundary(SEARCHED_BYTES[0])].rfind('\n')?);
    }
    let source = Source { name: file.name, text };
    Some((Book::of_csv(&source).ok()?, is_bookshelf(&source)))
}

/// Whether the name `nets` ties that file to the circuit in `other`.
fn belongs_to(nets: &str, other: &str) -> bool {
    const CIRCUITS: [&str; 7] =
        ["csv", "tsv", "blocks", "block", "hardblocks", "softblocks", "nodes"];
    let is_circuit = has_extension(other, &CIRCUITS) || has_extension(other, &WORKBOOKS);
    let is_named_after = || {
        let own = stem(other).to_lowercase();
        family(nets) == own || (has_extension(nets, &["nets", "net"]) && stem(nets) == stem(other))
    };
    is_circuit
        && nets != other
        && (is_named_after() || names_of_nets(other).iter().any(|it| it == nets))
}

/// Whether two names differ only in a last word, as the exported tabs of one workbook do.
fn is_named_alike(nets: &str, blocks: &str) -> bool {
    belongs_to(nets, blocks) || family(nets) == family(blocks)
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// A name in lower case, without its extension and its last word: `chip` for `Chip - Nets.csv`.
fn family(name: &str) -> String {
    let rest = stem(name).trim_end_matches(char::is_alphanumeric);
    rest.trim_end_matches([' ', '.', '_', '-']).to_lowercase()
}
