use super::Analysis;
use crate::report::{Published, Table, summary};
use crate::store::{Metrics, Record, Status, TracePoint};

/// A run of one CPU second under `area` that halves its cost on the way; `None` is a failure.
fn run(benchmark: &str, variant: &str, cost: Option<f64>) -> Record {
    let mut record =
        Record { benchmark: benchmark.into(), variant: variant.into(), ..Record::default() };
    record.circuit_hash = format!("hash of {benchmark}");
    record.setup.objective = "area".into();
    record.setup.weights = [1.0; 2];
    let Some(cost) = cost else { return Record { reason: Some("it broke".into()), ..record } };
    let deadspace_pct = 100.0 * (1.0 - 100.0 / cost);
    let metrics =
        Metrics { area: cost, deadspace_pct, hpwl: Some(1e4 / cost), ..Metrics::default() };
    let trace = [(10, 0.1, 2.0 * cost), (50, 0.5, cost + 5.0), (100, 1.0, cost)];
    Record {
        status: Status::Ok,
        metrics: Some(metrics),
        cost: Some(cost),
        moves: Some(100),
        cpu_s: 1.0,
        trace: trace.map(TracePoint::from).into(),
        ..record
    }
}

pub(in crate::report) fn series(benchmark: &str, variant: &str, costs: &[f64]) -> Vec<Record> {
    let cost = |cost: &f64| cost.is_finite().then_some(*cost);
    costs.iter().map(|it| run(benchmark, variant, cost(it))).collect()
}

fn rows(table: &Table) -> Vec<String> {
    let row = |cells: &Vec<crate::report::Cell>| {
        let shown = cells.iter().map(|cell| cell.shown.clone() + if cell.best { "*" } else { "" });
        shown.collect::<Vec<_>>().join("|")
    };
    table.rows.iter().map(row).collect()
}

fn best(records: &[Record]) -> Table {
    Analysis::new(records, None).unwrap().sections()[0].best(&Published::built_in().unwrap())
}

#[test]
fn the_best_figures_all_come_from_the_run_of_least_cost() {
    let mut records =
        [series("c", "a", &[200.0, 125.0, f64::NAN]), series("c", "b", &[160.0])].concat();
    records.iter_mut().for_each(|run| run.setup.objective = "area+wirelength".into());
    // The run of cost 200 has the shorter wires, 50, which must not show.
    assert_eq!(
        rows(&best(&records)),
        ["c|0|20.00|80.000|125.00*|1.00|2 of 3|37.50|62.500|160.00|1.00|1 of 1"]
    );
    let summary = summary(records.into_iter().map(Ok)).unwrap();
    assert_eq!(
        rows(&summary)[0],
        "c|area+wirelength|a|2 of 3|125.00*|20.00|80.000|35.00|65.000|0.667"
    );
}

#[test]
fn circuits_of_one_name_are_never_merged() {
    let mut records = series("c", "a", &[125.0, 200.0, 250.0, 400.0]);
    records[1].circuit_hash = "0123456789".into();
    let scaled = serde_json::to_string(&records[2].setup.conventions).unwrap();
    records[2].setup.conventions =
        serde_json::from_str(&scaled.replace("fixed", "scaled")).unwrap();
    records[2].variant = "a pads=scaled".into();
    records[3].setup.weights = [1.0, 2.0];
    let expected = [
        "c #hash of  pads=fixed|0|20.00|1.00",
        "c #01234567 pads=fixed|0|50.00|1.00",
        "c #hash of  pads=scaled|0|60.00|1.00",
        "c #hash of  pads=fixed weights=1:2|0|75.00|1.00",
    ];
    let table = best(&records);
    assert_eq!(rows(&table), expected);
    assert!(table.markdown().contains("Different circuits share a name"));
    assert_eq!(summary(records.into_iter().map(Ok)).unwrap().rows.len(), 4);
}

#[test]
fn the_ranking_tells_real_differences_from_chance() {
    let mut records = vec![];
    for (circuit, scale) in [("small", 1.0), ("medium", 10.0), ("large", 100.0)] {
        let costs = |first: f64| [0.0, 2.0, 4.0, 6.0, 8.0].map(|step| scale * (first + step));
        for (variant, first) in [("plain", 196.0), ("alike", 197.0), ("good", 96.0)] {
            records.extend(series(circuit, variant, &costs(first)));
        }
        records.extend(series(circuit, "broken", &[f64::NAN; 5]));
    }
    let analysis = Analysis::new(&records, None).unwrap();
    let rows = rows(&analysis.sections()[0].ranking().unwrap());
    assert!(
        rows[0].starts_with("1|good|15 of 15|3|3|0.5000*|")
            && rows[0].ends_with("|plain, alike, broken")
    );
    assert!(rows[1].starts_with("2|plain|15 of 15|3|0|1.0000|") && rows[1].ends_with("|-|broken"));
    assert!(rows[2].starts_with("3|alike|15 of 15|3|0|1.0050|") && rows[2].ends_with("|broken"));
    assert!(rows[3].starts_with("4|broken|0 of 15|0|0|-|") && rows[3].ends_with("|-"));
    assert_eq!(analysis.failures().unwrap().rows.len(), 15);
}

