//! Constraints in each format that can hold them.

use floorlab_engine::circuit::{Circuit, Constraint, Edge, Halo, Orientation, Rect, Shape, X, Y};
use floorlab_engine::format::{bookshelf, toml};
use floorlab_engine::generate::{Mix, constrained};

use super::{Files, chip};

fn rules() -> Files {
    Files::sample("rules.toml")
}

fn sheet() -> Files {
    Files::sample("rules.csv").without("rules.toml")
}

fn table(text: &str) -> Files {
    Files::new(&[("a.csv", text)])
}

fn rect([x0, y0, x1, y1]: [f64; 4]) -> Rect {
    Rect { low: [x0, y0], high: [x1, y1] }
}

fn pre_placed(block: usize, corner: [f64; 2], orientation: Orientation) -> Constraint {
    Constraint::PrePlaced { block, corner, orientation }
}

#[test]
fn toml_and_a_sheet_give_all_seven_kinds() {
    let expected = [
        pre_placed(0, [0.0, 90.0], Orientation::W),
        Constraint::Halo { block: 0, halo: Halo([2.5; 4]) },
        Constraint::Region { block: 1, region: rect([0.0, 50.0, 150.0, 100.0]) },
        Constraint::Edge { block: 1, edge: Edge::Top },
        Constraint::Halo { block: 1, halo: Halo([1.0, 2.0, 3.0, 0.0]) },
        Constraint::Edge { block: 2, edge: Edge::BottomRight },
        Constraint::Region { block: 3, region: rect([100.0, 0.0, 200.0, 60.0]) },
        Constraint::KeepOut(rect([40.0, 0.0, 60.0, 30.0])),
        Constraint::Group(vec![2, 3]),
        Constraint::SameShape(vec![2, 3]),
    ];
    assert_eq!(rules().circuit().constraints, expected);
    assert_eq!(sheet().circuit(), rules().circuit());
}

#[test]
fn toml_keeps_the_hash_of_any_constraints_and_wishes() {
    let mut circuit = constrained(40, Mix::all_kinds(40), 1).0;
    circuit.wishes =
        [Edge::Left, Edge::Right].map(|edge| Constraint::Edge { block: 3, edge }).into();
    circuit.wishes.extend([Constraint::Group(vec![5, 2]), Constraint::SameShape(vec![7])]);
    circuit.constraints.extend(circuit.constraints.clone());
    circuit.constraints.extend([X, Y].map(|axis| Constraint::Unmirrored { block: 0, axis }));
    circuit.constraints.push(pre_placed(1, [0.1 + 0.2, 1e-20], Orientation::FW));
    let again = |circuit: &Circuit| Files::new(&[("a.toml", &toml::write(circuit))]).circuit();
    let once = again(&circuit);
    assert_eq!((once.hash(), &once.wishes), (circuit.hash(), &circuit.wishes));
    assert_eq!(again(&once), once);
}

#[test]
fn a_bad_constraint_in_toml_is_refused_with_its_line() {
    for (old, new, line, cause) in [
        ("[0, 90]", "[0, 90, 1]", 6, "expected 2 numbers"),
        ("[0, 90]", "[0, nan]", 6, "not a number"),
        ("at = [0, 90]", "fixed = true", 3, "`at = [x, y]`"),
        ("at = [0, 90]", "", 7, "needs `at`"),
        ("\"W\"", "\"up\"", 7, "unknown orientation"),
        ("2.5", "-1", 8, "the halo of `pll` is negative"),
        ("2.5", "\"wide\"", 8, "a halo must be a number"),
        ("[1, 2, 3, 0]", "[1, 2]", 15, "[left, bottom, right, top]"),
        ("\"top\"", "\"tpo\"", 14, "did you mean `top`?"),
        ("[40, 0, 60, 30]", "[40, 0, 20, 30]", 29, "is empty"),
        ("\"core1\"]", "\"core2\"]", 32, "did you mean `core0`?"),
        ("\"core1\"]", "\"core0\"]", 32, "lists `core0` twice"),
        ("[\"core0\", \"core1\"]", "[]", 32, "empty"),
        ("[[keep-out]]", "[[wish]]\nedge = 'top'\n[[keep-out]]", 28, "expected `block`"),
        ("[[keep-out]]", "[[wish]]\nblock = 'pll'\nhalo = 1\n[[keep-out]]", 30, "a wish can only"),
    ] {
        rules().edit("rules.toml", old, new).refused(&format!("rules.toml:{line}"), cause);
    }
}

