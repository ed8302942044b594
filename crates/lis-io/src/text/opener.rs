//! Opening the files of an input, and finding the selected columns in each.

use super::column::{Column, Context};
use super::decode::{self, Bytes};
use super::layout::{Grammar, Layout, Survey};
use super::limits::Allowance;
use super::notes::{Notes, Place};
use super::options::{DecimalMark, ReadAs, TextOptions};
use super::request::Request;
use super::rows::Rows;
use super::schema::Schema;
use super::split::Comments;
use super::window::Window;
use crate::origin::Origin;
use crate::{Error, Result, escape};
use std::sync::Arc;

/// What is read at a time from a file that is read through. It stays in the cache for the parse.
pub(super) const READ_BYTES: usize = 128 << 10;
/// What is read at a time from a file of which only the header is wanted.
pub(super) const GLANCE_BYTES: usize = 4 << 10;
/// How many other files are searched for a column that the first lacks. A misspelt name should not
/// cost a read of every file.
const FILES_SEARCHED: usize = 64;

#[derive(Clone)]
pub(super) struct Opener {
    pub(super) origins: Arc<[Origin]>,
    pub(super) options: TextOptions,
    pub(super) request: Request,
    pub(super) allowance: Allowance,
}

/// A file whose layout is known.
pub(super) struct Opened {
    /// It starts at the data.
    pub(super) window: Window,
    pub(super) layout: Layout,
    /// What the file is, if the text is not its own bytes.
    pub(super) transcoded_from: Option<&'static str>,
}

impl Opener {
    /// Finds the layout of the bytes `stored` in a file. `None` if there are no rows.
    pub(super) fn survey(
        &self,
        file: usize,
        (stored, read_bytes): (Bytes, usize),
        earlier: Option<&Layout>,
        notes: &mut Notes,
    ) -> Result<Option<Opened>> {
        let decoded = decode::open(
            stored,
            self.options.encoding.as_deref(),
            (read_bytes / 2).max(GLANCE_BYTES),
        )?;
        let encoding = (decoded.encoding != encoding_rs::UTF_8).then(|| decoded.encoding.name());
        let transcoded_from = encoding.or(decoded.is_drawn.then_some("a drawn table"));
        if let (Some(code_page), true) = (encoding, decoded.is_guess) {
            let remark = format!(
                "the file is not UTF-8 and is read as {code_page}; --encoding overrides this"
            );
            notes.add(Place { file, line: 1 }, &remark);
        }
        let name = self.origins[file].path().and_then(|path| path.file_name()).unwrap_or_default();
        let mut window = Window::new(decoded.text, decoded.mark_bytes as u64, read_bytes);
        let survey = Survey {
            window: &mut window,
            options: &self.options,
            request: &self.request,
            earlier,
            name: &name.to_string_lossy().to_ascii_lowercase(),
            file,
            notes: Notes::default(),
            comments: self.options.comment.clone().map_or(Comments::Hash, Comments::Stated),
        };
        Ok(survey.run(notes)?.map(|layout| Opened { window, layout, transcoded_from }))
    }

    /// The selected columns of an input whose first file with rows is `file`.
    fn schema(&self, file: usize, first: &Layout) -> Result<Schema> {
        let others = self.origins.len() - file - 1;
        let searched =
            (file + 1..self.origins.len()).rev().step_by(others.div_ceil(FILES_SEARCHED).max(1));
        let names = searched.filter(|&other| !self.origins[other].is_pipe()).filter_map(|other| {
            let stored = (self.origins[other].open().ok()?, GLANCE_BYTES);
            let layout =
                self.survey(other, stored, Some(first), &mut Notes::default()).ok()??.layout;
            layout.has_names.then_some(layout.names)
        });
        Schema::new(&self.request, (file, &self.origins[file]), first.clone(), names)
    }

