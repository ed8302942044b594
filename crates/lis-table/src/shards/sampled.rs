//! A column whose sample the workers read, so that the estimator runs as it does on one machine.

use super::cluster::Link;
use super::message::{Shard, Work, changed, decode};
use crate::error::{Error, Result};
use crate::input::{Keyed, Keys, Reader};
use crate::report::Label;
use lis_core::{Layout, Source, SourceError};
use lis_io::Values;
use std::ops::Range;
use std::sync::Arc;

pub(super) struct Scattered {
    /// The driver's view, which has the type and the layout. No value is read through it.
    local: Box<dyn Keyed>,
    link: Arc<Link>,
    shards: Vec<Shard>,
    /// The rows of each shard in the whole.
    rows: Vec<Range<u64>>,
}

impl Scattered {
    pub(super) fn new(local: Box<dyn Keyed>, link: Arc<Link>, shards: Vec<Shard>) -> Result<Self> {
        let known =
            |shard: &Shard| if let Shard::Rows(it) = shard { Some(it.clone()) } else { None };
        let rows = match shards.iter().map(known).collect() {
            Some(rows) => rows,
            None => {
                let mut end = 0;
                let place = |rows: u64| {
                    end += rows;
                    end - rows..end
                };
                link.survey(&shards)?.into_iter().map(|reply| reply.rows).map(place).collect()
            }
        };
        Ok(Self { local, link, shards, rows })
    }

    /// The parts of `spans` within one shard, in the rows of its worker's table.
    fn within(&self, index: usize, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        let Range { start, end } = self.rows[index];
        let origin = if self.shards[index] == Shard::Held { start } else { 0 };
        let later = &spans[spans.partition_point(|span| span.end <= start)..];
        let cut = |span: &Range<u64>| span.start.max(start) - origin..span.end.min(end) - origin;
        let parts = later.iter().take_while(|span| span.start < end).map(cut);
        parts.filter(|part| !part.is_empty()).collect()
    }
}

impl Source for Scattered {
    type Value = Option<u64>;

    fn len(&self) -> u64 {
        self.rows.last().map_or(0, |last| last.end)
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<Option<u64>>) -> Result<(), SourceError> {
        let parts = (0..self.shards.len()).map(|index| (index, self.within(index, spans)));
        let (asked, parts): (Vec<usize>, Vec<_>) = parts.filter(|it| !it.1.is_empty()).unzip();
        let work = asked.iter().copied().zip(parts.into_iter().map(Work::Read));
        for (reply, &index) in self.link.round(&self.shards, work)?.iter().zip(&asked) {
            let Range { start, end } = self.rows[index];
            let rows = if self.shards[index] == Shard::Held { end - start } else { self.len() };
            if reply.rows != rows {
                return Err(changed().into());
            }
            out.extend(decode::<Vec<Option<u64>>>(&reply.payload)?);
        }
        Ok(())
    }

    fn layout(&self) -> Option<&Layout> {
        self.local.layout()
    }

    fn bytes_read(&self) -> Option<u64> {
        Some(self.local.bytes_read()? + self.link.bytes_read())
    }
}

impl Keyed for Scattered {
    fn label(&self) -> Label {
        self.local.label()
    }

    fn keys(&self) -> Keys {
        self.local.keys()
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        self.local.values_of(keys)
    }

    fn piece(&self, row: u64) -> Range<u64> {
        self.rows[self.rows.partition_point(|rows| rows.end <= row)].clone()
    }

    fn reader(&self) -> Reader<'_> {
        Box::new(|_| Err(Error::Usage("whole shards are never sent to the driver".into())))
    }

    fn notes(&self) -> Vec<String> {
        self.local.notes()
    }

    fn advice(&self) -> Option<String> {
        self.local.advice()
    }
}
