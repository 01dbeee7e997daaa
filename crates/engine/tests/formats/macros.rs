//! Placing, checking and writing the macros of a design.

use std::error::Error;

use floorlab_engine::circuit::{Conventions, Floorplan, Instance, Placement};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::design::{Design, Macros, Report};
use floorlab_engine::random::Rng;
use floorlab_engine::search::{Budget, Unobserved};
use floorlab_engine::solve::finish;

use crate::designs::{DEF, LEF, edit, file, read};

/// The macros as they are finished from a heap of all blocks, which is the worst that a search gives.
fn from_heap(design: &Design, moves: u64) -> Result<Macros, Box<dyn Error>> {
    let instance = Instance::new(design.circuit().clone(), Conventions::default()).unwrap();
    let at_origin = |size| Placement { size, ..Placement::default() };
    let blocks = design.circuit().blocks.iter().map(|it| at_origin(it.shape.extreme_sizes()[0]));
    let objective = Objective::default_for(&instance);
    let problem = Problem::new(instance, objective, Weights::default())?;
    let heap = Floorplan { blocks: blocks.collect() };
    Ok(finish(design, &problem, &heap, Budget::Moves(moves), 1, &mut Unobserved)?.macros)
}

/// A DEF of these components, with a die of this size in microns and rows 2 µm high.
fn plain([width, height]: [u32; 2], components: &str) -> String {
    format!(
        "DESIGN d ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( {width}000 {height}000 ) ;
        ROW r unit 0 0 N DO {} BY {} ; COMPONENTS 0 ; {components} END COMPONENTS END DESIGN",
        5 * width,
        height.div_ceil(2)
    )
}

/// The sample with its three macros at these places.
fn placed([first, second, boot]: [&str; 3]) -> String {
    let def = edit(DEF, "ram ;", &format!("ram + PLACED {first} ;"));
    let def = edit(&def, "UNPLACED", &format!("PLACED {second}"));
    edit(&def, "boot rom", &format!("boot rom + PLACED {boot}"))
}

fn judge(design: &Design, def: impl AsRef<[u8]>, halo: f64) -> Report {
    let theirs = design.read_placed(file("placed.def", def)).unwrap();
    let mut report = theirs.macros.map(|it| design.check(&it, halo)).unwrap_or_default();
    report.faults.extend(theirs.faults);
    report
}

#[test]
fn each_fault_of_a_placed_def_is_named() {
    let design = read(DEF, LEF, |_| {}).unwrap();
    let legal = placed(["( 20000 20000 ) N", "( 20000 60000 ) N", "( 70000 20000 ) N"]);
    assert_eq!(judge(&design, &legal, 5.0).faults, [""; 0]);
    assert!(judge(&design, &legal, 5.0).pins_off_track > 0);
    assert!(judge(&design, &legal, 5.1).faults[0].contains("the halo needs 10.2"));
    let boot = "( 70000 20000 ) N";
    let cases = [
        (boot, "( 49995 20000 ) N", "overlap by 0.005"),
        (boot, "( 52995 60000 ) N", "HALO"),
        (boot, "( 70001 20000 ) N", "off the manufacturing grid"),
        (boot, "( 70000 20000 ) FN", "SYMMETRY"),
        (boot, "( 70000 44005 ) N", "outside the die"),
        (boot, "( 70000 1995 ) N", "outside the core"),
        (boot, "( 59995 2000 ) N", "blockage"),
        (boot, "( 95000 2000 ) N", "fixed cell"),
        ("+ PLACED ( 70000 20000 ) N", "", "is not placed"),
        ("FIXED ( 0 0 ) N", "FIXED ( 0 0 ) FN", "`pll` is fixed, and has moved"),
        ("( 118600 2000 )", "( 118400 2000 )", "`tap0` is fixed, and has moved"),
        ("- tap0", "- tap1", "`tap0` is missing"),
        ("FIXED ( 0 50200 )", "FIXED ( 0 10200 )", "pin `in` is fixed, and has moved"),
        ("+ FIXED ( 0 50200 ) N", "", "pin `in` has lost its place"),
        ("( boot Q ) ( cpu/g0 B )", "", "`boot` has been cut off net `code`"),
        ("( io/g3 Y ) ( PIN out )", "( io/g3 Y )", "`out` has been cut off net `out`"),
        ("- tap0", "- tap9 tap + FIXED ( 30000 30000 ) N ; - tap0", "`tap9` lies under a macro"),
        ("- code", "- data", "net `code` is missing"),
        ("( 0 100000 )", "( 0 100000 ) ( 0 9 ) ( -9 9 ) ( -9 0 )", "DIEAREA"),
    ];
    for (old, new, fault) in cases {
        let faults = judge(&design, edit(&legal, old, new), 0.0).faults;
        assert!(faults.len() == 1 && faults[0].contains(fault), "{fault}: {faults:?}");
    }
    let buffered = edit(
        &legal,
        "( boot Q ) ( cpu/g0 B ) ;",
        "( boot Q ) ( b A ) ; - more ( b Y ) ( cpu/g0 B ) ;",
    );
    let buffered = edit(&buffered, "- tap0", "- b nand + PLACED ( 30000 30000 ) N ; - tap0");
    let theirs = design.read_placed(file("placed.def", buffered)).unwrap();
    assert_eq!(theirs.faults, [""; 0]);
    assert!(theirs.warnings.iter().any(|it| it.cause.contains("`b` lies under a macro")));
    // The halo of 3 µm on the right is on the left once the macro is mirrored.
    let mirrored = placed(["( 20000 20000 ) N", "( 20000 60000 ) FN", "( 51000 60000 ) N"]);
    assert_eq!(judge(&design, mirrored, 0.0).faults, [""; 0]);
}

