#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(text) = floorlab_engine::format::text::decode(data.to_vec()) {
        assert!(!text.contains(['\r', '\0']));
    }
});
