//! The types a source may hold.

use lis_exact::{Key, Order};

/// A number that may be missing: an integer of up to 64 bits, a float, or an `Option` of one.
///
/// NaN and `None` are missing. They count in the length and join no chain.
pub trait Value: Copy + Send + Sync + sealed::Sealed {
    /// A number that compares as the value does, or `None` if it is missing.
    fn ordinal(&self) -> Option<u64>;
}

pub(crate) mod sealed {
    #[allow(unreachable_pub, reason = "a sealed trait is public in name only")]
    pub trait Sealed {
        const IS_FLOAT: bool;
    }
}

macro_rules! numbers {
    ($is_float:literal: $($number:ty)*) => {$(
        impl sealed::Sealed for $number {
            const IS_FLOAT: bool = $is_float;
        }

        impl Value for $number {
            #[inline]
            fn ordinal(&self) -> Option<u64> {
                Key::ordinal(*self)
            }
        }
    )*};
}

numbers!(false: u8 u16 u32 u64 usize i8 i16 i32 i64 isize);
numbers!(true: f32 f64);

impl<V: Value> sealed::Sealed for Option<V> {
    const IS_FLOAT: bool = V::IS_FLOAT;
}

impl<V: Value> Value for Option<V> {
    #[inline]
    fn ordinal(&self) -> Option<u64> {
        self.as_ref().and_then(V::ordinal)
    }
}

/// The value's key: its ordinal, mirrored for a falling order so that every chain rises.
#[inline]
pub(crate) fn key<V: Value>(value: &V, order: Order) -> Option<u64> {
    value.ordinal().map(|ordinal| if order.is_rising() { ordinal } else { !ordinal })
}

/// The keys of the values that are present.
pub(crate) fn keys<V: Value>(values: &[V], order: Order) -> Vec<u64> {
    let mut keys = Vec::with_capacity(values.len());
    keys_into(values, order, &mut keys);
    keys
}

/// Replaces `keys` with those of the values that are present.
pub(crate) fn keys_into<V: Value>(values: &[V], order: Order, keys: &mut Vec<u64>) {
    keys.clear();
    let all = values.iter().map(|value| key(value, order));
    // Without gaps, the loop becomes vector instructions.
    if values.iter().all(|value| value.ordinal().is_some()) {
        keys.extend(all.map(Option::unwrap_or_default));
    } else {
        keys.extend(all.flatten());
    }
}

/// The order that the keys of a chain follow.
pub(crate) fn key_order(order: Order) -> Order {
    if order.is_strict() { Order::Increasing } else { Order::NonDecreasing }
}
