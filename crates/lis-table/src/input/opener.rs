//! Opening an input anew for each question, so that no answer depends on what was read before it.

use super::pattern::NamedPattern;
use super::series::Series;
use super::source::Input;
use crate::error::{Error, Result};
use lis_io::Options;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) enum Opener {
    Files(Box<Files>),
    Pattern(NamedPattern),
    Series(Vec<Arc<dyn Series>>),
}

pub(crate) struct Files {
    paths: Vec<PathBuf>,
    options: Options,
    /// Each file that the paths stand for, with `None` for standard input.
    pub(crate) found: Vec<Option<PathBuf>>,
    /// What was opened to check the paths, which serves the first question.
    unused: Mutex<Option<lis_io::Input>>,
}

impl Opener {
    pub(crate) fn files(paths: Vec<PathBuf>, options: &Options) -> Result<Self> {
        let input = lis_io::Input::open(&paths, options)?;
        let found = input.paths().map(|path| path.map(Path::to_owned)).collect();
        let (options, unused) = (options.clone(), Mutex::new(Some(input)));
        Ok(Self::Files(Box::new(Files { paths, options, found, unused })))
    }

    pub(crate) fn open(&self) -> Result<Input> {
        Ok(match self {
            Self::Files(files) => Input::Files(Box::new(files.open()?)),
            Self::Pattern(pattern) => Input::Pattern(pattern.clone()),
            Self::Series(series) => Input::Series(series.clone()),
        })
    }
}

impl Files {
    fn open(&self) -> Result<lis_io::Input> {
        if let Some(input) = self.unused.lock().unwrap_or_else(PoisonError::into_inner).take() {
            return Ok(input);
        }
        let is_pipe = |path: &PathBuf| {
            path.as_os_str() == "-" || (path.exists() && !path.is_file() && !path.is_dir())
        };
        if self.paths.iter().any(is_pipe) {
            return Err(Error::Usage("a pipe can answer only one question".into()));
        }
        Ok(lis_io::Input::open(&self.paths, &self.options)?)
    }
}
