//! What must hold for any input, whichever reader it goes to.

use floorlab_engine::circuit::{Circuit, Conventions, Instance};
use floorlab_engine::format::{self, bookshelf, toml};

/// Splits `data` at form feeds into the files `names`, and reads the first. A refusal must name
/// a file, and a circuit must be valid and survive both writers.
pub fn read(names: &[&str], data: &[u8]) {
    let files: Vec<_> = names.iter().copied().zip(data.split(|&byte| byte == 0x0c)).collect();
    match format::read(names[0], &files) {
        Err(error) => assert!(!error.file.is_empty() && !error.cause.is_empty()),
        Ok(reading) => survives_writing(&reading.circuit),
    }
}

fn survives_writing(circuit: &Circuit) {
    let conflict = Instance::new(circuit.clone(), Conventions::default()).unwrap().conflict();
    assert!(conflict.is_none_or(|it| it.constraints.iter().all(|&i| i < circuit.constraints.len())));
    let again = format::read("c.toml", &vec![("c.toml", toml::write(circuit))]).unwrap();
    assert_eq!(&again.circuit, circuit);

    let written = bookshelf::write(circuit);
    let files = written.files.into_iter().map(|(extension, text)| (format!("c.{extension}"), text));
    let again = format::read("c.blocks", &files.collect::<Vec<_>>()).unwrap();
    assert_eq!(again.circuit.pin_count(), circuit.pin_count());
    assert!(!written.losses.is_empty() || again.circuit.hash() == circuit.hash());
}
