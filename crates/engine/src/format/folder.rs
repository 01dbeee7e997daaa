//! The files that a circuit is spread over.

use std::io;

use encoding_rs::{Encoding, UTF_8};

use super::diagnostic::{Place, Result, quote};
use super::draft::Draft;
use super::lines::is_any_of;
use super::text::decode_with_encoding;

/// Where a reader gets its files from, since the engine opens none itself.
pub trait Folder {
    /// The content of the file `name`, or `None` if there is no such file. Readers also ask for
    /// files that need not exist.
    ///
    /// # Errors
    /// If the file exists but cannot be read.
    fn open(&self, name: &str) -> io::Result<Option<Vec<u8>>>;

    /// The names of its files, among which a sheet's nets are looked for.
    fn names(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Files in memory, as pairs of name and content.
impl<Name: AsRef<str>, Content: AsRef<[u8]>> Folder for Vec<(Name, Content)> {
    fn open(&self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let file = self.iter().find(|(known, _)| known.as_ref() == name);
        Ok(file.map(|(_, content)| content.as_ref().to_vec()))
    }

    fn names(&self) -> Vec<String> {
        self.iter().map(|(name, _)| name.as_ref().to_owned()).collect()
    }
}

/// One file as it is stored.
pub(super) struct File {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl File {
    pub(super) fn whole(&self) -> Place<'_> {
        Place { file: &self.name, line: None }
    }

    /// Whether it starts as a ZIP archive or as Microsoft's compound file, in which workbooks come.
    pub(super) fn is_workbook(&self) -> bool {
        [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"].iter().any(|start| self.bytes.starts_with(*start))
    }
}

/// One decoded file.
pub(super) struct Source {
    pub(super) name: String,
    pub(super) text: String,
}

impl Source {
    pub(super) fn whole(&self) -> Place<'_> {
        Place { file: &self.name, line: None }
    }

    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        has_extension(&self.name, extensions)
    }

    pub(super) fn is_csv(&self) -> bool {
        self.has_extension(&["csv", "tsv"])
    }

    /// The name of the file with `extension` that goes with this one: `n10.nets` for
    /// `n10.blocks`, and `n10.nets.txt` for `n10.blocks.txt`.
    pub(super) fn sibling(&self, extension: &str) -> String {
        let (name, suffix) = match self.name.strip_suffix(".txt") {
            Some(name) if name.contains('.') => (name, ".txt"),
            _ => (self.name.as_str(), ""),
        };
        format!("{}.{extension}{suffix}", name.rsplit_once('.').map_or(name, |(stem, _)| stem))
    }
}

pub(super) fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let name = name.strip_suffix(".txt").unwrap_or(name);
    name.rsplit_once('.').is_some_and(|(_, extension)| is_any_of(extension, extensions))
}

/// A folder, and the names of the files that were read from it.
pub(super) struct Files<'a> {
    folder: &'a dyn Folder,
    pub(super) names: Vec<String>,
    /// The files whose encoding had to be guessed, each with the guess.
    guesses: Vec<(String, &'static Encoding)>,
}

impl<'a> Files<'a> {
    pub(super) fn new(folder: &'a dyn Folder) -> Self {
        Self { folder, names: Vec::new(), guesses: Vec::new() }
    }

    pub(super) fn open(&mut self, name: &str) -> Result<Option<File>> {
        let at = Place { file: name, line: None };
        let Some(bytes) = self.folder.open(name).map_err(|cause| at.says(cause))? else {
            return Ok(None);
        };
        self.names.push(name.to_owned());
        Ok(Some(File { name: name.to_owned(), bytes }))
    }

    pub(super) fn require(&mut self, name: &str) -> Result<File> {
        self.open(name)?.ok_or_else(|| Place { file: name, line: None }.says("no such file"))
    }

    /// Opens a file without counting it among the circuit's.
    pub(super) fn peek(&self, name: &str) -> Option<File> {
        Some(File { name: name.to_owned(), bytes: self.folder.open(name).ok()?? })
    }

    /// The first of `names` that exists, also with its extension in capitals, and has not been
    /// read yet.
    pub(super) fn first_of(
        &mut self,
        names: impl IntoIterator<Item = String>,
    ) -> Result<Option<File>> {
        for name in names {
            let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
            let in_capitals = format!("{stem}{}", extension.to_uppercase());
            for name in [name, in_capitals] {
                if !self.names.contains(&name)
                    && let Some(file) = self.open(&name)?
                {
                    return Ok(Some(file));
                }
            }
        }
        Ok(None)
    }

    /// The text of the first file that goes with `source` and has one of `extensions`.
    pub(super) fn sibling(
        &mut self,
        source: &Source,
        extensions: &[&str],
    ) -> Result<Option<Source>> {
        let file = self.first_of(extensions.iter().map(|extension| source.sibling(extension)))?;
        file.map(|file| self.decode(file)).transpose()
    }

    pub(super) fn decode(&mut self, file: File) -> Result<Source> {
        let (text, encoding) =
            decode_with_encoding(&file.bytes).map_err(|cause| file.whole().says(cause))?;
        if encoding.output_encoding() != UTF_8 {
            self.guesses.push((file.name.clone(), encoding));
        }
        Ok(Source { name: file.name, text })
    }

    /// Warns of a guessed encoding if it has a part in a name, since a few letters can mislead it.
    pub(super) fn report_encodings(&self, draft: &mut Draft) {
        let blocks = draft.circuit.blocks.iter().map(|block| &block.name);
        let mut names = blocks.chain(draft.circuit.pads.iter().map(|pad| &pad.name));
        let Some(name) = names.find(|name| !name.is_ascii()) else { return };
        for (file, encoding) in &self.guesses {
            let cause = format!(
                "the file is not UTF-8, and is read as {}; if {} is not spelled so, save it as UTF-8",
                encoding.name(),
                quote(name)
            );
            draft.warnings.add("encoding", Place { file, line: None }, cause);
        }
    }

    /// The files that have not been read.
    pub(super) fn unread(&self) -> impl Iterator<Item = String> {
        self.folder.names().into_iter().filter(|name| !self.names.contains(name))
    }
}
