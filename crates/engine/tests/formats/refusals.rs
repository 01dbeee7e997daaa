//! Bad input gets its file, its line and the cause.

use floorlab_engine::format::text::{DecodeError, decode};
use floorlab_engine::format::{self, limits, pl};

use crate::{Files, chip};

#[test]
fn an_unknown_name_is_refused() {
    chip()
        .edit("chip.nets", "cache B", "cahce B")
        .refused("chip.nets:8", "`cahce`; did you mean `cache`");
    chip().replace("N2 0.5", "N3 0.5").refused("chip.wts:4", "unknown net `N3`");
    Files::sample("chip.toml")
        .replace("\"reset\", ", "\n\"rest\", ")
        .refused("chip.toml:33", "`rest`");
    Files::sample("heat.desc").replace("cache\t2.5", "ram\t2.5").refused("heat.desc:4", "`ram`");
    Files::sample("macro.yal").replace("u2 ram", "u2 rom").refused("macro.yal:28", "module `rom`");
    // It has a size in the .pl file, so it is a lost block and no pad.
    let lost = chip().edit("chip.blocks", "cache soft", "# ").replace("Blocks : 1", "Blocks : 0");
    lost.refused("chip.nets:8", "`cache`");
}

#[test]
fn a_duplicate_is_refused() {
    chip().edit("chip.blocks", "dsp", "cpu").refused("chip.blocks:9", "twice, first on line 7");
    chip().edit("chip.blocks", "reset", "cpu").refused("chip.blocks:12", "twice");
    Files::sample("chip.toml").edit("chip.toml", "cache", "cpu").refused("chip.toml:5", "twice");
    Files::sample("heat.flp").replace("cache", "cpu").refused("heat.flp:2", "twice");
    Files::sample("sheet.csv").replace("cache", "cpu").refused("sheet.csv:3", "twice");
    Files::sample("macro.yal").replace("u2", "u1").refused("macro.yal:27", "duplicate instance");
    Files::sample("macro.yal")
        .replace("MODULE ram", "MODULE cpu")
        .refused("macro.yal:10", "duplicate module");
}

#[test]
fn a_size_must_be_a_positive_number() {
    let sizes = [
        ("chip.blocks", "1200.5", 8),
        ("course.block", "100", 5),
        ("course.block", "0.25", 6),
        ("course.block", "120", 1),
        ("heat.desc", "1.25e-5", 2),
        ("heat.flp", "0.003", 2),
        ("list.txt", "20.5", 3),
        ("sheet.csv", "1200.5", 2),
    ];
    let values = [
        ("0", "positive"),
        ("-4", "positive"),
        ("nan", "not a number"),
        ("1e999", "limit"),
        ("1e-300", "between"),
        ("4x", ""),
    ];
    for (value, cause) in values {
        for (sample, size, line) in sizes {
            Files::sample(sample)
                .edit(sample, size, value)
                .refused(&format!("{sample}:{line}"), cause);
        }
    }
    for value in ["0", "-4", "nan", "inf"] {
        Files::sample("chip.toml")
            .replace("1200.5", value)
            .refused("chip.toml:5", "the area of `cache`");
    }
    chip().replace("(0, 40) (100, 40)", "(0, 0) (100, 0)").refused("chip.blocks:7", "no area");
    chip()
        .replace("(100, 40)", "(90, 40)")
        .refused("chip.blocks:7", "neither horizontal nor vertical");
    chip().replace("bus 4", "bus -4").refused("chip.wts:3", "negative");
}

