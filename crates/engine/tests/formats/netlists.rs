//! Finding a sheet's nets beside it, and being told the file or the format.

use floorlab_engine::format::{self, Format, Nets, Options};

use crate::{Files, chip};

const BLOCKS: &str = "name,width,height\ncpu,420,310\ngpu,380,470\nrom,130,110\n";
const NETS: &str = "net,pins\na,cpu gpu\n";

fn count_nets(files: &Files, nets: Nets) -> Result<usize, String> {
    let reading = format::read_with(&files.0[0].0, &files.0, &with!(Options::default(), nets));
    reading.map(|reading| reading.circuit.nets.len()).map_err(|error| error.to_string())
}

#[test]
fn a_file_that_connects_the_blocks_and_is_named_like_them_is_read() {
    for (blocks, nets) in [
        ("chip - Modules.csv", "chip - Nets.csv"),
        ("chip - Sheet1.csv", "chip - Sheet2.csv"),
        ("chip.csv", "Chip_Verbindungen.csv"),
        ("chip.csv", "chip netlist.tsv"),
        ("soc.csv", "nets.csv"),
    ] {
        let files = Files::new(&[(blocks, BLOCKS), (nets, NETS)]);
        assert_eq!(files.warned(&[&format!("read from {nets}")]).pin_count(), 2);
        assert_eq!(files.read().unwrap().files, [blocks, nets]);
    }
    let bookshelf = Files::new(&[("c.csv", BLOCKS), ("c.nets", "NetDegree : 2\ncpu\nrom\n")]);
    assert_eq!(bookshelf.warned(&["read from c.nets"]).pin_count(), 2);
}

#[test]
fn any_other_file_that_connects_the_blocks_is_refused_until_the_user_chooses() {
    let with = |others: &[(&str, &str)]| Files::new(&[&[("chip.csv", BLOCKS)], others].concat());
    for other in [
        ("old wiring.csv", NETS),
        ("chip_nets.txt", "a cpu gpu\nb gpu rom\n"),
        ("chip-edges.csv", "cpu,gpu,3\ngpu,rom,1\n"),
        ("chip-links.csv", "Netz;Anschlüsse\na;cpu gpu\n"),
        ("chip-matrix.csv", ",cpu,gpu,rom\ncpu,0,4,1\ngpu,4,0,0\nrom,1,0,0\n"),
    ] {
        with(&[other]).refused("chip.csv", &format!("{} may hold the nets", other.0));
        assert_eq!(count_nets(&with(&[other]), Nets::None), Ok(0));
    }
    let two = with(&[("chip-v1.csv", NETS), ("chip-v2.csv", &format!("{NETS}b,gpu rom\n"))]);
    two.refused("chip.csv", "chip-v1.csv or chip-v2.csv may hold");
    assert_eq!(count_nets(&two, Nets::File("chip-v2.csv".into())), Ok(2));
    assert_eq!(count_nets(&two, Nets::File("v3.csv".into())), Err("v3.csv: no such file".into()));
}

#[test]
fn files_of_other_circuits_and_of_other_figures_are_left_alone() {
    let files = Files::new(&[
        ("chip.csv", BLOCKS),
        ("other.csv", BLOCKS),
        ("other.nets.csv", NETS),
        ("copy.blocks", "cpu 420 310\ngpu 380 470\n"),
        ("copy.nets", "NetDegree : 2\ncpu\ngpu\n"),
        ("nets.csv", "net,pins\na,alu fpu\n"),
        ("chip-power.csv", "block,net power (mW)\ncpu,3\ngpu,4\n"),
        ("chip-trace.csv", "cpu,gpu,rom\n1,2,3\n4,5,6\n"),
        ("notes.txt", "Plan\nPut the rom, cpu, gpu\nin a row.\nAsk Ana.\n"),
        ("broken.csv", "\"cpu\n\0"),
    ]);
    assert_eq!(files.circuit().nets, []);
}

#[test]
fn nets_that_are_named_replace_those_of_any_format() {
    let given = [("w.csv", "net,pins\nn,cpu cache\n"), ("w.txt", "NetDegree : 2\ncpu\ncache\n")];
    for sample in ["chip.blocks", "chip.aux", "chip.toml", "heat.desc", "sheet.csv"] {
        let mut files = Files::sample(sample);
        files
            .0
            .iter_mut()
            .filter(|(name, _)| name == "chip.wts")
            .for_each(|it| it.1 = "N0 2".into());
        files.0.extend(Files::new(&given).0);
        for (name, _) in given {
            assert_eq!(count_nets(&files, Nets::File(name.into())), Ok(1), "{sample} with {name}");
        }
        assert_eq!(count_nets(&files, Nets::None), Ok(0), "{sample}");
    }
}

#[test]
fn a_format_that_is_named_is_not_guessed() {
    let read = |text: &str, format| {
        let options = with!(Options::default(), format = Some(format));
        format::read_with("a", &vec![("a", text)], &options).map_err(|error| error.to_string())
    };
    let area = |format| read("a 4 2 3 1\n", format).unwrap().circuit.block_area();
    assert_eq!([Format::HotSpotDescription, Format::HotSpotFloorplan].map(area), [4.0, 8.0]);
    assert!(read(BLOCKS, Format::Blobb).unwrap_err().contains("the number of blocks"));
    assert!(read(BLOCKS, Format::Workbook).unwrap_err().contains("workbook"));
}

#[test]
fn counts_may_stand_bare_on_the_first_lines_of_bookshelf() {
    let strip = |keys: &[&str], drop: &[&str]| {
        let mut files = chip();
        for (_, text) in &mut files.0 {
            let kept = text.lines().filter(|line| !drop.iter().any(|key| line.starts_with(key)));
            let bare = kept.map(|line| match keys.iter().any(|key| line.starts_with(key)) {
                true => line.rsplit(' ').next().unwrap(),
                false => line,
            });
            *text = bare.collect::<Vec<_>>().join("\n");
        }
        files
    };
    assert_eq!(strip(&["Num"], &[]).circuit(), chip().circuit());
    assert_eq!(strip(&["Num"], &["UC"]).circuit(), chip().circuit());
    let nets = "1\n2\n2\na\np\n";
    for counts in ["2\n1", "2 1", "3\n1", "2", "0\n2\n1"] {
        let blocks = format!("{counts}\na 4 2\nb 3 3\np terminal 0 0\n");
        let files = Files::new(&[("c.txt", &blocks), ("c.nets", nets)]);
        let circuit = files.circuit();
        assert_eq!((circuit.block_area(), circuit.pin_count()), (17.0, 2), "{counts}");
        assert_eq!(files.read().unwrap().format, Format::Bookshelf);
    }
    Files::new(&[("c.txt", "3\na 4 2\nb 3 3\n")]).refused("c.txt:1", "3 blocks are declared and 2");
}
