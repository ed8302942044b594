use lis_io::Output;

#[cfg(unix)]
#[test]
fn a_dangling_link_is_written_through() {
    use std::io::Write;
    use std::os::unix::fs::symlink;
    let root = tempfile::tempdir().unwrap();
    let path = |name| root.path().join(name);
    std::fs::create_dir(path("inner")).unwrap();
    symlink("inner/second", path("first")).unwrap();
    symlink("../target", path("inner/second")).unwrap();
    let mut output = Output::create(&path("first")).unwrap();
    output.write_all(b"whole").unwrap();
    assert!(!path("target").exists());
    output.finish().unwrap();
    assert!(path("first").is_symlink() && path("inner/second").is_symlink());
    assert_eq!(std::fs::read(path("target")).unwrap(), b"whole");

    symlink("circle", path("circle")).unwrap();
    assert!(
        Output::create(&path("circle")).is_err_and(|error| error.to_string().contains("circle"))
    );
}

#[test]
fn a_url_is_no_output() {
    let error = Output::create("s3://lake/out.txt?sig=secret".as_ref()).err().unwrap().to_string();
    assert_eq!(error, "s3://lake/out.txt: output goes to files on this machine, not to URLs");
}
