//! Reading time and memory against the size of the circuit, and the cost of refusing input that
//! is past a limit. Each measurement is a process of its own, capped at 1 GB. Needs Linux.

use std::fmt::Write as _;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use floorlab_engine::circuit::{Circuit, Net, Pin};
use floorlab_engine::design::Design;
use floorlab_engine::format::{self, bookshelf, limits, toml};
use floorlab_engine::generate;
use floorlab_engine::random::Rng;

/// The name and text of each file of a circuit; the first is the one that is named.
type Files = Vec<(String, String)>;
type Writer = fn(&Circuit) -> Files;

/// The blocks and nets of ibm04, whose nets have five pins on average.
const IBM04: [usize; 2] = [1584, 12456];
const ARIANE_CELLS: usize = 83_000;
const REPEATS: usize = 3;

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let Some(("--read", paths)) = arguments.split_first().map(|(first, rest)| (&**first, rest)) {
        return read(paths);
    }
    let writers: [(&str, Writer); 4] = [
        ("bookshelf", as_bookshelf),
        ("yal", as_yal),
        ("csv", as_csv),
        ("toml", |circuit| one("c.toml", toml::write(circuit))),
    ];
    println!("format     x ibm04       ms     MB   time and memory per size, against 1 x");
    for (name, write) in writers {
        let mut unit = None;
        for scale in [1, 2, 5, 10] {
            let cost = measure(&write(&circuit(scale)));
            assert_eq!(cost.outcome, format!("{} pins", 5 * scale * IBM04[1]));
            cost.print(name, scale, &mut unit);
        }
    }
    println!("\nformat  x ariane133      ms     MB   with clustering");
    let mut unit = None;
    for scale in [1, 3, 10] {
        let cost = measure(&design(scale * ARIANE_CELLS));
        assert_eq!(cost.outcome, format!("{} cells", scale * ARIANE_CELLS));
        cost.print("lef-def", scale, &mut unit);
    }
    println!("\n      ms     MB   refusal");
    for files in past_limits() {
        let Cost { seconds, megabytes, outcome } = measure(&files());
        assert!(outcome.contains("limit is") || outcome.contains("recurs"), "{outcome}");
        println!("{:8.1} {megabytes:6.1}   {outcome}", 1e3 * seconds);
    }
}

fn circuit(scale: usize) -> Circuit {
    let [blocks, nets] = IBM04.map(|count| count * scale);
    let mut rng = Rng::new(1);
    let net = |_| {
        let pins = (0..5).map(|_| Pin::centre(rng.below(blocks))).collect();
        Net::new(1.0, pins)
    };
    let mut circuit = Circuit::new(generate::synthetic(blocks, 1).blocks);
    circuit.nets = (0..nets).map(net).collect();
    circuit
}

fn one(name: &str, text: String) -> Files {
    vec![(name.to_owned(), text)]
}

/// Each pin's net and block.
fn pins(circuit: &Circuit) -> impl Iterator<Item = (usize, usize)> {
    circuit.nets.iter().enumerate().flat_map(|(index, net)| {
        net.pins.iter().filter_map(move |pin| match *pin {
            Pin::Block { block, .. } => Some((index, block)),
            Pin::Pad(_) => None,
        })
    })
}

fn as_bookshelf(circuit: &Circuit) -> Files {
    let files = bookshelf::write(circuit).files.into_iter();
    files.map(|(extension, text)| (format!("c.{extension}"), text)).collect()
}

fn as_csv(circuit: &Circuit) -> Files {
    let (mut blocks, mut nets) = ("name,width,height\n".to_owned(), "net,block\n".to_owned());
    for block in &circuit.blocks {
        let [width, height] = block.shape.extreme_sizes()[0];
        writeln!(blocks, "{},{width},{height}", block.name).unwrap();
    }
    pins(circuit).for_each(|(net, block)| writeln!(nets, "n{net},b{block}").unwrap());
    [one("c.csv", blocks), one("c.nets.csv", nets)].concat()
}

fn as_yal(circuit: &Circuit) -> Files {
    let mut signals = vec![Vec::new(); circuit.blocks.len()];
    pins(circuit).for_each(|(net, block)| signals[block].push(format!("n{net}")));
    let (mut text, mut network) = (String::new(), String::new());
    for (block, signals) in circuit.blocks.iter().zip(signals) {
        let (name, [x, y]) = (&block.name, block.shape.extreme_sizes()[0]);
        let terminals = "p B 0 0;\n".repeat(signals.len());
        writeln!(text, "MODULE {name}; DIMENSIONS 0 0 {x} 0 {x} {y} 0 {y};").unwrap();
        writeln!(text, "IOLIST;\n{terminals}ENDIOLIST; ENDMODULE;").unwrap();
        writeln!(network, "u_{name} {name} {};", signals.join(" ")).unwrap();
    }
    one(
        "c.yal",
        format!("{text}MODULE top; TYPE PARENT; NETWORK;\n{network}ENDNETWORK; ENDMODULE;"),
    )
}

