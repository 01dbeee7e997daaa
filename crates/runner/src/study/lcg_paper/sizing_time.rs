//! What sizing a move costs on the sequence pair's graph and on LCG's, with each set of shortcuts.

use crate::report::{Cell, Table};
use crate::store::Record;

/// What follows a program's name in a variant, and the name of those shortcuts in the table.
const SHORTCUTS: [(&str, &str); 3] =
    [("", "none"), (" with cutoff", "cutoff"), (" fastest", "all")];

/// The sums over the runs of one variant on one circuit.
#[derive(Default)]
struct Totals {
    moves: f64,
    iterations: f64,
    seconds: f64,
    edges: f64,
}

impl Totals {
    fn of(runs: &[Record], variant: &str) -> Self {
        let mut totals = Self::default();
        for run in runs.iter().filter(|run| run.variant == variant && run.is_ok()) {
            let counter = |name: &str| run.counters.get(name).copied().unwrap_or(f64::NAN);
            totals.moves += run.moves.unwrap_or(0) as f64;
            totals.iterations += counter("sizing_iterations");
            totals.seconds += run.cpu_s;
            totals.edges += counter("edges");
        }
        totals
    }
}

pub(super) fn table(records: &[Record]) -> Table {
    let mut table = Table::new("protocol-time", "The cost of sizing every move");
    table.columns(["objective", "name", "n", "shortcuts"]);
    table.group("iterations a move", ["SP", "LCG"]).group("ms a move", ["SP", "LCG"]);
    table.group("LCG over SP", ["time", "time an iteration", "edges"]);
    let is_one_case = |a: &Record, b: &Record| {
        (&a.benchmark, &a.setup.objective) == (&b.benchmark, &b.setup.objective)
    };
    for runs in records.chunk_by(is_one_case) {
        for (suffix, shortcuts) in SHORTCUTS {
            let [pair, lcg] =
                ["SP", "LCG"].map(|name| Totals::of(runs, &format!("{name}+TR{suffix}")));
            if pair.moves == 0.0 {
                continue;
            }
            let (case, time) = (&runs[0], lcg.seconds / pair.seconds);
            table.row([
                Cell::text(&case.setup.objective),
                Cell::text(&case.benchmark),
                Cell::count(case.blocks),
                Cell::text(shortcuts),
                Cell::number(pair.iterations / pair.moves, 1),
                Cell::number(lcg.iterations / lcg.moves, 1),
                Cell::significant(1e3 * pair.seconds / pair.moves, 2),
                Cell::significant(1e3 * lcg.seconds / lcg.moves, 2),
                Cell::number(time, 2),
                Cell::number(time * pair.iterations / lcg.iterations, 2),
                Cell::number(lcg.edges / pair.edges, 2),
            ]);
        }
    }
    table.note(
        "Sums over all seeds, in CPU time. Without shortcuts, as in the paper, every move is sized \
         from cold and to the end. The cutoff stops once the move is sure to be rejected; all adds \
         the warm start and, with wirelength, screening.",
    );
    table
}
