//! Workbooks, which the tests write as the XML that spreadsheets save.

use std::io::{Cursor, Write};

use floorlab_engine::circuit::Circuit;
use floorlab_engine::format::{self, Format, Options};

use crate::Files;

const BLOCKS: &str = "name,width,height\ncpu,1.125,310\ngpu,380,470\n7,130,110\n";
const NETS: &str = "net,weight,pins\nbus,2.5,cpu gpu\nclk,1,gpu,7\n";

fn zip(files: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet is a title, which hides it if it ends in `~`, and rows like those of CSV. A cell may
/// be `'text`, an `#error`, a `@date`, `=result` for a formula, or `^` if merged with the one above.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut files, mut tabs, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (title, text)) in (1..).zip(sheets) {
        let (mut rows, mut merged) = (String::new(), String::new());
        for (row, line) in (1..).zip(text.lines()) {
            rows += &format!("<row r='{row}'>");
            for (column, cell) in ('A'..).zip(line.split(',')).filter(|(_, it)| !it.is_empty()) {
                let (kind, body) = match cell.split_at_checked(1).unwrap_or(("", cell)) {
                    ("^", _) => {
                        merged += &format!("<mergeCell ref='{column}{}:{column}{row}'/>", row - 1);
                        continue;
                    }
                    ("=", result) => ("n", format!("<f>A1</f><v>{result}</v>")),
                    // The style of that number shows per cent.
                    ("%", share) => ("n' s='1", format!("<v>{share}</v>")),
                    ("#", _) => ("e", format!("<v>{cell}</v>")),
                    ("@", date) => ("d", format!("<v>{date}</v>")),
                    _ if cell.parse::<f64>().is_ok() => ("n", format!("<v>{cell}</v>")),
                    _ => {
                        ("inlineStr", format!("<is><t>{}</t></is>", cell.trim_start_matches('\'')))
                    }
                };
                rows += &format!("<c r='{column}{row}' t='{kind}'>{body}</c>");
            }
            rows += "</row>";
        }
        let body = format!("<sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells>");
        files.push((format!("xl/worksheets/{id}.xml"), format!("<worksheet>{body}</worksheet>")));
        let state = if title.ends_with('~') { "hidden" } else { "visible" };
        tabs += &format!("<sheet name='{title}' sheetId='{id}' state='{state}' r:id='r{id}'/>");
        links += &format!(
            "<Relationship Id='r{id}' Type='{SCHEMA}/worksheet' Target='worksheets/{id}.xml'/>"
        );
    }
    let root =
        format!("<Relationship Id='r' Type='{SCHEMA}/officeDocument' Target='xl/workbook.xml'/>");
    files.extend([
        (
            "xl/styles.xml".into(),
            "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='9'/></cellXfs></styleSheet>"
                .into(),
        ),
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!("<workbook xmlns:r='{SCHEMA}'><sheets>{tabs}</sheets></workbook>"),
        ),
    ]);
    zip(&files)
}

fn ods(sheets: &[(&str, &str)]) -> Vec<u8> {
    let element = |name: &str, attributes: &str, body: &str| {
        format!("<table:{name} {attributes}>{body}</table:{name}>")
    };
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => {
            element("table-cell", &format!("office:value-type='float' office:value='{text}'"), "")
        }
        Err(_) => {
            element("table-cell", "office:value-type='string'", &format!("<text:p>{text}</text:p>"))
        }
    };
    let row = |line: &str| element("table-row", "", &line.split(',').map(cell).collect::<String>());
    let sheet = |(title, text): &(&str, &str)| {
        element(
            "table",
            &format!("table:name='{title}'"),
            &text.lines().map(row).collect::<String>(),
        )
    };
    let tables: String = sheets.iter().map(sheet).collect();
    zip(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        (
            "content.xml".into(),
            format!("<office:document-content>{tables}</office:document-content>"),
        ),
    ])
}

fn read(bytes: Vec<u8>, sheets: &[&str]) -> Result<Circuit, String> {
    let sheets = sheets.iter().map(|&title| title.to_owned()).collect();
    let reading =
        format::read_with("c.xlsx", &vec![("c.xlsx", bytes)], &with!(Options::default(), sheets));
    assert!(reading.as_ref().map_or(true, |reading| reading.format == Format::Workbook));
    reading.map(|reading| reading.circuit).map_err(|error| error.to_string())
}