#[test]
fn a_heap_becomes_a_tidy_def_in_which_only_the_places_differ() {
    for halo in [None, Some(0.0), Some(1.234)] {
        let design = read(DEF, LEF, |it| it.halo = halo).unwrap();
        assert_eq!(design.halo(), halo.unwrap_or(8.0));
        let def = String::from_utf8(design.write_def(&from_heap(&design, 6000).unwrap())).unwrap();
        let Report { faults, slivers, pockets, pins_off_track, .. } =
            judge(&design, &def, design.halo());
        assert_eq!((faults, slivers, pockets, pins_off_track), (vec![], 0, 0, 0), "{halo:?}");
        let changed: Vec<_> =
            def.lines().zip(DEF.lines()).filter(|(a, b)| a != b).map(|it| it.0).collect();
        assert_eq!((changed.len(), def.lines().count()), (3, DEF.lines().count()));
        assert!(
            changed[1].contains("ram + FIXED ( ")
                && changed[1].ends_with(" + HALO 1000 2000 3000 4000 ;")
        );
        assert!(changed[2].ends_with(") N + SOURCE NETLIST ;"));
    }
}

#[test]
fn only_the_default_halo_gives_way() {
    let def = plain([66, 20], "- a ram ; - b ram ;");
    let design = read(&def, LEF, |_| {}).unwrap();
    assert_eq!(design.halo(), 3.0);
    assert!(design.warnings().iter().any(|it| it.cause.contains("halo of 8 µm does not fit")));
    assert_eq!(design.check(&from_heap(&design, 0).unwrap(), 3.0).least_gap, Some(6.0));
    let design = read(&def, LEF, |it| it.halo = Some(3.01)).unwrap();
    assert_eq!(design.halo(), 3.01);
    assert!(design.lacks_room().is_some_and(|it| it.to_string().contains("a smaller `halo`")));
}

#[test]
fn a_macro_is_turned_only_if_that_is_allowed() {
    let def = plain([25, 40], "- a ram ;");
    let refusal = read(&def, LEF, |_| {}).unwrap().lacks_room().unwrap();
    assert!(refusal.to_string().contains("`allow-turns`"));
    let design = read(&def, LEF, |it| it.allow_turns = true).unwrap();
    let macros = from_heap(&design, 100).unwrap();
    assert_eq!(design.check(&macros, 0.0).faults, [""; 0]);
    assert!(design.write_tcl(&macros).contains("findInst {a}] setOrient "));
}

