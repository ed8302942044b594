//! Making sure that all the bytes read of an object are of one version.

use super::failure::Failure;
use super::transport::ForData;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use object_store::path::Path;
use object_store::{GetOptions, ObjectMeta, ObjectStore};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What tells one version of an object from the next.
#[derive(Clone)]
pub(super) struct Version {
    pub(super) size: u64,
    e_tag: Option<String>,
    /// In seconds. It is compared only where there is no tag.
    modified: Option<i64>,
}

impl Version {
    /// A listing's times are finer than a reply's, so they are left out. So is a WebDAV tag, which
    /// need not be the one in the replies.
    pub(super) fn listed(meta: &ObjectMeta, is_store: bool) -> Self {
        let is_valid = |tag: &String| is_store && http::HeaderValue::try_from(tag).is_ok();
        Self { size: meta.size, e_tag: meta.e_tag.clone().filter(is_valid), modified: None }
    }

    fn replied(meta: &ObjectMeta) -> Self {
        // `object_store` gives the epoch for a reply without a time.
        let modified = Some(meta.last_modified.timestamp()).filter(|&time| time != 0);
        Self { size: meta.size, e_tag: meta.e_tag.clone(), modified }
    }

    /// Whether a change that keeps the length would be noticed.
    pub(super) fn is_identified(&self) -> bool {
        self.e_tag.is_some() || self.modified.is_some()
    }

    fn agrees_with(&self, other: &Self) -> bool {
        // Azure puts its tags in quotes in replies, and not in listings.
        let bare = |tag: &str| tag.trim_start_matches("W/").trim_matches('"').to_owned();
        self.size == other.size
            && match (&self.e_tag, &other.e_tag, self.modified, other.modified) {
                (Some(ours), Some(theirs), ..) => bare(ours) == bare(theirs),
                (.., Some(ours), Some(theirs)) => ours == theirs,
                _ => true,
            }
    }
}

/// An object, held to the version that was listed or that its first reply showed.
pub(super) struct Pinned {
    objects: Arc<dyn ObjectStore>,
    key: Path,
    version: Mutex<Option<Version>>,
}

/// The bytes of a reply, as they arrive.
pub(super) type Body = BoxStream<'static, object_store::Result<Bytes>>;

impl Pinned {
    pub(super) fn new(
        objects: Arc<dyn ObjectStore>,
        key: Path,
        listed: Option<Version>,
    ) -> Arc<Self> {
        Arc::new(Self { objects, key, version: Mutex::new(listed) })
    }

    pub(super) fn version(&self) -> Option<Version> {
        self.lock().clone()
    }

    /// One attempt at a range, or at the whole. Returns the bytes that the reply promises, and its body.
    ///
    /// The server is asked to check the tag, and since some ignore that, the reply is checked too.
    pub(super) async fn get(
        &self,
        range: Option<Range<u64>>,
    ) -> Result<(Range<u64>, Body), Failure> {
        let known = self.version();
        // A weak tag never satisfies `If-Match`.
        let if_match =
            known.as_ref().and_then(|v| v.e_tag.clone()).filter(|tag| !tag.starts_with("W/"));
        let mut options =
            GetOptions { if_match, range: range.map(Into::into), ..GetOptions::default() };
        options.extensions.insert(ForData);
        let reply = self.objects.get_opts(&self.key, options).await.map_err(Failure::from);
        let reply = reply.map_err(|failure| match failure.status() {
            Some(404 | 410 | 412 | 416) if known.is_some() => Failure::Changed,
            _ => failure,
        })?;
        let seen = Version::replied(&reply.meta);
        let mut version = self.lock();
        let pinned = version.get_or_insert(seen.clone());
        if !pinned.agrees_with(&seen) {
            return Err(Failure::Changed);
        }
        pinned.e_tag = pinned.e_tag.take().or(seen.e_tag);
        pinned.modified = pinned.modified.or(seen.modified);
        Ok((reply.range.clone(), reply.into_stream()))
    }

    fn lock(&self) -> MutexGuard<'_, Option<Version>> {
        self.version.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