#[test]
fn a_bad_constraint_in_a_sheet_is_refused_with_its_line() {
    for (old, new, line, cause) in [
        ("yes,0,90", "yes,,", 3, "`pll` is fixed, so it needs `x` and `y`"),
        ("X (um)", "X (um centre)", 3, "lower left corner"),
        ("200,100,,,,,,", "200,100,,,,,5,5", 2, "must start at (0, 0)"),
        ("R90", "90", 3, "unknown orientation"),
        ("2.5", "-2.5", 3, "negative"),
        ("Halo (um)", "Halo (%)", 1, "unit of length"),
        ("1 2 3 0", "1 2 3", 4, "the halo is not a number"),
        ("Top", "middle", 4, "cell L4: unknown edge"),
        (",east", ",west", 6, "`west` is neither"),
        ("keep-out,20,30", "keep-out,20,0", 7, "positive width and height"),
        ("Group", "Must align with", 1, "seems to hold constraints"),
        ("Halo (um)", "Margin (um)", 1, "seems to hold constraints"),
        ("Edge", "Wanted at", 1, "seems to hold constraints"),
    ] {
        let error = sheet().edit("rules.csv", old, new).read().unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("rules.csv:{line}: ")) && error.contains(cause),
            "{error}"
        );
    }
    table("name,w,h,group\na,1,1,0\nb,1,1,0\nc,1,1,1\n").refused("a.csv:1", "0 could mean no set");
}

#[test]
fn a_sheet_may_say_the_same_in_other_ways() {
    for (old, new) in [
        ("Edge", "Side"),
        ("Halo (um)", "Keep-out margin [µm]"),
        ("yes", "x"),
        ("1 2 3 0", "\"[1, 2, 3, 0]\""),
        ("0 50 150 100", "\"(0,50) (150,100)\""),
        ("cpu,A", "core1,A"),
        ("keep-out,", "Blockage,"),
    ] {
        let files = sheet().edit("rules.csv", old, new);
        assert_eq!(files.read().unwrap().circuit, rules().circuit(), "{new}");
    }
    let halo = |margins| [Constraint::Halo { block: 0, halo: Halo(margins) }];
    let converted = table("name,w (mm),h (mm),halo (um)\na,1,2,70\n").warned(&["converted"]);
    assert_eq!(converted.constraints, halo([0.07; 4]));
    let sides = table("name;w;h;halo;halo x;halo top\na;1;2;0,5;2;3\n").circuit();
    assert_eq!(sides.constraints, halo([2.0, 0.5, 2.0, 3.0]));
    let apart = table("name,w,h\na,1,2\n\nblock,halo\na,4\n").circuit();
    assert_eq!(apart.constraints, halo([4.0; 4]));
}

#[test]
fn a_position_fixes_a_block_unless_the_sheet_says_otherwise() {
    let first = [pre_placed(0, [3.0, 4.0], Orientation::N)];
    assert_eq!(
        table("name,w,h,x,y\na,1,2,3,4\n").warned(&["so it is pre-placed"]).constraints,
        first
    );
    let marked = table("name,w,h,x,y,fixed\na,1,2,3,4,yes\nb,1,2,5,6,\nc,1,2,7,8,no\n");
    assert_eq!(marked.warned(&["`b` is not marked"]).constraints, first);
    table("name,w,h,x,y,fixed\na,1,2,3,4,\nc,1,2,7,8,no\n").refused("a.csv:2", "say whether");
}

#[test]
fn constraints_under_other_headings_are_read_or_refused() {
    let two = |heading: &str, [a, b]: [&str; 2]| {
        table(&format!("name,w,h,{heading}\na,1,2,{a}\nb,2,2,{b}\n"))
    };
    let states = two("x,y,Status", ["0,0,FIXED", "5,5,PLACED"]).circuit();
    assert_eq!(states.constraints, [pre_placed(0, [0.0; 2], Orientation::N)]);
    assert!(!two("Can rotate?", ["no", "yes"]).circuit().blocks[0].turnable);
    two("X loc,Y loc,Status", ["0,0,FIXED", ",,"]).refused("a.csv:2", "needs `x` and `y`");
    for (heading, cells) in [
        ("Movable", ["no", "yes"]),
        ("No rotation", ["x", ""]),
        ("Next to", ["b", ""]),
        ("Margin", ["5", ""]),
    ] {
        two(heading, cells).refused("a.csv:1", "seems to hold constraints");
    }
}

