//! Each format, and each kind of quirk that copies of the standard circuits have.

use floorlab_engine::circuit::{AspectRange, Circuit, Pin, Shape};

use crate::{Files, chip};

fn soft(area: f64, min: f64, max: f64) -> Shape {
    Shape::Soft { area, aspect: AspectRange { min, max } }
}

fn shapes(circuit: &Circuit) -> Vec<Shape> {
    circuit.blocks.iter().map(|block| block.shape.clone()).collect()
}

fn at(block: usize, offset: [f64; 2]) -> Pin {
    Pin::Block { block, offset }
}

#[test]
fn bookshelf_gives_shapes_pads_offsets_and_weights() {
    let circuit = chip().circuit();
    assert_eq!(shapes(&circuit)[..2], [Shape::Hard([100.0, 40.0]), soft(1200.5, 0.5, 2.0)]);
    assert_eq!(circuit.blocks[2].shape.area(), 400.0);
    assert_eq!(circuit.pads[1].position, Some([120.5, 0.0]));
    assert_eq!(circuit.nets[0].pins, [at(0, [0.3, -0.5]), Pin::centre(1), at(2, [-0.5, 0.125])]);
    assert_eq!(circuit.nets.iter().map(|net| net.weight).collect::<Vec<_>>(), [4.0, 1.0, 0.5]);
    assert_eq!(Files::sample("chip.toml").circuit(), circuit);
}

#[test]
fn other_spellings_of_bookshelf_give_the_same_circuit() {
    let variants = [
        chip().replace(" B", ""),
        chip().replace(" B", " I"),
        chip().replace(" : ", ":"),
        chip().replace("NetDegree : ", "NetDegree "),
        chip().replace("softrectangular", "softrectilinear").replace("SoftRectangular", "Soft"),
        chip().replace("%30 %-50", "30 -20"),
        chip().replace("%30 %-50", "% 30 -50%"),
        chip().replace("%30 %-50", "30 -20 : 0 0 pin"),
        chip().replace("(0, 0) (0, 40) (100, 40) (100, 0)", "(107,-5)(7,-5)\n (7,35)\n(107, 35)"),
        chip().replace("4 (0, 0) (0, 40) (100, 40) (100, 0)", "4\n0 0\n0 40\n100 40\n100 0"),
        chip().replace("hardrectilinear 4 (0, 0) (0, 40) (100, 40) (100, 0)", "100 40"),
        chip().replace("clock terminal", "clock 0 0 terminal").replace("0 90", "0 90 : N /FIXED"),
        chip().replace("clock 0 90", "").replace("clock terminal", "clock terminal 0 90"),
        chip().replace("UCLA pl", "UCSC blocks"),
        Files::sample("chip.aux"),
        Files::sample("chip.aux").replace("BlockPacking : ", ""),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(variant.circuit(), chip().circuit(), "variant {index}");
    }
}

#[test]
fn companions_are_spelled_like_the_file_of_blocks() {
    let renamings: [fn(&str) -> String; 4] = [
        str::to_uppercase,
        |name| name.replace("wts", "WTS"),
        |name| format!("{name}.txt"),
        |name| name.replace("chip", "v1.2 é"),
    ];
    for rename in renamings {
        let files = Files(chip().0.into_iter().map(|(name, text)| (rename(&name), text)).collect());
        assert_eq!(files.circuit(), chip().circuit());
    }
    let mut spaced = Files::sample("chip.aux").replace("chip.", "my chip.");
    spaced.0.iter_mut().for_each(|(name, _)| name.insert_str(0, "my "));
    assert_eq!(spaced.circuit(), chip().circuit());
}

