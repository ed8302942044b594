//! Every format, from an S3 server that others wrote.

use crate::harness::Lis;
use lis_loopback::Moto;
use std::process::Command;

#[test]
fn every_format_gives_the_same_exact_answer_from_s3_as_from_disk() {
    let mut lis = Lis::new("");
    if let Some(python) = std::env::var_os("LIS_PYTHON") {
        let mut write = Command::new(python);
        write.args(["-c", include_str!("formats.py")]).current_dir(&lis.folder);
        assert!(write.status().unwrap().success());
    }
    let Some(moto) = Moto::start(lis.folder.path()).unwrap() else { return };
    lis.endpoint = moto.endpoint().into();
    let names: Vec<_> =
        lis.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert!(names.len() >= 16);
    for name in names.iter().map(|name| name.to_str().unwrap()) {
        let flags = match name.rsplit('.').next() {
            Some("bin") => "--dtype i64",
            Some("npy" | "log") => "",
            _ => "--column at",
        };
        let on_disk = lis.json(&format!("exact {name} {flags}"));
        let in_store = lis.json(&format!("exact s3://lake/{name} {flags}"));
        assert_eq!(on_disk["n"], 30_000, "{name}");
        assert!(on_disk["lis"].is_u64() && in_store["requests"].as_u64() > Some(0));
        assert_eq!((&in_store["n"], &in_store["lis"]), (&on_disk["n"], &on_disk["lis"]), "{name}");
    }
    lis.fails("exact s3://lake/none.csv", "no such object");
    lis.fails("exact s3://none/a/", "no such bucket");
}
