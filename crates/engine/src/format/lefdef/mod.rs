//! LEF and DEF 5.8, as far as macro placement needs them.
//!
//! A LEF describes the *masters* (cells and macros) and the technology, in microns. A DEF lists a
//! design's *components*, each an instance of a master, with its nets, rows and pins, in whole
//! units of its own. Both are sequences of words, in statements that end with `;`. Whatever has no
//! bearing on where macros go is skipped. The DEF's text is kept, so that names are only spans of
//! it and a placed DEF is the same text with new places in it.

mod areas;
mod bounds;
mod components;
mod def;
mod lef;
mod nets;
mod reader;
mod values;
mod words;

use std::io::Read;

use encoding_rs::Encoding;
use flate2::bufread::MultiGzDecoder;

pub(crate) use bounds::{Bounds, Spot, def_name, margins, uncovered};
pub(crate) use def::{Component, Def, End, MacroEntry, Tracks};
pub(crate) use lef::{Class, Library, Master};
pub(crate) use words::Span;

use super::diagnostic::{Place, Result};
use super::limits;

/// The text of a file that may be gzipped, without its byte-order mark.
pub(crate) fn unpack(file: &str, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    let at = Place { file, line: None };
    if bytes.starts_with(b"\x1f\x8b") {
        let mut text = Vec::new();
        (MultiGzDecoder::new(&bytes[..]).take(limits::DESIGN_BYTES as u64 + 1))
            .read_to_end(&mut text)
            .map_err(|cause| at.says(format!("the gzip file is damaged or cut off: {cause}")))?;
        bytes = text;
    }
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
    }
    if bytes.len() > limits::DESIGN_BYTES {
        let limit = limits::DESIGN_BYTES >> 20;
        return Err(at.says(format!("the file is too large; the limit is {limit} MiB, unzipped")));
    }
    if bytes.contains(&0) {
        return Err(at.says(
            "this is not text: the file is binary, damaged, compressed with something other than \
             gzip, or UTF-16 without a byte-order mark",
        ));
    }
    Ok(bytes)
}

/// Whether `text` starts as a DEF or a LEF does.
pub(super) fn is_lef_or_def(text: &str) -> bool {
    let mut words = words::Words::new("", text.as_bytes());
    let Ok(first) = words.keyword() else { return false };
    let is_header = matches!(&*first, b"VERSION" | b"DIVIDERCHAR" | b"BUSBITCHARS" | b"DESIGN");
    is_header && words.next().is_ok() && words.take(";")
}
