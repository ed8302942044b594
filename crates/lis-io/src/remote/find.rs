//! From a URL to the objects that it names.

use super::address::{Address, Service};
use super::bucket::Bucket;
use super::failure::Failure;
use super::object::{HEAD_BYTES, Object, fetch};
use super::providers::Setup;
use super::session::Session;
use super::transport::Connections;
use super::unranged::Unranged;
use super::version::{Pinned, Version};
use crate::folder::{self, Entry, Found};
use crate::origin::{Origin, read_ahead_within};
use crate::{Error, Meter, Options, RemoteFault, Result, escape};
use bytes::Bytes;
use object_store::ObjectMeta;
use object_store::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// Stores answer within a second, and a stalled request is better made again than waited for.
const TIMEOUT: Duration = Duration::from_secs(10);

/// Finds the objects of one input, which share its threads and connections.
pub(crate) struct Finder {
    session: Arc<Session>,
    connections: Arc<Connections>,
    options: Options,
}

/// What the first requests show a URL to be.
enum Named {
    /// With its first bytes.
    Object(Arc<Pinned>, Bytes),
    Unranged(Unranged),
    Prefix(Vec<ObjectMeta>),
}

impl Finder {
    pub(crate) fn new(options: &Options, meter: &Meter) -> Result<Self> {
        let remote = &options.remote;
        let timeout = remote.timeout.unwrap_or(TIMEOUT);
        let connections = Connections::new(timeout, remote.instance_credentials, meter.clone());
        Ok(Self { session: Session::new(options, meter)?, connections, options: options.clone() })
    }

    /// The object at `url`, or else those under it as a prefix, arranged as a folder's files are.
    pub(crate) fn find(&self, url: &str) -> Result<Found> {
        let address = Address::parse(url)?;
        let mut bucket = self.bucket(&address, None)?;
        let mut named = self.probe(&address, &bucket);
        // S3 sends a request for the wrong region away, and names the right one.
        if let Err(Failure::Status(refusal)) = &named
            && let (301 | 307 | 400, Some(region)) = (refusal.status.as_u16(), &refusal.region)
        {
            bucket = self.bucket(&address, Some(region))?;
            named = self.probe(&address, &bucket);
        }
        match named.map_err(|failure| bucket.explain(failure))? {
            Named::Object(pinned, head) => self.single(&address, bucket, pinned, head),
            Named::Prefix(objects) => self.prefix(&address, &bucket, objects),
            Named::Unranged(reader) => {
                let meter = self.session.meter().clone();
                Ok(Origin::pipe(Some(address.name.into()), reader, meter).into())
            }
        }
    }

    fn bucket(&self, address: &Address, region: Option<&str>) -> Result<Bucket> {
        let setup = Setup {
            address,
            options: &self.options.remote,
            connections: &self.connections,
            region,
        };
        Ok(Bucket { session: self.session.clone(), provider: Arc::new(setup.provider()?) })
    }

    /// An object's first bytes are asked for, and not its `HEAD`: they are needed anyway, they show
    /// whether ranges work, and a URL is signed for one method only.
    fn probe(&self, address: &Address, bucket: &Bucket) -> Result<Named, Failure> {
        if address.is_prefix {
            return bucket.list(&address.key).map(Named::Prefix);
        }
        let key = if bucket.is_store() {
            Path::parse(&address.key).map_err(object_store::Error::from)?
        } else {
            Path::default()
        };
        let pinned = Pinned::new(bucket.provider.objects.clone(), key, None);
        let failure = match self
            .session
            .start(|retries| fetch(pinned.clone(), 0..HEAD_BYTES, retries))
            .wait()
        {
            Ok(head) => return Ok(Named::Object(pinned, head)),
            Err(Failure::IgnoresRanges) if self.options.remote.stream => {
                return Unranged::start(bucket.clone(), pinned).map(Named::Unranged);
            }
            Err(failure) => failure,
        };
        // An empty object (416) may mark a folder, and S3 refuses a missing key to those who may
        // list only some prefixes.
        if bucket.is_store() && matches!(failure.status(), Some(403 | 404 | 416)) {
            match bucket.list(&address.key) {
                Ok(objects) if !objects.is_empty() => return Ok(Named::Prefix(objects)),
                Err(other) if !matches!(other.status(), Some(400..500)) => return Err(other),
                _ => {}
            }
        }
        match failure.status() {
            Some(416) => Ok(Named::Object(pinned, Bytes::new())),
            _ => Err(failure),
        }
    }

    fn single(
        &self,
        address: &Address,
        bucket: Bucket,
        pinned: Arc<Pinned>,
        head: Bytes,
    ) -> Result<Found> {
        if matches!(address.service, Service::Web(_)) && is_web_page(&head) {
            let why = "the server sent a web page and not data; look for a link to the raw file";
            return Err(Error::Unsupported(why.into()));
        }
        let unchecked = pinned.version().is_some_and(|v| v.size > HEAD_BYTES && !v.is_identified());
        let note = format!(
            "{}: the server gives no ETag or date, so a change during the run is noticed only if it changes the length",
            address.name
        );
        let origin =
            self.origin(address.name.clone(), Object::new(bucket, pinned, u64::MAX, Some(head)));
        Ok(Found {
            origins: vec![origin],
            notes: unchecked.then(|| escape(&note)).into_iter().collect(),
        })
    }

    fn prefix(
        &self,
        address: &Address,
        bucket: &Bucket,
        objects: Vec<ObjectMeta>,
    ) -> Result<Found> {
        if objects.is_empty() {
            let message = "not found: there is no object under this prefix".into();
            return Err(Error::Remote { fault: RemoteFault::NotFound, message });
        }
        let folders: Vec<&str> = address.key.split('/').filter(|part| !part.is_empty()).collect();
        folder::check_surroundings(&folders, |depth, name| {
            let key = [&folders[..depth], &[name]].concat().join("/");
            let objects = bucket.glance(&key).unwrap_or_default();
            objects.iter().filter_map(|meta| meta.location.filename().map(str::to_owned)).collect()
        })?;
        // The ends of all the objects together get twice the memory of one reader's read-ahead.
        let allowance = 2 * read_ahead_within(self.options.max_memory) / objects.len() as u64;
        let entry = |meta: ObjectMeta| {
            let mut parts = meta.location.as_ref().split('/');
            // The marker of the folder itself has no parts left.
            let below = folders.iter().all(|&folder| parts.next() == Some(folder));
            let parts: Vec<&str> =
                Some(parts.collect()).filter(|parts: &Vec<_>| below && !parts.is_empty())?;
            let name = format!("{}/{}", address.name.trim_end_matches('/'), parts.join("/"));
            let version = Version::listed(&meta, bucket.is_store());
            let pinned =
                Pinned::new(bucket.provider.objects.clone(), meta.location.clone(), Some(version));
            let origin = self.origin(name, Object::new(bucket.clone(), pinned, allowance, None));
            Some(Entry {
                parts: parts.into_iter().map(Vec::from).collect(),
                size: meta.size,
                origin,
            })
        };
        folder::arrange(&address.name, objects.into_iter().filter_map(entry).collect())
    }

    fn origin(&self, name: String, object: Object) -> Origin {
        let touched = object.touched();
        Origin::object(name, Arc::new(object), self.session.meter().clone(), touched)
    }
}

/// A login page, a folder's index or a viewer would otherwise be measured as lines of text.
fn is_web_page(head: &[u8]) -> bool {
    let head = head.trim_ascii_start().to_ascii_lowercase();
    head.starts_with(b"<!doctype html") || head.starts_with(b"<html")
}
