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

fn series(benchmark: &str, variant: &str, costs: &[f64]) -> Vec<Record> {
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
    assert_eq!(rows(&best(&records)), ["c|0|20.00*|80.000|1.00|2 of 3|37.50|62.500*|1.00|1 of 1"]);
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
    assert!(table.to_string().contains("Different circuits share a name"));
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
    assert!(rows[0].starts_with("1|good|15 of 15|3|3|0.5000*|") && rows[0].ends_with("|2 to 4"));
    assert!(rows[1].starts_with("2|plain|15 of 15|3|0|1.0000|") && rows[1].ends_with("|-|4"));
    assert!(rows[2].starts_with("3|alike|15 of 15|3|0|1.0050|") && rows[2].ends_with("|4"));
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
    assert!(!spread(&records).to_string().contains("so few seeds"));
    assert!(spread(&records[2..8]).to_string().contains("that takes 4"));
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
    assert_eq!(row(None), "c|120.00|2 of 3|1.00|100|2 of 3|0.500*|50|1 of 3|-|-");
    assert_eq!(row(Some(1.0)), "c|101.00|0 of 3|-|-|2 of 3|1.00|100|1 of 3|-|-");
}