#[test]
fn regions_hold_their_macros_and_fences_keep_others_out() {
    let def = plain([100, 20], "- in_1 ram ; - b ram ;");
    let def = edit(
        &def,
        "COMPONENTS",
        "REGIONS 1 ; - r ( 0 0 ) ( 65000 20000 ) + TYPE FENCE ; END REGIONS COMPONENTS",
    );
    let def = edit(&def, "END DESIGN", "GROUPS 1 ; - g i%*1 + REGION r ; END GROUPS END DESIGN");
    let design = read(&def, LEF, |it| it.halo = Some(0.0)).unwrap();
    assert_eq!(design.check(&from_heap(&design, 500).unwrap(), 0.0).faults, [""; 0]);
    let exchanged = edit(
        &def,
        "in_1 ram ; - b ram",
        "in_1 ram + PLACED ( 70000 0 ) N ; - b ram + PLACED ( 0 0 ) N",
    );
    let faults = judge(&design, exchanged, 0.0).faults;
    assert_eq!(faults, ["`in_1` is outside its region", "`b` is in the fence of others"]);
}

#[test]
fn a_macro_finds_room_in_a_lesser_part_of_its_region_and_in_a_fence_within_a_fence() {
    for regions in [
        "- r ( 0 0 ) ( 100000 15000 ) ( 0 15000 ) ( 40000 45000 ) + TYPE FENCE ; - all ( 0 0 ) ( 100000 70000 ) ;",
        "- r ( 0 0 ) ( 40000 30000 ) + TYPE FENCE ; - all ( 0 0 ) ( 100000 70000 ) + TYPE FENCE ;",
    ] {
        let def = plain([100, 70], "- a ram + REGION r ; - b ram + REGION all ;");
        let def =
            edit(&def, "COMPONENTS", &format!("REGIONS 2 ; {regions} END REGIONS COMPONENTS"));
        let design = read(&def, LEF, |it| it.halo = Some(0.0)).unwrap();
        assert_eq!(design.check(&from_heap(&design, 500).unwrap(), 0.0).faults, [""; 0]);
        let narrow = read(edit(&def, "40000", "20000"), LEF, |_| {}).unwrap();
        assert!(narrow.lacks_room().unwrap().to_string().contains("in region `r`"));
    }
}

#[test]
fn a_group_matches_escaped_names_and_warns_of_one_that_is_not_listed() {
    let def = plain([100, 20], r"- b\[0\]/m ram + PLACED ( 0 0 ) N ;");
    let def = edit(
        &def,
        "COMPONENTS",
        "REGIONS 1 ; - r ( 50000 0 ) ( 100000 20000 ) ; END REGIONS COMPONENTS",
    );
    let def = edit(&def, "END DESIGN", "GROUPS 1 ; - g b[0]/* + REGION r ; END GROUPS END DESIGN");
    assert!(judge(&read(&def, LEF, |_| {}).unwrap(), &def, 0.0).faults[0].contains("its region"));
    let design = read(edit(&def, "b[0]/*", "bank"), LEF, |_| {}).unwrap();
    assert!(design.warnings().iter().any(|it| it.cause.contains("does not list `bank`")));
}

#[test]
fn fixed_macros_are_judged_if_all_are_fixed_and_else_warned_of() {
    for (second, cause) in [("10000 5000", "overlap"), ("90000 0", "the die")] {
        let fixed = format!("- a ram + FIXED ( 0 0 ) N ; - b ram + FIXED ( {second} ) N ;");
        let def = plain([100, 70], &fixed);
        assert!(judge(&read(&def, LEF, |_| {}).unwrap(), &def, 0.0).faults[0].contains(cause));
        let design = read(plain([100, 70], &format!("{fixed} - c rom ;")), LEF, |_| {}).unwrap();
        assert!(design.warnings().iter().any(|it| it.cause.contains(cause)));
        assert_eq!(design.check(&from_heap(&design, 100).unwrap(), 0.0).faults, [""; 0]);
    }
}

#[test]
fn a_cover_macro_is_never_freed() {
    let def = plain([100, 70], "- a ram + COVER ( 0 0 ) N ; - b ram + FIXED ( 50000 0 ) N ;");
    assert_eq!(read(def, LEF, |it| it.free_macros = true).unwrap().summary().fixed_macros, 1);
}

