//! From the bytes that editors and spreadsheets save to text.
//!
//! encoding_rs decodes them, and follows a byte-order mark if there is one. For other text that is
//! not UTF-8, chardetng tells the encoding from the content.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use super::limits;

/// Why bytes are not text that can be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// There are more than [`limits::FILE_BYTES`].
    #[error("the file is too large; the limit is {} MiB", limits::FILE_BYTES >> 20)]
    TooLarge,
    /// They have a zero byte, or are not valid in their encoding.
    #[error(
        "this is not text: the file is compressed, binary or damaged, or is UTF-16 without a \
         byte-order mark"
    )]
    Binary,
}

/// The text of a file, without its byte-order mark and with every line ending in `\n`.
///
/// # Errors
/// If there are too many bytes, or they are not text.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    decode_with_encoding(&bytes).map(|(text, _)| text)
}

/// `text` as a spreadsheet will show it rather than evaluate it.
pub fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

pub(super) fn decode_with_encoding(
    bytes: &[u8],
) -> Result<(String, &'static Encoding), DecodeError> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (text, encoding, is_damaged) = encoding(bytes).decode(bytes);
    if is_damaged || text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    Ok((text.replace("\r\n", "\n").replace('\r', "\n"), encoding))
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // chardetng takes the `µm` of many a sheet for a Chinese letter, so it is not shown a lone `µ`.
    let is_shown = |three: &&[u8]| !matches!(three, [0..128, 0xb5, 0..128]);
    let padded = [b" ", bytes, b" "].concat();
    let shown: Vec<u8> = padded.windows(3).filter(is_shown).map(|three| three[1]).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&shown, false);
    detector.guess(None, Utf8Detection::Deny)
}