#[test]
fn what_can_be_mended_is_mended_with_a_warning() {
    let cases: [(Files, &[&str]); 13] = [
        (chip().replace("NumPins : 7", "NumPins : 9"), &["chip.nets:4: 9 pins are declared and 7"]),
        (chip().replace("NumNets : 3", "NumNets : 2"), &["chip.nets:3: 2 nets"]),
        (chip().replace("NetDegree : 3", "NetDegree : 5"), &["chip.nets:6: the net declares 5"]),
        (chip().replace("NumTerminals : 2", "NumTerminals : 4"), &["chip.blocks:5: 4 terminals"]),
        (
            chip().replace("Blocks : 2", "Blocks : 3").replace("Blocks : 1", "Blocks : 0"),
            &["0 soft", "3 hard"],
        ),
        (chip().replace("rectilinear 4", "rectilinear 5"), &["chip.blocks:7: 5 corners"]),
        (chip().replace("0.5 2", "0.5 2 : X Y"), &["chip.blocks:8: the symmetry"]),
        (chip().replace("0)\n", "0)\n: X\n"), &["chip.blocks:8: the symmetry"]),
        (chip().replace("0.5 2", "2 0.5"), &["chip.blocks:8: the aspect range of `cache`"]),
        (chip().cut("chip.blocks", "clock"), &["2 terminals", "chip.pl:6: `clock` has a position"]),
        (chip().replace("clock terminal", "clock 1 1 terminal"), &["read as a pad"]),
        (chip().replace("bus 4", "bus 4\ncpu 7"), &["chip.wts:4: `cpu` is not a net"]),
        (
            chip()
                .replace("clock terminal", "clock terminal\nclock terminal")
                .replace("clock 0", "clock 5 5\nclock 0"),
            &["declared twice", "chip.pl:7: pad `clock` is placed twice"],
        ),
    ];
    for (files, warnings) in cases {
        assert_eq!(files.warned(warnings), chip().circuit());
    }
}

#[test]
fn missing_companions_are_reported() {
    let unplaced = chip().without("chip.pl").warned(&["pad `clock` has no position (and 1 more"]);
    assert!(unplaced.pads.iter().all(|pad| pad.position.is_none()));
    let unwired = chip().without("chip.nets").without("chip.wts").warned(&["no chip.nets"]);
    assert_eq!(unwired.nets, []);
}

#[test]
fn the_course_format_has_an_outline_and_aspects_of_height_over_width() {
    let circuit = Files::sample("course.block").circuit();
    assert_eq!(circuit.outline, Some([120.0, 90.0]));
    assert_eq!(shapes(&circuit), [Shape::Hard([100.0, 40.0]), soft(1200.5, 0.5, 4.0)]);
    assert_eq!((circuit.pads[0].position, circuit.pin_count()), (Some([0.0, 90.0]), 3));
}

#[test]
fn yal_gives_instances_pads_from_the_frame_s_corner_and_offsets() {
    let circuit = Files::sample("macro.yal").warned(&["the frame starts at (-10, -10)"]);
    let names: Vec<_> = circuit.blocks.iter().map(|block| block.name.as_str()).collect();
    assert_eq!((names, circuit.block_area()), (vec!["cpu", "u1", "u2"], 5600.0));
    let pads: Vec<_> = circuit.pads.iter().map(|pad| (pad.name.as_str(), pad.position)).collect();
    assert_eq!(pads, [("vdd@0", Some([0.0, 10.0])), ("vdd@1", Some([160.0, 10.0]))]);
    assert_eq!(circuit.nets[0].pins, [Pin::Pad(0), Pin::Pad(1), at(0, [-0.5, 0.0])]);
    assert_eq!(
        circuit.nets[1].pins,
        [at(0, [0.25, -0.5]), at(1, [-0.25, 0.5]), at(2, [-0.25, 0.5])]
    );
}

#[test]
fn hotspot_and_blobb_give_their_blocks() {
    let described = Files::sample("heat.desc").circuit();
    assert_eq!(shapes(&described), [soft(4e-6, 1.0, 3.0), soft(1.25e-5, 0.5, 2.0)]);
    assert_eq!([0, 1].map(|block| described.blocks[block].turnable), [true, false]);
    assert_eq!((described.nets[0].weight, described.pin_count()), (2.5, 2));
    let placed = Files::sample("heat.flp").circuit();
    assert_eq!(shapes(&placed), [[0.002, 0.001], [0.003, 0.001]].map(Shape::Hard));
    let listed = Files::sample("list.txt").circuit();
    assert_eq!(shapes(&listed), [[100.0, 40.0], [20.5, 30.0], [10.0, 10.0]].map(Shape::Hard));
}

