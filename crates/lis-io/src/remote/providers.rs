//! Setting up `object_store` for each service.
//!
//! Left without credentials, each of its builders falls back to a metadata service. The lists of
//! keys below mirror its choices, so that requests go unsigned instead unless the caller allows that.

use super::address::{Address, Service, is_plain_name};
use super::settings::{self, Settings};
use super::transport::{Connections, Transport};
use crate::error::quoted;
use crate::{Error, RemoteOptions, Result};
use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey};
use object_store::azure::{AzureConfigKey, MicrosoftAzureBuilder};
use object_store::gcp::{GoogleCloudStorageBuilder, GoogleConfigKey};
use object_store::http::HttpBuilder;
use object_store::list::PaginatedListStore;
use object_store::{ObjectStore, RetryConfig};
use std::sync::Arc;
use url::Url;

/// A bucket, or a web server.
#[derive(Clone)]
pub(super) struct Provider {
    pub(super) objects: Arc<dyn ObjectStore>,
    /// `None` for a web server, which lists one folder at a time if at all.
    pub(super) pages: Option<Arc<dyn PaginatedListStore>>,
    /// What to do if access is refused.
    pub(super) access_hint: String,
}

/// What any service is set up from.
pub(super) struct Setup<'a> {
    pub(super) address: &'a Address,
    pub(super) options: &'a RemoteOptions,
    pub(super) connections: &'a Arc<Connections>,
    /// Where S3 has said that the bucket is.
    pub(super) region: Option<&'a str>,
}

