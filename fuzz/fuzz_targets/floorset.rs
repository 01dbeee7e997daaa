//! The input is laid over one part of a sound case, since random bytes never pass a ZIP's checksum.

#![no_main]

// The tests share this module, and use more of it.
#[path = "../../crates/engine/tests/support/floorset.rs"]
#[allow(dead_code)]
mod case;

use floorlab_engine::format;

fn flip(content: &mut Vec<u8>, bits: &[u8]) {
    content.resize(content.len().max(bits.len()), 0);
    content.iter_mut().zip(bits).for_each(|(byte, bits)| *byte ^= bits);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&part, bits)) = data.split_first() else { return };
    let case = case::Case::small();
    let mut entries = case.entries();
    let entry = entries.iter_mut().flatten().nth(usize::from(part % 9));
    let is_inside = entry.map(|(_, content)| flip(content, bits)).is_some();
    let mut files = case::files(&entries);
    if !is_inside {
        flip(&mut files[0].1, bits);
    }
    match format::read("litedata_1.pth", &files) {
        Err(error) => assert!(!error.file.is_empty() && !error.cause.is_empty()),
        Ok(reading) => {
            let score = reading.contest.unwrap().score(&reading.circuit, &case.floorplan());
            assert!(score.is_none_or(|score| (1.0..=10.0).contains(&score.cost)));
        }
    }
});
