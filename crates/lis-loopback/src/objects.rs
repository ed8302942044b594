//! What the server holds.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// All objects have this date, so that only their tags tell versions apart.
pub(crate) const DATE: &str = "Mon, 01 Jan 2024 00:00:00 GMT";

/// By `bucket/key`.
pub(crate) type Objects = BTreeMap<String, Object>;

#[derive(Clone)]
pub(crate) struct Object {
    pub(crate) len: u64,
    pub(crate) version: usize,
    pub(crate) bytes: Arc<dyn Fn(Range<u64>) -> Vec<u8> + Send + Sync>,
}

impl Object {
    pub(crate) fn text(text: String) -> Self {
        Self::stored(text.into_bytes())
    }

    pub(crate) fn stored(bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        let bytes =
            move |range: Range<u64>| bytes[range.start as usize..range.end as usize].to_vec();
        Self { len, version: 0, bytes: Arc::new(bytes) }
    }

    pub(crate) fn tag(&self) -> String {
        format!("\"v{}\"", self.version)
    }
}
