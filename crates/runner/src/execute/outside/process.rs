//! Running a command so that none of its processes outlives the run, or floorlab.
//!
//! floorlab cannot act after SIGKILL, so each command has a keeper: a small shell script that waits
//! on a pipe from floorlab. When it is told that the run is over, or the pipe closes because floorlab
//! has died, the keeper kills the command's process group and its descendants.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use wait4::{ResUse, Wait4};

use super::log::Log;
use crate::system::interrupt;

/// What a pipe holds on Linux.
const PIPE_BYTES: usize = 64 << 10;

/// Dropping it lets the keeper do its work, and waits until that is done.
struct Keeper(Child);

impl Keeper {
    /// `sink` is the pipe that the command will print to.
    fn start(sink: PipeWriter) -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", include_str!("keeper.sh"), "keeper", &std::process::id().to_string()]);
        // A group of its own spares the keeper a signal that is sent to floorlab's whole group.
        shell.stdin(Stdio::piped()).stdout(sink).stderr(Stdio::null()).process_group(0);
        shell.spawn().map(Self)
    }

    fn tell(&self, lines: &str) {
        if let Some(mut input) = self.0.stdin.as_ref() {
            input.write_all(lines.as_bytes()).ok();
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        // If the command did not start, the first line stands for its number.
        self.tell("\n\n");
        self.0.wait().ok();
    }
}

/// Runs `command` for at most `limit` seconds. Gives what it used, and whether it ended by itself.
pub(super) fn run(mut command: Command, limit: f64, log: &mut Log) -> io::Result<(ResUse, bool)> {
    let (mut output, sink) = io::pipe()?;
    fcntl_setfl(&output, OFlags::NONBLOCK)?;
    let keeper = Keeper::start(sink.try_clone()?)?;
    command.stdin(Stdio::null()).stdout(sink.try_clone()?).stderr(sink);
    let mut child = command.process_group(0).spawn()?;
    keeper.tell(&format!("{}\n", child.id()));
    let process = Pid::from_child(&child);
    let has_ended = watch(process, limit, &mut output, log);
    drop(keeper);
    // Someone may have killed the keeper.
    kill_process_group(process, Signal::KILL).ok();
    child.kill().ok();
    copy(&mut output, log);
    Ok((child.wait4()?, has_ended))
}

/// Logs the output until the process ends, which gives true, or the time or an interrupt comes.
fn watch(process: Pid, limit: f64, output: &mut PipeReader, log: &mut Log) -> bool {
    // The process is not reaped here, so its number cannot pass to another before the kill.
    let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    let started = Instant::now();
    let mut last_full = started;
    while matches!(waitid(WaitId::Pid(process), peek), Ok(None)) {
        if started.elapsed().as_secs_f64() > limit || interrupt::requested() {
            return false;
        }
        if copy(output, log) > PIPE_BYTES / 2 {
            last_full = Instant::now();
        } else {
            // A process that has filled its pipe lately is looked at often, so it is not held up.
            let pause = last_full.elapsed() / 20;
            std::thread::sleep(pause.clamp(Duration::from_micros(200), Duration::from_millis(20)));
        }
    }
    true
}

/// Moves what is waiting in the pipe to the log, and gives the number of bytes.
fn copy(output: &mut PipeReader, log: &mut Log) -> usize {
    let mut bytes = Vec::new();
    // An empty pipe ends the read with an error, and the bytes before it are kept.
    output.take(PIPE_BYTES as u64).read_to_end(&mut bytes).ok();
    log.add(&bytes);
    bytes.len()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_keeper_stops_nothing_between_the_pipe_s_closing_and_floorlab_s_end() {
        let (_output, sink) = io::pipe().unwrap();
        let mut keeper = Keeper::start(sink).unwrap();
        let mut program = Command::new("sleep").arg("600").process_group(0).spawn().unwrap();
        keeper.tell(&format!("{}\n", program.id()));
        drop(keeper.0.stdin.take());
        std::thread::sleep(Duration::from_millis(500));
        let changes = WaitIdOptions::EXITED | WaitIdOptions::STOPPED;
        let peek = changes | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let change = waitid(WaitId::Pid(Pid::from_child(&program)), peek).unwrap();
        keeper.0.kill().unwrap();
        program.kill().unwrap();
        program.wait().unwrap();
        assert!(change.is_none());
    }
}
