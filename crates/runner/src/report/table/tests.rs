use super::{Cell, Table};

fn sample(name: &str) -> Table {
    let mut table = Table::new("sample", "Area");
    table.columns(["name"]).group("A", ["ds (%)"]).group("B", ["ds (%)"]);
    table.published_group("B", ["ds (%)"]);
    table.row([
        Cell::text(name),
        Cell::number(2.125, 1),
        Cell::number(3.0, 1),
        Cell::number(1.0, 1),
    ]);
    table.row([Cell::text("日本"), Cell::number(-1e-12, 1)]);
    table.mark_least("ds (%)").note("From 100% of runs.");
    table
}

#[test]
fn terminal_text_lines_up_under_its_headings() {
    let expected = "\
Area
      | A       | B      | B (published)
name  | ds (%)  | ds (%) |        ds (%)
------+---------+--------+--------------
ami33 |    2.1* |    3.0 |           1.0
日本  |    0.0  |      - |             -
* marks the best.
From 100% of runs.";
    assert_eq!(sample("ami33").to_string(), expected);
}

#[test]
fn csv_has_plain_numbers_in_full() {
    let expected = "\
name,A ds (%),B ds (%),B (published) ds (%)
\"a,b\",2.125,3,1
日本,-0.000000000001,,
";
    assert_eq!(sample("a,b").csv(), expected);
}

#[test]
fn the_best_is_bold_and_a_published_figure_is_never_the_best() {
    assert!(sample("x").markdown().contains("| x | **2.1** | 3.0 | *1.0* |"));
    let latex = sample("x").latex();
    assert!(latex.contains(r"x & \textbf{2.1} & 3.0 & \textit{1.0} \\"), "{latex}");
    assert!(latex.contains(r"\cmidrule(lr){2-2}\cmidrule(lr){3-3}\cmidrule(lr){4-4}"));
}

#[test]
fn names_stay_text_in_every_format() {
    for formula in ["=1+1", "+1", "-2+3", "@SUM(A1)", "\t=1"] {
        assert!(sample(formula).csv().contains("\n'"), "{formula}");
    }
    let table = sample("<b>|\\input{x}_\u{1b}[2J");
    assert!(table.markdown().contains(r"\<b\>\|\\input{x}\_ \[2J"));
    assert!(table.latex().contains(r"\textbar{}\textbackslash{}input\{x\}\_ {[}2J"));
    assert!(!table.to_string().contains('\u{1b}'));
}

#[test]
fn figures_of_any_scale_keep_their_digits() {
    let shown = |value: f64| Cell::significant(value, 4).shown;
    let values = [323594.4, 12.3456, 0.00123456, 1.23456e-9, 6.3384e10, 0.0, f64::NAN];
    assert_eq!(
        values.map(shown),
        ["323594", "12.35", "0.001235", "1.235e-9", "6.338e10", "0", "-"]
    );
}

#[test]
fn a_wide_table_is_split_into_panels_that_repeat_the_names() {
    let mut table = Table::new("wide", "Wide");
    table.columns(["name"]);
    for variant in 0..20 {
        table.group(format!("variant {variant}"), ["figure"]);
    }
    table.row([Cell::text("ami33")].into_iter().chain((100..120).map(Cell::count)));
    let text = table.to_string();
    assert!(text.lines().all(|line| line.len() <= 140), "{text}");
    assert_eq!(text.matches("ami33").count(), 3);
    assert!((100..120).all(|figure| text.contains(&figure.to_string())));
}

#[test]
fn a_large_table_becomes_panels_and_floats_with_one_label_and_every_figure() {
    let mut table = Table::new("large", "Large");
    table.columns(["name"]).columns((0..20).map(|variant| format!("variant {variant}")));
    for row in 0..50 {
        let figures = (0..20).map(|column| Cell::count(10_000 + 20 * row + column));
        table.row([Cell::text("ami33")].into_iter().chain(figures));
    }
    let panels = table.split_for_page();
    assert!(panels.len() > 1 && panels.iter().all(|panel| panel.rows[0][0].shown == "ami33"));
    let latex = table.latex();
    assert!((10_000..11_000).all(|figure| latex.matches(&figure.to_string()).count() == 1));
    assert!(latex.contains("Large (continued)"));
    assert_eq!(latex.matches(r"\label{tab:large}").count(), 1);
}
