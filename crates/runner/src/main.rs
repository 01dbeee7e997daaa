//! The `floorlab` program.

fn main() -> std::process::ExitCode {
    floorlab::main(floorlab::engine::search::Registry::builtin())
}
