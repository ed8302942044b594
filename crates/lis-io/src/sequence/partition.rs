//! Partition keys, such as `month=3` in a file's path, as columns.

use super::choice::Choice;
use super::files::Files;
use crate::Values;
use crate::array::{Class, Dtype};
use crate::kind::Kind;

/// A file's value of the partition key `name`, which may be null, if its path has that key.
pub(super) fn key<'a>(files: &'a Files, file: usize, name: &str) -> Option<Option<&'a str>> {
    let keys = files.origin(file).partition_values();
    keys.iter().rfind(|key| key.0 == name).map(|key| key.1.as_deref())
}

/// The narrowest type that holds all the values of a partition key, and how to read one. Dates and
/// times are written in ISO 8601, so as text they are in order.
pub(super) fn key_kind(files: &Files, choice: &Choice) -> (Kind, fn(&str) -> Values) {
    let texts = || (0..files.len()).filter_map(|file| key(files, file, &choice.name)?);
    let all = |fits: fn(&str) -> bool| !choice.as_text && texts().all(fits);
    let number = |class| Dtype::little_endian(class, 8).kind();
    if all(|text| text.parse::<i64>().is_ok()) {
        (number(Class::Signed), |text| Values::Signed(text.parse().into_iter().collect()))
    } else if all(|text| text.parse().is_ok_and(|value: f64| value.abs() < 2f64.powi(53))) {
        (number(Class::Float), |text| Values::Floats(text.parse().into_iter().collect()))
    } else {
        (Kind::text(), |text| Values::Strings([text].into_iter().collect()))
    }
}
