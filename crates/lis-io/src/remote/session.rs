//! The requests of one input: in flight together, counted, retried, and waited for.

use super::failure::Failure;
use crate::ahead::AT_ONCE;
use crate::cancel::CHECK_EVERY;
use crate::{Cancel, Meter, Options, Result};
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use tokio::runtime::Runtime;
use tokio::sync::Semaphore;
use tokio::task::AbortHandle;

/// Throttling and passing faults get this many attempts, over about ten seconds.
const ATTEMPTS: u32 = 10;
/// A stall or a refused connection gets fewer: each is slow, and it seldom passes.
const SLOW_ATTEMPTS: u32 = 3;
/// The pause after a first failure. It doubles up to the longest, less a random part of up to half.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(4);
/// A server's `Retry-After` is obeyed up to this.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(30);
/// TLS runs at a gigabyte or more a second on each.
const MOST_THREADS: usize = 4;

/// Owns the threads that requests run on. Nothing that runs on them may hold it.
pub(super) struct Session {
    runtime: Option<Runtime>,
    shared: Arc<Shared>,
    cancel: Cancel,
    max_requests: Option<u64>,
}

struct Shared {
    meter: Meter,
    connections: Semaphore,
    /// The latest failure that outlasted its retries, and when. Requests made before then share it,
    /// so that a queue of thousands does not wait out a dead server one by one.
    given_up: Mutex<Option<(Instant, Failure)>>,
}

impl Session {
    pub(super) fn new(options: &Options, meter: &Meter) -> Result<Arc<Self>> {
        let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        let mut runtime = tokio::runtime::Builder::new_multi_thread();
        let shared = Shared {
            meter: meter.clone(),
            connections: Semaphore::new(AT_ONCE),
            given_up: Mutex::default(),
        };
        Ok(Arc::new(Self {
            runtime: Some(runtime.worker_threads(threads).enable_all().build()?),
            shared: Arc::new(shared),
            cancel: options.cancel.clone(),
            max_requests: options.remote.max_requests,
        }))
    }

    pub(super) fn meter(&self) -> &Meter {
        &self.shared.meter
    }

    /// Counts one request and starts it as soon as a connection is free.
    pub(super) fn start<T, F>(self: &Arc<Self>, request: impl FnOnce(Retries) -> F) -> InFlight<T>
    where
        T: Send + 'static,
        F: Future<Output = Result<T, Failure>> + Send + 'static,
    {
        let (sender, receiver) = mpsc::channel();
        let (shared, made) = (self.shared.clone(), Instant::now());
        let counted = self.count();
        let request = request(self.retries());
        self.spawn(receiver, async move {
            let outcome = async {
                counted?;
                let _connection = shared.connections.acquire().await;
                shared.check(made)?;
                request.await
            };
            // Nobody listens to an abandoned request.
            let _ = sender.send(outcome.await);
        })
    }

    /// Runs a task that reports to `receiver`, until what is returned is dropped.
    pub(super) fn spawn<T>(
        self: &Arc<Self>,
        receiver: Receiver<Result<T, Failure>>,
        task: impl Future<Output = ()> + Send + 'static,
    ) -> InFlight<T> {
        let runtime = self.runtime.as_ref().expect("only drop takes the runtime");
        InFlight { receiver, task: runtime.spawn(task).abort_handle(), session: self.clone() }
    }

    /// Counts one request, unless that is one too many.
    pub(super) fn count(&self) -> Result<(), Failure> {
        let most = self.max_requests.unwrap_or(u64::MAX);
        if self.meter().add_request(most) { Ok(()) } else { Err(Failure::OverCap(most)) }
    }

    pub(super) fn retries(&self) -> Retries {
        Retries { shared: self.shared.clone(), made: Instant::now(), failures: 0, slow_failures: 0 }
    }
}

/// Does not wait for a name lookup to end, and may happen inside a caller's own runtime.
impl Drop for Session {
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

impl Shared {
    fn check(&self, made: Instant) -> Result<(), Failure> {
        match &*self.given_up.lock().unwrap_or_else(PoisonError::into_inner) {
            Some((when, failure)) if made <= *when => Err(failure.clone()),
            _ => Ok(()),
        }
    }
}

/// A request under way. Dropping it abandons the request.
pub(super) struct InFlight<T> {
    receiver: Receiver<Result<T, Failure>>,
    task: AbortHandle,
    session: Arc<Session>,
}

impl<T> InFlight<T> {
    pub(super) fn wait(&self) -> Result<T, Failure> {
        while !self.session.cancel.is_cancelled() {
            match self.receiver.recv_timeout(CHECK_EVERY) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Failure::Protocol("the request could not be made"));
                }
            }
        }
        Err(Failure::Cancelled)
    }
}

impl<T> Drop for InFlight<T> {
    fn drop(&mut self) {
        self.task.abort();
    }
}

/// The failures of one request so far.
pub(super) struct Retries {
    shared: Arc<Shared>,
    made: Instant,
    failures: u32,
    slow_failures: u32,
}

impl Retries {
    /// Pauses before the next attempt, or returns the failure if there is to be none.
    pub(super) async fn after(&mut self, failure: Failure) -> Result<(), Failure> {
        let cause = if let Failure::Credentials(cause) = &failure { cause } else { &failure };
        let mut least_pause = Duration::ZERO;
        match cause {
            Failure::Status(refusal) if matches!(cause.status(), Some(408 | 429 | 500 | 502..)) => {
                least_pause = refusal.retry_after.unwrap_or_default().min(LONGEST_RETRY_AFTER);
            }
            Failure::Cut => {}
            Failure::Stalled(_) | Failure::Unreachable(_) => self.slow_failures += 1,
            _ => return Err(failure),
        }
        self.failures += 1;
        self.shared.check(self.made)?;
        if self.failures == ATTEMPTS || self.slow_failures == SLOW_ATTEMPTS {
            let given_up = Some((Instant::now(), failure.clone()));
            *self.shared.given_up.lock().unwrap_or_else(PoisonError::into_inner) = given_up;
            return Err(failure);
        }
        let pause = LONGEST_PAUSE.min(FIRST_PAUSE * (1 << (self.failures - 1)));
        let share = RandomState::new().hash_one(()) as f64 / u64::MAX as f64;
        tokio::time::sleep(least_pause.max(pause.mul_f64(1.0 - share / 2.0))).await;
        self.shared.meter.add_retry();
        Ok(())
    }

    /// Forgets the failures if the last attempt brought at least a page, since then they will end.
    pub(super) fn credit(&mut self, bytes: u64) {
        if bytes >= ptree::PAGE_BYTES {
            (self.failures, self.slow_failures) = (0, 0);
        }
    }
}
