//! What sizing a move costs on the sequence pair's graph and on LCG's, with each set of shortcuts.

use crate::report::{Cell, Table};
use crate::store::Record;

const PROGRAMS: [&str; 2] = ["SP", "LCG"];
/// What follows a program's name in a variant, and the name of those shortcuts in the table.
const SHORTCUTS: [(&str, &str); 3] =
    [("", "none"), (" with cutoff", "cutoff"), (" fastest", "all")];

fn counter(run: &Record, name: &str) -> f64 {
    run.counters.get(name).copied().unwrap_or(f64::NAN)
}

pub(super) fn table(records: &[Record]) -> Table {
    let mut table = Table::new("protocol-time", "The cost of sizing every move");
    table.columns(["objective", "name", "n", "shortcuts"]);
    table.group("iterations a move", PROGRAMS).group("ms a move", PROGRAMS);
    table.group("LCG over SP", ["time", "time an iteration", "edges"]);
    let is_one_case = |a: &Record, b: &Record| {
        (&a.benchmark, &a.setup.objective) == (&b.benchmark, &b.setup.objective)
    };
    for runs in records.chunk_by(is_one_case) {
        for (suffix, shortcuts) in SHORTCUTS {
            // A figure's sum over the runs of each program.
            let sums = |figure: fn(&Record) -> f64| {
                PROGRAMS.map(|program| {
                    let is_own = |run: &&Record| run.variant == format!("{program}+TR{suffix}");
                    runs.iter().filter(is_own).filter(|run| run.is_ok()).map(figure).sum::<f64>()
                })
            };
            let moves = sums(|run| run.moves.unwrap_or(0) as f64);
            if moves[0] == 0.0 {
                continue;
            }
            let seconds = sums(|run| run.cpu_s);
            let iterations = sums(|run| counter(run, "sizing_iterations"));
            let [time, steps, edges] = [seconds, iterations, sums(|run| counter(run, "edges"))]
                .map(|[pair, lcg]| lcg / pair);
            let mut row = [&runs[0].setup.objective, &runs[0].benchmark].map(Cell::text).to_vec();
            row.extend([Cell::count(runs[0].blocks), Cell::text(shortcuts)]);
            row.extend([0, 1].map(|at| Cell::number(iterations[at] / moves[at], 1)));
            row.extend([0, 1].map(|at| Cell::significant(1e3 * seconds[at] / moves[at], 2)));
            row.extend([time, time / steps, edges].map(|ratio| Cell::number(ratio, 2)));
            table.row(row);
        }
    }
    table.note(
        "Sums over all seeds, in CPU time. Without shortcuts, as in the paper, every move is sized \
         from cold and to the end. The cutoff stops once the move is sure to be rejected; all adds \
         the warm start and, with wirelength, screening.",
    );
    table
}
