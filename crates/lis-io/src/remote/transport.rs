//! Sending one HTTP request, and judging its reply.

use super::address::is_plain_name;
use super::failure::{Failure, Refusal, causes};
use crate::Meter;
use http::header::{self, HeaderMap, HeaderValue};
use http::{Method, StatusCode};
use http_body_util::BodyExt;
use object_store::ClientOptions;
use object_store::client::{
    HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse,
    HttpResponseBody, HttpService,
};
use reqwest::{Client, Response};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use url::{Host, Url};

/// As many as browsers once allowed.
const MOST_REDIRECTS: usize = 10;
/// A refusal's code comes within this many bytes of its body.
const REFUSAL_BYTES: usize = 4096;
/// No store's code is longer, and a token echoed in its place would be.
const LONGEST_CODE: usize = 40;

/// Marks a request to a store as ours. The others are `object_store`'s, for credentials.
#[derive(Clone, Copy)]
pub(super) struct ForData;

/// The connections of one input.
pub(super) struct Connections {
    /// By whether they speak TLS, then by whether they avoid proxies. Loading the system's
    /// certificates is slow, and fails where there are none, so each is made when first needed.
    clients: [[OnceLock<Result<Client, Failure>>; 2]; 2],
    timeout: Duration,
    instance_credentials: bool,
    meter: Meter,
}

impl Connections {
    pub(super) fn new(timeout: Duration, instance_credentials: bool, meter: Meter) -> Arc<Self> {
        Arc::new(Self { clients: Default::default(), timeout, instance_credentials, meter })
    }

    fn client(&self, url: &Url) -> Result<Client, Failure> {
        let is_tls = url.scheme() == "https";
        let is_near = match url.host() {
            Some(Host::Ipv4(address)) => address.is_loopback() || address.is_link_local(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => matches!(host, Some(Host::Domain("localhost" | "metadata.google.internal"))),
        };
        let build = || {
            // This fails only if the program has installed a provider of its own, which will do.
            #[allow(deprecated, reason = "the post-quantum provider takes far longer to build")]
            let _ = rustls::crypto::ring::default_provider().install_default();
            let mut builder = Client::builder()
                .user_agent(concat!("lis/", env!("CARGO_PKG_VERSION")))
                .redirect(reqwest::redirect::Policy::none())
                .read_timeout(self.timeout)
                // Another crate may have turned these on, and ranges count the bytes as stored.
                .no_gzip()
                .no_brotli()
                .no_zstd()
                .no_deflate();
            builder = if is_tls { builder } else { builder.tls_certs_only([]) };
            builder = if is_near { builder.no_proxy() } else { builder };
            builder.build().map_err(|error| Failure::Unreachable(innermost(&error)))
        };
        self.clients[usize::from(is_tls)][usize::from(is_near)].get_or_init(build).clone()
    }
}

/// How the requests for one URL are sent.
#[derive(Clone)]
pub(super) struct Transport {
    pub(super) connections: Arc<Connections>,
    /// Web servers are followed to other places. Stores are not: a request carries tokens.
    pub(super) is_web: bool,
    /// A signed query to add to each request for data.
    pub(super) signature: Option<String>,
}

impl Transport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Failure> {
        let (request, body) = request.into_parts();
        let body = body.as_bytes().cloned().unwrap_or_default();
        let mut url = Url::parse(&request.uri.to_string())
            .map_err(|_| Failure::Protocol("an endpoint is not a valid URL"))?;
        if let Some(signature) = &self.signature {
            let own = url.query().map(|query| format!("{query}&")).unwrap_or_default();
            url.set_query(Some(&(own + signature)));
        }
        // WebDAV servers want a folder's final slash, which `object_store` leaves out.
        if request.method.as_str() == "PROPFIND" && !url.path().ends_with('/') {
            url.set_path(&format!("{}/", url.path()));
        }
        for _ in 0..=MOST_REDIRECTS {
            let mut builder =
                self.connections.client(&url)?.request(request.method.clone(), url.clone());
            if request.method != Method::GET {
                builder = builder.body(body.clone());
            }
            let reply = builder.headers(request.headers.clone()).send().await;
            let reply = reply.map_err(|error| broken(&error, self.connections.timeout))?;
            let location = text(reply.headers(), "location").and_then(|to| url.join(to).ok());
            match location.filter(|_| self.is_web && reply.status().is_redirection()) {
                Some(to) if to.scheme() == "https" || to.scheme() == url.scheme() => url = to,
                Some(_) => {
                    return Err(Failure::Protocol("the server redirects to an insecure URL"));
                }
                None if reply.status().is_success() => return self.accept(reply, &request.headers),
                None => return Err(Failure::Status(refusal(reply).await)),
            }
            self.connections.meter.add_retry();
        }
        Err(Failure::Protocol("the server redirects too many times"))
    }

