//! Which pages of storage hold which positions.

use std::ops::{Range, RangeInclusive};

/// The bytes in a page of a file of fixed-width values.
pub const PAGE_BYTES: u64 = 4096;

/// How a sequence is cut into pages, the units that storage reads whole.
///
/// It is built from left to right, from metadata alone.
///
/// ```
/// let mut layout = ptree::Layout::new();
/// layout.push_fixed(1000, 128, 8); // 1,000 values of 8 bytes behind a header of 128
/// assert_eq!((layout.pages(), layout.page(0), layout.page(1)), (2, 0..496, 496..1000));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    stretches: Vec<Stretch>,
    claims: Vec<(Range<u64>, RangeInclusive<u64>)>,
    len: u64,
    pages: u64,
    bytes: u64,
    overhead: u64,
    most_values: u64,
    most_bytes: u64,
    /// The most bytes of one page without what it shares, and all that pages share.
    most_own_bytes: u64,
    shared_bytes: u64,
    request_bytes: Option<u64>,
    overrun_bytes: u64,
}

/// What it takes to read one page of a [`Layout`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageCost {
    /// The page's own bytes.
    pub bytes: u64,
    /// Whether its last value may end in the next page, which is then read too.
    pub spills: bool,
    /// The first of the pages that were added in the same call: its file, or its row group.
    pub group: u64,
    /// Bytes that it needs and that are read once for the group, such as a dictionary.
    pub shared_bytes: u64,
    /// The bytes of each step of the walk from the group's first page; 0 if there is no walk.
    pub step_bytes: u64,
}

/// Consecutive pages of one cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stretch {
    first_position: u64,
    first_page: u64,
    len: u64,
    /// For fixed-width values, the bytes before the first one in its page, and their width.
    /// Any other stretch is a single page.
    fixed: Option<(u64, u64)>,
    cost: PageCost,
}

impl Layout {
    /// The layout of an empty sequence.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `len` values of `item_bytes` each that start `offset` bytes into a file.
    ///
    /// # Panics
    /// If `item_bytes` is 0 or more than [`PAGE_BYTES`].
    pub fn push_fixed(&mut self, len: u64, offset: u64, item_bytes: u64) {
        assert!((1..=PAGE_BYTES).contains(&item_bytes), "a value must fit in a page");
        if len == 0 {
            return;
        }
        let lead = offset % PAGE_BYTES;
        let straddles = !PAGE_BYTES.is_multiple_of(item_bytes) || !lead.is_multiple_of(item_bytes);
        let cost = PageCost {
            bytes: PAGE_BYTES,
            spills: straddles,
            group: self.pages,
            ..PageCost::default()
        };
        let stretch = self.next_stretch(len, Some((lead, item_bytes)), cost);
        self.pages += stretch.page_of(len - 1) + 1;
        let bytes = len.saturating_mul(item_bytes).saturating_add(lead);
        self.bytes = self.bytes.saturating_add(bytes);
        self.most_values = self.most_values.max(len.min(PAGE_BYTES.div_ceil(item_bytes)));
        self.most_bytes = self.most_bytes.max(PAGE_BYTES * (1 + u64::from(straddles)));
        self.most_own_bytes = self.most_own_bytes.max(2 * PAGE_BYTES);
    }

    /// Adds blocks that are decoded whole, each given as its number of values and of bytes.
    /// Reading any of them also takes `shared_bytes`, such as a dictionary.
    pub fn push_blocks(&mut self, shared_bytes: u64, blocks: impl IntoIterator<Item = (u64, u64)>) {
        self.push_walked(0, (shared_bytes, usize::MAX), blocks);
    }

