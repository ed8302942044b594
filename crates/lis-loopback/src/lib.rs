//! Object stores on the loopback interface, for tests and benchmarks.
//!
//! [`Server`] is ours. It computes objects of any size on demand, and injects delay and faults. It
//! speaks just enough of S3, Azure and WebDAV for reading, and checks no signature. [`Moto`] runs an
//! S3 server that others wrote.

mod listing;
mod moto;
mod objects;
mod server;
mod wire;

pub use moto::Moto;
pub use server::{Fault, Server};
pub use wire::Request;

/// The dummy key's id. No output may hold it, nor the two below.
pub const KEY_ID: &str = "AKIADUMMYKEYID";
/// The dummy key.
pub const SECRET_KEY: &str = "dummy-secret-key";
/// The dummy session token.
pub const TOKEN: &str = "dummy-session-token";

/// The environment variables, or settings, that send `s3://` URLs to `endpoint` with dummy keys.
pub fn s3_settings(endpoint: &str) -> Vec<(String, String)> {
    let settings = [
        ("AWS_ENDPOINT_URL", endpoint),
        ("AWS_ENDPOINT_URL_S3", endpoint),
        ("AWS_METADATA_ENDPOINT", endpoint),
        ("AWS_REGION", "us-east-1"),
        ("AWS_ACCESS_KEY_ID", KEY_ID),
        ("AWS_SECRET_ACCESS_KEY", SECRET_KEY),
        ("AWS_SESSION_TOKEN", TOKEN),
    ];
    settings.map(|(name, value)| (name.to_owned(), value.to_owned())).into()
}
