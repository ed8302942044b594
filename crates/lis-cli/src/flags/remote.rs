//! The flags for object stores and web servers.

use crate::quantity;
use lis_io::RemoteOptions;
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "URLs (credentials, region and endpoint come from the environment)")]
pub(super) struct RemoteFlags {
    /// The most requests to make, retries apart
    #[arg(long, value_name = "N", value_parser = quantity::count)]
    max_requests: Option<u64>,
    /// Ask this machine's metadata service for credentials
    #[arg(long)]
    instance_credentials: bool,
    /// How long a server may send nothing [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = quantity::duration)]
    timeout: Option<Duration>,
    /// Download from a server that ignores ranges, and read that as a pipe
    #[arg(long)]
    stream: bool,
}

impl RemoteFlags {
    pub(super) fn options(&self) -> RemoteOptions {
        let mut options = RemoteOptions::default();
        (options.max_requests, options.timeout) = (self.max_requests, self.timeout);
        (options.instance_credentials, options.stream) = (self.instance_credentials, self.stream);
        options
    }
}
