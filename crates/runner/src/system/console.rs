//! Writes to the terminal. Results go to standard output, and progress, warnings and logs to
//! standard error. All text passes through here, so that it never tears a progress bar and a closed
//! pipe never stops the work.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::sync::{LazyLock, OnceLock};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::util::SubscriberInitExt;

use crate::system::error::Error;

/// The parent of all progress bars, which can hide them while text is written. It draws nothing
/// unless standard error is a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Why a result could not be printed, if one could not.
static LOST_OUTPUT: OnceLock<io::Error> = OnceLock::new();

/// Prints a result and a newline. A failure is remembered for [`check_printed`] and does not stop
/// the work, since there may still be results to save. A pipe that its reader has closed, as `head`
/// does, is not a failure.
pub(crate) fn print(text: impl Display) {
    if let Err(cause) = BARS.suspend(|| writeln!(io::stdout().lock(), "{text}"))
        && cause.kind() != io::ErrorKind::BrokenPipe
    {
        LOST_OUTPUT.get_or_init(|| cause);
    }
}

/// Fails if [`print()`] has lost anything, as on a full disk.
pub(crate) fn check_printed() -> Result<(), Error> {
    LOST_OUTPUT.get().map_or(Ok(()), |cause| {
        Err(Error::failure(format!("cannot write to standard output: {cause}")))
    })
}

pub(crate) fn show_error(error: &Error) {
    BARS.suspend(|| writeln!(io::stderr(), "error: {error}").ok());
}

/// A bar of `length` steps with room for a message.
pub(crate) fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed} {wide_msg}");
    BARS.add(ProgressBar::new(length).with_style(style.expect("the template is valid")))
}

/// Sends logs of `level` and above to standard error.
pub(crate) fn start_logging(level: Level) {
    let logger = tracing_subscriber::fmt().with_max_level(level).with_writer(|| AboveBars);
    // A program that embeds the runner may have a subscriber already, and keeps it.
    logger.event_format(Plain).try_init().ok();
}

/// Hands every log to `sink` instead, with its level as Python's `logging` numbers it.
pub fn log_to(sink: fn(u8, String)) {
    tracing_subscriber::registry().with(Handed(sink)).try_init().ok();
}

struct Handed(fn(u8, String));

impl<S: Subscriber> Layer<S> for Handed {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let level = match *event.metadata().level() {
            Level::ERROR => 40,
            Level::WARN => 30,
            Level::INFO => 20,
            _ => 10,
        };
        event.record(&mut |_: &Field, text: &dyn fmt::Debug| self.0(level, format!("{text:?}")));
    }
}

struct AboveBars;

impl Write for AboveBars {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        BARS.suspend(|| io::stderr().write_all(bytes).ok());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Log lines as a compiler writes them: no time, no module.
struct Plain;

impl<S, N> FormatEvent<S, N> for Plain
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        writer.write_str(match *event.metadata().level() {
            Level::ERROR => "error: ",
            Level::WARN => "warning: ",
            _ => "",
        })?;
        context.format_fields(writer.by_ref(), event)?;
        writeln!(writer)
    }
}
