//! Reading LEF and DEF as a circuit.

use std::io::Write;

use floorlab_engine::circuit::{Constraint, Pin, Rect};
use floorlab_engine::design::{Design, File, Options};
use floorlab_engine::format::Diagnostic;

pub(crate) const LEF: &str = include_str!("samples/soc.lef");
pub(crate) const DEF: &str = include_str!("samples/soc.def");

pub(crate) fn file(name: &str, content: impl AsRef<[u8]>) -> File {
    (name.to_owned(), content.as_ref().to_vec())
}

pub(crate) fn read(
    def: impl AsRef<[u8]>,
    lef: impl AsRef<[u8]>,
    set: impl Fn(&mut Options),
) -> Result<Design, Diagnostic> {
    let mut options = Options::default();
    set(&mut options);
    Design::read(file("soc.def", def), [file("soc.lef", lef)], &options)
}

#[track_caller]
pub(crate) fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "there is no {old:?}");
    text.replacen(old, new, 1)
}

fn hash(def: impl AsRef<[u8]>, lef: impl AsRef<[u8]>) -> String {
    read(def, lef, |_| {}).unwrap().circuit().hash()
}

#[test]
fn the_sample_becomes_macros_clusters_and_keep_outs() {
    let design = read(DEF, LEF, |it| (it.clusters, it.halo) = (Some(2), Some(0.0))).unwrap();
    let (summary, circuit) = (design.summary(), design.circuit());
    assert_eq!(design.warnings(), []);
    let counts = [summary.macros, summary.fixed_macros, summary.cells, summary.pins, summary.nets];
    assert_eq!(
        (counts, summary.die, summary.origin),
        ([4, 1, 9, 2, 13], [120.0, 100.0], [1.0, 2.0])
    );
    assert_eq!(circuit.outline, Some([118.0, 96.0]));
    let names: Vec<_> = circuit.blocks.iter().map(|block| block.name.as_str()).collect();
    assert_eq!(names, [r"cpu/bank\[0\]", r"cpu/bank\[1\]", "boot", "cpu/cells0", "io/cells1"]);
    assert_eq!(circuit.blocks[3].shape, circuit.blocks[4].shape);
    assert!(circuit.blocks[..3].iter().all(|block| !block.turnable));
    // The die's notch, the hard blockage, and the part of the fixed macro that is in the core.
    let keep_outs =
        [[[89.0, 58.0], [118.0, 96.0]], [[49.0, 0.0], [59.0, 10.0]], [[0.0; 2], [9.0, 8.0]]];
    let found: Vec<_> =
        circuit.constraints.iter().filter(|it| it.blocks().is_empty()).cloned().collect();
    assert_eq!(found, keep_outs.map(|[low, high]| Constraint::KeepOut(Rect { low, high })));
    assert!(circuit.constraints.contains(&Constraint::Unmirrored { block: 2, axis: 0 }));
    let pads: Vec<_> = circuit.pads.iter().map(|pad| pad.position.unwrap()).collect();
    assert_eq!(pads, [[-0.8, 48.2], [4.0, 7.9], [118.8, 28.2]]);
    // With its ORIGIN, the pin A is at (0.1, 3).
    let Pin::Block { block: 2, offset } = circuit.nets[0].pins[1] else { panic!("not on boot") };
    assert!((offset[0] * 24.0 + 11.9).abs() < 1e-9 && (offset[1] * 16.0 + 5.0).abs() < 1e-9);
}

