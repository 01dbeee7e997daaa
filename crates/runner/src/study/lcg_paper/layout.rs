//! The layout of the LCG paper's tables: a row for each circuit, and columns for each program.

use crate::report::{Analysis, Cell, Metric, Published, Section, Table};
use crate::store::Record;
use crate::study::context::all_verified;
use crate::system::error::{Error, Result};

/// A column of a program.
pub(super) struct Figure {
    heading: &'static str,
    ours: fn(&Record) -> Cell,
    /// Its name among the published figures, and its decimals there.
    published: Option<(&'static str, usize)>,
}

pub(super) const DEADSPACE: Figure = Figure {
    heading: "ds (%)",
    ours: |run| Metric::Deadspace.cell(Metric::Deadspace.of(run)),
    published: Some(("deadspace_pct", 2)),
};
pub(super) const WIRELENGTH: Figure = Figure {
    heading: "wl",
    ours: |run| Cell::number(Metric::Wirelength.of(run), 0),
    published: Some(("hpwl", 0)),
};
/// The MCNC files are in micrometres.
pub(super) const MILLIMETRES: Figure = Figure {
    heading: "wl (mm)",
    ours: |run| Cell::number(Metric::Wirelength.of(run).map(|length| length / 1e3), 2),
    published: Some(("hpwl_mm", 2)),
};
pub(super) const SECONDS: Figure = Figure {
    heading: "t (s)",
    ours: |run| Cell::significant(run.cpu_s, 2),
    published: Some(("cpu_s", 0)),
};
pub(super) const EDGES: Figure = Figure {
    heading: "E",
    ours: |run| Cell::number(run.counters.get("edges").copied(), 0),
    published: Some(("edges", 0)),
};
pub(super) const SIZING: Figure = Figure {
    heading: "sizing (%)",
    ours: |run| Cell::number(run.sizing_s.map(|seconds| 100.0 * seconds / run.cpu_s), 0),
    published: None,
};

/// A row for each circuit; for each program, its best run and then what the paper gives.
pub(super) fn lay_out(
    mut table: Table,
    records: &[Record],
    programs: &[&str],
    figures: &[Figure],
) -> Result<Table> {
    let (analysis, published) = (Analysis::new(records, None)?, Published::built_in()?);
    let sections = analysis.sections();
    let section = sections.first().ok_or_else(|| Error::failure("the experiment has no runs"))?;
    let cases = &section.cases;
    let mut rows: Vec<_> =
        cases.iter().map(|case| vec![Cell::text(&case.label), Cell::count(case.blocks)]).collect();
    // The columns of one group, less those that have no figure at all.
    let mut add = |cell: &dyn Fn(&Figure, usize) -> Option<Cell>| {
        let mut headings = vec![];
        for figure in figures {
            let cells: Vec<_> =
                (0..cases.len()).map(|row| cell(figure, row).unwrap_or_else(Cell::empty)).collect();
            if cells.iter().any(|cell| *cell != Cell::empty()) {
                headings.push(figure.heading);
                rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
            }
        }
        headings
    };
    table.columns(["name", "n"]);
    let mut source = None;
    for &program in programs {
        let best = |row: usize| section.series(cases[row], program)?.best();
        let ours = |figure: &Figure, row: usize| {
            let is_quality =
                [DEADSPACE, WIRELENGTH, MILLIMETRES].iter().any(|it| it.heading == figure.heading);
            Some((figure.ours)(best(row)?).best(is_quality && section.leads(cases[row], program)))
        };
        table.group(program, add(&ours));
        for column in published.columns.iter().filter(|column| column.name == program) {
            let headings = add(&|figure, row| {
                let (name, decimals) = figure.published?;
                Some(Cell::number(published.figure(column, cases[row], name), decimals))
            });
            if !headings.is_empty() {
                source = Some(&column.source);
            }
            table.published_group(program, headings);
        }
    }
    for row in rows {
        table.row(row);
    }
    table.notes.extend(section.bold_note());
    explain(&mut table, section, source);
    if let Err(failure) = all_verified(records) {
        table.note(format!("{failure}."));
    }
    Ok(table)
}

fn explain(table: &mut Table, section: &Section<'_>, source: Option<&String>) {
    table.note(format!(
        "Each of our columns shows its run of least cost ({}) among {} seeds. ds is deadspace, wl is \
         HPWL, t is CPU time, and E is the mean number of edges in both constraint graphs, those \
         to the chip's sides included. {}",
        section.objective,
        section.most_runs(),
        section.conventions_note()
    ));
    let Some(source) = source else { return };
    table.note(format!(
        "Published: {source} Its times are from a 927 MHz Pentium III, so compare only their \
         ratios. It does not say which edges it counts, and its tables fit different countings."
    ));
    if section.objective == "perimeter+wirelength" {
        table.note(
            "The paper gives no netlist convention for this table, and none that we tried fits all \
             five circuits: compare LCG with SP, not our wirelengths with the published ones.",
        );
    }
}
