//! Who is asked for credentials, and what becomes of them.

use crate::harness::{Lake, assert_fault, message};
use lis_io::RemoteFault;
use lis_loopback::{Fault, KEY_ID, TOKEN};

const URL: &str = "s3://lake/a.txt";

fn lake() -> Lake {
    let lake = Lake::new();
    lake.server.put("lake/a.txt", "1\n");
    lake
}

/// S3's and Azure's metadata services are at the lake's own server.
fn without_keys() -> Lake {
    let mut lake = lake();
    for name in
        ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AZURE_STORAGE_KEY"]
    {
        lake.set(name, "");
    }
    for name in ["AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", "AWS_CONTAINER_CREDENTIALS_FULL_URI"] {
        lake.set(name, "");
    }
    lake.set("AZURE_STORAGE_ACCOUNT", "account");
    lake.set("AZURE_STORAGE_ENDPOINT", &lake.server.endpoint());
    lake.set("AZURE_MSI_ENDPOINT", &lake.web("identity"));
    lake
}

#[test]
fn requests_are_signed_for_the_region_that_s3_names() {
    let lake = lake();
    lake.server.set_faults(|request| {
        let moved =
            Fault::Reply(301, vec!["x-amz-bucket-region: eu-north-1".into()], String::new());
        (!request.header("authorization")?.contains("/eu-north-1/")).then_some(moved)
    });
    assert_eq!(lake.read(URL).unwrap(), [1]);
    let requests = lake.server.requests();
    assert_eq!(requests.len(), 2);
    assert!(requests[1].header("authorization").unwrap().contains(KEY_ID));
    assert_eq!(requests[1].header("x-amz-security-token"), Some(TOKEN));
}

#[test]
fn without_keys_requests_go_unsigned_and_no_metadata_service_is_asked() {
    let lake = without_keys();
    for url in [URL, "az://lake/a.txt"] {
        assert_eq!(lake.read(url).unwrap(), [1]);
    }
    for request in lake.server.requests() {
        assert_eq!(
            (request.path().as_str(), request.header("authorization")),
            ("lake/a.txt", None)
        );
    }
    lake.server.set_faults(|_| Some(Fault::Refuse(403, "AccessDenied")));
    assert_fault(lake.open(URL), RemoteFault::Refused, "--instance-credentials");
}

#[test]
fn the_metadata_service_is_asked_when_the_option_says_so() {
    let mut lake = without_keys();
    lake.options.remote.instance_credentials = true;
    assert_fault(lake.open(URL), RemoteFault::Refused, "no credentials could be fetched");
    let roles = "latest/meta-data/iam/security-credentials/";
    lake.server.put("latest/api/token", "dummy");
    lake.server.put(roles, "role");
    let keys = r#"{"AccessKeyId":"ROLEKEY","SecretAccessKey":"dummy","Token":"dummy","Expiration":"2999-01-01T00:00:00Z"}"#;
    lake.server.put(&format!("{roles}role"), keys);
    lake.server.put("identity", r#"{"access_token":"ROLETOKEN","expires_on":"32472144000"}"#);
    for (url, identity) in [(URL, "ROLEKEY"), ("az://lake/a.txt", "ROLETOKEN")] {
        assert_eq!(lake.read(url).unwrap(), [1]);
        let last = lake.server.requests().pop().unwrap();
        assert!(last.header("authorization").unwrap().contains(identity));
    }
}

#[test]
fn no_plain_http_service_is_asked_for_credentials_without_the_option() {
    let mut lake = without_keys();
    for name in ["AZURE_CLIENT_ID", "AZURE_CLIENT_SECRET", "AZURE_TENANT_ID"] {
        lake.set(name, "dummy");
    }
    lake.set("AZURE_AUTHORITY_HOST", &lake.server.endpoint());
    assert_fault(lake.open("az://lake/a.txt"), RemoteFault::Refused, "--instance-credentials");
    assert!(lake.server.requests().is_empty());
}

#[test]
fn bad_settings_are_named_and_their_values_are_not() {
    for (url, name, value, words) in [
        (URL, "AWS_SESSION_TOKEN", "dummy\ndummy", "AWS_SESSION_TOKEN holds a control"),
        (URL, "AWS_ENDPOINT_URL_S3", "dummy:9000", "AWS_ENDPOINT_URL_S3 is not a URL"),
        (URL, "AWS_REGION", "dummy/", "AWS_REGION is not a region"),
        (URL, "AWS_SECRET_ACCESS_KEY", "", "SecretAccessKey"),
        (URL, "AWS_SECRET", "dummy", "no store has a setting \"aws_secret\""),
        (
            "gs://lake/a.txt",
            "GOOGLE_APPLICATION_CREDENTIALS",
            "{\"key\": \"dummy\"}",
            "settings cannot",
        ),
        (
            "gs://lake/a.txt",
            "GOOGLE_SERVICE_ACCOUNT_KEY",
            "{\"disable_oauth\": \"dummy\"}",
            "settings cannot",
        ),
    ] {
        let mut lake = lake();
        lake.set("GOOGLE_BASE_URL", &lake.server.endpoint());
        lake.set(name, value);
        let message = message(lake.open(url));
        assert!(message.contains(words), "{message}");
        assert!(!format!("{:?}", lake.options).contains("dummy"));
        assert!(lake.server.requests().is_empty());
    }
}
