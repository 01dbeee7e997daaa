//! CSV as spreadsheets save it.

use floorlab_engine::circuit::{AspectRange, Pin, Shape};

use crate::Files;

fn sheet() -> Files {
    Files::sample("sheet.csv")
}

fn european() -> Files {
    sheet().replace(",", ";").replace(".", ",")
}

#[test]
fn a_sheet_gives_hard_and_soft_blocks_pads_and_nets() {
    let circuit = sheet().circuit();
    assert_eq!(
        (&circuit.blocks[0].shape, circuit.blocks[0].turnable),
        (&Shape::Hard([1200.5, 40.0]), false)
    );
    let aspect = AspectRange { min: 0.5, max: 2.0 };
    assert_eq!(circuit.blocks[1].shape, Shape::Soft { area: 2500.25, aspect });
    assert_eq!((circuit.pads[0].position, circuit.nets[0].weight), (Some([0.0, 90.0]), 2.5));
    assert_eq!(circuit.nets[1].pins, [Pin::Pad(0), Pin::centre(0), Pin::centre(1)]);
}

#[test]
fn every_way_of_saving_gives_the_same_circuit() {
    let variants = [
        european(),
        european().replace("1200,5", "1.200,5").replace("2500,25", "2\u{a0}500,25"),
        european().replace("name;", "sep=;\nname;"),
        sheet().replace(",", "\t"),
        sheet().replace(",", ", "),
        sheet().replace("\n", ",\n,,,\n"),
        sheet().replace("1200.5", "\"1,200.5\""),
        sheet().replace("name,", "Chip A, second draft\nScale = 1\n\nname,"),
        sheet().replace(
            "name,width,height,area,min_aspect",
            "Block,Width (µm),H [um],area_um2,Min. aspect",
        ),
        sheet().replace("pins\nbus,2.5,cpu cache", "pins\nbus,2.5,cpu,cache"),
        sheet().replace("clock cpu cache", "\"clock, cpu; cache\""),
        sheet().replace("bus,2.5,cpu cache", "bus,2.5,cpu\nbus,,cache"),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(variant.circuit(), sheet().circuit(), "variant {index}");
    }
}

#[test]
fn what_is_left_out_is_reported() {
    let noted = sheet().replace(",y\n", ",y,notes,copies\n").replace("pins\n", "pins,bits\n");
    let unused = ["sheet.csv:1: columns `notes`, `copies`", "sheet.nets.csv:1: column `bits`"];
    assert_eq!(noted.warned(&unused), sheet().circuit());
    for sum in ["Total", "Subtotal:", "Total area", "Core Total"] {
        let summed = sheet().replace("90\n", &format!("90\n{sum},1200.5,40,,,,,,\n"));
        assert_eq!(summed.warned(&[&format!("sheet.csv:5: the row `{sum}`")]), sheet().circuit());
    }
    assert_eq!(sheet().cut("sheet.nets.csv", "bus").warned(&["lists no nets"]).nets, []);
}

#[test]
fn a_number_like_1_250_is_never_guessed_in_silence() {
    let table = |text| Files::new(&[("a.csv", text)]);
    table("name,width,height\na,\"1,250\",2\n").refused("a.csv:2", "ambiguous");
    assert_eq!(table("name,width,height\na,1.250,2\n").circuit().block_area(), 2.5);
    assert_eq!(table("name;width;height\na;1,250;0,5\n").circuit().block_area(), 0.625);
    assert_eq!(table("name;width;height\na;1,250;2\n").warned(&["read as 1.25"]).block_area(), 2.5);
    assert_eq!(
        table("name;width;height\na;1.250;0,5\n").warned(&["read as 1250"]).block_area(),
        625.0
    );
    table("name,width,height\na,12,5,2\n").refused("a.csv:2", "`2` has no column");
    table("name;width;height\na;1.2.5;2\n").refused("a.csv:2", "not a number");
}

#[test]
fn bad_rows_are_refused_with_their_line() {
    let blocks = |old, new| sheet().edit("sheet.csv", old, new);
    blocks("\ncache,,,2500.25", "\n\n\ncache,,,#REF!")
        .refused("sheet.csv:5", "the area is not a number");
    blocks("1200.5,40", "1200.5,").refused("sheet.csv:2", "the height is missing");
    blocks("40,,", "40,7,").refused("sheet.csv:2", "width times height");
    blocks("2500.25", "").refused("sheet.csv:3", "`cache` needs a width and a height; if soft");
    blocks("height", "length").refused("sheet.csv:2", "height is missing: no column");
    blocks("min_aspect", "Min aspect (H/W)").refused("sheet.csv:1", "width over height");
    blocks("yes", "perhaps").refused("sheet.csv:3", "yes or no");
    blocks("area,", "width,").refused("sheet.csv:1", "repeats `width`");
    sheet().cut("sheet.csv", ",90").refused("sheet.csv:4", "cut off");
    blocks("name,", "label,").refused("sheet.csv", "header row");
    sheet()
        .replace("clock cpu", "clock gpu")
        .refused("sheet.nets.csv:3", "`gpu`; did you mean `cpu`");
    sheet().replace("clk", "bus").refused("sheet.nets.csv:3", "second weight");
}