#[test]
fn a_logarithmic_cost_is_compared_as_the_product_that_it_stands_for() {
    let mut records = [series("c", "a", &[20.0]), series("c", "b", &[20.0 + 2_f64.ln()])].concat();
    records.iter_mut().for_each(|run| run.setup.objective = "area+wirelength".into());
    let analysis = Analysis::new(&records, Some("b")).unwrap();
    assert!(
        rows(&analysis.sections()[0].ranking().unwrap())[0].starts_with("1|a|1 of 1|1|1|0.5000")
    );
    assert!(Analysis::new(&records, Some("z")).is_err());
}

#[test]
fn each_circuit_is_tested_against_the_baseline_with_a_correction() {
    let costs = |first: f64| [0.0, 1.0, 2.0, 3.0, 4.0].map(|step| first + step);
    let variants = [("a", 200.0), ("b", 100.0), ("c", 300.0)];
    let records = variants.map(|(name, first)| series("x", name, &costs(first))).concat();
    let spread = |records| Analysis::new(records, None).unwrap().sections()[0].spread();
    // Five runs all below five others have p = 2/252, and there are two tests.
    assert!(rows(&spread(&records))[1].ends_with("|0.5050|0.016|better"));
    assert!(rows(&spread(&records))[2].ends_with("|0.016|worse"));
    assert!(!spread(&records).markdown().contains("so few seeds"));
    assert!(spread(&records[2..8]).markdown().contains("that takes 4"));
}

#[test]
fn time_to_target_counts_the_runs_that_never_arrive() {
    let records = [
        series("c", "a", &[110.0, 120.0, 130.0]),
        series("c", "fast", &[100.0, 101.0, 150.0]),
        series("c", "frail", &[100.0, f64::NAN, f64::NAN]),
    ]
    .concat();
    let analysis = Analysis::new(&records, None).unwrap();
    let row = |slack| rows(&analysis.sections()[0].time_to_target(slack)).remove(0);
    assert_eq!(row(None), "c|120.00|2 of 3|1.00|100|2 of 3|0.500|50|1 of 3|-|-");
    assert_eq!(row(Some(1.0)), "c|101.00|0 of 3|-|-|2 of 3|1.00|100|1 of 3|-|-");
}

fn ten_runs(benchmark: &str, variant: &str, first: f64) -> Vec<Record> {
    series(benchmark, variant, &Vec::from_iter((0..10).map(|step| first + f64::from(step))))
}

#[test]
fn the_ranking_puts_a_variant_that_fails_below_those_that_do_not() {
    let records = [
        series("c", "dead", &[f64::NAN; 3]),
        series("c", "frail", &[101.0, 102.0, f64::NAN]),
        series("c", "slow", &[300.0; 3]),
        series("c", "steady", &[200.0; 3]),
    ]
    .concat();
    let ranking = Analysis::new(&records, None).unwrap().sections()[0].ranking().unwrap();
    let order: Vec<_> = ranking.rows.iter().map(|row| row[1].shown.as_str()).collect();
    assert_eq!(order, ["steady", "slow", "frail", "dead"]);
    assert_eq!(rows(&ranking).concat().matches('*').count(), 1);
}

#[test]
fn bold_marks_the_best_cost_and_whatever_is_not_significantly_worse() {
    let variants = [("plain", 200.0), ("good", 125.0), ("alike", 125.01), ("poor", 400.0)];
    let records = variants.map(|(name, first)| ten_runs("c", name, first)).concat();
    let analysis = Analysis::new(&records, None).unwrap();
    let section = &analysis.sections()[0];
    let medians = section.medians();
    assert_eq!(rows(&medians), ["c|51.10|22.78 +*|22.78 +*|75.28 -"]);
    assert!(medians.latex().contains(r"\textbf{22.78}\rlap{$^{+}$}"));
    assert!(!medians.csv().contains('+'));
    for table in [section.ranking().unwrap(), section.spread(), best(&records)] {
        assert_eq!(rows(&table).concat().matches('*').count(), 2, "{table}");
    }
}

#[test]
fn with_one_seed_bold_marks_what_is_close_to_the_best() {
    let variants = [("a", 125.0), ("b", 125.01), ("c", 200.0)];
    let records = variants.map(|(name, cost)| series("x", name, &[cost])).concat();
    let medians = Analysis::new(&records, None).unwrap().sections()[0].medians();
    assert_eq!(rows(&medians), ["x|20.00*|20.01*|50.00"]);
    assert!(medians.markdown().contains("too few seeds"));
}

#[test]
fn a_table_states_the_budget_and_the_finish_of_each_variant() {
    let mut records = vec![];
    for (circuit, blocks) in [("small", 10), ("large", 30)] {
        let mut three = ["a", "b", "c"].map(|variant| run(circuit, variant, Some(200.0)));
        three.iter_mut().for_each(|run| run.blocks = blocks);
        three[0].setup.budget.moves = Some(500);
        three[1].setup.budget.seconds = Some(0.1 * blocks as f64);
        records.extend(three);
    }
    let note = Analysis::new(&records, None).unwrap().sections()[0].conventions_note();
    let budgets = "500 moves (a); 0.1 CPU s per block (b); the program's own rule (c).";
    assert!(note.contains(budgets) && !note.contains("finish"), "{note}");

    for run in &mut records {
        run.setup.objective = "area+wirelength".into();
        let switch = if run.variant == "b" { "off" } else { "on" };
        run.setup.annealer.insert("redistribution".into(), switch.into());
    }
    let note = Analysis::new(&records, None).unwrap().sections()[0].conventions_note();
    assert!(note.contains("Every column but b has the wire-shortening finish."), "{note}");
}
