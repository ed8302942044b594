//! What reading some spans of a layout costs.

use ahash::RandomState;
use ptree::Layout;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

/// An amount of each of the three things that a budget can limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cost {
    /// The bytes of distinct pages, without the layout's overhead.
    pub(crate) bytes: u64,
    pub(crate) requests: u64,
    pub(crate) values: u64,
}

impl Cost {
    /// The share of `limit` that this takes, going by the scarcest of the three.
    pub(crate) fn share_of(self, limit: Self) -> f64 {
        let share = |used: u64, most: u64| used as f64 / most.max(1) as f64;
        let by_bytes = share(self.bytes, limit.bytes);
        by_bytes.max(share(self.requests, limit.requests)).max(share(self.values, limit.values))
    }

    pub(crate) fn fits(self, limit: Self) -> bool {
        self.bytes <= limit.bytes && self.requests <= limit.requests && self.values <= limit.values
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        let scaled = |amount: u64| (amount as f64 * factor) as u64;
        Self {
            bytes: scaled(self.bytes),
            requests: scaled(self.requests),
            values: scaled(self.values),
        }
    }

    pub(crate) fn min(self, other: Self) -> Self {
        self.minus(self.minus(other))
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.saturating_sub(other.bytes),
            requests: self.requests.saturating_sub(other.requests),
            values: self.values.saturating_sub(other.values),
        }
    }
}

/// The running cost of the spans added so far, over one or more rounds of reading.
///
/// Values and bytes are charged once. Requests are charged in each round that makes them.
#[derive(Clone, Debug)]
pub(crate) struct Bill<'a> {
    layout: &'a Layout,
    cost: Cost,
    /// The positions charged for, as disjoint spans from start to end.
    positions: BTreeMap<u64, u64>,
    paid: Visits,
    requested: Visits,
}

/// The parts of a layout that have been visited. A group is named by its first page.
#[derive(Clone, Debug)]
struct Visits {
    /// Each as its group and its index.
    pages: HashSet<(u64, u64), RandomState>,
    /// The groups whose shared bytes were read.
    shared: HashSet<u64, RandomState>,
    /// The steps walked in each group.
    steps: HashMap<u64, u64, RandomState>,
}

impl Visits {
    fn new() -> Self {
        let hasher = || RandomState::with_seeds(0, 0, 0, 0);
        Self {
            pages: HashSet::with_hasher(hasher()),
            shared: HashSet::with_hasher(hasher()),
            steps: HashMap::with_hasher(hasher()),
        }
    }

    /// Walks to `page`, and returns how many of the steps are new.
    fn walk(&mut self, group: u64, page: u64) -> u64 {
        let walked = self.steps.entry(group).or_default();
        let more = (page - group).saturating_sub(*walked);
        *walked += more;
        more
    }
}

impl<'a> Bill<'a> {
    pub(crate) fn new(layout: &'a Layout) -> Self {
        let (cost, positions) = Default::default();
        Self { layout, cost, positions, paid: Visits::new(), requested: Visits::new() }
    }

    pub(crate) fn cost(&self) -> Cost {
        self.cost
    }

    pub(crate) fn start_round(&mut self) {
        self.requested = Visits::new();
    }

    /// Charges for the parts of `span` that are new, and appends them to `new`.
    pub(crate) fn add(&mut self, span: Range<u64>, new: &mut Vec<Range<u64>>) {
        let first = new.len();
        let before = self.positions.range(..span.start).next_back();
        let mut start = before.map_or(span.start, |(_, &end)| end.max(span.start));
        for (&known_start, &known_end) in self.positions.range(span.clone()) {
            new.extend((start < known_start).then_some(start..known_start));
            start = known_end;
        }
        new.extend((start < span.end).then_some(start..span.end));
        for part in &new[first..] {
            self.positions.insert(part.start, part.end);
            self.cost.values += part.end - part.start;
            for page in self.layout.page_of(part.start)..=self.layout.page_of(part.end - 1) {
                self.add_page(page);
            }
        }
    }

    fn add_page(&mut self, page: u64) {
        let cost = self.layout.page_cost(page);
        let (bytes, spills, group, shared_bytes, step_bytes) =
            (cost.bytes, cost.spills, cost.group, cost.shared_bytes, cost.step_bytes);
        let (mut more_bytes, mut more_requests) = (0u64, 0);
        let mut charge = |bytes: u64| more_bytes = more_bytes.saturating_add(bytes);
        for touched in page..=page + u64::from(spills) {
            charge(if self.paid.pages.insert((group, touched)) { bytes } else { 0 });
        }
        // A page that lies beside another of this round shares its request and its overrun.
        let near = page.saturating_sub(1)..=page + 1;
        if !near.into_iter().any(|other| self.requested.pages.contains(&(group, other))) {
            more_requests += 1;
            charge(self.layout.overrun_bytes());
        }
        self.requested.pages.insert((group, page));
        if shared_bytes > 0 {
            charge(if self.paid.shared.insert(group) { shared_bytes } else { 0 });
            more_requests += u64::from(self.requested.shared.insert(group));
        }
        if step_bytes > 0 {
            charge(self.paid.walk(group, page).saturating_mul(step_bytes));
            more_requests += self.requested.walk(group, page);
        }
        self.cost.bytes = self.cost.bytes.saturating_add(more_bytes);
        self.cost.requests += more_requests;
    }
}

fn cost(layout: &Layout, plan: &ptree::Plan) -> Cost {
    let (mut bill, mut new) = (Bill::new(layout), Vec::new());
    for span in plan.spans() {
        bill.add(span, &mut new);
        // The spans of a plan are disjoint, so there is no need to remember them.
        bill.positions.clear();
        new.clear();
    }
    bill.cost
}

/// The bytes that reading a plan takes, the layout's overhead included.
pub(crate) fn bytes(layout: &Layout, plan: &ptree::Plan) -> u64 {
    cost(layout, plan).bytes.saturating_add(layout.overhead()).min(layout.bytes())
}

/// The separate reads that a plan takes.
pub(crate) fn requests(layout: Option<&Layout>, plan: &ptree::Plan) -> u64 {
    layout.map_or(plan.spans().len() as u64, |layout| cost(layout, plan).requests)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dictionaries_and_walks_are_paid_once_and_requested_in_each_round() {
        let mut layout = Layout::new();
        layout.push_walked(10, (500, 2), [(100, 1000); 8]);
        let (mut bill, mut new) = (Bill::new(&layout), Vec::new());
        let mut add = |bill: &mut Bill<'_>, span: Range<u64>| {
            bill.add(span, &mut new);
            let Cost { bytes, requests, values } = bill.cost();
            [bytes, requests, values]
        };
        assert_eq!(add(&mut bill, 510..520), [1050, 6, 10]);
        assert_eq!(add(&mut bill, 500..700), [2060, 7, 200]);
        assert_eq!(add(&mut bill, 0..1), [3560, 9, 201]);
        bill.start_round();
        assert_eq!(add(&mut bill, 100..101), [4560, 12, 202]);
        assert_eq!(new, [510..520, 500..510, 520..700, 0..1, 100..101]);
    }
}
