//! A server with options that point at it, and ways to read from it.

use lis_io::{Error, Input, Options, RemoteFault, Result, Selection, Values};
use lis_loopback::{KEY_ID, SECRET_KEY, Server, TOKEN, s3_settings};
use ptree::Source;
use std::ops::Range;

pub(crate) const RAW: &str = "s3://lake/values.bin";
/// Stands for the signature in a URL.
pub(crate) const SIGNATURE: &str = "dummy%2Fsignature";

pub(crate) struct Lake {
    pub(crate) server: Server,
    pub(crate) options: Options,
}

impl Lake {
    pub(crate) fn new() -> Self {
        let (server, mut options) = (Server::start().unwrap(), Options::default());
        options.remote.settings = s3_settings(&server.endpoint());
        Self { server, options }
    }

    /// Holds [`RAW`], whose values are their own row numbers.
    pub(crate) fn counting(rows: u64) -> Self {
        let mut lake = Self::new();
        lake.options.dtype = Some("u64".parse().unwrap());
        lake.put_counting(rows);
        lake
    }

    pub(crate) fn put_counting(&self, rows: u64) {
        let bytes = |range: Range<u64>| {
            range.map(|byte| (byte / 8).to_le_bytes()[byte as usize % 8]).collect()
        };
        self.server.put_computed("lake/values.bin", 8 * rows, bytes);
    }

    pub(crate) fn set(&mut self, name: &str, value: &str) {
        self.options.remote.settings.retain(|(other, _)| other != name);
        self.options.remote.settings.push((name.into(), value.into()));
    }

    pub(crate) fn web(&self, path: &str) -> String {
        format!("{}/{path}", self.server.endpoint())
    }

    pub(crate) fn open(&self, url: &str) -> Result<Input> {
        Input::open(&[url], &self.options)
    }

    pub(crate) fn read(&self, url: &str) -> Result<Vec<u64>> {
        pass(&self.open(url)?)
    }
}

/// All the values of a column of whole numbers.
pub(crate) fn pass(input: &Input) -> Result<Vec<u64>> {
    let (mut stream, mut all) = (input.stream(&Selection::Only)?, Vec::new());
    while let Some((_, chunk)) = stream.next_chunk()? {
        match chunk.values {
            Values::Unsigned(values) => all.extend(values),
            Values::Signed(values) => all.extend(values.into_iter().map(|value| value as u64)),
            other => assert!(other.is_empty(), "{other:?}"),
        }
    }
    Ok(all)
}

/// Reads `spans` of [`RAW`], and checks their values.
pub(crate) fn sample(input: &Input, spans: &[Range<u64>]) -> Result<()> {
    let (columns, mut keys) = (input.columns(&Selection::Only)?.unwrap(), Vec::new());
    columns[0].read(spans, &mut keys).map_err(|error| *error.downcast::<Error>().unwrap())?;
    assert!(keys.into_iter().eq(spans.iter().cloned().flatten().map(Some)));
    Ok(())
}

/// `count` short spans, each on a page of its own.
pub(crate) fn scattered(count: u64) -> Vec<Range<u64>> {
    (1..=count).map(|index| index << 12..(index << 12) + 3).collect()
}

/// The message of an error, having checked that no form of it holds a secret.
#[track_caller]
pub(crate) fn message<T>(result: Result<T>) -> String {
    let error = result.err().expect("an error");
    let shown = format!("{error} {error:?}");
    for secret in [KEY_ID, SECRET_KEY, TOKEN, SIGNATURE, "dummy"] {
        assert!(!shown.contains(secret), "{shown}");
    }
    error.to_string()
}

#[track_caller]
pub(crate) fn assert_fault<T>(result: Result<T>, expected: RemoteFault, words: &str) {
    let Err(Error::InFile { error, .. }) = &result else { panic!("{:?}", result.err()) };
    assert!(matches!(**error, Error::Remote { fault, .. } if fault == expected), "{error:?}");
    let message = message(result);
    assert!(message.contains(words), "{message}");
}