#[test]
fn what_a_file_leaves_unsaid_or_adds_does_not_change_the_circuit() {
    let own = hash(DEF, LEF);
    let classless = edit(&edit(LEF, "CLASS BLOCK ;", ""), "nand\n  CLASS CORE ;", "nand");
    assert_eq!(hash(DEF, &classless), own);
    let design = read(DEF, &classless, |_| {}).unwrap();
    assert!(design.warnings()[0].cause.contains("`ram` no CLASS"));
    let supply = r"- VDD ( cpu/bank\[0\] VDD ) ( cpu/bank\[1\] VDD ) ; END NETS";
    assert_eq!(hash(edit(DEF, "END NETS", supply), LEF), own);
    let extension = r#"BEGINEXT "tag" a 3" wafer #1 ENDEXT END DESIGN"#;
    assert_eq!(hash(edit(DEF, "END DESIGN", extension), LEF), own);
}

#[test]
fn pins_turn_with_their_macro_as_the_reference_draws_it() {
    let def = |orientation: &str| {
        format!(
            "DESIGN d ; UNITS DISTANCE MICRONS 2000 ; DIEAREA ( 0 0 ) ( 200000 200000 ) ;
            COMPONENTS 1 ; - m rom + PLACED ( 0 0 ) {orientation} ; END COMPONENTS
            PINS 2 ; - o + FIXED ( 0 0 ) N ; - far + FIXED ( 0 200000 ) N ; END PINS
            NETS 2 ; - a ( m A ) ( PIN o ) ; - b ( m A ) ( PIN far ) ; END NETS END DESIGN"
        )
    };
    let design = read(def("N"), LEF, |_| {}).unwrap();
    // The two nets add up to 100 and twice the pin's x.
    let places = [
        ("N", 0.1),
        ("S", 23.9),
        ("FN", 23.9),
        ("FS", 0.1),
        ("W", 13.0),
        ("E", 3.0),
        ("FW", 3.0),
        ("FE", 13.0),
    ];
    for (orientation, x) in places {
        let hpwl = design.read_placed(file("p.def", def(orientation))).unwrap().hpwl.unwrap();
        assert!((hpwl - 100.0 - 2.0 * x).abs() < 1e-9, "{orientation}: {hpwl}");
    }
}

#[test]
fn files_as_people_save_them_give_the_same_circuit() {
    let gzip = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).unwrap()
    };
    type Form<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [Form<'_>; 8] = [
        &gzip,
        &|text| [gzip(&text[..99]), gzip(&text[99..])].concat(),
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| format!("\u{feff}{text}").into(),
        &|text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        &|text| text.to_lowercase().replace(" ;\n", ";\n").replace(" + ", "\n\t+ ").into(),
        &|text| [b"# \xb5m ; END\n", text.as_bytes()].concat(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(hash(form(DEF), form(LEF)), hash(DEF, LEF), "form {index}");
    }
    let skipped = "HISTORY a \" and a # ;\nBEGINEXT \"x\" END DESIGN ; ENDEXT\nCOMPONENTS";
    assert_eq!(hash(edit(DEF, "COMPONENTS", skipped), LEF), hash(DEF, LEF));
    let supply = "- vss ( boot A ) ( io/g0 A ) + USE GROUND ;\nEND NETS";
    assert_eq!(hash(edit(DEF, "END NETS", supply), LEF), hash(DEF, LEF));
}

#[test]
fn the_circuit_does_not_depend_on_the_places_of_what_is_to_be_placed() {
    let placed = edit(DEF, "boot rom", "boot rom + PLACED ( 5000 70000 ) FS");
    let placed = edit(&placed, "io/g0 nand", "io/g0 nand + PLACED ( 9000 4000 ) N");
    assert_eq!(hash(&placed, LEF), hash(DEF, LEF));
    let freed = |def: &str| read(def, LEF, |it| it.free_macros = true).unwrap().circuit().hash();
    assert_eq!(freed(&edit(DEF, "FIXED ( 0 0 ) N", "FIXED ( 70000 30000 ) S")), freed(DEF));
    assert_ne!(freed(DEF), hash(DEF, LEF));
}

