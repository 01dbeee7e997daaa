//! What the harness itself costs: time and memory for many tiny cells, and the use of two cores.
//! It runs the real program, as a user would: `cargo bench -p floorlab --bench harness`.

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

struct Measurement {
    seconds: f64,
    /// The sum of the rows' `cpu_s`; whatever else was spent is the harness's.
    solving_seconds: f64,
    peak_megabytes: f64,
}

fn measure(experiment: &str, jobs: usize) -> Result<Measurement, Box<dyn Error>> {
    // On the disk that the build is on: the system's temporary folder may be in memory.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    std::fs::write(folder.path().join("bench.toml"), experiment)?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_floorlab"));
    command.args(["run", "bench.toml", "--quiet", "--out", ".", "--jobs", &jobs.to_string()]);
    let started = Instant::now();
    let usage = command.current_dir(&folder).stdout(Stdio::null()).spawn()?.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    if !usage.status.success() {
        return Err(format!("floorlab ended with {}", usage.status).into());
    }
    let mut table = csv::Reader::from_path(folder.path().join("runs.csv"))?;
    let column = table.headers()?.iter().position(|name| name == "cpu_s").ok_or("no cpu_s")?;
    let mut solving_seconds = 0.0;
    for row in table.records() {
        solving_seconds += row?[column].parse::<f64>()?;
    }
    Ok(Measurement { seconds, solving_seconds, peak_megabytes: usage.rusage.maxrss as f64 / 1e6 })
}

fn tiny_cells(cells: usize) -> Result<f64, Box<dyn Error>> {
    let experiment = format!(
        "[matrix]\nbenchmarks = ['synthetic-5', 'synthetic-6']\n\
         representations = ['lcg', 'sequence-pair']\nseeds = '1..{}'\n[budget]\nmoves = 10",
        cells / 4
    );
    let Measurement { seconds, solving_seconds, peak_megabytes } = measure(&experiment, 1)?;
    let [whole, overhead] = [seconds, seconds - solving_seconds].map(|s| 1e3 * s / cells as f64);
    println!(
        "{cells:>7} cells: {whole:.3} ms each, of which {overhead:.3} ms is the harness; \
         peak memory {peak_megabytes:.1} MB"
    );
    Ok(peak_megabytes)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (few, many) = (tiny_cells(10_000)?, tiny_cells(100_000)?);
    println!("ten times the cells take {:.2} times the memory", many / few);

    // The longest runs come last in the file, and are some fifty times the shortest.
    let uneven = "[matrix]\nbenchmarks = ['synthetic-10', 'synthetic-50', 'synthetic-200']\n\
        representations = ['b-star-tree', 'sequence-pair', 'lcg']\nseeds = '1..3'\n\
        [budget]\nmoves-per-block = 1000";
    let (one, two) = (measure(uneven, 1)?.seconds, measure(uneven, 2)?.seconds);
    println!("uneven matrix: {one:.2} s with one job, {two:.2} s with two: {:.2} times", one / two);
    Ok(())
}
