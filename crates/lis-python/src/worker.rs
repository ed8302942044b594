//! Long work on a thread of its own, so that the caller's thread can answer Ctrl-C.

use lis_table::Cancel;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// How often signals are looked for: too short for a person to notice.
const POLL: Duration = Duration::from_millis(50);

/// Something for the caller's thread to do. An exception ends the wait.
type Errand = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// The way from the work back to the thread that waits for it.
pub(crate) struct Caller(Sender<Option<Errand>>);

impl Caller {
    /// Runs `errand` on the caller's thread. It gives `None` if that has stopped waiting, or if the
    /// errand raised, in which case the caller gets the exception.
    pub(crate) fn call<T: Send + 'static>(
        &self,
        errand: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (sender, receiver) = mpsc::channel();
        let errand: Errand = Box::new(move |py| errand(py).map(|done| drop(sender.send(done))));
        self.0.send(Some(errand)).ok()?;
        receiver.recv().ok()
    }
}

/// Waits for `work` without the GIL.
///
/// If a signal handler raises, this sets `cancel` and returns at once. The work then ends in the
/// background, when it next looks at the flag.
pub(crate) fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    cancel: &Cancel,
    work: impl FnOnce(Caller) -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().name("liskit".into()).spawn(move || {
        let done = catch_unwind(AssertUnwindSafe(|| work(Caller(sender.clone()))));
        // Nobody listens after a Ctrl-C.
        let _ = sender.send(None);
        done.ok()
    })?;
    let wait = move || loop {
        match receiver.recv_timeout(POLL) {
            Ok(Some(errand)) => Python::attach(errand)?,
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
            Ok(None) | Err(RecvTimeoutError::Disconnected) => {
                let bug = || PyRuntimeError::new_err("liskit failed inside, which is a bug");
                return thread.join().ok().flatten().ok_or_else(bug);
            }
        }
    };
    py.detach(wait).inspect_err(|_| cancel.cancel())
}
