//! Ctrl-C, and the signal that a scheduler sends before it kills.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// From now on, the first SIGINT, SIGTERM or SIGHUP only sets [`requested`]. A second one ends
/// the process, in case a solver never looks.
pub(crate) fn catch() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        let handler = || {
            if REQUESTED.swap(true, Ordering::Relaxed) {
                // Long enough to end outside programs, and to finish if one signal came twice.
                std::thread::sleep(Duration::from_millis(500));
                std::process::exit(130);
            }
        };
        // A program that embeds the runner may have a handler already, and keeps it.
        ctrlc::set_handler(handler).ok();
    });
}

/// Whether the user wants the work to stop.
pub(crate) fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
