//! A store's settings, from the caller and from the environment.

use crate::{Error, Result, escape};
use std::str::FromStr;

/// Names that the clouds' own tools use, and `object_store`'s for the same thing.
const ALIASES: [(&str, &str); 5] = [
    ("azure_storage_account", "azure_storage_account_name"),
    ("azure_storage_key", "azure_storage_account_key"),
    ("identity_endpoint", "azure_identity_endpoint"),
    ("google_oauth_access_token", "google_bearer_token"),
    ("storage_emulator_host", "google_base_url"),
];

/// The parts of an Azure connection string that matter here.
const CONNECTION_FIELDS: [(&str, &str); 4] = [
    ("AccountName", "azure_storage_account_name"),
    ("AccountKey", "azure_storage_account_key"),
    ("SharedAccessSignature", "azure_storage_sas_key"),
    ("BlobEndpoint", "azure_storage_endpoint"),
];

/// The values of one store's keys `K`. It has no `Debug`, since they are secrets.
pub(super) struct Settings<K>(Vec<(K, String)>);

impl<K: FromStr + PartialEq + Copy + AsRef<str>> Settings<K> {
    /// The variables of `environment` that start with `prefix`, overridden by the `stated` ones. An
    /// empty value unsets its key. To state any key of a group drops all that the environment gives
    /// of that group, so that one identity's token never goes with another's key.
    pub(super) fn new(
        prefix: &str,
        environment: &[(String, String)],
        stated: &[(String, String)],
        groups: &[&[K]],
    ) -> Result<Self> {
        let parse = |(name, value): (String, String)| Some((name.parse::<K>().ok()?, value));
        let stated: Vec<_> = normalised(stated).filter_map(parse).collect();
        let is_stated = |key: &K| stated.iter().any(|(other, _)| other == key);
        let is_overridden = |key: &K| {
            is_stated(key) || groups.iter().any(|g| g.contains(key) && g.iter().any(is_stated))
        };
        let inherited = normalised(environment).filter(|(name, _)| name.starts_with(prefix));
        let mut all: Vec<_> =
            inherited.filter_map(parse).filter(|(key, _)| !is_overridden(key)).collect();
        all.extend(stated);
        all.retain(|(_, value)| !value.is_empty());
        // These would make `object_store` panic over a header. Only a key in JSON may have lines.
        match all
            .iter()
            .find(|(_, value)| value.contains(char::is_control) && !value.starts_with('{'))
        {
            Some((key, _)) => Err(invalid(key, "holds a control character")),
            None => Ok(Self(all)),
        }
    }

    pub(super) fn get(&self, key: K) -> Option<&str> {
        self.0.iter().rev().find(|(other, _)| *other == key).map(|(_, value)| value.as_str())
    }

    /// Whether every key of any one of the `sets` has a value.
    pub(super) fn has_any(&self, sets: &[&[K]]) -> bool {
        sets.iter().any(|set| set.iter().all(|&key| self.get(key).is_some()))
    }

    pub(super) fn set(&mut self, key: K, value: &str) {
        self.0.push((key, value.to_owned()));
    }

    /// Refuses a value of any of `keys` that is not `what` it has to be.
    pub(super) fn require(&self, keys: &[K], what: &str, is_valid: fn(&str) -> bool) -> Result<()> {
        let bad = keys.iter().find(|&&key| self.get(key).is_some_and(|value| !is_valid(value)));
        bad.map_or(Ok(()), |key| Err(invalid(key, &format!("is not {what}"))))
    }

    pub(super) fn apply<B>(&self, builder: B, with: fn(B, K, String) -> B) -> B {
        self.0.iter().fold(builder, |builder, (key, value)| with(builder, *key, value.clone()))
    }

    /// Why `object_store` refused the settings, without their values or anything quoted from a file.
    pub(super) fn refused(&self, error: &object_store::Error) -> Error {
        let hide = |text: String, (key, value): &(K, String)| {
            text.replace(value, &format!("<{}>", key.as_ref().to_ascii_uppercase()))
        };
        let text = self.0.iter().fold(error.to_string(), hide);
        let reason = text.split('"').next().unwrap_or_default().trim_end();
        Error::Unsupported(escape(&format!("the store's settings cannot be used: {reason}")))
    }
}

/// The variables whose names and values are Unicode.
pub(super) fn environment() -> Vec<(String, String)> {
    let unicode = |text: std::ffi::OsString| text.into_string().ok();
    std::env::vars_os().filter_map(|(name, value)| unicode(name).zip(unicode(value))).collect()
}

/// The first of the `stated` names that `is_known` to no store.
pub(super) fn unknown(stated: &[(String, String)], is_known: fn(&str) -> bool) -> Option<String> {
    normalised(stated).map(|(name, _)| name).find(|name| !is_known(name))
}

/// Names in lower case as `object_store` spells them, and values without the line end that a file
/// of secrets often leaves.
fn normalised(pairs: &[(String, String)]) -> impl Iterator<Item = (String, String)> {
    let lookup = |table: &[(&str, &str)], name: &str| {
        table.iter().find(|(known, _)| *known == name).map(|(_, ours)| ours.to_string())
    };
    pairs.iter().flat_map(move |(name, value)| {
        let (name, value) = (name.to_ascii_lowercase(), value.trim());
        if name != "azure_storage_connection_string" {
            return vec![(lookup(&ALIASES, &name).unwrap_or(name), value.to_owned())];
        }
        let fields = value.split(';').filter_map(|field| field.split_once('='));
        fields
            .filter_map(|(name, value)| Some((lookup(&CONNECTION_FIELDS, name)?, value.into())))
            .collect()
    })
}

fn invalid(key: &impl AsRef<str>, fault: &str) -> Error {
    Error::Unsupported(format!("the setting {} {fault}", key.as_ref().to_ascii_uppercase()))
}

#[cfg(test)]
mod tests {
    use super::Settings;
    use object_store::aws::AmazonS3ConfigKey::{AccessKeyId, Endpoint, Region, Token};
    use object_store::azure::AzureConfigKey;

    fn pairs(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
        pairs.iter().map(|&(name, value)| (name.into(), value.into())).collect()
    }

    #[test]
    fn stated_settings_override_the_environment_group_by_group() {
        let environment = pairs(&[
            ("AWS_SESSION_TOKEN", "old"),
            ("AWS_REGION", "north\n"),
            ("REGION", "not ours"),
            ("AWS_ENDPOINT_URL", "http://old"),
        ]);
        let stated = pairs(&[("access_key_id", "new"), ("AWS_ENDPOINT", "")]);
        let settings =
            Settings::new("aws_", &environment, &stated, &[&[AccessKeyId, Token]]).unwrap();
        let found = [AccessKeyId, Token, Region, Endpoint].map(|key| settings.get(key));
        assert_eq!(found, [Some("new"), None, Some("north"), None]);
    }

    #[test]
    fn a_connection_string_is_taken_apart() {
        let environment =
            pairs(&[("AZURE_STORAGE_CONNECTION_STRING", "AccountName=a;AccountKey=Yg==;X=y")]);
        let settings = Settings::new("azure_", &environment, &[], &[]).unwrap();
        let found =
            [AzureConfigKey::AccountName, AzureConfigKey::AccessKey].map(|key| settings.get(key));
        assert_eq!(found, [Some("a"), Some("Yg==")]);
    }
}