    /// Hands on the body, and only those headers that matter: `object_store` refuses a reply for a
    /// file name or a user's note that is not ASCII.
    fn accept(&self, reply: Response, asked: &HeaderMap) -> Result<HttpResponse, Failure> {
        let length = reply.content_length();
        let (mut parts, body) = http::Response::<reqwest::Body>::from(reply).into_parts();
        let all = std::mem::take(&mut parts.headers);
        let has_date = text(&all, "last-modified")
            .is_some_and(|date| chrono::DateTime::parse_from_rfc2822(date).is_ok());
        for name in ["content-range", "etag", "last-modified", "x-ms-resource-type"] {
            if text(&all, name).is_some() && (has_date || name != "last-modified") {
                parts.headers.insert(name, all[name].clone());
            }
        }
        parts.headers.insert(header::CONTENT_LENGTH, length.unwrap_or(0).into());
        if let Some(range) = text(asked, "range").filter(|_| parts.status == StatusCode::OK) {
            // A server may answer with the whole object where the range covers it.
            let last = range.strip_prefix("bytes=0-").and_then(|last| last.parse::<u64>().ok());
            let length = length.filter(|&length| last.is_some_and(|last| length <= last + 1));
            let Some(last) = length.ok_or(Failure::IgnoresRanges)?.checked_sub(1) else {
                return Err(Failure::Status(Refusal::plain(StatusCode::RANGE_NOT_SATISFIABLE)));
            };
            let whole = HeaderValue::try_from(format!("bytes 0-{last}/{}", last + 1));
            parts
                .headers
                .insert(header::CONTENT_RANGE, whole.expect("digits are valid in a header"));
            parts.status = StatusCode::PARTIAL_CONTENT;
        }
        let timeout = self.connections.timeout;
        let body = body.map_err(move |error| wrap(broken(&error, timeout)));
        Ok(HttpResponse::from_parts(parts, HttpResponseBody::new(body)))
    }
}

#[async_trait::async_trait]
impl HttpService for Transport {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        if self.is_web || request.extensions().get::<ForData>().is_some() {
            return self.send(request).await.map_err(wrap);
        }
        // Metadata services speak plain HTTP and token services do not, so this holds even if a
        // later `object_store` falls back to one in a way that `providers` does not foresee.
        let allowed =
            self.connections.instance_credentials || request.uri().scheme_str() == Some("https");
        let reply = match allowed {
            true => self.send(request).await,
            false => Err(Failure::Protocol(
                "a metadata service is asked only with --instance-credentials",
            )),
        };
        reply.map_err(|failure| wrap(Failure::Credentials(Box::new(failure))))
    }
}

impl HttpConnector for Transport {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.clone()))
    }
}

impl std::fmt::Debug for Transport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Transport").finish_non_exhaustive()
    }
}

/// `object_store` does not retry an error of an unknown kind.
fn wrap(failure: Failure) -> HttpError {
    HttpError::new(HttpErrorKind::Unknown, failure)
}

fn broken(error: &reqwest::Error, timeout: Duration) -> Failure {
    if error.is_timeout() {
        Failure::Stalled(timeout)
    } else if error.is_connect() {
        Failure::Unreachable(innermost(error))
    } else if error.is_builder() {
        Failure::Protocol("the URL cannot be requested")
    } else {
        Failure::Cut
    }
}

/// The words of the system or of TLS. Only the outermost error knows the URL.
fn innermost(error: &reqwest::Error) -> String {
    let cause = causes(error).skip(1).last().map(|cause| cause.to_string());
    crate::escape(&cause.unwrap_or_else(|| "no cause is given".into()))
}

async fn refusal(mut reply: Response) -> Refusal {
    let headers = reply.headers();
    let seconds = text(headers, "retry-after").and_then(|seconds| seconds.parse().ok());
    let region = text(headers, "x-amz-bucket-region").filter(|region| is_plain_name(region));
    let (status, region) = (reply.status(), region.map(str::to_owned));
    let mut body = Vec::new();
    while body.len() < REFUSAL_BYTES
        && let Ok(Some(chunk)) = reply.chunk().await
    {
        body.extend_from_slice(&chunk);
    }
    let body = String::from_utf8_lossy(&body);
    let code = body.split_once("<Code>").and_then(|(_, rest)| Some(rest.split_once("</Code>")?.0));
    let is_word =
        |code: &&str| code.len() <= LONGEST_CODE && code.bytes().all(|b| b.is_ascii_alphabetic());
    let code = code.filter(is_word).map(str::to_owned);
    Refusal { status, code, retry_after: seconds.map(Duration::from_secs), region }
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}