fn expected() -> Result<Circuit, String> {
    Ok(Files::new(&[("c.csv", &BLOCKS.replace("1.125", "1.1250")), ("c.nets.csv", NETS)]).circuit())
}

#[track_caller]
fn assert_refused(sheets: &[(&str, &str)], message: &str) {
    let error = read(xlsx(sheets), &[]).unwrap_err();
    assert!(error.starts_with(message), "{error}");
}

#[test]
fn blocks_and_nets_are_found_among_the_sheets() {
    let sheets = [("Read me", "Our chip"), ("Empty", ""), ("Wires", NETS), ("Macros", BLOCKS)];
    assert_eq!(read(xlsx(&sheets), &[]), expected());
    assert_eq!(read(ods(&sheets), &[]), expected());
    let apart = vec![("c.ods", ods(&[("A", BLOCKS)])), ("c-wires.xlsx", xlsx(&[("B", NETS)]))];
    assert_eq!(Ok(format::read("c.ods", &apart).unwrap().circuit), expected());
    let pads = xlsx(&[
        ("Blocks", BLOCKS),
        ("IO", "pad,x,y\nclk,0,5\n"),
        ("Result", "name,x,y\ncpu,0,0\n"),
    ]);
    assert_eq!(read(pads, &[]).unwrap().pads.len(), 1);
}

#[test]
fn formulas_titles_merged_cells_and_numbers_as_text_change_nothing() {
    for blocks in [
        BLOCKS.replace("380", "=380"),
        BLOCKS.replace("380", "'380").replace("7,", "'7,"),
        format!("Our chip\n\n{BLOCKS}Total,=511.125,=890\n"),
        BLOCKS.replace("name,width", "name,Size\n^,width"),
        BLOCKS.replace("\n", ",,,checked\n,").replace("name", "\n,name"),
        BLOCKS
            .replace("height", "height,due")
            .replace("470", "470,@2025-03-01")
            .replace("110", "110,#N/A"),
    ] {
        assert_eq!(read(xlsx(&[("A", &blocks), ("B", NETS)]), &[]), expected(), "{blocks}");
    }
    let merged = "net,weight,block\nbus,2.5,cpu\n^,^,gpu\nclk,1,gpu\n^,^,7\n";
    assert_eq!(read(xlsx(&[("A", BLOCKS), ("B", merged)]), &[]), expected());
}

#[test]
fn a_cell_that_lost_its_value_is_refused() {
    for (old, new, cause) in [
        ("380", "#DIV/0!", "B3: it holds the error #DIV/0!"),
        ("380", "@2025-05-01", "B3: it holds a date"),
        ("gpu", "@2025-03-01", "A3: it holds a date"),
        ("380", "%0.05", "B3: the width is in per cent"),
        ("380", "=", "B3: its formula has no saved result"),
        ("380,470", "=0,=0", "B3: its formula has no saved result"),
        ("380", "'1.200", "B3: the width `1.200` is ambiguous"),
    ] {
        let blocks = BLOCKS.replace(old, new).replace("1.125", "420");
        assert_refused(&[("A", &blocks)], &format!("c.xlsx[A]:3: cell {cause}"));
    }
    assert_refused(&[("A", BLOCKS), ("B", &NETS.replace("2.5", "=0"))], "c.xlsx[B]:2: cell B2");
    let blocks = "name,area\ncpu,5\n\ngpu,=\nrom,=\n";
    assert_refused(&[("A", blocks)], "c.xlsx[A]:4: cell B4: its formula");
}

#[test]
fn the_user_chooses_between_sheets_that_could_each_be_meant() {
    let old = "name,width,height\ndsp,1,1\n";
    assert_eq!(read(xlsx(&[("Old~", old), ("New", BLOCKS), ("N", NETS)]), &[]), expected());
    let both = [("Old", old), ("New", BLOCKS), ("N", NETS)];
    assert_refused(&both, "c.xlsx: several sheets hold blocks: `Old`, `New`; name each");
    assert_eq!(read(xlsx(&both), &["New"]), expected());
    assert_eq!(read(xlsx(&both), &["Old", "New"]).unwrap().blocks.len(), 4);
    assert!(read(xlsx(&both), &["New", "Nwe"]).unwrap_err().contains("no sheet `Nwe`"));
    let hidden = [("A", BLOCKS), ("B~", NETS)];
    assert_refused(&hidden, "c.xlsx: only hidden sheets hold nets");
    assert_eq!(read(xlsx(&hidden), &["B~"]), expected());
    assert_refused(
        &[("A", BLOCKS), ("B", "Netz,Enden\na,cpu gpu\n")],
        "c.xlsx[B]: this sheet seems",
    );
    assert_refused(&[("A", BLOCKS), ("Nets", "net,weight\na,2\n")], "c.xlsx[Nets]: this sheet");
    assert_refused(&[("A", "")], "c.xlsx: a table of blocks needs a header");
}

