//! Outputs that may be large, gzipped and in any encoding: a placed DEF, and its script. Their seal
//! is the first line, and lies inside the compression.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use floorlab_engine::design::unpack;
use floorlab_engine::format::limits;
use sha2::{Digest, Sha256};

use super::rule::Origin;
use super::seal::Kind;
use crate::system::files::{has_extension, read_up_to};

/// The bytes to write to `path`.
pub(super) fn pack(path: &Path, kind: Kind, mut content: Vec<u8>) -> Vec<u8> {
    // A DEF that floorlab wrote earlier may be the input.
    let old = split(kind, &content).map_or(0, |(line, _)| line.len());
    let line = first_line(kind, &content[old..]);
    content.splice(..old, line.bytes());
    if !has_extension(path, "gz") {
        return content;
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&content).and_then(|()| encoder.finish()).expect("a Vec takes all")
}

/// Where the file at `path` comes from.
pub(super) fn origin(path: &Path, kind: Kind) -> Origin {
    let bytes = read_up_to(path, limits::DESIGN_BYTES).unwrap_or_default();
    match split(kind, &unpack((String::new(), bytes)).unwrap_or_default()) {
        None => Origin::Unknown,
        Some((line, rest)) if line == first_line(kind, rest).as_bytes() => Origin::Own,
        Some(_) => Origin::Edited,
    }
}

fn first_line(kind: Kind, content: &[u8]) -> String {
    format!("{}{:.16x}\n", kind.label(), Sha256::digest(content))
}

/// The seal, and what follows it.
fn split(kind: Kind, text: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = text.iter().position(|&byte| byte == b'\n')?;
    text.starts_with(kind.label().as_bytes()).then(|| text.split_at(end + 1))
}
