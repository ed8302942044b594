//! What a URL names: a service, a bucket and a key.

use crate::location::{is_web, split_query, split_scheme, without_secrets};
use crate::{Error, Result};
use url::Url;

pub(super) enum Service {
    S3,
    Google,
    /// With the storage account, if the URL names it.
    Azure(Option<String>),
    /// With the whole URL.
    Web(Url),
}

/// It has no `Debug`, since the query is a secret.
pub(super) struct Address {
    pub(super) service: Service,
    pub(super) bucket: String,
    /// Without a slash at either end. A web URL's is decoded.
    pub(super) key: String,
    /// Whether the URL can only be a prefix: it ends in a slash, or names a whole bucket.
    pub(super) is_prefix: bool,
    /// A signed query on a store's URL, which stands in for credentials.
    pub(super) signature: Option<String>,
    /// The URL without its secrets.
    pub(super) name: String,
}

impl Address {
    pub(super) fn parse(location: &str) -> Result<Self> {
        let refuse = |why: &str| Error::Unsupported(why.into());
        let name = without_secrets(location);
        let (scheme, rest) = split_scheme(location).ok_or_else(|| refuse("this is not a URL"))?;
        if is_web(scheme) {
            return Self::web(location, name).ok_or_else(|| refuse("this is not a valid URL"));
        }
        let (rest, query) = split_query(rest, false);
        let (authority, key) = rest.split_once('/').unwrap_or((rest, ""));
        let (service, bucket) = match scheme.to_ascii_lowercase().as_str() {
            "s3" | "s3a" => (Service::S3, authority),
            "gs" | "gcs" => (Service::Google, authority),
            "az" | "azure" | "abfs" | "abfss" => match authority.split_once('@') {
                Some((container, host)) => {
                    let account =
                        host.strip_suffix(".core.windows.net").and_then(|h| h.split('.').next());
                    let account =
                        account.ok_or_else(|| refuse("this is not an Azure storage account"))?;
                    (Service::Azure(Some(account.to_owned())), container)
                }
                None => (Service::Azure(None), authority),
            },
            _ => {
                return Err(refuse(
                    "the URLs that can be read start with s3, gs, az, http or https",
                ));
            }
        };
        if !is_plain_name(bucket) {
            return Err(refuse(
                "this is not a bucket's name; credentials and endpoints go in the environment",
            ));
        }
        if query.is_some_and(|query| !is_signed(query)) {
            return Err(refuse("the only query that a store's URL can have is a signed one"));
        }
        if object_store::path::Path::parse(key).is_err() || key.starts_with('/') {
            return Err(refuse("a key cannot hold control characters, //, /./ or /../"));
        }
        Ok(Self {
            service,
            bucket: bucket.to_owned(),
            key: key.trim_end_matches('/').to_owned(),
            is_prefix: key.is_empty() || key.ends_with('/'),
            signature: query.map(str::to_owned),
            name,
        })
    }

    fn web(location: &str, name: String) -> Option<Self> {
        let mut url = Url::parse(location).ok()?;
        url.set_fragment(None);
        // `object_store` panics on what the stricter of the two parsers refuses.
        url.as_str().parse::<http::Uri>().ok()?;
        let path = percent_encoding::percent_decode_str(url.path()).decode_utf8_lossy();
        let (key, is_prefix) = (path.trim_matches('/').to_owned(), path.ends_with('/'));
        let bucket = String::new();
        Some(Self { service: Service::Web(url), bucket, key, is_prefix, signature: None, name })
    }
}

/// Whether a bucket, an account or a region can be put in a URL as it is.
pub(super) fn is_plain_name(name: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.$".contains(&byte);
    name.bytes().all(is_plain) && name.bytes().any(|byte| byte.is_ascii_alphanumeric())
}

/// Azure calls its signature `sig`; the others `Signature`, after a prefix or none.
fn is_signed(query: &str) -> bool {
    let mut names = query.split('&').filter_map(|pair| pair.split('=').next());
    names.any(|name| name == "sig" || name.to_ascii_lowercase().ends_with("signature"))
}
