//! Our own server: a thread for each connection, and a hook that picks each reply's fault.

use crate::listing;
use crate::objects::{DATE, Object, Objects};
use crate::wire::{self, Request};
use std::io::{self, BufReader, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A body is computed and sent this many bytes at a time.
const CHUNK_BYTES: u64 = 256 << 10;

/// How one reply departs from a right one.
#[derive(Clone, Debug)]
pub enum Fault {
    /// A refusal with this status and code. Like S3's, its body repeats the request's credentials.
    Refuse(u16, &'static str),
    /// This status, these `Name: value` headers and this body.
    Reply(u16, Vec<String>, String),
    /// The connection closes with no reply.
    HangUp,
    /// The connection closes halfway through the body.
    Cut,
    /// Nothing is sent.
    Stall,
    /// Nothing is sent after half the body.
    StallHalfway,
    /// The whole object is sent.
    IgnoreRange,
    /// `If-Match` has no effect.
    IgnoreConditions,
    /// The reply has neither a tag nor a date.
    Anonymous,
}

type Hook = Arc<dyn Fn(&Request) -> Option<Fault> + Send + Sync>;

#[derive(Default)]
struct State {
    objects: Objects,
    versions: usize,
    delay: Duration,
    hook: Option<Hook>,
    requests: Vec<Request>,
    in_flight: usize,
    most_in_flight: usize,
    bytes_sent: u64,
    stopped: bool,
}

/// A store on a free port. An object's path is `bucket/key`. It stops listening when dropped.
pub struct Server {
    address: SocketAddr,
    state: Arc<Mutex<State>>,
}

impl Server {
    /// Starts with no objects, no delay and no faults.
    ///
    /// # Errors
    /// No port is free.
    pub fn start() -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let server = Self { address: listener.local_addr()?, state: Arc::default() };
        let state = server.state.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten().take_while(|_| !lock(&state).stopped) {
                let state = state.clone();
                std::thread::spawn(move || serve(&stream, &state));
            }
        });
        Ok(server)
    }

    /// Such as `http://127.0.0.1:40123`.
    pub fn endpoint(&self) -> String {
        format!("http://{}", self.address)
    }

    /// Adds an object, or replaces it with a new version.
    pub fn put(&self, path: &str, bytes: impl Into<Vec<u8>>) {
        self.insert(path, Object::stored(bytes.into()));
    }

    /// Adds an object of `len` bytes, any range of which `bytes` computes.
    pub fn put_computed(
        &self,
        path: &str,
        len: u64,
        bytes: impl Fn(Range<u64>) -> Vec<u8> + Send + Sync + 'static,
    ) {
        self.insert(path, Object { len, version: 0, bytes: Arc::new(bytes) });
    }

    /// Adds a file, or all those under a folder, at `path`.
    ///
    /// # Errors
    /// One cannot be read.
    pub fn put_files(&self, path: &str, local: &Path) -> io::Result<()> {
        if local.is_file() {
            self.put(path, std::fs::read(local)?);
            return Ok(());
        }
        local.read_dir()?.try_for_each(|entry| {
            let entry = entry?;
            self.put_files(&format!("{path}/{}", entry.file_name().display()), &entry.path())
        })
    }

    /// Deletes an object.
    pub fn remove(&self, path: &str) {
        lock(&self.state).objects.remove(path);
    }

    /// Has each reply wait this long.
    pub fn set_delay(&self, delay: Duration) {
        lock(&self.state).delay = delay;
    }

    /// Has `hook` pick the fault of each later reply.
    pub fn set_faults(&self, hook: impl Fn(&Request) -> Option<Fault> + Send + Sync + 'static) {
        lock(&self.state).hook = Some(Arc::new(hook));
    }

    /// All the requests so far.
    pub fn requests(&self) -> Vec<Request> {
        lock(&self.state).requests.clone()
    }

    /// The most requests that have waited out the delay at one time.
    pub fn most_in_flight(&self) -> usize {
        lock(&self.state).most_in_flight
    }

    /// The bytes of all bodies so far.
    pub fn bytes_sent(&self) -> u64 {
        lock(&self.state).bytes_sent
    }

    /// Fetches the objects at `paths` whole, on this many connections at once, and counts their bytes.
    /// The paths need no escapes.
    ///
    /// # Errors
    /// A connection fails.
    pub fn download(&self, paths: &[String], connections: usize) -> io::Result<u64> {
        let fetch = |paths: &[String]| {
            let mut stream = BufReader::new(TcpStream::connect(self.address)?);
            paths.iter().map(|path| wire::get(&mut stream, path)).sum::<io::Result<u64>>()
        };
        std::thread::scope(|scope| {
            let shares = paths.chunks(paths.len().div_ceil(connections).max(1));
            let threads: Vec<_> = shares.map(|share| scope.spawn(|| fetch(share))).collect();
            threads.into_iter().map(|thread| thread.join().expect("fetching does not panic")).sum()
        })
    }

    fn insert(&self, path: &str, object: Object) {
        let mut state = lock(&self.state);
        state.versions += 1;
        let version = state.versions;
        state.objects.insert(path.to_owned(), Object { version, ..object });
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        lock(&self.state).stopped = true;
        // This wakes the listener, which then sees that it is to stop.
        let _ = TcpStream::connect(self.address);
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn serve(mut stream: &TcpStream, state: &Mutex<State>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    while let Some(request) = Request::read(&mut reader)? {
        let (request, fault) = receive(request, state);
        let (status, headers, object, range) =
            reply(&request, fault.as_ref(), &lock(state).objects);
        let end = match fault {
            Some(Fault::Cut | Fault::StallHalfway) => range.start.midpoint(range.end),
            _ => range.end,
        };
        if !matches!(fault, Some(Fault::HangUp | Fault::Stall)) {
            stream.write_all(&wire::head(status, &headers, range.end - range.start))?;
            for start in (range.start..end).step_by(CHUNK_BYTES as usize) {
                let chunk = (object.bytes)(start..end.min(start + CHUNK_BYTES));
                lock(state).bytes_sent += chunk.len() as u64;
                stream.write_all(&chunk)?;
            }
        }
        match fault {
            Some(Fault::HangUp | Fault::Cut) => break,
            Some(Fault::Stall | Fault::StallHalfway) => {
                return io::copy(&mut reader, &mut io::sink()).map(drop);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Records the request, waits out the delay, and picks the fault.
fn receive(mut request: Request, state: &Mutex<State>) -> (Request, Option<Fault>) {
    let (delay, hook) = {
        let mut state = lock(state);
        request.number = state.requests.len();
        state.requests.push(request.clone());
        state.in_flight += 1;
        state.most_in_flight = state.most_in_flight.max(state.in_flight);
        (state.delay, state.hook.clone())
    };
    std::thread::sleep(delay);
    lock(state).in_flight -= 1;
    let fault = hook.and_then(|hook| hook(&request));
    (request, fault)
}

/// The status, the headers, and the body as a range of an object.
fn reply(
    request: &Request,
    fault: Option<&Fault>,
    objects: &Objects,
) -> (u16, Vec<String>, Object, Range<u64>) {
    let text = |status, headers, body: String| {
        let range = 0..body.len() as u64;
        (status, headers, Object::text(body), range)
    };
    let refuse = |status, code: &str| {
        let echo = listing::xml(&format!("{request:?}"));
        text(
            status,
            Vec::new(),
            format!("<Error><Code>{code}</Code><Message>{echo}</Message></Error>"),
        )
    };
    match fault {
        Some(Fault::Refuse(status, code)) => return refuse(*status, code),
        Some(Fault::Reply(status, headers, body)) => {
            return text(*status, headers.clone(), body.clone());
        }
        _ => {}
    }
    if let Some((status, body)) = listing::answer(request, objects) {
        return text(status, Vec::new(), body);
    }
    let Some(object) = objects.get(&request.path()).cloned() else {
        return refuse(404, "NoSuchKey");
    };
    let is_stale = |tag: &str| tag.trim_matches('"') != object.tag().trim_matches('"');
    if request.header("if-match").is_some_and(is_stale)
        && !matches!(fault, Some(Fault::IgnoreConditions))
    {
        return refuse(412, "PreconditionFailed");
    }
    let mut headers = match fault {
        Some(Fault::Anonymous) => Vec::new(),
        _ => vec![format!("ETag: {}", object.tag()), format!("Last-Modified: {DATE}")],
    };
    headers.push("Content-Disposition: attachment; filename=\"données\"".into());
    let len = object.len;
    match request.range().filter(|_| !matches!(fault, Some(Fault::IgnoreRange))) {
        None => (200, headers, object, 0..len),
        Some((first, _)) if first >= len => refuse(416, "InvalidRange"),
        Some((first, last)) => {
            let last = last.min(len - 1);
            headers.push(format!("Content-Range: bytes {first}-{last}/{len}"));
            (206, headers, object, first..last + 1)
        }
    }
}
