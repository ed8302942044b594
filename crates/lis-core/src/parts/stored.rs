//! The serialised forms of a part and of its values.
//!
//! Both hold only whole numbers, a format version and a checksum. A float is stored as its bits,
//! since a text format may drop NaN or the last digit, and either would change the order.

use super::fingerprint::fingerprint;
use super::part::{PartValues, PlanPart};
use crate::value::Value;
use ptree::Plan;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const VERSION: u32 = 1;

/// A [`Value`] whose [`PartValues`] can be serialised: any number, or an `Option` of one.
pub trait Portable: Value {
    /// The name of the number's type, so that no other type is read from its bits.
    #[doc(hidden)]
    const NAME: &'static str;

    #[doc(hidden)]
    fn to_stored(self) -> Option<u64>;

    /// `None` if no value of this type is stored so.
    #[doc(hidden)]
    fn from_stored(stored: Option<u64>) -> Option<Self>;
}

macro_rules! portable {
    ($($number:ty)*: $to_bits:expr, $from_bits:expr) => {$(
        impl Portable for $number {
            const NAME: &'static str = stringify!($number);

            fn to_stored(self) -> Option<u64> {
                Some($to_bits(self))
            }

            fn from_stored(stored: Option<u64>) -> Option<Self> {
                stored.and_then($from_bits)
            }
        }
    )*};
}

// A negative integer is stored with its sign extended to 64 bits.
portable!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize: |value| value as i128 as u64, |bits| {
    Some(i128::from(bits) as Self).filter(|value| value.to_stored() == Some(bits))
});
portable!(f32: |value: f32| value.to_bits().into(), |bits| bits.try_into().ok().map(f32::from_bits));
portable!(f64: f64::to_bits, |bits| Some(f64::from_bits(bits)));

impl<V: Portable> Portable for Option<V> {
    const NAME: &'static str = V::NAME;

    fn to_stored(self) -> Option<u64> {
        self.and_then(V::to_stored)
    }

    fn from_stored(stored: Option<u64>) -> Option<Self> {
        if stored.is_some() { V::from_stored(stored).map(Some) } else { Some(None) }
    }
}

/// What the two forms share.
#[derive(Serialize, Deserialize)]
struct Stored<Body> {
    version: u32,
    plan: u64,
    start: u64,
    end: u64,
    body: Body,
    checksum: u64,
}

/// The content of one form, as the words that its checksum covers.
trait Words {
    fn words(&self) -> impl Iterator<Item = u64>;
}

impl<Body: Words> Stored<Body> {
    fn new(plan: u64, range: &std::ops::Range<u64>, body: Body) -> Self {
        let (start, end) = (range.start, range.end);
        let stored = Self { version: VERSION, plan, start, end, body, checksum: 0 };
        Self { checksum: stored.sum(), ..stored }
    }

    fn sum(&self) -> u64 {
        fingerprint([self.plan, self.start, self.end].into_iter().chain(self.body.words()))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>
    where
        Body: Deserialize<'de>,
    {
        let stored = Self::deserialize(deserializer)?;
        if stored.version != VERSION {
            return Err(D::Error::custom(format_args!(
                "the part is in format version {}, and this release reads version {VERSION}",
                stored.version
            )));
        }
        if stored.checksum != stored.sum() || stored.start > stored.end {
            return Err(D::Error::custom("the part is damaged: it does not match its checksum"));
        }
        Ok(stored)
    }
}

#[derive(Serialize, Deserialize)]
struct Positions {
    n: u64,
    /// The start and the end of each span.
    spans: Vec<[u64; 2]>,
}

impl Words for Positions {
    fn words(&self) -> impl Iterator<Item = u64> {
        self.spans.iter().flatten().copied().chain([self.n])
    }
}

impl Serialize for PlanPart {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let spans = self.spans().map(|span| [span.start, span.end]).collect();
        Stored::new(self.fingerprint, &self.range, Positions { n: self.n, spans })
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PlanPart {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { plan, start, end, body: Positions { n, spans }, .. } =
            Stored::read(deserializer)?;
        if end > n || spans.iter().flatten().any(|edge| !(start..=end).contains(edge)) {
            return Err(D::Error::custom("the part reads positions outside its range"));
        }
        let positions = Plan::from_spans(spans.into_iter().map(|[start, end]| start..end));
        Ok(Self { fingerprint: plan, n, range: start..end, positions })
    }
}

#[derive(Serialize, Deserialize)]
struct Values {
    number: String,
    bits: Vec<Option<u64>>,
}

impl Words for Values {
    fn words(&self) -> impl Iterator<Item = u64> {
        let values = self.bits.iter().flat_map(|bits| [bits.is_some().into(), bits.unwrap_or(0)]);
        self.number.bytes().map(u64::from).chain(values)
    }
}

impl<V: Portable> Serialize for PartValues<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = self.values.iter().map(|value| value.to_stored()).collect();
        Stored::new(self.fingerprint, &self.range, Values { number: V::NAME.into(), bits })
            .serialize(serializer)
    }
}

impl<'de, V: Portable> Deserialize<'de> for PartValues<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { plan, start, end, body: Values { number, bits }, .. } =
            Stored::read(deserializer)?;
        if number != V::NAME {
            let wanted = V::NAME;
            return Err(D::Error::custom(format_args!(
                "the part holds {number:?}, not {wanted:?}"
            )));
        }
        let values: Option<Vec<V>> = bits.into_iter().map(V::from_stored).collect();
        let values = values.ok_or_else(|| {
            D::Error::custom(format_args!("the part holds a value that is missing or no {number}"))
        })?;
        Ok(Self { fingerprint: plan, range: start..end, values })
    }
}
