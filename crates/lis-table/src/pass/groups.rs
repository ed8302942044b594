//! The longest subsequence within each group, from one pass over rows whose groups may interleave.

use super::codes::Coder;
use super::piles::BLOCK_BYTES;
use crate::error::Result;
use crate::ranks;
use crate::report::{Finding, Group, Groups, Label};
use crate::rows::{group_key, write_sort_key};
use hashbrown::{DefaultHashBuilder, HashTable};
use lis_core::Bounds;
use lis_exact::{OrdStream, Order};
use lis_io::{Chunk, Strings, Values};
use std::cmp::Reverse;
use std::hash::BuildHasher;

/// How many of the worst groups are named: few enough to read.
const WORST: usize = 10;

/// What a group takes beside its name and tails: its place in the index, its count, and its list of
/// tails with the first block of that. Lists that grow by doubling are a third empty on average.
const GROUP_BYTES: u64 = 128;

/// Numbers the groups in the order in which they first appear.
#[derive(Default)]
pub(crate) struct GroupIndex {
    names: Strings,
    numbers: HashTable<usize>,
    hasher: DefaultHashBuilder,
    name_bytes: u64,
    /// The group last asked for. Rows of one group often come together.
    latest: Option<usize>,
}

impl GroupIndex {
    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn memory(&self) -> u64 {
        self.name_bytes + self.len() as u64 * GROUP_BYTES
    }

    pub(crate) fn number(&mut self, name: &[u8]) -> usize {
        let Self { names, numbers, hasher, name_bytes, latest } = self;
        if let Some(number) = latest.filter(|&number| names[number] == *name) {
            return number;
        }
        let (next, rehash) = (numbers.len(), |&number: &usize| hasher.hash_one(&names[number]));
        let entry = numbers.entry(hasher.hash_one(name), |&number| names[number] == *name, rehash);
        let number = *entry.or_insert(next).get();
        if number == next {
            names.push(name);
            *name_bytes += name.len() as u64;
        }
        *latest.insert(number)
    }
}

/// The total length and the summary, from each group's count of values and its length.
pub(crate) fn summarize_groups(
    index: &GroupIndex,
    by: Vec<String>,
    sizes: impl Iterator<Item = (u64, u64)>,
) -> (u64, Groups) {
    let (mut total, mut unsorted) = (0, Vec::new());
    for (number, (values, lis)) in sizes.enumerate() {
        total += lis;
        unsorted.extend((lis < values).then_some((Reverse(values - lis), number, lis)));
    }
    let (count, unsorted_count) = (index.len() as u64, unsorted.len() as u64);
    if unsorted.len() > WORST {
        unsorted.select_nth_unstable(WORST);
        unsorted.truncate(WORST);
    }
    unsorted.sort_unstable();
    let group = |(Reverse(to_move), number, lis): (Reverse<u64>, usize, u64)| Group {
        key: group_key(&index.names[number]),
        values: lis + to_move,
        lis,
    };
    let worst = unsorted.into_iter().map(group).collect();
    (total, Groups { by, count, unsorted: unsorted_count, worst })
}

/// For each group, how many values it has had, and its tails.
type PerGroup<T> = Vec<(u64, OrdStream<T>)>;

enum Piles {
    Codes(PerGroup<u64>),
    /// For values that have no codes, or have outgrown them.
    SortKeys(PerGroup<Box<[u8]>>),
}

pub(super) struct GroupTails {
    order: Order,
    index: GroupIndex,
    /// `None` until there is a value.
    coder: Option<Coder>,
    piles: Piles,
    tail_bytes: u64,
    rows: u64,
    missing: u64,
    tie_share: f64,
    first_out_of_order: Option<u64>,
}

impl GroupTails {
    pub(super) fn new(order: Order) -> Self {
        Self {
            order,
            index: GroupIndex::default(),
            coder: None,
            piles: Piles::Codes(Vec::new()),
            tail_bytes: 0,
            rows: 0,
            missing: 0,
            tie_share: 0.0,
            first_out_of_order: None,
        }
    }

    pub(super) fn memory(&self) -> u64 {
        self.index.memory() + self.tail_bytes
    }