    /// Adds blocks that have no index, so that one is found by walking the headers of those before
    /// it. Each step takes `step_bytes` and one request; with 0 there is no walk. The first `sharing` blocks also take
    /// `shared_bytes`, such as a dictionary.
    ///
    /// The blocks' sizes may be forecasts. A wrong one costs bytes beyond a budget, and has no
    /// effect on whether bounds hold.
    pub fn push_walked(
        &mut self,
        step_bytes: u64,
        (shared_bytes, sharing): (u64, usize),
        blocks: impl IntoIterator<Item = (u64, u64)>,
    ) {
        self.bytes = self.bytes.saturating_add(shared_bytes);
        self.shared_bytes = self.shared_bytes.saturating_add(shared_bytes);
        let group = self.pages;
        for (index, (len, bytes)) in blocks.into_iter().enumerate().filter(|(_, block)| block.0 > 0)
        {
            let shared_bytes = if index < sharing { shared_bytes } else { 0 };
            let own_bytes = bytes.saturating_add(step_bytes.saturating_mul(self.pages - group));
            self.next_stretch(
                len,
                None,
                PageCost { bytes, spills: false, group, shared_bytes, step_bytes },
            );
            self.pages += 1;
            self.bytes = self.bytes.saturating_add(bytes);
            self.most_values = self.most_values.max(len);
            self.most_bytes = self.most_bytes.max(own_bytes.saturating_add(shared_bytes));
            // Each end of a block may be rounded out to a whole page of the file.
            self.most_own_bytes = self.most_own_bytes.max(own_bytes.saturating_add(2 * PAGE_BYTES));
        }
    }

    /// Says that the storage is remote: each separate read is a request, which takes as long as
    /// `bytes` more bytes would. Plans then make fewer and wider reads.
    pub fn set_request_bytes(&mut self, bytes: u64) {
        self.request_bytes = Some(bytes);
    }

    /// What a request is worth in bytes, if the storage is remote.
    pub fn request_bytes(&self) -> Option<u64> {
        self.request_bytes
    }

    /// Says that each run of adjacent pages takes `bytes` more, as when the last row of a stretch of
    /// text must be read to its end.
    pub fn set_overrun_bytes(&mut self, bytes: u64) {
        self.overrun_bytes = bytes;
    }

    /// The bytes that each run of adjacent pages takes beyond its pages.
    pub fn overrun_bytes(&self) -> u64 {
        self.overrun_bytes
    }

    /// Adds bytes that are read whatever the plan, such as a header or an index.
    pub fn push_overhead(&mut self, bytes: u64) {
        self.overhead = self.overhead.saturating_add(bytes);
    }

    /// Adds what the metadata says of a span's least and greatest value, as numbers that compare as
    /// the values do. A claim is only a guide, and may be false. One that does not come after the
    /// last claim and within the length is dropped.
    pub fn push_claim(&mut self, span: Range<u64>, ordinals: RangeInclusive<u64>) {
        let free = self.claims.last().map_or(0, |(last, _)| last.end);
        if free <= span.start && span.start < span.end && span.end <= self.len {
            self.claims.push((span, ordinals));
        }
    }

    /// The claims, in order of position.
    pub fn claims(&self) -> impl Iterator<Item = (Range<u64>, RangeInclusive<u64>)> {
        self.claims.iter().cloned()
    }

    /// Adds the pages of the sequence that follows this one.
    pub fn append(&mut self, next: &Self) {
        self.stretches.extend(next.stretches.iter().map(|stretch| Stretch {
            first_position: self.len + stretch.first_position,
            first_page: self.pages + stretch.first_page,
            cost: PageCost { group: self.pages + stretch.cost.group, ..stretch.cost },
            ..*stretch
        }));
        let moved = |span: Range<u64>| self.len + span.start..self.len + span.end;
        self.claims.extend(next.claims().map(|(span, ordinals)| (moved(span), ordinals)));
        self.len += next.len;
        self.pages += next.pages;
        self.bytes = self.bytes.saturating_add(next.bytes);
        self.push_overhead(next.overhead);
        self.most_values = self.most_values.max(next.most_values);
        self.most_bytes = self.most_bytes.max(next.most_bytes);
        self.most_own_bytes = self.most_own_bytes.max(next.most_own_bytes);
        self.shared_bytes = self.shared_bytes.saturating_add(next.shared_bytes);
        self.request_bytes = self.request_bytes.max(next.request_bytes);
        self.overrun_bytes = self.overrun_bytes.max(next.overrun_bytes);
    }

