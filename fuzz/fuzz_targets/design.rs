#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut files = data.split(|&byte| byte == 0x0c);
    let (def, lef) = (files.next().unwrap_or_default(), files.next().unwrap_or_default());
    floorlab_fuzz::design(def, lef);
});
