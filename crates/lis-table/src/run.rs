//! One question put to one opened input: which columns it means, and what has been read so far.

use crate::error::{Error, Result};
use crate::excerpt::Excerpt;
use crate::input::{Input, Keyed};
use crate::monitor::Monitor;
use crate::question::{DEFAULT_MAX_MEMORY, Question};
use crate::report::{Cost, Finding, Reading, Report};
use crate::rows::{Keying, Request, Rows};
use crate::scene::Scene;
use lis_core::paper::Counters;
use lis_core::{Estimator, Order};
use lis_io::{Selection, Stream};

/// The bytes that a value counts as if it is not in a file.
pub(crate) const VALUE_BYTES: u64 = 8;

pub(crate) struct Run<'a> {
    pub(crate) input: Input,
    pub(crate) question: &'a Question,
    pub(crate) estimator: Estimator,
    pub(crate) selection: Selection,
    pub(crate) order: Order,
    pub(crate) max_memory: u64,
    /// For a full pass to fill, if a picture is wanted.
    pub(crate) excerpt: Option<Excerpt>,
    /// That of the sample, if the findings come from one and a picture is wanted.
    pub(crate) scene: Option<Scene>,
    pub(crate) counters: Option<Counters>,
    pub(crate) notes: Vec<String>,
    /// The values read so far.
    pub(crate) reads: u64,
    keying: Keying,
    /// A stream that was opened to learn the columns, and has not been read.
    stream: Option<Box<dyn Stream>>,
}

impl<'a> Run<'a> {
    /// `unnamed` is the selection if the question names no column, and `usual` the order if neither
    /// it nor the estimator names one.
    pub(crate) fn new(
        input: Input,
        question: &'a Question,
        estimator: &Estimator,
        (unnamed, usual): (Selection, Order),
    ) -> Result<Self> {
        question.monitor.stage("opening")?;
        if question.plot && question.group_by.is_some() {
            return Err(Error::Usage("--plot cannot draw groups; leave --group-by out".into()));
        }
        let as_text = question.collation.natural;
        let request =
            Request::new(question.column.as_deref(), question.group_by.as_deref(), as_text)?;
        let mut selection =
            request.selection(if question.plot { Selection::Only } else { unnamed });
        let (mut keying, mut stream) = (Keying::default(), None);
        if let Selection::FirstOf(_) = selection {
            let opened = stream.insert(input.stream(&selection, false)?);
            let unknown = || Error::Column("the reader found other columns than were named".into());
            (keying, selection) = request.taken(opened.columns()).ok_or_else(unknown)?;
        }
        let asked = question.order.or(estimator.get_order()).unwrap_or(usual);
        let order = if keying.reverses_order() { asked.reversed() } else { asked };
        let max_memory =
            question.max_memory.or(estimator.get_max_memory()).unwrap_or(DEFAULT_MAX_MEMORY);
        let mut estimator = estimator.clone().order(order).max_memory(max_memory);
        if let Some(most) = question.max_requests.filter(|_| input.is_remote()) {
            let stated = estimator.get_request_budget().unwrap_or(most);
            estimator = estimator.request_budget(stated.min(most));
        }
        Ok(Self {
            estimator,
            excerpt: question.plot.then(|| Excerpt::new(max_memory)),
            notes: input.files().map(|files| files.notes().to_vec()).unwrap_or_default(),
            scene: None,
            counters: None,
            reads: 0,
            input,
            question,
            selection,
            order,
            max_memory,
            keying,
            stream,
        })
    }

    pub(crate) fn monitor(&self) -> &'a Monitor {
        &self.question.monitor
    }

    /// The orders to measure: several columns are each measured in both directions.
    pub(crate) fn orders(&self, columns: usize) -> Vec<Order> {
        if columns == 1 { vec![self.order] } else { vec![self.order, self.order.reversed()] }
    }

    /// Why the question needs every row, whatever the format, if it does.
    pub(crate) fn needs_every_row(&self) -> Option<&'static str> {
        if self.keying.joins_columns() {
            Some("several keys and groups are measured in full")
        } else if !self.question.collation.is_bytewise() {
            Some("a sample compares text by its bytes")
        } else {
            None
        }
    }

    /// The selected columns, if each can be read by row number and measured on its own.
    pub(crate) fn keyed(&mut self) -> Result<Option<Vec<Box<dyn Keyed>>>> {
        if self.needs_every_row().is_some() { Ok(None) } else { self.input.keyed(&self.selection) }
    }

    /// The names of the selected columns of files or series.
    pub(crate) fn column_names(&mut self) -> Result<Vec<String>> {
        let stream = self.take_stream()?;
        Ok(self.stream.insert(stream).columns().to_vec())
    }

    /// The rows, for the one pass that a run makes.
    pub(crate) fn rows(&mut self) -> Result<Rows> {
        Ok(Rows::new(self.take_stream()?, self.keying.clone(), self.question.collation))
    }

    fn take_stream(&mut self) -> Result<Box<dyn Stream>> {
        let open = || self.input.stream(&self.selection, self.question.collation.natural);
        self.stream.take().map_or_else(open, Ok)
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        let in_memory = self.reads.saturating_mul(VALUE_BYTES);
        self.input.files().map_or(in_memory, |files| files.meter().bytes())
    }

    pub(crate) fn report(&mut self, findings: Vec<Finding>, reading: Reading) -> Result<Report> {
        let scene = match self.excerpt.take() {
            Some(excerpt) if self.scene.is_none() => {
                self.monitor().stage("drawing")?;
                Some(excerpt.into_scene(findings[0].n, self.order)?)
            }
            _ => self.scene.take(),
        };
        let remote = self.input.files().filter(|files| files.meter().requests() > 0);
        let cost = Cost {
            counters: self.counters.take().filter(|_| reading.is_sample()),
            reading,
            reads: self.reads,
            bytes_read: self.bytes_read(),
            file_size: self.input.size(),
            requests: remote.map(|files| files.meter().requests()),
            confidence: self.estimator.get_confidence(),
            seed: self.estimator.get_seed(),
            method: self.estimator.get_method(),
            within: self.estimator.get_within(),
        };
        let mut seen = hashbrown::HashSet::new();
        let notes = self.notes.drain(..).filter(|note| seen.insert(note.clone())).collect();
        Ok(Report { findings, order: self.order, cost, notes, scene })
    }
}
