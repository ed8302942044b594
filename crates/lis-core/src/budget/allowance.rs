//! From the stated limits, or the defaults, to what a plan may read.

use super::bill::Cost;
use crate::error::Error;
use crate::settings::Settings;
use ptree::{Layout, PAGE_BYTES};

/// With no stated budget, a sequence up to this long is read whole.
pub(crate) const SMALL_INPUT: u64 = 1 << 22;

/// So is one up to this long, if 1% of its pages is too few to follow a chain that bends.
const SMALL_PAGED_INPUT: u64 = 1 << 24;
const FEW_PAGES: u64 = 300;

/// The default reads are 1% of the input, within these limits.
const DEFAULT_READS: (u64, u64) = (1 << 20, 5_000_000);

/// Where pages are large or remote, the default reads may rise to this, which takes about a second.
const MOST_DEFAULT_READS: u64 = 1 << 24;

/// With λ given, the default reads are enough to meet a chain this many times.
const DEFAULT_HITS: f64 = 2000.0;

/// The default is never fewer pages than this. From k pages, a lower bound loses about 6/k.
const LEAST_DEFAULT_PAGES: u64 = 64;

/// Where pages are large, the default rises towards this many, which pay for a hundred descents,
/// but not past this share of the bytes, at which a sample is still ten times as fast as a pass.
const AMPLE_PAGES: u64 = 700;
const MOST_DEFAULT_SHARE: f64 = 0.035;

/// The requests that a sample of remote storage makes unless told otherwise. With those for
/// opening it and a few retries, they stay under ten thousand.
const DEFAULT_REQUESTS: u64 = 9000;

/// From this many pages, the lower bound on a sorted input is about three quarters of it.
const LEAST_TELLING_PAGES: u64 = 32;

/// A budget of values that fills fewer pages than this is better spent on single values.
const LEAST_PAGE_PLAN: u64 = 8;

/// The memory that the tuned method takes at its peak, per value read singly.
const BYTES_PER_READ: u64 = 48;

/// The same for values that are read in whole pages, or all at once for the exact answer.
const BYTES_PER_WHOLE_READ: u64 = 24;

/// What a plan may read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Allowance<'a> {
    Whole,
    Values(u64),
    Pages(Cost, &'a Layout),
}

impl<'a> Allowance<'a> {
    /// Fails if the I/O budget is less than a page.
    pub(crate) fn new(
        settings: &Settings,
        n: u64,
        layout: Option<&'a Layout>,
    ) -> Result<Self, Error> {
        let values = settings.budget.unwrap_or(u64::MAX);
        let requests = request_limit(settings, layout);
        let (bytes, layout) = match (settings.budget, settings.io_budget, layout) {
            (None, None, _) => return Ok(Self::by_default(n, layout, settings.lambda, requests)),
            (_, Some(bytes), Some(layout)) if bytes < layout.bytes() && n > 0 => (bytes, layout),
            _ if values >= n => return Ok(Self::Whole),
            // Single values would take a request each.
            (_, _, Some(layout)) if requests < values => (layout.bytes(), layout),
            _ => return Ok(Self::Values(values.min(requests))),
        };
        let pages = layout.pages_within(bytes);
        if pages == 0 && bytes < layout.bytes() {
            return Err(Error::IoBudget { budget: bytes, needed: layout.most_bytes(1) });
        }
        if values / layout.most_page_values() < LEAST_PAGE_PLAN {
            return Ok(Self::Values(pages.max(1).min(values).min(requests)));
        }
        Ok(Self::pages(layout, bytes.saturating_sub(layout.overhead()), requests, values))
    }

    /// At most so many bytes beside the overhead, requests and values.
    pub(crate) fn pages(layout: &'a Layout, bytes: u64, requests: u64, values: u64) -> Self {
        // The values are limited in any case, so that the memory is known in advance. Pages that
        // are drawn by their rows hold more than the mean, so uneven ones get a margin of a half.
        let (mean, most) = (layout.len().div_ceil(layout.pages()), layout.most_page_values());
        let pages = bytes.div_ceil(Self::page_bytes(layout));
        let held = pages.saturating_mul(most.min(mean + mean / 2)).max(most);
        Self::Pages(Cost { bytes, requests, values: values.min(held).min(layout.len()) }, layout)
    }

