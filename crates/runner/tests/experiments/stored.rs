//! A results folder stands alone, and stays readable.

use std::fs;

use crate::Lab;

#[test]
fn any_row_replays_from_the_folder_alone() {
    let lab = Lab::new(
        "matrix = { benchmarks = ['three.toml', 'synthetic-7'], representations = 'lcg' }
        conventions = { soft = ['1/3', 3], pads = 'scaled', whitespace = 60, outline-aspect = 2 }
        annealer.end-temperature = 3
        budget.moves = 300",
    );
    lab.expect(0, "run study.toml --out out");
    ["study.toml", "three.toml"].iter().for_each(|it| fs::remove_file(lab.path(it)).unwrap());
    let rows = lab.rows("out");
    lab.expect(0, "replay out 1");
    lab.expect(0, &format!("replay out {} --out again.pl", rows[1]["cell"]));
    let placement = format!("out/{}", rows[1]["placement"]);
    assert_eq!(lab.read("again.pl"), lab.read(&placement));
    lab.edit(&placement, "DIMS", " DIMS");
    lab.expect(1, "replay out 2").logs("differs");
    lab.expect(2, "replay out 3").logs("1 to 2");
}

/// These files are format 1 as first written. Never renew them: every later floorlab must read them.
const FORMAT_1: [(&str, &str); 6] = [
    (
        "manifest.json",
        r#"{"format":1,"name":"old","description":null,"version":"0.1.0","commit":null,"build":"b",
        "cpu":"any","platform":"linux x86_64","jobs":1,"started":0,"budget_factor":1.0,"cells":2,
        "experiment":""}"#,
    ),
    (
        "matrix.jsonl",
        r#"{"cell":"c1","build":"b","reused":false,"benchmark":"all","variant":"lcg","seed":1}
        {"cell":"c2","build":"b","reused":true,"benchmark":"all","variant":"tool","seed":1}"#,
    ),
    (
        "circuits/h.json",
        r#"{"format":1,"blocks":[{"name":"a","shape":{"hard":[2.0,2.0]},"turnable":true},
        {"name":"b","shape":{"soft":{"area":4.0,"aspect":[0.5,2.0]}},"turnable":true},
        {"name":"c","shape":{"implementations":[[2.0,2.0],[1.0,4.0]]},"turnable":false},
        {"name":"d","shape":{"rectilinear":[[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]},"turnable":true}],
        "pads":[{"name":"p","position":[0.0,0.0]}],
        "nets":[{"name":null,"weight":1.0,"pins":[{"block":0,"offset":[0.0,0.0]},{"pad":0}]}],
        "outline":null}"#,
    ),
    (
        "records/b/c1.json",
        r#"{"format":1,"cell":"c1","build":"b","benchmark":"all","variant":"lcg","circuit_hash":"h",
        "blocks":4,"setup":{"representation":"lcg","sizer":"none","objective":"area",
        "weights":[1.0,1.0],"conventions":{"pads":"fixed","pins":"offsets","soft":null,
        "whitespace":null,"outline_aspect":null,"outline":null,"max_aspect":null,"rotation":true},
        "budget":{"moves":9,"seconds":null,"matched":null,"timeout":null},
        "annealer":{"start-temperature":"1"},"program":null},"seed":1,"status":"ok","reason":null,
        "metrics":{"width":8.0,"height":2.0,"area":16.0,"block_area":15.0,"deadspace_pct":6.25,
        "whitespace_pct":6.666666666666667,"hpwl":2.0},"cost":16.0,"moves":9,"cpu_s":0.5,
        "sizing_s":null,"peak_memory_bytes":null,"counters":{"edges":7.0},
        "trace":[[1,0.1,20.0],[9,0.5,16.0]],"placement":"placements/p.pl","log":null}"#,
    ),
    (
        "records/b/c2.failed.json",
        r#"{"format":1,"cell":"c2","build":"b","benchmark":"all","variant":"tool","circuit_hash":"h",
        "blocks":4,"setup":{"representation":"tool","sizer":"none","objective":"area",
        "weights":[1.0,1.0],"conventions":{"pads":"fixed","pins":"offsets","soft":null,
        "whitespace":null,"outline_aspect":null,"outline":null,"max_aspect":null,"rotation":true},
        "budget":{"moves":null,"seconds":0.5,"matched":"lcg","timeout":1.0},"annealer":{},
        "program":{"executable":"/bin/tool","arguments":["{time}"],"input":"toml",
        "placement":"placed.pl","tolerance":1e-6,"trust_dims":false}},"seed":1,"status":"timeout",
        "reason":"late","metrics":null,"cost":null,"moves":null,"cpu_s":1.0,"sizing_s":null,
        "peak_memory_bytes":4096,"counters":{},"trace":[],"placement":null,"log":"logs/l.log"}"#,
    ),
    ("placements/p.pl", "a 0 0\nb 2 0 DIMS = (2, 2) : N\nc 4 0 DIMS = (2, 2) : N\nd 6 0\n"),
];

#[test]
fn format_1_stays_readable_and_a_later_format_is_refused() {
    let lab = Lab::new("");
    FORMAT_1.iter().for_each(|(name, text)| lab.write(&format!("old/{name}"), text));
    lab.expect(1, "merge old --out new").logs("0 cells are missing and 1 failed");
    let expected = ["ok 6.25 7 false", "timeout   true"];
    assert_eq!(lab.columns("new", "status deadspace_pct edges reused"), expected);
    lab.expect(0, "report new");
    lab.edit("old/manifest.json", "\"format\":1", "\"format\":99");
    lab.expect(2, "merge old").logs("it has format 99");
}
