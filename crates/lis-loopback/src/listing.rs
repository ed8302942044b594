//! Listings, as S3 and Google, Azure, and WebDAV write them.

use crate::objects::{DATE, Objects};
use crate::wire::Request;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::collections::BTreeSet;

/// As many keys as S3 puts on a page.
const PAGE_KEYS: usize = 1000;

/// The status and the body, if the request is for a listing.
pub(crate) fn answer(request: &Request, objects: &Objects) -> Option<(u16, String)> {
    if request.method == "PROPFIND" {
        return Some((207, web_dav(&request.path(), objects)));
    }
    let is_azure = request.parameter("comp").is_some();
    if !is_azure && request.parameter("list-type").is_none() {
        return None;
    }
    let bucket = format!("{}/", request.path().trim_end_matches('/'));
    let prefix = bucket.clone() + &request.parameter("prefix").unwrap_or_default();
    let token = request.parameter(if is_azure { "marker" } else { "continuation-token" });
    let from = token.map_or(prefix.clone(), |token| bucket.clone() + &token);
    let matching = objects.range(from..).take_while(|(path, _)| path.starts_with(&prefix));
    let mut matching = matching.map(|(path, object)| (xml(&path[bucket.len()..]), object));
    let items = matching.by_ref().take(PAGE_KEYS).map(|(key, object)| {
        let (len, tag) = (object.len, object.tag());
        match is_azure {
            true => format!(
                "<Blob><Name>{key}</Name><Properties><Last-Modified>{DATE}</Last-Modified>\
                 <Content-Length>{len}</Content-Length><Content-Type>text/plain</Content-Type>\
                 <Etag>{}</Etag></Properties></Blob>",
                tag.trim_matches('"')
            ),
            false => format!(
                "<Contents><Key>{key}</Key><Size>{len}</Size><ETag>{tag}</ETag>\
                 <LastModified>2024-01-01T00:00:00.000Z</LastModified></Contents>"
            ),
        }
    });
    let items: String = items.collect();
    let element = if is_azure { "NextMarker" } else { "NextContinuationToken" };
    let next =
        matching.next().map(|(key, _)| format!("<{element}>{key}</{element}>")).unwrap_or_default();
    Some(match is_azure {
        true => {
            (200, format!("<EnumerationResults><Blobs>{items}</Blobs>{next}</EnumerationResults>"))
        }
        false => (200, format!("<ListBucketResult>{items}{next}</ListBucketResult>")),
    })
}

/// The folder itself, and what is directly in it.
fn web_dav(folder: &str, objects: &Objects) -> String {
    let item = |path: &str, properties: &str| {
        let href = utf8_percent_encode(path, NON_ALPHANUMERIC).to_string().replace("%2F", "/");
        format!(
            "<response><href>/{href}</href><propstat><prop><getlastmodified>{DATE}</getlastmodified>\
             {properties}</prop><status>HTTP/1.1 200 OK</status></propstat></response>"
        )
    };
    let collection = "<resourcetype><collection/></resourcetype>";
    let mut items = BTreeSet::from([item(folder, collection)]);
    for (path, object) in objects.iter().filter(|(path, _)| path.starts_with(folder)) {
        items.insert(match path[folder.len()..].find('/') {
            Some(slash) => item(&path[..=folder.len() + slash], collection),
            None => item(
                path,
                &format!("<resourcetype/><getcontentlength>{}</getcontentlength>", object.len),
            ),
        });
    }
    format!("<multistatus xmlns=\"DAV:\">{}</multistatus>", items.into_iter().collect::<String>())
}

pub(crate) fn xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
