//! Sheets made for people: totals, notes, units and other locales are told by the table's evidence.

use floorlab_engine::circuit::{Circuit, Shape};

use crate::Files;

const BLOCKS: &str = "name,width,height\ncpu,420,310\ngpu,380,470\nrom,130,110\n";
const AREAS: &str = "name,area\ncpu,1302\ngpu,1786\nrom,143\n";

fn table(text: &str) -> Files {
    Files::new(&[("c.csv", text)])
}

fn wired(blocks: &str, nets: &str) -> Files {
    Files::new(&[("c.csv", blocks), ("c.nets.csv", nets)])
}

#[track_caller]
fn circuit(files: &Files) -> Circuit {
    files.read().unwrap_or_else(|error| panic!("{error}\n{:?}", files.0)).circuit
}

fn weights(files: &Files) -> Vec<f64> {
    circuit(files).nets.iter().map(|net| net.weight).collect()
}

#[test]
fn summaries_are_left_out_in_any_language() {
    for rows in [
        "Total,930,890",
        "TOTAL_AREA,930,890",
        "Gesamt,930,890",
        "合計,930,890",
        "Σ,930,890",
        ",930,890",
        "\nИтого,930,890",
        "Total area,,323100",
        "Grand total:,3 blocks,",
        "Sum,930,890\nAverage,310,296.67\nMax,420,470\nMin,130,110",
        "Summe,930,890\nMittelwert,310,296.67",
        "Total,930,890\nMittelwert,310,296.67",
    ] {
        let files = table(&format!("{BLOCKS}{rows}\n"));
        assert_eq!(files.warned(&["sums up other rows"]), table(BLOCKS).circuit(), "{rows}");
    }
    for text in [
        BLOCKS.replace("rom", "Logic total,800,780\nrom") + "Memory total,130,110\nAlle,930,890\n",
        BLOCKS.replace("cpu", "Gesamt,930,890\ncpu"),
    ] {
        assert_eq!(circuit(&table(&text)), table(BLOCKS).circuit(), "{text}");
    }
    for text in [format!("{AREAS}Somme,3231\n"), AREAS.replace("cpu", "soc,3231\ncpu")] {
        assert_eq!(circuit(&table(&text)), circuit(&table(AREAS)), "{text}");
    }
    let mixed = "name,width,height,area\ncpu,420,310,\nnoc,,,60550\nrom,130,110,\n";
    assert_eq!(circuit(&table(&format!("{mixed}Totaal,,,205050\n"))), circuit(&table(mixed)));
}

#[test]
fn a_sum_that_could_be_chance_is_refused_until_a_kind_or_a_net_says_what_it_is() {
    let text = "name,width,height,kind\ncpu,4,2,\ngpu,2,2,\nmem,6,4,\n";
    table(text).refused("c.csv:4", "cell A4: `mem` is the sum of other rows");
    assert_eq!(table(text).replace("6,4,", "6,4,block").circuit().blocks.len(), 3);
    assert_eq!(table(text).replace("6,4,", "6,4,total").circuit().blocks.len(), 2);
    assert_eq!(wired(text, "net,pins\nn,cpu mem\n").circuit().blocks.len(), 3);
    table(&format!("{BLOCKS}total_ctrl,50,60\n")).refused("c.csv:5", "named like a summary");
    table(&format!("{BLOCKS}Summe,900,800\n")).refused("c.csv:5", "named like a summary");
}

#[test]
fn a_row_that_could_be_the_die_is_refused() {
    for name in ["Die size", "die", "Chipgröße", "Core area", "TOP", "\nRahmen"] {
        let error = table(&format!("{BLOCKS}{name},1000,1000\n")).read().unwrap_err();
        assert!(error.cause.contains("could be the outline; set its `kind`"), "{error}");
    }
    table(&format!("Die,1000,1000\n{BLOCKS}")).refused("c.csv:1", "above the header");
    let declared = table("name,width,height,kind\ncpu,4,2\nDie size,9,9,outline\n").circuit();
    assert_eq!((declared.blocks.len(), declared.outline), (1, Some([9.0, 9.0])));
    let footer = "name,width,height,area\ncpu,4,2,\ngpu,3,3,\n\nUtilisation,,,0.7\n";
    table(footer).refused("c.csv:5", "stands apart");
    table(&format!("{AREAS}Total,3231\nAuslastung,0.7\n")).refused("c.csv:6", "stands apart");
    let unnamed = table(&format!("{BLOCKS}Rahmen,1000,1000\n"));
    assert_eq!(unnamed.warned(&["if it is the outline"]).blocks.len(), 4);
}

