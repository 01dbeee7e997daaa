//! `floorlab reproduce`.

use crate::lab::{Lab, Reply, data};

#[test]
fn without_data_the_tables_use_synthetic_circuits_and_say_so_once() {
    let lab = Lab::new(&[]);
    let Reply { out: shown, log, .. } = lab.expect(0, "reproduce table1 --quick");
    assert_eq!(log.matches("Set FLOORLAB_DATA").count(), 1, "{log}");
    assert!(shown.contains("[quick") && shown.contains("SP+TR") && shown.contains("LCG+TR"));
    assert!(!shown.contains("ublished") && !shown.contains("ami33"), "{shown}");
    let table = lab.read("out/quick/table1.csv");
    let names: Vec<_> = table.lines().skip(1).filter_map(|row| row.split(',').next()).collect();
    let sizes = names.iter().map(|name| name.strip_prefix("synthetic-").unwrap().split('-').next());
    assert_eq!(sizes.flatten().collect::<Vec<_>>(), ["9", "10", "11", "33", "49"]);
}

#[test]
fn with_data_every_table_of_the_lcg_paper_has_its_published_columns() {
    let Some(benchmarks) = data("FLOORLAB_DATA") else { return };
    let lab = Lab::new(&[]).with("FLOORLAB_DATA", benchmarks.to_str().unwrap());
    lab.expect(0, "reproduce table1 table2 table3 --quick");
    // Each shows only if the circuit has the hash that the published figures are tied to.
    for (table, circuits) in [("table1", 5), ("table2", 5), ("table3", 3)] {
        let mut rows = csv::Reader::from_path(lab.path(&format!("out/quick/{table}.csv"))).unwrap();
        let is_published = |name: &str| name.contains("(published) ds");
        let column = rows.headers().unwrap().iter().position(is_published).unwrap();
        let filled = rows.records().filter(|row| !row.as_ref().unwrap()[column].is_empty());
        assert_eq!(filled.count(), circuits, "{table}");
    }
    for (table, figure) in [("table1", "679"), ("table2", "272.23"), ("table3", "638710")] {
        assert!(lab.read(&format!("out/quick/{table}.csv")).contains(figure), "{table}");
    }
}

#[test]
fn the_studies_of_budgets_tuning_and_the_papers_protocol_fill_their_tables() {
    let lab = Lab::new(&[]);
    lab.expect(0, "reproduce tuning budgets protocol --quick --out .");
    for (table, rows) in
        [("tuning", 10), ("budgets", 35), ("budgets-table3-200", 3), ("protocol-time", 31)]
    {
        let text = lab.read(&format!("quick/{table}.csv"));
        assert_eq!(text.lines().count() - 1, rows, "{text}");
        assert!(!text.contains(",,") && !text.contains(",\n"), "{text}");
    }
}

#[test]
fn both_studies_leave_their_tables_and_pictures() {
    let lab = Lab::new(&[]);
    lab.expect(0, "reproduce rectilinear selection --quick --out .");
    let read = |name: &str| lab.read(&format!("quick/{name}"));
    let rows = [
        "selection-1",
        "selection-4",
        "rectilinear-cases",
        "rectilinear-graphs",
        "rectilinear-sizers",
    ]
    .map(|table| read(&format!("{table}.csv")).lines().count() - 1);
    assert_eq!(rows, [3, 3, 3, 6, 6]);
    assert!(read("rectilinear-c.svg").contains("p3"));
    assert_eq!(lab.figures("tree quick/selection/fp4-case1.tree")["blocks"], 245);
    lab.expect(0, "verify rectilinear-c quick/rectilinear-c.pl");
}
