//! Text files, one after another, as a [`Stream`].

use super::column::{Column, Locale};
use super::layout::{Layout, Survey};
use super::notes::{Notes, Place};
use super::request::{Request, find};
use super::rows::{Rows, Target};
use super::split::Comments;
use super::window::Window;
use super::{MAX_HELD_BYTES, ReadAs, Separator, TextOptions, decode};
use crate::origin::Origin;
use crate::{Chunk, Error, Result, Selection, Stream, escape};
use std::sync::Arc;

/// Only the file being read is open.
pub(super) struct Files {
    origins: Arc<[Origin]>,
    options: Arc<TextOptions>,
    request: Request,
    /// The layout of the first file that has any rows.
    first: Option<Layout>,
    names: Vec<String>,
    /// Where the selected columns are in that file.
    first_fields: Vec<usize>,
    targets: Vec<Target>,
    /// `None` once the last file has ended.
    rows: Option<Rows>,
    /// The column whose chunk of the current batch is handed out next.
    turn: usize,
    notes: Notes,
}

impl Files {
    pub(super) fn open(
        origins: Vec<Origin>,
        selection: &Selection,
        options: &TextOptions,
    ) -> Result<Self> {
        let mut files = Self {
            origins: origins.into(),
            options: Arc::new(options.clone()),
            request: Request::new(selection),
            first: None,
            names: Vec::new(),
            first_fields: Vec::new(),
            targets: Vec::new(),
            rows: None,
            turn: 0,
            notes: Notes::default(),
        };
        files.open_from(0)?;
        if files.first.is_none() {
            let columns = files.request.resolve(&["0".into()]).map_err(|error| match error {
                Error::UnknownColumn { wanted, .. } => Error::Malformed(format!(
                    "the input is empty, so it has no column \"{}\"",
                    escape(&wanted)
                )),
                other => other,
            })?;
            let locale = Locale { separator: Separator::None, mark: None };
            columns.iter().for_each(|_| files.add_target("0", false, false, locale, 1));
        }
        Ok(files)
    }

    /// Opens the first file from `start` on that has any rows.
    fn open_from(&mut self, start: usize) -> Result<()> {
        self.rows = None;
        for file in start..self.origins.len() {
            self.rows = self.open_file(file).map_err(|error| self.origins[file].blame(error))?;
            if self.rows.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn open_file(&mut self, file: usize) -> Result<Option<Rows>> {
        let origin = &self.origins[file];
        let (text, guess) = decode::open(origin.open()?, self.options.encoding.as_deref())?;
        if let Some(code_page) = guess {
            let remark = format!(
                "the file is not UTF-8 and is read as {code_page}; --encoding overrides this"
            );
            self.notes.add(Place { file, line: 1 }, &remark);
        }
        let name = origin.path().and_then(|path| path.file_name()).unwrap_or_default();
        let name = name.to_string_lossy().to_ascii_lowercase();
        let mut window = Window::new(text);
        let survey = Survey {
            window: &mut window,
            options: &self.options,
            request: &self.request,
            earlier: self.first.as_ref(),
            is_table_by_name: name.split('.').skip(1).any(|part| matches!(part, "csv" | "tsv")),
            file,
            notes: &mut self.notes,
            comments: self.options.comment.clone().map_or(Comments::Hash, Comments::Stated),
        };
        let Some(layout) = survey.run()? else { return Ok(None) };
        if self.first.is_none() {
            self.select(&layout)?;
        }
        for slot in 0..self.targets.len() {
            self.targets[slot].field = self.locate(slot, &layout)?;
        }
        Ok(Some(Rows::new(window, layout, file)))
    }

    fn select(&mut self, layout: &Layout) -> Result<()> {
        let fields = self.request.resolve(&layout.names)?;
        let is_named = layout.has_header || layout.names.len() > 1;
        for &(field, as_text) in &fields {
            self.add_target(&layout.names[field], is_named, as_text, layout.locale, fields.len());
        }
        self.first_fields = fields.into_iter().map(|(field, _)| field).collect();
        self.first = Some(layout.clone());
        Ok(())
    }

    fn add_target(
        &mut self,
        name: &str,
        is_named: bool,
        as_text: bool,
        locale: Locale,
        out_of: usize,
    ) {
        let label = is_named.then_some(name);
        let (origins, mut options) = (self.origins.clone(), self.options.clone());
        if as_text {
            Arc::make_mut(&mut options).read_as = Some(ReadAs::Text);
        }
        let column = Column::new(label, origins, options, locale, MAX_HELD_BYTES / out_of);
        self.targets.push(Target { column, field: 0, failure: None });
        self.names.push(name.to_owned());
    }

    /// Where a selected column is in a file: by name if both files have a header, else by place.
    fn locate(&self, slot: usize, layout: &Layout) -> Result<usize> {
        let first = self.first.as_ref().unwrap_or(layout);
        let by_name = first.has_header && layout.has_header;
        if layout.names.len() != first.names.len() && !(by_name && self.request.is_named()) {
            return Err(Error::Malformed(format!(
                "this file has {} columns and the first has {}",
                layout.names.len(),
                first.names.len()
            )));
        }
        let field = self.first_fields[slot];
        if !by_name || layout.names.get(field) == Some(&self.names[slot]) {
            return Ok(field);
        }
        find(&self.names[slot], &layout.names)
    }

    fn read_batch(&mut self) -> Result<()> {
        let Some(rows) = &mut self.rows else { return Ok(()) };
        let (file, read) = (rows.file(), rows.read(&mut self.targets, &mut self.notes));
        self.check_lone_column()?;
        if !read.map_err(|error| self.origins[file].blame(error))? {
            self.open_from(file + 1)?;
        }
        if self.rows.is_none() {
            for target in self.targets.iter_mut().filter(|target| target.failure.is_none()) {
                target.failure = target.column.finish().err();
            }
            self.check_lone_column()?;
        }
        Ok(())
    }

    /// A failure ends its column, and the stream too if that is the only one.
    fn check_lone_column(&mut self) -> Result<()> {
        match &mut self.targets[..] {
            [target] => target.failure.take().map_or(Ok(()), Err),
            _ => Ok(()),
        }
    }
}

impl Stream for Files {
    fn columns(&self) -> &[String] {
        &self.names
    }

    fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        loop {
            while let Some(target) = self.targets.get_mut(self.turn) {
                self.turn += 1;
                if let Some(chunk) = target.column.take_chunk() {
                    return Ok(Some((self.turn - 1, chunk)));
                }
            }
            if self.rows.is_none() {
                return Ok(None);
            }
            self.read_batch().inspect_err(|_| self.rows = None)?;
            self.turn = 0;
        }
    }

    fn describe(&self, column: usize) -> String {
        self.targets[column].column.describe()
    }

    fn failure(&self, column: usize) -> Option<&Error> {
        self.targets[column].failure.as_ref()
    }

    fn notes(&self) -> Vec<String> {
        let sound = self.targets.iter().filter(|target| target.failure.is_none());
        let of_columns = sound.flat_map(|target| target.column.notes());
        self.notes.sentences(&self.origins).chain(of_columns).collect()
    }
}