/// A design with long names, a macro for every 625 cells, and a net of four pins for every cell.
/// Most nets stay among neighbours, as real ones do.
fn design(cells: usize) -> Files {
    let name = |cell: usize| format!("top/core_{}/unit_{}/gate_{cell}", cell / 5000, cell / 200);
    let (macros, side, mut rng) = (cells / 625, 4000 * cells.isqrt(), Rng::new(1));
    let mut def = format!("UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( {side} {side} ) ;\n");
    writeln!(def, "COMPONENTS {} ;", cells + macros).unwrap();
    (0..cells).for_each(|cell| writeln!(def, "- {} nand ;", name(cell)).unwrap());
    (0..macros).for_each(|index| writeln!(def, "- ram{index} ram ;").unwrap());
    writeln!(def, "END COMPONENTS\nNETS {cells} ;").unwrap();
    for cell in 0..cells {
        let mut near = |reach: usize| name((cell + 1 + rng.below(reach)) % cells);
        let [a, b, c] = [near(10), near(100), near(2000)];
        let ram = if cell % 10 == 0 {
            format!("( ram{} Q )", cell / 625 % macros)
        } else {
            String::new()
        };
        writeln!(def, "- n{cell} ( {} Y ) ( {a} A ) ( {b} B ) ( {c} B ) {ram} ;", name(cell))
            .unwrap();
    }
    let lef = include_str!("../tests/formats/samples/soc.lef").to_owned();
    [one("c.def", def + "END NETS\nEND DESIGN\n"), one("c.lef", lef)].concat()
}

fn past_limits() -> [fn() -> Files; 8] {
    fn with_nets(nets: String) -> Files {
        [one("c.blocks", "a 1 1".to_owned()), one("c.nets", nets)].concat()
    }
    [
        || one("c.blocks", "#".repeat(limits::FILE_BYTES + 1)),
        || one("c.blocks", "NumHardRectilinearBlocks : 4000000000".to_owned()),
        || one("c.blocks", (0..=limits::BLOCKS).map(|block| format!("b{block} 1 1\n")).collect()),
        || with_nets("NetDegree : 1\na\n".repeat(limits::NETS + 1)),
        || with_nets(format!("NetDegree : 2\n{}", "a\n".repeat(limits::PINS + 1))),
        || one("c.yal", format!("MODULE a; NETWORK; u a {};", "n ".repeat(limits::PINS + 1))),
        || one("c.toml", format!("outline = [{}]", "1,".repeat(limits::TOML_VALUES))),
        || one("c.toml", format!("outline = {}", "[".repeat(limits::TOML_VALUES / 2))),
    ]
}

struct Cost {
    seconds: f64,
    megabytes: f64,
    outcome: String,
}

impl Cost {
    /// Prints a row. The first of a format sets the `unit` of time and memory.
    fn print(&self, name: &str, scale: usize, unit: &mut Option<[f64; 2]>) {
        let Self { seconds, megabytes, .. } = self;
        let [time, memory] = [seconds, megabytes].map(|cost| cost / scale as f64);
        let [unit_time, unit_memory] = *unit.get_or_insert([time, memory]);
        let (time, memory, ms) = (time / unit_time, memory / unit_memory, 1e3 * seconds);
        println!("{name:10} {scale:7} {ms:8.1} {megabytes:6.1}   {time:.2}  {memory:.2}");
    }
}

/// The fastest of a few readings.
fn measure(files: &Files) -> Cost {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    let once = |_| {
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -v 976562 && exec \"$0\" --read \"$@\""]);
        command.arg(env::current_exe().unwrap()).args(files.iter().map(|(name, _)| name));
        let output = command.current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let report = String::from_utf8(output.stdout).unwrap();
        let fields: Vec<&str> = report.trim_end().splitn(3, ' ').collect();
        let [seconds, megabytes] = [0, 1].map(|index| fields[index].parse().unwrap());
        Cost { seconds, megabytes, outcome: fields[2].to_owned() }
    };
    let best = (0..REPEATS).map(once).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap();
    files.iter().for_each(|(name, _)| fs::remove_file(folder.join(name)).unwrap());
    best
}

struct WorkingFolder;

impl format::Folder for WorkingFolder {
    fn open(&self, name: &str) -> std::io::Result<Option<Vec<u8>>> {
        Ok(fs::read(name).ok())
    }
}

/// The measured process: prints its seconds, the growth of its peak memory, and what it read.
fn read(names: &[String]) {
    let (before, start) = (peak_megabytes(), Instant::now());
    let file = |name: &String| (name.clone(), fs::read(name).unwrap());
    let outcome = match names[0].ends_with(".def") {
        true => Design::read(file(&names[0]), [file(&names[1])], &Default::default())
            .map(|design| format!("{} cells", design.summary().cells)),
        false => format::read(&names[0], &WorkingFolder)
            .map(|it| format!("{} pins", it.circuit.pin_count())),
    };
    let (seconds, outcome) =
        (start.elapsed().as_secs_f64(), outcome.unwrap_or_else(|it| it.to_string()));
    println!("{seconds} {} {outcome}", peak_megabytes() - before);
}

fn peak_megabytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next());
    peak.unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}
