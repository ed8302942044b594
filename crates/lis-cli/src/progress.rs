//! A progress bar on a terminal, once the run has taken a second.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static HIDDEN: AtomicBool = AtomicBool::new(false);

/// What a bar counts, with the total if that is known.
#[derive(Clone, Copy)]
pub(crate) enum Gauge {
    Values(Option<u64>),
    Bytes(Option<u64>),
    /// Only the time.
    Spinner,
}

pub(crate) fn start_clock() {
    LazyLock::force(&START);
}

/// Shows no bar from now on, because data passes through the terminal.
pub(crate) fn hide() {
    HIDDEN.store(true, Ordering::Relaxed);
}

/// Runs `work` while a bar follows `position`. The bar is gone when this returns.
pub(crate) fn watch<T>(
    label: &'static str,
    gauge: Gauge,
    position: impl Fn() -> u64 + Send,
    work: impl FnOnce() -> T,
) -> T {
    if HIDDEN.load(Ordering::Relaxed) || !io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        scope.spawn(move || draw(label, gauge, &position, &ended));
        work()
    })
}

/// Runs `work`, whose progress cannot be counted.
pub(crate) fn spin<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    watch(label, Gauge::Spinner, || 0, work)
}

fn draw(label: &'static str, gauge: Gauge, position: &dyn Fn() -> u64, ended: &Receiver<()>) {
    let (total, template) = match gauge {
        Gauge::Values(Some(total)) | Gauge::Bytes(Some(total)) => {
            (total, "{msg} {wide_bar} {percent:>3}%, {eta} left")
        }
        Gauge::Values(None) => (0, "{msg} {spinner} {human_pos} values, {elapsed}"),
        Gauge::Bytes(None) => (0, "{msg} {spinner} {bytes}, {elapsed}"),
        Gauge::Spinner => (0, "{msg} {spinner} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = ProgressBar::hidden().with_style(style).with_message(label);
    bar.set_length(total);
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        if bar.is_hidden() && START.elapsed() >= DELAY {
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
        }
        bar.set_position(position());
        bar.tick();
    }
    bar.finish_and_clear();
}
