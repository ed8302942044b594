//! The ways in which a request fails, and the words for them.
//!
//! The errors of `object_store` and the bodies of a server's refusals hold URLs, key ids and tokens,
//! so none of their text is kept.

use crate::{Error, RemoteFault};
use http::StatusCode;
use std::time::Duration;

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("the server answered {0}")]
    Status(Refusal),
    #[error("the server cannot be reached: {0}")]
    Unreachable(String),
    #[error(
        "the server sent nothing for {0:?}, so the request timed out; --timeout sets how long to wait"
    )]
    Stalled(Duration),
    #[error("the connection was cut before the reply was complete")]
    Cut,
    #[error("{0}")]
    Protocol(&'static str),
    #[error(
        "the server ignores ranges, so only the whole object can be read; --stream downloads it"
    )]
    IgnoresRanges,
    #[error("the object changed while it was being read")]
    Changed,
    #[error("no credentials could be fetched: {0}")]
    Credentials(Box<Failure>),
    #[error("this takes more requests than the {0} that --max-requests allows")]
    OverCap(u64),
    #[error("the run was cancelled")]
    Cancelled,
}

/// A reply whose status is not a success.
#[derive(Clone, Debug)]
pub(super) struct Refusal {
    pub(super) status: StatusCode,
    /// The store's word for it, such as `NoSuchBucket`.
    pub(super) code: Option<String>,
    pub(super) retry_after: Option<Duration>,
    /// Where S3 says that the bucket is.
    pub(super) region: Option<String>,
}

impl Refusal {
    pub(super) fn plain(status: StatusCode) -> Self {
        Self { status, code: None, retry_after: None, region: None }
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let reason = self.code.as_deref().or(self.status.canonical_reason());
        write!(f, "{} {}", self.status.as_u16(), reason.unwrap_or("Error"))
    }
}

impl Failure {
    /// The reply's status, if it was the store that refused.
    pub(super) fn status(&self) -> Option<u16> {
        if let Self::Status(refusal) = self { Some(refusal.status.as_u16()) } else { None }
    }

    /// `access_hint` says what to do about refused access.
    pub(super) fn into_error(self, access_hint: &str) -> Error {
        let (fault, message) = match &self {
            Self::Cancelled => return Error::Cancelled,
            Self::Status(refusal) => match (refusal.status.as_u16(), refusal.code.as_deref()) {
                (404, Some("NoSuchBucket" | "ContainerNotFound")) => (
                    RemoteFault::NotFound,
                    format!("not found: there is no such bucket ({refusal})"),
                ),
                (404 | 410, _) => (
                    RemoteFault::NotFound,
                    format!("not found: there is no such object ({refusal})"),
                ),
                (401 | 403, _) | (400, Some("ExpiredToken" | "InvalidToken")) => {
                    (RemoteFault::Refused, format!("access was refused ({refusal}); {access_hint}"))
                }
                _ => (RemoteFault::Failed, self.to_string()),
            },
            Self::Stalled(_) => (RemoteFault::TimedOut, self.to_string()),
            Self::IgnoresRanges => (RemoteFault::IgnoresRanges, self.to_string()),
            Self::Changed => (RemoteFault::Changed, self.to_string()),
            Self::Credentials(_) => (RemoteFault::Refused, self.to_string()),
            Self::OverCap(_) => (RemoteFault::TooManyRequests, self.to_string()),
            Self::Unreachable(_) | Self::Cut | Self::Protocol(_) => {
                (RemoteFault::Failed, self.to_string())
            }
        };
        Error::Remote { fault, message }
    }
}

/// Finds the transport's failure among the causes. Without one, the crate has refused something.
impl From<object_store::Error> for Failure {
    fn from(error: object_store::Error) -> Self {
        let ours = causes(&error).find_map(|cause| cause.downcast_ref::<Self>()).cloned();
        ours.unwrap_or_else(|| match error {
            object_store::Error::InvalidPath { .. } => {
                Self::Protocol("a key under this prefix holds control characters, //, /./ or /../")
            }
            // Azure answers so for a folder.
            object_store::Error::NotFound { .. } => {
                Self::Status(Refusal::plain(StatusCode::NOT_FOUND))
            }
            _ => {
                Self::Protocol("the server's reply, or a file of credentials, cannot be understood")
            }
        })
    }
}

/// The error and its causes, outermost first.
pub(super) fn causes<'a>(
    error: &'a (dyn std::error::Error + 'static),
) -> impl Iterator<Item = &'a (dyn std::error::Error + 'static)> {
    std::iter::successors(Some(error), |error| error.source())
}
