//! Messages as bytes.
//!
//! A message is three letters that name its kind, a version byte, its fields in order, and a
//! checksum of 8 bytes. Numbers are LEB128. Sorted lists hold the differences between neighbours.

use super::cut::{Band, Extent};
use super::error::Error;
use super::fingerprint::Fingerprint;
use super::message::{Address, Answer, Floor, Leg, Reply, Request, Slab, Tail, Task};
use super::part::Part;
use super::staircase::{Staircase, Step};
use super::summary::{Profile, Scope, Summary};
use crate::order::Order;
use alloc::vec::Vec;

const VERSION: u8 = 1;

macro_rules! messages {
    ($($message:ty: $kind:literal),*) => {$(
        impl $message {
            /// Bytes that [`from_bytes`](Self::from_bytes) reads back on any machine. They carry a
            /// format version and a checksum.
            pub fn to_bytes(&self) -> Vec<u8> {
                seal($kind, self)
            }

            /// Reads what [`to_bytes`](Self::to_bytes) wrote.
            ///
            /// # Errors
            /// [`Error::Version`] for another format version, and [`Error::Malformed`] for any
            /// other bytes that it did not write.
            pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
                open($kind, bytes)
            }
        }
    )*};
}
messages!(Task: b"LIT", Answer: b"LIA", Part: b"LIP");

fn seal(kind: &[u8; 3], message: &impl Field) -> Vec<u8> {
    let mut bytes = kind.to_vec();
    bytes.push(VERSION);
    message.put(&mut bytes);
    bytes.extend(checksum(&bytes));
    bytes
}

fn open<M: Field>(kind: &[u8; 3], bytes: &[u8]) -> Result<M, Error> {
    let (sealed, sum) = bytes.split_last_chunk().ok_or(Error::Malformed)?;
    let (&version, mut fields) =
        sealed.strip_prefix(kind).and_then(<[u8]>::split_first).ok_or(Error::Malformed)?;
    if version != VERSION {
        return Err(Error::Version(version));
    }
    let message = (checksum(sealed) == *sum).then(|| M::get(&mut fields)).flatten();
    message.filter(|_| fields.is_empty()).ok_or(Error::Malformed)
}

fn checksum(bytes: &[u8]) -> [u8; 8] {
    let (mut fingerprint, (words, rest)) = (Fingerprint::default(), bytes.as_chunks());
    words.iter().for_each(|&word| fingerprint.extend(&[u64::from_le_bytes(word)]));
    rest.iter().for_each(|&byte| fingerprint.extend(&[byte.into()]));
    fingerprint.sum.to_le_bytes()
}

trait Field: Sized {
    fn put(&self, out: &mut Vec<u8>);

    /// Reads it from the start of `bytes`, and moves them on.
    fn get(bytes: &mut &[u8]) -> Option<Self>;
}

impl Field for u64 {
    #[inline]
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    #[inline]
    fn get(bytes: &mut &[u8]) -> Option<Self> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = *bytes.split_off_first()?;
            number |= u64::from(byte & 0x7f).checked_shl(shift)?;
            if byte < 0x80 {
                return Some(number);
            }
            shift += 7;
        }
    }
}

/// A field that is written as a number.
macro_rules! numbers {
    ($($field:ty: $to_number:expr, $from_number:expr;)*) => {$(
        impl Field for $field {
            fn put(&self, out: &mut Vec<u8>) {
                u64::put(&$to_number(*self), out);
            }

            fn get(bytes: &mut &[u8]) -> Option<Self> {
                u64::get(bytes).and_then($from_number)
            }
        }
    )*};
}
numbers! {
    usize: |size| size as u64, |number| number.try_into().ok();
    bool: u64::from, |number| (number < 2).then_some(number == 1);
    Order: |order| order as u64, |number| Order::ALL.into_iter().find(|&order| order as u64 == number);
}

impl<F: Field> Field for Option<F> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        self.iter().for_each(|field| field.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        if bool::get(bytes)? { F::get(bytes).map(Some) } else { Some(None) }
    }
}

/// An item of a list that is sorted, and so is written relative to the one before it.
trait Item: Copy {
    /// What the first item is relative to.
    const ZERO: Self;

    fn put_after(self, previous: Self, out: &mut Vec<u8>);

    fn get_after(previous: Self, bytes: &mut &[u8]) -> Option<Self>;
}

impl<I: Item> Field for Vec<I> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        let mut previous = I::ZERO;
        for &item in self {
            item.put_after(previous, out);
            previous = item;
        }
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        // Each item takes a byte at least, so a false length cannot ask for much memory.
        let len = usize::get(bytes).filter(|&len| len <= bytes.len())?;
        let (mut items, mut previous) = (Vec::with_capacity(len), I::ZERO);
        for _ in 0..len {
            previous = I::get_after(previous, bytes)?;
            items.push(previous);
        }
        Some(items)
    }
}

