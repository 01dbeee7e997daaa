//! Runs a call on a thread of its own, while the caller's thread waits without the GIL.
//!
//! Python handles signals only on its main thread and only when asked. So the waiting thread asks
//! now and then, and passes Ctrl-C on as a flag. It also hands the logs to Python's `logging`.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once};
use std::time::{Duration, Instant};

use floorlab::door::{self, Error, Keywords};
use pyo3::prelude::*;

pyo3::import_exception!(floorlab._errors, InputError);
pyo3::import_exception!(floorlab._errors, Failure);

/// How often the waiting thread looks for signals and logs.
const LOOK: Duration = Duration::from_millis(50);
/// A step that cannot be cut short is left to end by itself this long after Ctrl-C.
const PATIENCE: Duration = Duration::from_secs(3);
/// As much stack as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The messages that Python has not seen yet, each with its level in `logging`.
static LOGS: Mutex<Vec<(u8, String)>> = Mutex::new(Vec::new());

/// Set when the user wants the work to stop.
pub(crate) type Stop = Arc<AtomicBool>;

pub(crate) fn raised(error: Error) -> PyErr {
    match error {
        Error::Input(message) => InputError::new_err(message),
        Error::Failure(message) => Failure::new_err(message),
    }
}

pub(crate) fn keywords(json: &str) -> PyResult<Keywords> {
    serde_json::from_str(json).map_err(|cause| InputError::new_err(cause.to_string()))
}

pub(crate) fn thread() -> std::thread::Builder {
    std::thread::Builder::new().name("floorlab".to_owned()).stack_size(STACK_BYTES)
}

/// Does `work` on this thread, with a panic as an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic: Box<dyn Any + Send>| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::Failure(format!("panic: {text}")))
    })
}

/// The result of `work`, or the exception of a signal that came meanwhile.
pub(crate) fn done<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Stop) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (value, signal) = done_or_stopped(py, work)?;
    signal.map_or(Ok(value), Err)
}

/// As [`done`], but work that has a result after a signal gives both.
pub(crate) fn done_or_stopped<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Stop) -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    static LOGGING: Once = Once::new();
    LOGGING.call_once(|| door::log_to(|level, message| logs().push((level, message))));
    let (stop, (sender, mut receiver)) = (Stop::default(), mpsc::channel());
    let flag = stop.clone();
    thread().spawn(move || sender.send(guarded(|| work(&flag))).ok())?;
    let mut signal: Option<(PyErr, Instant)> = None;
    loop {
        let outcome;
        (outcome, receiver) = py.detach(move || (receiver.recv_timeout(LOOK), receiver));
        // A signal's handler may also run, and raise, inside `logging`.
        if let Err(exception) = pass_logs_on(py).and_then(|()| py.check_signals()) {
            if stop.swap(true, Relaxed) {
                return Err(exception);
            }
            signal = Some((exception, Instant::now()));
        }
        match (outcome, signal.take()) {
            (Ok(Ok(value)), signal) => return Ok((value, signal.map(|it| it.0))),
            (Ok(Err(_)), Some((exception, _))) => return Err(exception),
            (Ok(Err(error)), None) => return Err(raised(error)),
            (Err(RecvTimeoutError::Disconnected), _) => {
                return Err(Failure::new_err("the work ended without a result"));
            }
            (Err(_), Some((exception, since))) if since.elapsed() > PATIENCE => {
                return Err(exception);
            }
            (Err(_), pending) => signal = pending,
        }
    }
}

fn logs() -> std::sync::MutexGuard<'static, Vec<(u8, String)>> {
    LOGS.lock().expect("no holder panics")
}

fn pass_logs_on(py: Python<'_>) -> PyResult<()> {
    let waiting = std::mem::take(&mut *logs());
    for (level, message) in waiting {
        let logger = py.import("logging")?.call_method1("getLogger", ("floorlab",))?;
        logger.call_method1("log", (level, "%s", message))?;
    }
    Ok(())
}