impl Setup<'_> {
    pub(super) fn provider(&self) -> Result<Provider> {
        let is_known = |name: &str| {
            name.parse::<AmazonS3ConfigKey>().is_ok()
                || name.parse::<GoogleConfigKey>().is_ok()
                || name.parse::<AzureConfigKey>().is_ok()
        };
        if let Some(name) = settings::unknown(&self.options.settings, is_known) {
            return Err(Error::Unsupported(format!(
                "no store has a setting {}",
                quoted(&name, 60)
            )));
        }
        match &self.address.service {
            Service::S3 => self.s3(),
            Service::Google => self.google(),
            Service::Azure(account) => self.azure(account.as_deref()),
            Service::Web(url) => self.web(url.clone()),
        }
    }

    fn s3(&self) -> Result<Provider> {
        use AmazonS3ConfigKey::*;
        let identity = [AccessKeyId, SecretAccessKey, Token, WebIdentityTokenFile, RoleArn];
        let groups = [&identity[..], &[Endpoint, S3Endpoint], &[Region, DefaultRegion]];
        let mut settings =
            Settings::new("aws_", &settings::environment(), &self.options.settings, &groups)?;
        if let Some(region) = self.region {
            settings.set(Region, region);
        }
        let endpoints =
            [Endpoint, S3Endpoint, StsEndpoint, MetadataEndpoint, ContainerCredentialsFullUri];
        settings.require(&endpoints, ENDPOINT, is_endpoint)?;
        settings.require(&[Region, DefaultRegion], "a region", is_plain_name)?;
        let known = settings.has_any(&[
            &[AccessKeyId],
            &[SecretAccessKey],
            &[WebIdentityTokenFile, RoleArn],
        ]);
        let access_hint = self.sign(
            &mut settings,
            SkipSignature,
            known,
            "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
        );
        let builder = settings.apply(AmazonS3Builder::new(), AmazonS3Builder::with_config);
        let builder = builder.with_retry(no_retries()).with_http_connector(self.transport());
        let store = builder.with_bucket_name(&self.address.bucket).build();
        Ok(Provider::store(store.map_err(|error| settings.refused(&error))?, access_hint))
    }

    fn google(&self) -> Result<Provider> {
        use GoogleConfigKey::*;
        let identity = [ServiceAccount, ServiceAccountKey, ApplicationCredentials, BearerToken];
        let mut settings = Settings::new(
            "google_",
            &settings::environment(),
            &self.options.settings,
            &[&identity],
        )?;
        settings.require(&[BaseUrl], ENDPOINT, is_endpoint)?;
        let known = identity.iter().any(|&key| settings.get(key).is_some()) || has_gcloud_login();
        let access_hint =
            self.sign(&mut settings, SkipSignature, known, "GOOGLE_APPLICATION_CREDENTIALS");
        let builder = settings
            .apply(GoogleCloudStorageBuilder::new(), GoogleCloudStorageBuilder::with_config);
        let builder = builder.with_retry(no_retries()).with_http_connector(self.transport());
        let store = builder.with_bucket_name(&self.address.bucket).build();
        Ok(Provider::store(store.map_err(|error| settings.refused(&error))?, access_hint))
    }

    fn azure(&self, account: Option<&str>) -> Result<Provider> {
        use AzureConfigKey::*;
        let identity = [AccessKey, Token, SasKey, ClientSecret, FederatedTokenFile];
        let mut settings = Settings::new(
            "azure_",
            &settings::environment(),
            &self.options.settings,
            &[&identity],
        )?;
        if let Some(account) = account {
            settings.set(AccountName, account);
        }
        settings.require(&[Endpoint, MsiEndpoint, AuthorityHost], ENDPOINT, is_endpoint)?;
        settings.require(&[AccountName], "an account's name", is_plain_name)?;
        let is_on = |key| settings.get(key).is_some_and(is_true);
        if settings.get(AccountName).is_none() && !is_on(UseEmulator) {
            return Err(Error::Unsupported(
                "set AZURE_STORAGE_ACCOUNT to the container's account".into(),
            ));
        }
        let known = match settings.get(CredentialType) {
            None | Some("auto") => {
                is_on(UseAzureCli)
                    || is_on(UseEmulator)
                    || settings.has_any(&[
                        &[AccessKey],
                        &[Token],
                        &[SasKey],
                        &[ClientId, AuthorityId, ClientSecret],
                        &[ClientId, AuthorityId, FederatedTokenFile],
                    ])
            }
            Some(kind) => kind != "managed_identity",
        };
        let access_hint = self.sign(
            &mut settings,
            SkipSignature,
            known,
            "AZURE_STORAGE_KEY or AZURE_STORAGE_SAS_TOKEN",
        );
        let builder =
            settings.apply(MicrosoftAzureBuilder::new(), MicrosoftAzureBuilder::with_config);
        let builder = builder.with_retry(no_retries()).with_http_connector(self.transport());
        let store = builder.with_container_name(&self.address.bucket).build();
        Ok(Provider::store(store.map_err(|error| settings.refused(&error))?, access_hint))
    }

    /// A single object is asked for by the URL as it was given, so that a signature stays valid. The
    /// paths in a listing start at the server's root.
    fn web(&self, mut url: Url) -> Result<Provider> {
        if self.address.is_prefix {
            url.set_path("/");
        }
        let builder =
            HttpBuilder::new().with_retry(no_retries()).with_http_connector(self.transport());
        let store = builder.with_url(url).build();
        let store = store.map_err(|_| Error::Unsupported("this is not a valid URL".into()))?;
        Ok(Provider { objects: Arc::new(store), pages: None, access_hint: CHECK_THE_URL.into() })
    }

    /// Turns signing off where there is nothing to sign with, and returns the hint for refused access.
    fn sign<K>(
        &self,
        settings: &mut Settings<K>,
        skip: K,
        has_credentials: bool,
        usual: &str,
    ) -> String
    where
        K: std::str::FromStr + PartialEq + Copy + AsRef<str>,
    {
        if self.address.signature.is_some() {
            settings.set(skip, "true");
            CHECK_THE_URL.into()
        } else if has_credentials || self.options.instance_credentials {
            "check the credentials and what they allow".into()
        } else {
            settings.set(skip, "true");
            format!("no credentials were found: set {usual}, or pass --instance-credentials")
        }
    }

    fn transport(&self) -> Transport {
        Transport {
            connections: self.connections.clone(),
            is_web: matches!(self.address.service, Service::Web(_)),
            signature: self.address.signature.clone(),
        }
    }
}

impl Provider {
    fn store(store: impl ObjectStore + PaginatedListStore, access_hint: String) -> Self {
        let store = Arc::new(store);
        Self { objects: store.clone(), pages: Some(store), access_hint }
    }
}

const CHECK_THE_URL: &str = "the URL may need a signature, or its signature may have expired";
const ENDPOINT: &str = "a URL that starts with http:// or https://";

fn is_endpoint(text: &str) -> bool {
    let is_web = Url::parse(text).is_ok_and(|url| crate::location::is_web(url.scheme()));
    is_web && text.parse::<http::Uri>().is_ok()
}

/// The spellings that `object_store` takes for true.
fn is_true(text: &str) -> bool {
    ["1", "true", "on", "yes", "y"].contains(&text.to_ascii_lowercase().as_str())
}

/// Whether `gcloud auth application-default login` has left its file, which `object_store` reads.
fn has_gcloud_login() -> bool {
    let (home, folder) =
        if cfg!(windows) { ("APPDATA", "gcloud") } else { ("HOME", ".config/gcloud") };
    let file = |home| {
        std::path::PathBuf::from(home).join(folder).join("application_default_credentials.json")
    };
    std::env::var_os(home).is_some_and(|home| file(home).exists())
}

fn no_retries() -> RetryConfig {
    RetryConfig { max_retries: 0, ..RetryConfig::default() }
}