#[test]
fn a_blockage_spares_its_own_macro_and_the_halo_of_a_fixed_cell_spares_none() {
    let faults = |components: &str, blockage: &str| {
        let blockages = format!("BLOCKAGES 1 ; {blockage} END BLOCKAGES END DESIGN");
        let def = edit(&plain([100, 70], components), "END DESIGN", &blockages);
        judge(&read(&def, LEF, |_| {}).unwrap(), &def, 0.0).faults
    };
    let two = "- a ram + PLACED ( 0 0 ) N ; - b ram + PLACED ( 31000 0 ) N ;";
    let owned = "- PLACEMENT + COMPONENT a RECT ( 0 0 ) ( 32000 22000 ) ;";
    assert_eq!(faults(two, owned), ["`b` is on a placement blockage"]);
    let tap = "- t tap + FIXED ( 70000 0 ) N + HALO 10000 0 0 0 ;";
    let slanted = "- PLACEMENT + SOFT POLYGON ( 0 0 ) ( 900 0 ) ( 0 900 ) ;";
    assert_eq!(
        faults(&format!("{two} {tap}"), slanted),
        ["`b` is in the HALO of a pad or a fixed cell"]
    );
}

#[test]
fn a_lef_that_is_finer_than_the_def_makes_no_overlap() {
    let def =
        "DESIGN d ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 9000 2000 ) ; COMPONENTS 2 ;
        - a ram + PLACED ( 0 0 ) N ; - b ram + PLACED ( 3000 0 ) N ; END COMPONENTS END DESIGN";
    for (width, faults) in [("30", 0), ("30.004", 1)] {
        let design = read(def, edit(LEF, "SIZE 30", &format!("SIZE {width}")), |_| {}).unwrap();
        assert_eq!(judge(&design, def, 0.0).faults.len(), faults);
    }
}

#[test]
fn a_real_shape_of_each_pin_lands_on_a_track_that_reaches_it() {
    let port = "PORT LAYER m1 ; RECT -2 1.95 -1.8 2.05 ; END";
    let lef = edit(LEF, port, &format!("{port} PORT LAYER m1 ; RECT -2 2.35 -1.8 2.45 ; END"));
    let tracks = "TRACKS Y 100 DO 3 STEP 400 LAYER m1 ; TRACKS Y 1400 DO 170 STEP 400 LAYER m1 ;";
    let def = |place: &str| {
        edit(
            &plain([100, 70], &format!("- a rom {place} ;")),
            "COMPONENTS",
            &format!("{tracks} COMPONENTS"),
        )
    };
    let design = read(def(""), lef, |_| {}).unwrap();
    // The first shapes of its two pins are 3 and 11 µm above its corner.
    for (y, missed) in [(20000, 0), (20200, 2), (20300, 2)] {
        assert_eq!(
            judge(&design, def(&format!("+ PLACED ( 0 {y} ) N")), 0.0).pins_off_track,
            missed
        );
    }
    assert_eq!(design.check(&from_heap(&design, 100).unwrap(), 0.0).pins_off_track, 0);
}

#[test]
fn slivers_and_pockets_are_counted() {
    let count = |places: &[(u32, u32, &str)]| {
        let line =
            |(index, (x, y, turn))| format!("- m{index} ram + PLACED ( {x}000 {y}000 ) {turn} ;");
        let def =
            plain([300, 300], &places.iter().copied().enumerate().map(line).collect::<String>());
        let report = judge(&read(&def, LEF, |_| {}).unwrap(), &def, 0.0);
        assert_eq!(report.faults, [""; 0]);
        [report.slivers, report.pockets]
    };
    assert_eq!(count(&[(50, 50, "N"), (80, 50, "N"), (118, 50, "N")]), [0, 0]);
    assert_eq!(count(&[(50, 50, "N"), (87, 50, "N"), (3, 200, "N")]), [2, 0]);
    // Four macros as a pinwheel leave 10 x 10 µm in their middle, until one makes way for a channel.
    assert_eq!(count(&[(50, 50, "N"), (80, 50, "E"), (70, 80, "N"), (50, 70, "E")]), [0, 1]);
    assert_eq!(count(&[(50, 50, "N"), (88, 50, "E"), (70, 80, "N"), (50, 70, "E")]), [0, 0]);
}

#[test]
fn crowded_cores_with_obstacles_always_give_legal_macros() {
    let mut rng = Rng::new(1);
    for _ in 0..20 {
        let mut components = String::new();
        for index in 0..3 + rng.below(12) {
            let halo = [0; 4].map(|_| (rng.below(2) * rng.below(3000)).to_string()).join(" ");
            components +=
                &format!("- m{index} {} + HALO {halo} ;", ["ram", "rom", "pll"][rng.below(3)]);
        }
        for (index, master) in ["pll", "pll", "tap"].iter().enumerate() {
            let [x, y] = [0; 2].map(|_| rng.below(125_000) as i64 - 5000);
            components += &format!("- f{index} {master} + FIXED ( {x} {y} ) E ;");
        }
        let def = edit(
            &plain([130, 120], &components),
            "COMPONENTS",
            "TRACKS Y 200 DO 300 STEP 400 LAYER m1 ; COMPONENTS",
        );
        let design = read(&def, LEF, |_| {}).unwrap();
        let report = design.check(&from_heap(&design, 400).unwrap(), design.halo());
        assert_eq!((report.faults, report.pins_off_track), (vec![], 0), "{def}");
    }
}

