//! From the stated limits, or the defaults, to what a plan may read.

use crate::error::Error;
use crate::settings::Settings;
use ptree::Layout;

/// With no stated budget, a sequence up to this long is read whole.
pub(crate) const SMALL_INPUT: u64 = 1 << 22;

/// So is one up to this long, if 1% of its pages is too few to follow a chain that bends.
const SMALL_PAGED_INPUT: u64 = 1 << 24;
const FEW_PAGES: u64 = 300;

/// The default reads are 1% of the input, within these limits.
const DEFAULT_READS: (u64, u64) = (1 << 20, 5_000_000);

/// With λ given, the default reads are enough to meet a chain this many times.
const DEFAULT_HITS: f64 = 2000.0;

/// The default pages are 1% of the bytes and hold no more values than the default reads, but they
/// are no fewer than it takes to be sure of anything.
const LEAST_DEFAULT_PAGES: u64 = 64;

/// Fewer pages than this are better spent on single values.
const LEAST_PAGE_PLAN: u64 = 8;

/// The memory that the tuned method takes at its peak, per value read.
const BYTES_PER_READ: u64 = 48;

/// The memory that the exact answer takes, per value.
const BYTES_PER_WHOLE_READ: u64 = 24;

/// What a plan may read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Allowance<'a> {
    Whole,
    Values(u64),
    Pages(u64, &'a Layout),
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(
        settings: &Settings,
        n: u64,
        layout: Option<&'a Layout>,
    ) -> Result<Self, Error> {
        let values = settings.budget.unwrap_or(u64::MAX);
        Ok(match (settings.budget, settings.io_budget, layout) {
            (None, None, _) => Self::by_default(n, layout, settings.lambda),
            (_, Some(bytes), Some(layout)) if bytes < layout.bytes() && n > 0 => {
                let pages = layout.pages_within(bytes);
                if pages == 0 {
                    return Err(Error::IoBudget { budget: bytes, needed: layout.most_bytes(1) });
                }
                match pages.min(values / layout.most_page_values()) {
                    full @ LEAST_PAGE_PLAN.. => Self::Pages(full, layout),
                    _ => Self::Values(pages.min(values)),
                }
            }
            _ if values >= n => Self::Whole,
            _ => Self::Values(values),
        })
    }

    fn by_default(n: u64, layout: Option<&'a Layout>, lambda: Option<f64>) -> Self {
        match layout {
            _ if n <= SMALL_INPUT => Self::Whole,
            Some(layout) if n <= SMALL_PAGED_INPUT && layout.pages() / 100 < FEW_PAGES => {
                Self::Whole
            }
            Some(layout) => {
                let pages = layout
                    .pages_within(layout.bytes() / 100)
                    .min(DEFAULT_READS.1 / layout.most_page_values())
                    .max(LEAST_DEFAULT_PAGES);
                if pages < layout.pages() / 2 { Self::Pages(pages, layout) } else { Self::Whole }
            }
            None => {
                let for_lambda = lambda.map_or(0, |lambda| (DEFAULT_HITS / lambda) as u64);
                let reads = (n / 100).clamp(DEFAULT_READS.0, DEFAULT_READS.1).max(for_lambda);
                if reads < n / 2 { Self::Values(reads) } else { Self::Whole }
            }
        }
    }

    /// The most values that a plan within this allowance reads.
    pub(crate) fn most_reads(self, n: u64) -> u64 {
        match self {
            Self::Whole => n,
            Self::Values(reads) => reads,
            Self::Pages(pages, layout) => n.min(pages.saturating_mul(layout.most_page_values())),
        }
    }

    pub(crate) fn check_memory(self, n: u64, limit: u64) -> Result<(), Error> {
        let reads = self.most_reads(n);
        let bytes = reads.saturating_mul(match self {
            Self::Values(_) => BYTES_PER_READ,
            Self::Whole | Self::Pages(..) => BYTES_PER_WHOLE_READ,
        });
        if bytes > limit { Err(Error::Memory { reads, bytes, limit }) } else { Ok(()) }
    }
}

/// The number of pages that a plan touches.
pub(crate) fn pages_touched(layout: &Layout, plan: &ptree::Plan) -> u64 {
    let (mut pages, mut next) = (0, 0);
    for span in plan.spans() {
        let end = layout.page_of(span.end - 1) + 1;
        pages += end - layout.page_of(span.start).max(next);
        next = end;
    }
    pages
}

/// The most bytes that reading a plan takes, the layout's overhead included.
#[allow(dead_code)]
pub(crate) fn bytes(layout: &Layout, plan: &ptree::Plan) -> u64 {
    layout.most_bytes(pages_touched(layout, plan))
}

/// The most separate reads that a plan takes.
#[allow(dead_code)]
pub(crate) fn requests(_layout: Option<&Layout>, plan: &ptree::Plan) -> u64 {
    plan.spans().len() as u64
}

/// The least I/O budget from which a sample can show that most of a sorted input is in order.
#[allow(dead_code)]
pub(crate) fn least_io_budget(layout: &Layout) -> u64 {
    layout.most_bytes(32)
}
