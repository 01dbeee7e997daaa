#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    floorlab_fuzz::read(&["chip.yal"], data);
});
