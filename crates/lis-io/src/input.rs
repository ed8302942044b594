//! The way in: paths, folders or standard input as one sequence.

use crate::format::Format;
use crate::origin::Origin;
use crate::sequence::Sequence;
use crate::text::{self, TextOptions};
use crate::{Column, Dtype, Error, Meter, Result, Selection, Stream, folder};
use std::path::Path;

/// What the files cannot say about themselves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The type of the values in raw binary files.
    pub dtype: Option<Dtype>,
    /// Overrides for the guesses made about text.
    pub text: TextOptions,
    /// Roughly the most memory that the readers may hold, if it is limited.
    pub max_memory: Option<u64>,
}

/// One or more files that are read as one sequence of rows.
pub struct Input {
    origins: Vec<Origin>,
    /// One per file, or none if the files are text.
    formats: Vec<Format>,
    text: TextOptions,
    size: Option<u64>,
    meter: Meter,
}

impl Input {
    /// Finds the files and their formats. A folder stands for the files under it in natural name
    /// order, and `-` for standard input.
    ///
    /// # Errors
    /// There is no file, one cannot be opened or is of no known format, text and binary files are
    /// mixed, or an option does not apply to the format.
    pub fn open(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self> {
        let meter = Meter::default();
        let mut origins = Vec::new();
        for path in paths {
            origins.extend(expand(path.as_ref(), &meter)?);
        }
        if origins.is_empty() {
            return Err(Error::Unsupported("no input was given".into()));
        }
        if origins.iter().filter(|origin| origin.path().is_none()).count() > 1 {
            return Err(Error::Unsupported("standard input can be read only once".into()));
        }
        let detect = |origin| Format::detect(origin, options.dtype.as_ref());
        let formats = origins.iter().map(detect).collect::<Result<Vec<_>>>()?;
        if let Some(odd) = formats.iter().position(|f| f.is_some() != formats[0].is_some()) {
            let why = format!("text and binary files cannot be mixed; the first is {}", origins[0]);
            return Err(origins[odd].blame(Error::Unsupported(crate::escape(&why))));
        }
        if formats[0].is_some() && options.text != TextOptions::default() {
            let why = "this is a binary file, so the options for text do not apply; leave them out";
            return Err(origins[0].blame(Error::Unsupported(why.into())));
        }
        let size_of = |origin: &Origin| {
            Some(origin.path().filter(|_| !origin.is_pipe())?.metadata().ok()?.len())
        };
        Ok(Self {
            size: origins.iter().map(size_of).sum(),
            formats: formats.into_iter().flatten().collect(),
            text: options.text.clone(),
            origins,
            meter,
        })
    }

    /// The path of each file in order, with `None` for standard input.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = Option<&Path>> {
        self.origins.iter().map(Origin::path)
    }

    /// The bytes in all the files, or `None` if one is a pipe.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// The count of bytes read, headers included. Each 4 KiB page of a binary file counts once.
    pub fn meter(&self) -> Meter {
        self.meter.clone()
    }

    /// One pass over the selected columns. It works for every input, but only once for a pipe.
    ///
    /// # Errors
    /// The first file is malformed or does not have the columns.
    pub fn stream(&self, selection: &Selection) -> Result<Box<dyn Stream>> {
        if self.formats.is_empty() {
            return text::open(self.origins.clone(), selection, &self.text);
        }
        let files = self.origins.iter().cloned().zip(self.formats.iter().cloned()).collect();
        Ok(Box::new(Sequence::open(files, selection)?))
    }

    /// The selected columns, to be read at any position. It is `None` where only a
    /// [`stream`](Self::stream) will do: for text, for pipes, and for files that store a column in
    /// different types.
    ///
    /// # Errors
    /// A file is malformed or does not have the columns.
    pub fn columns(&self, selection: &Selection) -> Result<Option<Vec<Column>>> {
        if self.formats.is_empty() || self.size.is_none() {
            return Ok(None);
        }
        Column::open_all(self.origins.iter().zip(&self.formats), selection, &self.meter)
    }
}

fn expand(path: &Path, meter: &Meter) -> Result<Vec<Origin>> {
    if path.as_os_str() == "-" {
        return Ok(vec![Origin::pipe(None, std::io::stdin(), meter.clone())]);
    }
    let blame = |error: std::io::Error| Error::from(error).in_file(path.display());
    let metadata = path.metadata().map_err(blame)?;
    Ok(if metadata.is_dir() {
        folder::files(path)?.into_iter().map(|file| Origin::file(file, meter.clone())).collect()
    } else if metadata.is_file() {
        vec![Origin::file(path, meter.clone())]
    } else {
        let pipe = std::fs::File::open(path).map_err(blame)?;
        vec![Origin::pipe(Some(path.to_owned()), pipe, meter.clone())]
    })
}
