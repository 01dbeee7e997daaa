#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    floorlab_fuzz::read(&["chip.desc"], data);
    floorlab_fuzz::read(&["chip.flp"], data);
});