#[test]
fn bad_input_is_refused_with_its_file_line_and_cause() {
    let in_def = [
        ("boot rom", "boot prom", "soc.def:14: no LEF defines `prom`"),
        ("first unit", "first core", "soc.def:7: no LEF defines `core`"),
        ("- io/g1 nand", "- io/g0 nand", "soc.def:22: component `io/g0` is listed twice"),
        ("( boot Q )", "( root Q )", "soc.def:40: COMPONENTS does not list `root`"),
        ("FIXED ( 0 0 ) N", "FIXD ( 0 0 ) N", "soc.def:15: expected a keyword of a component"),
        ("FIXED ( 0 0 ) N", "FIXED ( 0 0 ) R90", "soc.def:15: expected an orientation"),
        ("FIXED ( 0 0 ) N", "FIXED ( 0.5 0 ) N", "soc.def:15: expected a whole number"),
        ("FIXED ( 0 0 ) N", "FIXED ( 1e12 0 ) N", "soc.def:15: 1e12 is too large"),
        ("NETLIST ;", "NETLIST", "soc.def:15: expected `;`"),
        ("( 120000 60000 )", "( 110000 60000 )", "soc.def:6: the edge from corner 2 to corner 3"),
        ("MICRONS 1000", "MICRONS 0", "soc.def:5: expected 1 to"),
        ("boot rom", "boot rom + REGION r", "soc.def:14: REGIONS does not list `r`"),
        (DEF, LEF, "soc.def:2: expected `DISTANCE`"),
    ];
    let in_lef = [
        ("SIZE 24 BY 16 ;", "", "soc.def: the LEF gives macro `rom` no SIZE"),
        ("SIZE 24 BY 16", "SIZE 24,5 BY 16", "soc.lef:27: expected a number, not `24,5`"),
        ("CLASS BLOCK ;", "CLASS BLOCK", "soc.lef:13: expected `;`"),
        ("CLASS BLOCK", "CLASS BLOK", "soc.lef:12: expected CORE, BLOCK"),
        ("END rom", "", "soc.lef:32: expected the END of `rom`"),
        (LEF, DEF, "soc.lef:4: this is a DEF"),
    ];
    let defs = in_def.map(|(old, new, cause)| (edit(DEF, old, new), LEF.to_owned(), cause));
    let lefs = in_lef.map(|(old, new, cause)| (DEF.to_owned(), edit(LEF, old, new), cause));
    for (def, lef, cause) in defs.into_iter().chain(lefs) {
        let error = read(def, lef, |_| {}).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    for end in (0..DEF.trim_end().len()).step_by(7) {
        assert!(read(&DEF[..end], LEF, |_| {}).is_err(), "the DEF up to {end}");
    }
    for end in (0..LEF.find("END LIBRARY").unwrap() - 1).step_by(7) {
        assert!(read(DEF, &LEF[..end], |_| {}).is_err(), "the LEF up to {end}");
    }
}

#[test]
fn what_is_odd_or_absent_is_said() {
    let without_nets = format!("{}END DESIGN", &DEF[..DEF.find("\nNETS").unwrap() + 1]);
    let cases = [
        (edit(DEF, "NETS 13", "NETS 12"), "NETS says 12, but lists 13"),
        (edit(DEF, "( boot Q )", "( boot Z )"), "`rom` has no pin `Z`"),
        (edit(DEF, "+ FIXED ( 0 50200 ) N", ""), "have no place"),
        (without_nets, "there are no nets"),
        (DEF.replace(" nand ;", " nand + FIXED ( 20000 2000 ) N ;"), "no standard cells"),
    ];
    let misspelt = read(DEF, edit(LEF, "CLASS BLOCK", "CLAS BLOCK"), |_| {}).unwrap();
    assert!(misspelt.warnings()[0].to_string().starts_with("soc.lef:12: `CLAS` is unknown"));
    for (def, said) in cases {
        let design = read(def, LEF, |_| {}).unwrap();
        assert!(design.warnings().iter().any(|it| it.cause.contains(said)), "{said}");
    }
}