#[test]
fn headings_that_would_be_misread_are_refused() {
    let read = |blocks: &str, nets: &str| {
        let files =
            vec![("c.csv", format!("{blocks}\na,1,2\nb,3,4\n")), ("c.nets.csv", nets.to_owned())];
        let reading = floorlab_engine::format::read("c.csv", &files);
        reading.map(|reading| reading.circuit.pin_count()).map_err(|error| error.to_string())
    };
    let (blocks, nets) = ("name,width,height", "net,source,sink\nn,a,b\n");
    assert_eq!(read("name,width (microns),height (µm)", nets), Ok(2));
    for (blocks, nets, cause) in [
        (blocks, "net,block,offset_x (um),offset_y\nn,a,0.4,0\nn,b,,\n", "must have no unit"),
        (blocks, "net,block,offset_x,offset_y (%)\nn,a,0,30\nn,b,,\n", "must have no unit"),
        (blocks, "net,source,load\nn,a,b\n", "column `load` names blocks"),
        (blocks, "net,source\nn,a\nm,b\n", "no net has two pins"),
    ] {
        let message = read(blocks, nets).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn headings_may_be_wrapped_spelled_out_or_numbered() {
    for (old, new) in [
        ("name,width,height", "\"Block\nname\",\"Width\n(um)\",\"Height\n(um)\""),
        ("width,height,area", "Width in mm,Block height (mm),Area in sq mm"),
        (",x,y", ",X position,\"Y\nposition\""),
        ("net,weight,pins", "Signal name,Net weight,Connected blocks"),
    ] {
        assert_eq!(sheet().replace(old, new).circuit(), sheet().circuit(), "{new}");
    }
    let numbered = Files::new(&[("a.csv", "#,Name,Width,Height\n1,a,2,3\n")]);
    assert_eq!(numbered.circuit().block_area(), 6.0);
    let wrapped = sheet().replace("width", "\"Width\n(um)\"");
    wrapped.replace("yes", "perhaps").refused("sheet.csv:4", "cell G3: expected yes or no");
}

#[test]
fn a_stray_quote_does_not_swallow_the_rows_after_it() {
    let noted = |first: &str, last: &str| {
        let text = format!("name,width,height,notes\na,1,2,{first}\nb,3,4,\nc,5,6,{last}\n");
        Files::new(&[("a.csv", &text)])
    };
    noted("\"big", "").refused("a.csv:2", "not closed");
    noted("\"big", "\"small\"").refused("a.csv:2", "not closed");
    assert_eq!(noted("\"a \"\"big\"\"\none\"", "5\" wide").warned(&["`notes`"]).blocks.len(), 3);
}

#[test]
fn pins_under_a_merged_heading_are_on_their_net() {
    let mut files = sheet();
    *files.text("sheet.nets.csv") =
        "net,from,to,,weight\nbus,cpu,cache,,2.5\nclk,clock,cpu,cache,1\n".to_owned();
    assert_eq!(files.circuit(), sheet().circuit());
}

#[test]
fn a_position_with_sizes_of_zero_is_a_pad() {
    assert_eq!(sheet().replace("clock,,,", "clock,0,0,0").circuit(), sheet().circuit());
}

#[test]
fn the_table_of_nets_is_found_under_its_usual_names() {
    for name in ["sheet-Nets.csv", "sheet - nets.csv", "sheet_nets.CSV"] {
        let mut files = sheet();
        files.0[1].0 = name.to_owned();
        assert_eq!(files.circuit(), sheet().circuit(), "{name}");
    }
}

#[test]
fn what_may_be_meant_otherwise_is_read_with_a_warning() {
    let blocks = |old, new| sheet().edit("sheet.csv", old, new);
    let nets = |old, new| sheet().edit("sheet.nets.csv", old, new);
    for (files, warning) in [
        (blocks("0.5,2", ","), "sheet.csv:3: soft block `cache` has no `min_aspect`"),
        (nets("clock cpu cache", "clock\nclk,,cpu cache"), "make one net, `clk`"),
        (nets("clock cpu cache", "clock cpu cache\nTotal,3.5,"), "the row `Total` has no pins"),
    ] {
        assert_eq!(files.warned(&[warning]), sheet().circuit(), "{warning}");
    }
    Files::new(&[("a.csv", "name,w,h,kind\np,9,9,pad\n")]).refused("a.csv:2", "a pad is a point");
}

#[test]
fn an_area_may_be_rounded_to_the_digits_that_the_sheet_shows() {
    let table = |row: &str| Files::new(&[("a.csv", &format!("name;width;height;area\n{row}\n"))]);
    assert_eq!(table("a;0,104;0,226;0,024").circuit().blocks[0].shape, Shape::Hard([0.104, 0.226]));
    assert_eq!(table("a;0,09;0,09;0,01").circuit().blocks[0].shape, Shape::Hard([0.09; 2]));
    for wrong in ["a;0,104;0,226;0,026", "a;2;3;7"] {
        table(wrong).refused("a.csv:2", "width times height");
    }
}