#[test]
fn cells_that_find_no_room_do_not_keep_the_macros_out() {
    let nets = "NETS 1 ; - n ( a Q ) ( b Q ) ( c A ) ; END NETS END DESIGN";
    let def = edit(&plain([60, 20], "- a ram ; - b ram ; - c nand ;"), "END DESIGN", nets);
    let design = read(&def, LEF, |_| {}).unwrap();
    assert!(design.warnings().iter().any(|it| it.cause.contains("leave them only 0 µm²")));
    assert_eq!(design.check(&from_heap(&design, 100).unwrap(), 0.0).faults, [""; 0]);
}

#[test]
fn a_macro_is_mirrored_only_if_that_is_allowed() {
    let nets = "PINS 1 ; - p + FIXED ( 24000 3000 ) N ; END PINS NETS 1 ; - n ( a A ) ( PIN p ) ; END NETS END DESIGN";
    let def = edit(&plain([24, 16], "- a rom ;"), "END DESIGN", nets);
    for (allowed, place) in [(false, "FIXED ( 0 0 ) N ;"), (true, "FIXED ( 0 0 ) FN ;")] {
        let design = read(&def, LEF, |it| it.allow_flips = allowed).unwrap();
        let placed =
            String::from_utf8(design.write_def(&from_heap(&design, 500).unwrap())).unwrap();
        assert!(placed.contains(place), "{placed}");
    }
}

#[test]
fn files_with_words_changed_are_refused_or_placed_legally() {
    let rounds = std::env::var("FLOORLAB_MUTATIONS").map_or(150, |it| it.parse().unwrap());
    let numbers = ["0", "1", "-1", "7", "0.001", "999999", "2147483647", "-2147483647", "*"];
    let (mut rng, mut placed) = (Rng::new(1), 0);
    for _ in 0..rounds {
        let mut files = [DEF, LEF].map(|text| text.split(' ').collect::<Vec<_>>());
        for _ in 0..=rng.below(4) {
            let words = &mut files[rng.below(2)];
            let [at, other] = [0; 2].map(|_| rng.below(words.len()));
            let is_number = words[at].parse::<f64>().is_ok();
            match rng.below(8) {
                _ if is_number => words[at] = numbers[rng.below(numbers.len())],
                0 => words[at] = words[other],
                1 => words[at] = "",
                _ => {}
            }
        }
        let [def, lef] = files.map(|words| words.join(" "));
        let design = read(&def, &lef, |_| {}).ok().filter(|it| it.lacks_room().is_none());
        if let Some((design, Ok(macros))) = design.as_ref().map(|it| (it, from_heap(it, 20))) {
            assert_eq!(
                judge(design, design.write_def(&macros), design.halo()).faults,
                [""; 0],
                "{def}{lef}"
            );
            placed += 1;
        }
    }
    assert!(placed > rounds / 4);
}

#[test]
fn names_stay_text_in_tcl() {
    let def = plain([200, 20], r"- a\[0\]$x ram + FIXED ( 0 0 ) N ; - b}[exit]\ rom ;");
    let design = read(&def, LEF, |it| it.free_macros = true).unwrap();
    let placed =
        edit(&edit(&def, "( 0 0 ) N", "( 1005 0 ) FS"), "rom", "rom + PLACED ( 90000 2000 ) N");
    let macros = design.read_placed(file("placed.def", placed)).unwrap().macros.unwrap();
    let script = design.write_tcl(&macros);
    let expected = [
        r"[[ord::get_db_block] findInst {a\[0\]$x}] setPlacementStatus NONE",
        r"place_macro -macro_name {a\[0\]$x} -location {1.005 0} -orientation MX -exact",
        r"place_macro -macro_name b\}\[exit\]\\ -location {90 2} -orientation R0 -exact",
    ];
    assert_eq!(script.lines().skip(1).collect::<Vec<_>>(), expected);
}
