//! Running an outside program on one cell. Only its placement is believed.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use floorlab_engine::check::{Verdict, check, pad_positions};
use floorlab_engine::circuit::{Floorplan, Instance, PadRule};
use floorlab_engine::format::bookshelf::names as bookshelf_names;
use floorlab_engine::format::{bookshelf, toml};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use wait4::{ResUse, Wait4};

use super::cell::Setback;
use crate::experiment::INPUT;
use crate::placement::load_placement;
use crate::store::{Program, Record, Status, Store};
use crate::system::error::{Error, Result};
use crate::system::{files, interrupt};

/// Without a `timeout`, a program may take twice its budget and this many seconds.
const GRACE_SECONDS: f64 = 3600.0;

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
    let log = logs.join(record.log.insert(Store::log_name(record)));
    let budget = record.setup.budget.clone();
    let child = start(program, record, folder.path(), &log).map_err(failed)?;
    let limit = budget.timeout.unwrap_or(GRACE_SECONDS + 2.0 * budget.seconds.unwrap_or(0.0));
    let (usage, in_time) = finish(child, limit).map_err(failed)?;
    record.cpu_s = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    record.peak_memory_bytes = Some(usage.rusage.maxrss);
    if !in_time {
        return Err(Setback(Status::Timeout, format!("passed its limit of {limit} s")));
    }
    if !usage.status.success() {
        let last = last_line(&log).unwrap_or_default();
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
            let names = bookshelf_names(&circuit);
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

fn start(program: &Program, record: &Record, folder: &Path, log: &Path) -> io::Result<Child> {
    let seconds = record.setup.budget.seconds.unwrap_or(0.0).to_string();
    let fill =
        |it: &String| it.replace("{seed}", &record.seed.to_string()).replace("{time}", &seconds);
    let mut command = Command::new(&program.executable);
    command.args(program.arguments.iter().map(fill));
    fs::create_dir_all(log.parent().unwrap_or(log))?;
    let mut log = File::create(log)?;
    writeln!(log, "{command:?}")?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
    command.current_dir(folder).process_group(0).spawn()
}

/// Waits at most `limit` seconds, ends the child's process group, and says whether it was in time.
fn finish(mut child: Child, limit: f64) -> io::Result<(ResUse, bool)> {
    let (process, started) = (Pid::from_child(&child), Instant::now());
    // The child is not reaped yet, so its number cannot pass to another group before the kill.
    let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    let in_time = loop {
        if !matches!(waitid(WaitId::Pid(process), peek), Ok(None)) {
            break true;
        }
        if started.elapsed().as_secs_f64() > limit || interrupt::requested() {
            break false;
        }
        let pause = started.elapsed() / 20;
        std::thread::sleep(pause.clamp(Duration::from_micros(200), Duration::from_millis(20)));
    };
    kill_process_group(process, Signal::KILL).ok();
    // In case it has left its group.
    child.kill().ok();
    Ok((child.wait4()?, in_time))
}

/// The program's last words, after a semicolon.
fn last_line(log: &Path) -> Option<String> {
    let (mut file, mut tail) = (File::open(log).ok()?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata().ok()?.len().saturating_sub(1000))).ok()?;
    file.take(1000).read_to_end(&mut tail).ok()?;
    let tail = String::from_utf8_lossy(&tail);
    // The first line is the command, or cut off.
    let last = tail.lines().skip(1).filter(|line| !line.trim().is_empty()).last()?;
    Some(format!("; it last said: {}", last.replace(char::is_control, " ")))
}
