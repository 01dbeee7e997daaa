//! Running an outside program on one cell.
//!
//! The program gets a temporary folder with the circuit's files, and leaves its placement there.
//! The result is scored by the check; no figure that the program prints is believed.

mod log;
mod process;

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use floorlab_engine::check::{Verdict, check, pad_positions};
use floorlab_engine::circuit::{Floorplan, Instance, PadRule, Readable};
use floorlab_engine::format::{bookshelf, toml};

use self::log::Log;
use super::cell::Setback;
use crate::experiment::INPUT;
use crate::placement::load_placement;
use crate::store::{Program, Record, Status, Store};
use crate::system::error::{Error, Result};
use crate::system::files;

/// Without a `timeout`, a program may take twice its budget and this many seconds.
const SPARE_SECONDS: f64 = 3600.0;

/// Runs `program` in a folder of its own, and notes in `record` what it used.
pub(super) fn run(
    program: &Program,
    record: &mut Record,
    instance: &Instance,
    logs: &Path,
) -> std::result::Result<(Floorplan, Verdict), Setback> {
    let failed = |cause: io::Error| Setback(Status::Failed, format!("cannot run it: {cause}"));
    let folder = tempfile::Builder::new().prefix("floorlab-").tempdir().map_err(failed)?;
    let as_given = write_input(program, instance, folder.path())?;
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
    let floorplan = load_placement(&placement, &as_given, program.trust_dims).map_err(|cause| {
        let status =
            if matches!(cause, Error::Failure(_)) { Status::Illegal } else { Status::Failed };
        Setback(status, cause.to_string().replace(&format!("{}/", folder.path().display()), ""))
    })?;
    let verdict = check(instance, &floorplan, program.tolerance);
    Ok((floorplan, verdict))
}

/// Writes the circuit under its conventions, and returns it with the names that the program sees.
fn write_input(program: &Program, instance: &Instance, folder: &Path) -> Result<Instance> {
    let mut circuit = instance.circuit().clone();
    // Only with an outline is it known beforehand where scaled pads go.
    if let (PadRule::Scaled, Some(outline)) = (instance.conventions().pads, instance.outline()) {
        let positions = pad_positions(instance, outline);
        circuit.pads.iter_mut().zip(positions).for_each(|(pad, scaled)| pad.position = scaled);
    }
    let written = match program.input.as_str() {
        "toml" => vec![("toml", toml::write(&circuit))],
        _ => {
            let written = bookshelf::write(&circuit).files;
            let names = bookshelf::names(&circuit);
            let blocks = circuit.blocks.iter_mut().map(|block| &mut block.name);
            let own = blocks.chain(circuit.pads.iter_mut().map(|pad| &mut pad.name));
            own.zip(names).for_each(|(own, new)| *own = new);
            written
        }
    };
    for (extension, text) in &written {
        files::write(&folder.join(format!("{INPUT}.{extension}")), text)?;
    }
    Instance::new(circuit, *instance.conventions()).map_err(Error::input)
}

fn command(program: &Program, record: &Record, folder: &Path) -> Command {
    let seconds = record.setup.budget.seconds.unwrap_or(0.0).to_string();
    let fill =
        |it: &String| it.replace("{seed}", &record.seed.to_string()).replace("{time}", &seconds);
    let mut command = Command::new(&program.executable);
    command.args(program.arguments.iter().map(fill)).current_dir(folder);
    command
}
