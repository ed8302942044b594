//! Inputs for the other modules.

use lis_core::{Layout, Order, Source, SourceError, Value};
use lis_exact::Solver;
use lis_patterns::Pattern;
use std::ops::Range;
use std::sync::Mutex;

pub(crate) fn pattern(spec: &str, n: u64) -> Vec<u64> {
    Pattern::new(spec, n, 1).unwrap().to_vec()
}

pub(crate) fn lis(values: &[u64], order: Order) -> u64 {
    Solver::new(order).len(values) as u64
}

/// A source that logs what is asked of it, and may have pages.
pub(crate) struct Logged<'a> {
    values: &'a [u64],
    layout: Option<Layout>,
    log: Mutex<Vec<Range<u64>>>,
}

impl<'a> Logged<'a> {
    pub(crate) fn new(values: &'a [u64]) -> Self {
        Self { values, layout: None, log: Mutex::default() }
    }

    /// Pages of uneven sizes around `usual`, each of which costs `usual` bytes.
    pub(crate) fn paged(values: &'a [u64], usual: u64) -> Self {
        let mut left = values.len() as u64;
        let sizes = (0..).map_while(|page: u64| {
            let size = left.min(usual / 2 + page * 7 % usual);
            left -= size;
            (size > 0).then_some((size, usual))
        });
        let mut layout = Layout::new();
        layout.push_blocks(0, sizes);
        Self { layout: Some(layout), ..Self::new(values) }
    }

    /// Claims for each page the range of its values in `values`, which may be other ones.
    pub(crate) fn claiming(mut self, values: &[u64]) -> Self {
        let layout = self.layout.as_mut().unwrap();
        for page in 0..layout.pages() {
            let span = layout.page(page);
            let held = values[span.start as usize..span.end as usize].iter().copied();
            layout.push_claim(span, held.clone().min().unwrap()..=held.max().unwrap());
        }
        self
    }

    /// The positions read since the last call, sorted, with repeats.
    pub(crate) fn take_positions(&self) -> Vec<u64> {
        let mut positions: Vec<u64> = self.log.lock().unwrap().drain(..).flatten().collect();
        positions.sort_unstable();
        positions
    }
}

impl Source for Logged<'_> {
    type Value = u64;

    fn len(&self) -> u64 {
        self.values.len() as u64
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
        assert!(spans.iter().all(|span| !span.is_empty()));
        assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
        self.log.lock().unwrap().extend_from_slice(spans);
        self.values.read(spans, out)
    }

    fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }
}

/// A source of any kind of value, with a layout.
pub(crate) struct Stored<V> {
    values: Vec<V>,
    pub(crate) layout: Layout,
    /// For text, the rows that start at each position.
    rows: Option<Vec<u8>>,
}

impl<V: Value> Stored<V> {
    /// Plain values of `item_bytes` each.
    pub(crate) fn fixed(values: Vec<V>, item_bytes: u64) -> Self {
        let mut layout = Layout::new();
        layout.push_fixed(values.len() as u64, 0, item_bytes);
        Self { values, layout, rows: None }
    }

    /// Row groups with a dictionary and no index, whose pages hold from 1 to 120 values. Each page
    /// claims the range of its values.
    pub(crate) fn uneven(values: Vec<V>) -> Self {
        let mut left = values.len() as u64;
        let sizes = (0..).map_while(|page: usize| {
            let size = left.min([120, 1, 2, 9, 1, 30, 3][page % 7].min(1 + page as u64 / 8));
            left -= size;
            (size > 0).then_some((size, 20 + size))
        });
        let mut layout = Layout::new();
        for group in sizes.collect::<Vec<(u64, u64)>>().chunks(10) {
            layout.push_walked(1, (40, 3), group.iter().copied());
        }
        for page in 0..layout.pages() {
            let span = layout.page(page);
            let held = values[span.start as usize..span.end as usize].iter().filter_map(V::ordinal);
            layout.push_claim(span, held.clone().min().unwrap()..=held.max().unwrap());
        }
        Self { values, layout, rows: None }
    }
}

impl Stored<Option<u64>> {
    /// Slots of text, 64 to a page. Rows take 1 or 2 slots in some stretches and up to 16 in others,
    /// and every fifth is followed by a row with no value.
    pub(crate) fn text(values: &[u64]) -> Self {
        let (mut slots, mut rows) = (Vec::new(), Vec::new());
        for (index, &value) in values.iter().enumerate() {
            let longest = if index / 900 % 3 == 0 { 16 } else { 2 };
            slots.push(Some(value));
            rows.push(1 + u8::from(index % 5 == 0));
            slots.resize(slots.len() + index * 7 % longest, None);
            rows.resize(slots.len(), 0);
        }
        let mut text = Self { rows: Some(rows), ..Self::fixed(slots, 64) };
        text.layout.set_overrun_bytes(500);
        text
    }
}

impl<V: Value> Source for Stored<V> {
    type Value = V;

    fn len(&self) -> u64 {
        self.layout.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<V>) -> Result<(), SourceError> {
        self.values.read(spans, out)
    }

    fn layout(&self) -> Option<&Layout> {
        Some(&self.layout)
    }

    fn most_rows_per_position(&self) -> Option<u64> {
        self.rows.as_ref().map(|_| 2)
    }

    fn rows_in(&self, span: Range<u64>) -> Option<u64> {
        let rows = &self.rows.as_ref()?[span.start as usize..span.end as usize];
        Some(rows.iter().copied().map(u64::from).sum())
    }
}

/// A pattern as a file of 8-byte values, computed on demand. It counts its reads and their spans.
pub(crate) struct Computed {
    pattern: Pattern,
    pub(crate) layout: Layout,
    calls: Mutex<Vec<usize>>,
}

impl Computed {
    pub(crate) fn new(spec: &str, n: u64) -> Self {
        let mut layout = Layout::new();
        layout.push_fixed(n, 0, 8);
        Self { pattern: Pattern::new(spec, n, 1).unwrap(), layout, calls: Mutex::default() }
    }

    /// The length by the family's formula, to within its spread.
    pub(crate) fn known_lis(&self) -> f64 {
        *self.pattern.known_lis().unwrap().start() as f64
    }

    /// The number of spans in each read since the last call.
    pub(crate) fn take_calls(&self) -> Vec<usize> {
        std::mem::take(&mut self.calls.lock().unwrap())
    }
}

impl Source for Computed {
    type Value = u64;

    fn len(&self) -> u64 {
        self.pattern.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
        self.calls.lock().unwrap().push(spans.len());
        spans.iter().for_each(|span| self.pattern.append(span.clone(), out));
        Ok(())
    }

    fn layout(&self) -> Option<&Layout> {
        Some(&self.layout)
    }
}
