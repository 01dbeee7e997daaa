//! Waiting for a job array, and telling the user when it waits for more than its turn.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::queue::Queue;
use super::scheduler;
use crate::system::error::{Error, Result};
use crate::system::{console, interrupt};

/// How often in a row `squeue` may fail, as it does when the controller is busy.
const MOST_FAILURES: usize = 5;

pub(super) struct Watch<'a> {
    /// The job name of the array's tasks.
    name: &'a str,
    /// The remarks that have been made, so that none is repeated.
    said: HashSet<String>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self { name, said: HashSet::new() }
    }

    /// The number of tasks in `queue`, or an error if none of them can ever start.
    pub(super) fn look(&mut self, queue: Queue) -> Result<usize> {
        if let Some(cause) = queue.dead_end() {
            return Err(Error::failure(format!(
                "the job array can never start ({cause}). End it with `scancel --name={}`, correct \
                 [slurm] and run again",
                self.name
            )));
        }
        for remark in queue.remarks().filter(|remark| self.said.insert(remark.clone())) {
            tracing::warn!("a task is waiting ({remark})");
        }
        Ok(queue.len())
    }

    /// Waits for the tasks, and says whether they ended before an interrupt.
    pub(super) fn wait(&mut self) -> Result<bool> {
        let (started, bar, mut failures) = (Instant::now(), console::progress_bar(0), 0);
        while !interrupt::requested() {
            match scheduler::queue(self.name) {
                Ok(queue) => {
                    let left = self.look(queue).inspect_err(|_| bar.finish_and_clear())? as u64;
                    if left == 0 {
                        break;
                    }
                    let most = bar.length().unwrap_or(0).max(left);
                    bar.set_length(most);
                    bar.set_position(most - left);
                    bar.set_message(format!("{left} tasks queued or running"));
                    failures = 0;
                }
                Err(cause) if failures == MOST_FAILURES => return Err(cause),
                Err(_) => failures += 1,
            }
            // Every call is work for the controller, so a long job is asked about rarely.
            let pause =
                (started.elapsed() / 10).clamp(Duration::from_secs(1), Duration::from_secs(60));
            let until = Instant::now() + pause;
            while Instant::now() < until && !interrupt::requested() {
                std::thread::sleep(Duration::from_millis(100));
            }
        }
        bar.finish_and_clear();
        Ok(!interrupt::requested())
    }
}
