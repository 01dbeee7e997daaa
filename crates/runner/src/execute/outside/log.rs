//! The log of an outside program. It has a cap, so that no program can fill the disk: the start
//! of the output is written as it comes, and the end is held in memory until the run is over.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// The bytes kept of the start of the output, and again of its end.
const KEPT_BYTES: usize = 500_000;
/// The most bytes of the last line that go into a message.
const QUOTED_BYTES: usize = 1000;

pub(super) struct Log {
    file: File,
    /// The length of all the output so far.
    bytes: usize,
    end: VecDeque<u8>,
}

impl Log {
    /// A new log whose first line is `heading`.
    pub(super) fn create(path: &Path, heading: &str) -> io::Result<Self> {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let mut file = File::create(path)?;
        writeln!(file, "{heading}")?;
        Ok(Self { file, bytes: 0, end: VecDeque::new() })
    }

    /// Errors are ignored from here on, since a lost log is no reason to lose a result.
    pub(super) fn add(&mut self, output: &[u8]) {
        let room = KEPT_BYTES.saturating_sub(self.bytes);
        self.file.write_all(&output[..room.min(output.len())]).ok();
        self.bytes += output.len();
        self.end.extend(output);
        self.end.drain(..self.end.len().saturating_sub(KEPT_BYTES));
    }

    /// Writes the end of the output, and gives its last line that is not blank.
    pub(super) fn close(mut self) -> Option<String> {
        let (end, unwritten) = (self.end.make_contiguous(), self.bytes.saturating_sub(KEPT_BYTES));
        if unwritten > end.len() {
            writeln!(self.file, "\n[floorlab left out {} bytes]", unwritten - end.len()).ok();
        }
        self.file.write_all(&end[end.len().saturating_sub(unwritten)..]).ok();
        let quoted = String::from_utf8_lossy(&end[end.len().saturating_sub(QUOTED_BYTES)..]);
        let last = quoted.lines().rfind(|line| !line.trim().is_empty())?;
        Some(last.replace(char::is_control, " "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn output_up_to_the_cap_is_whole_and_longer_output_loses_its_middle() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log");
        for length in [0, 10, KEPT_BYTES + 1, 2 * KEPT_BYTES, 2 * KEPT_BYTES + 7] {
            let output: Vec<u8> = (b'a'..=b'z').cycle().take(length).collect();
            let mut log = Log::create(&path, "x").unwrap();
            output.chunks(60_001).for_each(|chunk| log.add(chunk));
            log.close();
            let mut expected = [b"x\n", &output[..]].concat();
            if length > 2 * KEPT_BYTES {
                expected
                    .splice(2 + KEPT_BYTES..9 + KEPT_BYTES, *b"\n[floorlab left out 7 bytes]\n");
            }
            assert!(fs::read(&path).unwrap() == expected, "{length}");
        }
    }
}
