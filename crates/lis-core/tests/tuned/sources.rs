//! Inputs for the other modules.

use lis_core::{Layout, Order, Source, SourceError};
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
