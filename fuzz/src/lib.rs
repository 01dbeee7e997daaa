//! What must hold for any input, whichever reader it goes to.

use floorlab_engine::circuit::{Circuit, Conventions, Floorplan, Instance};
use floorlab_engine::cost::{Objective, Problem};
use floorlab_engine::design::Design;
use floorlab_engine::format::{self, bookshelf, toml};
use floorlab_engine::search::{Budget, Unobserved};
use floorlab_engine::solve::finish;

/// Splits `data` at form feeds into the files `names`, and reads the first. A refusal must name
/// a file, and a circuit must be valid and survive both writers.
pub fn read(names: &[&str], data: &[u8]) {
    let files: Vec<_> = names.iter().copied().zip(data.split(|&byte| byte == 0x0c)).collect();
    match format::read(names[0], &files) {
        Err(error) => assert!(!error.file.is_empty() && !error.cause.is_empty()),
        Ok(reading) => survives_writing(&reading.circuit),
    }
}

/// A refusal must name a file. Otherwise the circuit must be valid, and macros that are placed must
/// be legal, also when their DEF is read back.
pub fn design(def: &[u8], lef: &[u8]) {
    let file = |name: &str, bytes: &[u8]| (name.to_owned(), bytes.to_vec());
    let design = match Design::read(file("d.def", def), [file("d.lef", lef)], &Default::default()) {
        Err(error) => return assert!(!error.file.is_empty() && !error.cause.is_empty()),
        Ok(design) => design,
    };
    let instance = Instance::new(design.circuit().clone(), Conventions::default()).unwrap();
    let heap = Floorplan { blocks: vec![Default::default(); instance.circuit().blocks.len()] };
    let objective = Objective::default_for(&instance);
    let Ok(problem) = Problem::new(instance, objective, Default::default()) else { return };
    if let Ok(done) = finish(&design, &problem, &heap, Budget::Moves(200), 1, &mut Unobserved) {
        assert_eq!(design.check(&done.macros, design.halo()).faults, [""; 0]);
        let again = design.read_placed(file("p.def", &design.write_def(&done.macros))).unwrap();
        assert_eq!((again.macros, again.faults), (Some(done.macros), Vec::new()));
    }
}

fn survives_writing(circuit: &Circuit) {
    let conflict = Instance::new(circuit.clone(), Conventions::default()).unwrap().conflict();
    assert!(
        conflict.is_none_or(|it| it.constraints.iter().all(|&i| i < circuit.constraints.len()))
    );
    let again = format::read("c.toml", &vec![("c.toml", toml::write(circuit))]).unwrap();
    assert_eq!(&again.circuit, circuit);

    let written = bookshelf::write(circuit);
    let files = written.files.into_iter().map(|(extension, text)| (format!("c.{extension}"), text));
    let again = format::read("c.blocks", &files.collect::<Vec<_>>()).unwrap();
    assert_eq!(again.circuit.pin_count(), circuit.pin_count());
    assert!(!written.losses.is_empty() || again.circuit.hash() == circuit.hash());
}
