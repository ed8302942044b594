//! What a caller can say about an input.

use crate::text::TextOptions;
use crate::{Cancel, Dtype};
use std::fmt;
use std::time::Duration;

/// What the files cannot say about themselves, and the limits on reading them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The type of the values in raw binary files.
    pub dtype: Option<Dtype>,
    /// Overrides for the guesses made about text.
    pub text: TextOptions,
    /// Roughly the most memory that the readers may hold, if it is limited.
    pub max_memory: Option<u64>,
    /// How stores and web servers are asked.
    pub remote: RemoteOptions,
    /// Keep a clone of this to stop the reading from another thread.
    pub cancel: Cancel,
    /// Whether pipes are first copied to temporary files, so that they can be read more than once.
    pub rereadable: bool,
}

/// How stores and web servers are asked. Inputs on this machine ignore it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct RemoteOptions {
    /// The most requests to make, listings included and retries not. One more is an error.
    pub max_requests: Option<u64>,
    /// Whether the machine's metadata service may be asked for credentials.
    pub instance_credentials: bool,
    /// How long a server may send nothing before the request is given up; 10 s if none is given.
    pub timeout: Option<Duration>,
    /// Whether an object on a server that ignores ranges is downloaded and read as a pipe is.
    pub stream: bool,
    /// Credentials, region, endpoint and the like, named as the environment variables are, in either
    /// case: `("AWS_ENDPOINT_URL", "http://localhost:9000")`. They override the environment.
    pub settings: Vec<(String, String)>,
}

/// Shows the names of the settings and none of their values.
impl fmt::Debug for RemoteOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemoteOptions")
            .field("max_requests", &self.max_requests)
            .field("instance_credentials", &self.instance_credentials)
            .field("timeout", &self.timeout)
            .field("stream", &self.stream)
            .field("settings", &self.settings.iter().map(|(name, _)| name).collect::<Vec<_>>())
            .finish()
    }
}