    /// The mean bytes of a page, with its share of dictionaries; at least 1.
    pub(crate) fn page_bytes(layout: &Layout) -> u64 {
        (layout.bytes() - layout.overhead()).div_ceil(layout.pages().max(1)).max(1)
    }

    fn by_default(n: u64, layout: Option<&'a Layout>, lambda: Option<f64>, requests: u64) -> Self {
        match layout {
            _ if n <= SMALL_INPUT => Self::Whole,
            Some(layout) if n <= SMALL_PAGED_INPUT && layout.pages() / 100 < FEW_PAGES => {
                Self::Whole
            }
            Some(layout) => Self::default_pages(layout, requests),
            None => {
                let for_lambda = lambda.map_or(0, |lambda| (DEFAULT_HITS / lambda) as u64);
                let reads = (n / 100).clamp(DEFAULT_READS.0, DEFAULT_READS.1).max(for_lambda);
                if reads < n / 2 { Self::Values(reads.min(requests)) } else { Self::Whole }
            }
        }
    }

    fn default_pages(layout: &'a Layout, requests: u64) -> Self {
        let has_large_pages = Self::page_bytes(layout) > 2 * PAGE_BYTES;
        let mut bytes = (layout.bytes() / 100).saturating_sub(layout.overhead());
        if has_large_pages {
            let most = (MOST_DEFAULT_SHARE * layout.bytes() as f64) as u64;
            bytes = bytes.max(bytes_of_draws(layout, AMPLE_PAGES).min(most));
        }
        bytes = bytes.max(bytes_of_draws(layout, LEAST_DEFAULT_PAGES));
        if bytes >= (layout.bytes() - layout.overhead()) / 2 {
            return Self::Whole;
        }
        let is_costly = has_large_pages || layout.request_bytes().is_some();
        let values = if is_costly { MOST_DEFAULT_READS } else { DEFAULT_READS.1 };
        let least_values = LEAST_DEFAULT_PAGES.saturating_mul(layout.most_page_values());
        Self::pages(layout, bytes, requests, values.max(least_values))
    }

    /// The most values that a plan within this allowance reads.
    pub(crate) fn most_reads(self, n: u64) -> u64 {
        match self {
            Self::Whole => n,
            Self::Values(reads) => reads,
            Self::Pages(limit, _) => limit.values,
        }
    }

    /// The most values that a plan of this kind can hold in `memory` bytes.
    pub(crate) fn reads_within(self, memory: u64) -> u64 {
        memory / self.bytes_per_read()
    }

    pub(crate) fn check_memory(self, n: u64, limit: u64) -> Result<(), Error> {
        let reads = self.most_reads(n);
        let bytes = reads.saturating_mul(self.bytes_per_read());
        if bytes > limit { Err(Error::Memory { reads, bytes, limit }) } else { Ok(()) }
    }

    fn bytes_per_read(self) -> u64 {
        match self {
            Self::Values(_) => BYTES_PER_READ,
            Self::Whole | Self::Pages(..) => BYTES_PER_WHOLE_READ,
        }
    }
}

/// The most requests that a sample may make.
pub(crate) fn request_limit(settings: &Settings, layout: Option<&Layout>) -> u64 {
    let by_default = layout.and_then(Layout::request_bytes).map(|_| DEFAULT_REQUESTS);
    settings.request_budget.or(by_default).unwrap_or(u64::MAX)
}

/// The least I/O budget from which a sample can show that most of a sorted input is in order.
/// Where that is most of the input, it is all of it.
pub(crate) fn least_io_budget(layout: &Layout) -> u64 {
    let bytes = bytes_of_draws(layout, LEAST_TELLING_PAGES).saturating_add(layout.overhead());
    if bytes >= layout.bytes() / 2 { layout.bytes() } else { bytes.max(layout.most_bytes(1)) }
}

/// About what it takes to read the pages at `draws` random positions.
fn bytes_of_draws(layout: &Layout, draws: u64) -> u64 {
    // The multiples of the golden ratio are evenly spread, and in step with no row group.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let position = |index: u64| {
        ((u128::from(index.wrapping_mul(GOLDEN)) * u128::from(layout.len())) >> 64) as u64
    };
    let pages = (0..draws).map(|index| layout.page(layout.page_of(position(index))));
    super::bill::bytes(layout, &ptree::Plan::from_spans(pages)) - layout.overhead()
}