#[test]
fn ordinary_sheets_are_not_refused() {
    for (text, blocks) in [
        (format!("{BLOCKS}l3_cache,9000,7000\n"), 4),
        (BLOCKS.replace("cpu", "core,9000,7000\ncpu"), 4),
        (format!("{BLOCKS}die_sensor,20,30\nmax_pool,50,50\nsum_unit,40,40\ncpu_top,999,999\n"), 7),
        ("name,width,height\nio die,900,800\ncpu die,400,300\nhbm,100,120\n".to_owned(), 3),
        ("name,width,height\na,1,2\nb,2,1\nc,3,3\n".to_owned(), 3),
        ("name,area\nb1,10\nb2,20\nb3,30\nb4,60\n".to_owned(), 4),
        ("name,width,height\ncpu,5,5\ngpu,5,5\nrom,5,5\n".to_owned(), 3),
        ("name,width,height\n#1,4,2\n#2,3,3\n".to_owned(), 2),
        ("name,width,height,area\ncpu,4,2,\nsea,,,900000000\n".to_owned(), 2),
        ("name,width,height,area\nram,9000,9000,\nalu,,,40\nfpu,,,75.5\n".to_owned(), 3),
        (
            "name,w,h,power (mW),remarks\ncpu,4,2,1.200,\"next to gpu, hot\"\ngpu,3,3,850,\n"
                .to_owned(),
            2,
        ),
        ("name,w,h,parent,instances\ncpu,4,2,,52000\nl2,3,3,cpu,7\n".to_owned(), 2),
        ("Name,Module,Width,Height\nu0,sram,4,2\nu1,sram,3,3\n".to_owned(), 2),
        ("name|width|height\ncpu|4|2\n".to_owned(), 1),
    ] {
        assert_eq!(circuit(&table(&text)).blocks.len(), blocks, "{text}");
    }
}

#[test]
fn comments_titles_and_footnotes_are_no_blocks() {
    for rows in [
        "#old_dsp,250,190\n",
        "# old_dsp,250,190\n",
        "//old_dsp,250,190\n",
        "# sizes, as of May, in um\n",
        "* estimated,,\n",
        "Source: the data sheet",
        "\nNotes\nPrepared by,Ana\n",
        "name,width,height\n",
    ] {
        assert_eq!(circuit(&table(&format!("{BLOCKS}{rows}"))), table(BLOCKS).circuit(), "{rows}");
    }
    let titled = BLOCKS.replace("cpu", "Logic,,\ncpu").replace("rom", "\nMemories,,\nrom");
    assert_eq!(table(&titled).warned(&["`Logic` has no size"]), table(BLOCKS).circuit());
    table(&BLOCKS.replace("420,310", ",")).refused("c.csv:2", "cell A2: `cpu` needs a width");
    table(&format!("{BLOCKS}\ndsp,,\n")).refused("c.csv:6", "`dsp` needs a width");
    table(&format!("{BLOCKS}\nnew dsp,TBD,TBD\n")).refused("c.csv:6", "not a number: `TBD`");
    table(&BLOCKS.replace("gpu", "#REF!")).refused("c.csv:3", "cell A3: it holds the error #REF!");
}

#[test]
fn thousands_are_told_from_decimals_or_refused() {
    let area = |text: &str| circuit(&table(text)).block_area();
    let german = "name;width;height\ncpu;1.200;850\ngpu;2.400;1.310\nrom;130;110\n";
    assert_eq!(table(german).warned(&["`1.200` is read as 1200"]).block_area(), 4_178_300.0);
    assert_eq!(area("name,width,height\ncpu,\"1,200\",850\n"), 1_020_000.0);
    assert_eq!(area("name;width;height\ncpu;1'200;1 000\n"), 1_200_000.0);
    assert_eq!(area("name\twidth\theight\tpower\ncpu\t1.200\t850\t0,5\n"), 1_020_000.0);
    assert_eq!(area("name;width;height\ncpu;1.250;0.5\n"), 0.625);
    assert_eq!(area("name,width,height\ncpu,1.125,2.000\n"), 2.25);
    for text in [
        german.replace(';', ","),
        german.replace(';', "\t"),
        german.replace('.', ","),
        "name;width;height\ncpu;1.200;2.400\n".to_owned(),
    ] {
        table(&text).refused("c.csv:2", "it could be 1.2 or 1200");
    }
    let blocks = BLOCKS.replace(',', ";");
    assert_eq!(
        weights(&wired(&blocks, "net;weight;pins\na;1.024;cpu gpu\nb;512;cpu rom\n")),
        [1024.0, 512.0]
    );
}

