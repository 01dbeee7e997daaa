#![no_main]

use std::sync::LazyLock;

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::{Conventions, Instance};
use floorlab_engine::format::{self, pl};

static INSTANCE: LazyLock<Instance> = LazyLock::new(|| {
    let text = include_str!("../../crates/engine/tests/formats/samples/chip.toml");
    let reading = format::read("chip.toml", &vec![("chip.toml", text)]).unwrap();
    Instance::new(reading.circuit, Conventions::default()).unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let circuit = INSTANCE.circuit();
    if let Ok(pl::Placed { floorplan: Some(floorplan), .. }) = pl::read("chip.pl", text, circuit) {
        check(&INSTANCE, &floorplan, DEFAULT_TOLERANCE);
        let again = pl::read("chip.pl", &pl::write(circuit, &floorplan), circuit).unwrap();
        assert_eq!(again.floorplan, Some(floorplan));
    }
});
