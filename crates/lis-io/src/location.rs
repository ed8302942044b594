//! Telling URLs from paths, and naming either without giving a secret away.

use std::path::Path;

/// Whether `location` has the form `scheme://…`, so that it names no file on this machine.
pub fn is_url(location: impl AsRef<Path>) -> bool {
    split_scheme(&location.as_ref().to_string_lossy()).is_some()
}

/// A path or a URL as it may be shown: [escaped](crate::escape), and a URL without its user name,
/// password and query.
///
/// ```
/// let url = "https://me:secret@example.org/a.csv?signature=secret";
/// assert_eq!(lis_io::printable(url), "https://example.org/a.csv");
/// ```
pub fn printable(location: impl AsRef<Path>) -> String {
    crate::escape(&without_secrets(&location.as_ref().to_string_lossy()))
}

pub(crate) fn without_secrets(location: &str) -> String {
    let Some((scheme, rest)) = split_scheme(location) else { return location.to_owned() };
    let is_web = is_web(scheme);
    let (rest, _) = split_query(rest, is_web);
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let (user, host) = authority.rsplit_once('@').unwrap_or(("", authority));
    let after_colon = host.rsplit(']').next().and_then(|host| host.split_once(':'));
    let is_port = |port: &str| is_web && port.parse::<u16>().is_ok();
    // A password that holds `/`, `?` or `#` ends the authority early, and looks like a bad port.
    if after_colon.is_some_and(|(_, port)| !is_port(port)) {
        return format!("{scheme}://...");
    }
    // Hadoop's Azure URLs put the container where others put a user.
    let is_container = scheme.starts_with("abfs") && !user.contains(':');
    format!("{scheme}://{}{path}", if is_container { authority } else { host })
}

/// A scheme has at least two letters, so that a Windows drive is none.
pub(crate) fn split_scheme(location: &str) -> Option<(&str, &str)> {
    let is_scheme =
        |s: &str| s.len() > 1 && s.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'+');
    location.split_once("://").filter(|(scheme, _)| is_scheme(scheme))
}

pub(crate) fn is_web(scheme: &str) -> bool {
    scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
}

/// What precedes the query, and the query. A store's keys are taken as written, `#` and `?`
/// included, so there only a `?` that a `=` follows starts a query.
pub(crate) fn split_query(text: &str, is_web: bool) -> (&str, Option<&str>) {
    let text = if is_web { text.split('#').next().unwrap_or(text) } else { text };
    match text.split_once('?') {
        Some((before, query)) if is_web || query.contains('=') => (before, Some(query)),
        _ => (text, None),
    }
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn names_keep_the_place_and_lose_the_secrets() {
        for (location, shown) in [
            ("data/what?x=1#2.csv", "data/what?x=1#2.csv"),
            ("s3://lake/a b/why?#1.csv", "s3://lake/a b/why?#1.csv"),
            ("az://box/a.csv?sv=1&sig=secret", "az://box/a.csv"),
            ("s3://key:secret@lake/a", "s3://lake/a"),
            ("s3://key:sec/ret@lake/a", "s3://..."),
            ("https://me:sec?ret@host/a", "https://..."),
            ("http://[::1]:80/a@b#secret", "http://[::1]:80/a@b"),
            ("HTTPS://token@host:8443/a?secret", "HTTPS://host:8443/a"),
            (
                "abfss://box@account.dfs.core.windows.net/a",
                "abfss://box@account.dfs.core.windows.net/a",
            ),
        ] {
            assert_eq!(printable(location), shown);
        }
    }
}
