//! What the URLs of each service name.

use crate::harness::{Lake, SIGNATURE, assert_fault, message};
use lis_io::RemoteFault;
use lis_loopback::Fault;

/// Also points `gs://` and `az://` at the server.
fn all_services() -> Lake {
    let mut lake = Lake::new();
    let endpoint = lake.server.endpoint();
    lake.set("GOOGLE_BASE_URL", &endpoint);
    lake.set("GOOGLE_BEARER_TOKEN", "dummy");
    lake.set(
        "AZURE_STORAGE_CONNECTION_STRING",
        &format!("AccountName=account;AccountKey=ZHVtbXk=;BlobEndpoint={endpoint}"),
    );
    lake
}

#[test]
fn every_service_reads_objects_and_paged_prefixes_with_any_names() {
    let lake = all_services();
    let names = ["a b+c.txt", "why?#%41&.txt", "данные/数据.txt"];
    for (row, name) in names.iter().enumerate() {
        lake.server.put(&format!("lake/odd one/{name}"), format!("{row}\n"));
    }
    // Folder markers, and a neighbour that shares the prefix.
    for (path, text) in
        [("odd one", ""), ("odd one/", ""), ("odd one/данные/", ""), ("odd ones", "9\n")]
    {
        lake.server.put(&format!("lake/{path}"), text);
    }
    for row in 0..1010 {
        lake.server.put(
            &format!("lake/many/{row}.txt"),
            if row % 100 == 99 { format!("{row}\n") } else { String::new() },
        );
    }
    for root in ["s3://lake", "gs://lake", "az://lake", "abfss://lake@account.dfs.core.windows.net"]
    {
        assert_eq!(lake.read(&format!("{root}/odd one/{}", names[1])).unwrap(), [1]);
        assert_eq!(lake.read(&format!("{root}/odd one/")).unwrap(), [0, 1, 2]);
        assert_eq!(lake.read(&format!("{root}/odd one")).unwrap(), [0, 1, 2]);
        assert!(
            lake.read(&format!("{root}/many")).unwrap().into_iter().eq((99..1000).step_by(100))
        );
    }
}

#[test]
fn a_web_server_lists_by_webdav_or_says_that_it_cannot() {
    let lake = Lake::new();
    for (row, name) in ["9.txt", "10/a b.txt", "10/я/0.txt"].iter().enumerate() {
        lake.server.put(&format!("site/my data/{name}"), format!("{row}\n"));
    }
    assert_eq!(lake.read(&lake.web("site/my%20data/")).unwrap(), [0, 1, 2]);
    lake.server.set_faults(|_| Some(Fault::Refuse(501, "")));
    assert_fault(lake.open(&lake.web("site/")), RemoteFault::Failed, "name the files");
}

#[test]
fn a_signed_query_is_sent_as_it_is_and_never_shown() {
    let lake = all_services();
    lake.server.put("lake/a/0.txt", "1\n".repeat(5000));
    let query = format!("se=2030-01-01T00%3A00&sig={SIGNATURE}");
    for url in [lake.web("lake/a/0.txt"), "az://lake/a".into(), "s3://lake/a/0.txt".into()] {
        let input = lake.open(&format!("{url}?{query}")).unwrap();
        assert_eq!(crate::harness::pass(&input).unwrap().len(), 5000);
        assert!(input.names().all(|name| name.ends_with("lake/a/0.txt")));
        assert!(input.paths().all(|path| path.unwrap().ends_with("0.txt")));
    }
    for request in lake.server.requests() {
        assert!(request.method == "GET" && request.target.ends_with(&query), "{request:?}");
        assert_eq!(request.header("authorization"), None);
    }
}

#[test]
fn a_redirect_is_followed_without_the_password_or_the_query() {
    let (first, second) = (Lake::new(), Lake::new());
    second.server.put("moved.txt", "7\n");
    let moved = vec![format!("Location: {}", second.web("moved.txt"))];
    first.server.set_faults(move |_| Some(Fault::Reply(302, moved.clone(), String::new())));
    let url = first.web("a.txt?sig=dummy").replace("//", "//me:dummy@");
    assert_eq!(first.read(&url).unwrap(), [7]);
    assert!(first.server.requests()[0].header("authorization").is_some());
    let arrived = format!("{:?}", second.server.requests());
    assert!(!arrived.contains("dummy") && !arrived.contains("authorization"), "{arrived}");

    assert_fault(first.open("s3://lake/a.txt"), RemoteFault::Failed, "302");
    second
        .server
        .set_faults(|_| Some(Fault::Reply(302, vec!["Location: /".into()], String::new())));
    assert_fault(first.open(&url), RemoteFault::Failed, "redirects too many times");
}

#[test]
fn a_web_page_is_not_taken_for_data() {
    let lake = Lake::new();
    lake.server.put("a.csv", "\n<!DOCTYPE html>\n<html>Sign in</html>\n");
    assert!(message(lake.open(&lake.web("a.csv"))).contains("web page"));
}

#[test]
fn bad_urls_are_refused_before_any_request_and_without_their_secrets() {
    let lake = Lake::new();
    for (url, words) in [
        ("s3://key:dummy@lake/a", "not a bucket"),
        ("s3://key:dummy/dummy@lake/a", "not a bucket"),
        ("s3:///a", "not a bucket"),
        ("s3://lake/a/../b", "a key cannot"),
        ("s3://lake/a\u{1b}b", "a\\u{1b}b"),
        ("s3://lake/a?token=dummy", "signed"),
        ("http://me:dummy/dummy@127.0.0.1/a", "not a valid URL"),
        ("ftp://me:dummy@127.0.0.1/a", "start with s3"),
    ] {
        let message = message(lake.open(url));
        assert!(message.contains(words), "{message}");
    }
    assert!(lake.server.requests().is_empty());
}
