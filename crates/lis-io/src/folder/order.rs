//! The order of the names in a folder: natural, but for partition values and hexadecimal.

use super::entry::Entry;
use crate::{natural_key, partition};
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

/// The length of a ULID, an identifier that sorts by time and is written in base 32.
const ULID_LENGTH: usize = 26;

/// Sorts the files as a walk would meet them that takes each folder's names in order.
pub(super) fn sort(entries: &mut [Entry]) {
    entries.sort_unstable_by(|a, b| a.parts.cmp(&b.parts));
    sort_below(entries, 0);
}

/// The `entries` share their first `depth` parts, and are sorted by bytes. In a store a file and a
/// folder may have one name, and then the file has no part here.
fn sort_below(entries: &mut [Entry], depth: usize) {
    let mut names: Vec<_> =
        entries.iter().filter_map(|entry| entry.parts.get(depth)).cloned().collect();
    names.dedup();
    let keys: HashMap<_, _> = names.iter().zip(keys(&names)).collect();
    // The sort is stable, so names with equal keys stay in the order of their bytes.
    entries.sort_by_cached_key(|entry| entry.parts.get(depth).map(|name| &keys[name]));
    for same in entries.chunk_by_mut(|a, b| a.parts.get(depth) == b.parts.get(depth)) {
        if same.len() > 1 && same[0].parts.len() > depth {
            sort_below(same, depth + 1);
        }
    }
}

/// Bytes that sort as the `names` of one folder should.
fn keys(names: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let partitions: Vec<_> =
        names.iter().map(|name| partition::parse(&String::from_utf8_lossy(name))).collect();
    let mut all_numbers = HashMap::new();
    for (key, value) in partitions.iter().flatten() {
        *all_numbers.entry(key).or_insert(true) &=
            value.as_deref().is_none_or(|v| number_key(v).is_some());
    }
    // The part of each name that is compared as text, and bytes to follow that part's key.
    let (texts, ends): (Vec<Cow<[u8]>>, Vec<Vec<u8>>) = (names.iter().zip(&partitions))
        .map(|(name, partition)| match partition {
            None => (name.into(), Vec::new()),
            Some((key, value)) => {
                let (text, end) = match value.as_deref() {
                    // No byte of UTF-8 is as large, so a missing value comes last.
                    None => ("", vec![u8::MAX]),
                    Some(value) if all_numbers[key] => ("", number_key(value).unwrap_or_default()),
                    Some(value) => (value, Vec::new()),
                };
                (format!("{key}={text}").into_bytes().into(), end)
            }
        })
        .unzip();
    let widths = hexadecimal_widths(&texts);
    texts.iter().zip(ends).map(|(text, end)| [text_key(text, &widths), end].concat()).collect()
}

/// Bytes that sort as the number does. Integers too long for a float are told apart by their value.
fn number_key(text: &str) -> Option<Vec<u8>> {
    let bits = text.parse::<f64>().ok()?.to_bits();
    let rounded = if bits >> 63 == 1 { !bits } else { bits | 1 << 63 };
    let whole = text.parse::<i128>().unwrap_or(0).cast_unsigned() ^ 1 << 127;
    Some([&[0][..], &rounded.to_be_bytes(), &whole.to_be_bytes()].concat())
}

/// Natural order would put `9f` before `10`. So where the names that share a start go on with
/// hexadecimal digits of one width, letters among them, that field is compared by bytes. Returns the
/// width after each such start.
fn hexadecimal_widths<'a>(names: &'a [Cow<[u8]>]) -> HashMap<&'a [u8], usize> {
    // The common width, if there is one, and whether any field has a letter.
    let mut fields: HashMap<&[u8], (Option<usize>, bool)> = HashMap::new();
    for name in names {
        for run in runs(name, u8::is_ascii_hexdigit) {
            let digits = name[run.clone()].iter().filter(|byte| byte.is_ascii_digit()).count();
            // Letters alone may be a word, and sort the same either way.
            if digits > 0 {
                let ends_word = !name.get(run.end).is_some_and(u8::is_ascii_alphanumeric);
                let (width, has_letter) =
                    fields.entry(&name[..run.start]).or_insert((Some(run.len()), false));
                *width = width.filter(|&width| width == run.len() && ends_word);
                *has_letter |= digits < run.len();
            }
        }
    }
    fields
        .into_iter()
        .filter_map(|(start, (width, has_letter))| Some((start, width.filter(|_| has_letter)?)))
        .collect()
}

/// The natural key, but with hexadecimal fields and ULIDs as they are.
fn text_key(name: &[u8], widths: &HashMap<&[u8], usize>) -> Vec<u8> {
    let (mut key, mut done) = (Vec::new(), 0);
    let mut keep = |field: Range<usize>| {
        natural_key(&name[done..field.start], &mut key);
        key.extend(&name[field.clone()]);
        done = field.end;
    };
    for word in runs(name, u8::is_ascii_alphanumeric) {
        if is_ulid(&name[word.clone()]) {
            keep(word);
        } else if let Some(last) = runs(&name[word.clone()], u8::is_ascii_hexdigit).last() {
            let field = word.start + last.start..word.start + last.end;
            if widths.get(&name[..field.start]) == Some(&field.len()) {
                keep(field);
            }
        }
    }
    natural_key(&name[done..], &mut key);
    key
}

/// Every ULID until the year 3084 starts with `0`.
fn is_ulid(word: &[u8]) -> bool {
    word.len() == ULID_LENGTH
        && word[0] == b'0'
        && word.iter().any(u8::is_ascii_alphabetic)
        && !word.iter().any(|byte| b"ILOU".contains(&byte.to_ascii_uppercase()))
}

/// The longest stretches of `name` whose bytes all belong.
fn runs(name: &[u8], belongs: fn(&u8) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    name.chunk_by(move |a, b| belongs(a) == belongs(b)).filter_map(move |run| {
        end += run.len();
        belongs(&run[0]).then(|| end - run.len()..end)
    })
}