#[test]
fn a_stray_word_after_a_size_is_refused() {
    Files::sample("course.block")
        .replace("100 40", "100 40 fixed")
        .refused("course.block:5", "`fixed`");
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let cuts = [
        ("chip.blocks", "chip.blocks", "dsp", 3),
        ("chip.blocks", "chip.blocks", " (20, 10)", 9),
        ("chip.blocks", "chip.blocks", ")", 9),
        ("chip.blocks", "chip.nets", "dsp", 13),
        ("chip.blocks", "chip.nets", "NetDegree", 3),
        ("course.block", "course.block", "cache", 2),
        ("macro.yal", "macro.yal", "ENDMODULE", 30),
        ("macro.yal", "macro.yal", "/0", 28),
        ("heat.desc", "heat.desc", "\t2\t0", 2),
        ("list.txt", "list.txt", "10 10", 1),
    ];
    for (sample, file, mark, line) in cuts {
        Files::sample(sample).cut(file, mark).refused(&format!("{file}:{line}"), "cut off");
    }
    chip().cut("chip.blocks", " 2\ndsp").refused("chip.blocks:8", "aspect is missing");
    chip().cut("chip.pl", " 0").refused("chip.pl:7", "a name, x and y");
    Files::sample("macro.yal").cut("macro.yal", "MODULE top").refused("macro.yal", "cut off");
}

#[test]
fn no_cut_anywhere_loses_a_block_or_a_pin_in_silence() {
    for (sample, file) in
        [("chip.blocks", "chip.blocks"), ("chip.blocks", "chip.nets"), ("macro.yal", "macro.yal")]
    {
        let whole = Files::sample(sample).read().unwrap();
        for length in 0..Files::sample(sample).text(file).len() {
            let mut files = Files::sample(sample);
            files.text(file).truncate(length);
            if let Ok(reading) = files.read() {
                assert_eq!(reading.circuit, whole.circuit, "{file} cut at {length}");
            }
        }
    }
}