#[test]
fn further_tables_are_read_by_their_titles_and_in_full() {
    let below = |rest: &str| table(&format!("name,w,h\na,1,2\nb,2,2\n\n{rest}"));
    let closed = below("Keep-outs\nname,x,y,width,height\nk,0,0,3,4\n").circuit();
    assert_eq!(closed.constraints, [Constraint::KeepOut(rect([0.0, 0.0, 3.0, 4.0]))]);
    for turns in ["name,rotatable\nb,no\n", "name,edge,rotatable\nb,top,no\n"] {
        assert!(!below(turns).circuit().blocks[1].turnable);
    }
    below("name,edge,min aspect\nb,top,1\n").refused("a.csv:5", "move them there");
    below("Fixed\nname,x,y\nb,0,0\n").refused("a.csv:6", "seems to hold constraints");
    let beside = [("a.csv", "name,w,h\na,1,2\n"), ("a.constraints.csv", "name,edge\na,top\n")];
    Files::new(&beside).warned(&["a.constraints.csv is not read"]);
}

#[test]
fn empty_constraint_columns_and_remarks_leave_the_hash_alone() {
    let plain = table("name,w,h\na,1,2\nb,2,2\n").circuit().hash();
    let empty = table("name,w,h,edge,halo,#group,same shape\na,1,2,-,0,cpu,\nb,2,2,none,,cpu,no\n");
    assert_eq!(empty.circuit().hash(), plain);
    let timed = table("name,w,h,timing constraint\na,1,2,5\nb,2,2,7\n");
    assert_eq!(timed.warned(&["not used"]).hash(), plain);
    let lone = table("name,w,h,group\na,1,2,cpu\nb,2,2,gpu\n");
    assert_eq!(lone.warned(&["only `a` has `cpu`"]).hash(), plain);
}

#[test]
fn bookshelf_has_fixed_blocks_and_terminals_with_an_area() {
    let fixed = chip().replace("0 : N", "0 : E /FIXED").replace(": FN", ": FN /FIXED").circuit();
    let expected =
        [pre_placed(1, [0.0, 40.0], Orientation::FN), pre_placed(2, [100.0, 0.0], Orientation::E)];
    assert_eq!(
        (&fixed.constraints[..], &fixed.blocks[1].shape),
        (&expected[..], &Shape::Hard([49.0, 24.5]))
    );
    let written = bookshelf::write(&fixed);
    let files = written.files.into_iter().map(|(extension, text)| (format!("a.{extension}"), text));
    assert_eq!((Files(files.collect()).circuit().hash(), written.losses), (fixed.hash(), vec![]));

    let terminal = chip().replace("reset terminal", "reset 20 30 terminal");
    assert_eq!(terminal.circuit().constraints, [pre_placed(3, [120.5, 0.0], Orientation::N)]);
    terminal.clone().without("chip.pl").refused("chip.blocks:12", "no .pl file gives its place");
    let covered = terminal.replace("30 terminal", "30 terminal_NI").warned(&["pad at its centre"]);
    assert_eq!(covered.pads[1].position, Some([130.5, 15.0]));
    chip()
        .replace("cpu 0 0", "cpu 0 0 DIMS = (40, 100) /FIXED")
        .refused("chip.pl:3", "cannot have");
}

#[test]
fn the_counts_of_a_placement_suite_take_fixed_macros_for_terminals() {
    let circuit = Files::sample("fixed.nodes").circuit();
    assert_eq!((circuit.blocks.len(), circuit.pads.len()), (3, 1));
    let expected =
        [pre_placed(1, [50.0, 0.0], Orientation::E), pre_placed(2, [0.0; 2], Orientation::N)];
    assert_eq!(circuit.constraints, expected);
}

#[test]
fn bookshelf_names_the_constraints_that_it_cannot_hold() {
    let written = bookshelf::write(&rules().circuit());
    assert_eq!(written.unsaid.len(), 9);
    assert!(written.losses[0].ends_with("cannot hold the halo of `pll` and 8 more"));
}
