//! Handles Ctrl-C, and the signal that a scheduler sends before it kills a job. The first signal
//! only sets a flag, which the work checks so that it can save its results and stop. A second
//! signal ends the process. As a library, floorlab leaves the signals to its host.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// The wait after a second signal. It lets outside programs be ended, and lets the work finish if
/// one signal merely arrived twice.
const GRACE: Duration = Duration::from_millis(500);

static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);
static CATCHING: AtomicBool = AtomicBool::new(false);
static REQUESTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The flag by which a host stops one call, and no other that runs beside it.
    static HOSTS_FLAG: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// From now on, `flag` counts as [`requested`] on this thread.
pub(crate) fn obey(flag: Arc<AtomicBool>) {
    HOSTS_FLAG.set(Some(flag));
}

/// A start handler for a pool, whose threads then obey what this one does.
pub(crate) fn inherited() -> impl Fn(usize) + Send + Sync + 'static {
    let flag = HOSTS_FLAG.with_borrow(Option::clone);
    move |_| HOSTS_FLAG.set(flag.clone())
}

/// Lets [`catch`] take effect.
pub(crate) fn own_the_process() {
    OWNS_PROCESS.store(true, Ordering::Relaxed);
}

/// From now on, the first SIGINT, SIGTERM or SIGHUP only sets [`requested`]. A second one ends
/// the process, in case a solver never looks.
pub(crate) fn catch() {
    static INSTALLED: Once = Once::new();
    if !OWNS_PROCESS.load(Ordering::Relaxed) {
        return;
    }
    CATCHING.store(true, Ordering::Relaxed);
    INSTALLED.call_once(|| {
        // Catching an ignored SIGHUP would undo `nohup`.
        let hangup = (!ignores_hangups()).then_some(SIGHUP);
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup)) else {
            return;
        };
        thread::spawn(move || {
            for signal in signals.forever() {
                if !CATCHING.load(Ordering::Relaxed) {
                    emulate_default_handler(signal).ok();
                } else if REQUESTED.swap(true, Ordering::Relaxed) {
                    thread::sleep(GRACE);
                    process::exit(130);
                }
            }
        });
    });
}

/// Undoes [`catch`], before work that has nothing to save and never looks at [`requested`].
pub(crate) fn release() {
    CATCHING.store(false, Ordering::Relaxed);
}

fn ignores_hangups() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.is_some_and(|mask| u128::from_str_radix(mask.trim(), 16).is_ok_and(|bits| bits & 1 == 1))
}

/// Whether the user wants the work to stop.
pub(crate) fn requested() -> bool {
    let is_set = |flag: &AtomicBool| flag.load(Ordering::Relaxed);
    is_set(&REQUESTED) || HOSTS_FLAG.with_borrow(|flag| flag.as_deref().is_some_and(is_set))
}
