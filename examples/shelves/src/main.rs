//! The floorlab command line, with shelves among its representations.

use floorlab::engine::search::Registry;

fn main() -> std::process::ExitCode {
    let mut registry = Registry::builtin();
    registry.add_representation::<floorlab_shelves::Shelves>();
    floorlab::main(registry)
}
