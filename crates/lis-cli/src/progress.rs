//! A progress bar on a terminal, once the run has taken a second.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use lis_table::Unit;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A quicker run is over before a bar could be read.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static HIDDEN: AtomicBool = AtomicBool::new(false);
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
/// The stage that the work is in, and how far it has got.
static LATEST: Mutex<(&str, Option<Count>)> = Mutex::new(("opening", None));

#[derive(Clone, Copy)]
pub(crate) struct Count {
    pub(crate) unit: Unit,
    pub(crate) done: u64,
    pub(crate) total: Option<u64>,
}

pub(crate) fn start_clock() {
    LazyLock::force(&START);
}

/// Shows no bar from now on, because data passes through the terminal.
pub(crate) fn hide() {
    HIDDEN.store(true, Ordering::Relaxed);
}

/// Sets what the bar shows next.
pub(crate) fn show(stage: &'static str, count: Option<Count>) {
    *LATEST.lock().unwrap_or_else(PoisonError::into_inner) = (stage, count);
}

/// Takes the bar off the terminal while `print` writes there.
pub(crate) fn paused<T>(print: impl FnOnce() -> T) -> T {
    BAR.suspend(print)
}

/// Runs `work` under a bar, which is gone when this returns.
pub(crate) fn during<T>(work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        scope.spawn(move || draw(&ended));
        work()
    })
}

fn draw(ended: &Receiver<()>) {
    let mut shown = None;
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        if HIDDEN.load(Ordering::Relaxed) {
            break;
        }
        let (stage, count) = *LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let template = match count {
            Some(Count { total: Some(_), .. }) => "{msg} {wide_bar} {percent:>3}%, {eta} left",
            Some(Count { unit: Unit::Bytes, .. }) => "{msg} {spinner} {bytes}, {elapsed}",
            Some(_) => "{msg} {spinner} {human_pos} values, {elapsed}",
            None => "{msg} {spinner} {elapsed}",
        };
        if shown.replace((stage, template)) != Some((stage, template)) {
            BAR.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            BAR.set_message(stage);
            BAR.reset();
        }
        if BAR.is_hidden() && START.elapsed() >= DELAY {
            BAR.set_draw_target(ProgressDrawTarget::stderr());
        }
        BAR.set_length(count.and_then(|count| count.total).unwrap_or(0));
        BAR.set_position(count.map_or(0, |count| count.done));
        BAR.tick();
    }
    BAR.finish_and_clear();
    BAR.set_draw_target(ProgressDrawTarget::hidden());
}