    /// A reader for each of the selected columns.
    pub(super) fn columns(
        &self,
        names: &[String],
        as_text: &[bool],
        first: Option<&Layout>,
    ) -> Vec<Column> {
        let mut options = self.options.clone();
        let (table, grammar) = (first.and_then(Layout::table), first.map(|first| &first.grammar));
        if let Some(Grammar::Log(locator)) = grammar {
            options.read_as =
                Some(if locator.finds_numbers() { ReadAs::Numbers } else { ReadAs::Dates });
        }
        if let Some(Grammar::Log(_) | Grammar::JsonLines) = grammar {
            options.decimal.get_or_insert(DecimalMark::Point);
        }
        let is_framed = table.is_some_and(|table| table.is_framed || table.dialect.flat);
        let context = |options| {
            Arc::new(Context {
                origins: self.origins.clone(),
                options,
                locale: first.map(|first| first.locale).unwrap_or_default(),
                is_log: matches!(grammar, Some(Grammar::Log(_))),
                keeps_spaces: self.options.read_as == Some(ReadAs::Text) && !is_framed,
                is_framed,
                most_held_bytes: self.allowance.held / names.len().max(1),
            })
        };
        let contexts = [
            context(options.clone()),
            context(TextOptions { read_as: Some(ReadAs::Text), ..options }),
        ];
        let is_named = first.is_some_and(|first| first.has_names || first.names.len() > 1);
        let column = |(name, &as_text): (&String, &bool)| {
            Column::new(is_named.then_some(name), contexts[usize::from(as_text)].clone())
        };
        names.iter().zip(as_text).map(column).collect()
    }

    /// The names of the selected columns of an input that has no rows.
    pub(super) fn names_when_empty(&self) -> Result<Vec<String>> {
        match self.request.resolve(&["0".into()]) {
            Ok(selected) => Ok(vec!["0".into(); selected.len()]),
            Err(Error::UnknownColumn { wanted, .. }) => Err(Error::Malformed(format!(
                "the input is empty{}, so it has no column \"{}\"",
                if self.options.skip_lines > 0 { " after --skip-lines" } else { "" },
                escape(&wanted)
            ))),
            Err(error) => Err(error),
        }
    }
}

/// The files of an input in turn. Only the one being read is open.
pub(super) struct Turns {
    pub(super) opener: Opener,
    stored: std::iter::Enumerate<Box<dyn Iterator<Item = Result<Bytes>> + Send>>,
    /// Known once a file has had rows.
    pub(super) schema: Option<Schema>,
    pub(super) notes: Notes,
}

impl Turns {
    /// `stored` opens each file when its turn comes.
    pub(super) fn new(
        opener: Opener,
        stored: impl Iterator<Item = Result<Bytes>> + Send + 'static,
    ) -> Self {
        let stored: Box<dyn Iterator<Item = _> + Send> = Box::new(stored);
        Self { opener, stored: stored.enumerate(), schema: None, notes: Notes::default() }
    }

    /// Opens the next file that has any rows.
    pub(super) fn next(&mut self) -> Result<Option<Rows>> {
        while let Some((file, stored)) = self.stored.next() {
            let rows = stored.and_then(|stored| self.open(file, stored));
            if let Some(rows) = rows.map_err(|error| self.opener.origins[file].blame(error))? {
                return Ok(Some(rows));
            }
        }
        Ok(None)
    }

    fn open(&mut self, file: usize, stored: Bytes) -> Result<Option<Rows>> {
        let earlier = self.schema.as_ref().map(|schema| &schema.first);
        let opened = self.opener.survey(file, (stored, READ_BYTES), earlier, &mut self.notes)?;
        let Some(Opened { window, mut layout, .. }) = opened else { return Ok(None) };
        let schema = match &self.schema {
            Some(schema) => schema,
            None => self.schema.insert(self.opener.schema(file, &layout)?),
        };
        let header_line = std::mem::take(&mut layout.header_line);
        let cutter = schema.cutter((file, &self.opener.origins[file]), layout, &mut self.notes)?;
        Ok(Some(Rows::new(window, cutter, file, header_line)))
    }
}