#[test]
fn stated_units_are_converted() {
    let expected = circuit(&table("name,width,height,area\ncpu,420,70,\nnoc,,,60000\n"));
    for text in [
        "name,width (um),height (mm),area (mm²)\ncpu,420,0.07,\nnoc,,,0.06\n",
        "name,width,height,area\n,µm,[µm],mm2\ncpu,420,70,\nnoc,,,0.06\n",
        "name,width,height,area\nunit,um,um,sq mm\ncpu,420,70,\nnoc,,,0.06\n",
        "name,width,height,area\ncpu,420 µm,0.07mm,\nnoc,,,0.06 mm^2\n",
        "name,width,height,area (um2)\ncpu,420,70,\nnoc,,,60000\n",
        "name,width,height,area (%),area\ncpu,420,70,33,\nnoc,,,67,60000\n",
        "name,width,height,area (soft only)\ncpu,420,70,n/a\nnoc,0,0,60000\n",
    ] {
        assert_eq!(circuit(&table(text)), expected, "{text}");
    }
    let inches = circuit(&table("name,width (mil),height (in)\na,500,1\n"));
    assert_eq!(inches.blocks[0].shape, Shape::Hard([500.0, 1000.0]));
    for area in ["area (%)", "area (mm2)"] {
        let text = format!("name,width,height,{area}\ncpu,420,310,0.13\n");
        assert_eq!(table(&text).warned(&["is not used"]).block_area(), 130_200.0);
    }
}

#[test]
fn units_that_cannot_be_converted_are_not_mixed() {
    for (headings, area) in [
        ("width,height,area (mm2)", "0.06"),
        ("width,height,area", "0.06"),
        ("width (um),height (um),area (%)", "12"),
        ("width (um),height (um),area %", "12"),
        ("width (um),height (um),area [kGE]", "45000"),
        ("width (um),height (um),area (1000 um2)", "6000"),
        ("width (um),height (um),area (in gates)", "6000"),
        ("width (um),height (um),area @ 7nm", "6000"),
    ] {
        table(&format!("name,{headings}\ncpu,420,310,\nnoc,,,{area}\n"))
            .refused("c.csv:1", "cell D1: column `area");
    }
    table("name,area (mm2),x,y\nnoc,0.06,,\nclk,,0,900\n").refused("c.csv:1", "another unit");
    table("name,width (um),height (rows)\na,40,12\n").refused("c.csv:1", "another unit");
    table("name,width,height\na,0.4 mm,1\nb,400,1\n").refused("c.csv:3", "400 has no unit");
    table("name,area\na,12%\n").refused("c.csv:2", "not a number: `12%`");
}

#[test]
fn a_column_that_would_change_the_blocks_is_not_dropped() {
    table("name,w,h,qty\ncpu,4,2,1\nram,3,3,4\n").refused("c.csv:3", "4 copies of `ram`");
    assert_eq!(table("name,w,h,# qty\ncpu,4,2,1\nram,3,3,4\n").circuit().blocks.len(), 2);
    table("name,area,aspect ratio\ncpu,4,1:3\n").refused("c.csv:2", "`min_aspect` and");
    table("name,w,h,connects to\ncpu,4,2,ram\nram,3,3,\n").refused("c.csv:1", "`--nets none`");
    let split = table("name,area,Aspect,\n,,min,max\ncpu,4,0.25,3\n").circuit();
    assert_eq!(split, table("name,area,min ar,max ar\ncpu,4,0.25,3\n").circuit());
}

#[test]
fn sides_units_and_counts_under_other_headings_are_not_dropped() {
    for sides in ["X size,Y size", "Breite,Höhe", "X,Y"] {
        let text = format!("name,{sides},area\ncpu,100,10,1000\ngpu,60,50,3000\n");
        table(&text).refused("c.csv:1", "multiply to the area");
    }
    table("name,w,h,unit\ncpu,1.2,0.8,mm\ngpu,600,500,um\n").refused("c.csv:1", "different units");
    for heading in ["Instance count", "No. of instances", "# instances"] {
        table(&format!("name,w,h,{heading}\ncpu,4,2,4\n")).refused("c.csv:2", "4 copies");
    }
    for text in [
        "name,w,h,unit,pin count\ncpu,4,2,um,40\ngpu,3,3,um,12\n",
        "name,area,tiles,tile area\ncpu,400,1,400\ngpu,90,1,90\n",
        "name,area,cells,um2 each\ncpu,4000,8000,0.5\ngpu,90,180,0.5\n",
        "name,w,h,Instance No,Owner,RTL status\ncpu,4,2,1,MM,locked\ngpu,3,3,2,NM,free\n",
        "name,w,h,Removable,Movable,Channel,Rotation notes\ncpu,4,2,no,yes,A,ask\ngpu,3,3,,yes,B,\n",
        "Die rev 2 x86 blocks\nname,w,h\ncpu,4,2\ngpu,3,3\n",
        "Blocks of the 2 x 4 core mesh\nname,w,h\ncpu,4,2\ngpu,3,3\n",
    ] {
        assert_eq!(circuit(&table(text)).blocks.len(), 2, "{text}");
    }
}