    /// The number of positions.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no positions.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of pages. None is empty.
    pub fn pages(&self) -> u64 {
        self.pages
    }

    /// The bytes that reading everything takes, the overhead included.
    pub fn bytes(&self) -> u64 {
        self.bytes.saturating_add(self.overhead)
    }

    /// The bytes that are read whatever the plan.
    pub fn overhead(&self) -> u64 {
        self.overhead
    }

    /// The most values that one page holds.
    pub fn most_page_values(&self) -> u64 {
        self.most_values
    }

    /// The most bytes that reading any `pages` pages takes, the overhead included.
    pub fn most_bytes(&self, pages: u64) -> u64 {
        let (apart, own) = self.most_page_bytes();
        let sharing = pages.saturating_mul(own).saturating_add(self.shared_bytes);
        pages.saturating_mul(apart).min(sharing).min(self.bytes).saturating_add(self.overhead)
    }

    /// The most pages that can be read for `bytes`, whichever they are.
    pub fn pages_within(&self, bytes: u64) -> u64 {
        let bytes = bytes.saturating_sub(self.overhead);
        let (apart, own) = self.most_page_bytes();
        (bytes.saturating_sub(self.shared_bytes) / own.max(1)).max(bytes / apart.max(1))
    }

    /// The most that one page takes, with and without what it shares.
    fn most_page_bytes(&self) -> (u64, u64) {
        [self.most_bytes, self.most_own_bytes]
            .map(|most| most.saturating_add(self.overrun_bytes))
            .into()
    }

    /// The positions of a page; past the last page, the empty span at the end.
    pub fn page(&self, index: u64) -> Range<u64> {
        if index >= self.pages {
            return self.len..self.len;
        }
        let stretch = self.stretch_of(index);
        let start = |page: u64| stretch.first_position + stretch.page_start(page);
        start(index - stretch.first_page)..start(index - stretch.first_page + 1)
    }

    /// What reading a page takes; past the last page, nothing.
    pub fn page_cost(&self, index: u64) -> PageCost {
        if index < self.pages { self.stretch_of(index).cost } else { PageCost::default() }
    }

    /// The page that holds `position`; past the last position, the number of pages.
    pub fn page_of(&self, position: u64) -> u64 {
        if position >= self.len {
            return self.pages;
        }
        let after = self.stretches.partition_point(|s| s.first_position <= position);
        let stretch = self.stretches[after - 1];
        stretch.first_page + stretch.page_of(position - stretch.first_position)
    }

    fn stretch_of(&self, page: u64) -> &Stretch {
        &self.stretches[self.stretches.partition_point(|s| s.first_page <= page) - 1]
    }

    fn next_stretch(&mut self, len: u64, fixed: Option<(u64, u64)>, cost: PageCost) -> Stretch {
        let stretch =
            Stretch { first_position: self.len, first_page: self.pages, len, fixed, cost };
        self.stretches.push(stretch);
        self.len += len;
        stretch
    }
}

/// A value belongs to the page in which it starts. Pages and indices count from the stretch.
impl Stretch {
    fn page_of(&self, index: u64) -> u64 {
        self.fixed.map_or(0, |(lead, item_bytes)| {
            let byte = u128::from(index) * u128::from(item_bytes) + u128::from(lead);
            (byte / u128::from(PAGE_BYTES)) as u64
        })
    }

    fn page_start(&self, page: u64) -> u64 {
        let Some((lead, item_bytes)) = self.fixed else {
            return if page == 0 { 0 } else { self.len };
        };
        let byte = (u128::from(page) * u128::from(PAGE_BYTES)).saturating_sub(lead.into());
        byte.div_ceil(item_bytes.into()).min(self.len.into()) as u64
    }
}
