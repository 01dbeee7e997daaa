//! Tests that shelves pass the conformance suite and work from the command line.

use std::process::Command;

use floorlab::engine::representation::conformance::{Space, Suite};
use floorlab_shelves::Shelves;

#[test]
fn shelves_conform() {
    Suite::new()
        .count_allocations(|run| allocation_counter::measure(run).count_total)
        .assert::<Shelves>();
}

#[test]
fn the_moves_reach_every_order_with_every_set_of_cuts() {
    let space = Space::explore::<Shelves>(4, 1000).unwrap();
    assert_eq!(space.state_count(), 24 * 8);
    assert!(space.is_strongly_connected());
}

fn shelves(arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shelves"));
    let output = command.args(arguments.split(' ')).env("FLOORLAB_OFFLINE", "1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_command_line_solves_hard_and_soft_blocks_with_shelves() {
    assert!(shelves("list representations").contains("shelves"));
    let solve = "solve synthetic-12 --representation shelves --objective area --moves 500 --json";
    assert!(shelves(solve).contains(r#""representation":"shelves""#));
    let soft = shelves(&format!("{solve} --soft 0.5:2 --sizer trust-region"));
    assert!(soft.contains(r#""sizer":"trust-region""#));
}