impl Item for u64 {
    const ZERO: Self = 0;

    #[inline]
    fn put_after(self, previous: Self, out: &mut Vec<u8>) {
        (self - previous).put(out);
    }

    #[inline]
    fn get_after(previous: Self, bytes: &mut &[u8]) -> Option<Self> {
        previous.checked_add(u64::get(bytes)?)
    }
}

impl Item for Step {
    const ZERO: Self = Self { at: 0, length: 0 };

    #[inline]
    fn put_after(self, previous: Self, out: &mut Vec<u8>) {
        self.at.put_after(previous.at, out);
        // The sign goes in the lowest bit, so that a small fall is a small number too.
        let change = self.length.wrapping_sub(previous.length);
        (((change << 1) ^ (change >> 63)) as u64).put(out);
    }

    #[inline]
    fn get_after(previous: Self, bytes: &mut &[u8]) -> Option<Self> {
        let (at, folded) = (u64::get_after(previous.at, bytes)?, u64::get(bytes)?);
        let change = (folded >> 1) as i64 ^ -((folded & 1) as i64);
        Some(Self { at, length: previous.length.checked_add(change)? })
    }
}

/// An item whose first field is sorted.
macro_rules! items {
    ($($item:ident { $sorted:ident $(, $cut:ident)* })*) => {$(
        impl Item for $item {
            const ZERO: Self = Self { $sorted: 0 $(, $cut: None)* };

            fn put_after(self, previous: Self, out: &mut Vec<u8>) {
                self.$sorted.put_after(previous.$sorted, out);
                $(self.$cut.put(out);)*
            }

            fn get_after(previous: Self, bytes: &mut &[u8]) -> Option<Self> {
                let $sorted = u64::get_after(previous.$sorted, bytes)?;
                Some(Self { $sorted $(, $cut: Field::get(bytes)?)* })
            }
        }
    )*};
}
items!(Tail { height, crossing } Floor { from, top, crossing });

/// A struct that is written field by field, and read back if it passes its check.
macro_rules! structs {
    ($($name:ident { $($field:ident),* } $(if $is_valid:expr)?;)*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn get(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Field::get(bytes)?),* })$(.filter($is_valid))?
            }
        }
    )*};
}
structs! {
    Task { address, request };
    Answer { address, fingerprint, reply };
    Part { order, partition, band, fingerprint };
    Address { order, round, partition, band };
    Band { low, high };
    Extent { least, greatest };
    Fingerprint { count, sum };
    Scope { highest_entry, lowest_exit, detail, most_restarts, layers };
    Leg { backward, tails, exit, most_tails };
    Slab { piles, tails, floor, most_ceiling, is_before_middle };
    Summary { profiles, extent, separates } if |summary| !summary.profiles.is_empty();
    Profile { longest, from_entry, to_exit } if has_possible_lengths;
}

fn has_possible_lengths(profile: &Profile) -> bool {
    let is_possible = |length: i64| (0..=profile.longest).contains(&(length as u64));
    [&profile.from_entry, &profile.to_exit].iter().all(|staircase| {
        is_possible(staircase.first) && staircase.steps.iter().all(|step| is_possible(step.length))
    })
}

impl Field for Vec<Profile> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        self.iter().for_each(|profile| profile.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        (0..usize::get(bytes)?).map(|_| Profile::get(bytes)).collect()
    }
}

impl Field for Staircase {
    fn put(&self, out: &mut Vec<u8>) {
        (self.first as u64).put(out);
        self.steps.put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self { first: u64::get(bytes)? as i64, steps: Field::get(bytes)? })
    }
}

/// An enum that is written as the number of its variant, and then that variant's fields.
macro_rules! enums {
    ($($name:ident { $($tag:literal $variant:ident { $($key:tt: $field:ident),* }),* })*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant { $($key: $field),* } => {
                        u64::put(&$tag, out);
                        $($field.put(out);)*
                    }
                )*}
            }

            fn get(bytes: &mut &[u8]) -> Option<Self> {
                match u64::get(bytes)? {
                    $($tag => Some(Self::$variant { $($key: Field::get(bytes)?),* }),)*
                    _ => None,
                }
            }
        }
    )*};
}
enums! {
    Request { 0 Summarise { 0: scope }, 1 Measure {}, 2 Relay { 0: leg }, 3 Sweep { 0: slab } }
    Reply {
        0 Summary { 0: summary },
        1 Length { 0: length },
        2 Tails { dropped: count, tails: heights },
        3 TooManyTails { 0: count },
        4 Swept { tails: tops, ceiling: pile }
    }
}
