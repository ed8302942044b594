//! The stored form of a list: its settings and values. Reading it back builds the list anew.

use super::builder::Builder;
use super::list::DynLis;
use crate::compare::Compare;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Raised whenever the fields of `Saved` or their meaning change.
const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "DynLis", expecting = "a stored DynLis", deny_unknown_fields)]
struct Saved<Values> {
    /// First, so that another version is refused for what it is and not for its other fields.
    #[serde(deserialize_with = "known_version")]
    version: u32,
    /// `None` stands for infinity, which JSON cannot hold. It may not be left out.
    #[serde(deserialize_with = "Option::deserialize")]
    epsilon: Option<f64>,
    order: String,
    bounded: bool,
    values: Values,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        FORMAT_VERSION => Ok(FORMAT_VERSION),
        other => Err(D::Error::custom(format_args!(
            "the list is stored in format version {other}, but this release reads {FORMAT_VERSION}"
        ))),
    }
}

/// Writes the values of a list as a sequence, without copying them.
struct ValuesOf<'a, T, C>(&'a DynLis<T, C>);

impl<T: Serialize, C> Serialize for ValuesOf<'_, T, C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0)
    }
}

/// Writes a format version, ε, the order, whether the list is bounded, and the values. How they are
/// compared is not written.
impl<T: Serialize, C> Serialize for DynLis<T, C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let saved = Saved {
            version: FORMAT_VERSION,
            epsilon: Some(self.epsilon()).filter(|epsilon| epsilon.is_finite()),
            order: self.order().to_string(),
            bounded: self.is_bounded(),
            values: ValuesOf(self),
        };
        saved.serialize(serializer)
    }
}

/// Builds the list anew, so its answers are exact and may differ from those of the list that was
/// written. A list with a key function is read by [`DynLis::deserialize_by`].
impl<'de, T: Deserialize<'de>, C: Compare<T> + Default> Deserialize<'de> for DynLis<T, C> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize_by(deserializer, C::default())
    }
}

impl<'de, T: Deserialize<'de>, C: Compare<T>> DynLis<T, C> {
    /// Reads a stored list whose values are compared by `compare`, such as a
    /// [`ByKey`](crate::ByKey). This needs the feature `serde`.
    ///
    /// # Errors
    /// If the data is no stored list, has another format version, or holds settings that
    /// [`Builder::build`] refuses.
    pub fn deserialize_by<D: Deserializer<'de>>(
        deserializer: D,
        compare: C,
    ) -> Result<Self, D::Error> {
        let saved = Saved::<Vec<T>>::deserialize(deserializer)?;
        Builder::new(saved.epsilon.unwrap_or(f64::INFINITY))
            .order(saved.order.parse().map_err(D::Error::custom)?)
            .bounded(saved.bounded)
            .build_by(saved.values, compare)
            .map_err(D::Error::custom)
    }
}