#[test]
fn a_sheet_that_was_exported_without_its_nets_is_refused() {
    let files = vec![
        ("c.csv", BLOCKS.replace("1.125", "4").into()),
        ("c.xlsx", xlsx(&[("A", BLOCKS), ("B", NETS)])),
    ];
    assert!(
        format::read("c.csv", &files).unwrap_err().cause.starts_with("c.xlsx may hold the nets")
    );
}

#[test]
fn a_damaged_workbook_is_refused_or_read_whole() {
    for bytes in [xlsx(&[("A", BLOCKS), ("B", NETS)]), ods(&[("A", BLOCKS), ("B", NETS)])] {
        for index in 4..bytes.len() {
            assert!(read(bytes[..index].to_vec(), &[]).is_err(), "cut at {index}");
        }
    }
}

#[test]
fn constraints_may_have_sheets_of_their_own() {
    let keep_outs = ("Keep-outs", "name,x,y,width,height\nsensor,0,0,5,5\n");
    let rules = ("Rules", "block,edge,halo,fixed,x,y\ncpu,top,4\n7,,,yes,10,20\n");
    let circuit = read(xlsx(&[keep_outs, ("A", BLOCKS), rules]), &[]).unwrap();
    let said: Vec<_> = circuit.constraints.iter().map(|it| it.describe(&circuit)).collect();
    let expected = "`cpu` on the top edge; the halo of `cpu`; `7` pre-placed at (10, 20); \
                    the keep-out from (0, 0) to (5, 5)";
    assert_eq!(said.join("; "), expected);
    let unread = xlsx(&[("A", BLOCKS), ("Constraints", "who,what\ncpu,near the top\n")]);
    assert!(read(unread, &[]).unwrap_err().contains("seems to hold constraints"));
}

#[test]
fn a_sheet_that_is_not_read_is_refused_if_it_would_change_the_result() {
    for (sheet, cause) in [
        (("Edges", "block,side\ncpu,top\n"), "constraints"),
        (("Sheet3", "block,margin\ncpu,5\n"), "constraints"),
        (("Groups", "name,blocks\ng1,cpu gpu\n"), "constraints"),
        (("No-go areas", "x,y,width,height\n0,0,20,20\n"), "constraints"),
        (("Keep-outs", "name,x1,y1,x2,y2\nk,0,0,20,20\n"), "`x2` repeats `x1`"),
        (("Die", "Die width,200\nDie height,150\n"), "the outline"),
        (("Clock", "Signal,Endpoints\nclk,cpu gpu\n"), "connect the blocks"),
    ] {
        let refusal = read(xlsx(&[("A", BLOCKS), ("B", NETS), sheet]), &[]).unwrap_err();
        assert!(refusal.contains(sheet.0) && refusal.contains(cause), "{refusal}");
    }
    for (title, text) in [
        ("Power", "Block,Corner,Margin,mW\ncpu,ss,5,12\ngpu,ff,5,30\n"),
        ("Fixed bugs", "Date,Change,Block\nMay,Fixed typo,cpu\n"),
        ("Memory regions", "Block,Base\ncpu,0\n"),
        ("Contacts", "Owner,Looks after\nAnn,cpu gpu\n"),
    ] {
        let nets = NETS.replace("2.5", "%2.5");
        let book = xlsx(&[("A", BLOCKS), ("B", &nets), (title, text)]);
        let reading = format::read("c.xlsx", &vec![("c.xlsx", book)]).unwrap();
        assert_eq!(Ok(reading.circuit), expected());
        assert_eq!(
            reading.warnings[0].to_string(),
            format!("c.xlsx[{title}]: this sheet is not used")
        );
    }
    let placed = ("Last placement", "name,x,y,rotation\ncpu,0,0,0\n");
    assert_eq!(read(xlsx(&[("A", BLOCKS), ("B", NETS), placed]), &[]), expected());
}