#[test]
fn hotspot_has_one_connection_for_a_pair_of_blocks() {
    let again = |line: &str| Files::sample("heat.desc").replace("2.5\n", &format!("2.5\n{line}\n"));
    assert_eq!(again("cache\tcpu\t2.5").warned(&["counted once"]), again("").circuit());
    again("cpu\tcache\t3").refused("heat.desc:5", "already have the wire density 2.5");
}

#[test]
fn the_dead_space_that_hotfloorplan_writes_is_left_out() {
    let with = |rows: &str| Files::sample("heat.flp").replace("cache", &format!("{rows}\ncache"));
    let dead =
        with("_0\t0.002\t0.001\t0\t0.001\n_1\t0\t0\t0\t0\nRIM_top_cpu\t0.002\t0.0001\t0\t0.002");
    assert_eq!(dead.warned(&["`_0` is HotFloorplan's dead space"]), with("").circuit());
    for block in ["_7\t0.002\t0.001\t0\t0.001", "_0\t0.002\t0.001\t0\t0.001\n_0\tcpu\t1"] {
        assert_eq!(with(block).circuit().blocks.len(), 3);
    }
}

#[test]
fn yal_terminals_that_share_a_name_take_one_signal() {
    let cells = |network: &str| {
        let text = format!(
            "MODULE inv; TYPE STANDARD; DIMENSIONS 0 0 0 10 4 10 4 0; IOLIST;
             a I 1 0; a I 1 10; q O 3 0; q O 3 10; u F 2 0; u F 2 10; ENDIOLIST; ENDMODULE;
             MODULE top; TYPE PARENT; NETWORK; {network} ENDNETWORK; ENDMODULE;"
        );
        Files::new(&[("c.yal", &text)])
    };
    let circuit = cells("u1 inv n1 n2; u2 inv n2 n1;").circuit();
    let pins = [at(0, [-0.25, -0.5]), at(0, [-0.25, 0.5]), at(1, [0.25, -0.5]), at(1, [0.25, 0.5])];
    assert_eq!((circuit.nets.len(), &circuit.nets[0].pins[..]), (2, &pins[..]));
    assert_eq!(cells("u1 inv a b c;").circuit(), cells("u1 inv a a b b c c;").circuit());
    cells("u1 inv a;").refused("c.yal:3", "has 6 terminals of 3 names");
}

#[test]
fn a_tree_gives_lists_of_implementations() {
    let circuit = Files::sample("wheel.tree").warned(&["only the blocks"]);
    assert!(
        matches!(&circuit.blocks[0].shape, Shape::Implementations(sizes) if sizes.contains(&[4.0, 1.0]))
    );
    assert_eq!(
        Files::new(&[("a", "block 1 2\ntree 3 4\n"), ("a.nets", "NumNets: 0")])
            .circuit()
            .block_area(),
        14.0
    );
}

#[test]
fn the_content_tells_the_format_whatever_the_extension() {
    let samples = [
        ("chip.blocks", "bookshelf"),
        ("course.block", "course"),
        ("macro.yal", "yal"),
        ("heat.desc", "hotspot-desc"),
        ("heat.flp", "hotspot-flp"),
        ("list.txt", "blobb"),
        ("chip.toml", "toml"),
        ("sheet.csv", "csv"),
        ("wheel.tree", "tree"),
    ];
    for (sample, format) in samples {
        let text = Files::sample(sample).text(sample).clone();
        for name in ["x", "x.txt", "x.blocks", "x.yal", "x.toml", "x.csv", "x.flp", "x.desc"] {
            let reading = Files::new(&[(name, &text)]).read();
            assert_eq!(
                reading.map(|reading| reading.format.name()),
                Ok(format),
                "{sample} as {name}"
            );
        }
    }
}

#[test]
fn names_that_look_like_headings_do_not_make_a_table() {
    let renamed = |sample| Files::sample(sample).replace("cpu", "macro1").replace("cache", "w2");
    let format = |files: Files| files.read().unwrap().format.name();
    assert_eq!(format(renamed("heat.desc")), "hotspot-desc");
    assert_eq!(format(renamed("chip.toml").replace("\"macro1\"]", "\"macro1\", \"w2\"]")), "toml");
}
