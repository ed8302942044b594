//! From the names that a caller gives to the files that they stand for.

use crate::folder::{self, Found};
use crate::location::{is_url, without_secrets};
use crate::origin::Origin;
use crate::pipe::Pipe;
use crate::{Meter, Options, Result, ahead};
use std::path::Path;

/// The files of all the `names` in order. URLs are looked up at the same time.
pub(crate) fn expand(names: &[&Path], options: &Options, meter: &Meter) -> Result<Found> {
    let has_urls = names.iter().any(is_url);
    let finder = has_urls.then(|| Finder::new(options, meter)).transpose()?;
    let find = |name: &&Path| {
        let text = name.to_string_lossy();
        let found = match finder.as_ref().filter(|_| is_url(name)) {
            Some(finder) => finder.find(&text),
            None => local(name, options, meter),
        };
        found.map_err(|error| error.in_file(without_secrets(&text)))
    };
    let mut all = Found::default();
    for found in ahead::open_each(names, has_urls, find)? {
        all.origins.extend(
            found
                .origins
                .into_iter()
                .map(|origin| origin.limited_by(&options.cancel, options.max_memory)),
        );
        all.notes.extend(found.notes);
    }
    Ok(all)
}

fn local(path: &Path, options: &Options, meter: &Meter) -> Result<Found> {
    let cancel = options.cancel.clone();
    if path.as_os_str() == "-" {
        return Ok(
            Origin::pipe(None, Pipe { reader: std::io::stdin(), cancel }, meter.clone()).into()
        );
    }
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        folder::files(path, meter, &cancel)
    } else if metadata.is_file() {
        Ok(Origin::file(path, meter.clone()).into())
    } else {
        let pipe = Pipe { reader: std::fs::File::open(path)?, cancel };
        Ok(Origin::pipe(Some(path.to_owned()), pipe, meter.clone()).into())
    }
}

#[cfg(feature = "remote")]
use crate::remote::Finder;

#[cfg(not(feature = "remote"))]
struct Finder;

#[cfg(not(feature = "remote"))]
impl Finder {
    fn new(_: &Options, _: &Meter) -> Result<Self> {
        Ok(Self)
    }

    fn find(&self, _: &str) -> Result<Found> {
        Err(crate::Error::Unsupported(
            "this build cannot read URLs; it lacks the feature `remote`".into(),
        ))
    }
}