#[test]
fn the_wrong_file_is_named_as_such() {
    Files::sample("chip.nets").refused("chip.nets:1", "name the circuit's file of blocks");
    Files::new(&[("a.pl", "UCSC blocks 1.0\na 5 5\nb 7 9\n")]).refused("a.pl:1", "file of blocks");
    Files::new(&[("a", "# nothing\n")]).refused("a", "empty");
    Files::sample("sheet.nets.csv").refused("sheet.nets.csv", "name the circuit's file of blocks");
    Files::sample("chip.aux").without("chip.nets").refused("chip.aux:1", "no such file");
    for (start, cause) in [
        (&b"\x1f\x8b\x08\0"[..], "compressed"),
        (b"a\0 \x001\0", "UTF-16 without a byte-order mark"),
        (b"PK\x03\x04\x14\0", "an archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged or has a password"),
    ] {
        let error = format::read("a", &vec![("a", start)]).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
    assert_eq!(decode(b"\xef\xbb\xbfcaf\xe9".to_vec()), Err(DecodeError::Binary));
}

#[test]
fn an_unknown_format_is_told_so_with_the_known_ones() {
    const REPORT: &str = "5\n2\n8\n4 2\n0.0\ncpu 0 0 2 2\ncache 2 0 4 2\n";
    for text in [
        "Dear reader,\n",
        "CHIP 20 10\nSOFTMODULE 2\nA 40\nB 60\nFIXEDMODULE 1\nF 0 0 2 2\nCONNECTION 2\nA B 5\n",
        REPORT,
        "/* top */\nmodule top (a, b);\ninput a;\nendmodule\n",
        "{\n\"blocks\": [\n{\"name\": \"a\", \"width\": 4, \"height\": 2}\n]\n}\n",
        "[[4, 2], [3, 3]]\n",
        "blocks:\n- name: a\n  kind: soft\n  area: 4\n",
        "<?xml version=\"1.0\"?>\n<chip/>\n",
    ] {
        let error = Files::new(&[("a.txt", text)]).read().unwrap_err().to_string();
        assert!(error.starts_with("a.txt:1: unknown format"), "{error}");
        assert!(format::Format::ALL.iter().all(|it| error.contains(it.name())), "{error}");
    }
    let def = "VERSION 5.8 ;\nDESIGN top ;\nDIEAREA ( 0 0 ) ( 9 9 ) ;\nEND DESIGN\n";
    Files::new(&[("a.txt", def)]).refused("a.txt", "this is a LEF or a DEF");
    Files::new(&[("a", "a 1 2\nb 3\nc 5 6\n")]).refused("a:2", "the height is missing");
    for text in [REPORT, "cpu 0 0 2 2\n", "name,x,y\ncpu,0,0\n"] {
        let error = pl::read("a.rpt", text, &chip().circuit()).unwrap_err().to_string();
        assert!(error.starts_with("a.rpt:1: unknown format") && error.contains(".pl"), "{error}");
    }
}

#[test]
fn toml_refuses_what_it_would_otherwise_drop() {
    let toml = |old, new| Files::sample("chip.toml").edit("chip.toml", old, new);
    toml("weight", "wieght").refused("chip.toml:24", "unknown field `wieght`");
    toml("weight", "[matrix]\nweight").refused("chip.toml:24", "an experiment, not a circuit");
    toml("[100, 40]", "[100, 40, 3]").refused("chip.toml:3", "two numbers");
    toml("offset", "ofset").refused("chip.toml:25", "a pin must be");
    toml("area", "size = [1, 1]\narea").refused("chip.toml:5", "just one of");
}

#[test]
fn input_past_a_limit_is_refused() {
    chip()
        .replace("Blocks : 2", "Blocks : 99999999999999999999")
        .refused("chip.blocks:4", "limit is 250000");
    chip()
        .replace("NetDegree : 3", "NetDegree : 4000000000")
        .refused("chip.nets:6", "limit is 5000000");
    chip().replace("rectilinear 4", "rectilinear 1e9").refused("chip.blocks:7", "limit is 10000");
    chip().replace("cpu", &"c".repeat(1001)).refused("chip.blocks:7", "limit is 1000");
    chip().replace("%30", "%1e30").refused("chip.nets:7", "block sizes");
    chip()
        .replace("(0, 0) (0, 30)", "(-1e30, 0) (-1e30, 30)")
        .refused("chip.blocks:9", "too short");
    let rows: String = (0..=limits::BLOCKS).map(|block| format!("b{block} 1 1\n")).collect();
    Files::new(&[("a", &rows)]).refused("a:250001", "too many blocks");
    Files::new(&[("a", &format!("outline = {}", "[".repeat(100_000)))]).refused("a:1", "recurs");
    assert_eq!(decode(vec![0; limits::FILE_BYTES + 1]), Err(DecodeError::TooLarge));
}

#[test]
fn a_placement_is_unreadable_or_illegal_as_the_case_may_be() {
    let circuit = chip().circuit();
    let read = |text| pl::read("a.pl", text, &circuit).map_err(|error| error.to_string());
    let faulty = read("cpu 0 0 : E\ncache 0 0\nclock 1 1\ngpu 0 0\n").unwrap();
    assert_eq!(
        faulty.faults,
        ["cache needs positive DIMS", "dsp is not placed", "gpu is not in the circuit"]
    );
    assert_eq!(faulty.floorplan, None);
    let whole = read("\u{feff}cpu 0 0 : E\r\ncache 1 2 : FS DIMS=(3,4)\ndsp 0 0\n")
        .unwrap()
        .floorplan
        .unwrap();
    assert_eq!(
        [0, 1, 2].map(|block| whole.blocks[block].size),
        [[40.0, 100.0], [3.0, 4.0], [20.0, 30.0]]
    );
    assert_eq!(read("cpu 0 0\ncpu 1 1").unwrap_err(), "a.pl:2: `cpu` is placed twice");
    assert_eq!(read("cpu 0 nan").unwrap_err(), "a.pl:1: y is not a number: `nan`");
    assert!(read("cpu 0 0 : R90").unwrap_err().starts_with("a.pl:1: `R90` is not N, E"));
}