    /// Takes the next rows, and the name of each one's group.
    pub(super) fn add(&mut self, chunk: Chunk, groups: &Strings) -> Result<()> {
        let place = |row: usize| (self.rows + row as u64, self.index.number(&groups[row]));
        let places: Vec<(u64, usize)> = chunk.present_rows().map(place).collect();
        self.rows += chunk.rows() as u64;
        self.missing += chunk.missing.len() as u64;
        if chunk.values.is_empty() {
            return Ok(());
        }
        let coder = self.coder.get_or_insert_with(|| {
            let of_first_group = (0..places.len()).filter(|&index| places[index].1 == 0);
            self.tie_share = ranks::tie_share_of(&chunk.values.pick(of_first_group));
            Coder::of_type(&chunk.values)
        });
        coder.check(&chunk.values)?;
        let mut values = chunk.values;
        if let Piles::Codes(groups) = &mut self.piles {
            match coder.encode(values) {
                Ok(codes) => {
                    let pushed = push(groups, self.order, &places, codes.into_iter(), |_| 0);
                    self.record(pushed);
                    return Ok(());
                }
                Err(uncoded) => values = uncoded,
            }
            let order = self.order;
            let widen = |(count, tails): (u64, OrdStream<u64>)| {
                let mut wide = OrdStream::new(order);
                for key in sort_keys(&coder.decode(tails.into_tails().into_iter())) {
                    self.tail_bytes += (size_of_val(&key) + heap_bytes(&key)) as u64;
                    wide.push(key);
                }
                (count, wide)
            };
            self.piles = Piles::SortKeys(std::mem::take(groups).into_iter().map(widen).collect());
        }
        if let Piles::SortKeys(groups) = &mut self.piles {
            let pushed =
                push(groups, self.order, &places, sort_keys(&values), |key| heap_bytes(key));
            self.record(pushed);
        }
        Ok(())
    }

    fn record(&mut self, Pushed { bytes, first_out_of_order }: Pushed) {
        self.tail_bytes += bytes;
        self.first_out_of_order = self.first_out_of_order.or(first_out_of_order);
    }

    pub(super) fn finding(self, label: Label, by: Vec<String>) -> Finding {
        fn sizes<T: Ord>(groups: &PerGroup<T>) -> impl Iterator<Item = (u64, u64)> {
            groups.iter().map(|(count, tails)| (*count, tails.len() as u64))
        }
        let (total, groups) = match &self.piles {
            Piles::Codes(groups) => summarize_groups(&self.index, by, sizes(groups)),
            Piles::SortKeys(groups) => summarize_groups(&self.index, by, sizes(groups)),
        };
        let Self { rows, missing, tie_share, first_out_of_order, .. } = self;
        let counted = Finding::counted(label, rows, missing, vec![Bounds::exact(total)]);
        Finding { tie_share, first_out_of_order, groups: Some(groups), ..counted }
    }
}

/// What some values did to the tails.
struct Pushed {
    /// The memory of the tails that they added.
    bytes: u64,
    first_out_of_order: Option<u64>,
}

/// Gives each value to its group. `places` has the row and the group of each.
fn push<T: Ord>(
    groups: &mut PerGroup<T>,
    order: Order,
    places: &[(u64, usize)],
    values: impl Iterator<Item = T>,
    heap_bytes: impl Fn(&T) -> usize,
) -> Pushed {
    let mut pushed = Pushed { bytes: 0, first_out_of_order: None };
    for (&(row, number), value) in places.iter().zip(values) {
        if number == groups.len() {
            groups.push((0, OrdStream::new(order)));
        }
        let (count, tails) = &mut groups[number];
        // A list that grows by doubling takes half as much again as its items, on average.
        let (before, bytes) = (tails.len(), size_of::<T>() * 3 / 2 + heap_bytes(&value));
        tails.push(value);
        *count += 1;
        if tails.len() > before {
            pushed.bytes += bytes as u64;
        } else {
            pushed.first_out_of_order.get_or_insert(row);
        }
    }
    pushed
}

fn sort_keys(values: &Values) -> impl Iterator<Item = Box<[u8]>> {
    let mut key = Vec::new();
    (0..values.len()).map(move |index| {
        key.clear();
        write_sort_key(values, index, &mut key);
        key[..].into()
    })
}

fn heap_bytes(key: &[u8]) -> usize {
    key.len() + BLOCK_BYTES
}
