//! A bucket or a web server, and the listing of a prefix in it.

use super::failure::Failure;
use super::providers::Provider;
use super::session::{InFlight, Session};
use super::transport::ForData;
use crate::Error;
use object_store::list::PaginatedListOptions;
use object_store::path::Path;
use object_store::{ListResult, ObjectMeta};
use std::collections::HashSet;
use std::sync::Arc;

const ENDLESS: Failure = Failure::Protocol("the server's listing goes round in a circle");

#[derive(Clone)]
pub(super) struct Bucket {
    pub(super) session: Arc<Session>,
    pub(super) provider: Arc<Provider>,
}

impl Bucket {
    pub(super) fn explain(&self, failure: Failure) -> Error {
        failure.into_error(&self.provider.access_hint)
    }

    pub(super) fn is_store(&self) -> bool {
        self.provider.pages.is_some()
    }

    /// All the objects under the folder `key`, in no particular order.
    pub(super) fn list(&self, key: &str) -> Result<Vec<ObjectMeta>, Failure> {
        if self.is_store() { self.list_pages(key) } else { self.list_folders(key) }
    }

    /// The first page of the objects under the folder `key`.
    pub(super) fn glance(&self, key: &str) -> Result<Vec<ObjectMeta>, Failure> {
        Ok(self.page(key, None).wait()?.0.objects)
    }

    fn list_pages(&self, key: &str) -> Result<Vec<ObjectMeta>, Failure> {
        let (mut objects, mut tokens, mut token) = (Vec::new(), HashSet::new(), None);
        loop {
            let (page, next) = self.page(key, token).wait()?;
            objects.extend(page.objects);
            token = next.filter(|next| !next.is_empty());
            match &token {
                None => return Ok(objects),
                Some(token) if !tokens.insert(token.clone()) => return Err(ENDLESS),
                Some(_) => {}
            }
        }
    }

    /// WebDAV lists one folder a request, so all those of one depth are asked for at once.
    fn list_folders(&self, key: &str) -> Result<Vec<ObjectMeta>, Failure> {
        let (mut objects, mut folders) = (Vec::new(), vec![key.to_owned()]);
        for _ in 0..=crate::folder::DEEPEST {
            let pages: Vec<_> = folders.drain(..).map(|key| self.page(&key, None)).collect();
            for page in pages {
                let (page, _) = page.wait().map_err(|failure| match failure.status() {
                    Some(400 | 405 | 501) => Failure::Protocol(
                        "this web server does not list folders (it has no WebDAV); name the files",
                    ),
                    _ => failure,
                })?;
                objects.extend(page.objects);
                folders.extend(page.common_prefixes.iter().map(Path::to_string));
            }
        }
        if folders.is_empty() { Ok(objects) } else { Err(ENDLESS) }
    }

    /// Asks for one page of the folder `key`, which comes with the token for the next.
    fn page(&self, key: &str, token: Option<String>) -> InFlight<(ListResult, Option<String>)> {
        let (provider, key) = (self.provider.clone(), key.to_owned());
        self.session.start(|mut retries| async move {
            loop {
                match list_once(&provider, &key, token.clone()).await {
                    Ok(page) => return Ok(page),
                    Err(error) => retries.after(error.into()).await?,
                }
            }
        })
    }
}

async fn list_once(
    provider: &Provider,
    key: &str,
    page_token: Option<String>,
) -> object_store::Result<(ListResult, Option<String>)> {
    let Some(pages) = &provider.pages else {
        return Ok((provider.objects.list_with_delimiter(Some(&Path::parse(key)?)).await?, None));
    };
    let mut options = PaginatedListOptions { page_token, ..PaginatedListOptions::default() };
    options.extensions.insert(ForData);
    let prefix = (!key.is_empty()).then(|| format!("{key}/"));
    let page = pages.list_paginated(prefix.as_deref(), options).await?;
    Ok((page.result, page.page_token))
}