#[test]
fn what_stands_above_the_header_is_not_dropped() {
    table(&format!("Die size: 900 um x 800 um\n{BLOCKS}")).refused("c.csv:1", "above the header");
    table(",Size,,Halo,\nName,Width,Height,X,Y\ncpu,100,40,5,5\n").refused("c.csv:1", "`halo x`");
}

#[test]
fn a_row_that_heads_its_own_parts_is_refused() {
    for parts in ["alu,4312\nfpu,5021\nlsu,3014", "cpu/alu,4000\ncpu/fpu,5000"] {
        let text = format!("name,area\ngpu,31700\ncpu,12347\n{parts}\nram,9100\n");
        table(&text).refused("c.csv:3", "holds the rows below it");
    }
}

#[test]
fn numbers_beside_the_nets_are_weights_or_are_refused() {
    let nets = |heading: &str, [a, b]: [&str; 2]| {
        wired(BLOCKS, &format!("net,{heading},pins\na,{a},cpu gpu\nb,{b},cpu gpu rom\n"))
    };
    assert_eq!(weights(&nets("weights", ["128", "8"])), [128.0, 8.0]);
    for heading in ["bits", "Gewicht", "bus width", "criticality", "Bandwidth (Gb/s)", ""] {
        nets(heading, ["128", "8"]).refused("c.nets.csv:1", "cell B1: column");
    }
    nets("priority", ["2", "1"]).refused("c.nets.csv:1", "head it `weight`");
    for (heading, cells) in [
        ("# bits", ["128", "8"]),
        ("power (mW)", ["1.5", "0.2"]),
        ("degree", ["2", "3"]),
        ("id", ["1", "2"]),
        ("remarks", ["wide", "2 cycles"]),
        ("changed", ["2024-05-01", "2024-06-01"]),
    ] {
        assert_eq!(weights(&nets(heading, cells)), [1.0; 2], "{heading}");
    }
    assert_eq!(weights(&wired(BLOCKS, "net,weight,bits,pins\na,2,64,cpu gpu\n")), [2.0]);
    let partial = wired(BLOCKS, "net,weight,pins\na,2,cpu gpu\nb,,cpu rom\n");
    assert_eq!(partial.warned(&["c.nets.csv:3: this net has no weight"]).nets[1].weight, 1.0);
    wired(BLOCKS, "net,from,to,via\na,cpu,gpu,rom\n").refused("c.nets.csv:1", "names blocks");
}

#[test]
fn a_hash_before_a_net_numbers_it_or_makes_a_comment() {
    let nets = |rows: &str| wired(BLOCKS, &format!("net,weight,pins\n{rows}\nx,3,gpu rom\n"));
    assert_eq!(weights(&nets("\"# 1\",1,cpu gpu\n# 2,9,cpu rom")), [1.0, 9.0, 3.0]);
    assert_eq!(nets("# old,9,cpu rom").warned(&["is a comment"]).nets.len(), 1);
    assert_eq!(nets("# first, the buses, then clocks").circuit().nets.len(), 1);
    nets("#reset,9,cpu rom").refused("c.nets.csv:2", "could be a net or a comment");
}

#[test]
fn nets_may_be_laid_out_in_other_ways() {
    let expected = wired(BLOCKS, "net,pins\na,cpu gpu\nb,gpu rom\n").circuit();
    for files in [
        wired(BLOCKS, "net,block\na,cpu\n,gpu\nb,gpu\n,rom\n"),
        wired(BLOCKS, "net,pin 1,pin 2,pin 3\na,cpu,gpu,-\nb,gpu,rom,-\nTotal,2,2,0\n"),
        table(&format!("{BLOCKS}\nNets\nnet,pins\na,cpu gpu\nb,gpu rom\n")),
        table(&format!("net,pins\na,cpu gpu\nb,gpu rom\n\n{BLOCKS}")),
    ] {
        assert_eq!(circuit(&files), expected, "{:?}", files.0);
    }
    let headless =
        wired("name,w,h\nblock1,1,2\nblock2,2,2\n", "net1,block1,block2\nnet2,block2,block1\n");
    headless.refused("c.nets.csv:1", "needs a header row");
}
