//! Credentials: where they come from, and that no output holds them.

use crate::harness::{Lis, value};
use lis_loopback::{Fault, KEY_ID, SECRET_KEY, Server, TOKEN};

#[test]
fn no_message_json_or_picture_holds_a_secret() {
    let server = Server::start().unwrap();
    let lis = Lis::new(&server.endpoint());
    server.put("lake/a.csv", (0..5000).map(|row| format!("{}\n", value(row))).collect::<String>());
    server.put("lake/bad.npy", "not an array");
    let web = lis.endpoint.replace("//", "//me:password@") + "/lake";
    let mut shown = String::new();
    for fault in [None, Some(Fault::Refuse(403, "SignatureDoesNotMatch"))] {
        let is_refused = fault.is_some();
        server.set_faults(move |_| fault.clone());
        for (root, query) in
            [(&*web, "?X-Amz-Signature=signed"), ("az://lake", "?sig=signed"), ("s3://lake", "")]
        {
            for command in [
                "estimate",
                "estimate --json",
                "estimate --plot out.svg",
                "exact",
                "exact --json",
                "check --min 50%",
                "chains",
            ] {
                let output = lis.run(&format!("{command} {root}/a.csv{query}"));
                assert_eq!(output.status.success(), !is_refused, "{command}: {output:?}");
                shown += &format!("{output:?}");
                shown +=
                    &std::fs::read_to_string(lis.folder.path().join("out.svg")).unwrap_or_default();
            }
            for mistake in
                ["bad.npy{}", "none.csv{}", "a.csv{} --column none", "a.csv{} --dtype u8"]
            {
                shown += &format!(
                    "{:?}",
                    lis.run(&format!("exact {root}/{}", mistake.replace("{}", query)))
                );
            }
        }
    }
    assert!(shown.contains("lake/a.csv") && shown.contains("<svg"));
    for secret in [KEY_ID, SECRET_KEY, TOKEN, "password", "=signed"] {
        assert!(!shown.contains(secret), "{secret}");
    }
}

#[test]
fn public_buckets_need_no_keys_and_no_metadata_service_is_asked() {
    let server = Server::start().unwrap();
    let lis = Lis::new(&server.endpoint());
    server.put("lake/a.txt", "1\n2\n");
    let without_keys = |line: &str| {
        let mut command = lis.command(line);
        for name in ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"] {
            command.env_remove(name);
        }
        command.output().unwrap().status.success()
    };
    for scheme in ["s3", "gs", "az"] {
        let before = server.requests().len();
        assert!(without_keys(&format!("exact {scheme}://lake/a.txt")));
        for request in &server.requests()[before..] {
            assert_eq!((&*request.path(), request.header("authorization")), ("lake/a.txt", None));
        }
        // With the flag the service is asked, and this one has nothing to give.
        let before = server.requests().len();
        assert!(!without_keys(&format!("exact {scheme}://lake/a.txt --instance-credentials")));
        assert_ne!(server.requests()[before].path(), "lake/a.txt");
    }
}
