//! Running an outside program on one cell.
//!
//! The program gets a temporary folder with the circuit's files, and leaves its placement there.
//! The result is scored by the check, whatever figures the program prints.

mod design;
mod input;
mod log;
mod process;
mod progress;

use std::path::Path;
use std::process::Command;
use std::sync::Once;
use std::{fs, io};

use floorlab_engine::check::{Verdict, check};
use floorlab_engine::circuit::{Floorplan, Instance, Readable};
use floorlab_engine::cost::Problem;
use floorlab_engine::design::Design;

use self::log::Log;
use super::setback::Setback;
use super::trace::Trace;
use crate::experiment::{OWN_SECONDS, PROGRESS, lef_name};
use crate::placement::{load_placement, trusting};
use crate::store::{Program, Record, Status, Store};
use crate::system::error::Error;

/// Without a `timeout`, a program may take twice its budget and this many seconds.
const SPARE_SECONDS: f64 = 3600.0;

/// What a program was given, and so what its placement is read against.
enum Given {
    Circuit(Box<Instance>),
    Design(Box<Design>),
}

/// Runs `program` in a folder of its own, and notes in `record` what it used.
pub(super) fn run(
    program: &Program,
    record: &mut Record,
    problem: &Problem,
    logs: &Path,
    trace: &mut Trace,
) -> Result<(Floorplan, Verdict), Setback> {
    if let Some(cause) = &program.refusal {
        return Err(Setback(Status::Failed, format!("refused: {cause}")));
    }
    let instance = problem.instance();
    let failed = |cause: io::Error| Setback(Status::Failed, format!("cannot run it: {cause}"));
    let folder = tempfile::Builder::new().prefix("floorlab-").tempdir().map_err(failed)?;
    let given = match &program.design {
        Some(files) => {
            Given::Design(design::write(files, &record.circuit_hash, folder.path())?.into())
        }
        None => Given::Circuit(input::write(program, instance, folder.path())?.into()),
    };
    let placement = folder.path().join(&program.placement);
    // A program may write over the input's .pl, which must not pass for its result otherwise.
    let before = fs::read(&placement).ok();
    let command = command(program, record, folder.path());
    let log = logs.join(record.log.insert(Store::log_name(record)));
    let mut log = Log::create(&log, &format!("{command:?}")).map_err(failed)?;
    let budget = &record.setup.budget;
    let limit = budget.timeout.unwrap_or(SPARE_SECONDS + 2.0 * budget.seconds.unwrap_or(0.0));
    let (usage, in_time) = process::run(command, limit, &mut log).map_err(failed)?;
    let last_line = log.close();
    record.cpu_s = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    // The time of a Python function leaves out the interpreter's start.
    if program.arguments.iter().any(|it| it == OWN_SECONDS) {
        let stated = fs::read_to_string(folder.path().join(OWN_SECONDS)).unwrap_or_default();
        record.cpu_s = record.cpu_s.min(stated.parse().unwrap_or(f64::INFINITY));
    }
    record.peak_memory_bytes = Some(usage.rusage.maxrss);
    if !in_time {
        return Err(Setback(Status::Timeout, format!("passed its limit of {} s", Readable(limit))));
    }
    if !usage.status.success() {
        let last = last_line.map(|line| format!("; it last said: {line}")).unwrap_or_default();
        return Err(Setback(Status::Failed, format!("ended with {}{last}", usage.status)));
    }
    if !placement.is_file()
        || before.is_some_and(|text| fs::read(&placement).is_ok_and(|now| now == text))
    {
        return Err(Setback(Status::Failed, format!("wrote no {}", program.placement)));
    }
    let (floorplan, verdict) = match &given {
        Given::Design(design) => design::read(design, instance, &placement)?,
        Given::Circuit(as_given) => read(program, [as_given, instance], folder.path())?,
    };
    let reports = folder.path().join(PROGRESS);
    if program.arguments.iter().any(|it| it.contains(PROGRESS))
        && reports.is_file()
        && verdict.is_legal()
    {
        let cost = problem.cost(&verdict.metrics);
        if let Err(cause) = progress::read(&reports, problem, cost, record, trace) {
            // A program that errs once will do so in every run.
            static WARNED: Once = Once::new();
            let name = &record.setup.representation;
            WARNED
                .call_once(|| tracing::warn!("`{name}` has a curve only up to {PROGRESS}{cause}"));
        }
    }
    Ok((floorplan, verdict))
}

/// The program's placement, which has the names of `as_given` and is scored on `instance`.
fn read(
    program: &Program,
    [as_given, instance]: [&Instance; 2],
    folder: &Path,
) -> Result<(Floorplan, Verdict), Setback> {
    let placement = folder.join(&program.placement);
    let floorplan = load_placement(&placement, as_given, false).map_err(|cause| {
        let status =
            if matches!(cause, Error::Failure(_)) { Status::Illegal } else { Status::Failed };
        Setback(status, cause.to_string().replace(&format!("{}/", folder.display()), ""))
    })?;
    let verdict =
        check(&trusting(program.trust_dims, instance, &floorplan)?, &floorplan, program.tolerance);
    Ok((floorplan, verdict))
}

/// The command line, with the placeholders that differ from run to run filled in.
fn command(program: &Program, record: &Record, folder: &Path) -> Command {
    let values = [
        ("{seed}", record.seed.to_string()),
        ("{c-seed}", c_seed(record.seed).to_string()),
        ("{time}", record.setup.budget.seconds.unwrap_or(0.0).to_string()),
    ];
    let fill = |argument: &String| {
        values.iter().fold(argument.clone(), |text, (name, value)| text.replace(name, value))
    };
    let mut command = Command::new(&program.executable);
    let lefs = program.design.as_ref().map_or(0, |design| design.settings.lef.len());
    for argument in program.arguments.iter().map(fill) {
        match argument.contains("{lef}") {
            true => command.args((0..lefs).map(|it| argument.replace("{lef}", &lef_name(it)))),
            false => command.arg(argument),
        };
    }
    command.current_dir(folder);
    command
}

/// A seed for C's `srand`, which takes 32 bits and treats 0 as 1. Seeds from 1 to 2^31 - 1 stay as
/// they are, and the others are scattered over the upper half of the range.
fn c_seed(seed: u64) -> u64 {
    const HALF: u64 = 1 << 31;
    // The factor is 2^64 over the golden ratio, which sends neighbouring seeds far apart.
    let scattered = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33;
    if (1..HALF).contains(&seed) { seed } else { HALF + scattered }
}
