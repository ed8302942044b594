//! The way in: paths, folders, URLs or standard input as one sequence.

use crate::expand::expand;
use crate::folder::Found;
use crate::format::Format;
use crate::origin::Origin;
use crate::sequence::Tables;
use crate::text;
use crate::{Column, Error, Meter, Options, Result, Selection, Stream, ahead};
use std::io::Write;
use std::ops::Range;
use std::path::Path;

/// One or more files that are read as one sequence of rows.
pub struct Input {
    origins: Vec<Origin>,
    /// One per file, or none if the files are text.
    formats: Vec<Format>,
    /// The files, if they are binary.
    tables: Option<Tables>,
    options: Options,
    /// One per file; `None` for a pipe.
    sizes: Vec<Option<u64>>,
    notes: Vec<String>,
    meter: Meter,
}

impl Input {
    /// Finds the files and their formats. A folder stands for the data files under it in natural
    /// name order, and `-` for standard input. With the feature `remote`, a path may be the `s3://`,
    /// `gs://`, `az://` or `http(s)://` URL of an object or a prefix.
    ///
    /// # Errors
    /// There is no file, one cannot be opened or is of no known format, text and binary files are
    /// mixed, or an option does not apply to the format.
    pub fn open(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self> {
        let meter = Meter::default();
        let names: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        let Found { mut origins, notes } = expand(&names, options, &meter)?;
        if origins.is_empty() {
            return Err(Error::Unsupported("no input was given".into()));
        }
        if origins.iter().filter(|origin| origin.path().is_none()).count() > 1 {
            return Err(Error::Unsupported("standard input can be read only once".into()));
        }
        if options.rereadable {
            let spooled = |origin: &Origin| origin.spooled().map_err(|error| origin.blame(error));
            origins = origins.iter().map(spooled).collect::<Result<_>>()?;
        }
        let detect = |origin: &Origin| Format::detect(origin, options.dtype.as_ref());
        let formats = ahead::open_each(&origins, origins.iter().any(Origin::is_remote), detect)?;
        if let Some(odd) = formats.iter().position(|f| f.is_some() != formats[0].is_some()) {
            let why = format!("text and binary files cannot be mixed; the first is {}", origins[0]);
            return Err(origins[odd].blame(Error::Unsupported(crate::escape(&why))));
        }
        if formats[0].is_some() && options.text != text::TextOptions::default() {
            let why = "this is a binary file, so the options for text do not apply; leave them out";
            return Err(origins[0].blame(Error::Unsupported(why.into())));
        }
        let formats = formats.into_iter().flatten().collect();
        Ok(Self::new(origins, formats, options.clone(), notes, meter))
    }

    fn new(
        origins: Vec<Origin>,
        formats: Vec<Format>,
        options: Options,
        notes: Vec<String>,
        meter: Meter,
    ) -> Self {
        let files: Vec<_> = origins.iter().cloned().zip(formats.iter().cloned()).collect();
        let tables =
            (!files.is_empty()).then(|| Tables::new(files, options.max_memory, meter.clone()));
        let sizes = origins.iter().map(Origin::size).collect();
        Self { origins, formats, tables, options, sizes, notes, meter }
    }

    /// The path of each file in order, with `None` for standard input. An object's is its URL without
    /// credentials or query.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = Option<&Path>> {
        self.origins.iter().map(Origin::path)
    }

    /// The bytes in all the files, or `None` if one is a pipe.
    pub fn size(&self) -> Option<u64> {
        self.sizes.iter().try_fold(0, |sum: u64, &size| Some(sum.saturating_add(size?)))
    }

    /// The bytes in each file in order, with `None` for a pipe.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = Option<u64>> {
        self.sizes.iter().copied()
    }

    /// The name of each file in order, safe to print: [escaped](crate::escape), and for a URL
    /// without its credentials and query.
    pub fn names(&self) -> impl ExactSizeIterator<Item = String> {
        self.origins.iter().map(|origin| crate::escape(&origin.to_string()))
    }

    /// Whether any file is in a store or on a web server, where each read costs a request.
    pub fn is_remote(&self) -> bool {
        self.origins.iter().any(Origin::is_remote)
    }

    /// Whether the files are text, compressed or not.
    pub fn is_text(&self) -> bool {
        self.formats.is_empty()
    }

    /// What a user should know about how the files were found, in sentences that are safe to print.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The files at these places in the order, with the partition values that they have in the whole.
    /// The meter is shared with the whole.
    ///
    /// # Errors
    /// The range is empty, or goes past the last file.
    pub fn only_files(&self, files: Range<usize>) -> Result<Self> {
        let Some(origins) = self.origins.get(files.clone()).filter(|some| !some.is_empty()) else {
            let count = self.origins.len();
            return Err(Error::Unsupported(format!("there are no files {files:?} among {count}")));
        };
        let formats = self.formats.get(files).unwrap_or_default().to_vec();
        Ok(Self::new(
            origins.to_vec(),
            formats,
            self.options.clone(),
            self.notes.clone(),
            self.meter(),
        ))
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
        match &self.tables {
            Some(tables) => tables.stream(selection),
            None => self.text(selection, &self.options.text)?.stream(),
        }
    }

    /// As [`stream`](Self::stream), but the cells of text files are not taken for numbers or dates.
    ///
    /// # Errors
    /// As for `stream`.
    pub fn stream_as_text(&self, selection: &Selection) -> Result<Box<dyn Stream>> {
        if !self.is_text() {
            return self.stream(selection);
        }
        let mut options = self.options.text.clone();
        options.read_as = Some(text::ReadAs::Text);
        self.text(selection, &options)?.stream()
    }

    /// One column of uncompressed text files, to be sampled. Its positions are slots of bytes and not
    /// rows: a row belongs to the slot that holds its first byte, and other slots have no value.
    ///
    /// # Errors
    /// [`Error::NeedsPass`] if only a [`stream`](Self::stream) will do. Otherwise the files are not
    /// text, or the first is malformed or does not have the column.
    pub fn sampled_text(&self, selection: &Selection) -> Result<Column> {
        self.text(selection, &self.options.text)?.sampled(&self.meter)
    }

    /// Writes the header of text files, then these `rows` as they are written, in UTF-8. The rows count
    /// from 0 and ascend strictly, and `selection` is that of the pass that found them.
    ///
    /// # Errors
    /// The files are not text or cannot be read again, or `out` fails.
    pub fn copy_rows(
        &self,
        selection: &Selection,
        rows: &[u64],
        out: &mut dyn Write,
    ) -> Result<()> {
        self.text(selection, &self.options.text)?.copy_rows(rows, out)
    }

    fn text(&self, selection: &Selection, options: &text::TextOptions) -> Result<text::Files> {
        if !self.is_text() {
            return Err(self.origins[0].blame(Error::Unsupported("this is not a text file".into())));
        }
        Ok(text::Files::new(&self.origins, selection, options, self.options.max_memory))
    }

    /// The selected columns, to be read at any position. It is `None` where only a
    /// [`stream`](Self::stream) will do: for text, for pipes, and for files that store a column in
    /// different types.
    ///
    /// # Errors
    /// A file is malformed or does not have the columns.
    pub fn columns(&self, selection: &Selection) -> Result<Option<Vec<Column>>> {
        match &self.tables {
            Some(tables) if self.size().is_some() => tables.columns(selection),
            _ => Ok(None),
        }
    }
}
