//! The files that a command writes beside its result: row numbers, rows, or a picture.

use crate::failure::Usage;
use crate::progress;
use anyhow::{Context, Result};
use lis_io::Output;
use lis_table::Table;
use same_file::Handle;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

pub(crate) struct ResultFile {
    output: Output,
    /// The same for any two names of one file; `None` for standard output.
    place: Option<PathBuf>,
    name: String,
}

impl ResultFile {
    /// Starts the file before the work does, so that a bad name fails at once.
    pub(crate) fn create(flag: &str, path: &Path, table: &Table, json: bool) -> Result<Self> {
        let name = format!("{flag} {}", path.display());
        let existing = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        if existing.as_ref().is_some_and(|file| is_input(file, table)) {
            return Err(Usage(format!("{name} would overwrite an input")).into());
        }
        let is_stdout =
            Output::is_stdout(path) || (existing.is_some() && existing == Handle::stdout().ok());
        if !is_stdout {
            return Ok(Self { output: Output::create(path)?, place: Some(place(path)), name });
        }
        if json {
            return Err(Usage(format!("{name} and --json cannot share standard output")).into());
        }
        if io::stdout().is_terminal() {
            progress::hide();
        }
        Ok(Self { output: Output::create(Path::new("-"))?, place: None, name })
    }

    pub(crate) fn is_stdout(&self) -> bool {
        self.place.is_none()
    }

    pub(crate) fn check_apart_from(&self, other: &Self) -> Result<()> {
        if self.place == other.place {
            return Err(Usage(format!("{} and {} are one file", self.name, other.name)).into());
        }
        Ok(())
    }

    /// Writes each line's rows with spaces between them.
    pub(crate) fn write_rows<Line>(&mut self, lines: impl IntoIterator<Item = Line>) -> Result<()>
    where
        Line: IntoIterator<Item = u64>,
    {
        let write_line = |line: Line| {
            for (index, row) in line.into_iter().enumerate() {
                write!(self.output, "{}{row}", if index == 0 { "" } else { " " })?;
            }
            self.output.write_all(b"\n")
        };
        progress::show("writing", None);
        let written = lines.into_iter().try_for_each(write_line);
        written.and_then(|()| self.output.flush()).with_context(|| self.name.clone())
    }

    /// Lets `write` fill the file.
    pub(crate) fn write_with(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> lis_table::Result<()>,
    ) -> Result<()> {
        progress::show("writing", None);
        write(&mut self.output).with_context(|| self.name.clone())?;
        self.output.flush().with_context(|| self.name.clone())
    }

    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        self.output.write_all(text.as_bytes()).with_context(|| self.name.clone())
    }

    /// Puts the file in place.
    pub(crate) fn finish(self) -> Result<()> {
        Ok(self.output.finish()?)
    }
}

/// Whether `file` is one of those that `table` reads, under whatever name.
fn is_input(file: &Handle, table: &Table) -> bool {
    let mut handles = table.files().filter_map(|path| match path {
        // Opening a named pipe a second time could block.
        Some(path) => path.is_file().then(|| Handle::from_path(path)),
        None => Some(Handle::stdin()),
    });
    handles.any(|handle| handle.is_ok_and(|handle| handle == *file))
}

/// The path without links, whether or not the file exists yet.
fn place(path: &Path) -> PathBuf {
    let in_folder = || {
        let absolute = std::path::absolute(path).ok()?;
        Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
