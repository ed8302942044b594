//! Making a folder, and seeing what is found in it.

use lis_io::{Input, Options};

/// The files found, relative to the root, and the notes; or the error.
pub(crate) type Outcome = Result<(Vec<String>, String), String>;

/// Opens the folder `named` in a tree of files, each a path and its contents.
pub(crate) fn open_in(named: &str, files: &[(&str, &str)]) -> Outcome {
    let root = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    let on_disk = outcome(root.path().to_str().unwrap(), named, &Options::default());
    #[cfg(feature = "remote")]
    {
        let server = lis_loopback::Server::start().unwrap();
        server.put_files("lake/root", root.path()).unwrap();
        let mut options = Options::default();
        options.remote.settings = lis_loopback::s3_settings(&server.endpoint());
        assert_eq!(outcome("s3://lake/root", named, &options), on_disk);
    }
    on_disk
}

pub(crate) fn open(files: &[(&str, &str)]) -> Outcome {
    open_in("", files)
}

fn outcome(root: &str, named: &str, options: &Options) -> Outcome {
    let root = format!("{root}/");
    let relative = |text: String| text.replace(&root, "");
    let input = Input::open(&[format!("{root}{named}")], options);
    let input = input.map_err(|error| relative(error.to_string()))?;
    Ok((input.names().map(relative).collect(), relative(input.notes().join("\n"))))
}
